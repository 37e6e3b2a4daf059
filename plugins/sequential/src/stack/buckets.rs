//! The stack decoder's decision and visits, from a search that keeps its paths only roughly sorted.
//!
//! Jelinek's search puts the waiting paths into buckets by their metric, and takes the newest path
//! of the highest bucket. That needs no heap, and stays longer in one part of the tree, which saves
//! the demapper work. But it visits slightly different nodes, so its result is then corrected.
//!
//! Take a path to a leaf, and a node whose branch leaves that path at some *fork*. Let m be the
//! lowest metric on the branch down to the node, and f the lowest on the path below the fork.
//!
//! **Lemma.** Suppose that m ≠ f for all such nodes, and m < f for all other leaves. Then the stack
//! decoder chooses this path, and of the other nodes it visits just those with m > f.
//!
//! After the fork is extended, one node of the path is always waiting, with a metric of at least f.
//! So a node with less is never on top, and no other leaf is reached. But the path's node with the
//! metric f must come to the top, and by then every branch has been followed as far as it stays
//! above f.
//!
//! If the lemma does not apply to the leaf that was found, the frame is left to the heap.

use fearless_simd::Simd;
use paclab_plugin::Control;

use crate::memory::{Allocated, defaults, reserved};
use crate::tree::{NO_BRANCH, Node, Score, Tree};

/// The most nodes that are visited in one frame. Their records take about 8 MB.
const CAPACITY: usize = 1 << 17;
/// The end of a list, and the parent of a node of the chosen path.
const NONE: u32 = u32::MAX;

pub struct BucketSearch {
    /// The most visits in one frame.
    capacity: usize,
    /// Parents come before their children.
    visited: Vec<Visited>,
    waiting: Buckets,
    /// The nodes that a depth-first search has yet to visit.
    to_visit: Vec<Node>,
}

#[derive(Clone, Copy)]
struct Visited {
    /// At first its own score. Then the score above which the stack decoder visits its children.
    score: Score,
    parent: u32,
}

impl BucketSearch {
    /// A search that stands in for a stack with room for `max_paths`.
    pub fn new(height: usize, max_paths: usize) -> Allocated<Self> {
        // A visit adds at most one path, so that stack does not overflow in fewer visits than this.
        let capacity = max_paths.min(CAPACITY);
        // The limit is checked between descents.
        let records = capacity + height + 1;
        Ok(Self {
            capacity,
            visited: reserved(records)?,
            waiting: Buckets::new(height, 2 * records)?,
            to_visit: reserved(height + 1)?,
        })
    }

    /// The stack decoder's leaf and visits, if they can be found in this way.
    #[inline(always)]
    pub fn run<T: Tree>(
        &mut self,
        simd: impl Simd,
        tree: &mut T,
        control: &Control,
    ) -> Option<(Node, u64)> {
        let leaf = self.find_leaf(simd, tree, control)?;
        let mut visits = tree.height() + self.count_visited()?;
        for index in 0..self.waiting.nodes.len() {
            let Link { parent, .. } = self.waiting.links[index];
            let (node, floor) = (self.waiting.nodes[index], self.visited[parent as usize].score);
            if node.score >= floor {
                visits = self.visit_above(simd, tree, node, floor, visits)?;
            }
        }
        (visits < self.capacity).then_some((leaf, visits as u64))
    }

    /// Jelinek's search. The leaf is the last node visited.
    #[inline(always)]
    fn find_leaf<T: Tree>(
        &mut self,
        simd: impl Simd,
        tree: &mut T,
        control: &Control,
    ) -> Option<Node> {
        let Self { visited, waiting, .. } = self;
        visited.clear();
        waiting.clear();
        let (mut node, mut parent) = (Node::default(), NONE);
        loop {
            visited.push(Visited { score: node.score, parent });
            if usize::from(node.depth) == tree.height() {
                return Some(node);
            }
            if visited.len() > self.capacity || control.is_cancelled() {
                return None;
            }
            let mut top = waiting.top;
            tree.descend(
                simd,
                &mut node,
                #[inline(always)]
                |better, worse| {
                    let parent = visited.len() as u32 - 1;
                    if let Some(worse) = worse {
                        top = top.max(waiting.add::<T>(worse, parent));
                    }
                    visited.push(Visited { score: better.score, parent });
                    waiting.bucket::<T>(better.score) >= top
                },
            )
            .ok()?;
            // The node at which the descent stopped has not been visited after all.
            let stopped_at = visited.pop()?;
            waiting.top = top.max(waiting.add::<T>(node, stopped_at.parent));
            (node, parent) = waiting.take()?;
        }
    }

