//! Where a point of the rare-event estimator stops.
//!
//! Errors only add up, but an estimate's precision can also fall with more frames. So a stopping count
//! is judged only once every frame below it is known.

use super::segment::Segment;
use super::stopping_counts::interval;
use crate::rare_event::{Doubt, Estimate, MOST_GROWTH_FOR_CHECKS, Schedule, SplitScores};
use crate::spec::Stop;

pub struct PrecisionRule<'a> {
    pub stop: &'a Stop,
    pub schedule: &'a Schedule,
}

impl PrecisionRule<'_> {
    /// The count at which the point stops for its precision, if the segments reach it without a gap.
    pub fn stopping_count<'s>(&self, segments: impl Iterator<Item = &'s Segment>) -> Option<u64> {
        let relative_error = Some(self.stop.precision()?);
        let (mut scores, mut first_precise) = (SplitScores::default(), None);
        for Segment { end, scores: more, .. } in before_first_gap(segments) {
            scores.merge(more);
            if *end < self.stop.min_frames || interval(end - 1, self.stop).end != *end {
                continue;
            }
            let estimate = Estimate::new(&scores, self.schedule, relative_error);
            if estimate.is_precise {
                let last_try = *first_precise.get_or_insert(*end) * MOST_GROWTH_FOR_CHECKS;
                if !estimate.doubt.is_some_and(Doubt::is_curable) || *end >= last_try {
                    return Some(*end);
                }
            }
        }
        None
    }

    /// Where a point that has not stopped is likely to, if its unknown frames are like the known.
    pub fn likely_count<'s>(&self, segments: impl Iterator<Item = &'s Segment> + Clone) -> u64 {
        if self.stop.precision().is_none() {
            return self.stop.max_frames;
        }
        let judged = before_first_gap(segments.clone()).last().map_or(0, |segment| segment.end);
        let needed = self.estimate(segments).frames_needed as u64;
        let needed = needed.max(judged + 1).max(self.stop.min_frames).min(self.stop.max_frames);
        interval(needed - 1, self.stop).end
    }

    /// What the segments give, gaps or not.
    pub fn estimate<'s>(&self, segments: impl Iterator<Item = &'s Segment>) -> Estimate {
        let mut scores = SplitScores::default();
        segments.for_each(|segment| scores.merge(&segment.scores));
        Estimate::new(&scores, self.schedule, self.stop.precision())
    }
}

fn before_first_gap<'s>(
    segments: impl Iterator<Item = &'s Segment>,
) -> impl Iterator<Item = &'s Segment> {
    let mut end = 0;
    segments.take_while(move |segment| segment.start == std::mem::replace(&mut end, segment.end))
}
