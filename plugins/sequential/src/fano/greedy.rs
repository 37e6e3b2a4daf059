//! Fano's visits by a formula, for frames in which it never leaves the greedy path.
//!
//! The *greedy path* takes the better child at every level, as successive cancellation does. For
//! one of its branches, let H be the highest threshold that admits both its ends, and let L be the
//! least H of this branch and all later ones, both in steps of Δ. The branch is first taken under
//! H. Each pass above L is stopped further on, comes back, and takes the branch again one step
//! lower. The pass under L never comes back. So the branch is visited H − L + 1 times.
//!
//! Each pass that comes back also looks at the worse child. The formula holds if none of them, the
//! lowest being under L + 1, admits that child.

use fearless_simd::prelude::*;
use fearless_simd::{i32x8, mask32x8, u32x8};

use crate::tree::{COARSE_FRACTION_BITS, GreedyLevel, LANES};

/// The shift that turns a coarse score into steps of Δ, if Δ is 1, 2, 4 and so on.
pub fn step_bits(delta: f64) -> Option<u32> {
    let whole = delta as u64;
    (whole as f64 == delta && whole.is_power_of_two()).then(|| whole.ilog2() + COARSE_FRACTION_BITS)
}

/// The visits in each lane, or `None` where Fano would take another branch.
///
/// They fit in 32 bits, as a tree has at most 2¹² levels and its metrics span less than 2²⁰.
#[inline(always)]
pub fn visits<S: Simd>(
    simd: S,
    levels: &[GreedyLevel],
    step_bits: u32,
    max_steps: i32,
) -> [Option<u64>; LANES] {
    let ceiling = i32x8::splat(simd, max_steps);
    let mut visits = u32x8::splat(simd, levels.len() as u32);
    let (mut lowest, mut departs) = (i32x8::splat(simd, i32::MAX), mask32x8::splat(simd, false));
    for (depth, level) in levels.iter().enumerate().rev() {
        let parent = levels[..depth].last().map_or(&[0; LANES], |above| &above.better);
        let parent = i32x8::load_array_ref(simd, parent);
        let parent = (parent >> step_bits).min(ceiling);
        let highest = parent.min(i32x8::load_array(simd, level.better) >> step_bits);
        lowest = lowest.min(highest);
        visits += (highest - lowest).bitcast::<u32x8<S>>();
        departs |= parent.min(i32x8::load_array(simd, level.worse) >> step_bits).simd_gt(lowest);
    }
    let departs = departs.to_bitmask();
    std::array::from_fn(|lane| (departs >> lane & 1 == 0).then_some(visits[lane].into()))
}
