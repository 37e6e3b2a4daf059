//! The Fano algorithm that the plugins run, with optional limits on its visits.
//!
//! # Why it agrees with the textbook version
//!
//! Most of the [textbook](super::textbook) decoder's moves are revisits, and those can be
//! predicted. Call the moves that follow a lowering of the threshold T a *pass*.
//!
//! **Lemma.** A pass goes depth first, better child first, through the nodes that it can reach
//! without going below T. If it ends back where it began and T is lowered again, the next pass
//! visits all those nodes again, in the same order, and tightens T at none of them.
//!
//! They are visited again because a metric that reached the old T also reaches the new one. The
//! order of two children does not depend on T. And T is tightened only on a first visit. So a pass
//! can depart from the one before only at a child that was refused then and is admitted now. The
//! moves in between need not be made: adding their number to the count gives the same total, and
//! leaves the decoder at the same node with the same threshold.
//!
//! Each frame goes to the first of these methods that applies. On the same tree, all four give the
//! same decision and the same count.
//!
//! | Module | Applies when | What it does |
//! |---|---|---|
//! | [`greedy`] | The decoder never takes a worse child | Counts the visits by a formula |
//! | [`erased`](super::erased) | All LLRs are 0 | Counts the visits by a formula |
//! | [`frontier_search`](super::frontier_search) | The refused children fit in memory | Makes first visits, and counts revisits |
//! | [`move_by_move`](super::move_by_move) | Always, and it alone can be traced or timed | Makes the moves, but for long runs of identical passes |
//!
//! # Where rounding can make a difference
//!
//! The lemma is exact, but the fast tree multiplies probabilities where the textbook version adds
//! logarithms, so their metrics differ in the last digits. The two can disagree only where a metric
//! is that close to a multiple of Δ, or to the metric of its sibling. With continuous noise this is
//! rare, except in the first frozen levels at low SNR. Their bit channels carry almost no
//! information, so with no bias there the metric stays within rounding of the first threshold, 0.
//! One version may then lower T a few levels earlier than the other, and repeat fewer moves. The
//! tests require equal decisions, and visits that differ by at most N/16. On the plain tree they
//! require equal visits.

use fearless_simd::{Level, dispatch};
use paclab_plugin::Frame;

use super::erased::ErasedFrame;
use super::frontier_search::FrontierSearch;
use super::greedy;
use super::move_by_move::MoveByMove;
use super::threshold::{Threshold, Thresholds};
use super::visits::{Limits, VisitCounter};
use crate::algorithm::{Algorithm, Outcome};
use crate::memory::Allocated;
use crate::tree::{GreedyLevel, LANES, Stop, Tree};

/// The most nodes in the frontier. They take 8 MB, and serve frames of a million visits or so.
pub const FRONTIER_CAPACITY: usize = 1 << 18;

pub struct Fano {
    thresholds: Thresholds,
    counter: VisitCounter,
    erased: ErasedFrame,
    frontier_search: FrontierSearch,
    move_by_move: MoveByMove,
}

impl Fano {
    /// A search of trees of this `height`, whose frontier holds up to `capacity` nodes.
    pub fn new(
        height: usize,
        thresholds: Thresholds,
        limits: Limits,
        capacity: usize,
    ) -> Allocated<Self> {
        Ok(Self {
            thresholds,
            counter: VisitCounter::new(height, limits),
            erased: ErasedFrame::new(height)?,
            frontier_search: FrontierSearch::new(height, capacity)?,
            move_by_move: MoveByMove::new(height)?,
        })
    }

    fn search<T: Tree>(
        &mut self,
        tree: &mut T,
        frame: &Frame,
        isa: Level,
    ) -> Result<Outcome, Stop> {
        let (threshold, counter) = (Threshold::new(self.thresholds), &mut self.counter);
        counter.reset();
        if !T::IS_TIMED && !frame.control.is_tracing() {
            if !counter.limits_levels() && frame.llrs.iter().all(|&llr| llr == 0.0) {
                return dispatch!(isa, simd => self.erased.run(simd, tree, &threshold, counter));
            }
            let search = &mut self.frontier_search;
            match dispatch!(isa, simd => search.run(simd, tree, threshold, counter, &frame.control))
            {
                Err(Stop::Full) => {}
                result => return result,
            }
            // Memory is full, so the frame starts again with the method that keeps one path.
            tree.keep_only(&mut []);
            counter.reset();
        }
        let (search, threshold) = (&mut self.move_by_move, Threshold::new(self.thresholds));
        dispatch!(isa, simd => search.run(simd, tree, threshold, counter, &frame.control))
    }
}

impl Algorithm for Fano {
    fn paths(&self) -> usize {
        // Most of the frontier shares its prefix with its neighbours.
        FRONTIER_CAPACITY / 4
    }

    fn greedy_visits(&mut self, levels: &[GreedyLevel], isa: Level) -> [Option<u64>; LANES] {
        let Some(step_bits) = greedy::step_bits(self.thresholds.delta) else {
            return [None; LANES];
        };
        let max_steps = i32::try_from(self.thresholds.max_steps).unwrap_or(i32::MAX);
        self.counter.reset();
        let visits = dispatch!(isa, simd => greedy::visits(simd, levels, step_bits, max_steps));
        visits.map(|visits| visits.filter(|&visits| visits <= self.counter.allowance()))
    }

    fn run<T: Tree>(
        &mut self,
        tree: &mut T,
        frame: &mut Frame,
        isa: Level,
    ) -> Result<Outcome, Stop> {
        let outcome = self.search(tree, frame, isa);
        frame.counters[0] = self.counter.visits();
        outcome
    }
}
