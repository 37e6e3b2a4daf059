//! The columns that a spec can name.

use std::rc::Rc;

use paclab_model::{Axis, suggestion};

use crate::error::LayoutError;
use crate::layout::Bound;
use crate::results::{self, ColumnDeclaration, Curve, ESTIMATOR_COLUMNS, MetricInfo, Results};

use super::distinct_by;

#[derive(Debug, Clone)]
pub(crate) struct Column {
    pub name: String,
    pub source: Source,
    /// What its plugin declares, if it belongs to one.
    pub declared: ColumnDeclaration,
}

impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.source == other.source
    }
}

/// Where a column's values come from.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Source {
    Label,
    /// `n`, `k` or `rate`.
    Size,
    Setting,
    /// `min_distance` or `multiplicity`.
    MinWeight,
    CutoffSnr,
    /// One of the three SNRs, or `p`.
    Axis,
    /// `frames` or `frame_errors`.
    Count,
    StoppedBy,
    /// The one of the [`ESTIMATOR_COLUMNS`] with this index.
    Estimator(usize),
    Fer,
    /// The distance in dB from a bound.
    Gap(Bound),
    /// A metric's column, which may have a column of standard errors beside it.
    Metric {
        has_stderr: bool,
    },
    /// Column `index` of a metric's own table.
    Table {
        metric: Rc<MetricInfo>,
        index: usize,
    },
    Ratio(Box<Column>),
    Paired,
}

impl Column {
    pub fn new(name: &str, source: Source) -> Self {
        if source == Source::Setting {
            return Self::setting(name, []);
        }
        Self { name: name.into(), source, declared: ColumnDeclaration::default() }
    }

    /// A parameter, under the heading that the plugins of these curves give it.
    pub fn setting<'c>(path: &str, curves: impl IntoIterator<Item = &'c Curve>) -> Self {
        let heading = results::parameter(path, curves).heading;
        let declared = ColumnDeclaration { heading, ..ColumnDeclaration::default() };
        Self { name: path.into(), source: Source::Setting, declared }
    }

    fn in_table(metric: &Rc<MetricInfo>, index: usize) -> Option<Self> {
        let name = metric.table_columns.get(index)?.clone();
        let source = Source::Table { metric: metric.clone(), index };
        Some(Self { declared: metric.column(&name), name, source })
    }

    pub fn axis(axis: Axis) -> Self {
        Self::new(axis.name(), Source::Axis)
    }

    pub fn fer() -> Self {
        Self::new("fer", Source::Fer)
    }

    /// The column itself, or the one that it is a ratio of.
    pub fn base(&self) -> &Self {
        if let Source::Ratio(base) = &self.source { base } else { self }
    }

    /// Whether it is the same at all points of a curve.
    pub fn is_constant(&self) -> bool {
        use Source::*;
        matches!(self.base().source, Label | Size | Setting | MinWeight | CutoffSnr)
    }

    /// Whether it says what was simulated, rather than what came out.
    pub fn is_input(&self) -> bool {
        use Source::*;
        matches!(self.source, Label | Size | Setting | Axis | Table { index: 0, .. })
    }

    /// Whether it never holds a number.
    pub fn is_words(&self) -> bool {
        matches!(self.source, Source::Label | Source::StoppedBy | Source::Estimator(_))
    }

    pub fn is_snr(&self) -> bool {
        self.source == Source::Axis && self.name != "p"
    }

    /// Whether it holds the upper edges of a histogram's bins.
    pub fn is_bin(&self) -> bool {
        self.declared.bin_edge && matches!(self.source, Source::Table { index: 0, .. })
    }

    pub fn is_probability(&self) -> bool {
        let stem = self.name.trim_end_matches("_low").trim_end_matches("_high");
        self.declared.probability || ["fer", "p_value"].contains(&stem)
    }

    /// Whether bounds on the FER may be drawn beside it.
    pub fn is_frame_error_rate(&self) -> bool {
        self.declared.frame_error_rate || self.name == "fer"
    }

    /// How many of the code's lowest weights it depends on.
    pub fn weights_needed(&self) -> usize {
        match self.base().source {
            Source::MinWeight => 1,
            Source::Gap(bound) => bound.weights(),
            _ => 0,
        }
    }

    /// The metric whose own table it is in.
    pub fn table(&self) -> Option<&str> {
        if let Source::Table { metric, .. } = &self.base().source {
            Some(&metric.name)
        } else {
            None
        }
    }

    /// The first column of the table that it is in.
    pub fn table_key(&self) -> Option<Self> {
        let Source::Table { metric, .. } = &self.base().source else { return None };
        Self::in_table(metric, 0)
    }
}

