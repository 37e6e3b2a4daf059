//! Moves between lanes: how a path reads what its ancestor stored.

use fearless_simd::prelude::*;

use super::lanes::{Vector, Words, width};

/// Whether the instruction set can move lanes by a vector of indices.
#[inline(always)]
pub const fn can_permute<S: Simd>() -> bool {
    cfg!(target_arch = "x86_64") && width::<S>() > 4
}

/// Fetches from a table of `BLOCKS` blocks, or, if that is 0, of any number. In `LOCKSTEP`, each
/// block is a list of its own, and fetches only from itself.
#[derive(Clone, Copy)]
pub struct Gather<S: Simd, const BLOCKS: usize, const LOCKSTEP: bool> {
    ancestors: Words<S>,
    /// Paths stay in order, so the ancestors of a block lie in a short run of blocks.
    first_block: usize,
    last_block: usize,
}

impl<S: Simd, const BLOCKS: usize, const LOCKSTEP: bool> Gather<S, BLOCKS, LOCKSTEP> {
    /// For the paths of `own_block`, which have these `ancestors`.
    #[inline(always)]
    pub fn new(own_block: usize, ancestors: Words<S>) -> Self {
        let block = |lane: usize| ancestors[lane] as usize / width::<S>();
        let (first_block, last_block) = match BLOCKS {
            _ if LOCKSTEP => (own_block, own_block),
            0 => (block(0), block(width::<S>() - 1)),
            _ => (0, BLOCKS - 1),
        };
        Self { ancestors, first_block, last_block }
    }

    /// Reads the vector at `row` of each block, where blocks have `rows` vectors.
    #[inline(always)]
    pub fn read<V: Vector<S>>(&self, table: &[V], rows: usize, row: usize) -> V {
        if LOCKSTEP || (BLOCKS == 1 && can_permute::<S>()) {
            let source = table[self.first_block * rows + row];
            return permute::<S>(source.bitcast(), self.ancestors).bitcast();
        }
        if !can_permute::<S>() {
            let mut found = table[0];
            for lane in 0..width::<S>() {
                let ancestor = self.ancestors[lane] as usize;
                let block = (ancestor / width::<S>()) & BLOCKS.wrapping_sub(1);
                found[lane] = table[block * rows + row][ancestor % width::<S>()];
            }
            return found;
        }
        let mut block = self.first_block;
        let mut found = self.read_pair(table, rows, row, block);
        while block + 2 <= self.last_block {
            block += 2;
            let here =
                self.ancestors.bitcast::<S::i32s>().simd_gt((block * width::<S>()) as i32 - 1);
            found = here.select(self.read_pair(table, rows, row, block), found);
        }
        found.bitcast()
    }

    /// Right in the lanes whose ancestors are in `block` or the next.
    #[inline(always)]
    fn read_pair<V: Vector<S>>(
        &self,
        table: &[V],
        rows: usize,
        row: usize,
        block: usize,
    ) -> Words<S> {
        let next = self.last_block.min(block + 1);
        let pair = [table[block * rows + row].bitcast(), table[next * rows + row].bitcast()];
        let offset = if BLOCKS == 0 { block * width::<S>() } else { 0 };
        permute_pair::<S>(pair, self.ancestors - offset as u32)
    }
}

/// Lane i of the result is lane `indices[i]` of `source`, modulo the width.
#[inline(always)]
pub fn permute<S: Simd>(source: Words<S>, indices: Words<S>) -> Words<S> {
    let simd = source.token();
    match simd.level() {
        #[cfg(target_arch = "x86_64")]
        fearless_simd::Level::Avx512(avx512) => {
            Words::<S>::from_slice(simd, &x86::of_16(avx512, source.as_slice(), indices.as_slice()))
        }
        #[cfg(target_arch = "x86_64")]
        fearless_simd::Level::Avx2(avx2) => {
            Words::<S>::from_slice(simd, &x86::of_8(avx2, source.as_slice(), indices.as_slice()))
        }
        _ => Words::<S>::from_fn(simd, |lane| source[indices[lane] as usize % width::<S>()]),
    }
}

/// As [`permute`], from two vectors end to end.
#[inline(always)]
fn permute_pair<S: Simd>([low, high]: [Words<S>; 2], indices: Words<S>) -> Words<S> {
    #[cfg(target_arch = "x86_64")]
    if let fearless_simd::Level::Avx512(avx512) = low.token().level() {
        let lanes = x86::of_32(avx512, low.as_slice(), high.as_slice(), indices.as_slice());
        return Words::<S>::from_slice(low.token(), &lanes);
    }
    let in_low = (indices & width::<S>() as u32).simd_eq(0);
    in_low.select(permute::<S>(low, indices), permute::<S>(high, indices))
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use fearless_simd::{kernel, prelude::*, u32x8, u32x16};

    kernel!(
        #[inline(always)]
        pub fn of_8(simd: Avx2, source: &[u32], indices: &[u32]) -> [u32; 8] {
            let load = |lanes| u32x8::from_slice(simd, lanes).into();
            u32x8::simd_from(simd, _mm256_permutevar8x32_epi32(load(source), load(indices))).into()
        }
    );

    kernel!(
        #[inline(always)]
        pub fn of_16(simd: Avx512, source: &[u32], indices: &[u32]) -> [u32; 16] {
            let load = |lanes| u32x16::from_slice(simd, lanes).into();
            u32x16::simd_from(simd, _mm512_permutexvar_epi32(load(indices), load(source))).into()
        }
    );

    kernel!(
        #[inline(always)]
        pub fn of_32(simd: Avx512, low: &[u32], high: &[u32], indices: &[u32]) -> [u32; 16] {
            let load = |lanes| u32x16::from_slice(simd, lanes).into();
            let lanes = _mm512_permutex2var_epi32(load(low), load(indices), load(high));
            u32x16::simd_from(simd, lanes).into()
        }
    );
}
