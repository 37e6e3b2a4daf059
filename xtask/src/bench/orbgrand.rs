//! ORBGRAND, from frames that take a few queries to frames that take ten million.

use super::measure::{Job, Stopwatch, median};
use crate::Result;
use crate::workspace::print_heading;

const CRC: &str = "{type: cyclic, n: 128, polynomial: 0x11e7}";
const BCH: &str = "{type: bch, n: 128, k: 106}";
/// So far beyond its reach that every frame takes `max_queries`.
const HOPELESS: &str = "{type: bch, n: 128, k: 64}";
const MAX_QUERIES: u64 = 10_000_000;

pub fn speed(stopwatch: &Stopwatch) -> Result {
    let decoder = format!("{{type: orbgrand, max_queries: {MAX_QUERIES}}}");
    print_heading(&["`orbgrand`, at most 10⁷ queries", "Frames per CPU-second", "FER"]);
    for (name, code, snr_db, frames) in [
        ("CRC (128, 116)", CRC, 7.0, 300_000),
        ("CRC (128, 116)", CRC, 8.5, 1_000_000),
        ("eBCH (128, 106)", BCH, 6.5, 100_000),
        ("eBCH (128, 64), every frame to the limit", HOPELESS, -3.0, 500),
    ] {
        let job = Job::new(code, &decoder, snr_db, frames);
        let runs = stopwatch.each_round(|| stopwatch.measure(&job))?;
        let speed = median(runs.iter().map(|run| run.frames_per_cpu_second).collect());
        println!("| {name}, at {snr_db} dB | {speed:.0} | {:.1e} |", runs[0].fer);
    }
    Ok(())
}
