//! The search for the data set with the fewest frame errors within a budget of visits.
//!
//! Models shortlist data sets along a front of cost against error probability, and simulations
//! choose among them. The winner must then keep the budget on fresh frames.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::hash_map::{Entry, HashMap};

use paclab_coding::Polar;
use paclab_coding::bits::octal_from_taps;
use paclab_generators::GeneratorSearch;
use paclab_model::number::octal_text;
use paclab_model::{Error, Result};
use paclab_plugin::host::Kind;
use paclab_runner::yaml::one_line;
use serde_yaml::{Mapping, Value};

use super::front::{MAX_FRONT_LENGTH, Rated, pareto_front};
use super::generator::search_generator;
use super::target::code_with;
use super::trial::{Trial, TrialRunner, thread_pool};
use crate::lab::Lab;
use crate::tools::flags::choice_from_flag;

/// Short trials move along the front this many data sets at a time.
const STRIDE: usize = 4;
/// How many places before the costliest data set within the budget its rivals lie.
const RIVALS: [usize; 6] = [1, 2, 3, 5, 9, 17];
/// Fewer frame errors than this hardly tell two data sets apart.
const FEW_ERRORS: u64 = 30;
/// A light row needs a long generator, which ties it to frozen bits far behind it.
const LONGEST_MEMORY: u32 = 60;

#[derive(Debug, Clone)]
pub struct ProfileSearch {
    /// The code and the decoder, in YAML.
    pub code: String,
    pub decoder: String,
    pub snr_db: f64,
    /// The moment of the visits that the model of cost bounds.
    pub moment: u32,
    /// The most visits that a frame may take on average.
    pub visits: u64,
    /// Frames for each finalist.
    pub frames: u64,
    /// Seeds the trials. The winner is checked on the next seed.
    pub seed: u64,
    /// If given, each data set gets the best generator that a search of this effort finds for it.
    pub generator_effort: Option<f64>,
    pub threads: usize,
}

impl ProfileSearch {
    /// Returns the winner on one line of YAML: a rule, or with `generator_effort` a whole code.
    pub fn run(&self, lab: &Lab) -> Result<String> {
        let (code, polar) = code_with("rule", &self.code, lab)?;
        if self.generator_effort.is_some() {
            code_with("generator", &self.code, lab)?;
        }
        let decoder = choice_from_flag(lab, Kind::Decoder, &self.decoder)?;
        let front = front_of(&polar, self.snr_db, self.moment, self.threads)?;
        let candidates = Candidates {
            search: self,
            trials: TrialRunner { lab, snr_db: self.snr_db, threads: self.threads },
            code: code.to_yaml(true),
            decoder: decoder.to_yaml(false),
            length: polar.mother_length(),
            front: front.into_iter().map(|entry| entry.data_set).collect(),
            generators: RefCell::default(),
        };
        let (place, winner) = candidates.verified_winner(candidates.finalists()?)?;
        tracing::info!("on {} fresh frames the winner has {winner}", self.frames);
        if winner.errors < FEW_ERRORS {
            tracing::warn!("so few frame errors rank data sets only roughly; raise --frames");
        }
        if winner.fer > 0.5 {
            tracing::warn!(
                "most frames are lost at this SNR, whatever the data set; raise --snr-db"
            );
        }
        Ok(one_line(&candidates.design(place)?))
    }
}

/// The front that the search draws on, as CSV. Nothing is simulated.
pub fn list_front(
    lab: &Lab,
    code: &str,
    snr_db: f64,
    moment: u32,
    threads: usize,
) -> Result<String> {
    let (_, polar) = code_with("rule", code, lab)?;
    let rows = front_of(&polar, snr_db, moment, threads)?.into_iter().map(|entry| {
        let hex = hex(&entry.data_set, polar.mother_length());
        format!("{hex},{:.2e},{:.2e}\n", entry.cost, entry.union_bound)
    });
    Ok(format!("hex,cost,union_bound\n{}", String::from_iter(rows)))
}

fn front_of(polar: &Polar, snr_db: f64, moment: u32, threads: usize) -> Result<Vec<Rated>> {
    let (length, count) = (polar.mother_length(), polar.data_positions().len());
    if length > MAX_FRONT_LENGTH {
        let problem = format!("this search goes up to n = {MAX_FRONT_LENGTH}, not {length}");
        return Err(Error::bad_input(problem));
    }
    Ok(thread_pool(threads)?.install(|| pareto_front(length, count, snr_db, moment)))
}

/// A data set as the rule `explicit` takes it.
fn hex(data_set: &[usize], length: usize) -> String {
    let mut digits = vec![0_u8; length.div_ceil(4)];
    data_set.iter().for_each(|index| digits[index / 4] |= 8 >> (index % 4));
    digits.iter().map(|digit| format!("{digit:X}")).collect()
}

