//! The order in which points start, and which ones `min_fer` lets go.

use std::collections::{BTreeMap, VecDeque};

use paclab_model::StopReason;

use super::job::{Outcome, PointId};
use crate::Plan;

#[derive(Clone)]
pub struct Queue<'a> {
    plan: &'a Plan,
    /// For each curve, its points that have not started, worst channel first.
    waiting: Vec<VecDeque<usize>>,
    pub outcomes: BTreeMap<PointId, Outcome>,
}

impl<'a> Queue<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let waiting = plan.curves.iter().map(|curve| {
            let mut order = Vec::from_iter(0..curve.points.len());
            order.sort_by(|&a, &b| {
                curve.points[a].at.quality().total_cmp(&curve.points[b].at.quality())
            });
            VecDeque::from(order)
        });
        Self { plan, waiting: waiting.collect(), outcomes: BTreeMap::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.iter().all(VecDeque::is_empty)
    }

    /// The next point that may start beside the `running` ones. Curves take turns, so that a report
    /// of an unfinished run has the noisy end of each.
    pub fn peek(&self, running: &[PointId]) -> Option<PointId> {
        let key = |id: &PointId| &self.plan.curves[id.curve].points[id.point].key;
        let is_free = |id: &PointId| {
            let waits_for_fer = self.plan.curves[id.curve].stop.min_fer.is_some();
            // Two points with one key would write the same file.
            !running
                .iter()
                .any(|other| key(other) == key(id) || (waits_for_fer && other.curve == id.curve))
        };
        let heads = self
            .waiting
            .iter()
            .enumerate()
            .filter_map(|(curve, points)| Some(PointId { curve, point: *points.front()? }));
        heads
            .filter(is_free)
            .min_by_key(|id| self.plan.curves[id.curve].points.len() - self.waiting[id.curve].len())
    }

    pub fn pop(&mut self, running: &[PointId]) -> Option<PointId> {
        let id = self.peek(running)?;
        self.waiting[id.curve].pop_front().map(|_| id)
    }

    pub fn record(&mut self, id: PointId, outcome: Outcome) {
        let min_fer = self.plan.curves[id.curve].stop.min_fer;
        let is_low_enough = min_fer.is_some_and(|fer| outcome.known.has_fer_of_at_most(fer));
        if is_low_enough && outcome.stopped_by != StopReason::Interrupted {
            for point in self.waiting[id.curve].drain(..) {
                self.outcomes.insert(
                    PointId { point, ..id },
                    Outcome { stopped_by: StopReason::MinFer, ..Outcome::default() },
                );
            }
        }
        self.outcomes.insert(id, outcome);
    }
}
