//! When a point has enough frames.

use std::fmt;

use paclab_model::Estimator;

use crate::yaml::Node;
use crate::{Result, limits};

/// `frames` excludes the first four.
const KEYS: [&str; 7] =
    ["errors", "relative_error", "min_frames", "max_frames", "frames", "max_seconds", "min_fer"];
/// It takes 10¹² errors.
const LEAST_RELATIVE_ERROR: f64 = 1e-6;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stop {
    pub errors: Option<u64>,
    /// Set if this was asked for. `errors` is then the number that gives it.
    pub relative_error: Option<f64>,
    pub min_frames: u64,
    pub max_frames: u64,
    /// `frames` was given, and both limits equal it.
    pub is_exact: bool,
    pub max_seconds: Option<f64>,
    /// The curve ends after the first point whose FER is at most this.
    pub min_fer: Option<f64>,
}

impl Stop {
    pub(crate) const OPEN: Self = Self {
        errors: None,
        relative_error: None,
        min_frames: 0,
        max_frames: limits::FRAMES,
        is_exact: false,
        max_seconds: None,
        min_fer: None,
    };

    /// `overrides` is a map of what `--set stop.KEY=VALUE` gave. They win over what they contradict.
    pub fn read(node: Option<&Node>, overrides: &Node, estimator: Estimator) -> Result<Self> {
        let max_frames = if estimator.is_plain() { 10_000_000 } else { limits::FRAMES };
        let mut stop = Self { errors: Some(100), max_frames, ..Self::OPEN };
        if let Some(node) = node {
            stop = Self::OPEN.with(node)?;
            refuse_contradictions(node)?;
            if stop.errors.is_none()
                && stop.max_frames == limits::FRAMES
                && stop.max_seconds.is_none()
            {
                stop.errors = Some(100);
            }
        }
        stop.with(overrides)
    }

    /// The relative standard error to stop at. That of a rate with e errors is 1/√e.
    pub fn precision(&self) -> Option<f64> {
        self.relative_error.or(self.errors.map(|errors| 1.0 / (errors as f64).sqrt()))
    }

    fn with(mut self, node: &Node) -> Result<Self> {
        node.check_keys("stop", "key", &KEYS)?;
        if let Some(frames) = count(node, "frames", 1)? {
            self = Self {
                errors: None,
                relative_error: None,
                min_frames: frames,
                max_frames: frames,
                is_exact: true,
                ..self
            };
        }
        if let Some((errors, relative_error)) = errors_wanted(node)? {
            let min_frames = if self.is_exact { 0 } else { self.min_frames };
            self =
                Self { errors: Some(errors), relative_error, min_frames, is_exact: false, ..self };
        }
        if let Some(frames) = count(node, "min_frames", 0)?
            .filter(|&frames| !self.is_exact || frames > self.min_frames)
        {
            (self.min_frames, self.max_frames) = (frames, self.max_frames.max(frames));
        }
        if let Some(frames) = count(node, "max_frames", 1)?
            .filter(|&frames| !self.is_exact || frames < self.max_frames)
        {
            (self.min_frames, self.max_frames) = (self.min_frames.min(frames), frames);
        }
        self.max_seconds = positive(node, "max_seconds", 1e9)?.or(self.max_seconds);
        self.min_fer = positive(node, "min_fer", 1.0)?.or(self.min_fer);
        Ok(self)
    }
}

/// The errors that `errors` or `relative_error` ask for, whichever are fewer, and the relative error
/// if it was that.
fn errors_wanted(node: &Node) -> Result<Option<(u64, Option<f64>)>> {
    let for_precision = node.get("relative_error").map(|node| match node.real()? {
        // The slack keeps rounding from turning 1/0.1² into 101.
        share @ LEAST_RELATIVE_ERROR..=1.0 => {
            Ok(((0.999_999_999 / (share * share)).ceil() as u64, Some(share)))
        }
        share => Err(node.error(format!(
            "`relative_error` cannot be {share}; it must be from {LEAST_RELATIVE_ERROR:e} to 1, \
             such as 0.2 for 20%"
        ))),
    });
    let wanted =
        [for_precision.transpose()?, count(node, "errors", 1)?.map(|errors| (errors, None))];
    Ok(wanted.into_iter().flatten().min_by_key(|&(errors, _)| errors))
}

fn refuse_contradictions(node: &Node) -> Result<()> {
    let rival = KEYS[..4].iter().find(|key| node.get(key).is_some());
    if let (Some(frames), Some(rival)) = (node.get("frames"), rival) {
        return Err(frames.error(format!(
            "`frames` means exactly that many, so it cannot go with `{rival}`; use `max_frames` for a limit"
        )));
    }
    match (count(node, "min_frames", 0)?, count(node, "max_frames", 1)?) {
        (Some(min), Some(max)) if min > max => {
            Err(node
                .error(format!("`min_frames` is {min}, which is more than `max_frames`, {max}")))
        }
        _ => Ok(()),
    }
}

fn count(stop: &Node, key: &str, minimum: u64) -> Result<Option<u64>> {
    let Some(node) = stop.get(key) else { return Ok(None) };
    match node.count()? {
        count if (minimum..=limits::FRAMES).contains(&count) => Ok(Some(count)),
        count => Err(node.error(format!(
            "`{key}` cannot be {count}; it must be from {minimum} to {:e}",
            limits::FRAMES
        ))),
    }
}

fn positive(stop: &Node, key: &str, maximum: f64) -> Result<Option<f64>> {
    let Some(node) = stop.get(key) else { return Ok(None) };
    match node.real()? {
        value if value > 0.0 && value <= maximum => Ok(Some(value)),
        value => Err(node.error(format!(
            "`{key}` cannot be {value}; it must be above 0, and at most {maximum}"
        ))),
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (min, max) = (self.min_frames, self.max_frames);
        let parts = [
            self.is_exact.then(|| format!("exactly {max} frames")),
            match self.relative_error {
                Some(share) => Some(format!("a relative error of {share}")),
                None => self.errors.map(|errors| format!("{errors} errors")),
            },
            (!self.is_exact && min > 0).then(|| format!("at least {min} frames")),
            (!self.is_exact && max < limits::FRAMES).then(|| format!("at most {max} frames")),
            self.max_seconds.map(|seconds| format!("at most {seconds} s")),
            self.min_fer.map(|fer| format!("the curve ends at FER {fer:e}")),
        ];
        formatter.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}
