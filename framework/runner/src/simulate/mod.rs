//! Simulates a plan on a pool of worker threads.

mod chain;
mod coordinator;
mod job;
mod pace;
mod progress;
mod queue;
mod slow_frames;
mod task;
mod timer;
mod transmitter;
mod worker;
mod worker_pool;

pub use coordinator::{Ending, OnProgress, Outcomes, Simulation};
pub use job::{Outcome, PointId};
pub use progress::Progress;
pub use transmitter::Transmitter;
