//! The step by the models' definitions, with no lists and no vectors.

use jps_geometry::{Segment, Vector};

use super::direction;
use crate::clock::Clock;
use crate::crowd::{Body, Crowd, Extremes, RIGHT_OF_WAY, Slot, Walker, to_f32};
use crate::model::{Operational, Situation};
use crate::neighbours::{HomeIndex, World};
use crate::scene::Scene;

/// People are looked for this far beyond the kernel's reach, in metres, so that comparing the two also tests that.
const BEYOND_REACH: f32 = 1.0;

/// Sets everybody's velocity, heading and displacement.
pub(super) fn advance<M: Operational>(
    model: &M,
    scene: &Scene,
    crowd: &mut Crowd,
    index: &HomeIndex,
    clock: &Clock,
    all: &Extremes,
) {
    let world = World { scene, crowd, index, clock };
    let started = crowd.slots().filter(|&slot| crowd.walker(slot).start <= clock.step());
    let moved: Vec<(Slot, Walker)> = started.map(|slot| (slot, moved(model, &world, all, slot))).collect();
    for (slot, walker) in moved {
        crowd.set_walker(slot, &walker);
    }
}

fn moved<M: Operational>(model: &M, world: &World<'_>, all: &Extremes, slot: Slot) -> Walker {
    let World { scene, crowd, .. } = *world;
    let walking = scene.walking();
    let mut walker = crowd.walker(slot);
    direction::turn(&mut walker, walking.strategy, M::SMOOTHS_AFTER_LINES);
    if walker.has(RIGHT_OF_WAY) {
        walker.set_displacement(walker.velocity() * walking.step);
        return walker;
    }
    let own = Extremes { headway: walker.time_gap * walker.speed, ..*all };
    let mut others = Vec::new();
    world.visit_in_sight(slot, (model.reach(&own, all).people + BEYOND_REACH).into(), |other, offset| {
        others.push(Body::new(&crowd.walker(other), walking.ellipse, offset));
    });
    let origin = walker.position().coords;
    let subroom = crowd.person(slot).subroom;
    let mut walls = Vec::new();
    scene.walls_within(subroom, &scene.building()[subroom].bounds().grown(BEYOND_REACH.into()), |piece| {
        if piece.acts_at(walker.position()) {
            let line = piece.as_seen_from(walker.position());
            walls.push(Segment::new(line.start - origin, line.end - origin));
        }
    });
    let body = Body::new(&walker, walking.ellipse, Vector::zeros());
    let motion =
        model.definition(&Situation { walker: &walker, body, others: &others, walls: &walls, step: walking.step });
    walker.set_velocity(motion.velocity);
    walker.set_displacement(motion.displacement);
    (walker.hx, walker.hy) = to_f32(motion.heading);
    walker
}
