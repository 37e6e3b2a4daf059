//! The calling thread's part of a run: it feeds the workers, and does all the reading and writing.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use paclab_model::StopReason;

use super::job::{Job, Outcome, PointId};
use super::progress::{Progress, Stage};
use super::queue::Queue;
use super::slow_frames::SlowFrames;
use super::worker_pool::{TaskQueue, WorkerPool};
use crate::rare_event::Method;
use crate::store::{Record, Shard, Snapshot, Store, Stored};
use crate::{Plan, Result};

const TICK: Duration = Duration::from_millis(50);
/// The most work that `kill -9` can lose.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);
const REPORT_INTERVAL: Duration = Duration::from_secs(60);

pub type Outcomes = BTreeMap<PointId, Outcome>;

/// Is told how a run is going, and cancels it by returning `Break`.
pub type OnProgress<'a> = dyn FnMut(&Progress) -> ControlFlow<()> + 'a;

/// How a run ended that did not fail.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Cancelled,
}

pub struct Simulation<'a> {
    plan: &'a Arc<Plan>,
    /// `None` keeps the counts in memory only.
    store: Option<&'a Store>,
    shard: Option<Shard>,
    pool: Arc<WorkerPool>,
    queue: Queue<'a>,
    slow_frames: SlowFrames,
    on_progress: &'a mut OnProgress<'a>,
    is_cancelled: bool,
}

impl<'a> Simulation<'a> {
    pub fn new(
        plan: &'a Arc<Plan>,
        store: Option<&'a Store>,
        threads: usize,
        on_progress: &'a mut OnProgress<'a>,
    ) -> Result<Self> {
        Ok(Self {
            plan,
            store,
            shard: store.and_then(Store::shard),
            pool: WorkerPool::start(plan, threads)?,
            queue: Queue::new(plan),
            slow_frames: SlowFrames::new(threads),
            on_progress,
            is_cancelled: false,
        })
    }

    /// Returns where each point stands, and how the run ended. `interim` is given the former now
    /// and then during a long run.
    pub fn run(mut self, interim: impl Fn(&Outcomes) -> Result<()>) -> (Outcomes, Result<Ending>) {
        let (outline, shard) = (&self.plan.outline, self.shard.map(tracing::field::display));
        let _span =
            tracing::info_span!("run", title = outline.title, outline.seed, shard).entered();
        let ending = self.coordinate(interim);
        self.pool.close();
        let saved = self.save_running();
        match self.outcomes_so_far() {
            Ok(outcomes) => (outcomes, ending.and_then(|ending| saved.map(|()| ending))),
            Err(error) => (self.queue.outcomes, ending.and(Err(error))),
        }
    }

    fn coordinate(&mut self, interim: impl Fn(&Outcomes) -> Result<()>) -> Result<Ending> {
        let started = Instant::now();
        let (mut saved, mut refreshed, mut reported) = (started, started, started);
        loop {
            let finished = self.pool.collect_finished().into_iter();
            // Every job must be recorded, even if an earlier one could not be saved.
            Vec::from_iter(finished.map(|job| self.finish(job)))
                .into_iter()
                .collect::<Result<()>>()?;
            if let Some(failure) = self.pool.tasks().failure.take() {
                return Err(failure);
            }
            if self.queue.is_empty() && self.pool.tasks().jobs.is_empty() {
                return Ok(Ending::Finished);
            }
            if self.is_cancelled {
                return Ok(Ending::Cancelled);
            }
            if self.wants_a_job(&self.pool.tasks()) {
                self.start_next()?;
            }
            if is_due(&mut saved, SAVE_INTERVAL) {
                self.save_running()?;
            }
            // Every shard reads every other's files, so a long run does that ever more rarely.
            if self.shard.is_some()
                && is_due(&mut refreshed, SAVE_INTERVAL.max(started.elapsed() / 20))
            {
                self.refresh_running()?;
            }
            if self.shard.is_none() && is_due(&mut reported, REPORT_INTERVAL) {
                interim(&self.outcomes_so_far()?)?;
            }
            self.slow_frames.check(self.plan, &self.pool);
            let oldest = self.pool.tasks().jobs.first().map(|job| self.progress(job));
            oldest.iter().for_each(|progress| self.report(progress));
            self.pool.wait_until(TICK, |tasks| {
                tasks.failure.is_some()
                    || tasks.jobs.iter().any(Job::is_done)
                    || self.wants_a_job(tasks)
            });
        }
    }

    /// One job is kept in reserve, so that workers never wait for the disk.
    fn wants_a_job(&self, tasks: &TaskQueue) -> bool {
        tasks.jobs.iter().filter(|job| job.has_work()).count() < 2
            && self.queue.peek(&running(tasks)).is_some()
    }

    fn start_next(&mut self) -> Result<()> {
        let running = running(&self.pool.tasks());
        if let Some(id) = self.queue.pop(&running) {
            self.pool.post(self.job(id, None)?);
        }
        Ok(())
    }

