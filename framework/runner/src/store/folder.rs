//! A store as one writer sees it: reading everyone's counts, and replacing its own.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use paclab_model::PARTIAL_EXTENSION;
use paclab_plugin::host::Descriptor;

use super::files::{self, STORE_FORMAT, remove_if_present};
use super::manifest::{self, Manifest};
use super::point_counts::StoredSegment;
use super::segment::Segment;
use super::stopping_counts::Shard;
use super::tally_file::{self, Builds, Clock};
use crate::plan::{Curve, Metric, Point};
use crate::rare_event::Method;
use crate::{Error, Result, identity};

const TALLY: &str = "tally";
/// Lists the files that paclab has written beside the store.
const REPORT_FILES: &str = "report-files.json";

/// An output folder's store, opened by one writer.
#[derive(Debug)]
pub struct Store {
    root: PathBuf,
    shard: Option<Shard>,
    /// For each of this writer's files that it has read, the builds that its counts came from.
    own_builds: RefCell<BTreeMap<PathBuf, Builds>>,
    /// The plugins of which the user has been told that other builds made some counts.
    announced: RefCell<BTreeSet<String>>,
    _locks: Vec<File>,
}

/// What the store has of a point.
#[derive(Debug, Default)]
pub struct Stored {
    pub segments: Vec<StoredSegment>,
    pub own_clock: Clock,
    /// The most time that another writer spent, and the last frame that any reached.
    pub others_clock: Clock,
    pub pilot: Option<Method>,
}

/// What one writer has of a point.
pub struct Snapshot {
    pub segments: Vec<Segment>,
    pub clock: Clock,
    pub pilot: Option<Method>,
}

/// Names what is kept of a point: its counts, or the rare-event estimator's scores.
pub struct Record<'a> {
    curve: &'a Curve,
    point: Point,
    metrics: &'a [Metric],
}

impl<'a> Record<'a> {
    pub fn counts(curve: &'a Curve, point: usize) -> Self {
        Self { curve, point: curve.points[point].clone(), metrics: &curve.metrics }
    }

    pub fn scores(curve: &'a Curve, point: usize) -> Self {
        Self { curve, point: curve.points[point].for_scores(), metrics: &[] }
    }
}

impl Store {
    /// Shards may share a folder with each other. Any other writer needs it to itself.
    pub fn open(folder: &Path, shard: Option<Shard>) -> Result<Self> {
        let root = root(folder)?;
        fs::create_dir_all(&root).map_err(Error::io("create", &root))?;
        let writer = writer_name(shard);
        let mut locks = vec![files::lock(folder, &root.join("main.lock"), shard.is_some())?];
        if shard.is_some() {
            locks.push(files::lock(folder, &root.join(format!("{writer}.lock")), false)?);
        }
        Ok(Self {
            root,
            shard,
            own_builds: RefCell::default(),
            announced: RefCell::default(),
            _locks: locks,
        })
    }

    pub fn shard(&self) -> Option<Shard> {
        self.shard
    }

    /// Every segment of the point that has a tally for each of the metrics.
    pub fn load(&self, Record { curve, point, metrics }: &Record) -> Result<Stored> {
        let (own_file, mut stored) = (self.own_file(point, metrics), Stored::default());
        // With no version, nothing says that the stored counts are this decoder's.
        if curve.decoder.plugin().version.is_empty() {
            return Ok(stored);
        }
        for file in files::with_extension(&self.root.join(&point.key), TALLY)? {
            let contents = tally_file::decode(&fs::read(&file).map_err(Error::io("read", &file))?);
            if contents.damaged_lines > 0 {
                tracing::warn!(
                    "{} is damaged; any frames that it lost are simulated again",
                    file.display()
                );
            }
            let Some(header) = contents.header.filter(|header| header.point == point.description)
            else {
                continue;
            };
            let position =
                |metric: &Metric| header.metrics.iter().position(|key| *key == metric.key);
            let Some(positions) = metrics.iter().map(position).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let is_own = file == own_file;
            if !contents.segments.is_empty() {
                self.announce_other_builds(curve, &header.builds);
            }
            stored.pilot = stored.pilot.or(header.pilot.filter(Method::is_plausible));
            if is_own {
                stored.own_clock = header.clock;
                self.own_builds.borrow_mut().insert(file, header.builds);
            }
            for mut segment in contents.segments {
                segment.tallies =
                    positions.iter().filter_map(|&at| segment.tallies.get(at).cloned()).collect();
                if !segment.is_plausible(metrics) {
                    continue;
                }
                if !is_own {
                    let Clock { wall_seconds, reached } = &mut stored.others_clock;
                    *wall_seconds = wall_seconds.max(header.clock.wall_seconds);
                    *reached = segment.end.max(*reached);
                }
                stored.segments.push(StoredSegment { segment, is_own });
            }
        }
        Ok(stored)
    }

    /// Counts are kept by a plugin's version, so a changed plugin that kept its version would reuse
    /// counts that it might not give.
    fn announce_other_builds(&self, curve: &Curve, builds: &Builds) {
        for plugin in curve.counting_plugins() {
            let mut stored = builds.get(&plugin_key(plugin)).into_iter().flatten();
            if stored.any(|build| build != identity::build(plugin))
                && self.announced.borrow_mut().insert(plugin_key(plugin))
            {
                let (build, fresh) = match plugin.is_hosted() {
                    true => ("definition", "give it a new version"),
                    false => ("build", "run with --fresh"),
                };
                tracing::warn!(
                    "some stored counts come from another {build} of the {plugin} with the same \
                     version, {0}, and are used as if they were this {build}'s. If its results have \
                     changed, {fresh}. While it changes, give it the version {0}-dev, \
                     which keeps the counts of each {build} apart",
                    plugin.version
                );
            }
        }
    }

