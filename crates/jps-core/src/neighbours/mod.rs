//! Who and what acts on whom: Verlet lists, one per block.
//!
//! A person's home is the place where they were when the lists were last renewed. A block's list names everybody whom
//! any of its people may see before somebody has strayed [`SLACK`] from their home. The kernel holds the block in a
//! vector and runs through the list. For a pair that a wall's end may come between, the list also names that wall, and
//! it is tested at every step.

mod build;
mod cluster;
mod entries;
mod found;
mod homes;
mod lists;
mod rows;
mod selection;
mod sight;
mod surroundings;
mod tree;
mod upkeep;
mod views;
mod world;

pub(crate) use build::ListBuilder;
pub(crate) use homes::{HomeIndex, Homes, SLACK};
pub(crate) use lists::{Lists, Reach, Wall};
pub(crate) use rows::Row;
pub(crate) use selection::{Selection, Viewers};
pub(crate) use surroundings::{PairMemory, Surroundings};
pub(crate) use upkeep::Neighbours;
pub(crate) use world::World;
