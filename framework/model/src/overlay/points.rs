//! Reads a point from the cells of a row.

use std::collections::BTreeMap;

use super::counts::{counts_agree, readings};
use super::curve::OverlayPoint;
use super::headings::{is_count, is_plotted, is_swept};
use crate::table::cells::decimal;
use crate::{Estimator, excerpt, number};

/// What programs and people write for a value that they do not have.
const MISSING: [&str; 10] = ["", "nan", "-nan", "na", "n/a", "#n/a", "none", "null", "-", "—"];

/// The cells of one curve in one row, by the names of their columns.
pub struct Record<'a> {
    pub line: usize,
    pub cells: Vec<(&'a str, &'a str)>,
}

/// The warnings about a file. Each kind is given once, for the first line that has it.
#[derive(Default)]
pub struct Warnings(BTreeMap<&'static str, (String, usize)>);

impl Warnings {
    pub fn add(&mut self, record: &Record, problem: &'static str) {
        let describe = || {
            let cells = record.cells.iter().map(|(_, cell)| *cell).collect::<Vec<_>>().join(", ");
            (format!("line {} of an overlay, `{}`,", record.line, excerpt(&cells)), 0)
        };
        self.0.entry(problem).or_insert_with(describe).1 += 1;
    }

    pub fn emit(self) {
        for (problem, (place, lines)) in self.0 {
            let more =
                if lines > 1 { format!(" ({lines} lines are like this)") } else { "".into() };
            tracing::warn!("{place} {problem}{more}");
        }
    }
}

pub fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// The finite number in a cell, which may be a percentage.
pub fn value(cell: &str) -> Option<f64> {
    let value = match cell.strip_suffix('%') {
        Some(percent) => decimal(percent).map(|percent| percent / 100.0),
        None => decimal(cell).or_else(|| number::parse(&cell.replace(',', "."))),
    };
    value.filter(|value| value.is_finite())
}

impl Record<'_> {
    pub fn cell(&self, name: &str) -> Option<&str> {
        self.cells.iter().find(|(column, _)| *column == name).map(|(_, cell)| *cell)
    }

    /// Says that a cell is not a number.
    pub fn fault(&self, name: &str, cell: &str) -> String {
        format!("line {}: {name} is `{}`, not a number", self.line, excerpt(cell))
    }

    pub fn point(&self, warnings: &mut Warnings) -> Result<OverlayPoint, String> {
        let mut point = OverlayPoint::new();
        for &(name, cell) in &self.cells {
            if name.is_empty() || name == "curve" || is_missing(cell) {
                continue;
            }
            // A swept list such as `1,3` is no decimal number.
            let is_list = is_swept(name) && cell.contains(',');
            match value(cell).filter(|_| !is_list) {
                Some(value) => drop(point.insert(name.to_owned(), value)),
                None if is_plotted(name) => return Err(self.fault(name, cell)),
                None => {}
            }
        }
        let is_no_rate = |name| point.get(name).is_some_and(|rate| !(0.0..=1.0).contains(rate));
        if is_no_rate("fer") || is_no_rate("ber") {
            let problem = "has an error rate outside 0 to 1; convert percentages and logarithms";
            warnings.add(self, problem);
        }
        if self.cell("reliable").is_some_and(|cell| cell.eq_ignore_ascii_case("false")) {
            warnings.add(self, "is marked as unreliable, but is drawn like any other point");
        }
        match self.cell("estimator") == Some(Estimator::RareEvent.name()) {
            true => point.retain(|name, _| !is_count(name)),
            false => self.read_counts(&mut point, warnings),
        }
        Ok(point)
    }

    /// Leaves the counts in the point only if they can give its error bar.
    fn read_counts(&self, point: &mut OverlayPoint, warnings: &mut Warnings) {
        let Some((errors, frames)) = self.cell("frame_errors").zip(self.cell("frames")) else {
            return;
        };
        point.retain(|name, _| !is_count(name));
        let plotted = || self.cells.iter().filter(|(name, _)| is_plotted(name));
        let mark = [',', '.'].into_iter().find(|&c| plotted().any(|(_, cell)| cell.contains(c)));
        let readings = readings(errors, frames, mark);
        let (fer, has_interval) = (point.get("fer").copied(), point.contains_key("fer_low"));
        let agrees = |&&(errors, frames): &&(f64, f64)| {
            has_interval || fer.is_none_or(|fer| counts_agree(fer, errors, frames))
        };
        if let Some(&(errors, frames)) = readings.iter().find(agrees) {
            point.extend([("frame_errors".to_owned(), errors), ("frames".to_owned(), frames)]);
        } else if !readings.is_empty() {
            let problem = "has a `fer` that disagrees with `frame_errors` / `frames`, so the point \
                           is drawn at its `fer`, with no error bar; check those columns";
            warnings.add(self, problem);
        } else if fer.is_none() && !(is_missing(errors) || is_missing(frames)) {
            let problem = "has no `fer`, and `frame_errors` and `frames` are not counts of errors \
                           among frames, so the point is left out";
            warnings.add(self, problem);
        } else if fer.is_some() && !has_interval && !(errors.is_empty() && frames.is_empty()) {
            let problem = "has no error bar, as `frame_errors` and `frames` are not counts of \
                           errors among frames";
            warnings.add(self, problem);
        }
    }
}
