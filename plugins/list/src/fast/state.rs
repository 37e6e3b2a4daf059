//! The LLRs and partial sums of all paths, and the updates f and g between a node and its halves.
//!
//! LLRs are never copied when a path splits. A subtree reports which lane each of its paths came
//! from, and its parent reads its own LLRs and partial sums through that map of *ancestors*.

use std::rc::Rc;

use fearless_simd::prelude::*;

use super::arithmetic::{INTERLEAVED, box_plus, flip_sign, min_sum};
use super::lanes::{Floats, Words, each, floats, transform, words};
use super::memory::{Allocated, filled};
use super::node::{Node, WORD, WORD_LEVEL};
use super::paths::Paths;
use super::plan::Plan;

/// `BLOCKS` and `LOCKSTEP` are those of [`Paths`].
pub struct State<S: Simd, const BLOCKS: usize, const LOCKSTEP: bool = false> {
    pub simd: S,
    pub plan: Rc<Plan>,
    pub paths: Paths<S, BLOCKS, LOCKSTEP>,
    /// The partial sums of finished words, and in the end the codewords: `[word][block]`.
    pub sums: Vec<Words<S>>,
    /// The LLRs of the node in progress at each level: `[level][block][2^level]`.
    llrs: Vec<Floats<S>>,
    /// The ancestors that the left half of each node in progress reported: `[level][block]`.
    left_ancestors: Vec<Words<S>>,
}

impl<S: Simd, const BLOCKS: usize, const LOCKSTEP: bool> State<S, BLOCKS, LOCKSTEP> {
    pub fn new(simd: S, plan: Rc<Plan>, list: usize) -> Allocated<Self> {
        let paths = Paths::new(simd, list, plan.row_words)?;
        let (capacity, zero) = (paths.capacity(), words(simd, 0));
        // The root of a short code can be a special node, and then `spread_frames` needs room.
        let root_blocks = if LOCKSTEP && plan.levels <= WORD_LEVEL { capacity } else { 1 };
        Ok(Self {
            simd,
            paths,
            sums: filled(zero, plan.words() * capacity)?,
            llrs: filled(floats(simd, 0.0), (capacity + root_blocks) << plan.levels)?,
            left_ancestors: filled(zero, (plan.levels + 1) * capacity)?,
            plan,
        })
    }

    /// Where the N LLRs of x go before a traversal.
    #[inline(always)]
    pub fn root(&mut self) -> &mut [Floats<S>] {
        &mut self.llrs[self.paths.capacity() << self.plan.levels..][..1 << self.plan.levels]
    }

    #[inline(always)]
    pub fn llrs(&self, node: Node, block: usize) -> &[Floats<S>] {
        let source = if LOCKSTEP { block } else { node.source(block) };
        &self.llrs[(self.paths.capacity() + source) << node.level..][..node.size()]
    }

    /// In lockstep, a node that starts at leaf 0 has one block, with a frame in each lane. This
    /// gives each frame a block of its own, as [`llrs`](Self::llrs) needs.
    #[inline(always)]
    pub fn spread_frames(&mut self, node: Node) {
        let llrs = &mut self.llrs[BLOCKS << node.level..][..BLOCKS << node.level];
        for row in 0..node.size() {
            let frames = llrs[row];
            for block in 0..BLOCKS {
                llrs[block * node.size() + row] = floats(self.simd, frames[block]);
            }
        }
    }

    /// The codeword of a subtree within a word, in the low bits, from the bits of u so far.
    #[inline(always)]
    pub fn codeword(&self, node: Node, block: usize) -> Words<S> {
        transform::<S>(self.paths.inputs[block] >> (node.start % WORD) as u32, node.level)
    }

    /// Computes the LLRs of the left half of `node`.
    #[inline(always)]
    pub fn apply_f(&mut self, node: Node) {
        let blocks = node.source(self.paths.blocks() - 1) + 1;
        if LOCKSTEP || self.plan.exact {
            self.apply_exact_f(node, blocks);
        } else {
            self.apply_min_sum_f(node, blocks);
        }
    }

    #[inline(always)]
    fn apply_min_sum_f(&mut self, node: Node, blocks: usize) {
        let (half, capacity) = (node.size() / 2, self.paths.capacity());
        let (children, parents) = self.llrs.split_at_mut(capacity * node.size());
        for block in 0..blocks {
            let child = &mut children[(capacity + block) * half..][..half];
            let (first, second) = parents[block * node.size()..][..2 * half].split_at(half);
            for ((child, &a), &b) in child.iter_mut().zip(first).zip(second) {
                *child = min_sum::<S>(a, b);
            }
        }
    }