/// All the columns of some results. Of two with one name, the earlier has it.
pub(crate) struct Columns(Vec<Column>);

impl Columns {
    pub fn of(results: &Results) -> Self {
        let built_in: [(&[&str], Source); 10] = [
            (&["curve"], Source::Label),
            (&["n", "k", "rate"], Source::Size),
            (&["min_distance", "multiplicity"], Source::MinWeight),
            (&["cutoff_snr_db"], Source::CutoffSnr),
            (&["snr_db", "ebn0_db", "esn0_db", "p"], Source::Axis),
            (&["frames", "frame_errors"], Source::Count),
            (&["stopped_by"], Source::StoppedBy),
            (&["fer"], Source::Fer),
            (&["gap_db"], Source::Gap(Bound::Dispersion)),
            (&["paired_frames", "only_this", "only_other", "p_value"], Source::Paired),
        ];
        let mut all = Vec::new();
        for (names, source) in built_in {
            all.extend(names.iter().map(|name| Column::new(name, source.clone())));
        }
        let gap =
            |bound: Bound| Column::new(&format!("gap_db.{}", bound.name()), Source::Gap(bound));
        all.extend(Bound::ALL.map(gap));
        for metric in &results.metrics {
            all.extend(metric.columns.iter().map(|name| {
                let has_stderr = metric.columns.contains(&format!("{name}_stderr"));
                Column {
                    declared: metric.column(name),
                    ..Column::new(name, Source::Metric { has_stderr })
                }
            }));
        }
        for metric in &results.metrics {
            let metric = Rc::new(metric.clone());
            all.extend((0..).map_while(|index| Column::in_table(&metric, index)));
        }
        let estimator = |(index, name)| Column::new(name, Source::Estimator(index));
        all.extend(ESTIMATOR_COLUMNS.into_iter().enumerate().map(estimator));
        let settings = results.curves.iter().flat_map(|curve| curve.settings.keys());
        let settings = distinct_by(settings, |name| *name);
        all.extend(settings.iter().map(|name| Column::setting(name, &results.curves)));
        Self(all)
    }

    /// Finds the column that `key` names, looking first in the metric's table that is in use.
    pub fn find(&self, key: &str, name: &str, table: Option<&str>) -> Result<Column, LayoutError> {
        let name = name.trim();
        let stem = name.to_ascii_lowercase();
        let ratio = || {
            let base = self.named(stem.strip_suffix("_ratio")?, table)?;
            Some(Column::new(&format!("{}_ratio", base.name), Source::Ratio(base.into())))
        };
        self.named(name, table).or_else(ratio).ok_or_else(|| self.unknown(key, name))
    }

    fn named(&self, name: &str, table: Option<&str>) -> Option<Column> {
        let is_named = |column: &&Column| {
            let in_full = column.table().map(|metric| format!("{metric}.{}", column.name));
            column.name.eq_ignore_ascii_case(name)
                || in_full.is_some_and(|in_full| in_full.eq_ignore_ascii_case(name))
        };
        let mut named = self.0.iter().filter(is_named);
        let in_table = named.clone().find(|column| table.is_some() && column.table() == table);
        in_table.or_else(|| named.next()).cloned()
    }

    fn unknown(&self, key: &str, name: &str) -> LayoutError {
        let names: Vec<_> = self.0.iter().map(|column| column.name.clone()).collect();
        let message = format!("there is no column `{name}`; {}", suggestion(name, &names));
        LayoutError { unknown_column: Some(name.into()), ..LayoutError::new(key, message) }
    }
}
