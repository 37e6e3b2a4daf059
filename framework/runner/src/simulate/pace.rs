//! How fast a point's frames go, and from that, how many make a task.

use crate::plan::BATCH_FRAMES;

/// A task should take this long: nothing beside its overhead, and little to lose or to wait for.
const TASK_SECONDS: f64 = 0.01;
/// A decoder with one frame in each lane of a vector takes as long for one frame as for this many.
/// So a task has no fewer, unless they would take longer than `VECTOR_SECONDS`.
const VECTOR_FRAMES: u64 = 8;
const VECTOR_SECONDS: f64 = 0.25;
/// The most that a task should take if an interrupt loses all of it.
const INDIVISIBLE_SECONDS: f64 = 1.5;
/// The roots of a task are annealed together, so their number is the size of its batches.
const ROOTS_AT_ONCE: (f64, f64) = (BATCH_FRAMES as f64, 256.0);
/// A slow decoder gains little from batches, and more from sharing the roots among threads.
const FEWEST_ROOTS_AT_ONCE: f64 = 4.0;

/// The frames that this process has simulated of a point, and the time that threads spent on them.
#[derive(Debug, Clone, Copy, Default)]
pub struct Pace {
    pub frames: u64,
    pub seconds: f64,
}

impl Pace {
    /// The frames that one thread simulates in this time, or 0 while that is unknown.
    fn frames_within(self, seconds: f64) -> u64 {
        (seconds * self.frames as f64 / self.seconds) as u64
    }

    /// About [`TASK_SECONDS`] of frames, and few while their cost is little known.
    pub fn short_task(self) -> u64 {
        let full_vector = self.frames_within(VECTOR_SECONDS).min(VECTOR_FRAMES);
        let frames = self.frames_within(TASK_SECONDS).max(full_vector);
        let frames = frames.min(self.frames / 4).max(1);
        let unit = [BATCH_FRAMES, VECTOR_FRAMES].into_iter().find(|&unit| unit <= frames);
        frames - frames % unit.unwrap_or(1)
    }

    /// One batch, for a decoder that asks for `most` frames at a time.
    pub fn large_batch(self, most: u64) -> u64 {
        self.frames_within(INDIVISIBLE_SECONDS).max(BATCH_FRAMES).min(most)
    }

    /// The fewest and the most frames of a task of the rare-event estimator. Where each call of the
    /// decoder is costly, fewer roots would take no less time.
    pub fn annealing_task(self, frames_per_root: f64, are_calls_costly: bool) -> (u64, u64) {
        let frames = |roots: f64| (roots * frames_per_root).ceil() as u64;
        let in_time = match are_calls_costly {
            true => u64::MAX,
            false => self.frames_within(INDIVISIBLE_SECONDS).max(frames(FEWEST_ROOTS_AT_ONCE)),
        };
        (frames(ROOTS_AT_ONCE.0).min(in_time), frames(ROOTS_AT_ONCE.1).min(in_time))
    }
}
