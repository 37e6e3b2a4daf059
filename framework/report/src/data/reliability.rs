//! What every output says of points that were estimated, not counted.

use super::row::Place;
use super::{Column, Row, distinct_by};
use crate::results::{Point, Results};

/// What a value rests on, from the firmest to the least firm.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Basis {
    #[default]
    Counted,
    Estimated,
    /// An estimate that failed a check.
    Unreliable,
}

impl Basis {
    /// Those that a figure marks.
    pub const MARKED: [Self; 2] = [Self::Estimated, Self::Unreliable];

    fn of(point: &Point) -> Self {
        match (&point.doubt, point.estimator.is_plain()) {
            (Some(_), _) => Self::Unreliable,
            (None, false) => Self::Estimated,
            (None, true) => Self::Counted,
        }
    }

    /// What a legend calls it.
    pub fn label(self) -> &'static str {
        match self {
            Self::Counted => "Counted",
            Self::Estimated => "Rare-event estimate",
            Self::Unreliable => "Unreliable estimate",
        }
    }
}

impl Row<'_> {
    /// The rows whose points its value in `column` comes from.
    fn sources(&self, column: &Column) -> Vec<&Self> {
        let mut sources = match &self.place {
            _ if column.is_constant() => Vec::new(),
            Place::Crossing { between, .. } => between.iter().flat_map(|it| &it.ends).collect(),
            _ if column.is_input() => Vec::new(),
            _ => vec![self],
        };
        if let Some(against) = self.against.as_ref().filter(|_| column.base() != column) {
            sources.extend(against.sources(column.base()));
        }
        sources
    }

    /// The least firm basis of its value in `column`.
    pub fn basis(&self, column: &Column) -> Basis {
        let points = self.sources(column).into_iter().filter_map(Row::point);
        points.map(Basis::of).max().unwrap_or_default()
    }

    pub fn is_unreliable(&self, column: &Column) -> bool {
        self.basis(column) == Basis::Unreliable
    }
}

/// The sentences that name the unreliable points behind these cells, with the reason for each.
pub(crate) fn doubts(rows: &[Row], columns: &[Column]) -> Option<String> {
    let sentence = |row: &Row| {
        let (doubt, axis) = (row.point()?.doubt.as_ref()?, Column::axis(row.curve.axis));
        let place = axis.phrase(row.text(&axis)).plain();
        Some(format!("The estimate for {} at {place} is unreliable: {doubt}.", row.label))
    };
    let sources = rows.iter().flat_map(|row| columns.iter().flat_map(|column| row.sources(column)));
    let sentences = sources.filter_map(sentence);
    Some(distinct_by(sentences, String::clone).join(" ")).filter(|text| !text.is_empty())
}

/// The [`doubts`] of all points.
pub(crate) fn all_doubts(results: &Results) -> Option<String> {
    let rows = results.curves.iter().flat_map(|curve| {
        curve.points.iter().map(move |point| Row::new(curve, Place::Point(point)))
    });
    doubts(&Vec::from_iter(rows), &[Column::fer()])
}
