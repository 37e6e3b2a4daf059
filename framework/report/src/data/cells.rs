//! The numbers that a curve or a point holds, or that follow from it.

use paclab_coding::bounds::cutoff_snr_db;
use paclab_model::Axis;

use super::{Column, Estimate, Source, Z_95};
use crate::results::{Curve, MetricInfo, Point};

/// Whether the bounds hold on its channel.
pub(crate) fn is_on_awgn(curve: &Curve) -> bool {
    curve.has_bi_awgn_bounds()
}

pub(super) fn property(curve: &Curve, name: &str) -> Option<f64> {
    match name {
        "n" => Some(curve.length as f64),
        "k" => Some(curve.dimension as f64),
        "rate" => Some(curve.rate()),
        "min_distance" => curve.min_weight.map(|weight| weight.distance as f64),
        "multiplicity" => curve.min_weight.map(|weight| weight.count),
        _ => curve.has_bi_awgn_bounds().then(|| cutoff_snr_db(curve.rate())),
    }
}

pub(super) fn cell(point: &Point, column: &Column) -> Option<Estimate> {
    let name = column.name.as_str();
    let get = |suffix| point.columns.get(&format!("{name}{suffix}")).copied();
    let stored = || Some(Estimate { value: get("")?, low: get("_low")?, high: get("_high")? });
    match column.source {
        Source::Axis => point.position(Axis::named(name)?).map(Estimate::exact),
        Source::Count if name == "frames" => Some(Estimate::exact(point.frames as f64)),
        Source::Count => Some(Estimate::exact(point.frame_errors as f64)),
        Source::Fer if !point.estimator.is_plain() => stored(),
        Source::Fer => stored().or_else(|| Estimate::proportion(point.frame_errors, point.frames)),
        // With no errors seen, all that bounds such a rate is that it cannot exceed the FER.
        Source::Metric { .. } if column.declared.at_most_fer && point.frame_errors == 0 => {
            get("").and(cell(point, &Column::fer()))
        }
        Source::Metric { has_stderr } => stored().or_else(|| {
            let unknown = if has_stderr { f64::INFINITY } else { 0.0 };
            let half_width = Z_95 * get("_stderr").unwrap_or(unknown);
            let value = get("")?;
            let below = if column.is_probability() { half_width.min(value) } else { half_width };
            Some(Estimate::around(value, below, half_width))
        }),
        _ => None,
    }
}

pub(super) fn table_cell(
    point: &Point,
    column: &Column,
    metric: &MetricInfo,
    entry: usize,
    index: usize,
) -> Option<Estimate> {
    let rows = point.tables.get(&metric.name)?;
    let cell = |row: &Vec<Option<f64>>, index: usize| row.get(index).copied().flatten();
    let row = rows.get(entry)?;
    let counts = column.declared.percent_of.as_ref();
    match metric.table_columns.iter().position(|name| Some(name) == counts) {
        Some(counts) => {
            let total: f64 = rows.iter().filter_map(|row| cell(row, counts)).sum();
            let share = Estimate::proportion(cell(row, counts)? as u64, total as u64)?;
            Some(share.map(|share| 100.0 * share))
        }
        // An empty first cell is an open last bin.
        _ if index == 0 => Some(Estimate::exact(cell(row, 0).unwrap_or(f64::INFINITY))),
        _ => cell(row, index).map(Estimate::exact),
    }
}
