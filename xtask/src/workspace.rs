//! Finding, building and running paclab.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::Result;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

/// Cargo's target folder, wherever it is configured to be: this program runs from inside it.
pub fn target() -> Result<PathBuf> {
    Ok(env::current_exe()?.ancestors().nth(2).ok_or("xtask is not in a target folder")?.to_owned())
}

/// The Cargo that started this program, in the workspace's folder.
pub fn cargo() -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(root());
    cargo
}

/// A release build.
pub struct Paclab {
    pub binary: PathBuf,
    /// The standard plugins, as a shared library.
    pub plugins: PathBuf,
}

impl Paclab {
    pub fn build() -> Result<Self> {
        let packages = ["--package", "paclab", "--package", "paclab-standard"];
        run(cargo()
            .args(["build", "--release"])
            .args(packages)
            .arg("--target-dir")
            .arg(target()?))?;
        let release = target()?.join("release");
        Ok(Self {
            binary: release.join(format!("paclab{EXE_SUFFIX}")),
            plugins: release.join(format!("{DLL_PREFIX}paclab_standard{DLL_SUFFIX}")),
        })
    }

    /// With its built-in plugins, in the workspace's folder.
    pub fn built_in(&self) -> Command {
        let mut command = Command::new(&self.binary);
        command.current_dir(root()).env_remove("PACLAB_PLUGIN_PATH");
        command
    }

    /// With every plugin loaded from the shared library.
    pub fn loaded(&self) -> Command {
        let mut command = self.built_in();
        command.arg("--no-builtin").arg("--plugin-dir").arg(&self.plugins);
        command
    }
}

pub fn run(command: &mut Command) -> Result {
    let program = command.get_program().to_string_lossy().into_owned();
    let status = command.status().map_err(|error| format!("cannot run {program}: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("{program} ended with {status}").into()) }
}

/// Runs a command, and returns its standard output.
pub fn output(command: &mut Command) -> Result<String> {
    let captured = tempfile::NamedTempFile::new()?;
    run(command.stdout(Stdio::from(captured.reopen()?)))?;
    Ok(fs::read_to_string(captured.path())?)
}

/// Starts a Markdown table.
pub fn print_heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
