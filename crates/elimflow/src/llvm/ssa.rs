//! The SSA form of a function's variables. This file only records their loads and stores.

use elimflow_dataflow::classic::Location;
use elimflow_graph::{IdMap, NodeList};
use elimflow_ssa::{Accesses, Ssa, UseId, ValueId, VariableId};

use super::Code;
use super::variables::Access;

/// The pruned SSA form of the variables of a function in LLVM IR, from [`Code::ssa`].
///
/// Each load of a variable is a use, and each store a definition. Variables, uses and definitions
/// are numbered in the order of the text. A method panics on an id that is not from this form.
#[derive(Clone, Debug)]
pub struct VariableSsa<'a> {
    form: Ssa,
    labels: IdMap<VariableId, &'a str>,
    loads: IdMap<UseId, Location>,
    stores: IdMap<ValueId, (Location, usize)>,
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
        let (mut labels, mut ids) = (IdMap::new(), IdMap::filled(self.body.value_count(), None));
        for variable in self.variables.iter() {
            ids[variable] = Some(labels.push(self.label(variable)));
        }
        let id = |variable| ids[variable].expect("only variables are accessed");

        let (mut accesses, mut loads, mut stores) = (Accesses::new(), IdMap::new(), IdMap::new());
        for node in self.graph().nodes() {
            let mut block = accesses.block(node);
            for (index, &access) in self.variables.accesses(node).iter().enumerate() {
                if let Some(variable) = access.loaded() {
                    block.uses(id(variable));
                    loads.push(Location::new(node, index));
                } else if let Access::Store { variable, ordinal } = access {
                    block.defines(id(variable));
                    stores.push((Location::new(node, index), ordinal));
                }
            }
        }
        let form = Ssa::new(self.graph(), self.graph().entry(), &accesses);
        VariableSsa { form: form.expect("each block is recorded once"), labels, loads, stores }
    }
}

impl<'a> VariableSsa<'a> {
    /// The phis, and the value that each load reads.
    pub fn ssa(&self) -> &Ssa {
        &self.form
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
        self.loads[id]
    }

    /// Where the store stands that defines `value`. `None` for a phi or an undefined value.
    pub fn store(&self, value: ValueId) -> Option<Location> {
        Some(self.stores.get(value)?.0)
    }

    /// For a store, how many earlier ones its block makes to the same variable: the `K` of
    /// [`Code::store_label`].
    #[doc(hidden)]
    pub fn store_ordinal(&self, value: ValueId) -> Option<usize> {
        Some(self.stores.get(value)?.1)
    }
}
