//! One point while it is being simulated: which frames to hand out next, and when it is done.

use std::ops::Range;

use paclab_model::StopReason;

use super::pace::Pace;
use super::task::{Done, Task, Work};
use super::timer::Timer;
use crate::plan::{BATCH_FRAMES, Curve};
use crate::rare_event::{Estimate, Method, Schedule};
use crate::spec::Stop;
use crate::store::{Known, PointCounts, Segment, Shard, Snapshot, Stored, StoredSegment};

/// A pilot run takes about as long as this many roots, with the frames that they are found among.
const ROOTS_IN_A_PILOT: f64 = 32.0;

/// A point, by its place in the plan.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct PointId {
    pub curve: usize,
    pub point: usize,
}

/// Where a point stands.
#[derive(Debug, Clone, Default)]
pub struct Outcome {
    /// The frames from 0 up to the stop, or up to the first gap.
    pub total: Segment,
    pub stopped_by: StopReason,
    /// What the rare-event estimator makes of the total, if the point is not counted.
    pub estimate: Option<Estimate>,
    /// The frames known before the stop. For a shard these have gaps among them.
    pub known: Known,
    /// The frames that this process simulated.
    pub new_frames: u64,
}

pub struct Job {
    pub id: PointId,
    /// Workers enter it while they simulate this point.
    pub span: tracing::Span,
    stop: Stop,
    shard: Option<Shard>,
    /// The batch size that the decoder asks for, if any.
    batch_frames: Option<u64>,
    /// `None` in the job of a pilot run. Another job takes over once that has its result.
    method: Option<Method>,
    pub pilot_result: Option<Method>,
    counts: PointCounts,
    /// The point needs no frames from this one on, as far as is known yet.
    frame_limit: u64,
    /// Each frame below this is known, in some worker's hands, or another shard's.
    cursor: u64,
    tasks_out: usize,
    pub pace: Pace,
    pub timer: Timer,
    pub is_saved: bool,
}

impl Job {
    pub fn new(
        id: PointId,
        curve: &Curve,
        method: Option<Method>,
        stored: Stored,
        shard: Option<Shard>,
    ) -> Self {
        let timer = Timer::new(curve.stop.max_seconds, &stored, shard.is_some());
        let metrics = if matches!(method, Some(Method::Count)) { &curve.metrics[..] } else { &[] };
        let schedule = method.as_ref().and_then(Method::schedule).cloned();
        let mut job = Self {
            id,
            span: tracing::info_span!("point", curve = curve.title(), at = %curve.points[id.point].at),
            stop: curve.stop,
            shard,
            batch_frames: curve.decoder.plugin().batch_frames,
            method,
            pilot_result: None,
            counts: PointCounts::new(curve.stop, metrics, stored.segments).with_schedule(schedule),
            frame_limit: 0,
            cursor: 0,
            tasks_out: 0,
            pace: Pace::default(),
            timer,
            is_saved: true,
        };
        job.update_frame_limit();
        job
    }

    /// Takes over from the point's pilot run, whose time counts as its own.
    pub fn after_pilot(mut self, pilot: &Self) -> Self {
        self.timer.pilot_seconds = pilot.timer.elapsed();
        self
    }

    pub fn is_counted(&self) -> bool {
        matches!(self.method, Some(Method::Count))
    }

    /// A shard cannot wait to see every error, so it stops where the point is likely to. So does the
    /// rare-event estimator, whose tasks are too costly to run far ahead.
    fn update_frame_limit(&mut self) {
        let frame_limit = match self.is_counted() && self.shard.is_none() {
            true => self.counts.frame_limit(),
            false => self.counts.likely_frame_limit(),
        };
        self.frame_limit = frame_limit.min(self.timer.settled.unwrap_or(u64::MAX));
    }

    fn next_gap(&self, limit: u64) -> Option<Range<u64>> {
        let gap = self.counts.next_gap(self.cursor..limit, self.shard)?;
        (!self.timer.has_run_out).then(|| gap.start..gap.end.min(limit))
    }

    pub fn has_work(&self) -> bool {
        let is_pilot_taken = self.method.is_none() && self.timer.is_started();
        !is_pilot_taken && self.next_gap(self.frame_limit).is_some()
    }

    pub fn is_done(&self) -> bool {
        let is_whole = || self.counts.next_gap(0..self.frame_limit, self.shard).is_none();
        let is_over = self.timer.has_run_out || self.pilot_result.is_some();
        let is_idle = self.tasks_out == 0 && (self.method.is_some() || !self.timer.is_started());
        is_over || (!self.has_work() && (is_idle || is_whole()))
    }

    pub fn take_task(&mut self) -> Option<Work> {
        let gap = self.next_gap(self.frame_limit).filter(|_| self.has_work())?;
        let work = match (self.method.clone(), self.batch_frames) {
            (None, _) => Work::Pilot,
            (Some(Method::Anneal(schedule)), _) => {
                Work::Anneal(self.annealing_task(&schedule), schedule)
            }
            (Some(Method::Count), Some(most)) => {
                let most = self.pace.large_batch(most);
                Work::Count(self.take_runs((BATCH_FRAMES.min(most), most), self.frame_limit))
            }
            (Some(Method::Count), None) => {
                Work::Count(Task { runs: vec![self.take_run(gap, self.pace.short_task())] })
            }
        };
        self.tasks_out += 1;
        self.timer.start();
        Some(work)
    }

