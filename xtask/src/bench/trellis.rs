//! The decoders of tail-biting codes, against `viterbi` on the same code with a tail of zeros.

use super::measure::{Job, Stopwatch, median};
use crate::Result;
use crate::workspace::print_heading;

const LIST_VITERBI: &str = "{type: list-viterbi, list: 65536}";

/// The generators, the CRC, the decoder, the SNR in dB, and the frames to time.
const JOBS: [(&str, &str, &str, f64, u64); 8] = [
    ("133, 171", "none", "wava", 1.0, 100_000),
    ("133, 171", "none", "wava", 3.0, 200_000),
    ("133, 171", "none", "viterbi", 3.0, 100_000),
    ("515, 677", "none", "wava", 3.0, 100_000),
    ("75063, 56711", "none", "wava", 2.0, 2000),
    ("75063, 56711", "none", "viterbi", 2.0, 2000),
    ("133, 171", "0x145", LIST_VITERBI, 1.0, 20_000),
    ("133, 171", "0x145", LIST_VITERBI, 2.5, 100_000),
];

pub fn speed(stopwatch: &Stopwatch) -> Result {
    print_heading(&[
        "Tail-biting, K = 64",
        "Decoder",
        "SNR (dB)",
        "Frames per CPU-second",
        "Against zero-terminated `viterbi`",
        "FER",
    ]);
    for (generators, crc, decoder, snr_db, frames) in JOBS {
        let common = format!("type: convolutional, k: 64, generators: [{generators}]");
        let code = format!("{{{common}, termination: tail-biting, crc: {crc}}}");
        let job = Job::new(&code, decoder, snr_db, frames);
        let zero_terminated = Job::new(&format!("{{{common}}}"), "viterbi", snr_db, frames);
        let (mut speeds, mut ratios, mut fer) = (Vec::new(), Vec::new(), 0.0);
        for _ in 0..stopwatch.rounds {
            let measured = stopwatch.measure(&job)?;
            speeds.push(measured.frames_per_cpu_second);
            ratios.push(measured.frames_per_cpu_second / stopwatch.speed(&zero_terminated)?);
            fer = measured.fer;
        }
        let (speed, ratio) = (median(speeds), median(ratios));
        println!(
            "| ({generators}), CRC {crc} | `{decoder}` | {snr_db} | {speed:.0} | {ratio:.2} | {fer:.1e} |"
        );
    }
    Ok(())
}
