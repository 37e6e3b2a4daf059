//! The search for the bias, threshold step and limit with the fewest visits at a given FER.
//!
//! Each round measures how the visits and the FER change with each setting, and takes a step (see
//! `descent.rs`). All the trials of a round see the same frames, so that small differences show.
//! Each round has new frames, so that the settings are not fitted to the noise of any.

use libm::{exp2, log};
use paclab_coding::statistics::Z_95;
use paclab_model::{Error, Result};
use paclab_plugin::host::Kind;
use paclab_runner::yaml::one_line;
use serde_yaml::Value;

use super::descent::Gradients;
use super::settings::Settings;
use super::trial::{Trial, TrialRunner};
use crate::lab::Lab;
use crate::tools::flags::choice_from_flag;

const ROUNDS: u64 = 16;
/// From the first round to the last, the frames double this often and the step halves less often.
const DOUBLINGS_OF_FRAMES: f64 = 3.0;
const HALVINGS_OF_STEP: f64 = 1.0;
/// The longest step, and the offsets that measure the slopes, in the units of `settings.rs`.
const FIRST_STEP: f64 = 3.0;
const RADIUS: f64 = 0.6;
/// The FER itself is measured on this many times the frames that measure its slopes.
const CHECK_FACTOR: u64 = 6;
/// The last adjustment moves the settings at most this many units towards fewer errors.
const REACH: f64 = 4.0;
const BISECTIONS: usize = 3;
/// By default, the last round has enough frames for this many errors at the FER asked for.
const DEFAULT_ERRORS: f64 = 200.0;
const DEFAULT_FRAMES: std::ops::RangeInclusive<f64> = 1e4..=3e5;

#[derive(Debug, Clone)]
pub struct BiasSearch {
    /// The code and the decoder to start from, in YAML.
    pub code: String,
    pub decoder: String,
    pub snr_db: f64,
    pub max_fer: f64,
    /// Whether to minimise the decoder's limit, and not its mean visits.
    pub worst_case: bool,
    /// Frames for each trial of the last round.
    pub frames: Option<u64>,
    pub seed: u64,
    pub threads: usize,
}

impl BiasSearch {
    /// Returns the decoder, on one line of YAML.
    pub fn run(&self, lab: &Lab) -> Result<String> {
        let code = choice_from_flag(lab, Kind::Code, &self.code)?;
        let decoder = choice_from_flag(lab, Kind::Decoder, &self.decoder)?;
        let start = Settings::of(&decoder, code.code()?.length())?;
        if self.worst_case && start.limit().is_none() {
            return Err(Error::bad_input(
                "--worst-case needs a decoder with `max_visits`, such as bounded-fano",
            ));
        }
        let search = Search {
            request: self,
            trials: TrialRunner { lab, snr_db: self.snr_db, threads: self.threads },
            code: code.to_yaml(true),
            frames: self.frames_of_last_round()?,
        };
        let (settings, gradients) = search.descend(start.clone())?;
        let safer = gradients.towards_fewer_errors().into_iter().map(|part| REACH * part);
        let mut last = search.adjusted(&settings, &Vec::from_iter(safer))?;
        if !search.meets_fer(&last.1) {
            // Noisy slopes can mislead, but the start may meet the FER.
            last = search.adjusted(&settings, &settings.way_to(&start))?;
        }
        let (winner, trial) = last;
        if !search.meets_fer(&trial) {
            return Err(Error::bad_input(format!(
                "no settings are sure to have a FER of {:e} at {} dB, and --decoder itself has \
                 {trial}; raise --max-fer, --snr-db or --frames",
                self.max_fer, self.snr_db
            )));
        }
        tracing::info!("on {} frames the winner has {trial}", CHECK_FACTOR * search.frames);
        Ok(one_line(&winner.to_yaml()))
    }

    fn frames_of_last_round(&self) -> Result<u64> {
        let default =
            (DEFAULT_ERRORS / self.max_fer).clamp(*DEFAULT_FRAMES.start(), *DEFAULT_FRAMES.end());
        let frames = self.frames.unwrap_or(default as u64);
        let needed = DEFAULT_ERRORS / 10.0 / self.max_fer;
        if (frames as f64) < needed {
            return Err(Error::bad_input(format!(
                "{frames} frames have too few errors at a FER of {:e} to compare settings; give \
                 --frames {needed:.0} or more",
                self.max_fer
            )));
        }
        Ok(frames)
    }
}

