//! Numbers with the precision of `f64` and no practical limit on the exponent.
//!
//! A thousand nested loops overflow `f64` on the way to an exit that runs once, and ∞ · 0 is NaN.

use core::iter::Sum;
use core::ops::{Add, AddAssign, Div, Mul};

pub(super) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

const BASE: f64 = power_of_two(256);
const LOW: f64 = power_of_two(-128);
const HIGH: f64 = power_of_two(128);

/// The number `mantissa · BASE^exponent`, never negative. Invariant: the mantissa lies in
/// `LOW..HIGH`, or the number is [`Wide::ZERO`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Wide {
    mantissa: f64,
    exponent: i64,
}

impl Wide {
    pub(super) const ZERO: Self = Self { mantissa: 0.0, exponent: i64::MIN / 4 };
    pub(super) const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    /// `number` must be finite and not negative.
    #[inline]
    pub(super) fn new(number: f64) -> Self {
        Self::scaled(number, 0)
    }

    #[inline]
    fn scaled(mut mantissa: f64, mut exponent: i64) -> Self {
        debug_assert!((0.0..f64::INFINITY).contains(&mantissa));
        if mantissa == 0.0 {
            return Self::ZERO;
        }
        while mantissa >= HIGH {
            (mantissa, exponent) = (mantissa / BASE, exponent + 1);
        }
        while mantissa < LOW {
            (mantissa, exponent) = (mantissa * BASE, exponent - 1);
        }
        Self { mantissa, exponent }
    }

    /// The nearest finite `f64`.
    #[inline]
    pub(super) fn to_f64(self) -> f64 {
        let factor = if self.exponent < 0 { 1.0 / BASE } else { BASE };
        // Five factors take any mantissa out of range.
        let factors = 0..self.exponent.abs().min(5);
        factors.fold(self.mantissa, |number, _| number * factor).min(f64::MAX)
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) =
            if self.exponent < other.exponent { (other, self) } else { (self, other) };
        match large.exponent - small.exponent {
            0 => Self::scaled(large.mantissa + small.mantissa, large.exponent),
            1 => Self::scaled(large.mantissa + small.mantissa / BASE, large.exponent),
            // The small number is below 2⁻²⁵⁶ of the large one, and would be rounded away.
            _ => large,
        }
    }
}

impl AddAssign for Wide {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sum for Wide {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::scaled(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for Wide {
    type Output = Self;

    /// The divisor must not be zero.
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::scaled(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}
