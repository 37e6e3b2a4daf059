//! What the runner and the report have in common: results, the layout of a report, the axes of
//! operating points, errors, and the ways in which people write text and numbers.
//!
//! This crate is internal to paclab, and its API may change in any release. Programs use
//! `paclab-lab`.

#![allow(missing_docs, reason = "an internal crate: names that explain themselves go bare")]

mod axis;
pub mod checksum;
mod error;
mod estimator;
mod files;
mod group;
pub mod layout;
pub mod limits;
mod names;
pub mod number;
pub mod overlay;
pub mod results;
mod stop_reason;
pub mod table;
pub mod text;

pub use axis::{Axis, OperatingPoint};
pub use error::{Error, Place, Result};
pub use estimator::Estimator;
pub use files::{PARTIAL_EXTENSION, write_atomically};
pub use group::{distinct_by, group_by};
pub use names::{excerpt, fold_name, same_name, suggestion};
pub use stop_reason::StopReason;
