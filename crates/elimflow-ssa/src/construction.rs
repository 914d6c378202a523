//! Pruned SSA form of a whole function: Cytron, Ferrante, Rosen, Wegman and Zadeck, "Efficiently
//! computing static single assignment form and the control dependence graph" (1991), pruned as in
//! Choi, Cytron and Ferrante, "Automatic construction of sparse data flow evaluation graphs" (1991).
//!
//! Solving liveness costs variables times blocks, and so can placing every phi and dropping the dead
//! ones. This construction does neither. It works from the uses, in four steps.
//!
//! 1. [`cut`] and [`shape`] number the parts of the function in dominator-tree preorder.
//! 2. [`scopes`] finds the nearest dominating definition of each use. Most uses are then done,
//!    because that definition dominates no other definition of their variable.
//! 3. For each remaining scope, [`candidates`] finds the parts that may need a phi: the iterated
//!    dominance frontier of the scope's definitions, as far as it lies within the scope.
//! 4. [`lookup`] gives each use the nearest dominating definition or candidate. A candidate becomes
//!    a phi when it is first looked up, and its operands are looked up in turn. So a phi exists
//!    exactly if some use depends on it, which is to say that its variable is live there.
//!
//! For a small function, [`small`] does steps 2 to 4 on bit sets.
//!
//! Take `x = 0; while (…) { if (…) x = 1; use(x); x = 2 }`. The nearest dominating definition of the
//! use is `x = 0`, whose scope holds the other two. Their iterated frontier is the `if`'s join and
//! the loop's header. The use finds the join, whose operands find `x = 1` and the header, whose
//! operands find `x = 0` and `x = 2`.

mod candidates;
mod cut;
mod frontiers;
mod lookup;
mod phis;
mod scopes;
mod shape;
mod small;

use elimflow_graph::{Graph, NodeId};

use self::candidates::Candidates;
use self::lookup::Lookup;
use self::phis::NewPhis;
use self::scopes::Scopes;
use self::shape::Shape;
use self::small::Small;
use crate::{Accesses, Ssa, SsaError};

/// The buffers of [`Ssa::new`], kept so that a run allocates nothing once they are warm.
///
/// A run takes O(n log n) time in the blocks, edges, accesses and phi operands, plus a search for
/// each variable that has a definition under a definition that is read. The search costs the smaller
/// of the variable's live range and its iterated dominance frontier between that definition and the
/// last use. Space is linear in the function and its phis.
///
/// ```
/// use elimflow_ssa::{Accesses, Flowgraph, NodeId, SsaWorkspace, VariableId};
///
/// let (mut accesses, mut workspace) = (Accesses::new(), SsaWorkspace::new());
/// let (counter, header) = (VariableId::new(0), NodeId::new(1));
/// for length in 2..10 {
///     let back_to_header = |node| (node, if node + 1 < length { node + 1 } else { 1 });
///     let graph = Flowgraph::from_edges(length, (0..length).map(back_to_header))?;
///     accesses.clear();
///     let mut latch = accesses.block(NodeId::new(length - 1));
///     latch.uses(counter);
///     latch.defines(counter);
///     assert_eq!(workspace.compute(&graph, graph.entry(), &accesses)?.phis(header).len(), 1);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SsaWorkspace {
    pub(crate) ssa: Ssa,
    shape: Shape,
    scopes: Scopes,
    candidates: Candidates,
    lookup: Lookup,
    small: Small,
    phis: NewPhis,
}

impl SsaWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self {
            ssa: Ssa::empty(),
            shape: Shape::default(),
            scopes: Scopes::default(),
            candidates: Candidates::default(),
            lookup: Lookup::default(),
            small: Small::default(),
            phis: NewPhis::default(),
        }
    }

    /// As [`Ssa::new`].
    ///
    /// # Errors
    ///
    /// As [`Ssa::new`].
    pub fn compute(
        &mut self,
        graph: &impl Graph,
        entry: NodeId,
        accesses: &Accesses,
    ) -> Result<&Ssa, SsaError> {
        self.shape.fill(graph, entry, accesses, &mut self.ssa.layout)?;
        self.resolve(accesses)?;
        Ok(&self.ssa)
    }

    fn resolve(&mut self, accesses: &Accesses) -> Result<(), SsaError> {
        let Self { ssa, shape, scopes, candidates, lookup, small, phis } = self;
        ssa.values.clear();
        ssa.values.extend(accesses.definitions.as_slice().iter().copied());
        ssa.reads.clear();
        ssa.reads.extend(accesses.reads.as_slice().iter().copied());
        ssa.edge_reads.clear();
        phis.reset(ssa);

        if Small::suits(accesses, &ssa.layout) {
            small.resolve(accesses, &shape.edges, ssa, phis);
        } else {
            scopes.fill(accesses, ssa)?;
            candidates.reset(&ssa.layout, &shape.edges);
            for scope in scopes.unresolved() {
                lookup.resolve(scope, candidates.find(scope, &ssa.layout), ssa, phis);
            }
            for read in ssa.edge_reads.iter().rev() {
                ssa.reads[read.id].value = read.value;
            }
        }
        phis.file(ssa);
        Ok(())
    }
}

impl Default for SsaWorkspace {
    fn default() -> Self {
        Self::new()
    }
}
