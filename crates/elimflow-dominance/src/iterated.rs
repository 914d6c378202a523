//! Iterated frontiers: Sreedhar and Gao, "A linear time algorithm for placing φ-nodes" (1995).
//!
//! Roots are taken deepest first, and each searches its subtree for the join edges that reach its own
//! level. Invariant: no later root is deeper, so a subtree that has been searched has nothing more to
//! give. O(n + m). Where the paper walks the whole subtree, this search asks the DJ graph's chains for
//! the next edge that counts, so its cost follows the frontiers that it meets.

mod piggybank;

use alloc::vec::Vec;

use elimflow_graph::NodeId;
use elimflow_graph::internal::NodeSet;

use self::piggybank::Piggybank;
use crate::DjGraph;

/// The buffers of [`DjGraph::iterated_frontier`], for placing the phis of many variables.
///
/// Once it is warm, a call allocates nothing, and its cost follows the nodes and join edges that it
/// meets, not the size of the graph. Nodes that are not in the DJ graph are ignored.
///
/// ```
/// use elimflow_dominance::{DjGraph, DominatorTree, Flowgraph, IteratedFrontierWorkspace, NodeId};
///
/// // An `if` inside a loop.
/// let graph = Flowgraph::from_edges(4, [(0, 1), (1, 2), (1, 3), (2, 3), (3, 1)])?;
/// let [_, header, then, join] = [0, 1, 2, 3].map(NodeId::new);
/// let dj_graph = DjGraph::new(&graph, &DominatorTree::new(&graph, graph.entry()));
/// let mut phis = IteratedFrontierWorkspace::new();
/// assert_eq!(phis.compute(&dj_graph, [header, then]), [header, join]);
/// // The header overwrites the variable before any use, so it needs no phi.
/// assert_eq!(phis.compute_with_uses(&dj_graph, [header, then], [join]), [join]);
/// # Ok::<(), elimflow_dominance::graph::BuildError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct IteratedFrontierWorkspace {
    definitions: NodeSet,
    live_in: NodeSet,
    search: Search,
}

impl IteratedFrontierWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self::default()
    }

    /// As [`DjGraph::iterated_frontier`]: the phis of minimal SSA, ascending.
    pub fn compute(
        &mut self,
        graph: &DjGraph,
        definitions: impl IntoIterator<Item = NodeId>,
    ) -> &[NodeId] {
        self.compute_with_live_in(graph, definitions, |_| true)
    }

    /// The phis of pruned SSA, ascending, for a variable whose liveness is known.
    ///
    /// The search stops at a node for which `is_live_in` is false. If that tells where the variable
    /// is live on entry, the result is the live part of the iterated frontier.
    ///
    /// ```
    /// use elimflow_dominance::{DjGraph, DominatorTree, Flowgraph, IteratedFrontierWorkspace, NodeId};
    ///
    /// let graph = Flowgraph::from_edges(4, [(0, 1), (1, 2), (1, 3), (2, 3), (3, 1)])?;
    /// let [_, header, then, join] = [0, 1, 2, 3].map(NodeId::new);
    /// let dj_graph = DjGraph::new(&graph, &DominatorTree::new(&graph, graph.entry()));
    /// let mut phis = IteratedFrontierWorkspace::new();
    /// assert_eq!(phis.compute_with_live_in(&dj_graph, [header, then], |node| node == join), [join]);
    /// # Ok::<(), elimflow_dominance::graph::BuildError>(())
    /// ```
    pub fn compute_with_live_in(
        &mut self,
        graph: &DjGraph,
        definitions: impl IntoIterator<Item = NodeId>,
        is_live_in: impl FnMut(NodeId) -> bool,
    ) -> &[NodeId] {
        refill(&mut self.definitions, graph, definitions);
        self.search.run(graph, &self.definitions, is_live_in)
    }

    /// The phis of pruned SSA, ascending, for a variable that the nodes of `uses` read before they
    /// define it, if they do. It also walks the variable's live range, unless no phi is in question.
    pub fn compute_with_uses(
        &mut self,
        graph: &DjGraph,
        definitions: impl IntoIterator<Item = NodeId>,
        uses: impl IntoIterator<Item = NodeId>,
    ) -> &[NodeId] {
        refill(&mut self.definitions, graph, definitions);
        let mut uses = Some(uses);
        self.search.run(graph, &self.definitions, |node| {
            if let Some(uses) = uses.take() {
                refill(&mut self.live_in, graph, uses);
                extend_up_to_definitions(&mut self.live_in, graph, &self.definitions);
            }
            self.live_in.contains(node)
        })
    }
}

/// Makes `set` hold those of `nodes` that are in `graph`.
fn refill(set: &mut NodeSet, graph: &DjGraph, nodes: impl IntoIterator<Item = NodeId>) {
    set.reset(graph.tree.node_bound());
    set.extend(nodes.into_iter().filter(|&node| graph.level(node).is_some()));
}

fn extend_up_to_definitions(live_in: &mut NodeSet, graph: &DjGraph, definitions: &NodeSet) {
    let mut done = 0;
    while let Some(&node) = live_in.members().get(done) {
        for &source in graph.predecessors.get(node) {
            if !definitions.contains(source) {
                live_in.insert(source);
            }
        }
        done += 1;
    }
}

#[derive(Clone, Debug, Default)]
struct Search {
    roots: Piggybank,
    found: NodeSet,
    /// For a chain that a root has met, the end of that root's chains; 0 for any other.
    resume_at: Vec<u32>,
    met: Vec<u32>,
}

impl Search {
    fn run(
        &mut self,
        graph: &DjGraph,
        definitions: &NodeSet,
        mut is_live_in: impl FnMut(NodeId) -> bool,
    ) -> &[NodeId] {
        self.reset(graph);
        let (tree, chains) = (&graph.tree, &graph.frontiers);
        let level = |node| tree.level(node).expect("the node is in the tree");
        for &node in definitions.members() {
            self.roots.push(level(node), node);
        }
        while let Some(root) = self.roots.pop_deepest() {
            let mut rest = chains.under(tree, root);
            while let Some(index) = chains.first_reaching(rest.clone(), level(root)) {
                let resume_at = core::mem::replace(&mut self.resume_at[index], rest.end as u32);
                if resume_at > 0 {
                    rest.start = resume_at as usize;
                    continue;
                }
                self.met.push(index as u32);
                rest.start = index + 1;
                let node = chains.values()[index];
                if is_live_in(node) && self.found.insert(node) && !definitions.contains(node) {
                    self.roots.push(level(node), node);
                }
            }
        }
        self.found.sort()
    }

    fn reset(&mut self, graph: &DjGraph) {
        self.roots.clear();
        self.found.reset(graph.tree.node_bound());
        self.met.drain(..).for_each(|index| self.resume_at[index as usize] = 0);
        let chain_count = graph.frontiers.values().len();
        self.resume_at.resize(chain_count.max(self.resume_at.len()), 0);
    }
}
