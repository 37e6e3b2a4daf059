//! The Pareto front of a PAC code's data sets, which trade decoding cost against error probability.
//!
//! Two models judge a data set. They are good for ranking, and only a simulation gives true values.
//!
//! - The *error probability* is the union bound over the codewords that a random convolution leaves
//!   on average: each frozen position after a word's first 1 halves its chance to be in the code.
//!   Frames that any code would lose are left out, or the heavy words would swamp the sum.
//! - The *cost* of sequential decoding counts the wrong paths that look as good as the right one: a data
//!   position doubles them, every position keeps a share (1 + Z)/2, and a data position starts Z more.
//!   It is their sum over the positions. The share is 2^(−E₀(ρ)/ρ), with Gallager's function of the bit
//!   channel, as in the bound on the ρ-th moment of the visits. For ρ = 1, Z is the Bhattacharyya
//!   parameter. A higher moment gives more weight to the hard frames.

use std::collections::BTreeMap;

use libm::{exp, exp2, log, pow};
use paclab_coding::construction::{gaussian_means, gaussian_order};

use super::word_errors::{coset_spectra, pairwise_errors};

/// The longest code whose counts of words fit a float.
pub const MAX_FRONT_LENGTH: usize = 1024;

/// The data sets of the front are about this far apart in the logarithm of their cost.
const BIN_WIDTH: f64 = 0.1;
/// A step tries each swap of this many positions to drop with this many to add.
const SHORTLIST: usize = 10;

/// A data set, and what the two models say of it.
pub struct Rated {
    pub data_set: Vec<usize>,
    pub cost: f64,
    pub union_bound: f64,
}

/// Data sets of `count` positions by rising cost at `snr_db`, with ρ = `moment`: those that no
/// cheaper one matches in error probability, and those of the rules `polar` and `rm-polar`.
pub fn pareto_front(length: usize, count: usize, snr_db: f64, moment: u32) -> Vec<Rated> {
    let mut order = gaussian_order(length, snr_db);
    let most_reliable = mask(&order, count);
    let fewest_ones = order[length - count..].iter().map(|row| row.count_ones()).min().unwrap_or(0);
    order.sort_by_key(|index| index.count_ones());
    let heaviest = mask(&order, count);
    let model = Model::new(length, count, snr_db, moment);

    // One search starts from the cheapest data set, and the other from the strongest.
    let multipliers = Vec::from_iter((-12..=8).map(|step| exp2(f64::from(step) / 2.0)));
    let search = || LocalSearch { model: &model, fewest_ones, best: BestByCost::default() };
    let (mut best, from_strongest) = rayon::join(
        || search().run(most_reliable.clone(), multipliers.iter().rev()),
        || search().run(heaviest.clone(), multipliers.iter()),
    );
    for (bin, (error, is_data)) in from_strongest.0 {
        best.offer(bin, error, &is_data);
    }

    let (mut front, mut least_error) = (vec![most_reliable, heaviest], f64::INFINITY);
    front.dedup();
    for (error, is_data) in best.0.into_values() {
        if error < least_error && !front.contains(&is_data) {
            front.push(is_data);
        }
        least_error = least_error.min(error);
    }
    front.sort_by(|a, b| model.judge(a).1.total_cmp(&model.judge(b).1));
    let rated = |is_data: Vec<bool>| {
        let (error, cost) = model.judge(&is_data);
        let data_set = (0..length).filter(|&index| is_data[index]).collect();
        Rated { data_set, cost: exp(cost), union_bound: exp(error) }
    };
    front.into_iter().map(rated).collect()
}

/// Marks the last `count` indices of `order`.
fn mask(order: &[usize], count: usize) -> Vec<bool> {
    let mut is_data = vec![false; order.len()];
    order[order.len() - count..].iter().for_each(|&index| is_data[index] = true);
    is_data
}

struct Model {
    /// For each position, the union bound over the words whose u has its first 1 there.
    unions: Vec<f64>,
    /// For each position, Z.
    unreliabilities: Vec<f64>,
}

impl Model {
    fn new(length: usize, dimension: usize, snr_db: f64, moment: u32) -> Self {
        let errors = pairwise_errors(length, dimension, snr_db);
        let union = |counts: Vec<f64>| counts.iter().zip(&errors).map(|(a, b)| a * b).sum();
        let from_mean = |mean: f64| unreliability(mean, moment);
        Self {
            unions: coset_spectra(length).into_iter().map(union).collect(),
            unreliabilities: gaussian_means(length, snr_db).into_iter().map(from_mean).collect(),
        }
    }

    /// The logarithms of the error probability and of the cost.
    fn judge(&self, is_data: &[bool]) -> (f64, f64) {
        let (mut error, mut wrong_paths, mut cost) = (0.0, 0.0, 1.0);
        for ((&is_data, union), z) in is_data.iter().zip(&self.unions).zip(&self.unreliabilities) {
            error = if is_data { error + union } else { error / 2.0 };
            let branched = wrong_paths * (1.0 + z);
            wrong_paths = if is_data { branched + z } else { branched / 2.0 };
            cost += wrong_paths;
        }
        (log(error.clamp(f64::MIN_POSITIVE, f64::MAX)), log(cost.min(f64::MAX)))
    }
}

