//! How a polar or PAC code sends fewer bits than its transform has.

use paclab_coding::bits::reversed_index;
use paclab_coding::construction::Output;
use paclab_plugin::{Param, Result, Setup};

pub(crate) const RATE_MATCHING: Param = Param::text(
    "rate_matching",
    "How to reach an n that is no power of two. auto punctures up to a rate of 7/16, as 5G does",
)
.choices(&["auto", "shorten", "puncture"])
.default("auto");

pub(crate) const PATTERN: Param = Param::text(
    "pattern",
    "The bits left out: the last or the first block, or those positions with their bits reversed",
)
.choices(&["block", "bit-reversed"])
.default("block");

/// What becomes of each output of the shortest transform that can send `n` bits. `count` of its
/// inputs carry data.
///
/// Bit j of x is the sum of those uᵢ whose index has all the binary ones of j. So the last bits of
/// x depend on the last bits of u alone, and the first bits of u reach only the first bits of x.
/// Reversing the bits of every index keeps that relation.
pub(crate) fn outputs(setup: &Setup, n: usize, count: usize) -> Result<Vec<Output>> {
    let mother_length = n.next_power_of_two();
    let punctures = match setup.text("rate_matching")?.as_str() {
        "auto" => 16 * count <= 7 * n,
        chosen => chosen == "puncture",
    };
    let (left_out, output) = match punctures {
        true => (0..mother_length - n, Output::Punctured),
        false => (n..mother_length, Output::Shortened),
    };
    let reverses = setup.text("pattern")? == "bit-reversed";
    let reverse = |index: usize| reversed_index(index, mother_length.ilog2());
    let mut outputs = vec![Output::Sent; mother_length];
    for index in left_out {
        outputs[if reverses { reverse(index) } else { index }] = output;
    }
    Ok(outputs)
}

/// The positions of the outputs of one kind, in ascending order.
pub(crate) fn positions(outputs: &[Output], kind: Output) -> Vec<usize> {
    (0..outputs.len()).filter(|&index| outputs[index] == kind).collect()
}
