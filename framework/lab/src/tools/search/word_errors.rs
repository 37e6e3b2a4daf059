//! The two factors of a union bound: the words of each weight, and the errors that each one causes.

use libm::{exp2, exp10, sqrt};
use paclab_coding::bounds::{capacity, density_without_signal, dispersion, q};

/// For each position, how many u with their first 1 there give a word of each weight.
pub fn coset_spectra(length: usize) -> Vec<Vec<f64>> {
    let mut spectra = vec![vec![0.0, 1.0]];
    while spectra.len() < length {
        // A word x of half the length grows to (x + any word, that word), or to (x, x).
        let half = spectra.len();
        let mut grown = vec![vec![0.0; 2 * half + 1]; 2 * half];
        for (position, counts) in spectra.iter().enumerate() {
            for (weight, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0.0) {
                let mut ways = count * exp2(weight as f64);
                for pairs in 0..=half - weight {
                    grown[position][weight + 2 * pairs] += ways;
                    ways *= (half - weight - pairs) as f64 / (pairs + 1) as f64;
                }
                grown[half + position][2 * weight] = count;
            }
        }
        spectra = grown;
    }
    spectra
}

/// For each weight w, the chance that one word at that distance beats the word sent, in a frame that
/// a random code would decode. Those are the frames whose information density is above K bits.
///
/// When the word wins, it mostly does so narrowly, so the LLRs at its w ones have a mean of 0. The
/// density, a sum over all bits, is taken to be normal, with the variance that it has in any frame.
pub fn pairwise_errors(length: usize, dimension: usize, snr_db: f64) -> Vec<f64> {
    let snr_db = snr_db.clamp(-100.0, 100.0);
    let (snr, deviation) = (exp10(snr_db / 10.0), sqrt(length as f64 * dispersion(snr_db)));
    let (usual, at_ones) = (capacity(snr_db), density_without_signal(snr_db));
    let error = |weight: usize| {
        let mean = weight as f64 * at_ones + (length - weight) as f64 * usual;
        q(sqrt(weight as f64 * snr)) * q((dimension as f64 - mean) / deviation.max(1e-9))
    };
    (0..=length).map(error).collect()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::LN_2;

    use libm::{exp, log1p};
    use paclab_coding::{Noise, polar_transform};

    use super::*;

    #[test]
    fn coset_spectra_equal_brute_force() {
        let mut expected = vec![vec![0.0; 17]; 16];
        for u in 1..1_u32 << 16 {
            let mut bits: [u8; 16] = std::array::from_fn(|index| (u >> index) as u8 & 1);
            polar_transform(&mut bits);
            expected[u.trailing_zeros() as usize][usize::from(bits.iter().sum::<u8>())] += 1.0;
        }
        let rounded = |counts: Vec<f64>| Vec::from_iter(counts.into_iter().map(f64::round));
        assert_eq!(Vec::from_iter(coset_spectra(16).into_iter().map(rounded)), expected);
    }

    #[test]
    fn pairwise_errors_are_near_those_of_simulated_frames() {
        const FRAMES: u64 = 20_000;
        // At 0 dB, a word of weight 3 wins in 4% of the frames, and about half of all are decodable.
        let (mut noise, mut both) = ([0.0; 64], 0.0);
        for frame in 0..FRAMES {
            Noise::new(1, frame).normals(&mut noise);
            let llrs = noise.map(|noise| 2.0 * (1.0 + f64::from(noise)));
            let density: f64 = llrs.iter().map(|llr| 1.0 - log1p(exp(-llr)) / LN_2).sum();
            both += f64::from(density > 26.0 && llrs[..3].iter().sum::<f64>() < 0.0);
        }
        let ratio = pairwise_errors(64, 26, 0.0)[3] * FRAMES as f64 / both;
        assert!((0.8..1.3).contains(&ratio), "{ratio}");
    }
}
