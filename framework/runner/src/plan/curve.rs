//! One curve: its plugins, checked against each other, and its points.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use paclab_coding::Code;
use paclab_model::Estimator;
use paclab_plugin::host::{DecoderInstance, Descriptor, Kind, MetricInstance};

use crate::crash::Activity;
use crate::identity::{self, Stream};
use crate::spec::{
    Axis, Choice, Document, Files, OperatingPoint, Points, Stop, check_operating_point, keys_for,
    read_estimator, sweep,
};
use crate::yaml::{Node, same_name};
use crate::{Registry, Result, limits};

/// Enough for decoders that work across frames, and at N = 128 few enough to stay in cache.
pub const BATCH_FRAMES: u64 = 64;
const DEFAULT_CHANNEL: &str = "bi-awgn";
const FER_METRIC: &str = "fer";
const DEFAULT_METRICS: [&str; 3] = [FER_METRIC, "ber", "anv"];

#[derive(Debug, Clone)]
pub struct Curve {
    pub label: String,
    /// The swept values that have no placeholder in the label, each as `, path = value`.
    unlabelled: String,
    /// Its index in the spec's `curves`.
    pub entry: usize,
    pub id: Option<String>,
    pub code: Arc<Code>,
    pub family: Choice,
    pub decoder: Choice,
    pub channel: Choice,
    pub metrics: Vec<Metric>,
    /// Metrics that were asked for, but need a counter that the decoder lacks.
    pub idle_metrics: Vec<Choice>,
    pub estimator: Estimator,
    pub stop: Stop,
    /// The axis on which the spec gave the points.
    pub axis: Axis,
    pub points: Vec<Point>,
    pub settings: BTreeMap<String, String>,
    pub swept: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Metric {
    pub choice: Choice,
    /// Names its tallies in the store.
    pub key: String,
    /// The first `sums` of a tally's `words` merge by addition, and the rest by taking the larger.
    pub sums: usize,
    pub words: usize,
    pub columns: Vec<String>,
    pub table_columns: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Point {
    pub at: OperatingPoint,
    pub stream: Stream,
    /// All that its frames and their decoding depend on.
    pub description: String,
    /// The digest of the description, which names it in the store.
    pub key: String,
}

impl Point {
    /// The same point, under the name that the rare-event estimator's scores have in the store.
    pub fn for_scores(&self) -> Self {
        let description =
            format!("{} estimator=rare-event@{}", self.description, identity::RARE_EVENT_VERSION);
        Self { key: identity::digest(description.as_bytes()), description, ..*self }
    }
}

impl Curve {
    /// The label, with any swept values that it does not show.
    pub fn title(&self) -> String {
        self.label.clone() + &self.unlabelled
    }

    /// Names one of its points for a message.
    pub fn point_name(&self, point: &Point) -> String {
        format!("{} at {}", self.title(), point.at)
    }

    /// The plugins whose code makes its counts. The code's own is left out: counts are stored under
    /// a digest of the code that it built.
    pub fn counting_plugins(&self) -> impl Iterator<Item = &Descriptor> {
        let metrics = self.metrics.iter().map(|metric| &metric.choice);
        [&self.decoder, &self.channel].into_iter().chain(metrics).map(Choice::plugin)
    }

    /// The frames that its decoder gets at once.
    pub fn batch_frames(&self) -> u64 {
        self.decoder.plugin().batch_frames.unwrap_or(BATCH_FRAMES)
    }

    /// The decoder, set up for a channel of this SNR.
    pub fn start_decoder(&self, snr_db: Option<f64>) -> Result<DecoderInstance> {
        let start = || self.decoder.component.decoder(&self.code, snr_db);
        Activity::of(self.decoder.plugin()).during(start).map_err(self.decoder.blame())
    }

    pub fn start_metrics(&self) -> Result<Vec<MetricInstance>> {
        let counters = &self.decoder.component.counters();
        self.metrics
            .iter()
            .map(|metric| Ok(metric.choice.component.metric(&self.code, counters)?))
            .collect()
    }
}

pub(super) struct Builder<'a> {
    document: &'a Document,
    seed: u64,
    registry: &'a Registry,
    files: &'a Files<'a>,
    /// Building a code can mean searching for its generator, so each is built once.
    codes: HashMap<String, Arc<Code>>,
    /// The size of the matrices that each of them keeps.
    matrix_bytes: HashMap<String, usize>,
    points: usize,
}

impl<'a> Builder<'a> {
    pub fn new(
        document: &'a Document,
        seed: u64,
        registry: &'a Registry,
        files: &'a Files<'a>,
    ) -> Self {
        let (codes, matrix_bytes) = Default::default();
        Self { document, seed, registry, files, codes, matrix_bytes, points: 0 }
    }

