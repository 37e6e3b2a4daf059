//! The list: each path's metric and pending bits of u, and how it is extended and pruned.
//!
//! At a data bit, [`Paths::extend`] computes the metrics of both children of every path. Then
//! [`Paths::prune`] keeps the L best:
//!
//! 1. If every path's favoured child beats all the other children, and the list is full, the
//!    favoured children replace their parents and no path moves.
//! 2. Otherwise [`pruning`] finds a *limit* on the metric that just L children are within.
//! 3. [`survivors`](super::survivors) packs the children within the limit into the lanes, in order.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::gather::{Gather, can_permute};
use super::lanes::{Floats, Mask, Words, floats, has_bit, lane_numbers, masked, width, words};
use super::memory::{Allocated, filled};
use super::pruning;
use super::survivors::{Candidates, Children, Survivors, break_tie};

/// Up to `list` paths, a lane each, in `BLOCKS` vectors; or, if that is 0, in as few as hold them.
///
/// With a list of one, the lanes are separate frames, which never change places. In
/// [`LOCKSTEP`](super::lockstep), each block is the whole list of a separate frame.
pub struct Paths<S: Simd, const BLOCKS: usize, const LOCKSTEP: bool> {
    simd: S,
    list: usize,
    /// The number of paths so far, which doubles at each data bit until it reaches `list`.
    live: usize,
    /// Infinite in the lanes that hold no path.
    pub metrics: Vec<Floats<S>>,
    /// The current word of u and those after it, as decided so far: `[word][block]`.
    pub inputs: Vec<Words<S>>,
    /// After paths have moved: the lane from which each came.
    pub ancestors: Vec<Words<S>>,
    /// All ones in the first `list` lanes.
    in_list: Vec<Words<S>>,
    children: Vec<Children<S>>,
    survivors: Survivors,
    /// The [`Candidates::labels`] of the paths that survived the last pruning.
    labels: Vec<Words<S>>,
    spare: Vec<Words<S>>,
}

impl<S: Simd, const BLOCKS: usize, const LOCKSTEP: bool> Paths<S, BLOCKS, LOCKSTEP> {
    /// `row_words` is the number of words of u to hold.
    pub fn new(simd: S, list: usize, row_words: usize) -> Allocated<Self> {
        let blocks = list.div_ceil(width::<S>()).max(BLOCKS);
        let (float, word) = (floats(simd, 0.0), words(simd, 0));
        let mut in_list = filled(word, blocks)?;
        for (block, lanes) in in_list.iter_mut().enumerate() {
            let paths = lane_numbers(simd, if LOCKSTEP { 0 } else { block });
            *lanes = masked(simd, paths.simd_lt(list as u32), u32::MAX);
        }
        Ok(Self {
            simd,
            list,
            live: 1,
            metrics: filled(float, blocks)?,
            inputs: filled(word, row_words * blocks)?,
            ancestors: filled(word, blocks)?,
            in_list,
            children: filled(Children { favoured: float, other: float, bit: word }, blocks)?,
            survivors: Survivors::new::<S>(blocks)?,
            labels: filled(word, blocks)?,
            spare: filled(word, blocks)?,
        })
    }

    /// Starts again from the empty path.
    #[inline(always)]
    pub fn reset(&mut self) {
        self.live = 1;
        self.metrics.fill(floats(self.simd, f32::INFINITY));
        for metrics in &mut self.metrics[..if LOCKSTEP { BLOCKS } else { 1 }] {
            metrics[0] = 0.0;
        }
        self.inputs.fill(words(self.simd, 0));
        self.survivors.clear();
    }

    #[inline(always)]
    pub fn lanes_are_frames(&self) -> bool {
        BLOCKS == 1 && self.list == 1
    }

    /// The blocks in use.
    #[inline(always)]
    pub fn blocks(&self) -> usize {
        if BLOCKS == 0 { self.live.div_ceil(width::<S>()) } else { BLOCKS }
    }

    /// The blocks of a full list.
    #[inline(always)]
    pub fn capacity(&self) -> usize {
        if BLOCKS == 0 { self.metrics.len() } else { BLOCKS }
    }

    #[inline(always)]
    pub fn gather(&self, block: usize) -> Gather<S, BLOCKS, LOCKSTEP> {
        Gather::new(block, self.ancestors[block])
    }

