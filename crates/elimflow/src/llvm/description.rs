//! A function as the analyses see it. They run on the ids of values, which need no hashing, and the
//! facts get their labels afterwards.

use std::hash::Hash;

use elimflow_code::{Block, CodeError, Statements};
use elimflow_formats::llvm::ValueId;
use elimflow_graph::{Graph, NodeId, NodeList};

use super::Code;
use super::reading::{Context, PhiOperands, Reading};

/// Gives the expression that has a result, with the variables that it reads.
type Computed<'c, E> = &'c dyn Fn(ValueId) -> Option<(E, &'c [ValueId])>;

struct Description<'c, 'a, E> {
    code: &'c Code<'a>,
    phi_operands: PhiOperands,
    computed: Option<Computed<'c, E>>,
}

impl Code<'_> {
    /// Lends `work` a context with the uses and definitions of the variables, which any reading has.
    pub(super) fn with_variables<T>(&self, work: impl FnOnce(&Context) -> T) -> T {
        self.reading.with(|reading| {
            if reading.phi_operands.is_none() {
                self.read(reading, PhiOperands::LeftOut, None).expect("only a phi names a block");
            }
            work(&reading.context)
        })
    }

    /// Lends `work` a context with every use and definition, the operands of phis included.
    pub(super) fn with_values<T>(&self, work: impl FnOnce(&Context) -> T) -> Result<T, CodeError> {
        self.reading.with(|reading| {
            if reading.phi_operands.is_none_or(|it| it == PhiOperands::LeftOut && self.has_phis()) {
                self.read(reading, PhiOperands::Described, None)?;
            }
            Ok(work(&reading.context))
        })
    }

    /// Reads the function with these expressions, and with all else that `reading` had.
    pub(super) fn read_expressions<'c>(
        &'c self,
        reading: &mut Reading,
        computed: Computed<'c, usize>,
    ) {
        let phi_operands = reading.phi_operands.unwrap_or(PhiOperands::LeftOut);
        self.read(reading, phi_operands, Some(computed)).expect("these phis have been read before");
    }

    fn read<'c>(
        &'c self,
        reading: &mut Reading,
        phi_operands: PhiOperands,
        computed: Option<Computed<'c, usize>>,
    ) -> Result<(), CodeError> {
        (reading.phi_operands, reading.labels) = (None, None);
        let description = Description { code: self, phi_operands, computed };
        reading.context.read(&description, self.graph().entry())?;
        reading.phi_operands = Some(phi_operands);
        Ok(())
    }

    fn has_phis(&self) -> bool {
        self.nodes().flat_map(|node| self.body.instructions(node)).any(|it| it.opcode() == "phi")
    }
}

impl<E: Clone + Eq + Hash> Description<'_, '_, E> {
    /// Describes a block, with each value called by its `key`.
    #[inline]
    fn describe_as<V: Clone + Eq + Hash>(
        &self,
        node: NodeId,
        block: &mut Block<V, E>,
        key: impl Fn(ValueId) -> V,
    ) {
        let Code { body, variables, .. } = self.code;
        let temporary = |value| variables.is_temporary(value).then(|| key(value));
        for (instruction, access) in self.code.statements(node) {
            let statement = block.statement();
            for operand in variables.uses(body, instruction) {
                let used = operand.value().and_then(temporary);
                match operand.predecessor() {
                    None => _ = statement.uses(used),
                    Some(_) if self.phi_operands == PhiOperands::LeftOut => {}
                    Some(from) => _ = statement.phi_uses(used.map(|used| (from, used))),
                }
            }
            statement.uses(access.loaded().map(&key)).defines(access.stored().map(&key));
            statement.defines(instruction.result().and_then(temporary));
            if let Some(computed) = self.computed
                && let Some((expression, reads)) = instruction.result().and_then(computed)
            {
                statement.computes(expression, reads.iter().copied().map(&key));
            }
        }
    }
}

impl<E> Graph for Description<'_, '_, E> {
    fn node_bound(&self) -> usize {
        self.code.node_bound()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.code.successors(node)
    }
}

impl<E> NodeList for Description<'_, '_, E> {}

impl Statements for Description<'_, '_, usize> {
    type Variable = ValueId;
    type Expression = usize;

    fn describe(&self, node: NodeId, block: &mut Block<ValueId, usize>) {
        self.describe_as(node, block, |value| value);
    }

    fn variables(&self) -> impl Iterator<Item = ValueId> {
        self.code.variables.tracked()
    }
}

/// The same description, with each value called by its label.
impl<'a> Statements for Code<'a> {
    type Variable = &'a str;
    type Expression = ();

    fn describe(&self, node: NodeId, block: &mut Block<&'a str>) {
        Description { code: self, phi_operands: PhiOperands::Described, computed: None }
            .describe_as(node, block, |value| self.label(value));
    }

    fn variables(&self) -> impl Iterator<Item = &'a str> {
        self.variables.tracked().map(|value| self.label(value))
    }
}
