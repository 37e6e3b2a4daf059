//! The encoder and the decoder of one point, around noise that the estimator chooses.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use paclab_coding::{Code, Encoder, bits};
use paclab_plugin::abi::{PACLAB_DECODED, PACLAB_MAX_LLR};
use paclab_plugin::host::{Decoded, DecoderInstance, Signals};

use super::codeword_search::Search;
use super::codewords::Codewords;
use super::frame::{Frame, Random, Snr};
use crate::Error;
use crate::crash::Activity;
use crate::identity::{Stream, draw_message};
use crate::plan::{Curve, Point};

/// Why the estimator could not go on.
#[derive(Debug)]
pub enum Halt {
    Cancelled,
    Failed(Error),
}

/// What became of a frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Correct,
    /// The decoder mistook it for the neighbour that has this index among the [`Codewords`].
    Neighbour(usize),
    /// Any other failure. These are the ones that are annealed.
    OtherFailure,
}

/// The decoder is set up for the target SNR, and the LLRs are scaled for it, whatever the variance
/// of the noise really is. So whether a noise vector makes it fail is the same at every SNR.
pub struct Link<'a> {
    pub code: Arc<Code>,
    pub snr_db: f64,
    pub snr: Snr,
    /// The frames that the decoder likes to have at once.
    pub batch_frames: usize,
    curve: &'a Curve,
    point_name: String,
    noise_key: u64,
    encoder: Encoder,
    decoder: DecoderInstance,
    signals: &'a Signals,
    /// Counts the batches, so that another thread can tell when one is slow.
    batches: &'a AtomicU64,
    llrs: Vec<f32>,
    decoded: Decoded,
    difference: (Vec<u8>, Vec<u64>),
}

impl<'a> Link<'a> {
    pub fn new(
        curve: &'a Curve,
        point: &Point,
        signals: &'a Signals,
        batches: &'a AtomicU64,
    ) -> Result<Self, Error> {
        let (snr_db, length) = (point.at.value(), curve.code.length());
        Ok(Self {
            code: curve.code.clone(),
            snr_db,
            snr: Snr::from_db(snr_db),
            batch_frames: curve.batch_frames() as usize,
            curve,
            point_name: curve.point_name(point),
            noise_key: point.stream.noise_key,
            encoder: Encoder::new(&curve.code),
            decoder: curve.start_decoder(Some(snr_db))?,
            signals,
            batches,
            llrs: Vec::new(),
            decoded: Decoded::default(),
            difference: (vec![0; length], vec![0; length.div_ceil(64)]),
        })
    }

    /// Random numbers for one purpose, independent of those for any other, and of counted frames.
    pub fn stream(&self, purpose: &str) -> Stream {
        Stream::new(&format!("noise={:016x} purpose={purpose}", self.noise_key))
    }

    /// The point's low-weight codewords, which take up to a few seconds to find.
    pub fn search_codewords(&self, most_margin: f64) -> Codewords {
        let mut random = Random::new(self.stream("codewords"), 0).uniform;
        let search = Search::run(&self.code, self.snr, &mut random, || self.show_progress());
        Codewords::new(search, self.snr, most_margin)
    }

    fn show_progress(&self) {
        self.batches.fetch_add(1, Relaxed);
    }

    /// Gives the frame a random message, and noise of the deviation `sigma`.
    pub fn draw(&mut self, frame: &mut Frame, sigma: f32, random: &mut Random) {
        frame.message.resize(self.code.dimension(), 0);
        frame.codeword.resize(self.code.length(), 0);
        frame.noise.resize(self.code.length(), 0.0);
        draw_message(&mut random.uniform, &mut frame.message);
        self.encoder.encode(&frame.message, &mut frame.codeword);
        random.gaussian.normals(&mut frame.noise);
        frame.noise.iter_mut().for_each(|z| *z *= sigma);
    }

