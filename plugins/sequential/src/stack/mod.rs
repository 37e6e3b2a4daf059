//! The stack algorithm.
//!
//! Read [`textbook`] first. The plugin `stack` runs `fast.rs`, which takes the same steps with a
//! heap of limited size.

mod fast;
mod heap;
pub mod textbook;

pub(crate) use fast::Stack;
