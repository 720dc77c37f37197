//! Files that were joined have a header in their middle, which must agree with the first.

use super::fields::{self, SEPARATORS};
use super::names::{self, Role};
use crate::Unit;

/// Headers round the rate to two decimals.
const SAME_RATE: f64 = 0.005 + 1e-9;

/// How the rows are read: by the first header, or as the user has said.
#[derive(Default)]
pub(super) struct Agreement {
    pub unit: Option<Unit>,
    pub fps: Option<f64>,
    /// The columns of the id, the frame or time, x and y.
    pub columns: Vec<Option<usize>>,
}

pub(super) fn main_columns(roles: &[Role]) -> Vec<Option<usize>> {
    let column = |role: Role| roles.iter().position(|&own| own == role);
    vec![column(Role::Id), column(Role::Frame).or(column(Role::Time)), column(Role::X), column(Role::Y)]
}

impl Agreement {
    /// How a comment among the rows contradicts it, if it does.
    pub fn contradiction(&self, line: &str) -> Option<String> {
        let comment = fields::comment(line)?;
        if let Some((fps, first)) = names::frame_rate(comment).zip(self.fps)
            && (fps - first).abs() > SAME_RATE
        {
            return Some(format!("a second header states the frame rate {fps}, but the rows above have {first}"));
        }
        let mut unit = names::length_unit(comment);
        let mut readings = SEPARATORS.iter().map(|&separator| names::of_columns(comment, separator));
        if let Some(names) = readings.find(|names| names::missing(&names::roles(names)).is_none()) {
            let roles = names::roles(&names);
            if main_columns(&roles) != self.columns {
                return Some("a second header has the columns in another order than the rows above".into());
            }
            let x = roles.iter().position(|&role| role == Role::X)?;
            unit = names[x].unit.parse().ok();
        }
        let (unit, first) = unit.zip(self.unit)?;
        (unit != first).then(|| format!("a second header states the unit {unit}, but the rows above have {first}"))
    }
}
