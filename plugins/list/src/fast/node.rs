//! A node of the polar transform's tree, whose leaves are the N bits of u.

/// Bits are packed 32 to a word, first bit lowest, so a subtree of this level fills a word.
pub const WORD_LEVEL: usize = 5;
pub const WORD: usize = 1 << WORD_LEVEL;

/// The subtree of 2^`level` leaves from `start`.
#[derive(Clone, Copy)]
pub struct Node {
    pub level: usize,
    pub start: usize,
}

impl Node {
    #[inline(always)]
    pub fn size(self) -> usize {
        1 << self.level
    }

    #[inline(always)]
    pub fn halves(self) -> [Self; 2] {
        let (level, start) = (self.level - 1, self.start);
        [Self { level, start }, Self { level, start: start + (1 << level) }]
    }

    /// The block that holds the LLRs of a block of paths. The nodes that start at leaf 0 are
    /// computed before any path has split, so there all paths share block 0. In lockstep, that
    /// block has a frame in each lane.
    #[inline(always)]
    pub fn source(self, block: usize) -> usize {
        if self.start == 0 { 0 } else { block }
    }
}
