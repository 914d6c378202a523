//! The dynamic tree and frontiers against recomputation, after every step of random edits.

mod cases;

use elimflow_dominance::DominatorTree;
use elimflow_dominance::dynamic::{DynamicFrontiers, Edit};
use elimflow_graph::{FnGraph, Graph, NodeId, NodeList, NodeMap};
use elimflow_testkit::{Rng, rng, samples};

type Answers = NodeMap<(Option<NodeId>, Vec<NodeId>)>;

/// A graph as plain lists, edited beside the one under test.
struct Model {
    successors: NodeMap<Vec<NodeId>>,
    deleted: Vec<(NodeId, NodeId)>,
}

impl Model {
    fn new(graph: &impl NodeList) -> Self {
        let successors = graph.nodes().map(|node| graph.successors(node).collect()).collect();
        Self { successors, deleted: Vec::new() }
    }

    /// Draws an edit and makes it. Deleted edges tend to come back, so the graph keeps its kind.
    fn random_edit(&mut self, rng: &mut Rng) -> Edit {
        let [source, other] = [(); 2].map(|()| NodeId::new(rng.usize(..self.successors.len())));
        let (source, target) = match (rng.u8(..40), rng.choice(&self.successors[source])) {
            (0, _) => {
                self.successors.push(Vec::new());
                return Edit::AddNode;
            }
            (1..20, Some(&target)) => {
                let slot = self.successors[source].iter().rposition(|&end| end == target);
                self.successors[source].remove(slot.unwrap());
                self.deleted.push((source, target));
                return Edit::DeleteEdge((source, target).into());
            }
            (20, Some(&parallel)) => (source, parallel),
            (..37, _) if !self.deleted.is_empty() => {
                self.deleted.swap_remove(rng.usize(..self.deleted.len()))
            }
            _ => (source, other),
        };
        self.successors[source].push(target);
        Edit::InsertEdge(source, target)
    }
}

fn recomputed(graph: &impl NodeList, tree: &DominatorTree) -> Answers {
    let mut answers: Answers = graph.nodes().map(|node| (tree.idom(node), Vec::new())).collect();
    for edge in graph.nodes().flat_map(|node| graph.out_edges(node)) {
        let runners = tree.dominators(edge.source());
        for runner in runners.take_while(|&runner| Some(runner) != tree.idom(edge.target())) {
            answers[runner].1.push(edge.target());
        }
    }
    for (_, frontier) in answers.as_mut_slice() {
        frontier.sort();
        frontier.dedup();
    }
    answers
}

fn sorted(nodes: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
    let mut nodes = Vec::from_iter(nodes);
    nodes.sort();
    nodes
}

/// Compares every query with recomputation on `model`, and returns the answers.
fn check(subject: &DynamicFrontiers, model: &Model, rng: &mut Rng) -> Answers {
    let dynamic = subject.dominators();
    let graph = FnGraph::new(model.successors.len(), |node| model.successors[node].clone());
    let tree = DominatorTree::new(&graph, dynamic.entry());
    let answers = recomputed(&graph, &tree);
    for (node, (idom, frontier)) in answers.iter() {
        assert!(dynamic.graph().successors(node).eq(graph.successors(node)));
        assert_eq!((dynamic.idom(node), dynamic.level(node)), (*idom, tree.level(node)));
        assert_eq!(subject.frontier(node), frontier);
        assert_eq!(sorted(dynamic.children(node)), sorted(tree.children(node)));
        let other = NodeId::new(rng.usize(..=answers.len()));
        assert_eq!(dynamic.dominates(other, node), tree.dominates(other, node));
        assert_eq!(dynamic.strictly_dominates(node, other), tree.strictly_dominates(node, other));
        let common = tree.nearest_common_dominator(node, other);
        assert_eq!(dynamic.nearest_common_dominator(node, other), common);
    }
    answers
}

fn check_random_edits(graph_count: usize, steps: usize, most_at_once: usize) {
    let mut rng = rng();
    for graph in samples(graph_count).step_by(3) {
        let mut subject = DynamicFrontiers::new(&graph, graph.entry());
        assert!(subject.changed().is_empty() && subject.dominators().changed().is_empty());
        let mut model = Model::new(&graph);
        let mut before = check(&subject, &model, &mut rng);
        for _ in 0..steps {
            let count = rng.usize(1..=most_at_once);
            let edits = Vec::from_iter((0..count).map(|_| model.random_edit(&mut rng)));
            match edits[..] {
                [Edit::AddNode] => assert_eq!(subject.add_node().index(), before.len()),
                [Edit::InsertEdge(from, to)] => _ = subject.insert_edge(from, to).unwrap(),
                [Edit::DeleteEdge(edge)] => _ = subject.delete_edge(edge).unwrap(),
                _ => subject.apply(&edits).unwrap(),
            }
            let after = check(&subject, &model, &mut rng);
            before.extend((before.len()..after.len()).map(|_| Default::default()));
            let moved = after.keys().filter(|&node| before[node].0 != after[node].0);
            assert_eq!(sorted(subject.dominators().changed().to_vec()), sorted(moved));
            let changed = after.keys().filter(|&node| before[node].1 != after[node].1);
            assert_eq!(sorted(subject.changed().to_vec()), sorted(changed));
            before = after;
        }
    }
}

#[test]
fn single_edits_match_recomputation() {
    check_random_edits(1500, 60, 1);
}

#[test]
fn long_sequences_match_recomputation() {
    check_random_edits(60, 250, 2);
}

#[test]
fn batches_match_recomputation() {
    check_random_edits(600, 8, 30);
}
