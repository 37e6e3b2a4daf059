//! `cargo xtask bench`: prints the tables of `docs/performance.md`, and draws its figure.

mod cost;
mod cost_figure;
mod ldpc;
mod measure;
mod orbgrand;
mod python;
mod rare_events;
mod scaling;
mod speed;
mod trellis;

use measure::Stopwatch;

use crate::Result;

const PAC: &str = "{type: pac, n: 128, k: 64, rule: rm, generator: 133}";
const NR: &str = "{type: nr-polar, n: 128, k: 64}";
const CONVOLUTIONAL: &str = "{type: convolutional, k: 64, generators: [133, 171]}";
const FANO: &str = "{type: fano, bias: 1.35, delta: 2}";

#[derive(clap::Args)]
pub struct Args {
    /// The tables to print [default: all]
    tables: Vec<Table>,
    /// How often to repeat each measurement; the median is shown
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Table {
    Speed,
    Scaling,
    Growth,
    Memory,
    RareEvents,
    Cost,
    Bp,
    BpGrowth,
    Orbgrand,
    Trellis,
    Python,
}

pub fn run(args: &Args) -> Result {
    let stopwatch = Stopwatch::new(args.rounds.into())?;
    let all = <Table as clap::ValueEnum>::value_variants();
    for table in if args.tables.is_empty() { all } else { &args.tables } {
        match table {
            Table::Speed => speed::against_baseline(&stopwatch)?,
            Table::Scaling => scaling::threads_and_plugins(&stopwatch)?,
            Table::Growth => scaling::growth(&stopwatch)?,
            Table::Memory => scaling::memory(&stopwatch)?,
            Table::RareEvents => rare_events::against_counting(&stopwatch)?,
            Table::Cost => cost::at_threshold(&stopwatch)?,
            Table::Bp => ldpc::against_peer(&stopwatch)?,
            Table::BpGrowth => ldpc::growth(&stopwatch)?,
            Table::Orbgrand => orbgrand::speed(&stopwatch)?,
            Table::Trellis => trellis::speed(&stopwatch)?,
            Table::Python => python::speed(&stopwatch)?,
        }
    }
    Ok(())
}
