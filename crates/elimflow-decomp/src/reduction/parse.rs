//! T1/T2 reduction: Hecht and Ullman, "Flow graph reducibility" (1972).
//!
//! T1 removes a self-loop, and T2 merges a node into its only predecessor. A *region* is a set of nodes
//! that have been merged, and is named by its header, the node that consumed the others.
//!
//! The reduction works in rounds: T2 for as long as it applies, then T1 on every self-loop. One round
//! turns a graph into its derived graph, but costs only what it changes. On 0 → 1 ⇄ 2, the first round
//! merges 2 into 1 and removes the self-loop that results, and the second merges 1 into 0.
//!
//! Every edge between regions enters a header, and each header counts the regions with an edge to it,
//! so T2 applies where that count is 1. A merge moves the smaller set of successors into the larger,
//! which makes it O(m log² m).

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::vec::Vec;
use core::mem;

use elimflow_graph::internal::UnionFind;
use elimflow_graph::{DepthFirst, Edge, Graph, IdLists, NodeId, NodeMap, define_id};

define_id! {
    /// A place in the parse.
    struct StepId;
}

/// One transformation in a parse. A region is named by its header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// A region loses its self-loop.
    #[non_exhaustive]
    T1 {
        /// The region.
        region: NodeId,
    },
    /// A region consumes one whose only predecessor it is.
    #[non_exhaustive]
    T2 {
        /// The region that grows, and keeps its name.
        region: NodeId,
        /// The region that disappears.
        consumed: NodeId,
    },
}

/// A graph reduced by T1 and T2 as far as they go. What is left does not depend on their order.
///
/// ```
/// use elimflow_decomp::reduction::{Reduction, Step};
/// use elimflow_graph::Flowgraph;
///
/// let graph = Flowgraph::from_edges(3, [(0, 1), (1, 2), (2, 1)])?;
/// let reduction = Reduction::new(&graph, graph.entry());
/// assert!(reduction.is_reducible());
/// assert_eq!(reduction.derived_length(), 2);
///
/// let mut parse = reduction.parse();
/// let (_, back_edges) = parse.find(|(step, _)| matches!(step, Step::T1 { .. })).unwrap();
/// assert_eq!(back_edges[0].to_string(), "2→1");
/// # Ok::<(), elimflow_graph::BuildError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduction {
    steps: Vec<Step>,
    removed: IdLists<StepId, Edge>,
    /// The header of each reachable node's region in the limit graph.
    regions: NodeMap<Option<NodeId>>,
    region_count: usize,
    derived_length: usize,
}

impl Reduction {
    /// Reduces the part of `graph` that `entry` reaches. O(n + m log² m).
    pub fn new(graph: &impl Graph, entry: NodeId) -> Self {
        let search = DepthFirst::new(graph, entry);
        let mut reducer = Reducer::new(graph, &search);
        while reducer.round() {
            reducer.result.derived_length += 1;
        }
        for &node in search.preorder() {
            reducer.result.regions[node] = Some(reducer.regions.find(node));
        }
        reducer.result
    }

    /// Whether a single node is left.
    pub fn is_reducible(&self) -> bool {
        self.region_count == 1
    }

    /// The steps in order, each with the original edges that it removes. In a reducible graph every
    /// edge goes in exactly one step, and those of T1 are the back edges.
    pub fn parse(&self) -> impl DoubleEndedIterator<Item = (Step, &[Edge])> + ExactSizeIterator {
        self.steps.iter().copied().zip(self.removed.iter().map(|(_, edges)| edges))
    }

    /// The header of the region that holds `node` in the end, or `None` if it is unreachable.
    pub fn region(&self, node: NodeId) -> Option<NodeId> {
        *self.regions.get(node)?
    }

    /// The number of regions that are left: the nodes of the limit graph.
    pub fn region_count(&self) -> usize {
        self.region_count
    }

