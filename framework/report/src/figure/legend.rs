//! The legend, and a place for it that is clear of the data. plotters' own legend has a single
//! column, and lies over the curves.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::backend::{Area, Drawn, coord, font};
use super::elements::{DashedPath, Symbol};
use super::font::text_width;
use super::geometry::{Rect, Segment, Xy};
use super::plot::Plot;
use super::style::{self, Style};
use crate::data::Basis;
use crate::text::Text;

const FONT: f64 = 11.0;
const ROW: f64 = 14.5;
const SAMPLE: f64 = 27.0;
const PADDING: f64 = 5.0;
const BORDER: Style = Style::line([130; 3], 0.5, style::SOLID);

pub(super) struct Legend {
    entries: Vec<(Text, Sample)>,
    rows: usize,
}

/// What stands before an entry's label.
#[derive(Clone, Copy)]
enum Sample {
    Line(Style),
    UpperLimit,
    Basis(Basis),
}

impl Legend {
    /// In one column.
    pub fn of(plot: &Plot) -> Self {
        let traces = || plot.panels.iter().flat_map(|panel| &panel.traces);
        let mut entries: Vec<_> = plot
            .legend_entries()
            .iter()
            .map(|t| (t.label.clone(), Sample::Line(t.style)))
            .collect();
        if traces().any(|trace| {
            trace.style.marker.is_some() && trace.dots.iter().any(|dot| plot.is_limit(dot))
        }) {
            entries.push(("None seen: 95% limit".into(), Sample::UpperLimit));
        }
        let bases = plot.marked_bases().into_iter();
        entries.extend(bases.map(|basis| (basis.label().into(), Sample::Basis(basis))));
        Self { rows: entries.len().max(1), entries }
    }

    /// Spreads it over columns of three rows, or of as few more as let it fit in `width`.
    pub fn spread(&mut self, width: f64) {
        for columns in (1..=self.entries.len().div_ceil(3).clamp(2, 4)).rev() {
            self.rows = self.entries.len().div_ceil(columns).max(1);
            if self.size().0 <= width {
                break;
            }
        }
    }

    fn column_widths(&self) -> impl Iterator<Item = f64> {
        self.entries.chunks(self.rows).map(|column| {
            let widest = column.iter().map(|entry| text_width(&entry.0, FONT)).fold(0.0, f64::max);
            SAMPLE + widest + 2.0 * PADDING
        })
    }

    pub fn size(&self) -> Xy {
        (self.column_widths().sum::<f64>() + PADDING, self.rows as f64 * ROW + PADDING)
    }

    /// A corner or side of `frame` where it would touch none of the `obstacles`.
    pub fn free_place(&self, frame: Rect, obstacles: &[Segment]) -> Option<Rect> {
        let ((width, height), inner) = (self.size(), frame.grown(-7.0));
        let (spare_x, spare_y) =
            (inner.right - inner.left - width, inner.bottom - inner.top - height);
        let places = [(0.0, 1.0), (1.0, 0.0), (0.0, 0.0), (1.0, 1.0), (1.0, 0.5), (0.0, 0.5)];
        let mut places = places.into_iter().map(|(x, y)| {
            let (left, top) = (inner.left + x * spare_x, inner.top + y * spare_y);
            Rect { left, top, right: left + width, bottom: top + height }
        });
        let is_free =
            |place: &Rect| obstacles.iter().all(|&line| place.grown(5.0).clip(line).is_none());
        places.find(is_free).filter(|_| spare_x >= 0.0 && spare_y >= 0.0)
    }

    pub fn draw_boxed(&self, area: &Area, place: Rect) -> Drawn {
        if self.entries.is_empty() {
            return Ok(());
        }
        let corners = [(place.left, place.top), (place.right, place.bottom)].map(coord);
        area.draw(&Rectangle::new(corners, WHITE.filled()))?;
        area.draw(&Rectangle::new(corners, BORDER))?;
        self.draw(area, (place.left, place.top))
    }

    pub fn draw(&self, area: &Area, (mut left, top): Xy) -> Drawn {
        let font = font(FONT).pos(Pos::new(HPos::Left, VPos::Center));
        for (column, width) in self.entries.chunks(self.rows).zip(self.column_widths()) {
            for (row, (label, sample)) in column.iter().enumerate() {
                let (x, y) = (left + PADDING, top + PADDING / 2.0 + (row as f64 + 0.5) * ROW);
                draw_sample(area, (x, y), *sample)?;
                area.draw_text(&label.svg(), &font, coord((x + SAMPLE + PADDING, y)))?;
            }
            left += width;
        }
        Ok(())
    }
}

/// Draws a short line with its marker, from `(x, y)` to the right.
fn draw_sample(area: &Area, (x, y): Xy, sample: Sample) -> Drawn {
    let middle = x + SAMPLE / 2.0;
    let style = match sample {
        Sample::Line(style) => style,
        Sample::UpperLimit => {
            return area.draw(&Symbol::upper_limit(coord((middle, y - 5.0)), BLACK.into()));
        }
        Sample::Basis(basis) => {
            return area.draw(&Symbol::basis(coord((middle, y)), basis, BLACK.into()));
        }
    };
    area.draw(&DashedPath { points: vec![coord((x, y)), coord((x + SAMPLE, y))], style })?;
    match style.marker {
        Some(marker) => area.draw(&Symbol::marker(coord((middle, y)), marker, style.into())),
        None => Ok(()),
    }
}
