//! Following the shortest path round corners, at a distance.

use jps_geometry::{Corner, Point, Segment, Vector, Way};

use crate::routing::Course;

/// How far people keep from a corner where there is room, in metres.
const BERTH: f64 = 0.35;
/// The share of their distance from the inner wall that people in a crowd keep round a corner.
const LANE_SHARE: f64 = 0.8;
/// A shorter wall guides no stream of people.
const MIN_GUIDING_WALL: f64 = 1.5;

/// A corner that somebody is rounding.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    corner: u32,
    /// The distance to keep, in centimetres.
    radius: u16,
    is_on_left: bool,
    has_lane: bool,
}

pub(super) enum Detour {
    /// The wanted point can be walked to directly.
    None,
    Via(Point),
    NoWay,
}

impl Turn {
    fn new(course: &Course<'_>, corner: usize, from: Point) -> Self {
        let Corner { point, outward, width, .. } = course.corner(corner);
        let is_on_left = (point - from).perp(&outward) < 0.0;
        Self { corner: corner as u32, radius: (BERTH.min(width / 2.0) * 100.0) as u16, is_on_left, has_lane: false }
    }

    fn radius(&self) -> f64 {
        f64::from(self.radius) / 100.0
    }

    pub(super) fn remaining(&self, course: &Course<'_>, position: Point) -> Option<f64> {
        let corner = self.corner as usize;
        Some((course.corner(corner).point - position).norm() + course.way_from_corner(corner)?.length)
    }

    /// Widens the turn to the person's place across the stream that runs along the corner's wall.
    fn take_lane(&mut self, corner: &Corner, position: Point) {
        let from_tip = position - corner.point;
        let lateral = |arm: &Vector| {
            (arm.norm() >= MIN_GUIDING_WALL && arm.dot(&from_tip) > 0.0).then(|| arm.normalize().perp(&from_tip).abs())
        };
        let lane = corner.arms.iter().filter_map(lateral).filter(|&lane| lane < corner.width).reduce(f64::min);
        self.radius = self.radius.max((lane.unwrap_or(0.0) * LANE_SHARE * 100.0) as u16);
        self.has_lane = true;
    }

    /// The direction that touches the circle of `radius` round the tip, or leads along it and outwards from within.
    fn tangent(&self, to_tip: Vector, radius: f64) -> Vector {
        let distance = to_tip.norm().max(1e-9);
        let towards = to_tip / distance;
        let aside = Vector::new(towards.y, -towards.x) * if self.is_on_left { 1.0 } else { -1.0 };
        match radius / distance {
            sin @ ..1.0 => towards * (1.0 - sin * sin).sqrt() + aside * sin,
            excess => (aside - towards * (1.0 - 1.0 / excess)).normalize(),
        }
    }
}

/// Where to walk instead of to `wanted`, if something is in the way. `turn` is the corner in hand, from look to look.
pub(super) fn detour(
    course: &Course<'_>,
    position: Point,
    wanted: Point,
    turn: &mut Option<Turn>,
    has_company: impl Fn() -> bool,
) -> Detour {
    let sees = |point: Point| course.is_free(&Segment::new(position, point));
    let sees_wanted = sees(wanted);
    if turn.is_some_and(|turn| !sees(course.corner(turn.corner as usize).waypoint())) {
        *turn = None;
    }
    let mut current = match *turn {
        Some(turn) => turn,
        None if sees_wanted => return Detour::None,
        None => match course.way(position) {
            Some(Way { corner: Some(corner), .. }) => Turn::new(course, corner, position),
            Some(way) => return Detour::Via(way.next + (way.next - position).cap_magnitude(0.1)),
            None => return course.way_out_of_gap(position).map_or(Detour::NoWay, |way| Detour::Via(way.next)),
        },
    };
    *turn = None;
    loop {
        let corner = course.corner(current.corner as usize);
        let Some(onward) = course.way_from_corner(current.corner as usize) else { return Detour::NoWay };
        if !current.has_lane && corner.width > 4.0 * BERTH && has_company() {
            current.take_lane(&corner, position);
        }
        let (to_tip, next) = (corner.point - position, if sees_wanted { wanted } else { onward.next });
        let radius = current.radius().min((0.7 * (next - corner.point).norm()).max(BERTH.min(current.radius())));
        let berth = 0.9 * radius.min(to_tip.norm()).min((next - corner.point).norm());
        if Segment::new(position, next).distance(corner.point) >= berth && (sees_wanted || sees(next)) {
            match onward.corner {
                _ if sees_wanted => return Detour::None,
                Some(following) => current = Turn::new(course, following, corner.point + corner.outward * 0.01),
                None => return Detour::Via(next + (next - position).cap_magnitude(0.1)),
            }
            continue;
        }
        // Where something else stands on the circle, a tighter one has to do.
        for radius in
            std::iter::successors(Some(radius), |radius| Some(radius / 2.0)).take_while(|&radius| radius > 0.05)
        {
            let direction = current.tangent(to_tip, radius);
            let ahead = position + direction * direction.dot(&to_tip).max(0.15);
            if sees(ahead) {
                *turn = Some(current);
                return Detour::Via(ahead + direction);
            }
            current.radius = (radius * 50.0) as u16;
        }
        return Detour::Via(corner.waypoint());
    }
}
