//! A graph as the iterative solvers see it: flat lists of arcs that point the way facts flow.
//!
//! Invariant: the nodes have an order, an advancing arc leads to a later node, and it is listed
//! after every advancing arc into its source. So one sweep over the advancing arcs carries a fact
//! along every path without a retreating arc. Any order gives the right answer, and a good one has
//! few retreating arcs. O(n + m).
//!
//! The boundary flows into the *starts*: the entry or, backwards, the nodes without successors. An
//! endless loop has no start, and needs no treatment here: iteration begins with the meet of no sets
//! at every node, so the loop's own facts flow round it and the boundary stays out. Only elimination,
//! which follows paths from one root, has to be [told about it](super::solvers::Eliminator).

use alloc::boxed::Box;
use alloc::vec::Vec;

use elimflow_graph::{DepthFirstWorkspace, Direction, Graph, NodeId, NodeList, NodeMap, Reversed};

/// An edge, turned round if the problem runs backward.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub(super) source: NodeId,
    pub(super) target: NodeId,
}

/// An arc that does not lead to a later node.
#[derive(Clone, Copy, Debug)]
pub(super) struct RetreatingArc {
    pub(super) arc: Arc,
    /// No advancing arc before this index leaves the target.
    pub(super) resume: usize,
}

/// The arcs among the nodes that get sets, and the buffers that order them.
#[derive(Clone, Debug, Default)]
pub(super) struct Flow {
    order: Vec<NodeId>,
    advancing: Vec<Arc>,
    retreating: Vec<RetreatingArc>,
    starts: Vec<NodeId>,
    covered: NodeMap<bool>,
    /// For each node in `order`, how many advancing arcs were listed before its edges.
    first_arc: NodeMap<Option<usize>>,
    /// Nodes that were reached after the layout had passed them.
    late: Vec<NodeId>,
    search: Option<Box<DepthFirstWorkspace>>,
    /// The caller's name for the current graph, if it has given one.
    graph_name: Option<u64>,
    /// The direction in which the lists follow the layout of the named graph.
    followed: Option<Direction>,
}

impl Flow {
    /// The nodes that get sets, in flow order.
    pub(super) fn order(&self) -> &[NodeId] {
        &self.order
    }

    pub(super) fn advancing(&self) -> &[Arc] {
        &self.advancing
    }

    pub(super) fn retreating(&self) -> &[RetreatingArc] {
        &self.retreating
    }

    pub(super) fn arc_count(&self) -> usize {
        self.advancing.len() + self.retreating.len()
    }

    pub(super) fn arcs(&self) -> impl Iterator<Item = Arc> + Clone {
        self.advancing.iter().copied().chain(self.retreating.iter().map(|back| back.arc))
    }

    /// The nodes into which the boundary flows.
    pub(super) fn starts(&self) -> &[NodeId] {
        &self.starts
    }

    pub(super) fn set_starts(&mut self, starts: impl Iterator<Item = NodeId>) {
        self.starts.clear();
        self.starts.extend(starts);
    }

    /// Whether each node gets sets.
    pub(super) fn covered(&self) -> &NodeMap<bool> {
        &self.covered
    }

    /// Names the graph and the entry of all calls from here on, so that their layout is followed once.
    pub(super) fn name_graph(&mut self, name: u64) {
        if self.graph_name.replace(name) != Some(name) {
            self.followed = None;
        }
    }

    /// Takes the nodes as the graph numbers or lists them. Compilers lay blocks out nearly in flow
    /// order, and the few further sweeps that this order needs cost less than a search.
    pub(super) fn follow_layout(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        direction: Direction,
    ) {
        if self.followed == Some(direction) {
            return;
        }
        self.clear(graph.node_bound());
        match direction {
            Direction::Forward => self.add_reachable_by_index(graph, entry),
            Direction::Backward => self.add_backward(graph, graph.nodes()),
        }
        self.followed = self.graph_name.and(Some(direction));
    }

