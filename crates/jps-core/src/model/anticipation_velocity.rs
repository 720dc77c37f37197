//! Model 13, the anticipation velocity model (Xu, Chraibi and Seyfried 2021) as JuPedSim 1.x has it.

use fearless_simd::prelude::*;
use jps_geometry::{Point, Segment, Vector};

use super::discs::{self, SIGHT};
use super::operational::{Motion, Operational, Situation};
use super::repulsion::{DECAY, STRENGTH};
use crate::crowd::{Body, Extremes, Motions, Pack, unit};
use crate::neighbours::{Reach, Surroundings, Wall};
use crate::project::Interaction::Walls;
use crate::project::limits::Limit;
use crate::project::{BodyKind, JamSpeed, Model, ModelKind, ModelParameter, Parameters, Preset};
use crate::random::Normal;
use crate::simd::{Xy, only, splat};

const KIND: ModelKind = ModelKind {
    id: 13,
    name: "anticipation_velocity",
    title: "Anticipation velocity (JuPedSim 1.x)",
    parameters: &[
        ModelParameter::people("a", STRENGTH, 8.0, 8.0).own(0),
        ModelParameter::people("D", Limit::from_to(DECAY.min, 5.0), 0.1, 0.1).own(1),
        ModelParameter::people("foresight", Limit::from_to(0.0, 10.0), 1.0, 1.0).own(2),
        ModelParameter::walls("distance", Limit::from_to(0.0, 2.0), 0.1, 0.1).own(BUFFER),
        ModelParameter::walls("a", STRENGTH, 0.3, 0.3),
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
        people: Parameters {
            tau: Normal::exactly(0.3),
            time_gap: Normal::exactly(1.06),
            ..Parameters::discs(0.2, 1.2)
        },
    },
};

/// The place among a person's own values of the gap that they keep to walls.
const BUFFER: usize = 3;
/// Somebody who will be no farther to the right than this, in metres, is passed on the right. That settles a tie.
const RIGHT_BIAS: f64 = 1e-5;
/// Of the two walls of a corner, the one that leads away to the right counts as nearer, by up to so many metres.
const CORNER_BIAS: f64 = 1e-4;
/// Somebody who is less far beyond the end of a wall, in metres, is abreast of it.
const ABREAST: f64 = 1e-4;
/// Two walls whose distances differ by less than this, in metres, are the two sides of a corner.
const SAME_CORNER: f64 = 1e-3;
/// A heading whose square is under this is none: a program has added the person without one.
const NO_HEADING: f64 = 0.5;

#[derive(Clone, Debug)]
pub(crate) struct AnticipationVelocity {
    /// How hard a wall turns away those who are within their buffer.
    pushout: f64,
}

/// How hard `other` turns somebody to the left.
fn sidestep(situation: &Situation<'_>, other: &Body) -> f64 {
    let me = &situation.body;
    let [strength, decay, foresight, _] = situation.own;
    let wanted = situation.walker.direction();
    if wanted.dot(&other.offset) < 0.0 && me.heading.dot(&other.offset) < 0.0 {
        return 0.0;
    }
    let closing = (me.velocity - other.velocity).dot(&unit(other.offset));
    let predicted = (discs::gap(me, other) - closing * foresight).max(0.0);
    // Somebody who comes head-on counts twice as much as somebody who goes the same way.
    let push = strength * (1.5 - 0.5 * wanted.dot(&other.heading)) * libm::exp(-predicted / decay);
    if wanted.perp(&(other.offset + other.velocity * foresight)) > -RIGHT_BIAS { -push } else { push }
}

impl AnticipationVelocity {
    /// Only the nearest wall acts. Within the buffer it turns people away, and within twice that along itself.
    /// They go round its free end, such as a door's post, before which they would otherwise stand for ever.
    fn along_wall(&self, situation: &Situation<'_>, direction: Vector) -> Vector {
        let rank = |wall: &&Segment| {
            let offset = wall.nearest(Point::origin()).coords;
            let along = unit(wall.vector());
            let beyond = offset.dot(&along);
            let leftward = if beyond.abs() < ABREAST { -1.0 } else { unit(offset).perp(&along) * beyond.signum() };
            offset.norm() + CORNER_BIAS * leftward
        };
        let Some(wall) = situation.walls.iter().min_by(|a, b| rank(a).total_cmp(&rank(b))) else { return direction };
        let offset = wall.nearest(Point::origin()).coords;
        let is_corner = situation.walls.iter().filter(|other| rank(other) < rank(&wall) + SAME_CORNER).count() > 1;
        let along = unit(if is_corner { wall.vector() } else { Vector::new(-offset.y, offset.x) });
        let parallel = along * along.dot(&direction);
        let buffers = offset.norm() / (situation.body.axes[0] + situation.own[BUFFER]);
        if buffers <= 1.0 {
            unit(parallel - unit(offset) * self.pushout)
        } else if buffers < 2.0 && direction.dot(&offset) > 0.0 {
            unit(parallel + (direction - parallel) * (buffers - 1.0))
        } else {
            direction
        }
    }

