//! Live ranges: Traub, Holloway and Smith's lifetimes with holes, from "Quality and speed in
//! linear-scan register allocation" (1998).
//!
//! [`points`] numbers the code, [`pieces`] lists what happens at each point, [`liveness`] finds
//! what is live at the ends of each segment, and [`scan`] turns that into intervals. The sets in
//! between are [shared](sets), so that none costs more than its difference from its neighbours.

mod liveness;
mod pieces;
mod points;
mod scan;
mod sets;

use core::fmt;
use core::hash::Hash;
use core::ops::Range;

use elimflow_graph::{IdLists, NodeId};

use self::liveness::Liveness;
use self::pieces::Pieces;
pub use self::points::OrderError;
use self::points::{Moment, Points};
use crate::code::Code;
use crate::ids::VariableId;
use crate::location::Location;
use crate::numbering::Numbering;

/// The intervals in which each variable holds a value, over an order of blocks that you choose.
///
/// The code is numbered by *points*. A block has one at its top, three for each statement, and one at
/// its bottom. A statement reads at its first point, may leave the block at its second, and writes at
/// its third. So a result can share a register with an operand that is read for the last time.
///
/// | What | Where it is live |
/// | --- | --- |
/// | a definition that nothing reads | at its one point, since it still overwrites a register |
/// | a phi's result, or a parameter | from the top of its block, so that all of them interfere |
/// | a phi's operand, or an argument | up to the point at which its edge leaves |
/// | a definition on an edge, or one that may not happen | at the point at which control leaves, and wherever it is read later |
///
/// The code need not be in SSA form. A variable that can be read before it is written is live from
/// the top of the entry.
///
/// ```
/// # use elimflow_code::{Block, Code, Graph, LiveRanges, Location, NodeId, NodeList, Statements};
/// # struct Function;
/// # impl Graph for Function {
/// #     fn node_bound(&self) -> usize { 3 }
/// #     fn successors(&self, block: NodeId) -> impl Iterator<Item = NodeId> {
/// #         (1..3).filter(move |_| block.index() == 0).map(NodeId::new)
/// #     }
/// # }
/// # impl NodeList for Function {}
/// # impl Statements for Function {
/// #     type Variable = char;
/// #     type Expression = ();
/// #     fn describe(&self, node: NodeId, block: &mut Block<char>) {
/// #         match node.index() {
/// #             0 => block.statement().defines(['a', 'c']),
/// #             1 => block.statement().uses(['c']).defines(['b']),
/// #             _ => block.statement().uses(['a']),
/// #         };
/// #     }
/// # }
/// // Block 0 defines `a` and `c`, and branches to block 1, `b = c`, and to block 2, `use(a)`.
/// let mut code = Code::new();
/// code.read(&Function, NodeId::new(0))?;
/// let ranges = LiveRanges::new(&code, [0, 1, 2].map(NodeId::new))?;
///
/// assert_eq!(ranges.block_points(NodeId::new(1)), Some(5..10));
/// assert_eq!(ranges.intervals(&'a'), [3..5, 10..12]);
/// assert!(ranges.interfere(&'a', &'c') && !ranges.interfere(&'a', &'b'));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct LiveRanges<'a, V> {
    variables: &'a Numbering<VariableId, V>,
    points: Points,
    intervals: IdLists<VariableId, Range<usize>>,
}

impl<'a, V> LiveRanges<'a, V> {
    /// The ranges of the variables of `code`, with its blocks laid out in `order`. Unreachable blocks
    /// may be left out, and then count for nothing.
    ///
    /// No set of live variables is ever listed. Time and memory follow the statements, the intervals,
    /// and how far the sets differ between the successors of a branch, each times the logarithm of the
    /// number of variables. Code that is not in SSA form may take a few more passes over its loops.
    ///
    /// # Errors
    ///
    /// If `order` names something that is no block, repeats a block, or lacks a reachable one.
    pub fn new<E>(
        code: &'a Code<V, E>,
        order: impl IntoIterator<Item = NodeId>,
    ) -> Result<Self, OrderError> {
        let (reading, cfg) = (&**code.reading(), code.segment_cfg());
        let points = Points::new(code.cfg(), reading, order)?;
        let intervals = code.with_buffers(|(pieces, liveness): &mut (Pieces, Liveness)| {
            pieces.read(reading, &points);
            liveness.solve(cfg, reading, pieces);
            scan::intervals(pieces, liveness, reading.record.variable_bound)
        });
        Ok(Self { variables: code.numbering(), points, intervals })
    }

    /// Each variable that is live somewhere, with its [`intervals`](Self::intervals).
    pub fn iter(&self) -> impl Iterator<Item = (&'a V, &[Range<usize>])> + Clone {
        let live = self.intervals.iter().filter(|(_, intervals)| !intervals.is_empty());
        live.map(|(id, intervals)| (&self.variables.values()[id], intervals))
    }

    /// The points of `block`, from its top to its bottom, or `None` if it is not in the order.
    pub fn block_points(&self, block: NodeId) -> Option<Range<usize>> {
        self.points.of_block(block)
    }

    /// The point at which `statement` reads, or `None` if it is not in the order.
    pub fn read_point(&self, statement: Location) -> Option<usize> {
        self.points.of_statement(statement, Moment::Read)
    }

    /// The point at which `statement` writes, or `None` if it is not in the order.
    pub fn write_point(&self, statement: Location) -> Option<usize> {
        self.points.of_statement(statement, Moment::Write)
    }

    /// The block that holds `point`. O(log n).
    pub fn block_at(&self, point: usize) -> Option<NodeId> {
        self.points.block_at(point)
    }

    /// The statement that holds `point`, or `None` at the ends of a block. O(log n).
    pub fn statement_at(&self, point: usize) -> Option<Location> {
        self.points.statement_at(point)
    }
}

impl<V: Eq + Hash> LiveRanges<'_, V> {
    /// The points at which `variable` is live. The intervals ascend, and a hole lies between any two.
    pub fn intervals(&self, variable: &V) -> &[Range<usize>] {
        self.variables.find(variable).map_or(&[], |id| self.intervals.get(id))
    }

    /// Whether `variable` is live at `point`. O(log k) for k intervals.
    pub fn is_live_at(&self, variable: &V, point: usize) -> bool {
        overlaps(self.intervals(variable), &(point..point.saturating_add(1)))
    }

    /// Whether two different variables are live at one point, so that they cannot share a register.
    /// O(j log k), if one has j intervals and the other has k or more.
    pub fn interfere(&self, one: &V, other: &V) -> bool {
        let mut lists = [self.intervals(one), self.intervals(other)];
        lists.sort_by_key(|intervals| intervals.len());
        one != other && lists[0].iter().any(|interval| overlaps(lists[1], interval))
    }
}

fn overlaps(intervals: &[Range<usize>], points: &Range<usize>) -> bool {
    let first = intervals.partition_point(|interval| interval.end <= points.start);
    intervals.get(first).is_some_and(|interval| interval.start < points.end)
}

impl<V> Clone for LiveRanges<'_, V> {
    fn clone(&self) -> Self {
        Self {
            variables: self.variables,
            points: self.points.clone(),
            intervals: self.intervals.clone(),
        }
    }
}

impl<V: fmt::Debug> fmt::Debug for LiveRanges<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
