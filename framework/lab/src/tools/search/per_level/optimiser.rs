//! Stochastic gradient descent on the Lagrangian, ANV + price × FER.
//!
//! Each coordinate's step is its mean slope over the root mean square of its slopes, as in the
//! method Adam. There are two coordinates for each level: its bias, which moves the metrics
//! of all deeper nodes, and the sum of the biases above it, which moves those of one depth alone. The
//! first kind finds the broad shape quickly, and the second the detail.

use libm::exp;

use super::model::{Model, Slopes};
use super::sample::Sample;

/// The longest steps: of a bias or ln Δ, of a sum of biases, and of all the sums together.
const BROAD_STEP: f64 = 0.003;
const FINE_STEP: f64 = 0.015;
const SHIFT_STEP: f64 = 0.05;
/// The newest slope has this share in the mean, and the mean square covers this many steps.
const SHARE_OF_NEWEST: f64 = 0.2;
const MEMORY: f64 = 100.0;
/// This share of the mean square of all levels is added to each, so that an idle level stays put.
const DAMPING: f64 = 0.1;
/// How far ln price moves in a step, and how far it leans at once, for each unit of visits to spare.
const PRICE_DRIFT: f64 = 0.03;
const PRICE_LEAN: f64 = 1.0;

pub struct Optimiser {
    budget: f64,
    /// The visits that one frame error is worth.
    pub price: f64,
    /// The visits to spare of late, as a share of those that the budget has beyond one for each level.
    spare: f64,
    steps: usize,
    broad: Moments,
    fine: Moments,
    delta: Moments,
    shift: Moments,
}

impl Optimiser {
    pub fn new(budget: f64, price: f64) -> Self {
        let [broad, fine, delta, shift] = [(); 4].map(|()| Moments::default());
        Self { budget, price, spare: 0.0, steps: 0, broad, fine, delta, shift }
    }

    /// Takes a step on the next of so many `parts` of the sample. A full step has the `length` 1.
    pub fn step(&mut self, model: &mut Model, sample: &Sample, parts: usize, length: f64) {
        let (part, mut slopes) = ((self.steps % parts, parts), Slopes::zero(model.height()));
        self.steps += 1;
        let anv = sample.anv(model, part, &mut slopes);
        let spare = (self.budget - anv) / (self.budget - model.height() as f64);
        self.spare += SHARE_OF_NEWEST * (spare.max(-2.0) - self.spare);
        self.price *= exp(PRICE_DRIFT * self.spare);
        sample.excess_fer(model, part, self.price * exp(PRICE_LEAN * self.spare), &mut slopes);

        let by_sum = &slopes.by_depth[1..];
        let mut by_bias = by_sum.to_vec();
        for level in (1..by_bias.len()).rev() {
            by_bias[level - 1] += by_bias[level];
        }
        let broad = self.broad.direction(&by_bias, self.steps);
        let fine = self.fine.direction(by_sum, self.steps);
        let mut broad_above = 0.0;
        for (total, (broad, fine)) in model.total_bias[1..].iter_mut().zip(broad.iter().zip(fine)) {
            broad_above += broad;
            *total += length * (BROAD_STEP * broad_above + FINE_STEP * fine);
        }
        if let Some(delta) = &mut model.delta {
            let direction = self.delta.direction(&[slopes.by_log_delta], self.steps);
            *delta *= exp(length * BROAD_STEP * direction[0]);
        }
        // The first bias moves all metrics against the ceiling. They may have far to go.
        if model.max_steps.is_finite() {
            let shift = length * SHIFT_STEP * self.shift.direction(&by_bias[..1], self.steps)[0];
            model.total_bias[1..].iter_mut().for_each(|total| *total += shift);
        }
        model.hold_in_range();
    }
}

/// The running mean and mean square of each slope.
#[derive(Default)]
struct Moments(Vec<(f64, f64)>);

impl Moments {
    fn direction(&mut self, slopes: &[f64], steps: usize) -> Vec<f64> {
        self.0.resize(slopes.len(), (0.0, 0.0));
        for ((mean, square), slope) in self.0.iter_mut().zip(slopes) {
            *mean += SHARE_OF_NEWEST * (slope - *mean);
            *square += (slope * slope - *square) / MEMORY.min(steps as f64);
        }
        let of_all = self.0.iter().map(|(_, square)| square).sum::<f64>() / slopes.len() as f64;
        let floor = DAMPING * of_all + f64::MIN_POSITIVE;
        self.0.iter().map(|(mean, square)| -mean / (square + floor).sqrt()).collect()
    }
}
