//! Whether the flows of the suites depend on the step.

use jps_input::Faults;

use super::scene::{Scene, corridor};
use super::{Settings, Test, mean};

/// A flow may change by this share, or by so many standard errors if that is more.
const SHARE: f64 = 0.05;
const STANDARD_ERRORS: f64 = 3.0;

/// The mean flow of a scene with the preset's step and with half of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FlowChange {
    /// The scene's name within its test.
    pub scene: String,
    /// In people per second.
    pub flows: [f64; 2],
    /// The standard error of their difference.
    pub error: f64,
}

impl FlowChange {
    /// Whether the change is small, or may be chance.
    pub fn is_negligible(&self) -> bool {
        (self.flows[1] - self.flows[0]).abs() <= (SHARE * self.flows[0].abs()).max(STANDARD_ERRORS * self.error)
    }
}

/// Runs a test with both steps, and compares each of its scenes that has a flow and several seeds.
pub fn halve_step(test: &Test, settings: &Settings) -> Result<Vec<FlowChange>, Faults> {
    let step = Scene::new("any", &corridor(4., 2.)).project(&settings.parameters)?.step_size();
    let halved = Settings { parameters: settings.parameters.clone().step_size(step / 2.0), ..settings.clone() };
    let pairs = test.scene_figures(settings)?.into_iter().zip(test.scene_figures(&halved)?);
    let changes =
        pairs.filter(|(whole, half)| whole.flows.len().min(half.flows.len()) > 1).map(|(whole, half)| FlowChange {
            flows: [&whole, &half].map(|scene| mean(scene.flows.iter().copied())),
            error: (variance_of_mean(&whole.flows) + variance_of_mean(&half.flows)).sqrt(),
            scene: whole.name,
        });
    Ok(changes.collect())
}

fn variance_of_mean(values: &[f64]) -> f64 {
    let centre = mean(values.iter().copied());
    mean(values.iter().map(|value| (value - centre).powi(2))) / (values.len() - 1) as f64
}
