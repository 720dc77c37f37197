//! The design preset beside the hydraulic method of the SFPE Handbook. The figures here are the handbook's own.

use jps_core::{Building, DoorBuilder, Escalator, SubroomBuilder};
use jps_input::Faults;
use jps_report::plot::Plot;

use super::run::Run;
use super::scene::{Scene, corridor, inner_door, left_of, plan, room_with_door};
use super::stairwell::Stairwell;
use super::trial::Trial;
use super::{Entry, Settings, Suite, Test, curve, listed, mean};

pub(super) const TESTS: [Entry; 5] = [
    (
        "Doors, exits and gaps",
        "A crowd passes openings of 0.8 to 4 m: an exit, a door to a room, and a gap in a wall. SFPE's flow is 1.3 people \
         per second and metre, over the width less 0.3 m.",
        openings,
    ),
    (
        "Stairs",
        "A crowd goes down and up straight stairs of 0.8 to 2 m with SFPE's steepest and gentlest steps. Then four \
         storeys feed dog-leg stairs of 1.2 and 2 m.",
        stairs,
    ),
    ("Escalators and gates", "A crowd rides an escalator of 1 m at 0.5 m/s, and passes a gate of 0.6 m.", machines),
    ("Free speeds", "50 people walk alone on the level, and down a stair with steps of 191 by 254 mm.", free_speeds),
    (
        "Never quicker than the default",
        "Each scene of the other suites that ends with everybody out is run with both presets. Where the design preset is \
         quicker, chance may be the cause, so that test is run again with 8 times the seeds, and those are judged.",
        never_quicker,
    ),
];

/// In people per second and metre, and in metres on each side.
const DOOR_FLOW: f64 = 1.3;
const BOUNDARY_LAYER: f64 = 0.15;
/// Risers and treads in metres, with their flow per metre of effective width.
const STEPS: [[f64; 3]; 2] = [[0.191, 0.254, 0.94], [0.165, 0.330, 1.16]];
const ROOM: [f64; 2] = [10., 10.];

fn judge(trial: &mut Trial<'_>, what: &str, shares: &[f64]) {
    trial.finding.within(&format!("Flow over the planned flow, {what}"), shares.iter().copied(), 0.85, 1.0);
}

fn crowd(scene: Scene, width: f64) -> Scene {
    scene.group(|group| group.number((80.0 * width.max(1.0)) as usize).bounds(left_of(-0.4))).fps(4.0)
}

fn openings(trial: &mut Trial<'_>) -> Result<(), Faults> {
    const WIDTHS: [f64; 6] = [0.8, 1.0, 1.2, 1.6, 2.4, 4.0];
    let gap = |_, width: f64| {
        let hall = plan().rectangle([-10., -5., 5., 5.]).door([5., -5., 5., 5.]);
        hall.block([0., -5., 0.2, -width / 2.0]).block([0., width / 2.0, 0.2, 5.])
    };
    let planned = |width: f64| DOOR_FLOW * (width - 2.0 * BOUNDARY_LAYER);
    let mut plot = Plot::new("Width (m)", "Flow (1/s)").reference("SFPE", WIDTHS.map(|width| [width, planned(width)]));
    for (name, draw) in [("exit", room_with_door as fn(_, _) -> _), ("door", inner_door), ("gap", gap)] {
        let mut flows = Vec::new();
        for width in WIDTHS {
            let scene = crowd(Scene::new(format!("{name}_{width}"), &draw(ROOM, width)), width);
            flows.push(trial.mean(&scene, |run| run.outflow())?);
        }
        let shares: Vec<f64> = flows.iter().zip(WIDTHS).map(|(flow, width)| flow / planned(width)).collect();
        judge(trial, name, &shares);
        plot = plot.line(name, curve(WIDTHS, &flows));
    }
    trial.finding.plot("flow", plot);
    Ok(())
}

/// From a room that ends at x = 0, a flight of 16 steps leads to an open room.
fn straight_stair(name: String, width: f64, [riser, tread, _]: [f64; 3], climbs: bool) -> Scene {
    let (half, run) = (width / 2.0, 16.0 * tread);
    let (near, far) = ([0., 0., 0.], [run, 0., if climbs { 16.0 * riser } else { -16.0 * riser }]);
    let (foot, head) = if climbs { (near, far) } else { (far, near) };
    let plan = room_with_door(ROOM, width).rectangle([0., -half, run, half]).rising(foot, head);
    let plan = plan.door([run, -half, run, half]).rectangle([run, -3., run + 3., 3.]).at_height(far[2]);
    Scene::new(name, &plan.door([run + 3., -3., run + 3., 3.]))
}

fn stairs(trial: &mut Trial<'_>) -> Result<(), Faults> {
    for (way, climbs) in [("down", false), ("up", true)] {
        let mut shares = Vec::new();
        for steps @ [riser, _, flow] in STEPS {
            for width in [0.8, 1.2, 2.0] {
                let scene = crowd(straight_stair(format!("{way}_{width}_riser_{riser}"), width, steps, climbs), width);
                shares.push(trial.mean(&scene, |run| run.outflow())? / (flow * (width - 2.0 * BOUNDARY_LAYER)));
            }
        }
        judge(trial, &format!("straight stairs {way}"), &shares);
    }
    [1.2, 2.0].into_iter().try_for_each(|width| dog_leg(trial, width))
}

