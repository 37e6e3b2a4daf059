//! The keys `curves`, `where`, `at_fer` and `against`.

use std::ptr;
use std::rc::Rc;

use paclab_model::{Axis, StopReason, suggestion};

use super::row::Place;
use super::{Column, Columns, Row, Source, Value, distinct_by, lines};
use crate::error::LayoutError;
use crate::layout::Selection;
use crate::number::{parse, same};
use crate::results::{Curve, Point, Results};

/// The columns that a figure, table or claim uses, and the rows that it chooses.
pub(crate) struct Query<'a> {
    results: &'a Results,
    columns: Columns,
    selection: Selection<'a>,
    used: Vec<Column>,
    filters: Vec<Filter>,
    /// The curves chosen, but for those that `where` rules out whole.
    pub curves: Vec<&'a Curve>,
    against: Vec<&'a Curve>,
    /// Whether to leave out the points that an interrupted run did not finish.
    pub finished_only: bool,
}

impl<'a> Query<'a> {
    pub fn new(results: &'a Results, selection: Selection<'a>) -> Result<Self, LayoutError> {
        let named = |key, name| named_curves(results, name).map_err(|e| LayoutError::new(key, e));
        let against = selection.against.map(|name| named("against", name)).transpose()?;
        let mut curves = Vec::new();
        for name in selection.curves {
            curves.extend(named("curves", name)?);
        }
        if selection.curves.is_empty() {
            curves.extend(&results.curves);
        }
        if let Some(fer) = selection.at_fer.iter().find(|&&fer| !(fer > 0.0 && fer < 1.0)) {
            let message = format!("`at_fer` is {fer}, but must be between 0 and 1, as 1e-3 is");
            return Err(LayoutError::new("at_fer", message));
        }
        let mut query = Self {
            results,
            columns: Columns::of(results),
            selection,
            used: Vec::new(),
            filters: Vec::new(),
            curves: distinct_by(curves, |curve| ptr::from_ref(*curve)),
            against: against.unwrap_or_default(),
            finished_only: false,
        };
        query.curves.retain(|curve| !query.against.iter().any(|other| ptr::eq(*curve, *other)));
        selection.filter.iter().try_for_each(|(name, values)| query.add_filter(name, values))?;
        Ok(query)
    }

    fn add_filter(&mut self, name: &str, values: &[String]) -> Result<(), LayoutError> {
        let filter = Filter { column: self.column("where", name)?, values: values.to_vec() };
        if let Some(message) = filter.mistake() {
            return Err(LayoutError::new("where", message));
        }
        if filter.column.is_constant() && filter.column.is_input() {
            let whole = |curve| Row::new(curve, Place::Whole);
            let has = self.curves.iter().map(|curve| whole(curve).text(&filter.column).plain());
            let has = distinct_by(has.filter(|value| !value.is_empty()), String::clone);
            self.curves.retain(|curve| filter.keeps(&whole(curve)));
            if self.curves.iter().all(|curve| whole(curve).value(&filter.column) == Value::Empty) {
                let (values, has) = (values.join(" or "), has.join(", "));
                let message = format!("no chosen curve has `{name}` of {values}; they have: {has}");
                return Err(LayoutError::new("where", message));
            }
        }
        self.filters.push(filter);
        Ok(())
    }

    /// Finds the column that `key` names, without using it for rows.
    pub fn find(&self, key: &str, name: &str) -> Result<Column, LayoutError> {
        let table = self.used.iter().find_map(Column::table);
        self.columns.find(key, name, table)
    }

    /// Finds and uses the column that `key` names.
    pub fn column(&mut self, key: &str, name: &str) -> Result<Column, LayoutError> {
        let column = self.find(key, name)?;
        let table = self.used.iter().find_map(Column::table);
        let mistake = match (&column.source, column.table(), table) {
            (Source::Ratio(_) | Source::Paired, ..) if self.against.is_empty() => {
                format!("`{name}` compares two curves, so name the other with `against`")
            }
            (_, Some(own), Some(table)) if own != table => {
                format!("`{name}` is in the table of {own}, which cannot be mixed with {table}'s")
            }
            (_, Some(own), _) if !self.selection.at_fer.is_empty() => {
                format!("`{name}` is in the table of {own}, which `at_fer` cannot interpolate")
            }
            _ => {
                self.used.push(column.clone());
                return Ok(column);
            }
        };
        Err(LayoutError::new(key, mistake))
    }

