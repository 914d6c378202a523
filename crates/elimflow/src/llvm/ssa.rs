//! The SSA form of a function's variables.

use elimflow_code::Location;
use elimflow_formats::llvm;
use elimflow_graph::{IdMap, NodeList};
use elimflow_ssa::{CodeSsa, Ssa, UseId, ValueId, VariableId};

use super::Code;
use super::variables::Access;

/// The pruned SSA form of the variables of a function in LLVM IR, from [`Code::ssa`].
///
/// Each load of a variable is a use, and each store a definition. Variables, uses and definitions
/// are numbered in the order of the text. A method panics on an id that is not from this form.
#[derive(Clone, Debug)]
pub struct VariableSsa<'a> {
    form: CodeSsa<llvm::ValueId>,
    labels: IdMap<VariableId, &'a str>,
    /// For each store, how many earlier ones its block makes to the same variable.
    ordinals: IdMap<ValueId, usize>,
}

impl<'a> Code<'a> {
    /// The SSA form that the variables have once they are promoted to values, in near-linear time.
    ///
    /// ```
    /// # use elimflow::formats::{ReadOptions, read};
    /// use elimflow::ssa::UseId;
    ///
    /// let text = "
    ///     define i32 @f() {
    ///       %x = alloca i32
    ///       store i32 1, ptr %x
    ///       store i32 2, ptr %x
    ///       %result = load i32, ptr %x
    ///       ret i32 %result
    ///     }";
    /// let document = read(text.as_bytes(), &ReadOptions::new())?;
    /// let body = document.definitions().next().unwrap().body()?;
    /// let ssa = elimflow::llvm::Code::new(&body).ssa();
    /// let loaded = ssa.ssa().value_of(UseId::new(0)).unwrap();
    /// assert_eq!(ssa.label(ssa.ssa().variable(loaded)), "%x");
    /// assert_eq!(ssa.store(loaded).unwrap().index(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ssa(&self) -> VariableSsa<'a> {
        let is_variable = |&value: &llvm::ValueId| self.variables.is_variable(value);
        let form = self.with_variables(|context| CodeSsa::only(context, is_variable));
        let accesses = self.graph().nodes().flat_map(|node| self.variables.accesses(node));
        let ordinals = accesses.filter_map(|access| match *access {
            Access::Store { ordinal, .. } => Some(ordinal),
            _ => None,
        });
        let labels = self.variables.iter().map(|variable| self.label(variable)).collect();
        VariableSsa { form, labels, ordinals: ordinals.collect() }
    }
}

impl<'a> VariableSsa<'a> {
    /// The phis, and the value that each load reads.
    pub fn ssa(&self) -> &Ssa {
        self.form.ssa()
    }

    /// Every variable, in the order of the text.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = VariableId> + use<> {
        (0..self.labels.len()).map(VariableId::new)
    }

    /// The name of `variable`, such as `%x`.
    pub fn label(&self, variable: VariableId) -> &'a str {
        self.labels[variable]
    }

    /// Where the load stands that is this use.
    pub fn load(&self, id: UseId) -> Location {
        self.form.used_at(id)
    }

    /// Where the store stands that defines `value`. `None` for a phi or an undefined value.
    pub fn store(&self, value: ValueId) -> Option<Location> {
        self.form.defined_at(value)
    }

    /// For a store, how many earlier ones its block makes to the same variable: the `K` of
    /// [`Code::store_label`].
    #[doc(hidden)]
    pub fn store_ordinal(&self, value: ValueId) -> Option<usize> {
        self.ordinals.get(value).copied()
    }
}
