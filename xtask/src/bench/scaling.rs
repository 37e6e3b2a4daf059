//! How time and memory change with the threads, the plugins, the length, the list and the frames.

use super::measure::{Job, Stopwatch, median};
use super::{FANO, NR, PAC};
use crate::Result;
use crate::workspace::print_heading;

pub fn threads_and_plugins(stopwatch: &Stopwatch) -> Result {
    print_heading(&["Comparison", "Ratio of speeds"]);
    for (snr_db, frames) in [(2.5, 500_000), (0.0, 3000)] {
        let job = Job::new(PAC, FANO, snr_db, frames);
        let seconds = |threads| {
            stopwatch.measure(&Job { threads, ..job.clone() }).map(|measured| measured.wall_seconds)
        };
        let ratio = stopwatch.median_of(|| Ok(seconds(1)? / seconds(2)?))?;
        println!("| Two threads against one, `fano` at {snr_db} dB | {ratio:.2} |");
    }
    for (name, job) in
        [("fano", Job::new(PAC, FANO, 2.5, 70_000)), ("sc", Job::new(NR, "sc", 2.5, 1_500_000))]
    {
        let loaded = Job { loads_plugins: true, ..job.clone() };
        // A few percent is less than a shared machine drifts, so this takes many short pairs.
        let pair = |_| Ok(stopwatch.speed(&loaded)? / stopwatch.speed(&job)?);
        let ratio = median((0..5 * stopwatch.rounds).map(pair).collect::<Result<_>>()?);
        println!("| Loaded plugins against built-in, `{name}` | {ratio:.2} |");
    }
    Ok(())
}

/// Time per frame over N log N or L log L, relative to the smallest size.
pub fn growth(stopwatch: &Stopwatch) -> Result {
    let row = |name: &str, sizes: [u64; 4], job: &dyn Fn(u64) -> Job| -> Result {
        let cost = |size: u64| {
            Ok::<_, Box<dyn std::error::Error>>(
                1.0 / stopwatch.speed(&job(size))? / (size * u64::from(size.ilog2())) as f64,
            )
        };
        let costs = sizes
            .iter()
            .map(|&size| stopwatch.median_of(|| cost(size)))
            .collect::<Result<Vec<_>>>()?;
        let cells: Vec<String> =
            costs.iter().map(|cost| format!("{:.2}", cost / costs[0])).collect();
        println!("| {name} | {} |", cells.join(" | "));
        Ok(())
    };
    print_heading(&["Time over N log N, rate ½ at 6 dB", "N = 128", "512", "1024", "4096"]);
    let decoders = [
        ("`fano`", "fano", 80e6),
        ("`stack`", "stack", 80e6),
        ("`sc`", "sc", 300e6),
        ("`scl`, L = 8", "{type: scl, list: 8}", 40e6),
    ];
    for (name, decoder, bits) in decoders {
        let code = |n: u64| format!("{{type: pac, n: {n}, k: {}, rule: polar}}", n / 2);
        row(name, [128, 512, 1024, 4096], &|n| Job::new(&code(n), decoder, 6.0, bits as u64 / n))?;
    }
    print_heading(&["Time over L log L", "L = 8", "64", "512", "4096"]);
    row("PAC, `scl`", [8, 64, 512, 4096], &|list| {
        Job::new(PAC, &format!("{{type: scl, list: {list}}}"), 2.5, 500_000 / list)
    })
}

pub fn memory(stopwatch: &Stopwatch) -> Result {
    print_heading(&["Peak memory on two threads", "Frames", "MB"]);
    let jobs = [
        ("5G, `sc`", Job::new(NR, "sc", 2.5, 1_000_000)),
        ("5G, `sc`", Job::new(NR, "sc", 2.5, 100_000_000)),
        ("PAC, `fano` at 2.5 dB", Job::new(PAC, FANO, 2.5, 1_000_000)),
        ("PAC, `fano` at 0 dB", Job::new(PAC, FANO, 0.0, 1000)),
        ("PAC, `stack` at 0 dB", Job::new(PAC, "{type: stack, bias: 1.35}", 0.0, 500)),
        ("PAC, `osd`, order 4", Job::new(PAC, "{type: osd, order: 4}", 2.5, 2000)),
    ];
    for (name, job) in jobs {
        let peak = stopwatch.measure(&Job { threads: 2, ..job.clone() })?.peak_megabytes;
        println!("| {name} | {:e} | {peak:.0} |", job.frames);
    }
    Ok(())
}
