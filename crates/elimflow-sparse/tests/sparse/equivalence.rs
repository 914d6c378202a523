//! A solution that is read back from a sparse graph is the dense one.

use elimflow_graph::{Direction, Flowgraph, Graph, NodeId, NodeList, Predecessors, Reversed};
use elimflow_sparse::{Role, SparseGraph};
use elimflow_testkit::definitions::{Nodes, reachable};
use elimflow_testkit::genkill::{Facts, PlainProblem};
use elimflow_testkit::{rng, samples};

use crate::analysis::{Solution, scramble, solve};
use crate::{FORMS, cases, some_nodes};

const BOUNDARY: u64 = 0x0123_4567_89ab_cdef;

fn solve_sparsely(
    graph: &Flowgraph,
    sparse: &SparseGraph,
    boundary: u64,
    transfer: impl Fn(NodeId, u64) -> u64,
) -> Solution {
    assert_well_formed(sparse);
    let solution = solve(sparse, sparse.entry(), boundary, |node, input| {
        sparse.modifier(node).map_or(input, |original| transfer(original, input))
    });
    graph.nodes().map(|node| sparse.read_back(node, |at| solution[at].unwrap())).collect()
}

fn assert_well_formed(sparse: &SparseGraph) {
    assert_eq!(reachable(sparse, sparse.entry()).len(), sparse.node_count());
    let mut edge_count = 0;
    for node in sparse.nodes() {
        let sources = sparse.nodes().filter(|&from| sparse.successors(from).any(|to| to == node));
        assert!(sparse.predecessors(node).eq(sources), "{sparse:?}");
        edge_count += sparse.predecessors(node).count();
    }
    assert_eq!(sparse.edge_count(), edge_count, "parallel edges in {sparse:?}");
}

#[test]
fn every_form_gives_the_dense_answer() {
    for (graph, modifying) in cases(1500) {
        let transfer =
            |node, input| if modifying.contains(&node) { scramble(node, input) } else { input };
        let dense = solve(&graph, graph.entry(), BOUNDARY, transfer);
        for form in FORMS {
            let sparse = SparseGraph::new(&graph, graph.entry(), form, modifying.iter().copied());
            assert_eq!(sparse.modifier(sparse.entry()), Some(graph.entry()));
            let found = solve_sparsely(&graph, &sparse, BOUNDARY, transfer);
            assert_eq!(found, dense, "{form:?} of {graph:?} with {modifying:?}");
        }
    }
}

#[test]
fn a_partial_graph_gives_the_dense_answer_wherever_it_gives_one() {
    let mut rng = rng();
    for (graph, modifying) in cases(3000) {
        let (constant, required) = (some_nodes(&mut rng, &graph), some_nodes(&mut rng, &graph));
        let transfer = |node, input| match node {
            _ if constant.contains(&node) => scramble(node, 0),
            _ if modifying.contains(&node) => scramble(node, input),
            _ => input,
        };
        let sparse = partial(&graph, [&modifying, &constant, &required]);
        let dense = solve(&graph, graph.entry(), BOUNDARY, transfer);
        for (node, &found) in solve_sparsely(&graph, &sparse, BOUNDARY, transfer).iter() {
            if found.is_some() || required.contains(&node) {
                assert_eq!(found, dense[node], "node {node} of {graph:?}: {sparse:?}");
            }
        }
    }
}

/// The partial graph for these modifying, constant and required nodes.
pub(crate) fn partial(graph: &Flowgraph, nodes: [&Nodes; 3]) -> SparseGraph {
    let roles = nodes.into_iter().zip([Role::Modifying, Role::Constant, Role::Required]);
    let roles = roles.flat_map(|(nodes, role)| nodes.iter().map(move |&node| (node, role)));
    SparseGraph::partial(graph, graph.entry(), roles)
}

#[test]
fn backward_problems_run_on_the_reverse_graph() {
    let mut rng = rng();
    let bits = |facts: &Facts| facts.iter().fold(0, |bits, fact| bits | 1_u64 << fact);
    for graph in samples(300) {
        let mut few_facts = |_| (0..8).filter(|_| rng.u8(..40) == 0).collect::<Facts>();
        let problem = PlainProblem {
            direction: Direction::Backward,
            is_union: true,
            fact_count: 8,
            boundary: Facts::from([0, 1, 2]),
            generated: graph.nodes().map(&mut few_facts).collect(),
            killed: graph.nodes().map(&mut few_facts).collect(),
        };
        let dense = problem.solve(&graph);
        let expected =
            dense.iter().map(|(_, sets)| sets.as_ref().map(|s| (bits(&s.1), bits(&s.0))));
        let expected = Solution::from_iter(expected);

        let reversed = Reversed::new(&graph);
        let boundary = |node| u64::from(reversed.exits().contains(&node)) * bits(&problem.boundary);
        let transfer = |node, input| match problem.generated.get(node) {
            Some(made) => bits(made) | (input | boundary(node)) & !bits(&problem.killed[node]),
            None => input,
        };
        let modifying = graph.nodes().filter(|&node| {
            boundary(node) != 0 || problem.generated[node].len() + problem.killed[node].len() > 0
        });
        let modifying = Vec::from_iter(modifying);
        for form in FORMS {
            let sparse =
                SparseGraph::new(&reversed, reversed.virtual_exit(), form, modifying.clone());
            let found = solve_sparsely(&graph, &sparse, 0, transfer);
            let found = found.iter().map(|(node, pair)| pair.map(|p| (p.0 | boundary(node), p.1)));
            assert_eq!(Solution::from_iter(found), expected, "{form:?} of {graph:?}");
        }
    }
}

#[test]
fn queries_beyond_either_graph_give_nothing() {
    let graph = Flowgraph::from_edges(2, [(0, 1)]).unwrap();
    let beyond = NodeId::new(9);
    let sparse = SparseGraph::new(&graph, graph.entry(), Default::default(), [beyond]);
    assert_eq!(sparse.node_count(), 1);
    assert_eq!((sparse.sparse_node(beyond), sparse.modifier(beyond)), (None, None));
    assert_eq!(sparse.read_back(beyond, |_| (0, 0)), None);
    assert_eq!(sparse.successors(beyond).count(), 0);
}
