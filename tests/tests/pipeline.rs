//! The layers together: from a file to answers that different crates must agree on.

use std::fmt::Write;

use elimflow::dataflow::genkill::{Options, Solver};
use elimflow::decomp::DecompositionTree;
use elimflow::decomp::reduction::Reduction;
use elimflow::dominance::{DjGraph, DominatorTree, LoopForest};
use elimflow::formats::{ReadOptions, read};
use elimflow::graph::{Graph, NodeId, NodeList};
use elimflow::llvm::Code;
use elimflow::paths::PathExpressions;
use elimflow::sparse::{Form, SparseGraph};
use elimflow_testkit::definitions::{Nodes, is_reducible};
use elimflow_testkit::matrix::{Matrices, Matrix, wrong_nodes};
use elimflow_testkit::{on_small_stack, rng, samples, shapes};

const SAMPLE: &[u8] = include_bytes!("../../samples/sort.ll");

#[test]
fn the_sample_has_the_same_live_variables_by_every_solver() {
    let document = read(SAMPLE, &ReadOptions::default()).unwrap();
    let definition = document.definitions().find(|found| found.name() == Some("sum")).unwrap();
    let (function, body) = (definition.function().unwrap(), definition.body().unwrap());
    let live_sets = |solver| {
        let live =
            Code::new(&body).live_variables(&Options::default().with_solver(solver)).unwrap();
        function.graph().nodes().fold(String::new(), |mut text, node| {
            let names = Vec::from_iter(live.top(node).unwrap().iter().copied());
            writeln!(text, "{}: {}", function.label(node), names.join(" ")).unwrap();
            text
        })
    };
    insta::assert_snapshot!(live_sets(Solver::Auto));
    for &solver in Solver::ALL {
        assert_eq!(live_sets(solver), live_sets(Solver::Auto), "{solver:?}");
    }
}

#[test]
fn every_layer_knows_which_graphs_are_reducible() {
    for graph in samples(300) {
        let entry = graph.entry();
        let verdicts = [
            LoopForest::new(&graph, entry).is_reducible(),
            DecompositionTree::new(&graph, entry).is_ok(),
            Reduction::new(&graph, entry).is_reducible(),
        ];
        assert_eq!(verdicts, [is_reducible(&graph, entry); 3], "{graph:?}");
    }
}

#[test]
fn a_sparse_evaluation_graph_has_a_node_for_each_store_and_each_phi() {
    let mut rng = rng();
    for graph in samples(300) {
        let (entry, tree) = (graph.entry(), DominatorTree::new(&graph, graph.entry()));
        let stores =
            tree.preorder().iter().copied().filter(|&node| node == entry || rng.u8(..4) == 0);
        let stores = Nodes::from_iter(stores);
        let phis = DjGraph::new(&graph, &tree).iterated_frontier(stores.clone());
        let sparse = SparseGraph::new(&graph, entry, Form::SparseEvaluation, stores.clone());
        assert_eq!(sparse.node_count(), (&stores | &Nodes::from_iter(phis)).len(), "{graph:?}");
    }
}

#[test]
fn a_deep_graph_goes_from_a_file_to_exact_paths_on_a_small_stack() {
    let original = shapes::nested_repeat(50_000);
    let mut file = Vec::new();
    elimflow::formats::Function::new(original.clone()).write_json(&mut file).unwrap();
    on_small_stack(|| {
        let function = read(&file, &ReadOptions::default()).unwrap().functions().unwrap().remove(0);
        let graph = function.graph();
        assert_eq!(*graph, original);
        let expressions = PathExpressions::new(graph, graph.entry(), &Default::default()).unwrap();
        let values = expressions.evaluate(&mut Matrices, |_, edge| Matrix::of(edge));
        let value = |node: NodeId| values.get(node).copied();
        assert_eq!(wrong_nodes(graph, graph.entry(), Matrix::of, value), []);
        assert!(expressions.to_string().len() < 200 * graph.node_bound());
    });
}
