//! The scores of frames, as histograms.
//!
//! A sum of floating-point numbers depends on their order, and so on how threads and shards cut up
//! the frames. A histogram merges exactly, has a bounded size, and keeps the shape of the tail.

use std::collections::BTreeMap;

use rand::Rng;
use serde::{Deserialize, Serialize};

/// A score keeps the top 16 bits of its double: the sign, the exponent and four more.
const BITS_DROPPED: u32 = 48;

/// The scores of a run of frames, for the two kinds of failure.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct SplitScores {
    /// Of the frames that were shifted towards a codeword.
    pub direct: Scores,
    /// Of all frames, at the start SNR.
    pub annealed: Scores,
}

impl SplitScores {
    pub fn merge(&mut self, other: &Self) {
        self.direct.merge(&other.direct);
        self.annealed.merge(&other.annealed);
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The frames that ended as failures at the target SNR.
    pub fn failures(&self) -> u64 {
        self.direct.nonzero().saturating_add(self.annealed.nonzero())
    }

    /// Whether this many frames could have given them.
    pub fn is_plausible(&self, frames: u64) -> bool {
        [&self.direct, &self.annealed].iter().all(|scores| {
            scores.draws <= frames
                && scores.nonzero() <= scores.draws
                && scores.values().all(|(value, _)| value > 0.0 && value.is_finite())
        })
    }
}

/// Independent scores, whose mean is a probability.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Scores {
    /// All the scores, with the zeros.
    draws: u64,
    /// The number of scores with each value other than zero, by its top bits.
    counts: BTreeMap<u16, u64>,
}

impl Scores {
    pub fn add_zeros(&mut self, count: u64) {
        self.draws += count;
    }

    /// Rounds `score` up or down at random, with the odds that leave its mean as it is.
    pub fn replace_a_zero(&mut self, score: f64, random: &mut impl Rng) {
        let rounded =
            (score.to_bits() + (random.next_u64() >> (64 - BITS_DROPPED))) >> BITS_DROPPED;
        if rounded > 0 {
            *self.counts.entry(rounded as u16).or_default() += 1;
        }
    }

    fn merge(&mut self, other: &Self) {
        self.draws += other.draws;
        for (&bits, count) in &other.counts {
            *self.counts.entry(bits).or_default() += count;
        }
    }

    /// Each value other than zero, in ascending order, with its count.
    fn values(&self) -> impl DoubleEndedIterator<Item = (f64, u64)> {
        let value = |bits: u16| f64::from_bits(u64::from(bits) << BITS_DROPPED);
        self.counts.iter().map(move |(&bits, &count)| (value(bits), count))
    }

    pub fn draws(&self) -> u64 {
        self.draws
    }

    pub fn nonzero(&self) -> u64 {
        self.counts.values().fold(0, |sum, &count| sum.saturating_add(count))
    }

    /// The mean, and its standard error.
    pub fn mean(&self) -> (f64, f64) {
        let draws = self.draws.max(1) as f64;
        let moment = |power: fn(f64) -> f64| {
            self.values().map(|(value, count)| count as f64 * power(value)).sum::<f64>() / draws
        };
        let (mean, mean_square) = (moment(|x| x).abs(), moment(|x| x * x));
        (mean, ((mean_square - mean * mean).max(0.0) / draws).sqrt())
    }

    /// Hill's (1975) estimate of ξ in P(score > x) ~ x^(−1/ξ), from the largest fifth of the m scores
    /// other than zero, or the largest 3√m if those are fewer. From ξ = 1 on, the mean would not exist.
    pub fn tail_index(&self) -> Option<f64> {
        let nonzero = self.nonzero() as f64;
        let largest = (nonzero / 5.0).min(3.0 * nonzero.sqrt()) as usize;
        let descending = self.values().rev();
        let mut logs = descending.flat_map(|(x, count)| (0..count).map(move |_| libm::log(x)));
        let sum: f64 = logs.by_ref().take(largest).sum();
        logs.next().filter(|_| largest > 0).map(|threshold| sum / largest as f64 - threshold)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    fn scores(count: u64, mut draw: impl FnMut(f64) -> f64) -> Scores {
        let (mut scores, mut random) = (Scores::default(), Xoshiro256PlusPlus::seed_from_u64(1));
        scores.add_zeros(count);
        for _ in 0..count {
            scores.replace_a_zero(draw(1.0 - random.random::<f64>()), &mut random);
        }
        scores
    }

    #[test]
    fn rounding_keeps_the_mean_even_across_a_power_of_two() {
        for value in [1.01, 1.99, 3.3e-12] {
            let (mean, error) = scores(40_000, |_| value).mean();
            assert!((mean - value).abs() < 4.0 * error && error < 2e-4 * value, "{mean} ± {error}");
        }
        assert_eq!(scores(1000, |_| 0.0).nonzero(), 0);
    }

    #[test]
    fn the_tail_index_is_that_of_a_pareto_distribution() {
        for index in [0.3, 1.0, 2.0] {
            let found = scores(40_000, |uniform| libm::pow(uniform, -index)).tail_index().unwrap();
            assert!((found / index - 1.0).abs() < 0.15, "{found} for {index}");
        }
        assert_eq!(scores(4, |uniform| uniform).tail_index(), None);
    }
}
