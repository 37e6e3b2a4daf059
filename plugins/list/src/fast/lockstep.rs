//! Exact list decoding of several frames in lockstep, for lists that fit in one vector.
//!
//! Near the leaves, one frame has only a vector or two of LLRs to compute at a time, and the next
//! step needs them. With [exact arithmetic](super::arithmetic) the processor then mostly waits.
//! But the order of the steps depends only on the code. So a group of frames takes each step
//! together, a frame in each block, and their chains of operations overlap.
//!
//! The nodes that start at leaf 0 come before any path has split. They hold a frame in each lane of
//! a single block, so one vector does the work of the whole group.
//!
//! # Why the decisions are the same
//!
//! No step mixes the values of two frames, and each path gets the operations that it would get if
//! its frame were decoded alone, in the same order. So every LLR and metric is the same to the last
//! bit, and so is every tie. The one shortcut of the traversal that depends on the frame, at rate-1
//! nodes, is not taken by exact lists. No margin of error is involved.

use std::rc::Rc;

use fearless_simd::prelude::*;
use paclab_plugin::Status;

use super::frames::Pending;
use super::lanes::{Words, words};
use super::memory::{Allocated, filled};
use super::plan::Plan;
use super::readout::{Readout, best_path, status};
use super::state::State;
use super::traversal::Cancelled;

/// The frames in a group. A vector must have this many lanes.
pub const GROUP: usize = 8;

pub struct Lockstep<S: Simd> {
    state: State<S, GROUP, true>,
    readout: Readout<S>,
    /// One frame's LLRs of x, once rate matching is undone.
    mother: Vec<f32>,
    /// The codeword of each frame's best path, with a frame in each lane.
    best: Vec<Words<S>>,
}

impl<S: Simd> Lockstep<S> {
    pub fn new(simd: S, plan: Rc<Plan>, list: usize) -> Allocated<Self> {
        assert!(plan.exact && list <= GROUP, "lockstep is for exact lists of one vector");
        Ok(Self {
            mother: filled(0.0, plan.polar.mother_length())?,
            best: filled(words(simd, 0), plan.words())?,
            readout: Readout::new(simd, &plan),
            state: State::new(simd, plan, list)?,
        })
    }

    pub fn decode(&mut self, group: [Pending; GROUP], cancelled: Cancelled) {
        let simd = self.state.simd;
        simd.vectorize(
            #[inline(always)]
            || {
                for (lane, frame) in group.iter().enumerate() {
                    self.state.plan.polar.recover_llrs(frame.llrs, &mut self.mother);
                    for (row, &llr) in self.state.root().iter_mut().zip(&self.mother) {
                        row[lane] = llr;
                    }
                }
                self.state.traverse(cancelled);
                self.select(group);
            },
        );
    }

    /// Step 4. The best path usually passes the CRC, so those of all frames are read out at once.
    /// Only a frame in which it fails has its whole list read.
    #[inline(always)]
    fn select(&mut self, mut group: [Pending; GROUP]) {
        let State { simd, plan, paths, sums, .. } = &self.state;
        for block in 0..GROUP {
            let (_, lane) = best_path(*simd, &paths.metrics[block..=block]);
            for (word, best) in self.best.iter_mut().enumerate() {
                best[block] = sums[word * GROUP + block][lane];
            }
        }
        let passes = self.readout.read(*simd, plan, &self.best, 1);
        for (lane, frame) in group.iter_mut().enumerate() {
            self.readout.write(lane, frame.message);
            *frame.status = status(passes.test(lane));
        }
        for (block, frame) in group.into_iter().enumerate() {
            if *frame.status == Status::GaveUp {
                let (metrics, sums) = (&paths.metrics[block..=block], &sums[block..]);
                *frame.status =
                    self.readout.select(*simd, plan, metrics, sums, GROUP, frame.message);
            }
        }
    }
}
