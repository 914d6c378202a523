//! The range of a loop counter: a lattice of infinite height, with widening and narrowing.

use elimflow_dataflow::monotone::{self, Options, Problem};
use elimflow_graph::{Direction, Edge, Flowgraph, NodeId};

/// The least and the greatest value, or `None` for no value. The ends of `i64` stand for infinity.
type Interval = Option<(i64, i64)>;

/// `i = 0; while (i < 1000000) i += 3;`, as the nodes 0, 1 and 2. Node 3 is the exit.
struct Counter;

const LIMIT: i64 = 1_000_000;

impl Problem for Counter {
    type Value = Interval;

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn least(&mut self) -> Interval {
        None
    }

    fn boundary(&mut self) -> Interval {
        Some((i64::MIN, i64::MAX))
    }

    fn join(&mut self, value: &mut Interval, other: &Interval) -> bool {
        let hull = value.iter().chain(other).copied();
        let hull = hull.reduce(|one, other| (one.0.min(other.0), one.1.max(other.1)));
        std::mem::replace(value, hull) != hull
    }

    /// An end that moves goes all the way, so each can move only once.
    fn widen(&mut self, value: &mut Interval, other: &Interval) -> bool {
        let widened = value.zip(*other).map(|((low, high), (new_low, new_high))| {
            (
                if new_low < low { i64::MIN } else { low },
                if new_high > high { i64::MAX } else { high },
            )
        });
        self.join(value, &widened.or(*other))
    }

    fn transfer(&mut self, node: NodeId, value: &mut Interval) {
        *value = value.map(|(low, high)| match node.index() {
            0 => (0, 0),
            2 => {
                (if low == i64::MIN { low } else { low.saturating_add(3) }, high.saturating_add(3))
            }
            _ => (low, high),
        });
    }

    fn transfer_edge(&mut self, edge: Edge, value: &Interval) -> Option<Interval> {
        let (low, high) = (*value)?;
        let (low, high) = match (edge.source().index(), edge.slot()) {
            (1, 0) => (low, high.min(LIMIT - 1)),
            (1, _) => (low.max(LIMIT), high),
            _ => return None,
        };
        Some((low <= high).then_some((low, high)))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let graph = Flowgraph::from_edges(4, [(0, 1), (1, 2), (1, 3), (2, 1)])?;
    for passes in [0, 1] {
        let options = Options::default().with_narrowing(passes);
        let ranges = monotone::solve(&graph, graph.entry(), &mut Counter, &options)?;
        println!("{} visits and {passes} narrowing passes:", ranges.visit_count());
        for (place, node) in [("in the body", 2), ("at the exit", 3)] {
            if let Some(Some((low, high))) = ranges.top(NodeId::new(node)) {
                println!("  {place}, i is in {low}..={high}");
            }
        }
    }
    Ok(())
}
