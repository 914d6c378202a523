//! Strongly connected components: Tarjan, "Depth-first search and linear graph algorithms" (1972).
//!
//! Invariant: `open` holds the visited nodes that have no component yet, in preorder, and a frame's
//! `low` is the earliest place in `open` that its subtree has an edge to. A node whose subtree
//! reaches nothing before it closes a component. O(n + m).

use alloc::vec::Vec;

use crate::{Graph, IdLists, IdMap, NodeId, NodeMap, assert_node, define_id};

define_id! {
    /// A strongly connected component. No edge leads to a component with a higher id.
    pub struct ComponentId;
}

/// The strongly connected components among the nodes that some roots reach.
///
/// ```
/// use elimflow_graph::{Components, Flowgraph, NodeList};
///
/// let graph = Flowgraph::from_edges(4, [(0, 1), (1, 2), (2, 1), (2, 3)])?;
/// let components = Components::new(&graph, graph.nodes());
/// let sizes = components.topological_order().map(|id| components.nodes(id).len());
/// assert!(sizes.eq([1, 2, 1]));
/// # Ok::<(), elimflow_graph::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Components {
    members: IdLists<ComponentId, NodeId>,
    cyclic: IdMap<ComponentId, bool>,
    component: NodeMap<Option<ComponentId>>,
}

impl Components {
    /// Finds the components that `roots` reach. O(n + m).
    pub fn new(graph: &impl Graph, roots: impl IntoIterator<Item = NodeId>) -> Self {
        let mut workspace = ComponentsWorkspace::new();
        workspace.compute(graph, roots);
        workspace.components
    }

    /// Every component, each before those that it has an edge to.
    pub fn topological_order(
        &self,
    ) -> impl DoubleEndedIterator<Item = ComponentId> + ExactSizeIterator + Clone + use<> {
        self.cyclic.keys().rev()
    }

    /// The component that holds `node`, or `None` if no root reaches it.
    #[inline]
    pub fn component(&self, node: NodeId) -> Option<ComponentId> {
        *self.component.get(node)?
    }

    /// The nodes of a component, in depth-first preorder.
    #[inline]
    pub fn nodes(&self, component: ComponentId) -> &[NodeId] {
        self.members.get(component)
    }

    /// Whether a component holds a cycle: it has several nodes, or a self-loop.
    #[inline]
    pub fn is_cyclic(&self, component: ComponentId) -> bool {
        self.cyclic.get(component) == Some(&true)
    }
}

/// The buffers of [`Components::new`], kept so that a run allocates nothing once they are warm.
#[derive(Clone, Debug)]
pub struct ComponentsWorkspace {
    components: Components,
    /// Each node's place in `open`, or `UNSEEN`, or `CLOSED` once it has a component. Being larger than
    /// any place, `CLOSED` never lowers a `low`.
    place: NodeMap<u32>,
    open: Vec<NodeId>,
    frames: Vec<Frame>,
    pending: Vec<NodeId>,
}

const UNSEEN: u32 = u32::MAX;
const CLOSED: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Debug)]
struct Frame {
    node: NodeId,
    low: u32,
    /// Where the node's untried successors start in `pending`.
    start: usize,
}

impl ComponentsWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self {
            components: Components {
                members: IdLists::new(),
                cyclic: IdMap::new(),
                component: NodeMap::new(),
            },
            place: NodeMap::new(),
            open: Vec::new(),
            frames: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// As [`Components::new`].
    pub fn compute(
        &mut self,
        graph: &impl Graph,
        roots: impl IntoIterator<Item = NodeId>,
    ) -> &Components {
        self.components.members.clear();
        self.components.cyclic.clear();
        self.components.component.refill(graph.node_bound(), None);
        self.place.refill(graph.node_bound(), UNSEEN);
        self.open.clear();
        self.frames.clear();
        self.pending.clear();

        for root in roots {
            assert_node(graph, root);
            if self.place[root] == UNSEEN {
                self.enter(graph, root);
            }
            while let Some(frame) = self.frames.last_mut() {
                if self.pending.len() == frame.start {
                    let frame = *frame;
                    self.leave(frame);
                } else if let Some(target) = self.pending.pop() {
                    match self.place[target] {
                        UNSEEN => self.enter(graph, target),
                        place => frame.low = frame.low.min(place),
                    }
                }
            }
        }
        &self.components
    }

    fn enter(&mut self, graph: &impl Graph, node: NodeId) {
        let start = self.pending.len();
        self.place[node] = self.open.len() as u32;
        self.open.push(node);
        self.pending.extend(graph.successors(node));
        self.pending[start..].reverse();
        self.frames.push(Frame { node, low: CLOSED, start });
    }

    fn leave(&mut self, Frame { node, low, .. }: Frame) {
        self.frames.pop();
        let place = self.place[node];
        // `low` equals `place` if an edge leads back to the node itself, which closes a cycle.
        if low >= place {
            let id = self.components.cyclic.push(low == place);
            self.components.members.push(self.open.drain(place as usize..));
            for &member in self.components.members.get(id) {
                self.components.component[member] = Some(id);
                self.place[member] = CLOSED;
            }
        } else if let Some(parent) = self.frames.last_mut() {
            parent.low = parent.low.min(low);
        }
    }
}

impl Default for ComponentsWorkspace {
    fn default() -> Self {
        Self::new()
    }
}
