//! A row, and its value in each column.

use std::rc::Rc;

use libm::{exp, log};

use paclab_model::Axis;

use super::cells;
use super::paired::Paired;
use super::{Column, Estimate, Source};
use crate::bound::snr_db_at;
use crate::layout::Bound;
use crate::number;
use crate::results::{Curve, Point};
use crate::text::Text;

#[derive(Clone)]
pub(crate) struct Row<'a> {
    pub curve: &'a Curve,
    pub label: Rc<str>,
    pub place: Place<'a>,
    /// The same place on the curve that it is compared with.
    pub against: Option<Rc<Row<'a>>>,
}

#[derive(Clone)]
pub(crate) enum Place<'a> {
    /// The curve as a whole.
    Whole,
    Point(&'a Point),
    /// A row of a metric's own table at a point.
    Entry(&'a Point, usize),
    /// Where the curve crosses a FER, if it does.
    Crossing {
        fer: f64,
        between: Option<Rc<Between<'a>>>,
    },
}

/// A place between two rows.
pub(crate) struct Between<'a> {
    pub ends: [Row<'a>; 2],
    /// 0 is the first end and 1 the second.
    pub share: Estimate,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Value {
    Empty,
    Words(String),
    Number(Estimate),
}

impl<'a> Row<'a> {
    pub fn new(curve: &'a Curve, place: Place<'a>) -> Self {
        Self { curve, label: curve.label.as_str().into(), place, against: None }
    }

    pub fn point(&self) -> Option<&'a Point> {
        if let Place::Point(point) | Place::Entry(point, _) = self.place {
            Some(point)
        } else {
            None
        }
    }

    pub fn number(&self, column: &Column) -> Option<Estimate> {
        match self.value(column) {
            Value::Number(estimate) => Some(estimate),
            Value::Words(words) => number::parse(&words).map(Estimate::exact),
            Value::Empty => None,
        }
    }

    /// The value as a table shows it.
    pub fn text(&self, column: &Column) -> Text {
        match self.value(column) {
            Value::Empty => Text::default(),
            Value::Words(words) => words.into(),
            Value::Number(x) if column.is_bin() => self.bin(column, x.value).into(),
            Value::Number(x) if x.is_exact() && column.is_input() => column.input_text(x.value),
            Value::Number(x) if x.is_exact() => number::estimate(x, column.is_probability()),
            Value::Number(x) => self.estimate_text(column, x),
        }
    }

    /// `estimate` is its value in `column`, with the interval or without.
    pub fn estimate_text(&self, column: &Column, estimate: Estimate) -> Text {
        let text = number::estimate(estimate, column.is_probability());
        if self.is_unreliable(column) { text.then(" (unreliable)") } else { text }
    }

    /// The range of the histogram's bin that ends at `edge`.
    fn bin(&self, column: &Column, edge: f64) -> String {
        let before = match self.place {
            Place::Entry(point, entry @ 1..) => {
                Row::new(self.curve, Place::Entry(point, entry - 1)).number(column)
            }
            _ => None,
        };
        let whole = |x| number::fixed(x, 0);
        match before {
            None => format!("≤ {}", whole(edge)),
            Some(before) if edge.is_infinite() => format!("> {}", whole(before.value)),
            Some(before) => format!("{}–{}", whole(before.value + 1.0), whole(edge)),
        }
    }

    pub fn value(&self, column: &Column) -> Value {
        let words = |words: Option<&String>| words.cloned().map_or(Value::Empty, Value::Words);
        let number = match (&column.source, &self.place) {
            (Source::Label, _) => return Value::Words(self.label.to_string()),
            (Source::Ratio(base), _) => self.ratio(base),
            (Source::Fer, Place::Crossing { fer, .. }) => Some(Estimate::exact(*fer)),
            (Source::Gap(bound), _) => self.gap_db(*bound),
            (_, Place::Crossing { between: Some(between), .. }) => return between.value(column),
            (Source::Setting, _) => return words(self.curve.settings.get(&column.name)),
            (Source::StoppedBy, _) => {
                return words(self.point().map(|point| point.stopped_by.to_string()).as_ref());
            }
            (&Source::Estimator(index), _) => {
                let cell = self.point().map(|point| point.estimator_cells()[index].clone());
                return words(cell.filter(|cell| !cell.is_empty()).as_ref());
            }
            _ if column.is_constant() => {
                cells::property(self.curve, &column.name).map(Estimate::exact)
            }
            (Source::Paired, _) => self.paired(&column.name).map(Estimate::exact),
            (Source::Table { metric, index }, Place::Entry(point, entry)) => {
                cells::table_cell(point, column, metric, *entry, *index)
            }
            _ => self.point().and_then(|point| cells::cell(point, column)),
        };
        number.filter(|x| x.low <= x.value && x.value <= x.high).map_or(Value::Empty, Value::Number)
    }

    fn ratio(&self, base: &Column) -> Option<Estimate> {
        self.number(base)?.over(self.against.as_ref()?.number(base)?)
    }

    fn paired(&self, name: &str) -> Option<f64> {
        let paired = Paired::of(self.point()?, self.against.as_ref()?.point()?)?;
        Some(match name {
            "paired_frames" => paired.frames as f64,
            "only_this" => paired.only_this as f64,
            "only_other" => paired.only_other as f64,
            _ => paired.p_value(),
        })
    }

    fn gap_db(&self, bound: Bound) -> Option<Estimate> {
        let (snr_db, fer) =
            (self.number(&Column::axis(Axis::SnrDb))?, self.number(&Column::fer())?);
        let needed = |fer| snr_db_at(bound, self.curve, fer);
        let (value, low, high) = (needed(fer.value)?, needed(fer.high)?, needed(fer.low)?);
        Some(snr_db.minus(Estimate { value, low, high }))
    }
}

impl Between<'_> {
    fn value(&self, column: &Column) -> Value {
        let [first, second] = &self.ends;
        let value = first.value(column);
        match (first.number(column), second.number(column)) {
            _ if value == second.value(column) => value,
            (Some(a), Some(b)) if !matches!(column.source, Source::Count | Source::Paired) => {
                Value::Number(self.interpolate(a, b, !column.is_snr() && a.low.min(b.low) > 0.0))
            }
            _ => Value::Empty,
        }
    }

    /// The interval covers both the ends' own intervals and the uncertainty of the place between them.
    fn interpolate(&self, a: Estimate, b: Estimate, in_logarithms: bool) -> Estimate {
        let mix = |a: f64, b: f64, share: f64| match in_logarithms {
            true => a * exp(share * log(b / a)),
            false => a + share * (b - a),
        };
        let Estimate { value: share, low, high } = self.share;
        let value = mix(a.value, b.value, share);
        let [low, high] = [low, high].map(|share| mix(a.value, b.value, share));
        Estimate::around(
            value,
            libm::hypot(value - low.min(high), value - mix(a.low, b.low, share)),
            libm::hypot(low.max(high) - value, mix(a.high, b.high, share) - value),
        )
    }
}
