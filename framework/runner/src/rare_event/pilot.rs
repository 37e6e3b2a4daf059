//! A short run that decides whether a point is counted or annealed, and from which SNR.
//!
//! None of its frames enters the estimate, so a poor pilot costs time but adds no bias. It reads no
//! clock, so every thread and shard that runs it decides the same.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::annealing::Population;
use super::codewords::Codewords;
use super::frame::{Frame, Random, Snr};
use super::link::{Halt, Link, Outcome};
use super::schedule::{FEWEST_ROOTS, Schedule, steps_to};

/// At N = 128. The deviation of the noise energy grows as √N, and the steps shrink to match.
const STEPS_PER_DB: f64 = 150.0;
/// The start SNRs that are tried are this many steps apart: a quarter of a dB at N = 128.
const STEPS_BETWEEN_STARTS: usize = 38;
/// A start SNR this near the target saves too little over counting.
const FEWEST_STEPS: usize = 2 * STEPS_BETWEEN_STARTS;
/// A start SNR is low enough if `SURVEY_FRAMES` give `SURVEY_ROOTS`.
const SURVEY_FRAMES: u64 = 2048;
const SURVEY_ROOTS: usize = 4;
/// Until a failure is seen, the SNR is lowered by at least this much at a time.
const FIRST_STRIDE_DB: f64 = 0.25;
/// Where the listed codewords cause nearly every failure, this many failures count as a root.
const FAILURES_WORTH_A_ROOT: f64 = 256.0;
/// The pilot anneals the most roots where failures are cheap, and fewer as they cost more.
const MOST_PILOT_ROOTS: f64 = 64.0;
const FEWEST_PILOT_ROOTS: f64 = 16.0;
/// For each root, at least this many frames are shifted towards a codeword.
const FEWEST_SHIFTED_PER_ROOT: f64 = 128.0;
/// There are more of them if that takes only this share of the root's cost.
const SHARE_FOR_SHIFTED: f64 = 1.0 / 16.0;
/// The frames on which the decoder is tried for typical ML errors.
const ML_ERRORS: u64 = 128;
/// Counting gives every metric and an exact interval, so it is chosen unless a counted error costs
/// more than this many roots. About four roots are as informative as one counted error.
const ROOTS_PER_COUNTED_ERROR: f64 = 10.0;

/// How a point's FER is found.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    Count,
    Anneal(Arc<Schedule>),
}

impl Method {
    /// Whether a pilot run could have given it.
    pub fn is_plausible(&self) -> bool {
        self.schedule().is_none_or(|it| it.frames_per_root >= 1.0 && it.shift_period >= 1)
    }

    pub fn schedule(&self) -> Option<&Arc<Schedule>> {
        if let Self::Anneal(schedule) = self { Some(schedule) } else { None }
    }
}

pub fn run_pilot(link: &mut Link) -> Result<Method, Halt> {
    let step_db = (128.0 / link.code.length() as f64).sqrt() / STEPS_PER_DB;
    let mut pilot =
        Pilot { link, step_db, codewords: Codewords::NONE, usual_cost: 1.0, surveys: 0 };
    if pilot.are_failures_common()? {
        return Ok(Method::Count);
    }
    pilot.codewords = pilot.link.search_codewords(most_margin(FEWEST_SHIFTED_PER_ROOT));
    let start = pilot.find_start()?;
    if start.steps < FEWEST_STEPS {
        return Ok(Method::Count);
    }
    let annealing_cost = pilot.annealing_cost(&start);
    let schedule = pilot.schedule(&start)?;
    let cost_of_a_root = schedule.frames_per_root + annealing_cost;
    let is_counting_cheap = schedule.rough_fer() * ROOTS_PER_COUNTED_ERROR * cost_of_a_root >= 1.0;
    Ok(if is_counting_cheap { Method::Count } else { Method::Anneal(Arc::new(schedule)) })
}

/// The margin up to which failures are sampled directly. A score grows as exp(margin/2), and the
/// largest must stay a small part of the sum of even the shortest run.
fn most_margin(shifted_frames_per_root: f64) -> f64 {
    2.0 * libm::log((FEWEST_ROOTS * shifted_frames_per_root / 100.0).max(1.0))
}

