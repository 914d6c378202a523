//! Monotone problems against their definitions: least fixed points by chaotic iteration, intervals
//! against concrete runs, and the order against Bourdoncle's own algorithm.

mod bits;
mod failures;
mod intervals;
mod limits;
mod loops;
mod order;
mod statements;
mod workspace;

use elimflow_graph::Direction;

const DIRECTIONS: [Direction; 2] = [Direction::Forward, Direction::Backward];
