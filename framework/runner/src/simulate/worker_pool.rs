//! The worker threads, and the queue from which they take their tasks.
//!
//! No worker waits for another: one that is stuck on a slow frame holds up only its own few frames,
//! while the rest go on with later frames and later points.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::job::{Job, PointId};
use super::task::Work;
use super::worker::{Worker, WorkerStatus};
use crate::{Error, Plan, Result};

#[derive(Default)]
pub struct TaskQueue {
    /// The points in progress, oldest first.
    pub jobs: Vec<Job>,
    /// The point that each worker has a task of.
    pub assignments: Vec<Option<PointId>>,
    pub failure: Option<Error>,
    is_closed: bool,
}

pub struct WorkerPool {
    tasks: Mutex<TaskQueue>,
    work_posted: Condvar,
    attention_needed: Condvar,
    pub workers: Vec<WorkerStatus>,
}

impl WorkerPool {
    /// The threads are detached, so that a plugin that never returns cannot keep paclab from ending.
    pub fn start(plan: &Arc<Plan>, threads: usize) -> Result<Arc<Self>> {
        let pool = Arc::new(Self {
            tasks: Mutex::new(TaskQueue {
                assignments: vec![None; threads],
                ..TaskQueue::default()
            }),
            work_posted: Condvar::new(),
            attention_needed: Condvar::new(),
            workers: (0..threads).map(|_| WorkerStatus::default()).collect(),
        });
        let workers =
            rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(8 << 20).build();
        let workers = workers
            .map_err(|error| Error::Failed(format!("cannot start {threads} threads: {error}")))?;
        let (worker, plan) = (pool.clone(), plan.clone());
        workers.spawn_broadcast(move |thread| {
            if let Err(failure) = worker.work(thread.index(), &plan) {
                let mut tasks = worker.tasks();
                tasks.assignments[thread.index()] = None;
                tasks.failure.get_or_insert(failure);
                worker.attention_needed.notify_one();
            }
        });
        Ok(pool)
    }

    pub fn tasks(&self) -> MutexGuard<'_, TaskQueue> {
        self.tasks.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn post(&self, job: Job) {
        self.tasks().jobs.push(job);
        self.wake_workers();
    }

    pub fn wake_workers(&self) {
        self.work_posted.notify_all();
    }

    /// Sleeps until `ready`, which is tested whenever a worker reports back, or until the time is up.
    pub fn wait_until(&self, timeout: Duration, ready: impl Fn(&TaskQueue) -> bool) {
        drop(
            self.attention_needed.wait_timeout_while(self.tasks(), timeout, |tasks| !ready(tasks)),
        );
    }

    /// Takes the finished jobs off the queue, and calls off any tasks that they no longer need.
    pub fn collect_finished(&self) -> Vec<Job> {
        let mut tasks = self.tasks();
        tasks.jobs.iter_mut().for_each(Job::check_clock);
        let finished: Vec<Job> = tasks.jobs.extract_if(.., |job| job.is_done()).collect();
        for (status, assignment) in self.workers.iter().zip(&tasks.assignments) {
            if finished.iter().any(|job| Some(job.id) == *assignment) {
                status.signals.set_cancelled(true);
            }
        }
        finished
    }

    /// Calls off all work, and gives the workers a moment to hand in what they have.
    pub fn close(&self) {
        self.tasks().is_closed = true;
        self.workers.iter().for_each(|status| status.signals.set_cancelled(true));
        self.wake_workers();
        self.wait_until(Duration::from_millis(250), |tasks| {
            tasks.assignments.iter().all(Option::is_none)
        });
    }

    fn work(&self, worker: usize, plan: &Plan) -> Result<()> {
        let mut state = Worker::new(plan, &self.workers[worker]);
        while let Some((id, work, span)) = self.take_task(worker) {
            let _span = span.entered();
            let done = state.work(id, work)?;
            let mut tasks = self.tasks();
            tasks.assignments[worker] = None;
            let job = tasks.jobs.iter_mut().find(|job| job.id == id);
            let has_work = job.is_some_and(|job| {
                job.finish_task(done);
                job.has_work()
            });
            if !has_work || tasks.is_closed {
                self.attention_needed.notify_one();
            } else {
                // A shard's frame limit can rise again, which gives idle workers something to do.
                self.wake_workers();
            }
        }
        Ok(())
    }

    fn take_task(&self, worker: usize) -> Option<(PointId, Work, tracing::Span)> {
        let mut tasks = self.tasks();
        while !tasks.is_closed {
            if let Some((id, task, span)) = tasks
                .jobs
                .iter_mut()
                .find_map(|job| Some((job.id, job.take_task()?, job.span.clone())))
            {
                tasks.assignments[worker] = Some(id);
                self.workers[worker].signals.set_cancelled(false);
                return Some((id, task, span));
            }
            self.attention_needed.notify_one();
            tasks = self.work_posted.wait(tasks).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }
}