    pub fn curve(&mut self, entry: usize, node: &Node, swept: Vec<String>) -> Result<Curve> {
        let required = |kind: Kind| {
            let missing = || node.error(format!("this curve has no `{kind}`"));
            Choice::read(
                kind,
                node.get(kind.name()).ok_or_else(missing)?,
                self.registry,
                self.files,
            )
        };
        let (family, decoder) = (required(Kind::Code)?, required(Kind::Decoder)?);
        let default_channel = Node::scalar(DEFAULT_CHANNEL, &node.place);
        let channel = Choice::read(
            Kind::Channel,
            self.shared(node, "channel").unwrap_or(&default_channel),
            self.registry,
            self.files,
        )?;
        let estimator = read_estimator(self.shared(node, "estimator"), &channel)?;
        let stop = Stop::read(self.shared(node, "stop"), &self.document.stop_overrides, estimator)?;
        let axis = self.axis(node, &channel)?;
        let code = self.code(&family)?;
        let points = self.points(&axis, &code, &channel, &decoder)?;
        let (metrics, idle_metrics) = self.metrics(node, &code, &decoder, estimator)?;
        let readers = metrics.iter().map(|metric| &metric.choice).chain([&decoder]);
        self.count_matrices(node, &family, matrix_bytes(&code, readers))?;
        let settings =
            settings([("code", &family), ("decoder", &decoder), ("channel", &channel)], &swept);
        let (name, sizes) = (&family.plugin().name, (code.length(), code.dimension()));
        let default_label = || format!("{name} {sizes:?}, {}", decoder.plugin().name);
        let template =
            node.get("label").map(single_line).transpose()?.unwrap_or_else(default_label);
        let (label, shown) = sweep::fill_label(&template, &settings, &swept);
        let hidden = swept.iter().filter(|path| !shown.contains(path));
        let unlabelled =
            hidden.filter_map(|path| Some(format!(", {path} = {}", settings.get(path)?))).collect();
        let (id, axis) = (node.get("id").map(single_line).transpose()?, axis.axis);
        Ok(Curve {
            label,
            unlabelled,
            entry,
            id,
            code,
            family,
            decoder,
            channel,
            metrics,
            idle_metrics,
            estimator,
            stop,
            axis,
            points,
            settings,
            swept,
        })
    }

    /// The curve's own value, or else the spec's.
    fn shared<'n>(&'n self, curve: &'n Node, key: &str) -> Option<&'n Node> {
        curve.get(key).or(self.document.root.get(key))
    }

    fn axis(&mut self, curve: &Node, channel: &Choice) -> Result<Points> {
        let keys = keys_for(channel);
        let axis = Points::read(curve)?.or(Points::read(&self.document.root)?);
        let axis =
            axis.ok_or_else(|| curve.error(format!("this curve has no points: give {keys}")))?;
        for &value in &axis.values {
            check_operating_point(channel, axis.axis, value).map_err(|why| axis.node.error(why))?;
        }
        self.points += axis.values.len();
        if self.points > limits::POINTS {
            return Err(axis
                .node
                .error(format!("the spec has more points than the limit of {}", limits::POINTS)));
        }
        Ok(axis)
    }

    fn code(&mut self, family: &Choice) -> Result<Arc<Code>> {
        let identity = family.identity(true);
        if !self.codes.contains_key(&identity) {
            let code = family.code()?;
            self.codes.insert(identity.clone(), Arc::new(code));
        }
        Ok(self.codes[&identity].clone())
    }

    fn count_matrices(&mut self, curve: &Node, family: &Choice, bytes: usize) -> Result<()> {
        let counted = self.matrix_bytes.entry(family.identity(true)).or_default();
        *counted = bytes.max(*counted);
        if self.matrix_bytes.values().sum::<usize>() > limits::CODE_MATRIX_BYTES {
            return Err(curve.error(format!(
                "the matrices of the first {} codes pass the limit of {} GiB; split the spec",
                self.codes.len(),
                limits::CODE_MATRIX_BYTES >> 30
            )));
        }
        Ok(())
    }