fn dog_leg(trial: &mut Trial<'_>, width: f64) -> Result<(), Faults> {
    /// SFPE's flow for steps of 178 by 279 mm, which is the nearest in its table.
    const OFFICE_FLOW: f64 = 1.01;
    const STOREYS: u8 = 4;
    let stair = Stairwell { width, landing_depth: width.max(1.5), ..Stairwell::OFFICE };
    let scene = Scene::new(format!("dog_leg_{width}"), &stair.building(STOREYS, width)).fps(2.0).shown();
    let people = (50.0 * width).round() as usize;
    let scene = (0..STOREYS).fold(scene, |scene, room| scene.group_in(room.into(), |group| group.number(people)));
    let runs = trial.each(&scene, |run| {
        let fullest = stair.flights(STOREYS).flat_map(|flight| {
            flight.occupants(run).into_iter().map(move |places| places.len() as f64 / flight.area())
        });
        [run.outflow(), fullest.fold(f64::NAN, f64::max)]
    })?;
    let planned = OFFICE_FLOW * (stair.width - 2.0 * BOUNDARY_LAYER);
    judge(trial, &format!("dog-leg stair of {width} m"), &[mean(runs.iter().map(|run| run[0])) / planned]);
    trial.finding.at_most(
        &format!("Greatest density on a flight of {width} m (1/m²)"),
        runs.iter().map(|run| run[1]),
        3.8,
    );
    Ok(())
}

fn machines(trial: &mut Trial<'_>) -> Result<(), Faults> {
    /// In people per second: 90 and 25 a minute.
    const ESCALATOR_FLOW: f64 = 1.5;
    const GATE_FLOW: f64 = 25.0 / 60.0;
    let belt =
        SubroomBuilder::rectangle([0., -0.5], [8., 0.5]).escalator([0., 0., 0.], [8., 0., 4.6], Escalator::Up(0.5));
    let building = Building::builder()
        .room(SubroomBuilder::rectangle([-10., -5.], [0., 5.]))
        .room(belt)
        .room(SubroomBuilder::rectangle([8., -3.], [11., 3.]).at_height(4.6))
        .door(DoorBuilder::new([0., -0.5], [0., 0.5]))
        .door(DoorBuilder::new([8., -0.5], [8., 0.5]))
        .exit(DoorBuilder::new([11., -3.], [11., 3.]));
    let flow = trial.mean(&crowd(Scene::in_building("escalator", building.build()), 1.0), |run| run.outflow())?;
    judge(trial, "escalator", &[flow / ESCALATOR_FLOW]);

    let scene = Scene::new("gate", &inner_door(ROOM, 0.6)).gate(0).people(50);
    let flow = trial.mean(&scene, |run| run.flow([0.1, -1., 0.1, 1.], 9))?;
    // A gate keeps its time exactly, so only the frames' rounding parts it from the plan.
    judge(trial, "gate", &[(100.0 * flow / GATE_FLOW).round() / 100.0]);
    Ok(())
}

fn free_speeds(trial: &mut Trial<'_>) -> Result<(), Faults> {
    const WALKERS: u64 = 50;
    let speed = |run: &Run<'_>| 2.0 / run.time_between(1, [1., 3.].map(|x| [x, -2., x, 2.]));
    let level = Scene::new("level", &corridor(6., 2.)).person(0.5, 1.).fps(400.0);
    let speeds = trial.times(WALKERS, &level, speed)?;
    trial.finding.at_most(
        "Speed on the level, to 1 cm/s (m/s)",
        speeds.iter().map(|own| (100.0 * own).round() / 100.0),
        1.19,
    );

    let [riser, tread, _] = STEPS[0];
    let stair = straight_stair("stair".into(), 1.2, STEPS[0], false).person(-1., 0.).fps(400.0);
    let speeds: Vec<f64> =
        trial.times(WALKERS, &stair, speed)?.iter().map(|own| own * riser.hypot(tread) / tread).collect();
    trial.finding.at_most("Speed down the stair, along its slope (m/s)", speeds.iter().copied(), 0.85);
    trial.finding.note("Their mean (m/s)", listed(&[mean(speeds)]));
    Ok(())
}

/// For each scene, with its name.
fn times_over_default(test: &Test, design: &Settings) -> Result<Vec<(f64, String)>, Faults> {
    let default = Settings { parameters: Default::default(), ..design.clone() };
    let pairs = test.scene_figures(design)?.into_iter().zip(test.scene_figures(&default)?);
    Ok(pairs.filter_map(|(own, usual)| Some((own.time? / usual.time?, format!("{test}, {}", own.name)))).collect())
}

fn never_quicker(trial: &mut Trial<'_>) -> Result<(), Faults> {
    const MORE_SEEDS: u64 = 8;
    let design = Settings { folder: None, ..trial.settings.clone() };
    let mut ratios = Vec::new();
    for test in Suite::ALL.into_iter().flat_map(Suite::tests).filter(|test| test.times_evacuations(&design)) {
        let mut own = times_over_default(&test, &design)?;
        if own.iter().any(|ratio| ratio.0 < 1.0) {
            trial.finding.note("Run again", test.to_string());
            own = times_over_default(&test, &Settings { seeds: MORE_SEEDS * design.seeds, ..design.clone() })?;
        }
        ratios.extend(own);
    }
    ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
    trial.finding.at_least("Mean time over that of the default preset", ratios.iter().map(|ratio| ratio.0), 1.0);
    trial.finding.note("Scenes", ratios.len().to_string());
    for (ratio, scene) in ratios.iter().take_while(|ratio| ratio.0 < 1.0) {
        trial.finding.note(format!("Quicker in {scene}"), format!("{ratio:.3}"));
    }
    Ok(())
}
