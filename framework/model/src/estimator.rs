//! The two ways of finding a FER.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The key `estimator` of a spec, and the column of `points.csv` that says what a point really used.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Estimator {
    /// Count the errors among ordinary frames.
    #[default]
    Plain,
    RareEvent,
}

impl Estimator {
    pub const ALL: [Self; 2] = [Self::Plain, Self::RareEvent];

    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::RareEvent => "rare-event",
        }
    }

    pub fn is_plain(&self) -> bool {
        *self == Self::Plain
    }
}

impl fmt::Display for Estimator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
