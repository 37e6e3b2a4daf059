//! Holds a claim against the results.

use libm::log;

use super::claim::{ClaimView, Relation, Test, Tolerance, Written};
use super::extent::{Finding, extent, joined, place};
use super::scoreboard::Check;
use super::verdict::{self, Target, Verdict};
use crate::data::{Column, Estimate, Line, Row, Z_95, heading, lines};
use crate::error::LayoutError;
use crate::layout::Trend;
use crate::number::{self, rounding, same, short};
use crate::text::Text;

impl ClaimView<'_> {
    /// The claim's lines of the scoreboard.
    pub fn checks(&self) -> Result<Vec<Check>, LayoutError> {
        let unfinished = self.query.unfinished_points();
        let mut rows = self.query.rows()?;
        rows.retain(|row| row.number(&self.of).is_some());
        if unfinished > 0 && !self.claim.at_fer.is_empty() {
            // A crossing would be interpolated over the gaps.
            rows.clear();
        }
        let is_unreliable = |row: &Row| row.is_unreliable(&self.of);
        let against = |row: &Row| row.against.as_deref().is_some_and(is_unreliable);
        let unreliable = rows.iter().filter(|row| is_unreliable(row) || against(row)).count();
        let lines = lines(rows, self.along.as_ref());
        Ok(match &self.test {
            Test::Compare(relation, number) => {
                let check = self.compare(&lines, *relation, *number);
                // One finished point can refute a claim about all of them, but not confirm it.
                let verdict = check.verdict.min(Verdict::Inconclusive);
                vec![if_unfinished(with_note(check, unreliable, "unreliable"), unfinished, verdict)]
            }
            Test::Trend(trend) => {
                let check = with_note(self.trend(&lines, *trend), unreliable, "unreliable");
                vec![if_unfinished(check, unfinished, Verdict::Inconclusive)]
            }
            Test::Published(values) if lines.is_empty() => {
                let along = self.along.clone().unwrap_or(Column::axis(self.query.axis()));
                self.published(
                    &Line { along, rows: Vec::new(), label: Text::default() },
                    false,
                    values,
                )
            }
            Test::Published(values) => lines
                .iter()
                .flat_map(|line| self.published(line, lines.len() > 1, values))
                .collect(),
        })
    }

    fn check(&self, claimed: Text) -> Check {
        Check {
            claim: self.claim.claim.as_str().into(),
            kind: self.kind(),
            claimed,
            ours: "not measured".into(),
            extent: Text::default(),
            verdict: Verdict::Inconclusive,
            assumes_frames: self.claim.published_frames.or(self.claim.published_errors).is_some(),
        }
    }

    fn quantity(&self) -> Text {
        heading(&self.of, &Default::default())
    }

    /// The row's value. An unreliable one could be anything, so it neither confirms nor refutes.
    fn evidence(&self, row: &Row) -> Option<Estimate> {
        let estimate = row.number(&self.of)?;
        let unbounded = Estimate::around(estimate.value, f64::INFINITY, f64::INFINITY);
        Some(if row.is_unreliable(&self.of) { unbounded } else { estimate })
    }

    /// The size of the published simulation over that of ours, if the claim states it.
    fn published_share(&self, row: &Row) -> Option<f64> {
        let point = row.point().filter(|point| point.doubt.is_none())?;
        let (our_errors, our_frames) = if point.estimator.is_plain() {
            (point.frame_errors.max(1) as f64, point.frames as f64)
        } else {
            // The counts that would give as narrow an interval.
            let fer = row.number(&Column::fer())?;
            let relative_error = log(fer.high / fer.value) / Z_95;
            let errors = 1.0 / (relative_error * relative_error);
            (errors, errors / fer.value)
        };
        let by_frames = self.claim.published_frames.map(|frames| frames / our_frames);
        by_frames.or(self.claim.published_errors.map(|errors| errors / our_errors))
    }

    fn target(&self, row: &Row, ours: Estimate, number: Option<Written>) -> Option<Target> {
        let estimate = match number {
            Some(number) => Estimate::exact(number.value),
            None => self.evidence(row.against.as_ref()?)?,
        };
        let assumed_error = match (number, self.published_share(row)) {
            (Some(number), Some(share)) => verdict::assumed_error(number.value, ours, share),
            _ => 0.0,
        };
        let tolerance = self.within.map(|within| match within {
            Tolerance::Absolute(size) => size,
            Tolerance::Percent(percent) => percent / 100.0 * estimate.value.abs(),
        });
        Some(Target {
            estimate,
            assumed_error,
            rounding: number.map_or(0.0, |n| rounding(n.text)),
            tolerance,
        })
    }

    fn published(&self, line: &Line, name_line: bool, values: &[(f64, Written)]) -> Vec<Check> {
        let check = |&(place, number): &(f64, Written)| {
            let mut check = self.check(self.with_tolerance(as_written(number)));
            let name = if name_line { line.label.clone().then(", ") } else { Text::default() };
            let is_there =
                |row: &&Row| row.number(&line.along).is_some_and(|x| same(x.value, place));
            let row = line.rows.iter().find(is_there);
            let place = row.map_or(line.along.input_text(place), |row| row.text(&line.along));
            check.claim = check.claim.then(", ").then(name).then(line.along.phrase(place));
            if let Some(row) = row
                && let Some(ours) = self.evidence(row)
                && let Some(target) = self.target(row, ours, Some(number))
            {
                check.verdict = verdict::equal(ours, &target);
                check.ours = row.text(&self.of);
                if target.assumed_error > 0.0 {
                    let allowed = short(target.assumed_error, 2);
                    check.claimed = check.claimed.then(format!(" (± {allowed})"));
                }
            }
            check
        };
        values.iter().map(check).collect()
    }

    fn with_tolerance(&self, text: Text) -> Text {
        self.claim.within.iter().fold(text, |text, within| text.then(format!(", within {within}")))
    }

    fn compare(&self, lines: &[Line], relation: Relation, number: Option<Written>) -> Check {
        let sign = match relation {
            Relation::Below => " < ",
            Relation::Above => " > ",
            Relation::Equals => " = ",
        };
        let other = match (number, self.query.others()) {
            (Some(number), _) => as_written(number),
            (None, [other]) => format!("that of {}", other.label).into(),
            (None, _) => "that of the other curve".into(),
        };
        let mut check = self.check(self.with_tolerance(self.quantity().then(sign).then(other)));
        let rows = lines.iter().flat_map(|line| line.rows.iter().map(move |row| (line, row)));
        let (findings, margins): (Vec<_>, Vec<_>) = rows
            .filter_map(|(line, row)| {
                let (verdict, margin) = self.compare_row(row, relation, number)?;
                Some((Finding { line, from: row, to: row, verdict }, margin))
            })
            .unzip();
        check.verdict = Verdict::overall(&findings.iter().map(|f| f.verdict).collect::<Vec<_>>());
        let least_favourable = findings
            .iter()
            .zip(margins)
            .min_by(|a, b| a.0.verdict.cmp(&b.0.verdict).then(a.1.total_cmp(&b.1)));
        if let Some((worst, _)) = least_favourable {
            check.ours = worst.to.text(&self.of);
            if let (None, Some(other)) = (number, &worst.to.against) {
                check.ours = check.ours.then(" against ").then(other.text(&self.of));
            }
            if findings.len() > 1 {
                check.ours = check.ours.then(place(std::slice::from_ref(worst), lines.len() > 1));
            }
            check.extent = extent(&findings);
        }
        if check.verdict == Verdict::Partial {
            let confirmed = findings.iter().filter(|f| f.verdict == Verdict::Reproduced).count();
            let share = format!("confirmed at only {confirmed} of {} points: ", findings.len());
            check.extent = Text::from(share).then(check.extent);
        }
        check
    }

    /// The verdict at a row, and the margin by which the claim holds there.
    fn compare_row(
        &self,
        row: &Row,
        relation: Relation,
        number: Option<Written>,
    ) -> Option<(Verdict, f64)> {
        let ours = self.evidence(row)?;
        let target = self.target(row, ours, number)?;
        let theirs = target.estimate;
        let excess = (ours.value - theirs.value) / (theirs.value.abs() + f64::MIN_POSITIVE);
        Some(match relation {
            Relation::Below => (verdict::less(ours, theirs), -excess),
            Relation::Above => (verdict::less(theirs, ours), excess),
            Relation::Equals => (verdict::equal(ours, &target), -excess.abs()),
        })
    }

    fn trend(&self, lines: &[Line], trend: Trend) -> Check {
        let way = if trend == Trend::Falls { " falls" } else { " rises" };
        let factor = self.claim.by.map(|by| format!(" more than {}-fold", short(by, 4)));
        let mut check = self.check(self.quantity().then(way).then(factor.unwrap_or_default()));
        let (mut verdicts, mut steps) = (Vec::new(), Vec::new());
        for line in lines {
            let values: Vec<_> = line.rows.iter().filter_map(|row| self.evidence(row)).collect();
            verdicts.push(verdict::trend(&values, trend, self.claim.by.unwrap_or(1.0)));
            steps.extend(line.rows.windows(2).zip(values.windows(2)).map(|(rows, values)| {
                let verdict = verdict::step(values[0], values[1], trend);
                Finding { line, from: &rows[0], to: &rows[1], verdict }
            }));
        }
        check.verdict = Verdict::overall(&verdicts);
        if !lines.is_empty() {
            check.ours = joined(lines.iter().map(|line| self.ends(line, lines.len() > 1)), "; ");
        }
        // If only the factor is too small, the steps that hold would mislead.
        if check.verdict != Verdict::Differs
            || steps.iter().any(|step| step.verdict == Verdict::Differs)
        {
            check.extent = extent(&steps);
        }
        check
    }

    /// The values at the two ends of a line.
    fn ends(&self, line: &Line, name_line: bool) -> Text {
        let end = |row: &Row| {
            row.text(&self.of).then(" at ").then(line.along.phrase(row.text(&line.along)))
        };
        let name = if name_line { line.label.clone().then(": ") } else { Text::default() };
        name.then(end(&line.rows[0])).then(", ").then(end(&line.rows[line.rows.len() - 1]))
    }
}

/// Gives a check this verdict, and says why, if some of the points that it needs are unfinished.
fn if_unfinished(check: Check, unfinished: usize, verdict: Verdict) -> Check {
    let verdict = if unfinished > 0 { verdict } else { check.verdict };
    Check { verdict, ..with_note(check, unfinished, "unfinished") }
}

/// Says how many of its points are in this state, if any are.
fn with_note(check: Check, points: usize, state: &str) -> Check {
    let note = match points {
        0 => return check,
        1 => format!("1 point is {state}"),
        _ => format!("{points} points are {state}"),
    };
    let parts = [check.extent, note.into()].into_iter().filter(|part| !part.is_empty());
    Check { extent: joined(parts, "; "), ..check }
}

/// The digits as they were written, with a power of ten set as one.
fn as_written(number: Written) -> Text {
    match number.text.split_once(['e', 'E']) {
        Some(_) => number::scientific(number.value, 12),
        None => number.text.replace('-', "−").into(),
    }
}
