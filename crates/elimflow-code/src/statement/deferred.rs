//! The rare things that a statement does between its reads and its writes.
//!
//! The user's calls come in any order, but the record is in the order in which things happen: uses,
//! definitions that may not happen, exits, and then the other definitions. Plain uses and definitions
//! go to separate lists, so they are written at once. The rest waits here until the statement ends.

use alloc::vec::Vec;

use elimflow_graph::internal::sort_compactly;

use crate::ids::{StatementId, ValueId, VariableId};
use crate::record::Record;

/// That a statement leaves by an edge, or defines a variable on it. They sort by edge, and then in
/// the order of the calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct EdgeMention {
    slot: usize,
    turn: usize,
    defined: Option<VariableId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Deferred {
    has_any: bool,
    may_defined: Vec<VariableId>,
    edge_mentions: Vec<EdgeMention>,
    /// The statement's plain definitions, while the others are put before them.
    defined: Vec<VariableId>,
    /// What the block's statements define on edges that leave from its bottom.
    at_bottom: Vec<(EdgeMention, StatementId)>,
}

impl Deferred {
    pub(super) fn may_define(&mut self, variable: VariableId) {
        self.has_any = true;
        self.may_defined.push(variable);
    }

    pub(super) fn mention_edge(&mut self, slot: usize, defined: Option<VariableId>) {
        self.has_any = true;
        self.edge_mentions.push(EdgeMention { slot, turn: self.edge_mentions.len(), defined });
    }

    #[inline(always)]
    pub(super) fn end_statement(&mut self, record: &mut Record) {
        if self.has_any {
            self.write_statement(record);
        }
        record.commit();
    }

    #[inline(always)]
    pub(super) fn end_block(&mut self, record: &mut Record) {
        self.end_statement(record);
        if !self.at_bottom.is_empty() {
            self.write_bottom(record);
        }
        record.end_block();
    }

    #[cold]
    fn write_statement(&mut self, record: &mut Record) {
        self.has_any = false;
        record.retract(&mut self.defined);
        let (statement, old_start) = (record.current_statement(), record.definitions.len());
        self.may_defined.drain(..).for_each(|variable| _ = record.may_write(variable));

        sort_compactly(&mut self.edge_mentions);
        for edge in self.edge_mentions.chunk_by(|one, next| one.slot == next.slot) {
            if edge.iter().any(|mention| mention.defined.is_none()) {
                record.leave(edge[0].slot, statement, false);
                let defined = edge.iter().filter_map(|mention| mention.defined);
                defined.for_each(|variable| _ = record.write_on_edge(variable, statement));
                record.resume();
            } else {
                let turns = self.at_bottom.len()..;
                let waiting = edge.iter().zip(turns).map(|(&at, turn)| EdgeMention { turn, ..at });
                self.at_bottom.extend(waiting.map(|mention| (mention, statement)));
            }
        }
        self.edge_mentions.clear();

        let shift = record.definitions.len() - old_start;
        for moved in record.parameters.iter_mut().rev().take_while(|id| id.index() >= old_start) {
            *moved = ValueId::new(moved.index() + shift);
        }
        self.defined.drain(..).for_each(|variable| record.write(variable));
    }

    #[cold]
    fn write_bottom(&mut self, record: &mut Record) {
        sort_compactly(&mut self.at_bottom);
        for edge in self.at_bottom.chunk_by(|one, next| one.0.slot == next.0.slot) {
            record.leave(edge[0].0.slot, edge[0].1, true);
            for &(mention, statement) in edge {
                mention.defined.into_iter().for_each(|at| _ = record.write_on_edge(at, statement));
            }
            record.resume();
        }
        self.at_bottom.clear();
    }
}
