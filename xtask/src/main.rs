//! Chores of the workspace: `cargo xtask --help` lists them.

mod api;
mod arm;
mod bench;
mod calibrate;
mod dist;
mod docs;
mod header;
mod reproduce;
mod slurm;
mod workspace;

use std::process::ExitCode;

use clap::Parser;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", after_help = "Example:\n  cargo xtask reproduce-paper --quick")]
enum Task {
    /// Rebuild the paper's figures and tables, and check its claims, into results/
    ReproducePaper(reproduce::Paper),
    /// Rerun the searches and studies that go beyond the paper, into results/beyond/
    ReproduceBeyond(reproduce::Beyond),
    /// Measure speed, scaling and memory against the textbook decoder
    Bench(bench::Args),
    /// Measure how often the rare-event estimator's intervals hold error rates that are known
    Calibrate(calibrate::Args),
    /// Build an archive for this platform in target/dist/, and try it in an empty folder
    Dist,
    /// Test `paclab run --slurm` on a private one-node Slurm (needs root and Slurm's packages)
    TestSlurm,
    /// Check that a build for 64-bit ARM gives the same results (needs a cross compiler and QEMU)
    TestArm(arm::Args),
    /// Write the manual's plugin reference from the plugins
    Docs,
    /// Write the C header from the ABI
    Header(header::Args),
    /// List the promised Rust API, and check that it keeps all that earlier releases had
    Api(api::Args),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::ReproducePaper(args) => args.run(),
        Task::ReproduceBeyond(args) => args.run(),
        Task::Bench(args) => bench::run(&args),
        Task::Calibrate(args) => args.run(),
        Task::Dist => dist::run(),
        Task::TestSlurm => slurm::run(),
        Task::TestArm(args) => args.run(),
        Task::Docs => docs::run(),
        Task::Header(args) => header::run(&args),
        Task::Api(args) => api::run(&args),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
