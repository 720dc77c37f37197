//! Seeded random commands in random buildings.

use jps_core::{
    Command, Destination, DoorId, DoorState, End, Frame, Kernel, NewPerson, Outcome, PersonParameters, PersonState,
    Position, Project, Simulation,
};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::audit::Audit;
use crate::random_buildings::building;
use crate::scene::{MODELS, Scene, goal, plan};

/// Commands come in bursts, about so many seconds apart, for so many seconds.
const PAUSE: f64 = 0.25;
const DURATION: f64 = 12.0;

/// CI runs a few. `BUILDINGS=200 cargo test --test core random_commands` is the long run.
fn projects() -> impl ParallelIterator<Item = Project> {
    let count = std::env::var("BUILDINGS").map_or(6, |count| count.parse().unwrap());
    (1..=count).into_par_iter().flat_map_iter(|seed| MODELS.map(|model| building(seed, model).project()))
}

/// Enough people for a step to be shared among threads.
fn hall(model: u8) -> Project {
    let plan = plan().rectangle([0., 0., 30., 20.]).block([12., 8., 14., 12.]).door([0., 6., 0., 14.]);
    let plan = plan.door([30., 6., 30., 14.]).rectangle([30., 4., 36., 16.]).door([36., 6., 36., 14.]);
    Scene::new(&plan, model).goals(&[goal(0, -2., 10.), goal(1, 38., 10.)]).group(r#"number="800""#).project()
}

/// Gives a simulation commands that depend only on its seed and its state.
struct Commander {
    random: ChaCha8Rng,
    carried_out: usize,
}

impl Commander {
    fn new(project: &Project) -> Self {
        Self { random: ChaCha8Rng::seed_from_u64(project.seed), carried_out: 0 }
    }

    /// Beside somebody, where stale neighbour lists would show, or anywhere in the box of a subroom.
    fn position(&mut self, simulation: &Simulation, people: &[PersonState]) -> Position {
        let random = &mut self.random;
        if let Some(other) = people.choose(random).filter(|_| random.random_bool(0.6)) {
            let [dx, dy] = [(); 2].map(|()| random.random_range(-0.7..0.7));
            return Position::new(other.position.x + dx, other.position.y + dy).at_height(other.height);
        }
        let subroom = simulation.project().building().subrooms().choose(random).unwrap();
        let bounds = subroom.bounds();
        let [x, y] = [0, 1].map(|axis| random.random_range(bounds.min[axis]..bounds.max[axis]));
        Position::new(x, y).at_height(subroom.plane.height([x, y].into()))
    }

    fn command(&mut self, simulation: &Simulation) -> Command {
        let people: Vec<PersonState> = simulation.people().collect();
        let position = self.position(simulation, &people);
        let random = &mut self.random;
        let Some(id) = people.choose(random).map(|person| person.id) else {
            return Command::Add(NewPerson::new(0, position));
        };
        let destinations = [Destination::AnyExit, Destination::Goal(0), Destination::Goal(1)];
        let states = [DoorState::Open, DoorState::Open, DoorState::Closed, DoorState::TempClosed];
        let parameters = PersonParameters::default()
            .speed(random.random_range(0.6..1.8))
            .radius(random.random_range(0.1..0.2))
            .time_gap(random.random_range(0.6..1.4))
            .tau(random.random_range(0.3..0.7));
        match random.random_range(0..12) {
            0 | 1 => Command::Add(NewPerson::new(0, position)),
            2 => Command::Add(NewPerson::new(0, position).parameters(parameters)),
            3 => Command::Remove(id),
            4..=6 => Command::Relocate(id, position),
            7 => Command::Retarget(id, *destinations.choose(random).unwrap()),
            8 => Command::Hold(id),
            9 => Command::Release(people.iter().find(|person| person.is_held).map_or(id, |person| person.id)),
            10 => Command::SetParameters(id, parameters),
            _ => {
                let doors: Vec<_> = simulation.doors().collect();
                Command::SetDoor(doors.choose(random).unwrap().id, *states.choose(random).unwrap())
            }
        }
    }

    /// Returns who was put elsewhere. Some random places are off the floor or taken, so some commands fail.
    fn burst(&mut self, simulation: &mut Simulation) -> Vec<u64> {
        let mut relocated = Vec::new();
        for _ in 0..self.random.random_range(1..6) {
            let command = self.command(simulation);
            if simulation.apply(command).is_ok() {
                self.carried_out += 1;
                if let Command::Relocate(id, _) = command {
                    relocated.push(id);
                }
            }
        }
        relocated
    }
}

/// Commands that cannot be carried out in any of these buildings.
fn impossible(simulation: &Simulation) -> Vec<Command> {
    let bad_parameters = [
        PersonParameters::default().speed(f64::NAN),
        PersonParameters::default().speed(1.0).radius(-0.2),
        PersonParameters::default().time_gap(f64::INFINITY),
        PersonParameters::default().tau(0.0),
    ];
    let mut commands = vec![
        Command::Remove(0),
        Command::Hold(u64::MAX),
        Command::Release(1_000_000),
        Command::SetDoor(DoorId(999), DoorState::Closed),
        Command::Add(NewPerson::new(0, Position::new(-50.0, 3.0))),
        Command::Add(NewPerson::new(0, Position::new(f64::NAN, 1.0))),
    ];
    if let Some(person) = simulation.people().next() {
        let here = Position::new(person.position.x, person.position.y).at_height(person.height);
        commands.extend([
            Command::Add(NewPerson::new(0, here)),
            Command::Add(NewPerson::new(77, here)),
            Command::Relocate(person.id, here.at_height(f64::NAN)),
            Command::Relocate(person.id, here.at_height(100.0)),
            Command::Relocate(person.id, Position::new(1.0, f64::INFINITY)),
            Command::Retarget(person.id, Destination::Goal(5)),
        ]);
        commands.extend(bad_parameters.map(|parameters| Command::SetParameters(person.id, parameters)));
    }
    commands
}

fn steps_per_pause(project: &Project) -> usize {
    (PAUSE / project.step_size()).round() as usize
}

/// Undoes all that keeps people in.
fn let_everybody_go(simulation: &mut Simulation) {
    for id in simulation.people().map(|person| person.id).collect::<Vec<_>>() {
        simulation.apply(Command::Release(id)).unwrap();
    }
    for door in simulation.doors().collect::<Vec<_>>() {
        simulation.apply(Command::SetDoor(door.id, DoorState::Open)).unwrap();
    }
}

#[test]
fn nobody_crosses_a_wall_or_is_lost_and_all_who_are_not_removed_get_out() {
    projects().for_each(|mut project| {
        let mut audit = Audit::new(&mut project);
        let mut simulation = Simulation::new(&project).unwrap();
        let mut commander = Commander::new(&project);
        while simulation.time() < DURATION {
            for id in commander.burst(&mut simulation) {
                audit.forget(id);
            }
            for _ in 0..steps_per_pause(&project) {
                simulation.report(&mut audit).unwrap();
                simulation.step();
            }
        }
        let_everybody_go(&mut simulation);
        let summary = simulation.run(&mut audit).unwrap().summary;
        let name = format!("{}, seed {}", project.model_name(), project.seed);
        assert!(commander.carried_out > 60, "{name}: {}", commander.carried_out);
        assert_eq!(audit.verdict(&summary), Ok(()), "{name}");
        assert!(summary.end == End::Emptied && summary.remaining == summary.removed, "{name}: {summary:?}");
    });
}

/// The frames and the outcome after some bursts, on so many threads.
fn recorded(project: &Project, threads: usize, tries_impossible: bool) -> (Vec<Frame>, Outcome) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| {
        let mut simulation = Simulation::new(project).unwrap();
        let mut commander = Commander::new(project);
        let mut frames = Vec::new();
        while simulation.time() < DURATION {
            commander.burst(&mut simulation);
            for command in impossible(&simulation).into_iter().filter(|_| tries_impossible) {
                let fault = simulation.apply(command).expect_err("it is refused");
                assert!(fault.is_error() && fault.remedy().is_some(), "{command:?}: {fault}");
            }
            for _ in 0..steps_per_pause(project) {
                simulation.report(&mut frames).unwrap();
                simulation.step();
            }
        }
        (frames, simulation.finish())
    })
}

