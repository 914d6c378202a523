//! The transformations, applied one at a time in a random order, end at the graph that we build.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use elimflow_graph::{Flowgraph, FnGraph, Graph, NodeId, NodeList};
use elimflow_sparse::{Form, SparseGraph};
use elimflow_testkit::definitions::{Nodes, reachable, reached};
use elimflow_testkit::{Rng, rng};

use crate::equivalence::partial;
use crate::{cases, effective, some_nodes};

#[derive(Clone, Debug, Default)]
struct Vertex {
    modifier: Option<NodeId>,
    /// The required nodes that are read back from here.
    required: Nodes,
}

/// A graph in the middle of its transformations.
#[derive(Clone, Debug)]
struct Rewriting {
    vertices: BTreeMap<NodeId, Vertex>,
    edges: BTreeSet<(NodeId, NodeId)>,
    /// The modifiers that T7 applies to.
    cut: Nodes,
}

impl Rewriting {
    fn new(
        graph: &impl Graph,
        entry: NodeId,
        modifier: impl Fn(NodeId) -> Option<NodeId>,
        required: impl Iterator<Item = (NodeId, NodeId)>,
        cut: Nodes,
    ) -> Self {
        let live = reachable(graph, entry);
        let vertex = |&node| (node, Vertex { modifier: modifier(node), required: Nodes::new() });
        let mut vertices = BTreeMap::from_iter(live.iter().map(vertex));
        for (node, place) in required {
            vertices.entry(place).and_modify(|vertex| _ = vertex.required.insert(node));
        }
        let edges = live.iter().flat_map(|&from| graph.successors(from).map(move |to| (from, to)));
        Self { vertices, edges: edges.collect(), cut }
    }

    fn sources(&self, node: NodeId) -> Vec<NodeId> {
        self.edges.iter().filter(|edge| edge.1 == node).map(|edge| edge.0).collect()
    }

    fn targets(&self, node: NodeId) -> Vec<NodeId> {
        self.edges.iter().filter(|edge| edge.0 == node).map(|edge| edge.1).collect()
    }

    fn as_graph(&self) -> impl Graph {
        FnGraph::new(usize::MAX, |node| self.targets(node))
    }

    fn is_preserving(&self, node: NodeId) -> bool {
        self.vertices[&node].modifier.is_none()
    }

    fn merge(&mut self, node: NodeId, into: NodeId) {
        let required = self.vertices.remove(&node).unwrap().required;
        self.vertices.get_mut(&into).unwrap().required.extend(required);
        let rename = |end| if end == node { into } else { end };
        self.edges = self.edges.iter().map(|&(from, to)| (rename(from), rename(to))).collect();
    }

    fn t2(&mut self, node: NodeId) -> bool {
        let [source] = self.sources(node)[..] else { return false };
        self.contract((source, node), node, source)
    }

    fn t5(&mut self, node: NodeId) -> bool {
        let [target] = self.targets(node)[..] else { return false };
        self.vertices[&node].required.is_empty() && self.contract((node, target), node, target)
    }

    fn contract(&mut self, edge: (NodeId, NodeId), node: NodeId, into: NodeId) -> bool {
        let applies = node != into && self.is_preserving(node);
        if applies {
            self.edges.remove(&edge);
            self.merge(node, into);
        }
        applies
    }

    /// Collapses a strongly connected set round `node`, which need not be a maximal one.
    fn t4(&mut self, node: NodeId, rng: &mut Rng) -> bool {
        let cycle_without = |left_out: Option<NodeId>| {
            let allowed = |other| self.is_preserving(other) && Some(other) != left_out;
            let after = |start| reached(&self.as_graph(), self.targets(start), allowed);
            Nodes::from_iter(after(node).into_iter().filter(|&other| after(other).contains(&node)))
        };
        let whole = cycle_without(None);
        let part = cycle_without(rng.choice(&whole).copied());
        let set = if part.is_empty() { whole } else { part };
        set.iter().filter(|&&other| other != node).for_each(|&other| self.merge(other, node));
        !set.is_empty() && self.edges.remove(&(node, node))
    }

    fn t6(&mut self, node: NodeId) -> bool {
        let doomed = reachable(&self.as_graph(), node);
        let applies = doomed.iter().all(|other| self.vertices[other].required.is_empty());
        if applies {
            self.vertices.retain(|other, _| !doomed.contains(other));
            self.edges.retain(|edge| !doomed.contains(&edge.1));
        }
        applies
    }