struct Candidates<'a> {
    search: &'a ProfileSearch,
    trials: TrialRunner<'a>,
    code: Value,
    decoder: Value,
    length: usize,
    /// Data sets, cheapest first.
    front: Vec<Vec<usize>>,
    /// The generators found so far, by place on the front.
    generators: RefCell<HashMap<usize, Value>>,
}

/// A data set's place on the front, and its trial.
type Tried = (usize, Trial);

impl Candidates<'_> {
    /// Full trials within the budget: of the costliest such data set, some cheaper ones, and the
    /// RM rule's.
    fn finalists(&self) -> Result<Vec<Tried>> {
        let mut ceiling = 0;
        while ceiling < self.front.len() && !self.is_clearly_over(ceiling)? {
            ceiling += STRIDE;
        }
        let mut downward = (0..ceiling.clamp(1, self.front.len())).rev();
        let found = downward.find_map(|place| self.within_budget(place).transpose()).transpose()?;
        let Some(first @ (costliest, _)) = found else { return Ok(Vec::new()) };
        let ones =
            |place: &usize| self.front[*place].iter().map(|row| row.count_ones()).sum::<u32>();
        let mut rivals =
            Vec::from_iter(RIVALS.iter().filter_map(|&gap| costliest.checked_sub(gap)));
        let heaviest = (0..=costliest).max_by_key(ones);
        rivals.extend(heaviest.filter(|place| *place < costliest && !rivals.contains(place)));
        let rivals = rivals.into_iter().filter_map(|place| self.within_budget(place).transpose());
        [Ok(first)].into_iter().chain(rivals).collect()
    }

    /// A trial on fresh frames of the best finalist that keeps the budget there too.
    fn verified_winner(&self, mut finalists: Vec<Tried>) -> Result<Tried> {
        let ProfileSearch { frames, seed, visits, snr_db, .. } = *self.search;
        finalists.sort_by_key(|(place, trial)| (trial.errors, Reverse(*place)));
        for (place, _) in finalists {
            let fresh = self.simulate(place, frames, seed.wrapping_add(1))?;
            if self.keeps_budget(&fresh) {
                return Ok((place, fresh));
            }
        }
        let Trial { anv, anv_margin, .. } = self.simulate(0, 100, seed)?;
        Err(Error::bad_input(format!(
            "no data set is sure to keep within {visits} visits at {snr_db} dB: in a short trial the \
             cheapest took {anv:.0} ± {anv_margin:.0}; raise --visits or --snr-db"
        )))
    }

    /// Judges by short trials, so that a costly data set wastes little.
    fn is_clearly_over(&self, place: usize) -> Result<bool> {
        for frames in [100, (self.search.frames / 20).max(200)] {
            let trial = self.simulate(place, frames, self.search.seed)?;
            if trial.anv - trial.anv_margin > self.search.visits as f64 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn within_budget(&self, place: usize) -> Result<Option<Tried>> {
        if self.is_clearly_over(place)? {
            return Ok(None);
        }
        let trial = self.simulate(place, self.search.frames, self.search.seed)?;
        tracing::info!("{} has {trial}", one_line(&self.design(place)?));
        Ok(self.keeps_budget(&trial).then_some((place, trial)))
    }

    fn keeps_budget(&self, trial: &Trial) -> bool {
        trial.anv + trial.anv_margin <= self.search.visits as f64
    }

    fn simulate(&self, place: usize, frames: u64, seed: u64) -> Result<Trial> {
        self.trials.run(&self.code(place)?, &self.decoder, frames, seed)
    }

    /// What the search has chosen.
    fn design(&self, place: usize) -> Result<Value> {
        match self.search.generator_effort {
            Some(_) => {
                let code =
                    choice_from_flag(self.trials.lab, Kind::Code, &one_line(&self.code(place)?))?;
                Ok(code.to_yaml(false))
            }
            None => Ok(self.rule(place)),
        }
    }

    fn code(&self, place: usize) -> Result<Value> {
        let mut code = self.code.clone();
        code["rule"] = self.rule(place);
        if let Some(effort) = self.search.generator_effort {
            code["generator"] = match self.generators.borrow_mut().entry(place) {
                Entry::Occupied(found) => found.get().clone(),
                Entry::Vacant(missing) => {
                    missing.insert(self.best_generator(&code, effort)?).clone()
                }
            };
        }
        Ok(code)
    }

    fn best_generator(&self, code: &Value, effort: f64) -> Result<Value> {
        let ProfileSearch { seed, threads, .. } = *self.search;
        let search = GeneratorSearch {
            memory: None,
            max_memory: LONGEST_MEMORY,
            weights: 1,
            effort,
            seed,
            threads,
        };
        let ranking = search_generator(self.trials.lab, &one_line(code), &search)?;
        let best = ranking.best.first().map(|best| octal_text(octal_from_taps(best.taps)).into());
        Ok(best.unwrap_or_else(|| code["generator"].clone()))
    }

    fn rule(&self, place: usize) -> Value {
        let hex = hex(&self.front[place], self.length);
        Mapping::from_iter([("type".into(), "explicit".into()), ("hex".into(), hex.into())]).into()
    }
}
