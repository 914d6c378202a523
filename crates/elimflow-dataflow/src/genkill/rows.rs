//! Rows of up to eight words, and the choice of vector instructions for the loops over them.
//!
//! Every solver computes the least solution of `input(target) ⊇ transfer(source, input(source))`.
//! An intersection problem comes here as the union problem of its complements.

use alloc::vec::Vec;
use core::array;

use elimflow_graph::NodeId;

use super::flow::Arc;
use crate::words::Word;

/// The words in the widest row: one cache line, and one AVX-512 vector.
pub(super) const MOST_LANES: usize = 8;

/// One node's share of a strip of facts.
pub(super) type Row<const LANES: usize> = [Word; LANES];

/// A function on rows: the facts that it generates, then those that it kills.
pub(super) type Transfer<const LANES: usize> = [Row<LANES>; 2];

/// Builds a row lane by lane, in a form that the compiler turns into vector instructions.
#[inline(always)]
pub(super) fn lanewise<const LANES: usize>(lane: impl Fn(usize) -> Word) -> Row<LANES> {
    array::from_fn(lane)
}

#[inline(always)]
pub(super) fn apply<const LANES: usize>(
    transfer: &Transfer<LANES>,
    input: &Row<LANES>,
) -> Row<LANES> {
    let [generated, killed] = transfer;
    lanewise(|lane| generated[lane] | input[lane] & !killed[lane])
}

/// Adds `facts` to `row`, and tells whether that changed it.
#[inline(always)]
pub(super) fn absorb<const LANES: usize>(row: &mut Row<LANES>, facts: &Row<LANES>) -> bool {
    let before = *row;
    *row = lanewise(|lane| before[lane] | facts[lane]);
    (0..LANES).fold(0, |new, lane| new | facts[lane] & !before[lane]) != 0
}

/// One strip's rows while it is solved, each table by node.
pub(super) struct Rows<'a, const LANES: usize> {
    /// The nodes' own functions, then any that a solver has asked room for.
    pub(super) transfers: &'a mut [Transfer<LANES>],
    pub(super) inputs: &'a mut [Row<LANES>],
    pub(super) outputs: &'a mut [Row<LANES>],
    pub(super) boundary: Row<LANES>,
}

impl<const LANES: usize> Rows<'_, LANES> {
    /// Empties every input, and lets the boundary into `starts`.
    #[inline(always)]
    pub(super) fn start(&mut self, starts: &[NodeId]) {
        self.inputs.fill([0; LANES]);
        for start in starts {
            self.inputs[start.index()] = self.boundary;
        }
    }

    /// Carries facts along `arc`, and tells whether its target gained any.
    #[inline(always)]
    pub(super) fn relax(&mut self, arc: Arc) -> bool {
        let source = arc.source.index();
        let output = apply(&self.transfers[source], &self.inputs[source]);
        absorb(&mut self.inputs[arc.target.index()], &output)
    }

    /// Sets the outputs of `nodes` from their inputs. Over the whole tables, the compiler would
    /// vectorise across rows, with gathers that take several times as long.
    #[inline(always)]
    pub(super) fn finish(&mut self, nodes: &[NodeId]) {
        for node in nodes.iter().map(|node| node.index()) {
            self.outputs[node] = apply(&self.transfers[node], &self.inputs[node]);
        }
    }
}

/// A loop over rows, compiled for each width and each level of vector instructions.
pub(super) trait Kernel {
    type Output;

    /// Must be `#[inline(always)]`, like all that it calls for each row: only inlined code gets the
    /// chosen instructions.
    fn run<const LANES: usize>(self, rows: Rows<'_, LANES>) -> Self::Output;
}

/// [`Rows`] whose width is known only at run time: 1, 2, 4 or 8 words.
pub(super) struct AnyRows<'a> {
    transfers: &'a mut [Word],
    inputs: &'a mut [Word],
    outputs: &'a mut [Word],
    boundary: &'a [Word],
}

impl<'a> AnyRows<'a> {
    /// `words` holds the inputs, then the outputs. `boundary` has a word for each lane.
    pub(super) fn new(
        transfers: &'a mut [Word],
        words: &'a mut [Word],
        boundary: &'a [Word],
    ) -> Self {
        let (inputs, outputs) = words.split_at_mut(words.len() / 2);
        Self { transfers, inputs, outputs, boundary }
    }

    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.boundary.len() {
            1 => kernel.run(self.with_lanes::<1>()),
            2 => kernel.run(self.with_lanes::<2>()),
            4 => vectorized(kernel, self.with_lanes::<4>()),
            _ => vectorized(kernel, self.with_lanes::<MOST_LANES>()),
        }
    }

    #[inline(always)]
    fn with_lanes<const LANES: usize>(self) -> Rows<'a, LANES> {
        Rows {
            transfers: self.transfers.as_chunks_mut().0.as_chunks_mut().0,
            inputs: self.inputs.as_chunks_mut().0,
            outputs: self.outputs.as_chunks_mut().0,
            boundary: lanewise(|lane| self.boundary[lane]),
        }
    }
}

/// Each level adds a copy of the loops to a user's program, so only those with wider vectors get one.
fn vectorized<K: Kernel, const LANES: usize>(kernel: K, rows: Rows<'_, LANES>) -> K::Output {
    #[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
    {
        use fearless_simd::{Level, Simd};
        let level = Level::new();
        if let Some(simd) = level.as_avx512() {
            return simd.vectorize(
                #[inline(always)]
                || kernel.run(rows),
            );
        } else if let Some(simd) = level.as_avx2() {
            return simd.vectorize(
                #[inline(always)]
                || kernel.run(rows),
            );
        }
    }
    kernel.run(rows)
}

/// Words that start on a cache line, so that no row lies across two.
#[derive(Clone, Debug, Default)]
pub(super) struct AlignedWords {
    words: Vec<Word>,
    start: usize,
}

impl AlignedWords {
    /// The first `len` words, which hold whatever an earlier use left.
    pub(super) fn reuse(&mut self, len: usize) -> &mut [Word] {
        if self.words.len() < len + MOST_LANES {
            self.words = Vec::new();
            self.words = alloc::vec![0; len + MOST_LANES];
        }
        let line = MOST_LANES * size_of::<Word>();
        self.start = self.words.as_ptr().addr().wrapping_neg() % line / size_of::<Word>();
        &mut self.words[self.start..][..len]
    }

    #[inline]
    pub(super) fn as_slice(&self) -> &[Word] {
        &self.words[self.start..]
    }
}
