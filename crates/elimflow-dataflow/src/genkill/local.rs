//! A problem in the form that the solvers read: a flat list of what each node does to each word.

use core::ops::Range;

use elimflow_graph::{Direction, IdLists, Meet, NodeId, define_id};

use super::FactId;
use crate::words::{WORD_BITS, Word};

/// What one node does to one word of facts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effect {
    pub(crate) node: NodeId,
    pub(crate) word: u32,
    pub(crate) generated: Word,
    pub(crate) killed: Word,
}

/// The local sets of all nodes, borrowed from a [`Problem`](super::Problem) or a classic analysis.
#[derive(Clone, Copy)]
pub(crate) struct LocalSets<'a> {
    pub(crate) direction: Direction,
    pub(crate) meet: Meet,
    pub(crate) fact_count: usize,
    /// Each fact once.
    pub(crate) boundary: &'a [FactId],
    /// A node may have several effects on one word. Those that generate must then come last.
    pub(crate) effects: &'a [Effect],
    /// Further kills, which come before all effects.
    pub(crate) shared_kills: Option<&'a SharedKills>,
    /// Whether it pays to look for words in which no fact is generated.
    pub(crate) may_have_unused_words: bool,
}

impl LocalSets<'_> {
    pub(super) fn word_count(&self) -> usize {
        self.fact_count.div_ceil(WORD_BITS)
    }
}

define_id! {
    /// A set of facts that nodes kill as a whole.
    pub(crate) struct KillSetId;
}

/// Large kill sets, each stored once for all the nodes that kill it.
///
/// Each of the `s` stores to a variable kills all `s` of its definitions. As effects, that would
/// take space quadratic in `s`.
#[derive(Clone, Debug, Default)]
pub(crate) struct SharedKills {
    /// Each set as the index and the bits of each of its words, ascending.
    pub(crate) sets: IdLists<KillSetId, (u32, Word)>,
    pub(crate) of_node: IdLists<NodeId, KillSetId>,
}

impl SharedKills {
    /// Visits what `node` kills in `words`, as effects.
    #[inline]
    pub(super) fn visit(&self, node: NodeId, words: Range<usize>, mut visit: impl FnMut(&Effect)) {
        for &set in self.of_node.get(node) {
            let set = self.sets.get(set);
            let first = set.partition_point(|&(word, _)| (word as usize) < words.start);
            let within = set[first..].iter().take_while(|&&(word, _)| (word as usize) < words.end);
            within.for_each(|&(word, killed)| visit(&Effect { node, word, generated: 0, killed }));
        }
    }
}
