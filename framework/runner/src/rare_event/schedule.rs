//! What the pilot run settles for a point. It is stored with the point's scores.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::codewords::Codewords;
use super::frame::Snr;

/// The roots that a run must expect: in all, and from the codewords of each weight that matters.
pub const FEWEST_ROOTS: f64 = 30.0;

#[derive(Debug, Serialize, Deserialize)]
pub struct Schedule {
    /// The target SNR.
    pub snr_db: f64,
    /// The length of the code.
    pub length: usize,
    pub step_db: f64,
    /// For each step, the logarithm of the factor by which the pilot's failures became rarer.
    pub log_factors: Vec<f64>,
    /// About this many frames at the start SNR give a root.
    pub frames_per_root: f64,
    /// For each frame whose number is a multiple of this, another is shifted towards a codeword.
    pub shift_period: u64,
    /// A failure with a wider margin than this is annealed, even if its codeword is listed.
    pub most_margin: f64,
    /// The pilot's own estimate of the annealed part.
    pub pilot_annealed: f64,
    /// The frames among which it found the roots that it annealed.
    pub pilot_frames: f64,
    /// The FER that the listed codewords cause under ML decoding. No decoder has less.
    pub least_fer: f64,
    /// For each low weight, about how many codewords' failures are left to annealing.
    pub annealed_codewords: Vec<(usize, f64)>,
    /// Any codeword up to this weight was probably found.
    pub complete_weight: usize,
    /// The list is large and quick to find again, so it is not stored.
    #[serde(skip)]
    pub(super) codewords: OnceLock<Codewords>,
}

impl Schedule {
    pub fn start_snr_db(&self) -> f64 {
        self.snr_db - self.log_factors.len() as f64 * self.step_db
    }

    /// What the pilot makes of the FER.
    pub(super) fn rough_fer(&self) -> f64 {
        self.least_fer + self.pilot_annealed
    }

    /// The SNR that each step goes to, with its factor.
    pub(super) fn steps(&self) -> impl Iterator<Item = (Snr, f64)> {
        steps_to(self.snr_db, self.step_db, self.log_factors.len()).zip(self.log_factors.clone())
    }
}

/// The SNRs after each of `count` steps that end at `snr_db`.
pub fn steps_to(snr_db: f64, step_db: f64, count: usize) -> impl Iterator<Item = Snr> {
    (0..count).rev().map(move |left| Snr::from_db(snr_db - left as f64 * step_db))
}
