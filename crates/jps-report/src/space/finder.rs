//! Which subroom somebody stands in.

use std::ops::Range;

use jps_geometry::{Bounds, BoxIndex, Building, Point, SubroomIndex};

/// A floor may lie this far above a person's z, or beside them, and still be theirs. In metres.
pub(crate) const SLACK: f64 = 0.5;
/// How far z may lie above a person's floor, in metres: experiments give the height of the head.
pub(crate) const ABOVE_FLOOR: Range<f64> = -SLACK..2.3;

/// Finds the subrooms of one building. Internal to jps.
#[derive(Debug)]
pub struct SubroomFinder(BoxIndex);

impl SubroomFinder {
    /// The finder for this building.
    pub fn new(building: &Building) -> Self {
        Self(BoxIndex::new(building.subrooms().iter().map(|subroom| subroom.bounds().grown(SLACK))))
    }

    /// The subroom of somebody whose z is that of their feet or their head. Those just off the floor count as on it.
    pub fn under(&self, building: &Building, point: Point, z: f64) -> Option<SubroomIndex> {
        self.best(building, point, z, ABOVE_FLOOR)
    }

    /// The same, or else the subroom there that is nearest in height.
    pub fn nearest(&self, building: &Building, point: Point, z: f64) -> Option<SubroomIndex> {
        self.under(building, point, z).or_else(|| self.best(building, point, z, f64::MIN..f64::MAX))
    }

    fn best(&self, building: &Building, point: Point, z: f64, heights: Range<f64>) -> Option<SubroomIndex> {
        let mut best: Option<((bool, f64), usize)> = None;
        self.0.within(&Bounds::at(point), |index| {
            let subroom = &building.subrooms()[index];
            let above = z - subroom.plane.height(point);
            if !heights.contains(&above) {
                return;
            }
            let is_inside = subroom.contains(point);
            let rank =
                (!is_inside, if is_inside { above.abs() } else { above.abs() + subroom.clearance(point, SLACK) });
            if best.is_none_or(|best| rank < best.0) && (is_inside || subroom.clearance(point, SLACK) < SLACK) {
                best = Some((rank, index));
            }
        });
        best.map(|(_, index)| SubroomIndex(index as u32))
    }
}
