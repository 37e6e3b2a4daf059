//! Sequential decoders for paclab: the Fano algorithm and the stack algorithm.
//!
//! Both search a code's tree for a path with a high Fano metric. Each is here twice: as the books
//! give it, and in the fast version that the plugins run, which is tested against the first.
//!
//! # Reading guide
//!
//! To learn the algorithms, read these three short modules. The rest of the crate only adds speed.
//!
//! 1. [`metric`] defines the Fano metric of a path.
//! 2. [`fano::textbook`] is the Fano algorithm, step by step.
//! 3. [`stack::textbook`] is the stack algorithm, step by step.
//!
//! To follow a frame through a plugin, read on in this order.
//!
//! | File | What it does |
//! |---|---|
//! | `decoders.rs`, `bias.rs`, `hardware.rs`, `llr_scaling.rs` | Declare `fano`, `bounded-fano` and `stack`, and read their parameters |
//! | `driver.rs` | Gives each frame to the fastest tree that can serve it |
//! | `algorithm.rs` | States what the driver needs of an algorithm |
//! | `fano/fast.rs`, `stack/fast.rs` | Search the tree. Each opens with the reason why it agrees with the textbook version |
//! | `tree/` | Computes the children of a node and their metrics |
//! | `memory.rs` | Reserves buffers, so that a lack of memory is an error |

mod algorithm;
mod bias;
mod decoders;
mod driver;
pub mod fano;
mod hardware;
mod llr_scaling;
mod memory;
pub mod metric;
pub mod stack;
#[cfg(test)]
mod tests;
mod tree;

use paclab_plugin::Plugin;

/// The plugins of this family.
pub fn plugins() -> Vec<Plugin> {
    vec![
        Plugin::decoder::<decoders::FanoDecoder>(),
        Plugin::decoder::<decoders::BoundedFanoDecoder>(),
        Plugin::decoder::<decoders::StackDecoder>(),
    ]
}
