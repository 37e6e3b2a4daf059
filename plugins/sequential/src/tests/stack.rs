use std::collections::BTreeSet;

use super::*;
use crate::decoders::StackDecoder;
use crate::stack::textbook;

#[test]
fn it_is_the_textbook_algorithm() {
    for (code, snr_db) in assorted_codes() {
        let bias = if code.trellis().is_some() { 0.5 } else { 1.35 };
        let (_, llrs) = transmit(&code, snr_db, 30);
        let mut tree = CodeTree::new(&code).unwrap();
        let biases = level_biases(&code, &tree, bias);
        let found = decode::<StackDecoder>(&[("bias", &bias.to_string())], &code, &llrs);
        for (found, llrs) in found.iter().zip(llrs.chunks(code.length())) {
            let expected = textbook::decode(&mut tree, &biases, llrs);
            assert_eq!(found.message, expected.message);
            assert_eq!(found.counters, [expected.visits(), 0]);
        }
    }
}

#[test]
fn the_buckets_give_the_results_of_the_heap() {
    // Short codes at a low SNR often have two leaves that are nearly as good as each other.
    let lively = [(pac(16, 11), -1.0), (pac(32, 16), -1.0)].map(|case| (case, 300));
    let cases = assorted_codes().into_iter().map(|case| (case, 6)).chain(lively);
    for ((code, snr_db), frames) in cases {
        let noisy = transmit(&code, snr_db, frames).1;
        let with_ties = if code.length() <= 32 { quantised(&noisy) } else { Vec::new() };
        let settings = [("bias", "auto"), ("bias", "0.5"), ("max_paths", "20"), ("exact", "false")];
        for llrs in [noisy, with_ties].concat().chunks(code.length()) {
            for params in settings.chunks(1) {
                let found = decode::<StackDecoder>(params, &code, llrs).remove(0);
                // A traced frame goes to the heap.
                let (expected, _) = traced::<StackDecoder>(params, &code, llrs);
                assert_eq!(found.message, expected.messages, "{params:?}");
                assert_eq!(found.counters, expected.counters, "{params:?}");
            }
        }
    }
}

#[test]
fn no_node_is_visited_twice() {
    let code = pac(128, 64);
    for llrs in transmit(&code, 1.5, 20).1.chunks(128) {
        let (out, moves) = traced::<StackDecoder>(&[("bias", "1.35")], &code, llrs);
        // With continuous noise, a depth and a metric identify a node.
        let nodes =
            BTreeSet::from_iter(moves.iter().map(|step| (step.depth, step.metric.to_bits())));
        assert_eq!(nodes.len() as u64, out.counters[0] + 1);
    }
}

#[test]
fn a_stack_of_one_path_is_successive_cancellation() {
    let code = pac(128, 64);
    let mut tree = CodeTree::new(&code).unwrap();
    for llrs in transmit(&code, 1.0, 20).1.chunks(128) {
        tree.start(llrs);
        for _ in 0..128 {
            let [zero, one] = tree.gains();
            tree.push(u8::from(one > zero));
        }
        let mut message = vec![0; 64];
        tree.message(&mut message);
        let found = decode::<StackDecoder>(&[("max_paths", "1")], &code, llrs).remove(0);
        assert_eq!((found.message, found.counters), (message, vec![128, 64]));
    }
}

#[test]
fn a_small_stack_counts_overflows_and_keeps_the_best_paths() {
    let (code, bias) = (pac(128, 64), ("bias", "1.35"));
    let (_, llrs) = transmit(&code, 2.0, 200);
    let large = decode::<StackDecoder>(&[bias], &code, &llrs);
    let small = decode::<StackDecoder>(&[bias, ("max_paths", "100")], &code, &llrs);
    let pairs = || large.iter().zip(&small);
    assert!(pairs().all(|(large, small)| small.counters[1] > 0 || small == large));
    let unharmed = |(large, small): &(&Decoded, &Decoded)| {
        small.counters[1] > 0
            && small.message == large.message
            && small.counters[0] == large.counters[0]
    };
    assert!(pairs().filter(unharmed).count() > 20);
}

#[test]
fn paths_survive_a_full_store_of_prefixes() {
    // So large a bias searches breadth first, and every path completes a word every 64 levels.
    let code = pac(4096, 4096);
    let (_, llrs) = transmit(&code, 3.0, 1);
    let (out, moves) = traced::<StackDecoder>(&[("bias", "8"), ("max_paths", "200")], &code, &llrs);
    assert!(moves.iter().filter(|step| step.depth % 64 == 0).count() > 9000);
    let bits = code.encode(&out.messages).into_iter().zip(llrs);
    let against = bits.map(|(bit, llr)| f64::from(if bit == 0 { -llr } else { llr }));
    let metric: f64 = against.map(|llr| libm::log2(2.0 / (1.0 + libm::exp(llr))) - 8.0).sum();
    assert!((moves.last().unwrap().metric - metric).abs() < 1e-4);
}
