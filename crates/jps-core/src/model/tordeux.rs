//! Model 3, the collision-free speed model (Tordeux, Chraibi and Seyfried 2016).

use fearless_simd::prelude::*;
use jps_geometry::Vector;

use super::operational::{Motion, Operational, Situation};
use super::repulsion::{DECAY, Repulsion, STRENGTH};
use crate::crowd::{Extremes, Motions, Pack, unit};
use crate::neighbours::{Reach, Surroundings};
use crate::project::Interaction::{People, Walls};
use crate::project::{BodyKind, Fitted, JamSpeed, Model, ModelKind, ModelParameter, Parameters, Preset};
use crate::random::Normal;
use crate::simd::splat;

const KIND: ModelKind = ModelKind {
    id: 3,
    name: "Tordeux2015",
    title: "Tordeux",
    // Each with its range, its classic value and that of the preset.
    parameters: &[
        ModelParameter::people("a", STRENGTH, 1.0, 8.698),
        ModelParameter::people("D", DECAY, 0.1, 0.106),
        ModelParameter::walls("a", STRENGTH, 1.0, 5.0),
        ModelParameter::walls("D", DECAY, 0.1, 0.024),
    ],
    fitted: &[
        Fitted::Model(People, "a", [1.0, 10.0]),
        Fitted::Model(People, "D", [0.04, 0.2]),
        Fitted::Model(Walls, "D", [0.02, 0.1]),
        Fitted::Person(&[Parameters::bmax, Parameters::bmin, Parameters::amin], [0.13, 0.2]),
        Fitted::Person(&[Parameters::time_gap], [0.6, 1.2]),
    ],
    unused: &[],
    has_inertia: false,
    bodies: BodyKind::Round,
    jam_speed: JamSpeed::ShareOfDesired(0.5),
    max_step: 0.1,
    preset: Preset {
        too_fast: Some("its people are 0.31 m wide, so stairs and doors take too many"),
        step: 0.025,
        follows_through_exits: true,
        people: Parameters {
            amin: Normal::exactly(0.155),
            atau: Normal::exactly(0.0),
            bmin: Normal::exactly(0.155),
            bmax: Normal::exactly(0.155),
            time_gap: Normal::exactly(0.771),
            stair_gap: 1.3,
            ..Parameters::MEASURED
        },
    },
};

/// Who is slower than this, in m/s, keeps their heading.
const MIN_TURNING_SPEED: f64 = 0.1;

#[derive(Clone, Debug)]
pub(crate) struct Tordeux {
    people: Repulsion,
    walls: Repulsion,
}

impl Operational for Tordeux {
    const KIND: &'static ModelKind = &KIND;
    const READS_BODIES: bool = false;

    fn new(model: &Model) -> Self {
        Self { people: Repulsion::new(model, People), walls: Repulsion::new(model, Walls) }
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
        Motion { velocity, displacement: velocity * situation.step, heading, sideways: None }
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
        let diameter = me.bmax * 2.0;
        let by_walls = self.walls.of_listed_walls(me, around.walls);
        let course = me.direction.plus(self.people.of_neighbours(me, around)).plus(by_walls);
        let mut spacing = splat(me.simd, f32::INFINITY);
        let free = splat(me.simd, f32::INFINITY);
        for &(offset, distance) in &*around.terms {
            let is_ahead = course.dot(offset).simd_ge(0.0) & course.cross(offset).abs().simd_le(diameter);
            spacing = spacing.min(is_ahead.select(distance, free));
        }
        let speed = ((spacing - diameter) / me.time_gap).max(0.0).min(me.speed);
        let velocity = course.unit().times(speed);
        let turns = velocity.squared().simd_ge((MIN_TURNING_SPEED * MIN_TURNING_SPEED) as f32);
        Motions {
            velocity,
            displacement: velocity.times(me.step),
            heading: me.turned_to(me.velocity, turns),
            sideways: None,
        }
    }
}