    /// Gives each path the word of its ancestor.
    #[inline(always)]
    pub fn inherit(&mut self, row: &mut [Words<S>]) {
        let blocks = self.blocks();
        inherit::<S, BLOCKS, LOCKSTEP>(&mut row[..blocks], &self.ancestors, &mut self.spare);
    }

    /// Moves on to the next word of u.
    #[inline(always)]
    pub fn next_word(&mut self) {
        let (capacity, zero) = (self.capacity(), words(self.simd, 0));
        for at in 0..self.inputs.len() {
            self.inputs[at] = self.inputs.get(at + capacity).copied().unwrap_or(zero);
        }
    }

    /// Decides a data bit: 1 in the lanes of `ones`.
    #[inline(always)]
    pub fn decide(&mut self, block: usize, ones: Mask<S>, precoder_row: &[u32]) {
        let capacity = self.capacity();
        self.inputs[block] ^= masked(self.simd, ones, precoder_row[0]);
        for (word, &flips) in precoder_row.iter().enumerate().skip(1) {
            self.inputs[word * capacity + block] ^= masked(self.simd, ones, flips);
        }
    }

    /// The greatest of a metric, given by block: a child must be within it to enter the list.
    #[inline(always)]
    pub fn worst(&self, metric: impl Fn(usize) -> Floats<S>) -> f32 {
        if self.live < self.list {
            return f32::MAX;
        }
        let mut worst = self.zero_beyond_list(0, metric(0));
        for block in 1..self.blocks() {
            worst = worst.max(self.zero_beyond_list(block, metric(block)));
        }
        worst.reduce_max()
    }

    /// Puts 0 in the lanes beyond the list.
    #[inline(always)]
    fn zero_beyond_list(&self, block: usize, metrics: Floats<S>) -> Floats<S> {
        (metrics.to_bits() & self.in_list[block]).bitcast()
    }

    /// Step 2: makes both children of each path of a block, given the penalties of a 0 and of a 1.
    #[inline(always)]
    pub fn extend(&mut self, block: usize, [zero, one]: [Floats<S>; 2]) {
        self.children[block] = Children {
            favoured: self.metrics[block] + zero.min(one),
            other: self.metrics[block] + zero.max(one),
            bit: masked(self.simd, one.simd_lt(zero), 1),
        };
    }

    /// Step 3: keeps the best of the children, and tells whether paths have moved.
    #[inline(always)]
    pub fn prune(&mut self, precoder_row: &[u32]) -> bool {
        if LOCKSTEP {
            return self.prune_each_block(precoder_row);
        }
        let children = &self.children[..self.blocks()];
        let worst = self.worst(
            #[inline(always)]
            |block| children[block].favoured,
        );
        let mut best_other = children[0].other;
        for pair in &children[1..] {
            best_other = best_other.min(pair.other);
        }
        if best_other.simd_le(worst).any_true() {
            self.keep_best(best_other, worst, precoder_row);
            return true;
        }
        self.keep_favoured(precoder_row);
        false
    }

    /// Replaces each path by its favoured child.
    #[inline(always)]
    fn keep_favoured(&mut self, precoder_row: &[u32]) {
        for block in 0..self.blocks() {
            let Children { favoured, bit, .. } = self.children[block];
            self.metrics[block] = favoured;
            self.decide(block, has_bit::<S>(bit, 0), precoder_row);
        }
    }

    #[inline(always)]
    fn keep_best(&mut self, best_other: Floats<S>, worst: f32, precoder_row: &[u32]) {
        let limit =
            if 2 * self.live > self.list { self.limit(best_other, worst) } else { f32::MAX };
        let extended = self.blocks();
        self.live = self.list.min(2 * self.live);
        if BLOCKS == 1 && can_permute::<S>() {
            self.store_survivors(0, self.children[0].survivors(limit, self.live));
        } else {
            self.survivors.collect(&self.children[..extended], limit);
            for block in 0..self.blocks() {
                self.store_survivors(block, self.survivors.block(self.simd, block));
            }
        }
        self.update_inputs(precoder_row);
    }