/// Z for a Gaussian LLR L with this `mean`. (1 + Z)^ρ is the mean of (1 + e^(−L/(1 + ρ)))^ρ, and each
/// term of its binomial expansion is known, as the mean of e^(−tL) is e^(−mean t (1 − t)).
fn unreliability(mean: f64, moment: u32) -> f64 {
    let (rho, mut binomial, mut sum) = (f64::from(moment), 1.0, 0.0);
    for power in (0..=moment).map(f64::from) {
        let t = power / (1.0 + rho);
        sum += binomial * exp(-mean * t * (1.0 - t));
        binomial *= (rho - power) / (power + 1.0);
    }
    pow(sum, 1.0 / rho) - 1.0
}

/// For each bin of the cost, the data set with the least error probability so far.
#[derive(Default)]
struct BestByCost(BTreeMap<u64, (f64, Vec<bool>)>);

impl BestByCost {
    fn offer(&mut self, bin: u64, error: f64, is_data: &[bool]) {
        let best = self.0.entry(bin).or_insert((f64::INFINITY, Vec::new()));
        if error < best.0 {
            *best = (error, is_data.to_vec());
        }
    }
}

/// Improves a data set by swapping a data position with a frozen one.
struct LocalSearch<'a> {
    model: &'a Model,
    /// No row may weigh less than all of the polar rule's. The model would trust the convolution to
    /// make up for any row, which a short one cannot.
    fewest_ones: u32,
    best: BestByCost,
}

impl LocalSearch<'_> {
    /// Minimises ln error + multiplier × ln cost for each Lagrange multiplier in turn.
    fn run<'a>(
        mut self,
        mut is_data: Vec<bool>,
        multipliers: impl Iterator<Item = &'a f64>,
    ) -> BestByCost {
        for &multiplier in multipliers {
            while let Some(swap) = self.best_swap(&mut is_data, multiplier) {
                is_data.swap(swap.0, swap.1);
            }
        }
        self.best
    }

    fn best_swap(&mut self, is_data: &mut [bool], multiplier: f64) -> Option<(usize, usize)> {
        let (mut best, mut lowest) = (None, self.record(is_data, multiplier));
        let [drops, adds] = [true, false].map(|role| self.shortlist(is_data, role, multiplier));
        for (&drop, &add) in drops.iter().flat_map(|drop| adds.iter().map(move |add| (drop, add))) {
            is_data.swap(drop, add);
            let value = self.record(is_data, multiplier);
            is_data.swap(drop, add);
            if value < lowest {
                (best, lowest) = (Some((drop, add)), value);
            }
        }
        best
    }

    /// The positions with this `role` that do best when each alone takes the other.
    fn shortlist(&self, is_data: &mut [bool], role: bool, multiplier: f64) -> Vec<usize> {
        let mut values = Vec::new();
        for position in 0..is_data.len() {
            if is_data[position] == role && position.count_ones() >= self.fewest_ones {
                is_data[position] = !role;
                let (error, cost) = self.model.judge(is_data);
                is_data[position] = role;
                values.push((error + multiplier * cost, position));
            }
        }
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        values.into_iter().take(SHORTLIST).map(|(_, position)| position).collect()
    }

    /// Offers a data set to the front, and returns its value at `multiplier`.
    fn record(&mut self, is_data: &[bool], multiplier: f64) -> f64 {
        let (error, cost) = self.model.judge(is_data);
        self.best.offer((cost / BIN_WIDTH) as u64, error, is_data);
        error + multiplier * cost
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unreliability_equals_its_integral() {
        const STEP: f64 = 0.01;
        for (mean, moment) in [(0.5, 1), (6.0, 1), (6.0, 2), (2.0, 4), (20.0, 4), (9.0, 8)] {
            let rho = f64::from(moment);
            let term = |z: f64| {
                let llr = mean + z * libm::sqrt(2.0 * mean);
                pow(1.0 + exp(-llr / (1.0 + rho)), rho) * exp(-z * z / 2.0)
            };
            let sum: f64 = (-1500..1500).map(|step| term(f64::from(step) * STEP)).sum();
            let expected = pow(sum * STEP / libm::sqrt(std::f64::consts::TAU), 1.0 / rho) - 1.0;
            assert!((unreliability(mean, moment) - expected).abs() < 1e-9, "{mean}, {moment}");
        }
    }

    #[test]
    fn the_front_runs_from_low_weight_rows_past_reed_muller() {
        let front = pareto_front(128, 64, 2.5, 2);
        let low_weight_rows =
            |entry: &Rated| entry.data_set.iter().filter(|row| row.count_ones() < 4).count();
        assert!(low_weight_rows(&front[0]) > 3);
        let reed_muller = front.iter().position(|entry| low_weight_rows(entry) == 0);
        assert!(reed_muller.is_some_and(|place| place > 5), "{reed_muller:?}");
    }

    #[test]
    fn extreme_requests_give_data_sets_of_the_right_size() {
        for (length, count) in [(2, 1), (2, 2), (64, 1), (64, 63), (256, 128)] {
            for (snr_db, moment) in [(-20.0, 2), (40.0, 2), (-20.0, 8), (40.0, 1)] {
                let front = pareto_front(length, count, snr_db, moment);
                assert!(!front.is_empty() && front.iter().all(|it| it.data_set.len() == count));
            }
        }
    }
}
