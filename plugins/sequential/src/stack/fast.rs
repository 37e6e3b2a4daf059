//! The stack algorithm that the plugin runs.
//!
//! # Why it agrees with the textbook version
//!
//! Each frame goes to the first of three methods that applies. On the same tree, all give the same
//! decision and the same visits.
//!
//! 1. If every node of the greedy path is better than all the worse children met so far, the search
//!    would go straight down that path. Such a frame takes one visit for each level.
//! 2. The [`BucketSearch`] visits the nodes in another order, and then works out the result.
//! 3. The search in this file takes the [textbook](super::textbook) steps in their order, so it alone
//!    can be traced or timed. Step 2 needs only the best path, so the stack is a [`Heap`] and is never
//!    fully sorted. While the better child is above all the waiting paths, it is extended at once.
//!
//! The textbook version can differ from them in two cases. If the best two paths have metrics that are equal, or
//! equal but for rounding, they may be extended in the other order. And once the stack holds
//! `max_paths` paths, the worst are dropped, which the counter `overflows` reports.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x8, mask32x8};
use paclab_plugin::Frame;

use super::buckets::BucketSearch;
use super::heap::Heap;
use crate::algorithm::{Algorithm, Outcome, trace};
use crate::memory::Allocated;
use crate::tree::{CoarseScore, GreedyLevel, LANES, Node, Score, Stop, Tree};

/// Where metrics often tie or the stack is small, the bucket search often fails and only costs time.
/// So after a failure it is left out for this many frames.
const FRAMES_TO_SKIP: u32 = 15;

pub struct Stack {
    buckets: BucketSearch,
    /// Frames to go until the bucket search is tried again.
    frames_to_skip: u32,
    /// Every path but the best, which is being extended.
    waiting: Heap,
    max_paths: usize,
    /// Paths dropped in this frame.
    overflows: u64,
}

impl Stack {
    pub fn new(height: usize, max_paths: usize) -> Allocated<Self> {
        let (buckets, waiting) = (BucketSearch::new(height, max_paths)?, Heap::new(max_paths)?);
        Ok(Self { buckets, frames_to_skip: 0, waiting, max_paths, overflows: 0 })
    }

    #[inline(always)]
    fn search<T: Tree>(
        &mut self,
        simd: impl Simd,
        tree: &mut T,
        frame: &mut Frame,
    ) -> Result<Outcome, Stop> {
        self.waiting.edit(Vec::clear);
        self.overflows = 0;
        let (mut best, mut visits) = (Node::default(), 0);
        loop {
            let mut bound = self.waiting.best_score();
            if frame.control.is_tracing() {
                trace::<T>(&frame.control, best.depth.into(), best.score, None);
                // Each descent is then one level, so that every path comes by here.
                bound = Score::MAX;
            }
            // Step 3: stop at a leaf.
            if usize::from(best.depth) == tree.height() {
                frame.counters[..2].copy_from_slice(&[visits, self.overflows]);
                return Ok(Outcome::Decoded(best));
            }
            // Steps 4 and 2, for as long as the better child is sure to be the top path.
            let start = best.depth;
            let descent = tree.descend(
                simd,
                &mut best,
                #[inline(always)]
                |better, worse| {
                    if let Some(worse) = worse {
                        self.waiting.push(worse);
                        bound = bound.max(worse.score);
                        if self.waiting.len() == self.max_paths {
                            self.overflow();
                        }
                    }
                    better.score > bound
                },
            );
            visits += u64::from(best.depth - start);
            if descent == Err(Stop::Full) {
                best = self.make_room(tree, best);
                continue;
            }
            descent?;
            // Step 2: take the top path.
            best = self.waiting.exchange(best);
            if frame.control.is_cancelled() {
                return Err(Stop::Cancelled);
            }
        }
    }

    /// Drops the worst eighth of the paths. Dropping one at a time would need a second heap.
    #[cold]
    fn overflow(&mut self) {
        let dropped = self.waiting.len().div_ceil(8);
        self.overflows += dropped as u64;
        self.waiting.edit(|paths| {
            let kept = paths.len() - dropped;
            paths.select_nth_unstable_by(kept, |a, b| b.cmp(a));
            paths.truncate(kept);
        });
    }

    /// Has the tree forget the paths that are no longer on the stack, and drops the worst paths if
    /// that is not enough. Returns `best` with its prefix renumbered.
    #[cold]
    fn make_room(&mut self, tree: &mut impl Tree, mut best: Node) -> Node {
        loop {
            let has_room = self.waiting.edit(|paths| {
                paths.push(best);
                let has_room = tree.keep_only(paths);
                best = paths.pop().expect("it was just pushed");
                has_room
            });
            if has_room {
                return best;
            }
            self.overflow();
        }
    }
}

impl Algorithm for Stack {
    fn paths(&self) -> usize {
        self.max_paths
    }

    fn greedy_visits(&mut self, levels: &[GreedyLevel], isa: Level) -> [Option<u64>; LANES] {
        let may_overflow = self.max_paths <= levels.len();
        let departs = dispatch!(isa, simd => {
            let mut best_waiting = i32x8::splat(simd, CoarseScore::MIN);
            let mut departs = mask32x8::splat(simd, false);
            for level in levels {
                best_waiting = best_waiting.max(i32x8::load_array(simd, level.worse));
                departs |= best_waiting.simd_ge(i32x8::load_array(simd, level.better));
            }
            departs.to_bitmask()
        });
        std::array::from_fn(|lane| {
            (!may_overflow && departs >> lane & 1 == 0).then_some(levels.len() as u64)
        })
    }

    fn run<T: Tree>(
        &mut self,
        tree: &mut T,
        frame: &mut Frame,
        isa: Level,
    ) -> Result<Outcome, Stop> {
        if self.frames_to_skip > 0 {
            self.frames_to_skip -= 1;
        } else if !T::IS_TIMED && !frame.control.is_tracing() {
            let found = dispatch!(isa, simd => self.buckets.run(simd, tree, &frame.control));
            if let Some((leaf, visits)) = found {
                frame.counters[..2].copy_from_slice(&[visits, 0]);
                return Ok(Outcome::Decoded(leaf));
            }
            self.frames_to_skip = FRAMES_TO_SKIP;
            tree.keep_only(&mut []);
        }
        dispatch!(isa, simd => self.search(simd, tree, frame))
    }
}
