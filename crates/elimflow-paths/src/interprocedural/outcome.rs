//! The result of evaluating a program, and its errors.

use elimflow_graph::{IdLists, IdMap, NodeId};

use super::{CallSite, ProcedureId};

/// The value of each node's matched paths from the entries of a [`Program`](super::Program), and
/// each procedure's summary. `None` stands for `zero`: there is no such path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProgramPaths<V> {
    pub(super) summaries: IdMap<ProcedureId, Option<V>>,
    pub(super) values: IdLists<ProcedureId, Option<V>>,
}

impl<V> ProgramPaths<V> {
    /// The paths from the program's entries to `node` of `procedure`. There are none to a node that
    /// only follows a call that never returns.
    pub fn get(&self, procedure: ProcedureId, node: NodeId) -> Option<&V> {
        self.values.get(procedure).get(node.index())?.as_ref()
    }

    /// The paths from the entry of `procedure` to its exits. It is `None` if the procedure never
    /// returns, and also if no chain of calls leads to it from the program's entries.
    pub fn summary(&self, procedure: ProcedureId) -> Option<&V> {
        self.summaries.get(procedure)?.as_ref()
    }

    /// The nodes that have paths, with their values, ascending by procedure and then by node.
    pub fn iter(&self) -> impl Iterator<Item = (ProcedureId, NodeId, &V)> + Clone {
        self.values.iter().flat_map(|(procedure, values)| {
            let values = values.iter().enumerate();
            values
                .filter_map(move |(at, value)| Some((procedure, NodeId::new(at), value.as_ref()?)))
        })
    }
}

/// Why a [`Program`](super::Program) could not be evaluated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProgramError {
    /// An entry was never added.
    #[error("the entry, procedure {entry}, is not in the program")]
    #[non_exhaustive]
    NoSuchEntry {
        /// The entry.
        entry: ProcedureId,
    },
    /// A callee was never added.
    #[error(
        "edge {} of procedure {} calls procedure {callee}, which is not in the program",
        site.edge(),
        site.caller()
    )]
    #[non_exhaustive]
    NoSuchCallee {
        /// The call.
        site: CallSite,
        /// The callee.
        callee: ProcedureId,
    },
    /// Recursion was still changing values when the budget ran out.
    #[error(
        "the recursion of procedure {procedure} does not settle within the budget of {budget} steps \
         (the algebra may need a widening)"
    )]
    #[non_exhaustive]
    OverBudget {
        /// A procedure on the cycle of calls.
        procedure: ProcedureId,
        /// The steps that were allowed.
        budget: u64,
    },
}
