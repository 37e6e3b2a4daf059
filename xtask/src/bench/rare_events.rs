//! What the rare-event estimator saves over counting errors.

use super::measure::{Job, Stopwatch, median};
use super::{CONVOLUTIONAL, FANO, PAC};
use crate::Result;
use crate::workspace::print_heading;

const RELATIVE_ERROR: f64 = 0.2;
/// The cost of an estimate varies from seed to seed, so each round has several.
const SEEDS_PER_ROUND: usize = 3;

/// Each with the plain frames that are timed. The last two SNRs give a FER of 1e-9.
fn jobs() -> [(&'static str, Job); 3] {
    let polar = "{type: polar, n: 128, k: 64, rule: polar}";
    [
        ("PAC, `fano`", Job::new(PAC, FANO, 5.25, 3_000_000)),
        ("(133, 171), `viterbi`", Job::new(CONVOLUTIONAL, "viterbi", 6.87, 1_000_000)),
        ("Polar, `sc`", Job::new(polar, "sc", 7.84, 5_000_000)),
    ]
}

pub fn against_counting(stopwatch: &Stopwatch) -> Result {
    print_heading(&[
        "Job",
        "SNR (dB)",
        "FER",
        "CPU-seconds, mean (range)",
        "CPU-hours to count",
        "Times as fast",
        "Peak MB",
    ]);
    for (name, job) in jobs() {
        let (mut plain_speeds, mut estimates) = (Vec::new(), Vec::new());
        for seed in 0..stopwatch.rounds * SEEDS_PER_ROUND {
            if seed % SEEDS_PER_ROUND == 0 {
                plain_speeds.push(stopwatch.speed(&job)?);
            }
            let keys = format!(
                "seed: {}\nestimator: rare-event\nstop: {{relative_error: {RELATIVE_ERROR}}}",
                seed + 1
            );
            estimates.push(stopwatch.measure_with(&job, &keys)?);
        }
        let count = estimates.len() as f64;
        let fer = estimates.iter().map(|it| it.fer).sum::<f64>() / count;
        let seconds = || estimates.iter().map(|it| it.cpu_seconds);
        let mean = seconds().sum::<f64>() / count;
        let (least, most) =
            (seconds().fold(f64::INFINITY, f64::min), seconds().fold(0.0, f64::max));
        let to_count = 1.0 / (RELATIVE_ERROR * RELATIVE_ERROR * fer * median(plain_speeds));
        let peak = estimates.iter().map(|it| it.peak_megabytes).fold(0.0, f64::max);
        let (snr_db, hours, ratio) = (job.snr_db, to_count / 3600.0, to_count / mean);
        println!(
            "| {name} | {snr_db} | {fer:.1e} | {mean:.2} ({least:.2} to {most:.2}) | {hours:.1} | {ratio:.0} | {peak:.0} |"
        );
    }
    Ok(())
}
