//! Keeping one's place across a stream that turns: on the landing of a stair, round a corridor's corner, or into an
//! opening from its side.
//!
//! By the shortest way, all would squeeze past the inner corner, and a wide way would pass no more than a narrow one.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_3, TAU};

use jps_geometry::{Point, Segment, Subroom, Vector};

use super::corner::new_turn;
use crate::crowd::{Person, Post, Target, Turn, unit};
use crate::project::Outline;
use crate::scene::{Course, Lanes, Scene};

/// Up to this width, in metres, a stream takes a bend in one file and loses little by it.
const ONE_FILE: f64 = 1.31;
/// A corridor that is wider than this, in metres, is a hall.
const WIDEST_CORRIDOR: f64 = 4.5;
/// A stream comes along a corridor if the opposite wall is within so many times the width of its way on.
const CORRIDOR_WIDTHS: f64 = 2.0;
/// A turn by less than this is no bend.
const LEAST_TURN: f64 = FRAC_PI_3;
/// Two doors that are farther apart than so many widths make no landing.
const LONGEST_NEWEL: f64 = 3.0;
/// In a corridor, people hold their places from so many widths before the corner.
const APPROACH: f64 = 2.0;
/// People keep this far from the inner corner, and from the outer post, in metres.
const MARGIN: f64 = 0.3;
/// They aim this far ahead, and look again after this far, in metres.
const AHEAD: f64 = 0.4;
pub(super) const LEEWAY: f64 = 0.15;
/// They aim inwards by this share of the way ahead, since a walk along tangents drifts outwards.
const INWARD: f64 = 0.2;
/// Before a door, somebody is still turning into it if this much of their direction runs along it.
const STILL_TURNING: f64 = 0.2;

pub(crate) struct Bend {
    /// What the stream has on its inner side, up to the last corner.
    newel: Segment,
    /// 1 to the left, and −1 to the right.
    sense: f64,
    width: f64,
}

impl Bend {
    pub(super) fn can_matter(scene: &Scene) -> bool {
        scene.walking().outline() == Outline::Turning && scene.walking().has_lanes()
    }

    /// Whether an opening has one lane, of which a crowd from the side would use only a part.
    pub fn widens(scene: &Scene, lanes: &Lanes) -> bool {
        lanes.count == 1 && lanes.width > ONE_FILE && Self::can_matter(scene)
    }

    /// The one into somebody's next opening, if its whole queue comes from one side.
    pub(super) fn of_queue(scene: &Scene, person: &Person, position: Point) -> Option<Self> {
        let lane = person.lane?;
        let post = lane.crowded_post?;
        let line = scene.lanes(person.subroom, lane.opening).line;
        let bend = Self::round_post(line, post);
        let is_through = Post::before(&line, position).is_none() && line.distance(position) < MARGIN;
        (line.side(position) > 0.0 && !is_through && bend.newel.project(position) >= 0.0).then_some(bend)
    }

    fn round_post(opening: Segment, post: Post) -> Self {
        let (line, sense) = if post == Post::Start { (opening, -1.0) } else { (opening.reversed(), 1.0) };
        Self { newel: Segment::new(line.at(-APPROACH), line.start), sense, width: line.length() }
    }

    /// The one between the door that somebody has come by and the next.
    pub(super) fn of_landing(scene: &Scene, person: &Person) -> Option<Self> {
        let Target::Door(door) = person.target else { return None };
        let passed = person.last_passage.filter(|passage| passage.was_meant && !passage.is_through(door))?;
        let [behind, ahead] = [passed.door, door].map(|door| scene.building()[door].line_from(person.subroom));
        let width = behind.length().min(ahead.length());
        let [left, right] = [Segment::new(behind.start, ahead.end), Segment::new(behind.end, ahead.start)];
        let (newel, sense) = if left.length() < right.length() { (left, 1.0) } else { (right, -1.0) };
        let turns = -behind.left().dot(&ahead.left()) < libm::cos(LEAST_TURN);
        (width > ONE_FILE && turns && newel.length() < LONGEST_NEWEL * width).then_some(Self { newel, sense, width })
    }

