//! The subtrees that are decided in one step, with the same result as leaf by leaf.
//!
//! A subtree adds to a path's metric the penalties of its codeword against its own LLRs (Hashemi,
//! Condo and Gross 2017). That is enough to decide three kinds of subtree.
//!
//! - A **rate-0** node has no data bit, so no path splits in it.
//! - A **repetition** node has one data bit, the last, so paths split and are pruned only at its
//!   end.
//! - A **rate-1** node has only data bits. It is skipped only when every path is sure to take the
//!   hard decisions on its LLRs, and is otherwise divided like any other node.
//!
//! Each function returns whether paths have moved between lanes.

use fearless_simd::prelude::*;

use super::arithmetic::{flip_sign, log1p_exp_minus_abs};
use super::lanes::{Floats, each, floats, has_bit, transform, words};
use super::node::{Node, WORD};
use super::state::State;

impl<S: Simd, const BLOCKS: usize, const LOCKSTEP: bool> State<S, BLOCKS, LOCKSTEP> {
    /// Adds the penalties of the one codeword that each path allows.
    #[inline(always)]
    pub fn rate_0(&mut self, node: Node) -> bool {
        if !self.paths.lanes_are_frames() {
            self.add_exact_correction(node);
            for block in 0..self.paths.blocks() {
                let [penalty, _] = self.penalties(node, block);
                self.paths.metrics[block] += penalty;
            }
        }
        false
    }

    /// The last bit, which alone is data, chooses between a codeword and its complement.
    #[inline(always)]
    pub fn repetition(&mut self, node: Node) -> bool {
        let position = node.start + node.size() - 1;
        if self.paths.lanes_are_frames() {
            let [zero, one] = self.penalties(node, 0);
            self.paths.decide(0, one.simd_lt(zero), &self.plan.data_bits[position].precoder_row);
            return false;
        }
        self.add_exact_correction(node);
        for block in 0..self.paths.blocks() {
            self.paths.extend(block, self.penalties(node, block));
        }
        self.prune(position)
    }

    #[inline(never)]
    fn prune(&mut self, position: usize) -> bool {
        self.simd.vectorize(
            #[inline(always)]
            move || self.paths.prune(&self.plan.data_bits[position].precoder_row),
        )
    }

    /// The min-sum penalties of the codeword in which no data bit is 1, and of its complement.
    #[inline(always)]
    fn penalties(&self, node: Node, block: usize) -> [Floats<S>; 2] {
        let mut bits = self.codeword(node, block);
        // Adding to −0 changes nothing, so the compiler drops the first additions.
        let [mut zero, mut one] = [floats(self.simd, -0.0); 2];
        for &llr in self.llrs(node, block) {
            // With this sign, a positive LLR agrees with the first codeword.
            let llr = flip_sign::<S>(llr, bits << 31);
            one += llr.max(0.0);
            zero += llr.max(0.0) - llr;
            bits >>= 1;
        }
        [zero, one]
    }

    /// Adds what the exact metric has beyond min-sum, which is the same for every codeword.
    #[inline(always)]
    fn add_exact_correction(&mut self, node: Node) {
        if LOCKSTEP {
            self.correct_blocks::<BLOCKS>(node, 0);
        } else if self.plan.exact {
            self.add_correction_terms(node);
        }
    }

    #[inline(never)]
    fn add_correction_terms(&mut self, node: Node) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                for block in 0..self.paths.blocks() {
                    self.correct_blocks::<1>(node, block);
                }
            },
        );
    }

    /// Adds the exact correction to `N` blocks from `first`, whose arithmetic is interleaved.
    #[inline(always)]
    fn correct_blocks<const N: usize>(&mut self, node: Node, first: usize) {
        let llrs = each!(i in 0..N => self.llrs(node, first + i));
        let mut totals = [floats(self.simd, 0.0); N];
        #[expect(clippy::needless_range_loop, reason = "`row` indexes every block's LLRs")]
        for row in 0..node.size() {
            let terms = log1p_exp_minus_abs::<S, N>(each!(i in 0..N => llrs[i][row]));
            totals = each!(i in 0..N => totals[i] + terms[i]);
        }
        for (metrics, &total) in self.paths.metrics[first..].iter_mut().zip(&totals) {
            *metrics += total;
        }
    }

    /// Whether the survivors of a rate-1 node are sure to be the hard decisions of the paths.
    ///
    /// Under min-sum the hard decision costs a path nothing, and any other word costs at least the
    /// least magnitude of its LLRs. If that takes every path beyond the worst metric of a full
    /// list, no other word can enter the list.
    #[inline(always)]
    pub fn hard_decisions_survive(&self, node: Node) -> bool {
        if self.paths.lanes_are_frames() {
            return self.least_magnitude(node, 0).simd_gt(0.0).all_true();
        }
        if LOCKSTEP || self.plan.exact {
            return false;
        }
        let mut best_other = self.paths.metrics[0] + self.least_magnitude(node, 0);
        for block in 1..self.paths.blocks() {
            best_other =
                best_other.min(self.paths.metrics[block] + self.least_magnitude(node, block));
        }
        best_other
            .simd_gt(self.paths.worst(
                #[inline(always)]
                |block| self.paths.metrics[block],
            ))
            .all_true()
    }

    #[inline(always)]
    fn least_magnitude(&self, node: Node, block: usize) -> Floats<S> {
        let llrs = self.llrs(node, block);
        let mut least_magnitude = llrs[0].abs();
        for llr in &llrs[1..] {
            least_magnitude = least_magnitude.min(llr.abs());
        }
        least_magnitude
    }

    /// Gives each path the data bits whose codeword is the hard decision on its LLRs.
    #[inline(always)]
    pub fn rate_1(&mut self, node: Node) -> bool {
        for block in 0..self.paths.blocks() {
            let mut signs = words(self.simd, 0);
            for llr in self.llrs(node, block).iter().rev() {
                signs = signs << 1 | llr.to_bits() >> 31;
            }
            let wanted = transform::<S>(signs, node.level) << (node.start % WORD) as u32;
            if !self.plan.precoded {
                self.paths.inputs[block] |= wanted;
                continue;
            }
            for position in node.start..node.start + node.size() {
                let ones = has_bit::<S>(self.paths.inputs[block] ^ wanted, position % WORD);
                self.paths.decide(block, ones, &self.plan.data_bits[position].precoder_row);
            }
        }
        false
    }
}
