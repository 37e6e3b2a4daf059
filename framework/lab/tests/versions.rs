//! Stored counts are reused for as long as a plugin keeps its version. So a standard plugin must not
//! change its defaults or its output without changing that too.
//!
//! `data/pinned-outputs.txt` has a line `WHAT = VALUE` for each default and each small simulation.
//! `WHAT` includes the versions. Lines are added to that file, and never changed.

use std::collections::{BTreeMap, BTreeSet};

use paclab_lab::{Lab, Options, Spec};
use paclab_model::results::Results;
use paclab_runner::{Registry, identity};
use serde_yaml::Mapping;

const CASES: &str = include_str!("data/pinned-cases.yaml");
const PINNED: &str = include_str!("data/pinned-outputs.txt");

#[allow(unsafe_code, reason = "the standard plugins go through the ABI like any others")]
fn standard_plugins() -> Registry {
    // SAFETY: `paclab_plugin::export!` defines this function.
    unsafe { Registry::built_in(paclab_standard::paclab_plugin_entry) }.unwrap()
}

fn simulate(mut curve: Mapping) -> Results {
    if !curve.contains_key("p") {
        curve.entry("snr_db".into()).or_insert(1.into());
    }
    let curve = serde_json::to_string(&curve).unwrap();
    let spec = Spec::from_yaml("case", &format!("stop: {{frames: 300}}\ncurves: [{curve}]"));
    let folder = tempfile::tempdir().unwrap();
    Lab::new().unwrap().experiment(spec).unwrap().run(folder.path(), Options::new()).unwrap();
    paclab_report::read(folder.path()).unwrap()
}

fn assert_pinned(found: Vec<(String, String)>) {
    let mut pinned = BTreeMap::new();
    for (what, value) in PINNED.lines().filter_map(|line| line.split_once(" = ")) {
        assert!(pinned.insert(what, value).is_none(), "`{what}` is pinned twice");
    }
    let mut missing = String::new();
    for (what, value) in &found {
        match pinned.get(what.as_str()) {
            Some(old) => {
                assert_eq!(value, old, "`{what}` changed, so its plugin needs a new version")
            }
            None => missing += &format!("{what} = {value}\n"),
        }
    }
    assert!(missing.is_empty(), "add these lines to tests/data/pinned-outputs.txt:\n{missing}");
}

#[test]
fn defaults_change_only_with_the_version() {
    let mut found = Vec::new();
    for plugin in standard_plugins().all() {
        for param in &plugin.params {
            let what = format!(
                "default {} {}@{} {}",
                plugin.kind, plugin.name, plugin.version, param.name
            );
            found.push((what, param.default.clone().unwrap_or("none".into())));
        }
    }
    assert_pinned(found);
}

#[test]
fn output_changes_only_with_the_version() {
    let (mut found, mut used) = (Vec::new(), BTreeSet::new());
    for (name, curve) in serde_yaml::from_str::<BTreeMap<String, Mapping>>(CASES).unwrap() {
        let results = simulate(curve);
        let point = &results.curves[0].points[0];
        assert!((1..point.frames).contains(&point.frame_errors), "`{name}` would show no change");
        let output =
            (&point.noise, &point.failures, &point.costliest, &point.columns, &point.tables);
        let versions = results.plugins.iter().map(|it| format!(" {}@{}", it.name, it.version));
        let estimator = format!(" rare-event@{}", identity::RARE_EVENT_VERSION);
        let versions = versions.chain((!point.estimator.is_plain()).then_some(estimator));
        found.push((
            format!("output {name}:{}", String::from_iter(versions)),
            identity::digest(&serde_json::to_vec(&output).unwrap()),
        ));
        used.extend(results.plugins.into_iter().map(|plugin| (plugin.kind, plugin.name)));
    }
    for plugin in standard_plugins().all() {
        let is_used = used.contains(&(plugin.kind.to_string(), plugin.name.clone()));
        assert!(is_used, "add a case with the {plugin} to tests/data/pinned-cases.yaml");
    }
    assert_pinned(found);
}
