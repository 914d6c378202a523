//! [Elimination without a subtraction](super::subtraction_free) on a dense matrix.
//!
//! Entry `(i, j)` is the chance that node `j` is the next remaining one after node `i`. Nodes are
//! removed in the order of their rows. Removing `k` divides the rest of its row by its chance to
//! escape, and adds that row, times entry `(i, k)`, to each later row `i`. This is an LU
//! factorisation, whose n³/3 products all lie in one loop that the compiler vectorises. The diagonal
//! collects the chances to return, and is never read.
//!
//! The matrix holds `f64`, whose range is too small for some chains. So each chance is stored times
//! 2¹⁰²⁰, but for the divided rows, and each factor is checked to be 0 or at least 2⁻¹⁰²⁰ before
//! scaling. A stored product of two factors then lies between 2⁻¹⁰²⁰ and about 2¹⁰²⁰, so nothing
//! underflows or overflows. If a check fails, the same code runs again on [`Wide`] numbers. Visits
//! and chances to leave take only n² operations, and are always wide.

use alloc::vec::Vec;
use core::array;
use core::ops::{Add, Mul};

use super::wide::{Wide, power_of_two};
use crate::budget::{Budget, BudgetError, Work};

const SCALE: f64 = power_of_two(1020);

/// The number of removed rows that are added to a row in one pass over it.
const GROUP: usize = 4;

/// The number of removed rows that stay in the cache while all later rows stream past them.
const PANEL: usize = 8 * GROUP;

/// What enters a node from outside the matrix, and its chance to leave the matrix in one move.
#[derive(Clone, Copy)]
pub(super) struct Flow {
    pub(super) visits: Wide,
    pub(super) exit: Wide,
}

/// Whether to remove one of `node_count` nodes from a matrix is faster than this many sparse products.
pub(super) fn is_faster(node_count: usize, products: u64) -> bool {
    (node_count as u64).pow(2) / f64::PRODUCTS_PER_STEP <= products
}

/// The `flows` with each node's total visits. Each of `links` is a source, a target and a chance.
/// The steps are paid before a matrix is allocated.
pub(super) fn solve(
    flows: &[Flow],
    links: impl Iterator<Item = ([usize; 2], Wide)> + Clone,
    budget: &mut Budget,
    work: Work,
) -> Result<Vec<Flow>, BudgetError> {
    let products = (flows.len() as u64).saturating_pow(3) / 3;
    budget.spend(products / f64::PRODUCTS_PER_STEP, work)?;
    if let Some(solved) = solve_in::<f64>(flows, links.clone()) {
        return Ok(solved);
    }
    budget.spend(products / Wide::PRODUCTS_PER_STEP, work)?;
    Ok(solve_in::<Wide>(flows, links).expect("every number fits a wide one"))
}

/// An entry of the matrix.
trait Number: Copy + PartialEq + Add<Output = Self> + Mul<Output = Self> {
    const NOTHING: Self;

    /// How many products a step of the budget pays for. In a sparse elimination it is one.
    const PRODUCTS_PER_STEP: u64;

    /// `None` if `number` is positive but too small to be a factor.
    fn narrow(number: Wide) -> Option<Self>;

    fn widen(self) -> Wide;
}

impl Number for f64 {
    const NOTHING: Self = 0.0;
    const PRODUCTS_PER_STEP: u64 = 256;

    #[inline]
    fn narrow(number: Wide) -> Option<Self> {
        Some(number.to_f64()).filter(|&narrow| narrow >= 1.0 / SCALE || number == Wide::ZERO)
    }

    #[inline]
    fn widen(self) -> Wide {
        Wide::new(self)
    }
}

impl Number for Wide {
    const NOTHING: Self = Self::ZERO;
    const PRODUCTS_PER_STEP: u64 = 64;

    fn narrow(number: Wide) -> Option<Self> {
        Some(number)
    }

    fn widen(self) -> Wide {
        self
    }
}

