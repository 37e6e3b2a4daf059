//! The candidates at a data bit, and the packing of those that survive pruning.

use fearless_simd::prelude::*;

use super::gather::{can_permute, permute};
use super::lanes::{Floats, Words, count, floats, lane_numbers, width};
use super::memory::{Allocated, filled};

/// The two children of each path of a block. A lane with no path has infinite metrics.
#[derive(Clone, Copy)]
pub struct Children<S: Simd> {
    /// The metric of the bit that the LLR favours.
    pub favoured: Floats<S>,
    /// The metric of the other bit.
    pub other: Floats<S>,
    /// The favoured bit.
    pub bit: Words<S>,
}

/// A vector of candidates.
#[derive(Clone, Copy)]
pub struct Candidates<S: Simd> {
    pub metrics: Floats<S>,
    /// Twice the parent's lane, plus the bit.
    pub labels: Words<S>,
}

impl<S: Simd> Children<S> {
    /// Its candidates in order.
    #[inline(always)]
    fn candidates(&self, block: usize) -> [Candidates<S>; 2] {
        let label = lane_numbers(self.bit.token(), block) << 1 | self.bit;
        let (metrics, labels) = (self.favoured.interleave(self.other), label.interleave(label ^ 1));
        [
            Candidates { metrics: metrics.0, labels: labels.0 },
            Candidates { metrics: metrics.1, labels: labels.1 },
        ]
    }

    /// The survivors of a list of one block in which no path moves.
    #[inline(always)]
    pub fn favoured_candidates(&self) -> Candidates<S> {
        let labels = lane_numbers(self.bit.token(), 0) << 1 | self.bit;
        Candidates { metrics: self.favoured, labels }
    }

    /// The survivors of a list of one block, packed without a trip through memory.
    #[inline(always)]
    pub fn survivors(&self, limit: f32, total: usize) -> Candidates<S> {
        let (simd, [low, high]) = (self.bit.token(), self.candidates(0));
        let ((low, first), (high, _)) = (low.within(limit), high.within(limit));
        let lanes = lane_numbers(simd, 0);
        let (in_low, shift) = (lanes.simd_lt(first as u32), lanes - first as u32);
        let metrics =
            in_low.select(low.metrics.to_bits(), permute::<S>(high.metrics.to_bits(), shift));
        Candidates {
            metrics: lanes
                .simd_lt(total as u32)
                .select(metrics.bitcast(), floats(simd, f32::INFINITY)),
            labels: in_low.select(low.labels, permute::<S>(high.labels, shift)),
        }
    }
}

impl<S: Simd> Candidates<S> {
    /// Moves those whose metric is at most `limit` to the front, and counts them.
    #[inline(always)]
    fn within(self, limit: f32) -> (Self, usize) {
        let within = self.metrics.simd_le(limit);
        let (metrics, labels) = (self.metrics.compress(within), self.labels.compress(within));
        (Self { metrics, labels }, count::<S>(within))
    }
}

/// Strikes out the last `excess` of the candidates whose metric is `tied`.
#[cold]
pub fn break_tie<S: Simd>(children: &mut [Children<S>], tied: f32, mut excess: usize) {
    for pair in children.iter_mut().rev() {
        for lane in (0..width::<S>()).rev() {
            for metric in [&mut pair.other[lane], &mut pair.favoured[lane]] {
                if excess > 0 && *metric == tied {
                    *metric = f32::INFINITY;
                    excess -= 1;
                }
            }
        }
    }
}

/// The survivors of a list of any size, in order.
pub struct Survivors {
    metrics: Vec<f32>,
    labels: Vec<u32>,
}

impl Survivors {
    pub fn new<S: Simd>(blocks: usize) -> Allocated<Self> {
        let room = (blocks + 1) * width::<S>();
        Ok(Self { metrics: filled(f32::INFINITY, room)?, labels: filled(0, room)? })
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.metrics.fill(f32::INFINITY);
    }

    /// Lists the candidates whose metric is at most `limit`.
    #[inline(always)]
    pub fn collect<S: Simd>(&mut self, children: &[Children<S>], limit: f32) {
        let (metrics, labels) = (&mut self.metrics[..], &mut self.labels[..]);
        let mut total = 0;
        for (block, pair) in children.iter().enumerate() {
            for candidates in pair.candidates(block) {
                if can_permute::<S>() {
                    let (kept, count) = candidates.within(limit);
                    kept.metrics.store_slice(&mut metrics[total..][..width::<S>()]);
                    kept.labels.store_slice(&mut labels[total..][..width::<S>()]);
                    total += count;
                    continue;
                }
                for lane in 0..width::<S>() {
                    (metrics[total], labels[total]) =
                        (candidates.metrics[lane], candidates.labels[lane]);
                    total += usize::from(candidates.metrics[lane] <= limit);
                }
            }
        }
        // Empty lanes descend from the last parent, which keeps the ancestors in order.
        let last = labels[total - 1];
        metrics[total..][..width::<S>()].fill(f32::INFINITY);
        labels[total..][..width::<S>()].fill(last);
    }

    #[inline(always)]
    pub fn block<S: Simd>(&self, simd: S, block: usize) -> Candidates<S> {
        let lanes = block * width::<S>()..(block + 1) * width::<S>();
        Candidates {
            metrics: Floats::<S>::from_slice(simd, &self.metrics[lanes.clone()]),
            labels: Words::<S>::from_slice(simd, &self.labels[lanes]),
        }
    }
}
