//! Detours into the ground that tracks leave uncovered.

mod choice;
mod detour;
mod filler;
mod ridges;
mod turnoff;

pub use filler::GapFiller;