#[test]
fn neither_the_number_of_threads_nor_commands_that_fail_change_a_byte() {
    let all: Vec<Project> = projects().chain(MODELS.map(hall)).collect();
    for project in all {
        let (frames, outcome) = recorded(&project, 1, false);
        assert!(frames.len() > 90);
        for (threads, tries_impossible) in [(3, false), (1, true)] {
            let (other_frames, other) = recorded(&project, threads, tries_impossible);
            let name = format!("{}, seed {}, {threads} threads", project.model_name(), project.seed);
            assert!(other_frames == frames, "{name}");
            assert_eq!(format!("{:?}", other.summary), format!("{:?}", outcome.summary), "{name}");
        }
    }
}

/// Everybody after some bursts and one more step. Only that step is taken with `kernel`.
fn after_a_step(project: &Project, bursts: usize, kernel: Kernel) -> Vec<PersonState> {
    let mut simulation = Simulation::new(project).unwrap();
    let mut commander = Commander::new(project);
    for _ in 0..bursts {
        for _ in 0..steps_per_pause(project) {
            simulation.step();
        }
        commander.burst(&mut simulation);
    }
    let mut simulation = simulation.with_kernel(kernel);
    simulation.step();
    simulation.people().collect()
}

#[test]
fn the_step_after_a_command_keeps_to_the_scalar_definition() {
    projects().chain(MODELS.map(hall)).for_each(|project| {
        let mut misses = Vec::new();
        for bursts in (1..=30).step_by(3) {
            let [vector, scalar] =
                [Kernel::Vector, Kernel::Scalar].map(|kernel| after_a_step(&project, bursts, kernel));
            assert_eq!(vector.len(), scalar.len());
            misses.extend(vector.iter().zip(&scalar).map(|(a, b)| (a.velocity - b.velocity).norm()));
        }
        // Rounding can throw a model's switch, which is rare. Stale lists show after most commands.
        misses.retain(|&miss| miss >= 0.005);
        let name = format!("{}, seed {}", project.model_name(), project.seed);
        assert!(misses.len() <= 2, "{name}: {misses:?}");
    });
}
