//! The frames that a worker simulates in one go, and the batches in which it decodes them.

use std::ops::Range;
use std::sync::Arc;

use crate::rare_event::{Method, Schedule};
use crate::store::Segment;

/// What a worker is asked to do for a point.
pub enum Work {
    Count(Task),
    /// Run the rare-event estimator's pilot.
    Pilot,
    Anneal(Task, Arc<Schedule>),
}

/// What it hands in. Work that was called off gives fewer frames, or none.
pub enum Done {
    Frames(Vec<Segment>),
    Pilot(Method),
}

/// Runs of frames in ascending order. None is empty, and none crosses a stopping count, so each is
/// counted on its own. There are several only to fill a large batch, or to anneal many roots at once.
#[derive(Debug, Clone)]
pub struct Task {
    pub runs: Vec<Range<u64>>,
}

impl Task {
    pub fn frames(&self) -> u64 {
        self.runs.iter().map(|run| run.end - run.start).sum()
    }

    /// From its first frame to just past its last. Other shards may have frames in between.
    pub fn span(&self) -> Range<u64> {
        let ends = self.runs.first().zip(self.runs.last());
        ends.map_or(0..0, |(first, last)| first.start..last.end)
    }

    /// Moves its first frames, up to `most` of them, into `batch`.
    pub fn take_batch(&mut self, most: u64, batch: &mut Self) {
        batch.runs.clear();
        let mut room = most;
        self.runs.retain_mut(|run| {
            let taken = room.min(run.end - run.start);
            if taken > 0 {
                batch.runs.push(run.start..run.start + taken);
            }
            (run.start, room) = (run.start + taken, room - taken);
            !run.is_empty()
        });
    }
}
