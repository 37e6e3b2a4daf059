//! Decodes a batch with one list size: loads the LLRs, traverses the tree, and selects the output.

use std::array::from_fn;
use std::rc::Rc;

use fearless_simd::{Level, prelude::*};
use paclab_plugin::Status;

use super::frames::{Frames, Pending};
use super::gather::can_permute;
use super::lanes::{Floats, MAX_LANES, floats, transpose, width};
use super::lockstep::{GROUP, Lockstep};
use super::memory::{Allocated, filled};
use super::plan::Plan;
use super::readout::{Readout, status};
use super::state::State;
use super::traversal::Cancelled;

pub trait FixedListDecoder {
    /// Decodes the frames whose status is [`Status::GaveUp`].
    fn decode(&mut self, frames: Frames, cancelled: Cancelled);
}

/// The decoder for one list size. A list of one must be tried first, as it decodes every frame
/// whatever its status.
pub fn new(plan: Rc<Plan>, list: usize, level: Level) -> Allocated<Box<dyn FixedListDecoder>> {
    #[cfg(target_arch = "x86_64")]
    match (level.as_avx512(), level.as_avx2(), level.as_sse2()) {
        // Wide vectors that are half empty only cost time.
        (Some(avx512), ..) if !(2..=8).contains(&list) => with_vectors(avx512, plan, list),
        (_, Some(avx2), _) => with_vectors(avx2, plan, list),
        (.., sse2) => with_vectors(sse2.expect("every x86-64 has SSE2"), plan, list),
    }
    #[cfg(not(target_arch = "x86_64"))]
    fearless_simd::dispatch!(level, simd => with_vectors(simd, plan, list))
}

/// Lists of up to four vectors get code for their exact number of blocks, which stay in registers.
/// Exact lists of one vector are decoded in groups, if vectors have the width for that.
fn with_vectors<S: Simd>(
    simd: S,
    plan: Rc<Plan>,
    list: usize,
) -> Allocated<Box<dyn FixedListDecoder>> {
    Ok(match list.div_ceil(width::<S>()) {
        1 if list == 1 => Box::new(AcrossFrames::new(simd, plan)?),
        1 if const { width::<S>() == GROUP } && plan.exact => {
            Box::new(InGroups::new(simd, plan, list)?)
        }
        1 => Box::new(AcrossPaths::<S, 1>::new(simd, plan, list)?),
        2 => Box::new(AcrossPaths::<S, 2>::new(simd, plan, list)?),
        3 | 4 if can_permute::<S>() => Box::new(AcrossPaths::<S, 4>::new(simd, plan, list)?),
        _ => Box::new(AcrossPaths::<S, 0>::new(simd, plan, list)?),
    })
}

/// Successive cancellation, with a frame in each lane.
struct AcrossFrames<S: Simd> {
    state: State<S, 1>,
    readout: Readout<S>,
    /// The LLRs of x before anything is received: 0, except at shortened positions.
    prior: Vec<f32>,
}

impl<S: Simd> AcrossFrames<S> {
    fn new(simd: S, plan: Rc<Plan>) -> Allocated<Self> {
        let mut prior = filled(0.0, plan.polar.mother_length())?;
        plan.polar.recover_llrs(&[], &mut prior);
        Ok(Self { readout: Readout::new(simd, &plan), state: State::new(simd, plan, 1)?, prior })
    }

    /// Undoes the rate matching of up to a vector of frames. Spare lanes repeat the last.
    #[inline(always)]
    fn load(&mut self, plan: &Plan, llrs: &[f32]) {
        let (simd, sent) = (self.state.simd, plan.polar.sent_positions());
        let frame = |lane: usize| (lane * sent.len()).min(llrs.len() - sent.len());
        let root = self.state.root();
        root.fill(floats(simd, 0.0));
        let whole = sent.len() - sent.len() % width::<S>();
        let mut square = [floats(simd, 0.0); MAX_LANES];
        for first in (0..whole).step_by(width::<S>()) {
            for (lane, row) in square[..width::<S>()].iter_mut().enumerate() {
                *row = Floats::<S>::from_slice(simd, &llrs[frame(lane) + first..][..width::<S>()]);
            }
            transpose::<S>(&mut square);
            for (&position, &row) in sent[first..][..width::<S>()].iter().zip(&square) {
                root[position] += row;
            }
        }
        for (index, &position) in sent.iter().enumerate().skip(whole) {
            root[position] += Floats::<S>::from_fn(simd, |lane| llrs[frame(lane) + index]);
        }
        for &position in plan.polar.shortened_positions() {
            root[position] = floats(simd, self.prior[position]);
        }
    }
}

