//! Pruned SSA form of a whole function: Cytron, Ferrante, Rosen, Wegman and Zadeck, "Efficiently
//! computing static single assignment form and the control dependence graph" (1991), pruned as in
//! Choi, Cytron and Ferrante, "Automatic construction of sparse data flow evaluation graphs" (1991).
//!
//! Solving liveness costs variables times blocks, and so can placing every phi and dropping the dead
//! ones. This construction does neither. It works from the uses, in four steps.
//!
//! 1. [`shape`] numbers the parts of the function in dominator-tree preorder.
//! 2. [`scopes`] finds the nearest dominating definition of each use. Most uses are then done,
//!    because that definition dominates no other definition of their variable.
//! 3. For each remaining scope, the DJ graph gives the *candidates* for a phi: the iterated
//!    dominance frontier of the scope's definitions, as far as the variable may be live there.
//! 4. [`lookup`] gives each use the nearest dominating definition or candidate. A candidate becomes
//!    a phi when it is first looked up, and its operands are looked up in turn. So a phi exists
//!    exactly if some use depends on it, which is to say that its variable is live there.
//!
//! For a small function, [`small`] does steps 2 to 4 on bit sets.
//!
//! Take `x = 0; while (…) { if (…) x = 1; use(x); x = 2 }`. The nearest dominating definition of the
//! use is `x = 0`, whose scope holds the other two. Their iterated frontier is the `if`'s join and
//! the loop's header. The use finds the join, whose operands find `x = 1` and the header, whose
//! operands find `x = 0` and `x = 2`.

mod edge_reads;
mod lookup;
mod phis;
mod scopes;
mod shape;
mod small;

use elimflow_code::internal::{Record, UseKind};
use elimflow_dominance::{DjGraph, DominatorTree, IteratedFrontierWorkspace};
use elimflow_graph::Graph;

use self::lookup::Lookup;
use self::phis::NewPhis;
use self::scopes::Scopes;
pub(crate) use self::shape::Function;
use self::shape::Shape;
use self::small::Small;
use crate::form::{Kind, Read, Value};
use crate::layout::Position;
use crate::{Ssa, SsaError};

/// The buffers of the construction.
#[derive(Clone, Debug, Default)]
pub(crate) struct Construction {
    shape: Shape,
    scopes: Scopes,
    frontiers: IteratedFrontierWorkspace,
    lookup: Lookup,
    small: Small,
    phis: NewPhis,
}

impl Construction {
    /// Overwrites `ssa`. `dj_graph` gives that of the segments. Many functions never need it.
    pub(crate) fn run<'a>(
        &mut self,
        function: Function<'_, impl Graph>,
        dj_graph: impl FnOnce() -> &'a DjGraph,
        ssa: &mut Ssa,
    ) -> Result<(), SsaError> {
        self.shape.fill(&function, &mut ssa.layout);
        copy_accesses(function.record, ssa);
        edge_reads::find(&function, ssa)?;
        self.phis.reset(ssa);
        if Small::suits(function.record, &ssa.layout) {
            self.small.resolve(function.record, &self.shape.edges, ssa, &mut self.phis);
        } else {
            self.scopes.fill(function.record, ssa);
            let has_sites = self.scopes.unresolved().any(|scope| scope.sites().next().is_some());
            self.resolve_scopes(function.tree, has_sites.then(dj_graph), ssa);
        }
        self.phis.file(ssa);
        Ok(())
    }

    /// Without a `dj_graph`, each scope is only an undefined value, and has no candidates.
    fn resolve_scopes(&mut self, tree: &DominatorTree, dj_graph: Option<&DjGraph>, ssa: &mut Ssa) {
        let Self { scopes, frontiers, lookup, phis, .. } = self;
        for scope in scopes.unresolved() {
            let sites =
                scope.sites().chain([scope.root]).filter_map(|site| site.position.segment(tree));
            let uses = scope.demands().filter_map(|demand| demand.position.segment(tree));
            let found = dj_graph.map_or(&[][..], |graph| frontiers.candidates(graph, sites, uses));
            lookup.resolve(
                scope,
                found.iter().map(|&index| Position::of_preorder(index as usize)),
                ssa,
                phis,
            );
        }
        for read in ssa.edge_reads.iter().rev() {
            ssa.reads[read.id].value = read.value;
        }
    }
}

/// Starts the form with the record's definitions, and its uses with the values of their own parts.
fn copy_accesses(record: &Record, ssa: &mut Ssa) {
    let Ssa { values, reads, .. } = ssa;
    values.clear();
    values.extend(record.definitions.as_slice().iter().map(|at| Value {
        variable: at.variable,
        kind: Kind::Definition { node: record.parts[at.part].node },
    }));
    for &(value, previous) in &record.may_definitions {
        let node = record.parts[record.definitions[value].part].node;
        values[value].kind = Kind::MayDefinition { node, previous };
    }
    reads.clear();
    reads.extend(record.uses.as_slice().iter().map(|at| Read {
        variable: at.variable,
        node: record.node_of(at.statement),
        value: at.local(),
        is_phi_use: at.kind == UseKind::OnEdge,
    }));
}
