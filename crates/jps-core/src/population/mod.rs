//! Making people, and placing those who are there at the start.

mod draw;
mod lattice;
mod narrow_places;
mod occupancy;
mod parties;
mod placement;
mod preview;
mod provisions;
mod ways_out;

pub(crate) use draw::{Newcomer, draw, radius, slope_speeds_at, thousandths};
pub(crate) use narrow_places::narrow_places;
pub(crate) use parties::{Parties, first_serials};
pub(crate) use placement::{place, settle, weighted_subrooms};
pub(crate) use provisions::{Provisions, naming};
pub(crate) use ways_out::WaysOut;
