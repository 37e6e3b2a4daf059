//! The visits and errors of a sequential decoder on recorded frames, as functions of its bias.
//!
//! A node's metric is its gain less the sum of the biases above it, so gains that are recorded once
//! serve for any bias. Take a wrong node whose branch leaves the correct path at a *fork*. Let m be
//! the lowest metric from the fork to the node, and f the lowest on the correct path from there on.
//!
//! - The stack decoder visits the node if m > f, where the fork itself counts for neither. That step
//!   is smoothed into a ramp, so that it has a slope.
//! - Fano's decoder last tries the branch with the highest threshold that is at most f, or with the
//!   one before if the correct child is the better one. If m reaches that threshold, it visits the
//!   node once for each threshold from there up to the metrics of the node and its parent. The
//!   offset of the thresholds is taken to be uniform, which makes the mean count continuous.
//!
//! If Fano's threshold has a highest value, all metrics above it are alike. They are held at a
//! *ceiling* half a step above that value, which puts it right on average over the offsets.
//!
//! A wrong leaf that is visited is an error.

use std::ops::Range;

use libm::exp2;

/// The width, in bits, of the stack decoder's ramp, for LLRs that are not scaled.
const STACK_RAMP: f64 = 1.0;
/// The decoders take a bias up to 16, and the last adjustment needs some of that.
const MAX_BIAS: f64 = 15.0;

/// The total gain at each depth of a full path, from 0 at the root.
pub type Gains = Vec<f32>;

/// A sample of the nodes near the path that the decoder chose in one frame.
pub struct SearchTree {
    pub path: Gains,
    /// Parents come before their children.
    pub nodes: Vec<Node>,
}

#[derive(Clone, Copy)]
pub struct Node {
    /// Its parent among the nodes, or `None` for a child of the path.
    pub parent: Option<u32>,
    pub depth: u32,
    pub gain: f32,
    /// The number of nodes that it stands for.
    pub weight: f32,
}

/// The path that was sent in one frame, and wrong paths that a decoder has chosen instead.
pub struct Contest {
    pub sent: Gains,
    /// Each with the depth of its fork.
    pub rivals: Vec<(usize, Gains)>,
}

/// A node's metric, and its depth, which says on which biases that depends. A metric that is held at
/// the ceiling has no depth.
#[derive(Clone, Copy)]
pub struct Metric {
    value: f64,
    depth: Option<usize>,
}

impl Metric {
    const HIGHEST: Self = Self { value: f64::INFINITY, depth: None };

    fn min(self, other: Self) -> Self {
        if other.value < self.value { other } else { self }
    }
}

/// What decides whether the decoder reaches a wrong node.
#[derive(Clone, Copy)]
pub struct Branch {
    /// The metric of the node itself, and m and f.
    last: Metric,
    lowest: Metric,
    correct_lowest: Metric,
    /// The chance that the node is reached if m = f.
    chance_at_tie: f64,
}

/// The slopes of a sum of visits and errors.
pub struct Slopes {
    /// By the sum of the biases above each depth.
    pub by_depth: Vec<f64>,
    /// By ln Δ.
    pub by_log_delta: f64,
}

impl Slopes {
    pub fn zero(height: usize) -> Self {
        Self { by_depth: vec![0.0; height + 1], by_log_delta: 0.0 }
    }
}

/// The settings of a decoder.
#[derive(Clone)]
pub struct Model {
    /// The sum of the biases above each depth.
    pub total_bias: Vec<f64>,
    /// Fano's Δ, or `None` for the stack decoder.
    pub delta: Option<f64>,
    /// Fano's highest threshold in steps of Δ, or infinity.
    pub max_steps: f64,
    /// The decoder's `llr_scale`. The gains are those of the scaled LLRs.
    pub llr_scale: f64,
}

impl Model {
    pub fn height(&self) -> usize {
        self.total_bias.len() - 1
    }

    /// The same, with every bias multiplied by `factor`.
    pub fn scaled(&self, factor: f64) -> Self {
        Self { total_bias: self.total_bias.iter().map(|bias| factor * bias).collect(), ..*self }
    }

    /// Keeps every bias within what the decoders accept.
    pub fn hold_in_range(&mut self) {
        for depth in 1..=self.height() {
            let above = self.total_bias[depth - 1];
            self.total_bias[depth] =
                self.total_bias[depth].clamp(above - MAX_BIAS, above + MAX_BIAS);
        }
    }

    /// The frame's mean visits. `weight` times their slopes are added to `slopes`.
    pub fn visits(&self, tree: &SearchTree, weight: f64, slopes: &mut Slopes) -> f64 {
        let ahead = self.lowest_ahead(&tree.path);
        let mut visits = self.height() as f64;
        if self.delta.is_some() {
            for (depth, &lowest) in ahead.iter().enumerate().take(self.height()) {
                let top = self.lowest_of(&tree.path, depth..depth + 2);
                visits += self.steps(top, lowest);
                self.add_slopes(top, lowest, weight, slopes);
            }
        }
        let mut branches = Vec::<Branch>::with_capacity(tree.nodes.len());
        for node in &tree.nodes {
            let (depth, share) = (node.depth as usize, f64::from(node.weight));
            let parent = match node.parent {
                Some(parent) => branches[parent as usize],
                None => self.fork(&tree.path, &ahead, depth - 1, node.gain),
            };
            let branch = self.extended(parent, depth, node.gain);
            branches.push(branch);
            visits += share
                * match self.delta {
                    Some(_) => self.fano_visits(parent, branch, weight * share, slopes),
                    None => self.chance(branch, weight * share, slopes),
                };
        }
        visits
    }

