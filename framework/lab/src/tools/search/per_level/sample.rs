//! The few frames, out of many, that decide a decoder's visits and errors.
//!
//! A *hasty* decoder, whose bias is a little lower, decodes every frame with its LLRs moved a little
//! away from the bits sent. It loses nearly all the frames that the decoder under study loses or
//! almost loses, and each of those is kept as a [`Contest`]. Frames are also kept in proportion to
//! their visits, each as a [`SearchTree`].

use std::ops::Range;

use paclab_coding::Code;
use paclab_model::{Axis, Result};
use paclab_runner::spec::Choice;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::model::{Contest, Model, SearchTree, Slopes};
use super::recorder::{Recorder, Sampler};
use crate::decoder::{Decoded, Decoder};
use crate::lab::Lab;

/// Every frame takes a visit for each level. Only this share of those counts towards its size.
const SHARE_OF_LEVELS: f64 = 0.125;
/// The hasty decoder's LLRs move by this many times Δ / √N.
const HANDICAP: f64 = 0.6;

#[derive(Default)]
pub struct Sample {
    pub frames: u64,
    /// Each with the number of frames that it stands for.
    pub trees: Vec<(f64, SearchTree)>,
    pub contests: Vec<Contest>,
}

impl Sample {
    pub fn append(&mut self, other: Self) {
        self.frames += other.frames;
        self.trees.extend(other.trees);
        self.contests.extend(other.contests);
    }

    /// The ANV, judged by one of so many `parts` of the sample. Its slopes are added to `slopes`.
    pub fn anv(&self, model: &Model, (part, parts): (usize, usize), slopes: &mut Slopes) -> f64 {
        let scale = parts as f64 / self.frames as f64;
        let trees = self.trees.iter().skip(part).step_by(parts);
        trees
            .map(|(weight, tree)| scale * weight * model.visits(tree, scale * weight, slopes))
            .sum()
    }

    /// Likewise the FER beyond that of maximum-likelihood decoding, with `price` times its slopes.
    pub fn excess_fer(
        &self,
        model: &Model,
        (part, parts): (usize, usize),
        price: f64,
        slopes: &mut Slopes,
    ) -> f64 {
        let scale = parts as f64 / self.frames as f64;
        let contests = self.contests.iter().skip(part).step_by(parts);
        contests.map(|contest| scale * model.loss(contest, price * scale, slopes)).sum()
    }
}

/// Takes samples for one decoder.
pub struct Screen<'a> {
    pub lab: &'a Lab,
    pub code: &'a Code,
    pub snr_db: f64,
    pub seed: u64,
    pub decoder: Choice,
    pub hasty: Choice,
    pub model: &'a Model,
    /// One frame in `frames_per_tree` is recorded as a tree, if frames take `usual_visits`.
    pub frames_per_tree: f64,
    pub usual_visits: f64,
}

impl Screen<'_> {
    /// The sample of the frames with these numbers.
    pub fn run(&self, numbers: Range<u64>) -> Result<Sample> {
        let Self { lab, code, snr_db, seed, model, .. } = *self;
        let set_up =
            |choice: &Choice| Decoder::without_warnings(choice.clone(), code, Some(snr_db));
        let (mut decoder, mut recorder) =
            (set_up(&self.decoder)?, Recorder::new(code, model.llr_scale)?);
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed.rotate_left(32) ^ numbers.start);
        let size = |visits: f64| visits - (1.0 - SHARE_OF_LEVELS) * model.height() as f64;
        let mut sampler = Sampler::new(self.frames_per_tree * size(self.usual_visits), &mut random);
        let mut sample = Sample { frames: numbers.end - numbers.start, ..Sample::default() };

        let frames = lab.frames(code, "bi-awgn", (Axis::SnrDb, snr_db), seed)?.get(numbers)?;
        let handicap =
            (HANDICAP * model.width() / model.llr_scale / (code.length() as f64).sqrt()) as f32;
        let weakened = frames.llrs.iter().zip(&frames.codewords);
        let weakened = weakened.map(|(llr, &bit)| llr - handicap * (1.0 - 2.0 * f32::from(bit)));
        let hasty = set_up(&self.hasty)?.decode(&Vec::from_iter(weakened))?;
        let sent = frames.messages.chunks(code.dimension());
        let decisions = hasty.messages.chunks(code.dimension()).zip(visits(&hasty));
        for ((llrs, sent), (hasty_decision, hasty_visits)) in
            frames.llrs.chunks(code.length()).zip(sent).zip(decisions)
        {
            let again = (hasty_decision != sent).then(|| decoder.decode(llrs)).transpose()?;
            if let Some(again) = &again {
                let mut decisions = vec![hasty_decision, &again.messages];
                decisions.dedup();
                sample.contests.push(recorder.contest(llrs, sent, &decisions));
            }
            let most_visits = again.iter().flat_map(visits).fold(hasty_visits, f64::max);
            if let Some(weight) = sampler.weight(size(most_visits)) {
                let decoded = again.map_or_else(|| decoder.decode(llrs), Ok)?;
                let tree = recorder.search_tree(llrs, &decoded.messages, model, &mut random);
                sample.trees.push((weight, tree));
            }
        }
        Ok(sample)
    }
}

fn visits(decoded: &Decoded) -> impl Iterator<Item = f64> {
    decoded.counter("visits").unwrap_or_default().iter().map(|&visits| visits as f64)
}
