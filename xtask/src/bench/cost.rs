//! What coding gain costs: the CPU time of each curve of `short-codes.yaml`, at the SNR where its
//! FER is 10⁻³.

use std::fs;

use serde_json::Value;

use super::cost_figure::{self, Point};
use super::measure::{Job, Stopwatch, median};
use crate::Result;
use crate::workspace::print_heading;
use crate::workspace::root;

const SPEC_FOLDER: &str = "experiments/beyond";
const THRESHOLDS: &str = "results/beyond/short-codes/thresholds.md";
const FIGURE: &str = "docs/short-codes-cost.svg";
/// Long enough to hide the start of the program, and to average over the rare slow frames.
const SECONDS: f64 = 2.0;

pub fn at_threshold(stopwatch: &Stopwatch) -> Result {
    let spec = fs::read_to_string(root().join(SPEC_FOLDER).join("short-codes.yaml"))?;
    let spec: Value = serde_yaml::from_str(&spec)?;
    let (mut jobs, mut points) = (Vec::new(), Vec::new());
    for (label, ebn0_db) in thresholds()? {
        let mut curves = spec["curves"].as_array().into_iter().flatten();
        let curve = curves.find(|curve| curve["label"] == *label).ok_or_else(|| {
            format!("{THRESHOLDS} has the curve `{label}`, but its spec does not")
        })?;
        // These codes have rate ½, so Eb/N0 is also `snr_db`. JSON is valid YAML.
        let code = with_full_path(curve["code"].clone()).to_string();
        jobs.push(lengthened(
            stopwatch,
            Job::new(&code, &curve["decoder"].to_string(), ebn0_db, 500),
        )?);
        points.push(Point { label, ebn0_db, microseconds: 0.0 });
    }
    // Each round times every job, so that a slow spell of the machine does not fall on one alone.
    let round = || jobs.iter().map(|job| stopwatch.speed(job)).collect::<Result<Vec<_>>>();
    let rounds = stopwatch.each_round(round)?;
    print_heading(&["Code and decoder", "Eb/N0 for a FER of 10⁻³ (dB)", "µs per frame"]);
    for (index, Point { label, ebn0_db, microseconds }) in points.iter_mut().enumerate() {
        *microseconds = 1e6 / median(rounds.iter().map(|round| round[index]).collect());
        println!("| {label} | {ebn0_db:.2} | {microseconds:.1} |");
    }
    cost_figure::draw(&points, &root().join(FIGURE))?;
    println!("\nThe figure is in {FIGURE}.");
    Ok(())
}

/// Each curve's label and SNR, from rows such as `| PAC, Fano | 2.544 ± 0.025 | … |`.
fn thresholds() -> Result<Vec<(String, f64)>> {
    let table = fs::read_to_string(root().join(THRESHOLDS))?;
    let row = |line: &str| {
        let mut cells = line.split('|').skip(1).map(str::trim);
        let (label, snr) = (cells.next()?, cells.next()?.split(' ').next()?);
        Some((label.to_owned(), snr.parse().ok()?))
    };
    Ok(table.lines().filter_map(row).collect())
}

/// The timed spec is in another folder than the matrix that it names.
fn with_full_path(mut code: Value) -> Value {
    if let Some(Value::String(file)) = code.get_mut("parity_check_matrix") {
        *file = root().join(SPEC_FOLDER).join(&file).to_string_lossy().into_owned();
    }
    code
}

/// The job with enough frames to take about [`SECONDS`].
fn lengthened(stopwatch: &Stopwatch, mut job: Job) -> Result<Job> {
    loop {
        let frames = (SECONDS * stopwatch.speed(&job)?) as u64;
        if frames < 2 * job.frames {
            return Ok(Job { frames: frames.max(job.frames), ..job });
        }
        job.frames = frames;
    }
}
