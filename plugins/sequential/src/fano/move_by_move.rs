//! The Fano algorithm move by move, which remembers only the current path.
//!
//! It serves `paclab replay`, `count_steps`, and frames whose frontier outgrows its memory. It takes
//! the [textbook](super::textbook) steps, with one shortcut. When huge LLRs put every refused node
//! far below the threshold, the same pass repeats for each step Δ down. Unless its moves are timed,
//! a long run of such passes is counted without being made, so a trace shows it as a single fall of
//! the threshold.

use fearless_simd::Simd;
use paclab_plugin::Control;

use super::threshold::Threshold;
use super::visits::VisitCounter;
use crate::algorithm::{Outcome, trace};
use crate::memory::{Allocated, defaults};
use crate::tree::{NO_BRANCH, Node, Score, Stop, Tree};

/// A run of more identical passes than this is only counted.
const MAX_REPEATS_MADE: i64 = 16;

pub struct MoveByMove {
    /// The children of each node on the path, the better first.
    children: Vec<[Node; 2]>,
    path: Vec<PathNode>,
}

/// A node on the path, and what the current pass has found in its subtree.
#[derive(Clone, Copy, Default)]
struct PathNode {
    score: Score,
    /// The child being tried.
    child: usize,
    /// The forward moves made in the subtree.
    descendants: u64,
    /// The best score that the threshold has refused in the subtree.
    best_refused: Score,
}

impl PathNode {
    fn new(score: Score) -> Self {
        Self { score, child: 0, descendants: 0, best_refused: NO_BRANCH }
    }
}

impl MoveByMove {
    pub fn new(height: usize) -> Allocated<Self> {
        Ok(Self { children: defaults(height)?, path: defaults(height)? })
    }

    #[inline(always)]
    pub fn run<T: Tree>(
        &mut self,
        simd: impl Simd,
        tree: &mut T,
        mut threshold: Threshold<T>,
        counter: &mut VisitCounter,
        control: &Control,
    ) -> Result<Outcome, Stop> {
        let mut depth = 0;
        self.expand(simd, tree, Node::default())?;
        while !control.is_cancelled() {
            if control.is_tracing() {
                trace::<T>(control, depth, self.path[depth].score, Some(threshold.metric()));
            }
            // Step 1: look forward.
            let here = &mut self.path[depth];
            let child = self.children[depth].get(here.child);
            match child.filter(|child| threshold.admits(child.score)) {
                Some(&child) => {
                    // Step 2: move forward.
                    if !counter.count_descent(child.depth, 1) {
                        return Ok(Outcome::GaveUp(child));
                    }
                    depth += 1;
                    if depth == tree.height() {
                        trace::<T>(control, depth, child.score, Some(threshold.metric()));
                        return Ok(Outcome::Decoded(child));
                    }
                    // Step 3: tighten the threshold on a first visit.
                    let is_first_visit = threshold.is_first_visit_from(here.score);
                    if is_first_visit && threshold.can_tighten(child.score) {
                        threshold.set(threshold.tightest(child.score));
                    }
                    self.expand(simd, tree, child)?;
                }
                None => {
                    let refused = child.map_or(NO_BRANCH, |child| child.score);
                    here.best_refused = here.best_refused.max(refused);
                    depth = self.look_back(depth, &mut threshold, counter);
                }
            }
        }
        Err(Stop::Cancelled)
    }

    /// Puts `node` at the end of the path, and computes its children.
    #[inline(always)]
    fn expand(
        &mut self,
        simd: impl Simd,
        tree: &mut impl Tree,
        mut node: Node,
    ) -> Result<(), Stop> {
        let depth = usize::from(node.depth);
        self.path[depth] = PathNode::new(node.score);
        loop {
            match tree.children(simd, &node) {
                Err(Stop::Full) => {
                    // The tree forgets all nodes off the path, and renumbers those on it.
                    tree.keep_only(self.children[..depth].as_flattened_mut());
                    node = self.children[depth - 1][self.path[depth - 1].child];
                }
                children => return children.map(|children| self.children[depth] = children),
            }
        }
    }

    /// Steps 4 to 6: moves back if the threshold allows, and otherwise lowers the threshold.
    /// Returns the new depth.
    #[inline]
    fn look_back<T: Tree>(
        &mut self,
        depth: usize,
        threshold: &mut Threshold<T>,
        counter: &mut VisitCounter,
    ) -> usize {
        let here = self.path[depth];
        let mut next_admitted = here.best_refused;
        if let Some(parent) = self.path[..depth].last_mut() {
            if threshold.admits(parent.score) {
                parent.child += 1;
                parent.descendants += here.descendants + 1;
                parent.best_refused = parent.best_refused.max(here.best_refused);
                return depth - 1;
            }
            next_admitted = next_admitted.max(parent.score);
        }
        // Until the threshold reaches `next_admitted`, each step down repeats the last pass.
        let repeats = threshold.steps() - 1 - threshold.tightest(next_admitted);
        let takes_time = T::IS_TIMED && here.descendants > 0;
        let skipped = if repeats > MAX_REPEATS_MADE && !takes_time {
            counter.count_passes(here.descendants, repeats)
        } else {
            0
        };
        threshold.set(threshold.steps() - 1 - skipped);
        self.path[depth] = PathNode::new(here.score);
        depth
    }
}
