//! Conversions between bits as bytes and bits packed into words, first bit lowest.
//!
//! ```
//! use paclab_coding::bits;
//!
//! let (mut words, mut again) = ([0], [0; 4]);
//! bits::pack(&[1, 1, 0, 1], &mut words);
//! assert_eq!((words, bits::parity(words[0])), ([0b1011], 1));
//! bits::unpack(&words, &mut again);
//! assert_eq!(again, [1, 1, 0, 1]);
//! ```

/// The XOR of a word's bits.
#[inline]
pub fn parity(word: u64) -> u8 {
    (word.count_ones() & 1) as u8
}

/// The positions of the ones in packed `words`, in ascending order.
#[inline]
pub fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| {
        let nonzero = |word: u64| (word != 0).then_some(word);
        let rests = std::iter::successors(nonzero(word), move |rest| nonzero(rest & (rest - 1)));
        rests.map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}

/// Packs eight bytes of 0 or 1 into one.
#[inline]
pub(crate) fn pack_byte(bits: [u8; 8]) -> u8 {
    // Each input byte meets the one factor that moves it to its place in the top byte.
    (u64::from_le_bytes(bits).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
}

/// Spreads a byte into eight bytes of 0 or 1.
#[inline]
pub fn unpack_byte(byte: u8) -> [u8; 8] {
    const SPREAD: [[u8; 8]; 256] = {
        let mut table = [[0; 8]; 256];
        let mut cell = 0;
        while cell < 256 * 8 {
            table[cell / 8][cell % 8] = ((cell / 8) >> (cell % 8)) as u8 & 1;
            cell += 1;
        }
        table
    };
    static TABLE: [[u8; 8]; 256] = SPREAD;
    TABLE[usize::from(byte)]
}

/// Packs `bits` into `words`, and clears the rest of `words`.
///
/// # Panics
/// If `words` is too short.
#[inline]
pub fn pack(bits: &[u8], words: &mut [u64]) {
    assert!(bits.len() <= 64 * words.len(), "the words cannot hold so many bits");
    words.fill(0);
    let (whole, rest) = bits.as_chunks::<64>();
    for (word, bits) in words.iter_mut().zip(whole) {
        let bytes = bits.as_chunks::<8>().0;
        *word = u64::from_le_bytes(std::array::from_fn(|index| pack_byte(bytes[index])));
    }
    for (index, &bit) in rest.iter().enumerate() {
        words[whole.len()] |= u64::from(bit) << index;
    }
}

/// Fills `bits` from the start of `words`.
///
/// # Panics
/// If `words` is too short.
#[inline]
pub fn unpack(words: &[u64], bits: &mut [u8]) {
    assert!(bits.len() <= 64 * words.len(), "the words do not hold so many bits");
    let (whole, rest) = bits.as_chunks_mut::<64>();
    for (bits, word) in whole.iter_mut().zip(words) {
        for (bits, byte) in bits.as_chunks_mut::<8>().0.iter_mut().zip(word.to_le_bytes()) {
            *bits = unpack_byte(byte);
        }
    }
    for (index, bit) in rest.iter_mut().enumerate() {
        *bit = (words[whole.len()] >> index) as u8 & 1;
    }
}

/// Turns an octal generator, whose top bit is c₀, into taps, whose bit j is cⱼ.
///
/// ```
/// assert_eq!(paclab_coding::bits::taps_from_octal(0o133), 0b110_1101);
/// ```
pub fn taps_from_octal(octal: u64) -> u64 {
    octal.reverse_bits().checked_shr(octal.leading_zeros()).unwrap_or(0)
}

/// The inverse of [`taps_from_octal`], for taps with c₀ = 1.
pub fn octal_from_taps(taps: u64) -> u64 {
    taps_from_octal(taps)
}

/// An `index` of so many `bits`, with those in reverse order.
#[doc(hidden)]
#[inline]
pub fn reversed_index(index: usize, bits: u32) -> usize {
    index.reverse_bits().unbounded_shr(usize::BITS - bits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reversed_indices_are_in_the_order_of_an_fft() {
        let order = |bits: u32| Vec::from_iter((0..1 << bits).map(|at| reversed_index(at, bits)));
        assert_eq!([order(0), order(3)], [vec![0], vec![0, 4, 2, 6, 1, 5, 3, 7]]);
    }

    #[test]
    fn packing_puts_the_first_bit_lowest_and_unpacking_undoes_it() {
        for length in 0..200 {
            let bits: Vec<u8> = (0..length).map(|i| parity(i * 0x9e37_79b9 + length)).collect();
            let mut words = [u64::MAX; 4];
            pack(&bits, &mut words);
            for i in 0..256 {
                assert_eq!((words[i / 64] >> (i % 64)) as u8 & 1, *bits.get(i).unwrap_or(&0));
            }
            let mut again = vec![9; bits.len()];
            unpack(&words, &mut again);
            assert_eq!(again, bits);
        }
    }

    #[test]
    fn the_top_bit_of_an_octal_generator_is_the_first_tap() {
        assert_eq!(taps_from_octal(0o133), 0b110_1101);
        assert_eq!(octal_from_taps(0b110_1101), 0o133);
    }
}
