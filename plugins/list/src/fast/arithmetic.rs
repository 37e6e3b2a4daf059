//! The LLR updates and the terms of the path metric (Balatsoukas-Stimming et al. 2015).
//!
//! Only correctly rounded operations appear, so every instruction set gives the same bits.
//!
//! An exact function is a long chain of operations that each wait for the last. So it takes `N`
//! vectors, and makes each step for all of them before the next step, which keeps the processor
//! busy. No vector affects another, so the results are those of `N` = 1.

use std::f32::consts::{LN_2, LOG2_E};

use fearless_simd::prelude::*;

use super::lanes::{Floats, SIGN, Words, each, floats};

/// The `N` for f, wherever a node has that many vectors to compute. With 4 it is slower.
pub const INTERLEAVED: usize = 8;

/// The LLR of the XOR of two bits, by min-sum.
#[inline(always)]
pub fn min_sum<S: Simd>(a: Floats<S>, b: Floats<S>) -> Floats<S> {
    flip_sign::<S>(a.abs().min(b.abs()), a.to_bits() ^ b.to_bits())
}

/// The LLR of the XOR of two bits: min-sum plus ln((1 + e^−(|a|+|b|)) / (1 + e^−||a|−|b||)).
#[inline(always)]
pub fn box_plus<S: Simd, const N: usize>(a: [Floats<S>; N], b: [Floats<S>; N]) -> [Floats<S>; N] {
    // A result that is lost in rounding still has to carry its sign.
    const FLOOR: f32 = 1e-12;
    let sum = exp_minus::<S, N>(each!(i in 0..N => a[i].abs() + b[i].abs()));
    let difference = exp_minus::<S, N>(each!(i in 0..N => (a[i].abs() - b[i].abs()).abs()));
    let ratio = each!(i in 0..N => (sum[i] - difference[i]) / (sum[i] + difference[i] + 2.0));
    let correction = twice_atanh::<S, N>(ratio);
    each!(i in 0..N => {
        let least = a[i].abs().min(b[i].abs());
        let size = (least + correction[i]).max(least.min(FLOOR));
        flip_sign::<S>(size, a[i].to_bits() ^ b[i].to_bits())
    })
}

/// Negates the lanes where the top bit of `signs` is set.
#[inline(always)]
pub fn flip_sign<S: Simd>(value: Floats<S>, signs: Words<S>) -> Floats<S> {
    Floats::<S>::from_bits(value.to_bits() ^ (signs & SIGN))
}

/// ln(1 + e^−|llr|): what the exact metric adds even for the bit that the LLR favours.
#[inline(always)]
pub fn log1p_exp_minus_abs<S: Simd, const N: usize>(llr: [Floats<S>; N]) -> [Floats<S>; N] {
    let odds = exp_minus::<S, N>(each!(i in 0..N => llr[i].abs()));
    twice_atanh::<S, N>(each!(i in 0..N => odds[i] / (odds[i] + 2.0)))
}

/// e^−x for x ≥ 0. It levels off at 2⁻³⁰, so that later squares are not subnormal, which is slow.
#[inline(always)]
fn exp_minus<S: Simd, const N: usize>(x: [Floats<S>; N]) -> [Floats<S>; N] {
    // Adding this rounds to a whole number, and leaves that number in the low bits.
    const ROUNDER: f32 = (3 << 22) as f32;
    // (ln 2)ʲ / j!, highest first.
    const SERIES: [f32; 7] =
        [1.540_353e-4, 1.333_355_8e-3, 9.618_129e-3, 5.550_411e-2, 0.240_226_5, LN_2, 1.0];
    let power = each!(i in 0..N => (x[i] * -LOG2_E).max(-30.0));
    let whole = each!(i in 0..N => power[i] + ROUNDER);
    let fraction = polynomial::<S, N>(each!(i in 0..N => power[i] - (whole[i] - ROUNDER)), &SERIES);
    each!(i in 0..N => Floats::<S>::from_bits(fraction[i].to_bits() + (whole[i].to_bits() << 23)))
}

/// ln((1 + z) / (1 − z)) for |z| ≤ 1/3.
#[inline(always)]
fn twice_atanh<S: Simd, const N: usize>(z: [Floats<S>; N]) -> [Floats<S>; N] {
    const SERIES: [f32; 6] = [2.0 / 11.0, 2.0 / 9.0, 2.0 / 7.0, 2.0 / 5.0, 2.0 / 3.0, 2.0];
    let series = polynomial::<S, N>(each!(i in 0..N => z[i] * z[i]), &SERIES);
    each!(i in 0..N => z[i] * series[i])
}

#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: [Floats<S>; N], coefficients: &[f32]) -> [Floats<S>; N] {
    let mut sum = [floats(x[0].token(), coefficients[0]); N];
    for &coefficient in &coefficients[1..] {
        sum = each!(i in 0..N => sum[i] * x[i] + coefficient);
    }
    sum
}