impl<S: Simd> FixedListDecoder for AcrossFrames<S> {
    fn decode(&mut self, frames: Frames, cancelled: Cancelled) {
        let (simd, plan) = (self.state.simd, Rc::clone(&self.state.plan));
        let (length, dimension) = (plan.polar.sent_positions().len(), plan.polar.dimension());
        let llrs = frames.llrs.chunks(width::<S>() * length);
        let messages = frames.messages.chunks_mut(width::<S>() * dimension);
        let statuses = frames.statuses.chunks_mut(width::<S>());
        for ((llrs, messages), statuses) in llrs.zip(messages).zip(statuses) {
            simd.vectorize(
                #[inline(always)]
                || {
                    self.load(&plan, llrs);
                    self.state.traverse(cancelled);
                    let passes = self.readout.read(simd, &plan, &self.state.sums, 1);
                    for (lane, message) in messages.chunks_mut(dimension).enumerate() {
                        self.readout.write(lane, message);
                        statuses[lane] = status(passes.test(lane));
                    }
                },
            );
        }
    }
}

/// List decoding, with a path in each lane.
struct AcrossPaths<S: Simd, const BLOCKS: usize> {
    state: State<S, BLOCKS>,
    readout: Readout<S>,
    /// The LLRs of x, once rate matching is undone.
    mother: Vec<f32>,
}

impl<S: Simd, const BLOCKS: usize> AcrossPaths<S, BLOCKS> {
    fn new(simd: S, plan: Rc<Plan>, list: usize) -> Allocated<Self> {
        let mother = filled(0.0, plan.polar.mother_length())?;
        Ok(Self {
            readout: Readout::new(simd, &plan),
            state: State::new(simd, plan, list)?,
            mother,
        })
    }

    fn decode_each<'a>(&mut self, frames: impl Iterator<Item = Pending<'a>>, cancelled: Cancelled) {
        for Pending { llrs, message, status } in frames.take_while(|_| !cancelled()) {
            *status = self.decode_frame(llrs, message, cancelled);
        }
    }

    fn decode_frame(&mut self, llrs: &[f32], message: &mut [u8], cancelled: Cancelled) -> Status {
        let simd = self.state.simd;
        simd.vectorize(
            #[inline(always)]
            || {
                self.state.plan.polar.recover_llrs(llrs, &mut self.mother);
                for (row, &llr) in self.state.root().iter_mut().zip(&self.mother) {
                    *row = floats(simd, llr);
                }
                self.state.traverse(cancelled);
                let State { plan, paths, sums, .. } = &self.state;
                let metrics = &paths.metrics[..paths.blocks()];
                self.readout.select(simd, plan, metrics, sums, paths.capacity(), message)
            },
        )
    }
}

impl<S: Simd, const BLOCKS: usize> FixedListDecoder for AcrossPaths<S, BLOCKS> {
    fn decode(&mut self, frames: Frames, cancelled: Cancelled) {
        let plan = Rc::clone(&self.state.plan);
        self.decode_each(frames.pending(&plan), cancelled);
    }
}

/// List decoding in [`Lockstep`], and frame by frame for those that do not fill a group.
struct InGroups<S: Simd> {
    lockstep: Lockstep<S>,
    single: AcrossPaths<S, 1>,
}

impl<S: Simd> InGroups<S> {
    fn new(simd: S, plan: Rc<Plan>, list: usize) -> Allocated<Self> {
        let lockstep = Lockstep::new(simd, Rc::clone(&plan), list)?;
        Ok(Self { lockstep, single: AcrossPaths::new(simd, plan, list)? })
    }
}

impl<S: Simd> FixedListDecoder for InGroups<S> {
    fn decode(&mut self, frames: Frames, cancelled: Cancelled) {
        let plan = Rc::clone(&self.single.state.plan);
        let count = frames.statuses.iter().filter(|&&status| status == Status::GaveUp).count();
        let mut pending = frames.pending(&plan);
        for _ in 0..count / GROUP {
            if cancelled() {
                return;
            }
            let group = from_fn(|_| pending.next().expect("the frames were counted"));
            self.lockstep.decode(group, cancelled);
        }
        self.single.decode_each(pending, cancelled);
    }
}
