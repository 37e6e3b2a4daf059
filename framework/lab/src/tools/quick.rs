//! A first look at an experiment, with few frames.

use paclab_model::Result;
use tracing::subscriber::{NoSubscriber, with_default};

use crate::experiment::Experiment;
use crate::lab::Lab;
use crate::spec::Spec;

const QUICK_FRAMES: u64 = 3000;

/// The experiment with at most 3000 frames a point, or the spec's lowest limit if that is less.
/// All its errors are counted, as the rare-event estimator's pilot runs alone would take too long.
pub fn quick_experiment(lab: &Lab, spec: Spec) -> Result<Experiment> {
    // Any warning comes when the spec is checked again.
    let whole = with_default(NoSubscriber::new(), || lab.experiment(spec.clone()))?;
    let limits = whole.plan.curves.iter().map(|curve| curve.stop.max_frames);
    let spec =
        if whole.plan.outline.has_estimator_columns() { spec.set("estimator=plain") } else { spec };
    lab.experiment(spec.set(&format!("stop.max_frames={}", limits.fold(QUICK_FRAMES, u64::min))))
}