    /// What the frame adds to the errors of a maximum-likelihood decoder, with slopes as above.
    ///
    /// Say that the decoder prefers a path that is only L < 1 times as likely as the one sent. It
    /// then loses this frame, but wins the same frame when the rival is sent, which happens L times
    /// as often. So the loss is 1 − L, and a likelier rival costs nothing.
    pub fn loss(&self, contest: &Contest, weight: f64, slopes: &mut Slopes) -> f64 {
        let (sent, height) = (&contest.sent, self.height());
        let ahead = self.lowest_ahead(sent);
        let rivals = contest.rivals.iter().map(|&(fork, ref gains)| {
            let mut branch = self.fork(sent, &ahead, fork, gains[fork + 1]);
            branch.lowest = branch.lowest.min(self.lowest_of(gains, fork + 1..height + 1));
            let likelihood_ratio = exp2(f64::from(gains[height] - sent[height]) / self.llr_scale);
            (branch, (1.0 - likelihood_ratio).max(0.0))
        });
        let strongest = rivals.max_by(|a, b| self.reach(a.0).total_cmp(&self.reach(b.0)));
        strongest.map_or(0.0, |(branch, loss)| loss * self.chance(branch, weight * loss, slopes))
    }

    /// For each depth of a path, its lowest metric from there on.
    pub fn lowest_ahead(&self, path: &[f32]) -> Vec<Metric> {
        let mut ahead = Vec::from_iter((0..).zip(path).map(|(at, &gain)| self.metric(at, gain)));
        for depth in (0..self.height()).rev() {
            ahead[depth] = ahead[depth].min(ahead[depth + 1]);
        }
        ahead
    }

    /// The start of a branch that leaves `path` at `depth`, for a child with the total `gain`.
    pub fn fork(&self, path: &[f32], ahead: &[Metric], depth: usize, gain: f32) -> Branch {
        let last = self.metric(depth, path[depth]);
        let (lowest, correct_lowest, chance_at_tie) = match self.delta {
            Some(_) => (last, ahead[depth], f64::from(gain > path[depth + 1])),
            None => (Metric::HIGHEST, ahead[depth + 1], 0.5),
        };
        Branch { last, lowest, correct_lowest, chance_at_tie }
    }

    pub fn extended(&self, parent: Branch, depth: usize, gain: f32) -> Branch {
        let last = self.metric(depth, gain);
        Branch { last, lowest: parent.lowest.min(last), ..parent }
    }

    /// Roughly the visits at and below a node. They grow with its metric, and fade if it is out of
    /// the decoder's reach.
    pub fn importance(&self, branch: Branch) -> f64 {
        let slack = self.reach(branch) * self.width();
        let margin = branch.last.value - branch.lowest.value + slack + slack.min(0.0);
        exp2(margin / (2.0 * self.llr_scale))
    }

    /// The chance that a node is visited, before it is held between 0 and 1.
    fn reach(&self, branch: Branch) -> f64 {
        self.steps(branch.lowest, branch.correct_lowest) + branch.chance_at_tie
    }

    fn chance(&self, branch: Branch, weight: f64, slopes: &mut Slopes) -> f64 {
        let reach = self.reach(branch);
        if 0.0 < reach && reach < 1.0 {
            self.add_slopes(branch.lowest, branch.correct_lowest, weight, slopes);
        }
        reach.clamp(0.0, 1.0)
    }

    /// With the last threshold x steps below `top`, there are 1 + ⌊x⌋ visits. That is integrated
    /// over the offsets of the thresholds at which the node is reached.
    fn fano_visits(&self, parent: Branch, branch: Branch, weight: f64, slopes: &mut Slopes) -> f64 {
        let (reach, top) = (self.reach(branch), parent.last.min(branch.last));
        if reach <= 0.0 {
            return 0.0;
        }
        let most = self.steps(top, branch.correct_lowest) + branch.chance_at_tie;
        if reach >= 1.0 {
            self.add_slopes(top, branch.correct_lowest, weight, slopes);
            return most;
        }
        let least = self.steps(top, branch.lowest);
        let count = |x: f64| 1.0 + x.floor();
        let integral = |x: f64| count(x) * (x - x.floor() / 2.0);
        self.add_slopes(top, branch.correct_lowest, weight * count(most), slopes);
        self.add_slopes(top, branch.lowest, -weight * count(least), slopes);
        integral(most) - integral(least)
    }

    fn metric(&self, depth: usize, gain: f32) -> Metric {
        let value = f64::from(gain) - self.total_bias[depth];
        let ceiling = (self.max_steps + 0.5) * self.width();
        Metric { value: value.min(ceiling), depth: (value < ceiling).then_some(depth) }
    }

    fn lowest_of(&self, path: &[f32], depths: Range<usize>) -> Metric {
        depths.map(|depth| self.metric(depth, path[depth])).fold(Metric::HIGHEST, Metric::min)
    }

    /// The range of metrics over which the chance to reach a node rises from 0 to 1.
    pub fn width(&self) -> f64 {
        self.delta.unwrap_or(STACK_RAMP * self.llr_scale)
    }

    /// The distance from `low` up to `high`, in steps of the threshold or widths of the ramp.
    fn steps(&self, high: Metric, low: Metric) -> f64 {
        (high.value - low.value) / self.width()
    }

    /// Adds the slopes of `weight` times [`steps`](Self::steps).
    fn add_slopes(&self, high: Metric, low: Metric, weight: f64, slopes: &mut Slopes) {
        for (metric, slope) in [(high, weight / self.width()), (low, -weight / self.width())] {
            match metric.depth {
                Some(depth) => slopes.by_depth[depth] -= slope,
                None => slopes.by_log_delta += slope * metric.value,
            }
        }
        slopes.by_log_delta -= weight * self.steps(high, low);
    }
}
