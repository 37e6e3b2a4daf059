//! The parts of the estimator that need no decoder. `paclab-lab` tests the whole.

use paclab_coding::{Code, Polar, bits};

use super::codeword_search::Search;
use super::codewords::Codewords;
use super::frame::{Frame, Random, Snr};
use super::scores::Scores;
use super::*;
use crate::identity::Stream;

/// The Reed-Muller code (32, 16), which has 620 codewords of weight 8 and 13,888 of weight 12.
fn reed_muller() -> Code {
    Polar::new(32, &Vec::from_iter((0..32_usize).filter(|row| row.count_ones() >= 3)))
        .unwrap()
        .into()
}

fn codewords(snr_db: f64) -> Codewords {
    let (snr, mut random) = (Snr::from_db(snr_db), Random::new(Stream::new("test"), 0));
    Codewords::new(Search::run(&reed_muller(), snr, &mut random.uniform, || {}), snr, 8.0)
}

fn noisy_frame(snr: Snr, random: &mut Random) -> Frame {
    let mut noise = vec![0.0; 32];
    random.gaussian.normals(&mut noise);
    noise.iter_mut().for_each(|z| *z *= snr.sigma());
    Frame { noise, ..Frame::default() }
}

#[test]
fn the_search_lists_the_codewords_that_matter_and_estimates_the_rest() {
    let classes = codewords(4.0).classes;
    assert_eq!((classes[0].weight, classes[0].listed, classes[1].weight), (8, 620, 12));
    let estimate = classes[1].listed as f64 + classes[1].unlisted;
    assert!(classes[1].listed < 13_888 && (estimate / 13_888.0 - 1.0).abs() < 0.25, "{estimate}");
}

/// The extended Hamming code of length n has n(n − 1)(n − 2)/24 codewords of weight 4.
#[test]
fn a_weight_with_too_many_codewords_fills_the_list_and_is_still_counted() {
    let data = Vec::from_iter((0..128_usize).filter(|row| row.count_ones() >= 2));
    let (code, snr) = (Polar::new(128, &data).unwrap().into(), Snr::from_db(12.0));
    let mut random = Random::new(Stream::new("test"), 0);
    let classes =
        Codewords::new(Search::run(&code, snr, &mut random.uniform, || {}), snr, 8.0).classes;
    assert_eq!((classes.len(), classes[0].weight, classes[0].listed), (1, 4, 65_536));
    let estimate = classes[0].listed as f64 + classes[0].unlisted;
    assert!((estimate / 85_344.0 - 1.0).abs() < 0.2, "{estimate}");
}

#[test]
fn only_a_listed_codeword_within_the_margin_is_a_neighbour() {
    let (codewords, mut word) = (codewords(6.0), [0]);
    let mut message = [0; 16];
    message[0] = 1;
    bits::pack(&reed_muller().encode(&message), &mut word);
    let mut frame = Frame { noise: vec![0.0; 32], ..Frame::default() };
    assert_eq!(codewords.neighbour(&word, &frame), None);
    frame.shift_noise(&word, -1.0);
    assert!(codewords.neighbour(&word, &frame).is_some());
    assert_eq!(codewords.neighbour(&[word[0] ^ 1], &frame), None);
}

/// If every frame that the codeword aimed at beats is scored, the mean is the union bound.
#[test]
fn shifted_frames_have_the_pairwise_error_as_their_mean() {
    let (snr, codewords, mut scores) = (Snr::from_db(8.0), codewords(8.0), Scores::default());
    for number in 0..20_000 {
        let mut random = Random::new(Stream::new("frames"), number);
        let before = noisy_frame(snr, &mut random);
        let mut frame = before.clone();
        let (_, score) = codewords.shift_towards_one(&mut frame, &mut random);
        let shifted = frame.noise.iter().zip(&before.noise).filter(|(new, old)| new != old);
        let is_beaten = shifted.map(|(z, _)| 1.0 + z).sum::<f32>() < 0.0;
        scores.add_zeros(1);
        scores.replace_a_zero(if is_beaten { score } else { 0.0 }, &mut random.uniform);
    }
    let (expected, (mean, error)) = (620.0 * snr.pairwise_error(8), scores.mean());
    assert!((mean - expected).abs() < 4.0 * error && error < 0.03 * expected, "{mean} ± {error}");
}

