//! Fano's threshold, which is always a whole number of steps Δ.

use std::marker::PhantomData;

use crate::tree::{Score, Tree};

/// The values that the threshold may take: up to `max_steps` times `delta`.
#[derive(Debug, Clone, Copy)]
pub struct Thresholds {
    pub delta: f64,
    pub max_steps: i64,
}

impl Thresholds {
    /// The multiples of `delta` up to `max`, which is at least 0, and infinite in Fano's own
    /// algorithm. A `max` that is a multiple of Δ but for rounding counts as one.
    pub fn up_to(max: f64, delta: f64) -> Self {
        Self { delta, max_steps: (max / delta + 1e-9).floor() as i64 }
    }
}

pub struct Threshold<T> {
    delta: f64,
    max_steps: i64,
    /// If Δ is a whole number, the scores of its multiples are evenly spaced, and this is their
    /// spacing. Otherwise it is 0.
    spacing: Score,
    steps: i64,
    /// The scores of T and of T + Δ. No node reaches the second if T is the highest threshold.
    score: Score,
    one_step_up: Score,
    tree: PhantomData<T>,
}

impl<T: Tree> Threshold<T> {
    /// A threshold of 0.
    #[inline]
    pub fn new(Thresholds { delta, max_steps }: Thresholds) -> Self {
        let whole = delta as Score;
        let spacing = if whole as f64 == delta { whole << T::FRACTION_BITS } else { 0 };
        let mut zero = Self {
            delta,
            max_steps,
            spacing,
            steps: 0,
            score: 0,
            one_step_up: 0,
            tree: PhantomData,
        };
        zero.set(0);
        zero
    }

    #[inline]
    pub fn steps(&self) -> i64 {
        self.steps
    }

    pub fn metric(&self) -> f64 {
        self.steps as f64 * self.delta
    }

    #[inline]
    pub fn set(&mut self, steps: i64) {
        (self.steps, self.score) = (steps, self.score_at(steps));
        self.one_step_up =
            if steps < self.max_steps { self.score_at(steps + 1) } else { Score::MAX };
    }

    /// Whether the decoder may move to a node with this score.
    #[inline]
    pub fn admits(&self, score: Score) -> bool {
        score >= self.score
    }

    /// Whether the threshold would still admit `score` after a step up.
    #[inline]
    pub fn can_tighten(&self, score: Score) -> bool {
        score >= self.one_step_up
    }

    /// Whether the threshold admits `score`, and cannot be tightened for it.
    #[inline]
    pub fn is_tight_for(&self, score: Score) -> bool {
        self.admits(score) && !self.can_tighten(score)
    }

    /// Gallager's test for a first visit: the parent's metric is below T + Δ.
    #[inline]
    pub fn is_first_visit_from(&self, parent: Score) -> bool {
        parent < self.one_step_up
    }

    /// The highest threshold that admits `score`, in steps.
    #[inline]
    pub fn tightest(&self, score: Score) -> i64 {
        // For a power of two, a shift is a quicker way to divide and round down.
        let steps = if self.spacing > 0 && self.spacing & (self.spacing - 1) == 0 {
            score >> self.spacing.trailing_zeros()
        } else if self.spacing > 0 {
            score.div_euclid(self.spacing)
        } else {
            tightest_uneven::<T>(self.delta, score)
        };
        steps.min(self.max_steps)
    }

    #[inline]
    fn score_at(&self, steps: i64) -> Score {
        if self.spacing > 0 { steps * self.spacing } else { T::score(steps as f64 * self.delta) }
    }
}

#[inline(never)]
fn tightest_uneven<T: Tree>(delta: f64, score: Score) -> i64 {
    // Rounding can put the estimate one step out.
    let mut steps = (T::metric(score) / delta).floor() as i64 + 1;
    while T::score(steps as f64 * delta) > score {
        steps -= 1;
    }
    steps
}
