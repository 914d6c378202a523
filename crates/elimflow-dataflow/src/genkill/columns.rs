//! A problem cut into strips: groups of up to eight words of facts that are solved together.
//!
//! Facts do not affect each other, so a strip is a problem of its own, and one that fits in the
//! cache. A word of facts is a column of its strip. In a union problem, a word with nothing
//! generated and nothing in the boundary is empty everywhere, so all such words share one column.

use alloc::vec::Vec;

use elimflow_graph::{IdLists, NodeId, define_id};

use super::problem::Effect;
use super::rows::MOST_LANES;
use super::{Meet, Problem};
use crate::words::{Word, complement, locate};

define_id! {
    /// A strip: columns `8i` to `8i + 7`.
    pub(super) struct StripId;
}

/// Where each word of a problem's facts is solved.
#[derive(Clone, Debug, Default)]
pub(super) struct Columns {
    of_word: Vec<u32>,
    /// By column, padded so that each strip has 1, 2, 4 or 8. Complemented for an intersection.
    boundary: Vec<Word>,
    /// The indexes of each strip's effects, if there are several strips.
    effects: IdLists<StripId, u32>,
}

impl Columns {
    pub(super) fn assign(&mut self, problem: &Problem) {
        let count = match problem.meet() {
            Meet::Union if problem.word_count() > 2 => self.assign_occupied_words(problem),
            _ => {
                self.of_word.clear();
                self.of_word.extend(0..problem.word_count() as u32);
                problem.word_count()
            }
        };
        let padded = match count % MOST_LANES {
            0 => count,
            rest => count - rest + rest.next_power_of_two(),
        };
        self.boundary.clear();
        self.boundary.resize(padded, complement(problem.meet()));
        for (word, bit) in problem.boundary().map(locate) {
            self.boundary[self.of_word[word] as usize] ^= bit;
        }
        if padded > MOST_LANES {
            let strip = |effect: &Effect| {
                StripId::new(self.of_word[effect.word as usize] as usize / MOST_LANES)
            };
            self.effects
                .regroup(padded.div_ceil(MOST_LANES), problem.effects().iter().map(strip).zip(0..));
        }
    }

    /// Gives a column to each word in which a fact can hold, and one more to all the others.
    /// Returns the number of columns.
    fn assign_occupied_words(&mut self, problem: &Problem) -> usize {
        self.of_word.clear();
        self.of_word.resize(problem.word_count(), 0);
        let is_occupied = self.of_word.as_mut_slice();
        for effect in problem.effects() {
            is_occupied[effect.word as usize] |= u32::from(effect.generated != 0);
        }
        problem.boundary().for_each(|fact| is_occupied[locate(fact).0] = 1);

        let occupied_count: u32 = is_occupied.iter().sum();
        let mut next = 0;
        for column in &mut self.of_word {
            let step = *column;
            *column = if step == 1 { next } else { occupied_count };
            next += step;
        }
        self.of_word.len().min(occupied_count as usize + 1)
    }

    /// Each word's column.
    pub(super) fn of_word(&self) -> &[u32] {
        &self.of_word
    }

    /// The number of columns.
    pub(super) fn len(&self) -> usize {
        self.boundary.len()
    }

    /// The lanes of the widest strip.
    pub(super) fn widest(&self) -> usize {
        self.len().min(MOST_LANES)
    }

    pub(super) fn strips(&self) -> impl ExactSizeIterator<Item = StripProblem<'_>> {
        let strip =
            |(index, boundary)| StripProblem { columns: self, id: StripId::new(index), boundary };
        self.boundary.chunks(MOST_LANES).enumerate().map(strip)
    }
}

/// The part of a problem that lies in one strip.
#[derive(Clone, Copy)]
pub(super) struct StripProblem<'a> {
    columns: &'a Columns,
    id: StripId,
    /// A word for each lane.
    pub(super) boundary: &'a [Word],
}

impl StripProblem<'_> {
    pub(super) fn lanes(self) -> usize {
        self.boundary.len()
    }

    #[inline(always)]
    pub(super) fn for_each_effect(self, problem: &Problem, visit: impl FnMut(&Effect)) {
        let effects = problem.effects();
        if self.columns.len() <= MOST_LANES {
            effects.iter().for_each(visit);
        } else {
            let indexes = self.columns.effects.get(self.id).iter();
            indexes.map(|&index| &effects[index as usize]).for_each(visit);
        }
    }

    /// Fills `transfers` with the nodes' functions, each at the place that `place` gives. A node
    /// whose place lies beyond the table is left out.
    pub(super) fn load(
        self,
        problem: &Problem,
        transfers: &mut [Word],
        place: impl Fn(NodeId) -> usize,
    ) {
        transfers.fill(0);
        let (lanes, of_word) = (self.lanes(), self.columns.of_word());
        let is_union = problem.meet() == Meet::Union;
        self.for_each_effect(problem, |&Effect { node, word, generated, killed }| {
            let lane = of_word[word as usize] as usize % MOST_LANES;
            let start = place(node) * 2 * lanes + lane;
            if let Some([first, .., last]) = transfers.get_mut(start..start + lanes + 1) {
                *first |= if is_union { generated } else { killed & !generated };
                *last |= if is_union { killed } else { generated };
            }
        });
    }
}
