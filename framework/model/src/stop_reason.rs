//! Why a point has the frames that it has.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Why the simulation of a point ended. It is the column `stopped_by` of `points.csv`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StopReason {
    /// It saw the frame errors that were asked for.
    Errors,
    /// It simulated exactly the frames that were asked for.
    Frames,
    /// It reached the limit on frames.
    MaxFrames,
    /// It reached the limit on time.
    MaxSeconds,
    /// It was skipped, because the FER on a worse channel was already low enough.
    MinFer,
    /// The run ended before the point did.
    #[default]
    Interrupted,
    /// Its FER reached the precision that was asked for.
    RelativeError,
}

impl fmt::Display for StopReason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Errors => "errors",
            Self::RelativeError => "relative_error",
            Self::Frames => "frames",
            Self::MaxFrames => "max_frames",
            Self::MaxSeconds => "max_seconds",
            Self::MinFer => "min_fer",
            Self::Interrupted => "interrupted",
        })
    }
}
