//! `cargo xtask calibrate`: repeats the rare-event estimator over many seeds on points whose FER is
//! known, and prints how often its 95% intervals hold the truth.

use std::fs;
use std::path::Path;

use serde::Deserialize;
use serde_yaml::Mapping;

use crate::Result;
use crate::workspace::{Paclab, output, print_heading};

const CASES: &str = include_str!("cases.yaml");
/// The least share of reliable intervals that must hold the truth.
const LEAST_COVERAGE: f64 = 0.9;
/// The most by which the mean estimate of a case may be off.
const MOST_BIAS: f64 = 0.25;

#[derive(clap::Args)]
pub struct Args {
    /// Run only the cases whose names contain this
    #[arg(default_value = "")]
    only: String,
    /// The relative error to stop at
    #[arg(long, default_value_t = 0.2)]
    relative_error: f64,
    /// The first seed
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Use at most this many seeds for a case
    #[arg(long, default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    curve: Mapping,
    fer: f64,
    doubt: f64,
    origin: String,
    seeds: u64,
    #[serde(default)]
    tuned_on: bool,
}

/// A row of `points.csv`.
#[derive(Deserialize)]
struct Run {
    fer: Option<f64>,
    fer_low: Option<f64>,
    fer_high: Option<f64>,
    reliable: bool,
}

#[derive(Default)]
struct Coverage {
    runs: usize,
    reliable: usize,
    /// The reliable intervals that hold the reference value.
    exactly: usize,
    /// Those that do once its own uncertainty is added to theirs.
    with_doubt: usize,
}

impl Coverage {
    fn add(&mut self, case: &Case, run: &Run) {
        self.runs += 1;
        let (true, Some(fer), Some(low), Some(high)) =
            (run.reliable, run.fer, run.fer_low, run.fer_high)
        else {
            return;
        };
        let (miss, reach) =
            ((case.fer - fer).abs(), if case.fer < fer { fer - low } else { high - fer });
        self.reliable += 1;
        self.exactly += usize::from(miss <= reach);
        self.with_doubt += usize::from(miss <= reach.hypot(case.doubt * case.fer));
    }

    fn cells(&self) -> String {
        let share = |count: usize| 100.0 * count as f64 / self.reliable.max(1) as f64;
        let (exactly, with_doubt) = (share(self.exactly), share(self.with_doubt));
        format!("{} of {} | {exactly:.0}% | {with_doubt:.0}%", self.reliable, self.runs)
    }
}

impl Args {
    pub fn run(&self) -> Result {
        let mut cases: Vec<Case> = serde_yaml::from_str(CASES)?;
        cases.retain(|case| case.name.contains(&self.only));
        if cases.is_empty() {
            return Err(format!("no case has `{}` in its name", self.only).into());
        }
        let (paclab, folder) = (Paclab::build()?, tempfile::tempdir()?);
        let (mut all, mut held_out) = (Coverage::default(), Coverage::default());
        let mut largest_bias = 0.0_f64;
        print_heading(&[
            "Case",
            "Truth",
            "From",
            "Mean over truth",
            "Reliable",
            "Covered",
            "With the truth's doubt",
        ]);
        for case in &cases {
            let seeds = (self.seed..).take(case.seeds.min(self.seeds) as usize);
            let runs = seeds.map(|seed| self.simulate(&paclab, case, seed, folder.path()));
            let (runs, mut coverage) = (runs.collect::<Result<Vec<_>>>()?, Coverage::default());
            for run in &runs {
                coverage.add(case, run);
                all.add(case, run);
                if !case.tuned_on {
                    held_out.add(case, run);
                }
            }
            let mean = runs.iter().filter_map(|run| run.fer).sum::<f64>() / runs.len() as f64;
            let (Case { name, fer, origin, .. }, ratio) = (case, mean / case.fer);
            let mark = if case.tuned_on { " †" } else { "" };
            println!("| {name}{mark} | {fer:.2e} | {origin} | {ratio:.2} | {} |", coverage.cells());
            largest_bias = largest_bias.max((ratio - 1.0).abs());
        }
        println!("| All | | | | {} |", all.cells());
        println!("| All without † | | | | {} |", held_out.cells());
        if all.reliable == 0 || (all.exactly as f64) < LEAST_COVERAGE * all.reliable as f64 {
            return Err(format!("the coverage is below {LEAST_COVERAGE}").into());
        }
        if largest_bias > MOST_BIAS {
            return Err(format!("the mean of a case is off by more than {MOST_BIAS} of it").into());
        }
        Ok(())
    }

    fn simulate(&self, paclab: &Paclab, case: &Case, seed: u64, folder: &Path) -> Result<Run> {
        let (spec, out) = (folder.join("case.yaml"), folder.join("out"));
        let (curves, relative_error) =
            (serde_yaml::to_string(&[&case.curve])?, self.relative_error);
        let top = format!(
            "seed: {seed}\nestimator: rare-event\nstop: {{relative_error: {relative_error}}}"
        );
        fs::write(&spec, format!("{top}\nfigures: []\ncurves:\n{curves}"))?;
        output(
            paclab.built_in().args(["run", "--fresh", "--quiet"]).arg(spec).arg("--out").arg(&out),
        )?;
        let mut points = csv::Reader::from_path(out.join("points.csv"))?;
        Ok(points.deserialize().next().ok_or("points.csv is empty")??)
    }
}
