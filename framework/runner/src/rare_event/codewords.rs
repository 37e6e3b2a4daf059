//! A list of low-weight codewords, and the direct sampling of the failures that they cause.
//!
//! To sample, pick a codeword d of weight w with a probability in proportion to its pairwise error,
//! and add −1 to the noise at its ones. The received word then lies about halfway between the
//! codeword sent and its neighbour, their sum. If t is the frame's margin over d, the true density
//! of the noise over the shifted one is exp(t/2 − w/(2σ²)).

use rand::RngExt;

use super::codeword_search::{Search, Word, weights};
use super::frame::{Frame, Random, Snr};

/// The mean margin of an ML error at a high SNR, where its density goes as exp(t/2) for t < 0.
const ML_ERROR_MARGIN: f64 = -2.0;

/// The listed codewords of one weight.
#[derive(Debug, Clone, Copy)]
pub struct WeightClass {
    pub weight: usize,
    pub listed: usize,
    /// An estimate of how many more the code has.
    pub unlisted: f64,
    /// The pairwise errors of the listed ones, added up.
    union_term: f64,
}

#[derive(Debug)]
pub struct Codewords {
    /// In ascending order.
    words: Vec<Word>,
    pub classes: Vec<WeightClass>,
    /// Any codeword up to this weight was probably found.
    pub complete_weight: usize,
    /// A wrong output counts as a near neighbour only if the codeword sent had less than this margin
    /// over it. That bounds the scores, whatever the decoder. An ML decoder's margins are negative.
    pub most_margin: f64,
    snr: Snr,
}

impl Codewords {
    /// With an empty list, no failure is a near neighbour.
    pub const NONE: Self = Self {
        words: Vec::new(),
        classes: Vec::new(),
        complete_weight: 0,
        most_margin: 0.0,
        snr: Snr(0.0),
    };

    /// What a search at this SNR has found.
    pub fn new(search: Search, snr: Snr, most_margin: f64) -> Self {
        let class = |(weight, listed): (usize, usize)| WeightClass {
            weight,
            listed,
            unlisted: search.estimated_count(weight, listed) - listed as f64,
            union_term: listed as f64 * snr.pairwise_error(weight),
        };
        Self {
            classes: weights(&search.words).map(class).collect(),
            complete_weight: search.complete_weight(),
            words: search.words.into_iter().collect(),
            most_margin,
            snr,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn union_bound(&self) -> f64 {
        self.classes.iter().map(|class| class.union_term).sum()
    }

    /// The index of `difference`, the decoder's codeword less the one sent, if that failure is one
    /// that is sampled directly.
    pub fn neighbour(&self, difference: &[u64], frame: &Frame) -> Option<usize> {
        let weight = difference.iter().map(|word| word.count_ones() as usize).sum::<usize>();
        let order = |word: &Word| (word.0, &word.1[..]).cmp(&(weight, difference));
        let index = self.words.binary_search_by(order).ok()?;
        (frame.margin_over(difference, self.snr) < self.most_margin).then_some(index)
    }

    /// Shifts the noise towards a random codeword, and returns its index and the score that the
    /// frame has if the decoder falls for that very codeword. The list must not be empty.
    pub fn shift_towards_one(&self, frame: &mut Frame, random: &mut Random) -> (usize, f64) {
        let index = self.pick(random);
        let (weight, word) = &self.words[index];
        frame.shift_noise(word, -1.0);
        let log_density_ratio =
            (frame.margin_over(word, self.snr) - *weight as f64 * self.snr.0) / 2.0;
        let probability_picked = self.snr.pairwise_error(*weight) / self.union_bound();
        (index, libm::exp(log_density_ratio) / probability_picked)
    }

    /// Makes the frame a typical ML error towards a random codeword. Returns the number of listed
    /// codewords that are then likelier than the one sent. The list must not be empty.
    pub fn make_ml_error(&self, frame: &mut Frame, random: &mut Random) -> usize {
        let (weight, word) = &self.words[self.pick(random)];
        let excess = frame.margin_over(word, self.snr) - ML_ERROR_MARGIN;
        frame.shift_noise(word, -excess / (2.0 * self.snr.0 * *weight as f64));
        let is_likelier = |(_, word): &&Word| frame.margin_over(word, self.snr) < 0.0;
        self.words.iter().filter(is_likelier).count().max(1)
    }

    fn pick(&self, random: &mut Random) -> usize {
        let (mut left, mut first) = (random.uniform.random::<f64>() * self.union_bound(), 0);
        for class in &self.classes {
            if left < class.union_term {
                return first + random.uniform.random_range(0..class.listed as u32) as usize;
            }
            (left, first) = (left - class.union_term, first + class.listed);
        }
        // Only rounding leads here.
        0
    }
}
