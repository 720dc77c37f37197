//! The parameter study in a building of three storeys.

use jps_core::Normal;
use jps_geometry::Sketch;
use jps_input::Faults;
use jps_report::plot::Plot;

use crate::verify::scene::{Scene, plan};
use crate::verify::trial::Trial;
use crate::verify::{listed, mean, rises};

const STOREYS: u8 = 3;
const STOREY_HEIGHT: f64 = 3.0;
const OFFICES_PER_SIDE: u8 = 19;
const PEOPLE_PER_OFFICE: u8 = 4;

/// The offices come first, so they are the rooms from 0 on.
fn building() -> Sketch {
    let (heights, mut plan) = ((0..STOREYS).map(|storey| STOREY_HEIGHT * f64::from(storey)), plan());
    for z in heights.clone() {
        for x in (0..OFFICES_PER_SIDE).map(|office| 3.0 * f64::from(office)) {
            plan = plan.rectangle([x, -4., x + 3., 0.]).at_height(z).door([x + 1., 0., x + 2., 0.]);
            plan = plan.rectangle([x, 2., x + 3., 6.]).at_height(z).door([x + 1., 2., x + 2., 2.]);
        }
    }
    for z in heights {
        let half = z - STOREY_HEIGHT / 2.0;
        plan = plan.rectangle([0., 0., 3.0 * f64::from(OFFICES_PER_SIDE), 2.]).at_height(z).door([0., 0., 0., 2.]);
        plan = plan.rectangle([-2., -2.2, 0., 2.]).at_height(z);
        if z == 0.0 {
            plan = plan.door([-2., -2.2, 0., -2.2]);
            continue;
        }
        plan = plan.rectangle([-5., -2.2, -2., -0.2]).rising([-5., -1., half], [-2., -1., z]);
        plan = plan
            .door([-2., -2.2, -2., -0.2])
            .door([-5., -2.2, -5., -0.2])
            .rectangle([-7., -2.2, -5., 2.])
            .at_height(half);
        plan = plan.rectangle([-5., 0., -2., 2.]).rising([-2., 1., z - STOREY_HEIGHT], [-5., 1., half]);
        plan = plan.door([-5., 0., -5., 2.]).door([-2., 0., -2., 2.]);
    }
    plan
}

/// The mean times for pairs of a mean speed and its deviation, and a plot of the first seed's curves.
fn study(trial: &mut Trial<'_>, speeds: &[[f64; 2]]) -> Result<(Vec<f64>, Plot), Faults> {
    /// The speed down a stair, as a share of that on the level.
    const DOWNSTAIRS: f64 = 0.5;
    let (mut times, mut plot, building) = (Vec::new(), Plot::new("Time (s)", "People out"), building());
    for &[speed, sigma] in speeds {
        let office =
            |scene: Scene, room: u8| scene.group_in(usize::from(room), |group| group.number(PEOPLE_PER_OFFICE.into()));
        let scene = Scene::new(format!("speed_{speed}_spread_{sigma}"), &building).fps(2.0);
        let scene = (0..2 * STOREYS * OFFICES_PER_SIDE).fold(scene, office);
        let scene =
            scene.speeds(Normal::new(speed, sigma)).stair_speeds(Normal::new(DOWNSTAIRS * speed, DOWNSTAIRS * sigma));
        let mut runs = trial.each(&scene, |run| (run.duration(), run.evacuation_curve()))?;
        times.push(mean(runs.iter().map(|run| run.0)));
        plot = plot.line(&format!("{speed} ± {sigma} m/s"), runs.swap_remove(0).1);
    }
    Ok((times, plot))
}

pub(super) fn parameter_study(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let (times, plot) = study(trial, &[[0.5, 0.], [0.75, 0.], [1., 0.], [1.25, 0.]])?;
    trial.finding.positive("Fall of the time from one speed to the next (s)", rises(&times).map(|rise| -rise));
    trial.finding.note("Mean times at 0.5, 0.75, 1 and 1.25 m/s (s)", listed(&times));
    trial.finding.plot("speeds", plot);
    let (times, plot) = study(trial, &[[1., 0.05], [1., 0.1], [1., 0.2]])?;
    trial.finding.note("Mean times at 1 m/s with spreads of 0.05, 0.1 and 0.2 m/s (s)", listed(&times));
    trial.finding.plot("spreads", plot);
    Ok(())
}
