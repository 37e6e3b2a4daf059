//! Fano's decoder with a ceiling on its threshold.

use super::*;
use crate::decoders::FanoDecoder;
use crate::fano::textbook::decode_with_ceiling;

/// The steps Δ, the `max_threshold`, and the number of steps that this allows.
const CEILINGS: [(&str, &str, i64); 4] =
    [("2", "0", 0), ("2", "5.9", 2), ("3", "3", 1), ("0.1", "0.3", 3)];

#[test]
fn every_method_equals_the_textbook_algorithm() {
    let mut changed = 0;
    for (code, snr_db) in assorted_codes() {
        // Under this bias the correct path rises, and no metric ties with a threshold.
        let bias = if code.trellis().is_some() { 0.41237 } else { 0.85791 };
        let mut tree = CodeTree::new(&code).unwrap();
        let biases = level_biases(&code, &tree, bias);
        // The greedy paths decode most of the cleaner frames.
        let mut llrs =
            [transmit(&code, snr_db + 1.0, 8).1, transmit(&code, snr_db + 3.0, 8).1].concat();
        llrs.extend(if code.length() <= 32 { vec![0.0; code.length()] } else { Vec::new() });
        for (delta, max_threshold, max_steps) in CEILINGS {
            let params =
                [("bias", &*bias.to_string()), ("delta", delta), ("max_threshold", max_threshold)];
            let with = |extra| decode::<OpenFano>(&[&params[..], &[extra]].concat(), &code, &llrs);
            let (fast, plain) =
                (decode::<FanoDecoder>(&params, &code, &llrs), with(("fast", "false")));
            assert_eq!(with(("frontier", "0")), fast);
            assert_eq!(decode_singly::<FanoDecoder>(&params, &code, &llrs), fast);
            for ((fast, plain), llrs) in fast.iter().zip(plain).zip(llrs.chunks(code.length())) {
                let mut textbook = |max_steps| {
                    decode_with_ceiling(&mut tree, &biases, delta.parse().unwrap(), max_steps, llrs)
                };
                let expected = textbook(max_steps);
                assert_textbook_fano(&code, fast, &plain, &expected);
                changed += usize::from(textbook(i64::MAX) != expected);
            }
        }
    }
    assert!(changed > 100, "the ceiling changed only {changed} frames");
}

#[test]
fn a_dip_above_the_ceiling_costs_nothing() {
    // With no noise the metrics are 7, 9, 3 and 4. The second move is first made under T = 6, and
    // again under each lower threshold down to 2, which admits the dip.
    let (code, llrs) = (pac(4, 1), [100.0; 4]);
    let visits = |params: Params| {
        let params = [params, &[("bias", "[-6, -1, 7, 0]")]].concat();
        decode::<FanoDecoder>(&params, &code, &llrs)[0].counters[0]
    };
    assert_eq!(visits(&[]), 6);
    assert_eq!(visits(&[("max_threshold", "4")]), 5);
    assert_eq!(visits(&[("max_threshold", "2")]), 4);
}

#[test]
fn the_threshold_rises_to_the_ceiling_and_no_higher() {
    let (code, params) = (pac(128, 64), [("bias", "0.8"), ("max_threshold", "7")]);
    for llrs in transmit(&code, 3.0, 5).1.chunks(128) {
        let (_, moves) = traced::<FanoDecoder>(&params, &code, llrs);
        assert_eq!(moves.iter().map(|step| step.threshold).reduce(f64::max), Some(6.0));
    }
}
