//! The search for a bias for each level, with the fewest frame errors within a budget of visits.
//!
//! Simulations are too noisy to give a slope for each level. So each round records the hard frames
//! among new ones (`sample.rs`), and descends along the exact slopes of a model of the decoder on all
//! the frames recorded so far (`model.rs`, `optimiser.rs`).

mod model;
mod optimiser;
mod recorder;
mod sample;
#[cfg(test)]
mod tests;

use libm::exp2;
use paclab_coding::Code;
use paclab_model::{Error, Result};
use paclab_plugin::host::{Kind, Move, Signals};
use paclab_runner::spec::Choice;
use paclab_runner::yaml::one_line;
use rayon::prelude::*;
use serde_yaml::Value;

use self::model::{Model, Slopes};
use self::optimiser::Optimiser;
use self::recorder::{Recorder, SURE};
use self::sample::{Sample, Screen};
use super::settings::as_mapping;
use super::trial::{TrialRunner, thread_pool};
use crate::decoder::Decoder;
use crate::lab::Lab;
use crate::tools::flags::choice_from_flag;

const ROUNDS: u64 = 8;
/// A round takes a step for each so many bits in the frames of the search, within these limits.
const BITS_PER_STEP: u64 = 6_400_000;
const STEPS_PER_ROUND: [u64; 2] = [100, 300];
/// From the first round to the last, the steps halve this often.
const HALVINGS_OF_STEP: f64 = 2.5;
/// A round records about this many trees, and never more than one in so many frames.
const TREES_PER_ROUND: f64 = 4000.0;
const LEAST_FRAMES_PER_TREE: f64 = 20.0;
/// A thread takes frames with about this many bits at a time.
const BITS_PER_TASK: usize = 1 << 18;
/// The factor of the hasty decoder's bias.
const HASTY_BIAS: f64 = 0.9;
/// The last adjustment multiplies the bias by a factor in this range.
const LAST_FACTORS: [f64; 2] = [0.9, 1.02];
/// Fewer lost frames than this cannot shape a bias.
const FEW_CONTESTS: usize = 10;
const DEFAULT_FRAMES: u64 = 2_000_000;
/// A part of a sample, and the number of parts.
const WHOLE: (usize, usize) = (0, 1);

#[derive(Debug, Clone)]
pub struct PerLevelSearch {
    /// The code and the decoder to start from, in YAML.
    pub code: String,
    pub decoder: String,
    pub snr_db: f64,
    /// The visits that a frame may take on average.
    pub visits: f64,
    /// The frames of all rounds together. The last trial takes half as many again.
    pub frames: Option<u64>,
    pub seed: u64,
    pub threads: usize,
}

impl PerLevelSearch {
    /// Returns the decoder, on one line of YAML.
    pub fn run(&self, lab: &Lab) -> Result<String> {
        let search = Search::new(self, lab)?;
        let (model, sample) = thread_pool(self.threads)?.install(|| search.descend())?;
        let model = search.calibrated(&model, &sample)?;
        Ok(one_line(&search.to_yaml(&model)))
    }
}

struct Search<'a> {
    request: &'a PerLevelSearch,
    lab: &'a Lab,
    named_code: Choice,
    code: Code,
    start: Choice,
    frames: u64,
}

impl<'a> Search<'a> {
    fn new(request: &'a PerLevelSearch, lab: &'a Lab) -> Result<Self> {
        let named_code = choice_from_flag(lab, Kind::Code, &request.code)?;
        // Systematic encoding changes no visit and no frame error.
        let code = named_code.code()?.non_systematic();
        let start = choice_from_flag(lab, Kind::Decoder, &request.decoder)?;
        let given = start.to_yaml(true);
        let is_exact = given["exact"] == true && given["llr_bits"].is_null();
        if !(is_exact && ["fano", "stack"].contains(&start.plugin().name.as_str())) {
            return Err(Error::bad_input(
                "--visits needs the decoder fano or stack, without min-sum or fixed point; \
                 --max-fer serves the others",
            ));
        }
        let Some(levels) = code.polar().map(|polar| polar.mother_length()) else {
            return Err(Error::bad_input(
                "--visits needs a polar, PAC or 5G code; --max-fer serves a convolutional one",
            ));
        };
        if request.visits <= levels as f64 {
            return Err(Error::bad_input(format!(
                "every frame takes a visit for each of this code's {levels} levels; raise --visits"
            )));
        }
        let frames = request.frames.unwrap_or(DEFAULT_FRAMES);
        Ok(Self { request, lab, named_code, code, start, frames })
    }

    /// Reads the bias of `--decoder` off its metrics in a frame with no noise.
    fn first_model(&self) -> Result<Model> {
        let (code, mut llrs) = (&self.code, vec![SURE; self.code.length()]);
        code.remove_offset(&mut llrs);
        let given = self.start.to_yaml(true);
        let llr_scale = given["llr_scale"].as_f64().unwrap_or(1.0);
        let gains = Recorder::new(code, llr_scale)?.gains(&llrs, &vec![0; code.dimension()]);
        let mut total_bias = vec![0.0; gains.len()];
        let mut note = |to: Move| total_bias[to.depth] = f64::from(gains[to.depth]) - to.metric;
        let mut decoder = Decoder::new(self.start.clone(), code, Some(self.request.snr_db))?;
        decoder.decode_traced(&llrs, &Signals::default(), Some(&mut note))?;
        let delta = given["delta"].as_f64();
        // As in the decoder, a multiple of Δ but for rounding counts as one.
        let highest = given["max_threshold"].as_f64().zip(delta);
        let max_steps = highest.map_or(f64::INFINITY, |(max, delta)| (max / delta + 1e-9).floor());
        let mut model = Model { total_bias, delta, max_steps, llr_scale };
        model.hold_in_range();
        Ok(model)
    }

