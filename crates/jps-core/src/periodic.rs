//! Periodic corridors: whoever walks out at one end along x comes back in at the other. The two ends are the seam.

use jps_geometry::{Point, Segment, Vector};

/// A line whose ends are this near to the seam, in metres, lies on it.
const SEAM_WIDTH: f64 = 0.03;
/// The shortest corridor, in metres. In a shorter one people would act on themselves.
pub(crate) const MIN_PERIOD: f64 = 4.0;

/// The x at which the corridor begins and ends. Without one, no method has any effect.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Periodic(pub Option<(f64, f64)>);

impl Periodic {
    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    /// Whether `line` lies on the seam. A wall or door that is drawn there does not count.
    #[inline]
    pub fn is_seam(&self, line: &Segment) -> bool {
        let is_at = |x: f64| (line.start.x - x).abs() < SEAM_WIDTH && (line.end.x - x).abs() < SEAM_WIDTH;
        self.0.is_some_and(|(from, to)| is_at(from) || is_at(to))
    }

    #[inline]
    pub fn distance_to_seam(&self, point: Point) -> f64 {
        self.0.map_or(f64::INFINITY, |(from, to)| (point.x - from).abs().min((point.x - to).abs()))
    }

    /// What must be added to x after `step`, to stay in the corridor.
    #[inline]
    pub fn wrap(&self, step: &Segment) -> f64 {
        match self.0 {
            Some((from, to)) if step.start.x < to && step.end.x >= to => from - to,
            Some((from, to)) if step.start.x >= from && step.end.x < from => to - from,
            _ => 0.0,
        }
    }

    /// The shifts along x at which everybody appears again.
    #[inline]
    pub fn shifts(&self) -> impl Iterator<Item = f64> + use<> {
        self.0.into_iter().flat_map(|(from, to)| [from - to, to - from])
    }

    /// Whether `offset` leads from one point to the other across the seam.
    pub fn is_across_seam(&self, from: Point, to: Point, offset: Vector) -> bool {
        self.is_on() && (to.x - from.x - offset.x).abs() > MIN_PERIOD / 2.0
    }
}
