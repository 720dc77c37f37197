//! Model 3, the collision-free speed model (Tordeux, Chraibi and Seyfried 2016).

use fearless_simd::prelude::*;
use jps_geometry::Vector;
use jps_input::Tag;

use super::repulsion::Repulsion;
use super::{Extremes, Motion, Motions, Operational, Pack, Situation, unit};
use crate::neighbours::{Reach, Surroundings};
use crate::simd::splat;

/// Who is slower than this keeps their heading.
const MIN_TURNING_SPEED: f64 = 0.1;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tordeux {
    people: Repulsion,
    walls: Repulsion,
}

impl Operational for Tordeux {
    const NAME: &'static str = "Tordeux2015";
    const READS_BODIES: bool = false;

    fn read(&mut self, people: Option<&Tag<'_>>, walls: Option<&Tag<'_>>) {
        self.people.read(people);
        self.walls.read(walls);
    }

    fn reach(&self, own: &Extremes, _: &Extremes) -> Reach {
        Reach { people: 2.0 * own.bmax + self.people.range.max(own.headway), walls: own.bmax + self.walls.range }
    }

    fn definition(&self, situation: &Situation<'_>) -> Motion {
        let walker = situation.walker;
        let diameter = 2.0 * f64::from(walker.bmax);
        let course = walker.direction() + self.people.of_people(situation) + self.walls.of_walls(situation);
        // As in the classic program, the course is not normalised here.
        let is_ahead = |offset: &Vector| course.dot(offset) >= 0.0 && course.perp(offset).abs() <= diameter;
        let ahead = situation.others.iter().map(|other| other.offset).filter(is_ahead);
        let spacing = ahead.map(|offset| offset.norm()).fold(f64::INFINITY, f64::min);
        let speed = ((spacing - diameter) / f64::from(walker.time_gap)).clamp(0.0, walker.speed.into());
        let velocity = unit(course) * speed;
        let turns = velocity.norm() >= MIN_TURNING_SPEED;
        let heading = if turns { situation.turned_to(walker.velocity()) } else { walker.heading() };
        Motion { velocity, displacement: velocity * situation.step, heading }
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
        let (diameter, by_walls) = (me.bmax * 2.0, self.walls.of_listed_walls(me, around.walls));
        let course = me.direction.plus(self.people.of_neighbours(me, around)).plus(by_walls);
        let (mut spacing, free) = (splat(me.simd, f32::INFINITY), splat(me.simd, f32::INFINITY));
        for &(offset, distance) in &*around.notes {
            let is_ahead = course.dot(offset).simd_ge(0.0) & course.cross(offset).abs().simd_le(diameter);
            spacing = spacing.min(is_ahead.select(distance, free));
        }
        let speed = ((spacing - diameter) / me.time_gap).max(0.0).min(me.speed);
        let velocity = course.unit().times(speed);
        let turns = velocity.squared().simd_ge((MIN_TURNING_SPEED * MIN_TURNING_SPEED) as f32);
        Motions { velocity, displacement: velocity.times(me.step), heading: me.turned_to(me.velocity, turns) }
    }
}
