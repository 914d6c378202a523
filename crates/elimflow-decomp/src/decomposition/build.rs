//! Finding each edge's composition: section 4 of Scholz and Blieberger, "A new elimination-based
//! data flow analysis framework using annotated decomposition trees" (2007).
//!
//! The paper asks for the nearest common ancestor of an edge's ends. One walk of the dominator tree
//! makes that needless. Invariant: `dominators` holds those of the current node by level, so the one
//! on the level of an edge's target is that edge's top, and the edge is a back edge exactly if that
//! is the target itself. O(n + m).

use alloc::vec::Vec;

use elimflow_dominance::{DominatorTree, DominatorWorkspace};
use elimflow_graph::{
    ComponentId, ComponentsWorkspace, Edge, FnGraph, Graph, IdLists, IdMap, NodeId, NodeMap,
    define_id,
};

use super::{Decomposition, Link, Place};

define_id! {
    struct Level;
}

/// The buffers of [`Decomposition::new`], kept so that a run allocates nothing once they are warm.
#[derive(Clone, Debug)]
pub struct DecompositionWorkspace {
    pub(super) decomposition: Decomposition,
    tree: DominatorWorkspace,
    dominators: Vec<NodeId>,
    components: ComponentsWorkspace,
    levels: IdLists<Level, ComponentId>,
}

impl DecompositionWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self {
            decomposition: Decomposition {
                order: Vec::new(),
                places: NodeMap::new(),
                links: IdMap::new(),
                self_loops: Vec::new(),
                witness: None,
            },
            tree: DominatorWorkspace::new(),
            dominators: Vec::new(),
            components: ComponentsWorkspace::new(),
            levels: IdLists::new(),
        }
    }

    /// As [`Decomposition::new`].
    pub fn compute(&mut self, graph: &impl Graph, entry: NodeId) -> &Decomposition {
        let tree = self.tree.compute(graph, entry);
        self.decomposition.file_edges(graph, tree, &mut self.dominators);
        if self.decomposition.witness.is_some() {
            self.regroup();
        }
        &self.decomposition
    }

    /// Replaces the groups of one node by the strongly connected components of the siblings.
    fn regroup(&mut self) {
        let decomposition = &self.decomposition;
        // Against the edges, so that components are numbered in topological order.
        let tops = |node| decomposition.forward_edges(node).filter_map(|(_, top)| top);
        let siblings = FnGraph::new(decomposition.node_bound(), tops);
        let components = self.components.compute(&siblings, decomposition.order.iter().copied());

        let level = |id| Level::new(decomposition.places[components.nodes(id)[0]].level as usize);
        let by_level = components.topological_order().map(|id| (level(id), id));
        self.levels.regroup(decomposition.order.len(), by_level);

        self.decomposition.order.clear();
        for &id in self.levels.values().iter().rev() {
            self.decomposition.push_group(components.nodes(id));
        }
    }
}

impl Default for DecompositionWorkspace {
    fn default() -> Self {
        Self::new()
    }
}

impl Decomposition {
    /// Files each edge, and makes each node a group as the walk leaves it.
    fn file_edges(
        &mut self,
        graph: &impl Graph,
        tree: &DominatorTree,
        dominators: &mut Vec<NodeId>,
    ) {
        self.order.clear();
        self.places.refill(graph.node_bound(), Place::default());
        self.links.clear();
        self.self_loops.clear();
        self.witness = None;
        dominators.clear();

        let level = |node| tree.level(node).expect("the successors of a reachable node are too");
        for &node in tree.preorder() {
            self.leave_up_to(level(node), dominators);
            let place = &mut self.places[node];
            (place.parent, place.level) = (dominators.last().copied(), dominators.len() as u32);
            dominators.push(node);
            for edge in graph.out_edges(node) {
                self.file(edge, dominators.get(level(edge.target())..).unwrap_or_default());
            }
        }
        self.leave_up_to(0, dominators);
    }

    #[inline]
    fn leave_up_to(&mut self, level: usize, dominators: &mut Vec<NodeId>) {
        while dominators.len() > level
            && let Some(node) = dominators.pop()
        {
            self.push_group(&[node]);
        }
    }

    /// `from_top` holds the dominators of the source from the level of the target down.
    #[inline]
    fn file(&mut self, edge: Edge, from_top: &[NodeId]) {
        let (target, top) = (edge.target(), from_top.first().copied());
        let list = match *from_top {
            [only] if only == target => return self.self_loops.push(edge),
            [top, child, ..] if top == target => &mut self.places[child].back,
            _ => {
                // Siblings come in reverse postorder, so only a retreating edge finds one finished.
                if self.places[target].group_len > 0 {
                    self.witness.get_or_insert(edge);
                }
                &mut self.places[target].forward
            }
        };
        *list = Some(self.links.push(Link { edge, top, next: *list }));
    }

    #[inline(always)]
    fn push_group(&mut self, nodes: &[NodeId]) {
        let start = self.order.len();
        for &node in nodes {
            self.order.push(node);
            let place = &mut self.places[node];
            (place.group_start, place.group_len) = (start as u32, nodes.len() as u32);
        }
        if nodes.len() > 1 {
            self.order[start..].sort_unstable();
        }
    }
}