    /// The job of a point, from what the store has. `pilot` is what a pilot run has just decided.
    fn job(&self, id: PointId, pilot: Option<Method>) -> Result<Job> {
        let curve = &self.plan.curves[id.curve];
        if !curve.estimator.is_plain() {
            let stored = self.load(&self.record(id, false))?;
            let method = pilot.or(stored.pilot.clone());
            if !matches!(method, Some(Method::Count)) {
                return Ok(Job::new(id, curve, method, stored, self.shard));
            }
        }
        let stored = self.load(&self.record(id, true))?;
        Ok(Job::new(id, curve, Some(Method::Count), stored, self.shard))
    }

    fn finish(&mut self, mut job: Job) -> Result<()> {
        if let Some(method) = job.pilot_result.clone() {
            self.save(&self.record(job.id, false), job.snapshot())?;
            self.pool.post(self.job(job.id, Some(method))?.after_pilot(&job));
            return Ok(());
        }
        let outcome = job.outcome();
        let is_empty = outcome.total.end == 0 && outcome.stopped_by == StopReason::MaxSeconds;
        self.queue.record(job.id, outcome);
        let progress = Progress { remaining: None, ..self.progress(&job) };
        let during = match progress.stage {
            Stage::Counting => "the first frame",
            Stage::Pilot => "the pilot run",
            Stage::Annealing(_) => "the annealing of the first frames",
        };
        job.span.in_scope(|| match is_empty {
            true => tracing::warn!("{}: the time ran out during {during}", progress.point),
            false => tracing::trace!(progress.frames, progress.frame_errors, "finished"),
        });
        self.report(&progress);
        if job.is_saved {
            Ok(())
        } else {
            self.save(&self.record(job.id, job.is_counted()), job.snapshot())
        }
    }

    fn progress(&self, job: &Job) -> Progress {
        let (curve, known) = (&self.plan.curves[job.id.curve], job.known());
        let duration =
            |seconds: f64| Duration::try_from_secs_f64(seconds.min(1e10)).unwrap_or_default();
        Progress {
            points_done: self.queue.outcomes.len(),
            points: self.plan.curves.iter().map(|curve| curve.points.len()).sum(),
            point: curve.point_name(&curve.points[job.id.point]),
            frames: known.frames,
            frame_errors: known.errors,
            new_frames: job.pace.frames,
            elapsed: duration(job.timer.elapsed()),
            remaining: Some(duration(job.remaining_seconds())),
            stage: match known.estimate {
                Some(estimate) => Stage::Annealing(estimate),
                None if job.is_counted() => Stage::Counting,
                None => Stage::Pilot,
            },
        }
    }

    fn report(&mut self, progress: &Progress) {
        self.is_cancelled |= (self.on_progress)(progress).is_break();
    }

    fn record(&self, id: PointId, is_counted: bool) -> Record<'a> {
        let record = if is_counted { Record::counts } else { Record::scores };
        record(&self.plan.curves[id.curve], id.point)
    }

    fn load(&self, record: &Record) -> Result<Stored> {
        self.store.map_or(Ok(Stored::default()), |store| store.load(record))
    }

    fn save(&self, record: &Record, snapshot: Snapshot) -> Result<()> {
        self.store.map_or(Ok(()), |store| store.save(record, snapshot))
    }

    fn save_running(&self) -> Result<()> {
        let mut tasks = self.pool.tasks();
        let unsaved = tasks.jobs.iter_mut().filter(|job| !job.is_saved);
        let snapshot = |job: &mut Job| (self.record(job.id, job.is_counted()), job.snapshot());
        let snapshots = Vec::from_iter(unsaved.map(snapshot));
        drop(tasks);
        snapshots.into_iter().try_for_each(|(record, snapshot)| self.save(&record, snapshot))
    }

    fn refresh_running(&self) -> Result<()> {
        let record = |job: &Job| (job.id, self.record(job.id, job.is_counted()));
        let running = Vec::from_iter(self.pool.tasks().jobs.iter().map(record));
        for (id, record) in running {
            let stored = self.load(&record)?;
            if let Some(job) = self.pool.tasks().jobs.iter_mut().find(|job| job.id == id) {
                job.refresh(stored.segments);
            }
        }
        self.pool.wake_workers();
        Ok(())
    }

    /// Points that have not started show what the store has of them, so that a report written
    /// early in a resumed run is no poorer than the one that it replaces.
    fn outcomes_so_far(&self) -> Result<Outcomes> {
        let mut queue = self.queue.clone();
        self.pool.tasks().jobs.iter().for_each(|job| queue.record(job.id, job.outcome()));
        while let Some(id) = queue.pop(&[]) {
            queue.record(id, self.job(id, None)?.outcome());
        }
        Ok(queue.outcomes)
    }
}

fn running(tasks: &TaskQueue) -> Vec<PointId> {
    tasks.jobs.iter().map(|job| job.id).collect()
}

fn is_due(last: &mut Instant, interval: Duration) -> bool {
    let due = last.elapsed() >= interval;
    if due {
        *last = Instant::now();
    }
    due
}