    /// Takes the rows of all blocks as one run, so that even small nodes have some to interleave.
    #[inline(never)]
    fn apply_exact_f(&mut self, node: Node, blocks: usize) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let (half, capacity) = (node.size() / 2, self.paths.capacity());
                let (children, parents) = self.llrs.split_at_mut(capacity * node.size());
                let children = &mut children[capacity * half..][..blocks * half];
                // The first input of a row: each earlier block has `half` more rows in the parent.
                let first = |row: usize| row + (row & !(half - 1));
                // Sizes are powers of two, so every group's inputs lie in the same pattern.
                let span = first(INTERLEAVED - 1) + 1;
                let (groups, rest) = children.as_chunks_mut::<INTERLEAVED>();
                let mut row = 0;
                for group in groups {
                    let a = &parents[first(row)..][..span];
                    let b = &parents[first(row) + half..][..span];
                    *group = box_plus::<S, INTERLEAVED>(
                        each!(i in 0..INTERLEAVED => a[first(i)]),
                        each!(i in 0..INTERLEAVED => b[first(i)]),
                    );
                    row += INTERLEAVED;
                }
                for (row, child) in (row..).zip(rest) {
                    [*child] =
                        box_plus::<S, 1>([parents[first(row)]], [parents[first(row) + half]]);
                }
            },
        );
    }

    /// Computes the LLRs of the right half of `node`: g(a, b) is b + a or b − a, as the partial sum
    /// of the left half is 0 or 1. `moved` tells whether paths moved in the left half.
    #[inline(always)]
    pub fn apply_g(&mut self, node: Node, moved: bool) {
        let ([left, _], size) = (node.halves(), node.size());
        let (half, capacity, blocks) = (left.size(), self.paths.capacity(), self.paths.blocks());
        let run = half.min(WORD);
        self.left_ancestors[node.level * capacity..][..blocks]
            .copy_from_slice(&self.paths.ancestors[..blocks]);
        for block in 0..blocks {
            for word in 0..half / run {
                let mut sums = match left.level {
                    WORD_LEVEL.. => self.sums[(node.start / WORD + word) * capacity + block],
                    _ => self.codeword(left, block),
                };
                let (children, parents) = self.llrs.split_at_mut(capacity * size);
                let child = &mut children[(capacity + block) * half + word * run..][..run];
                if moved && node.start != 0 {
                    let (gather, parents) = (self.paths.gather(block), &parents[..blocks * size]);
                    for (row, child) in (word * run..).zip(child) {
                        let a = gather.read(parents, size, row);
                        *child =
                            gather.read(parents, size, row + half) + flip_sign::<S>(a, sums << 31);
                        sums >>= 1;
                    }
                } else if LOCKSTEP && node.start == 0 {
                    // The parent has a frame in each lane.
                    for (row, child) in (word * run..).zip(child) {
                        let a = floats(self.simd, parents[row][block]);
                        let b = floats(self.simd, parents[row + half][block]);
                        *child = b + flip_sign::<S>(a, sums << 31);
                        sums >>= 1;
                    }
                } else {
                    let parent = &parents[node.source(block) * size + word * run..];
                    for ((child, &a), &b) in
                        child.iter_mut().zip(&parent[..run]).zip(&parent[half..][..run])
                    {
                        *child = b + flip_sign::<S>(a, sums << 31);
                        sums >>= 1;
                    }
                }
            }
        }
    }

    /// Composes the maps of ancestors of a node's two halves, and tells whether paths have moved.
    #[inline(always)]
    pub fn combine_ancestors(&mut self, node: Node, left_moved: bool, right_moved: bool) -> bool {
        if left_moved && right_moved {
            let blocks = self.paths.blocks();
            let left = &self.left_ancestors[node.level * self.paths.capacity()..][..blocks];
            for block in 0..blocks {
                self.paths.ancestors[block] = self.paths.gather(block).read(left, 1, 0);
            }
        }
        left_moved || right_moved
    }

    /// Adds the partial sums of a right half to those of the `left`.
    #[inline(always)]
    pub fn combine_sums(&mut self, left: Node, moved: bool) {
        let (capacity, count) = (self.paths.capacity(), left.size() / WORD);
        for word in (left.start / WORD..).take(count) {
            let (left, right) = self.sums[word * capacity..].split_at_mut(count * capacity);
            if moved {
                self.paths.inherit(left);
            }
            for (left, &right) in left[..self.paths.blocks()].iter_mut().zip(&*right) {
                *left ^= right;
            }
        }
    }

    /// Turns a finished word of u into its partial sums.
    #[inline(always)]
    pub fn finish_word(&mut self, word: usize) {
        for block in 0..self.paths.blocks() {
            let sums = transform::<S>(self.paths.inputs[block], WORD_LEVEL);
            self.sums[word * self.paths.capacity() + block] = sums;
        }
        self.paths.next_word();
    }
}
