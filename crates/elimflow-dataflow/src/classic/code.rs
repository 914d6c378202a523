//! An IR's statements in flat arrays, with numbers in place of its variables and expressions.

use alloc::vec::Vec;
use core::hash::Hash;
use core::ops::Range;

use elimflow_graph::{Id, IdMap, NodeId, NodeMap, define_id};
use hashbrown::HashMap;

define_id! {
    /// A variable, in the order of its first mention.
    pub(super) struct VariableId;
}

define_id! {
    /// An expression, in the order of its first mention.
    pub(super) struct ExpressionId;
}

/// One thing that a statement does.
#[derive(Clone, Copy, Debug)]
pub(super) enum Effect {
    Use(VariableId),
    PhiUse { variable: VariableId, predecessor: NodeId },
    Compute(ExpressionId),
    Define(VariableId),
    MayDefine(VariableId),
}

/// The effects of every statement.
#[derive(Clone, Debug, Default)]
pub(super) struct Code {
    pub(super) effects: Vec<Effect>,
    /// Where each statement starts in `effects`.
    pub(super) starts: Vec<usize>,
    /// The part of `starts` that each block filled.
    pub(super) blocks: NodeMap<Range<usize>>,
    /// Each variable that an expression depends on, with that expression.
    pub(super) operands: Vec<(VariableId, ExpressionId)>,
}

/// Dense numbers for the values of a user's type.
#[derive(Clone, Debug)]
pub(super) struct Numbering<K, T> {
    ids: HashMap<T, K>,
    values: IdMap<K, T>,
}

impl<K: Id, T: Clone + Eq + Hash> Numbering<K, T> {
    /// The number of `value`, which is the next one if it is new.
    pub(super) fn number(&mut self, value: T) -> K {
        *self.ids.entry(value).or_insert_with_key(|value| self.values.push(value.clone()))
    }
}
