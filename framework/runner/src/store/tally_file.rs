//! One writer's segments of one point: a header line, then a line for each segment.
//!
//! A line is eight hexadecimal digits, a space, and the JSON of which they are the CRC-32.

use std::collections::{BTreeMap, BTreeSet};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::files::STORE_FORMAT;
use super::segment::Segment;
use crate::rare_event::Method;

/// For each plugin, as `KIND NAME`, the builds of it that have counted frames.
pub type Builds = BTreeMap<String, BTreeSet<String>>;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Header {
    pub format: u32,
    pub paclab_version: String,
    /// The point's description, whose digest names its folder.
    pub point: String,
    /// The key of each tally in a segment.
    pub metrics: Vec<String>,
    /// Empty in a file from before builds were recorded.
    #[serde(default)]
    pub builds: Builds,
    #[serde(flatten)]
    pub clock: Clock,
    /// What the rare-event estimator's pilot run decided.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pilot: Option<Method>,
}

/// How long a writer had spent on a point, for `stop.max_seconds`, and how far that took it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Clock {
    pub wall_seconds: f64,
    /// The number of consecutive frames, from frame 0, that were simulated within that time.
    #[serde(default)]
    pub reached: u64,
}

#[derive(Debug, Default)]
pub struct Contents {
    /// `None` if it is damaged, and then the segments cannot be trusted either.
    pub header: Option<Header>,
    pub segments: Vec<Segment>,
    pub damaged_lines: usize,
}

pub fn encode(header: &Header, segments: &[Segment]) -> serde_json::Result<String> {
    let lines = segments.iter().map(serde_json::to_string);
    let lines = [serde_json::to_string(header)].into_iter().chain(lines);
    lines
        .map(|json| json.map(|json| format!("{:08x} {json}\n", crc32fast::hash(json.as_bytes()))))
        .collect()
}

pub fn decode(bytes: &[u8]) -> Contents {
    let mut lines =
        bytes.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    let header =
        lines.next().and_then(checked::<Header>).filter(|header| header.format == STORE_FORMAT);
    let mut contents =
        Contents { damaged_lines: header.is_none().into(), header, segments: Vec::new() };
    for line in lines {
        match checked(line) {
            Some(segment) => contents.segments.push(segment),
            None => contents.damaged_lines += 1,
        }
    }
    contents
}

fn checked<T: DeserializeOwned>(line: &[u8]) -> Option<T> {
    let (checksum, json) = str::from_utf8(line).ok()?.split_once(' ')?;
    let is_whole = u32::from_str_radix(checksum, 16).ok()? == crc32fast::hash(json.as_bytes());
    is_whole.then(|| serde_json::from_str(json).ok()).flatten()
}
