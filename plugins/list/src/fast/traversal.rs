//! The main loop: a depth-first traversal of the polar transform's tree.
//!
//! A node applies f to get the LLRs of its left half, and decodes that half. It then applies g to
//! get the LLRs of its right half, decodes that, and combines the partial sums of the two.
//!
//! Each node returns whether paths have *moved*, which means that pruning has changed which path
//! is in which lane. If so, `paths.ancestors` gives the lane that each path had on entering it.

use fearless_simd::prelude::*;

use super::node::{Node, WORD, WORD_LEVEL};
use super::plan::Kind;
use super::state::State;

/// Tells whether the work is no longer wanted.
pub type Cancelled<'a> = &'a dyn Fn() -> bool;

impl<S: Simd, const BLOCKS: usize, const LOCKSTEP: bool> State<S, BLOCKS, LOCKSTEP> {
    /// Decodes what is at the [`root`](Self::root).
    #[inline(always)]
    pub fn traverse(&mut self, cancelled: Cancelled) {
        self.paths.reset();
        self.multiword_node(Node { level: self.plan.levels, start: 0 }, cancelled);
    }

    /// Decodes a subtree of whole words into `sums`, and tells whether paths have moved.
    fn multiword_node(&mut self, node: Node, cancelled: Cancelled) -> bool {
        self.simd.vectorize(
            #[inline(always)]
            || {
                if node.level <= WORD_LEVEL {
                    let moved = self.subword_node(node);
                    self.finish_word(node.start / WORD);
                    return moved;
                }
                if cancelled() {
                    return false;
                }
                let [left, right] = node.halves();
                self.apply_f(node);
                let left_moved = self.multiword_node(left, cancelled);
                self.apply_g(node, left_moved);
                let right_moved = self.multiword_node(right, cancelled);
                self.combine_sums(left, right_moved);
                self.combine_ancestors(node, left_moved, right_moved)
            },
        )
    }

    /// Decodes a subtree within a word into the paths' inputs, and tells whether they have moved.
    #[inline(always)]
    fn subword_node(&mut self, node: Node) -> bool {
        match node.level {
            0 => self.node_of_level::<0>(node.start),
            1 => self.node_of_level::<1>(node.start),
            2 => self.node_of_level::<2>(node.start),
            3 => self.node_of_level::<3>(node.start),
            4 => self.node_of_level::<4>(node.start),
            _ => self.node_of_level::<5>(node.start),
        }
    }

    /// Compiling this for each level gives loops of known length, and jumps that are easier to
    /// predict.
    #[inline(never)]
    fn node_of_level<const LEVEL: usize>(&mut self, start: usize) -> bool {
        self.simd.vectorize(
            #[inline(always)]
            move || {
                let node = Node { level: LEVEL, start };
                let kind = self.plan.kind(node);
                if LOCKSTEP && start == 0 && matches!(kind, Kind::Rate0 | Kind::Repetition) {
                    self.spread_frames(node);
                }
                match kind {
                    Kind::Rate0 => return self.rate_0(node),
                    // Ends the recursion for the compiler, which cannot know the kinds of a leaf.
                    _ if LEVEL == 0 => return self.repetition(node),
                    Kind::Repetition => return self.repetition(node),
                    Kind::Rate1 if self.hard_decisions_survive(node) => return self.rate_1(node),
                    Kind::Rate1 | Kind::Mixed => {}
                }
                let [left, right] = node.halves();
                self.apply_f(node);
                let left_moved = self.subword_node(left);
                self.apply_g(node, left_moved);
                let right_moved = self.subword_node(right);
                self.combine_ancestors(node, left_moved, right_moved)
            },
        )
    }
}
