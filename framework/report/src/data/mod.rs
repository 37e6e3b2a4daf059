//! Results as rows and columns, which figures, tables and claims all draw on.

mod cells;
mod column;
mod heading;
mod lines;
mod paired;
mod reliability;
mod row;
mod select;

pub(crate) use crate::estimate::{Estimate, Z_95};
pub(crate) use cells::is_on_awgn;
pub(crate) use column::{Column, Columns, Source};
pub(crate) use heading::heading;
pub(crate) use lines::{Line, is_quantity, lines};
pub(crate) use paclab_model::{distinct_by, group_by};
pub(crate) use reliability::{Basis, all_doubts, doubts};
pub(crate) use row::{Row, Value};
pub(crate) use select::{Query, is_finished};
