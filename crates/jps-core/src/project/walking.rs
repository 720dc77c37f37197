//! The settings of walking that hold for everybody.

use super::design::Design;
use super::model::{BodyKind, Model};
use crate::periodic::Periodic;

/// How people walk.
#[derive(Clone, Debug)]
pub(crate) struct Walking {
    pub model: Model,
    /// In seconds.
    pub step: f64,
    pub ellipse: Ellipse,
    pub strategy: ExitStrategy,
    pub periodic: Periodic,
    pub waiting: WaitingStrategy,
    /// Whether people keep their time gap to those who have just left.
    pub follows_through_exits: bool,
    /// Whether people spread over the width of openings, and a corner pushes them once, as a door post does.
    pub uses_whole_width: bool,
    /// Whether it began as a preset. Then a waiting area takes no more than its greatest number.
    pub is_preset: bool,
    pub design: Option<Design>,
    /// Whether people who block each other are led past by a rule.
    pub frees_deadlocks: bool,
    /// Whether the way to a goal bends on the sides of the floor's triangles.
    pub follows_triangles: bool,
}

/// The shape in which people see each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outline {
    Elastic(Ellipse),
    Turning,
    Disc,
}

impl Walking {
    /// The speed on the level of somebody who would walk at `speed`.
    pub fn allowed_speed(&self, speed: f64) -> f64 {
        self.design.map_or(speed, |design| speed.min(design.max_speed))
    }

    pub fn outline(&self) -> Outline {
        match self.model.kind.bodies {
            BodyKind::Turning => Outline::Turning,
            BodyKind::Tapering => Outline::Elastic(Ellipse::Tapering),
            BodyKind::Disc => Outline::Disc,
            BodyKind::Round | BodyKind::Elastic => Outline::Elastic(self.ellipse),
        }
    }

    /// Whether a wide opening has several lanes. The other strategies say which point of a door people walk to.
    pub fn has_lanes(&self) -> bool {
        self.uses_whole_width && matches!(self.strategy, ExitStrategy::Nearest | ExitStrategy::NearestForBody)
    }
}

/// How a body's semi-axis across the heading depends on speed. Along the heading it is always amin + atau·|v|.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ellipse {
    /// As in JuPedSim 0.7: (bmin + 0.49·exp(−1.17·|v|))/2, and bmin/2 at rest.
    Swaying,
    /// From bmax at rest to bmin at the desired speed (Chraibi, Seyfried and Schadschneider 2010).
    Narrowing,
    /// The same, and narrower still at a higher speed. Model 15 always has it.
    Tapering,
}

/// Which point of a door or a navigation line people walk to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExitStrategy {
    /// Its middle.
    Middle,
    /// The nearest point at which the body fits.
    NearestForBody,
    /// The foot of the perpendicular if that is on the line, or else the middle.
    FootOrMiddle,
    /// The nearest point that is 0.2 m from the ends.
    Nearest,
}

/// Where people wait, in a waiting area or before a door that is closed for a while.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WaitingStrategy {
    /// At the door, or at the centre of the area. In model 11, people spread over an area.
    AtTarget,
    /// At the centre of the subroom or the area.
    InTheMiddle,
    /// At a random spot of the subroom or the area.
    Anywhere,
}
