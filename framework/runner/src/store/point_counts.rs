//! All that is known of one point, and what its stop rule makes of it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::precision::PrecisionRule;
use super::segment::{FAILURES_KEPT, Segment};
use super::stopping_counts::{self, Shard};
use crate::plan::Metric;
use crate::rare_event::{Doubt, Estimate, Schedule};
use crate::spec::Stop;

/// A stored segment, and whether it belongs in this writer's file.
#[derive(Debug, Clone)]
pub struct StoredSegment {
    pub segment: Segment,
    pub is_own: bool,
}

/// Some frames of a point.
#[derive(Debug, Clone, Copy, Default)]
pub struct Known {
    pub frames: u64,
    /// The frame errors among them, or the failures that the rare-event estimator has sampled.
    pub errors: u64,
    /// What that estimator makes of them.
    pub estimate: Option<Estimate>,
}

impl Known {
    pub fn has_fer_of_at_most(&self, fer: f64) -> bool {
        let by_count = self.errors as f64 <= fer * self.frames as f64;
        // An estimate of 0 only says that nothing has been found yet.
        let by_estimate =
            |it: Estimate| it.doubt == Some(Doubt::TooLow) || (0.0 < it.fer && it.fer <= fer);
        self.frames > 0 && self.estimate.map_or(by_count, by_estimate)
    }
}

#[derive(Debug)]
pub struct PointCounts {
    stop: Stop,
    metrics: Vec<Metric>,
    /// Set if the segments hold the rare-event estimator's scores.
    schedule: Option<Arc<Schedule>>,
    /// By start. They do not overlap, and none crosses the edge of an interval.
    counted: BTreeMap<u64, StoredSegment>,
    /// Own segments that do not fit among those. Another stop rule may want them again.
    spare: Vec<Segment>,
}

impl PointCounts {
    pub fn new(stop: Stop, metrics: &[Metric], stored: Vec<StoredSegment>) -> Self {
        let fits_a_interval = |StoredSegment { segment, .. }: &StoredSegment| {
            segment.end <= stopping_counts::interval(segment.start, &stop).end
        };
        let (fitting, crossing): (Vec<_>, Vec<_>) = stored.into_iter().partition(fits_a_interval);
        let (counted, overlapped) = most_frames_without_overlap(fitting);
        let spare = crossing.into_iter().chain(overlapped).filter(|stored| stored.is_own);
        Self {
            stop,
            metrics: metrics.to_vec(),
            schedule: None,
            counted: counted.into_iter().map(|stored| (stored.segment.start, stored)).collect(),
            spare: spare.map(|stored| stored.segment).collect(),
        }
    }

    pub fn with_schedule(self, schedule: Option<Arc<Schedule>>) -> Self {
        Self { schedule, ..self }
    }

    /// Replaces the other writers' segments.
    pub fn refresh(&mut self, mut stored: Vec<StoredSegment>) {
        let own = |segment: &Segment| StoredSegment { segment: segment.clone(), is_own: true };
        stored.retain(|stored| !stored.is_own);
        stored.extend(self.own_segments().map(own));
        *self = Self::new(self.stop, &self.metrics, stored).with_schedule(self.schedule.take());
    }

    fn segments_below(&self, frame: u64) -> impl Iterator<Item = &Segment> + Clone {
        self.counted.range(..frame).map(|(_, stored)| &stored.segment)
    }