struct Pilot<'a, 'l> {
    link: &'a mut Link<'l>,
    step_db: f64,
    codewords: Codewords,
    /// The mean cost of a frame at the target SNR.
    usual_cost: f64,
    surveys: u64,
}

/// Ordinary frames at an SNR some steps below the target.
#[derive(Default)]
struct Survey {
    steps: usize,
    frames: u64,
    failures: u64,
    roots: Vec<Frame>,
    cost: f64,
    cost_of_roots: f64,
}

impl Survey {
    fn frames_per_root(&self) -> f64 {
        let by_failures = self.failures.max(1) as f64 / FAILURES_WORTH_A_ROOT;
        self.frames as f64 / by_failures.max(self.roots.len() as f64)
    }
}

impl Pilot<'_, '_> {
    fn are_failures_common(&mut self) -> Result<bool, Halt> {
        for steps in (0..FEWEST_STEPS).step_by(STEPS_BETWEEN_STARTS) {
            let survey = self.survey(steps, 2, SURVEY_FRAMES)?;
            if survey.failures >= 2 {
                return Ok(true);
            }
            if steps == 0 {
                self.usual_cost = survey.cost / survey.frames as f64;
            }
        }
        Ok(false)
    }

    /// Lowers the SNR until roots are common, and then raises it again as long as finding a root
    /// costs less than twice as much as annealing it.
    fn find_start(&mut self) -> Result<Survey, Halt> {
        let mut start = self.survey(FEWEST_STEPS, SURVEY_ROOTS, SURVEY_FRAMES)?;
        // Every decoder fails a quarter of the frames at some SNR, as a guess is wrong half the time.
        while start.roots.len() < SURVEY_ROOTS && 4 * start.failures < start.frames {
            let stride =
                if start.failures == 0 { (FIRST_STRIDE_DB / self.step_db) as usize } else { 0 };
            let steps = start.steps + stride.max(STEPS_BETWEEN_STARTS);
            start = self.survey(steps, SURVEY_ROOTS, SURVEY_FRAMES)?;
        }
        while start.roots.len() >= SURVEY_ROOTS && start.steps >= FEWEST_STEPS {
            let frames = 2.0 * self.annealing_cost(&start) * SURVEY_ROOTS as f64;
            let higher =
                self.survey(start.steps - STEPS_BETWEEN_STARTS, SURVEY_ROOTS, frames as u64)?;
            if higher.roots.len() < SURVEY_ROOTS {
                break;
            }
            start = higher;
        }
        Ok(start)
    }

    /// The cost of decoding a root, in ordinary frames. A sequential decoder's is in the hundreds.
    fn failure_cost(&self, survey: &Survey) -> f64 {
        let mean = survey.cost_of_roots / survey.roots.len().max(1) as f64;
        (mean / self.usual_cost).clamp(1.0, 1000.0)
    }

    fn annealing_cost(&self, start: &Survey) -> f64 {
        start.steps as f64 * self.failure_cost(start)
    }

    /// Simulates until it has enough roots or frames. It looks at the counts only between blocks
    /// that double in size, so that the decoder's batch size does not matter.
    fn survey(&mut self, steps: usize, roots: usize, most_frames: u64) -> Result<Survey, Halt> {
        self.surveys += 1;
        let stream = self.link.stream(&format!("survey {}", self.surveys));
        let (snr, mut survey) = (self.snr_below(steps), Survey { steps, ..Survey::default() });
        while survey.roots.len() < roots && survey.frames < most_frames {
            let block = survey.frames.clamp(64, 4096).min(most_frames - survey.frames);
            let numbers = survey.frames..survey.frames + block;
            let note_failure = |_, frame: &Frame, outcome, cost| {
                survey.failures += 1;
                if outcome == Outcome::OtherFailure {
                    survey.roots.push(frame.clone());
                    survey.cost_of_roots += cost;
                }
            };
            let cost = self.link.simulate(stream, numbers, snr, &self.codewords, note_failure)?;
            (survey.frames, survey.cost) = (survey.frames + block, survey.cost + cost);
        }
        Ok(survey)
    }

