//! The FER that scores give, its interval, and the checks that say whether to trust them.
//!
//! Annealing is unbiased, but a run that has yet to meet the failures which matter most at the
//! target reads too low, and looks precise. Each check looks for one sign of that, and says how much
//! of the FER might be missing. If that is more than the error asked for, the estimate is in doubt.
//! If it is less, the interval is widened by it.

use std::fmt;

use libm::{exp, hypot};
use paclab_coding::statistics::Z_95;

use super::frame::Snr;
use super::schedule::{FEWEST_ROOTS, Schedule};
use super::scores::SplitScores;

/// The tail is judged from no fewer scores than this.
const FEWEST_SCORES: u64 = 25;
const HEAVY_TAIL_INDEX: f64 = 0.9;
/// Until its tail has passed, the annealed part might be this many times as large as it reads.
const UNDERESTIMATE: f64 = 3.0;
/// An estimate may be this share of the least possible FER, as both are a little uncertain.
const SHARE_OF_LEAST_FER: f64 = 0.8;
const LOWEST_FER: f64 = 1e-30;
/// However rough an estimate is asked for, more than this share of it must not be in doubt.
const MOST_SHARE_MISSING: f64 = 0.2;
/// A point that is precise but fails a check goes on, to at most this many times the frames.
pub const MOST_GROWTH_FOR_CHECKS: u64 = 32;

#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    pub fer: f64,
    pub standard_error: f64,
    /// The 95% interval.
    pub interval: (f64, f64),
    /// The first check that failed.
    pub doubt: Option<Doubt>,
    /// Whether it has the relative error that was asked for, with enough roots behind it.
    pub is_precise: bool,
    /// About how many frames it would take to be precise and to pass the checks.
    pub frames_needed: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Doubt {
    FewRoots { expected: f64 },
    TooLow,
    FewRootsOfWeight { weight: usize, expected: f64 },
    BelowUnionBound { least_fer: f64 },
    FewScores { count: u64 },
    HeavyTail { index: f64 },
    UnlistedCodewords { weight: usize },
}

impl Doubt {
    /// Whether more frames might remove it.
    pub fn is_curable(self) -> bool {
        !matches!(self, Self::TooLow | Self::UnlistedCodewords { .. })
    }

    /// By about what factor the frames must grow for that.
    fn growth_needed(self) -> f64 {
        match self {
            Self::FewRootsOfWeight { expected, .. } => FEWEST_ROOTS / expected,
            Self::FewScores { count } => FEWEST_SCORES as f64 / count.max(1) as f64,
            _ if self.is_curable() => 1.25,
            _ => 0.0,
        }
    }
}

impl Estimate {
    /// `relative_error` is the one that was asked for, if any.
    pub fn new(scores: &SplitScores, schedule: &Schedule, relative_error: Option<f64>) -> Self {
        let parts = [scores.direct.mean(), scores.annealed.mean()];
        let (fer, standard_error) = (parts[0].0 + parts[1].0, hypot(parts[0].1, parts[1].1));
        let checks = Checks { scores, schedule, fer, frames: scores.annealed.draws() as f64 };
        let tolerated =
            fer * relative_error.map_or(MOST_SHARE_MISSING, |r| r.min(MOST_SHARE_MISSING));
        let (doubts, minor): (Vec<_>, Vec<_>) =
            checks.failures().partition(|&(_, missing)| missing > tolerated);
        let doubt = doubts.first().map(|&(doubt, _)| doubt);
        let missing = minor.iter().map(|&(_, missing)| missing).fold(0.0, f64::max);

        // Each part's interval is log-normal. Their reaches add in quadrature (Zou and Donner 2008).
        let reach = |z: f64| {
            let of_part = |(mean, error): (f64, f64)| match mean > 0.0 {
                true => mean * (exp(z * error / mean) - 1.0),
                false => 0.0,
            };
            hypot(of_part(parts[0]), of_part(parts[1]))
        };
        let interval = (fer - reach(-Z_95), (fer + hypot(reach(Z_95), missing)).min(1.0));

        let error_ratio = match doubt {
            Some(Doubt::TooLow) => 0.0,
            _ if fer > 0.0 => standard_error / (fer * relative_error.unwrap_or(0.0)),
            _ => 2.0,
        };
        let is_precise = error_ratio <= 1.0 && !matches!(doubt, Some(Doubt::FewRoots { .. }));
        let for_precision = (error_ratio * error_ratio * checks.frames)
            .max(FEWEST_ROOTS * schedule.frames_per_root);
        let for_checks = doubt.map_or(0.0, Doubt::growth_needed) * checks.frames;
        // With no frames yet, `for_checks` may be NaN, which the first `max` ignores.
        let frames_needed = for_checks
            .max(0.0)
            .min(MOST_GROWTH_FOR_CHECKS as f64 * for_precision)
            .max(for_precision);
        Self { fer, standard_error, interval, doubt, is_precise, frames_needed }
    }
}

