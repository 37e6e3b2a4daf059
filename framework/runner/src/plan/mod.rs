//! A spec, checked against the plugins and laid out as curves and points. Nothing is simulated.

mod curve;
mod outline;

use std::collections::BTreeSet;

use paclab_model::results::Results;

pub use curve::{BATCH_FRAMES, Curve, Metric, Point};

use crate::spec::{AXIS_KEYS, Files, Source, sweep::Sweep};
use crate::yaml::Node;
use crate::{Place, Registry, Result, identity, limits};
use paclab_model::{Estimator, excerpt};

/// The keys that a curve may take from the top of the spec, besides the [`AXIS_KEYS`].
const SHARED_KEYS: [&str; 4] = ["channel", "estimator", "stop", "metrics"];
const TOP_KEYS: [&str; 7] =
    ["title", "description", "seed", "curves", "figures", "tables", "expect"];
const CURVE_KEYS: [&str; 5] = ["id", "label", "code", "decoder", "sweep"];

#[derive(Debug)]
pub struct Plan {
    pub source: Source,
    pub curves: Vec<Curve>,
    /// The results before any frame is simulated.
    pub outline: Results,
    root: Node,
}

impl Plan {
    pub fn new(mut source: Source, registry: &Registry) -> Result<Self> {
        let mut document = source.parse()?;
        document.root.retain(|key| !key.to_lowercase().starts_with("x-"));
        let root = &document.root;
        root.check_keys("a spec", "key", &[&TOP_KEYS[..], &SHARED_KEYS, &AXIS_KEYS].concat())?;
        let seed = root.get("seed").map_or(Ok(1), Node::count)?;
        let files = Files::new(&source);
        let mut builder = curve::Builder::new(&document, seed, registry, &files);
        let mut curves: Vec<Curve> = Vec::new();
        for (index, (entry, sweep)) in entries(root)?.into_iter().enumerate() {
            for combination in 0..sweep.combinations() {
                let mut curve =
                    builder.curve(index, &sweep.apply(entry, combination)?, sweep.paths())?;
                keep_apart(&mut curve, &curves, entry)?;
                curves.push(curve);
            }
        }
        let files = files.into_texts();
        source.files.extend(files.clone());
        let outline = Results { files, ..outline::outline(root, seed, &mut source, &curves)? };
        Ok(Self { source, curves, outline, root: document.root })
    }

    /// Where the spec has the value at a path of keys and list indices.
    pub fn place_of(&self, path: &[String]) -> &Place {
        &self.root.nearest(path).place
    }

    /// Every point with its curve, in the order of `points.csv`.
    pub fn points(&self) -> impl Iterator<Item = (&Curve, &Point)> {
        self.curves.iter().flat_map(|curve| curve.points.iter().map(move |point| (curve, point)))
    }

    /// Equal for two plans that simulate the same points.
    pub fn fingerprint(&self) -> String {
        let key = |(curve, point): (&Curve, &Point)| match curve.estimator {
            Estimator::Plain => point.key.clone(),
            Estimator::RareEvent => point.for_scores().key,
        };
        let keys = BTreeSet::from_iter(self.points().map(key));
        identity::digest(String::from_iter(keys).as_bytes())
    }
}

/// The entries of `curves`, counted before any is built so that too many are refused quickly.
fn entries(root: &Node) -> Result<Vec<(&Node, Sweep)>> {
    let list = root.get("curves").filter(|curves| !curves.items().is_empty());
    let list = list.ok_or_else(|| {
        root.error("the spec has no `curves`: list a `code` and a `decoder` for each")
    })?;
    let (mut entries, mut total) = (Vec::new(), 0);
    for entry in list.items() {
        entry.check_keys(
            "a curve",
            "key",
            &[&CURVE_KEYS[..], &SHARED_KEYS, &AXIS_KEYS].concat(),
        )?;
        let sweep = Sweep::read(entry)?;
        total += sweep.combinations();
        if total > limits::CURVES {
            return Err(entry
                .error(format!("the spec has more curves than the limit of {}", limits::CURVES)));
        }
        entries.push((entry, sweep));
    }
    Ok(entries)
}

/// Rows of `points.csv` must differ in their label or in a swept value.
fn keep_apart(curve: &mut Curve, earlier: &[Curve], entry: &Node) -> Result<()> {
    let (siblings, others): (Vec<&Curve>, Vec<&Curve>) =
        earlier.iter().partition(|other| other.entry == curve.entry);
    if siblings.iter().any(|other| other.settings == curve.settings) {
        return Err(entry
            .get("sweep")
            .unwrap_or(entry)
            .error("this sweep has one value twice; keep one"));
    }
    if let Some(id) =
        curve.id.as_ref().filter(|&id| others.iter().any(|other| other.id.as_ref() == Some(id)))
    {
        return Err(entry
            .get("id")
            .unwrap_or(entry)
            .error(format!("two curves have the id `{}`", excerpt(id))));
    }
    if others.iter().any(|other| other.label == curve.label) {
        match entry.get("label") {
            Some(label) => {
                return Err(
                    label.error(format!("two curves have the label `{}`", excerpt(&curve.label)))
                );
            }
            None => curve.label = format!("{} #{}", curve.label, curve.entry + 1),
        }
    }
    Ok(())
}
