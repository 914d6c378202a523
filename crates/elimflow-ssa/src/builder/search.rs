//! The backward search for the value of a variable: the paper's `readVariable`, without recursion.

use alloc::vec::Vec;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::PhiEditor;
use super::order::{Blocks, LinkId, Stamp};
use super::phis::{Held, PhiId, Phis};
use crate::VariableId;

/// A walk steps through this many blocks with one predecessor and leaves nothing behind. At the next
/// it leaves a trivial phi, which remembers the result, so that no later walk repeats a long chain.
const FREE_STEPS: usize = 4;

#[derive(Clone, Debug)]
pub(super) struct Search<V> {
    /// Those from `variable_count` on are empty, and only keep their memory.
    variables: Vec<Variable<V>>,
    variable_count: usize,
    /// The phi of a variable at the top of a block. It may have been replaced.
    phis: HashMap<(VariableId, Stamp), PhiId>,
    /// The phis whose operands are being looked up, outermost first.
    stack: Vec<Frame>,
}

#[derive(Clone, Debug)]
struct Variable<V> {
    /// The last definition in each block that has one, ascending.
    definitions: Vec<(Stamp, V)>,
    undefined: Option<V>,
}

/// A phi whose operands are looked up from the last to the first.
#[derive(Clone, Copy, Debug)]
struct Frame {
    phi: PhiId,
    /// The edge of the operand that is being looked up.
    link: LinkId,
    /// The index of that operand.
    operand: usize,
}

impl<V> Default for Search<V> {
    fn default() -> Self {
        Self { variables: Vec::new(), variable_count: 0, phis: HashMap::new(), stack: Vec::new() }
    }
}

impl<V: Copy + Eq> Search<V> {
    pub(super) fn clear(&mut self) {
        for variable in &mut self.variables[..self.variable_count] {
            variable.definitions.clear();
            variable.undefined = None;
        }
        self.variable_count = 0;
        self.phis.clear();
        self.stack.clear();
    }

    #[inline]
    fn variable(&mut self, variable: VariableId) -> &mut Variable<V> {
        if variable.index() >= self.variable_count {
            self.variable_count = variable.index() + 1;
            let unseen = || Variable { definitions: Vec::new(), undefined: None };
            self.variables.resize_with(self.variables.len().max(self.variable_count), unseen);
        }
        &mut self.variables[variable.index()]
    }

    #[inline]
    pub(super) fn define(&mut self, block: Stamp, variable: VariableId, value: V) {
        let definitions = &mut self.variable(variable).definitions;
        if definitions.last().is_none_or(|last| last.0 < block) {
            return definitions.push((block, value));
        }
        match definitions.binary_search_by_key(&block, |definition| definition.0) {
            Ok(index) => definitions[index].1 = value,
            Err(index) => definitions.insert(index, (block, value)),
        }
    }

    pub(super) fn undefined(
        &mut self,
        variable: VariableId,
        editor: &mut impl PhiEditor<Value = V>,
    ) -> V {
        *self.variable(variable).undefined.get_or_insert_with(|| editor.undefined(variable))
    }

    /// What `variable` holds after the definitions that `block` has so far.
    #[inline]
    pub(super) fn read(
        &mut self,
        block: Stamp,
        variable: VariableId,
        blocks: &mut Blocks,
        phis: &mut Phis<V>,
        editor: &mut impl PhiEditor<Value = V>,
    ) -> Held<V> {
        match self.variable(variable).definitions.last() {
            Some(&(last, value)) if last == block => Held::Value(value),
            _ => self.run(block, variable, blocks, phis, editor),
        }
    }

    /// Looks up the operands of the phis that have waited for `block` to be sealed.
    #[inline]
    pub(super) fn complete_phis(
        &mut self,
        block: Stamp,
        blocks: &mut Blocks,
        phis: &mut Phis<V>,
        editor: &mut impl PhiEditor<Value = V>,
    ) {
        let mut waiting = blocks.incomplete_phi(block).take();
        while let Some(phi) = waiting {
            // Without a predecessor the phi has no operand, and is replaced at the end.
            if let Some(source) = self.enter(phi, blocks, phis) {
                self.run(source, phis.all[phi].variable, blocks, phis, editor);
            }
            waiting = phis.all[phi].previous_incomplete;
        }
    }