/// A check that fails, and how much of the FER might be missing for that reason.
type Failure = (Doubt, f64);

/// For a check that no estimate may fail.
const ANY_AMOUNT: f64 = f64::INFINITY;

struct Checks<'a> {
    scores: &'a SplitScores,
    schedule: &'a Schedule,
    fer: f64,
    frames: f64,
}

impl Checks<'_> {
    fn failures(&self) -> impl Iterator<Item = Failure> {
        let first = [self.roots(), self.depth()].into_iter().flatten();
        let last = [self.union_bound(), self.tail(), self.search()].into_iter().flatten();
        first.chain(self.roots_by_weight()).chain(last)
    }

    fn roots(&self) -> Option<Failure> {
        let expected = self.frames / self.schedule.frames_per_root;
        (expected < FEWEST_ROOTS).then_some((Doubt::FewRoots { expected }, ANY_AMOUNT))
    }

    fn depth(&self) -> Option<Failure> {
        (self.schedule.rough_fer().max(self.fer) < LOWEST_FER)
            .then_some((Doubt::TooLow, ANY_AMOUNT))
    }

    /// A few codewords can cause most failures at the target SNR, and hardly any at the start.
    fn roots_by_weight(&self) -> impl Iterator<Item = Failure> {
        let [start, target] =
            [self.schedule.start_snr_db(), self.schedule.snr_db].map(Snr::from_db);
        self.schedule.annealed_codewords.iter().filter_map(move |&(weight, count)| {
            let expected = self.frames * count * start.pairwise_error(weight);
            let doubt = Doubt::FewRootsOfWeight { weight, expected };
            (expected < FEWEST_ROOTS).then(|| (doubt, count * target.pairwise_error(weight)))
        })
    }

    fn union_bound(&self) -> Option<Failure> {
        let least_fer = self.schedule.least_fer;
        (self.fer < SHARE_OF_LEAST_FER * least_fer)
            .then_some((Doubt::BelowUnionBound { least_fer }, ANY_AMOUNT))
    }

    fn tail(&self) -> Option<Failure> {
        let annealed = &self.scores.annealed;
        let doubt = match (annealed.nonzero(), annealed.tail_index()) {
            (count @ ..FEWEST_SCORES, _) => Doubt::FewScores { count },
            (_, Some(index @ HEAVY_TAIL_INDEX..)) => Doubt::HeavyTail { index },
            _ => return None,
        };
        // The pilot may have met failures that the run has not.
        let Schedule { pilot_annealed: of_pilot, pilot_frames, .. } = *self.schedule;
        let of_run = annealed.mean().0;
        let pooled =
            (of_run * self.frames + of_pilot * pilot_frames) / (self.frames + pilot_frames);
        Some((doubt, UNDERESTIMATE * of_run.max(pooled) - of_run))
    }

    fn search(&self) -> Option<Failure> {
        let weight = self.schedule.complete_weight + 1;
        let of_one_codeword = Snr::from_db(self.schedule.snr_db).pairwise_error(weight);
        (weight <= self.schedule.length)
            .then_some((Doubt::UnlistedCodewords { weight }, of_one_codeword))
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&match self {
            Self::TooLow => format!("the FER is below {LOWEST_FER:e}, the lowest that paclab estimates"),
            Self::FewRoots { expected } => format!(
                "its frames should hold {FEWEST_ROOTS} failures to anneal, but only {:.0} are expected",
                expected.floor()
            ),
            Self::FewRootsOfWeight { weight, expected } => format!(
                "codewords of weight {weight} matter at this SNR, so its frames should hold \
                 {FEWEST_ROOTS} of their failures, but only {:.0} are expected",
                expected.floor()
            ),
            Self::BelowUnionBound { least_fer } => format!(
                "the estimate is below {least_fer:.1e}, which the low-weight codewords alone would \
                 cause under ML decoding"
            ),
            Self::FewScores { count } => format!(
                "only {count} failures were annealed to this SNR, and checking their tail takes \
                 {FEWEST_SCORES}"
            ),
            Self::HeavyTail { index } => format!(
                "a few frames dominate the estimate (the tail index is {index:.2}, and should be \
                 below {HEAVY_TAIL_INDEX})"
            ),
            Self::UnlistedCodewords { weight } => format!(
                "a single codeword of weight {weight} would matter at this SNR, and the code is too \
                 long to search for those"
            ),
        })
    }
}
