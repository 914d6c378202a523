//! The definitions behind SSA values.
//!
//! Values form a graph, in which a phi leads to its operands. The values of one strongly connected
//! component have the same definitions behind them, so the components are taken operands first.
//!
//! Two simple methods are quadratic where the links are few. A list for every component is, on a
//! chain of phis that each add a definition, and are read once at the end. A search from every use
//! is, on a chain that adds nothing, and is read all along. So a component gets a list only if it is
//! read or the list is short, and a search goes through the others and stops at each list.

use alloc::vec::Vec;

use elimflow_graph::internal::SparseSet;
use elimflow_graph::{ComponentId, Components, FnGraph, Graph, IdLists, IdMap, NodeId, define_id};
use elimflow_ssa::{Origin, Ssa, ValueId};

use crate::genkill::{Allowance, SolveError};

define_id! {
    /// A statement with a variable that it writes.
    pub(super) struct DefinitionId;
}

define_id! {
    /// A list of definitions.
    struct ListId;
}

/// A component that nothing reads keeps a list of at most this length.
const SHORT: usize = 16;

/// The definitions behind each value that is read.
pub(super) struct Sources {
    components: Components,
    list_of: IdMap<ComponentId, Option<ListId>>,
    lists: IdLists<ListId, DefinitionId>,
}

fn as_node(value: ValueId) -> NodeId {
    NodeId::new(value.index())
}

impl Sources {
    /// `definitions` has the definition of each value that a statement writes.
    pub(super) fn new(
        ssa: &Ssa,
        definitions: &IdMap<ValueId, DefinitionId>,
        read: impl Iterator<Item = ValueId> + Clone,
        allowance: &mut Allowance,
    ) -> Result<Self, SolveError> {
        let graph = FnGraph::new(ssa.values().len(), |node: NodeId| {
            let value = ValueId::new(node.index());
            let old = match ssa.origin(value) {
                Origin::MayDefinition(_, old) => ssa.value_of(old),
                _ => None,
            };
            ssa.operands(value).iter().copied().chain(old).map(as_node)
        });
        let components = Components::new(&graph, read.clone().map(as_node));
        let count = components.topological_order().len();
        let mut is_read = IdMap::filled(count, false);
        read.filter_map(|value| components.component(as_node(value)))
            .for_each(|at| is_read[at] = true);

        let list_of = IdMap::filled(count, None);
        let mut sources = Self { components, list_of, lists: IdLists::new() };
        let mut search = Search::default();
        for component in sources.components.topological_order().rev() {
            let is_read = is_read[component];
            sources.list_of[component] =
                match search.run(&sources, &graph, definitions, component, is_read) {
                    Finding::Same(list) => Some(list),
                    Finding::TooLong => None,
                    Finding::New => {
                        // The lists lie in one vector, which doubles as it grows.
                        allowance.take::<DefinitionId>(search.found.members().len(), 2)?;
                        Some(sources.lists.push(search.found.sort().iter().copied()))
                    }
                };
        }
        Ok(sources)
    }

    /// The definitions behind a value that is read, ascending.
    pub(super) fn of(&self, value: ValueId) -> &[DefinitionId] {
        let list = self.components.component(as_node(value)).and_then(|at| self.list_of[at]);
        self.lists.get(list.expect("each value that is read has a list"))
    }
}

/// What is behind a component.
enum Finding {
    /// Just the definitions of a list that exists.
    Same(ListId),
    /// The definitions in [`Search::found`].
    New,
    /// Too many to keep for a component that is not read.
    TooLong,
}

#[derive(Default)]
struct Search {
    found: SparseSet<DefinitionId>,
    lists: SparseSet<ListId>,
    visited: SparseSet<ComponentId>,
    stack: Vec<ComponentId>,
}

impl Search {
    fn run(
        &mut self,
        sources: &Sources,
        graph: &impl Graph,
        definitions: &IdMap<ValueId, DefinitionId>,
        start: ComponentId,
        is_read: bool,
    ) -> Finding {
        self.found.clear();
        self.lists.clear();
        self.visited.clear();
        self.visited.insert(start);
        self.stack.clear();
        self.stack.push(start);
        while let Some(component) = self.stack.pop() {
            for &node in sources.components.nodes(component) {
                self.found.extend(definitions.get(ValueId::new(node.index())).copied());
                for next in graph.successors(node).filter_map(|at| sources.components.component(at))
                {
                    match sources.list_of[next] {
                        Some(list) => _ = self.lists.insert(list),
                        None if !self.visited.insert(next) => {}
                        None if is_read => self.stack.push(next),
                        None => return Finding::TooLong,
                    }
                }
            }
        }

        if let ([], &[only]) = (self.found.members(), self.lists.members()) {
            return Finding::Same(only);
        }
        for &list in self.lists.members() {
            let list = sources.lists.get(list);
            if !is_read && list.len() > SHORT {
                return Finding::TooLong;
            }
            self.found.extend(list.iter().copied());
        }
        if is_read || self.found.members().len() <= SHORT { Finding::New } else { Finding::TooLong }
    }
}
