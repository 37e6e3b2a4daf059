//! Gives frames their scores.

use std::ops::Range;

use super::annealing::Population;
use super::codewords::Codewords;
use super::frame::{Frame, Random, Snr};
use super::link::{Halt, Link, Outcome};
use super::schedule::Schedule;
use super::scores::SplitScores;

/// The scores of each of the runs of frames, which are in ascending order. They are simulated
/// together, so that the decoder's batches are full.
pub fn score_frames(
    runs: &[Range<u64>],
    schedule: &Schedule,
    link: &mut Link,
) -> Result<Vec<SplitScores>, Halt> {
    let codewords = schedule.codewords.get_or_init(|| link.search_codewords(schedule.most_margin));
    let mut scores = vec![SplitScores::default(); runs.len()];
    let run_of = |number: u64| runs.partition_point(|run| run.end <= number);
    let numbers = || runs.iter().cloned().flatten();

    for (run, scores) in runs.iter().zip(&mut scores) {
        scores.annealed.add_zeros(run.end - run.start);
    }
    for (number, score, mut random) in annealed(numbers(), schedule, codewords, link)? {
        scores[run_of(number)].annealed.replace_a_zero(score, &mut random.uniform);
    }

    let period = schedule.shift_period;
    let mut to_shift = numbers().filter(|number| number % period == 0 && !codewords.is_empty());
    loop {
        let batch = Vec::from_iter(to_shift.by_ref().take(link.batch_frames));
        if batch.is_empty() {
            return Ok(scores);
        }
        for (number, score, mut random) in shifted(&batch, codewords, link)? {
            let scores = &mut scores[run_of(number)].direct;
            scores.add_zeros(1);
            scores.replace_a_zero(score, &mut random.uniform);
        }
    }
}

/// A frame's number, its score, and random numbers to round that with.
type Scored = (u64, f64, Random);

/// Simulates the frames at the start SNR, and anneals those that are roots.
fn annealed(
    numbers: impl Iterator<Item = u64>,
    schedule: &Schedule,
    codewords: &Codewords,
    link: &mut Link,
) -> Result<Vec<Scored>, Halt> {
    let (start, mut roots) = (Snr::from_db(schedule.start_snr_db()), Vec::new());
    let keep_root = |number, frame: &Frame, outcome, _| {
        roots.extend((outcome == Outcome::OtherFailure).then(|| (number, frame.clone())));
    };
    link.simulate(link.stream("start"), numbers, start, codewords, keep_root)?;
    let (numbers, frames): (Vec<_>, Vec<_>) = roots.into_iter().unzip();
    let (moves, rounding) = (link.stream("moves"), link.stream("rounding"));
    let randoms = numbers.iter().map(|&number| Random::new(moves, number));
    let mut population = Population::new(frames.into_iter().zip(randoms), start);
    for (next, log_factor) in schedule.steps() {
        population.step(next, log_factor, link, codewords)?;
    }
    let factor = libm::exp(schedule.log_factors.iter().sum());
    let scored =
        |(number, weight): (u64, f64)| (number, weight * factor, Random::new(rounding, number));
    Ok(numbers.into_iter().zip(population.weights()).map(scored).collect())
}

/// Simulates the frames at the target SNR, each with its noise shifted towards a codeword.
fn shifted(numbers: &[u64], codewords: &Codewords, link: &mut Link) -> Result<Vec<Scored>, Halt> {
    let (stream, sigma) = (link.stream("shifted"), link.snr.sigma());
    let (mut frames, mut aims) = (vec![Frame::default(); numbers.len()], Vec::new());
    for (frame, &number) in frames.iter_mut().zip(numbers) {
        let mut random = Random::new(stream, number);
        link.draw(frame, sigma, &mut random);
        aims.push((number, codewords.shift_towards_one(frame, &mut random), random));
    }
    let scored = |((number, (index, score), random), outcome)| {
        (number, if outcome == Outcome::Neighbour(index) { score } else { 0.0 }, random)
    };
    Ok(aims.into_iter().zip(link.decode(&frames, codewords)?).map(scored).collect())
}
