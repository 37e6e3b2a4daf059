//! The Fano algorithm with its revisits counted but not made.
//!
//! By the lemma in [`fast`](super::fast), a pass can depart from the one before only at the
//! [`Frontier`]: the nodes that have not been visited, though their parents have. So this search
//! keeps just the frontier, in depth-first order. Each of its nodes records in `moves` how many
//! forward moves a pass makes between the previous node of the frontier and this node's parent. To
//! repeat a pass is then to scan the frontier, adding up `moves`, until the threshold admits a
//! node.
//!
//! Tightening confines the passes. If a node raises the threshold from T₀, its parent's metric is
//! below T₀ + Δ, so the decoder cannot move back past that node until the threshold is T₀ again.
//! Until then every pass starts at that node and covers only its subtree, whose part of the
//! frontier is one contiguous range. A [`Tightening`] records that range.

use fearless_simd::Simd;
use paclab_plugin::Control;

use super::frontier::Frontier;
use super::threshold::Threshold;
use super::visits::VisitCounter;
use crate::algorithm::Outcome;
use crate::memory::{Allocated, reserved};
use crate::tree::{NO_BRANCH, Node, Stop, Tree};

pub struct FrontierSearch {
    frontier: Frontier,
    /// The tightenings that are still in force, the latest last. The first stands for the root.
    tightenings: Vec<Tightening>,
}

/// A node on the current path at which the threshold was raised.
#[derive(Clone, Copy)]
struct Tightening {
    /// The threshold before it was raised, in steps of Δ.
    previous_steps: i64,
    /// How many nodes of the frontier come before this node's subtree, and how many after it.
    before: usize,
    after: usize,
    depth: u16,
    /// The `moves` of the subtree's first frontier node include this many that lead down to this
    /// node. A pass that starts here does not make them.
    moves_above: u16,
}

impl FrontierSearch {
    pub fn new(height: usize, capacity: usize) -> Allocated<Self> {
        Ok(Self { frontier: Frontier::new(capacity)?, tightenings: reserved(height)? })
    }

    /// Fails with [`Stop::Full`] if the frontier outgrows its capacity.
    #[inline(always)]
    pub fn run<T: Tree>(
        &mut self,
        simd: impl Simd,
        tree: &mut T,
        mut threshold: Threshold<T>,
        counter: &mut VisitCounter,
        control: &Control,
    ) -> Result<Outcome, Stop> {
        let Self { frontier, tightenings } = self;
        frontier.clear();
        tightenings.clear();
        // The decoder can never move back past the root, however low the threshold.
        let root =
            Tightening { previous_steps: i64::MIN, before: 0, after: 0, depth: 0, moves_above: 0 };
        tightenings.push(root);
        // `moves` counts the forward moves since the frontier node behind the cursor, and the moves
        // down to the depth `counted` have been counted as visits.
        let (mut node, mut moves, mut counted) = (Node::default(), 0, 0);
        loop {
            // Steps 1 and 2, for as long as the threshold stays as it is.
            frontier.make_room(tree.height() + 1)?;
            let mut gap = frontier.gap();
            tree.descend(
                simd,
                &mut node,
                #[inline(always)]
                |better, worse| {
                    if let Some(worse) = worse {
                        *gap.next_back().expect("there is room") = worse.with_moves(0);
                    }
                    threshold.is_tight_for(better.score)
                },
            )?;
            let unused = gap.len();
            frontier.shrink_gap(unused);
            // A limit may have been reached on the way. But a decoder that gives up follows the
            // better children for its message, so it may as well give up here.
            let (parent, made) = (node.depth - 1, node.depth - 1 - counted);
            if !counter.count_descent(parent, made) {
                return Ok(Outcome::GaveUp(node));
            }
            moves += made;

            if !threshold.admits(node.score) {
                // Steps 4 to 6 and all revisits, up to the next first visit.
                frontier.insert_behind(node.with_moves(moves));
                let is_allowed =
                    seek_admitted(frontier, tightenings, &mut threshold, counter, control)?;
                node = frontier.take();
                if !is_allowed {
                    return Ok(Outcome::GaveUp(node));
                }
                moves = node.moves;
            }

            // Step 2: move forward. The visit is counted with the next descent, if there is one.
            counted = node.depth - 1;
            if usize::from(node.depth) == tree.height() {
                let is_allowed = counter.count_descent(node.depth, 1);
                return Ok(if is_allowed { Outcome::Decoded(node) } else { Outcome::GaveUp(node) });
            }

            // Step 3: tighten the threshold. Every visit that is made here is a first visit.
            if threshold.can_tighten(node.score) {
                tightenings.push(Tightening {
                    previous_steps: threshold.steps(),
                    before: frontier.behind(),
                    after: frontier.ahead(),
                    depth: node.depth,
                    moves_above: moves + 1,
                });
                threshold.set(threshold.tightest(node.score));
            }
        }
    }
}

