//! The fast decoder against the textbook one and brute force, on every instruction set.

use std::cell::Cell;

use fearless_simd::{dispatch, prelude::*};
use paclab_coding::isa;

use super::*;
use crate::fast::{INTERLEAVED, box_plus, log1p_exp_minus_abs};

/// LLRs on which single precision makes no rounding errors: finely rounded, coarsely rounded, as
/// from a BSC, and as from a BEC. All but the first are full of ties.
const ROUNDINGS: [fn(f32) -> f32; 4] = [
    |llr| (llr * 16.0).round() / 16.0,
    |llr| (llr / 3.0).round(),
    f32::signum,
    |llr| if llr.abs() < 3.0 { 0.0 } else { 8.0 * llr.signum() },
];

fn assert_equals_textbook(polar: &Polar, options: Options, llrs: &[f32]) {
    let frames = llrs.chunks(polar.sent_positions().len());
    let expected = Vec::from_iter(frames.map(|llrs| textbook::decode(polar, options, llrs)));
    for (name, level) in isa::available() {
        assert_eq!(fast(polar, options, level, llrs), expected, "{name}, {options:?}, {polar:?}");
    }
}

#[test]
fn min_sum_equals_the_textbook_decoder_ties_included() {
    let mut random = Random::new(1);
    for round in 0..300 {
        let length = random.pick(&[2, 4, 8, 16, 32, 64, 64, 128, 256]);
        let polar = random.code(length, length);
        let options = random.options(&polar, false);
        let count = (2000 / (length * options.list)).clamp(1, 20);
        let llrs = random.frames(&polar.clone().into(), count);
        let llrs = Vec::from_iter(llrs.into_iter().map(ROUNDINGS[round % 4]));
        assert_equals_textbook(&polar, options, &llrs);
    }
}

#[test]
fn long_codes_equal_the_textbook_decoder() {
    let mut random = Random::new(2);
    for (length, list) in [(4096, 1), (2048, 3), (1024, 20)] {
        let polar = reed_muller(length, length / 2).with_taps(0o155).unwrap();
        let llrs = random.frames(&polar.clone().into(), 1);
        let llrs = Vec::from_iter(llrs.into_iter().map(ROUNDINGS[0]));
        let options = Options { list, exact: false, use_crc: false, adaptive: false };
        assert_equals_textbook(&polar, options, &llrs);
    }
}

#[test]
fn exact_decoding_equals_the_textbook_decoder() {
    let mut random = Random::new(3);
    for taps in [1, 0o155].repeat(20) {
        let polar = reed_muller(64, 42).with_taps(taps).unwrap();
        let polar = polar.with_crc(Crc::new(0x61).unwrap()).unwrap();
        let llrs = random.frames(&polar.clone().into(), 4);
        assert_equals_textbook(&polar, random.options(&polar, true), &llrs);
    }
}

#[test]
fn a_full_list_is_maximum_likelihood() {
    let mut random = Random::new(4);
    for round in 0..100 {
        let length = random.pick(&[2, 8, 16, 32, 64, 128]);
        let polar = random.code(length, if round < 4 { 12 } else { 9 });
        let (code, use_crc) = (Code::from(polar.clone()), polar.crc().is_some());
        let list = 1 << polar.data_positions().len();
        let options = Options { list, exact: round % 2 == 0, use_crc, adaptive: false };
        let message =
            |number: usize| (0..code.dimension()).map(move |bit| (number >> bit) as u8 & 1);
        let codewords =
            (0..1 << code.dimension()).map(|m| code.encode(&Vec::from_iter(message(m))));
        let codewords = Vec::from_iter(codewords);
        // Pure noise is the hardest case.
        let llrs = Vec::from_iter((0..8 * code.length()).map(|_| random.0.random_range(-4.0..4.0)));
        let outcomes = fast(&polar, options, isa::level(), &llrs);
        for (llrs, outcome) in llrs.chunks(code.length()).zip(outcomes) {
            let cost = |codeword: &Vec<u8>| -> f64 {
                codeword.iter().zip(llrs).map(|(&bit, &llr)| f64::from(bit) * f64::from(llr)).sum()
            };
            let best = codewords.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap();
            assert_eq!(&code.encode(&outcome.message), best, "{options:?}, {polar:?}");
            assert_eq!(outcome.status, Status::Decoded);
        }
    }
}

#[test]
fn results_depend_on_neither_the_instruction_set_nor_the_batch() {
    let mut random = Random::new(5);
    for round in 0..60 {
        let polar = random.code(128, 100);
        let options = random.options(&polar, round % 2 == 0);
        let mut llrs = random.frames(&polar.clone().into(), 19);
        if round % 3 == 0 {
            llrs = llrs.into_iter().map(random.pick(&ROUNDINGS)).collect();
        }
        let frames = llrs.chunks(polar.sent_positions().len());
        let alone = frames.clone().flat_map(|llrs| fast(&polar, options, isa::level(), llrs));
        let alone = Vec::from_iter(alone);
        let reversed = Vec::from_iter(frames.rev().flatten().copied());
        for (name, level) in isa::available() {
            let outcomes = fast(&polar, options, level, &reversed);
            assert!(outcomes.iter().rev().eq(&alone), "{name}, {options:?}, {polar:?}");
        }
    }
}

