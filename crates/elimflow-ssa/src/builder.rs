//! SSA form on the fly: Braun, Buchwald, Hack, Leißa, Mallon and Zwinkau, "Simple and efficient
//! construction of static single assignment form" (2013).
//!
//! A use looks backwards for a definition. At a join it makes a phi and looks on from each
//! predecessor, and a phi whose operands agree gives way to their value. In a block that is not
//! sealed it leaves an incomplete phi, whose operands are looked up at the sealing. Three things
//! differ from the paper:
//!
//! - The search keeps an explicit stack ([`search`]), and jumps over any stretch of blocks that does
//!   not define the variable ([`order`]).
//! - A phi enters the user's IR only when a use returns it or when it survives to the end.
//! - The redundant phis that remain are found by one dominator computation ([`redundancy`]).

mod order;
mod phis;
mod redundancy;
mod search;

use alloc::vec::Vec;
use core::hash::Hash;

use elimflow_graph::NodeId;

use self::order::{Blocks, Stamp};
use self::phis::{Held, Phis};
use self::redundancy::Redundancy;
use self::search::Search;
use crate::VariableId;

/// What a [`Builder`] asks of the IR that owns the values.
pub trait PhiEditor {
    /// A handle for a value. Different values must have different handles.
    type Value: Copy + Eq + Hash;

    /// The value that `variable` has before any definition. It is asked for at most once for each
    /// variable, and must be usable in every block.
    fn undefined(&mut self, variable: VariableId) -> Self::Value;

    /// Adds a phi without operands, or a parameter, to `block`. During [`Builder::finish`] it is
    /// either replaced or given its operands.
    fn add_phi(&mut self, block: NodeId, variable: VariableId) -> Self::Value;

    /// Removes `phi` from `block`, so that its uses read `value`, which is never itself replaced.
    /// An IR without lists of users can note the pair, and rewrite all uses in one pass afterwards.
    fn replace_phi(&mut self, block: NodeId, phi: Self::Value, value: Self::Value);

    /// Gives `phi` its final operands: a predecessor and a value for each edge into `block`, in the
    /// order of [`Builder::add_edge`]. These calls come last, in the order of
    /// [`add_phi`](Self::add_phi), so a jump can append each value to its arguments.
    fn set_operands(&mut self, block: NodeId, phi: Self::Value, operands: &[(NodeId, Self::Value)]);
}

/// Builds SSA form while a front end emits code, with values of the type `V`.
///
/// [`define`](Self::define) and [`read`](Self::read) variables as the code is emitted, and
/// [`seal`](Self::seal) each block once its predecessors are all known and complete. After
/// [`finish`](Self::finish), every phi is needed by some read and merges different values, in
/// irreducible loops too. A read that the entry does not reach gets some value of its variable.
///
/// The builder keeps its buffers, so after a [`restart`](Self::restart) a warm one allocates
/// nothing.
///
/// # Cost
///
/// If blocks are emitted in the order of the source, a read takes O(log n) for each definition, join
/// of definitions and unfinished loop that it meets, however long the code between them. In a
/// scrambled order it can visit its variable's whole live range, once for each variable.
///
/// # Panics
///
/// Each call panics if it names a block that has not been [added](Self::add_block), or comes between
/// `finish` and `restart`.
///
/// # Example
///
/// ```
/// use elimflow_ssa::{Builder, NodeId, PhiEditor, VariableId};
///
/// /// Values are indexes into a list of their texts.
/// struct Function(Vec<String>);
///
/// impl Function {
///     fn emit(&mut self, text: &str) -> usize {
///         self.0.push(text.to_owned());
///         self.0.len() - 1
///     }
/// }
///
/// impl PhiEditor for Function {
///     type Value = usize;
///
///     fn undefined(&mut self, _: VariableId) -> usize {
///         self.emit("undefined")
///     }
///     fn add_phi(&mut self, _: NodeId, _: VariableId) -> usize {
///         self.emit("phi")
///     }
///     fn replace_phi(&mut self, _: NodeId, phi: usize, value: usize) {
///         self.0[phi] = format!("v{value}");
///     }
///     fn set_operands(&mut self, _: NodeId, phi: usize, operands: &[(NodeId, usize)]) {
///         operands.iter().for_each(|(_, value)| self.0[phi] += &format!(" v{value}"));
///     }
/// }
///
/// // i = 0; step = 2; loop { i += step }
/// let ([entry, body], [i, step]) = ([0, 1].map(NodeId::new), [0, 1].map(VariableId::new));
/// let (mut function, mut builder) = (Function(Vec::new()), Builder::new(entry));
/// builder.define(entry, i, function.emit("0"));
/// builder.define(entry, step, function.emit("2"));
/// builder.add_block(body);
/// builder.add_edge(entry, body);
/// let [left, right] = [i, step].map(|variable| builder.read(body, variable, &mut function));
/// builder.define(body, i, function.emit(&format!("v{left} + v{right}")));
/// builder.add_edge(body, body);
/// builder.seal(body, &mut function);
/// builder.finish(&mut function);
/// assert_eq!(function.0, ["0", "2", "phi v0 v4", "v1", "v2 + v3"]);
/// ```
#[derive(Clone, Debug)]
pub struct Builder<V> {
    blocks: Blocks,
    search: Search<V>,
    phis: Phis<V>,
    redundancy: Redundancy<V>,
    /// The blocks that `finish` seals.
    unsealed: Vec<Stamp>,
}

