//! The Fano algorithm.
//!
//! Read [`textbook`] first. The plugins `fano` and `bounded-fano` run `fast.rs`, which explains how
//! it reaches the same decision and the same count of visits without making most of the moves.

mod erased;
mod fast;
mod frontier;
mod frontier_search;
mod greedy;
mod move_by_move;
pub mod textbook;
mod threshold;
mod visits;

pub(crate) use fast::{FRONTIER_CAPACITY, Fano};
pub(crate) use threshold::Thresholds;
pub(crate) use visits::Limits;
