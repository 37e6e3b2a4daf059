//! What one thread does with the work that it is given.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use paclab_plugin::host::Signals;

use super::chain::Chain;
use super::job::PointId;
use super::task::{Done, Task, Work};
use crate::rare_event::{Halt, Link, Schedule, run_pilot, score_frames};
use crate::store::Segment;
use crate::{Plan, Result};

/// What others can see of a worker without a lock.
#[derive(Default)]
pub struct WorkerStatus {
    pub signals: Signals,
    /// Changes with each batch. For counted frames it is the number of the batch's first.
    pub batch: AtomicU64,
}

/// It keeps its decoder from one task of a point to the next, and never has two at once.
pub struct Worker<'a> {
    plan: &'a Plan,
    status: &'a WorkerStatus,
    chain: Option<(PointId, Chain<'a>)>,
    link: Option<(PointId, Link<'a>)>,
}

impl<'a> Worker<'a> {
    pub fn new(plan: &'a Plan, status: &'a WorkerStatus) -> Self {
        Self { plan, status, chain: None, link: None }
    }

    pub fn work(&mut self, id: PointId, work: Work) -> Result<Done> {
        let WorkerStatus { signals, batch } = self.status;
        let done = match work {
            Work::Count(task) => {
                let on_batch = |first| batch.store(first, Relaxed);
                return self.chain(id)?.run(task, signals, on_batch).map(Done::Frames);
            }
            Work::Pilot => run_pilot(self.link(id)?).map(Done::Pilot),
            Work::Anneal(task, schedule) => {
                anneal(&task, &schedule, self.link(id)?).map(Done::Frames)
            }
        };
        done.or_else(|halt| match halt {
            Halt::Cancelled => Ok(Done::Frames(Vec::new())),
            Halt::Failed(error) => Err(error),
        })
    }

    fn chain(&mut self, id: PointId) -> Result<&mut Chain<'a>> {
        self.link = None;
        let curve = &self.plan.curves[id.curve];
        kept_or_new(&mut self.chain, id, || Chain::new(curve, &curve.points[id.point]))
    }

    fn link(&mut self, id: PointId) -> Result<&mut Link<'a>> {
        self.chain = None;
        let (curve, WorkerStatus { signals, batch }) = (&self.plan.curves[id.curve], self.status);
        kept_or_new(&mut self.link, id, || {
            Link::new(curve, &curve.points[id.point], signals, batch)
        })
    }
}

fn kept_or_new<T>(
    slot: &mut Option<(PointId, T)>,
    id: PointId,
    new: impl FnOnce() -> Result<T>,
) -> Result<&mut T> {
    let kept = slot.take().filter(|(point, _)| *point == id).map(|(_, kept)| Ok(kept));
    Ok(&mut slot.insert((id, kept.unwrap_or_else(new)?)).1)
}

/// A segment for each of the task's runs.
fn anneal(task: &Task, schedule: &Schedule, link: &mut Link) -> Result<Vec<Segment>, Halt> {
    let started = Instant::now();
    let scores = score_frames(&task.runs, schedule, link)?;
    let seconds_per_frame = started.elapsed().as_secs_f64() / task.frames() as f64;
    let segments = task.runs.iter().zip(scores).map(|(run, scores)| Segment {
        start: run.start,
        end: run.end,
        seconds: seconds_per_frame * (run.end - run.start) as f64,
        scores,
        ..Segment::default()
    });
    Ok(segments.collect())
}
