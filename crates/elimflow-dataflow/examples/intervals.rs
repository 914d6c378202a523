//! The range of a loop counter: a lattice of infinite height, with a branch that is never taken.
//! Plain widening loses the counter's bound. Narrowing wins it back, and a threshold keeps it.

use std::convert::Infallible;

use elimflow_dataflow::monotone::{self, Crossing, Options, Problem, WeakTopologicalOrder};
use elimflow_graph::{Direction, Edge, Flowgraph, NodeId};

/// The least and the greatest value. The ends of `i64` stand for infinity.
type Interval = (i64, i64);

const LIMIT: i64 = 1_000_000;

/// ```text
/// 0: i = 0
/// 1: while (i < LIMIT)
/// 2:     i += 3
/// 3: if (i >= 2 * LIMIT)
/// 4:     abort()
/// 5: return
/// ```
struct Counter {
    /// The upper bounds that widening tries, one in each round, before it gives up.
    thresholds: &'static [i64],
}

impl Problem for Counter {
    type Value = Interval;

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn least(&mut self) -> Interval {
        (i64::MAX, i64::MIN)
    }

    fn boundary(&mut self) -> Interval {
        (i64::MIN, i64::MAX)
    }

    fn join(&mut self, value: &mut Interval, other: &Interval) -> bool {
        std::mem::replace(value, (value.0.min(other.0), value.1.max(other.1))) != *value
    }

    fn widen_at(&mut self, _: NodeId, round: usize, old: &mut Interval, new: &Interval) -> bool {
        let threshold = self.thresholds.get(round).copied().unwrap_or(i64::MAX);
        let low = if new.0 < old.0 { i64::MIN } else { old.0 };
        let high = if new.1 > old.1 { new.1.max(threshold) } else { old.1 };
        self.join(old, &(low, high))
    }

    fn transfer(&mut self, node: NodeId, value: &mut Interval) {
        match node.index() {
            0 => *value = (0, 0),
            2 => *value = (value.0.saturating_add(3), value.1.saturating_add(3)),
            _ => {}
        }
    }

    fn try_transfer_edge(
        &mut self,
        edge: Edge,
        &(low, high): &Interval,
    ) -> Result<Crossing<Interval>, Infallible> {
        let (low, high) = match (edge.source().index(), edge.target().index()) {
            (1, 2) => (low, high.min(LIMIT - 1)),
            (1, 3) => (low.max(LIMIT), high),
            (3, 4) => (low.max(2 * LIMIT), high),
            _ => return Ok(Crossing::Unchanged),
        };
        Ok(if low <= high { Crossing::Changed((low, high)) } else { Crossing::Infeasible })
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let graph = Flowgraph::from_edges(6, [(0, 1), (1, 2), (1, 3), (2, 1), (3, 4), (3, 5)])?;
    let [after_loop, abort] = [3, 4].map(NodeId::new);
    println!("order: {}", WeakTopologicalOrder::new(&graph, graph.entry()));
    for (name, thresholds, passes) in
        [("widening", &[][..], 0), ("narrowing", &[], 1), ("thresholds", &[100, LIMIT + 2], 0)]
    {
        let options = Options::default().with_narrowing(passes);
        let ranges = monotone::solve(&graph, graph.entry(), &mut Counter { thresholds }, &options)?;
        let (low, high) = ranges.top(after_loop).ok_or("the loop never ends")?;
        let verdict = if ranges.is_reached(abort) { "may run" } else { "never runs" };
        println!("{name}: after the loop i is in {low}..={high}, and abort() {verdict}");
    }
    Ok(())
}
