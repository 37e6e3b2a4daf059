//! The simulation chain of one point on one thread: transmitter, decoder, metrics.

use std::ops::Range;
use std::time::Instant;

use paclab_plugin::abi::PACLAB_DECODED;
use paclab_plugin::host::{Decoded, DecoderInstance, Fault, MetricInstance, Signals};

use super::task::Task;
use super::transmitter::Transmitter;
use crate::crash::Activity;
use crate::plan::{Curve, Point};
use crate::spec::Choice;
use crate::store::Segment;
use crate::{Error, Result};

/// All that one thread needs to simulate one point.
pub struct Chain<'a> {
    curve: &'a Curve,
    point_name: String,
    transmitter: Transmitter,
    decoder: DecoderInstance,
    metrics: Vec<MetricInstance>,
    decoded: Decoded,
    /// One run of frames out of `decoded`, if that holds several.
    decoded_run: Decoded,
    errors: Vec<bool>,
}

impl<'a> Chain<'a> {
    pub fn new(curve: &'a Curve, point: &Point) -> Result<Self> {
        let transmitter = Transmitter::for_point(curve, point)?;
        Ok(Self {
            curve,
            point_name: curve.point_name(point),
            decoder: curve.start_decoder(transmitter.equivalent_snr_db())?,
            transmitter,
            metrics: curve.start_metrics()?,
            decoded: Decoded::default(),
            decoded_run: Decoded::default(),
            errors: Vec::new(),
        })
    }

    /// Simulates the task, or as much as was done when `signals` was cancelled, and returns a
    /// segment for each of its runs. `on_batch` is told the first frame of each batch.
    pub fn run(
        &mut self,
        mut task: Task,
        signals: &Signals,
        on_batch: impl Fn(u64),
    ) -> Result<Vec<Segment>> {
        let empty = |run: &Range<u64>| Segment::empty(run.start, &self.curve.metrics);
        let (started, mut segments) = (Instant::now(), Vec::from_iter(task.runs.iter().map(empty)));
        let batch_frames = self.curve.batch_frames();
        let mut batch = Task { runs: Vec::new() };
        while !task.runs.is_empty() {
            let first_unfinished = segments.len() - task.runs.len();
            task.take_batch(batch_frames, &mut batch);
            on_batch(batch.span().start);
            if let Err(error) = self.transmit_and_decode(&batch, signals) {
                return Err(self.first_failure_alone(&batch, signals).unwrap_or(error));
            }
            if signals.is_cancelled() {
                break;
            }
            let mut position = 0;
            for (run, segment) in batch.runs.iter().zip(&mut segments[first_unfinished..]) {
                position = self.count(run, position, segment)?;
            }
        }
        let frames: u64 = segments.iter().map(Segment::frames).sum();
        let seconds_per_frame = started.elapsed().as_secs_f64() / frames.max(1) as f64;
        for segment in &mut segments {
            segment.seconds = seconds_per_frame * segment.frames() as f64;
        }
        Ok(segments)
    }

    fn transmit_and_decode(&mut self, batch: &Task, signals: &Signals) -> Result<()> {
        self.transmitter.resize(batch.frames() as usize);
        let mut position = 0;
        for run in &batch.runs {
            let sending = activity(&self.curve.channel, &self.point_name, run);
            call(sending, || self.transmitter.transmit_at(position, run))?;
            position += (run.end - run.start) as usize;
        }
        let decoding = activity(&self.curve.decoder, &self.point_name, &batch.span());
        call(Activity { signals: Some(signals), ..decoding }, || {
            self.decoder.decode(&self.transmitter.llrs, &mut self.decoded, signals, None)
        })
    }

    /// Repeats a failed batch frame by frame, on a new decoder, to find the frame to replay. A hosted
    /// decoder cannot be replayed, and its program has better means of debugging.
    fn first_failure_alone(&mut self, batch: &Task, signals: &Signals) -> Option<Error> {
        let is_known = batch.frames() == 1 || signals.current_frame().is_some();
        if is_known || self.curve.decoder.plugin().is_hosted() {
            return None;
        }
        self.decoder = self.curve.start_decoder(self.transmitter.equivalent_snr_db()).ok()?;
        batch.runs.iter().cloned().flatten().find_map(|frame| {
            let alone = Task { runs: Vec::from_iter(Some(frame..frame + 1)) };
            self.transmit_and_decode(&alone, signals).err()
        })
    }

    /// Adds the run of frames that starts at `position` in the batch to its segment, and returns the
    /// position of the next run.
    fn count(&mut self, run: &Range<u64>, position: usize, segment: &mut Segment) -> Result<usize> {
        let end = position + (run.end - run.start) as usize;
        let (dimension, length) = (self.curve.code.dimension(), self.curve.code.length());
        let messages = &self.transmitter.messages[position * dimension..end * dimension];
        let codewords = &self.transmitter.codewords[position * length..end * length];
        let llrs = &self.transmitter.llrs[position * length..end * length];
        let decoded = if end - position == self.decoded.statuses.len() {
            &self.decoded
        } else {
            self.decoded_run.copy_from(&self.decoded, position..end);
            &self.decoded_run
        };
        let pairs = messages.chunks_exact(dimension).zip(decoded.messages.chunks_exact(dimension));
        self.errors.clear();
        self.errors.extend(
            pairs
                .zip(&decoded.statuses)
                .map(|((sent, found), &status)| status != PACLAB_DECODED || sent != found),
        );
        for (frame, _) in run.clone().zip(&self.errors).filter(|(_, failed)| **failed) {
            segment.note_error(frame);
        }
        let counters_per_frame = self.decoder.counters().len().max(1);
        for (frame, &cost) in run.clone().zip(decoded.counters.iter().step_by(counters_per_frame)) {
            segment.note_cost(frame, cost);
        }
        let metrics = self.curve.metrics.iter().zip(&mut self.metrics);
        for ((metric, instance), tally) in metrics.zip(&mut segment.tallies) {
            call(activity(&metric.choice, &self.point_name, run), || {
                instance.fold(messages, codewords, llrs, decoded, &self.errors, tally)
            })?;
        }
        segment.end = run.end;
        Ok(end)
    }
}

fn activity<'a>(choice: &'a Choice, point: &'a str, batch: &Range<u64>) -> Activity<'a> {
    Activity { point, frames: batch.clone(), ..Activity::of(choice.plugin()) }
}

/// Calls a plugin so that a failure, like a crash, names the point and the frame.
#[inline]
fn call(mut activity: Activity, call: impl FnOnce() -> Result<(), Fault>) -> Result<()> {
    activity.during(call).map_err(|fault| {
        if let Some(frame) = fault.frame.map(|index| activity.frames.start + index as u64) {
            (activity.frames, activity.signals) = (frame..frame + 1, None);
        }
        Error::Failed(format!("{fault}\n  -->{activity}"))
    })
}