    fn annealing_task(&mut self, schedule: &Schedule) -> Task {
        let pace = match self.pace.frames {
            0 if self.timer.pilot_seconds > 0.0 => Pace {
                frames: (ROOTS_IN_A_PILOT * schedule.frames_per_root) as u64,
                seconds: self.timer.pilot_seconds,
            },
            _ => self.pace,
        };
        let sizes = pace.annealing_task(schedule.frames_per_root, self.batch_frames.is_some());
        let is_exact_limit = self.shard.is_some() || self.timer.settled.is_some();
        self.take_runs(sizes, if is_exact_limit { self.frame_limit } else { self.stop.max_frames })
    }

    /// Hands out frames below `limit`, across stopping counts, which early in a point are only ten
    /// frames apart. Once it has the fewest, it ends where the point is likely to stop.
    fn take_runs(&mut self, (fewest, most): (u64, u64), limit: u64) -> Task {
        let likely_end = self.counts.likely_frame_limit();
        let (mut runs, mut frames) = (Vec::new(), 0);
        while frames < most && (frames < fewest || self.cursor < likely_end) {
            let Some(gap) = self.next_gap(limit) else { break };
            let run = self.take_run(gap, most - frames);
            frames += run.end - run.start;
            runs.push(run);
        }
        Task { runs }
    }

    /// Hands out up to `most` frames from the start of the next gap.
    fn take_run(&mut self, gap: Range<u64>, most: u64) -> Range<u64> {
        self.cursor = gap.end.min(gap.start.saturating_add(most));
        gap.start..self.cursor
    }

    pub fn finish_task(&mut self, done: Done) {
        self.tasks_out -= 1;
        match done {
            Done::Pilot(method) => (self.pilot_result, self.is_saved) = (Some(method), false),
            Done::Frames(segments) => {
                for segment in segments.into_iter().filter(|segment| segment.frames() > 0) {
                    self.pace.frames += segment.frames();
                    self.pace.seconds += segment.seconds;
                    self.is_saved = false;
                    self.counts.add(segment);
                }
            }
        }
        self.update_frame_limit();
    }

    /// Takes in what the other shards have stored.
    pub fn refresh(&mut self, segments: Vec<StoredSegment>) {
        self.counts.refresh(segments);
        self.update_frame_limit();
    }

    pub fn check_clock(&mut self) {
        if !self.timer.has_run_out && self.timer.seconds_left() <= 0.0 {
            self.timer.has_run_out = true;
            self.is_saved = false;
        }
    }

    /// What this writer's file should hold: its segments, and the wall-clock time so far.
    pub fn snapshot(&mut self) -> Snapshot {
        self.is_saved = true;
        // The time of a pilot run that has its result goes to the job that takes over.
        let seconds = if self.pilot_result.is_some() { 0.0 } else { self.timer.elapsed() };
        Snapshot {
            segments: self.counts.own_segments().cloned().collect(),
            clock: self.timer.clock(seconds, self.counts.total().end),
            pilot: self.pilot_result.clone().or(self.method.clone().filter(|_| !self.is_counted())),
        }
    }

    pub fn known(&self) -> Known {
        self.counts.known(self.frame_limit)
    }

    /// An estimate of the time to go. Before the first error it assumes one in the next frame.
    pub fn remaining_seconds(&self) -> f64 {
        let Known { frames, errors, estimate } = self.known();
        let frames_left = if estimate.is_some() {
            self.frame_limit.saturating_sub(frames) as f64
        } else {
            let for_errors = |target: u64| target as f64 * frames as f64 / errors.max(1) as f64;
            let end = self.stop.errors.map_or(f64::INFINITY, for_errors);
            end.max(self.stop.min_frames as f64).min(self.stop.max_frames as f64)
                - self.cursor as f64
        };
        let share = frames_left / self.shard.map_or(1, |shard| shard.count) as f64;
        let seconds_per_frame = self.timer.seconds_since_start() / self.pace.frames.max(1) as f64;
        (share * seconds_per_frame).min(self.timer.seconds_left()).max(0.0)
    }

    pub fn outcome(&self) -> Outcome {
        let total = self.counts.total();
        let has_met_its_target = self.counts.has_met_its_target(&total);
        let is_by_precision = self.stop.relative_error.is_some() || !self.is_counted();
        let stopped_by = match total.end == self.counts.frame_limit() {
            true if has_met_its_target && is_by_precision => StopReason::RelativeError,
            true if has_met_its_target => StopReason::Errors,
            true if self.stop.is_exact => StopReason::Frames,
            true => StopReason::MaxFrames,
            false if !self.is_done() || self.pilot_result.is_some() => StopReason::Interrupted,
            false if self.timer.has_run_out || self.timer.settled.is_some() => {
                StopReason::MaxSeconds
            }
            // A shard has simulated its own part.
            false => StopReason::Frames,
        };
        let estimate = self.counts.known(total.end).estimate;
        Outcome { total, stopped_by, estimate, known: self.known(), new_frames: self.pace.frames }
    }
}
