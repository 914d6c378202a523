//! Finding the upward-exposed uses of each block while it is described.
//!
//! A use is *upward exposed* if no earlier statement of its block overwrites the variable. Those uses
//! are the gen sets of liveness. Finding them here saves a second pass over all steps.

use alloc::vec::Vec;

use elimflow_graph::NodeId;

use super::code::VariableId;

/// A point in the code: in the high half a number that falls with each block that is described, and
/// in the low half the [time](super::code::Step::time) within the block.
///
/// Every clock of an earlier block is thus higher than every clock of the current one. So a mention in
/// an earlier block looks like one that comes too late, and nothing is cleared between blocks.
pub(super) type Clock = u64;

/// The uses that have been found so far.
#[derive(Clone, Debug, Default)]
pub(super) struct ExposedUses {
    /// For each variable, its first read or write in the latest block that has one.
    first_mentions: Vec<Clock>,
    /// Each variable at most once for each block.
    pub(super) found: Vec<(NodeId, VariableId)>,
}

impl ExposedUses {
    pub(super) fn reset(&mut self, expected_variables: usize) {
        self.first_mentions.clear();
        self.first_mentions.resize(expected_variables, Clock::MAX);
        self.found.clear();
    }

    #[inline(always)]
    pub(super) fn read(&mut self, block: NodeId, variable: VariableId, now: Clock) {
        // Whether a use is exposed is hard to predict, so each is listed and perhaps taken back.
        let count = usize::from(self.mention(variable, now)) + self.found.len();
        self.found.push((block, variable));
        self.found.truncate(count);
    }

    /// Records a read or a write, and tells whether it is the block's first of that variable.
    #[inline(always)]
    pub(super) fn mention(&mut self, variable: VariableId, now: Clock) -> bool {
        let Some(first) = self.first_mentions.get_mut(variable.index()) else {
            self.mention_beyond_table(variable, now);
            return true;
        };
        now < core::mem::replace(first, now.min(*first))
    }

    #[cold]
    fn mention_beyond_table(&mut self, variable: VariableId, now: Clock) {
        self.first_mentions.resize(2 * variable.index() + 1, Clock::MAX);
        self.first_mentions[variable.index()] = now;
    }
}
