//! From any state of a dense crowd, every model's kernel takes the step that its definition takes.
//!
//! Both start from the same state and take one step, so no rounding has time to grow.

use jps_core::{Interaction, Kernel, ModelKind, Project, Simulation, Vector};
use jps_geometry::Sketch;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::scene::{Scene, goal, plan};

const CASES: u64 = 24;
/// Velocities agree within so many m/s, and this share of what the step changes.
const TOLERANCE: (f64, f64) = (5e-4, 2e-3);
/// The models have switches, such as who is ahead. Rounding throws one for at most one in so many people.
const PER_EXCEPTION: usize = 1000;

/// Two rooms with a door between them, an exit at each end, and blocks at any angle.
fn rooms(random: &mut ChaCha8Rng) -> (Sketch, f64) {
    let (length, width) = (random.random_range(4.0..7.0), random.random_range(4.0..6.0));
    let mut plan = plan();
    for (left, doors) in [(0.0, &[0.0, length][..]), (length, &[2.0 * length])] {
        plan = plan.rectangle([left, 0.0, left + length, width]);
        let centre = [left + random.random_range(1.8..length - 1.8), random.random_range(1.8..width - 1.8)];
        let (radius, turn) = (random.random_range(0.1..0.8), random.random_range(0.0..1.0));
        let corners = [3, 4, 5, 30][random.random_range(0..4)];
        let corner = |k: i32| {
            let (sin, cos) = (turn + std::f64::consts::TAU * f64::from(k) / f64::from(corners)).sin_cos();
            [centre[0] + radius * cos, centre[1] + radius * sin]
        };
        plan = plan.obstacle(&(0..corners).map(corner).collect::<Vec<_>>());
        for &x in doors {
            let low = random.random_range(0.2..width - 2.2);
            plan = plan.door([x, low, x, low + random.random_range(0.7..2.0)]);
        }
    }
    (plan, 2.0 * length)
}

/// The model's parameters, each within about a third of its preset's, and two kinds of people.
fn parameters(model: &ModelKind, random: &mut ChaCha8Rng) -> String {
    let [people, walls] = [Interaction::People, Interaction::Walls].map(|interaction| -> String {
        let own = model.parameters.iter().filter(|parameter| parameter.interaction == interaction);
        own.map(|own| format!(r#" {}="{}""#, own.name, own.preset * random.random_range(0.7..1.4))).collect()
    });
    let (depth, width) = (random.random_range(0.12..0.18), random.random_range(0.18..0.28));
    format!(
        r#"<model_parameters><force_ped{people}/><force_wall{walls}/></model_parameters>
        <agent_parameters agent_parameter_id="3"><v0 mu="1.5" sigma="0.5"/><amin mu="{depth}" sigma="0.02"/>
        <bmax mu="{width}" sigma="0.03"/><T mu="1" sigma="0.2"/></agent_parameters>"#
    )
}

/// Two streams of 1 to 5 people per m² together meet, among some who start late and some who stand.
fn crowd(model: &ModelKind, random: &mut ChaCha8Rng) -> Project {
    let (plan, length) = rooms(random);
    let mut scene = Scene::new(&plan, model.id as u8).seed(random.random_range(1..1000));
    scene = scene.model_has(&parameters(model, random)).goals(&[goal(0, -2.0, 2.0), goal(1, length + 2.0, 2.0)]);
    for room in 0..2 {
        let (one, other) = (random.random_range(0.5..2.5), random.random_range(0.5..2.5));
        scene = scene.group(&format!(r#"room_id="{room}" density="{one}" goal_id="0" pre_movement_max="0.5""#));
        scene = scene.group(&format!(r#"room_id="{room}" density="{other}" goal_id="1" agent_parameter_id="3""#));
        scene = scene.group(&format!(r#"room_id="{room}" number="2" agent_parameter_id="2""#));
    }
    scene.project()
}

/// Everybody's velocity after so many `steps`, and after one more by `kernel`. Those who leave in it are left out.
fn step_by(project: &Project, steps: u32, kernel: Kernel) -> Vec<(u64, Vector, Vector)> {
    let mut simulation = Simulation::new(project).unwrap();
    (0..steps).for_each(|_| simulation.step());
    let before: Vec<_> = simulation.people().collect();
    let mut simulation = simulation.with_kernel(kernel);
    simulation.step();
    let after = |id| Some(simulation.person(id)?.velocity);
    before.iter().filter_map(|person| Some((person.id, person.velocity, after(person.id)?))).collect()
}

/// How many people were compared, and those whose two steps differ.
fn compare(project: &Project, steps: u32) -> (usize, Vec<String>) {
    let [vector, medium, baseline, scalar] =
        [Kernel::Vector, Kernel::MediumVector, Kernel::BaselineVector, Kernel::Scalar]
            .map(|kernel| step_by(project, steps, kernel));
    assert!(vector == medium && vector == baseline, "{}: the width of the vectors shows", project.model_name());
    assert_eq!(vector.len(), scalar.len());
    let mut misses = Vec::new();
    for ((id, before, ours), (_, _, defined)) in vector.iter().zip(&scalar) {
        let agrees = (ours - defined).norm() <= TOLERANCE.0 + TOLERANCE.1 * (defined - before).norm();
        if !agrees {
            misses.push(format!("seed {}, step {steps}, person {id}: {ours:?} for {defined:?}", project.seed));
        }
    }
    (vector.len(), misses)
}

#[test]
fn every_kernel_takes_the_step_of_its_definition_in_random_dense_crowds() {
    for model in ModelKind::all() {
        let case = |number| {
            let mut random = ChaCha8Rng::seed_from_u64(number);
            compare(&crowd(model, &mut random), random.random_range(1..80))
        };
        let (counts, misses): (Vec<_>, Vec<_>) = (0..CASES).into_par_iter().map(case).unzip();
        let (count, misses) = (counts.iter().sum::<usize>(), misses.concat());
        assert!(count > 3000 && misses.len() <= count / PER_EXCEPTION, "{}, of {count}: {misses:#?}", model.name);
    }
}

#[test]
fn the_recommended_kernel_takes_hundreds_of_neighbours_for_each_person() {
    let plan = plan().rectangle([0., 0., 14., 14.]).door([14., 2., 14., 3.]).door([0., 5., 0., 6.]);
    let scene = Scene::new(&plan, 11).model_has(r#"<model_parameters><force_ped range="8"/></model_parameters>"#);
    let scene = scene.goals(&[goal(0, -2., 5.), goal(1, 16., 2.)]);
    let project = scene.group(r#"number="300" goal_id="0""#).group(r#"number="300" goal_id="1""#).project();
    let (count, misses) = compare(&project, 10);
    assert!(count > 580 && misses.is_empty(), "of {count}: {misses:#?}");
}
