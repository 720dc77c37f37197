//! Seeded random buildings, which must all empty.

use jps_core::{End, Simulation};
use jps_geometry::Sketch;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::scene::{MODELS, Scene, goal, plan};

const ROUTERS: [&str; 9] = [
    "global_shortest",
    "local_shortest",
    "quickest",
    "ff_global_shortest",
    "ff_local_shortest",
    "ff_quickest",
    "cognitive_map",
    "least_time",
    "quickest_in_sight",
];
const STOREY: f64 = 3.0;

/// A plan, with the number of its rooms and doors, and the rooms that people start in.
struct Draft {
    random: ChaCha8Rng,
    plan: Sketch,
    rooms: usize,
    doors: usize,
    offices: Vec<usize>,
}

impl Draft {
    fn draw(&mut self, rooms: usize, doors: usize, draw: impl FnOnce(Sketch) -> Sketch) {
        self.plan = draw(std::mem::take(&mut self.plan));
        (self.rooms, self.doors) = (self.rooms + rooms, self.doors + doors);
    }

    /// A room above the corridor: plain, L-shaped or U-shaped, and with a pillar or not.
    fn office(&mut self, left: f64, right: f64, y: f64, z: f64) {
        let (top, width) = (y + self.random.random_range(4.0..7.0), self.random.random_range(0.7..1.4));
        let (at, notch) = (self.random.random_range(left..right - width), top - self.random.random_range(1.0..2.0));
        let (a, b) = (left + (right - left) / 3.0, right - (right - left) / 3.0);
        let far_wall = match self.random.random_range(0..3) {
            0 => vec![[right, top], [left, top]],
            1 => vec![[right, notch], [a, notch], [a, top], [left, top]],
            _ => vec![[right, top], [b, top], [b, notch], [a, notch], [a, top], [left, top]],
        };
        self.offices.push(self.rooms);
        let ring = [vec![[left, y], [right, y]], far_wall].concat();
        self.draw(1, 1, |plan| plan.room(&ring).at_height(z).door([at, y, at + width, y]));
        if self.random.random_bool(0.5) {
            let x = self.random.random_range(left + 0.1..right - 0.7);
            self.draw(0, 0, |plan| plan.obstacle(&[[x, y + 0.9], [x + 0.6, y + 1.0], [x + 0.3, y + 1.4]]));
        }
    }
}

/// Up to three storeys of offices on a corridor. Some people are sent to each of two exits, and doors close for a while.
pub fn building(seed: u64, model: u8) -> Scene {
    building_with_rooms(seed, model).0
}

