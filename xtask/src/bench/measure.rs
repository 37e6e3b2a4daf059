//! Times whole processes: paclab, and the textbook decoder that is the unit of speed.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use wait4::Wait4;

use crate::Result;
use crate::workspace::{self, Paclab, output, root};

/// One point to simulate.
#[derive(Clone)]
pub struct Job {
    pub code: String,
    pub decoder: String,
    pub snr_db: f64,
    pub frames: u64,
    pub threads: u32,
    pub loads_plugins: bool,
    pub instruction_set: &'static str,
}

impl Job {
    pub fn new(code: &str, decoder: &str, snr_db: f64, frames: u64) -> Self {
        let (code, decoder) = (code.to_owned(), decoder.to_owned());
        Self {
            code,
            decoder,
            snr_db,
            frames,
            threads: 1,
            loads_plugins: false,
            instruction_set: "",
        }
    }
}

pub struct Measurement {
    pub frames_per_cpu_second: f64,
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    pub peak_megabytes: f64,
    pub fer: f64,
}

/// A row of `points.csv`.
#[derive(serde::Deserialize)]
struct Point {
    frames: f64,
    fer: f64,
}

pub struct Stopwatch {
    paclab: Paclab,
    baseline: PathBuf,
    scratch: tempfile::TempDir,
    pub rounds: usize,
}

impl Stopwatch {
    pub fn new(rounds: usize) -> Result<Self> {
        let (paclab, scratch) = (Paclab::build()?, tempfile::tempdir()?);
        let baseline = scratch.path().join("plain_fano");
        let mut compiler = Command::new(env::var_os("CXX").unwrap_or("c++".into()));
        compiler.args(["-std=c++17", "-O3", "-march=native", "-o"]).arg(&baseline);
        workspace::run(compiler.arg(root().join("xtask/baseline/plain_fano.cpp")))?;
        Ok(Self { paclab, baseline, scratch, rounds })
    }

    /// The baseline's frames per CPU-second on PAC(128,64).
    pub fn baseline(&self, snr_db: f64) -> Result<f64> {
        let line = output(Command::new(&self.baseline).args([
            "128",
            "64",
            "133",
            "1.35",
            "2",
            &snr_db.to_string(),
            "30000",
        ]))?;
        Ok(line.rsplit('=').next().unwrap_or("").trim().parse()?)
    }

    /// The command that is being timed, for work around the measurements.
    pub fn paclab(&self) -> Command {
        self.paclab.built_in()
    }

    pub fn has_instruction_set(&self, name: &str) -> Result<bool> {
        Ok(self.paclab.built_in().arg("plugins").env("PACLAB_ISA", name).output()?.status.success())
    }

    /// A whole `paclab run`, from reading the spec to writing the report.
    pub fn measure(&self, job: &Job) -> Result<Measurement> {
        self.measure_with(job, &format!("stop: {{frames: {}}}", job.frames))
    }

    /// The same, with these keys of a spec in place of the job's frames.
    pub fn measure_with(&self, job: &Job, keys: &str) -> Result<Measurement> {
        let Job { code, decoder, snr_db, .. } = job;
        let (spec, out) = (self.scratch.path().join("bench.yaml"), self.scratch.path().join("out"));
        let curves = format!("[{{code: {code}, decoder: {decoder}}}]");
        fs::write(&spec, format!("snr_db: {snr_db}\n{keys}\ncurves: {curves}"))?;
        let mut command =
            if job.loads_plugins { self.paclab.loaded() } else { self.paclab.built_in() };
        command.arg("run").arg(&spec).arg("--out").arg(&out).args([
            "--fresh",
            "--quiet",
            "--threads",
            &job.threads.to_string(),
        ]);
        let started = Instant::now();
        let usage = command
            .env("PACLAB_ISA", job.instruction_set)
            .stdout(Stdio::null())
            .spawn()?
            .wait4()?;
        let wall_seconds = started.elapsed().as_secs_f64();
        if !usage.status.success() {
            return Err(format!("paclab ended with {}", usage.status).into());
        }
        let mut points = csv::Reader::from_path(out.join("points.csv"))?;
        let Point { frames, fer } = points.deserialize().next().ok_or("points.csv is empty")??;
        let cpu_seconds = (usage.rusage.utime + usage.rusage.stime).as_secs_f64();
        Ok(Measurement {
            frames_per_cpu_second: frames / cpu_seconds,
            cpu_seconds,
            wall_seconds,
            peak_megabytes: usage.rusage.maxrss as f64 / 1e6,
            fer,
        })
    }

    pub fn speed(&self, job: &Job) -> Result<f64> {
        Ok(self.measure(job)?.frames_per_cpu_second)
    }

    /// The median of a ratio whose two sides are measured one after the other in each round.
    pub fn median_of(&self, ratio: impl Fn() -> Result<f64>) -> Result<f64> {
        self.each_round(ratio).map(median)
    }

    /// What `measure` gives in each round.
    pub fn each_round<T>(&self, measure: impl Fn() -> Result<T>) -> Result<Vec<T>> {
        (0..self.rounds).map(|_| measure()).collect()
    }
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
