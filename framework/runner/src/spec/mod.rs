//! The parts of a spec, each read and checked on its own. [`crate::plan`] puts them together.

mod axis;
mod component;
mod estimator;
mod files;
mod source;
mod stop;
pub(crate) mod sweep;
mod value;

pub use axis::{AXIS_KEYS, Points, check_operating_point, keys_for};
pub use component::Choice;
pub use estimator::read_estimator;
pub use files::Files;
pub use paclab_model::{Axis, OperatingPoint};
pub use source::{Document, Source, split_path};
pub use stop::Stop;
pub use value::describe as describe_param;
