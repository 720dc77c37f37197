//! The size of bodies, and how they pass where there is no room for their shoulders.

use jps_input::Faults;

use crate::verify::scene::{Scene, bottleneck, corridor, left_of};
use crate::verify::trial::Trial;
use crate::verify::{mean, rises};

pub(super) fn adults(trial: &mut Trial<'_>) -> Result<(), Faults> {
    let scene = Scene::new("free", &corridor(20., 4.)).person(1., 2.);
    let [depth, width] = trial.once(&scene, |run| run.record.least_body)?;
    trial.finding.at_least("Depth of a body that walks freely (m)", [depth], 0.24);
    trial.finding.at_least("Its width (m)", [width], 0.40);

    let stretch = [1., 5.].map(|x| [x, -1., x, 1.]);
    let seatway = Scene::new("seatway", &bottleneck([4., 4.], 0.45, 6.)).exact_speed(1.34).fps(20.0);
    let time = trial.once(&seatway.variant("alone").person(-2., 0.), |run| run.time_between(1, stretch))?;
    trial.finding.at_most("Speed alone in 0.45 m, over the free speed", [4.0 / time / 1.34], 0.9);
    let crowd = seatway.variant("crowd").group(|group| group.number(30).bounds(left_of(-0.4)));
    let gaps = trial.each(&crowd, |run| {
        let times: Vec<f64> = run.passages(stretch[1]).iter().map(|passage| passage.1).collect();
        rises(&times).fold(f64::NAN, f64::min)
    })?;
    // Two who are nearer than a body's depth at that speed walk abreast.
    trial.finding.at_least("Least time between two people in 0.45 m (s)", [mean(gaps)], 0.3);
    Ok(())
}
