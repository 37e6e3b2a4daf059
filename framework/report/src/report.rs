//! A spec's figures, tables and claims, checked and worked out.

use std::borrow::Cow;
use std::collections::HashSet;

use paclab_model::{Error, suggestion};

use crate::data::{Query, all_doubts};
use crate::error::LayoutError;
use crate::figure::{self, FigureView, Plot};
use crate::grid::Grid;
use crate::interruption;
use crate::layout::{Figure, Format, Table};
use crate::results::Results;
use crate::score::{self, Check, ClaimView};
use crate::table::{self, TableView};
use crate::terminal;
use crate::text::{Text, printable};

/// The stems of paclab's own files.
const RESERVED: [&str; 9] =
    ["points", "frames", "timings", "results", "index", "readme", "store", "scoreboard", "about"];
const LONGEST_NAME: usize = 120;

pub(crate) struct Report {
    pub figures: Vec<Named<Plot>>,
    pub tables: Vec<Named<Grid>>,
    pub checks: Vec<Check>,
    /// Says that points are unfinished, if any are.
    pub interruption: Option<String>,
}

pub(crate) struct Named<T> {
    pub name: String,
    pub title: Option<Text>,
    /// A sentence that a reader must see with it.
    pub note: Option<String>,
    pub content: T,
}

impl Named<Plot> {
    pub fn svg(&self) -> String {
        self.content.svg(&self.title.clone().unwrap_or(self.name.as_str().into()))
    }

    pub fn bytes(&self, format: Format) -> Result<Vec<u8>, String> {
        figure::convert(self.svg(), format).map_err(|cause| {
            format!("the figure `{}` cannot be a {} file: {cause}", self.name, format.extension())
        })
    }
}

impl Named<Grid> {
    pub fn latex(&self) -> String {
        let note = |note| format!("\\par\\emph{{{}}}\n", Text::from(note).latex());
        self.content.latex() + &self.note.as_ref().map(note).unwrap_or_default()
    }
}

impl Report {
    pub fn new(results: &Results) -> Result<Self, LayoutError> {
        check_names(results)?;
        let interruption = interruption::notice(results);
        let mark = if interruption.is_some() { interruption::AXIS_MARK } else { "" };
        let figures = each("figures", &self::figures(results), |figure| {
            let view = FigureView::new(results, figure)?;
            let notes = [view.missing_bounds_note(), view.doubts()?];
            Ok(named(&figure.name, &figure.title, notes, view.plot(mark)?))
        })?;
        let tables = each("tables", &self::tables(results), |table| {
            let view = TableView::new(results, table)?;
            Ok(named(
                &table.name,
                &table.title,
                [interruption.clone(), view.doubts()?],
                view.grid()?,
            ))
        })?;
        let checks = each("expect", &results.layout.expect, |claim| {
            ClaimView::new(results, claim)?.checks()
        })?;
        Ok(Self { figures, tables, checks: checks.concat(), interruption })
    }
}

fn named<T>(
    name: &str,
    title: &Option<String>,
    notes: [Option<String>; 2],
    content: T,
) -> Named<T> {
    let note = notes.into_iter().flatten().reduce(|first, second| format!("{first} {second}"));
    Named { name: name.into(), title: title.as_ref().map(Text::from), note, content }
}

/// Works out each item of the list `key`, and blames the item for an error.
fn each<T, U>(
    key: &str,
    items: &[T],
    work: impl Fn(&T) -> Result<U, LayoutError>,
) -> Result<Vec<U>, LayoutError> {
    items
        .iter()
        .enumerate()
        .map(|(index, item)| work(item).map_err(|e| e.under(key, index)))
        .collect()
}

/// Checks `figures`, `tables` and `expect` against the curves and metrics. It needs no frames.
pub fn validate(results: &Results) -> Result<(), LayoutError> {
    Report::new(results).map(drop)
}

/// The names of the figures, with those that a spec gets by default.
pub fn figure_names(results: &Results) -> Vec<String> {
    figures(results).iter().map(|figure| figure.name.clone()).collect()
}

/// The figure with this name, as a file of any format, whether or not its `formats` has that.
pub fn figure_bytes(results: &Results, name: &str, format: Format) -> Result<Vec<u8>, Error> {
    find_figure(results, name)?.bytes(format).map_err(Error::bad_input)
}

/// What the figure with this name shows, as JSON.
pub fn figure_json(results: &Results, name: &str) -> Result<String, Error> {
    Ok(find_figure(results, name)?.content.json().to_string())
}

