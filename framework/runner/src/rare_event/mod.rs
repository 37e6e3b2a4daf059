//! Estimates a FER that is too low to count, on the BI-AWGN channel. `docs/rare-events.md` gives the
//! method in full.
//!
//! The decoder's failures are split in two, and the estimates of the two parts are added:
//!
//! - those in which it mistakes the codeword sent for a near neighbour are sampled directly, by
//!   shifting the noise towards a low-weight codeword (`codewords.rs`);
//! - all others are found at a lower SNR, where they are common, and then annealed (`annealing.rs`) up
//!   to the target SNR.
//!
//! A pilot run (`pilot.rs`) chooses that lower SNR. After it, every frame has an independent
//! score (`scores.rs`) whose mean is the FER, so frames can be shared out and stored as counted ones
//! are. The estimate (`estimate.rs`) comes with checks that say when not to trust it.

mod annealing;
mod codeword_search;
mod codewords;
mod estimate;
mod frame;
mod link;
mod pilot;
mod sampler;
mod schedule;
mod scores;
#[cfg(test)]
mod tests;

pub use estimate::{Doubt, Estimate, MOST_GROWTH_FOR_CHECKS};
pub use link::{Halt, Link};
pub use pilot::{Method, run_pilot};
pub use sampler::score_frames;
pub use schedule::Schedule;
pub use scores::SplitScores;
