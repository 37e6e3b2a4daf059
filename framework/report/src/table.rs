//! The key `tables`.

use std::collections::{HashMap, HashSet};

use crate::data::{
    Column, Estimate, Query, Row, Source, Value, distinct_by, doubts, group_by, heading,
};
use crate::error::LayoutError;
use crate::grid::Grid;
use crate::layout::Table;
use crate::results::Results;
use crate::text::Text;

/// The tables of a spec that names none.
pub(crate) fn defaults(results: &Results) -> Vec<Table> {
    let mut tables = vec![Table { name: "summary".into(), ..Table::default() }];
    for metric in &results.metrics {
        let Some(title) = metric.table_title() else { continue };
        // A column of percentages stands in for the counts behind it.
        let own = &metric.table_columns;
        let counts = Vec::from_iter(own.iter().filter_map(|name| metric.column(name).percent_of));
        let shown = own.iter().filter(|name| !counts.contains(name));
        let mut columns = identity(results, &results.curves.iter().collect::<Vec<_>>());
        columns.extend(shown.map(|name| format!("{}.{name}", metric.name)));
        tables.push(Table {
            name: metric.name.clone(),
            title: Some(title.into()),
            columns,
            across: results.curves.first().map(|curve| curve.axis.to_string()),
            ..Table::default()
        });
    }
    tables
}

/// The columns that tell curves apart: the label, and the swept settings if labels repeat.
fn identity(results: &Results, curves: &[&crate::results::Curve]) -> Vec<String> {
    let labels_repeat = distinct_by(curves, |curve| &curve.label).len() < curves.len();
    let is_swept = |name: &&String| curves.iter().any(|curve| curve.swept.contains(name));
    let swept = results.swept.iter().filter(|name| labels_repeat && is_swept(name));
    ["curve".to_string()].into_iter().chain(swept.cloned()).collect()
}

fn default_columns(results: &Results, table: &Table, query: &Query) -> Vec<String> {
    let mut names = identity(results, &query.curves);
    let axes = || distinct_by(query.curves.iter().map(|curve| curve.axis.name()), |axis| *axis);
    let mut more = Vec::new();
    if !table.at_fer.is_empty() {
        more.extend(["fer", query.axis().name()]);
        more.extend(
            query.curves.iter().any(|curve| crate::data::is_on_awgn(curve)).then_some("gap_db"),
        );
    } else if table.against.is_some() {
        more.extend(axes());
        more.extend(["fer_ratio", "paired_frames", "only_this", "only_other", "p_value"]);
    } else {
        more.extend(axes());
        more.push("fer");
        more.extend(results.has_estimator_columns().then_some("estimator"));
        more.extend(["frames", "frame_errors"]);
        more.extend(results.metrics.iter().filter_map(|m| m.columns.first().map(String::as_str)));
    }
    names.extend(distinct_by(more, |name| *name).into_iter().map(String::from));
    names
}

pub(crate) struct TableView<'a> {
    table: &'a Table,
    pub query: Query<'a>,
    columns: Vec<Column>,
    across: Option<Column>,
}

impl<'a> TableView<'a> {
    pub fn new(results: &'a Results, table: &'a Table) -> Result<Self, LayoutError> {
        let mut query = Query::new(results, table.selection())?;
        let mut columns = match table.columns.is_empty() {
            true => query.columns("columns", &default_columns(results, table, &query))?,
            false => query.columns("columns", &table.columns)?,
        };
        let across = table.across.as_ref().map(|name| query.column("across", name)).transpose()?;
        columns.retain(|column| Some(column) != across.as_ref());
        if columns.is_empty() {
            return Err(LayoutError::new("columns", "a table needs a column besides `across`"));
        }
        table.labels.keys().try_for_each(|name| query.find("labels", name).map(drop))?;
        Ok(Self { table, query, columns, across })
    }

    pub fn grid(&self) -> Result<Grid, LayoutError> {
        let rows = self.query.rows()?;
        let is_numeric = |column: &Column| {
            let is_words = |row: &Row| {
                matches!(row.value(column), Value::Words(_)) && row.number(column).is_none()
            };
            !column.is_words() && (column.source != Source::Setting || !rows.iter().any(is_words))
        };
        let mut grid = Grid {
            header: self.columns.iter().map(|column| heading(column, &self.table.labels)).collect(),
            numeric: self.columns.iter().map(is_numeric).collect(),
            ..Grid::default()
        };
        let Some(across) = self.across.as_ref().filter(|_| !rows.is_empty()) else {
            grid.rows = self.cells(&rows);
            return Ok(grid);
        };
        let blocks = group_by(rows, |row| self.block_title(across, row));
        let titles = blocks.iter().map(|rows| match self.block_title(across, &rows[0]) {
            title if title.is_empty() => rows[0].label.as_ref().into(),
            title => title,
        });
        let cells: Vec<_> = blocks.iter().map(|rows| self.cells(rows)).collect();
        let inputs = self.columns.iter().take_while(|column| column.is_input()).count();
        let mut widths = (1..=inputs.max(1).min(self.columns.len() - 1)).rev();
        let shared = widths.find_map(|width| Some((width, spine(&cells, width)?)));
        Ok(side_by_side(&grid, titles.collect(), &cells, shared))
    }

