//! The counts of a run of consecutive frames. Any two adjoining runs merge exactly.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use crate::plan::Metric;
use crate::rare_event::SplitScores;

/// How many of a point's first frame errors are remembered, for replays and paired comparisons.
pub const FAILURES_KEPT: usize = 5000;
const COSTLIEST_KEPT: usize = 3;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    /// Frames are numbered from 0, and `end` is not included.
    pub start: u64,
    pub end: u64,
    pub errors: u64,
    /// The time that threads spent on it.
    pub seconds: f64,
    /// A tally for each metric.
    pub tallies: Vec<Vec<u64>>,
    /// Its first frame errors, ascending: perhaps not all of them.
    pub failures: Vec<u64>,
    /// Frames and their cost, costliest first.
    pub costliest: Vec<(u64, u64)>,
    /// What the rare-event estimator has in place of errors and tallies.
    #[serde(default, skip_serializing_if = "SplitScores::is_empty")]
    pub scores: SplitScores,
}

impl Segment {
    pub fn empty(start: u64, metrics: &[Metric]) -> Self {
        let tallies = metrics.iter().map(|metric| vec![0; metric.words]).collect();
        Self { start, end: start, tallies, ..Self::default() }
    }

    pub fn frames(&self) -> u64 {
        self.end - self.start
    }

    /// Whether it could have come from a simulation with these metrics.
    pub fn is_plausible(&self, metrics: &[Metric]) -> bool {
        self.start < self.end
            && self.end <= crate::limits::FRAMES
            && self.errors <= self.frames()
            && self.failures.len() as u64 <= self.errors
            && self.failures.iter().all(|frame| (self.start..self.end).contains(frame))
            && self.seconds >= 0.0
            && self.scores.is_plausible(self.frames())
            && self.tallies.iter().map(Vec::len).eq(metrics.iter().map(|metric| metric.words))
    }

    #[inline]
    pub fn note_error(&mut self, frame: u64) {
        self.errors += 1;
        if self.failures.len() < FAILURES_KEPT {
            self.failures.push(frame);
        }
    }

    /// Of frames with equal cost, the earliest are kept.
    #[inline]
    pub fn note_cost(&mut self, frame: u64, cost: u64) {
        if self.costliest.get(COSTLIEST_KEPT - 1).is_none_or(|&(_, least)| cost > least) {
            self.costliest.push((frame, cost));
            self.costliest.sort_by_key(|&(frame, cost)| (Reverse(cost), frame));
            self.costliest.truncate(COSTLIEST_KEPT);
        }
    }

    /// Takes in the segment that starts where this one ends.
    pub fn append(&mut self, next: &Self, metrics: &[Metric]) {
        if self.failures.len() as u64 == self.errors {
            let room = FAILURES_KEPT.saturating_sub(self.failures.len());
            self.failures.extend(next.failures.iter().take(room));
        }
        next.costliest.iter().for_each(|&(frame, cost)| self.note_cost(frame, cost));
        (self.end, self.errors) = (next.end, self.errors + next.errors);
        self.seconds += next.seconds;
        self.scores.merge(&next.scores);
        for ((tally, other), metric) in self.tallies.iter_mut().zip(&next.tallies).zip(metrics) {
            for (index, (word, &other)) in tally.iter_mut().zip(other).enumerate() {
                *word =
                    if index < metric.sums { word.saturating_add(other) } else { other.max(*word) };
            }
        }
    }
}