fn find_figure(results: &Results, name: &str) -> Result<Named<Plot>, Error> {
    let report = Report::new(results).map_err(|error| Error::bad_input(error.to_string()))?;
    report.figures.into_iter().find(|figure| figure.name == name).ok_or_else(|| {
        let hint = suggestion(name, figure_names(results));
        Error::bad_input(format!("there is no figure `{name}`; {hint}"))
    })
}

/// A table of the points for a terminal of 80 columns, and the scoreboard's count.
pub fn summary(results: &Results) -> String {
    summary_within(results, 80)
}

/// The [`summary`] for a terminal of `width` columns.
pub fn summary_within(results: &Results, width: usize) -> String {
    let mut text = terminal::points_table(results, width).unwrap_or_default();
    let Ok(report) = Report::new(results) else { return text };
    let mut add = |note: String| text += &format!("\n{}", terminal::wrap(&note, width));
    for Named { name, .. } in report.figures.iter().filter(|figure| figure.content.is_empty()) {
        add(format!(
            "The figure `{name}` is empty: no point has its columns and fits its `where`."
        ));
    }
    for figure in figures(results).iter() {
        let view = FigureView::new(results, figure).ok();
        if let Some(note) = view.and_then(|view| view.missing_bounds_note()) {
            add(format!("In the figure `{}`: {}", figure.name, printable(&note)));
        }
    }
    if let Some(doubts) = all_doubts(results) {
        add(printable(&doubts).to_string());
    }
    if let Some(notice) = &report.interruption {
        add(notice.to_string());
    }
    if !report.checks.is_empty() {
        add(format!("Scoreboard: {}", score::count(&report.checks)));
    }
    text
}

pub(crate) fn figures(results: &Results) -> Cow<'_, [Figure]> {
    results.layout.figures.as_deref().map_or_else(|| figure::defaults(results).into(), Cow::from)
}

pub(crate) fn tables(results: &Results) -> Cow<'_, [Table]> {
    if results.layout.tables.is_empty() {
        table::defaults(results).into()
    } else {
        Cow::from(&results.layout.tables)
    }
}

/// How many of the lowest weights of the curve with this index its figures, tables and claims use.
pub fn weights_needed(results: &Results, curve: usize) -> usize {
    let Some(curve) = results.curves.get(curve) else { return 0 };
    let covers =
        |query: &Query| query.curves.iter().chain(query.others()).any(|c| std::ptr::eq(*c, curve));
    let layout = &results.layout;
    let figures = layout.figures.iter().flatten().flat_map(|f| FigureView::new(results, f));
    let tables = layout.tables.iter().flat_map(|t| TableView::new(results, t)).map(|t| t.query);
    let claims = layout.expect.iter().flat_map(|c| ClaimView::new(results, c)).map(|c| c.query);
    let figures = figures.filter(|view| covers(&view.query)).map(|view| view.weights_needed());
    let others = tables.chain(claims).filter(covers).map(|query| query.weights_needed());
    figures.chain(others).max().unwrap_or(0)
}

/// Checks every name that becomes part of a file's.
pub(crate) fn check_names(results: &Results) -> Result<(), LayoutError> {
    for metric in &results.metrics {
        check_name(&metric.name).map_err(|message| LayoutError::new("metrics", message))?;
    }
    let figures: Vec<_> = results.layout.figures.iter().flatten().map(|f| &f.name).collect();
    let tables: Vec<_> = results.layout.tables.iter().map(|table| &table.name).collect();
    let with_tables = || results.metrics.iter().filter(|metric| !metric.table_columns.is_empty());
    for (key, names) in [("figures", figures), ("tables", tables)] {
        // Some file systems ignore letter case.
        let mut seen = HashSet::new();
        for (index, name) in names.into_iter().enumerate() {
            let checked = check_name(name).and_then(|()| {
                if with_tables().any(|metric| metric.name.eq_ignore_ascii_case(name)) {
                    Err(format!("the name `{name}` is taken by that metric's own table"))
                } else if !seen.insert(name.to_lowercase()) {
                    Err(format!("two {key} have the name `{name}`"))
                } else {
                    Ok(())
                }
            });
            checked.map_err(|message| LayoutError::new("name", message).under(key, index))?;
        }
    }
    Ok(())
}

fn check_name(name: &str) -> Result<(), String> {
    let is_safe = name.starts_with(char::is_alphanumeric)
        && name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c))
        && name.len() <= LONGEST_NAME;
    if !is_safe {
        return Err(format!(
            "the name {name:?} becomes a file's, so it must start with a letter or digit, go on \
             with those or `-`, `_` and `.`, and be at most {LONGEST_NAME} bytes"
        ));
    }
    match RESERVED.iter().find(|reserved| reserved.eq_ignore_ascii_case(name)) {
        Some(_) => Err(format!("the name `{name}` is taken by one of paclab's own files")),
        None => Ok(()),
    }
}
