//! The list decoder that the plugins run.
//!
//! # Why it agrees with the textbook version
//!
//! It keeps the same paths, in the same order, as the [textbook](crate::textbook) decoder. It
//! differs in four ways, none of which changes a decision.
//!
//! 1. **Paths are processed together**, one in each lane of a vector. With a list of one, the lanes
//!    hold different frames instead. Each lane gets the operations that it would get alone.
//!    Short exact lists also take each step for several frames at once, in [`lockstep`].
//! 2. **LLRs are kept and shared.** The LLRs of a subtree depend only on the bits decided before
//!    it. So they are computed once, and after a pruning each path reads those of its ancestor.
//!    This does the job of Tal and Vardy's lazy copying.
//! 3. **Some subtrees are decided in one step.** The penalties that a path collects at the leaves
//!    of a subtree add up to the penalties of the subtree's codeword against the subtree's own
//!    LLRs. So the leaves can be skipped wherever the list could not change before the last one.
//! 4. **The candidates are not sorted.** The L best are those whose metric is at most the L-th
//!    smallest, so it is enough to find that one number. Ties go to the earlier candidate.
//!
//! # Where rounding can make a difference
//!
//! This version works in single precision, and adds a subtree's penalties in another order. So
//! where two metrics are equal but for rounding, it may keep or select the other path. With
//! min-sum, on LLRs whose sums are exact in single precision, the tests require identical results,
//! ties included. Every instruction set rounds alike, so results never depend on the machine.
//!
//! # Modules
//!
//! They are listed from the outside in.
//!
//! | Module | What it does |
//! |---|---|
//! | [`decoder`] | Tries one list size, or several if the decoder is adaptive |
//! | [`fixed_list`], [`readout`] | Load the LLRs for one list size, and select the output (step 4) |
//! | [`frames`], [`lockstep`] | Find the frames still to be decoded, and decode a group of them |
//! | [`traversal`] | Goes depth first through the tree of the polar transform |
//! | [`special_nodes`] | Decides the subtrees that need no further descent, with their penalties |
//! | [`state`] | Holds the LLRs and partial sums, and applies f and g (step 1) |
//! | [`paths`] | Extends the paths and prunes the list (steps 2 and 3) |
//! | [`pruning`], [`survivors`] | Find the L-th smallest metric, and pack the candidates within it |
//! | [`plan`], [`node`] | Describe the code and its subtrees |
//! | [`arithmetic`], [`gather`], [`lanes`], [`memory`] | Operate on vectors, and allocate them |

mod arithmetic;
mod decoder;
mod fixed_list;
mod frames;
mod gather;
mod lanes;
mod lockstep;
mod memory;
mod node;
mod paths;
mod plan;
mod pruning;
mod readout;
mod special_nodes;
mod state;
mod survivors;
mod traversal;

#[cfg(test)]
pub use arithmetic::{INTERLEAVED, box_plus, log1p_exp_minus_abs};
pub use decoder::FastDecoder;
