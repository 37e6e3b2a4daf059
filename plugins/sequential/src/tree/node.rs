//! A node of a code tree, and its score.

use std::cmp::Ordering;

/// An integer that stands for a path metric: the higher the metric, the higher the score.
///
/// Each tree has its own mapping, which need not be linear. So a search may compare scores, but
/// must not add them.
pub type Score = i64;

/// The score of a branch that the code does not allow.
pub const NO_BRANCH: Score = Score::MIN;

/// A node, and with it the whole path from the root. The default is the root.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(align(32))]
pub struct Node {
    pub score: Score,
    /// The last 64 bits of the path, the newest lowest.
    pub(super) history: u64,
    /// The partial sums in the fast tree, and the metric in the others.
    pub(super) state: u64,
    /// The index at which the tree keeps the path's earlier bits, in whole words of 64.
    pub(super) prefix: u32,
    pub depth: u16,
    /// The tree ignores this. Fano's frontier keeps a count of moves in it.
    pub moves: u16,
}

impl Node {
    #[inline(always)]
    pub fn with_moves(self, moves: u16) -> Self {
        Self { moves, ..self }
    }
}

/// Better nodes are greater: by score, then the deeper. No two nodes of a tree are equal.
impl Ord for Node {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let tie_break = |node: &Self| (node.depth, !node.history, node.prefix);
        self.score.cmp(&other.score).then_with(|| tie_break(self).cmp(&tie_break(other)))
    }
}

impl PartialOrd for Node {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