    pub fn columns(&mut self, key: &str, names: &[String]) -> Result<Vec<Column>, LayoutError> {
        // A later name may bring in a metric's table, in which earlier names are then sought first.
        names.iter().try_for_each(|name| self.column(key, name).map(drop))?;
        names.iter().map(|name| self.find(key, name)).collect()
    }

    /// The axis on which the first chosen curve's points were given.
    pub fn axis(&self) -> Axis {
        self.curves.first().map_or(Axis::SnrDb, |curve| curve.axis)
    }

    /// The first column of the metric's table that is in use.
    pub fn table_key(&self) -> Option<Column> {
        self.used.iter().find_map(Column::table_key)
    }

    /// How many of each code's lowest weights its columns depend on.
    pub fn weights_needed(&self) -> usize {
        self.used.iter().map(Column::weights_needed).max().unwrap_or(0)
    }

    /// The curves that the chosen ones are compared with.
    pub fn others(&self) -> &[&'a Curve] {
        &self.against
    }

    /// Compares with the curves that `key` names, in place of `against`.
    pub fn compare_with(&mut self, key: &str, name: &str) -> Result<(), LayoutError> {
        if !self.against.is_empty() {
            let message = format!("with `against`, `{key}` must be a number, not `{name}`");
            return Err(LayoutError::new(key, message));
        }
        self.against = named_curves(self.results, name).map_err(|e| LayoutError::new(key, e))?;
        self.curves.retain(|curve| !self.against.iter().any(|other| ptr::eq(*curve, *other)));
        let check = |curve: &&Curve| counterpart(curve, &self.against).map(drop);
        self.curves.iter().try_for_each(check).map_err(|message| LayoutError::new(key, message))
    }

    /// The rows, in as much detail as the columns in use call for.
    pub fn rows(&self) -> Result<Vec<Row<'a>>, LayoutError> {
        let mut rows = Vec::new();
        for curve in &self.curves {
            let other = (!self.against.is_empty()).then(|| counterpart(curve, &self.against));
            let other = other.transpose().map_err(|e| LayoutError::new("against", e))?;
            let others = other.map(|other| self.places(other)).unwrap_or_default();
            rows.extend(self.places(curve).into_iter().map(|row| {
                let against = others.iter().find(|other| row.is_same_place_as(other));
                Row { against: against.cloned().map(Rc::new), ..row }
            }));
        }
        rows.retain(|row| self.filters.iter().all(|filter| filter.keeps(row)));
        Ok(if self.selection.at_fer.is_empty() { rows } else { self.crossings(rows) })
    }

    /// How many of the points that the rows would rest on are unfinished, or ended with no FER.
    pub fn unfinished_points(&self) -> usize {
        if self.needs_no_points() {
            return 0;
        }
        let others = self.curves.iter().flat_map(|curve| counterpart(curve, &self.against));
        let curves = distinct_by(self.curves.iter().copied().chain(others), |c| ptr::from_ref(*c));
        let unfinished = curves.into_iter().flat_map(|curve| {
            let points =
                curve.points.iter().filter(|point| !is_finished(point) || lacks_a_fer(point));
            points.map(|point| Row::new(curve, Place::Point(point)))
        });
        unfinished.filter(|row| self.keeps_operating_point(row)).count()
    }

    /// Whether `where` allows the row's SNR or `p`.
    fn keeps_operating_point(&self, row: &Row) -> bool {
        let mut on_axes = self.filters.iter().filter(|filter| filter.column.source == Source::Axis);
        on_axes.all(|filter| filter.keeps(row))
    }

    fn needs_no_points(&self) -> bool {
        self.used.iter().all(Column::is_constant) && self.selection.at_fer.is_empty()
    }

    fn places(&self, curve: &'a Curve) -> Vec<Row<'a>> {
        if self.needs_no_points() {
            return vec![Row::new(curve, Place::Whole)];
        }
        let points = curve.points.iter().filter(|point| point.frames > 0);
        let points = points.filter(|point| !self.finished_only || is_finished(point));
        let places: Vec<_> = match self.used.iter().find_map(Column::table) {
            None => points.map(Place::Point).collect(),
            Some(metric) => points
                .flat_map(|point| {
                    let entries = point.tables.get(metric).map_or(0, Vec::len);
                    (0..entries).map(move |entry| Place::Entry(point, entry))
                })
                .collect(),
        };
        places.into_iter().map(|place| Row::new(curve, place)).collect()
    }

    fn crossings(&self, rows: Vec<Row<'a>>) -> Vec<Row<'a>> {
        let mut others: Vec<_> = self.against.iter().flat_map(|curve| self.places(curve)).collect();
        others.retain(|row| self.keeps_operating_point(row));
        let others = lines(others, None);
        let mut crossings = Vec::new();
        for line in lines(rows, None) {
            let other = counterpart(line.rows[0].curve, &self.against).ok().and_then(|curve| {
                others.iter().find(|other| other.rows.iter().any(|row| ptr::eq(row.curve, curve)))
            });
            crossings.extend(self.selection.at_fer.iter().map(|&fer| Row {
                against: other.map(|other| Rc::new(other.crossing(fer))),
                ..line.crossing(fer)
            }));
        }
        crossings
    }
}

/// Whether the point met its stopping rule, or was skipped by it.
pub(crate) fn is_finished(point: &Point) -> bool {
    point.stopped_by != StopReason::Interrupted
}

/// Whether it ran out of time before its first frame, or the rare-event estimator found no failure.
fn lacks_a_fer(point: &Point) -> bool {
    let has_no_estimate = !point.estimator.is_plain() && !point.columns.contains_key("fer");
    has_no_estimate || (point.frames == 0 && point.stopped_by == StopReason::MaxSeconds)
}

impl Row<'_> {
    /// Whether `other` is the same place on another curve.
    fn is_same_place_as(&self, other: &Row) -> bool {
        let entry = |row: &Row| if let Place::Entry(_, entry) = row.place { entry } else { 0 };
        let position = |row: &Row| row.point().and_then(|point| point.position(self.curve.axis));
        match (position(self), position(other)) {
            (Some(a), Some(b)) => same(a, b) && entry(self) == entry(other),
            _ => matches!(self.place, Place::Whole),
        }
    }
}

