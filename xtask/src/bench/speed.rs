//! The speed of each decoder at N = 128, in units of the textbook Fano decoder.

use super::measure::{Job, Stopwatch, median};
use super::{CONVOLUTIONAL, FANO, NR, PAC};
use crate::Result;
use crate::workspace::print_heading;

fn jobs() -> Vec<(&'static str, Job)> {
    let ca_scl =
        |options: &str, frames| Job::new(NR, &format!("{{type: ca-scl, {options}}}"), 2.5, frames);
    let osd = |order: u32, snr_db, frames| {
        Job::new(PAC, &format!("{{type: osd, order: {order}}}"), snr_db, frames)
    };
    vec![
        ("PAC, `fano`", Job::new(PAC, FANO, 2.5, 300_000)),
        ("PAC, `fano` at 3.5 dB", Job::new(PAC, FANO, 3.5, 600_000)),
        ("PAC, `stack`", Job::new(PAC, "{type: stack, bias: 1.35}", 2.5, 200_000)),
        ("PAC, `scl`, L = 32", Job::new(PAC, "{type: scl, list: 32}", 2.5, 50_000)),
        ("PAC, `osd`, order 2 at 3 dB", osd(2, 3.0, 100_000)),
        ("PAC, `osd`, order 3 at 2 dB", osd(3, 2.0, 30_000)),
        ("PAC, `osd`, order 4", osd(4, 2.5, 10_000)),
        ("5G, `ca-scl`, L = 8", ca_scl("list: 8", 200_000)),
        ("5G, `ca-scl`, L = 8, `exact: true`", ca_scl("list: 8, exact: true", 100_000)),
        ("5G, `ca-scl`, L = 32", ca_scl("list: 32", 50_000)),
        ("5G, `ca-scl`, L = 64", ca_scl("list: 64", 30_000)),
        ("5G, adaptive `ca-scl`, L ≤ 64", ca_scl("list: 64, adaptive: true", 300_000)),
        ("5G, `sc`", Job::new(NR, "sc", 2.5, 2_000_000)),
        ("(133, 171), `fano` at 4 dB", Job::new(CONVOLUTIONAL, "fano", 4.0, 200_000)),
        ("(133, 171), `viterbi` at 4 dB", Job::new(CONVOLUTIONAL, "viterbi", 4.0, 400_000)),
    ]
}

/// The values of `PACLAB_ISA` that are timed. One that the processor lacks is left out.
const INSTRUCTION_SETS: [&str; 3] = ["avx512", "avx2", "portable"];
const UNIT_SNR_DB: f64 = 2.5;

pub fn against_baseline(stopwatch: &Stopwatch) -> Result {
    let mut sets = Vec::new();
    for set in INSTRUCTION_SETS {
        sets.extend(stopwatch.has_instruction_set(set)?.then_some(set));
    }
    print_heading(&[&["Job"], &sets[..], &["FER"]].concat());
    let mut units = Vec::new();
    for (name, job) in jobs() {
        // This job is the baseline's own, so it is compared at its own SNR.
        let baseline_snr_db = if job.decoder == FANO { job.snr_db } else { UNIT_SNR_DB };
        let on_set = |&instruction_set| stopwatch.measure(&Job { instruction_set, ..job.clone() });
        // A shared machine's speed drifts within a minute, so each round has its own baseline.
        let rounds = stopwatch.each_round(|| {
            let unit = stopwatch.baseline(baseline_snr_db)?;
            Ok((unit, sets.iter().map(on_set).collect::<Result<Vec<_>>>()?))
        })?;
        let speed = |set: usize| {
            let ratios = rounds.iter().map(|(unit, runs)| runs[set].frames_per_cpu_second / unit);
            format!("{:.1}", median(ratios.collect()))
        };
        let speeds = Vec::from_iter((0..sets.len()).map(speed)).join(" | ");
        println!("| {name} | {speeds} | {:.1e} |", rounds[0].1[0].fer);
        if baseline_snr_db == UNIT_SNR_DB {
            units.extend(rounds.iter().map(|(unit, _)| unit));
        }
    }
    println!("\nOne unit is {:.0} frames per CPU-second.", median(units));
    Ok(())
}
