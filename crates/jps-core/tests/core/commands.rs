//! Stepping by hand, with queries and commands.

use jps_core::{
    Command, Cycles, Destination, DoorId, DoorRuleBuilder, DoorState, End, Frame, GoalBuilder, GroupBuilder, NewPerson,
    Normal, PersonParameters, Point, Polygon, Position, Project, ProjectBuilder, RoomId, Router, Simulation,
    SourceBuilder, WaitUntil, WaitingAreaBuilder,
};
use jps_geometry::Sketch;

use crate::random_buildings::building;
use crate::scene::{MODELS, plan};

/// A corridor of 20 m by 4 m. Door 0 is its right end, and door 1 its left end.
fn corridor() -> Sketch {
    plan().rectangle([0., 0., 20., 4.]).door([20., 0., 20., 4.]).door([0., 0., 0., 4.])
}

/// Two rooms above each other, each with an exit.
fn two_storeys() -> Sketch {
    let room = |plan: Sketch, z| plan.rectangle([0., 0., 8., 4.]).at_height(z).door([8., 1., 8., 3.]);
    room(room(plan(), 0.0), 3.0)
}

/// With an empty group 0, whose people walk at 1 m/s.
fn empty(plan: &Sketch) -> ProjectBuilder {
    let model = jps_core::ModelBuilder::default();
    let people = model.parameters().speed(Normal::exactly(1.0)).stairs(Normal::exactly(0.5), Normal::exactly(0.6));
    Project::builder(plan.build().unwrap()).model(model.people(people)).group(GroupBuilder::new(0, RoomId(0)))
}

fn start(builder: &ProjectBuilder) -> Simulation {
    Simulation::new(&builder.build().unwrap()).unwrap()
}

fn at(x: f64, y: f64) -> NewPerson {
    NewPerson::new(0, Position::new(x, y))
}

fn square(x: f64, y: f64) -> Polygon {
    Polygon::new([(-1., -1.), (1., -1.), (1., 1.), (-1., 1.)].map(|(dx, dy)| Point::new(x + dx, y + dy)).into())
}

fn step_until(simulation: &mut Simulation, time: f64) {
    while simulation.time() < time {
        simulation.step();
    }
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value}, not {expected}");
}

#[test]
fn stepping_by_hand_gives_the_frames_and_the_summary_of_a_run() {
    for project in MODELS.map(|model| building(2, model).project()) {
        let mut expected: Vec<Frame> = Vec::new();
        let outcome = Simulation::new(&project).unwrap().run(&mut expected).unwrap();
        let mut frames = Vec::new();
        let mut simulation = Simulation::new(&project).unwrap();
        simulation.report(&mut frames).unwrap();
        while simulation.end().is_none() {
            simulation.step();
            simulation.report(&mut frames).unwrap();
        }
        assert!(frames == expected);
        assert_eq!(format!("{:?}", simulation.finish().summary), format!("{:?}", outcome.summary));
    }
}

#[test]
fn an_empty_simulation_goes_on_and_takes_people_later() {
    let mut simulation = start(&empty(&corridor()));
    assert_eq!(simulation.end(), Some(End::Evacuated));
    step_until(&mut simulation, 100.0);
    assert_eq!(simulation.add(at(15.0, 2.0)), Ok(1));
    assert_eq!(simulation.end(), None);
    let mut frames: Vec<Frame> = Vec::new();
    let outcome = simulation.run(&mut frames).unwrap();
    assert_near(outcome.summary.evacuation_time.unwrap(), 105.0, 0.1);
    assert_eq!((frames[0].index, frames[0].rows[0].x), (800, 15.0));
    assert_eq!(outcome.people().next().unwrap().entry_time, 100.0);
}

#[test]
fn observers_get_velocities_whatever_the_files_format() {
    let mut project =
        empty(&corridor()).group(GroupBuilder::new(1, RoomId(0)).start(Point::new(15., 2.))).build().unwrap();
    project.output.columns = Default::default();
    assert!(project.output.has_only_positions());
    let mut frames: Vec<Frame> = Vec::new();
    Simulation::new(&project).unwrap().run(&mut frames).unwrap();
    assert_near(frames[16].rows[0].extra.velocity[0].into(), 1.0, 1e-3);
}

