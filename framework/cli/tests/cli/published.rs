//! The committed `results/` are what today's specs and today's code give.

use std::fs;
use std::path::{Path, PathBuf};

use paclab_report::results::Point;

use crate::support::{Lab, files, workspace_file};

/// Every point of every published curve is simulated again up to here.
const FRAMES: u64 = 32;
const CURE: &str = "run `cargo xtask reproduce-paper` and `cargo xtask reproduce-beyond`";

/// Each published spec, and the folder of its results.
fn published() -> Vec<(PathBuf, PathBuf)> {
    let folders = [("experiments/paper", "results"), ("experiments/beyond", "results/beyond")];
    let with_results = |(specs, results): (&str, &'static str)| {
        files(specs, "yaml").into_iter().map(move |spec| {
            let folder = workspace_file(results).join(spec.file_stem().unwrap());
            (spec, folder)
        })
    };
    folders.into_iter().flat_map(with_results).collect()
}

/// The committed files in a folder and below it, relative to it.
fn committed_files(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        match name.to_str().unwrap() {
            "store" | "timings.csv" => {}
            _ if entry.path().is_dir() => {
                found.extend(committed_files(&entry.path()).iter().map(|file| name.join(file)));
            }
            _ => found.push(name),
        }
    }
    found
}

#[test]
fn the_specs_and_the_plugins_give_the_published_frame_errors() {
    let mut errors_compared = 0;
    for (spec, folder) in published() {
        let (lab, name) = (Lab::new(), spec.to_str().unwrap());
        let limit = format!("stop.max_frames={FRAMES}");
        lab.run(&["run", name, "--out", "again", "--set", &limit, "--set", "estimator=plain"])
            .succeeds();
        let [old, new] = [folder, lab.path("again")].map(|it| paclab_report::read(&it).unwrap());
        assert!(old.spec == new.spec && old.overrides.is_empty(), "{name} has changed; {CURE}");
        // A plugin's output is tied to its version by the tests of `paclab-lab`.
        assert_eq!(old.plugins, new.plugins, "{name}: {CURE}");
        for (old, new) in old.curves.iter().zip(&new.curves) {
            for (before, now) in old.points.iter().zip(&new.points) {
                let end = before.failures_complete_below.min(now.failures_complete_below);
                let failures = |point: &Point| {
                    Vec::from_iter(point.failures.iter().copied().filter(|&frame| frame < end))
                };
                assert_eq!(before.noise, now.noise, "{name}, {}: {CURE}", old.label);
                assert_eq!(failures(before), failures(now), "{name}, {}: {CURE}", old.label);
                errors_compared += failures(now).len();
            }
        }
    }
    assert!(errors_compared > 200, "only {errors_compared} frame errors were compared");
}

#[test]
fn redrawing_the_published_results_changes_no_file() {
    let (lab, results) = (Lab::new(), workspace_file("results"));
    let (committed, copy) =
        (committed_files(&results), |file: &Path| lab.path("results").join(file));
    for file in &committed {
        fs::create_dir_all(copy(file).parent().unwrap()).unwrap();
        fs::copy(results.join(file), copy(file)).unwrap();
    }
    let folders = published().into_iter().map(|(_, folder)| folder);
    for folder in folders.chain([results.join("beyond"), results.clone()]) {
        let folder = copy(folder.strip_prefix(&results).unwrap());
        lab.run(&["report", folder.to_str().unwrap()]).succeeds();
    }
    for file in committed_files(&lab.path("results")) {
        let is_same = fs::read(copy(&file)).ok() == fs::read(results.join(&file)).ok();
        assert!(is_same, "results/{} is out of date; {CURE}", file.display());
    }
}

#[test]
fn the_readme_quotes_the_published_scoreboard() {
    let read = |path| fs::read_to_string(workspace_file(path)).unwrap();
    let page = read("results/README.md");
    let count =
        page.lines().find(|line| line.contains(" checks: ")).unwrap().split('.').next().unwrap();
    assert!(read("README.md").contains(count), "the README should say {count}");
}
