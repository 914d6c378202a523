//! `BoundSets` and `IncrementalBoundSets`.

use std::collections::{BTreeSet, HashMap};

use elimflow_graph::{Edge, Flowgraph, NodeId, NodeList, NodeMap};
use elimflow_paths::interprocedural::{Binding, BoundSets, Formal, IncrementalBoundSets};
use elimflow_paths::{Options, Solver};
use elimflow_testkit::edits::{Editor, Step};
use elimflow_testkit::{Rng, definitions, rng, samples, shapes};

use crate::assert_changed;

type Passed = Vec<(usize, usize)>;
type Sets = NodeMap<Option<Vec<Binding>>>;

/// The transitive closure of what the reachable calls pass.
fn by_definition(graph: &impl NodeList, entry: NodeId, passed: impl Fn(Edge) -> Passed) -> Sets {
    let called = definitions::reachable(graph, entry);
    let mut sets = NodeMap::filled(graph.node_bound(), BTreeSet::<Binding>::new());
    let mut grown = true;
    while std::mem::take(&mut grown) {
        for call in called.iter().flat_map(|&caller| graph.out_edges(caller)) {
            for (from, to) in passed(call) {
                let earlier = sets[call.source()].iter().filter(|pair| pair.position() == from);
                let origins = Vec::from_iter(earlier.map(|pair| pair.origin()));
                for origin in origins.into_iter().chain([Formal::new(call.source(), from)]) {
                    grown |= sets[call.target()].insert(Binding::new(origin, to));
                }
            }
        }
    }
    let listed = |node| called.contains(&node).then(|| sets[node].iter().copied().collect());
    graph.nodes().map(listed).collect()
}

fn collect<'a>(graph: &impl NodeList, get: impl Fn(NodeId) -> Option<&'a [Binding]>) -> Sets {
    graph.nodes().map(|node| get(node).map(<[_]>::to_vec)).collect()
}

/// The program of section 16 of Sreedhar, Gao and Lee: procedures P, Q, R and S.
fn example() -> (Flowgraph, impl Fn(Edge) -> Passed) {
    let graph = shapes::graph(4, [(0, 1), (0, 2), (1, 3), (2, 3), (3, 0)]);
    let passed = |call: Edge| match (call.source().index(), call.target().index()) {
        (0, 1) => vec![(1, 1), (2, 3)],
        (0, _) => vec![(3, 1)],
        (1, _) => vec![(1, 1), (2, 2), (3, 3)],
        (2, _) => vec![(1, 2), (1, 3)],
        _ => vec![(1, 2), (3, 3)],
    };
    (graph, passed)
}

/// A line for each parameter, such as `Q1: P1`, with the parameters that it is bound to.
fn printed(sets: &Sets) -> Vec<String> {
    let name = |node: NodeId, position| format!("{}{position}", ["P", "Q", "R", "S"][node.index()]);
    let mut lines = Vec::new();
    for (node, set) in sets.iter() {
        for run in set.as_ref().unwrap().chunk_by(|one, next| one.position() == next.position()) {
            let origins = run.iter().map(|pair| pair.origin());
            let origins = Vec::from_iter(origins.map(|at| name(at.procedure(), at.position())));
            lines.push(format!("{}: {}", name(node, run[0].position()), origins.join(" ")));
        }
    }
    lines
}

/// The paper lists fewer pairs than its definition gives. These are all 11, 5, 8 and 19.
#[test]
fn the_papers_example() {
    let (graph, passed) = example();
    for &solver in Solver::ALL {
        let options = Options::default().with_solver(solver);
        let sets = BoundSets::new(&graph, graph.entry(), &passed, &options).unwrap();
        let sets = collect(&graph, |node| sets.get(node));
        assert!(sets.as_slice().iter().flatten().map(Vec::len).eq([11, 5, 8, 19]));
        let expected = [
            "P2: P1 Q1 S1",
            "P3: P1 P2 P3 Q1 Q3 R1 S1 S3",
            "Q1: P1",
            "Q3: P1 P2 Q1 S1",
            "R1: P1 P2 P3 Q1 Q3 R1 S1 S3",
            "S1: P1 Q1",
            "S2: P1 P2 P3 Q1 Q2 Q3 R1 S1 S3",
            "S3: P1 P2 P3 Q1 Q3 R1 S1 S3",
        ];
        assert_eq!(printed(&sets), expected);
    }
}

