//! Fano's visits by a formula, for a frame whose LLRs are all 0.
//!
//! All paths of the same length then have the same metric, so the all-zero path wins. But if the
//! metric falls with depth, as it does for a bias above 1, the decoder first visits most of the
//! tree, which for 64 message bits takes centuries.
//!
//! The visits along the all-zero path are those of [`greedy`](super::greedy). Each pass that comes
//! back to a node with two branches also visits, below its branch for 1, every node that the
//! threshold admits. As all nodes of a level are alike, they are counted a level at a time.

use fearless_simd::Simd;

use super::threshold::Threshold;
use super::visits::VisitCounter;
use crate::algorithm::Outcome;
use crate::memory::{Allocated, reserved};
use crate::tree::{NO_BRANCH, Node, Stop, Tree};

pub struct ErasedFrame {
    levels: Vec<Level>,
}

struct Level {
    /// The highest threshold that admits both ends of a branch at this level, in steps.
    highest: i64,
    has_two_branches: bool,
}

impl ErasedFrame {
    pub fn new(height: usize) -> Allocated<Self> {
        Ok(Self { levels: reserved(height)? })
    }

    #[inline(always)]
    pub fn run<T: Tree>(
        &mut self,
        simd: impl Simd,
        tree: &mut T,
        threshold: &Threshold<T>,
        counter: &mut VisitCounter,
    ) -> Result<Outcome, Stop> {
        self.levels.clear();
        let mut node = Node::default();
        for _ in 0..tree.height() {
            let [zero, one] = tree.children(simd, &node)?;
            let highest = threshold.tightest(node.score.min(zero.score));
            self.levels.push(Level { highest, has_two_branches: one.score != NO_BRANCH });
            node = zero;
        }
        Ok(if counter.count(self.visits()) {
            Outcome::Decoded(node)
        } else {
            Outcome::GaveUp(node)
        })
    }

    /// A branch is taken once under each threshold from its `highest` down to the `last`, which
    /// admits all the rest of the path.
    fn visits(&self) -> u64 {
        let (mut visits, mut last) = (0_u64, i64::MAX);
        for (depth, level) in self.levels.iter().enumerate().rev() {
            last = last.min(level.highest);
            visits = visits.saturating_add((level.highest - last + 1) as u64);
            if level.has_two_branches {
                visits = visits.saturating_add(visits_off_the_path(&self.levels[depth..], last));
            }
        }
        visits
    }
}

/// The visits to the branch for 1 at the first of these `levels`, and to its subtree. Only the
/// passes above the `last` threshold go there.
fn visits_off_the_path(levels: &[Level], last: i64) -> u64 {
    let (mut visits, mut branches) = (0_u64, 1_u64);
    for (depth, level) in levels.iter().enumerate().take_while(|(_, level)| level.highest > last) {
        branches = branches.saturating_mul(if level.has_two_branches && depth > 0 { 2 } else { 1 });
        visits = visits.saturating_add(branches.saturating_mul((level.highest - last) as u64));
    }
    visits
}
