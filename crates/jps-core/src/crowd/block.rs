//! As many people as the widest vector holds.

use jps_geometry::Point;

use super::person::{Location, Person};
use super::walker::Walkers;
use crate::simd::LANES;

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub walkers: Walkers,
    /// A bit for each lane that holds somebody.
    pub present: u16,
    pub people: [Person; LANES],
}

impl Block {
    #[inline]
    pub fn position(&self, lane: usize) -> Point {
        Point::new(self.walkers.x[lane % LANES], self.walkers.y[lane % LANES])
    }

    #[inline]
    pub fn location(&self, lane: usize) -> Location {
        Location { subroom: self.people[lane % LANES].subroom, point: self.position(lane) }
    }
}
