//! `paclab search bias`

use paclab_lab::tools::search::{BiasSearch, PerLevelSearch};
use paclab_lab::{Lab, Result};

use crate::args::{Threads, count, number, snr_db, trial_frames};
use crate::output::print;

/// Find a sequential decoder's best settings for a given FER, or for a budget of visits
///
/// With --max-fer, simulations adjust the decoder's scale, frozen_scale, delta and max_visits, as
/// far as it has them. With --visits, a model of fano or stack gives each level its own bias. The
/// result is printed as a decoder to paste into a spec.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  paclab search bias --code '{type: pac, n: 64, k: 22}' --snr-db 1 --max-fer 1e-2 --decoder stack
  paclab search bias --code '{type: pac, n: 128, k: 64}' --snr-db 2.5 --max-fer 6e-3 \\
      --decoder bounded-fano --worst-case
  paclab search bias --code '{type: pac, n: 128, k: 64}' --snr-db 2.5 --visits 270 \\
      --decoder '{type: fano, delta: 3, max_threshold: 3, llr_scale: 1.5}'")]
#[command(group = clap::ArgGroup::new("goal").required(true))]
pub struct Bias {
    /// The code, written as in a spec
    #[arg(long, value_name = "YAML")]
    code: String,
    /// The operating point, as 10 log10(1/σ²)
    #[arg(long, value_name = "DB", value_parser = snr_db, allow_hyphen_values = true)]
    snr_db: f64,
    /// The sequential decoder to start from
    #[arg(long, value_name = "YAML", default_value = "fano")]
    decoder: String,
    /// The FER that the upper end of the result's 95% interval may reach
    #[arg(long, value_name = "FER", value_parser = fer, group = "goal")]
    max_fer: Option<f64>,
    /// Find a bias for each level, with the lowest FER at about this many visits a frame
    #[arg(long, value_name = "ANV", value_parser = visits, group = "goal")]
    visits: Option<f64>,
    /// Minimise the decoder's max_visits, and not its mean visits
    #[arg(long, conflicts_with = "visits")]
    worst_case: bool,
    /// With --max-fer, the frames for each trial of the last round [default: enough for 200 errors,
    /// up to 3e5]. With --visits, the frames of all rounds [default: 2e6]
    #[arg(long, value_name = "N", value_parser = trial_frames)]
    frames: Option<u64>,
    /// Seeds the frames. The search also uses up to sixteen seeds after it
    #[arg(long, default_value = "1", value_parser = count)]
    seed: u64,
    #[command(flatten)]
    threads: Threads,
}

impl Bias {
    pub fn run(self, lab: &Lab) -> Result<()> {
        let Self { code, snr_db, decoder, worst_case, frames, seed, .. } = self;
        let threads = self.threads.count();
        let found = match (self.max_fer, self.visits) {
            (Some(max_fer), _) => {
                BiasSearch { code, decoder, snr_db, max_fer, worst_case, frames, seed, threads }
                    .run(lab)
            }
            (None, visits) => {
                let visits = visits.expect("one of the two flags is required");
                PerLevelSearch { code, decoder, snr_db, visits, frames, seed, threads }.run(lab)
            }
        };
        print(&(found? + "\n"))
    }
}

fn fer(text: &str) -> Result<f64, String> {
    let within = |fer: &f64| 0.0 < *fer && *fer < 1.0;
    Some(number(text)?).filter(within).ok_or("it must lie between 0 and 1".into())
}

fn visits(text: &str) -> Result<f64, String> {
    let within = |visits: &f64| (1.0..=1e9).contains(visits);
    Some(number(text)?).filter(within).ok_or("it must be from 1 to 1e9".into())
}
