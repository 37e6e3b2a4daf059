//! The simulation of one candidate design.

use std::fmt;

use paclab_coding::statistics::Z_95;
use paclab_model::{Axis, Error, Result};
use serde_yaml::Value;

use crate::lab::Lab;
use crate::options::Options;
use crate::spec::{Curve, Spec};

pub fn thread_pool(threads: usize) -> Result<rayon::ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|error| Error::Failed(format!("cannot start threads: {error}")))
}

/// Simulates designs at one SNR.
pub struct TrialRunner<'a> {
    pub lab: &'a Lab,
    pub snr_db: f64,
    pub threads: usize,
}

/// What the simulation of one design found.
#[derive(Debug, Clone, Copy)]
pub struct Trial {
    pub errors: u64,
    pub fer: f64,
    /// The ends of the FER's 95% interval.
    pub fer_interval: [f64; 2],
    /// With 95% confidence, even maximum-likelihood decoding has a FER of at least this.
    pub least_ml_fer: f64,
    pub anv: f64,
    /// Half the width of the ANV's 95% interval.
    pub anv_margin: f64,
}

impl TrialRunner<'_> {
    pub fn run(&self, code: &Value, decoder: &Value, frames: u64, seed: u64) -> Result<Trial> {
        let spec = Spec::builder()
            .with("seed", seed)
            .points(Axis::SnrDb, [self.snr_db])
            .with("stop.frames", frames)
            .with("metrics", ["fer", "anv", "ml-bound"])
            .curve(Curve::from_values(code, decoder));
        let run = self
            .lab
            .experiment(spec.build()?)?
            .run_in_memory(Options::new().threads(self.threads))?;
        let point = run.results.points().next();
        let column = |name: &str| {
            let blind = || Error::bad_input("--decoder must count visits, as fano and stack do");
            point.and_then(|point| point.column(name)).ok_or_else(blind)
        };
        Ok(Trial {
            errors: point.map_or(0, |point| point.frame_errors()),
            fer: column("fer")?,
            fer_interval: [column("fer_low")?, column("fer_high")?],
            least_ml_fer: column("ml_bound_low")?,
            anv: column("anv")?,
            anv_margin: Z_95 * column("anv_stderr")?,
        })
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { anv, anv_margin, fer, fer_interval: [low, high], .. } = self;
        write!(
            formatter,
            "ANV {anv:.1} ± {anv_margin:.1} and FER {fer:.2e} ({low:.2e} to {high:.2e})"
        )
    }
}
