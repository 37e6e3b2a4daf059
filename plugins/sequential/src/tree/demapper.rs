//! A successive-cancellation demapper that serves any node of the code tree.
//!
//! As in Arıkan's decoder, each stage of the polar transform is computed from the stage above it,
//! starting at the channel. Stage s is divided into blocks of 2ˢ pairs of probabilities, and a
//! block serves 2ˢ consecutive bits of u, which are called its leaves.
//!
//! A block depends only on the path up to its first leaf. So each block is kept, with a [`Tag`]
//! that identifies that path, and is computed again only when a node with another tag needs it. A
//! search that backtracks therefore finds most blocks ready. Stages 2 to 0 are computed together,
//! as a [`Table`] of the probabilities of every path through four leaves.

use std::array::from_ref;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x2, f64x4};

use super::likelihood::{Offset, SCALED_STAGE, is_scaled, score_of_product};
use super::pairs::{Half, Pairs, Updates, spread};
use super::partial_sums::join_words;
use super::prefixes::Prefixes;
use super::{Node, Score};
use crate::memory::{Allocated, defaults, reserved};

/// A shorter code is given this length, by more code bits that are surely 0. Their pairs are
/// (1, 0), with which a check node leaves the other pair exactly as it is.
const LEAST_PADDED_LENGTH: usize = 64;
const SURELY_ZERO: f32 = 1e6;

/// A subtree of four leaves.
#[derive(Default)]
#[repr(align(32))]
pub struct Table {
    /// The probabilities of [`Updates::subtree`], each times the fraction of its leaf's offset.
    probabilities: [f64; 32],
    /// The whole part of each leaf's offset, less the factors that normalised the block above.
    wholes: [Score; 4],
    /// Below this, a score may be too high.
    pub least_exact: Score,
    tag: Tag,
    offsets: [Offset; 4],
}

/// A path up to some depth: its stored prefix, and the bits since.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Tag(u32, u64);

/// The default matches no path.
impl Default for Tag {
    fn default() -> Self {
        Self(u32::MAX, 0)
    }
}

impl Tag {
    /// Becomes the path to the block of `stage` above `node`, for a stage below 6, and tells
    /// whether that was a change.
    #[inline(always)]
    fn changes(&mut self, node: &Node, stage: usize) -> bool {
        let after_prefix = node.history & ((1 << (node.depth % 64)) - 1);
        let new = Self(node.prefix, after_prefix >> (node.depth % (1 << stage)));
        let old = std::mem::replace(self, new);
        (u64::from(old.0 ^ new.0) | (old.1 ^ new.1)) != 0
    }
}

#[derive(Default)]
struct Block<Values> {
    values: Values,
    tag: Tag,
}

/// The blocks of the stages up to 5 that serve 32 leaves. Each stage is a field of its own, so that
/// it is compiled for its size and the processor predicts its branches separately.
#[derive(Default)]
struct LowerStages {
    stage_5: Block<[Pairs; 4]>,
    stage_4: [Block<([Pairs; 2], Scaling)>; 2],
    stage_3: [Block<Updates>; 4],
    tables: [Table; 8],
}

/// The scores of the factors that normalised a block: all together, and the largest.
#[derive(Clone, Copy, Default)]
struct Scaling {
    total: Score,
    largest: Score,
}

pub struct CachedDemapper {
    level: Level,
    lower: Vec<LowerStages>,
    upper: UpperStages,
}

/// The stages from 6 up to the channel.
struct UpperStages {
    /// The blocks of `stages[n]` have 2ⁿ words of 64 leaves.
    stages: Vec<Stage>,
    sums: Vec<u64>,
    is_scaled: bool,
}

struct Stage {
    /// The blocks, one after the other, in pieces of 32 pairs.
    pieces: Vec<[Pairs; 4]>,
    /// The prefix that leads to each block. The channel has none, as it is always up to date.
    prefixes: Vec<Option<u32>>,
}

impl CachedDemapper {
    pub const LEAST_LENGTH: usize = 8;

