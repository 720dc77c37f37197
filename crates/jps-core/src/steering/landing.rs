//! Keeping one's place across a stream that turns between two wide doors, as on the landing of a stair.
//!
//! By the shortest way, all would squeeze past the inner corner, and a wide stair would pass no more than a narrow one.

use jps_geometry::{Point, Segment, Vector};

use crate::crowd::{Person, Target};
use crate::project::Outline;
use crate::scene::Scene;

/// Up to this width, in metres, a stream takes a bend in one file and loses nothing by it.
const ONE_FILE: f64 = 1.31;
/// The cosine of the least turn from one door to the next that is a bend.
const BEND_COSINE: f64 = 0.5;
/// Doors that are farther apart than so many widths make no bend.
const LONGEST_NEWEL: f64 = 3.0;
/// People keep this far from the inner corner, and from the outer post, in metres.
const MARGIN: f64 = 0.3;
/// They aim this far ahead, and look again after this far, in metres.
const AHEAD: f64 = 0.4;
pub(super) const LEEWAY: f64 = 0.15;
/// They aim inwards by this share of the way ahead, since a walk along tangents drifts outwards.
const INWARD: f64 = 0.2;

pub(super) struct Bend {
    /// From the inner post of one door to that of the next.
    newel: Segment,
    is_to_left: bool,
    width: f64,
}

impl Bend {
    /// The one between the door that somebody has come by and the next, if there is one.
    pub fn of(scene: &Scene, person: &Person) -> Option<Self> {
        let Target::Door(door) = person.target else { return None };
        if scene.walking().outline() != Outline::Turning || !scene.walking().has_lanes() {
            return None;
        }
        let passed = person.last_passage.filter(|passage| passage.was_meant && passage.door != door)?;
        let [behind, ahead] = [passed.door, door].map(|door| scene.building()[door].line_from(person.subroom));
        let width = behind.length().min(ahead.length());
        let [left, right] = [Segment::new(behind.start, ahead.end), Segment::new(behind.end, ahead.start)];
        let is_to_left = left.length() < right.length();
        let newel = if is_to_left { left } else { right };
        let turns = -behind.left().dot(&ahead.left()) < BEND_COSINE;
        (width > ONE_FILE && turns && newel.length() < LONGEST_NEWEL * width).then_some(Self {
            newel,
            is_to_left,
            width,
        })
    }

    /// The point to walk to, unless the door or a wall is just ahead.
    pub fn aim(&self, scene: &Scene, person: &Person, position: Point) -> Option<Point> {
        let radial = position - self.newel.nearest(position);
        let radius = radial.norm();
        let sense = if self.is_to_left { 1.0 } else { -1.0 };
        // Where the newel is no wall, somebody may have cut across it.
        let is_in_stream = radius < self.width && sense * self.newel.side(position) <= 0.0;
        let outward = radial.try_normalize(1e-6).filter(|_| is_in_stream)?;
        let onward = Vector::new(-outward.y, outward.x) * sense;
        let aside = radius.clamp(MARGIN, self.width - MARGIN) - radius - INWARD * AHEAD;
        let point = position + onward * AHEAD + outward * aside;
        scene.building()[person.subroom].is_clear(&Segment::new(position, point)).then_some(point)
    }
}
