//! The gain 1 + log₂ P(x | y) of each code bit, for many bits at once.
//!
//! [`CodeTree`](paclab_coding::CodeTree) is the plain version. It calls `exp` and `log1p` of the
//! crate `libm` for each bit, and they branch on the size of their argument. Here only the cases
//! that an LLR can reach are left, and they are chosen without a jump, so that the loops vectorise.
//! The approximations, from Sun's fdlibm, and the order of the operations are the same, and so the
//! gains are equal to the bit. The ignored test `every_llr_has_the_plain_gains` tries each `f32`.

use std::f64::consts::{LN_2, LOG2_E};

use super::pairs::ROUNDER;
use crate::memory::{Allocated, defaults};

/// ln 2 in two parts, of which the first is short enough for its multiples to be exact.
const LN_2_HIGH: f64 = 0.6931471803691238;
const LN_2_LOW: f64 = 1.9082149292705877e-10;

/// From this |LLR| on, ln(1 + e^−|LLR|) is lost in the rounding of both gains.
const CERTAIN: f64 = 40.0;

pub struct BitGains {
    /// ln(1 + e^−|LLR|) of each bit.
    corrections: Vec<f64>,
    gains: Vec<[f64; 2]>,
}

impl BitGains {
    pub fn new(bits: usize) -> Allocated<Self> {
        Ok(Self { corrections: defaults(bits)?, gains: defaults(bits)? })
    }

    /// For each bit, the gains of 0 and of 1.
    #[inline(always)]
    pub fn of_bits(&self) -> &[[f64; 2]] {
        &self.gains
    }

    #[inline(always)]
    pub fn compute(&mut self, llrs: &[f32]) {
        // Short loops overlap in the processor. One long loop waits on its chain of dependencies.
        for (odds, &llr) in self.corrections.iter_mut().zip(llrs) {
            *odds = exp(-f64::from(llr).abs().min(CERTAIN));
        }
        for correction in &mut self.corrections {
            *correction = log1p(*correction);
        }
        for ((gains, correction), &llr) in self.gains.iter_mut().zip(&self.corrections).zip(llrs) {
            let gain = |against: f64| 1.0 - (against.max(0.0) + correction) / LN_2;
            *gains = [gain(f64::from(-llr)), gain(f64::from(llr))];
        }
    }
}

/// eˣ for −40 ≤ x ≤ 0, as 2ᵏ eʳ with |r| ≤ ½ ln 2.
#[inline(always)]
fn exp(x: f64) -> f64 {
    /// r coth(r/2) is about 2 + P₀r² + P₁r⁴ + …
    const P: [f64; 5] = [
        0.16666666666666602,
        -0.0027777777777015593,
        6.613756321437934e-5,
        -1.6533902205465252e-6,
        4.1381367970572385e-8,
    ];
    /// Below this in size, eˣ is taken to be 1 + x.
    const TINY: f64 = (1.0 + 1.0 / (1 << 20) as f64) / (1 << 28) as f64;
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let (high, low) = (x - k * LN_2_HIGH, k * LN_2_LOW);
    let r = high - low;
    let t = r * r;
    let c = r - t * (P[0] + t * (P[1] + t * (P[2] + t * (P[3] + t * P[4]))));
    let beyond_linear = if x > -TINY { 0.0 } else { r * c };
    (1.0 + (beyond_linear / (2.0 - c) - low + high)) * f64::from_bits(rounded.to_bits() << 52)
}

/// ln(1 + x) for 0 < x ≤ 1, as k ln 2 + ln(1 + f) with √½ < 1 + f < √2.
#[inline(always)]
fn log1p(x: f64) -> f64 {
    /// √2 − 1, rounded up to 21 bits.
    const HALVED_FROM: f64 = f64::from_bits(0x3fda_827a << 32);
    /// ln(1 + f) = 2 artanh s is about s(2 + L₀s² + L₁s⁴ + …).
    const L: [f64; 7] = [
        0.6666666666666735,
        0.3999999999940942,
        0.2857142874366239,
        0.22222198432149784,
        0.1818357216161805,
        0.15313837699209373,
        0.14798198605116586,
    ];
    let sum = 1.0 + x;
    let lost_in_sum = (x - (sum - 1.0)) / sum;
    let (f, high, low) = if x < HALVED_FROM {
        (x, 0.0, 0.0)
    } else {
        (0.5 * sum - 1.0, LN_2_HIGH, LN_2_LOW + lost_in_sum)
    };
    let (s, half_square) = (f / (2.0 + f), 0.5 * f * f);
    let (s2, s4) = (s * s, (s * s) * (s * s));
    let series =
        s2 * (L[0] + s4 * (L[2] + s4 * (L[4] + s4 * L[6]))) + s4 * (L[1] + s4 * (L[3] + s4 * L[5]));
    s * (half_square + series) + low - half_square + f + high
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;
    use paclab_coding::{Code, CodeTree, Trellis, isa};
    use paclab_plugin::abi::PACLAB_MAX_LLR;

    use super::*;

    /// Compares with the tree of a code in which each branch is one bit sent as it is.
    fn assert_plain_gains(llrs: impl Iterator<Item = f32>) {
        const BITS: usize = 101;
        let code = Code::from(Trellis::new(BITS, &[1]).unwrap());
        let (mut tree, mut gains) = (CodeTree::new(&code).unwrap(), BitGains::new(BITS).unwrap());
        let (mut llrs, levels) = (llrs.peekable(), isa::available());
        while llrs.peek().is_some() {
            let frame: [f32; BITS] = std::array::from_fn(|_| llrs.next().unwrap_or(0.0));
            tree.start(&frame);
            let plain = frame.map(|_| (tree.gains(), tree.push(0)).0);
            for &(name, level) in &levels {
                dispatch!(level, _ => gains.compute(&frame));
                for ((found, plain), llr) in gains.of_bits().iter().zip(plain).zip(frame) {
                    assert_eq!(found.map(Some), plain, "{llr:e} on {name}");
                }
            }
        }
    }

    #[test]
    fn llrs_of_all_sizes_have_the_plain_gains() {
        let spread = (0..=PACLAB_MAX_LLR.to_bits()).step_by(10_007);
        // The places where `libm` changes its method.
        let edges = [0.5 * LN_2, 1.5 * LN_2, 1_f64.asinh(), 53.0 * LN_2, CERTAIN, 0.5_f64.powi(28)];
        let edges = edges.map(|edge| (edge as f32).to_bits()).map(|bits| bits - 50..bits + 50);
        let sizes = spread.chain(edges.into_iter().flatten()).map(f32::from_bits);
        assert_plain_gains(sizes.flat_map(|size| [size, -size]));
    }

    #[test]
    #[ignore = "it takes a minute or two in a release build"]
    fn every_llr_has_the_plain_gains() {
        assert_plain_gains((0..=PACLAB_MAX_LLR.to_bits()).map(f32::from_bits));
    }
}
