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

pub fn against_baseline(stopwatch: &Stopwatch) -> Result {
    let jobs = jobs();
    let (mut rounds, mut units) = (Vec::new(), Vec::new());
    for _ in 0..stopwatch.rounds {
        let (unit, unit_at_high_snr) = (stopwatch.baseline(2.5)?, stopwatch.baseline(3.5)?);
        let measure = |(_, job): &(_, Job)| {
            // This job is the baseline's own, so it is compared at its own SNR.
            let unit =
                if job.decoder == FANO && job.snr_db == 3.5 { unit_at_high_snr } else { unit };
            let measurement = stopwatch.measure(job)?;
            Ok((measurement.frames_per_cpu_second / unit, measurement.fer))
        };
        rounds.push(jobs.iter().map(measure).collect::<Result<Vec<_>>>()?);
        units.push(unit);
    }
    println!("\nOne unit is {:.0} frames per CPU-second.", median(units));
    print_heading(&["Job", "Units", "FER"]);
    for (index, (name, _)) in jobs.iter().enumerate() {
        let speed = median(rounds.iter().map(|round| round[index].0).collect());
        println!("| {name} | {speed:.1} | {:.1e} |", rounds[0][index].1);
    }
    Ok(())
}

pub fn instruction_sets(stopwatch: &Stopwatch) -> Result {
    print_heading(&["Speed against the best set", "`avx2`", "`portable`"]);
    let kernels = ["PAC, `fano`", "5G, `ca-scl`, L = 8", "5G, `sc`", "PAC, `osd`, order 3 at 2 dB"];
    for (name, job) in jobs().into_iter().filter(|(name, _)| kernels.contains(name)) {
        let job = Job { frames: job.frames / 3, ..job };
        let share = |instruction_set| -> Result<String> {
            if !stopwatch.has_instruction_set(instruction_set)? {
                return Ok("absent".into());
            }
            let forced = Job { instruction_set, ..job.clone() };
            Ok(format!(
                "{:.2}",
                stopwatch.median_of(|| Ok(stopwatch.speed(&forced)? / stopwatch.speed(&job)?))?
            ))
        };
        println!("| {name} | {} | {} |", share("avx2")?, share("portable")?);
    }
    Ok(())
}
