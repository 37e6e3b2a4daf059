//! The key `figures`: what a figure asks for.

use std::collections::BTreeMap;

use super::axis::is_range;
use super::bounds::TheoryCurve;
use crate::data::{Column, Query, Source, distinct_by, doubts, is_quantity};
use crate::error::LayoutError;
use crate::layout::{Figure, Scale};
use crate::overlay::Overlaid;
use crate::results::{Curve, Results};

const MAX_PANELS: usize = 8;

pub(crate) struct FigureView<'a> {
    pub(super) figure: &'a Figure,
    pub query: Query<'a>,
    pub(super) x: Column,
    pub(super) ys: Vec<Column>,
    pub(super) also: Vec<Column>,
    pub(super) along: Option<Column>,
    pub(super) overlays: Vec<Overlaid<'a>>,
}

impl<'a> FigureView<'a> {
    pub fn new(results: &'a Results, figure: &'a Figure) -> Result<Self, LayoutError> {
        let mut query = Query::new(results, figure.selection())?;
        figure.x.iter().try_for_each(|name| query.column("x", name).map(drop))?;
        let ys = query.columns("y", &figure.y)?;
        let ys = if ys.is_empty() { vec![query.column("y", "fer")?] } else { ys };
        let also = query.columns("also", &figure.also)?;
        let x = match (&figure.x, query.table_key()) {
            (Some(name), _) => query.column("x", name)?,
            (None, Some(key)) => key,
            (None, None) => query.column("x", query.axis().name())?,
        };
        let is_found = !figure.at_fer.is_empty() && x.source == Source::Axis;
        let along = match &figure.along {
            Some(name) => Some(query.column("along", name)?),
            None if x.is_input() && !is_found => Some(x.clone()),
            None => query.table_key(),
        };
        let mut overlays = Vec::new();
        for (index, overlay) in figure.overlays.iter().enumerate() {
            let found = Overlaid::all(results, overlay, &x.name, &ys);
            overlays.extend(found.map_err(|error| error.under("overlays", index))?);
        }
        let view = Self { figure, query, x, ys, also, along, overlays };
        view.check_axes()?;
        view.check_axis_keys()?;
        view.check_bounds()?;
        Ok(view)
    }

    fn on_axes(&self) -> impl Iterator<Item = &Column> {
        self.ys.iter().chain([&self.x])
    }

    fn check_axes(&self) -> Result<(), LayoutError> {
        if self.ys.len() > MAX_PANELS {
            return Err(LayoutError::new("y", format!("a figure has at most {MAX_PANELS} panels")));
        }
        let is_words = |column: &&Column| {
            column.is_words()
                || column.source == Source::Setting
                    && !is_quantity(&column.name, self.query.curves.iter().copied())
        };
        if let Some(column) = self.on_axes().find(is_words) {
            let message = format!(
                "`{}` is no quantity on these curves, so it cannot be an axis",
                column.name
            );
            return Err(LayoutError::new(if *column == self.x { "x" } else { "y" }, message));
        }
        Ok(())
    }

    fn check_axis_keys(&self) -> Result<(), LayoutError> {
        let Figure { labels, scales, ranges, .. } = self.figure;
        let keys = labels.keys().map(|name| ("labels", name));
        let keys = keys.chain(scales.keys().map(|name| ("scales", name)));
        for (key, name) in keys.chain(ranges.keys().map(|name| ("ranges", name))) {
            let is_label_of_also =
                key == "labels" && self.also.iter().any(|c| c.name.eq_ignore_ascii_case(name));
            if !is_label_of_also
                && !self.on_axes().any(|column| column.name.eq_ignore_ascii_case(name))
            {
                let axes: Vec<_> = self.on_axes().map(|column| column.name.as_str()).collect();
                let message =
                    format!("`{name}` is on no axis; the axes are `{}`", axes.join("`, `"));
                return Err(LayoutError::new(key, message));
            }
        }
        for (column, range) in self.on_axes().filter_map(|c| Some((c, setting(ranges, c)?))) {
            let is_log = self.scale(column) == Some(Scale::Log);
            if !matches!(range[..], [low, high] if is_range(low, high, is_log)) {
                let message = format!(
                    "the range of `{}` is {range:?}, but must be [low, high]{}",
                    column.name,
                    if is_log { ", above 0 on a log axis" } else { "" }
                );
                return Err(LayoutError::new("ranges", message));
            }
        }
        Ok(())
    }

