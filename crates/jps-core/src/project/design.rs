//! The assumptions of a safety case, after the hydraulic method of the SFPE Handbook.

use jps_input::Fault;

use super::limits::{self, Limit};
use crate::setters::setters;

/// SFPE's speed is k·(1 − 0.266·D). Unhindered it is this share of k, and its greatest flow is k over this.
const FREE_SHARE: f64 = 0.85;
const FLOW_DIVISOR: f64 = 1.064;
/// On a stair, k is this times √(tread/riser), in m/s. It is at most that of the gentlest stair in SFPE's table.
const STAIR_FACTOR: f64 = 0.8633;
const GENTLEST_STAIR: f64 = 1.23;
/// The belt speed for which an escalator's capacity is planned, in m/s, and the width above which it grows no more.
const PLANNED_BELT_SPEED: f64 = 0.5;
const WIDEST_ESCALATOR: f64 = 1.0;
/// The time per person of a gate that states none, in seconds: 25 people a minute.
pub(crate) const USUAL_GATE_TIME: f64 = 2.4;

/// What the design preset assumes. The default has SFPE's figures.
///
/// ```
/// use jps_core::{Design, ModelBuilder};
///
/// let model = ModelBuilder::design(Design::default().door_flow(1.2).steps(0.18, 0.27));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Design {
    pub(crate) max_speed: f64,
    pub(crate) door_flow: f64,
    pub(crate) boundary_layer: f64,
    /// Riser and tread.
    pub(crate) steps: Option<(f64, f64)>,
    pub(crate) escalator_flow: f64,
    pub(crate) gate_time: f64,
}

impl Default for Design {
    fn default() -> Self {
        Self {
            max_speed: 1.19,
            door_flow: 1.3,
            boundary_layer: 0.15,
            steps: None,
            // 90 people a minute (O'Neil 1974).
            escalator_flow: 1.5,
            gate_time: USUAL_GATE_TIME,
        }
    }
}

impl Design {
    /// In seconds. It is a little over the fitted one, so that a crowd which reaches none of the limits is no quicker.
    pub(crate) const TIME_GAP: f64 = 0.9;
    pub(crate) const SPEED: Limit = Limit::from_to(0.1, 10.0);
    pub(crate) const FLOW: Limit = Limit::from_to(0.1, 10.0);
    pub(crate) const LAYER: Limit = Limit::from_to(0.0, 1.0);
    pub(crate) const STEP: Limit = Limit::from_to(0.05, 1.0);

    setters! {
        /// Nobody walks faster, in m/s.
        max_speed: f64;
        /// People per second and metre of effective width, in doors, gaps and ramps.
        door_flow: f64;
        /// What is taken off the clear width on each side, in metres.
        boundary_layer: f64;
        /// People per second on an escalator with steps 1 m wide.
        escalator_flow: f64;
        /// The seconds per person of the gates that state none.
        gate_time: f64;
    }

    /// The riser and the tread of all stairs, in metres. By default each stair has the ratio that its slope gives.
    #[must_use]
    pub fn steps(self, riser: f64, tread: f64) -> Self {
        Self { steps: Some((riser, tread)), ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Fault> {
        Self::SPEED.check("the design's greatest speed", self.max_speed)?;
        Self::FLOW.check("the design's door flow", self.door_flow)?;
        Self::FLOW.check("the design's escalator flow", self.escalator_flow)?;
        Self::LAYER.check("the design's boundary layer", self.boundary_layer)?;
        if let Some((riser, tread)) = self.steps {
            Self::STEP.check("the design's riser in metres", riser)?;
            Self::STEP.check("the design's tread in metres", tread)?;
        }
        limits::GATE_TIME.check("the design's gate time", self.gate_time)
    }

    /// A seatway would have none left, so the layers take at most half.
    pub(crate) fn effective_width(&self, clear_width: f64) -> f64 {
        (clear_width - 2.0 * self.boundary_layer).max(clear_width / 2.0)
    }

    /// SFPE's k in m/s, for a stair that rises by `slope` per metre in plan.
    fn stair_constant(&self, slope: f64) -> f64 {
        let slope = self.steps.map_or(slope, |(riser, tread)| riser / tread);
        (STAIR_FACTOR / slope.sqrt()).min(GENTLEST_STAIR)
    }

    /// People per second and metre of effective width.
    pub(crate) fn stair_flow(&self, slope: f64) -> f64 {
        self.stair_constant(slope) / FLOW_DIVISOR
    }

    /// The free speed in plan, in m/s. SFPE gives it along the slope.
    pub(crate) fn stair_speed(&self, slope: f64) -> f64 {
        FREE_SHARE * self.stair_constant(slope) / slope.hypot(1.0)
    }

    /// In people per second.
    pub(crate) fn escalator_capacity(&self, width: f64, belt_speed: f64) -> f64 {
        self.escalator_flow * (width / WIDEST_ESCALATOR).min(1.0) * (belt_speed / PLANNED_BELT_SPEED).min(1.0)
    }

    /// Each assumption in words, with the attribute of `<design>` that sets it.
    pub(crate) fn describe(&self) -> Vec<String> {
        let Self { max_speed, door_flow, boundary_layer, escalator_flow, gate_time, .. } = *self;
        let stairs = match self.steps {
            Some((riser, tread)) => {
                format!("{:.2} people/(m·s) on stairs, with steps of {riser} m by {tread} m", self.stair_flow(0.0))
            }
            None => "stair flows and speeds by each stair's slope".into(),
        };
        vec![
            format!("at most {max_speed} m/s (max_speed)"),
            format!("{door_flow} people/(m·s) through doors and gaps (door_flow)"),
            format!(
                "effective widths with {boundary_layer} m less on each side, but at least half the width (boundary_layer)"
            ),
            format!("{stairs} (riser, tread)"),
            format!("{escalator_flow} people/s on an escalator of 1 m (escalator_flow)"),
            format!("{gate_time} s per person at gates that state no time (gate_time)"),
        ]
    }
}