    fn descend(&self) -> Result<(Model, Sample)> {
        let (budget, mut model) = (self.request.visits, self.first_model()?);
        let mut sample = self.sample(&model, 0)?;
        if sample.contests.len() < FEW_CONTESTS {
            return Err(Error::bad_input(format!(
                "the first {} frames have too few errors to shape a bias; raise --frames, or lower \
                 --snr-db",
                sample.frames
            )));
        }
        let lost = sample.contests.len() as f64 / sample.frames as f64;
        let mut optimiser = Optimiser::new(budget, 10.0 * (budget - model.height() as f64) / lost);
        let [fewest, most] = STEPS_PER_ROUND;
        let bits = self.frames.saturating_mul(model.height() as u64);
        let steps = (bits / BITS_PER_STEP).clamp(fewest, most);
        for round in 1..=ROUNDS {
            tracing::info!("round {round} of {ROUNDS} starts from {}", estimates(&model, &sample));
            let length = exp2(-HALVINGS_OF_STEP * (round - 1) as f64 / (ROUNDS - 1) as f64);
            for _ in 0..steps {
                optimiser.step(&mut model, &sample, 2 * round as usize, length);
            }
            tracing::debug!("a frame error is worth {:.1e} visits", optimiser.price);
            if round < ROUNDS {
                sample.append(self.sample(&model, round)?);
            }
        }
        Ok((model, sample))
    }

    fn sample(&self, model: &Model, round: u64) -> Result<Sample> {
        let PerLevelSearch { snr_db, visits, seed, .. } = *self.request;
        let frames = self.frames / ROUNDS;
        let screen = Screen {
            lab: self.lab,
            code: &self.code,
            snr_db,
            seed,
            decoder: self.decoder(model)?,
            hasty: self.decoder(&model.scaled(HASTY_BIAS))?,
            model,
            frames_per_tree: (frames as f64 / TREES_PER_ROUND).max(LEAST_FRAMES_PER_TREE),
            usual_visits: visits,
        };
        let (task, end) = (BITS_PER_TASK / self.code.length(), (round + 1) * frames);
        let firsts = Vec::from_iter((round * frames..end).step_by(task));
        let parts =
            firsts.into_par_iter().map(|first| screen.run(first..end.min(first + task as u64)));
        let mut sample = Sample::default();
        parts.collect::<Result<Vec<_>>>()?.into_iter().for_each(|part| sample.append(part));
        tracing::debug!(
            "recorded {} lost frames and {} trees",
            sample.contests.len(),
            sample.trees.len()
        );
        Ok(sample)
    }

    /// Simulates the decoder on new frames, and scales its bias to close the gap to the budget.
    fn calibrated(&self, model: &Model, sample: &Sample) -> Result<Model> {
        let PerLevelSearch { snr_db, seed, threads, .. } = *self.request;
        let (frames, seed) = (self.frames / 2, seed.wrapping_add(1));
        let modelled = |factor: f64| {
            sample.anv(&model.scaled(factor), WHOLE, &mut Slopes::zero(model.height()))
        };
        let trials = TrialRunner { lab: self.lab, snr_db, threads };
        let trial =
            trials.run(&self.named_code.to_yaml(true), &self.to_yaml(model), frames, seed)?;
        tracing::info!("on {frames} new frames the last round's decoder has {trial}");
        let correction = trial.anv / modelled(1.0);
        let anv = |factor| correction * modelled(factor);
        let (budget, [mut low, mut high]) = (self.request.visits, LAST_FACTORS);
        if anv(low) > budget {
            return Err(Error::bad_input(format!(
                "the search came no lower than {:.0} visits at {} dB; raise --visits or --snr-db, or \
                 start from a --decoder with a smaller `scale`",
                anv(low),
                self.request.snr_db
            )));
        }
        for _ in 0..10 {
            let middle = (low + high) / 2.0;
            if anv(middle) <= budget { low = middle } else { high = middle }
        }
        tracing::info!("its bias times {low:.4} should take {:.1} visits", anv(low));
        Ok(model.scaled(low))
    }

    fn decoder(&self, model: &Model) -> Result<Choice> {
        choice_from_flag(self.lab, Kind::Decoder, &one_line(&self.to_yaml(model)))
    }

    /// The decoder as a spec would give it. The sums are rounded, so that no rounding errors add up.
    fn to_yaml(&self, model: &Model) -> Value {
        let mut decoder = as_mapping(&self.start);
        for replaced in ["bias", "scale", "frozen_scale", "design_snr_db"] {
            decoder.shift_remove(replaced);
        }
        let hundredths = |value: f64| (100.0 * value).round() as i64;
        if let Some(delta) = model.delta.map(|delta| hundredths(delta) as f64) {
            decoder.insert("delta".into(), (delta / 100.0).into());
            if model.max_steps.is_finite() {
                decoder.insert("max_threshold".into(), (model.max_steps * delta / 100.0).into());
            }
        }
        let bias = |sums: &[f64]| (hundredths(sums[1]) - hundredths(sums[0])) as f64 / 100.0;
        decoder.insert("bias".into(), model.total_bias.windows(2).map(bias).collect());
        decoder.into()
    }
}

fn estimates(model: &Model, sample: &Sample) -> String {
    let unused = &mut Slopes::zero(model.height());
    let (anv, excess) =
        (sample.anv(model, WHOLE, unused), sample.excess_fer(model, WHOLE, 0.0, unused));
    format!("an ANV of about {anv:.1}, and a FER about {excess:.1e} above maximum likelihood")
}
