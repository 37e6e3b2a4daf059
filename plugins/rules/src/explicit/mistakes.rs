//! Recognises a data set that was written in another convention.
//!
//! On every channel, a bit channel improves when a 0 of its index becomes a 1, and when a 1 moves to
//! a higher place. Any sensible data set mostly follows both rules, so neither test
//! needs an SNR. A data set is given as a mask: `is_data[i]` for each index i.

use paclab_coding::bits::reversed_index;

/// Whether the data positions have fewer binary ones, on average, than the others that could carry
/// data.
pub(super) fn looks_like_a_frozen_set(is_data: &[bool], is_usable: &[bool]) -> bool {
    let ones =
        |set: &[bool]| positions(set).map(|index| index.count_ones() as usize).sum::<usize>();
    ones(is_data) * positions(is_usable).count() < ones(is_usable) * positions(is_data).count()
}

/// Whether the set would follow the second rule much better with its indices' bits reversed.
pub(super) fn looks_bit_reversed(is_data: &[bool]) -> bool {
    frozen_improvements(is_data) > 2 * frozen_improvements(&bit_reversed(is_data))
}

/// The set whose indices are those of `is_data` with their bits in reverse order.
pub(super) fn bit_reversed(is_data: &[bool]) -> Vec<bool> {
    (0..is_data.len()).map(|index| is_data[reversed_index(index, is_data.len().ilog2())]).collect()
}

pub(super) fn positions(is_data: &[bool]) -> impl Iterator<Item = usize> {
    (0..is_data.len()).filter(|&index| is_data[index])
}

/// The number of ways to move a 1 of a data position up by one place, and reach a frozen position.
fn frozen_improvements(is_data: &[bool]) -> usize {
    let at_place = |place: u32| {
        let movable = positions(is_data).filter(|index| index >> place & 0b11 == 0b01);
        movable.filter(|index| !is_data[index ^ 0b11 << place]).count()
    };
    (0..is_data.len().ilog2().saturating_sub(1)).map(at_place).sum()
}
