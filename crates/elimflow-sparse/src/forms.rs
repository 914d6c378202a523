//! The equivalent forms. Each one partitions the nodes in its own way.

pub(crate) mod compact;
pub(crate) mod minimal;
pub(crate) mod quick_propagation;
pub(crate) mod sparse_evaluation;

/// Which sparse graph to build. All give the same solution, and differ in size and cost.
///
/// [`Minimal`](Self::Minimal) never has more nodes than [`Compact`](Self::Compact), which never has
/// more nodes or edges than the other two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// Ramalingam's compact evaluation graph. A cycle of nodes that modify nothing becomes one node
    /// (T4), and such a node with a single predecessor merges into it (T2). O(n + m), without
    /// dominators.
    #[default]
    Compact,
    /// The sparse evaluation graph (SEG) of Choi, Cytron and Ferrante: the modifying nodes and their
    /// iterated dominance frontier, where SSA would put phis. O(n + m) once the dominator tree is
    /// built.
    SparseEvaluation,
    /// The quick propagation graph (QPG) of Johnson, Pearson and Pingali, which bypasses each
    /// single-entry single-exit region that modifies nothing. O(n + m).
    QuickPropagation,
    /// The graph with the fewest nodes: one for each set of modifying nodes that can be the last
    /// ones passed. O(n + m), and a search of the compact graph for each modifying node.
    Minimal,
}
