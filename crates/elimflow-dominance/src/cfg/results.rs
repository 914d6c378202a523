//! What a [`Cfg`] finds on demand: orders, trees, frontiers, loops and components.

use elimflow_graph::{ComponentId, Components, Edge, Graph, NodeId, NodeList};

use super::Cfg;
use super::components::Condensation;
use super::error::CfgError;
use super::found::{Flow, Forward, rank};
use crate::control::ControlDependence;
use crate::dj_graph::DjGraph;
use crate::frontiers::Frontiers;
use crate::loops::{LoopForest, Ranked};
use crate::post::PostDominatorTree;
use crate::small::{SmallGraph, is_small};
use crate::spanning::{NONE, SpanningTree};
use crate::tree::DominatorTree;

/// # Results
///
/// Each is found when it is first asked for, in O(m log n) at worst and in linear time on real code.
/// Asking again costs O(1).
impl Cfg {
    /// The reachable nodes, in the reverse postorder of a depth-first search that takes each node's
    /// successors in their order. Only an edge that closes a cycle leads to an earlier node.
    #[inline]
    pub fn reverse_postorder(&self) -> &[NodeId] {
        &self.flow().nodes
    }

    /// The place of `node` in the [`reverse_postorder`](Self::reverse_postorder), or `None` if it is
    /// unreachable.
    #[inline]
    pub fn reverse_postorder_index(&self, node: NodeId) -> Option<usize> {
        let rank = *self.flow().ranks.get(node.index())?;
        (rank != NONE).then_some(rank as usize)
    }

    /// Whether the entry reaches `node`. A [`Reachability`](crate::Reachability) starts from other
    /// nodes, and goes either way.
    #[inline]
    pub fn is_reachable(&self, node: NodeId) -> bool {
        self.reverse_postorder_index(node).is_some()
    }

    /// Whether each reachable loop has only one entry.
    #[inline]
    pub fn is_reducible(&self) -> bool {
        self.loops().is_reducible()
    }

    /// The dominator tree of the reachable nodes.
    #[inline]
    pub fn dominators(&self) -> &DominatorTree {
        let fill = |Forward { vertices, solver, sizes, tree }: &mut Forward| {
            let Flow { small, search, ranking, .. } = self.flow();
            if let Some((graph, order)) = self.small().zip(small.as_ref()) {
                return graph.find_dominators(order, tree);
            } else if search.vertices.is_empty() {
                return tree.clear();
            }
            // The solver writes into the vertices, and only a copy can be changed here.
            vertices.clone_from(&search.vertices);
            solver.solve(&mut SpanningTree { vertices, edges: &search.edges });
            tree.fill_ranked(self.node_bound(), vertices, ranking, sizes);
        };
        &self.found.dominators.get_or_fill(fill).tree
    }

    /// The post-dominators of every node. The exits are the nodes without successors, and each endless
    /// loop [counts as having one](PostDominatorTree). That exit is chosen by id, so within such a loop the
    /// tree depends on the numbering. [`post_dominators_towards`](Self::post_dominators_towards) does not.
    #[inline]
    pub fn post_dominators(&self) -> &PostDominatorTree {
        let (_, tree) = self.found.post_dominators.get_or_fill(|(builder, tree)| {
            if !self.small().is_some_and(|graph| tree.try_fill_small(graph)) {
                let exits = self.layout().iter().filter(|&&node| self.edge_range(node).is_empty());
                builder.build(self, &self.incoming().edges, exits.copied(), tree);
            }
        });
        tree
    }

