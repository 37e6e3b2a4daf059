//! Random codes and frames for the tests.

mod kernels;
mod plugins;

use paclab_coding::isa::Level;
use paclab_coding::{Code, Crc, Polar, Role};
use paclab_plugin::Status;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Options;
use crate::fast::FastDecoder;
use crate::textbook::{self, Decision};

fn fast(polar: &Polar, options: Options, level: Level, llrs: &[f32]) -> Vec<Decision> {
    let frames = llrs.len() / polar.sent_positions().len();
    let mut messages = vec![9; frames * polar.dimension()];
    let (mut statuses, mut nodes) = (vec![Status::Decoded; frames], vec![0; frames]);
    let mut decoder = FastDecoder::new(polar, options, level).unwrap();
    decoder.decode(llrs, &mut messages, &mut statuses, &mut nodes, &|| false);
    let frames = messages.chunks(polar.dimension()).zip(statuses).zip(nodes);
    frames
        .map(|((bits, status), nodes)| Decision { message: bits.to_vec(), status, nodes })
        .collect()
}

/// The code of the `count` heaviest rows.
fn reed_muller(length: usize, count: usize) -> Polar {
    let mut rows = Vec::from_iter(0..length);
    rows.sort_by_key(|row| row.count_ones());
    Polar::new(length, &rows[length - count..]).unwrap()
}

struct Random(Xoshiro256PlusPlus);

impl Random {
    fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.random_range(0..choices.len())]
    }

    /// A code with any mixture of interleaved data, checks, taps, a CRC, held positions and rate
    /// matching.
    fn code(&mut self, length: usize, most_data: usize) -> Polar {
        let count = self.0.random_range(1..=most_data.min(length));
        let disorder = self.pick(&[1, 2, 20]);
        let mut rows = Vec::from_iter(0..length);
        rows.sort_by_cached_key(|row| row.count_ones() + self.0.random_range(0..disorder));
        let (frozen, data) = rows.split_at_mut(length - count);
        data.shuffle(&mut self.0);
        let checks = &frozen[frozen.len().saturating_sub(self.pick(&[0, 0, 3]))..];
        let long_taps = self.0.random::<u64>() | 1 | 1 << 63;
        let taps = self.pick(&[1, 1, 0o155, long_taps]);
        let mut polar = Polar::new(length, data).unwrap().with_checks(checks).unwrap();
        polar = polar.with_taps(taps).unwrap();
        let crc = Crc::new(self.pick(&[0x7, 0x61, 0xE21, 0x1_04C1_1DB7])).unwrap();
        polar = polar.clone().with_crc(crc).unwrap_or(polar);
        let held = frozen[..frozen.len() - checks.len()].iter().copied();
        let held = Vec::from_iter(held.step_by(self.pick(&[1, 3])).take(self.pick(&[0, 0, 40])));
        polar = polar.with_held_positions(&held).unwrap();
        // With the last bit of u zero, so is the last bit of x, and it can be shortened.
        let is_frozen = polar.roles()[length - 1] == Role::Frozen;
        let shorten = polar.is_held(length - 1) || (taps == 1 && is_frozen);
        let shortened = Vec::from_iter(shorten.then_some(length - 1));
        let mut order = Vec::from_iter(0..length - shortened.len());
        order.shuffle(&mut self.0);
        let sent = self.pick(&[length, length, count.max(length * 7 / 8), length * 3 / 2 + 1]);
        let sent = Vec::from_iter(order.into_iter().cycle().take(sent));
        polar.with_rate_matching(&sent, &shortened).unwrap()
    }

    fn message(&mut self, code: &Code) -> Vec<u8> {
        (0..code.dimension()).map(|_| self.0.random_range(0..2)).collect()
    }

    /// The LLRs of random codewords in nearly Gaussian noise, each frame at its own SNR.
    fn frames(&mut self, code: &Code, count: usize) -> Vec<f32> {
        let mut llrs = Vec::new();
        for _ in 0..count {
            let sigma = self.0.random_range(0.4..1.0);
            for bit in code.encode(&self.message(code)) {
                let noise: f32 = (0..3).map(|_| self.0.random_range(-1.0..1.0)).sum();
                llrs.push((1.0 - 2.0 * f32::from(bit) + sigma * noise) * 2.0 / (sigma * sigma));
            }
        }
        llrs
    }

    fn llr_of_any_size(&mut self) -> f32 {
        self.0.random_range(-1.0..1.0) * self.pick(&[0.0, 1e-3, 1.0, 5.0, 40.0, 1e6])
    }

    fn options(&mut self, polar: &Polar, exact: bool) -> Options {
        let use_crc = polar.crc().is_some() && self.pick(&[true, true, false]);
        let list = self.pick(&[1, 1, 2, 3, 4, 7, 8, 9, 16, 17, 32, 40, 64, 65, 150]);
        Options { list, exact, use_crc, adaptive: use_crc && self.pick(&[false, true]) }
    }
}
