//! What a run tells its caller as it goes.

use std::fmt;
use std::time::Duration;

use crate::rare_event::Estimate;

/// How far a run has come, and where it stands on one point.
///
/// A run reports its oldest unfinished point about twenty times a second, and each point once more
/// when it is finished.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Progress {
    /// The points that are finished.
    pub points_done: usize,
    /// All the points of the experiment.
    pub points: usize,
    /// The point that the other fields describe, such as `PAC, Fano at 2.5 dB`.
    pub point: String,
    /// Its frames so far, with those that were stored by earlier runs.
    pub frames: u64,
    /// The frame errors among them, or the failures that the rare-event estimator has sampled.
    pub frame_errors: u64,
    /// The frames of it that this run has simulated.
    pub new_frames: u64,
    /// The time that this run has spent on it.
    pub elapsed: Duration,
    /// An estimate of the time that it still needs, or `None` once it is finished.
    pub remaining: Option<Duration>,
    pub(super) stage: Stage,
}

#[derive(Debug, Clone)]
pub(super) enum Stage {
    Counting,
    Pilot,
    Annealing(Estimate),
}

/// The point and its counts, such as `PAC at 2 dB: 31 errors in 4000 frames, FER 7.75e-3`.
impl fmt::Display for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { point, frames, frame_errors, .. } = self;
        write!(formatter, "{point}: ")?;
        match (&self.stage, frame_errors) {
            (Stage::Pilot, _) => write!(formatter, "in its pilot run"),
            (Stage::Counting, 0) => write!(formatter, "0 errors in {frames} frames"),
            (Stage::Counting, _) => {
                let fer = *frame_errors as f64 / *frames as f64;
                write!(formatter, "{frame_errors} errors in {frames} frames, FER {fer:.2e}")
            }
            (Stage::Annealing(_), 0) => write!(formatter, "no estimate after {frames} frames"),
            (Stage::Annealing(Estimate { fer, standard_error, .. }), _) => {
                let share = standard_error / fer;
                write!(
                    formatter,
                    "FER {fer:.2e} with relative error {share:.2}, from {frames} frames"
                )
            }
        }
    }
}
