//! From a figure's rows to its traces and axes.

use super::axis::Axis;
use super::bounds::{Subject, TheoryCurve, cutoff_on};
use super::style::{self, Style};
use super::view::{FigureView, setting};
use super::{Dot, Panel, Plot, Trace};
use crate::data::{Column, Estimate, Line, Row, Source, group_by, heading, lines};
use crate::error::LayoutError;
use crate::layout::Bound;

impl FigureView<'_> {
    /// `mark` is added to the title of the horizontal axis.
    pub fn plot(&self, mark: &str) -> Result<Plot, LayoutError> {
        let mut lines = lines(self.query.rows()?, self.along.as_ref());
        lines.retain(|line| self.ys.iter().any(|y| !self.dots(line, y).is_empty()));
        let styles = self.styles(&lines);
        let data: Vec<_> = self.ys.iter().map(|y| self.traces(&lines, &styles, y)).collect();
        let mut x = self.x_axis(&lines, data.iter().flatten());
        x.title = x.title.then(mark);
        let subjects: Vec<Subject> =
            lines.iter().zip(&styles).map(|(line, style)| (&line.rows[0], style.colour)).collect();
        let mut thin = self.thin_traces(&lines, &styles);
        let panel = |(column, mut traces): (&Column, Vec<Trace>)| {
            traces.append(&mut thin);
            self.panel(column, traces, &x, &subjects)
        };
        let panels = self.ys.iter().zip(data).map(panel).collect();
        Ok(Plot { x, panels })
    }

    fn x_axis<'t>(&self, lines: &[Line], traces: impl Iterator<Item = &'t Trace>) -> Axis {
        let mut values: Vec<_> = traces.flat_map(|trace| &trace.dots).map(|dot| dot.x).collect();
        if self.figure.bounds.contains(&Bound::CutoffRate) {
            let curves =
                lines.iter().map(|line| line.rows[0].curve).filter(|c| c.has_bi_awgn_bounds());
            values.extend(curves.map(|curve| Estimate::exact(cutoff_on(&self.x, curve))));
        }
        self.axis(&self.x, &values)
    }

    fn panel(
        &self,
        column: &Column,
        mut traces: Vec<Trace>,
        x: &Axis,
        subjects: &[Subject],
    ) -> Panel {
        // Horizontal lines have no x of their own, and span the axis.
        for trace in traces.iter_mut().filter(|trace| trace.dots[0].x.value.is_nan()) {
            let dot = trace.dots[0];
            trace.dots = [x.low, x.high].map(|x| Dot { x: Estimate::exact(x), ..dot }).to_vec();
        }
        let dots = traces.iter().flat_map(|trace| &trace.dots);
        let values: Vec<_> = dots.filter(|dot| x.contains(dot.x.value)).map(|dot| dot.y).collect();
        let y = self.axis(column, &values);
        let bounds = self.figure.bounds.iter().copied().map(TheoryCurve);
        for bound in bounds.filter(|bound| bound.fits(&self.x, column)) {
            traces.extend(bound.traces(subjects, &self.x, [x, &y]));
        }
        Panel { y, traces }
    }

    fn axis(&self, column: &Column, values: &[Estimate]) -> Axis {
        let mut axis = Axis::fit(heading(column, &self.figure.labels), values, self.scale(column));
        if column.is_probability() && axis.low < 0.9 {
            axis.high = axis.high.min(1.0);
        }
        if let Some(&[low, high]) = setting(&self.figure.ranges, column).map(Vec::as_slice) {
            (axis.low, axis.high) = (low, high);
        }
        axis
    }

    /// Whether the line has no number for the setting on the horizontal axis, and so spans it.
    fn is_horizontal(&self, line: &Line) -> bool {
        self.x.source == Source::Setting && line.rows[0].number(&self.x).is_none()
    }

    fn dots(&self, line: &Line, y: &Column) -> Vec<Dot> {
        let no_x = self.is_horizontal(line).then_some(Dot::GAP.x);
        let dot = |row: &Row| {
            let basis = row.basis(&self.x).max(row.basis(y));
            Some(Dot { x: no_x.or(row.number(&self.x))?, y: row.number(y)?, basis })
        };
        line.rows.iter().filter_map(dot).collect()
    }

    /// A style for each line, then each overlay's curve. Where lines fall into equal families, each
    /// of one code size and SNR, a family shares its colour and its marker's shape.
    fn styles(&self, lines: &[Line]) -> Vec<Style> {
        let families = group_by(0..lines.len(), |&index| {
            let Line { rows, along, .. } = &lines[index];
            let snr = rows[0].point().and_then(|point| point.snr_db).filter(|_| !along.is_snr());
            (rows[0].curve.length, rows[0].curve.dimension, snr.map(f64::to_bits))
        });
        let count = lines.len() + self.overlays.len();
        let mut styles: Vec<_> = (0..count).map(|index| Style::nth(index, index)).collect();
        let size = families.first().map_or(0, Vec::len);
        let are_equal = families.iter().all(|family| family.len() == size);
        if families.len() > 1 && (2..=4).contains(&size) && are_equal {
            for (family, members) in families.iter().enumerate() {
                for (member, &index) in members.iter().enumerate() {
                    styles[index] = Style::nth(family, member);
                }
            }
        }
        let horizontal = styles.iter_mut().zip(lines).filter(|(_, line)| self.is_horizontal(line));
        for (index, (style, _)) in horizontal.enumerate() {
            *style = Style::line(style.colour, 1.1, Style::nth(0, 1 + index % 3).dash);
        }
        styles
    }

    fn traces(&self, lines: &[Line], styles: &[Style], y: &Column) -> Vec<Trace> {
        let ours = lines.iter().map(|line| (line.label.clone(), self.dots(line, y)));
        let theirs = self.overlays.iter().map(|overlaid| {
            let dot = |(x, y)| Dot { y, ..Dot::at(x, 0.0) };
            (
                overlaid.label.as_str().into(),
                overlaid.points(&y.name).into_iter().map(dot).collect(),
            )
        });
        let trace = |((label, dots), &style)| Trace { label, style, dots };
        ours.chain(theirs).zip(styles).map(trace).filter(|trace| !trace.dots.is_empty()).collect()
    }

    /// The traces of `also`. A fit lies on its data, so it is black and needs no line's name.
    fn thin_traces(&self, lines: &[Line], styles: &[Style]) -> Vec<Trace> {
        let mut traces = Vec::new();
        let dashes = [style::SOLID, style::DOTTED].into_iter().cycle();
        for (column, dash) in self.also.iter().zip(dashes) {
            let name = heading(column, &self.figure.labels);
            traces.extend(lines.iter().zip(styles).map(|(line, style)| {
                let (label, colour) = match column.declared.fit_of {
                    Some(_) => (name.clone(), style::BLACK),
                    None => (line.label.clone().then(": ").then(name.clone()), style.colour),
                };
                Trace {
                    label,
                    style: Style::line(colour, 0.7, dash),
                    dots: self.dots(line, column),
                }
            }));
        }
        traces.iter_mut().for_each(|trace| trace.dots.retain(|dot| !dot.y.is_upper_limit()));
        traces.retain(|trace| !trace.dots.is_empty());
        traces
    }
}
