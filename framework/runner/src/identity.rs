//! The texts and digests that say which frames a point has, and which counts are its own.
//!
//! They seed the noise and name stored files, so a release must never change them.

use std::fmt::Write;

use paclab_coding::{Code, Role, Termination, bits};
use paclab_model::OperatingPoint;
use paclab_plugin::host::{Descriptor, Origin};
use rand::Rng;
use sha2::{Digest, Sha256};

/// Part of the key of the rare-event estimator's scores. It must change whenever a score would.
pub const RARE_EVENT_VERSION: u32 = 1;

/// The first 128 bits of SHA-256, in hexadecimal.
pub fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes)[..16].iter().fold(String::new(), |hex, byte| hex + &format!("{byte:02x}"))
}

/// A plugin's version, with the digest of its file while it is in development.
pub fn version(plugin: &Descriptor) -> String {
    match &plugin.origin {
        Origin::File { digest, .. } | Origin::Hosted { digest, .. }
            if plugin.version.ends_with("-dev") =>
        {
            format!("{}+{digest}", plugin.version)
        }
        _ => plugin.version.clone(),
    }
}

/// Tells one build of a plugin from another, which its version may fail to do.
pub fn build(plugin: &Descriptor) -> &str {
    match &plugin.origin {
        Origin::File { digest, .. } | Origin::Hosted { digest, .. } => digest,
        Origin::BuiltIn => "built-in",
    }
}

/// A digest of all that a decoder is told of a code, however the spec named it.
pub fn code(code: &Code) -> String {
    let mut text = format!("{} {}", code.length(), code.dimension());
    let mut section = |name: &str, numbers: &mut dyn Iterator<Item = u64>| {
        text += name;
        numbers.for_each(|number| write!(text, " {number:x}").unwrap_or(()));
    };
    let wide = |&position: &usize| position as u64;
    if let Some(polar) = code.polar() {
        let crc = polar.crc().map_or(0, |crc| crc.polynomial());
        let checks = (0..).zip(polar.roles()).filter(|(_, role)| **role == Role::Check);
        section(";polar", &mut [polar.mother_length() as u64, polar.taps(), crc].into_iter());
        section(";data", &mut polar.data_positions().iter().map(wide));
        section(";checks", &mut checks.map(|(position, _)| position));
        section(";sent", &mut polar.sent_positions().iter().map(wide));
        section(";shortened", &mut polar.shortened_positions().iter().map(wide));
        if !polar.held_positions().is_empty() {
            section(";held", &mut polar.held_positions().iter().map(wide));
        }
    } else if let Some(trellis) = code.trellis() {
        section(";trellis", &mut trellis.taps().iter().copied());
    } else if let Some(checks) = code.own_parity_checks() {
        let matrix = checks.matrix();
        section(";parity-checks", &mut [matrix.columns() as u64].into_iter());
        section(";rows", &mut matrix.row_starts().iter().map(wide));
        section(";ones", &mut matrix.ones().iter().map(|&column| column.into()));
        section(";sent", &mut checks.sent_columns().iter().map(wide));
        section(";message", &mut checks.message_columns().into_iter().flatten().map(wide));
    } else if let Some(code) = code.convolutional() {
        let crc = code.crc().map_or(0, |crc| crc.polynomial());
        let tail_biting = code.termination() == Termination::TailBiting;
        section(";convolutional", &mut [tail_biting.into(), crc].into_iter());
        section(";taps", &mut code.taps().iter().copied());
        section(";sent", &mut code.sent_positions().map(|position| position as u64));
    } else {
        section(";matrix", &mut code.generator_matrix().words().iter().copied());
    }
    if let Some(positions) = code.systematic_positions() {
        section(";systematic", &mut positions.iter().map(wide));
    }
    if let Some(offset) = code.offset() {
        section(";offset", &mut offset.iter().map(|&bit| bit.into()));
    }
    digest(text.as_bytes())
}

/// The keys of a point's messages and noise. No decoder, metric or stop rule enters them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stream {
    pub message_key: u64,
    pub noise_key: u64,
}

/// All that a point's frames depend on. `code` is its digest, and `channel` its identity.
pub fn frames(seed: u64, code: &str, channel: &str, at: OperatingPoint) -> String {
    format!("seed={seed} code={code} channel={channel} at={}", at.value())
}

impl Stream {
    /// `description` is what [`frames`] gives.
    pub fn new(description: &str) -> Self {
        let hash = Sha256::digest(description);
        let word = |bytes: &[u8]| bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        Self { message_key: word(&hash[..8]), noise_key: word(&hash[8..16]) }
    }
}

/// Fills a message with random bits, 64 from each random word.
#[inline]
pub fn draw_message(random: &mut impl Rng, message: &mut [u8]) {
    message.chunks_mut(64).for_each(|part| bits::unpack(&[random.next_u64()], part));
}
