//! The greedy paths of eight frames at once, with one frame in each lane of a vector.
//!
//! The greedy path takes the better child at every level, as successive cancellation does. At high
//! SNR most searches never leave it, and its scores are enough to tell so and to count the visits.
//! They come from the same products and sums as those of [`FastTree`](super::FastTree), so they are
//! equal to the bit, and so are the results.
//!
//! Only [`CoarseScore`]s are kept. If those of two siblings differ, they tell which is the better.
//! If not, the frame is left to the search.

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x4, f64x8, i32x8, i64x8, mask32x8, mask64x8};
use paclab_coding::level::{Level, polar_levels};
use paclab_coding::{Polar, isa};

use super::likelihood::{CoarseScore, Offset, SCALED_STAGE, coarse, high_halves, is_scaled};
use super::pairs::{Pairs, products, swap_if};
use super::partial_sums::{ROWS, join_words};
use crate::memory::{Allocated, defaults};

pub const LANES: usize = 8;

/// The scores of the two children at one level of the greedy paths. Where there is only one, the
/// other has the least score that there is.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct GreedyLevel {
    pub better: [CoarseScore; LANES],
    pub worse: [CoarseScore; LANES],
}

pub struct GreedyPaths {
    isa: isa::Level,
    polar: Polar,
    levels: Vec<(Level, Offset)>,
    /// The taps of the convolution but for the first, the shortest delay highest.
    later_taps: u64,
    recovered: Option<Vec<f32>>,
    /// Stage s has one block of 2ˢ, from index 2ˢ.
    pairs: Vec<Pairs>,
    /// The bits of v. A byte holds one bit for each lane.
    bits: Vec<u8>,
    /// Those of the bits that are the message.
    messages: Vec<u8>,
    /// The partial sums of each whole word of 64 levels, and room to join those of a block.
    word_sums: Vec<[i64; LANES]>,
    block_sums: Vec<[i64; LANES]>,
    pub scores: Vec<GreedyLevel>,
}

/// What the eight paths carry from level to level.
struct Paths<S: Simd> {
    /// What the bits so far add to the coming bits of u by the convolution, the next bit highest.
    convolution: i64x8<S>,
    /// The partial sums since the last depth that was a multiple of 64.
    sums: i64x8<S>,
    /// The score of the factors that normalised the current block.
    scaling: i32x8<S>,
    /// The least score in the current four levels, with that of their parent.
    least: i32x8<S>,
    /// The lanes that are left to the search.
    undecided: mask32x8<S>,
}

impl GreedyPaths {
    pub fn new(polar: &Polar, biases: &[f64], isa: isa::Level) -> Allocated<Self> {
        let length = polar.mother_length();
        Ok(Self {
            isa,
            polar: polar.clone(),
            levels: polar_levels(polar).into_iter().zip(Offset::of_levels(biases)).collect(),
            later_taps: (polar.taps() >> 1).reverse_bits(),
            recovered: polar.is_rate_matched().then(|| defaults(LANES * length)).transpose()?,
            pairs: defaults(2 * length)?,
            bits: vec![0; length],
            messages: vec![0; polar.dimension()],
            word_sums: defaults(length / 64)?,
            block_sums: defaults(length / 128)?,
            scores: defaults(length)?,
        })
    }

    /// Follows eight frames, and returns the lanes whose paths and scores are the fast tree's.
    pub fn follow(&mut self, llrs: &[f32]) -> u8 {
        dispatch!(self.isa, simd => self.load_channel(simd, llrs));
        let exact = dispatch!(self.isa, simd => self.descend(simd));
        for (bits, &at) in self.messages.iter_mut().zip(self.polar.data_positions()) {
            *bits = self.bits[at];
        }
        exact
    }

    #[inline]
    pub fn message(&self, lane: usize, message: &mut [u8]) {
        message.iter_mut().zip(&self.messages).for_each(|(bit, bits)| *bit = bits >> lane & 1);
    }