    fn snr_below(&self, steps: usize) -> Snr {
        Snr::from_db(self.link.snr_db - steps as f64 * self.step_db)
    }

    fn schedule(mut self, start: &Survey) -> Result<Schedule, Halt> {
        let cost_of_a_root = start.frames_per_root() + self.annealing_cost(start);
        let affordable = FEWEST_SHIFTED_PER_ROOT.max(SHARE_FOR_SHIFTED * cost_of_a_root);
        let shifted_per_root = affordable.min(start.frames_per_root());
        self.codewords.most_margin = most_margin(shifted_per_root);

        let wanted = (MOST_PILOT_ROOTS / self.failure_cost(start).sqrt()).max(FEWEST_PILOT_ROOTS);
        let most_frames = 4.0 * wanted * start.frames_per_root();
        let survey = self.survey(start.steps, wanted as usize, most_frames as u64)?;
        let roots = &survey.roots[..survey.roots.len().min(wanted as usize)];
        let log_factors = self.anneal(roots, start.steps)?;
        let root_rate = survey.roots.len() as f64 / survey.frames as f64;
        let (least_fer, share_annealed) = self.try_ml_errors()?;
        let annealed_codewords = self
            .codewords
            .classes
            .iter()
            .map(|class| (class.weight, class.unlisted + share_annealed * class.listed as f64));
        Ok(Schedule {
            snr_db: self.link.snr_db,
            length: self.link.code.length(),
            step_db: self.step_db,
            frames_per_root: survey.frames_per_root(),
            shift_period: ((survey.frames_per_root() / shifted_per_root) as u64).max(1),
            most_margin: self.codewords.most_margin,
            pilot_annealed: root_rate * libm::exp(log_factors.iter().sum()),
            pilot_frames: roots.len() as f64 * survey.frames_per_root(),
            log_factors,
            least_fer,
            annealed_codewords: annealed_codewords.collect(),
            complete_weight: self.codewords.complete_weight,
            codewords: self.codewords.into(),
        })
    }

    /// Returns the logarithm of each step's factor.
    fn anneal(&mut self, roots: &[Frame], steps: usize) -> Result<Vec<f64>, Halt> {
        let stream = self.link.stream("pilot moves");
        let roots = roots.iter().cloned().zip((0..).map(|number| Random::new(stream, number)));
        let mut population = Population::new(roots, self.snr_below(steps));
        let (mut log_factors, mut log_factor) = (Vec::new(), 0.0);
        for next in steps_to(self.link.snr_db, self.step_db, steps) {
            // If every particle has been dropped, the last factor is the best guess.
            log_factor = population.log_factor(next, self.link.code.length()).unwrap_or(log_factor);
            population.step(next, log_factor, self.link, &self.codewords)?;
            log_factors.push(log_factor);
        }
        Ok(log_factors)
    }

    /// Returns the FER that the listed codewords cause under ML decoding, and the share of those
    /// errors that this decoder turns into failures that direct sampling does not score.
    ///
    /// The union bound counts a frame once for each codeword that beats the one sent. Dividing by
    /// that number leaves the probability of the union (Karp and Luby 1983).
    fn try_ml_errors(&mut self) -> Result<(f64, f64), Halt> {
        if self.codewords.is_empty() {
            return Ok((0.0, 0.0));
        }
        let (stream, sigma) = (self.link.stream("ML errors"), self.link.snr.sigma());
        let (mut frames, mut union_share) = (vec![Frame::default(); ML_ERRORS as usize], 0.0);
        for (frame, number) in frames.iter_mut().zip(0..) {
            let mut random = Random::new(stream, number);
            self.link.draw(frame, sigma, &mut random);
            union_share += 1.0 / self.codewords.make_ml_error(frame, &mut random) as f64;
        }
        let outcomes = self.link.decode(&frames, &self.codewords)?;
        let annealed = outcomes.iter().filter(|&&it| it == Outcome::OtherFailure).count();
        let least_fer = self.codewords.union_bound() * union_share / ML_ERRORS as f64;
        Ok((least_fer, annealed as f64 / ML_ERRORS as f64))
    }
}