    /// Starts on the operands of `phi`, and returns the predecessor to look at first.
    #[inline]
    fn enter(&mut self, phi: PhiId, blocks: &Blocks, phis: &mut Phis<V>) -> Option<Stamp> {
        let block = blocks.block(phis.all[phi].block);
        let link = block.last_link?;
        let operand = phis.reserve_operands(phi, block.predecessor_count) - 1;
        self.stack.push(Frame { phi, link, operand });
        Some(blocks.link(link).source)
    }

    /// Finds what `variable` holds at the end of `block`, and completes the phis on the stack.
    fn run(
        &mut self,
        mut block: Stamp,
        variable: VariableId,
        blocks: &mut Blocks,
        phis: &mut Phis<V>,
        editor: &mut impl PhiEditor<Value = V>,
    ) -> Held<V> {
        loop {
            let mut held = self.walk(block, variable, blocks, phis, editor);
            // Hand the result to the phi that asked. If that completes it, hand its result on.
            block = loop {
                let Some(frame) = self.stack.last_mut() else { return held };
                debug_assert!(phis.operand_range(frame.phi).contains(&frame.operand));
                phis.operands[frame.operand] = held;
                if let Some(link) = blocks.link(frame.link).previous {
                    (frame.link, frame.operand) = (link, frame.operand - 1);
                    break blocks.link(link).source;
                }
                held = phis.simplify(frame.phi);
                self.stack.pop();
            };
        }
    }

    /// Walks back from the end of `block` until it knows what `variable` holds. At each new join it
    /// puts a phi on the stack, and goes on to that phi's last operand.
    #[inline]
    fn walk(
        &mut self,
        mut block: Stamp,
        variable: VariableId,
        blocks: &mut Blocks,
        phis: &mut Phis<V>,
        editor: &mut impl PhiEditor<Value = V>,
    ) -> Held<V> {
        let mut steps = 0;
        loop {
            let definition = self.latest_up_to(block, variable);
            block = blocks.jump(block, definition.map_or(Stamp::new(0), |(at, _)| at));
            if let Some((_, value)) = definition.filter(|&(at, _)| at == block) {
                return Held::Value(value);
            }
            let top = blocks.block(block);
            if top.is_sealed {
                let Some(link) = top.last_link else {
                    return Held::Value(self.undefined(variable, editor));
                };
                // Every cycle has an edge that does not lead to a later stamp. There the walk leaves
                // a phi even for a single predecessor, and so it ends.
                let source = blocks.link(link).source;
                if top.predecessor_count == 1 && source < block && steps < FREE_STEPS {
                    (block, steps) = (source, steps + 1);
                    continue;
                }
            }
            let phi = match self.phis.entry((variable, block)) {
                Entry::Occupied(known) => return phis.resolve(Held::Phi(*known.get())),
                Entry::Vacant(place) => *place.insert(phis.add(block, variable)),
            };
            if !top.is_sealed {
                phis.all[phi].previous_incomplete = blocks.incomplete_phi(block).replace(phi);
                return Held::Phi(phi);
            }
            block = self.enter(phi, blocks, phis).expect("the block has a predecessor");
        }
    }

    /// The definition of `variable` with the latest stamp up to `block`.
    #[inline]
    fn latest_up_to(&self, block: Stamp, variable: VariableId) -> Option<(Stamp, V)> {
        let definitions = &self.variables[variable.index()].definitions;
        let last = *definitions.last()?;
        if last.0 <= block {
            return Some(last);
        }
        let earlier = definitions.partition_point(|definition| definition.0 <= block);
        definitions[..earlier].last().copied()
    }
}
