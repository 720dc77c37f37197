//! The points that a stream is about to give, so that placing a large crowd does not wait for memory.

use std::collections::VecDeque;

use jps_geometry::{Bounds, Point};

use super::occupancy::Occupancy;
use crate::random::Stream;

/// So many points are drawn ahead.
const AHEAD: usize = 6;

pub(super) struct Preview {
    random: Stream,
    bounds: Bounds,
    points: VecDeque<Point>,
}

impl Preview {
    pub fn new(random: &Stream, bounds: Bounds) -> Self {
        let mut random = random.clone();
        let points = std::iter::repeat_with(|| random.point_in(&bounds)).take(AHEAD).collect();
        Self { random, bounds, points }
    }

    /// The stream has given its next point.
    pub fn advance(&mut self, occupancy: &Occupancy) {
        let later = self.random.point_in(&self.bounds);
        self.points.pop_front();
        self.points.push_back(later);
        occupancy.prefetch(self.points[AHEAD / 2 - 1], later);
    }
}
