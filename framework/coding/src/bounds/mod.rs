//! What the best codes can do on the binary-input AWGN channel. Rates are in bits per channel use.
//!
//! ```
//! use paclab_coding::bounds;
//!
//! // Sequential decoding at rate 1/2 is cheap above 2.46 dB, where the capacity is much higher.
//! let snr_db = bounds::cutoff_snr_db(0.5);
//! assert!((snr_db - 2.46).abs() < 0.005 && bounds::capacity(snr_db) > 0.65);
//! // The best (128, 64) codes lose about one frame in a thousand there.
//! assert!((5e-4..2e-3).contains(&bounds::normal_approximation(128, 64, snr_db)));
//! // Some code is at least as good as the RCU bound, and none is better than the meta-converse.
//! assert!(bounds::meta_converse(128, 64, snr_db)? < bounds::rcu(128, 64, snr_db)?);
//! # Ok::<(), paclab_coding::Error>(())
//! ```

mod meta_converse;
mod rcu;
mod saddlepoint;
#[cfg(test)]
mod tests;

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

use libm::{erfc, exp, exp2, exp10, expm1, log, log1p, log2, log10};

pub use meta_converse::meta_converse;
pub use rcu::rcu;

/// The tail of the standard normal distribution: P(X > x).
pub fn q(x: f64) -> f64 {
    0.5 * erfc(x * FRAC_1_SQRT_2)
}

/// The capacity C.
pub fn capacity(snr_db: f64) -> f64 {
    information_moments(snr_db).0
}

/// The dispersion V: the variance of the information density, in bits².
pub fn dispersion(snr_db: f64) -> f64 {
    information_moments(snr_db).1
}

/// The cutoff rate R₀ = 1 − log₂(1 + Z), where Z = exp(−SNR/2) is the Bhattacharyya parameter.
pub fn cutoff_rate(snr_db: f64) -> f64 {
    -log1p(expm1(-exp10(snr_db / 10.0) / 2.0) / 2.0) / LN_2
}

/// The SNR at which the [cutoff rate](cutoff_rate) equals `rate`. It is infinite at rate 1.
pub fn cutoff_snr_db(rate: f64) -> f64 {
    10.0 * log10(-2.0 * log(exp2(1.0 - rate) - 1.0))
}

/// The normal, or dispersion, approximation of the least FER of a code of this size:
/// Q((nC − k + ½ log₂ n) / √(nV)), after Polyanskiy, Poor and Verdú (2010).
pub fn normal_approximation(length: usize, dimension: usize, snr_db: f64) -> f64 {
    let (n, k) = (length as f64, dimension as f64);
    let (capacity, dispersion) = information_moments(snr_db);
    q((n * capacity - k + 0.5 * log2(n)) / (n * dispersion).sqrt().max(f64::MIN_POSITIVE))
}

/// The union bound on the FER of ML decoding, Σ A Q(√(d·SNR)), over these pairs of a weight d and
/// the number A of codewords that have it. It is an upper bound only if no weight is left out.
pub fn union_bound(terms: impl IntoIterator<Item = (usize, f64)>, snr_db: f64) -> f64 {
    let snr = exp10(snr_db / 10.0);
    terms.into_iter().map(|(weight, count)| count * q((weight as f64 * snr).sqrt())).sum()
}

/// The mean information density of a bit whose received value is noise alone. It is negative.
#[doc(hidden)]
pub fn density_without_signal(snr_db: f64) -> f64 {
    density_moments(snr_db, 0.0).0
}

/// The capacity and the dispersion.
fn information_moments(snr_db: f64) -> (f64, f64) {
    let (mean, variance) = density_moments(snr_db, 1.0);
    (mean.clamp(0.0, 1.0), variance)
}

/// The mean and variance of the information density 1 − log₂(1 + e^−L). With amplitude a = 1/σ the
/// LLR is L = 2a(a × `signal` + z), where z is standard normal.
fn density_moments(snr_db: f64, signal: f64) -> (f64, f64) {
    // Past this amplitude the loss is too small for a double.
    let amplitude = exp10(snr_db / 20.0).clamp(0.0, 40.0);
    // The trapezoid rule converges geometrically once its step resolves the bend at L = 0.
    let step = 0.25 / amplitude.max(1.0);
    let nodes = (0..=((amplitude + 20.0) / step) as usize).map(|i| 10.0 - i as f64 * step);
    let samples = Vec::from_iter(nodes.map(|z| {
        let llr = 2.0 * amplitude * (amplitude * signal + z);
        (exp(-z * z / 2.0), ((-llr).max(0.0) + log1p(exp(-llr.abs()))) / LN_2)
    }));
    let mean_of = |f: &dyn Fn(f64) -> f64| {
        let total: f64 = samples.iter().map(|(weight, _)| weight).sum();
        samples.iter().map(|&(weight, loss)| weight * f(loss)).sum::<f64>() / total
    };
    let mean_loss = mean_of(&|loss| loss);
    (1.0 - mean_loss, mean_of(&|loss| (loss - mean_loss) * (loss - mean_loss)))
}
