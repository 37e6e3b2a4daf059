//! Belief propagation: beside the program `ldpc-toolbox`, and as the code grows.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use wait4::Wait4;

use super::measure::{Job, Stopwatch, median};
use crate::Result;
use crate::workspace::print_heading;
use crate::workspace::{output, root};

const PEER: &str = "ldpc-toolbox";
/// The fastest decoder of version 0.12: layered, with the A-Min* rule on 8-bit messages.
const PEER_DECODER: &str = "HLAminstari8";
const ITERATIONS: u32 = 50;

/// A code of rate ½, whose `snr_db` is therefore also its Eb/N0.
struct Case {
    name: &'static str,
    file: &'static str,
    snr_db: f64,
    frames: u64,
    min_sum: &'static str,
}

const CASES: [Case; 2] = [
    Case {
        name: "CCSDS (128, 64)",
        file: "ccsds-128-64.qc",
        snr_db: 3.5,
        frames: 400_000,
        min_sum: "scale: 0.8",
    },
    Case {
        name: "WiMAX (576, 288)",
        file: "wimax-576-288.qc",
        snr_db: 2.0,
        frames: 80_000,
        min_sum: "offset: 0.4",
    },
];

pub fn against_peer(stopwatch: &Stopwatch) -> Result {
    let has_peer = Command::new(PEER).arg("--help").output().is_ok();
    if !has_peer {
        println!("\n`{PEER}` is not on the PATH, so `bp` is measured alone.");
    }
    print_heading(&["Code", "Decoder, layered", "Frames per CPU-second", "Ratio of speeds", "FER"]);
    for case in CASES {
        let code = code_from(&root().join("experiments/beyond").join(case.file));
        let rules = ["exact: true", case.min_sum];
        let job = |rule| {
            let decoder =
                format!("{{type: bp, schedule: layered, iterations: {ITERATIONS}, {rule}}}");
            Job::new(&code, &decoder, case.snr_db, case.frames)
        };
        let mut names = Vec::from_iter(rules.map(|rule| format!("`bp`, `{rule}`")));
        names.extend(has_peer.then(|| format!("{PEER}, `{PEER_DECODER}`")));
        let round = || -> Result<Vec<Run>> {
            let ours = rules.iter().map(|rule| {
                let measured = stopwatch.measure(&job(rule))?;
                Ok(Run { speed: measured.frames_per_cpu_second, fer: measured.fer })
            });
            ours.chain(has_peer.then(|| run_peer(stopwatch, &code, case.snr_db))).collect()
        };
        let rounds = stopwatch.each_round(round)?;
        for (index, name) in names.iter().enumerate() {
            let typical = |of: &dyn Fn(&Vec<Run>) -> f64| median(rounds.iter().map(of).collect());
            let (speed, fer) = (typical(&|r| r[index].speed), typical(&|r| r[index].fer));
            let ratio = if has_peer {
                format!("{:.1}", typical(&|r| r[index].speed / r[rules.len()].speed))
            } else {
                String::new()
            };
            let code = format!("{} at {} dB", case.name, case.snr_db);
            println!("| {code} | {name} | {speed:.0} | {ratio} | {fer:.2e} |");
        }
    }
    Ok(())
}

struct Run {
    /// In frames per CPU-second.
    speed: f64,
    fer: f64,
}

/// A whole simulation by the peer, on one thread, with the matrix that paclab exports.
fn run_peer(stopwatch: &Stopwatch, code: &str, ebn0_db: f64) -> Result<Run> {
    let folder = tempfile::tempdir()?;
    let (alist, table) = (folder.path().join("code.alist"), folder.path().join("ber.txt"));
    let export = ["export", "--code", code, "--as", "alist"];
    fs::write(&alist, output(stopwatch.paclab().args(export))?)?;
    let options = format!(
        "--decoder {PEER_DECODER} --max-iter {ITERATIONS} --frame-errors 400 --num-threads 1 \
         --min-ebn0 {ebn0_db} --max-ebn0 {ebn0_db} --step-ebn0 1"
    );
    let mut command = Command::new(PEER);
    command.arg("ber").arg(&alist).args(options.split(' ')).arg("--output-file").arg(&table);
    let usage = command.stdout(Stdio::null()).spawn()?.wait4()?;
    if !usage.status.success() {
        return Err(format!("{PEER} ended with {}", usage.status).into());
    }
    // Its last line is: Eb/N0 | frames | bit errors | frame errors | …
    let text = fs::read_to_string(table)?;
    let cells = text.lines().last().unwrap_or("").split('|');
    let numbers: Vec<f64> = cells.map_while(|cell| cell.trim().parse().ok()).collect();
    let [_, frames, _, errors, ..] = numbers[..] else {
        return Err(format!("{PEER} wrote a table of an unknown form").into());
    };
    let seconds = (usage.rusage.utime + usage.rusage.stime).as_secs_f64();
    Ok(Run { speed: frames / seconds, fer: errors / frames })
}

/// Time for each edge of H, relative to the smallest code, and peak memory. The SNR is so low that
/// every frame takes all its iterations.
pub fn growth(stopwatch: &Stopwatch) -> Result {
    print_heading(&["`bp`, 10 iterations: N", "Edges", "Time per edge", "Peak MB"]);
    let folder = tempfile::tempdir()?;
    let mut first = None;
    for length in [256, 1024, 4096, 16_384] {
        let file = folder.path().join(format!("{length}.qc"));
        fs::write(&file, regular_code(length / 8))?;
        let frames = (1 << 26) / length;
        let job = Job::new(&code_from(&file), "{type: bp, iterations: 10}", -3.0, frames);
        let runs = stopwatch.each_round(|| stopwatch.measure(&job))?;
        let edges = 3 * length;
        let speed = median(runs.iter().map(|run| run.frames_per_cpu_second).collect());
        let time = 1.0 / speed / edges as f64;
        let relative = time / *first.get_or_insert(time);
        println!("| {length} | {edges} | {relative:.2} | {:.0} |", runs[0].peak_megabytes);
    }
    Ok(())
}

/// A (3, 6)-regular quasi-cyclic code of 4 by 8 blocks, as a `.qc` file.
fn regular_code(block_size: u64) -> String {
    let shift = |row: u64, column: u64| match column % 4 == row {
        true => "-1".to_owned(),
        false => ((row * column + 1).pow(3) % block_size).to_string(),
    };
    let row = |row| Vec::from_iter((0..8).map(|column| shift(row, column))).join(" ");
    format!("8 4 {block_size}\n{}\n", Vec::from_iter((0..4).map(row)).join("\n"))
}

fn code_from(file: &Path) -> String {
    format!("{{type: linear, parity_check_matrix: {file:?}}}")
}
