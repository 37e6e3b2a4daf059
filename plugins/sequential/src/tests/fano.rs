use paclab_coding::bits::taps_from_octal;

use super::*;
use crate::decoders::{BoundedFanoDecoder, FanoDecoder, StackDecoder};

/// ρ = 1.35 for the polar family, and the usual half a bit for a convolutional code.
fn bias_for(code: &Code) -> &'static str {
    if code.trellis().is_some() { "0.5" } else { "1.35" }
}

#[test]
fn decisions_and_visits_are_the_baselines() {
    for line in include_str!("../../tests/data/fano-vectors.csv").lines().skip(1) {
        let [n, k, generator, bias, delta, _, _, decoded, visits, llrs] =
            Vec::from_iter(line.split(',')).try_into().unwrap();
        let (n, k) = (n.parse().unwrap(), k.parse().unwrap());
        let taps = taps_from_octal(u64::from_str_radix(generator, 8).unwrap());
        let code = Polar::new(n, &rm_set(n, k)).unwrap().with_taps(taps).unwrap().into();
        let llrs = Vec::from_iter(llrs.split(' ').map(|llr| llr.parse().unwrap()));
        let found = &decode::<FanoDecoder>(&[("bias", bias), ("delta", delta)], &code, &llrs)[0];
        assert_eq!(found.message, Vec::from_iter(decoded.bytes().map(|bit| bit - b'0')));
        let textbook = textbook_fano(&code, bias.parse().unwrap(), delta.parse().unwrap(), &llrs);
        assert_eq!(textbook.message, found.message);
        assert_eq!(textbook.visits(), visits.parse().unwrap());
        // The first levels can be within rounding of the threshold 0.
        let error = found.counters[0].abs_diff(visits.parse().unwrap());
        assert!(error <= 4, "{} visits against {visits}", found.counters[0]);
    }
}

#[test]
fn it_is_the_textbook_algorithm() {
    for (code, snr_db) in assorted_codes() {
        let (_, llrs) = transmit(&code, snr_db, 20);
        let bias = bias_for(&code).parse().unwrap();
        for delta in ["2", "3", "0.7"] {
            let params = [("bias", bias_for(&code)), ("delta", delta)];
            let fast = decode::<FanoDecoder>(&params, &code, &llrs);
            let plain =
                decode::<OpenFano>(&[params[0], params[1], ("fast", "false")], &code, &llrs);
            for ((fast, plain), llrs) in fast.iter().zip(plain).zip(llrs.chunks(code.length())) {
                let expected = textbook_fano(&code, bias, delta.parse().unwrap(), llrs);
                assert_textbook_fano(&code, fast, &plain, &expected);
            }
        }
    }
}

#[test]
fn memory_and_instruction_set_change_nothing() {
    let limits: [Params; 4] = [
        &[],
        &[("max_visits", "400")],
        &[("max_visits_per_level", "9"), ("delta", "1")],
        &[("max_visits", "3000"), ("delta", "0.05")],
    ];
    for (code, snr_db) in assorted_codes() {
        let (_, llrs) = transmit(&code, snr_db, 30);
        for limits in limits {
            let with = |name, value: &str| {
                let params = [limits, &[("bias", bias_for(&code)), (name, value)]].concat();
                decode::<OpenFano>(&params, &code, &llrs)
            };
            let moved = with("frontier", "0");
            assert_eq!(with("frontier", &(code.length() + 60).to_string()), moved);
            for isa in 0..isa::available().len() {
                assert_eq!(with("isa", &isa.to_string()), moved);
            }
        }
    }
}

#[test]
fn going_move_by_move_outlasts_the_store_of_prefixes() {
    let (code, bias) = (pac(128, 64), ("bias", "1.35"));
    let (_, llrs) = transmit(&code, -5.0, 2);
    let limit = ("max_visits", "3000000");
    let counted = decode::<BoundedFanoDecoder>(&[bias, limit], &code, &llrs);
    assert!(counted.iter().any(|frame| frame.counters[0] > 2_000_000));
    assert_eq!(decode::<OpenFano>(&[bias, limit, ("frontier", "0")], &code, &llrs), counted);
}

#[test]
fn a_frame_does_not_depend_on_the_others() {
    fn check<D: Decoder>(params: Params, code: &Code, llrs: &[f32]) {
        let frames = || llrs.chunks(code.length());
        let mut alone = decode_singly::<D>(params, code, llrs);
        assert_eq!(decode::<D>(params, code, llrs), alone);
        alone.reverse();
        assert_eq!(
            decode::<D>(params, code, &Vec::from_iter(frames().rev().flatten().copied())),
            alone
        );
    }
    for (code, snr_db) in assorted_codes() {
        for snr_db in [snr_db + 4.0, snr_db + 1.0] {
            let (llrs, bias) = (transmit(&code, snr_db, 43).1, ("bias", bias_for(&code)));
            check::<FanoDecoder>(&[], &code, &llrs);
            check::<BoundedFanoDecoder>(
                &[bias, ("max_visits", "280"), ("delta", "1")],
                &code,
                &llrs,
            );
            check::<BoundedFanoDecoder>(&[bias, ("max_visits_per_level", "3")], &code, &llrs);
            check::<StackDecoder>(&[bias], &code, &llrs);
        }
    }
}

#[test]
fn a_limit_changes_only_the_frames_that_exceed_it() {
    let (code, bias) = (pac(128, 64), ("bias", "1.35"));
    let (_, llrs) = transmit(&code, 2.0, 200);
    let unbounded = decode::<FanoDecoder>(&[bias], &code, &llrs);
    let some_frame = unbounded[0].counters[0];
    for limit in [1, some_frame - 1, some_frame, 2000] {
        let params = [bias, ("max_visits", &limit.to_string())];
        for (bounded, free) in
            decode::<BoundedFanoDecoder>(&params, &code, &llrs).iter().zip(&unbounded)
        {
            if free.counters[0] <= limit {
                assert_eq!(bounded, free);
            } else {
                assert_eq!((bounded.status, bounded.counters[0]), (Status::GaveUp, limit));
            }
        }
    }
}

#[test]
fn a_limit_per_level_stops_at_the_busiest_level() {
    let (code, bias) = (pac(32, 16), ("bias", "1.35"));
    for llrs in transmit(&code, 0.0, 40).1.chunks(32) {
        let expected = textbook_fano(&code, 1.35, 2.0, llrs);
        let busiest = *expected.visits_per_level.iter().max().unwrap();
        let limited = |limit: u64| {
            let params = [bias, ("max_visits_per_level", &limit.to_string())];
            decode::<BoundedFanoDecoder>(&params, &code, llrs).remove(0)
        };
        assert_eq!(limited(busiest), decode::<FanoDecoder>(&[bias], &code, llrs)[0]);
        assert_eq!(limited(busiest - 1).status, Status::GaveUp);
    }
}

#[test]
fn the_trace_shows_every_move() {
    let (code, params) = (pac(128, 64), [("bias", "1.35")]);
    for llrs in transmit(&code, 2.0, 10).1.chunks(128) {
        let (out, moves) = traced::<FanoDecoder>(&params, &code, llrs);
        let quiet = decode::<FanoDecoder>(&params, &code, llrs).remove(0);
        assert_eq!((&out.messages, &out.counters), (&quiet.message, &quiet.counters));
        let forward = moves.windows(2).filter(|pair| pair[1].depth == pair[0].depth + 1).count();
        assert_eq!(forward as u64, quiet.counters[0]);
        assert!(moves.iter().all(|step| step.metric >= step.threshold));
    }
}
