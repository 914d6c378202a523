//! Makes phis as they are first looked up, and looks up their operands in turn.

use alloc::vec::Vec;

use elimflow_graph::NodeId;

use crate::form::{Kind, Value};
use crate::layout::{Layout, Position};
use crate::{Ssa, ValueId, VariableId};

#[derive(Clone, Debug, Default)]
pub(super) struct NewPhis {
    /// Every phi so far, with its variable and its part.
    all: Vec<(VariableId, Position, ValueId)>,
    /// How many of them have their operands.
    complete: usize,
}

impl NewPhis {
    pub(super) fn reset(&mut self, ssa: &mut Ssa) {
        self.all.clear();
        self.complete = 0;
        ssa.operands.clear();
    }

    /// A new value at the top of `part`: a phi, or at the start an undefined value.
    #[inline]
    pub(super) fn add(&mut self, variable: VariableId, part: Position, ssa: &mut Ssa) -> ValueId {
        // A phi gets its kind together with its operands.
        let value = ssa.values.push(Value { variable, kind: Kind::Undefined });
        if part != Position::START {
            self.all.push((variable, part, value));
        }
        value
    }

    /// Gives each new phi its operands. `at_bottom` finds what a variable holds at the bottom of a
    /// part, and may add further phis.
    #[inline]
    pub(super) fn complete(
        &mut self,
        ssa: &mut Ssa,
        mut at_bottom: impl FnMut(VariableId, Position, &mut Self, &mut Ssa) -> ValueId,
    ) {
        while let Some(&(variable, part, phi)) = self.all.get(self.complete) {
            let node = block(&ssa.layout, part);
            let first_operand = u32::try_from(ssa.operands.len()).expect("operands fit in 32 bits");
            ssa.values[phi].kind = Kind::Phi { node, first_operand };
            for arrival in ssa.layout.arrivals.range(part) {
                let source = ssa.layout.arrivals.values()[arrival].source;
                let operand = at_bottom(variable, source, self, ssa);
                ssa.operands.push(operand);
            }
            self.complete += 1;
        }
    }

    /// Files the phis under their blocks, ascending by variable.
    pub(super) fn file(&mut self, ssa: &mut Ssa) {
        if self.all.is_empty() {
            return ssa.phis.clear();
        }
        self.all.sort_unstable_by_key(|&(variable, ..)| variable);
        let blocks = self.all.iter().map(|&(_, part, phi)| (block(&ssa.layout, part), phi));
        ssa.phis.regroup(ssa.layout.blocks.len(), blocks);
    }
}

#[inline]
fn block(layout: &Layout, part: Position) -> NodeId {
    layout.places[part].node.expect("only the start has no block")
}
