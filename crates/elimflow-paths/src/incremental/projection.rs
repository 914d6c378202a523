//! The paper's projection graph, under one node of the dominator tree, which is called the parent.
//!
//! Its *members* are the stale targets, and all that the derived edges of the parent's children lead
//! to from them. A member is a child of the parent, or lies in its frontier. Its *terms* are the ways
//! to it from the parent: by an edge, or to a child and on along that child's derived edge. So the
//! members' equations are a small linear system, and only the children among them have dependents.

use alloc::vec::Vec;

use elimflow_dominance::dynamic::EdgeKey;
use elimflow_expr::Algebra;
use elimflow_graph::{Components, ComponentsWorkspace, FnGraph, IdLists, NodeId, NodeMap};

use super::state::State;
use crate::system::{LinearSystem, accumulate};

/// Its members are numbered afresh, so the work does not depend on the size of the flowgraph.
#[derive(Clone, Debug, Default)]
pub(super) struct Projection {
    /// By node of the flowgraph.
    numbers: NodeMap<Option<NodeId>>,
    /// By number, like the rest.
    members: NodeMap<Member>,
    dependents: IdLists<NodeId, NodeId>,
    terms: IdLists<NodeId, Term>,
    ungrouped_terms: Vec<(NodeId, Term)>,
}

#[derive(Clone, Copy, Debug)]
struct Member {
    node: NodeId,
    is_stale: bool,
    /// Its place in the linear system that is being filled.
    unknown: Option<usize>,
}

/// One way from the parent to a member.
#[derive(Clone, Copy, Debug)]
enum Term {
    Edge(EdgeKey),
    /// To a child, then along the derived edge that has this place in the child's frontier.
    Derived(NodeId, usize),
}

impl Projection {
    pub(super) fn clear(&mut self) {
        self.members.as_slice().iter().for_each(|member| self.numbers[member.node] = None);
        self.members.clear();
        self.dependents.clear();
    }

    pub(super) fn add_stale(&mut self, node: NodeId) {
        let member = number(&mut self.numbers, &mut self.members, node);
        self.members[member].is_stale = true;
    }

    /// Adds what depends on the members, and collects each member's terms.
    pub(super) fn close<V: PartialEq>(&mut self, state: &State<V>, parent: NodeId) {
        let Self { numbers, members, dependents, terms, ungrouped_terms } = self;
        while let Some(&Member { node, .. }) = members.get(NodeId::new(dependents.len())) {
            let is_child = state.dominators.idom(node) == Some(parent);
            let targets = state.nodes[node].frontier_nodes().take_while(|_| is_child);
            dependents.push(targets.map(|target| number(numbers, members, target)));
        }

        let edges = state.dominators.graph().outgoing(parent);
        let derived = state.dominators.children(parent).flat_map(|child| {
            let targets = state.nodes[child].frontier_nodes().enumerate();
            targets.map(move |(place, target)| (target, Term::Derived(child, place)))
        });
        let all = edges.map(|(key, target)| (target, Term::Edge(key))).chain(derived);
        ungrouped_terms.clear();
        ungrouped_terms.extend(all.filter_map(|(node, term)| Some(((*numbers.get(node)?)?, term))));
        terms.regroup(members.len(), ungrouped_terms.iter().copied());
    }

    /// The number of derived edges among the members.
    pub(super) fn derived_count(&self) -> usize {
        self.dependents.values().len()
    }

    pub(super) fn components<'a>(&self, workspace: &'a mut ComponentsWorkspace) -> &'a Components {
        let dependents = |member| self.dependents.get(member).iter().copied();
        workspace.compute(&FnGraph::new(self.members.len(), dependents), self.members.keys())
    }

    pub(super) fn node(&self, member: NodeId) -> NodeId {
        self.members[member].node
    }

    pub(super) fn is_stale(&self, member: NodeId) -> bool {
        self.members[member].is_stale
    }

    pub(super) fn invalidate_dependents(&mut self, member: NodeId) {
        for &dependent in self.dependents.get(member) {
            self.members[dependent].is_stale = true;
        }
    }

    /// The paths from the parent to a member that is on no cycle.
    pub(super) fn sum<A: Algebra>(
        &self,
        member: NodeId,
        state: &State<A::Value>,
        algebra: &mut A,
    ) -> Option<A::Value> {
        let mut sum = None;
        for term in self.terms.get(member) {
            if let Some(paths) = term.evaluate(state, algebra) {
                accumulate(algebra, &mut sum, paths);
            }
        }
        sum
    }

    /// Makes `system` the equations of one cyclic component, an unknown for each of `component`.
    pub(super) fn fill<A: Algebra>(
        &mut self,
        system: &mut LinearSystem<A::Value>,
        component: &[NodeId],
        state: &State<A::Value>,
        algebra: &mut A,
    ) {
        system.reset(component.len());
        for (unknown, &member) in component.iter().enumerate() {
            self.members[member].unknown = Some(unknown);
        }
        let unknown_of = |node| self.members[(*self.numbers.get(node)?)?].unknown;
        for (target, &member) in component.iter().enumerate() {
            for &term in self.terms.get(member) {
                if let Term::Derived(child, place) = term
                    && let Some(source) = unknown_of(child)
                {
                    let paths = state.nodes[child].frontier[place].1.clone();
                    system.add_coefficient(algebra, source, target, paths);
                } else if let Some(paths) = term.evaluate(state, algebra) {
                    system.add_constant(algebra, target, paths);
                }
            }
        }
        component.iter().for_each(|&member| self.members[member].unknown = None);
    }
}

impl Term {
    fn evaluate<A: Algebra>(self, state: &State<A::Value>, algebra: &mut A) -> Option<A::Value> {
        match self {
            Self::Edge(key) => state.weight(key).cloned(),
            Self::Derived(child, place) => {
                let child = &state.nodes[child];
                Some(algebra.seq(child.equation.as_ref()?, &child.frontier[place].1))
            }
        }
    }
}

/// The number of `node`, which becomes a member if it is none.
fn number(
    numbers: &mut NodeMap<Option<NodeId>>,
    members: &mut NodeMap<Member>,
    node: NodeId,
) -> NodeId {
    numbers.extend((numbers.len()..=node.index()).map(|_| None));
    let join = || members.push(Member { node, is_stale: false, unknown: None });
    *numbers[node].get_or_insert_with(join)
}
