//! An IR's statements in flat arrays, with numbers in place of its variables and expressions.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::Hash;
use core::ops::Range;

use elimflow_graph::{Id, IdMap, NodeId, NodeList, NodeMap, define_id};
use hashbrown::{HashMap, HashSet};

use super::{AnalysisError, Location};
use crate::genkill::FactId;

define_id! {
    /// A variable, in the order of its first mention.
    pub(super) struct VariableId;
}

/// One thing that a statement does. An expression goes by its number as a fact.
#[derive(Clone, Copy, Debug)]
pub(super) enum Effect {
    Use(VariableId),
    PhiUse { variable: VariableId, predecessor: NodeId },
    Compute(FactId),
    Define(VariableId),
    MayDefine(VariableId),
}

impl Effect {
    /// The variable whose old value this destroys.
    pub(super) fn overwritten(self) -> Option<VariableId> {
        if let Self::Define(variable) = self { Some(variable) } else { None }
    }

    /// The variable that this writes, surely or perhaps.
    pub(super) fn written(self) -> Option<VariableId> {
        match self {
            Self::Define(variable) | Self::MayDefine(variable) => Some(variable),
            _ => None,
        }
    }
}

/// A list of items for each statement of each block.
#[derive(Clone, Debug)]
pub(super) struct Listing<T> {
    items: Vec<T>,
    /// Where each statement starts in `items`.
    starts: Vec<usize>,
    /// The part of `starts` that each block filled.
    blocks: NodeMap<Range<usize>>,
}

impl<T> Listing<T> {
    pub(super) fn new(node_bound: usize) -> Self {
        Self { items: Vec::new(), starts: Vec::new(), blocks: NodeMap::filled(node_bound, 0..0) }
    }

    /// Starts the next statement of `node`. A block's statements must come in a row.
    pub(super) fn start_statement(&mut self, node: NodeId) {
        let (block, next) = (&mut self.blocks[node], self.starts.len());
        *block = next - block.len()..next + 1;
        self.starts.push(self.items.len());
    }

    /// Adds items to the latest statement.
    pub(super) fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = NodeId> + Clone + use<T> {
        self.blocks.keys()
    }

    pub(super) fn statement_count(&self, node: NodeId) -> usize {
        self.blocks.get(node).map_or(0, Range::len)
    }

    /// The items of a statement that exists.
    pub(super) fn statement(&self, location: Location) -> &[T] {
        let place = self.blocks[location.node()].start + location.index();
        let end = self.starts.get(place + 1).copied().unwrap_or(self.items.len());
        &self.items[self.starts[place]..end]
    }

    /// The statements of `node`, first to last.
    pub(super) fn block(
        &self,
        node: NodeId,
    ) -> impl DoubleEndedIterator<Item = (Location, &[T])> + Clone {
        let locations = (0..self.statement_count(node)).map(move |at| Location::new(node, at));
        locations.map(|location| (location, self.statement(location)))
    }

    /// Every item, ascending by location.
    pub(super) fn iter(&self) -> impl Iterator<Item = (Location, &T)> + Clone {
        let statements = self.nodes().flat_map(|node| self.block(node));
        statements.flat_map(|(location, items)| items.iter().map(move |item| (location, item)))
    }

    /// A listing of the same statements, whose items `translate` adds.
    pub(super) fn map<U>(
        &self,
        mut translate: impl FnMut(Location, &[T], &mut Listing<U>),
    ) -> Listing<U> {
        let mut listing = Listing::new(self.blocks.len());
        for (location, items) in self.nodes().flat_map(|node| self.block(node)) {
            listing.start_statement(location.node());
            translate(location, items, &mut listing);
        }
        listing
    }
}

/// All that the analyses know of an IR's statements.
#[derive(Clone, Debug)]
pub(super) struct Code<V, E> {
    pub(super) effects: Listing<Effect>,
    pub(super) variables: Numbering<VariableId, V>,
    pub(super) expressions: Numbering<FactId, E>,
    /// Each variable that an expression depends on, with that expression.
    pub(super) operands: Vec<(VariableId, FactId)>,
}

impl Listing<Effect> {
    /// Each operand of each phi: the phi, the predecessor and the variable.
    pub(super) fn phi_uses(&self) -> impl Iterator<Item = (Location, NodeId, VariableId)> + Clone {
        self.iter().filter_map(|(phi, effect)| match *effect {
            Effect::PhiUse { variable, predecessor } => Some((phi, predecessor, variable)),
            _ => None,
        })
    }

    pub(super) fn check_phis(&self, graph: &impl NodeList) -> Result<(), AnalysisError> {
        let mut edges = None;
        for (phi, node, _) in self.phi_uses() {
            let edges: &HashSet<_> = edges.get_or_insert_with(|| {
                let edges = graph.nodes().flat_map(|source| graph.out_edges(source));
                edges.map(|edge| (edge.source(), edge.target())).collect()
            });
            if !edges.contains(&(node, phi.node())) {
                return Err(AnalysisError::NotAPredecessor { phi, node });
            }
        }
        Ok(())
    }
}

/// Dense numbers for the values of a user's type.
#[derive(Clone, Debug)]
pub(super) struct Numbering<K, T> {
    indexes: HashMap<T, usize>,
    values: IdMap<K, T>,
}

impl<K: Id, T> Numbering<K, T> {
    pub(super) fn new() -> Self {
        Self { indexes: HashMap::new(), values: IdMap::new() }
    }

    pub(super) fn values(&self) -> &IdMap<K, T> {
        &self.values
    }

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    pub(super) fn get<Q: Eq + Hash + ?Sized>(&self, value: &Q) -> Option<K>
    where
        T: Borrow<Q> + Eq + Hash,
    {
        self.indexes.get(value).copied().map(K::new)
    }

    /// The number of `value`, which is the next one if it is new.
    pub(super) fn number(&mut self, value: T) -> K
    where
        T: Clone + Eq + Hash,
    {
        let entry = self.indexes.entry(value);
        K::new(*entry.or_insert_with_key(|value| self.values.push(value.clone()).index()))
    }

    /// The same numbers, as another type of id.
    pub(super) fn rekeyed<L>(self) -> Numbering<L, T> {
        Numbering { indexes: self.indexes, values: Vec::from(self.values).into() }
    }
}

impl<K: Id, T: Clone + Eq + Hash> FromIterator<T> for Numbering<K, T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let (values, mut numbering) = (values.into_iter(), Self::new());
        numbering.indexes.reserve(values.size_hint().0);
        for value in values {
            numbering.number(value);
        }
        numbering
    }
}