#[test]
fn somebody_who_is_removed_does_not_count_as_evacuated() {
    let mut simulation = start(&empty(&corridor()));
    let ids = [15.0, 17.0].map(|x| simulation.add(at(x, 2.0)).unwrap());
    simulation.apply(Command::Remove(ids[0])).unwrap();
    assert_eq!(simulation.person(ids[0]), None);
    assert_eq!(simulation.apply(Command::Hold(ids[0])).unwrap_err().message(), "person 1 has left");
    assert_eq!((simulation.progress().inside, simulation.progress().arrived), (1, 0));
    let summary = simulation.run(&mut ()).unwrap().summary;
    assert_eq!((summary.agents, summary.evacuated, summary.remaining, summary.removed), (2, 1, 1, 1));
    assert_eq!((summary.end, summary.evacuation_time), (End::Emptied, None));
}

#[test]
fn somebody_who_is_put_elsewhere_takes_the_way_from_there_and_the_jump_is_not_walked() {
    let mut simulation = start(&empty(&corridor()));
    let id = simulation.add(at(15.0, 2.0)).unwrap();
    step_until(&mut simulation, 2.0);
    simulation.apply(Command::Relocate(id, Position::new(3.0, 2.0))).unwrap();
    assert_eq!(simulation.person(id).unwrap().next_door, Some(DoorId(1)));
    let outcome = simulation.run(&mut ()).unwrap();
    let person = outcome.people().next().unwrap();
    assert_eq!((person.exit, outcome.summary.relocations), (Some(1), 1));
    assert_near(person.distance, 5.0, 0.1);
}

#[test]
fn somebody_who_is_retargeted_takes_the_exit_of_their_new_goal() {
    let mut simulation = start(&empty(&corridor()).goal(GoalBuilder::new(7, square(-3.0, 2.0))));
    let id = simulation.add(at(15.0, 2.0)).unwrap();
    simulation.apply(Command::Retarget(id, Destination::Goal(7))).unwrap();
    assert_eq!(simulation.person(id).unwrap().destination, Destination::Goal(7));
    // They face the nearer exit, and first have to turn round.
    assert_near(simulation.run(&mut ()).unwrap().summary.evacuation_time.unwrap(), 15.3, 0.2);
}

#[test]
fn somebody_who_is_held_stands_until_they_are_released_and_is_named_if_they_never_are() {
    let mut simulation = start(&empty(&corridor()));
    let ids = [1.0, 3.0].map(|y| simulation.add(at(15.0, y)).unwrap());
    for id in ids {
        simulation.apply(Command::Hold(id)).unwrap();
    }
    step_until(&mut simulation, 60.0);
    let held = simulation.person(ids[0]).unwrap();
    assert!(held.is_held && !held.is_stuck && held.position.x == 15.0 && held.free_speed == 1.0);
    simulation.apply(Command::Release(ids[0])).unwrap();
    let outcome = simulation.run(&mut ()).unwrap();
    assert_near(outcome.people().next().unwrap().exit_time.unwrap(), 65.0, 0.1);
    let summary = outcome.summary;
    assert_eq!((summary.end, summary.stuck.len(), summary.stuck[0].id), (End::Stuck, 1, ids[1]));
    assert!(summary.stuck[0].cause.contains("held"));
}

#[test]
fn a_new_speed_holds_on_the_level_and_in_proportion_on_stairs() {
    let stair = plan().rectangle([0., 0., 10., 2.]).rising([10., 1., 0.], [0., 1., 5.]).door([10., 0., 10., 2.]);
    let mut simulation = start(&empty(&stair.rectangle([10., 0., 20., 2.]).door([20., 0., 20., 2.])));
    let [on_stair, on_level] = [5.0, 15.0].map(|x| simulation.add(at(x, 1.0)).unwrap());
    for speed in [0.0, 0.5] {
        for id in [on_stair, on_level] {
            simulation.apply(Command::SetParameters(id, PersonParameters::default().speed(speed).radius(0.3))).unwrap();
        }
    }
    step_until(&mut simulation, 2.0);
    assert_near(simulation.person(on_level).unwrap().velocity.x, 0.5, 1e-3);
    assert_near(simulation.person(on_stair).unwrap().velocity.x, 0.3, 1e-3);
    assert_near(simulation.person(on_stair).unwrap().radius, 0.3, 1e-6);
}

