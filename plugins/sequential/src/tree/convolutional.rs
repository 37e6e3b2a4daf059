//! The tree of a convolutional code, with the exact metric.
//!
//! A branch depends only on the encoder's register, which is the end of a node's `history`. So this
//! tree has no current path to move, as the [plain tree](super::plain) has. It adds the same
//! [gains](super::gains) in the same order, so its nodes are equal to the bit.

use std::hint::select_unpredictable as select;

use fearless_simd::{Simd, dispatch};
use paclab_coding::bits::parity;
use paclab_coding::level::convolutional_levels;
use paclab_coding::{Convolutional, isa};

use super::gains::BitGains;
use super::levels::{LevelKind, PathReader};
use super::plain::{PlainTree, child};
use super::prefixes::Prefixes;
use super::{NO_BRANCH, Node, Score, Stop, Tree};
use crate::memory::{Allocated, defaults};

/// A node's `state` is its metric, as the bits of a double.
pub struct ConvolutionalTree {
    isa: isa::Level,
    code: Convolutional,
    /// The kind and the bias of each level.
    levels: Vec<(LevelKind, f64)>,
    /// One for each output of the encoder. That of a punctured bit is 0, and gains nothing.
    llrs: Vec<f32>,
    gains: BitGains,
    prefixes: Prefixes,
    reader: PathReader,
}

impl ConvolutionalTree {
    /// As for [`PlainTree::new`].
    pub fn new(
        code: &Convolutional,
        biases: &[f64],
        paths: usize,
        isa: isa::Level,
    ) -> Allocated<Self> {
        let (levels, outputs) = (convolutional_levels(code), code.steps() * code.taps().len());
        Ok(Self {
            isa,
            code: code.clone(),
            levels: levels.iter().map(LevelKind::of).zip(biases.iter().copied()).collect(),
            llrs: defaults(outputs)?,
            gains: BitGains::new(outputs)?,
            prefixes: Prefixes::new(paths)?,
            reader: PathReader::new(&levels, Vec::from_iter(0..code.dimension())),
        })
    }

    /// The gains of the branches for 0 and for 1 below `node`.
    #[inline(always)]
    fn branch_gains(&self, node: &Node) -> [f64; 2] {
        let taps = self.code.taps();
        let gains = &self.gains.of_bits()[usize::from(node.depth) * taps.len()..][..taps.len()];
        let [mut zero, mut one] = [0.0; 2];
        for (taps, gains) in taps.iter().zip(gains) {
            let output = usize::from(parity(node.history << 1 & taps));
            zero += gains[output];
            one += gains[output ^ (taps & 1) as usize];
        }
        [zero, one]
    }
}

impl Tree for ConvolutionalTree {
    const FRACTION_BITS: u32 = PlainTree::FRACTION_BITS;

    fn score(metric: f64) -> Score {
        PlainTree::score(metric)
    }

    fn metric(score: Score) -> f64 {
        PlainTree::metric(score)
    }

    #[inline]
    fn height(&self) -> usize {
        self.levels.len()
    }

    fn start(&mut self, llrs: &[f32]) {
        self.prefixes.clear();
        self.code.recover_llrs(llrs, &mut self.llrs);
        dispatch!(self.isa, _ => self.gains.compute(&self.llrs));
    }

    #[inline(always)]
    fn children(&mut self, _: impl Simd, node: &Node) -> Result<[Node; 2], Stop> {
        let mut node = *node;
        if Prefixes::completes_word(&node) {
            node.prefix = self.prefixes.add(&node)?;
        }
        let ((kind, bias), [zero, one]) =
            (self.levels[usize::from(node.depth)], self.branch_gains(&node));
        let is_one = match kind {
            LevelKind::Zero => false,
            LevelKind::Free => one > zero,
            LevelKind::Parity => self.reader.parity_bit(&node, &self.prefixes),
        };
        // The children are put in order without a jump, which the processor could not predict.
        let (zero, one) = (zero.to_bits(), one.to_bits());
        let better = child(&node, is_one, f64::from_bits(select(is_one, one, zero)) - bias);
        let worse = child(&node, !is_one, f64::from_bits(select(is_one, zero, one)) - bias);
        let score = if kind == LevelKind::Free { worse.score } else { NO_BRANCH };
        Ok([better, Node { score, ..worse }])
    }

    fn prefixes(&self) -> &Prefixes {
        &self.prefixes
    }

    fn keep_only(&mut self, nodes: &mut [Node]) -> bool {
        self.prefixes.keep_only(nodes)
    }

    fn message(&mut self, leaf: &Node, message: &mut [u8]) -> Result<(), Stop> {
        self.reader.message(leaf, &self.prefixes, message);
        Ok(())
    }
}