/// From 3 dB to 6 dB, with a root in every hundred frames and no low-weight codeword.
fn schedule() -> Schedule {
    Schedule {
        snr_db: 6.0,
        length: 32,
        step_db: 0.01,
        log_factors: vec![-0.04; 300],
        frames_per_root: 100.0,
        shift_period: 1,
        most_margin: 8.0,
        pilot_annealed: 1e-7,
        pilot_frames: 3000.0,
        least_fer: 0.0,
        annealed_codewords: Vec::new(),
        complete_weight: 32,
        codewords: Default::default(),
    }
}

/// Each part is given as its scores other than zero, among 10,000 frames.
fn estimate(direct: &[f64], annealed: &[f64], schedule: &Schedule) -> Estimate {
    let (mut scores, mut random) = (SplitScores::default(), Random::new(Stream::new("test"), 0));
    for (scores, values) in [(&mut scores.direct, direct), (&mut scores.annealed, annealed)] {
        scores.add_zeros(10_000);
        values.iter().for_each(|&value| scores.replace_a_zero(value, &mut random.uniform));
    }
    Estimate::new(&scores, schedule, Some(0.2))
}

/// It needs no rounding, and a hundred of them give a FER of 1.5e-7.
const SCORE: f64 = 1.0 / 65_536.0;

#[test]
fn equal_scores_have_the_precision_of_a_count() {
    let estimate = estimate(&[], &[SCORE; 100], &schedule());
    let relative_error = (0.99_f64 / 100.0).sqrt();
    assert_eq!((estimate.fer, estimate.doubt, estimate.is_precise), (SCORE / 100.0, None, true));
    for (end, z) in [(estimate.interval.0, -1.96), (estimate.interval.1, 1.96)] {
        assert!((end / estimate.fer - libm::exp(z * relative_error)).abs() < 1e-4);
    }
}

#[test]
fn each_check_fails_where_it_should() {
    let doubt = |annealed: &[f64], schedule: Schedule| estimate(&[], annealed, &schedule).doubt;
    let even = [SCORE; 100];
    let found = doubt(&even, Schedule { frames_per_root: 500.0, ..schedule() });
    assert_eq!(found, Some(Doubt::FewRoots { expected: 20.0 }));

    // At 6 dB these cause 5e-7, but at 3 dB only 10,000 × Q(√12) = 2.7 roots are expected.
    let found = doubt(&even, Schedule { annealed_codewords: vec![(6, 1.0)], ..schedule() });
    let Some(Doubt::FewRootsOfWeight { weight: 6, expected }) = found else { panic!("{found:?}") };
    assert!((expected - 2.7).abs() < 0.05, "{expected}");

    let found = doubt(&even, Schedule { least_fer: 2e-7, ..schedule() });
    assert_eq!(found, Some(Doubt::BelowUnionBound { least_fer: 2e-7 }));
    assert_eq!(doubt(&even[..24], schedule()), Some(Doubt::FewScores { count: 24 }));

    let pareto = Vec::from_iter((1..=200).map(|rank| SCORE * libm::pow(rank.into(), -1.2)));
    let found = doubt(&pareto, schedule());
    assert!(matches!(found, Some(Doubt::HeavyTail { index: 1.1..1.3 })), "{found:?}");

    let found = doubt(&even, Schedule { complete_weight: 5, ..schedule() });
    assert_eq!(found, Some(Doubt::UnlistedCodewords { weight: 6 }));
    assert_eq!(doubt(&[], Schedule { pilot_annealed: 0.0, ..schedule() }), Some(Doubt::TooLow));
}

#[test]
fn a_failed_check_of_a_small_part_only_widens_the_interval() {
    let schedule = Schedule { pilot_annealed: 0.0, ..schedule() };
    let with = |annealed: &[f64]| estimate(&[SCORE / 64.0; 9000], annealed, &schedule);
    let (few, more) = (with(&[SCORE / 2.0; 20]), with(&[SCORE; 20]));
    assert_eq!((few.doubt, more.doubt), (None, Some(Doubt::FewScores { count: 20 })));
    // The annealed part might be three times as large.
    assert!(few.interval.1 > few.fer + 2.0 * 20.0 * SCORE / 2.0 / 10_000.0);
}
