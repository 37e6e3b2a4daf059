//! The demapper's arithmetic on pairs of probabilities (p₀, p₁), which needs no logarithm.
//!
//! The pairs are not normalised, so a leaf's is P(u₀ … uⱼ | y) itself, for uⱼ = 0 and 1.

use std::array::from_fn;
use std::f64::consts::{LN_2, LOG2_E};
use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{f64x2, f64x4, f64x8, i64x8, u64x8};

use super::likelihood::FRACTION_BITS;

/// Adding this to a double leaves a whole number in the low bits, as a biased exponent.
pub const ROUNDER: f64 = (3_u64 << 51) as f64 + 1023.0;

/// Eight pairs.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub struct Pairs {
    zero: [f64; 8],
    one: [f64; 8],
}

impl Pairs {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> [f64x8<S>; 2] {
        [f64x8::load_array_ref(simd, &self.zero), f64x8::load_array_ref(simd, &self.one)]
    }

    #[inline(always)]
    fn new<S: Simd>([zero, one]: [f64x8<S>; 2]) -> Self {
        Self { zero: zero.to_array(), one: one.to_array() }
    }

    /// Sets four times eight pairs to P(0) and P(1) of their LLRs.
    #[inline(always)]
    pub fn set_from_llrs<S: Simd>(simd: S, pairs: &mut [Self; 4], llrs: &[[f32; 8]; 4]) {
        let mut exponents = [f64x8::splat(simd, 0.0); 4];
        for index in 0..4 {
            exponents[index] = widen(simd, &llrs[index]).abs() * -LOG2_E;
        }
        let odds = exp2(simd, exponents);
        for index in 0..4 {
            let likelier = f64x8::splat(simd, 1.0) / (odds[index] + 1.0);
            let is_one = widen(simd, &llrs[index]).simd_lt(0.0);
            pairs[index] = Self::new(swap_if(is_one, [likelier, odds[index] * likelier]));
        }
    }

    /// The check-node update f: the pairs of the XORs of these bits and the `other` bits.
    #[inline(always)]
    pub fn check_node<S: Simd>(&self, simd: S, other: &Self) -> Self {
        Self::new(check_node(self.load(simd), other.load(simd)))
    }

    /// The bit-node update g: the probability of each value of an `other` bit, jointly with the
    /// event that its XOR with the bit here is the known partial sum, the sign bit of `sums`.
    #[inline(always)]
    pub fn bit_node<S: Simd>(&self, simd: S, other: &Self, sums: i64x8<S>) -> Self {
        Self::new(bit_node(self.load(simd), other.load(simd), sums.simd_lt(0)))
    }

    /// Scales each pair exactly, to a sum from 1 to 2. Returns the scores of the factors.
    #[inline(always)]
    pub fn normalise<S: Simd>(&mut self, simd: S) -> i64x8<S> {
        let [zero, one] = self.load(simd);
        let exponents = (zero + one).bitcast::<u64x8<S>>() >> 52;
        let factors: f64x8<S> = ((u64x8::splat(simd, 2 * 1023) - exponents) << 52).bitcast();
        *self = Self::new([zero * factors, one * factors]);
        (i64x8::splat(simd, 1023) - exponents.bitcast::<i64x8<S>>()) << FRACTION_BITS
    }

    /// All that the four pairs below these eight can be.
    #[inline(always)]
    pub fn updates<S: Simd>(&self, simd: S) -> Updates {
        let [zero, one] = self.load(simd);
        let ((a0, b0), (a1, b1)) = (zero.split(), one.split());
        let [zero, one] = products([a0, a1], [b0, b1]);
        let check = [zero[0] + zero[1], one[0] + one[1]];
        Updates([zero, one, check, check].map(|[p0, p1]| [p0.to_array(), p1.to_array()]))
    }
}

/// Four pairs after each update: the bit node's for the partial sums 0 and 1, and then twice the
/// check node's. To choose among them by an index is quicker than to compute one when it is needed.
#[derive(Default)]
#[repr(align(32))]
pub struct Updates([[[f64; 4]; 2]; 4]);