/// In Q, `S(Q1, Q2, Q3)` becomes `S(Q1, Q1, Q2)`.
#[test]
fn the_papers_closing_exercise() {
    let (graph, passed) = example();
    let [p, q, r, s] = [0, 1, 2, 3].map(NodeId::new);
    let mut sets = IncrementalBoundSets::new(&graph, p, passed, &Options::default()).unwrap();
    sets.set_passed((q, s), [(1, 1), (1, 2), (2, 3)]).unwrap();
    assert_eq!(sets.changed(), [p, r, s], "Q's set stays");
    let expected = [
        "P2: P1 Q1 S1",
        "P3: P3 Q2 R1 S3",
        "Q1: P1",
        "Q3: P1 P2 Q1 S1",
        "R1: P3 Q2 R1 S3",
        "S1: P1 Q1",
        "S2: P1 P3 Q1 Q2 R1 S3",
        "S3: P3 Q2 R1 S3",
    ];
    assert_eq!(printed(&collect(&graph, |node| sets.get(node))), expected);
}

fn random_call(rng: &mut Rng) -> Passed {
    (0..rng.usize(..4)).map(|_| (rng.usize(..4), rng.usize(..4))).collect()
}

#[test]
fn random_programs_and_edits_match_the_definition() {
    let mut rng = rng();
    let graphs = samples(500).step_by(3).filter(|graph| graph.node_count() < 30);
    for (graph, &solver) in graphs.zip(Solver::ALL.iter().cycle()) {
        let (entry, options) = (graph.entry(), Options::default().with_solver(solver));
        let first: HashMap<Edge, Passed> =
            graph.edges().iter().map(|(_, &call)| (call, random_call(&mut rng))).collect();
        let passed = |call| first[&call].clone();
        let mut before = by_definition(&graph, entry, passed);
        let exhaustive = BoundSets::new(&graph, entry, passed, &options).unwrap();
        assert_eq!(collect(&graph, |node| exhaustive.get(node)), before);

        let mut sets = IncrementalBoundSets::new(&graph, entry, passed, &options).unwrap();
        let keyed = |&call| (sets.graph().key_at(call).unwrap(), passed(call));
        let mut calls: HashMap<_, _> = first.keys().map(keyed).collect();
        let mut editor = Editor::default();
        for _ in 0..15 {
            let call = random_call(&mut rng);
            match editor.step(sets.graph(), entry, &mut rng) {
                Step::AddNode | Step::SplitNode(_) | Step::MergeNodes(..) => _ = sets.add_node(),
                Step::InsertEdge(from, to) => {
                    calls.insert(sets.insert_edge(from, to, call.clone()).unwrap(), call);
                }
                Step::DeleteEdge(key) => _ = sets.delete_edge(key).unwrap(),
                Step::RedirectEdge(key, to) => _ = sets.redirect_edge(key, to).unwrap(),
                Step::RemoveNode(node) => sets.remove_node(node).unwrap(),
                // A call cannot be split, so this one passes something else.
                Step::SplitEdge(key) => {
                    sets.set_passed(key, call.clone()).unwrap();
                    calls.insert(key, call);
                }
            }
            let edited = sets.graph();
            let passed = |call| calls[&edited.key_at(call).unwrap()].clone();
            let after = by_definition(edited, entry, passed);
            assert_eq!(collect(edited, |node| sets.get(node)), after);
            assert_changed(sets.changed(), &before, &after);
            before = after;
        }
    }
}

#[test]
fn a_recursive_call_that_passes_the_limit_is_refused() {
    let (calls, [main, callee]) = (elimflow_testkit::shapes::chain(2), [0, 1].map(NodeId::new));
    let mut sets =
        IncrementalBoundSets::new(&calls, main, |_| [(0, 0)], &Options::default()).unwrap();
    sets.set_limit(0);
    assert!(sets.insert_edge(callee, callee, [(0, 1)]).is_err());
    assert_eq!((sets.get(callee).unwrap().len(), sets.graph().edge_count()), (1, 1));
}
