//! Model 12, the collision-free speed model (Tordeux, Chraibi and Seyfried 2016) as JuPedSim 1.x has it.
//!
//! Each person can have their own repulsions, so it is also what JuPedSim calls its V2.

use fearless_simd::prelude::*;
use jps_geometry::Vector;

use super::discs::{self, SIGHT};
use super::operational::{Motion, NEGLIGIBLE, Operational, Situation};
use super::repulsion::{DECAY, STRENGTH};
use crate::crowd::{Extremes, Motions, Pack, unit};
use crate::neighbours::{Reach, Surroundings};
use crate::project::{BodyKind, JamSpeed, Model, ModelKind, ModelParameter, Parameters, Preset};

const KIND: ModelKind = ModelKind {
    id: 12,
    name: "collision_free_speed",
    title: "Collision-free speed (JuPedSim 1.x)",
    parameters: &[
        ModelParameter::people("a", STRENGTH, 8.0, 8.0).own(0),
        ModelParameter::people("D", DECAY, 0.1, 0.1).own(1),
        ModelParameter::walls("a", STRENGTH, 5.0, 5.0).own(2),
        ModelParameter::walls("D", DECAY, 0.02, 0.02).own(3),
    ],
    fitted: &[],
    unused: &[],
    has_inertia: false,
    bodies: BodyKind::Disc,
    jam_speed: JamSpeed::ShareOfDesired(0.5),
    max_step: 0.1,
    preset: Preset {
        too_fast: Some(discs::NOT_FITTED),
        step: 0.01,
        follows_through_exits: true,
        people: Parameters::discs(0.2, 1.2),
    },
};

#[derive(Clone, Debug)]
pub(crate) struct CollisionFree;

impl Operational for CollisionFree {
    const KIND: &'static ModelKind = &KIND;
    const READS_OWN_VALUES: bool = true;
    const TURNS_GRADUALLY: bool = false;

    fn new(_: &Model) -> Self {
        Self
    }

    fn reach(&self, own: &Extremes, all: &Extremes) -> Reach {
        let [strength, decay, wall_strength, wall_decay] = own.own;
        let gap = discs::range(strength, decay, NEGLIGIBLE).max(own.headway);
        Reach {
            people: SIGHT.min(own.axis + all.axis + gap),
            walls: own.axis + discs::range(wall_strength, wall_decay, NEGLIGIBLE),
        }
    }

    fn definition(&self, situation: &Situation<'_>) -> Motion {
        let me = &situation.body;
        let [strength, decay, wall_strength, wall_decay] = situation.own;
        let mut course: Vector = situation.walker.direction();
        for other in discs::within(situation, SIGHT) {
            course -= unit(other.offset) * strength * libm::exp(-discs::gap(me, other) / decay);
        }
        for offset in discs::to_walls(situation) {
            course -= unit(offset) * wall_strength * libm::exp((me.axes[0] - offset.norm()) / wall_decay);
        }
        let velocity = unit(course) * discs::optimal_speed(situation, unit(course));
        let heading = situation.turned_to(course);
        Motion { velocity, displacement: velocity * situation.step, heading, sideways: None }
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
        let bodies = around.bodies;
        let [strength, decay, wall_strength, wall_decay] = me.own;
        let mut course = me.direction;
        let rate = discs::rate::<S>(decay);
        discs::measure(me, around, SIGHT);
        for (other, &mut (offset, distance)) in around.people() {
            let gap = distance - (me.bmax + bodies.of(other.slot).disc_radius());
            course = course.minus(offset.times(strength / distance * discs::decayed::<S>(gap, rate)));
        }
        let rate = discs::rate::<S>(wall_decay);
        for wall in around.walls {
            let offset = wall.nearest(me).0;
            let distance = discs::distance(offset, wall.acts_on(me), f32::INFINITY);
            course =
                course.minus(offset.times(wall_strength / distance * discs::decayed::<S>(distance - me.bmax, rate)));
        }
        let direction = course.unit();
        let velocity = direction.times(discs::optimal_speeds(me, around, direction));
        let heading = me.turned_to(course, me.everybody()).flushed();
        Motions { velocity, displacement: velocity.times(me.step), heading, sideways: None }
    }
}
