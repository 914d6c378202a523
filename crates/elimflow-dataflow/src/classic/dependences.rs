//! Which facts depend on which variables.
//!
//! A step never lists the facts that it kills. It names a variable, and that variable's facts are
//! stored once. So the code takes linear space, however many facts a variable has.

use alloc::vec::Vec;

use elimflow_graph::IdLists;

use super::code::VariableId;
use crate::genkill::FactId;

/// In liveness each fact depends on itself alone, and the tables are not used.
#[derive(Clone, Debug, Default)]
pub(super) struct Dependences {
    is_identity: bool,
    variable_count: usize,
    variables: IdLists<FactId, VariableId>,
    facts: IdLists<VariableId, FactId>,
}

impl Dependences {
    pub(super) fn set_identity(&mut self, count: usize) {
        (self.is_identity, self.variable_count) = (true, count);
    }

    /// The pairs may come in any order, and repeat. They are left sorted.
    pub(super) fn set_pairs(
        &mut self,
        fact_count: usize,
        variable_count: usize,
        pairs: &mut Vec<(FactId, VariableId)>,
    ) {
        pairs.sort_unstable_by_key(|&(fact, variable)| {
            (fact.index() as u64) << 32 | variable.index() as u64
        });
        pairs.dedup();
        (self.is_identity, self.variable_count) = (false, variable_count);
        self.variables.regroup(fact_count, pairs.iter().copied());
        let listed = if pairs.is_empty() { 0 } else { variable_count };
        self.facts.regroup(listed, pairs.iter().map(|&(fact, variable)| (variable, fact)));
    }

    pub(super) fn is_identity(&self) -> bool {
        self.is_identity
    }

    pub(super) fn variable_count(&self) -> usize {
        self.variable_count
    }

    /// The variables that `fact` depends on, ascending.
    #[inline]
    pub(super) fn variables<'a>(&'a self, fact: &'a FactId) -> &'a [VariableId] {
        if self.is_identity { core::slice::from_ref(fact) } else { self.variables.get(*fact) }
    }

    /// The facts that depend on `variable`, ascending.
    #[inline]
    pub(super) fn facts<'a>(&'a self, variable: &'a VariableId) -> &'a [FactId] {
        if self.is_identity { core::slice::from_ref(variable) } else { self.facts.get(*variable) }
    }
}
