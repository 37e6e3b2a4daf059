//! `cargo xtask reproduce-paper` and `reproduce-beyond`: run a folder of specs, with every plugin
//! loaded dynamically, and write one page over the results.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use crate::Result;
use crate::workspace::{Paclab, output, root, run};

const QUICK: &[&str] = &["--fresh", "--set", "stop.max_frames=3000", "--set", "estimator=plain"];
const FULL: &[&str] = &["--set", "stop.min_fer=1e-6", "--set", "stop.max_frames=1e9"];

#[derive(clap::Args)]
pub struct Paper {
    /// Go on to a FER of 1e-6, which takes hours, into out/paper-full/
    #[arg(long, conflicts_with = "quick")]
    full: bool,
    /// Run only this section
    #[arg(long, value_parser = clap::value_parser!(u8).range(2..=6))]
    section: Option<u8>,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
pub struct Beyond {
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct Common {
    /// Use few frames, and write to out/ rather than results/
    #[arg(long)]
    quick: bool,
    /// Discard the counts of earlier runs rather than resume
    #[arg(long, conflicts_with = "quick")]
    fresh: bool,
}

impl Paper {
    pub fn run(&self) -> Result {
        let (out, flags) = match (self.common.quick, self.full) {
            (true, _) => ("out/paper-quick", QUICK),
            (_, true) => ("out/paper-full", FULL),
            _ => ("results", &[][..]),
        };
        let mut specs = specs("experiments/paper")?;
        specs.retain(|spec| {
            self.section.is_none_or(|section| spec.ends_with(format!("section-{section}.yaml")))
        });
        self.common.run_specs(&Paclab::build()?, &specs, Path::new(out), flags)
    }
}

impl Beyond {
    pub fn run(&self) -> Result {
        let (paclab, quick) = (Paclab::build()?, self.common.quick);
        let (out, flags) =
            if quick { ("out/beyond-quick", QUICK) } else { ("results/beyond", &[][..]) };
        if !quick {
            run_searches(&paclab, &root().join(out))?;
        }
        self.common.run_specs(&paclab, &specs("experiments/beyond")?, Path::new(out), flags)
    }
}

impl Common {
    fn run_specs(&self, paclab: &Paclab, specs: &[PathBuf], out: &Path, flags: &[&str]) -> Result {
        let started = Instant::now();
        for spec in specs {
            eprintln!("\n== {} ({} s so far)", spec.display(), started.elapsed().as_secs());
            let mut command = paclab.loaded();
            command
                .arg("run")
                .arg(spec)
                .arg("--out")
                .arg(out.join(spec.file_stem().unwrap_or_default()));
            run(command.args(flags).args(self.fresh.then_some("--fresh")))?;
        }
        if let Some(spec) = specs.first() {
            let about = spec.with_file_name("about.md");
            fs::copy(root().join(about), root().join(out).join("about.md"))?;
        }
        run(paclab.loaded().arg("report").arg(out))?;
        eprintln!("done in {} s", started.elapsed().as_secs());
        Ok(())
    }
}

/// Relative to the workspace, so that no path of this machine reaches the results.
fn specs(folder: &str) -> Result<Vec<PathBuf>> {
    let mut specs = Vec::new();
    for entry in fs::read_dir(root().join(folder))? {
        specs.push(Path::new(folder).join(entry?.file_name()));
    }
    specs.retain(|spec| spec.extension().is_some_and(|extension| extension == "yaml"));
    specs.sort();
    Ok(specs)
}

/// Each line of `searches.txt` is `FILE: ARGUMENTS`, with single quotes as in a shell.
fn run_searches(paclab: &Paclab, out: &Path) -> Result {
    fs::create_dir_all(out)?;
    let list = fs::read_to_string(root().join("experiments/beyond/searches.txt"))?;
    for line in
        list.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let (file, arguments) =
            line.split_once(':').ok_or_else(|| format!("searches.txt: no `:` in `{line}`"))?;
        eprintln!("== paclab{arguments}");
        let pieces = arguments.split('\'').zip([false, true].into_iter().cycle());
        let words =
            pieces.flat_map(
                |(piece, quoted)| {
                    if quoted { vec![piece] } else { piece.split_whitespace().collect() }
                },
            );
        fs::write(out.join(file), output(paclab.loaded().args(words))?)?;
    }
    Ok(())
}