    /// Replaces this writer's segments of the point.
    pub fn save(
        &self,
        Record { curve, point, metrics }: &Record,
        snapshot: Snapshot,
    ) -> Result<()> {
        let (Snapshot { segments, clock, pilot }, file) = (snapshot, self.own_file(point, metrics));
        let mut builds = self.own_builds.borrow().get(&file).cloned().unwrap_or_default();
        for plugin in curve.counting_plugins() {
            builds.entry(plugin_key(plugin)).or_default().insert(identity::build(plugin).into());
        }
        let header = tally_file::Header {
            format: STORE_FORMAT,
            paclab_version: env!("CARGO_PKG_VERSION").to_owned(),
            point: point.description.clone(),
            metrics: metrics.iter().map(|metric| metric.key.clone()).collect(),
            builds,
            clock,
            pilot,
        };
        files::replace(&file, tally_file::encode(&header, &segments))
    }

    /// A file for each set of metrics, so that a run with fewer does not drop the others' tallies.
    fn own_file(&self, point: &Point, metrics: &[Metric]) -> PathBuf {
        let mut keys: Vec<&str> = metrics.iter().map(|metric| metric.key.as_str()).collect();
        keys.sort_unstable();
        let set = identity::digest(keys.join("\n").as_bytes());
        self.root.join(&point.key).join(format!(
            "{}-{}.{TALLY}",
            writer_name(self.shard),
            &set[..8]
        ))
    }

    pub fn save_manifest(&self, manifest: &Manifest) -> Result<()> {
        manifest.write(&self.manifest_file(manifest))
    }

    /// Forgets that a shard is waiting to be merged. Its counts stay.
    pub fn remove_manifest(&self, manifest: &Manifest) -> Result<()> {
        remove_if_present(&self.manifest_file(manifest))
    }

    fn manifest_file(&self, manifest: &Manifest) -> PathBuf {
        let experiment = identity::digest(manifest.fingerprint.as_bytes());
        let suffix = manifest.shard.map_or(String::new(), |_| format!("-{}", &experiment[..8]));
        self.root.join(format!("{}{suffix}.{}", writer_name(manifest.shard), manifest::EXTENSION))
    }

    /// The manifests of the last run and of the shards that wait to be merged, oldest first.
    pub fn manifests(folder: &Path) -> Result<Vec<Manifest>> {
        let mut files = files::with_extension(&root(folder)?, manifest::EXTENSION)?;
        files.sort_by_cached_key(|file| {
            fs::metadata(file).and_then(|metadata| metadata.modified()).ok()
        });
        Ok(files.iter().filter_map(|file| Manifest::read(file)).collect())
    }

    /// Records the names of the files that paclab writes beside the store.
    pub fn save_report_files(&self, names: &BTreeSet<String>) -> Result<()> {
        files::replace_checked(&self.root.join(REPORT_FILES), &BTreeMap::from([("files", names)]))
    }

    /// Those names, unless the store is older than this record, or the record is damaged.
    pub fn report_files(folder: &Path) -> Result<Option<BTreeSet<String>>> {
        let record = files::read_checked::<serde_json::Value>(&root(folder)?.join(REPORT_FILES));
        Ok(record
            .and_then(|mut record| serde_json::from_value(record.get_mut("files")?.take()).ok()))
    }

    /// Whether a run that writes a report has ever started in the folder.
    pub fn has_had_a_run(folder: &Path) -> Result<bool> {
        Ok(root(folder)?.join(format!("{}.{}", writer_name(None), manifest::EXTENSION)).exists())
    }

    /// Removes all counts and manifests, and no file that paclab did not write.
    pub fn clear(&self) -> Result<()> {
        let is_point = |path: &PathBuf| path.is_dir() && !path.is_symlink();
        let points: Vec<PathBuf> =
            files::entries(&self.root)?.into_iter().filter(is_point).collect();
        for folder in points.iter().chain([&self.root]) {
            for extension in [TALLY, manifest::EXTENSION, PARTIAL_EXTENSION] {
                files::with_extension(folder, extension)?
                    .iter()
                    .try_for_each(|file| remove_if_present(file))?;
            }
            // This fails, rightly, for a folder that holds anything else.
            fs::remove_dir(folder).ok();
        }
        Ok(())
    }
}

fn plugin_key(plugin: &Descriptor) -> String {
    format!("{} {}", plugin.kind, plugin.name)
}

fn writer_name(shard: Option<Shard>) -> String {
    shard.map_or("main".to_owned(), |shard| format!("shard-{}-of-{}", shard.number, shard.count))
}

/// Refuses a store that a later paclab has moved on from, rather than simulate it all again.
fn root(folder: &Path) -> Result<PathBuf> {
    let store = folder.join("store");
    let version =
        |path: &PathBuf| path.file_name()?.to_str()?.strip_prefix('v')?.parse::<u32>().ok();
    match files::entries(&store)?
        .iter()
        .filter_map(version)
        .max()
        .filter(|&version| version > STORE_FORMAT)
    {
        None => Ok(store.join(format!("v{STORE_FORMAT}"))),
        Some(version) => Err(Error::bad_input(format!(
            "{} has format version {version}, and this paclab reads up to {STORE_FORMAT}; use a newer paclab",
            store.display()
        ))),
    }
}
