//! One submission of a run to Slurm, with its own copy of the spec.

use std::ffi::OsString;
use std::fs;
use std::io::ErrorKind;
use std::path::{self, Path, PathBuf};

use paclab_model::{Error, Result};
use paclab_runner::Plan;
use paclab_runner::store::{Manifest, Record, Store};

use super::options::SbatchOptions;
use super::queue::JobChain;
use crate::experiment::Experiment;
use crate::output_folder;
use crate::results::Results;

/// The job script. It is always this text: paths reach it as arguments, so none can become code.
const SCRIPT: &str = include_str!("job.sh");
const ROUNDS: usize = 2;

#[derive(Debug, Clone)]
pub struct Submission {
    pub shards: u64,
    /// The user's options for sbatch.
    pub sbatch: Vec<String>,
    /// The `paclab` command, as the nodes see it.
    pub paclab: PathBuf,
    /// The flags that it gets in every job.
    pub flags: Vec<OsString>,
    /// Whether to discard earlier results first.
    pub fresh: bool,
    /// Whether to wait for the merge.
    pub wait: bool,
}

impl Submission {
    /// Queues the jobs, and returns the results if it waits for them.
    pub fn submit(&self, experiment: &Experiment, folder: &Path) -> Result<Option<Results>> {
        let (plan, options) = (&experiment.plan, SbatchOptions::new(&self.sbatch, self.shards)?);
        let folder = path::absolute(folder).map_err(Error::io("find", folder))?;
        let logs = folder.join("slurm");
        let (shard_log, merge_log) =
            (output_option(&logs, "shard-%A-%a.log")?, output_option(&logs, "merge-%j.log")?);
        drop(output_folder::claim(plan, &folder, self.fresh)?);
        let (script, spec) = write_job_files(plan, &logs)?;
        let command = |task: String| {
            let paths = [&script, &self.paclab, &spec, &folder].map(OsString::from);
            [&paths[..], &[task.into()], &self.flags].concat()
        };

        let mut jobs = JobChain::default();
        for round in 1..=ROUNDS {
            let array =
                [vec![shard_log.clone()], options.shared.clone(), vec![options.array.clone()]];
            let (id, mut sbatch) =
                jobs.submit(&array.concat(), &command(self.shards.to_string()))?;
            sbatch.wait().ok();
            tracing::info!("round {round} of {} shards is Slurm job {id}", self.shards);
        }
        let merge =
            [vec![merge_log], options.shared, Vec::from_iter(self.wait.then(|| "--wait".into()))];
        let (id, mut sbatch) = jobs.submit(&merge.concat(), &command("merge".to_owned()))?;
        tracing::info!("the merge is Slurm job {id}; logs go to {}", logs.display());
        tracing::info!("to stop the run: {}", jobs.cancel_command());
        if self.wait {
            tracing::info!("waiting for the merge; the jobs go on if you press Ctrl-C");
        }
        // sbatch also ends with success for a job that was cancelled before it started.
        sbatch.wait().ok();
        if !self.wait {
            return Ok(None);
        }
        finished_results(plan, &folder)?.map(Some).ok_or_else(|| {
            Error::Failed(format!(
                "the merge, Slurm job {id}, did not finish this spec: it was cancelled, failed or ran \
                 out of time, so any report in {} is not this run's whole. See {}, and run the same \
                 command to resume",
                folder.display(),
                logs.display()
            ))
        })
    }
}

/// Writes the script and the spec into a new folder, so that no later run can change either.
fn write_job_files(plan: &Plan, logs: &Path) -> Result<(PathBuf, PathBuf)> {
    fs::create_dir_all(logs).map_err(Error::io("create", logs))?;
    let mut number = 1;
    let folder = loop {
        let folder = logs.join(format!("submission-{number}"));
        match fs::create_dir(&folder) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            created => {
                break created.map_err(Error::io("create", &folder)).map(|()| folder.clone())?;
            }
        }
    };
    let (script, spec) = (folder.join("job.sh"), folder.join("spec.manifest"));
    fs::write(&script, SCRIPT).map_err(Error::io("write", &script))?;
    Manifest::new(plan, None).write(&spec)?;
    Ok((script, spec))
}

/// The folder's results, if a run has finished this very plan since the submission claimed it.
fn finished_results(plan: &Plan, folder: &Path) -> Result<Option<Results>> {
    let is_this_plan = |it: &Manifest| {
        let (ours, theirs) = (&plan.source, &it.source);
        it.fingerprint == plan.fingerprint()
            && (&ours.text, &ours.overrides, &ours.files)
                == (&theirs.text, &theirs.overrides, &theirs.files)
    };
    let manifests = Store::manifests(folder)?;
    if !manifests.iter().any(|it| it.shard.is_none() && it.finished && is_this_plan(it)) {
        return Ok(None);
    }
    // The merge wrote its warnings about the counts into its log, where they could go unread.
    if let Ok(store) = Store::open(folder, None) {
        for curve in &plan.curves {
            let records = |point| [Record::counts(curve, point), Record::scores(curve, point)];
            let mut records = (0..curve.points.len()).flat_map(records);
            records.try_for_each(|record| store.load(&record).map(drop))?;
        }
    }
    Results::read(folder).map(Some)
}

/// Slurm expands `%` anywhere in this path, and has no way to write a backslash in it.
fn output_option(logs: &Path, pattern: &str) -> Result<String> {
    let folder = logs.to_str().filter(|folder| !folder.contains('\\')).ok_or_else(|| {
        Error::bad_input(format!(
            "Slurm cannot write logs to {}; choose an --out in UTF-8, with no backslash",
            logs.display()
        ))
    })?;
    Ok(format!("--output={}/{pattern}", folder.replace('%', "%%")))
}
