//! Explanations: a shortest path that shows why a fact holds, or does not.
//!
//! In a gen/kill problem the maximal fixed point is the meet over all paths, and along one path the
//! last node that generates or kills a fact decides it. So a breadth-first search against the flow,
//! through the nodes that leave the fact alone, meets every cause, the nearest first. O(n + m), and
//! a binary search in each node's local sets.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use elimflow_graph::{Direction, IdLists, NodeId, NodeList, NodeMap};

use super::flow::Flow;
use super::{FactId, Meet, Problem};
use crate::Side;

/// What decides a fact at the far end of an [`Explanation`]'s path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The fact holds: the origin generates it, and no node kills it on the way.
    Generated,
    /// The fact does not hold: the origin kills it, and no node generates it on the way.
    Killed,
    /// The fact holds: it is in the boundary, which enters at the origin, and no node kills it on
    /// the way.
    InBoundary,
    /// The fact does not hold: it is not in the boundary, which enters at the origin, and no node
    /// generates it on the way.
    NeverGenerated,
    /// In a backward problem, every path from the node runs on for ever, and none generates or
    /// kills the fact. It holds for an intersection and not for a union. The path is the node alone.
    Endless,
}

/// Why a fact holds at one end of a node, or does not: the answer of [`why`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    holds: bool,
    reason: Reason,
    origin: NodeId,
    path: Vec<NodeId>,
}

impl Explanation {
    /// Whether the fact is in the set.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// What decides the fact.
    pub fn reason(&self) -> Reason {
        self.reason
    }

    /// The node where the fact is decided: the path's first in a forward problem, and its last in a
    /// backward one.
    pub fn origin(&self) -> NodeId {
        self.origin
    }

    /// The nodes between the origin and the node that was asked about, both included, in the order
    /// in which control takes them. A path round a loop has the same node at both ends.
    pub fn path(&self) -> &[NodeId] {
        &self.path
    }

    /// Rewrites the explanation for a graph in which runs of nodes are one node. Each run begins with
    /// a node for which `starts_run` holds, and `run_of` names the run of any node.
    pub(crate) fn join_nodes(
        &mut self,
        starts_run: impl Fn(NodeId) -> bool,
        run_of: impl Fn(NodeId) -> NodeId,
    ) {
        self.origin = run_of(self.origin);
        self.path[0] = run_of(self.path[0]);
        let mut is_first = true;
        self.path.retain(|&node| core::mem::take(&mut is_first) || starts_run(node));
    }
}

/// Explains why `fact` holds, or does not, at one side of `node`. It needs no solution. O(n + m).
///
/// One path is enough to put a fact into a union, or to take it out of an intersection; the
/// explanation is a shortest such path. Otherwise all paths agree, and it is a shortest of them.
///
/// It gives `None` for a fact beyond the problem, and for a node to which [`solve`](super::solve)
/// gives no sets.
///
/// ```
/// use elimflow_dataflow::Side;
/// use elimflow_dataflow::genkill::{self, FactId, Meet, Problem, Reason};
/// use elimflow_graph::{Direction, Flowgraph, NodeId};
///
/// let diamond = Flowgraph::from_edges(4, [(0, 1), (0, 2), (1, 3), (2, 3)])?;
/// let [entry, _, right, join] = [0, 1, 2, 3].map(NodeId::new);
/// let sum = FactId::new(0);
/// let mut available = Problem::new(Direction::Forward, Meet::Intersection, 1);
/// available.set_transfer(entry, [sum], []);
/// available.set_transfer(right, [], [sum]);
///
/// let explanation = genkill::why(&diamond, entry, &available, sum, join, Side::Top).unwrap();
/// assert_eq!(explanation.reason(), Reason::Killed);
/// assert_eq!(explanation.path(), [right, join]);
/// # Ok::<(), elimflow_graph::BuildError>(())
/// ```
pub fn why(
    graph: &impl NodeList,
    entry: NodeId,
    problem: &Problem,
    fact: FactId,
    node: NodeId,
    side: Side,
) -> Option<Explanation> {
    if fact.index() >= problem.fact_count() || entry.index() >= graph.node_bound() {
        return None;
    }
    let mut flow = Flow::default();
    flow.follow_layout(graph, entry, problem.direction());
    if !*flow.covered().get(node)? {
        return None;
    }
    let question = Question::new(&flow, problem, fact);
    let mut path = Vec::new();
    let reason = match question.local_reason(node) {
        Some(reason) if side != Side::inflow(problem.direction()) => reason,
        _ => question.search(node, &mut path).unwrap_or(Reason::Endless),
    };
    path.push(node);
    let origin = path[0];
    if problem.direction() == Direction::Backward {
        path.reverse();
    }
    Some(Explanation { holds: question.holds(reason), reason, origin, path })
}

/// One fact of a problem, on a graph seen against the flow.
struct Question<'a> {
    problem: &'a Problem,
    fact: FactId,
    sources: IdLists<NodeId, NodeId>,
    /// What the boundary says of the fact, at each node where it enters.
    boundary: NodeMap<Option<Reason>>,
}

impl<'a> Question<'a> {
    fn new(flow: &Flow, problem: &'a Problem, fact: FactId) -> Self {
        let node_bound = flow.covered().len();
        let sources = IdLists::grouped(node_bound, flow.arcs().map(|arc| (arc.target, arc.source)));
        let is_given = problem.boundary().any(|given| given == fact);
        let reason = if is_given { Reason::InBoundary } else { Reason::NeverGenerated };
        let mut boundary = NodeMap::filled(node_bound, None);
        flow.starts().iter().for_each(|&start| boundary[start] = Some(reason));
        Self { problem, fact, sources, boundary }
    }

    fn holds(&self, reason: Reason) -> bool {
        match reason {
            Reason::Generated | Reason::InBoundary => true,
            Reason::Killed | Reason::NeverGenerated => false,
            Reason::Endless => self.problem.meet() == Meet::Intersection,
        }
    }

    /// Whether one path with this reason settles the meet, whatever the others say.
    fn is_decisive(&self, reason: Reason) -> bool {
        self.holds(reason) == (self.problem.meet() == Meet::Union)
    }

    fn local_reason(&self, node: NodeId) -> Option<Reason> {
        if self.problem.generates(node, self.fact) {
            Some(Reason::Generated)
        } else {
            self.problem.kills(node, self.fact).then_some(Reason::Killed)
        }
    }

    /// The reason for what flows into `node`. `path` gets the nodes before it, from the origin on.
    fn search(&self, node: NodeId, path: &mut Vec<NodeId>) -> Option<Reason> {
        let mut nearest = self.boundary[node].map(|reason| (reason, None));
        // Each visited node's next one on the way to `node`.
        let mut onward = NodeMap::filled(self.boundary.len(), None);
        let mut queue = VecDeque::from([node]);
        while let Some(target) = queue.pop_front() {
            for &source in self.sources.get(target) {
                if onward[source].is_some() {
                    continue;
                }
                onward[source] = Some(target);
                let local = self.local_reason(source);
                queue.extend(local.is_none().then_some(source));
                if let Some(reason) = local.or(self.boundary[source])
                    && nearest
                        .is_none_or(|(held, _)| !self.is_decisive(held) && self.is_decisive(reason))
                {
                    nearest = Some((reason, Some(source)));
                }
            }
        }
        let (reason, origin) = nearest?;
        path.extend(core::iter::successors(origin, |&at| onward[at].filter(|&next| next != node)));
        Some(reason)
    }
}
