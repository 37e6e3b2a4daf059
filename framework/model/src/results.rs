//! `results.json`: all that a report is drawn from, so that redrawing needs no plugin.

mod declarations;
mod migration;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use declarations::{ColumnDeclaration, ParameterDeclaration};

use crate::layout::Layout;
use crate::overlay::OverlayCurve;
use crate::{Axis, Estimator, StopReason, distinct_by};

/// The version of the format. Later releases must open every earlier one.
pub const RESULTS_FORMAT: u32 = 1;

/// An experiment and its results. Nothing in it depends on the machine or on timing.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    pub paclab_version: String,
    pub title: String,
    pub description: String,
    pub seed: u64,
    /// The text of the spec.
    pub spec: String,
    /// What `--set` changed in it, each as `key=value`.
    pub overrides: Vec<String>,
    /// The text of each file that it names as the value of a parameter.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub files: BTreeMap<String, String>,
    pub plugins: Vec<PluginUsed>,
    /// The swept parameters, in the order of `points.csv`. Each is a key of [`Curve::settings`].
    pub swept: Vec<String>,
    /// The metrics, in the order of `points.csv`.
    pub metrics: Vec<MetricInfo>,
    pub curves: Vec<Curve>,
    pub layout: Layout,
    /// The overlays' curves, by the file's name in the spec.
    #[serde(default, rename = "outside")]
    pub overlays: BTreeMap<String, Vec<OverlayCurve>>,
}

/// The columns that `points.csv` has if a curve asks for the rare-event estimator.
pub const ESTIMATOR_COLUMNS: [&str; 3] = ["estimator", "reliable", "doubt"];

impl Results {
    pub fn has_estimator_columns(&self) -> bool {
        self.curves.iter().any(|curve| !curve.estimator.is_plain())
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct PluginUsed {
    pub kind: String,
    pub name: String,
    pub version: String,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct MetricInfo {
    pub name: String,
    /// Its columns of `points.csv`, the main one first.
    pub columns: Vec<String>,
    /// The columns of its own table, `NAME.csv`, if it has one.
    pub table_columns: Vec<String>,
    /// What the metric declares of its columns, by their names. Read it through [`Self::column`].
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub declared_columns: BTreeMap<String, ColumnDeclaration>,
    /// Read it through [`Self::table_title`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub declared_table_title: Option<String>,
}

impl MetricInfo {
    /// How one of its columns is shown. The ends of a probability's interval are probabilities too.
    pub fn column(&self, name: &str) -> ColumnDeclaration {
        let declared = |name: &str| match self.declared_columns.is_empty() {
            true => migration::column(name, &self.table_columns),
            false => self.declared_columns.get(name).cloned().unwrap_or_default(),
        };
        let mut column = declared(name);
        column.probability |=
            declared(name.trim_end_matches("_low").trim_end_matches("_high")).probability;
        column
    }

    /// The title of its own table, if a report shows that table by default.
    pub fn table_title(&self) -> Option<&str> {
        let migrated =
            migration::table_title(&self.name).filter(|_| self.declared_columns.is_empty());
        self.declared_table_title.as_deref().or(migrated)
    }
}

/// One code, decoder and channel. An entry of the spec's `curves` gives one for each combination of
/// its swept values.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    /// The label with its placeholders filled in. Curves of one sweep may share it.
    pub label: String,
    /// The index of its entry in the spec's `curves`.
    pub entry: usize,
    /// That entry's `id`: a short name for figures, tables and claims to use.
    pub id: Option<String>,
    pub length: usize,
    pub dimension: usize,
    /// Every parameter with the defaults filled in, as a spec would write it: `code` is `pac`,
    /// `code.k` is `64`, `code.generator` is `133`, `code.rule` is `rm`, `decoder.bias` is `1.35`.
    pub settings: BTreeMap<String, String>,
    /// What plugins declare of the settings, by the same keys. Read it through [`parameter`].
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub declared_parameters: BTreeMap<String, ParameterDeclaration>,
    /// Read it through [`Self::has_bi_awgn_bounds`].
    #[serde(default, skip_serializing_if = "declarations::is_false")]
    pub declared_bi_awgn_bounds: bool,
    /// Those of the settings that this curve's entry sweeps.
    pub swept: Vec<String>,
    /// The axis on which the spec gave its points.
    pub axis: Axis,
    /// The one that the spec asked for.
    #[serde(default, skip_serializing_if = "Estimator::is_plain")]
    pub estimator: Estimator,
    /// Known only if a figure, table or claim asked for it.
    pub min_weight: Option<MinWeight>,
    /// The weights that follow the minimum, as far as they were asked for and could be counted.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub next_weights: Vec<MinWeight>,
    pub points: Vec<Point>,
}

impl Curve {
    pub fn rate(&self) -> f64 {
        self.dimension as f64 / self.length as f64
    }

    /// The known terms of its weight distribution, from the minimum distance up.
    pub fn weights(&self) -> impl Iterator<Item = MinWeight> {
        self.min_weight.iter().chain(&self.next_weights).copied()
    }

    /// Whether the bounds for BI-AWGN apply to its channel.
    pub fn has_bi_awgn_bounds(&self) -> bool {
        self.declared_bi_awgn_bounds
            || migration::has_bi_awgn_bounds(self.settings.get("channel").map(String::as_str))
    }
}

/// How the setting with this path is shown for these curves. If their plugins give it different
/// headings, it has none.
pub fn parameter<'a>(
    path: &str,
    curves: impl IntoIterator<Item = &'a Curve>,
) -> ParameterDeclaration {
    let declared =
        Vec::from_iter(curves.into_iter().filter_map(|curve| curve.declared_parameters.get(path)));
    let headings = declared.iter().filter_map(|parameter| parameter.heading.as_ref());
    let migrated = migration::parameter(path);
    ParameterDeclaration {
        heading: match distinct_by(headings, |heading| *heading)[..] {
            [] => migrated.heading,
            [heading] => Some(heading.clone()),
            _ => None,
        },
        unordered: migrated.unordered || declared.iter().any(|parameter| parameter.unordered),
    }
}

/// One of the lowest weights of a code, and the number of codewords that have it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct MinWeight {
    pub distance: usize,
    pub count: f64,
}