    fn precision_rule(&self) -> Option<PrecisionRule<'_>> {
        self.schedule.as_ref().map(|schedule| PrecisionRule { stop: &self.stop, schedule })
    }

    pub fn own_segments(&self) -> impl Iterator<Item = &Segment> {
        self.counted
            .values()
            .filter(|stored| stored.is_own)
            .map(|stored| &stored.segment)
            .chain(&self.spare)
    }

    /// Adds newly simulated frames, which lie within one interval.
    pub fn add(&mut self, mut segment: Segment) {
        let last_before_end = self.counted.range(..segment.end).next_back();
        if last_before_end.is_some_and(|(_, stored)| stored.segment.end > segment.start) {
            return self.spare.push(segment);
        }
        let interval = stopping_counts::interval(segment.start, &self.stop);
        let joins =
            |stored: &StoredSegment| stored.is_own && interval.contains(&stored.segment.start);
        let before = last_before_end
            .filter(|(_, stored)| joins(stored) && stored.segment.end == segment.start);
        if let Some(mut before) =
            before.map(|(&start, _)| start).and_then(|start| self.counted.remove(&start))
        {
            before.segment.append(&segment, &self.metrics);
            segment = before.segment;
        }
        if let Some(after) = self.counted.get(&segment.end).filter(|stored| joins(stored)) {
            let start = after.segment.start;
            segment.append(&after.segment, &self.metrics);
            self.counted.remove(&start);
        }
        self.counted.insert(segment.start, StoredSegment { segment, is_own: true });
        self.forget_late_failures();
    }

    fn forget_late_failures(&mut self) {
        let mut room = FAILURES_KEPT;
        for StoredSegment { segment, .. } in self.counted.values_mut() {
            segment.failures.truncate(room);
            segment.failures.shrink_to(room);
            room = room.saturating_sub(segment.errors.try_into().unwrap_or(usize::MAX));
        }
    }

    /// The first stopping count at which the frames known so far meet the stop rule. The point
    /// cannot need a frame beyond it.
    pub fn frame_limit(&self) -> u64 {
        let max_frames = self.stop.max_frames;
        match self.precision_rule() {
            Some(rule) => {
                rule.stopping_count(self.segments_below(max_frames)).unwrap_or(max_frames)
            }
            None => self.first_count_reaching(|errors, _, _| errors as f64),
        }
    }

    /// Where the point will stop if the unknown frames fail as often as the known ones.
    pub fn likely_frame_limit(&self) -> u64 {
        let segments = self.segments_below(self.stop.max_frames);
        match self.precision_rule() {
            Some(rule) => {
                rule.stopping_count(segments.clone()).unwrap_or_else(|| rule.likely_count(segments))
            }
            None => self.first_count_reaching(|errors, known, count| {
                errors as f64 * count as f64 / known.max(1) as f64
            }),
        }
    }

    /// Whether its [`total`](Self::total) has the errors or the precision that was asked for.
    pub fn has_met_its_target(&self, total: &Segment) -> bool {
        match self.precision_rule() {
            Some(rule) => rule.stopping_count(self.segments_below(total.end)).is_some(),
            None => self.stop.errors.is_some_and(|target| total.errors >= target),
        }
    }

    /// `errors_at(errors, known frames, count)` judges the errors in the first `count` frames.
    fn first_count_reaching(&self, errors_at: impl Fn(u64, u64, u64) -> f64) -> u64 {
        let Some(target) = self.stop.errors else { return self.stop.max_frames };
        let mut segments = self.counted.values().map(|stored| &stored.segment).peekable();
        let (mut count, mut errors, mut known) = (0, 0, 0);
        while count < self.stop.max_frames {
            count = stopping_counts::interval(count, &self.stop).end;
            while let Some(segment) = segments.next_if(|segment| segment.end <= count) {
                (errors, known) = (errors + segment.errors, known + segment.frames());
            }
            if count >= self.stop.min_frames && errors_at(errors, known, count) >= target as f64 {
                break;
            }
        }
        count
    }

    /// The first frames in `within` that are not yet known, inside one interval and the shard's slice.
    pub fn next_gap(&self, within: Range<u64>, shard: Option<Shard>) -> Option<Range<u64>> {
        let mut frame = within.start;
        while frame < within.end {
            let interval = stopping_counts::interval(frame, &self.stop);
            let part = shard.map_or(interval.clone(), |shard| shard.slice(&interval));
            frame = frame.max(part.start);
            let covering =
                self.counted.range(..=frame).next_back().map(|(_, stored)| stored.segment.end);
            if frame >= part.end || frame >= within.end {
                frame = interval.end;
            } else if let Some(end) = covering.filter(|&end| end > frame) {
                frame = end;
            } else {
                let next = self.counted.range(frame..).next().map_or(u64::MAX, |(&start, _)| start);
                return Some(frame..part.end.min(next));
            }
        }
        None
    }

    /// What is known below `frame_limit`, gaps or not.
    pub fn known(&self, frame_limit: u64) -> Known {
        let segments = || self.segments_below(frame_limit);
        Known {
            frames: segments().map(Segment::frames).sum(),
            errors: segments().map(|segment| segment.errors + segment.scores.failures()).sum(),
            estimate: self.precision_rule().map(|rule| rule.estimate(segments())),
        }
    }

    /// The point's counts: from frame 0 up to the frame_limit or the first gap.
    pub fn total(&self) -> Segment {
        let mut total = Segment::empty(0, &self.metrics);
        for (&start, stored) in self.counted.range(..self.frame_limit()) {
            if start != total.end {
                break;
            }
            total.append(&stored.segment, &self.metrics);
        }
        total
    }
}