    /// Takes the nodes in reverse postorder or, backwards, in postorder.
    pub(super) fn follow_search(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        direction: Direction,
    ) {
        if direction == Direction::Forward {
            return self.follow_forward_search(graph, entry);
        }
        self.clear(graph.node_bound());
        let mut search = self.search.take().unwrap_or_default();
        let roots = [entry].into_iter().chain(graph.nodes());
        self.add_backward(graph, search.compute_forest(graph, roots).reverse_postorder());
        self.search = Some(search);
    }

    /// Takes the nodes that `entry` reaches, in reverse postorder.
    pub(super) fn follow_forward_search(&mut self, graph: &impl Graph, entry: NodeId) {
        self.clear(graph.node_bound());
        self.starts.push(entry);
        self.first_arc.refill(graph.node_bound(), None);
        let mut search = self.search.take().unwrap_or_default();
        for node in search.compute(graph, entry).reverse_postorder() {
            self.covered[node] = true;
            self.add_forward(graph, node, |_, _| {});
        }
        self.search = Some(search);
    }

    /// Takes the nodes of a backward problem in reverse postorder of `reversed`, the graph's reverse.
    pub(super) fn follow_reverse_search(&mut self, graph: &impl Graph, reversed: &Reversed) {
        self.clear(graph.node_bound());
        let (mut search, exit) = (self.search.take().unwrap_or_default(), reversed.virtual_exit());
        let postorder = search.compute(reversed, exit).postorder().iter().copied();
        self.add_backward(graph, postorder.filter(|&node| node != exit));
        self.search = Some(search);
    }

    fn clear(&mut self, node_bound: usize) {
        self.followed = None;
        self.order.clear();
        self.advancing.clear();
        self.retreating.clear();
        self.starts.clear();
        self.late.clear();
        self.covered.refill(node_bound, false);
        // Few functions have more arcs than this, so the lists seldom grow again.
        self.order.reserve(node_bound);
        self.advancing.reserve(node_bound + node_bound / 2);
    }

    fn add_reachable_by_index(&mut self, graph: &impl Graph, entry: NodeId) {
        self.starts.push(entry);
        self.first_arc.refill(graph.node_bound(), None);
        self.covered[entry] = true;
        for turn in self.covered.keys() {
            let mut next = self.covered[turn].then_some(turn);
            while let Some(node) = next {
                self.add_forward(graph, node, |flow, target| {
                    let was_covered = core::mem::replace(&mut flow.covered[target], true);
                    if target < turn && !was_covered {
                        flow.late.push(target);
                    }
                });
                next = self.late.pop();
            }
        }
    }

    #[inline(always)]
    fn add_forward(
        &mut self,
        graph: &impl Graph,
        source: NodeId,
        mut reach: impl FnMut(&mut Self, NodeId),
    ) {
        self.order.push(source);
        self.first_arc[source] = Some(self.advancing.len());
        for target in graph.successors(source) {
            let arc = Arc { source, target };
            if let Some(resume) = self.first_arc[target] {
                self.retreating.push(RetreatingArc { arc, resume });
            } else {
                self.advancing.push(arc);
                reach(self, target);
            }
        }
    }

    /// Adds `nodes`, which come in the order of control, and then turns the lists round.
    fn add_backward(&mut self, graph: &impl Graph, nodes: impl Iterator<Item = NodeId>) {
        for target in nodes {
            self.order.push(target);
            self.covered[target] = true;
            let listed = self.advancing.len();
            let mut is_exit = true;
            for source in graph.successors(target) {
                is_exit = false;
                let arc = Arc { source, target };
                if self.covered[source] {
                    self.retreating.push(RetreatingArc { arc, resume: listed });
                } else {
                    self.advancing.push(arc);
                }
            }
            if is_exit {
                self.starts.push(target);
            }
        }
        self.order.reverse();
        self.advancing.reverse();
        self.retreating.reverse();
        for back in &mut self.retreating {
            back.resume = self.advancing.len() - back.resume;
        }
    }
}
