//! Gives each frame to the fastest tree that can serve it.
//!
//! 1. The greedy paths of eight frames are followed at once. A frame in which the algorithm would
//!    never leave that path is then done, with exactly the result that step 2 would give.
//! 2. Any other frame is searched on the [`FastTree`], which works with probabilities.
//! 3. If those become too small for a double, the frame starts again on the [`PlainTree`], which
//!    works with logarithms. Polar codes shorter than 8, and decoders in min-sum or fixed point,
//!    start here.
//!
//! The two trees round differently. But which of them decides a frame depends on that frame alone,
//! so no result depends on the batch or on earlier frames.
//!
//! With the exact metric, every frame of a convolutional code is searched on the
//! [`ConvolutionalTree`], which gives the results of the plain tree.

use fearless_simd::Level;
use paclab_coding::{Arithmetic, Code, CodeTree};
use paclab_plugin::{Batch, Frame, Status};

use crate::algorithm::{Algorithm, Outcome};
use crate::llr_scaling::LlrScaling;
use crate::memory::Allocated;
use crate::tree::{
    ConvolutionalTree, FastTree, GreedyPaths, LANES, PlainTree, StepCounter, Stop, Timed, Tree,
};

/// At low SNR the greedy paths decode nothing and only cost time. So after a group of eight frames
/// in which they decoded none, they are left out for this many groups.
const GROUPS_TO_SKIP: u32 = 7;

pub struct Driver<A> {
    algorithm: A,
    isa: Level,
    greedy: Option<GreedyPaths>,
    /// Groups of frames to go until the greedy paths are tried again.
    groups_to_skip: u32,
    fast: Option<FastTree>,
    convolutional: Option<ConvolutionalTree>,
    plain: PlainTree,
    step_counter: Option<StepCounter>,
    scaling: LlrScaling,
}

impl<A: Algorithm> Driver<A> {
    /// `tree` is that of `code`, and `biases` has one number for each of its levels.
    pub fn new(
        algorithm: A,
        code: &Code,
        tree: CodeTree,
        biases: &[f64],
        llr_scale: f64,
        isa: Level,
    ) -> Allocated<Self> {
        let paths = algorithm.paths();
        let is_exact = tree.arithmetic() == Arithmetic::EXACT;
        let polar = code.polar().filter(|_| is_exact && tree.height() >= FastTree::LEAST_LENGTH);
        let convolutional = code.convolutional().filter(|_| is_exact);
        Ok(Self {
            algorithm,
            isa,
            greedy: polar.map(|polar| GreedyPaths::new(polar, biases, isa)).transpose()?,
            groups_to_skip: 0,
            fast: polar.map(|polar| FastTree::new(polar, biases, paths, isa)).transpose()?,
            convolutional: convolutional
                .map(|code| ConvolutionalTree::new(code, biases, paths, isa))
                .transpose()?,
            plain: PlainTree::new(tree, biases, paths)?,
            step_counter: None,
            scaling: LlrScaling::new(llr_scale, LANES * code.length())?,
        })
    }

    /// Also writes the time steps of the code's demapper, as the last counter of each frame.
    pub fn counting_steps(self) -> Self {
        Self { greedy: None, step_counter: Some(StepCounter::new(self.plain.height())), ..self }
    }

    #[cfg(test)]
    pub fn plain_only(self) -> Self {
        Self { greedy: None, fast: None, convolutional: None, ..self }
    }

    pub fn decode(&mut self, mut frame: Frame) -> Status {
        let Self {
            algorithm, isa, fast, convolutional, plain, step_counter: steps, scaling, ..
        } = self;
        let llrs = scaling.apply(frame.llrs);
        let on_fast = match (fast, convolutional) {
            (Some(tree), _) => Some(decode_on(algorithm, tree, steps, llrs, &mut frame, *isa)),
            (_, Some(tree)) => Some(decode_on(algorithm, tree, steps, llrs, &mut frame, *isa)),
            (None, None) => None,
        };
        let result = match on_fast {
            None | Some(Err(Stop::OutOfRange)) => {
                decode_on(algorithm, plain, steps, llrs, &mut frame, *isa)
            }
            Some(result) => result,
        };
        result.unwrap_or(Status::GaveUp)
    }

    /// Gives the same results as decoding the frames one by one.
    pub fn decode_batch(&mut self, mut batch: Batch) {
        let frames = batch.statuses.len();
        for first in (0..frames).step_by(LANES) {
            let decoded = self.decode_greedily(&mut batch, first);
            let group = first..frames.min(first + LANES);
            for index in group.filter(|index| decoded >> (index - first) & 1 == 0) {
                if batch.control.is_cancelled() {
                    return;
                }
                batch.statuses[index] = self.decode(batch.frame(index));
            }
        }
    }

    /// Decodes those of the eight frames from `first` that need no search. The result has a bit
    /// for each frame, which is 1 if it was decoded.
    fn decode_greedily(&mut self, batch: &mut Batch, first: usize) -> u8 {
        let length = batch.llrs.len() / batch.statuses.len();
        let llrs = batch.llrs.get(first * length..(first + LANES) * length);
        let (Some(greedy), Some(llrs)) = (&mut self.greedy, llrs) else { return 0 };
        if self.groups_to_skip > 0 || batch.control.is_tracing() {
            self.groups_to_skip = self.groups_to_skip.saturating_sub(1);
            return 0;
        }
        let (exact, mut decoded) = (greedy.follow(self.scaling.apply(llrs)), 0);
        let visits = self.algorithm.greedy_visits(&greedy.scores, self.isa);
        for lane in (0..LANES).filter(|lane| exact >> lane & 1 == 1) {
            let Some(visits) = visits[lane] else { continue };
            let frame = batch.frame(first + lane);
            greedy.message(lane, frame.message);
            frame.counters[0] = visits;
            decoded |= 1 << lane;
        }
        self.groups_to_skip = if decoded == 0 { GROUPS_TO_SKIP } else { 0 };
        decoded
    }
}

fn decode_on<T: Tree>(
    algorithm: &mut impl Algorithm,
    tree: &mut T,
    step_counter: &mut Option<StepCounter>,
    llrs: &[f32],
    frame: &mut Frame,
    isa: Level,
) -> Result<Status, Stop> {
    tree.start(llrs);
    let outcome = if let Some(counter) = step_counter {
        let outcome = algorithm.run(&mut Timed::new(tree, counter), frame, isa)?;
        *frame.counters.last_mut().expect("`count_steps` adds a counter") = counter.steps();
        outcome
    } else {
        algorithm.run(tree, frame, isa)?
    };
    let (node, status) = match outcome {
        Outcome::Decoded(leaf) => (leaf, Status::Decoded),
        Outcome::GaveUp(node) => (node, Status::GaveUp),
    };
    tree.greedy_message(isa, node, frame.message)?;
    Ok(status)
}