    /// A demapper for as many leaves as there are `offsets`.
    pub fn new(level: Level, offsets: &[Offset]) -> Allocated<Self> {
        let words = offsets.len().max(LEAST_PADDED_LENGTH) / 64;
        let mut stages = reserved(words.ilog2() as usize + 1)?;
        for n in 0..=words.ilog2() {
            let blocks = if n < words.ilog2() { words >> n } else { 0 };
            stages.push(Stage { pieces: defaults(2 * words)?, prefixes: defaults(blocks)? });
        }
        let mut lower: Vec<LowerStages> = defaults(2 * words)?;
        let tables = lower.iter_mut().flat_map(|stages| &mut stages.tables);
        tables.zip(offsets.as_chunks().0).for_each(|(table, &offsets)| table.offsets = offsets);
        let upper =
            UpperStages { stages, sums: defaults(words)?, is_scaled: is_scaled(64 * words) };
        Ok(Self { level, lower, upper })
    }

    pub fn start(&mut self, llrs: &[f32]) {
        self.forget();
        let mut padded = [SURELY_ZERO; LEAST_PADDED_LENGTH];
        let llrs = if llrs.len() < LEAST_PADDED_LENGTH {
            padded[..llrs.len()].copy_from_slice(llrs);
            &padded
        } else {
            llrs
        };
        let channel = self.upper.stages.last_mut().expect("the channel is a stage");
        let pieces = channel.pieces.iter_mut().zip(llrs.as_chunks().0.as_chunks().0);
        dispatch!(self.level, simd => for (pairs, llrs) in pieces {
            Pairs::set_from_llrs(simd, pairs, llrs);
        });
    }

    /// Marks every block as out of date. This is needed whenever prefixes are renumbered.
    pub fn forget(&mut self) {
        self.upper.stages.iter_mut().for_each(|stage| stage.prefixes.fill(None));
        for LowerStages { stage_5, stage_4, stage_3, tables } in &mut self.lower {
            stage_5.tag = Tag::default();
            stage_4.iter_mut().for_each(|block| block.tag = Tag::default());
            stage_3.iter_mut().for_each(|block| block.tag = Tag::default());
            tables.iter_mut().for_each(|table| table.tag = Tag::default());
        }
    }

    /// The table that holds the children of `node`, all of whose whole words are in its prefix.
    #[inline(always)]
    pub fn table<S: Simd>(&mut self, simd: S, node: &Node, prefixes: &Prefixes) -> &Table {
        let depth = usize::from(node.depth);
        let (lower, leaf) = (&mut self.lower[depth / 32], depth % 32);
        if lower.tables[leaf / 4].tag.changes(node, 2) {
            if lower.stage_3[leaf / 8].tag.changes(node, 3) {
                if lower.stage_4[leaf / 16].tag.changes(node, 4) {
                    let Node { history, state, prefix, depth, .. } = *node;
                    let upper = (&mut self.upper, prefixes);
                    lower.fill_stage_4(simd, upper, history, state, prefix, depth);
                }
                let ([left, right], mut pairs) =
                    (&lower.stage_4[leaf / 16].values.0, [Pairs::default()]);
                update(simd, &mut pairs, from_ref(left), from_ref(right), half(node, 3));
                lower.stage_3[leaf / 8].values = pairs[0].updates(simd);
            }
            let subtree = lower.stage_3[leaf / 8].values.subtree(simd, half(node, 2));
            lower.tables[leaf / 4].fill(subtree, lower.stage_4[leaf / 16].values.1);
        }
        &lower.tables[leaf / 4]
    }
}

impl Table {
    #[inline(always)]
    fn fill<S: Simd>(&mut self, (first, later): (f64x2<S>, [f64x4<S>; 7]), scaling: Scaling) {
        let offsets = &self.offsets;
        self.probabilities[2..4].copy_from_slice(&offsets[0].times_fraction(first).to_array());
        let rows = self.probabilities[4..].as_chunks_mut().0.iter_mut().zip(later);
        // The seven vectors belong to these leaves, each of which has its own offset.
        for ((row, probabilities), leaf) in rows.zip([1, 2, 2, 3, 3, 3, 3]) {
            *row = offsets[leaf].times_fraction(probabilities).to_array();
        }
        for (whole, offset) in self.wholes.iter_mut().zip(offsets) {
            *whole = offset.whole - scaling.total;
        }
        self.least_exact = offsets[0].least_exact() - scaling.total + scaling.largest;
    }

    /// The score of the path with this index in the subtree, which ends at this `leaf` of the four.
    #[inline(always)]
    pub fn score(&self, leaf: usize, index: usize) -> Score {
        score_of_product(self.probabilities[index % 32], self.wholes[leaf % 4])
    }
}

