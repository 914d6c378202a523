//! Large and hard graphs: the size of the answer, the stack, the heap and the budget.

use elimflow_expr::Dag;
use elimflow_graph::{Edge, Flowgraph, Graph, NodeId, Reversed};
use elimflow_paths::{Counts, PathExpressions, PathsWorkspace, Solver};
use elimflow_testkit::matrix::{Matrices, Matrix, wrong_nodes};
use elimflow_testkit::{on_small_stack, samples, shapes};

use crate::options;

const NEAR_LINEAR: [Solver; 3] = [Solver::Auto, Solver::AdtDelayed, Solver::DjDelayed];

fn operators(graph: &impl Graph, entry: NodeId, solver: Solver) -> usize {
    PathExpressions::new(graph, entry, &options(solver)).unwrap().dag().counts().operators()
}

#[test]
fn the_delayed_solvers_take_a_few_operators_an_edge_on_every_family() {
    for (name, family) in shapes::FAMILIES {
        let graph = family(5000);
        let reversed = Reversed::new(&graph);
        for solver in NEAR_LINEAR {
            let sizes = on_small_stack(|| {
                let backward = operators(&reversed, reversed.virtual_exit(), solver);
                [operators(&graph, graph.entry(), solver), backward]
            });
            assert!(
                sizes.iter().all(|&size| size < 6 * graph.edge_count()),
                "{solver:?} on {name}"
            );
        }
    }
}

#[test]
fn a_chain_of_a_million_nodes_fits_a_small_stack() {
    let graph = shapes::chain(1_000_000);
    for solver in NEAR_LINEAR.into_iter().chain([Solver::DjEager]) {
        assert_eq!(on_small_stack(|| operators(&graph, graph.entry(), solver)), 999_998);
    }
}

#[test]
fn the_default_budget_stops_quadratic_work() {
    let graph = shapes::nested_repeat(20_000);
    let message = |solver| Counts::new(&graph, graph.entry(), &options(solver)).unwrap_err();
    insta::assert_snapshot!(message(Solver::AdtSimple), @"the simple algorithm's updates would pass the budget of 4434308 steps (a delayed solver avoids them)");
    insta::assert_snapshot!(message(Solver::DjEager), @"the eager method's derived edges would pass the budget of 4434308 steps (a delayed solver avoids them)");
}

#[test]
fn a_budget_is_exact_and_a_refusal_leaves_the_workspace_fit() {
    let mut workspace = PathsWorkspace::new();
    let mut solve = |graph: &Flowgraph, solver, budget| {
        let (options, weigh) =
            (options(solver).with_budget(budget), |_: &mut _, e: Edge| Matrix::of(e));
        let paths = workspace.solve(graph, graph.entry(), &mut Matrices, weigh, &options)?;
        Ok(wrong_nodes(graph, graph.entry(), Matrix::of, |node| paths.get(node).copied()))
    };
    for (graph, solver, steps) in [
        (shapes::complete(5), Solver::Auto, 16 + 9 + 4 + 1),
        (shapes::complete(5), Solver::DjDelayed, 16 + 9 + 4 + 1),
        (shapes::complete(30), Solver::Auto, (1..30).map(|degree| degree * degree).sum()),
        (shapes::chain(5), Solver::AdtSimple, 1 + 2 + 3 + 4),
        (shapes::nested_repeat(3), Solver::DjEager, 1 + 3 + 5),
    ] {
        let refused: Result<_, elimflow_paths::BudgetError> = solve(&graph, solver, steps - 1);
        assert_eq!(refused.unwrap_err().budget(), steps - 1, "{solver:?}");
        assert_eq!(solve(&graph, solver, steps), Ok(vec![]), "{solver:?}");
    }
}

#[test]
fn a_refused_group_names_its_size_and_takes_no_pivot_in_vain() {
    let (graph, mut dag) = (shapes::complete(100), Dag::new());
    let options = options(Solver::Auto).with_budget(20_000);
    let error = elimflow_paths::solve(&graph, graph.entry(), &mut dag, Dag::leaf, &options);
    insta::assert_snapshot!(error.unwrap_err(), @"eliminating an irreducible group of 100 nodes would pass the budget of 20000 steps");
    // The budget would pay for two pivots. Each edge takes one product with the self-loop of its source.
    assert!(dag.counts().seqs() <= graph.edge_count());
}

#[test]
fn the_hub_of_a_group_is_eliminated_last() {
    let spokes = (2..1000).flat_map(|spoke| [(0, spoke), (spoke, 1), (1, spoke)]);
    let graph = shapes::graph(1000, spokes);
    let counts = Counts::new(&graph, graph.entry(), &options(Solver::Auto).with_budget(1000));
    assert_eq!(counts.unwrap().largest_group(), 999);
}

#[test]
fn a_warm_workspace_allocates_nothing() {
    let graphs = Vec::from_iter(samples(50));
    for &solver in Solver::ALL {
        let (mut workspace, mut dag, options) =
            (PathsWorkspace::new(), Dag::new(), options(solver));
        let mut solve_all = || {
            for graph in &graphs {
                dag.clear();
                workspace.solve(graph, graph.entry(), &mut dag, Dag::leaf, &options).unwrap();
                workspace.solve_backward(graph, &mut dag, Dag::leaf, &options).unwrap();
            }
        };
        solve_all();
        assert_eq!(allocation_counter::measure(solve_all).count_total, 0, "{solver:?}");
    }
}