/// Moves the cursor, through as many passes as it takes, to the next node that the threshold
/// admits, and counts the revisits on the way.
///
/// Returns false if a limit on visits is reached first. The cursor is then at the node that the
/// decoder was heading for.
#[inline(always)]
fn seek_admitted<T: Tree>(
    frontier: &mut Frontier,
    tightenings: &mut Vec<Tightening>,
    threshold: &mut Threshold<T>,
    counter: &mut VisitCounter,
    control: &Control,
) -> Result<bool, Stop> {
    loop {
        let latest = tightenings.last().expect("the root's entry is never removed");
        loop {
            // Refused nodes are passed in one run, as far as the visits are sure to be allowed.
            let (mut moves, allowance) = (0, counter.allowance());
            frontier.skip_while(latest.after, |node| {
                let further = moves + u64::from(node.moves);
                let is_passed = !threshold.admits(node.score) && further <= allowance;
                moves = if is_passed { further } else { moves };
                is_passed
            });
            counter.count(moves);
            if frontier.ahead() == latest.after {
                break;
            }
            let next = frontier.next();
            let is_allowed = counter.count_descent(next.depth - 1, next.moves);
            if !is_allowed || threshold.admits(next.score) {
                return Ok(is_allowed);
            }
            frontier.skip();
        }
        if control.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        begin_pass(latest, frontier, threshold, counter);
        if threshold.steps() == latest.previous_steps {
            tightenings.pop();
        }
    }
}

/// Lowers the threshold, and begins a pass over the subtree of the `latest` tightening. The cursor
/// is put at the first node that is now admitted, or that a limit on visits may not let it reach.
///
/// If there is no such node, the whole pass is counted, and so are the identical passes after it.
#[inline(always)]
fn begin_pass<T: Tree>(
    latest: &Tightening,
    frontier: &mut Frontier,
    threshold: &mut Threshold<T>,
    counter: &mut VisitCounter,
) {
    threshold.set(threshold.steps() - 1);
    counter.uncount_descent(latest.depth, latest.moves_above);
    let (mut moves, mut best_refused, allowance) = (0, NO_BRANCH, counter.allowance());
    let stop = frontier.since(latest.before).iter().position(|node| {
        let further = moves + u64::from(node.moves);
        let stops_here = threshold.admits(node.score) || further > allowance;
        if !stops_here {
            (moves, best_refused) = (further, best_refused.max(node.score));
        }
        stops_here
    });
    counter.count(moves);
    if let Some(passed) = stop {
        frontier.rewind(latest.before + passed);
    } else if threshold.steps() > latest.previous_steps {
        // The pass repeats until the tightening is undone, or the best refused node is admitted.
        let last_identical = latest.previous_steps.max(threshold.tightest(best_refused) + 1);
        let repeats = threshold.steps() - last_identical;
        let counted = counter.count_passes(moves - u64::from(latest.moves_above), repeats);
        threshold.set(threshold.steps() - counted);
    }
}