    /// The one that a corridor makes at the next corner of somebody's way, or else into their door.
    pub(super) fn of_corridor(
        scene: &Scene,
        person: &mut Person,
        course: Option<&Course<'_>>,
        position: Point,
        direction: Vector,
    ) -> Option<Self> {
        let subroom = &scene.building()[person.subroom];
        // Somebody who follows a lane has no corner in hand.
        let next_turn = |course: &Course<'_>| {
            let way = person.lane.filter(|lane| lane.is_followed).and_then(|_| course.way(position))?;
            Some(new_turn(course, way.corner?, position))
        };
        let Some((course, mut turn)) =
            course.and_then(|course| Some((course, person.turn.or_else(|| next_turn(course))?)))
        else {
            let Target::Door(door) = person.target else { return None };
            return Self::into_door(subroom, scene.building()[door].line_from(person.subroom), position, direction);
        };
        loop {
            let (bend, angle_left) = Self::round_corner(subroom, course, turn, position)?;
            if angle_left > 0.0 {
                person.turn = Some(turn);
                return Some(bend);
            }
            person.turn = None;
            turn = new_turn(course, course.way_from_corner(turn.corner as usize)?.corner?, position);
        }
    }

    /// With the angle by which somebody at `position` has still to go round it.
    fn round_corner(subroom: &Subroom, course: &Course<'_>, turn: Turn, position: Point) -> Option<(Self, f64)> {
        let corner = course.corner(turn.corner as usize);
        if !(ONE_FILE..WIDEST_CORRIDOR).contains(&corner.width) {
            return None;
        }
        let sense = if turn.is_on_left { 1.0 } else { -1.0 };
        let arm = corner.arms.into_iter().find(|arm| sense * corner.outward.perp(arm) < 0.0)?;
        let newel = Segment::new(corner.point + arm.cap_magnitude(APPROACH * corner.width), corner.point);
        let bend = Self { newel, sense, width: corner.width }.in_corridor(subroom, position)?;
        let onward = course.way_from_corner(turn.corner as usize)?;
        let next = onward.corner.map_or(onward.next, |next| course.corner(next).point);
        // From the direction of the newel, and in the sense of the bend.
        let angle = |to: Vector| {
            let angle = libm::atan2(sense * newel.vector().perp(&to), newel.vector().dot(&to));
            if angle < -FRAC_PI_2 { angle + TAU } else { angle }
        };
        let whole = angle(next - corner.point);
        (whole > LEAST_TURN).then(|| (bend, whole - angle(Self::onward(sense, position - newel.nearest(position)))))
    }

    fn into_door(subroom: &Subroom, door: Segment, position: Point, direction: Vector) -> Option<Self> {
        if door.length() <= ONE_FILE || door.side(position) <= 0.0 {
            return None;
        }
        let just_passed = || {
            let along = direction.dot(&unit(door.vector()));
            (along.abs() > STILL_TURNING).then_some(if along > 0.0 { Post::Start } else { Post::End })
        };
        Self::round_post(door, Post::before(&door, position).or_else(just_passed)?).in_corridor(subroom, position)
    }

    /// Itself, if somebody has come to it along a corridor. In a hall, a crowd spreads round a corner by itself.
    fn in_corridor(self, subroom: &Subroom, position: Point) -> Option<Self> {
        if self.newel.project(position) < 0.0 {
            return None;
        }
        let (along, across) = (unit(self.newel.vector()), self.newel.left() * -self.sense);
        let foot = self.newel.end - along * MARGIN.min(self.newel.length() / 2.0);
        let reach = (CORRIDOR_WIDTHS * self.width).min(WIDEST_CORRIDOR);
        let is_open = |from: Point, way: Vector| subroom.is_clear(&Segment::new(from, from + way));
        // Where streams cross, holding one's place would only block the others.
        let middle = self.newel.end + (along + across) * (self.width / 2.0);
        let is_crossroads = || [along, across].into_iter().all(|way| is_open(middle, way * self.width));
        let inside = foot + across * MARGIN;
        (subroom.contains(inside) && !is_open(inside, across * (reach - MARGIN)) && !is_crossroads()).then_some(self)
    }

    fn onward(sense: f64, outward: Vector) -> Vector {
        Vector::new(-outward.y, outward.x) * sense
    }

    /// The point to walk to, unless a door or a wall is just ahead.
    pub(super) fn aim(&self, subroom: &Subroom, position: Point) -> Option<Point> {
        let share = self.newel.project(position);
        let radial = position - self.newel.nearest(position);
        let radius = radial.norm();
        // Where the newel is no wall, somebody may have cut across it.
        let is_beside = self.sense * self.newel.side(position) <= 0.0;
        let is_in_stream = radius < self.width + MARGIN && (is_beside || share >= 1.0);
        let outward = radial.try_normalize(1e-6).filter(|_| is_in_stream)?;
        let aside = radius.clamp(MARGIN, self.width - MARGIN) - radius - INWARD * AHEAD * self.curving(share);
        let point = position + Self::onward(self.sense, outward) * AHEAD + outward * aside;
        subroom.is_clear(&Segment::new(position, point)).then_some(point)
    }

    /// Beside the newel, people walk straight on.
    fn curving(&self, share: f64) -> f64 {
        f64::from(self.newel.length() < self.width || !(0.0..1.0).contains(&share))
    }
}
