//! The builder's own phis, most of which turn out trivial and never enter the user's IR.

use alloc::vec::Vec;
use core::ops::Range;

use elimflow_graph::{IdMap, define_id};

use super::PhiEditor;
use super::order::{Blocks, Stamp};
use crate::VariableId;

define_id! {
    /// A phi of the builder.
    pub(super) struct PhiId;
}

/// What a variable holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Held<V> {
    Value(V),
    Phi(PhiId),
}

#[derive(Clone, Debug)]
pub(super) struct Phi<V> {
    pub(super) block: Stamp,
    pub(super) variable: VariableId,
    /// Its place in [`Phis::operands`]. It is empty while the phi is incomplete.
    pub(super) operands: Range<u32>,
    /// What the phi has given way to, if it is trivial.
    pub(super) replacement: Option<Held<V>>,
    /// Its value in the user's IR, if it has one.
    pub(super) emitted: Option<V>,
    /// The phi before it that waits for the same block to be sealed.
    pub(super) previous_incomplete: Option<PhiId>,
}

#[derive(Clone, Debug)]
pub(super) struct Phis<V> {
    pub(super) all: IdMap<PhiId, Phi<V>>,
    pub(super) operands: Vec<Held<V>>,
    /// The phis in the user's IR, in the order in which they entered it.
    pub(super) emitted: Vec<PhiId>,
}

impl<V> Default for Phis<V> {
    fn default() -> Self {
        Self { all: IdMap::new(), operands: Vec::new(), emitted: Vec::new() }
    }
}

impl<V: Copy + Eq> Phis<V> {
    pub(super) fn clear(&mut self) {
        self.all.clear();
        self.operands.clear();
        self.emitted.clear();
    }

    #[inline]
    pub(super) fn add(&mut self, block: Stamp, variable: VariableId) -> PhiId {
        let (replacement, emitted, previous_incomplete) = (None, None, None);
        self.all.push(Phi {
            block,
            variable,
            operands: 0..0,
            replacement,
            emitted,
            previous_incomplete,
        })
    }

    /// Makes room for `count` operands, and returns the index after the last.
    #[inline]
    pub(super) fn reserve_operands(&mut self, phi: PhiId, count: u32) -> usize {
        let start = self.operands.len();
        self.operands.resize(start + count as usize, Held::Phi(phi));
        let end = u32::try_from(self.operands.len()).expect("operands fit in 32 bits");
        self.all[phi].operands = start as u32..end;
        end as usize
    }

    #[inline]
    pub(super) fn operand_range(&self, phi: PhiId) -> Range<usize> {
        let Range { start, end } = self.all[phi].operands;
        start as usize..end as usize
    }

    /// Follows the replacements from `held` to their end, and shortens the way for the next time.
    #[inline]
    pub(super) fn resolve(&mut self, mut held: Held<V>) -> Held<V> {
        let mut end = held;
        while let Held::Phi(phi) = end
            && let Some(next) = self.all[phi].replacement
        {
            end = next;
        }
        while let Held::Phi(phi) = held
            && let Some(next) = &mut self.all[phi].replacement
        {
            held = core::mem::replace(next, end);
        }
        end
    }

    /// Lets a complete phi give way if it has just one operand other than itself, and returns what
    /// its variable then holds.
    #[inline]
    pub(super) fn simplify(&mut self, phi: PhiId) -> Held<V> {
        let (itself, range) = (Held::Phi(phi), self.operand_range(phi));
        let mut only = itself;
        for index in range.clone() {
            let operand = self.resolve(self.operands[index]);
            if only == itself {
                only = operand;
            } else if operand != itself && operand != only {
                return itself;
            }
        }
        if only != itself {
            self.all[phi].replacement = Some(only);
            if range.end == self.operands.len() {
                self.operands.truncate(range.start);
            }
        }
        only
    }

    /// The phi's value in the user's IR, to which it is added if it is not there yet.
    #[inline]
    pub(super) fn emit(
        &mut self,
        id: PhiId,
        blocks: &Blocks,
        editor: &mut impl PhiEditor<Value = V>,
    ) -> V {
        let phi = &mut self.all[id];
        *phi.emitted.get_or_insert_with(|| {
            self.emitted.push(id);
            editor.add_phi(blocks.node(phi.block), phi.variable)
        })
    }
}
