//! Which way people walk through an area: in one stream or in several, on the level or on a slope.

use std::collections::HashSet;
use std::ops::Range;

use jps_geometry::Vector;

use super::classic::stretches_inside;
use crate::parallel::map_in_parallel;
use crate::space::Area;
use crate::statistics::ratio;
use crate::tracks::{Component, Tracks};

/// Whoever moves less than this in the area, in metres, shows no direction.
const SHORTEST_WALK: f64 = 0.3;
/// It is counterflow if each of two opposite directions has this share of the distance walked.
pub(crate) const COUNTERFLOW_SHARE: f64 = 0.1;
/// Walks are in line if their sum has this share of their lengths. Two streams at right angles give 0.71.
const IN_LINE: f64 = 0.8;
/// A floor that rises more than this per metre is a slope.
const STEEPEST_LEVEL: f64 = 0.05;

/// Somebody's stay in the area, from its first row to its last.
struct Walk {
    rows: Range<usize>,
    moved: Vector,
    rise: f64,
}

/// All stays in an area.
pub(crate) struct Walks {
    stays: Vec<Walk>,
    /// The direction of the speed rule, or else the line along which people walk most. It has unit length.
    pub axis: Vector,
}

/// The people who walk one way along the axis.
pub(crate) struct Stream {
    pub people: usize,
    /// The mean of their speeds' sizes, in m/s.
    pub speed: f64,
    /// For each frame of the tracks, their head count and the sum of those sizes.
    pub by_frame: Vec<(u32, f64)>,
}

impl Walks {
    pub fn new(tracks: &Tracks, area: &Area) -> Self {
        let walk = |rows: Range<usize>| Walk {
            moved: tracks.position(rows.end - 1) - tracks.position(rows.start),
            rise: tracks.table().z[rows.end - 1] - tracks.table().z[rows.start],
            rows,
        };
        let stretches = map_in_parallel(tracks.tracks(), |track| stretches_inside(tracks, area, track.clone()));
        let mut walks = Self { stays: stretches.into_iter().flatten().map(walk).collect(), axis: Vector::x() };
        let angle = match tracks.rule().component {
            Component::Along(degrees) => degrees.to_radians(),
            // The principal axis of the walks.
            _ => {
                let across = walks.sum(|walk| 2.0 * walk.moved.x * walk.moved.y);
                across.atan2(walks.sum(|walk| walk.moved.x.powi(2) - walk.moved.y.powi(2))) / 2.0
            }
        };
        walks.axis = Vector::new(angle.cos(), angle.sin());
        walks
    }

    fn with_direction(&self) -> impl Iterator<Item = &Walk> {
        self.stays.iter().filter(|walk| walk.moved.norm() >= SHORTEST_WALK)
    }

    fn sum(&self, value: impl Fn(&Walk) -> f64) -> f64 {
        self.with_direction().map(value).sum()
    }

    fn distance(&self) -> f64 {
        self.sum(|walk| walk.moved.norm())
    }

    pub fn is_one_stream(&self) -> bool {
        self.with_direction().map(|walk| walk.moved).sum::<Vector>().norm() >= IN_LINE * self.distance()
    }

    pub fn is_on_slope(&self) -> bool {
        self.sum(|walk| walk.rise.abs()) > STEEPEST_LEVEL * self.distance()
    }

    /// Whether people walk both ways along the axis.
    pub fn is_counterflow(&self) -> bool {
        let along = |sign: f64| self.sum(|walk| (sign * walk.moved.dot(&self.axis)).max(0.0));
        along(1.0).min(along(-1.0)) > COUNTERFLOW_SHARE * self.distance()
    }

    /// Those who walk along the axis, and those who walk against it.
    pub fn streams(&self, tracks: &Tracks) -> [Stream; 2] {
        [false, true].map(|is_against| {
            let is_own = |walk: &&Walk| (walk.moved.dot(&self.axis) < 0.0) == is_against;
            let ids = self.with_direction().filter(is_own).map(|walk| tracks.table().id[walk.rows.start]);
            let mut by_frame = vec![(0, 0.0); tracks.frames().count()];
            for row in self.stays.iter().filter(is_own).flat_map(|walk| walk.rows.clone()) {
                let (count, speeds) = &mut by_frame[(tracks.table().frame[row] - tracks.frames().start()) as usize];
                *count += 1;
                *speeds += tracks.unsigned_speed(row);
            }
            let rows: f64 = by_frame.iter().map(|&(count, _)| f64::from(count)).sum();
            let speed = ratio(by_frame.iter().map(|(_, speeds)| speeds).sum(), rows);
            Stream { people: ids.collect::<HashSet<u64>>().len(), speed, by_frame }
        })
    }
}