    #[inline(always)]
    fn along_walls<S: Simd>(&self, me: &Pack<S>, walls: &[Wall], direction: Xy<S>) -> Xy<S> {
        let mut nearest = (me.zero(), me.zero());
        let mut least = splat(me.simd, f32::INFINITY);
        let mut second = least;
        for wall in walls {
            let offset = wall.nearest(me).0;
            let along = Xy::splat(me.simd, wall.along[0], wall.along[1]);
            let distance = discs::distance(offset, wall.acts_on(me), f32::INFINITY);
            let (beyond, sine) = (offset.dot(along), offset.cross(along) / distance);
            let leftward = beyond.simd_gt(0.0).select(sine, -sine);
            let leftward = beyond.abs().simd_lt(ABREAST as f32).select(splat(me.simd, -1.0), leftward);
            let rank = distance + leftward * CORNER_BIAS as f32;
            let is_nearer = rank.simd_lt(least);
            nearest = (offset.or(is_nearer, nearest.0), along.or(is_nearer, nearest.1));
            second = second.min(is_nearer.select(least, rank));
            least = least.min(rank);
        }
        let (offset, along) = nearest;
        let along = along.or(second.simd_lt(least + SAME_CORNER as f32), Xy { x: -offset.y, y: offset.x }.unit());
        let parallel = along.times(along.dot(direction));
        let buffers = least / (me.bmax + me.own[BUFFER]);
        let turned_away = parallel.minus(offset.unit().times(splat(me.simd, self.pushout as f32)));
        let turned_along = parallel.plus(direction.minus(parallel).times(buffers.min(2.0) - 1.0));
        let is_approached = buffers.simd_lt(2.0) & direction.dot(offset).simd_gt(0.0);
        turned_away.or(buffers.simd_le(1.0), turned_along.or(is_approached, direction)).unit()
    }
}

impl Operational for AnticipationVelocity {
    const KIND: &'static ModelKind = &KIND;
    const READS_OWN_VALUES: bool = true;
    const TURNS_GRADUALLY: bool = false;

    fn new(model: &Model) -> Self {
        Self { pushout: model.value(Walls, "a") }
    }

    fn reach(&self, own: &Extremes, _: &Extremes) -> Reach {
        Reach { people: SIGHT, walls: 2.0 * (own.axis + own.own[BUFFER]) }
    }

    fn definition(&self, situation: &Situation<'_>) -> Motion {
        let before = situation.body.heading;
        let wanted = situation.walker.direction();
        let aside: f64 = discs::within(situation, SIGHT).map(|other| sidestep(situation, other)).sum();
        let chosen = unit(wanted + Vector::new(-wanted.y, wanted.x) * aside);
        let turns_at_once = before.dot(&wanted) < 0.0 || before.norm_squared() < NO_HEADING;
        let share = if turns_at_once { 1.0 } else { (situation.step / f64::from(situation.walker.tau)).min(1.0) };
        let heading = self.along_wall(situation, unit(before + (chosen - before) * share));
        let velocity = heading * discs::optimal_speed(situation, heading);
        Motion { velocity, displacement: velocity * situation.step, heading, sideways: None }
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
        let simd = me.simd;
        let bodies = around.bodies;
        let [strength, decay, foresight, _] = me.own;
        let wanted = me.direction;
        let rate = discs::rate::<S>(decay);
        let mut aside = splat(simd, 0.0);
        discs::measure(me, around, SIGHT);
        for (other, &mut (offset, distance)) in around.people() {
            let body = bodies.of(other.slot);
            let [x, y] = body.disc_heading();
            let velocity = Xy::of(simd, body.velocity());
            let closing = me.velocity.minus(velocity).dot(offset) / distance;
            let predicted = (distance - (me.bmax + body.disc_radius()) - closing * foresight).max(0.0);
            let opposition = wanted.dot(Xy::splat(simd, x, y)) * -0.5 + 1.5;
            let is_on_left = wanted.cross(offset.plus(velocity.times(foresight))).simd_gt(-RIGHT_BIAS as f32);
            let is_seen = distance.simd_lt(f32::INFINITY) & wanted.dot(offset).max(me.heading.dot(offset)).simd_ge(0.0);
            aside +=
                only::<S>(is_seen, is_on_left.select(-opposition, opposition)) * discs::decayed::<S>(predicted, rate);
        }
        let chosen = wanted.plus(Xy { x: -wanted.y, y: wanted.x }.times(aside * strength)).unit();
        let turns_at_once = me.heading.dot(wanted).simd_lt(0.0) | me.heading.squared().simd_lt(NO_HEADING as f32);
        let share = turns_at_once.select(splat(simd, 1.0), (me.step / me.tau).min(1.0));
        let turned = me.heading.plus(chosen.minus(me.heading).times(share)).unit();
        let heading = self.along_walls(me, around.walls, turned).flushed();
        let velocity = heading.times(discs::optimal_speeds(me, around, heading));
        Motions { velocity, displacement: velocity.times(me.step), heading, sideways: None }
    }
}