impl<V: Copy + Eq + Hash> Builder<V> {
    /// Starts a function with the block `entry`. It is sealed at once, so no edge may lead to it.
    pub fn new(entry: NodeId) -> Self {
        let (blocks, search, phis, redundancy, unsealed) = Default::default();
        let mut builder = Self { blocks, search, phis, redundancy, unsealed };
        builder.restart(entry);
        builder
    }

    /// Forgets the current function and starts another, as [`new`](Self::new) does.
    pub fn restart(&mut self, entry: NodeId) {
        self.blocks.restart(entry);
        self.search.clear();
        self.phis.clear();
    }

    /// Adds a block without edges. Tables are as long as the largest index, so keep ids dense.
    ///
    /// # Panics
    ///
    /// If the block has been added before.
    #[inline]
    #[track_caller]
    pub fn add_block(&mut self, block: NodeId) {
        self.blocks.add(block);
    }

    /// Adds an edge. Parallel edges each get an operand in the phis of `target`.
    ///
    /// # Panics
    ///
    /// If `target` is sealed.
    #[inline]
    #[track_caller]
    pub fn add_edge(&mut self, source: NodeId, target: NodeId) {
        self.blocks.add_edge(source, target);
    }

    /// From this point of `block` on, `variable` holds `value`. For a copy, pass what
    /// [`read`](Self::read) returned.
    ///
    /// # Panics
    ///
    /// If a successor of `block` is sealed, because reads there may already have passed this block.
    #[inline]
    #[track_caller]
    pub fn define(&mut self, block: NodeId, variable: VariableId, value: V) {
        let stamp = self.blocks.stamp(block);
        assert!(
            !self.blocks.is_complete(stamp),
            "block {block} defines a variable after one of its successors was sealed"
        );
        self.search.define(stamp, variable, value);
    }

    /// The value of `variable` after the definitions that `block` has so far. It may be a phi that
    /// [`finish`](Self::finish) replaces.
    #[inline]
    #[track_caller]
    pub fn read(
        &mut self,
        block: NodeId,
        variable: VariableId,
        editor: &mut impl PhiEditor<Value = V>,
    ) -> V {
        let stamp = self.blocks.stamp(block);
        match self.search.read(stamp, variable, &mut self.blocks, &mut self.phis, editor) {
            Held::Value(value) => value,
            Held::Phi(phi) => self.phis.emit(phi, &self.blocks, editor),
        }
    }

    /// Declares that `block` gets no more predecessors, and that they define no more variables.
    /// Sealing early saves work, and sealing again does nothing.
    #[inline]
    #[track_caller]
    pub fn seal(&mut self, block: NodeId, editor: &mut impl PhiEditor<Value = V>) {
        if let Some(stamp) = self.blocks.seal(block) {
            self.search.complete_phis(stamp, &mut self.blocks, &mut self.phis, editor);
        }
    }

    /// Seals every block, replaces the redundant phis, and gives the others their operands.
    #[track_caller]
    pub fn finish(&mut self, editor: &mut impl PhiEditor<Value = V>) {
        // With all blocks sealed first, no search stops to leave another incomplete phi.
        self.blocks.seal_all(&mut self.unsealed);
        for &stamp in &self.unsealed {
            self.search.complete_phis(stamp, &mut self.blocks, &mut self.phis, editor);
        }
        self.redundancy.finish(&mut self.phis, &mut self.search, &self.blocks, editor);
        self.blocks.clear();
    }
}
