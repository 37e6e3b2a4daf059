//! Turns tallies into the results that reports are drawn from.

use paclab_model::results::{Point, Results};
use paclab_model::{Estimator, StopReason};
use paclab_plugin::host::MetricInstance;

use crate::plan::Curve;
use crate::rare_event::Estimate;
use crate::simulate::{Outcome, Outcomes, PointId};
use crate::{Plan, Result};

/// The failing frames listed for a point, unless a paired comparison needs them all.
const FAILURES_LISTED: usize = 5;

/// The `outline` of the plan, with the counts and the metrics' values filled in.
pub fn fill(outline: &Results, plan: &Plan, outcomes: &Outcomes) -> Result<Results> {
    let mut results = outline.clone();
    let listed = if results.layout.needs_failures() { usize::MAX } else { FAILURES_LISTED };
    for (index, (curve, filled)) in plan.curves.iter().zip(&mut results.curves).enumerate() {
        let metrics = curve.start_metrics()?;
        for (point, filled) in filled.points.iter_mut().enumerate() {
            let outcome = outcomes.get(&PointId { curve: index, point });
            filled.stopped_by =
                outcome.map_or(StopReason::Interrupted, |outcome| outcome.stopped_by);
            match outcome.filter(|outcome| outcome.total.end > 0) {
                Some(outcome @ Outcome { estimate: Some(estimate), .. }) => {
                    fill_estimate(filled, outcome, estimate);
                }
                Some(outcome) => {
                    fill_frames(filled, outcome, listed);
                    fill_metrics(filled, outcome, curve, &metrics)?;
                }
                None if filled.stopped_by == StopReason::MaxSeconds
                    && !curve.estimator.is_plain() =>
                {
                    filled.estimator = curve.estimator;
                    filled.doubt =
                        Some("the time ran out before its first frames were done".into());
                }
                None => {}
            }
        }
    }
    Ok(results)
}

/// The frames that were decoded are not typical ones, so no other metric can be read off them.
fn fill_estimate(point: &mut Point, Outcome { total, .. }: &Outcome, estimate: &Estimate) {
    (point.frames, point.frame_errors) =
        (total.frames(), total.scores.failures().min(total.frames()));
    point.estimator = Estimator::RareEvent;
    point.doubt = estimate.doubt.map(|doubt| doubt.to_string());
    if estimate.fer > 0.0 {
        let (low, high) = estimate.interval;
        let columns = [("fer", estimate.fer), ("fer_low", low), ("fer_high", high)];
        point.columns.extend(columns.map(|(name, value)| (name.to_owned(), value)));
    }
}

fn fill_frames(point: &mut Point, Outcome { total, .. }: &Outcome, listed: usize) {
    (point.frames, point.frame_errors) = (total.frames(), total.errors);
    point.failures = total.failures.iter().copied().take(listed).collect();
    point.failures_complete_below = match point.failures.len() as u64 == total.errors {
        true => total.end,
        false => point.failures.last().map_or(0, |frame| frame + 1),
    };
    point.costliest = total.costliest.clone();
}

fn fill_metrics(
    point: &mut Point,
    Outcome { total, .. }: &Outcome,
    curve: &Curve,
    instances: &[MetricInstance],
) -> Result<()> {
    let cell = |value: f64| value.is_finite().then_some(value);
    for ((metric, instance), tally) in curve.metrics.iter().zip(instances).zip(&total.tallies) {
        let summary = instance.summarize(total.frames(), total.errors, tally)?;
        let columns = metric.columns.iter().zip(summary.columns);
        point
            .columns
            .extend(columns.filter_map(|(name, value)| Some((name.clone(), cell(value)?))));
        if !metric.table_columns.is_empty() {
            let rows = summary.rows.into_iter().map(|row| row.into_iter().map(cell).collect());
            point.tables.insert(metric.choice.plugin().name.clone(), rows.collect());
        }
    }
    Ok(())
}