#[test]
fn a_closed_door_turns_people_and_one_that_opens_late_is_no_standstill() {
    let mut simulation = start(&empty(&corridor()));
    let id = simulation.add(at(15.0, 2.0)).unwrap();
    simulation.apply(Command::SetDoor(DoorId(0), DoorState::Closed)).unwrap();
    assert_eq!(simulation.person(id).unwrap().next_door, Some(DoorId(1)));
    simulation.apply(Command::SetDoor(DoorId(1), DoorState::Closed)).unwrap();
    step_until(&mut simulation, 100.0);
    assert!(simulation.end() == Some(End::Stuck) && simulation.person(id).unwrap().is_stuck);
    simulation.apply(Command::SetDoor(DoorId(1), DoorState::Open)).unwrap();
    let summary = simulation.run(&mut ()).unwrap().summary;
    assert_near(summary.evacuation_time.unwrap(), 115.0, 0.2);
    assert_eq!(summary.corrections.deadlock, 0);
}

#[test]
fn opening_a_door_at_its_limit_starts_its_count_again() {
    let room = plan().rectangle([0., 0., 6., 4.]).door([6., 1., 6., 2.]);
    let builder = empty(&room).group(GroupBuilder::new(1, RoomId(0)).number(8));
    let mut simulation = start(&builder.door_rule(DoorRuleBuilder::new(DoorId(0)).max_people(3)));
    for (time, passed) in [(20.0, 3), (40.0, 6)] {
        step_until(&mut simulation, time);
        let door = simulation.door(DoorId(0)).unwrap();
        assert_eq!((door.state, door.is_passable, door.passed), (DoorState::Closed, false, passed));
        simulation.apply(Command::SetDoor(DoorId(0), DoorState::Open)).unwrap();
    }
    assert_eq!(simulation.run(&mut ()).unwrap().summary.evacuated, 8);
}

#[test]
fn a_waiting_area_does_not_count_somebody_who_was_taken_away() {
    let rules = WaitingAreaBuilder::new(WaitUntil::Elapsed(1.0)).min_people(2).then(Destination::AnyExit, 1.0);
    let mut simulation = start(&empty(&corridor()).goal(GoalBuilder::new(1, square(10.0, 2.0)).waiting(rules)));
    let waiting = |x| at(x, 2.0).destination(Destination::Goal(1));
    let first = simulation.add(waiting(8.0)).unwrap();
    step_until(&mut simulation, 5.0);
    simulation.apply(Command::Remove(first)).unwrap();
    let second = simulation.add(waiting(8.0)).unwrap();
    step_until(&mut simulation, 20.0);
    assert_eq!(simulation.person(second).unwrap().destination, Destination::Goal(1));
    simulation.add(waiting(12.0)).unwrap();
    assert_eq!(simulation.run(&mut ()).unwrap().summary.evacuated, 2);
}

#[test]
fn queries_find_people_by_place_and_by_storey() {
    let mut simulation = start(&empty(&two_storeys()));
    for (x, z) in [(1.0, 0.0), (2.0, 3.0), (3.0, 0.0), (6.0, 0.0)] {
        simulation.add(NewPerson::new(0, Position::new(x, 2.0).at_height(z))).unwrap();
    }
    let near = |position, radius| simulation.people_near(position, radius).map(|person| person.id).collect::<Vec<_>>();
    let centre = Position::new(2.0, 2.0);
    assert_eq!(near(centre, 1.5), [1, 2, 3]);
    assert_eq!(near(centre.at_height(0.0), 1.5), [1, 3]);
    assert_eq!(near(centre, f64::INFINITY), [1, 2, 3, 4]);
    assert!([near(centre, f64::NAN), near(centre, -2.0), near(Position::new(f64::NAN, 0.0), 9.0)].concat().is_empty());
    let within = |height| simulation.people_in(&square(2.5, 2.0), height).map(|person| person.id).collect::<Vec<_>>();
    assert_eq!((within(None), within(Some(3.0))), (vec![2, 3], vec![2]));
    let upstairs = simulation.person(2).unwrap();
    assert_eq!((upstairs.room, upstairs.height, upstairs.next_door), (RoomId(1), 3.0, Some(DoorId(1))));
}

