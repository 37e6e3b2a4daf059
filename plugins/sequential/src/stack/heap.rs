//! The paths that wait on the stack, in a heap with the best on top.
//!
//! It does the work of the standard library's `BinaryHeap`, in less time for three reasons. The
//! paths stay where they are, and only their scores and places move. An entry has four children,
//! which halves the depth. And the best child is found without a jump, which the processor could
//! not predict.

use std::hint::select_unpredictable as select;

use crate::memory::{Allocated, reserved};
use crate::tree::{NO_BRANCH, Node, Score};

/// The index of the top entry, which is the only one in its group.
const TOP: usize = 3;

pub struct Heap {
    paths: Vec<Node>,
    /// Entry i is in group i / 4, and is better than its children, which are group i − 2.
    groups: Vec<Group>,
}

#[derive(Clone, Copy)]
struct Group {
    scores: [Score; 4],
    /// Indices in `paths`.
    places: [u32; 4],
}

/// The scores of unused entries are below those of all paths, and never tie.
const UNUSED: Group =
    Group { scores: [NO_BRANCH + 3, NO_BRANCH + 2, NO_BRANCH + 1, NO_BRANCH], places: [0; 4] };

/// A score and a place.
type Entry = (Score, u32);

impl Heap {
    pub fn new(capacity: usize) -> Allocated<Self> {
        let mut groups = reserved(capacity / 4 + 2)?;
        groups.push(UNUSED);
        Ok(Self { paths: reserved(capacity)?, groups })
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.paths.len()
    }

    /// The score on top, or [`NO_BRANCH`] if the heap is empty.
    #[inline(always)]
    pub fn best_score(&self) -> Score {
        self.groups[0].scores[TOP]
    }

    #[inline(always)]
    pub fn push(&mut self, path: Node) {
        self.paths.push(path);
        self.sift_up((path.score, self.paths.len() as u32 - 1));
    }

    /// Adds `path`, and takes out the best path, which may be that one.
    #[inline(always)]
    pub fn exchange(&mut self, path: Node) -> Node {
        let (score, place) = self.groups[0].get(TOP);
        if path.score > score || path.score == score && path > self.paths[place as usize] {
            return path;
        }
        let best = std::mem::replace(&mut self.paths[place as usize], path);
        self.sift_down((path.score, place));
        best
    }

    /// Lets `change` see all the paths, in no order, and alter or remove them.
    pub fn edit<R>(&mut self, change: impl FnOnce(&mut Vec<Node>) -> R) -> R {
        let result = change(&mut self.paths);
        self.groups.clear();
        self.groups.push(UNUSED);
        (0..self.paths.len())
            .for_each(|place| self.sift_up((self.paths[place].score, place as u32)));
        result
    }

    /// Adds the entry of the first path that has none, and lets it rise.
    #[inline(always)]
    fn sift_up(&mut self, entry: Entry) {
        let mut hole = TOP + entry.1 as usize;
        if hole.is_multiple_of(4) {
            self.groups.push(UNUSED);
        }
        let (groups, paths) = (&mut self.groups[..], &self.paths[..]);
        while hole > TOP {
            let above = hole / 4 + 2;
            let parent = groups[above / 4].get(above);
            if !beats(paths, entry, parent) {
                break;
            }
            groups[hole / 4].set(hole, parent);
            hole = above;
        }
        groups[hole / 4].set(hole, entry);
    }

    /// Puts `entry` in place of the top, and lets it sink.
    #[inline(always)]
    fn sift_down(&mut self, entry: Entry) {
        let (groups, paths, mut hole) = (&mut self.groups[..], &self.paths[..], TOP);
        while let Some(children) = groups.get(hole - 2) {
            let best = children.best(paths);
            let child = children.get(best);
            if !beats(paths, child, entry) {
                break;
            }
            groups[hole / 4].set(hole, child);
            hole = 4 * (hole - 2) + best;
        }
        groups[hole / 4].set(hole, entry);
    }
}

impl Group {
    #[inline(always)]
    fn get(&self, index: usize) -> Entry {
        (self.scores[index % 4], self.places[index % 4])
    }

    #[inline(always)]
    fn set(&mut self, index: usize, entry: Entry) {
        (self.scores[index % 4], self.places[index % 4]) = entry;
    }

    /// Which of the four entries is the best.
    #[inline(always)]
    fn best(&self, paths: &[Node]) -> usize {
        let [a, b, c, d] = self.scores;
        let (left, right) = (a.max(b), c.max(d));
        if a == b || c == d || left == right {
            return self.best_with_ties(paths);
        }
        select(right > left, 2 + usize::from(d > c), usize::from(b > a))
    }

    #[cold]
    fn best_with_ties(&self, paths: &[Node]) -> usize {
        (1..4)
            .fold(0, |best, at| if beats(paths, self.get(at), self.get(best)) { at } else { best })
    }
}

#[inline(always)]
fn beats(paths: &[Node], one: Entry, other: Entry) -> bool {
    if one.0 == other.0 {
        return wins_tie(paths, one.1, other.1);
    }
    one.0 > other.0
}

#[cold]
fn wins_tie(paths: &[Node], one: u32, other: u32) -> bool {
    paths[one as usize] > paths[other as usize]
}

#[cfg(test)]
mod tests {
    use std::collections::BinaryHeap;

    use super::*;

    #[test]
    fn it_gives_the_paths_in_the_order_of_a_binary_heap() {
        for distinct_scores in [1, 7, 1 << 20] {
            let (mut heap, mut plain) = (Heap::new(2000).unwrap(), BinaryHeap::new());
            for step in 0..3000_u16 {
                let random = u64::from(step).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
                let mut path = Node::default();
                // Depths break the ties, in an order unlike that of arrival.
                path.score = (random % distinct_scores) as Score - 3;
                path.depth = step.reverse_bits();
                plain.push(path);
                if step % 3 == 0 {
                    assert_eq!(Some(heap.exchange(path)), plain.pop());
                } else {
                    heap.push(path);
                }
                if step % 500 == 0 {
                    plain.retain(|path| path.depth % 3 != 0);
                    heap.edit(|paths| paths.retain(|path| path.depth % 3 != 0));
                }
                let best = plain.peek().map_or(NO_BRANCH, |path| path.score);
                assert_eq!((heap.len(), heap.best_score()), (plain.len(), best));
            }
        }
    }
}
