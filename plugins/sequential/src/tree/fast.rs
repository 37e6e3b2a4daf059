//! The tree of a polar, PAC or 5G code, with the exact metric and no logarithm.
//!
//! The logarithms that the [plain tree](super::plain) adds along a path sum to log₂ P(path | y).
//! This tree computes that probability directly, by the same recursion on unnormalised pairs of
//! probabilities, so its metrics are the same but for rounding. The largest error is in the
//! channel's probabilities, each of which is good to 3 parts in 10¹⁰. Where a probability is small
//! enough to have underflowed, the tree fails with [`Stop::OutOfRange`] instead of giving a score.

use std::hint::select_unpredictable as select;

use fearless_simd::{Simd, dispatch};
use paclab_coding::bits::parity;
use paclab_coding::level::polar_levels;
use paclab_coding::{Polar, isa};

use super::demapper::{CachedDemapper, Table};
use super::levels::{LevelKind, PathReader};
use super::likelihood::{self, Offset};
use super::partial_sums::ROWS;
use super::prefixes::Prefixes;
use super::{NO_BRANCH, Node, Score, Stop, Tree};
use crate::memory::Allocated;

/// A node's `state` is its partial sums: the XOR of the rows of F^⊗6 at which u has a 1, since the
/// last depth that was a multiple of 64.
pub struct FastTree {
    isa: isa::Level,
    polar: Polar,
    levels: Vec<FastLevel>,
    demapper: CachedDemapper,
    prefixes: Prefixes,
    reader: PathReader,
    /// The LLRs of x, if the code is rate-matched.
    recovered: Option<Vec<f32>>,
}

/// What it takes to find the children of a node at one depth.
#[repr(align(32))]
struct FastLevel {
    kind: LevelKind,
    /// What a 1 in u adds to the partial sums.
    row: u64,
    /// The place in the partial sums of the first of the table's four leaves.
    first_leaf: u32,
    /// Which of the four this is, and where the paths that end at it start in the table.
    leaf: u32,
    start: usize,
}

impl FastLevel {
    /// The child of `parent` for the bit v, if that makes this bit of `u`.
    #[inline(always)]
    fn child(&self, table: &Table, parent: &Node, v: bool, u: bool) -> Node {
        let state = parent.state ^ select(u, self.row, 0);
        let index = self.start | (state >> self.first_leaf) as usize;
        Node {
            score: table.score(self.leaf as usize, index),
            history: parent.history << 1 | u64::from(v),
            state,
            prefix: parent.prefix,
            depth: parent.depth + 1,
            moves: 0,
        }
    }
}

impl FastTree {
    pub const LEAST_LENGTH: usize = CachedDemapper::LEAST_LENGTH;

    /// As for [`PlainTree::new`](super::PlainTree::new).
    pub fn new(polar: &Polar, biases: &[f64], paths: usize, isa: isa::Level) -> Allocated<Self> {
        let levels = polar_levels(polar);
        let level = |depth: usize| FastLevel {
            kind: LevelKind::of(&levels[depth]),
            row: ROWS[depth % 64],
            first_leaf: (depth % 64 / 4 * 4) as u32,
            leaf: depth as u32 % 4,
            start: 2 << (depth % 4),
        };
        Ok(Self {
            isa,
            polar: polar.clone(),
            levels: (0..levels.len()).map(level).collect(),
            demapper: CachedDemapper::new(isa, &Offset::of_levels(biases))?,
            prefixes: Prefixes::new(paths)?,
            reader: PathReader::new(&levels, polar.data_positions().to_vec()),
            recovered: polar.is_rate_matched().then(|| vec![0.0; levels.len()]),
        })
    }
}

impl Tree for FastTree {
    const FRACTION_BITS: u32 = likelihood::FRACTION_BITS;

    fn score(metric: f64) -> Score {
        likelihood::score(metric)
    }

    fn metric(score: Score) -> f64 {
        likelihood::metric(score)
    }

    #[inline]
    fn height(&self) -> usize {
        self.levels.len()
    }

    fn start(&mut self, llrs: &[f32]) {
        self.prefixes.clear();
        if let Some(recovered) = &mut self.recovered {
            self.polar.recover_llrs(llrs, recovered);
        }
        self.demapper.start(self.recovered.as_deref().unwrap_or(llrs));
    }

    #[inline(always)]
    fn children(&mut self, simd: impl Simd, node: &Node) -> Result<[Node; 2], Stop> {
        let (mut better, mut worse) = (*node, Node { score: NO_BRANCH, ..*node });
        self.descend(simd, &mut better, |_, sibling| {
            worse = sibling.unwrap_or(worse);
            false
        })?;
        Ok([better, worse])
    }

    /// Asks the demapper once for each four levels.
    #[inline(always)]
    fn descend(
        &mut self,
        simd: impl Simd,
        node: &mut Node,
        mut goes_on: impl FnMut(Node, Option<Node>) -> bool,
    ) -> Result<(), Stop> {
        let mut levels = self.levels[usize::from(node.depth)..].iter();
        while levels.len() > 0 {
            let mut parent = *node;
            if Prefixes::completes_word(node) {
                (parent.prefix, parent.state) = (self.prefixes.add(node)?, 0);
            }
            let table = self.demapper.table(simd, &parent, &self.prefixes);
            for level in &mut levels {
                if parent.score < table.least_exact {
                    return Err(Stop::OutOfRange);
                }
                // The convolution gives u = v ⊕ `register_output`.
                let register_output = parity(parent.history << 1 & self.polar.taps()) == 1;
                let goes_on = if level.kind == LevelKind::Free {
                    let zero = level.child(table, &parent, false, register_output);
                    let one = level.child(table, &parent, true, !register_output);
                    let [better, worse] = in_order(zero, one);
                    parent = better;
                    goes_on(better, Some(worse))
                } else {
                    let v = level.kind == LevelKind::Parity
                        && self.reader.parity_bit(&parent, &self.prefixes);
                    parent = level.child(table, &parent, v, v ^ register_output);
                    goes_on(parent, None)
                };
                *node = parent;
                if !goes_on {
                    return Ok(());
                }
                if parent.depth.is_multiple_of(4) {
                    break;
                }
            }
        }
        Ok(())
    }

    fn prefixes(&self) -> &Prefixes {
        &self.prefixes
    }

    fn keep_only(&mut self, nodes: &mut [Node]) -> bool {
        self.demapper.forget();
        self.prefixes.keep_only(nodes)
    }

    fn message(&mut self, leaf: &Node, message: &mut [u8]) -> Result<(), Stop> {
        let parent = Node { history: leaf.history >> 1, depth: leaf.depth - 1, ..*leaf };
        let (demapper, prefixes) = (&mut self.demapper, &self.prefixes);
        if leaf.score
            < dispatch!(self.isa, simd => demapper.table(simd, &parent, prefixes).least_exact)
        {
            return Err(Stop::OutOfRange);
        }
        self.reader.message(leaf, prefixes, message);
        Ok(())
    }
}

/// Puts the better of two siblings first, without a jump, which the processor could not predict.
#[inline(always)]
fn in_order(zero: Node, one: Node) -> [Node; 2] {
    let is_one = one.score > zero.score;
    let better = Node {
        score: zero.score.max(one.score),
        history: zero.history | u64::from(is_one),
        state: select(is_one, one.state, zero.state),
        ..zero
    };
    let (history, state) = (better.history ^ 1, select(is_one, zero.state, one.state));
    [better, Node { score: zero.score.min(one.score), history, state, ..zero }]
}
