//! Counts the time steps that a parallel demapper would take to follow a search of another tree.
//!
//! [`Demapper`](paclab_coding::Demapper) counts them as it computes. Here they follow from the
//! nodes that are expanded, so that the search can keep its tree, and with it its result.
//!
//! For the LLR of bit d, stage s must hold the block of 2ˢ bits that contains d. It still does if
//! the last LLR was of a bit in that block, and no bit before the block has been taken back since.

use fearless_simd::Simd;

use super::prefixes::Prefixes;
use super::{Node, Score, Stop, Tree};

/// A demapper's position in the tree, and the time steps that it took to get there.
pub struct StepCounter {
    stages: u32,
    steps: u64,
    /// The depth of the last node expanded, and the path to it, with the first bit lowest.
    depth: usize,
    path: Vec<u64>,
    next_path: Vec<u64>,
}

impl StepCounter {
    /// A counter for a polar transform of this length.
    pub fn new(length: usize) -> Self {
        let path = vec![0; length.div_ceil(64)];
        Self { stages: length.ilog2(), steps: 0, depth: 0, next_path: path.clone(), path }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Counts the stages to compute for the LLR of the bit after `node`.
    fn move_to(&mut self, node: &Node, prefixes: &Prefixes) {
        let depth = usize::from(node.depth);
        let stale_stages = if depth == 0 {
            self.stages
        } else {
            prefixes.read(node, (depth - 1) % 64 + 1, &mut self.next_path);
            // A search reaches a node from its parent, so the last bit is always decided anew.
            let kept = shared_bits(&self.path, &self.next_path).min(self.depth).min(depth - 1);
            std::mem::swap(&mut self.path, &mut self.next_path);
            // Two bits are in one block of stage s if their indices agree from binary digit s up.
            ((depth ^ self.depth) | (depth ^ kept)).ilog2() + 1
        };
        self.steps += u64::from(stale_stages);
        self.depth = depth;
    }
}

/// The length of the common beginning of two paths.
fn shared_bits(one: &[u64], other: &[u64]) -> usize {
    let mut differences = one.iter().zip(other).map(|(one, other)| one ^ other).enumerate();
    let first = differences.find(|&(_, difference)| difference != 0);
    first.map_or(usize::MAX, |(word, difference)| 64 * word + difference.trailing_zeros() as usize)
}

/// A tree that tells a counter of each node that is expanded.
pub struct Timed<'a, T> {
    tree: &'a mut T,
    counter: &'a mut StepCounter,
}

impl<'a, T> Timed<'a, T> {
    /// Sets the count to 0.
    pub fn new(tree: &'a mut T, counter: &'a mut StepCounter) -> Self {
        counter.steps = 0;
        Self { tree, counter }
    }
}

impl<T: Tree> Tree for Timed<'_, T> {
    const FRACTION_BITS: u32 = T::FRACTION_BITS;
    const IS_TIMED: bool = true;

    fn score(metric: f64) -> Score {
        T::score(metric)
    }

    fn metric(score: Score) -> f64 {
        T::metric(score)
    }

    fn height(&self) -> usize {
        self.tree.height()
    }

    fn start(&mut self, llrs: &[f32]) {
        self.tree.start(llrs);
    }

    #[inline(always)]
    fn children(&mut self, simd: impl Simd, node: &Node) -> Result<[Node; 2], Stop> {
        let children = self.tree.children(simd, node)?;
        self.counter.move_to(node, self.tree.prefixes());
        Ok(children)
    }

    fn prefixes(&self) -> &Prefixes {
        self.tree.prefixes()
    }

    fn keep_only(&mut self, nodes: &mut [Node]) -> bool {
        self.tree.keep_only(nodes)
    }

    fn message(&mut self, leaf: &Node, message: &mut [u8]) -> Result<(), Stop> {
        self.tree.message(leaf, message)
    }
}