impl LowerStages {
    /// Computes the block of stage 4 above a node, after those above it that are out of date.
    ///
    /// This long code is kept out of the loop of a search. The node is passed field by field, so
    /// that the search can keep it in registers.
    #[inline(never)]
    fn fill_stage_4<S: Simd>(
        &mut self,
        simd: S,
        (upper, prefixes): (&mut UpperStages, &Prefixes),
        history: u64,
        state: u64,
        prefix: u32,
        depth: u16,
    ) {
        simd.vectorize(
            #[inline(always)]
            move || {
                let node = &Node { history, state, prefix, depth, ..Node::default() };
                if self.stage_5.tag.changes(node, 5) {
                    let [left, right] = upper.refresh(simd, node, prefixes);
                    update(simd, &mut self.stage_5.values, left, right, half(node, 5));
                }
                let [left, right] = self.stage_5.values.as_chunks().0 else { unreachable!() };
                let (pairs, scaling) = &mut self.stage_4[usize::from(depth) % 32 / 16].values;
                update(simd, pairs, left, right, half(node, SCALED_STAGE));
                if upper.is_scaled {
                    let powers = [pairs[0].normalise(simd), pairs[1].normalise(simd)];
                    scaling.total = (powers[0] + powers[1]).reduce_sum();
                    scaling.largest = powers[0].max(powers[1]).reduce_max().max(0);
                }
            },
        );
    }
}

impl UpperStages {
    /// Goes up from `node` to the first block that is up to date, computes those below it, and
    /// returns that of stage 6. Each starts at a multiple of 64, so a prefix is the whole path to it.
    #[inline(always)]
    fn refresh<S: Simd>(&mut self, simd: S, node: &Node, prefixes: &Prefixes) -> &[[Pairs; 4]; 2] {
        let (stages, word) = (&mut self.stages[..], usize::from(node.depth) / 64);
        let prefix_of_block = |n: usize| prefixes.ancestor(node.prefix, word % (1 << n));
        let mut stale = 0;
        while let Some(prefix) = stages[stale].prefixes.get_mut(word >> stale)
            && prefix.replace(prefix_of_block(stale)) != *prefix
        {
            stale += 1;
        }
        for n in (0..stale).rev() {
            let [stage, above, ..] = &mut stages[n..] else {
                unreachable!("it is not the channel")
            };
            let (is_second, sums) = (word >> n & 1 == 1, &mut self.sums[..1 << n]);
            if is_second {
                read_partial_sums(prefixes, prefix_of_block(n), sums);
            }
            let (size, first) = (2 << n, 2 * (word >> n << n));
            let (left, right) = above.pieces[first & !size..][..2 * size].split_at(size);
            for (index, pairs) in stage.pieces[first..][..size].iter_mut().enumerate() {
                let half = Half { is_second, sums: sums[index / 2] >> (index % 2 * 32) };
                update(simd, pairs, &left[index], &right[index], half);
            }
        }
        &stages[0].pieces.as_chunks().0[word]
    }
}

/// Computes pairs from the two halves of the block above: by check nodes for the first of its two
/// blocks, and by bit nodes for the second.
#[inline(always)]
fn update<S: Simd, const N: usize>(
    simd: S,
    pairs: &mut [Pairs; N],
    left: &[Pairs; N],
    right: &[Pairs; N],
    half: Half,
) {
    if half.is_second {
        for index in 0..N {
            let sums = spread(simd, half.sums, 8 * index);
            pairs[index] = left[index].bit_node(simd, &right[index], sums);
        }
    } else {
        for index in 0..N {
            pairs[index] = left[index].check_node(simd, &right[index]);
        }
    }
}

/// Writes the partial sums of the block that ends with `prefix` and has as many words as `sums`.
#[inline(always)]
fn read_partial_sums(prefixes: &Prefixes, mut prefix: u32, sums: &mut [u64]) {
    for sums in sums.iter_mut().rev() {
        (*sums, prefix) = (prefixes.word(prefix).state, prefixes.ancestor(prefix, 1));
    }
    join_words(sums, |first, second| first ^ second);
}

/// Which block of `stage` is above `node`, for a stage below 6.
#[inline(always)]
fn half(node: &Node, stage: usize) -> Half {
    let size: u16 = 1 << stage;
    let parent_start = (node.depth % 64) & !(2 * size - 1);
    // The parent's partial sums are (first ⊕ second, second), so its halves add up to the first.
    let parent = node.state >> parent_start;
    Half { is_second: node.depth & size != 0, sums: parent ^ (parent >> size) }
}
