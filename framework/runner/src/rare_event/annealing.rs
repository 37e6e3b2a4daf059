//! Carries failing frames from a low SNR to a high one in small steps: annealed importance sampling
//! (Neal 2001) on the noise variance, with splitting and Russian roulette.
//!
//! A failing frame at the start SNR is a *root*. At each step its weight is multiplied by the new
//! Gaussian density of its noise over the old, and its noise is moved at random among the vectors
//! that make the decoder fail. The expected sum of the weights is then P(failure) at every step.

use rand::RngExt;

use super::codewords::Codewords;
use super::frame::{Frame, Random, Snr};
use super::link::{Halt, Link, Outcome};

/// A move replaces this share of the noise's deviation by fresh noise. About 40% are accepted.
const MOVE_SIZE: f32 = 0.3;
/// A particle is dropped or restored to 1 below the first weight, and split above the second.
const WEIGHT_WINDOW: (f64, f64) = (0.5, 2.0);
const MOST_COPIES_AT_ONCE: usize = 4;
const MOST_PARTICLES_OF_A_ROOT: usize = 64;

/// A descendant of a root.
#[derive(Clone)]
struct Particle {
    root: usize,
    frame: Frame,
    noise_energy: f64,
    weight: f64,
}

/// Roots are annealed side by side only to fill the decoder's batches. Each has random numbers of
/// its own, so what becomes of it does not depend on the others.
pub struct Population {
    randoms: Vec<Random>,
    /// In the order of their roots.
    particles: Vec<Particle>,
    proposals: Vec<Frame>,
    snr: Snr,
}

impl Population {
    /// `roots` were drawn at this SNR.
    pub fn new(roots: impl Iterator<Item = (Frame, Random)>, snr: Snr) -> Self {
        let particle = |(root, (frame, random)): (usize, (Frame, Random))| {
            (Particle { root, noise_energy: frame.noise_energy(), frame, weight: 1.0 }, random)
        };
        let (particles, randoms) = roots.enumerate().map(particle).unzip();
        Self { randoms, particles, proposals: Vec::new(), snr }
    }

    /// Goes on to the SNR `next`, and divides the weights by the exponential of `log_factor`. That
    /// changes no estimate, but keeps the number of particles steady if P(failure) falls by as much.
    pub fn step(
        &mut self,
        next: Snr,
        log_factor: f64,
        link: &mut Link,
        codewords: &Codewords,
    ) -> Result<(), Halt> {
        let log_ratio = log_density_ratio(self.snr, next, link.code.length());
        for particle in &mut self.particles {
            particle.weight *= libm::exp(log_ratio(particle.noise_energy) - log_factor);
        }
        self.snr = next;
        self.split_and_drop();
        self.move_particles(link, codewords)
    }

    /// The logarithm of the factor by which a step to `next` would change the sum of the weights,
    /// if any particle is left.
    pub fn log_factor(&self, next: Snr, length: usize) -> Option<f64> {
        let log_ratio = log_density_ratio(self.snr, next, length);
        let after = |it: &Particle| it.weight * libm::exp(log_ratio(it.noise_energy));
        let after: f64 = self.particles.iter().map(after).sum();
        let before: f64 = self.particles.iter().map(|particle| particle.weight).sum();
        (after > 0.0).then(|| libm::log(after / before))
    }

    /// For each root, the sum of the weights of its particles.
    pub fn weights(&self) -> Vec<f64> {
        let mut weights = vec![0.0; self.randoms.len()];
        self.particles.iter().for_each(|particle| weights[particle.root] += particle.weight);
        weights
    }

    /// Neither splitting nor Russian roulette changes the expected weight.
    fn split_and_drop(&mut self) {
        let mut living = vec![0; self.randoms.len()];
        self.particles.iter().for_each(|particle| living[particle.root] += 1);
        let mut next = Vec::with_capacity(self.particles.len());
        for particle in self.particles.drain(..) {
            let Particle { root, weight, .. } = particle;
            let (copies, weight) = if weight < WEIGHT_WINDOW.0 {
                (usize::from(self.randoms[root].uniform.random::<f64>() < weight), 1.0)
            } else if weight > WEIGHT_WINDOW.1 && living[root] < MOST_PARTICLES_OF_A_ROOT {
                let copies = (weight as usize).min(MOST_COPIES_AT_ONCE);
                (copies, weight / copies as f64)
            } else {
                (1, weight)
            };
            living[root] = living[root] + copies - 1;
            next.extend(std::iter::repeat_n(Particle { weight, ..particle }, copies));
        }
        self.particles = next;
    }

    /// The proposal √(1 − β²) z + β z′, with fresh noise z′, is reversible for the Gaussian density
    /// (Cotter and others 2013). So the Metropolis rule accepts it exactly if the decoder still fails.
    fn move_particles(&mut self, link: &mut Link, codewords: &Codewords) -> Result<(), Halt> {
        let (kept, fresh) = ((1.0 - MOVE_SIZE * MOVE_SIZE).sqrt(), MOVE_SIZE * self.snr.sigma());
        self.proposals.resize_with(self.particles.len(), Frame::default);
        for (Particle { root, frame, .. }, proposal) in
            self.particles.iter().zip(&mut self.proposals)
        {
            proposal.message.clone_from(&frame.message);
            proposal.codeword.clone_from(&frame.codeword);
            proposal.noise.resize(frame.noise.len(), 0.0);
            self.randoms[*root].gaussian.normals(&mut proposal.noise);
            for (new, old) in proposal.noise.iter_mut().zip(&frame.noise) {
                *new = kept * old + fresh * *new;
            }
        }
        let outcomes = link.decode(&self.proposals, codewords)?;
        for ((particle, proposal), outcome) in
            self.particles.iter_mut().zip(&mut self.proposals).zip(outcomes)
        {
            if outcome == Outcome::OtherFailure {
                std::mem::swap(&mut particle.frame, proposal);
                particle.noise_energy = particle.frame.noise_energy();
            }
        }
        Ok(())
    }
}

/// ln of the Gaussian density at the SNR `to` over that at `from`, as a function of the noise energy.
fn log_density_ratio(from: Snr, to: Snr, length: usize) -> impl Fn(f64) -> f64 {
    let normalisation = length as f64 / 2.0 * libm::log(to.0 / from.0);
    move |energy| normalisation - (to.0 - from.0) / 2.0 * energy
}