    /// Makes `tree` hold the post-dominators towards these exits only, in the memory that it already
    /// has. An exit may have successors. A node that reaches no exit is not in the tree, and a path
    /// into it does not count.
    ///
    /// ```
    /// use elimflow_dominance::{Cfg, Flowgraph, NodeId, PostDominatorTree};
    ///
    /// let graph = Flowgraph::from_edges(4, [(0, 1), (0, 2), (1, 1), (2, 3)])?;
    /// let [test, spin, next, exit] = [0, 1, 2, 3].map(NodeId::new);
    /// let (mut cfg, mut tree) = (Cfg::new(), PostDominatorTree::default());
    /// cfg.read(&graph, test)?;
    /// cfg.post_dominators_towards([exit], &mut tree)?;
    /// assert_eq!((tree.ipdom(test), tree.level(spin)), (Some(next), None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an exit is no node of the graph. Then `tree` stays as it was.
    pub fn post_dominators_towards(
        &self,
        exits: impl IntoIterator<Item = NodeId>,
        tree: &mut PostDominatorTree,
    ) -> Result<(), CfgError> {
        self.found.towards.with_spare(|(builder, distinct)| {
            distinct.clear();
            for exit in exits {
                if !self.contains(exit) {
                    return Err(CfgError::NoSuchExit { exit });
                }
                distinct.insert(exit);
            }
            builder.build_towards(&self.incoming().edges, distinct.members().iter().copied(), tree);
            Ok(())
        })
    }

    /// The dominance frontiers. Unlike any other result, they can take O(n²) time and space; the
    /// [`dj_graph`](Self::dj_graph) places phis without them.
    ///
    /// # Panics
    ///
    /// If they total more than `u32::MAX` members. [`Frontiers::with_limit`] gives an error instead.
    #[inline]
    pub fn frontiers(&self) -> &Frontiers {
        let workspace = self.found.frontiers.get_or_fill(|workspace| match self.small() {
            Some(graph) => graph.find_frontiers(self.dominators(), &mut workspace.frontiers.sets),
            None => workspace.compute_from(self, self.dominators(), self.incoming().edges.values()),
        });
        &workspace.frontiers
    }

    /// The DJ graph, which gives [iterated frontiers](DjGraph::iterated_frontier), and with an
    /// [`IteratedFrontierWorkspace`](crate::IteratedFrontierWorkspace) the phis of many variables.
    #[inline]
    pub fn dj_graph(&self) -> &DjGraph {
        self.found.dj_graph.get_or_fill(|builder| builder.build(self, self.dominators())).dj_graph()
    }

    /// Which branches decide whether each node runs, as in [`ControlDependence::from_entry`].
    #[inline]
    pub fn control_dependence(&self) -> &ControlDependence {
        let builder = self.found.control.get_or_fill(|builder| {
            builder.build(self, self.entry(), self.post_dominators());
        });
        &builder.control
    }

    /// The loops among the reachable nodes. Every cycle lies in one, so they may have several entries.
    #[inline]
    pub fn loops(&self) -> &LoopForest {
        let loops = &self.found.loops;
        &loops.get_or_fill(|builder| builder.build(self, &self.ranked(), |_, _| true)).forest
    }