/// The same with a lift, refuges, wheelchairs with and without helpers, and companions.
pub fn building_for_all(seed: u64, model: u8) -> Scene {
    let (mut scene, offices, corridors) = building_with_rooms(seed, model);
    let mut random = ChaCha8Rng::seed_from_u64(!seed);
    let any = |random: &mut ChaCha8Rng| offices[random.random_range(0..offices.len())];
    let mut facilities = String::new();
    if corridors.len() > 1 && random.random_bool(0.8) {
        let stops: String = corridors.iter().map(|room| format!(r#"<stop room_id="{room}" x="3" y="0"/>"#)).collect();
        let (cars, until) = (random.random_range(1..=2), [40, 100, 9999, 9999][random.random_range(0..4)]);
        facilities +=
            &format!(r#"<lift id="1" cars="{cars}" width="1.1" depth="1.4" out_of_service="{until}">{stops}</lift>"#);
    }
    for id in 0..random.random_range(1..4) {
        facilities += &format!(r#"<refuge id="{id}" room_id="{}" y_min="4.5"/>"#, any(&mut random));
    }
    for _ in 0..3 {
        let (room, share) = (any(&mut random), random.random_range(0..3) as f64 / 2.0);
        let sizes = format!(r#"<companions size="{}"/>"#, random.random_range(2..5));
        scene = scene
            .group_with(&format!(r#"room_id="{room}" number="6" lift_share="{share}" pre_movement_max="9""#), &sizes);
    }
    for id in [1, 1, 2, 2] {
        scene =
            scene.group(&format!(r#"group_id="{id}" room_id="{}" number="1" profile="wheelchair""#, any(&mut random)));
    }
    let helpers =
        format!(r#"group_id="3" room_id="{}" number="{}" assists="2""#, any(&mut random), random.random_range(1..3));
    scene.profiles(&[r#"name="wheelchair" width="0.62" preparation_mean="10""#]).group(&helpers).facilities(&facilities)
}

/// With the rooms that are offices, and those that are corridors.
fn building_with_rooms(seed: u64, model: u8) -> (Scene, Vec<usize>, Vec<usize>) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (storeys, offices) = (random.random_range(1..=3), random.random_range(2..=4));
    let (pitch, width, stair) =
        (random.random_range(4.0..6.0), random.random_range(1.8..3.0), random.random_range(0.8..0.9));
    let length = pitch * f64::from(offices);
    let mut draft = Draft { random, plan: plan(), rooms: 0, doors: 0, offices: Vec::new() };
    let mut corridors = Vec::new();
    for storey in 0..storeys {
        corridors.push(draft.rooms);
        let z = STOREY * f64::from(storey);
        draft.draw(1, 0, |plan| plan.rectangle([0., 0., length, width]).at_height(z));
        if storey == 0 {
            let exit = draft.random.random_range(0.7..1.5);
            draft.draw(0, 2, |plan| {
                plan.door([0., 0.2, 0., 0.2 + exit]).door([length - 2., 0., length - 2. + exit, 0.])
            });
        } else {
            let (near, far, half, upper) = (length, length + 3.0, z - STOREY / 2.0, width - stair);
            draft.draw(3, 4, |plan| {
                let plan = plan.rectangle([near, 0., far, stair]).rising([near, 0., z - STOREY], [far, 0., half]);
                let plan = plan.door([near, 0., near, stair]).door([far, 0., far, stair]);
                let plan = plan.rectangle([far, 0., far + 1.2, width]).at_height(half).door([far, upper, far, width]);
                plan.rectangle([near, upper, far, width])
                    .rising([far, 0., half], [near, 0., z])
                    .door([near, upper, near, width])
            });
        }
        (0..offices).map(f64::from).for_each(|i| draft.office(i * pitch, (i + 1.0) * pitch, width, z));
    }
    let Draft { mut random, plan, doors, offices, .. } = draft;
    let router = ROUTERS[random.random_range(0..ROUTERS.len())];
    let mut scene = Scene::new(&plan, model).seed(seed).router(router).with("<max_sim_time>1500</max_sim_time>");
    for room in &offices {
        let (number, goal) = (random.random_range(2..12), random.random_range(-1..2));
        scene = scene.group(&format!(r#"room_id="{room}" number="{number}" goal_id="{goal}" pre_movement_max="5""#));
    }
    let mut events = Vec::new();
    for door in (0..3).map(|_| random.random_range(0..doors)).collect::<std::collections::BTreeSet<_>>() {
        let (closes, state) = (random.random_range(0.0..20.0), ["close", "temp_close"][random.random_range(0..2)]);
        events.extend([(closes, door, state), (closes + random.random_range(1.0..30.0), door, "open")]);
    }
    (scene.goals(&[goal(0, -2., 0.5), goal(1, length - 1.5, -2.)]).events(&events), offices, corridors)
}

/// CI runs a few. `BUILDINGS=200 cargo test --test core random_buildings` is the long run.
#[test]
fn random_buildings_empty_with_nobody_outside_the_floor() {
    let count = std::env::var("BUILDINGS").map_or(8, |count| count.parse().unwrap());
    let failure = |(seed, model)| {
        let summary = building(seed, model).run().summary;
        let stuck = &summary.stuck[..summary.stuck.len().min(3)];
        (summary.end != End::Evacuated)
            .then(|| format!("seed {seed}, model {model}: {} left, {stuck:?}", summary.remaining))
    };
    let runs = (1..=count).into_par_iter().flat_map_iter(|seed: u64| MODELS.map(|model| (seed, model)));
    let failures: Vec<String> = runs.filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_helper_who_hands_over_beside_the_way_back_does_not_drift_out_of_the_exit() {
    let outcome = building_for_all(81, 11).run();
    assert!(outcome.summary.stuck.is_empty(), "{:?}", outcome.summary.stuck);
    assert!(outcome.people().filter(|person| person.group == 2).all(|person| person.exit_time.is_some()));
}

/// CI runs a few, and `BUILDINGS` asks for more.
#[test]
fn with_lifts_wheelchairs_and_companions_everybody_leaves_is_in_a_refuge_or_is_named() {
    let count = std::env::var("BUILDINGS").map_or(12, |count| count.parse().unwrap());
    let run = |(seed, model)| {
        let scene = building_for_all(seed, model);
        if let Err(faults) = Simulation::new(&scene.project()) {
            assert!(faults.iter().all(|fault| fault.message().contains("this concerns")), "seed {seed}: {faults}");
            return None;
        }
        let summary = scene.run().summary;
        // Only those for whom the building does not provide may be left.
        let has_no_way = |stuck: &&jps_core::Stuck| stuck.cause.contains("no lift in service and no refuge with room");
        let named = summary.stuck.iter().filter(has_no_way).count();
        let failure = (summary.remaining != summary.in_refuge + named).then(|| {
            format!("seed {seed}, model {model}: {:?}, {} left, {:?}", summary.end, summary.remaining, summary.stuck)
        });
        Some((failure, summary.lifts.iter().map(|lift| lift.passengers).sum::<usize>(), summary.in_refuge))
    };
    let runs = (1..=count).into_par_iter().flat_map_iter(|seed: u64| [(seed, 11), (seed, MODELS[seed as usize % 4])]);
    let runs: Vec<_> = runs.filter_map(run).collect();
    let failures: Vec<&str> = runs.iter().filter_map(|run| run.0.as_deref()).collect();
    assert!(failures.is_empty(), "{} of {}:\n{}", failures.len(), runs.len(), failures.join("\n"));
    assert!(runs.len() as u64 > count && runs.iter().any(|run| run.1 > 0) && runs.iter().any(|run| run.2 > 0));
}
