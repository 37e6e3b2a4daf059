//! Which branches each level of a tree has, for paths that are held in words of 64 bits.

use paclab_coding::bits::parity;
use paclab_coding::level::Level;

use super::Node;
use super::prefixes::Prefixes;

/// A [`Level`], without the positions that a parity level sums.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LevelKind {
    Zero,
    Free,
    Parity,
}

impl LevelKind {
    pub fn of(level: &Level) -> Self {
        match level {
            Level::Zero => Self::Zero,
            Level::Free => Self::Free,
            Level::Parity(_) => Self::Parity,
        }
    }
}

/// Reads the path to a node, for the bit that a parity level forces and for the message.
pub struct PathReader {
    /// For each parity level, the earlier levels that it sums.
    parity_masks: Vec<Vec<u64>>,
    message_levels: Vec<usize>,
    path: Vec<u64>,
}

impl PathReader {
    pub fn new(levels: &[Level], message_levels: Vec<usize>) -> Self {
        let mask = |level: &Level| {
            let Level::Parity(earlier) = level else { return Vec::new() };
            let mut mask = vec![0; earlier.last().map_or(0, |last| last / 64 + 1)];
            earlier.iter().for_each(|at| mask[at / 64] |= 1 << (at % 64));
            mask
        };
        let path = vec![0; levels.len().div_ceil(64)];
        Self { parity_masks: levels.iter().map(mask).collect(), message_levels, path }
    }

    /// The bit that a CRC or a parity check forces after `node`, all of whose whole words are in
    /// its prefix.
    #[inline(always)]
    pub fn parity_bit(&mut self, node: &Node, prefixes: &Prefixes) -> bool {
        self.parity_bit_after(node.history, node.prefix, node.depth, prefixes)
    }

    /// The node is passed field by field, so that the search can keep it in registers.
    #[cold]
    fn parity_bit_after(
        &mut self,
        history: u64,
        prefix: u32,
        depth: u16,
        prefixes: &Prefixes,
    ) -> bool {
        let (node, depth) =
            (Node { history, prefix, depth, ..Node::default() }, usize::from(depth));
        prefixes.read(&node, depth % 64, &mut self.path);
        let words = self.parity_masks[depth].iter().zip(&self.path);
        parity(words.fold(0, |sum, (mask, word)| sum ^ mask & word)) == 1
    }

    pub fn message(&mut self, leaf: &Node, prefixes: &Prefixes, message: &mut [u8]) {
        prefixes.read(leaf, usize::from(leaf.depth - 1) % 64 + 1, &mut self.path);
        for (bit, &at) in message.iter_mut().zip(&self.message_levels) {
            *bit = (self.path[at / 64] >> (at % 64)) as u8 & 1;
        }
    }
}
