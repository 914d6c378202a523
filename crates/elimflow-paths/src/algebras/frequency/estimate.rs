//! Sums of path probabilities, with a running error analysis as in Higham, "Accuracy and stability
//! of numerical algorithms" (2002), section 3.3.
//!
//! Invariant: the exact sum lies within `value · (1 ± error)`.

use elimflow_expr::Algebra;

use super::wide::Wide;

/// The most that one operation on `f64` is off by, relative to its result.
pub(super) const ROUNDING: f64 = f64::EPSILON / 2.0;

/// A probability or an expected number of visits, with a bound on what rounding has done to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    value: Wide,
    /// Infinite if nothing is known.
    error: f64,
}

impl Estimate {
    const UNKNOWN: Self = Self { value: Wide::ONE, error: f64::INFINITY };

    /// The weight of an edge, or `None` unless `probability` lies between 0 and 1. It is taken as
    /// rounded once.
    pub fn of_probability(probability: f64) -> Option<Self> {
        (0.0..=1.0).contains(&probability).then(|| Self::new(Wide::new(probability), ROUNDING))
    }

    /// The number, if it is surely finite and its relative error is at most `tolerance`. One too
    /// large for `f64` is `f64::MAX`, and one too small is 0.
    pub fn within(self, tolerance: f64) -> Option<f64> {
        (self.error.is_finite() && self.error <= tolerance).then(|| self.value.to_f64())
    }

    #[inline]
    pub(super) fn new(value: Wide, error: f64) -> Self {
        if value == Wide::ZERO {
            Self { value, error: 0.0 }
        } else if error < 1.0 {
            Self { value, error }
        } else {
            Self::UNKNOWN
        }
    }
}

/// The algebra of [`Estimate`]: paths multiply their edges' probabilities, and add up.
///
/// Take [`frequencies`](super::frequencies) for a whole graph, since it also deals with endless and
/// rarely left loops. This is for other uses, such as an incremental solver.
///
/// ```
/// use elimflow_expr::Algebra;
/// use elimflow_paths::algebras::{Estimate, ExpectedVisits};
///
/// let visits = |again| ExpectedVisits.star(&Estimate::of_probability(again).unwrap());
/// assert_eq!(visits(0.75).within(1e-12), Some(4.0));
/// assert_eq!(visits(1.0 - 1e-12).within(1e-6), None);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct ExpectedVisits;

impl Algebra for ExpectedVisits {
    type Value = Estimate;

    #[inline]
    fn zero(&mut self) -> Estimate {
        Estimate::new(Wide::ZERO, 0.0)
    }

    #[inline]
    fn one(&mut self) -> Estimate {
        Estimate::new(Wide::ONE, 0.0)
    }

    #[inline]
    fn seq(&mut self, first: &Estimate, second: &Estimate) -> Estimate {
        let is_exact = first.value == Wide::ONE || second.value == Wide::ONE;
        let inherited = first.error + second.error + first.error * second.error;
        Estimate::new(first.value * second.value, inherited + if is_exact { 0.0 } else { ROUNDING })
    }

    #[inline]
    fn alt(&mut self, left: &Estimate, right: &Estimate) -> Estimate {
        if left.value == Wide::ZERO {
            return *right;
        }
        let sum = left.value + right.value;
        let share = |term: &Estimate| term.error * (term.value / sum).to_f64();
        Estimate::new(sum, share(left) + share(right) + ROUNDING)
    }

    #[inline]
    fn star(&mut self, body: &Estimate) -> Estimate {
        let again = body.value.to_f64();
        // `slack` is the absolute error of both the chance to go round again and that to escape.
        let (escape, slack) = (1.0 - again, again * body.error);
        if escape > slack {
            Estimate::new(Wide::new(1.0 / escape), slack / (escape - slack) + 2.0 * ROUNDING)
        } else {
            Estimate::UNKNOWN
        }
    }
}
