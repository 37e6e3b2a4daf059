//! Records the gains of a frame's paths, for `model.rs`.

use std::rc::Rc;

use paclab_coding::{Code, CodeTree, Encoder};
use paclab_model::{Error, Result};
use rand::Rng;

use super::model::{Branch, Contest, Gains, Model, Node, SearchTree};

/// About this many wrong nodes are recorded at any one depth, at most.
const NODES_PER_DEPTH: f64 = 16.0;
/// A node with less importance than this may be dropped even so.
const LEAST_IMPORTANCE: f64 = 0.5;
/// An LLR that leaves no doubt.
pub const SURE: f32 = 100.0;

pub struct Recorder<'a> {
    code: &'a Code,
    encoder: Encoder,
    tree: CodeTree,
    llr_scale: f32,
}

/// A wrong node that may be recorded.
struct Candidate {
    node: Node,
    branch: Branch,
    /// The tree at its parent, and the bit that leads on from there.
    tree: Rc<CodeTree>,
    bit: u8,
}

impl<'a> Recorder<'a> {
    pub fn new(code: &'a Code, llr_scale: f64) -> Result<Self> {
        let tree = CodeTree::new(code).map_err(|error| Error::bad_input(error.to_string()))?;
        Ok(Self { code, encoder: Encoder::new(code), tree, llr_scale: llr_scale as f32 })
    }

    pub fn height(&self) -> usize {
        self.tree.height()
    }

    /// The gains of the path of `message`, in a frame with these LLRs.
    pub fn gains(&mut self, llrs: &[f32], message: &[u8]) -> Gains {
        let path = self.path_of(message);
        self.gains_along(llrs, &path)
    }

    /// The contest between the message sent and those of `decisions` that are wrong.
    pub fn contest(&mut self, llrs: &[f32], sent: &[u8], decisions: &[&[u8]]) -> Contest {
        let (sent, mut rivals) = (self.path_of(sent), Vec::new());
        for decision in decisions {
            let path = self.path_of(decision);
            if let Some(fork) = path.iter().zip(&sent).position(|(a, b)| a != b) {
                rivals.push((fork, self.gains_along(llrs, &path)));
            }
        }
        Contest { sent: self.gains_along(llrs, &sent), rivals }
    }

    /// The wrong nodes around the path of `decision`, depth by depth.
    ///
    /// Each node is kept with a probability that follows its importance under `model`, and its
    /// weight makes up for those dropped. So sums over the tree are unbiased under any other bias too.
    pub fn search_tree(
        &mut self,
        llrs: &[f32],
        decision: &[u8],
        model: &Model,
        random: &mut impl Rng,
    ) -> SearchTree {
        let bits = self.path_of(decision);
        let path = self.gains_along(llrs, &bits);
        let ahead = model.lowest_ahead(&path);
        let (mut nodes, mut candidates) = (Vec::new(), Vec::new());
        self.tree.truncate(0);
        for (depth, &bit) in bits.iter().enumerate() {
            if let Some(gain) = self.tree.gains()[usize::from(bit ^ 1)] {
                let gain = path[depth] + gain as f32;
                candidates.push(Candidate {
                    node: Node { parent: None, depth: depth as u32 + 1, gain, weight: 1.0 },
                    branch: model.extended(model.fork(&path, &ahead, depth, gain), depth + 1, gain),
                    tree: Rc::new(self.tree.clone()),
                    bit: bit ^ 1,
                });
            }
            self.tree.push(bit);
            for kept in thinned(std::mem::take(&mut candidates), model, random) {
                nodes.push(kept.node);
                if depth + 1 < bits.len() {
                    kept.add_children(nodes.len() as u32 - 1, model, &mut candidates);
                }
            }
        }
        nodes.shrink_to_fit();
        SearchTree { path, nodes }
    }

    /// With no noise, the likelier branch is the right one.
    fn path_of(&mut self, message: &[u8]) -> Vec<u8> {
        let mut codeword = vec![0; self.code.length()];
        self.encoder.encode(message, &mut codeword);
        let llrs = codeword.iter().map(|&bit| if bit == 0 { SURE } else { -SURE });
        self.tree.start(&Vec::from_iter(llrs));
        for _ in 0..self.height() {
            let [zero, one] = self.tree.gains();
            self.tree.push(u8::from(one > zero));
        }
        self.tree.path().to_vec()
    }

    fn gains_along(&mut self, received: &[f32], path: &[u8]) -> Gains {
        let mut llrs = Vec::from_iter(received.iter().map(|llr| self.llr_scale * llr));
        self.code.remove_offset(&mut llrs);
        self.tree.start(&llrs);
        let (mut gains, mut total) = (vec![0.0], 0.0);
        for &bit in path {
            total += self.tree.gains()[usize::from(bit)].expect("the path is one of this tree");
            gains.push(total as f32);
            self.tree.push(bit);
        }
        gains
    }
}

impl Candidate {
    /// `index` is its own place among the recorded nodes.
    fn add_children(mut self, index: u32, model: &Model, children: &mut Vec<Self>) {
        // The tree is copied only if a sibling shares it.
        let tree = Rc::make_mut(&mut self.tree);
        tree.push(self.bit);
        for (bit, gain) in (0..).zip(tree.gains()) {
            let Some(gain) = gain else { continue };
            let (depth, gain) = (self.node.depth + 1, self.node.gain + gain as f32);
            children.push(Self {
                node: Node { parent: Some(index), depth, gain, ..self.node },
                branch: model.extended(self.branch, depth as usize, gain),
                tree: Rc::clone(&self.tree),
                bit,
            });
        }
    }
}

fn thinned(mut candidates: Vec<Candidate>, model: &Model, random: &mut impl Rng) -> Vec<Candidate> {
    let size = |it: &Candidate| f64::from(it.node.weight) * model.importance(it.branch);
    let spacing = candidates.iter().map(size).sum::<f64>() / NODES_PER_DEPTH;
    let mut sampler = Sampler::new(spacing.max(LEAST_IMPORTANCE), random);
    candidates.retain_mut(|candidate| {
        let weight = sampler.weight(size(candidate));
        weight.inspect(|&weight| candidate.node.weight *= weight as f32).is_some()
    });
    candidates
}

/// Systematic sampling: items are laid end to end, and those under evenly spaced marks are taken.
pub struct Sampler {
    spacing: f64,
    /// The way from the last mark, as a share of the spacing.
    position: f64,
}

impl Sampler {
    pub fn new(spacing: f64, random: &mut impl Rng) -> Self {
        Self { spacing, position: f64::from(random.next_u32()) / (f64::from(u32::MAX) + 1.0) }
    }

    /// If the next item is taken, the number of items that it stands for.
    pub fn weight(&mut self, size: f64) -> Option<f64> {
        let chance = (size / self.spacing).min(1.0);
        self.position += chance;
        (self.position >= 1.0).then(|| {
            self.position -= 1.0;
            1.0 / chance
        })
    }
}
