//! Searches for better PAC codes, and for cheaper settings of their decoders.

mod bias;
mod descent;
mod front;
mod generator;
mod per_level;
mod profile;
mod settings;
mod target;
mod trial;
mod word_errors;

pub use bias::BiasSearch;
pub use generator::search_generator;
pub use paclab_generators::{GeneratorSearch, MAX_EXHAUSTIVE_MEMORY, POPULATION};
pub use per_level::PerLevelSearch;
pub use profile::{ProfileSearch, list_front};
