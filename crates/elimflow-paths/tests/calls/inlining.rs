//! Without recursion, a program has the paths of the one graph that inlining makes of it.

use std::collections::BTreeMap;

use elimflow_expr::Algebra;
use elimflow_graph::{Edge, Flowgraph, NodeId, NodeList};
use elimflow_paths::interprocedural::{CallSite, Callee, ProcedureId, Weights};
use elimflow_paths::{Options, Solver};
use elimflow_testkit::matrix::{Matrices, Matrix};
use elimflow_testkit::rng;

use crate::{MAIN, Procedure, build, random_procedures};

struct RandomMatrices;

impl Weights<Matrices> for RandomMatrices {
    fn edge(&mut self, _: &mut Matrices, procedure: ProcedureId, edge: Edge) -> Matrix {
        Matrix::of((procedure, edge))
    }

    fn unknown(&mut self, _: &mut Matrices, site: CallSite) -> Matrix {
        Matrix::of((site.caller(), site.edge(), "unknown"))
    }

    fn enter(&mut self, _: &mut Matrices, site: CallSite, callee: ProcedureId) -> Matrix {
        Matrix::of((site.caller(), site.edge(), callee))
    }
}

#[derive(Default)]
struct Inlined {
    /// What each node is a copy of.
    originals: Vec<(ProcedureId, NodeId)>,
    edges: Vec<(usize, usize, Matrix)>,
}

impl Inlined {
    /// Copies a procedure with all that it calls, and returns where the copy's nodes start.
    fn copy(&mut self, procedures: &[Procedure], id: ProcedureId) -> usize {
        let (procedure, start) = (&procedures[id.index()], self.originals.len());
        self.originals.extend(procedure.graph.nodes().map(|node| (id, node)));
        for &edge in procedure.graph.edges().as_slice() {
            let (source, target) = (start + edge.source().index(), start + edge.target().index());
            if procedure.callees(edge).is_empty() {
                self.edges.push((source, target, Matrix::of((id, edge))));
            }
            for &callee in procedure.callees(edge) {
                let Callee::Known(callee) = callee else {
                    self.edges.push((source, target, Matrix::of((id, edge, "unknown"))));
                    continue;
                };
                let Procedure { graph, exits, .. } = &procedures[callee.index()];
                let copy = self.copy(procedures, callee);
                self.edges.push((
                    source,
                    copy + graph.entry().index(),
                    Matrix::of((id, edge, callee)),
                ));
                self.edges
                    .extend(exits.iter().map(|it| (copy + it.index(), target, Matrices.one())));
            }
        }
        start
    }
}

#[test]
fn a_node_has_the_paths_to_all_its_inlined_copies() {
    let mut rng = rng();
    for round in 0..1000 {
        let (procedures, mut inlined) = (random_procedures(&mut rng, false), Inlined::default());
        inlined.copy(&procedures, MAIN);
        let ends = inlined.edges.iter().map(|&(source, target, _)| (source, target));
        let graph = Flowgraph::from_edges(inlined.originals.len(), ends).unwrap();
        let weight = |_: &mut _, edge| inlined.edges[graph.edge_id(edge).unwrap().index()].2;
        let (entry, options) = (procedures[0].graph.entry(), Options::default());
        let copies = elimflow_paths::solve(&graph, entry, &mut Matrices, weight, &options).unwrap();
        let mut expected = BTreeMap::new();
        for (copy, value) in &copies {
            let sum = expected.entry(inlined.originals[copy.index()]).or_insert(Matrices.zero());
            *sum = Matrices.alt(sum, value);
        }

        // Without recursion, evaluation spends nothing.
        let program =
            build(&procedures, &options.with_solver(Solver::ALL[round % Solver::ALL.len()]));
        let free = Options::default().with_budget(0);
        let paths = program.evaluate([MAIN], &mut Matrices, &mut RandomMatrices, &free).unwrap();
        let found = paths.iter().map(|(procedure, node, &value)| ((procedure, node), value));
        assert_eq!(BTreeMap::from_iter(found), expected, "{procedures:?}");

        let exits = procedures[0].exits.iter().filter_map(|&exit| paths.get(MAIN, exit).copied());
        let returning = exits.reduce(|left, right| Matrices.alt(&left, &right));
        assert_eq!(paths.summary(MAIN).copied(), returning, "{procedures:?}");
    }
}