    #[inline(always)]
    fn load_channel<S: Simd>(&mut self, simd: S, llrs: &[f32]) {
        let length = self.levels.len();
        if let Some(recovered) = &mut self.recovered {
            for (from, to) in llrs.chunks(llrs.len() / LANES).zip(recovered.chunks_mut(length)) {
                self.polar.recover_llrs(from, to);
            }
        }
        let (llrs, fours) = (self.recovered.as_deref().unwrap_or(llrs).as_chunks().0, length / 4);
        let frames: [&[[f32; 4]]; LANES] = from_fn(|lane| &llrs[lane * fours..][..fours]);
        for (at, pairs) in (0..fours).zip(self.pairs[length..].as_chunks_mut().0) {
            let first = transpose(simd, from_fn(|lane| frames[lane][at]));
            let second = transpose(simd, from_fn(|lane| frames[4 + lane][at]));
            let mut llrs = [[0.0; LANES]; 4];
            for index in 0..4 {
                llrs[index] = first[index].combine(second[index]).to_array();
            }
            Pairs::set_from_llrs(simd, pairs, &llrs);
        }
    }

    #[inline(always)]
    fn descend<S: Simd>(&mut self, simd: S) -> u8 {
        let (length, zero) = (self.levels.len(), i32x8::splat(simd, 0));
        let mut paths = Paths {
            convolution: i64x8::splat(simd, 0),
            sums: i64x8::splat(simd, 0),
            scaling: zero,
            least: zero,
            undecided: mask32x8::splat(simd, false),
        };
        // The score of the largest factor that normalised the current block.
        let mut largest = zero;
        for first in (0..length).step_by(4) {
            if first.is_multiple_of(64) && first > 0 {
                self.word_sums[first / 64 - 1] = paths.sums.to_array();
                paths.sums = i64x8::splat(simd, 0);
            }
            let mut size = if first == 0 { length / 2 } else { 1 << first.trailing_zeros() };
            while size >= 4 {
                self.fill_block(simd, size, first, paths.sums);
                if size == 1 << SCALED_STAGE && is_scaled(length) {
                    (paths.scaling, largest) = (zero, zero);
                    for pairs in &mut self.pairs[size..2 * size] {
                        let power = high_halves(pairs.normalise(simd).bitcast());
                        (paths.scaling, largest) = (paths.scaling + power, largest.max(power));
                    }
                }
                size /= 2;
            }
            let least_exact = largest - paths.scaling + coarse(self.levels[first].1.least_exact());
            self.four_leaves(simd, first, &mut paths);
            paths.undecided |= paths.least.simd_lt(least_exact);
            paths.least = i32x8::load_array(simd, self.scores[first + 3].better);
        }
        !paths.undecided.to_bitmask() as u8
    }

    /// Computes the block of this `size` whose first leaf is `first`, given the partial `sums` of
    /// the current word.
    #[inline(always)]
    fn fill_block<S: Simd>(&mut self, simd: S, size: usize, first: usize, sums: i64x8<S>) {
        let (block, above) = self.pairs[size..4 * size].split_at_mut(size);
        let (left, right) = above.split_at(size);
        if first & size == 0 {
            for ((pairs, left), right) in block.iter_mut().zip(left).zip(right) {
                *pairs = left.check_node(simd, right);
            }
        } else if size < 64 {
            bit_nodes(simd, block, left, right, sums << (64 - first as u32 % 64));
        } else {
            let words = &mut self.block_sums[..size / 64];
            words.copy_from_slice(&self.word_sums[(first - size) / 64..first / 64]);
            join_words(words, |first, second| from_fn(|lane| first[lane] ^ second[lane]));
            for (word, &sums) in words.iter().enumerate() {
                let (at, sums) = (64 * word..64 * (word + 1), i64x8::load_array(simd, sums));
                bit_nodes(simd, &mut block[at.clone()], &left[at.clone()], &right[at], sums);
            }
        }
    }