    /// Counts the visited nodes with m > f, and leaves in each the score that its children must beat.
    #[inline(always)]
    fn count_visited(&mut self) -> Option<usize> {
        let visited = &mut self.visited[..];
        let (mut index, mut lowest) = (visited.len() as u32 - 1, Score::MAX);
        while let Some(on_path) = visited.get_mut(index as usize) {
            let Visited { score, parent } = *on_path;
            *on_path = Visited { score: lowest, parent: NONE };
            (index, lowest) = (parent, lowest.min(score));
        }
        let (mut count, mut has_tie) = (0, false);
        for index in 0..visited.len() {
            let Visited { score, parent } = visited[index];
            if let Some(&Visited { score: floor, .. }) = visited.get(parent as usize) {
                visited[index].score = if score > floor { floor } else { Score::MAX };
                count += usize::from(score > floor);
                has_tie |= score == floor;
            }
        }
        (!has_tie).then_some(count)
    }

    /// Follows all branches from `node` while they stay above `floor`, and adds their nodes to `visits`.
    #[inline(always)]
    fn visit_above<T: Tree>(
        &mut self,
        simd: impl Simd,
        tree: &mut T,
        node: Node,
        floor: Score,
        mut visits: usize,
    ) -> Option<usize> {
        self.to_visit.clear();
        self.to_visit.push(node);
        while let Some(node) = self.to_visit.pop() {
            let is_leaf = usize::from(node.depth) == tree.height();
            if node.score == floor || is_leaf || visits >= self.capacity {
                return None;
            }
            visits += 1;
            let [better, worse] = tree.children(simd, &node).ok()?;
            self.to_visit.extend([worse, better].into_iter().filter(|child| child.score >= floor));
        }
        Some(visits)
    }
}

/// The waiting nodes, in a linked list for each whole number of the metric.
struct Buckets {
    /// A node that was taken stays here, with the score [`NO_BRANCH`].
    nodes: Vec<Node>,
    links: Vec<Link>,
    /// The newest node of each bucket. The first and last buckets hold all scores beyond them.
    newest: Vec<u32>,
    /// The highest bucket that is not empty, or 0.
    top: usize,
}

#[derive(Clone, Copy)]
struct Link {
    /// The next older node of the bucket.
    older: u32,
    /// The node's parent, among the visited nodes.
    parent: u32,
}

impl Buckets {
    fn new(height: usize, capacity: usize) -> Allocated<Self> {
        let (nodes, links) = (reserved(capacity)?, reserved(capacity)?);
        Ok(Self { nodes, links, newest: defaults(4 * height + 64)?, top: 0 })
    }

    fn clear(&mut self) {
        self.nodes.clear();
        self.links.clear();
        self.newest.fill(NONE);
        self.top = 0;
    }

    #[inline(always)]
    fn bucket<T: Tree>(&self, score: Score) -> usize {
        let count = self.newest.len() as Score;
        ((score >> T::FRACTION_BITS) + count / 2).max(0).min(count - 1) as usize
    }

    /// Returns the node's bucket. The caller keeps `top` up to date.
    #[inline(always)]
    fn add<T: Tree>(&mut self, node: Node, parent: u32) -> usize {
        let bucket = self.bucket::<T>(node.score);
        let older = std::mem::replace(&mut self.newest[bucket], self.nodes.len() as u32);
        self.nodes.push(node);
        self.links.push(Link { older, parent });
        bucket
    }

    /// Takes the newest node of the top bucket, and its parent, unless that bucket is unbounded.
    #[inline(always)]
    fn take(&mut self) -> Option<(Node, u32)> {
        if self.top == 0 || self.top == self.newest.len() - 1 {
            return None;
        }
        let index = self.newest[self.top] as usize;
        let (node, Link { older, parent }) = (self.nodes[index], self.links[index]);
        (self.nodes[index].score, self.newest[self.top]) = (NO_BRANCH, older);
        while self.top > 0 && self.newest[self.top] == NONE {
            self.top -= 1;
        }
        Some((node, parent))
    }
}