    /// Prunes each block as a list of its own, and tells whether paths have moved in any.
    #[inline(always)]
    fn prune_each_block(&mut self, precoder_row: &[u32]) -> bool {
        let (full, overflows) = (self.live == self.list, 2 * self.live > self.list);
        self.live = self.list.min(2 * self.live);
        // A bit for each block in which paths move. A branch for each would be hard to predict.
        let mut moving = 0_u32;
        for (block, pair) in self.children[..BLOCKS].iter().enumerate() {
            let worst = self.zero_beyond_list(block, pair.favoured).reduce_max();
            moving |= u32::from(!full | pair.other.simd_le(worst).any_true()) << block;
        }
        if moving == 0 {
            self.keep_favoured(precoder_row);
            return false;
        }
        for block in 0..BLOCKS {
            self.store_survivors(block, self.children[block].favoured_candidates());
        }
        while moving != 0 {
            let block = moving.trailing_zeros() as usize;
            moving &= moving - 1;
            let mut limit = f32::MAX;
            if overflows {
                limit = self.limit_by_sorting::<1>(block);
                self.break_any_tie(block..block + 1, limit);
            }
            self.store_survivors(block, self.children[block].survivors(limit, self.live));
        }
        self.update_inputs(precoder_row);
        true
    }

    /// Gives each survivor its parent's bits of u, and adds its own decision.
    #[inline(always)]
    fn update_inputs(&mut self, precoder_row: &[u32]) {
        let (blocks, capacity) = (self.blocks(), self.capacity());
        for (word, &flips) in precoder_row.iter().enumerate() {
            let row = &mut self.inputs[word * capacity..][..blocks];
            inherit::<S, BLOCKS, LOCKSTEP>(row, &self.ancestors, &mut self.spare);
            for (input, &labels) in row.iter_mut().zip(&self.labels[..blocks]) {
                *input ^= masked(self.simd, has_bit::<S>(labels, 0), flips);
            }
        }
    }

    #[inline(always)]
    fn store_survivors(&mut self, block: usize, survivors: Candidates<S>) {
        self.metrics[block] = survivors.metrics;
        self.ancestors[block] = survivors.labels >> 1;
        self.labels[block] = survivors.labels;
    }

    /// A limit that exactly L candidates are within, once it has broken any tie for last place.
    #[inline(always)]
    fn limit(&mut self, best_other: Floats<S>, worst: f32) -> f32 {
        let blocks = self.blocks();
        let limit = if BLOCKS > 0 && can_permute::<S>() {
            self.limit_by_sorting::<BLOCKS>(0)
        } else {
            let low = if self.live < self.list { 0.0 } else { best_other.reduce_min() };
            pruning::by_bisection(&self.children[..blocks], self.list, low, worst)
        };
        self.break_any_tie(0..blocks, limit);
        limit
    }

    /// The L-th smallest metric of the list that lies in `COUNT` blocks from `first`.
    #[inline(always)]
    fn limit_by_sorting<const COUNT: usize>(&self, first: usize) -> f32 {
        // A 0 for each lane beyond the list makes the survivors the lower half.
        let mut halves = [[words(self.simd, 0); COUNT]; 2];
        for (block, pair) in self.children[first..][..COUNT].iter().enumerate() {
            halves[0][block] = self.zero_beyond_list(first + block, pair.favoured).to_bits();
            halves[1][block] = pair.other.to_bits();
        }
        pruning::by_sorting::<S, COUNT>(halves)
    }

    /// Leaves exactly L of the candidates in `blocks` within `limit`.
    #[inline(always)]
    fn break_any_tie(&mut self, blocks: Range<usize>, limit: f32) {
        let children = &mut self.children[blocks];
        let excess = pruning::count_within(children, limit) - self.list;
        if excess > 0 {
            break_tie(children, limit, excess);
        }
    }
}

/// Permutes `row` in place, through registers if its length is known and otherwise through `spare`.
#[inline(always)]
fn inherit<S: Simd, const BLOCKS: usize, const LOCKSTEP: bool>(
    row: &mut [Words<S>],
    ancestors: &[Words<S>],
    spare: &mut [Words<S>],
) {
    let mut registers = [row[0]; BLOCKS];
    let before = if BLOCKS == 0 { &mut spare[..row.len()] } else { &mut registers[..] };
    before.copy_from_slice(row);
    for (block, (word, &ancestors)) in row.iter_mut().zip(&ancestors[..before.len()]).enumerate() {
        *word = Gather::<S, BLOCKS, LOCKSTEP>::new(block, ancestors).read(before, 1, 0);
    }
}
