//! Which subrooms of the file no edit has touched. They are saved as they were read, however odd they are.

use std::collections::BTreeSet;

use jps_geometry::{Bounds, BoxIndex, Building, Point, Segment, Subroom};

use super::JOIN;
use super::ledger::Ids;
use crate::drawing::{DOOR_RULES, Item, Kind, sides};

/// Takes the subrooms that an edit has touched out of `kept`.
pub(super) fn forget_touched(kept: &mut BTreeSet<Ids>, building: &Building, changes: &[[Option<&Item>; 2]]) {
    let changes = changes.iter().filter(|[old, new]| !old.zip(*new).is_some_and(|(old, new)| is_same(old, new)));
    let versions = changes.flat_map(|versions| versions.iter().copied().zip([true, false]));
    let changed: Vec<(&Item, bool)> =
        versions.filter_map(|(item, is_old)| Some((item.filter(|item| item.kind.is_built())?, is_old))).collect();
    let index = BoxIndex::new(changed.iter().map(|own| own.0.bounds().grown(JOIN)));
    for subroom in building.subrooms() {
        let mut is_touched = false;
        index.within(&subroom.bounds(), |at| is_touched = is_touched || touches(changed[at].0, changed[at].1, subroom));
        if is_touched {
            kept.remove(&(subroom.room.0, subroom.id.0));
        }
    }
}

/// Whether the geometry file is the same with both.
pub(crate) fn is_same(old: &Item, new: &Item) -> bool {
    let [before, after] =
        [old, new].map(|item| item.attributes.iter().filter(|(name, _)| !DOOR_RULES.contains(&name.as_str())));
    std::ptr::eq(old, new) || (old.kind == new.kind && old.points == new.points && before.eq(after))
}

fn touches(item: &Item, is_old: bool, subroom: &Subroom) -> bool {
    if item.ids() == Some((subroom.room.0, subroom.id.0)) {
        return true;
    }
    let (low, high) = subroom.heights();
    let is_level = high - low < crate::drawing::SAME_LEVEL;
    let is_at_height = match item.kind {
        Kind::Door | Kind::Crossing if !is_level => {
            item.heights().iter().any(|z| (z - subroom.plane.height(item.line().middle())).abs() <= 0.5)
        }
        Kind::Obstacle => (item.z() - subroom.plane.height(item.point(0))).abs() < 0.02,
        // A stair that is joined to another gets a door to it.
        Kind::Stair if !is_level => item.heights().iter().any(|&z| (z - low).abs().min((z - high).abs()) < 0.02),
        _ => is_level && item.is_at(low),
    };
    let is_on_border = |point: Point| subroom.clearance(point, JOIN) < JOIN;
    let is_inside = |point: Point| subroom.contains(point) && subroom.clearance(point, 0.005) >= 0.005;
    // A new wall along the outside changes nothing, but a door there does.
    let counts_border = is_old || item.kind != Kind::Wall;
    let meets = |line: Segment| {
        let mut shares = vec![0.0, 1.0];
        subroom.edges_within(&line.bounds().grown(JOIN), |edge| {
            let ends = [edge.line.start, edge.line.end].into_iter().filter(|&end| line.distance(end) < JOIN);
            shares.extend(ends.map(|end| line.project(end).clamp(0.0, 1.0)).chain(line.crossing(&edge.line)));
        });
        shares.sort_by(f64::total_cmp);
        let spans = shares.windows(2).filter(|pair| pair[1] - pair[0] > (2.0 * JOIN / line.length()).min(0.9));
        spans
            .map(|pair| line.at(pair[0].midpoint(pair[1])))
            .any(|at| is_inside(at) || (counts_border && is_on_border(at)))
    };
    is_at_height
        && match item.points.len() {
            1 => !is_old && subroom.contains(item.point(0)),
            2 => meets(item.line()),
            _ => sides(&item.ring()).any(meets),
        }
}

/// Whether a point of a level lies in a subroom that is intact.
pub(super) fn covers(subrooms: &[&Subroom], index: &BoxIndex, point: Point, z: f64) -> bool {
    let mut found = false;
    index.within(&Bounds::at(point), |at| {
        let (low, high) = subrooms[at].heights();
        found = found || ((low - z).abs().max((high - z).abs()) < 0.02 && subrooms[at].outline().contains(point));
    });
    found
}
