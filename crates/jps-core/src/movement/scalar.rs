//! The step by the models' definitions, with no vectors, and with a search over all pairs in place of the lists.

use jps_geometry::{Segment, Vector};

use super::direction;
use crate::clock::Clock;
use crate::crowd::{Body, Crowd, RIGHT_OF_WAY, Slot, UNDER_WAY, Walker, to_f32};
use crate::model::{Operational, Situation};
use crate::scene::Scene;

/// Walls are looked for this far around a subroom, and people this far across a periodic corridor's seam, in metres.
const WALL_MARGIN: f64 = 1.0;
const ACROSS_SEAM: f64 = 10.0;

/// Sets everybody's velocity, heading and displacement.
pub(super) fn advance<M: Operational>(model: &M, scene: &Scene, crowd: &mut Crowd, clock: &Clock) {
    let started = crowd.slots().filter(|&slot| crowd.walker(slot).start <= clock.step());
    let moved: Vec<(Slot, Walker)> = started.map(|slot| (slot, moved(model, scene, crowd, slot))).collect();
    for (slot, walker) in moved {
        crowd.set_walker(slot, &walker);
    }
}

/// Everybody whom the person in `slot` sees, however far.
fn in_sight(scene: &Scene, crowd: &Crowd, slot: Slot) -> Vec<Body> {
    let here = crowd.location(slot);
    let mut bodies = Vec::new();
    for other in crowd.slots() {
        let there = crowd.location(other);
        let offset = there.point - here.point;
        let body = |offset| Body::new(&crowd.walker(other), scene.walking().outline(), offset);
        if other != slot && scene.sees(here, there) {
            bodies.push(body(offset));
        }
        let across = scene.periodic().shifts().map(|shift| offset + Vector::new(shift, 0.0));
        bodies.extend(across.filter(|offset| offset.norm() < ACROSS_SEAM).map(body));
    }
    bodies
}

fn moved<M: Operational>(model: &M, scene: &Scene, crowd: &Crowd, slot: Slot) -> Walker {
    let walking = scene.walking();
    let mut walker = crowd.walker(slot);
    if !M::TURNS_GRADUALLY {
        walker.lag = 0.0;
    }
    if let Some(time) = M::TURNING_TIME {
        walker.lag_decay = libm::expf(-walking.step as f32 / time);
    }
    direction::turn(&mut walker, walking.strategy, M::SMOOTHS_AFTER_LINES);
    if walker.has(RIGHT_OF_WAY) {
        walker.set_displacement(walker.velocity() * walking.step);
        return walker;
    }
    let others = in_sight(scene, crowd, slot);
    let origin = walker.position().coords;
    let subroom = crowd.person(slot).subroom;
    let mut walls = Vec::new();
    scene.walls_within(subroom, &scene.building()[subroom].bounds().grown(WALL_MARGIN), |piece| {
        if piece.acts_at(walker.position()) {
            let line = piece.as_seen_from(walker.position());
            walls.push(Segment::new(line.start - origin, line.end - origin));
        }
    });
    let body = Body::new(&walker, walking.outline(), Vector::zeros());
    let own = crowd.own.of(crowd.person(slot).serial).map(f64::from);
    let motion =
        model.definition(&Situation { walker: &walker, own, body, others: &others, walls: &walls, step: walking.step });
    walker.set_velocity(motion.velocity);
    walker.set_displacement(motion.displacement);
    (walker.hx, walker.hy) = to_f32(motion.heading);
    if let Some(sideways) = motion.sideways {
        walker.sideways = sideways as f32;
        walker.set_flag(UNDER_WAY, true);
    }
    walker
}
