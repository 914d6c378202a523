//! Partially equivalent graphs: Ramalingam, "On sparse evaluation representations" (2002),
//! section 7.
//!
//! When only some *required* nodes will be read back, three more rules shrink the compact graph:
//!
//! - T7: a constant node ignores its input, so the edges into it go.
//! - T6: a node that reaches no required node goes.
//! - T5: a join that is not required and has one successor merges into that successor.
//!
//! We apply them in this order. None makes an earlier one apply again, nor the compact graph's own two
//! rules, so the result is the normal form of all five. O(n + m).
//!
//! In `x = 1; x = 2; print(x); x = 3`, with the `print` required, T7 cuts the edge into each store.
//! Then T6 drops the first store and the last, and only `x = 2` is left.
//!
//! Two things differ from the paper. A required node needs its input too, so T7 spares it. And the
//! entry always stays, with an edge to each node that T7 cut off, so that any solver reaches them.

use alloc::vec::Vec;

use elimflow_graph::{
    ComponentsWorkspace, FnGraph, Graph, NodeId, NodeList, NodeMap, Predecessors,
};

use crate::SparseGraph;
use crate::forms::compact::sole;
use crate::quotient::EdgeSet;
use crate::reachable::ENTRY;

/// What a node is to an analysis, for [`SparseGraph::partial`]. A node may have several roles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// Its transfer function is not the identity.
    Modifying,
    /// It is modifying, and gives the same output for every input, as a store does for the
    /// definitions that reach its variable.
    Constant,
    /// Its input and output will be read back.
    Required,
}

/// What is known of a node of the compact graph.
#[derive(Clone, Copy, Debug, Default)]
struct Marks {
    is_constant: bool,
    /// Its own modifying node is required.
    needs_input: bool,
    /// It stands for a required node.
    needs_output: bool,
    /// A required node depends on it, so T6 spares it.
    is_live: bool,
    /// The node that T5 merged it into.
    merged_into: Option<NodeId>,
    /// Its id in the result.
    kept_as: Option<NodeId>,
}

impl Marks {
    /// Whether T7 cuts off the edges into it.
    fn is_cut(self) -> bool {
        self.is_constant && !self.needs_input
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Partial {
    /// The roles of the original nodes.
    roles: Vec<(NodeId, Role)>,
    marks: NodeMap<Marks>,
    stack: Vec<NodeId>,
    components: ComponentsWorkspace,
    modifiers: NodeMap<Option<NodeId>>,
}

impl Partial {
    pub(crate) fn set_roles(&mut self, roles: impl IntoIterator<Item = (NodeId, Role)>) {
        self.roles.clear();
        self.roles.extend(roles);
    }

    pub(crate) fn modifying(&self) -> impl Iterator<Item = NodeId> {
        self.roles.iter().filter(|&&(_, role)| role != Role::Required).map(|&(node, _)| node)
    }

    /// Turns the compact graph into the partially equivalent one.
    pub(crate) fn prune(&mut self, sparse: &mut SparseGraph, edges: &mut EdgeSet) {
        self.mark_roles(sparse);
        self.mark_live(sparse);
        self.merge_into_successors(sparse);
        self.keep_nodes(sparse);
        self.keep_edges(sparse, edges);
        // An original node can be read back only if both its input and its output have survived.
        for (node, slot) in sparse.sparse_nodes.keys().zip(sparse.sparse_nodes.as_mut_slice()) {
            *slot = slot.and_then(|class| {
                let marks = self.marks[class];
                let lost_input = marks.is_cut() && sparse.modifiers[class] == Some(node);
                marks.kept_as.filter(|_| marks.is_live && !lost_input)
            });
        }
        sparse.modifiers.clear();
        sparse.modifiers.extend(self.modifiers.as_slice().iter().copied());
        edges.drain_into(sparse);
    }

    fn mark_roles(&mut self, compact: &SparseGraph) {
        self.marks.refill(compact.node_count(), Marks::default());
        for &(node, role) in &self.roles {
            let Some(class) = compact.sparse_node(node) else { continue };
            let marks = &mut self.marks[class];
            marks.is_constant |= role == Role::Constant;
            marks.needs_output |= role == Role::Required;
            marks.needs_input |= role == Role::Required && compact.modifier(class) == Some(node);
        }
    }

    /// Searches backwards from the required nodes (T6), and not past a constant one (T7).
    fn mark_live(&mut self, compact: &SparseGraph) {
        self.stack.clear();
        self.stack.extend(compact.nodes().filter(|&node| self.marks[node].needs_output));
        while let Some(node) = self.stack.pop() {
            let marks = &mut self.marks[node];
            if !core::mem::replace(&mut marks.is_live, true) && !marks.is_cut() {
                self.stack.extend(compact.predecessors(node));
            }
        }
    }

    /// Applies T5. The compact graph has no cycle of joins, so we can take each join after its
    /// successors, when it is known what they have merged into.
    fn merge_into_successors(&mut self, compact: &SparseGraph) {
        let is_spare = |&node: &NodeId| {
            let marks = self.marks[node];
            marks.is_live && !marks.needs_output && compact.modifier(node).is_none()
        };
        let spare =
            FnGraph::new(compact.node_count(), |node| compact.successors(node).filter(is_spare));
        let components = self.components.compute(&spare, compact.nodes().filter(is_spare));
        for &join in components.topological_order().rev().flat_map(|id| components.nodes(id)) {
            let successor = sole(remaining_successors(&self.marks, compact, join));
            debug_assert!(successor.is_none_or(|it| self.marks[it].merged_into.is_none()));
            self.marks[join].merged_into = successor;
        }
    }

    fn keep_nodes(&mut self, compact: &SparseGraph) {
        self.modifiers.clear();
        for (node, &modifier) in compact.modifiers.iter() {
            let marks = &mut self.marks[node];
            if node == ENTRY || marks.is_live && marks.merged_into.is_none() {
                marks.kept_as = Some(self.modifiers.push(modifier));
            }
        }
    }

    fn keep_edges(&self, compact: &SparseGraph, edges: &mut EdgeSet) {
        for (node, marks) in self.marks.iter() {
            let Some(source) = marks.kept_as else { continue };
            if marks.is_cut() && source != ENTRY {
                edges.insert(ENTRY, source);
            }
            let targets = remaining_successors(&self.marks, compact, node);
            for target in targets.filter_map(|target| self.marks[target].kept_as) {
                edges.insert(source, target);
            }
        }
    }
}

/// The successors of a node of the compact graph after the steps taken so far, with repeats.
fn remaining_successors(
    marks: &NodeMap<Marks>,
    compact: &SparseGraph,
    node: NodeId,
) -> impl Iterator<Item = NodeId> {
    (compact.successors(node))
        .filter(|&target| marks[target].is_live && !marks[target].is_cut())
        .map(|target| marks[target].merged_into.unwrap_or(target))
}
