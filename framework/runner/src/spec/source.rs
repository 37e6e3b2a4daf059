//! A spec as the user gave it: all that is needed to plan it again elsewhere.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::axis::AXIS_KEYS;
use crate::yaml::{self, Content, Node, same_name};
use crate::{Error, Place, Result};
use paclab_model::excerpt;
use paclab_model::text;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    /// The file's name, for messages.
    pub name: String,
    pub text: String,
    /// What `--set` gave, each as `key=value`.
    pub overrides: Vec<String>,
    /// The text of each file that the spec names, once read.
    pub files: BTreeMap<String, String>,
    /// Where to look for those files.
    #[serde(skip)]
    pub folder: Option<PathBuf>,
}

/// A spec with its overrides applied.
pub struct Document {
    pub root: Node,
    /// The overrides of `stop`, which [`Stop::read`](super::Stop::read) applies to each curve.
    pub stop_overrides: Node,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.to_owned(), text: text.to_owned(), ..Self::default() }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let source = Self::new(&path.display().to_string(), &text::read(path)?);
        Ok(Self { folder: path.parent().map(Path::to_owned), ..source })
    }

    /// The text of a file that the spec names.
    pub fn file(&mut self, name: &str) -> Result<&str> {
        if !self.files.contains_key(name) {
            self.files.insert(name.to_owned(), text::read(&self.find_file(name)?)?);
        }
        Ok(&self.files[name])
    }

    /// Where a file that the spec names is.
    pub(super) fn find_file(&self, name: &str) -> Result<PathBuf> {
        let path = self.folder.clone().unwrap_or_default().join(name);
        match path.is_file() {
            true => Ok(path),
            false => Err(Error::bad_input(format!("there is no file {}", path.display()))),
        }
    }

    pub fn parse(&self) -> Result<Document> {
        let root = yaml::load(&self.name, &self.text)?;
        if !matches!(root.content, Content::Map(_)) {
            return Err(root.unexpected("a spec, with keys such as `snr_db` and `curves`"));
        }
        let mut document = Document { stop_overrides: Node::map(&root.place), root };
        self.overrides.iter().try_for_each(|assignment| document.apply(assignment))?;
        Ok(document)
    }
}

impl Document {
    /// A key that curves have, or may override, is set in every curve.
    fn apply(&mut self, assignment: &str) -> Result<()> {
        let source = format!("--set {}", excerpt(assignment));
        let malformed =
            || Place::new(&source, 0, 0).error("write KEY=VALUE, as in --set stop.errors=20");
        let (key, value) = assignment.split_once('=').ok_or_else(malformed)?;
        let (path, mut value) = (split_path(key), yaml::load(&source, value)?);
        value.place = Place::new(&source, 0, 0);
        let first =
            *path.first().filter(|_| path.len() <= crate::limits::NESTING).ok_or_else(malformed)?;
        let is_one_of = |keys: &[&str]| keys.iter().any(|key| same_name(first, key));
        if is_one_of(&["stop"]) && path.len() > 1 {
            return self.stop_overrides.set(&path[1..], &value);
        }
        if is_one_of(&["code", "decoder"]) {
            return self.curves().try_for_each(|curve| set_in_curve(curve, &path, &value));
        }
        if let ([_, index, rest @ ..], true) = (&path[..], is_one_of(&["curves"])) {
            let curve = index.parse().ok().and_then(|index| self.curves().nth(index));
            if let Some(curve) = curve {
                return set_in_curve(curve, rest, &value);
            }
        }
        if is_one_of(&AXIS_KEYS) {
            self.curves().for_each(|curve| AXIS_KEYS.iter().for_each(|key| curve.remove(key)));
            AXIS_KEYS
                .iter()
                .filter(|key| !same_name(first, key))
                .for_each(|key| self.root.remove(key));
        } else if is_one_of(&["stop", "metrics", "channel", "estimator"]) {
            let mut overriding = self.curves().filter(|curve| curve.get(first).is_some());
            overriding.try_for_each(|curve| curve.set(&path, &value))?;
        }
        self.root.set(&path, &value)
    }

    fn curves(&mut self) -> impl Iterator<Item = &mut Node> {
        let entries = match &mut self.root.content {
            Content::Map(entries) => &mut entries[..],
            _ => &mut [],
        };
        let curves = entries.iter_mut().filter(|entry| same_name(&entry.key, "curves"));
        curves.flat_map(|entry| match &mut entry.value {
            Node { content: Content::List(items), .. } => &mut items[..],
            single => std::slice::from_mut(single),
        })
    }
}

/// A sweep would overwrite the value, so if one covers the path, the value goes into the sweep.
fn set_in_curve(curve: &mut Node, path: &[&str], value: &Node) -> Result<()> {
    let is_swept = |steps| {
        curve.get("sweep").is_some_and(|sweep| sweep.get(&path[..steps].join(".")).is_some())
    };
    match (1..=path.len()).any(is_swept) {
        true => curve.set(&["sweep", &path.join(".")], value),
        false => curve.set(path, value),
    }
}

/// The steps of `curves[0].decoder.bias`.
pub fn split_path(path: &str) -> Vec<&str> {
    path.split(['.', '[', ']']).map(str::trim).filter(|step| !step.is_empty()).collect()
}
