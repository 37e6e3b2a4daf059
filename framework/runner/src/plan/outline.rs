//! A plan as the report sees it, so that figures, tables and claims are checked before simulating.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use paclab_model::layout::Layout;
use paclab_model::results::{
    self, MetricInfo, ParameterDeclaration, PluginUsed, RESULTS_FORMAT, Results,
};
use paclab_plugin::host::{Component, Value};

use super::curve::single_line;
use super::{Curve, Point};
use crate::spec::{OperatingPoint, Source};
use crate::yaml::Node;
use crate::{Result, identity};

/// The columns of `points.csv` that belong to no metric.
const FIXED_COLUMNS: [&str; 8] =
    ["curve", "snr_db", "ebn0_db", "esn0_db", "p", "frames", "frame_errors", "stopped_by"];

pub(super) fn outline(
    root: &Node,
    seed: u64,
    source: &mut Source,
    curves: &[Curve],
) -> Result<Results> {
    let stem =
        || Path::new(&source.name).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let mut results = Results {
        format: RESULTS_FORMAT,
        paclab_version: env!("CARGO_PKG_VERSION").to_owned(),
        title: root.get("title").map(single_line).transpose()?.unwrap_or_else(stem),
        description: root.get("description").map_or(Ok(""), Node::text)?.trim().to_owned(),
        seed,
        spec: source.text.clone(),
        overrides: source.overrides.clone(),
        files: Default::default(),
        plugins: plugins(curves),
        swept: unique(curves.iter().flat_map(|curve| curve.swept.clone())),
        metrics: metrics(root, curves)?,
        curves: curves.iter().map(curve).collect(),
        layout: layout(root)?,
        overlays: Default::default(),
    };
    for (path, file) in results.layout.overlay_files() {
        let place = &root.nearest(&path).place;
        let text = source.file(&file).map_err(|error| error.or_at(place))?;
        let curves = paclab_model::overlay::read(text).map_err(|message| place.error(message))?;
        results.overlays.insert(file, curves);
    }
    Ok(results)
}

fn layout(root: &Node) -> Result<Layout> {
    let mut layout = Node::map(&root.place);
    for key in ["figures", "tables", "expect"] {
        root.get(key).map_or(Ok(()), |value| layout.set(&[key], value))?;
    }
    layout.deserialize()
}

fn unique(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = BTreeSet::new();
    names.filter(|name| seen.insert(name.clone())).collect()
}

fn plugins(curves: &[Curve]) -> Vec<PluginUsed> {
    let choices = curves.iter().flat_map(|curve| {
        let metrics = curve.metrics.iter().map(|metric| &metric.choice);
        metrics.chain([&curve.family, &curve.decoder, &curve.channel])
    });
    let used = choices.flat_map(|choice| choice.plugins()).map(|plugin| PluginUsed {
        kind: plugin.kind.to_string(),
        name: plugin.name.clone(),
        version: identity::version(plugin),
    });
    Vec::from_iter(BTreeSet::from_iter(used))
}

/// Each metric once, with the columns that it has on any curve.
fn metrics(root: &Node, curves: &[Curve]) -> Result<Vec<MetricInfo>> {
    let all = || curves.iter().flat_map(|curve| &curve.metrics);
    let place = &root.get("metrics").unwrap_or(root).place;
    let mut taken = BTreeSet::from(FIXED_COLUMNS.map(str::to_owned));
    if curves.iter().any(|curve| !curve.estimator.is_plain()) {
        taken.extend(results::ESTIMATOR_COLUMNS.map(str::to_owned));
    }
    let mut infos = Vec::new();
    for name in unique(all().map(|metric| metric.choice.plugin().name.clone())) {
        let uses: Vec<_> = all().filter(|metric| metric.choice.plugin().name == name).collect();
        let (plugin, table_columns) = (uses[0].choice.plugin(), uses[0].table_columns.clone());
        let columns = unique(uses.iter().flat_map(|metric| metric.columns.clone()));
        if let Some(column) = columns.iter().find(|&column| !taken.insert(column.clone())) {
            return Err(place
                .error(format!("the {plugin} has a column `{column}`, and that name is taken")));
        }
        if uses.iter().any(|metric| metric.table_columns != table_columns) {
            return Err(place
                .error(format!("the {plugin} has different table columns on different curves")));
        }
        let declared = plugin.columns.iter().map(|column| (column.name.clone(), column.into()));
        infos.push(MetricInfo {
            name,
            columns,
            table_columns,
            declared_columns: declared.collect(),
            declared_table_title: plugin.table_title.clone(),
        });
    }
    Ok(infos)
}

/// Adds what a plugin, and those nested in it, declare of their parameters, by their paths.
fn declare_parameters(
    prefix: &str,
    component: &Component,
    declared: &mut BTreeMap<String, ParameterDeclaration>,
) {
    for (param, value) in component.plugin.params.iter().zip(&component.values) {
        let (path, declaration) =
            (format!("{prefix}.{}", param.name), ParameterDeclaration::from(param));
        if let Value::Component(nested) = value {
            declare_parameters(&path, nested, declared);
        }
        if declaration != ParameterDeclaration::default() {
            declared.insert(path, declaration);
        }
    }
}

fn curve(curve: &Curve) -> results::Curve {
    let mut declared_parameters = BTreeMap::new();
    for choice in [&curve.family, &curve.decoder, &curve.channel] {
        declare_parameters(
            choice.plugin().kind.name(),
            &choice.component,
            &mut declared_parameters,
        );
    }
    results::Curve {
        label: curve.label.clone(),
        entry: curve.entry,
        id: curve.id.clone(),
        length: curve.code.length(),
        dimension: curve.code.dimension(),
        settings: curve.settings.clone(),
        declared_parameters,
        declared_bi_awgn_bounds: curve.channel.plugin().bi_awgn_bounds,
        swept: curve.swept.clone(),
        axis: curve.axis,
        estimator: curve.estimator,
        min_weight: None,
        next_weights: Vec::new(),
        points: curve.points.iter().map(point).collect(),
    }
}

fn point(point: &Point) -> results::Point {
    let blank =
        results::Point { noise: format!("{:016x}", point.stream.noise_key), ..Default::default() };
    match point.at {
        OperatingPoint::Snr { snr_db, ebn0_db, esn0_db } => results::Point {
            snr_db: Some(snr_db),
            ebn0_db: Some(ebn0_db),
            esn0_db: Some(esn0_db),
            ..blank
        },
        OperatingPoint::P(p) => results::Point { p: Some(p), ..blank },
    }
}
