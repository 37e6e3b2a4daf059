//! The tree of any code, at any LLR and in any arithmetic. It moves a [`CodeTree`] to whichever
//! node is asked for.
//!
//! Its metrics are those of the textbook decoders, and a score is a metric rounded down to a
//! multiple of 2⁻²⁶.

use fearless_simd::Simd;
use paclab_coding::CodeTree;

use super::prefixes::Prefixes;
use super::{NO_BRANCH, Node, Score, Stop, Tree};
use crate::memory::Allocated;

/// A node's `state` is its metric, as the bits of a double.
pub struct PlainTree {
    tree: CodeTree,
    biases: Vec<f64>,
    prefixes: Prefixes,
    /// The prefix that the path of `tree` begins with, if that is known.
    loaded: Option<u32>,
    words: Vec<u64>,
}

impl PlainTree {
    /// `biases` has one for each level, and `paths` is how many nodes a search may keep.
    pub fn new(tree: CodeTree, biases: &[f64], paths: usize) -> Allocated<Self> {
        let words = vec![0; tree.height() / 64 + 1];
        Ok(Self {
            tree,
            biases: biases.to_vec(),
            prefixes: Prefixes::new(paths)?,
            loaded: None,
            words,
        })
    }

    /// Moves the path to `node`, whose last `recent` bits are not in its prefix.
    fn go_to(&mut self, node: &Node, recent: usize) {
        let depth = usize::from(node.depth);
        if self.loaded.replace(node.prefix) == Some(node.prefix) {
            let bit = |level: usize| (node.history >> (depth - 1 - level)) as u8 & 1;
            set_path(&mut self.tree, depth - recent, depth, bit);
        } else {
            self.prefixes.read(node, recent, &mut self.words);
            let bit = |level: usize| (self.words[level / 64] >> (level % 64)) as u8 & 1;
            set_path(&mut self.tree, 0, depth, bit);
        }
    }
}

/// Makes the path `depth` bits long and equal to `bit`, given that it agrees up to `known`.
fn set_path(tree: &mut CodeTree, known: usize, depth: usize, bit: impl Fn(usize) -> u8) {
    let path = &tree.path()[known..];
    let shared = (known..depth).zip(path).take_while(|&(level, &old)| bit(level) == old).count();
    tree.truncate(known + shared);
    (known + shared..depth).for_each(|level| tree.push(bit(level)));
}

/// The child of `node` for `bit`, on a branch with this metric.
#[inline(always)]
pub(super) fn child(node: &Node, bit: bool, branch: f64) -> Node {
    let metric = f64::from_bits(node.state) + branch;
    Node {
        score: PlainTree::score(metric),
        history: node.history << 1 | u64::from(bit),
        state: metric.to_bits(),
        depth: node.depth + 1,
        ..*node
    }
}

impl Tree for PlainTree {
    /// Leaves room for the longest code with every LLR at its largest, and wrong.
    const FRACTION_BITS: u32 = 26;

    #[inline(always)]
    fn score(metric: f64) -> Score {
        (metric * f64::from(1 << Self::FRACTION_BITS)).floor() as Score
    }

    fn metric(score: Score) -> f64 {
        score as f64 / f64::from(1 << Self::FRACTION_BITS)
    }

    fn height(&self) -> usize {
        self.tree.height()
    }

    fn start(&mut self, llrs: &[f32]) {
        self.tree.start(llrs);
        self.prefixes.clear();
        self.loaded = None;
    }

    fn children(&mut self, _: impl Simd, node: &Node) -> Result<[Node; 2], Stop> {
        let (mut node, depth) = (*node, usize::from(node.depth));
        if Prefixes::completes_word(&node) {
            self.go_to(&node, 64);
            node.prefix = self.prefixes.add(&node)?;
            self.loaded = Some(node.prefix);
        } else {
            self.go_to(&node, depth % 64);
        }
        let gains = self.tree.gains();
        let child = |bit: bool| match gains[usize::from(bit)] {
            Some(gain) => child(&node, bit, gain - self.biases[depth]),
            None => Node { score: NO_BRANCH, ..child(&node, bit, 0.0) },
        };
        let better = gains[1] > gains[0];
        Ok([child(better), child(!better)])
    }

    fn prefixes(&self) -> &Prefixes {
        &self.prefixes
    }

    fn keep_only(&mut self, nodes: &mut [Node]) -> bool {
        self.loaded = None;
        self.prefixes.keep_only(nodes)
    }

    fn message(&mut self, leaf: &Node, message: &mut [u8]) -> Result<(), Stop> {
        self.go_to(leaf, (self.height() - 1) % 64 + 1);
        self.tree.message(message);
        Ok(())
    }
}
