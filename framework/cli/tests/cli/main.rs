//! The `paclab` command, tested as a user runs it. One binary, so that it links once.

mod support;

mod authors;
mod bounds;
mod design;
mod export;
mod folders;
mod frames;
mod manual;
mod matrix_files;
mod polar_variants;
mod published;
mod rare_events;
mod resuming;
mod runs;
mod shards;
mod slurm;
mod specs;
