//! Finds a code's low-weight codewords with random information sets (Lee and Brickell 1988).
//!
//! Each trial makes the generator matrix systematic on a random information set, and weighs its rows
//! and the sums of two rows. That finds every codeword with at most two ones in the set.

use std::collections::BTreeSet;

use fearless_simd::dispatch;
use paclab_coding::{Code, isa};
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::frame::Snr;

/// The operations on 64-bit words that a search may take: a few seconds' worth.
const MOST_WORK: usize = 1 << 31;
const MOST_CODEWORDS: usize = 1 << 16;
/// The most 64-bit words in all the codewords that are kept.
const MOST_MEMORY: usize = 1 << 20;
/// A codeword is kept if its pairwise error is at least this share of the union bound.
const SHARE_WORTH_KEEPING: f64 = 1e-7;
/// The search goes on until it has probably found every codeword that has this share.
const SHARE_WORTH_FINDING: f64 = 1e-5;
const PROBABLY: f64 = 0.9;

/// A codeword's weight, and its packed bits.
pub type Word = (usize, Vec<u64>);

pub struct Search {
    /// Lightest first.
    pub words: BTreeSet<Word>,
    /// Set once there is no room for more: the weight at which the list is cut short, and an estimate
    /// of the codewords that have it.
    cut: Option<(usize, f64)>,
    trials: usize,
    length: usize,
    dimension: usize,
}

impl Search {
    /// Finds the codewords that matter at this SNR, as far as [`MOST_WORK`] allows. It calls
    /// `on_trial` as it goes.
    pub fn run(
        code: &Code,
        snr: Snr,
        random: &mut Xoshiro256PlusPlus,
        on_trial: impl Fn(),
    ) -> Self {
        let (length, dimension) = (code.length(), code.dimension());
        let mut search = Self { words: BTreeSet::new(), cut: None, trials: 0, length, dimension };
        let width = length.div_ceil(64);
        let most_trials = MOST_WORK / (3 * dimension * dimension * width / 2 + 8 * length);
        if most_trials == 0 {
            return search;
        }
        let mut rows = code.generator_matrix().words().to_vec();
        let (mut columns, mut heaviest_kept) = (Vec::from_iter(0..length), length);
        while search.trials < most_trials {
            let more_trials = (search.trials / 8).clamp(1, most_trials - search.trials);
            for _ in 0..more_trials {
                on_trial();
                search.trials += 1;
                columns.shuffle(random);
                dispatch!(isa::level(), _ => {
                    make_systematic(&mut rows, width, &columns);
                    search.weigh_rows_and_pairs(&rows, width, heaviest_kept);
                });
            }
            let union_bound: f64 = weights(&search.words)
                .map(|(weight, count)| count as f64 * snr.pairwise_error(weight))
                .sum();
            let heaviest_with = |share: f64| {
                let has_share = |weight: &usize| snr.pairwise_error(*weight) > share * union_bound;
                (1..=length).take_while(has_share).count()
            };
            heaviest_kept = heaviest_kept.min(heaviest_with(SHARE_WORTH_KEEPING));
            search.words.split_off(&(heaviest_kept + 1, Vec::new()));
            if search.complete_weight() >= heaviest_with(SHARE_WORTH_FINDING) {
                break;
            }
        }
        search
    }

    #[inline(always)]
    fn weigh_rows_and_pairs(&mut self, rows: &[u64], width: usize, heaviest_kept: usize) {
        let zero = vec![0; width];
        for (index, first) in rows.chunks_exact(width).enumerate() {
            for second in rows[..index * width].chunks_exact(width).chain([&zero[..]]) {
                let sum = first.iter().zip(second).map(|(a, b)| a ^ b);
                let weight = sum.clone().map(u64::count_ones).sum::<u32>() as usize;
                if weight <= heaviest_kept && self.cut.is_none_or(|(cut, _)| weight < cut) {
                    self.keep((weight, sum.collect()));
                }
            }
        }
    }

    /// Once there is no room for more, the heaviest codeword gives way.
    fn keep(&mut self, word: Word) {
        let room = MOST_CODEWORDS.min(MOST_MEMORY / word.1.len());
        self.words.insert(word);
        if self.words.len() > room
            && let Some((weight, _)) = self.words.pop_last()
            && self.cut.is_none_or(|(cut, _)| weight < cut)
        {
            let found = self.words.range((weight, Vec::new())..).count() + 1;
            self.cut = Some((weight, self.estimated_count(weight, found)));
        }
    }

    /// About how many codewords have a weight, of which this many are in the list.
    pub fn estimated_count(&self, weight: usize, listed: usize) -> f64 {
        match self.cut {
            Some((cut, count)) if cut == weight => count,
            _ => listed as f64 / self.probability_found(weight).max(1e-12),
        }
    }

    /// The probability that a given codeword of this weight was found. It takes every set of K
    /// columns to be an information set, which is only roughly so.
    fn probability_found(&self, weight: usize) -> f64 {
        let (n, k) = (self.length, self.dimension);
        let hypergeometric = |ones: usize| match ones <= weight.min(k) && weight - ones <= n - k {
            true => libm::exp(
                log_binomial(k, ones) + log_binomial(n - k, weight - ones)
                    - log_binomial(n, weight),
            ),
            false => 0.0,
        };
        let in_one_trial = (hypergeometric(1) + hypergeometric(2)).min(1.0);
        1.0 - libm::pow(1.0 - in_one_trial, self.trials as f64)
    }

    /// Any codeword up to this weight was probably found.
    pub fn complete_weight(&self) -> usize {
        (1..=self.length).take_while(|&weight| self.probability_found(weight) >= PROBABLY).count()
    }
}

/// Each weight among codewords that are in order of weight, with the number that have it.
pub fn weights<'a>(
    words: impl IntoIterator<Item = &'a Word>,
) -> impl Iterator<Item = (usize, usize)> {
    let mut counts: Vec<(usize, usize)> = Vec::new();
    for &(weight, _) in words {
        match counts.last_mut() {
            Some((last, count)) if *last == weight => *count += 1,
            _ => counts.push((weight, 1)),
        }
    }
    counts.into_iter()
}

/// Gauss-Jordan elimination on packed rows, with the pivots tried in the order of `columns`.
#[inline(always)]
fn make_systematic(rows: &mut [u64], width: usize, columns: &[usize]) {
    let (count, mut rank, mut pivot) = (rows.len() / width, 0, vec![0; width]);
    for &column in columns {
        let bit = |row: &[u64]| row[column / 64] >> (column % 64) & 1;
        let Some(found) = (rank..count).find(|row| bit(&rows[row * width..]) == 1) else {
            continue;
        };
        pivot.copy_from_slice(&rows[found * width..][..width]);
        rows.copy_within(rank * width..(rank + 1) * width, found * width);
        for row in rows.chunks_exact_mut(width) {
            let mask = bit(row).wrapping_neg();
            row.iter_mut().zip(&pivot).for_each(|(word, pivot)| *word ^= pivot & mask);
        }
        rows[rank * width..][..width].copy_from_slice(&pivot);
        rank += 1;
    }
}

fn log_binomial(n: usize, k: usize) -> f64 {
    let log_factorial = |n: usize| libm::lgamma(n as f64 + 1.0);
    log_factorial(n) - log_factorial(k) - log_factorial(n - k)
}