/// Writers may have cut the same frames differently. Splits their segments into the disjoint set
/// with the most frames, and the rest: weighted interval scheduling.
fn most_frames_without_overlap(
    mut segments: Vec<StoredSegment>,
) -> (Vec<StoredSegment>, Vec<StoredSegment>) {
    segments.sort_by_key(|stored| (stored.segment.end, stored.segment.start, !stored.is_own));
    let ended_by = |frame: u64| segments.partition_point(|stored| stored.segment.end <= frame);
    // `best[i]` is the most frames that the first i segments can give.
    let mut best = vec![0];
    for (index, StoredSegment { segment, .. }) in segments.iter().enumerate() {
        best.push(u64::max(best[index], best[ended_by(segment.start)] + segment.frames()));
    }
    let (mut chosen, mut count) = (vec![false; segments.len()], segments.len());
    while count > 0 {
        chosen[count - 1] = best[count] > best[count - 1];
        count =
            if chosen[count - 1] { ended_by(segments[count - 1].segment.start) } else { count - 1 };
    }
    let mut chosen = chosen.into_iter();
    segments.into_iter().partition(|_| chosen.next() == Some(true))
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, seq::SliceRandom};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    /// Every seventh frame fails, and a frame costs its number modulo 100.
    fn simulate(frames: Range<u64>) -> Segment {
        let mut segment = Segment { end: frames.end, ..Segment::empty(frames.start, &[]) };
        for frame in frames {
            segment.note_cost(frame, frame % 100);
            if frame % 7 == 0 {
                segment.note_error(frame);
            }
        }
        segment
    }

    #[test]
    fn the_total_does_not_depend_on_how_the_frames_were_cut_up() {
        // The 100th error is frame 693, and the next stopping count is 700.
        let stop = Stop { errors: Some(100), ..Stop::OPEN };
        for seed in 0..200 {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
            let mut stored = Vec::new();
            for _ in 0..random.random_range(0..200) {
                let start = random.random_range(0..900);
                let segment = simulate(start..start + random.random_range(1..15));
                stored.push(StoredSegment { segment, is_own: random.random() });
            }
            let mut counts = PointCounts::new(stop, &[], stored);
            while let Some(gap) = counts.next_gap(0..counts.frame_limit(), None) {
                let cut = random.random_range(gap.start..gap.end);
                let mut pieces = [gap.start..cut, cut..gap.end];
                pieces.shuffle(&mut random);
                pieces
                    .into_iter()
                    .filter(|piece| !piece.is_empty())
                    .for_each(|piece| counts.add(simulate(piece)));
            }
            let total = counts.total();
            assert_eq!(total, simulate(0..700), "seed {seed}");
            assert_eq!(
                (total.errors, &total.costliest[..]),
                (100, &[(99, 99), (199, 99), (299, 99)][..])
            );
        }
    }
}