    /// Draws and decodes ordinary frames at an SNR, in full batches. `on_failure` is given each
    /// failing frame, with its number, its outcome and its cost. Returns the cost of all frames.
    pub fn simulate(
        &mut self,
        stream: Stream,
        mut numbers: impl Iterator<Item = u64>,
        snr: Snr,
        codewords: &Codewords,
        mut on_failure: impl FnMut(u64, &Frame, Outcome, f64),
    ) -> Result<f64, Halt> {
        let (mut frames, mut total_cost, sigma) = (Vec::new(), 0.0, snr.sigma());
        loop {
            let batch = Vec::from_iter(numbers.by_ref().take(self.batch_frames));
            if batch.is_empty() {
                return Ok(total_cost);
            }
            frames.resize_with(batch.len(), Frame::default);
            for (frame, &number) in frames.iter_mut().zip(&batch) {
                self.draw(frame, sigma, &mut Random::new(stream, number));
            }
            self.decode_batch(&frames)?;
            for (index, (frame, &number)) in frames.iter().zip(&batch).enumerate() {
                total_cost += self.cost(index);
                match self.outcome(index, frame, codewords) {
                    Outcome::Correct => {}
                    failure => on_failure(number, frame, failure, self.cost(index)),
                }
            }
        }
    }

    /// Decodes any number of frames, in full batches.
    pub fn decode(&mut self, frames: &[Frame], words: &Codewords) -> Result<Vec<Outcome>, Halt> {
        let mut outcomes = Vec::with_capacity(frames.len());
        for batch in frames.chunks(self.batch_frames) {
            self.decode_batch(batch)?;
            let batch = batch.iter().enumerate();
            outcomes.extend(batch.map(|(index, frame)| self.outcome(index, frame, words)));
        }
        Ok(outcomes)
    }

    fn decode_batch(&mut self, frames: &[Frame]) -> Result<(), Halt> {
        let scale = (2.0 * self.snr.0) as f32;
        let llr = |(&bit, z): (&u8, &f32)| {
            let toward_sent = (scale * (1.0 + z)).clamp(-PACLAB_MAX_LLR, PACLAB_MAX_LLR);
            f32::from_bits(toward_sent.to_bits() ^ u32::from(bit) << 31)
        };
        self.llrs.clear();
        for frame in frames {
            self.llrs.extend(frame.codeword.iter().zip(&frame.noise).map(llr));
        }
        self.show_progress();
        let activity =
            Activity { point: &self.point_name, ..Activity::of(self.curve.decoder.plugin()) };
        activity
            .during(|| self.decoder.decode(&self.llrs, &mut self.decoded, self.signals, None))
            .map_err(|fault| Error::Failed(format!("{fault}\n  --> in a frame{activity}")))
            .map_err(Halt::Failed)?;
        if self.signals.is_cancelled() { Err(Halt::Cancelled) } else { Ok(()) }
    }

    /// The outcome of the frame that had this index in the last batch.
    fn outcome(&mut self, index: usize, frame: &Frame, codewords: &Codewords) -> Outcome {
        let message = &self.decoded.messages[part(index, frame.message.len())];
        if self.decoded.statuses[index] != PACLAB_DECODED {
            return Outcome::OtherFailure;
        }
        if message == frame.message {
            return Outcome::Correct;
        }
        let (difference, packed) = &mut self.difference;
        self.encoder.encode(message, difference);
        difference.iter_mut().zip(&frame.codeword).for_each(|(bit, sent)| *bit ^= sent);
        bits::pack(difference, packed);
        codewords.neighbour(packed, frame).map_or(Outcome::OtherFailure, Outcome::Neighbour)
    }

    /// Its first counter, such as its visits, stands in for the time that a frame took, because no
    /// result may depend on a clock.
    fn cost(&self, index: usize) -> f64 {
        let counters = &self.decoded.counters[part(index, self.decoder.counters().len())];
        counters.first().map_or(1.0, |&count| count.max(1) as f64)
    }
}

fn part(index: usize, each: usize) -> Range<usize> {
    index * each..(index + 1) * each
}
