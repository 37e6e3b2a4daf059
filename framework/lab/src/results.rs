//! What an experiment found.

use std::path::Path;

use paclab_model::results as model;
use paclab_model::{Axis, Result, StopReason};

/// The results of an experiment, as in its `results.json`.
#[derive(Debug, Clone, PartialEq)]
pub struct Results(pub(crate) model::Results);

impl Results {
    /// Reads the results in an output folder. This needs no plugin.
    pub fn read(folder: impl AsRef<Path>) -> Result<Self> {
        paclab_report::read(folder.as_ref()).map(Self)
    }

    /// The points that have frames, in the order of `points.csv`.
    pub fn points(&self) -> impl Iterator<Item = Point<'_>> {
        let all = self.0.curves.iter();
        let all =
            all.flat_map(|curve| curve.points.iter().map(move |point| Point { curve, point }));
        all.filter(|point| point.frames() > 0)
    }

    /// The table of points that `paclab run` prints, fitted to this many columns of text.
    pub fn summary(&self, width: usize) -> String {
        paclab_report::summary_within(&self.0, width)
    }
}

/// One operating point of one curve: a row of `points.csv`.
#[derive(Debug, Clone, Copy)]
pub struct Point<'a> {
    curve: &'a model::Curve,
    point: &'a model::Point,
}

impl<'a> Point<'a> {
    /// The label of its curve.
    pub fn curve(&self) -> &'a str {
        &self.curve.label
    }

    /// A parameter of its curve, such as `decoder.list`, as a spec would write it.
    pub fn setting(&self, path: &str) -> Option<&'a str> {
        self.curve.settings.get(path).map(String::as_str)
    }

    /// Its place on an axis. A point has the three SNRs, or else `p`.
    pub fn position(&self, axis: Axis) -> Option<f64> {
        self.point.position(axis)
    }

    /// The frames that were simulated.
    pub fn frames(&self) -> u64 {
        self.point.frames
    }

    /// The frame errors among them. Unless it [is counted](Self::is_counted), these are the failures
    /// that the rare-event estimator sampled, and only the column `fer` gives the FER.
    pub fn frame_errors(&self) -> u64 {
        self.point.frame_errors
    }

    /// Whether its errors were counted, and not estimated by the rare-event estimator.
    pub fn is_counted(&self) -> bool {
        self.point.estimator.is_plain()
    }

    /// Why its estimate is not reliable, if one of the rare-event estimator's checks failed.
    pub fn doubt(&self) -> Option<&'a str> {
        self.point.doubt.as_deref()
    }

    /// Why it has no more frames.
    pub fn stopped_by(&self) -> StopReason {
        self.point.stopped_by
    }

    /// A metric's column, such as `fer`, `fer_high` or `anv`.
    pub fn column(&self, name: &str) -> Option<f64> {
        self.point.columns.get(name).copied()
    }
}
