//! Streams that cross or meet, and must keep moving.

use jps_core::Destination;
use jps_geometry::Sketch;
use jps_input::Faults;

use crate::verify::run::Run;
use crate::verify::scene::{Scene, plan, within};
use crate::verify::trial::Trial;
use crate::verify::{listed, mean};

/// The length of a crossing's arms from its middle, in metres.
const ARM: f64 = 12.0;
/// People per second with which each stream is fed. That is more than a crossing passes.
const RATE: f64 = 3.0;
/// In seconds.
const WINDOW: f64 = 20.0;
/// The directions in which the streams go. The first two cross.
const WAYS: [[f64; 2]; 4] = [[1., 0.], [0., 1.], [-1., 0.], [0., -1.]];

fn crossing(width: f64, streams: usize, people: usize) -> Scene {
    let half = width / 2.0;
    let turned = |[c, s]: [f64; 2], x: f64, y: f64| [c * x - s * y, s * x + c * y];
    let arm = |way| [turned(way, ARM, -half), turned(way, ARM, half), turned(way, half, half)];
    let outline: Vec<[f64; 2]> = WAYS.into_iter().flat_map(arm).collect();
    let plan =
        WAYS.map(arm).into_iter().fold(plan().room(&outline), |plan, [a, b, _]| plan.door([a[0], a[1], b[0], b[1]]));
    let mut scene = Scene::new(format!("{streams}_streams_of_{people}_in_{width}"), &plan).fps(4.0).limit(900.0);
    for (goal, &way) in (0..).zip(&WAYS[..streams]) {
        let ([x1, y1], [x2, y2]) = (turned(way, 1.0 - ARM, -half), turned(way, 3.0 - ARM, half));
        let [x, y] = turned(way, ARM + 2.0, 0.0);
        let bounds = within([x1.min(x2), y1.min(y2), x1.max(x2), y1.max(y2)]);
        scene = scene.goal(goal, x, y).stream(bounds, goal, 1.0 / RATE, people);
    }
    scene
}

/// The least number of people per second who pass the middle of the crossing in any [`WINDOW`] while others wait.
fn least_flow(run: &Run<'_>) -> f64 {
    let table = run.table;
    let passing_time = |rows: std::ops::Range<usize>| {
        let start = run.tracks.position(rows.start).coords;
        let axis = start.iamax();
        let is_beyond = |row: &usize| run.tracks.position(*row)[axis] * start[axis] < 0.0;
        rows.clone().find(is_beyond).map_or(f64::INFINITY, |row| run.time(table.frame[row]))
    };
    let mut times: Vec<f64> = run.people().map(passing_time).collect();
    times.sort_by(f64::total_cmp);
    let end = times.iter().nth_back(9).map_or(0.0, |&time| time.min(run.duration()));
    let after = |from: f64| times.iter().filter(|&&time| from < time && time <= from + WINDOW).count() as f64 / WINDOW;
    times.iter().filter(|&&from| from + WINDOW <= end).map(|&from| after(from)).fold(f64::NAN, f64::min)
}

fn judge_overrulings(trial: &mut Trial<'_>, place: &str, per_person: f64) {
    let what = format!("Deadlock and detour corrections per 20 people, {place}");
    trial.finding.at_most(&what, [20.0 * per_person], 1.0_f64.next_down());
}

fn overrulings_per_person(run: &Run<'_>) -> f64 {
    run.overrulings() / run.record.people.len() as f64
}

pub(super) fn crossings(trial: &mut Trial<'_>) -> Result<(), Faults> {
    trial.counts_deadlocks = false;
    const CROSSINGS: [(f64, usize); 4] = [(3.0, 4), (4.0, 4), (3.0, 2), (4.0, 2)];
    for (width, streams) in CROSSINGS.into_iter().take(if trial.settings.is_rough { 1 } else { CROSSINGS.len() }) {
        let place = format!("{streams} streams in {width} m");
        let people = 200 / streams;
        let short = trial.mean(&crossing(width, streams, people), |run| run.duration())?;
        let measure = |run: &Run<'_>| [run.duration(), least_flow(run), overrulings_per_person(run)];
        let runs = trial.each(&crossing(width, streams, 3 * people), measure)?;
        let [long, flow, overrulings] = [0, 1, 2].map(|figure| mean(runs.iter().map(|run| run[figure])));
        trial.finding.at_most(&format!("Time of 600 people over that of 200, {place}"), [long / short], 3.5);
        trial.finding.at_least(&format!("Least flow in 20 s, {place} (1/(m·s))"), [flow / width], 0.4);
        judge_overrulings(trial, &place, overrulings);
        trial.finding.note(format!("Mean times, {place} (s)"), listed(&[short, long]));
    }
    Ok(())
}

/// Two rooms of 7 m × 7 m, whose far sides are open. `east` is the x at which the second begins, and `z` its height.
fn two_rooms(east: f64, z: f64) -> Sketch {
    let plan = plan().rectangle([-7., -3.5, 0., 3.5]).door([-7., -3.5, -7., 3.5]);
    plan.rectangle([east, -3.5, east + 7., 3.5]).at_height(z).door([east + 7., -3.5, east + 7., 3.5])
}

pub(super) fn meetings(trial: &mut Trial<'_>) -> Result<(), Faults> {
    const PEOPLE: usize = 60;
    trial.counts_deadlocks = false;
    let door = two_rooms(0., 0.).door([0., -0.5, 0., 0.5]);
    let stair = two_rooms(5., -3.).rectangle([0., -0.6, 5., 0.6]).rising([5., 0., -3.], [0., 0., 0.]);
    let stair = stair.door([0., -0.6, 0., 0.6]).door([5., -0.6, 5., 0.6]);
    for (name, plan, east) in [("door", door, 0.0), ("stair", stair, 5.0)] {
        let line = [east / 2.0, -1., east / 2.0, 1.];
        let scene = Scene::new(name, &plan).goal(0, east + 9., 0.).goal(1, -9., 0.).limit(900.0);
        let crowd = |scene: Scene, room: usize| {
            scene.group_in(room, |group| group.number(PEOPLE).destination(Destination::Goal(room as i64)))
        };
        let one_way = trial.mean(&crowd(scene.variant("one_way"), 0), |run| run.flow(line, 9))?;
        let both = crowd(crowd(scene.variant("both_ways"), 0), 1);
        let runs = trial.each(&both, |run| [run.flow(line, 9), overrulings_per_person(run)])?;
        let [flow, overrulings] = [0, 1].map(|figure| mean(runs.iter().map(|run| run[figure])));
        trial.finding.at_least(&format!("Flow both ways over that one way, {name}"), [flow / one_way], 0.5);
        judge_overrulings(trial, name, overrulings);
        trial.finding.note(format!("Flows one way and both ways, {name} (1/s)"), listed(&[one_way, flow]));
    }
    Ok(())
}
