//! `paclab search profile`

use paclab_lab::tools::search::{ProfileSearch, list_front};
use paclab_lab::{Lab, Result};

use crate::args::{Threads, count, effort, snr_db, trial_frames};
use crate::output::print;

/// Find the data set with the fewest frame errors within a budget of visits
///
/// Models shortlist data sets, and simulations choose among them. The winner must then keep the
/// budget on fresh frames. It is printed as a rule to paste into a spec.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  paclab search profile --code '{type: pac, n: 128, k: 64}' --snr-db 2.5 --visits 300
  paclab search profile --code '{type: pac, n: 64, k: 28}' --snr-db 3 --visits 70 --decoder stack")]
pub struct Profile {
    /// The code, written as in a spec. Its own rule is ignored
    #[arg(long, value_name = "YAML")]
    code: String,
    /// The operating point, as 10 log10(1/σ²)
    #[arg(long, value_name = "DB", value_parser = snr_db, allow_hyphen_values = true)]
    snr_db: f64,
    /// The most visits that a frame may take on average
    #[arg(long, value_name = "ANV", value_parser = count, required_unless_present = "list")]
    visits: Option<u64>,
    /// Print the models' shortlist as CSV, and simulate nothing
    #[arg(long, conflicts_with_all = ["visits", "decoder", "frames", "seed", "generator_effort"])]
    list: bool,
    /// The moment of the visits that the shortlist keeps low, from 1 to 8. A higher one suits a
    /// decoder that comes close to maximum likelihood
    #[arg(long, value_name = "N", default_value = "2", value_parser = moment)]
    moment: u32,
    /// A decoder that counts visits. The default's limit lets a hopeless search end
    #[arg(long, value_name = "YAML", default_value = "{type: bounded-fano, max_visits: 1e6}")]
    decoder: String,
    /// Frames for each finalist
    #[arg(long, value_name = "N", default_value = "1e5", value_parser = trial_frames)]
    frames: u64,
    /// Seeds the trials. The winner is checked on the next seed
    #[arg(long, default_value = "1", value_parser = count)]
    seed: u64,
    /// Search a generator for each data set too, with this effort, and print the whole code
    #[arg(long, value_name = "EFFORT", value_parser = effort)]
    generator_effort: Option<f64>,
    #[command(flatten)]
    threads: Threads,
}

impl Profile {
    pub fn run(self, lab: &Lab) -> Result<()> {
        let threads = self.threads.count();
        let Some(visits) = self.visits else {
            return print(&list_front(lab, &self.code, self.snr_db, self.moment, threads)?);
        };
        let search = ProfileSearch {
            code: self.code,
            decoder: self.decoder,
            snr_db: self.snr_db,
            moment: self.moment,
            visits,
            frames: self.frames,
            seed: self.seed,
            generator_effort: self.generator_effort,
            threads,
        };
        print(&(search.run(lab)? + "\n"))
    }
}

fn moment(text: &str) -> Result<u32, String> {
    let within = |moment: &u32| (1..=8).contains(moment);
    text.parse().ok().filter(within).ok_or("it must be a whole number from 1 to 8".into())
}
