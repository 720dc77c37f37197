//! Stages and journeys, and the models that came with them. The Python package's tests compare both with JuPedSim.

use jps_core::{
    Command, Destination, End, Interaction, Journey, JourneyId, ModelKind, Motion, NewPerson, PersonParameters, Point,
    Polygon, Position, Simulation, Stage, StageId, Transition, Vector,
};

use crate::scene::{LATER_MODELS, Scene, plan};

/// Two rooms with a door between them, and an exit at the far end.
fn start(model: u8) -> Simulation {
    let rooms = plan().rectangle([0., 0., 10., 8.]).block([4., 2., 5., 6.]).door([10., 3., 10., 5.]);
    let rooms = rooms.rectangle([10., 0., 20., 8.]).door([20., 3., 20., 5.]);
    Simulation::new(&Scene::new(&rooms, model).group(r#"group_id="1" number="0" agent_parameter_id="1""#).project())
        .unwrap()
}

fn square(x: f64, y: f64) -> Stage {
    Stage::Exit(
        Polygon::new(
            [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(|[dx, dy]| Point::new(x + dx, y + dy)).into(),
        ),
        None,
    )
}

/// The start of a journey through these stages.
fn through(simulation: &mut Simulation, stages: &[StageId]) -> Destination {
    let journey = stages
        .windows(2)
        .fold(Journey::new(stages.to_vec()), |journey, pair| journey.after(pair[0], Transition::Fixed(pair[1])));
    Destination::Stage(simulation.add_journey(journey).unwrap(), stages[0])
}

fn add(simulation: &mut Simulation, x: f64, y: f64, destination: Destination) -> u64 {
    simulation.add(NewPerson::new(1, Position::new(x, y)).destination(destination)).unwrap()
}

fn wait(simulation: &mut Simulation, seconds: f64) {
    let end = simulation.time() + seconds;
    while simulation.time() < end {
        simulation.step();
    }
}

#[test]
fn a_journey_leads_through_doors_and_back_and_ends_in_its_exit() {
    for model in LATER_MODELS.into_iter().chain([11]) {
        let mut simulation = start(model);
        let stages = [Stage::Waypoint(Position::new(15.0, 6.5), 0.5), square(2.0, 6.5)]
            .map(|stage| simulation.add_stage(stage).unwrap());
        let journey = through(&mut simulation, &stages);
        add(&mut simulation, 2.0, 2.0, journey);
        let summary = simulation.run(&mut ()).unwrap().summary;
        assert_eq!((summary.end, summary.doors[0].count, summary.doors[1].count), (End::Evacuated, 2, 0), "{model}");
    }
}

#[test]
fn a_queue_lets_people_go_in_the_order_of_their_coming() {
    let mut simulation = start(11);
    let places = (0..4).map(|place| Position::new(16.0 - f64::from(place), 4.0)).collect();
    let stages = [Stage::Queue(places), square(18.0, 7.0)].map(|stage| simulation.add_stage(stage).unwrap());
    let journey = through(&mut simulation, &stages);
    let [last, second, first] = [7.0, 9.0, 11.0].map(|x| add(&mut simulation, x, 4.0, journey));
    wait(&mut simulation, 60.0);
    assert_eq!(simulation.stage(stages[0]).unwrap().placed, [first, second, last]);
    simulation.apply(Command::PopQueue(stages[0], 1)).unwrap();
    wait(&mut simulation, 10.0);
    assert_eq!(simulation.stage(stages[0]).unwrap().placed, [second, last]);
    assert!((simulation.person(second).unwrap().position.x - 16.0).abs() < 0.3);
    let summary = simulation.outcome().summary;
    assert_eq!((summary.evacuated, summary.corrections.deadlock + summary.corrections.detour), (1, 0));
}

#[test]
fn somebody_who_is_steered_goes_to_each_place_and_then_to_an_exit() {
    let mut simulation = start(12);
    let stage = simulation.add_stage(Stage::Steering).unwrap();
    let journey = through(&mut simulation, &[stage]);
    let id = add(&mut simulation, 2.0, 4.0, journey);
    for [x, y] in [[7.0, 4.0], [12.0, 7.0], [1.0, 1.0]] {
        simulation.apply(Command::Steer(id, Position::new(x, y))).unwrap();
        wait(&mut simulation, 15.0);
        assert!((simulation.person(id).unwrap().position - Point::new(x, y)).norm() < 0.3);
    }
    simulation.apply(Command::SteerAlong(id, Vector::new(0.0, 2.0))).unwrap();
    wait(&mut simulation, 1.0);
    assert!((simulation.person(id).unwrap().velocity - Vector::new(0.0, 1.3)).norm() < 1e-3);
    simulation.apply(Command::Retarget(id, Destination::AnyExit)).unwrap();
    assert_eq!(simulation.stage(stage).unwrap().targeting, 0);
    assert_eq!(simulation.project().goals().count(), 0);
    assert_eq!(simulation.run(&mut ()).unwrap().summary.doors[1].count, 1);
}

#[test]
fn what_does_not_fit_together_is_refused() {
    let mut simulation = start(12);
    let stage = simulation.add_stage(square(2.0, 2.0)).unwrap();
    let id = add(&mut simulation, 7.0, 4.0, Destination::AnyExit);
    let shared = ModelKind::with_id(14).unwrap().parameter(Interaction::People, "friction").unwrap();
    for (command, cause) in [
        (Command::PopQueue(stage, 1), "no queue"),
        (Command::SetWaiting(StageId(7), true), "no stage 7"),
        (Command::Retarget(id, Destination::Stage(JourneyId(0), stage)), "no journey 0"),
        (Command::Steer(id, Position::new(1.0, 1.0)), "cannot be steered"),
        (Command::SetParameters(id, PersonParameters::default().set(shared, 1.0)), "no personal one"),
        (Command::SetMotion(id, Motion::default().velocity(Vector::new(f64::NAN, 0.0))), "NaN"),
    ] {
        assert!(simulation.apply(command).unwrap_err().message().contains(cause), "{cause}");
    }
    for transition in
        [Transition::Fixed(StageId(7)), Transition::RoundRobin(vec![(stage, 0)]), Transition::LeastTargeted(vec![])]
    {
        assert!(simulation.add_journey(Journey::new([stage]).after(stage, transition)).is_err());
    }
}

#[test]
fn a_project_file_empties_a_room_with_each_later_model() {
    for model in LATER_MODELS {
        let outcome = Scene::new(&plan().rectangle([0., 0., 8., 6.]).door([8., 2., 8., 4.]), model)
            .group(r#"number="20""#)
            .empty();
        assert!(outcome.summary.warnings[0].message.contains("not fitted to measured crowds"));
    }
}
