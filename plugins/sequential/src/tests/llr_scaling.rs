//! Decoders that scale the channel's LLRs.

use paclab_plugin::abi::PACLAB_MAX_LLR;

use super::*;
use crate::decoders::{BoundedFanoDecoder, FanoDecoder, StackDecoder};

#[test]
fn it_is_the_decoder_of_scaled_llrs() {
    fn check<D: Decoder>(params: Params, code: &Code, llrs: &[f32]) {
        let scaled = Vec::from_iter(llrs.iter().map(|llr| 1.5 * llr));
        let found = decode::<D>(&[params, &[("llr_scale", "1.5")]].concat(), code, llrs);
        assert_eq!(found, decode::<D>(params, code, &scaled));
    }
    for (code, snr_db) in assorted_codes() {
        let (_, llrs) = transmit(&code, snr_db + 1.5, 19);
        check::<FanoDecoder>(&[], &code, &llrs);
        check::<BoundedFanoDecoder>(&[("llr_bits", "6")], &code, &llrs);
        check::<StackDecoder>(&[], &code, &llrs);
    }
}

/// A bias of 1 or more makes every metric fall along its path, so the first leaf is the best.
#[test]
fn with_a_large_bias_the_stack_is_maximum_likelihood_at_any_scale() {
    let (code, bias) = (pac(16, 7), format!("{:?}", [1.0; 16]));
    let messages =
        Vec::from_iter((0..128).map(|at| Vec::from_iter((0..7).map(|bit| at >> bit & 1))));
    for llrs in transmit(&code, -2.0, 40).1.chunks(16) {
        let cost = |message: &Vec<u8>| {
            code.encode(message)
                .iter()
                .zip(llrs)
                .map(|(&bit, llr)| f32::from(bit) * llr)
                .sum::<f32>()
        };
        let likeliest = messages.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap();
        for scale in ["0.1", "1.5", "10"] {
            let found =
                decode::<StackDecoder>(&[("bias", &bias), ("llr_scale", scale)], &code, llrs);
            assert_eq!(&found[0].message, likeliest, "at a scale of {scale}");
        }
    }
}

#[test]
fn the_largest_llrs_stay_as_they_are() {
    let (code, mut llrs) = (pac(128, 64), vec![PACLAB_MAX_LLR; 128]);
    llrs[5] = -PACLAB_MAX_LLR;
    let found = decode::<FanoDecoder>(&[("llr_scale", "10")], &code, &llrs);
    assert_eq!(found, decode::<FanoDecoder>(&[], &code, &llrs));
    assert_eq!(found[0].message, [0; 64]);
}
