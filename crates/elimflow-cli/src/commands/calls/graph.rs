//! The call graph of one file, with its recursion and the depth of its stacks.

use std::collections::HashMap;

use anyhow::Result;
use elimflow::formats::Definition;
use elimflow::formats::llvm::Callee;
use elimflow::graph::{Components, Flowgraph, Graph, NodeId, NodeList, NodeMap};

use crate::print::sorted;
use crate::request::Member;

type Caller<'a> = Member<'a, Vec<Callee>>;

pub(super) struct CallGraph<'a> {
    pub(super) functions: NodeMap<Procedure<'a>>,
    /// An edge for each call that can be followed, in the order of the text. The entry is arbitrary.
    pub(super) graph: Flowgraph,
    pub(super) components: Components,
}

#[derive(Default)]
pub(super) struct Procedure<'a> {
    pub(super) name: &'a str,
    /// The functions that it calls and that the file does not define, sorted.
    pub(super) external: Vec<&'a str>,
    /// The number of its calls through a pointer.
    pub(super) indirect: usize,
    /// Whether it could not be parsed, so that all its calls are unknown.
    pub(super) is_refused: bool,
    /// The most frames that its calls stack up, its own included; `None` if it can reach a cycle.
    pub(super) depth: Option<usize>,
    /// Whether it has a depth, but can reach a call that cannot be followed.
    pub(super) is_lower_bound: bool,
}

impl Procedure<'_> {
    pub(super) fn has_unfollowed_calls(&self) -> bool {
        !self.external.is_empty() || self.indirect > 0 || self.is_refused
    }
}

impl<'a> CallGraph<'a> {
    /// The graph of the chosen functions and of all that they can reach.
    pub(super) fn new(definitions: &[Definition<'a>], members: &'a [Caller<'a>]) -> Result<Self> {
        let mut calls = Self::of(definitions, &Vec::from_iter(members))?;
        if members.iter().any(|member| !member.is_chosen) {
            let nodes = || calls.graph.nodes().zip(members);
            let roots = nodes().filter(|(_, member)| member.is_chosen).map(|(node, _)| node);
            let reached = Components::new(&calls.graph, roots);
            let kept = nodes().filter(|&(node, _)| reached.component(node).is_some());
            calls = Self::of(definitions, &Vec::from_iter(kept.map(|(_, member)| member)))?;
        }
        calls.find_depths();
        Ok(calls)
    }

    pub(super) fn is_recursive(&self, node: NodeId) -> bool {
        self.components.component(node).is_some_and(|id| self.components.is_cyclic(id))
    }

    /// The sets of functions that form a cycle of calls, in the order of their first members.
    pub(super) fn recursive_sets(&self) -> Vec<Vec<NodeId>> {
        let cycles =
            self.components.topological_order().filter(|&id| self.components.is_cyclic(id));
        sorted(cycles.map(|id| sorted(self.components.nodes(id).iter().copied())))
    }

    /// The distinct callees of `caller`, each with the number of its calls.
    pub(super) fn callees(&self, caller: NodeId) -> Vec<(NodeId, usize)> {
        let callees = sorted(self.graph.successors(caller));
        callees.chunk_by(NodeId::eq).map(|calls| (calls[0], calls.len())).collect()
    }

    /// Callees are found by name, because a pass log defines each function many times.
    fn of(definitions: &[Definition<'a>], members: &[&'a Caller<'a>]) -> Result<Self> {
        let by_name: HashMap<&str, usize> =
            members.iter().enumerate().map(|(node, member)| (member.name, node)).collect();
        let (mut functions, mut edges) = (NodeMap::new(), Vec::new());
        for (caller, member) in members.iter().enumerate() {
            let is_refused = member.summary.is_none();
            let mut function = Procedure { name: member.name, is_refused, ..Procedure::default() };
            for callee in member.summary.iter().flatten() {
                let name = match callee {
                    Callee::Defined(index) => definitions[*index].name(),
                    Callee::Declared(name) => Some(name.as_str()),
                    _ => None,
                };
                match name.map(|name| (name, by_name.get(name))) {
                    Some((_, Some(&callee))) => edges.push((caller, callee)),
                    Some((name, None)) => function.external.push(name),
                    None => function.indirect += 1,
                }
            }
            function.external.sort_unstable();
            function.external.dedup();
            functions.push(function);
        }
        let graph = Flowgraph::from_edges(members.len(), edges)?;
        Ok(Self { functions, components: Components::new(&graph, graph.nodes()), graph })
    }

    /// Visits callees before their callers. A function in a cycle keeps the depth `None`.
    fn find_depths(&mut self) {
        let Self { functions, graph, components } = self;
        for id in components.topological_order().rev().filter(|&id| !components.is_cyclic(id)) {
            let node = components.nodes(id)[0];
            let callees = || graph.successors(node).map(|callee| &functions[callee]);
            let below = callees().try_fold(0, |most, callee| Some(callee.depth?.max(most)));
            let is_open =
                functions[node].has_unfollowed_calls() || callees().any(|it| it.is_lower_bound);
            functions[node].depth = below.map(|below| below + 1);
            functions[node].is_lower_bound = below.is_some() && is_open;
        }
    }
}