/// As [`solve`], or `None` if some factor is too small for `N`.
fn solve_in<N: Number>(
    flows: &[Flow],
    links: impl Iterator<Item = ([usize; 2], Wide)>,
) -> Option<Vec<Flow>> {
    let (size, scale) = (flows.len(), Wide::new(SCALE));
    let mut matrix = alloc::vec![N::NOTHING; size * size];
    for ([source, target], chance) in links {
        let entry = &mut matrix[source * size + target];
        *entry = *entry + N::narrow(chance * scale)?;
    }

    let (mut flows, mut escapes) = (flows.to_vec(), Vec::with_capacity(size));
    for first in (0..size).step_by(PANEL) {
        let end = size.min(first + PANEL);
        for node in first..size {
            let (earlier, later) = matrix.split_at_mut(node * size);
            let entries = &mut later[..size];
            add_rows(entries, &earlier[first * size..node.min(end) * size], first);
            if node < end {
                escapes.push(remove(node, entries, &mut flows)?);
            }
        }
    }

    // Left of the diagonal, a row holds the links that its node had to each earlier one when that
    // was removed. A node's visits are complete once all later nodes have passed theirs back.
    for (node, entries) in matrix.chunks_exact(size).enumerate().rev() {
        flows[node].visits = flows[node].visits / escapes[node];
        let scaled_visits = flows[node].visits / scale;
        for (earlier, entry) in flows[..node].iter_mut().zip(entries) {
            earlier.visits += scaled_visits * entry.widen();
        }
    }
    Some(flows)
}

/// Removes `node`, to whose row all earlier rows have been added, and returns its chance to escape:
/// to reach a later node or leave the matrix before it returns to itself.
fn remove<N: Number>(node: usize, entries: &mut [N], flows: &mut [Flow]) -> Option<Wide> {
    let scale = Wide::new(SCALE);
    let Flow { visits, mut exit } = flows[node];
    for (entry, earlier) in entries.iter().zip(&flows[..node]) {
        let chance = entry.widen() / scale;
        // The entry has been a factor, so it must not be too small.
        N::narrow(chance)?;
        exit += chance * earlier.exit;
    }
    let onward = &mut entries[node + 1..];
    let scaled_escape = exit * scale + onward.iter().map(|entry| entry.widen()).sum();
    debug_assert!(scaled_escape != Wide::ZERO, "every walk of the chain ends");
    for (entry, later) in onward.iter_mut().zip(&mut flows[node + 1..]) {
        let share = entry.widen() / scaled_escape;
        *entry = N::narrow(share)?;
        later.visits += visits * share;
    }
    let escape = scaled_escape / scale;
    flows[node].exit = exit / escape;
    Some(escape)
}

/// Replaces the links from one node to some removed nodes by the links that those have. `removed`
/// holds their rows, and the first of them is that of node `first`.
fn add_rows<N: Number>(entries: &mut [N], removed: &[N], mut first: usize) {
    let size = entries.len();
    let mut groups = removed.chunks_exact(GROUP * size);
    for group in &mut groups {
        add_group::<N, GROUP>(entries, group, first);
        first += GROUP;
    }
    for (row, node) in groups.remainder().chunks_exact(size).zip(first..) {
        add_group::<N, 1>(entries, row, node);
    }
}

/// As [`add_rows`], for exactly `COUNT` rows.
#[inline]
fn add_group<N: Number, const COUNT: usize>(entries: &mut [N], removed: &[N], first: usize) {
    let (size, end) = (entries.len(), first + COUNT);
    // A removed node may lead to a later one of the group, whose factor then grows.
    for (row, node) in removed.chunks_exact(size).zip(first..) {
        for target in node + 1..end {
            entries[target] = entries[target] + entries[node] * row[target];
        }
    }
    let factors: [N; COUNT] = array::from_fn(|at| entries[first + at]);
    if factors == [N::NOTHING; COUNT] {
        return;
    }
    let onward = &mut entries[end..];
    let rows: [&[N]; COUNT] = array::from_fn(|at| &removed[at * size + end..][..onward.len()]);
    for (target, entry) in onward.iter_mut().enumerate() {
        *entry = (0..COUNT).fold(*entry, |sum, at| sum + factors[at] * rows[at][target]);
    }
}
