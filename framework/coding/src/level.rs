//! What a code allows at each level of its tree.

use std::collections::BTreeSet;

use crate::{Convolutional, Crc, Polar, Role};

/// How the bit at one level of a code tree is chosen.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Level {
    /// It may be 0 or 1.
    Free,
    /// It is 0.
    Zero,
    /// It is the XOR of the bits at these earlier levels.
    Parity(Vec<usize>),
}

/// The level of each position of v. A CRC bit or a parity check fixes the last position that it
/// involves, and a held position cancels the convolution, so that every path through the tree is a
/// codeword.
pub fn polar_levels(polar: &Polar) -> Vec<Level> {
    let unchecked = |&role: &Role| if role == Role::Frozen { Level::Zero } else { Level::Free };
    let mut levels = Vec::from_iter(polar.roles().iter().map(unchecked));
    impose(
        &mut levels,
        parity_checks(polar).chain(crc_checks(polar.crc(), polar.data_positions())),
    );
    for &position in polar.held_positions() {
        // u is zero where v equals the sum of the convolution's other terms.
        let is_tap = |delay: &usize| polar.taps() >> delay & 1 == 1;
        let terms = (1..=position.min(63)).rev().filter(is_tap).map(|delay| position - delay);
        let earlier = Vec::from_iter(terms.filter(|&at| levels[at] != Level::Zero));
        if !earlier.is_empty() {
            levels[position] = Level::Parity(earlier);
        }
    }
    levels
}

/// The level of each input of a zero-terminated code: its message, its CRC and its tail.
pub fn convolutional_levels(code: &Convolutional) -> Vec<Level> {
    let inputs = Vec::from_iter(0..code.steps() - code.memory());
    let mut levels = [vec![Level::Free; inputs.len()], vec![Level::Zero; code.memory()]].concat();
    impose(&mut levels, crc_checks(code.crc(), &inputs));
    levels
}

/// Gaussian elimination, as several checks can end at one position.
fn impose(levels: &mut [Level], checks: impl IntoIterator<Item = Check>) {
    for mut check in checks {
        while let Some(last) = check.pop_last() {
            let Level::Parity(earlier) = &levels[last] else {
                levels[last] = Level::Parity(Vec::from_iter(check));
                break;
            };
            check = &check ^ &BTreeSet::from_iter(earlier.iter().copied());
        }
    }
}

/// A set of positions whose bits sum to 0.
type Check = BTreeSet<usize>;

fn parity_checks(polar: &Polar) -> impl Iterator<Item = Check> {
    let roles = polar.roles();
    (0..roles.len()).filter(|&position| roles[position] == Role::Check).map(|position| {
        let earlier = (position % 5..position).step_by(5).filter(|&at| roles[at] == Role::Data);
        earlier.chain([position]).collect()
    })
}

fn crc_checks(crc: Option<Crc>, data_positions: &[usize]) -> Vec<Check> {
    let Some(crc) = crc else { return Vec::new() };
    let mut checks = vec![Check::new(); crc.length()];
    // The data bits are the coefficients of a multiple of the polynomial, the last bit lowest.
    let mut remainder = 1_u64;
    for &position in data_positions.iter().rev() {
        for power in (0..crc.length()).filter(|power| remainder >> power & 1 == 1) {
            checks[power].insert(position);
        }
        remainder = crc.shift(remainder, 0);
    }
    checks
}
