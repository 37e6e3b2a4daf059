//! Tests of the decoders, and what they share.

mod bias;
mod extremes;
mod fano;
mod hardware;
mod llr_scaling;
mod max_threshold;
mod stack;
mod trees;

use paclab_coding::{Code, CodeTree, Crc, Noise, Polar, Trellis, isa};
use paclab_plugin::host::{self, Move, Signals};
use paclab_plugin::testing::{self, Decoded};
use paclab_plugin::{About, Batch, Decoder, Frame, Param, Plugin, Result, Setup, Status};

use crate::bias::{BIAS, Bias, DESIGN_SNR_DB, FROZEN_SCALE, SCALE};
use crate::decoders::{MAX_THRESHOLD, thresholds};
use crate::driver::Driver;
use crate::fano::{Fano, Limits};
use crate::hardware::EXACT;
use crate::metric::Decision;

type Params<'a> = &'a [(&'a str, &'a str)];

/// Fano with its internal choices as parameters. A frontier of 0 makes it go move by move.
struct OpenFano(Driver<Fano>);

impl Decoder for OpenFano {
    const ABOUT: About = About::new("open-fano", "1", "").params(&[
        BIAS,
        SCALE,
        FROZEN_SCALE,
        DESIGN_SNR_DB,
        EXACT,
        MAX_THRESHOLD,
        Param::number("delta", "").default("2"),
        Param::integer("max_visits", "").optional(),
        Param::integer("max_visits_per_level", "").optional(),
        Param::integer("frontier", "").default("100000"),
        Param::integer("isa", "").default("0"),
        Param::boolean("fast", "").default("true"),
    ]);
    const COUNTERS: &'static [&'static str] = &["visits"];
    const HEEDS_HELD_POSITIONS: bool = true;

    fn new(setup: &Setup) -> Result<Self> {
        let limit = |name| setup.integer(name).ok();
        let limits =
            Limits { total: limit("max_visits"), per_level: limit("max_visits_per_level") };
        let (code, frontier) = (setup.code()?, setup.integer("frontier")? as usize);
        let tree = CodeTree::new(code)?;
        let biases = Bias::from_setup(setup)?.of_levels(code, &tree)?;
        let fano = Fano::new(tree.height(), thresholds(setup)?, limits, frontier).unwrap();
        let (_, level) = isa::available()[setup.integer("isa")? as usize];
        let driver = Driver::new(fano, code, tree, &biases, 1.0, level).unwrap();
        Ok(Self(if setup.boolean("fast")? { driver } else { driver.plain_only() }))
    }

    fn decode(&mut self, frame: Frame) -> Result<Status> {
        Ok(self.0.decode(frame))
    }

    fn decode_batch(&mut self, batch: Batch) -> Result<()> {
        self.0.decode_batch(batch);
        Ok(())
    }
}

/// The bias of each level that the number `bias` stands for in a plugin.
fn level_biases(code: &Code, tree: &CodeTree, bias: f64) -> Vec<f64> {
    let bias = bias * code.trellis().map_or(1, |trellis| trellis.taps().len()) as f64;
    (0..tree.height()).map(|level| if tree.branches_at(level) { bias } else { 0.0 }).collect()
}

fn textbook_fano(code: &Code, bias: f64, delta: f64, llrs: &[f32]) -> Decision {
    let mut tree = CodeTree::new(code).unwrap();
    let biases = level_biases(code, &tree, bias);
    crate::fano::textbook::decode(&mut tree, &biases, delta, llrs)
}

/// The plain tree must equal the textbook decoder. The fast tree's visits may differ by rounding.
#[track_caller]
fn assert_textbook_fano(code: &Code, fast: &Decoded, plain: &Decoded, expected: &Decision) {
    let visits = expected.visits();
    assert_eq!((&plain.message, plain.counters[0]), (&expected.message, visits));
    assert_eq!(fast.message, expected.message);
    let (found, rounding) = (fast.counters[0], code.length() as u64 / 16);
    assert!(found.abs_diff(visits) <= rounding, "{found} visits against {visits}");
}

fn decode<D: Decoder>(params: Params, code: &Code, llrs: &[f32]) -> Vec<Decoded> {
    testing::decode::<D>(params, code, llrs).unwrap()
}

