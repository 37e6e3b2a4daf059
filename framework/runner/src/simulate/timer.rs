//! The wall-clock time spent on a point, over all runs, and `stop.max_seconds`.

use std::time::Instant;

use crate::store::{Clock, Stored};

pub struct Timer {
    max_seconds: f64,
    earlier_seconds: f64,
    /// The time that the point's pilot run took in this process.
    pub pilot_seconds: f64,
    started: Option<Instant>,
    /// Set if earlier runs used up `max_seconds`: how far they got. Only gaps below that are filled,
    /// and on a new clock, so that a lost segment or shard does not cut the result short.
    pub settled: Option<u64>,
    pub has_run_out: bool,
}

impl Timer {
    /// A shard has its own clock, as a batch system may start it long after the others.
    pub fn new(max_seconds: Option<f64>, stored: &Stored, is_shard: bool) -> Self {
        let clocks = [stored.own_clock, stored.others_clock];
        let clocks = &clocks[..if is_shard { 1 } else { 2 }];
        let max_seconds = max_seconds.unwrap_or(f64::INFINITY);
        let used_up = clocks.iter().find(|clock| clock.wall_seconds >= max_seconds);
        Self {
            max_seconds,
            earlier_seconds: clocks.iter().map(|clock| clock.wall_seconds).fold(0.0, f64::max),
            pilot_seconds: 0.0,
            started: None,
            settled: used_up.map(|clock| clock.reached),
            has_run_out: false,
        }
    }

    /// Starts it, unless it is running.
    pub fn start(&mut self) {
        self.started.get_or_insert_with(Instant::now);
    }

    pub fn is_started(&self) -> bool {
        self.started.is_some()
    }

    pub fn seconds_since_start(&self) -> f64 {
        self.started.map_or(0.0, |started| started.elapsed().as_secs_f64())
    }

    /// All the time that this process has spent on the point.
    pub fn elapsed(&self) -> f64 {
        self.pilot_seconds + self.seconds_since_start()
    }

    pub fn seconds_left(&self) -> f64 {
        let spent = if self.settled.is_some() { 0.0 } else { self.earlier_seconds };
        self.max_seconds - spent - self.elapsed()
    }

    /// What to store, after `seconds` in this process and with the frames known up to `reached`.
    pub fn clock(&self, seconds: f64, reached: u64) -> Clock {
        let owed = self.settled.filter(|_| !self.has_run_out).unwrap_or(0);
        Clock { wall_seconds: self.earlier_seconds + seconds, reached: reached.max(owed) }
    }
}