struct Search<'a> {
    request: &'a BiasSearch,
    trials: TrialRunner<'a>,
    code: Value,
    frames: u64,
}

impl Search<'_> {
    /// The settings after all the rounds, and the gradients there.
    fn descend(&self, mut settings: Settings) -> Result<(Settings, Gradients)> {
        // The aim lies below the most allowed by the margin of the last check.
        let errors = self.request.max_fer * (CHECK_FACTOR * self.frames) as f64;
        let aim = log(self.request.max_fer) - Z_95 / errors.sqrt();
        let mut now = self.check(&settings, self.frames_of(0))?;
        self.refuse_if_beyond_reach(&now)?;
        let mut gradients = self.gradients(&settings, 0)?;
        for round in 1..=ROUNDS {
            let frames = self.frames_of(round - 1);
            tracing::info!("round {round} of {ROUNDS} starts from {now}");
            let length = FIRST_STEP * exp2(-HALVINGS_OF_STEP * round as f64 / ROUNDS as f64);
            let wanted_change = aim - log_fer(&now, CHECK_FACTOR * frames);
            settings = settings.moved(&gradients.step(length, wanted_change));
            if round < ROUNDS {
                gradients = gradients.averaged_with(&self.gradients(&settings, round)?);
                now = self.check(&settings, self.frames_of(round))?;
            }
        }
        Ok((settings, gradients))
    }

    fn refuse_if_beyond_reach(&self, trial: &Trial) -> Result<()> {
        let BiasSearch { max_fer, snr_db, .. } = self.request;
        if trial.least_ml_fer > *max_fer {
            return Err(Error::bad_input(format!(
                "no decoder has a FER of {max_fer:e} at {snr_db} dB, as that of maximum-likelihood \
                 decoding is above {:.2e}; raise --max-fer or --snr-db",
                trial.least_ml_fer
            )));
        }
        Ok(())
    }

    fn frames_of(&self, round: u64) -> u64 {
        let progress = round as f64 / (ROUNDS - 1) as f64;
        (self.frames as f64 * exp2(DOUBLINGS_OF_FRAMES * (progress - 1.0))) as u64
    }

    fn gradients(&self, settings: &Settings, round: u64) -> Result<Gradients> {
        let (frames, seed) = (self.frames_of(round), self.request.seed.wrapping_add(1 + round));
        let radius = if round.is_multiple_of(2) { RADIUS } else { -RADIUS };
        Gradients::measure(settings.dimension(), radius, |offsets| {
            let moved = settings.moved(offsets);
            let trial = self.trials.run(&self.code, &moved.to_yaml(), frames, seed)?;
            let cost = moved.limit().filter(|_| self.request.worst_case).unwrap_or(trial.anv);
            Ok([log(cost), log_fer(&trial, frames)])
        })
    }

    /// The first settings on the line along `way` that meet the FER, or else those at its end.
    /// The line starts a little behind `settings`, which may meet it with some to spare.
    fn adjusted(&self, settings: &Settings, way: &[f64]) -> Result<(Settings, Trial)> {
        let at = |share: f64| -> Result<(Settings, Trial)> {
            let moved = settings.moved(&Vec::from_iter(way.iter().map(|units| share * units)));
            self.check(&moved, self.frames).map(|trial| (moved, trial))
        };
        let (mut failing, mut meeting, mut best) = (-0.25, 0.0, at(0.0)?);
        while !self.meets_fer(&best.1) {
            if meeting >= 1.0 {
                return Ok(best);
            }
            (failing, meeting) = (meeting, f64::max(2.0 * meeting, 0.25));
            best = at(meeting)?;
        }
        for _ in 0..BISECTIONS {
            let middle = (failing + meeting) / 2.0;
            match at(middle)? {
                tried if self.meets_fer(&tried.1) => (meeting, best) = (middle, tried),
                _ => failing = middle,
            }
        }
        Ok(best)
    }

    fn meets_fer(&self, trial: &Trial) -> bool {
        trial.fer_interval[1] <= self.request.max_fer
    }

    /// A longer trial, on frames from which no slope is taken.
    fn check(&self, settings: &Settings, frames: u64) -> Result<Trial> {
        self.trials.run(&self.code, &settings.to_yaml(), CHECK_FACTOR * frames, self.request.seed)
    }
}

/// Half an error is added, so that a trial with none has a logarithm.
fn log_fer(trial: &Trial, frames: u64) -> f64 {
    log((trial.errors as f64 + 0.5) / frames as f64)
}
