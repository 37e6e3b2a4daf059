//! Code trees whose nodes are small values, so that a search can keep many and jump between them.
//!
//! | Module | What it holds |
//! |---|---|
//! | [`node`], [`interface`] | A node, and the [`Tree`] trait that the searches use |
//! | [`prefixes`] | The bits of a path that do not fit in its node |
//! | [`plain`] | The tree of any code, in logarithms. Read this one first |
//! | [`levels`] | The bits that a code forces, and the message, for the two trees below |
//! | [`convolutional`], [`gains`] | The tree of a convolutional code, and the gains of its code bits |
//! | [`fast`] | The tree of a polar, PAC or 5G code, in probabilities |
//! | [`demapper`], [`pairs`], [`partial_sums`], [`likelihood`] | Its successive-cancellation demapper, that demapper's arithmetic and partial sums, and its scores |
//! | [`greedy_paths`] | The same arithmetic along the greedy paths of eight frames at once |
//! | [`timed`] | The plain or the fast tree, with a count of the time steps that hardware would take |

mod convolutional;
mod demapper;
mod fast;
mod gains;
mod greedy_paths;
mod interface;
mod levels;
mod likelihood;
mod node;
mod pairs;
mod partial_sums;
mod plain;
mod prefixes;
mod timed;

pub use convolutional::ConvolutionalTree;
pub use fast::FastTree;
pub use greedy_paths::{GreedyLevel, GreedyPaths, LANES};
pub use interface::{Stop, Tree};
pub use likelihood::{COARSE_FRACTION_BITS, CoarseScore};
pub use node::{NO_BRANCH, Node, Score};
pub use plain::PlainTree;
pub use timed::{StepCounter, Timed};
