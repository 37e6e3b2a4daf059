//! Vectors of 32-bit lanes.
//!
//! A *lane* is one element of a vector, and holds one path's value. A list longer than a vector is
//! cut into *blocks* of one vector each.

use fearless_simd::prelude::*;

pub type Floats<S> = <S as Simd>::f32s;
pub type Words<S> = <S as Simd>::u32s;
pub type Mask<S> = <S as Simd>::mask32s;

pub const SIGN: u32 = 1 << 31;
pub const MAX_LANES: usize = 16;

/// [`Floats`] or [`Words`].
pub trait Vector<S: Simd>: SimdBase<S, ByteVector = S::u8s> {}
impl<S: Simd, V: SimdBase<S, ByteVector = S::u8s>> Vector<S> for V {}

/// `each!(i in 0..N => value)` is the array of the `N` values.
///
/// Unlike `array::from_fn`, it is always inlined, and so keeps the caller's instruction set.
macro_rules! each {
    ($index:ident in 0..$count:expr => $value:expr) => {
        $crate::fast::lanes::array_from::<_, { $count }>(
            #[inline(always)]
            |$index| $value,
        )
    };
}
pub(super) use each;

#[inline(always)]
pub fn array_from<T: Copy, const N: usize>(value: impl Fn(usize) -> T) -> [T; N] {
    let mut values = [value(0); N];
    for (index, slot) in values.iter_mut().enumerate().skip(1) {
        *slot = value(index);
    }
    values
}

#[inline(always)]
pub const fn width<S: Simd>() -> usize {
    Words::<S>::LEN
}

#[inline(always)]
pub fn floats<S: Simd>(simd: S, value: f32) -> Floats<S> {
    Floats::<S>::splat(simd, value)
}

#[inline(always)]
pub fn words<S: Simd>(simd: S, value: u32) -> Words<S> {
    Words::<S>::splat(simd, value)
}

/// The number of each lane of a block, within the whole list.
#[inline(always)]
pub fn lane_numbers<S: Simd>(simd: S, block: usize) -> Words<S> {
    Words::<S>::from_fn(simd, |lane| lane as u32) + (block * width::<S>()) as u32
}

/// The lanes whose word has a 1 at `bit`.
#[inline(always)]
pub fn has_bit<S: Simd>(word: Words<S>, bit: usize) -> Mask<S> {
    (word & (1 << bit)).simd_eq(1 << bit)
}

/// `value` in the lanes of `mask`, and 0 elsewhere.
#[inline(always)]
pub fn masked<S: Simd>(simd: S, mask: Mask<S>, value: u32) -> Words<S> {
    mask.select(words(simd, value), words(simd, 0))
}

/// The polar transform of each aligned run of 2^`level` bits. It is its own inverse.
#[inline(always)]
pub fn transform<S: Simd>(mut word: Words<S>, level: usize) -> Words<S> {
    const LOW_HALVES: [u32; 5] = [0x5555_5555, 0x3333_3333, 0x0f0f_0f0f, 0x00ff_00ff, 0x0000_ffff];
    for (stage, low) in LOW_HALVES.into_iter().enumerate() {
        if stage < level {
            word ^= (word >> (1_u32 << stage)) & low;
        }
    }
    word
}

/// Transposes the square in the first [`width`] vectors.
#[inline(always)]
pub fn transpose<S: Simd>(square: &mut [Floats<S>; MAX_LANES]) {
    let half = width::<S>() / 2;
    for _ in 0..width::<S>().ilog2() {
        let before = *square;
        for row in 0..half {
            (square[2 * row], square[2 * row + 1]) = before[row].interleave(before[row + half]);
        }
    }
}

/// The number of lanes in a mask.
#[inline(always)]
pub fn count<S: Simd>(mask: Mask<S>) -> usize {
    mask.to_bitmask().count_ones() as usize
}
