//! The classic analyses and phi placement on LLVM IR.
//!
//! A *variable* is an `alloca` of the first block that is used only as the address of loads and
//! stores, which are not volatile and agree on one type. These are the source's locals in
//! unoptimised code. The type need not be the allocated one, so rustc's byte arrays count, which LLVM's
//! `mem2reg` skips. An `addrspacecast` of a slot stands for the slot. A lifetime marker,
//! `llvm.fake.use` and an operand bundle of `llvm.assume` use nothing, nor does a cast that only they
//! use. Facts are named as in the text, or [as in the source](Code::with_debug_info).
//!
//! ```
//! use elimflow::formats::{ReadOptions, read};
//! use elimflow::graph::NodeId;
//! use elimflow::llvm::Code;
//!
//! let text = "
//!     define i32 @f(i1 %c) {
//!     entry:
//!       %x = alloca i32
//!       store i32 0, ptr %x
//!       br i1 %c, label %then, label %end
//!     then:
//!       store i32 1, ptr %x
//!       br label %end
//!     end:
//!       %result = load i32, ptr %x
//!       ret i32 %result
//!     }";
//! let document = read(text.as_bytes(), &ReadOptions::new())?;
//! let body = document.definitions().next().unwrap().body()?;
//! let (code, end) = (Code::new(&body), NodeId::new(2));
//!
//! let live = code.live_variables(&Default::default())?;
//! assert!(live.top(end).unwrap().iter().eq(&["%x"]));
//!
//! let reaching = code.reaching_definitions(&Default::default())?;
//! let stores = reaching.top(end).unwrap().iter().flat_map(|store| code.store_label(store));
//! assert!(stores.eq(["%x@0.0", "%x@1.0"]));
//!
//! assert_eq!(code.phis(), [("%x", vec![end])]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod description;
mod expressions;
mod lint;
mod phis;
mod reading;
mod roles;
mod ssa;
mod variables;

use elimflow_dataflow::classic::{Analyser, Analysis, AnalysisError, Definition};
use elimflow_dataflow::genkill::Options;
use elimflow_formats::llvm::{Body, DebugInfo, Instruction, ValueId};
use elimflow_graph::{Flowgraph, Graph, IdMap, NodeId, NodeList};

pub use self::lint::Lint;
use self::reading::KeptReading;
pub use self::ssa::VariableSsa;
use self::variables::{Access, Variables};

/// A function in LLVM IR, with its variables found. The [module](self) has an example.
///
/// A statement's [`Location`](elimflow_code::Location) indexes [`Body::instructions`]. As
/// [`Statements`](elimflow_code::Statements) it tells the uses and definitions that
/// [`live_variables`](Self::live_variables) sees, for analyses of your own, and no expressions.
///
/// It keeps its reading of the function from one analysis to the next, so ask one `Code` for all.
#[derive(Clone, Debug)]
pub struct Code<'a> {
    body: &'a Body<'a>,
    variables: Variables,
    debug_info: Option<&'a DebugInfo>,
    /// The labels of variables in stores, where those are shorter than their names as values.
    /// It is empty without debug information.
    stored_labels: IdMap<ValueId, Option<&'a str>>,
    reading: KeptReading,
}

impl<'a> Code<'a> {
    /// Finds the variables of `body`, in linear time.
    pub fn new(body: &'a Body<'a>) -> Self {
        let (variables, reading) = (Variables::new(body), KeptReading::default());
        Self { body, variables, debug_info: None, stored_labels: IdMap::new(), reading }
    }

    /// Labels every fact and variable by its [name in the source](DebugInfo::name), where it has
    /// one: `total` in place of `%3`. The facts keep their order and their ids. `debug_info` must be
    /// that of this function.
    #[must_use]
    pub fn with_debug_info(mut self, debug_info: &'a DebugInfo) -> Self {
        self.debug_info = Some(debug_info);
        self.reading.with(|reading| reading.labels = None);
        self.stored_labels.refill(self.body.value_count(), None);
        // A slot that is never read leaves its plain name to the value that is stored in it. Stores
        // are only to slots, so there the plain name is free.
        for variable in debug_info.variables() {
            let mut slots = variable.values().iter().filter(|&&it| self.variables.is_variable(it));
            if let (Some(&slot), None) = (slots.next(), slots.next()) {
                self.stored_labels[slot].get_or_insert(variable.label());
            }
        }
        self
    }

    /// Liveness of the variables, the arguments and the results of all instructions but `alloca`,
    /// in the order of the text. A load uses a variable and a store defines it. A phi uses each
    /// operand at the end of its predecessor. Metadata uses nothing.
    ///
    /// # Errors
    ///
    /// If a phi names a block that is no predecessor, or the solver passes a limit of `options`.
    pub fn live_variables(&self, options: &Options) -> Result<Analysis<&'a str>, AnalysisError> {
        let analysis =
            self.with_values(|it| Analyser::new(it).with_options(options).live_variables())??;
        Ok(analysis.map_facts(|value| self.label(value)))
    }

    /// The stores to variables that reach each block. [`store_label`](Self::store_label) names them.
    ///
    /// # Errors
    ///
    /// If the solver passes a limit of `options`.
    pub fn reaching_definitions(
        &self,
        options: &Options,
    ) -> Result<Analysis<Definition<&'a str>>, AnalysisError> {
        let analysis = self.with_variables(|context| {
            let variables = Analyser::new(context).only(|&it| self.variables.is_variable(it));
            variables.with_options(options).reaching_definitions()
        })?;
        Ok(analysis.map_facts(|store| {
            Definition::new(self.stored_label(*store.variable()), store.location())
        }))
    }

    /// `%x@B.K` for store number K to `%x` in block number B, both from 0. `None` if the definition
    /// is not a store to that variable. O(1).
    pub fn store_label(&self, store: &Definition<&str>) -> Option<String> {
        let (node, label) = (store.location().node(), *store.variable());
        match *self.variables.accesses(node).get(store.location().index())? {
            Access::Store { variable, ordinal } if self.stored_label(variable) == label => {
                Some(format!("{label}@{node}.{ordinal}"))
            }
            _ => None,
        }
    }

    /// Each instruction of a block, with what it does to a variable.
    fn statements(&self, node: NodeId) -> impl Iterator<Item = (&'a Instruction<'a>, &Access)> {
        self.body.instructions(node).iter().zip(self.variables.accesses(node))
    }

    fn label(&self, value: ValueId) -> &'a str {
        let name = self.debug_info.and_then(|debug_info| debug_info.name(value));
        name.unwrap_or_else(|| self.body.value_label(value))
    }

    fn stored_label(&self, variable: ValueId) -> &'a str {
        self.stored_labels.get(variable).copied().flatten().unwrap_or_else(|| self.label(variable))
    }

    fn graph(&self) -> &'a Flowgraph {
        self.body.function().graph()
    }
}

impl Graph for Code<'_> {
    fn node_bound(&self) -> usize {
        self.graph().node_bound()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.graph().successors(node)
    }
}

impl NodeList for Code<'_> {}
