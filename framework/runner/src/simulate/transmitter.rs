//! Makes a point's frames, up to the decoder's input: message, encoder, channel.

use std::ops::Range;

use paclab_coding::{Code, Encoder};
use paclab_model::OperatingPoint;
use paclab_plugin::host::{ChannelInstance, Fault};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Result;
use crate::identity::{self, Stream};
use crate::plan::{Curve, Point};
use crate::spec::Choice;

pub struct Transmitter {
    length: usize,
    dimension: usize,
    stream: Stream,
    encoder: Encoder,
    channel: ChannelInstance,
    /// The code, if it is sent with an offset.
    coset: Option<Code>,
    pub messages: Vec<u8>,
    pub codewords: Vec<u8>,
    pub llrs: Vec<f32>,
}

impl Transmitter {
    /// For a point of a plan.
    pub fn for_point(curve: &Curve, point: &Point) -> Result<Self> {
        Self::with_stream(&curve.code, &curve.channel, point.at, point.stream)
    }

    /// Makes the frames that every run with this seed, code, channel and operating point sees.
    pub fn new(seed: u64, code: &Code, channel: &Choice, at: OperatingPoint) -> Result<Self> {
        let frames = identity::frames(seed, &identity::code(code), &channel.identity(false), at);
        Self::with_stream(code, channel, at, Stream::new(&frames))
    }

    fn with_stream(
        code: &Code,
        channel: &Choice,
        at: OperatingPoint,
        stream: Stream,
    ) -> Result<Self> {
        Ok(Self {
            length: code.length(),
            dimension: code.dimension(),
            stream,
            encoder: Encoder::new(code),
            channel: channel.component.channel(at.value()).map_err(channel.blame())?,
            coset: code.offset().map(|_| code.clone()),
            messages: Vec::new(),
            codewords: Vec::new(),
            llrs: Vec::new(),
        })
    }

    /// The SNR that a decoder is told.
    pub fn equivalent_snr_db(&self) -> Option<f64> {
        self.channel.equivalent_snr_db()
    }

    /// Fills the buffers with `count` frames from number `first` on.
    /// They are the linear code's, as a decoder takes them: any offset is taken off again.
    pub fn transmit(&mut self, first: u64, count: usize) -> Result<(), Fault> {
        self.resize(count);
        self.transmit_at(0, &(first..first + count as u64))
    }

    /// Fills the buffers with the same frames as they are on the channel.
    pub fn transmit_with_offset(&mut self, first: u64, count: usize) -> Result<(), Fault> {
        self.resize(count);
        self.send(0, &(first..first + count as u64))
    }

    /// Makes the buffers hold this many frames.
    pub(super) fn resize(&mut self, count: usize) {
        self.messages.resize(count * self.dimension, 0);
        self.codewords.resize(count * self.length, 0);
        self.llrs.resize(count * self.length, 0.0);
    }

    /// Like [`transmit`](Self::transmit), into the buffers from their frame `position` on.
    pub(super) fn transmit_at(
        &mut self,
        position: usize,
        frames: &Range<u64>,
    ) -> Result<(), Fault> {
        self.send(position, frames)?;
        if let Some(code) = &self.coset {
            let part = part_of_buffer(position, frames, self.length);
            code.add_offset(&mut self.codewords[part.clone()]);
            code.remove_offset(&mut self.llrs[part]);
        }
        Ok(())
    }

    fn send(&mut self, position: usize, frames: &Range<u64>) -> Result<(), Fault> {
        let messages = &mut self.messages[part_of_buffer(position, frames, self.dimension)];
        let codewords = &mut self.codewords[part_of_buffer(position, frames, self.length)];
        let llrs = &mut self.llrs[part_of_buffer(position, frames, self.length)];
        for (message, frame) in messages.chunks_exact_mut(self.dimension).zip(frames.clone()) {
            let mut random =
                Xoshiro256PlusPlus::seed_from_u64(self.stream.message_key.wrapping_add(frame));
            identity::draw_message(&mut random, message);
        }
        let messages = messages.chunks_exact(self.dimension);
        for (message, codeword) in messages.zip(codewords.chunks_exact_mut(self.length)) {
            self.encoder.encode(message, codeword);
        }
        self.coset.iter().for_each(|code| code.add_offset(codewords));
        self.channel.transmit(self.stream.noise_key, frames.start, self.length, codewords, llrs)
    }
}

/// Where `frames` lie in a buffer that has `width` values a frame, if the first is at `position`.
fn part_of_buffer(position: usize, frames: &Range<u64>, width: usize) -> Range<usize> {
    position * width..(position + (frames.end - frames.start) as usize) * width
}