/// One operating point. It has the three SNRs, or else `p`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub snr_db: Option<f64>,
    pub ebn0_db: Option<f64>,
    pub esn0_db: Option<f64>,
    pub p: Option<f64>,
    /// 0 for a point that was skipped or not reached, which then has no results.
    pub frames: u64,
    /// With the rare-event estimator, the failures that were sampled at its SNR.
    pub frame_errors: u64,
    pub stopped_by: StopReason,
    /// The one that it really used.
    #[serde(default, skip_serializing_if = "Estimator::is_plain")]
    pub estimator: Estimator,
    /// Why its estimate is not reliable, if a check failed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub doubt: Option<String>,
    /// The metrics' columns. An empty cell has no entry.
    pub columns: BTreeMap<String, f64>,
    /// The rows of each metric's own table, by the metric's name.
    pub tables: BTreeMap<String, Vec<Vec<Option<f64>>>>,
    /// The first frame errors, ascending: a few, or thousands if [`Layout::needs_failures`].
    pub failures: Vec<u64>,
    /// Every frame error below this frame is in `failures`.
    pub failures_complete_below: u64,
    /// Frames and their cost, costliest first. The cost is the decoder's first counter.
    pub costliest: Vec<(u64, u64)>,
    /// Points with the same value here saw the same messages and noise.
    pub noise: String,
}

impl Point {
    /// Its cells in the [`ESTIMATOR_COLUMNS`].
    pub fn estimator_cells(&self) -> [String; 3] {
        let is_reliable = self.doubt.is_none() && self.frames > 0;
        [
            self.estimator.to_string(),
            is_reliable.to_string(),
            self.doubt.clone().unwrap_or_default(),
        ]
    }

    /// Its place on an axis, if it has that axis.
    pub fn position(&self, axis: Axis) -> Option<f64> {
        match axis {
            Axis::SnrDb => self.snr_db,
            Axis::Ebn0Db => self.ebn0_db,
            Axis::Esn0Db => self.esn0_db,
            Axis::P => self.p,
        }
    }
}
