//! From a block of codewords back to their messages and CRC checks, and the choice of one.

use fearless_simd::prelude::*;
use paclab_coding::bits::unpack_byte;
use paclab_plugin::Status;

use super::lanes::{Floats, Mask, Words, floats, has_bit, masked, transform, words};
use super::node::{WORD, WORD_LEVEL};
use super::plan::Plan;

pub struct Readout<S: Simd> {
    inputs: Vec<Words<S>>,
    /// The message and its CRC.
    data: Vec<Words<S>>,
}

impl<S: Simd> Readout<S> {
    pub fn new(simd: S, plan: &Plan) -> Self {
        let zeros = vec![words(simd, 0); plan.words()];
        Self { inputs: zeros.clone(), data: zeros }
    }

    /// Step 4: writes the message of the best path that passes the CRC, or else of the best of all.
    /// The list has a block for each of `metrics`, and its codewords' words are `stride` apart.
    #[inline(always)]
    pub fn select(
        &mut self,
        simd: S,
        plan: &Plan,
        metrics: &[Floats<S>],
        codewords: &[Words<S>],
        stride: usize,
        message: &mut [u8],
    ) -> Status {
        let (block, lane) = best_path(simd, metrics);
        let passes = self.read(simd, plan, &codewords[block..], stride);
        self.write(lane, message);
        if passes.test(lane) {
            return Status::Decoded;
        }
        let mut best_passing = f32::INFINITY;
        for (block, &metrics) in metrics.iter().enumerate() {
            if metrics.simd_lt(best_passing).any_true() {
                let passes = self.read(simd, plan, &codewords[block..], stride);
                let passing = passes.select(metrics, floats(simd, f32::INFINITY));
                if passing.reduce_min() < best_passing {
                    best_passing = passing.reduce_min();
                    self.write(first_lane::<S>(passing, best_passing), message);
                }
            }
        }
        status(best_passing < f32::INFINITY)
    }

    /// Reads the codewords whose words are `stride` apart, and tells which pass the CRC.
    #[inline(never)]
    pub fn read(&mut self, simd: S, plan: &Plan, codewords: &[Words<S>], stride: usize) -> Mask<S> {
        simd.vectorize(
            #[inline(always)]
            || {
                self.invert_transform(codewords, stride);
                self.invert_precoding(simd, plan).simd_eq(0)
            },
        )
    }

    /// Finds the data bits whose precoder rows add up to u, and returns their CRC syndrome.
    #[inline(always)]
    fn invert_precoding(&mut self, simd: S, plan: &Plan) -> Words<S> {
        self.data.fill(words(simd, 0));
        let mut syndrome = words(simd, 0);
        // Neighbouring bits mostly share a word of `data`, which stays in a register meanwhile.
        let (mut held, mut held_at) = (words(simd, 0), 0);
        for (word, data_bits) in plan.data_bits.chunks(WORD).enumerate() {
            let mut remaining = self.inputs[word];
            for (bit, data_bit) in data_bits.iter().enumerate() {
                let Some((&here, later)) = data_bit.precoder_row.split_first() else { continue };
                let ones = has_bit::<S>(remaining, bit);
                if plan.precoded {
                    remaining ^= masked(simd, ones, here);
                    for (input, &flips) in self.inputs[word + 1..].iter_mut().zip(later) {
                        *input ^= masked(simd, ones, flips);
                    }
                }
                if data_bit.index / WORD != held_at {
                    self.data[held_at] = held;
                    held_at = data_bit.index / WORD;
                    held = self.data[held_at];
                }
                held |= masked(simd, ones, 1 << (data_bit.index % WORD));
                syndrome ^= masked(simd, ones, data_bit.syndrome);
            }
        }
        self.data[held_at] = held;
        syndrome
    }

    #[inline(always)]
    fn invert_transform(&mut self, codewords: &[Words<S>], stride: usize) {
        for (word, input) in self.inputs.iter_mut().enumerate() {
            *input = transform::<S>(codewords[word * stride], WORD_LEVEL);
        }
        for half in (0..self.inputs.len().ilog2()).map(|stage| 1 << stage) {
            for word in (0..self.inputs.len()).filter(|word| word & half == 0) {
                let other = self.inputs[word + half];
                self.inputs[word] ^= other;
            }
        }
    }

    /// Writes the message of one lane of the block last read.
    #[inline(always)]
    pub fn write(&self, lane: usize, message: &mut [u8]) {
        let (whole, rest) = message.as_chunks_mut::<WORD>();
        for (bits, word) in whole.iter_mut().zip(&self.data) {
            for (bits, byte) in bits.as_chunks_mut().0.iter_mut().zip(word[lane].to_le_bytes()) {
                *bits = unpack_byte(byte);
            }
        }
        for (index, bit) in rest.iter_mut().enumerate() {
            *bit = (self.data[whole.len()][lane] >> index) as u8 & 1;
        }
    }
}

pub fn status(passes: bool) -> Status {
    if passes { Status::Decoded } else { Status::GaveUp }
}

/// The block and lane of the first path of least metric.
#[inline(always)]
pub fn best_path<S: Simd>(simd: S, metrics: &[Floats<S>]) -> (usize, usize) {
    let mut least = floats(simd, f32::INFINITY);
    for &metrics in metrics {
        least = least.min(metrics);
    }
    let (least, mut block) = (least.reduce_min(), 0);
    while metrics[block].simd_gt(least).all_true() {
        block += 1;
    }
    (block, first_lane::<S>(metrics[block], least))
}

#[inline(always)]
fn first_lane<S: Simd>(metrics: Floats<S>, metric: f32) -> usize {
    metrics.simd_eq(metric).to_bitmask().trailing_zeros() as usize
}
