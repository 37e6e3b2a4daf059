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

pub fn against_baseline(stopwatch: &Stopwatch) -> Result {
    let mut sets = Vec::new();
    for set in INSTRUCTION_SETS {
        sets.extend(stopwatch.has_instruction_set(set)?.then_some(set));
    }
    let jobs = jobs();
    let rounds = stopwatch.each_round(|| Round::measure(stopwatch, &jobs, &sets))?;
    let unit = median(rounds.iter().map(|round| round.unit).collect());
    println!("\nOne unit is {unit:.0} frames per CPU-second.");
    print_heading(&[&["Job"], &sets[..], &["FER"]].concat());
    for (job, (name, _)) in jobs.iter().enumerate() {
        let speed =
            |set: usize| median(rounds.iter().map(|round| round.speeds[job][set]).collect());
        let speeds = Vec::from_iter((0..sets.len()).map(|set| format!("{:.1}", speed(set))));
        println!("| {name} | {} | {:.1e} |", speeds.join(" | "), rounds[0].fers[job]);
    }
    Ok(())
}

struct Round {
    /// The baseline's frames per CPU-second.
    unit: f64,
    /// In units, for each job and each instruction set.
    speeds: Vec<Vec<f64>>,
    fers: Vec<f64>,
}

impl Round {
    fn measure(stopwatch: &Stopwatch, jobs: &[(&str, Job)], sets: &[&'static str]) -> Result<Self> {
        let (unit, unit_at_high_snr) = (stopwatch.baseline(2.5)?, stopwatch.baseline(3.5)?);
        let mut round = Self { unit, speeds: Vec::new(), fers: Vec::new() };
        for (_, job) in jobs {
            // This job is the baseline's own, so it is compared at its own SNR.
            let is_at_high_snr = job.decoder == FANO && job.snr_db == 3.5;
            let unit = if is_at_high_snr { unit_at_high_snr } else { unit };
            let measure =
                |&instruction_set| stopwatch.measure(&Job { instruction_set, ..job.clone() });
            let runs = sets.iter().map(measure).collect::<Result<Vec<_>>>()?;
            round.speeds.push(runs.iter().map(|run| run.frames_per_cpu_second / unit).collect());
            round.fers.push(runs[0].fer);
        }
        Ok(round)
    }
}