    fn points(
        &self,
        axis: &Points,
        code: &Code,
        channel: &Choice,
        decoder: &Choice,
    ) -> Result<Vec<Point>> {
        let (code_digest, channel_identity) = (identity::code(code), channel.identity(false));
        let plugins = format!(
            "channel_version={} decoder={}",
            identity::version(channel.plugin()),
            decoder.identity(true)
        );
        let mut points = Vec::new();
        for &value in &axis.values {
            let at = OperatingPoint::new(axis.axis, value, code.rate());
            let refusal = |fault| crate::Error::from(fault).or_at(&axis.node.place);
            let instance = channel.component.channel(at.value()).map_err(refusal)?;
            if points.is_empty() {
                channel.set_up(|channel| channel.channel(at.value()))?;
                decoder.set_up(|decoder| decoder.decoder(code, instance.equivalent_snr_db()))?;
            }
            let frames = identity::frames(self.seed, &code_digest, &channel_identity, at);
            let description = format!("{frames} {plugins}");
            let key = identity::digest(description.as_bytes());
            points.push(Point { at, stream: Stream::new(&frames), description, key });
        }
        Ok(points)
    }

    fn metrics(
        &self,
        curve: &Node,
        code: &Code,
        decoder: &Choice,
        estimator: Estimator,
    ) -> Result<(Vec<Metric>, Vec<Choice>)> {
        let (mut metrics, mut idle) = (Vec::<Metric>::new(), Vec::new());
        let (given, counters) = (self.shared(curve, "metrics"), &decoder.component.counters());
        let defaults =
            DEFAULT_METRICS.iter().filter(|name| self.registry.find(Kind::Metric, name).is_some());
        let defaults: Vec<Node> = defaults.map(|name| Node::scalar(name, &curve.place)).collect();
        let mut nodes = given.map_or(defaults, names_or_maps);
        let is_fer = |node: &Node| {
            let name = node.get("type").unwrap_or(node).as_text();
            name.is_some_and(|name| same_name(name, FER_METRIC))
        };
        // The FER is all that an estimated point has, and it does not follow from its counts.
        if !estimator.is_plain() && !nodes.iter().any(is_fer) {
            nodes.insert(0, Node::scalar(FER_METRIC, &curve.place));
        }
        for node in nodes {
            let choice = Choice::read(Kind::Metric, &node, self.registry, self.files)?;
            let plugin = choice.plugin();
            if metrics.iter().any(|other| same_name(&other.choice.plugin().name, &plugin.name)) {
                return Err(node.error(format!("the metric {} is listed twice", plugin.name)));
            }
            if !plugin.counters.iter().all(|needed| counters.contains(needed)) {
                idle.extend(given.map(|_| choice));
                continue;
            }
            let instance = choice.set_up(|metric| metric.metric(code, counters))?;
            let (key, sums, words) = (choice.identity(true), instance.sums(), instance.words());
            let MetricInstance { columns, table_columns, .. } = instance;
            metrics.push(Metric { choice, key, sums, words, columns, table_columns });
        }
        Ok((metrics, idle))
    }
}

/// The size of the matrices that a code keeps, once these decoders and metrics have been given it.
fn matrix_bytes<'a>(code: &Code, mut readers: impl Iterator<Item = &'a Choice>) -> usize {
    let checks = code.own_parity_checks();
    let has_structure = code.polar().is_some() || code.trellis().is_some() || checks.is_some();
    let does_without = |reader: &Choice| {
        reader.plugin().structure_suffices && !reader.component.would_misread(code)
    };
    let suffices = has_structure && readers.all(does_without);
    let generator_bytes = if suffices { 0 } else { code.dimension() * code.length() / 8 };
    generator_bytes + checks.map_or(0, |checks| size_of_val(checks.matrix().ones()))
}

/// The items of `metrics`, which may also be written without brackets: `fer, ber`.
fn names_or_maps(list: &Node) -> Vec<Node> {
    let split = |item: &Node| match item.as_text() {
        Some(text) => text
            .split([',', ' '])
            .filter(|name| !name.is_empty())
            .map(|name| Node::scalar(name, &item.place))
            .collect(),
        None => vec![item.clone()],
    };
    list.items().iter().flat_map(split).collect()
}

fn settings(components: [(&str, &Choice); 3], swept: &[String]) -> BTreeMap<String, String> {
    let mut settings = BTreeMap::new();
    for (prefix, choice) in components {
        let is_swept = swept.iter().any(|path| path == prefix);
        settings.insert(
            prefix.to_owned(),
            if is_swept { choice.text() } else { choice.plugin().name.clone() },
        );
        settings.extend(choice.settings(prefix));
    }
    settings
}

/// A label or title, with any line breaks and control characters as spaces.
pub(super) fn single_line(node: &Node) -> Result<String> {
    let text = node.text()?.replace(char::is_control, " ");
    match text.trim().chars().count() {
        0 => Err(node.error("this text is empty; write something, or leave the key out")),
        1..=limits::LABEL_CHARS => Ok(text.trim().to_owned()),
        _ => Err(node.error(format!(
            "this text is longer than the limit of {} characters",
            limits::LABEL_CHARS
        ))),
    }
}
