//! The API takes graphs through pointers, compares results by value, and iterates over its sets.

use elimflow::dataflow::Side;
use elimflow::dataflow::classic::{self, Block, Location, Statements};
use elimflow::dataflow::genkill::Options;
use elimflow::dataflow::incremental::IncrementalSolution;
use elimflow::dominance::{DominatorTree, PostDominatorTree};
use elimflow::expr::Dag;
use elimflow::graph::{Graph, NodeId, NodeList, NodeMap};
use elimflow::paths::{self, PathExpressions};
use elimflow_testkit::matrix::{Matrices, Matrix};
use elimflow_testkit::{samples, shapes};

/// Blocks without edges, each of which reads some variables.
struct Reads(&'static [&'static [&'static str]]);

impl Graph for Reads {
    fn node_bound(&self) -> usize {
        self.0.len()
    }

    fn successors(&self, _: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::empty()
    }
}

impl NodeList for Reads {}

impl Statements for Reads {
    type Variable = String;
    type Expression = ();

    fn describe(&self, node: NodeId, block: &mut Block<String>) {
        block.statement().uses(self.0[node.index()].iter().map(ToString::to_string));
    }
}

const FIRST: NodeId = NodeId::new(0);

#[test]
fn sets_are_searched_compared_and_iterated_by_their_facts() {
    let live = classic::live_variables(&Box::new(Reads(&[&["a", "b"]])), &Options::new()).unwrap();
    let mut other = Reads(&[&["b", "a"], &["a", "c"]]);
    let other = classic::live_variables(&&mut other, &Options::new()).unwrap();
    let set = live.top(FIRST).unwrap();
    assert!(set.contains("a") && live.fact_id("c").is_none());
    assert_eq!(Vec::from_iter(set), ["a", "b"]);
    assert_eq!(Some(set), other.top(FIRST));
    assert_ne!(Some(set), other.top(NodeId::new(1)));
    assert_eq!(Some(set), live.cursor().clone().before(Location::new(FIRST, 0)));
}

#[test]
fn an_incremental_solution_gives_the_views_of_a_fresh_one() {
    let (function, options) = (Reads(&[&["a", "b"], &["c"]]), Options::new());
    let problem = classic::live_variables(&function, &options).unwrap().problem();
    let fresh = elimflow::dataflow::genkill::solve(&function, FIRST, &problem, &options).unwrap();
    let kept = IncrementalSolution::new(&function, FIRST, problem, &options).unwrap();
    let (fresh, top) = (fresh.top(FIRST).unwrap(), kept.top(FIRST).unwrap());
    assert_eq!((top, top.len(), top.to_bitvec()), (fresh, 2, fresh.to_bitvec()));
    assert!(kept.bottom(FIRST).unwrap().is_empty());
}

#[test]
fn a_function_without_blocks_has_no_sets() {
    let live = classic::live_variables(&Reads(&[]), &Options::new()).unwrap();
    assert!(live.facts().is_empty() && live.top(FIRST).is_none());
    assert!(live.why(&Reads(&[]), &"a".to_owned(), FIRST, Side::Top).is_none());
    assert!(
        classic::very_busy_expressions(&Reads(&[]), &Options::new()).unwrap().top(FIRST).is_none()
    );
}

#[test]
fn trees_are_equal_whatever_the_order_of_edges() {
    let trees = |edges: [(usize, usize); 4]| {
        let graph = shapes::graph(4, edges);
        (DominatorTree::new(&graph, FIRST), PostDominatorTree::new(&graph))
    };
    let (tree, post) = trees([(0, 1), (0, 2), (1, 3), (2, 3)]);
    assert_eq!((tree.clone(), post.clone()), trees([(2, 3), (1, 3), (0, 2), (0, 1)]));
    let (other, other_post) = trees([(0, 1), (1, 2), (1, 3), (2, 3)]);
    assert!(tree != other && post != other_post);
}

#[test]
fn evaluating_expressions_equals_solving_in_a_borrowed_algebra() {
    for graph in samples(20) {
        let (entry, options) = (graph.entry(), paths::Options::new());
        let solved =
            paths::solve(&graph, entry, &mut &mut Matrices, |_, edge| Matrix::of(edge), &options);
        let expressions = PathExpressions::new(&graph, entry, &options).unwrap();
        assert_eq!(Ok(expressions.evaluate(&mut Matrices, |_, edge| Matrix::of(edge))), solved);
    }
}

#[test]
fn maps_and_paths_iterate_by_reference() {
    let map = NodeMap::from(vec!['a', 'b']);
    assert_eq!(Vec::from_iter(&map), [(FIRST, &'a'), (NodeId::new(1), &'b')]);
    let graph = shapes::graph(3, [(0, 2)]);
    let paths =
        paths::solve(&graph, FIRST, &mut Dag::new(), Dag::leaf, &paths::Options::new()).unwrap();
    assert!((&paths).into_iter().rev().map(|(node, _)| node.index()).eq([2, 0]));
}
