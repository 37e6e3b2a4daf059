//! Values with intervals.

use libm::{exp, hypot, log};
pub(crate) use paclab_coding::statistics::Z_95;
use paclab_coding::statistics::clopper_pearson;

/// A value and its 95% interval.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub const fn exact(value: f64) -> Self {
        Self { value, low: value, high: value }
    }

    pub fn around(value: f64, below: f64, above: f64) -> Self {
        Self { value, low: value - below, high: value + above }
    }

    /// The share of `trials` that `count` is, if it can be one.
    pub fn proportion(count: u64, trials: u64) -> Option<Self> {
        (trials > 0 && count <= trials).then(|| {
            let (low, high) = clopper_pearson(count, trials);
            Self { value: count as f64 / trials as f64, low, high }
        })
    }

    pub fn below(self) -> f64 {
        self.value - self.low
    }

    pub fn above(self) -> f64 {
        self.high - self.value
    }

    /// The distance from the value to the further end of the interval.
    pub fn half_width(self) -> f64 {
        self.below().max(self.above())
    }

    pub fn is_exact(self) -> bool {
        self.low == self.high
    }

    /// Whether nothing was seen, so that only the top of the interval means anything.
    pub fn is_upper_limit(self) -> bool {
        self.value == 0.0 && self.low == 0.0 && self.high > 0.0
    }

    /// Applies an increasing function.
    pub fn map(self, f: impl Fn(f64) -> f64) -> Self {
        Self { value: f(self.value), low: f(self.low), high: f(self.high) }
    }

    /// The interval at `z` standard errors in place of [`Z_95`].
    pub fn at(self, z: f64) -> Self {
        Self::around(self.value, self.below() * z / Z_95, self.above() * z / Z_95)
    }

    /// The difference of independent estimates: the half-widths of their intervals add in
    /// quadrature (Newcombe's method).
    pub fn minus(self, other: Self) -> Self {
        let (below, above) =
            (hypot(self.below(), other.above()), hypot(self.above(), other.below()));
        Self::around(self.value - other.value, below, above)
    }

    /// The ratio of independent estimates, if they are not negative and `other` is not 0.
    pub fn over(self, other: Self) -> Option<Self> {
        let logarithm = |x: f64| log(x.max(0.0));
        if self.value < 0.0 || other.value <= 0.0 {
            None
        } else if self.value == 0.0 {
            Some(Self { value: 0.0, low: 0.0, high: self.high / other.low.max(f64::MIN_POSITIVE) })
        } else if self.is_exact() && other.is_exact() {
            Some(Self::exact(self.value / other.value))
        } else {
            Some(self.map(logarithm).minus(other.map(logarithm)).map(exp))
        }
    }
}
