//! The ways into each block, and what its phis and parameters take on each.

use alloc::vec::Vec;
use core::ops::Range;

use elimflow_dominance::Cfg;
use elimflow_graph::{Edge, Graph, IdLists, NodeId};

use crate::Location;
use crate::ids::{StatementId, UseId, ValueId};
use crate::reading::Reading;
use crate::record::{DefinitionKind, EdgeUse, Record, Source};

/// One way from a block into its successor: an edge, and the point from which it leaves. An edge has
/// several ways if several statements [leave by it](crate::Statement::leaves_by).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Way {
    edge: Edge,
    /// The place in its block of the statement that leaves.
    statement: Option<u32>,
    last_segment: NodeId,
}

impl Way {
    /// The edge.
    #[inline]
    pub fn edge(self) -> Edge {
        self.edge
    }

    /// The statement that leaves, or `None` for the bottom of the edge's source.
    #[inline]
    pub fn leaves_at(self) -> Option<Location> {
        self.statement.map(|index| Location::new(self.edge.source(), index as usize))
    }

    /// The segment from which it enters its target.
    #[doc(hidden)]
    #[inline]
    pub fn last_segment(self) -> NodeId {
        self.last_segment
    }
}

/// A phi, or one parameter of a block.
#[derive(Clone, Copy, Debug)]
pub struct PhiEntry {
    /// The phi itself, or the statement that lists the parameter.
    pub statement: StatementId,
    /// What it defines. A phi statement that defines several things has the first here.
    pub result: Option<ValueId>,
    /// Whether it is a parameter.
    pub is_parameter: bool,
    first_operand: u32,
    operand_count: u32,
}

/// The ways into each block, and a table of its phis by its ways.
#[derive(Clone, Debug, Default)]
pub struct Joins {
    /// By target, and then ascending by source, slot and exit. Ways from unreachable blocks count.
    pub ways: IdLists<NodeId, Way>,
    /// A block's parameters, and then its phis, each in their order.
    pub phis: IdLists<NodeId, PhiEntry>,
    operands: Vec<Option<UseId>>,
    /// At the first way from each source, how many of its ways the current phi has named.
    named: Vec<u32>,
}

impl Joins {
    /// What `phi` reads on each of the ways into its block. `None` stands for a constant.
    #[inline]
    pub fn operands(&self, phi: &PhiEntry) -> &[Option<UseId>] {
        &self.operands[phi.first_operand as usize..][..phi.operand_count as usize]
    }

    /// The places of the ways of `edge` among those into its target. O(log n).
    #[inline]
    pub fn places_of(&self, edge: Edge) -> Range<usize> {
        let (ways, key) = (self.ways.get(edge.target()), (edge.source(), edge.slot()));
        let key_of = |way: &Way| (way.edge.source(), way.edge.slot());
        ways.partition_point(|way| key_of(way) < key)
            ..ways.partition_point(|way| key_of(way) <= key)
    }

    pub(crate) fn fill(&mut self, cfg: &Cfg, reading: &Reading) {
        list_ways(cfg, reading, &mut self.ways);
        self.list_phis(cfg, &reading.record);
        let record = &reading.record;
        let is_same_statement = |one: &EdgeUse, next: &EdgeUse| {
            record.uses[one.id].statement == record.uses[next.id].statement
        };
        for uses in record.edge_uses.chunk_by(is_same_statement) {
            self.place_operands(cfg, record, uses);
        }
    }

    fn list_phis(&mut self, cfg: &Cfg, record: &Record) {
        let phi = |statement, result, is_parameter| {
            let node = record.node_of(statement);
            (node, PhiEntry { statement, result, is_parameter, first_operand: 0, operand_count: 0 })
        };
        let parameters = record.parameters.iter();
        let parameters =
            parameters.map(|&id| phi(record.definitions[id].statement, Some(id), true));
        let statements = record.statements.iter().filter(|(_, entry)| entry.is_phi);
        let statements = statements.map(|(statement, _)| {
            let mut results = record.definitions_of(statement);
            let result = results.find(|(_, at)| at.kind == DefinitionKind::Plain);
            phi(statement, result.map(|(id, _)| id), false)
        });
        self.phis.regroup(cfg.node_bound(), parameters.chain(statements));

        let mut count: usize = 0;
        for &block in cfg.layout() {
            let way_count = self.ways.get(block).len();
            for phi in self.phis.get_mut(block) {
                phi.first_operand = u32::try_from(count).expect("operands fit in 32 bits");
                phi.operand_count = way_count as u32;
                count += way_count;
            }
        }
        self.operands.clear();
        self.operands.resize(count, None);
    }

    /// Enters the phi operands and the arguments of one statement.
    fn place_operands(&mut self, cfg: &Cfg, record: &Record, uses: &[EdgeUse]) {
        let statement = record.uses[uses[0].id].statement;
        let block = record.node_of(statement);
        let phis = self.phis.get(block);
        let own =
            phis.get(phis.partition_point(|phi| phi.is_parameter || phi.statement < statement));
        let own = own.copied().filter(|phi| phi.statement == statement);
        self.named.clear();
        self.named.resize(own.map_or(0, |phi| phi.operand_count as usize), 0);

        for &EdgeUse { id, source } in uses {
            let (phi, places) = match source {
                Source::Argument { slot, position } => {
                    let edge = Edge::new(block, slot, cfg.successors_of(block)[slot]);
                    (self.phis.get(edge.target())[position as usize], self.places_of(edge))
                }
                Source::Predecessor(source) => {
                    (own.expect("only a phi names predecessors"), self.next_places(block, source))
                }
            };
            self.operands[phi.first_operand as usize..][places].fill(Some(id));
        }
    }

    /// The ways that take a phi's next operand from `source`. The first operand goes to all of them,
    /// and each later one to those of the next parallel edge.
    fn next_places(&mut self, block: NodeId, source: NodeId) -> Range<usize> {
        let ways = self.ways.get(block);
        let first = ways.partition_point(|way| way.edge.source() < source);
        let end = first + ways[first..].partition_point(|way| way.edge.source() == source);
        let start = first + self.named[first] as usize;
        let same_edge = ways[start..end].iter().take_while(|way| way.edge == ways[start].edge);
        let count = same_edge.count();
        self.named[first] += count as u32;
        if start == first { first..end } else { start..start + count }
    }
}

/// Lists the ways into each block, ascending by source, slot and exit.
pub(crate) fn list_ways(
    cfg: &Cfg,
    Reading { record, segments, .. }: &Reading,
    lists: &mut IdLists<NodeId, Way>,
) {
    if !segments.is_cut() {
        let edges = (0..cfg.node_bound()).map(NodeId::new).flat_map(|source| {
            let targets = cfg.successors_of(source).iter().enumerate();
            targets.map(move |(slot, &target)| Edge::new(source, slot, target))
        });
        let way = |edge: Edge| Way { edge, statement: None, last_segment: edge.source() };
        return lists.regroup(cfg.node_bound(), edges.map(|edge| (edge.target(), way(edge))));
    }
    let ways = segments.crossings(record).map(|(edge, last_segment)| {
        let leaves_at = segments.exit(last_segment).and_then(|exit| record.leaves_at(exit));
        let statement = leaves_at.map(|at| at.index() as u32);
        (edge.target(), Way { edge, statement, last_segment })
    });
    lists.regroup(cfg.node_bound(), ways);
    for &block in cfg.layout() {
        let key = |way: &Way| (way.edge.source(), way.edge.slot(), way.last_segment);
        lists.get_mut(block).sort_unstable_by_key(key);
    }
}
