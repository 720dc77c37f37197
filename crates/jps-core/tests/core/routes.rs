//! Routes that are searched in part, across large subrooms, or mended after an event, against those searched afresh.

use jps_core::{
    Command, Destination, DoorId, DoorRuleBuilder, DoorState, GoalBuilder, GroupBuilder, Point, Polygon, Project,
    ProjectBuilder, RoomId, Router, Simulation, SubroomId,
};
use jps_geometry::Sketch;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::scene::plan;

const SIDE: usize = 7;

/// Rooms in a grid with doors at random places, above a hall with a pillar that has a door to each room of the first
/// row, and 14 exits. Returns the number of doors too.
fn maze(random: &mut ChaCha8Rng) -> (Sketch, i64) {
    let mut plan = plan().rectangle([0., -8., 5. * SIDE as f64, 0.]).block([14., -5., 20., -3.]);
    for exit in 0..2 * SIDE {
        let x = 2.5 * exit as f64 + random.random_range(0.1..1.4);
        plan = plan.door([x, -8., x + 1., -8.]);
    }
    let mut doors = 2 * SIDE as i64;
    for room in 0..SIDE * SIDE {
        let (x, y) = (5.0 * (room % SIDE) as f64, 5.0 * (room / SIDE) as f64);
        let [along_x, along_y] = [x, y].map(|start| start + random.random_range(0.3..3.7));
        plan = plan.rectangle([x, y, x + 5., y + 5.]).door([along_x, y, along_x + 1., y]);
        if x > 0.0 {
            plan = plan.door([x, along_y, x, along_y + 1.]);
        }
        doors += 1 + i64::from(x > 0.0);
    }
    (plan, doors)
}

fn middle(room: usize) -> Point {
    Point::new(5.0 * (room % SIDE) as f64 + 2.5, 5.0 * (room / SIDE) as f64 + 2.5)
}

/// With a goal in each of these rooms, and somebody in each room who heads for the one that `goal_of` names.
fn project(plan: &Sketch, router: &str, goals: &[usize], goal_of: impl Fn(usize) -> Option<usize>) -> ProjectBuilder {
    let mut project = Project::builder(plan.build().unwrap());
    for &room in goals {
        let corners = [(1., 1.), (1.5, 1.), (1.5, 1.5), (1., 1.5)].map(|(x, y)| middle(room) + Point::new(x, y).coords);
        let goal = GoalBuilder::new(room as i64, Polygon::new(corners.into()));
        project = project.goal(goal.room(RoomId(room as i64 + 1)).subroom(SubroomId(0)));
    }
    for room in 0..SIDE * SIDE {
        let destination = goal_of(room).map_or(Destination::AnyExit, |goal| Destination::Goal(goal as i64));
        let group = GroupBuilder::new(room as i64, RoomId(room as i64 + 1)).start(middle(room));
        project = project.group(group.destination(destination).router(Router::named(router).unwrap()));
    }
    project
}

fn next_doors(simulation: &Simulation) -> Vec<Option<DoorId>> {
    simulation.people().map(|person| person.next_door).collect()
}

fn start(project: ProjectBuilder) -> Simulation {
    Simulation::new(&project.build().unwrap()).unwrap()
}

#[test]
fn after_doors_open_and_close_everybody_takes_the_door_that_a_new_search_gives() {
    let rooms: Vec<usize> = (0..SIDE * SIDE).collect();
    let mut changes = 0;
    for (seed, router) in
        (0..12).zip(["ff_global_shortest", "cognitive_map", "least_time", "global_shortest"].iter().cycle())
    {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (plan, doors) = maze(&mut random);
        let goal_of =
            |room: usize| (seed % 3 == 0 && *router != "cognitive_map").then_some((room * 17 + 5) % rooms.len());
        let project = project(&plan, router, &rooms, goal_of);
        let mut running = start(project.clone());
        let mut closed = Vec::new();
        for _ in 0..40 {
            let before = next_doors(&running);
            let (door, state) = match closed.len() {
                3.. if random.random_bool(0.3) => {
                    (closed.swap_remove(random.random_range(0..closed.len())), DoorState::Open)
                }
                _ => (DoorId(random.random_range(0..doors)), DoorState::Closed),
            };
            if state == DoorState::Closed && !closed.contains(&door) {
                closed.push(door);
            }
            running.apply(Command::SetDoor(door, state)).unwrap();
            // The people decide before the next step, and have not moved by then.
            running.step();
            let close =
                |project: ProjectBuilder, &door| project.door_rule(DoorRuleBuilder::new(door).state(DoorState::Closed));
            let mut fresh = start(closed.iter().fold(project.clone(), close));
            for simulation in [&mut running, &mut fresh] {
                for (room, id) in (0..SIDE * SIDE).zip(1..) {
                    simulation.apply(Command::Hold(id)).unwrap();
                    assert!((simulation.person(id).unwrap().position - middle(room)).norm() < 0.1);
                }
            }
            let places: Vec<Point> = running.people().map(|person| person.position).collect();
            for (place, id) in places.into_iter().zip(1..) {
                fresh.apply(Command::Relocate(id, jps_core::Position::new(place.x, place.y))).unwrap();
            }
            fresh.step();
            assert_eq!(next_doors(&running), next_doors(&fresh), "seed {seed}, {router}, {closed:?}");
            changes += usize::from(before != next_doors(&running));
        }
    }
    assert!(changes > 200, "{changes}");
}

#[test]
fn one_of_many_goals_is_reached_by_the_same_door_as_if_it_were_the_only_one() {
    let rooms: Vec<usize> = (0..SIDE * SIDE).collect();
    for seed in 0..4 {
        let (plan, _) = maze(&mut ChaCha8Rng::seed_from_u64(seed));
        for goal in [0, 6, 24, 45] {
            let [among_many, alone] = [&rooms[..], &[goal]]
                .map(|goals| next_doors(&start(project(&plan, "ff_global_shortest", goals, |_| Some(goal)))));
            assert_eq!(among_many, alone, "seed {seed}, goal {goal}");
        }
    }
}

#[test]
fn a_hall_with_many_exits_is_crossed_to_the_nearest_that_is_open() {
    let (plan, _) = maze(&mut ChaCha8Rng::seed_from_u64(1));
    let all_but = |open: [i64; 2]| {
        let exits = (0..2 * SIDE as i64).filter(|exit| !open.contains(exit));
        let close = |project: ProjectBuilder, exit| {
            project.door_rule(DoorRuleBuilder::new(DoorId(exit)).state(DoorState::Closed))
        };
        let outcome =
            start(exits.fold(project(&plan, "ff_global_shortest", &[], |_| None), close)).run(&mut ()).unwrap();
        let exits: Vec<Option<i64>> = outcome.people().map(|person| person.exit).collect();
        [exits[0], exits[SIDE - 1]]
    };
    assert_eq!(
        [all_but([0, 13]), all_but([6, 12]), all_but([1, 6])],
        [[0, 13], [6, 12], [1, 6]].map(|exits| exits.map(Some))
    );
}