/// Decodes the frames in batches of one, which leaves the greedy paths out.
fn decode_singly<D: Decoder>(params: Params, code: &Code, llrs: &[f32]) -> Vec<Decoded> {
    llrs.chunks(code.length()).flat_map(|llrs| decode::<D>(params, code, llrs)).collect()
}

/// The result for one frame, and the moves that led to it.
fn traced<D: Decoder>(params: Params, code: &Code, llrs: &[f32]) -> (host::Decoded, Vec<Move>) {
    let component = testing::configure(Plugin::decoder::<D>(), params).unwrap();
    let (mut out, mut moves) = (host::Decoded::default(), Vec::new());
    let mut decoder = component.decoder(code, None).unwrap();
    decoder
        .decode(llrs, &mut out, &Signals::default(), Some(&mut |step| moves.push(step)))
        .unwrap();
    (out, moves)
}

/// The heaviest rows, and among equals the highest.
fn rm_set(length: usize, count: usize) -> Vec<usize> {
    let mut rows = Vec::from_iter(0..length);
    rows.sort_by_key(|&row| (row.count_ones(), row));
    rows[length - count..].sort_unstable();
    rows.split_off(length - count)
}

fn pac(length: usize, dimension: usize) -> Code {
    Polar::new(length, &rm_set(length, dimension)).unwrap().with_taps(0o155).unwrap().into()
}

/// A code of each kind, with an SNR at which searches are lively but short.
fn assorted_codes() -> Vec<(Code, f64)> {
    let crc = Crc::new(0x61).unwrap();
    // The heaviest rows below 120, in no order, behind a CRC and two parity checks. The last eight
    // bits are shortened, four are punctured, and two are repeated.
    let mut data = rm_set(128, 64);
    data.retain(|&row| row < 120 && row != 60 && row != 113);
    data.rotate_left(17);
    let sent = Vec::from_iter((4..120).chain([50, 70]));
    let like_5g =
        Polar::new(128, &data).and_then(|polar| polar.with_crc(crc)?.with_checks(&[60, 113]));
    let like_5g = like_5g.unwrap().with_rate_matching(&sent, &Vec::from_iter(120..128));
    let (sent, shortened) = (Vec::from_iter(0..100), Vec::from_iter(100..128));
    let rows = Vec::from_iter(rm_set(128, 64).into_iter().filter(|&row| row < 100));
    let shortened_pac = Polar::new(128, &rows).and_then(|polar| {
        polar
            .with_taps(0o155)?
            .with_held_positions(&shortened)?
            .with_rate_matching(&sent, &shortened)
    });
    vec![
        (pac(4, 2), 0.0),
        (pac(8, 4), 0.0),
        (pac(32, 16), 1.0),
        (pac(128, 64), 2.5),
        (pac(256, 93), 2.0),
        (pac(1024, 386), 4.5),
        (Polar::new(64, &rm_set(64, 28)).unwrap().with_crc(crc).unwrap().into(), 2.0),
        (like_5g.unwrap().into(), 3.0),
        (Trellis::new(150, &[0o155, 0o117]).unwrap().into(), 2.5),
        (shortened_pac.unwrap().into(), 2.0),
    ]
}

/// Random messages, and their LLRs after the BI-AWGN channel.
fn transmit(code: &Code, snr_db: f64, frames: u64) -> (Vec<Vec<u8>>, Vec<f32>) {
    let snr = libm::exp10(snr_db / 10.0) as f32;
    let (mut messages, mut llrs) = (Vec::new(), Vec::new());
    for frame in 0..frames {
        let mut normals = vec![0.0; code.dimension() + code.length()];
        Noise::new(1, frame).normals(&mut normals);
        let (signs, noise) = normals.split_at(code.dimension());
        let message = Vec::from_iter(signs.iter().map(|&sign| u8::from(sign < 0.0)));
        let symbols = code.encode(&message).into_iter().map(|bit| 1.0 - 2.0 * f32::from(bit));
        llrs.extend(symbols.zip(noise).map(|(x, z)| 2.0 * (snr * x + snr.sqrt() * z)));
        messages.push(message);
    }
    (messages, llrs)
}

/// The LLRs of a channel with three outputs, on which many metrics are equal.
fn quantised(llrs: &[f32]) -> Vec<f32> {
    llrs.iter().map(|&llr| if llr.abs() < 0.5 { 0.0 } else { 4_f32.copysign(llr) }).collect()
}