    #[inline(always)]
    fn four_leaves<S: Simd>(&mut self, simd: S, first: usize, paths: &mut Paths<S>) {
        let [a, b, c, d] = [self.pairs[4], self.pairs[5], self.pairs[6], self.pairs[7]];
        self.two_leaves(simd, first, [a.check_node(simd, &c), b.check_node(simd, &d)], paths);
        let sums = paths.sums << (62 - first as u32 % 64);
        let pairs = [a.bit_node(simd, &c, sums << 1), b.bit_node(simd, &d, sums)];
        self.two_leaves(simd, first + 2, pairs, paths);
    }

    /// The check node and the bit node are made of the same four products.
    #[inline(always)]
    fn two_leaves<S: Simd>(
        &mut self,
        simd: S,
        first: usize,
        [left, right]: [Pairs; 2],
        paths: &mut Paths<S>,
    ) {
        let [zero, one] = products(left.load(simd), right.load(simd));
        let u = self.leaf(simd, first, [zero[0] + zero[1], one[0] + one[1]], paths);
        self.leaf(simd, first + 1, [u.select(one[0], zero[0]), u.select(one[1], zero[1])], paths);
    }

    /// Takes the better branch at `depth`, given the probabilities of u = 0 and 1, and returns u.
    #[inline(always)]
    fn leaf<S: Simd>(
        &mut self,
        simd: S,
        depth: usize,
        [zero, one]: [f64x8<S>; 2],
        paths: &mut Paths<S>,
    ) -> mask64x8<S> {
        let (register_output, (level, offset)) =
            (paths.convolution.simd_lt(0), &self.levels[depth]);
        paths.convolution <<= 1;
        let (u, better, worse);
        if let Level::Zero = level {
            u = register_output;
            better = offset.coarse_scores(u.select(one, zero)) - paths.scaling;
            worse = i32x8::splat(simd, CoarseScore::MIN);
        } else {
            u = if let Level::Parity(earlier) = level {
                let v = earlier.iter().fold(0, |sum, &at| sum ^ self.bits[at]);
                mask64x8::from_bitmask(simd, v.into()) ^ register_output
            } else {
                one.simd_gt(zero)
            };
            let [taken, other] = swap_if(u, [zero, one]);
            better = offset.coarse_scores(taken) - paths.scaling;
            worse = match level {
                Level::Free => offset.coarse_scores(other) - paths.scaling,
                _ => i32x8::splat(simd, CoarseScore::MIN),
            };
            paths.undecided |= better.simd_eq(worse);
            let v = u ^ register_output;
            self.bits[depth] = v.to_bitmask() as u8;
            add_where(v, &mut paths.convolution, self.later_taps);
        }
        add_where(u, &mut paths.sums, ROWS[depth % 64]);
        paths.least = paths.least.min(better);
        self.scores[depth] = GreedyLevel { better: better.to_array(), worse: worse.to_array() };
        u
    }
}

/// Adds the bits of `word`, modulo 2, in the lanes of `mask`.
#[inline(always)]
fn add_where<S: Simd>(mask: mask64x8<S>, words: &mut i64x8<S>, word: u64) {
    *words ^= mask.to_vector() & word as i64;
}

/// The bit-node update of up to 64 pairs. The partial sum of the last is the sign bit of `sums`.
#[inline(always)]
fn bit_nodes<S: Simd>(
    simd: S,
    block: &mut [Pairs],
    left: &[Pairs],
    right: &[Pairs],
    mut sums: i64x8<S>,
) {
    for ((pairs, left), right) in block.iter_mut().zip(left).zip(right).rev() {
        *pairs = left.bit_node(simd, right, sums);
        sums <<= 1;
    }
}

#[inline(always)]
fn transpose<S: Simd>(simd: S, [a, b, c, d]: [[f32; 4]; 4]) -> [f32x4<S>; 4] {
    let (ac_low, ac_high) = f32x4::load_array(simd, a).interleave(f32x4::load_array(simd, c));
    let (bd_low, bd_high) = f32x4::load_array(simd, b).interleave(f32x4::load_array(simd, d));
    let (first, second) = (ac_low.interleave(bd_low), ac_high.interleave(bd_high));
    [first.0, first.1, second.0, second.1]
}
