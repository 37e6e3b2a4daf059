//! The CSV files.

use paclab_model::{Axis, StopReason};

use crate::data::distinct_by;
use crate::number::for_machines;
use crate::results::{Curve, ESTIMATOR_COLUMNS, MetricInfo, Point, Results};
use crate::text::escape_cell;

/// The failing frames of a point that `frames.csv` lists.
const FAILURES_LISTED: usize = 10;

fn number(value: Option<f64>) -> String {
    value.filter(|value| !value.is_nan()).map(|value| for_machines(value, 9)).unwrap_or_default()
}

/// A CSV file whose rows each belong to a point.
struct CsvFile<'a> {
    results: &'a Results,
    axes: Vec<Axis>,
    /// The columns before the swept parameters, and after them.
    columns: [Vec<&'a str>; 2],
}

impl<'a> CsvFile<'a> {
    fn new(results: &'a Results, axes: &[Axis], columns: [Vec<&'a str>; 2]) -> Self {
        let uses_p = results.curves.iter().flat_map(|c| &c.points).any(|point| point.p.is_some());
        Self {
            results,
            axes: axes.iter().copied().chain(uses_p.then_some(Axis::P)).collect(),
            columns,
        }
    }

    /// `rows` gives a point's rows, each with the cells before the swept parameters and after them.
    fn write(&self, rows: impl Fn(&Point) -> Vec<[Vec<String>; 2]>) -> Vec<u8> {
        let swept = || self.results.swept.iter().map(String::as_str);
        let [before, after] = self.columns.clone();
        let header = ["curve"]
            .into_iter()
            .chain(self.axes.iter().map(|axis| axis.name()))
            .chain(before)
            .chain(swept())
            .chain(after);
        let mut records = vec![header.map(escape_cell).collect::<Vec<_>>()];
        for curve in &self.results.curves {
            let settings: Vec<_> = swept().map(|name| setting(curve, name)).collect();
            // A point that ran out of time on its first frame has no results, but must not vanish.
            let has_run =
                |point: &&Point| point.frames > 0 || point.stopped_by == StopReason::MaxSeconds;
            for point in curve.points.iter().filter(has_run) {
                let mut place = vec![escape_cell(&curve.label)];
                place.extend(self.axes.iter().map(|axis| number(point.position(*axis))));
                let record = |[before, after]: [Vec<String>; 2]| {
                    [&place[..], &before, &settings, &after].concat()
                };
                records.extend(rows(point).into_iter().map(record));
            }
        }
        let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
        records
            .iter()
            .try_for_each(|record| writer.write_record(record))
            .expect("a Vec takes any write");
        writer.into_inner().expect("a Vec takes any write")
    }
}

fn setting(curve: &Curve, name: &str) -> String {
    curve.settings.get(name).map(|value| escape_cell(value)).unwrap_or_default()
}

/// The bytes of `points.csv`.
pub fn points(results: &Results) -> Vec<u8> {
    let names = results.metrics.iter().flat_map(|metric| &metric.columns).map(String::as_str);
    let names = distinct_by(names, |name| *name);
    let extra = if results.has_estimator_columns() { ESTIMATOR_COLUMNS.len() } else { 0 };
    let columns = [
        vec!["frames", "frame_errors", "stopped_by"],
        [&names, &ESTIMATOR_COLUMNS[..extra]].concat(),
    ];
    CsvFile::new(results, &[Axis::SnrDb, Axis::Ebn0Db, Axis::Esn0Db], columns).write(|point| {
        let counts = [
            point.frames.to_string(),
            point.frame_errors.to_string(),
            point.stopped_by.to_string(),
        ];
        let values = names.iter().map(|name| number(point.columns.get(*name).copied()));
        vec![[
            counts.into(),
            values.chain(point.estimator_cells().into_iter().take(extra)).collect(),
        ]]
    })
}

/// A metric's own table.
pub(crate) fn table(results: &Results, metric: &MetricInfo) -> Vec<u8> {
    let names: Vec<_> = metric.table_columns.iter().map(String::as_str).collect();
    CsvFile::new(results, &[Axis::SnrDb], [names.clone(), Vec::new()]).write(|point| {
        let cells = |row: &Vec<Option<f64>>| {
            (0..names.len()).map(|i| number(*row.get(i).unwrap_or(&None))).collect()
        };
        point
            .tables
            .get(&metric.name)
            .into_iter()
            .flatten()
            .map(|row| [cells(row), Vec::new()])
            .collect()
    })
}

/// The frames worth replaying.
pub(crate) fn frames(results: &Results) -> Vec<u8> {
    CsvFile::new(results, &[Axis::SnrDb], [vec!["frame", "why", "cost"], Vec::new()]).write(
        |point| {
            let row = |frame: u64, why: &str, cost| {
                [vec![frame.to_string(), why.into(), cost], Vec::new()]
            };
            let failed = point
                .failures
                .iter()
                .take(FAILURES_LISTED)
                .map(|&frame| row(frame, "failed", String::new()));
            failed
                .chain(
                    point
                        .costliest
                        .iter()
                        .map(|&(frame, cost)| row(frame, "costliest", cost.to_string())),
                )
                .collect()
        },
    )
}