#[test]
fn people_are_found_by_id_among_those_that_sources_have_reserved() {
    let named = |id: u64, time| {
        let source = SourceBuilder::new(id as i64, 0, Cycles::new(1, 1.0).first(time), 1);
        source.person_id(id).start(Point::new(9.0, 0.5 + 2.0 * time))
    };
    let mut simulation = start(
        &empty(&corridor())
            .source(named(3, 0.0))
            .source(named(2, 1.0))
            .source(named(6, 900.0).start(Point::new(9.0, 2.0))),
    );
    let mut ids = vec![3];
    for k in 0..4 {
        ids.push(simulation.add(at(12.0, 0.5 + f64::from(k))).unwrap());
        step_until(&mut simulation, 0.5 * f64::from(k + 1));
    }
    assert_eq!(ids, [3, 1, 4, 5, 7]);
    for id in 0..10 {
        let expected = Some(id).filter(|id| *id == 2 || ids.contains(id));
        assert_eq!(simulation.person(id).map(|person| person.id), expected);
    }
}

#[test]
fn a_command_that_cannot_be_carried_out_says_why() {
    let plan = two_storeys().rectangle([20., 0., 24., 4.]).block([21., 1., 22., 2.]);
    let explorers = GroupBuilder::new(1, RoomId(0)).router(Router::named("cognitive_map").unwrap());
    let mut simulation = start(&empty(&plan).group(explorers).goal(GoalBuilder::new(1, square(11.0, 2.0))));
    let ground = Position::new(2.0, 2.0).at_height(0.0);
    let id = simulation.add(NewPerson::new(1, ground)).unwrap();
    for (command, cause) in [
        (Command::Add(at(2.0, 3.0)), "is on several floors, at 0.00 m and 3.00 m"),
        (Command::Add(at(21.5, 1.5)), "is not on the floor"),
        (Command::Add(at(23.0, 3.0)), "no way out"),
        (Command::Add(NewPerson::new(0, ground)), "person 1 stands within 0.1 m"),
        (Command::Add(NewPerson::new(5, ground)), "there is no group 5; the groups are 0 and 1"),
        (Command::Relocate(id, ground.at_height(1.5)), "no floor at the height 1.5 m"),
        (Command::Relocate(id, Position::new(23.0, 3.0)), "no way out"),
        (Command::Retarget(id, Destination::Goal(1)), "takes any exit"),
        (Command::Hold(2), "there is no person 2"),
        (Command::SetParameters(id, PersonParameters::default().speed(f64::NAN)), "the speed is NaN"),
        (Command::SetDoor(DoorId(4), DoorState::Open), "the transitions are 0 and 1"),
    ] {
        let fault = simulation.apply(command).unwrap_err();
        assert!(fault.message().contains(cause), "{fault}");
    }
}

#[test]
fn adding_or_moving_one_person_among_100_000_leaves_nearly_all_neighbour_lists_alone() {
    let ini = r#"<JuPedSim><geometry>hall.xml</geometry><agents preset="default"><agents_distribution>
            <group number="100000"/></agents_distribution></agents></JuPedSim>"#;
    let hall = plan().rectangle([0., 0., 400., 400.]).door([400., 0., 400., 400.]).to_xml();
    let mut simulation =
        Simulation::new(&Project::from_texts(&[("ini.xml", ini), ("hall.xml", &hall)]).unwrap()).unwrap();
    simulation.step();
    assert_eq!(simulation.invalid_lists(), 0);

    let id = simulation.add(NewPerson::new(0, Position::new(200.0, 200.0))).unwrap();
    assert!((1..20).contains(&simulation.invalid_lists()));
    simulation.apply(Command::Relocate(id, Position::new(30.0, 350.0))).unwrap();
    assert!((2..40).contains(&simulation.invalid_lists()));
}