    fn t7(&mut self, node: NodeId) -> bool {
        let before = self.edges.len();
        if self.vertices[&node].modifier.is_some_and(|modifier| self.cut.contains(&modifier)) {
            self.edges.retain(|edge| edge.1 != node);
        }
        self.edges.len() < before
    }

    /// Applies the transformations with these numbers, in a random order, until none applies.
    fn normalize(&mut self, rules: &[u8], rng: &mut Rng) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            let nodes = self.vertices.keys();
            let mut steps =
                Vec::from_iter(nodes.flat_map(|&at| rules.iter().map(move |&r| (r, at))));
            rng.shuffle(&mut steps);
            for (rule, node) in steps {
                changed |= self.vertices.contains_key(&node)
                    && match rule {
                        2 => self.t2(node),
                        4 => self.t4(node, rng),
                        5 => self.t5(node),
                        6 => self.t6(node),
                        _ => self.t7(node),
                    };
            }
        }
    }

    /// Each vertex with its sources, whatever their numbers. The joins must form no cycle.
    fn shape(&self) -> Vec<(u64, Vec<u64>)> {
        let shape_of = |&node| (self.name(node), self.source_names(node));
        let mut shape = Vec::from_iter(self.vertices.keys().map(shape_of));
        shape.sort();
        shape
    }

    fn name(&self, node: NodeId) -> u64 {
        let Vertex { modifier, required } = &self.vertices[&node];
        let sources = modifier.is_none().then(|| self.source_names(node));
        BuildHasherDefault::<DefaultHasher>::new().hash_one((modifier, required, sources))
    }

    fn source_names(&self, node: NodeId) -> Vec<u64> {
        let mut names = Vec::from_iter(self.sources(node).into_iter().map(|from| self.name(from)));
        names.sort_unstable();
        names
    }
}

fn original(graph: &Flowgraph, modifying: &Nodes, required: &Nodes, cut: Nodes) -> Rewriting {
    let modifiers = effective(graph, modifying);
    let required = required.iter().map(|&node| (node, node));
    Rewriting::new(graph, graph.entry(), |node| modifiers.get(&node).copied(), required, cut)
}

fn built(sparse: &SparseGraph, required: &Nodes, cut: Nodes) -> Rewriting {
    let required = required.iter().filter_map(|&node| Some((node, sparse.sparse_node(node)?)));
    Rewriting::new(sparse, sparse.entry(), |node| sparse.modifier(node), required, cut)
}

fn small_cases() -> impl Iterator<Item = (Flowgraph, Nodes)> {
    cases(800).filter(|(graph, _)| graph.node_count() < 24)
}

#[test]
fn t2_and_t4_lead_to_the_compact_graph_from_the_original_and_from_the_larger_forms() {
    let mut rng = rng();
    for (graph, modifying) in small_cases() {
        let all = Nodes::from_iter(graph.nodes());
        let [compact, seg, qpg] = [Form::Compact, Form::SparseEvaluation, Form::QuickPropagation]
            .map(|form| SparseGraph::new(&graph, graph.entry(), form, modifying.iter().copied()))
            .map(|sparse| built(&sparse, &all, Nodes::new()));
        for mut start in [original(&graph, &modifying, &all, Nodes::new()), seg, qpg] {
            start.normalize(&[2, 4], &mut rng);
            assert_eq!(start.shape(), compact.shape(), "{graph:?} with {modifying:?}");
        }
    }
}

#[test]
fn all_five_transformations_lead_to_the_partial_graph() {
    let mut rng = rng();
    for (graph, modifying) in small_cases() {
        let (constant, required) = (some_nodes(&mut rng, &graph), some_nodes(&mut rng, &graph));
        let sparse = partial(&graph, [&modifying, &constant, &required]);
        let mut ours = built(&sparse, &required, &constant - &required);
        // Take away what is there only for solvers: the edges to constants, and an idle entry.
        sparse.nodes().for_each(|node| _ = ours.t7(node));
        ours.t6(sparse.entry());
        for _ in 0..3 {
            let mut start =
                original(&graph, &(&modifying | &constant), &required, ours.cut.clone());
            start.normalize(&[2, 4, 5, 6, 7], &mut rng);
            let roles = [&modifying, &constant, &required];
            assert_eq!(start.shape(), ours.shape(), "{graph:?} {roles:?}: {start:?}, {ours:?}");
        }
    }
}
