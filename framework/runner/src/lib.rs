//! From a spec to results: spec → [`Plan`] → frames → tallies → store → results.
//!
//! It knows the kinds of plugin, and none by name but for a spec's defaults. It draws and prints
//! nothing. This crate is internal to paclab, and its API may change in any release. Programs use
//! `paclab-lab`.

#![allow(missing_docs, reason = "an internal crate: names that explain themselves go bare")]

pub mod crash;
pub mod identity;
pub mod plan;
pub mod rare_event;
mod registry;
pub mod results;
pub mod simulate;
pub mod spec;
pub mod store;
pub mod yaml;

use paclab_model::{Error, Place, Result, limits};
pub use plan::Plan;
pub use registry::Registry;
