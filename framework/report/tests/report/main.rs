//! Reports of made-up results whose truth is known in closed form.

mod declarations;
mod estimates;
mod figures;
mod fixture;
mod folder;
mod overlays;
mod scoreboard;
mod tables;
mod validation;
