//! The stack algorithm.
//!
//! Read [`textbook`] first. The plugin `stack` runs `fast.rs`, which gives the same results with a
//! stack of limited size.

mod buckets;
mod fast;
mod heap;
pub mod textbook;

pub(crate) use fast::Stack;
