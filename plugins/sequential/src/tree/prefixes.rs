//! The older bits of paths, in words of 64 that paths share.
//!
//! A node holds only the last 64 bits of its path. Whenever a path reaches a depth that is a
//! multiple of 64, those bits are stored here as a word that points to the word before it. A
//! *prefix* is the index of a word, and stands for all the bits up to that word's end.

use super::{Node, Stop};
use crate::memory::{Allocated, reserved};

/// Room for the words that paths share, beyond two for each path.
const SHARED_WORDS: usize = 8192;

/// A node's `history` and `state` at a depth that is a multiple of 64.
#[derive(Debug, Clone, Copy, Default)]
pub struct Word {
    pub history: u64,
    pub state: u64,
    parent: u32,
    /// While compacting: nonzero if the word is in use, and then its new index.
    moved_to: u32,
}

/// A tree of words, in a store of fixed size. Word 0 is the empty prefix.
pub struct Prefixes {
    words: Vec<Word>,
    capacity: usize,
}

impl Prefixes {
    /// A store for a search that keeps about `paths` nodes.
    pub fn new(paths: usize) -> Allocated<Self> {
        let capacity = SHARED_WORDS + 2 * paths;
        let mut words = reserved(capacity)?;
        words.push(Word::default());
        Ok(Self { words, capacity })
    }

    pub fn clear(&mut self) {
        self.words.truncate(1);
    }

    /// Whether `node` has just completed a word.
    #[inline]
    pub fn completes_word(node: &Node) -> bool {
        node.depth.is_multiple_of(64) && node.depth > 0
    }

    /// Stores the word that `node` has completed, and returns the prefix of its children.
    #[inline]
    pub fn add(&mut self, node: &Node) -> Result<u32, Stop> {
        if self.words.len() == self.capacity {
            return Err(Stop::Full);
        }
        let Node { history, state, prefix: parent, .. } = *node;
        self.words.push(Word { history, state, parent, moved_to: 0 });
        Ok(self.words.len() as u32 - 1)
    }

    /// The last word of a prefix.
    #[inline]
    pub fn word(&self, prefix: u32) -> &Word {
        &self.words[prefix as usize]
    }

    /// A prefix without its last few `words`.
    #[inline]
    pub fn ancestor(&self, prefix: u32, words: usize) -> u32 {
        (0..words).fold(prefix, |prefix, _| self.word(prefix).parent)
    }

    /// Writes the path to `node`, the first bit lowest. Its last `recent` bits are not yet stored.
    #[inline]
    pub fn read(&self, node: &Node, recent: usize, path: &mut [u64]) {
        let whole = (usize::from(node.depth) - recent) / 64;
        path[whole] = node.history.reverse_bits().unbounded_shr(64 - recent as u32);
        let mut word = self.word(node.prefix);
        for bits in path[..whole].iter_mut().rev() {
            (*bits, word) = (word.history.reverse_bits(), self.word(word.parent));
        }
    }

    /// Drops the words that none of `nodes` uses, and tells whether at most half the store is left.
    pub fn keep_only(&mut self, nodes: &mut [Node]) -> bool {
        let words = &mut self.words;
        // Mark the words in use.
        nodes.iter().for_each(|node| words[node.prefix as usize].moved_to = 1);
        // A parent always comes before its children, so one backward scan marks all ancestors.
        for index in (1..words.len()).rev() {
            let Word { parent, moved_to, .. } = words[index];
            words[parent as usize].moved_to |= moved_to;
        }
        // Number the marked words, and point the nodes and the words at the new numbers.
        words[0].moved_to = 0;
        for (index, word) in (1..).zip(words.iter_mut().filter(|word| word.moved_to != 0)) {
            word.moved_to = index;
        }
        nodes.iter_mut().for_each(|node| node.prefix = words[node.prefix as usize].moved_to);
        for index in 1..words.len() {
            words[index].parent = words[words[index].parent as usize].moved_to;
        }
        // Remove the unmarked words, and clear the marks.
        words[0].moved_to = 1;
        words.retain_mut(|word| std::mem::take(&mut word.moved_to) != 0);
        words.len() <= self.capacity / 2
    }
}
