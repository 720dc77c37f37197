//! Model 14, the social force model (Helbing, Farkas and Vicsek 2000).

use fearless_simd::prelude::*;
use jps_geometry::Vector;

use super::discs;
use super::operational::{Motion, NEGLIGIBLE, Operational, Situation};
use super::repulsion::DECAY;
use crate::crowd::{Extremes, Motions, Pack, unit};
use crate::neighbours::{Reach, Surroundings};
use crate::project::Interaction::People;
use crate::project::limits::{self, Limit};
use crate::project::{BodyKind, JamSpeed, Model, ModelKind, ModelParameter, Parameters, Preset};
use crate::simd::{Floats, Xy, only};

/// The range of a force in N, and of a stiffness.
const FORCE: Limit = Limit::from_to(0.0, 1e8);
/// In kg.
const USUAL_MASS: f64 = 80.0;
/// Nobody acts from farther than this, in metres between centres, as in JuPedSim 1.x.
const SIGHT: f32 = 2.5;

const KIND: ModelKind = ModelKind {
    id: 14,
    name: "social_force",
    title: "Social force (JuPedSim 1.x)",
    parameters: &[
        ModelParameter::people("a", FORCE, 2000.0, 2000.0).own(0),
        ModelParameter::people("D", DECAY, 0.08, 0.08).own(1),
        ModelParameter::people("mass", limits::MASS, USUAL_MASS, USUAL_MASS).own(2),
        ModelParameter::people("body_force", FORCE, 120_000.0, 120_000.0),
        ModelParameter::people("friction", FORCE, 240_000.0, 240_000.0),
        ModelParameter::walls("a", FORCE, 2000.0, 2000.0).own(3),
    ],
    fitted: &[],
    unused: &[],
    has_inertia: true,
    bodies: BodyKind::Disc,
    jam_speed: JamSpeed::ShareOfDesired(0.5),
    max_step: 0.02,
    preset: Preset {
        too_fast: Some(discs::NOT_FITTED),
        step: 0.01,
        follows_through_exits: false,
        people: Parameters::discs(0.3, 0.8),
    },
};

#[derive(Clone, Debug)]
pub(crate) struct SocialForce {
    /// The push for each metre of overlap, in kg/s²; k in the paper.
    body_force: f64,
    /// The sliding friction for each metre of overlap, in kg/(m·s); κ in the paper.
    friction: f64,
}

/// A person or a wall, as it is to the people of a vector.
struct Contact<S: Simd> {
    offset: Xy<S>,
    /// Infinite where it does not act.
    distance: Floats<S>,
    /// The distance at which it touches.
    touch: Floats<S>,
    relative_velocity: Xy<S>,
}

impl SocialForce {
    /// The force of something at `offset`, with this `gap` to the body, that moves at `relative_velocity`.
    fn force(&self, [strength, decay]: [f64; 2], offset: Vector, gap: f64, relative_velocity: Vector) -> Vector {
        let towards = unit(offset);
        let tangent = Vector::new(-towards.y, towards.x);
        let overlap = (-gap).max(0.0);
        tangent * self.friction * overlap * relative_velocity.dot(&tangent)
            - towards * (strength * libm::exp(-gap / decay) + self.body_force * overlap)
    }

    #[inline(always)]
    fn forces<S: Simd>(&self, strength: Floats<S>, rate: Floats<S>, contact: &Contact<S>) -> Xy<S> {
        let towards = contact.offset.times(contact.distance.recip());
        let gap = contact.distance - contact.touch;
        let overlap = only::<S>(gap.simd_lt(0.0), -gap);
        let push = strength * discs::decayed::<S>(gap, rate) + overlap * self.body_force as f32;
        let drag = overlap * self.friction as f32 * towards.cross(contact.relative_velocity);
        Xy { x: -towards.y, y: towards.x }.times(drag).minus(towards.times(push))
    }
}

impl Operational for SocialForce {
    const KIND: &'static ModelKind = &KIND;
    const READS_OWN_VALUES: bool = true;
    const TURNS_GRADUALLY: bool = false;

    fn new(model: &Model) -> Self {
        Self { body_force: model.value(People, "body_force"), friction: model.value(People, "friction") }
    }

    fn reach(&self, own: &Extremes, all: &Extremes) -> Reach {
        let [strength, decay, mass, wall_strength] = own.own;
        let negligible = NEGLIGIBLE * f64::from(mass).min(USUAL_MASS);
        Reach {
            people: SIGHT.min(own.axis + all.axis + discs::range(strength, decay, negligible)),
            walls: own.axis + discs::range(wall_strength, decay, negligible),
        }
    }

    fn definition(&self, situation: &Situation<'_>) -> Motion {
        let me = &situation.body;
        let [strength, decay, mass, wall_strength] = situation.own;
        let mut force = Vector::zeros();
        for other in discs::within(situation, SIGHT) {
            force += self.force([strength, decay], other.offset, discs::gap(me, other), other.velocity - me.velocity);
        }
        for offset in discs::to_walls(situation) {
            force += self.force([wall_strength, decay], offset, offset.norm() - me.axes[0], -me.velocity);
        }
        let velocity = me.velocity + (situation.drive() + force / mass) * situation.step;
        let heading = situation.turned_to(velocity);
        Motion { velocity, displacement: velocity * situation.step, heading, sideways: None }
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
        let bodies = around.bodies;
        let [strength, decay, mass, wall_strength] = me.own;
        let rate = discs::rate::<S>(decay);
        let mut force = me.zero();
        discs::measure(me, around, SIGHT);
        for (other, &mut (offset, distance)) in around.people() {
            let body = bodies.of(other.slot);
            let relative_velocity = Xy::of(me.simd, body.velocity()).minus(me.velocity);
            let contact = Contact { offset, distance, touch: me.bmax + body.disc_radius(), relative_velocity };
            force = force.plus(self.forces(strength, rate, &contact));
        }
        for wall in around.walls {
            let offset = wall.nearest(me).0;
            let distance = discs::distance(offset, wall.acts_on(me), f32::INFINITY);
            let contact = Contact { offset, distance, touch: me.bmax, relative_velocity: me.zero().minus(me.velocity) };
            force = force.plus(self.forces(wall_strength, rate, &contact));
        }
        let velocity = me.velocity.plus(me.drive().plus(force.times(mass.recip())).times(me.step));
        let heading = me.turned_to(velocity, me.everybody());
        Motions { velocity, displacement: velocity.times(me.step), heading, sideways: None }
    }
}
