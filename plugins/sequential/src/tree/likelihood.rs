//! Turns the probabilities of paths into scores, without a logarithm.
//!
//! The Fano metric of a path is log₂ P(path | y) plus an [`Offset`] that depends only on its depth.
//! A search only compares metrics, so it can as well compare the likelihoods 2^metric. Write a
//! likelihood as 2ᵉ(1 + f), with e whole and 0 ≤ f < 1. Its score is e + f in fixed point, which is
//! just how a double's exponent and mantissa lie in memory, so a shift extracts it.
//!
//! | Metric | Likelihood | Score ÷ 2⁴³ |
//! |---|---|---|
//! | 3 | 2³ × 1 | 3 |
//! | 3.5 | 2³ × 1.414 | 3.414 |
//! | 4 | 2⁴ × 1 | 4 |
//!
//! So the score rises with the metric, and equals it at whole numbers, but is not linear in
//! between. Multiplying a likelihood by a power of two adds that power to the score, exactly.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, i32x8, u32x8, u64x8};

use super::Score;

/// Leaves the exponent room for the longest code with the largest bias.
pub const FRACTION_BITS: u32 = 43;
/// The bits of a double's mantissa that a score has no room for.
const DROPPED_BITS: u32 = 52 - FRACTION_BITS;
/// Long codes are normalised at this stage, where a pair covers at most 256 bits of x.
pub const SCALED_STAGE: usize = 4;

/// The high half of a score, which places a metric to about a thousandth of a bit. A vector holds
/// twice as many, and they tell which multiples of a whole-number Δ a metric lies between.
pub type CoarseScore = i32;
pub const COARSE_FRACTION_BITS: u32 = FRACTION_BITS - 32;

#[inline(always)]
pub fn coarse(score: Score) -> CoarseScore {
    (score >> 32) as CoarseScore
}

#[inline(always)]
pub fn high_halves<S: Simd>(words: u64x8<S>) -> i32x8<S> {
    let (first, second) = words.split();
    first.bitcast::<i32x8<S>>().unzip_high(second.bitcast::<i32x8<S>>())
}

/// Whether the probability of a plausible path can be too small for a double.
#[inline]
pub fn is_scaled(length: usize) -> bool {
    length > 512
}

pub fn score(metric: f64) -> Score {
    let mantissa = libm::exp2(metric - metric.floor()).to_bits() - 1_f64.to_bits();
    ((metric.floor() as Score) << FRACTION_BITS) + (mantissa >> DROPPED_BITS) as Score
}

pub fn metric(score: Score) -> f64 {
    let mantissa = (score as u64 % (1 << FRACTION_BITS)) << DROPPED_BITS;
    (score >> FRACTION_BITS) as f64 + libm::log2(f64::from_bits(1_f64.to_bits() | mantissa))
}

/// The score of a path, from its probability times the fraction of its [`Offset`], and the `whole`
/// part of that offset.
#[inline(always)]
pub fn score_of_product(product: f64, whole: Score) -> Score {
    (product.to_bits() >> DROPPED_BITS) as Score + whole
}

/// What the metric adds to log₂ P(path | y) at one depth: 1 less the bias, for each level so far.
#[derive(Clone, Copy, Default)]
pub struct Offset {
    /// Two to the power of its fraction.
    factor: f64,
    /// The score of its whole part, less the bias of a double's exponent.
    pub whole: Score,
}

impl Offset {
    /// The offset after each level.
    pub fn of_levels(biases: &[f64]) -> Vec<Self> {
        Vec::from_iter(biases.iter().scan(0.0, |sum: &mut f64, bias| {
            *sum += 1.0 - bias;
            let whole = (sum.floor() as Score - 1023) << FRACTION_BITS;
            Some(Self { factor: libm::exp2(*sum - sum.floor()), whole })
        }))
    }

    /// The first step to a score, which can be taken for many paths at once.
    #[inline(always)]
    pub fn times_fraction<S: Simd, P: SimdFloat<S, Element = f64>>(self, probabilities: P) -> P {
        probabilities * self.factor
    }

    /// The [`CoarseScore`]s of paths of this depth that have these probabilities.
    #[inline(always)]
    pub fn coarse_scores<S: Simd>(self, probabilities: f64x8<S>) -> i32x8<S> {
        let high_halves = high_halves(self.times_fraction(probabilities).bitcast());
        (high_halves.bitcast::<u32x8<S>>() >> DROPPED_BITS).bitcast::<i32x8<S>>()
            + coarse(self.whole)
    }

    /// The score of a probability of 2⁻⁹⁴⁰, above which underflow has cost nothing.
    #[inline(always)]
    pub fn least_exact(self) -> Score {
        self.whole + ((1023 - 940) << FRACTION_BITS)
    }
}