impl Updates {
    /// The whole subtree of the first or the second four leaves.
    ///
    /// Counting through the result from 2, element 2ᵏ + x is the probability of the first k leaves
    /// having the partial sums x.
    #[inline(always)]
    pub fn subtree<S: Simd>(&self, simd: S, half: Half) -> (f64x2<S>, [f64x4<S>; 7]) {
        let first_update = if half.is_second { 0 } else { 2 };
        let pair = |bit: usize| {
            let [zero, one] = &self.0[first_update | (half.sums >> bit) as usize & 1];
            [zero[bit], one[bit]]
        };
        let [[a0, a1], [b0, b1], [c0, c1], [d0, d1]] = [pair(0), pair(1), pair(2), pair(3)];

        // Bits 0 and 2 meet in the next stage, as do bits 1 and 3. These are the same products and
        // sums as the stages would form, so that `GreedyPaths` gets identical scores. The lanes
        // take the four values of bits 0 and 1, and `even` and `odd` those of bit 2 and of bit 3.
        let a = f64x4::load_array(simd, [a0, a1, a0, a1]);
        let b = f64x4::load_array(simd, [b0, b0, b1, b1]);
        let (even, odd) = ([a * c0, a * c1], [b * d0, b * d1]);
        let even_sums = even[0] + shuffle(even[1], [1, 0, 3, 2]);
        // The search waits for the first leaf, so that is computed without the slow moves between
        // the halves of a vector.
        let (b0, b1) = (f64x2::splat(simd, b0), f64x2::splat(simd, b1));
        let (odd_0, odd_1) = (b0 * d0 + b1 * d1, b1 * d0 + b0 * d1);
        let (low, high) = (even_sums.split().0 * odd_0, even_sums.split().0 * odd_1);
        let (one, two) = (low + high.reverse(), low.combine(high));
        let four = [even[0] * odd[0], even[1] * odd[0], even[0] * odd[1], even[1] * odd[1]];
        let three = [four[0] + four[3].reverse(), four[1] + four[2].reverse()];
        (one, [two, three[0], three[1], four[0], four[1], four[2], four[3]])
    }
}

/// One of the two blocks below a block.
#[derive(Clone, Copy)]
pub struct Half {
    pub is_second: bool,
    /// For the second block, the partial sums of the first, in the low bits.
    pub sums: u64,
}

/// Eight bits of `word`, from bit `first` up, as the sign bits of the lanes.
#[inline(always)]
pub fn spread<S: Simd>(simd: S, word: u64, first: usize) -> i64x8<S> {
    let to_sign = i64x8::load_array(simd, [63, 62, 61, 60, 59, 58, 57, 56]);
    (u64x8::splat(simd, word) >> first as u32).bitcast::<i64x8<S>>() << to_sign
}

#[inline(always)]
fn check_node<S: Simd, V: SimdFloat<S>>([a0, a1]: [V; 2], [b0, b1]: [V; 2]) -> [V; 2] {
    [a0 * b0 + a1 * b1, a1 * b0 + a0 * b1]
}

#[inline(always)]
fn bit_node<S: Simd, V: SimdFloat<S>>(a: [V; 2], [b0, b1]: [V; 2], sums: V::Mask) -> [V; 2] {
    let [a0, a1] = swap_if(sums, a);
    [a0 * b0, a1 * b1]
}

/// The bit-node updates for the partial sums 0 and 1. The total of each is the check-node update.
#[inline(always)]
pub fn products<S: Simd, V: SimdFloat<S>>([a0, a1]: [V; 2], [b0, b1]: [V; 2]) -> [[V; 2]; 2] {
    [[a0 * b0, a1 * b1], [a1 * b0, a0 * b1]]
}

#[inline(always)]
fn widen<S: Simd>(simd: S, llrs: &[f32; 8]) -> f64x8<S> {
    f64x8::load_array(simd, from_fn(|lane| f64::from(llrs[lane])))
}

#[inline(always)]
fn shuffle<S: Simd>(values: f64x4<S>, [a, b, c, d]: [usize; 4]) -> f64x4<S> {
    f64x4::load_array(values.simd, [values[a], values[b], values[c], values[d]])
}

#[inline(always)]
pub fn swap_if<S: Simd, V: SimdFloat<S>>(mask: V::Mask, [first, second]: [V; 2]) -> [V; 2] {
    [mask.select(second, first), mask.select(first, second)]
}

/// 2ˣ for x ≤ 0, to 3 parts in 10¹⁰, which is far finer than an LLR. It is 0 below 2⁻¹⁰⁰⁰.
#[inline(always)]
fn exp2<S: Simd>(simd: S, x: [f64x8<S>; 4]) -> [f64x8<S>; 4] {
    /// 1/k!, for k from 7 down to 0.
    const TAYLOR: &[f64] = &[1. / 5040., 1. / 720., 1. / 120., 1. / 24., 1. / 6., 0.5, 1., 1.];
    let (mut rest, mut power) = (x, x);
    for index in 0..4 {
        let rounded = x[index] + ROUNDER;
        rest[index] = (x[index] - (rounded - ROUNDER)) * LN_2;
        let whole: f64x8<S> = (rounded.bitcast::<u64x8<S>>() << 52).bitcast();
        power[index] = x[index].simd_lt(-1000.0).select(f64x8::splat(simd, 0.0), whole);
    }
    // Each step of a series waits for the one before, so the four series take turns. If the
    // compiler could unroll this loop, it would put them one after the other again.
    let mut series = [f64x8::splat(simd, 1.0 / 40320.0); 4];
    for &coefficient in black_box(TAYLOR) {
        for index in 0..4 {
            series[index] = series[index] * rest[index] + coefficient;
        }
    }
    [series[0] * power[0], series[1] * power[1], series[2] * power[2], series[3] * power[3]]
}
