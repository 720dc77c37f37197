//! Making people, and placing those who are there at the start.

mod draw;
mod lattice;
mod placement;
mod ways_out;

use jps_geometry::{Bounds, SubroomIndex};

pub(crate) use draw::{Newcomer, draw, radius};
pub(crate) use placement::{place, settle};
pub(crate) use ways_out::WaysOut;

use crate::project::{Group, start_area};
use crate::scene::Scene;

/// The subrooms of a group that reach into `bounds`, each with a weight that is its area there.
pub(crate) fn weighted_subrooms(scene: &Scene, group: &Group, bounds: &Bounds) -> Vec<(SubroomIndex, f64)> {
    let building = scene.building();
    let area = |subroom: SubroomIndex| start_area(&building[subroom], bounds, group.polygon.as_ref());
    let meeting = group.subrooms.iter().copied().filter(|&subroom| building[subroom].bounds().meets(bounds));
    // A box with no area, such as a line, can hold people too.
    meeting.map(|subroom| (subroom, area(subroom).max(1e-9))).collect()
}
