//! A frame whose noise the estimator chooses, and the random numbers that it chooses with.

use paclab_coding::bounds::q;
use paclab_coding::{Noise, bits};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::identity::Stream;

/// Bit i is received as ±(1 + `noise[i]`), with the sign of the bit sent. So negative noise points
/// towards an error, whatever the codeword.
#[derive(Debug, Clone, Default)]
pub struct Frame {
    pub message: Vec<u8>,
    pub codeword: Vec<u8>,
    pub noise: Vec<f32>,
}

impl Frame {
    /// The squared length of the noise. It is summed in eight parts, which is fast on vectors and
    /// rounds alike on every machine.
    pub fn noise_energy(&self) -> f64 {
        let (whole, rest) = self.noise.as_chunks::<8>();
        let mut parts = [0.0_f32; 8];
        for values in whole {
            parts.iter_mut().zip(values).for_each(|(part, z)| *part += z * z);
        }
        parts.into_iter().chain(rest.iter().map(|z| z * z)).map(f64::from).sum()
    }

    /// ln P(received | sent) − ln P(received | sent + `word`) at this SNR: the sum of the LLRs in
    /// favour of the bits sent, over the ones of the packed `word`.
    pub fn margin_over(&self, word: &[u64], snr: Snr) -> f64 {
        let received = bits::ones(word).map(|position| 1.0 + f64::from(self.noise[position]));
        2.0 * snr.0 * received.sum::<f64>()
    }

    /// Adds `amount` to the noise at the ones of the packed `word`.
    pub fn shift_noise(&mut self, word: &[u64], amount: f64) {
        bits::ones(word).for_each(|position| self.noise[position] += amount as f32);
    }
}

/// 1/σ², as a plain ratio.
#[derive(Debug, Clone, Copy)]
pub struct Snr(pub f64);

impl Snr {
    pub fn from_db(snr_db: f64) -> Self {
        Self(libm::exp10(snr_db / 10.0))
    }

    pub fn sigma(self) -> f32 {
        (1.0 / self.0.sqrt()) as f32
    }

    /// The probability that a given codeword at this distance is likelier than the one sent.
    pub fn pairwise_error(self, weight: usize) -> f64 {
        q((weight as f64 * self.0).sqrt())
    }
}

/// The random numbers of one frame, which depend on nothing but its stream and its number.
pub struct Random {
    pub uniform: Xoshiro256PlusPlus,
    pub gaussian: Noise,
}

impl Random {
    pub fn new(stream: Stream, number: u64) -> Self {
        Self {
            uniform: Xoshiro256PlusPlus::seed_from_u64(stream.message_key.wrapping_add(number)),
            gaussian: Noise::new(stream.noise_key, number),
        }
    }
}
