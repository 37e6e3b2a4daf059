//! Counts on disk, in `DIR/store/v1`. `docs/results.md` describes the format.
//!
//! Each process writes only files of its own, and replaces them whole. So nothing rests on locks
//! or appends, which network file systems get wrong.

mod files;
mod folder;
mod manifest;
mod point_counts;
mod precision;
mod segment;
mod stopping_counts;
mod tally_file;

pub use files::remove_if_present;
pub use folder::{Record, Snapshot, Store, Stored};
pub use manifest::Manifest;
pub use point_counts::{Known, PointCounts, StoredSegment};
pub use segment::Segment;
pub use stopping_counts::Shard;
pub use tally_file::Clock;
