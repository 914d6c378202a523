//! The cursor against applying the statements one by one.

use std::convert::Infallible;

use elimflow_dataflow::classic::Location;
use elimflow_dataflow::monotone::{self, Options, Problem};
use elimflow_graph::{Direction, NodeId, NodeList, NodeMap};
use elimflow_testkit::{rng, samples, shapes};

use crate::DIRECTIONS;

/// Each statement rotates a set of bits and adds one, so their order shows in the result.
struct Rotations {
    direction: Direction,
    counts: NodeMap<usize>,
    applied: usize,
}

fn rotate(at: Location, bits: u64) -> u64 {
    bits.rotate_left(at.index() as u32 + 1) & !0xff | 1 << ((at.node().index() + at.index()) % 8)
}

impl Problem for Rotations {
    type Value = u64;

    fn direction(&self) -> Direction {
        self.direction
    }

    fn least(&mut self) -> u64 {
        0
    }

    fn boundary(&mut self) -> u64 {
        1 << 40
    }

    fn join(&mut self, value: &mut u64, other: &u64) -> bool {
        std::mem::replace(value, *value | other) != *value
    }

    fn transfer(&mut self, _: NodeId, value: &mut u64) {
        *value <<= 9;
    }

    fn count_statements(&self, node: NodeId) -> usize {
        self.counts[node]
    }

    fn try_transfer_statement(&mut self, at: Location, value: &mut u64) -> Result<(), Infallible> {
        self.applied += 1;
        *value = rotate(at, *value);
        Ok(())
    }
}

#[test]
fn the_cursor_gives_the_same_values_in_any_order() {
    let mut rng = rng();
    for (graph, direction) in
        samples(100).flat_map(|graph| DIRECTIONS.map(|it| (graph.clone(), it)))
    {
        let counts: NodeMap<usize> = graph.nodes().map(|_| rng.usize(..6)).collect();
        let mut problem = Rotations { direction, counts: counts.clone(), applied: 0 };
        let solution =
            monotone::solve(&graph, graph.entry(), &mut problem, &Options::new()).unwrap();

        // The values between the statements of a block, in program order.
        let points = |node| {
            let (top, bottom) = (*solution.top(node)?, *solution.bottom(node)?);
            let mut indexes = Vec::from_iter(0..counts[node]);
            let forward = direction == Direction::Forward;
            let (mut points, output) =
                if forward { (vec![top << 9], bottom) } else { (vec![bottom << 9], top) };
            indexes.sort_by_key(|&index| if forward { index } else { !index });
            for index in indexes {
                points.push(rotate(Location::new(node, index), points[points.len() - 1]));
            }
            assert_eq!(points.last(), Some(&output));
            Some(if forward { points } else { points.into_iter().rev().collect() })
        };
        let mut cursor = solution.cursor(&mut problem);
        for _ in 0..20 {
            let node = NodeId::new(rng.usize(..=graph.node_count()));
            for _ in 0..rng.u8(1..8) {
                let (index, is_after) = (rng.usize(..6), rng.bool());
                let points = points(node).filter(|points| index + 1 < points.len());
                let at = Location::new(node, index);
                let found = if is_after { cursor.after(at) } else { cursor.before(at) };
                assert_eq!(found.copied(), points.map(|it| it[index + usize::from(is_after)]));
            }
        }
    }
}

#[test]
fn a_walk_through_a_block_replays_each_statement_at_most_twice() {
    const COUNT: usize = 1000;
    let (graph, node) = (shapes::chain(1), NodeId::new(0));
    for (direction, downwards) in DIRECTIONS.into_iter().flat_map(|it| [(it, true), (it, false)]) {
        let mut problem = Rotations { direction, counts: vec![COUNT].into(), applied: 0 };
        let solution = monotone::solve(&graph, node, &mut problem, &Options::new()).unwrap();
        problem.applied = 0;
        let mut cursor = solution.cursor(&mut problem);
        for step in 0..COUNT {
            let at = Location::new(node, if downwards { step } else { COUNT - 1 - step });
            assert!(cursor.before(at).is_some() && cursor.after(at).is_some());
        }
        assert!((COUNT..=2 * COUNT).contains(&problem.applied), "{}", problem.applied);
    }
}
