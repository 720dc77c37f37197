//! The step by the models' definitions, with no lists and no vectors.

use jps_geometry::{Segment, Vector};

use crate::crowd::{Crowd, FREED, Slot, Walker, narrow};
use crate::model::{Body, Extremes, Operational, Situation};
use crate::neighbours::Grid;
use crate::scene::Scene;
use crate::steering;

/// Sets everybody's velocity, heading and displacement.
pub(super) fn advance<M: Operational>(
    scene: &Scene,
    model: &M,
    crowd: &mut Crowd,
    grid: &Grid,
    all: &Extremes,
    number: i32,
) {
    let started = crowd.slots().filter(|&slot| crowd.walker(slot).start <= number);
    let moved: Vec<(Slot, Walker)> = started.map(|slot| (slot, moved(scene, model, crowd, grid, all, slot))).collect();
    moved.iter().for_each(|(slot, walker)| crowd.set_walker(*slot, walker));
}

fn moved<M: Operational>(scene: &Scene, model: &M, crowd: &Crowd, grid: &Grid, all: &Extremes, slot: Slot) -> Walker {
    let (mut walker, walking) = (crowd.walker(slot), scene.walking());
    steering::turn(&mut walker, walking.strategy, M::SMOOTHS_AFTER_LINES);
    if walker.has(FREED) {
        (walker.dx, walker.dy) = narrow(walker.velocity() * walking.step);
        return walker;
    }
    // Well beyond the kernel's reach, so that comparing the two also tests that.
    let reach = model.reach(&Extremes { headway: walker.time_gap * walker.speed, ..*all }, all).people + 1.0;
    let mut others = Vec::new();
    scene.visit_in_sight(crowd, grid, slot, reach.into(), |other, offset| {
        others.push(Body::new(&crowd.walker(other), walking.ellipse, offset))
    });
    let (edges, origin) = (scene.building()[crowd.person(slot).subroom].edges(), walker.position().coords);
    let walls = edges
        .iter()
        .filter(|edge| scene.repels(edge))
        .map(|edge| Segment::new(edge.line.start - origin, edge.line.end - origin));
    let body = Body::new(&walker, walking.ellipse, Vector::zeros());
    let motion = model.definition(&Situation {
        walker: &walker,
        body,
        others: &others,
        walls: &walls.collect::<Vec<_>>(),
        step: walking.step,
    });
    (walker.vx, walker.vy) = narrow(motion.velocity);
    (walker.dx, walker.dy) = narrow(motion.displacement);
    (walker.hx, walker.hy) = narrow(motion.heading);
    walker
}