    /// The natural loops, merged where they share a header. An edge to a dominator of its source closes
    /// one, which holds the nodes that reach that edge without passing the header.
    ///
    /// Each has a single entry, and a cycle that none of its nodes dominates makes no loop. The order of
    /// successors affects how the loops and their nodes are listed, but never which they are. In a
    /// reducible graph they are the [`loops`](Self::loops).
    ///
    /// ```
    /// use elimflow_dominance::{Cfg, Flowgraph, NodeId};
    ///
    /// let graph = Flowgraph::from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 1), (1, 3), (3, 1)])?;
    /// let [entry, header, rival, latch] = [0, 1, 2, 3].map(NodeId::new);
    /// let mut cfg = Cfg::new();
    /// cfg.read(&graph, entry)?;
    /// assert_eq!(cfg.natural_loops().innermost(latch).unwrap().nodes(), [header, latch]);
    /// assert_eq!((cfg.natural_loops().depth(rival), cfg.loops().depth(rival)), (0, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn natural_loops(&self) -> &LoopForest {
        if self.is_reducible() {
            return self.loops();
        }
        let builder = self.found.natural_loops.get_or_fill(|builder| {
            let tree = self.dominators();
            builder.build(self, &self.ranked(), |source, target| tree.dominates(target, source));
        });
        &builder.forest
    }

    /// The strongly connected components of the reachable nodes.
    ///
    /// ```
    /// use elimflow_dominance::{Cfg, Flowgraph, NodeId};
    ///
    /// let graph = Flowgraph::from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 1), (2, 3)])?;
    /// let [entry, left, right, exit] = [0, 1, 2, 3].map(NodeId::new);
    /// let mut cfg = Cfg::new();
    /// cfg.read(&graph, entry)?;
    /// let [cycle, last] = [left, exit].map(|node| cfg.components().component(node).unwrap());
    /// assert_eq!(cfg.component_entries(cycle), [left, right]);
    /// assert_eq!(cfg.component_successors(cycle), [last]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn components(&self) -> &Components {
        let components = &self.found.components;
        components.get_or_fill(|workspace| _ = workspace.compute(self, self.edges.entry)).last()
    }

    /// The other [components](Self::components) that `component` has an edge to, ascending.
    #[inline]
    pub fn component_successors(&self, component: ComponentId) -> &[ComponentId] {
        self.condensation().successors.get(component)
    }

    /// The nodes of a [component](Self::components) that have a reachable predecessor outside it or
    /// are the graph's entry, ascending.
    #[inline]
    pub fn component_entries(&self, component: ComponentId) -> &[NodeId] {
        self.condensation().entries.get(component)
    }

    #[inline]
    fn condensation(&self) -> &Condensation {
        self.found.condensation.get_or_fill(|it| it.fill(self, self.entry(), self.components()))
    }

    /// The graph in single words. This alone decides whether it takes the path for small graphs.
    #[inline]
    fn small(&self) -> Option<&SmallGraph> {
        let bound = self.node_bound();
        let edges = self.edges.all.iter().copied();
        (bound > 0 && is_small(bound))
            .then(|| self.found.small.get_or_fill(|graph| graph.fill(bound, self.nodes(), edges)))
    }

    #[inline]
    fn flow(&self) -> &Flow {
        self.found.flow.get_or_fill(|Flow { nodes, ranks, small, search, ranking }| {
            let (tables, bound) = ((nodes, ranks), self.node_bound());
            *small = self.small().map(|it| it.search(self.entry(), |at| self.successors_of(at)));
            if let Some(order) = small {
                return rank(tables, bound, order.reverse_postorder());
            }
            match self.edges.entry {
                Some(entry) => search.run(self, entry),
                None => search.clear(),
            }
            let vertices = search.vertices.as_slice();
            ranking.fill(vertices);
            rank(tables, bound, ranking.0.iter().map(|it| vertices[it.number as usize].node));
        })
    }

    #[inline]
    fn ranked(&self) -> ByRank<'_> {
        let Flow { nodes, ranks, .. } = self.flow();
        ByRank { cfg: self, nodes, ranks, edges: &self.edges.all }
    }
}

struct ByRank<'a> {
    cfg: &'a Cfg,
    nodes: &'a [NodeId],
    ranks: &'a [u32],
    edges: &'a [Edge],
}

impl Ranked for ByRank<'_> {
    #[inline]
    fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn node(&self, rank: usize) -> NodeId {
        self.nodes[rank]
    }

    #[inline]
    fn edges(&self) -> impl Iterator<Item = (u32, u32)> {
        let rank = |node: NodeId| self.ranks[node.index()];
        self.edges.iter().map(move |edge| (rank(edge.source()), rank(edge.target())))
    }

    #[inline]
    fn sources(&self, rank: usize) -> impl Iterator<Item = u32> {
        self.cfg.predecessors_of(self.nodes[rank]).iter().map(|source| self.ranks[source.index()])
    }
}