    /// The length of the [`derived_sequence`](super::derived_sequence). On a graph with self-loops it
    /// can be one more than Hecht and Ullman's k, which ignores them.
    pub fn derived_length(&self) -> usize {
        self.derived_length
    }
}

/// The original edges that a region has to each header.
type Successors = BTreeMap<NodeId, Vec<Edge>>;

struct Reducer<'a> {
    search: &'a DepthFirst,
    /// The nodes of each region, with its header as their representative.
    regions: UnionFind,
    successors: NodeMap<Successors>,
    /// The regions with an edge to each header. A region with a self-loop is among its own.
    predecessor_counts: NodeMap<usize>,
    /// Headers that may have come down to one predecessor.
    candidates: Vec<NodeId>,
    /// Regions that may have a self-loop.
    grown: Vec<NodeId>,
    result: Reduction,
}

impl<'a> Reducer<'a> {
    fn new(graph: &impl Graph, search: &'a DepthFirst) -> Self {
        let mut successors = NodeMap::filled(graph.node_bound(), Successors::new());
        let mut predecessor_counts = NodeMap::filled(graph.node_bound(), 0);
        for &node in search.preorder() {
            for edge in graph.out_edges(node) {
                successors[node].entry(edge.target()).or_default().push(edge);
            }
            successors[node].keys().for_each(|&target| predecessor_counts[target] += 1);
        }
        let result = Reduction {
            steps: Vec::new(),
            removed: IdLists::new(),
            regions: NodeMap::filled(graph.node_bound(), None),
            region_count: search.preorder().len(),
            derived_length: 0,
        };
        let (candidates, grown) = (search.postorder().to_vec(), search.preorder().to_vec());
        let regions = UnionFind::singletons(graph.node_bound());
        Self { search, regions, successors, predecessor_counts, candidates, grown, result }
    }

    /// Tells whether anything changed.
    fn round(&mut self) -> bool {
        let step_count = self.result.steps.len();
        while let Some(header) = self.candidates.pop() {
            // The entry is never consumed. Any other header's parent in the search lies outside its
            // region, and so in the one region that has an edge to it.
            if let (1, Some(parent)) = (self.predecessor_counts[header], self.search.parent(header))
            {
                let region = self.regions.find(parent);
                self.consume(region, header);
            }
        }
        for region in mem::take(&mut self.grown) {
            self.remove_edges(Step::T1 { region }, region, region);
        }
        self.result.steps.len() > step_count
    }

    fn consume(&mut self, region: NodeId, consumed: NodeId) {
        self.remove_edges(Step::T2 { region, consumed }, region, consumed);
        self.regions.merge(consumed, region);
        self.result.region_count -= 1;
        self.grown.push(region);

        let (mut moved, kept) =
            (mem::take(&mut self.successors[consumed]), &mut self.successors[region]);
        if moved.len() > kept.len() {
            mem::swap(&mut moved, kept);
        }
        for (target, edges) in moved {
            match kept.entry(target) {
                Entry::Vacant(place) => drop(place.insert(edges)),
                Entry::Occupied(place) => {
                    merge(place.into_mut(), edges);
                    self.predecessor_counts[target] -= 1;
                    self.candidates.push(target);
                }
            }
        }
    }

    /// Records `step`, if `region` has edges to `target`.
    fn remove_edges(&mut self, step: Step, region: NodeId, target: NodeId) {
        if let Some(mut edges) = self.successors[region].remove(&target) {
            edges.sort_unstable();
            self.result.steps.push(step);
            self.result.removed.push(edges);
            self.predecessor_counts[target] -= 1;
            self.candidates.push(target);
        }
    }
}

/// Moves the shorter list into the longer.
fn merge(edges: &mut Vec<Edge>, mut others: Vec<Edge>) {
    if others.len() > edges.len() {
        mem::swap(edges, &mut others);
    }
    edges.append(&mut others);
}
