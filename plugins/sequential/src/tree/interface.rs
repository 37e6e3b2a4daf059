//! What a search can ask of a code tree.

use fearless_simd::{Level, Simd, dispatch};

use super::node::{NO_BRANCH, Node, Score};
use super::prefixes::Prefixes;

/// Why a search ended without a result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    Cancelled,
    /// A fixed store is full. See [`Tree::keep_only`].
    Full,
    /// The path is too unlikely for this tree's numbers.
    OutOfRange,
}

/// The tree of one code, with the Fano metric of one frame.
pub trait Tree {
    /// The score of a whole-number metric is that number shifted left by this much.
    const FRACTION_BITS: u32;

    /// Whether each move takes time, so that a search must make even those that it could predict.
    const IS_TIMED: bool = false;

    /// The score that stands for a metric.
    fn score(metric: f64) -> Score;

    /// The metric that a score stands for.
    fn metric(score: Score) -> f64;

    /// The depth of the leaves.
    fn height(&self) -> usize;

    /// Begins a frame, and forgets all nodes.
    fn start(&mut self, llrs: &[f32]);

    /// Both children, the better first. If they are equal, the child for the bit 0 comes first.
    /// At a level with one branch, the second has the score [`NO_BRANCH`].
    fn children(&mut self, simd: impl Simd, node: &Node) -> Result<[Node; 2], Stop>;

    /// Replaces `node` by its better child, again and again, until that is a leaf or `goes_on`
    /// returns false. `goes_on` is shown each better child, with its sibling if it has one. After
    /// an error, `node` is the one whose children could not be computed.
    ///
    /// Both searches spend most of their time so, and a tree may have a quicker way than this.
    #[inline(always)]
    fn descend(
        &mut self,
        simd: impl Simd,
        node: &mut Node,
        mut goes_on: impl FnMut(Node, Option<Node>) -> bool,
    ) -> Result<(), Stop> {
        loop {
            let [better, worse] = self.children(simd, node)?;
            *node = better;
            let worse = (worse.score != NO_BRANCH).then_some(worse);
            if !goes_on(better, worse) || usize::from(better.depth) == self.height() {
                return Ok(());
            }
        }
    }

    /// The bits of paths that do not fit in their nodes.
    fn prefixes(&self) -> &Prefixes;

    /// Forgets all other nodes, and tells whether that has left the tree at most half full.
    fn keep_only(&mut self, nodes: &mut [Node]) -> bool;

    /// Writes the message on the path to `leaf`.
    fn message(&mut self, leaf: &Node, message: &mut [u8]) -> Result<(), Stop>;

    /// The message that the better branches lead to from `node`. All other nodes are forgotten.
    fn greedy_message(
        &mut self,
        isa: Level,
        mut node: Node,
        message: &mut [u8],
    ) -> Result<(), Stop> {
        if usize::from(node.depth) < self.height() {
            self.keep_only(std::slice::from_mut(&mut node));
            dispatch!(isa, simd => self.descend(simd, &mut node, |_, _| true))?;
        }
        self.message(&node, message)
    }
}
