//! Lower bounds on the cost from any start state to any node, all from one forward pass.
//!
//! Give each start state e any metric π(e) ≥ 0, and let α(node) be the metrics of a Viterbi pass.
//! The pass has considered every path from e, so each of them costs at least α(node) − π(e).
//!
//! For a tail-biting code we take π(e) = constant − β(e), where β(e) is the cost of the best path
//! from e to any end. Then all start states compete on equal terms, and the bound is exact at every
//! node beyond the depth at which their best paths have merged. β comes from a pass over the trellis
//! with time reversed. For a zero-terminated code only state 0 starts, and the bound is exact.

use fearless_simd::Level;
use paclab_coding::Termination;
use paclab_coding::bits::reversed_index;

use super::forward_pass::ForwardPass;
use super::trellis::{Allocated, Trellis};

/// A start state whose β is this much above the best is hopeless. Treating all such states alike
/// keeps π small, and with it the rounding errors, when some LLRs are huge.
const MAX_START_METRIC: f32 = 1000.0;

pub struct LowerBounds {
    forward: ForwardPass,
    /// For a tail-biting code, the reversed trellis and its pass.
    backward: Option<(Trellis, ForwardPass)>,
    start_metrics: Vec<f32>,
    /// A metric times this is at most its exact value. It sums numbers that are not negative, so
    /// each addition is off by at most one part in 2²⁴ of the total.
    rounding: f64,
}

impl LowerBounds {
    pub fn new(trellis: &Trellis, termination: Termination, level: Level) -> Allocated<Self> {
        let backward = (termination == Termination::TailBiting).then(|| {
            let mirrored =
                |branch| trellis.outputs[reversed_index(branch, trellis.memory as u32 + 1)];
            let outputs = (0..trellis.outputs.len()).map(mirrored).collect();
            let reversed = Trellis { outputs, llrs: trellis.llrs.clone(), ..*trellis };
            let pass = ForwardPass::for_end_metrics(&reversed, level);
            (reversed, pass)
        });
        let mut start_metrics = vec![f32::INFINITY; trellis.states()];
        start_metrics[0] = 0.0;
        let rounding = 1.0 - (trellis.steps + trellis.width) as f64 / f64::from(1 << 24);
        Ok(Self { forward: ForwardPass::new(trellis, level)?, backward, start_metrics, rounding })
    }

    /// Computes the bounds of the frame in `trellis`.
    pub fn compute(&mut self, trellis: &Trellis) {
        if let Some((reversed, pass)) = &mut self.backward {
            let steps = trellis.llrs.chunks_exact(trellis.width).rev();
            reversed.llrs.iter_mut().zip(steps.flatten()).for_each(|(to, &llr)| *to = llr);
            self.start_metrics.fill(0.0);
            pass.run::<false>(reversed, &self.start_metrics);
            let betas = pass.metrics_at(trellis.steps);
            let least = betas.iter().copied().fold(f32::INFINITY, f32::min);
            let constant = betas.iter().copied().fold(0.0, f32::max).min(least + MAX_START_METRIC);
            for (state, metric) in self.start_metrics.iter_mut().enumerate() {
                *metric = (constant - betas[reversed_index(state, trellis.memory as u32)]).max(0.0);
            }
        }
        self.forward.run::<false>(trellis, &self.start_metrics);
    }

    /// The states in which a codeword can start are those below this number.
    pub fn start_states(&self) -> usize {
        if self.backward.is_some() { self.start_metrics.len() } else { 1 }
    }

    /// No path from `start_state` to `node` costs less than this.
    #[inline]
    pub fn between(&self, start_state: usize, node: usize) -> f64 {
        let metric = f64::from(self.forward.metrics()[node]) * self.rounding;
        (metric - f64::from(self.start_metrics[start_state])).max(0.0)
    }
}
