//! Warns of a frame that is taking very long, as a sequential decoder's can above capacity.

use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::job::PointId;
use super::worker_pool::WorkerPool;
use crate::Plan;

/// How long one batch may take before the user is told of it.
const SLOW_BATCH: Duration = Duration::from_secs(3);
const GENERAL_ADVICE: &str = "`stop.max_seconds` limits the time spent on a point";

pub struct SlowFrames(Vec<BatchTimer>);

/// Since when a worker has had the same batch.
#[derive(Clone)]
struct BatchTimer {
    /// The point, and the batch's first frame.
    batch: Option<(PointId, u64)>,
    since: Instant,
    next_warning: Duration,
}

impl BatchTimer {
    fn new(batch: Option<(PointId, u64)>) -> Self {
        Self { batch, since: Instant::now(), next_warning: SLOW_BATCH }
    }
}

impl SlowFrames {
    pub fn new(threads: usize) -> Self {
        Self(vec![BatchTimer::new(None); threads])
    }

    pub fn check(&mut self, plan: &Plan, pool: &WorkerPool) {
        let assignments = pool.tasks().assignments.clone();
        for ((worker, assignment), timer) in pool.workers.iter().zip(assignments).zip(&mut self.0) {
            let batch = assignment.map(|id| (id, worker.batch.load(Relaxed)));
            if timer.batch != batch {
                *timer = BatchTimer::new(batch);
            }
            let elapsed = timer.since.elapsed();
            let Some((id, first)) = batch.filter(|_| elapsed >= timer.next_warning) else {
                continue;
            };
            timer.next_warning *= 4;
            let curve = &plan.curves[id.curve];
            // A hosted decoder lends its signals to those that it calls, whose frames are others.
            let is_own_index = |_: &u32| !curve.decoder.plugin().is_hosted();
            let is_counted = pool.tasks().jobs.iter().any(|job| job.id == id && job.is_counted());
            let frame = match worker.signals.current_frame().filter(is_own_index) {
                _ if !is_counted => "a batch of the rare-event estimator".to_owned(),
                Some(index) => format!("frame {}", first + u64::from(index)),
                None => format!("the batch from frame {first}"),
            };
            let name = curve.point_name(&curve.points[id.point]);
            let advice = curve.decoder.plugin().slow_frame_advice.as_deref();
            let (seconds, advice) = (elapsed.as_secs(), advice.unwrap_or(GENERAL_ADVICE));
            tracing::warn!("{name}: still decoding {frame} after {seconds} s; {advice}");
        }
    }
}
