//! Tests with one or two walkers. Each is run with every exit-crossing strategy.

use jps_core::Destination;
use jps_geometry::{Point, Sketch};
use jps_input::Faults;

use crate::verify::run::Run;
use crate::verify::scene::{self, Scene, left_of, plan};
use crate::verify::trial::Trial;

/// The time limit of the scenes that must be over in half of it.
const LIMIT: f64 = 100.0;
/// The stretch that is timed. The 5 m before it are for getting up to speed.
const STRETCH: [[f64; 4]; 2] = [[6., 0., 6., 2.], [16., 0., 16., 2.]];

fn with_each_strategy<T: Send + 'static>(
    trial: &mut Trial<'_>,
    scene: &Scene,
    measure: impl Fn(&Run<'_>) -> T + Sync,
) -> Result<Vec<T>, Faults> {
    scene.with_each_strategy().map(|scene| trial.once(&scene, &measure)).collect()
}

fn timed_walk(trial: &mut Trial<'_>, plan: Sketch, degrees: f64, band: [f64; 2]) -> Result<(), Faults> {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let turned = |x: f64, y: f64| [x * cos - y * sin, x * sin + y * cos];
    let lines = STRETCH.map(|[x1, y1, x2, y2]| {
        let ([x1, y1], [x2, y2]) = (turned(x1, y1), turned(x2, y2));
        [x1, y1, x2, y2]
    });
    let (plan, [x, y]) = (plan.mapped(|point| turned(point.x, point.y).into()), turned(1., 1.));
    let scene = Scene::new("corridor", &plan).person(x, y).exact_speed(1.0).fps(200.0);
    let times = with_each_strategy(trial, &scene, |run| run.time_between(1, lines))?;
    trial.finding.within("Time for 10 m (s)", times, band[0], band[1]);
    Ok(())
}

pub(super) fn corridor(trial: &mut Trial<'_>) -> Result<(), Faults> {
    timed_walk(trial, scene::corridor(18., 2.), 0.0, [9.5, 10.5])
}

pub(super) fn turned_corridor(trial: &mut Trial<'_>) -> Result<(), Faults> {
    timed_walk(trial, scene::corridor(18., 2.), 45.0, [9.5, 10.01])
}

pub(super) fn targets(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let ends = [0., 8., 10., 12., 14., 18.];
    let part = |plan: Sketch, x: &[f64]| plan.rectangle([x[0], 0., x[1], 2.]).door([x[1], 0., x[1], 2.]);
    timed_walk(trial, ends.windows(2).fold(plan(), part).as_one_room(), 0.0, [9.9, 10.1])
}

pub(super) fn desired_direction(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let plan = plan().rectangle([0., 0., 20., 8.]).door([0., 3., 0., 5.]).door([20., 6., 20., 7.5]);
    let scene = Scene::new("hall", &plan).goal(1, 22., 7.).limit(LIMIT);
    let scene = scene.group(|group| group.number(1).bounds(left_of(5.)).destination(Destination::Goal(1)));
    let mut runs = Vec::new();
    for scene in scene.exact_speed(1.0).with_each_strategy() {
        runs.extend(trial.times(40, &scene, |run| (run.duration(), run.ended_at(20., 6.75).is_empty()))?);
    }
    trial.finding.at_most("Time (s)", runs.iter().map(|run| run.0), LIMIT / 2.0);
    trial.finding.equal(
        "Runs that end elsewhere than at the goal",
        [runs.iter().filter(|run| run.1).count() as f64],
        0.0,
    );
    Ok(())
}

/// Judges how near person 1 comes to somebody who stands. Returns the least distance and the greatest lead.
fn meeting(trial: &mut Trial<'_>, scene: &Scene, other: Point) -> Result<Vec<[f64; 2]>, Faults> {
    let scene = scene.clone().standing(other.x, other.y).exact_speed(1.0).fps(20.0).limit(LIMIT);
    let runs = with_each_strategy(trial, &scene, |run| {
        let least = |measure: &dyn Fn(Point) -> f64| run.path(1).map(measure).fold(f64::INFINITY, f64::min);
        (least(&|at| (at - other).amax()), [least(&|at| (at - other).norm()), -least(&|at| other.x - at.x)])
    })?;
    trial.finding.at_least("Least distance along x or y (m)", runs.iter().map(|run| run.0), 0.3);
    Ok(runs.into_iter().map(|run| run.1).collect())
}

pub(super) fn passing(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let scene = Scene::new("corridor", &scene::corridor(12., 4.)).person(2., 2.2).leaving_behind(1);
    meeting(trial, &scene, Point::new(4., 2.)).map(drop)
}

pub(super) fn no_room(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let scene = Scene::new("corridor", &scene::corridor(12., 0.8)).person(2., 0.5).lasting(LIMIT);
    let runs = meeting(trial, &scene, Point::new(4., 0.4))?;
    trial.finding.at_most("Least distance (m)", runs.iter().map(|run| run[0]), 1.0);
    trial.finding.positive("Least way behind the one who stands (m)", runs.iter().map(|run| -run[1]));
    Ok(())
}

pub(super) fn obstacle(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let plan = plan().rectangle([0., 0., 12., 8.]).block([5., 2., 6.5, 6.]).door([12., 3., 12., 5.]);
    let scene = Scene::new("room", &plan).person(2., 3.5).person(2., 4.6).exact_speed(1.0).limit(LIMIT);
    let times = with_each_strategy(trial, &scene, |run| run.duration())?;
    trial.finding.at_most("Time (s)", times, LIMIT / 2.0);
    Ok(())
}

pub(super) fn visibility(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let plan = plan().rectangle([0., -2., 14., 2.]).block([1., 0.4, 14., 0.42]).block([1., -0.42, 14., -0.4]);
    let scene = Scene::new("lane", &plan.door([14., -0.4, 14., 0.4])).person(2., 0.).person(7., 0.);
    let scene = scene.standing(4., 0.58).standing(10., -0.58).exact_speed(1.0).leaving_behind(2).limit(30.0);
    let sway = |run: &Run<'_>, id| run.path(id).zip(run.path(id).skip(1)).map(|(a, b)| (b.y - a.y).abs()).sum::<f64>();
    let sways = with_each_strategy(trial, &scene, |run| [sway(run, 1), sway(run, 2)])?;
    trial.finding.at_most("Sum of all sideways steps (m)", sways.concat(), 0.005);
    Ok(())
}
