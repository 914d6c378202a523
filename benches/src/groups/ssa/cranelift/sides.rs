//! The four ways of handling variables.

use cranelift_codegen::entity::EntityRef;
use cranelift_codegen::ir::{BlockArg, Function, Value, types};
use cranelift_frontend::{FunctionBuilder, Variable};
use elimflow::graph::{Edge, IdMap, NodeId, NodeList};
use elimflow::ssa::{Accesses, Builder, PhiEditor, Ssa, SsaWorkspace, UseId, ValueId, VariableId};

use super::emit::{Side, Variables, block};
use super::subject::{Access, Subject};

/// Each load reads the same constant.
#[derive(Default)]
pub(super) struct NoVariables;

impl Side for NoVariables {
    type Variables<'a> = Value;

    fn start(&mut self, _: &Subject, _: &mut FunctionBuilder, zero: Value) -> Value {
        zero
    }
}

impl Variables for Value {
    fn load(&mut self, _: NodeId, _: VariableId, _: &mut FunctionBuilder) -> Value {
        *self
    }

    fn store(&mut self, _: NodeId, _: VariableId, _: Value, _: &mut FunctionBuilder) {}
}

/// Cranelift's own variables.
#[derive(Default)]
pub(super) struct Frontend;

impl Side for Frontend {
    type Variables<'a> = Self;

    fn start(&mut self, subject: &Subject, code: &mut FunctionBuilder, _: Value) -> Self {
        (0..subject.variable_count).for_each(|_| _ = code.declare_var(types::I32));
        Self
    }
}

impl Variables for Frontend {
    fn load(&mut self, _: NodeId, variable: VariableId, code: &mut FunctionBuilder) -> Value {
        code.use_var(Variable::new(variable.index()))
    }

    fn store(&mut self, _: NodeId, variable: VariableId, value: Value, code: &mut FunctionBuilder) {
        code.def_var(Variable::new(variable.index()), value);
    }
}

/// Builds the form first, and then emits its phis as parameters and its operands as arguments.
#[derive(Default)]
pub(super) struct WholeFunction {
    accesses: Accesses,
    workspace: SsaWorkspace,
    values: IdMap<ValueId, Value>,
}

pub(super) struct Transcription<'a> {
    ssa: &'a Ssa,
    /// Cranelift's value for each of ours.
    values: &'a mut IdMap<ValueId, Value>,
    load_count: usize,
    store_count: usize,
}

impl Side for WholeFunction {
    type Variables<'a> = Transcription<'a>;

    fn start(
        &mut self,
        subject: &Subject,
        _: &mut FunctionBuilder,
        zero: Value,
    ) -> Transcription<'_> {
        self.accesses.clear();
        for (node, accesses) in subject.accesses.iter() {
            let mut block = self.accesses.block(node);
            for &access in accesses {
                match access {
                    Access::Load(variable) => _ = block.uses(variable),
                    Access::Store(variable) => _ = block.defines(variable),
                }
            }
        }
        let ssa = self.workspace.compute(&subject.graph, subject.graph.entry(), &self.accesses);
        let ssa = ssa.expect("each block is recorded once");
        self.values.refill(ssa.values().len(), zero);
        Transcription { ssa, values: &mut self.values, load_count: 0, store_count: 0 }
    }
}

impl Variables for Transcription<'_> {
    fn enter(&mut self, node: NodeId, code: &mut FunctionBuilder) {
        for &phi in self.ssa.phis(node) {
            self.values[phi] = code.append_block_param(block(node), types::I32);
        }
    }

    fn load(&mut self, _: NodeId, _: VariableId, _: &mut FunctionBuilder) -> Value {
        let value = self.ssa.value_of(UseId::new(self.load_count));
        self.load_count += 1;
        self.values[value.expect("every block is reachable")]
    }

    fn store(&mut self, _: NodeId, _: VariableId, value: Value, _: &mut FunctionBuilder) {
        self.values[ValueId::new(self.store_count)] = value;
        self.store_count += 1;
    }

    fn edge(&mut self, edge: Edge, arguments: &mut Vec<BlockArg>) {
        if !self.ssa.phis(edge.target()).is_empty() {
            let values = self.ssa.arguments(edge).expect("every edge is reachable");
            arguments.extend(values.map(|value| BlockArg::Value(self.values[value])));
        }
    }
}

/// Calls our builder where [`Frontend`] calls Cranelift's.
pub(super) struct OnTheFly(Builder<Value>);

impl Default for OnTheFly {
    fn default() -> Self {
        Self(Builder::new(NodeId::new(0)))
    }
}

pub(super) struct Building<'a> {
    builder: &'a mut Builder<Value>,
    zero: Value,
}

impl Side for OnTheFly {
    type Variables<'a> = Building<'a>;

    fn start(&mut self, subject: &Subject, _: &mut FunctionBuilder, zero: Value) -> Building<'_> {
        self.0.restart(subject.graph.entry());
        subject.graph.nodes().skip(1).for_each(|node| self.0.add_block(node));
        Building { builder: &mut self.0, zero }
    }
}

impl Variables for Building<'_> {
    fn load(&mut self, node: NodeId, variable: VariableId, code: &mut FunctionBuilder) -> Value {
        self.builder.read(node, variable, &mut Editor { function: code.func, zero: self.zero })
    }

    fn store(&mut self, node: NodeId, variable: VariableId, value: Value, _: &mut FunctionBuilder) {
        self.builder.define(node, variable, value);
    }

    fn edge(&mut self, edge: Edge, _: &mut Vec<BlockArg>) {
        self.builder.add_edge(edge.source(), edge.target());
    }

    fn seal(&mut self, node: NodeId, code: &mut FunctionBuilder) {
        self.builder.seal(node, &mut Editor { function: code.func, zero: self.zero });
    }

    fn finish(&mut self, code: &mut FunctionBuilder) {
        self.builder.finish(&mut Editor { function: code.func, zero: self.zero });
    }
}

struct Editor<'a> {
    function: &'a mut Function,
    zero: Value,
}

impl PhiEditor for Editor<'_> {
    type Value = Value;

    fn undefined(&mut self, _: VariableId) -> Value {
        self.zero
    }

    fn add_phi(&mut self, node: NodeId, _: VariableId) -> Value {
        self.function.dfg.append_block_param(block(node), types::I32)
    }

    fn replace_phi(&mut self, _: NodeId, phi: Value, value: Value) {
        self.function.dfg.remove_block_param(phi);
        self.function.dfg.change_to_alias(phi, value);
    }

    fn set_operands(&mut self, node: NodeId, _: Value, operands: &[(NodeId, Value)]) {
        // Parallel edges come in a row, and one pass over their branch serves them all.
        for edges in operands.chunk_by(|first, second| first.0 == second.0) {
            let (source, value) = edges[0];
            let branch =
                self.function.layout.last_inst(block(source)).expect("the block is complete");
            let dfg = &mut self.function.stencil.dfg;
            for call in dfg.insts[branch]
                .branch_destination_mut(&mut dfg.jump_tables, &mut dfg.exception_tables)
            {
                if call.block(&dfg.value_lists) == block(node) {
                    call.append_argument(value, &mut dfg.value_lists);
                }
            }
        }
    }
}
