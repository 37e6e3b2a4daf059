//! The key `estimator`.

use paclab_model::{Estimator, excerpt, same_name, suggestion};

use super::component::Choice;
use crate::Result;
use crate::yaml::Node;

/// The rare-event estimator makes this channel's noise itself.
const GAUSSIAN_CHANNEL: &str = "bi-awgn";

pub fn read_estimator(node: Option<&Node>, channel: &Choice) -> Result<Estimator> {
    let Some(node) = node else { return Ok(Estimator::Plain) };
    let (name, channel) = (node.text()?, &channel.plugin().name);
    match Estimator::ALL.into_iter().find(|estimator| same_name(name, estimator.name())) {
        None => Err(node.error(format!(
            "there is no estimator `{}`; {}",
            excerpt(name),
            suggestion(name, Estimator::ALL.map(Estimator::name))
        ))),
        Some(Estimator::RareEvent) if channel != GAUSSIAN_CHANNEL => Err(node.error(format!(
            "the estimator `rare-event` varies Gaussian noise, so it needs the channel \
             `{GAUSSIAN_CHANNEL}`, not `{channel}`; give that curve `estimator: plain`"
        ))),
        Some(estimator) => Ok(estimator),
    }
}