    fn check_bounds(&self) -> Result<(), LayoutError> {
        for bound in &self.figure.bounds {
            if !self.query.curves.iter().any(|curve| curve.has_bi_awgn_bounds()) {
                let message = format!("no curve here can have bounds: {}", self.why_no_bounds());
                return Err(LayoutError::new("bounds", message));
            }
            if !self.ys.iter().any(|y| TheoryCurve(*bound).fits(&self.x, y)) {
                return Err(LayoutError::new("bounds", TheoryCurve(*bound).needs()));
            }
        }
        Ok(())
    }

    fn curves_without_bounds(&self) -> impl Iterator<Item = &Curve> {
        self.query.curves.iter().copied().filter(|curve| !curve.has_bi_awgn_bounds())
    }

    fn why_no_bounds(&self) -> String {
        let channels =
            self.curves_without_bounds().filter_map(|curve| curve.settings.get("channel"));
        let channels = distinct_by(channels.map(String::as_str), |channel| *channel);
        format!(
            "the bounds hold for BI-AWGN, and are not declared by the channel `{}`",
            channels.join("` or `")
        )
    }

    /// Says which curves are drawn without the bounds that the figure asks for, if any are.
    pub fn missing_bounds_note(&self) -> Option<String> {
        let labels = self.curves_without_bounds().map(|curve| curve.label.as_str());
        let labels = distinct_by(labels, |label| *label);
        let mut notes = Vec::new();
        if !self.figure.bounds.is_empty() && !labels.is_empty() {
            let (labels, reason) = (labels.join("; "), self.why_no_bounds());
            notes.push(format!("No bound is drawn for {labels}: {reason}."));
        }
        for curve in self.query.curves.iter().filter(|curve| curve.has_bi_awgn_bounds()) {
            let refusals = self.figure.bounds.iter().filter_map(|&b| TheoryCurve(b).refusal(curve));
            notes.extend(refusals.map(|reason| format!("For {}, {reason}.", curve.label)));
        }
        (!notes.is_empty()).then(|| distinct_by(notes, String::clone).join(" "))
    }

    /// Says which of its points are unreliable, and why.
    pub fn doubts(&self) -> Result<Option<String>, LayoutError> {
        Ok(doubts(&self.query.rows()?, &Vec::from_iter(self.on_axes().cloned())))
    }

    /// How many of each code's lowest weights its columns and bounds depend on.
    pub fn weights_needed(&self) -> usize {
        let of_bounds = self.figure.bounds.iter().map(|bound| bound.weights());
        of_bounds.fold(self.query.weights_needed(), usize::max)
    }

    /// The scale, unless it is left to the data.
    pub(super) fn scale(&self, column: &Column) -> Option<Scale> {
        let reaches_zero =
            setting(&self.figure.ranges, column).is_some_and(|range| range.first() <= Some(&0.0));
        let is_in_db = column.name.ends_with("_db") || matches!(column.source, Source::Gap(_));
        match setting(&self.figure.scales, column) {
            Some(scale) => Some(*scale),
            None if column.is_probability() => Some(Scale::Log),
            None if reaches_zero || is_in_db => Some(Scale::Linear),
            None => None,
        }
    }
}

/// The entry of `labels`, `scales` or `ranges` for a column.
pub(super) fn setting<'m, T>(map: &'m BTreeMap<String, T>, column: &Column) -> Option<&'m T> {
    map.iter().find(|(name, _)| name.eq_ignore_ascii_case(&column.name)).map(|(_, value)| value)
}