/// The curves with this id or, if there are none, this label.
fn named_curves<'a>(results: &'a Results, name: &str) -> Result<Vec<&'a Curve>, String> {
    let matching = |is_named: &dyn Fn(&Curve) -> bool| {
        let curves: Vec<_> = results.curves.iter().filter(|curve| is_named(curve)).collect();
        (!curves.is_empty()).then_some(curves)
    };
    matching(&|curve| curve.id.as_ref().is_some_and(|id| id.eq_ignore_ascii_case(name)))
        .or_else(|| matching(&|curve| curve.label.eq_ignore_ascii_case(name)))
        .ok_or_else(|| {
            let names = results.curves.iter().flat_map(|c| c.id.iter().chain([&c.label]));
            let names = distinct_by(names.cloned(), String::clone);
            format!("no curve has the id or label `{name}`; {}", suggestion(name, &names))
        })
}

/// The one of `others` to compare `curve` with: of a sweep, the one with the same swept settings.
fn counterpart<'a>(curve: &Curve, others: &[&'a Curve]) -> Result<&'a Curve, String> {
    let agrees = |other: &&&Curve| {
        let same_setting = |name| other.settings.get(name) == curve.settings.get(name);
        others.len() == 1 || other.swept.iter().all(same_setting)
    };
    match others.iter().filter(agrees).collect::<Vec<_>>()[..] {
        [other] => Ok(other),
        _ => Err(format!(
            "this names {} curves, and their swept settings do not single one out for `{}`; \
             name one by its label",
            others.len(),
            curve.label
        )),
    }
}

/// One entry of `where`.
struct Filter {
    column: Column,
    values: Vec<String>,
}

impl Filter {
    fn keeps(&self, row: &Row) -> bool {
        let number = row.number(&self.column).map(|x| x.value);
        let holds =
            |(low, high): (f64, f64), x| (low..=high).contains(&x) || same(x, low) || same(x, high);
        match row.value(&self.column) {
            Value::Empty => self.column.source == Source::Setting,
            value => self.values.iter().any(|wanted| {
                matches!(&value, Value::Words(words) if words.eq_ignore_ascii_case(wanted))
                    || range(wanted).zip(number).is_some_and(|(range, x)| holds(range, x))
            }),
        }
    }

    fn mistake(&self) -> Option<String> {
        let may_be_words =
            matches!(self.column.source, Source::Label | Source::Setting | Source::StoppedBy);
        let value = self.values.iter().find(|value| !may_be_words && range(value).is_none())?;
        let name = &self.column.name;
        Some(format!("`{name}` is `{value}`, but must be a number or a range such as 1..2.5"))
    }
}

/// Reads `2`, `1..2`, `..2` or `1..`.
fn range(text: &str) -> Option<(f64, f64)> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let end = |text: &str, open| if text.trim().is_empty() { Some(open) } else { parse(text) };
    let (low, high) = (end(low, f64::NEG_INFINITY)?, end(high, f64::INFINITY)?);
    (low <= high && !text.is_empty()).then_some((low, high))
}