/// A batch of one is never decoded in lockstep. Frames that are full of ties would show a metric
/// that differed in its last bit.
#[test]
fn frames_in_lockstep_are_decoded_as_they_are_alone() {
    let mut random = Random::new(8);
    for round in 0..200 {
        let length = random.pick(&[2, 4, 8, 16, 32, 64, 128, 256]);
        let polar = random.code(length, length);
        let options = Options { list: 2 + round % 7, ..random.options(&polar, true) };
        let rounding = random.pick(&ROUNDINGS);
        let scale = random.pick(&[1e-3, 0.7, 1.0, 2.9, 1e4]);
        let llrs = random.frames(&polar.clone().into(), 27);
        let llrs = Vec::from_iter(llrs.into_iter().map(|llr| scale * rounding(llr)));
        let frames = llrs.chunks(polar.sent_positions().len());
        let alone = frames.flat_map(|llrs| fast(&polar, options, isa::level(), llrs));
        let together = fast(&polar, options, isa::level(), &llrs);
        assert!(alone.eq(together), "{options:?}, {polar:?}");
    }
}

#[test]
fn interleaving_changes_no_bit_of_the_exact_arithmetic() {
    fn compare<S: Simd>(simd: S, pairs: [[f32; 2]; INTERLEAVED]) {
        let [a, b] = [0, 1].map(|side| pairs.map(|pair| S::f32s::splat(simd, pair[side])));
        let together = [box_plus::<S, INTERLEAVED>(a, b), log1p_exp_minus_abs::<S, INTERLEAVED>(a)];
        for i in 0..INTERLEAVED {
            let alone = [box_plus::<S, 1>([a[i]], [b[i]]), log1p_exp_minus_abs::<S, 1>([a[i]])];
            for (together, [alone]) in together.iter().zip(alone) {
                assert_eq!(together[i][0].to_bits(), alone[0].to_bits(), "{:?}", pairs[i]);
            }
        }
    }
    let mut random = Random::new(9);
    for _ in 0..500 {
        let pairs =
            [(); INTERLEAVED].map(|()| [random.llr_of_any_size(), random.llr_of_any_size()]);
        dispatch!(isa::level(), simd => compare(simd, pairs));
    }
}

#[test]
fn exact_arithmetic_is_good_to_single_precision() {
    fn compute<S: Simd>(simd: S, a: f32, b: f32) -> [f32; 2] {
        let (a, b) = (S::f32s::splat(simd, a), S::f32s::splat(simd, b));
        [box_plus::<S, 1>([a], [b])[0][0], log1p_exp_minus_abs::<S, 1>([a])[0][0]]
    }
    let mut random = Random::new(6);
    for _ in 0..20_000 {
        let (a, b) = (random.llr_of_any_size(), random.llr_of_any_size());
        let found = dispatch!(isa::level(), simd => compute(simd, a, b));
        let (a, b) = (f64::from(a), f64::from(b));
        let expected = [textbook::f(a, b, true), textbook::log1p_exp_minus_abs(a)];
        for (found, expected) in found.into_iter().zip(expected) {
            let error = (f64::from(found) - expected).abs();
            assert!(error < 4e-7 * expected.abs().max(1.0), "{a}, {b}: {found} for {expected}");
        }
    }
}

#[test]
fn a_cancelled_decode_stops_early_and_leaves_no_trace() {
    let polar = reed_muller(4096, 2048);
    // The second case is a group in lockstep.
    for (list, exact, frames) in [(100, false, 1), (8, true, 8)] {
        let llrs = Random::new(7).frames(&polar.clone().into(), frames);
        let options = Options { list, exact, use_crc: false, adaptive: false };
        let mut decoder = FastDecoder::new(&polar, options, isa::level()).unwrap();
        let mut decode = |patience: usize| {
            let (polls, mut messages) = (Cell::new(0), vec![0; 2048 * frames]);
            let (mut statuses, mut nodes) = (vec![Status::Decoded; frames], vec![0; frames]);
            let cancelled = || polls.replace(polls.get() + 1) >= patience;
            decoder.decode(&llrs, &mut messages, &mut statuses, &mut nodes, &cancelled);
            (polls.get(), messages)
        };
        let (polls, messages) = decode(usize::MAX);
        assert!(polls >= 64 && decode(10).0 < 20);
        assert_eq!(decode(usize::MAX).1, messages);
    }
}