    /// Curves that share a label are told apart by the swept settings that no column shows.
    fn block_title(&self, across: &Column, row: &Row) -> Text {
        let phrase = |column: &Column| {
            Some(row.text(column))
                .filter(|value| !value.is_empty())
                .map(|value| column.phrase(value))
        };
        let mut namesakes =
            self.query.curves.iter().filter(|curve| curve.label == row.label.as_ref());
        let is_shared = across.source == Source::Label && namesakes.nth(1).is_some();
        let swept = row.curve.swept.iter().map(|name| Column::new(name, Source::Setting));
        let hidden = swept.filter(|column| {
            is_shared && self.table.at_fer.is_empty() && !self.columns.contains(column)
        });
        hidden
            .filter_map(|column| phrase(&column))
            .fold(phrase(across).unwrap_or_default(), |title, value| title.then(", ").then(value))
    }

    /// Says which of its values are unreliable, and why.
    pub fn doubts(&self) -> Result<Option<String>, LayoutError> {
        Ok(doubts(&self.query.rows()?, &self.columns))
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The rows of the [`grid`](Self::grid) of a table with no `across`, with values alone. An
    /// upper limit stays, as it has no value.
    pub fn cells_without_intervals(&self) -> Result<Cells, LayoutError> {
        let bare = |row: &Row, column: &Column| match row.value(column) {
            Value::Number(x) if !x.is_exact() && !x.is_upper_limit() => {
                row.estimate_text(column, Estimate::exact(x.value))
            }
            _ => row.text(column),
        };
        let rows = self.query.rows()?;
        let shown = self.shown_rows(&rows).into_iter();
        Ok(shown.map(|(row, _)| self.columns.iter().map(|c| bare(row, c)).collect()).collect())
    }

    fn cells(&self, rows: &[Row]) -> Cells {
        self.shown_rows(rows).into_iter().map(|(_, cells)| cells).collect()
    }

    /// The rows with their cells, leaving out repeats, and rows with none of the results asked for.
    fn shown_rows<'r>(&self, rows: &'r [Row<'r>]) -> Vec<(&'r Row<'r>, Vec<Text>)> {
        let with_cells = |row: &'r Row| (row, self.columns.iter().map(|c| row.text(c)).collect());
        let mut cells = distinct_by(rows.iter().map(with_cells), |(_, cells)| Vec::clone(cells));
        let is_result = |column: &Column| !column.is_input() && !column.is_constant();
        if self.columns.iter().any(is_result) && self.table.at_fer.is_empty() {
            cells.retain(|(_, row)| {
                row.iter().zip(&self.columns).any(|(cell, c)| is_result(c) && !cell.is_empty())
            });
        }
        cells
    }
}

type Cells = Vec<Vec<Text>>;

/// The block whose first `width` columns have every block's, if they name one row in each.
fn spine(blocks: &[Cells], width: usize) -> Option<&Cells> {
    let longest = blocks.iter().max_by_key(|block| block.len())?;
    let keys =
        |block: &Cells| block.iter().map(|row| row[..width].to_vec()).collect::<HashSet<_>>();
    let all = keys(longest);
    let fits = |block: &Cells| keys(block).len() == block.len() && keys(block).is_subset(&all);
    blocks.iter().all(fits).then_some(longest)
}

/// Sets blocks with the header of `one` side by side, after the columns that they share.
fn side_by_side(
    one: &Grid,
    titles: Vec<Text>,
    blocks: &[Cells],
    shared: Option<(usize, &Cells)>,
) -> Grid {
    let width = shared.map_or(0, |(width, _)| width);
    let own = one.header.len() - width;
    let mut grid = Grid {
        groups: shared.iter().map(|_| (Text::default(), width)).collect(),
        header: one.header[..width].to_vec(),
        numeric: one.numeric[..width].to_vec(),
        rows: match shared {
            Some((_, spine)) => spine.iter().map(|row| row[..width].to_vec()).collect(),
            None => vec![Vec::new(); blocks.iter().map(Vec::len).max().unwrap_or(0)],
        },
    };
    for (title, block) in titles.into_iter().zip(blocks) {
        grid.groups.push((title, own));
        grid.header.extend_from_slice(&one.header[width..]);
        grid.numeric.extend_from_slice(&one.numeric[width..]);
        let by_key: HashMap<_, _> = block.iter().map(|row| (&row[..width], row)).collect();
        for (index, row) in grid.rows.iter_mut().enumerate() {
            let cells =
                if width > 0 { by_key.get(&row[..width]).copied() } else { block.get(index) };
            row.extend(cells.map_or(vec![Text::default(); own], |cells| cells[width..].to_vec()));
        }
    }
    grid
}
