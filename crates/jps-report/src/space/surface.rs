//! The floors of a building in which some lie over others, as one surface that runs over slopes and through doors.

use std::collections::HashMap;

use jps_geometry::{Bounds, BoxIndex, Building, Plane, Point, Segment, Subroom, SubroomIndex, Vector};

use super::convex::{Convex, Corner, Edge, HalfPlane, area_of};
use super::finder::SLACK;
use super::mesh::{Part, convex_parts};

/// People who differ by 2 m in height are not neighbours, since one could stand under the other. It is a little less
/// here, for the rounding of typed heights.
pub(crate) const HEADROOM: f64 = 1.99;
/// Corners this close to a door's line, in metres, lie on it.
const ON_DOOR: f64 = 1e-5;
/// Floors that share less than this in plan, in m², only touch.
const LEAST_OVERLAP: f64 = 0.01;

/// A convex piece of one subroom.
#[derive(Debug)]
pub(crate) struct Facet {
    pub part: Part,
    pub subroom: SubroomIndex,
    pub plane: Plane,
    /// The facets beyond its doors, each with its own stretch of the door.
    beyond: Vec<(u32, Segment)>,
}

#[derive(Debug)]
pub(crate) struct Surface {
    pub facets: Vec<Facet>,
    pub bounds: Bounds,
    boxes: BoxIndex,
}

fn lies_on(door: &Segment, ends: [Point; 2]) -> bool {
    ends.iter().all(|&end| door.distance(end) < ON_DOOR)
}

impl Facet {
    /// Cuts a polygon, whose corners are relative to `origin`, to where this facet is within half the headroom of the
    /// height `z`. So the cells of people who are no neighbours never meet.
    pub fn clip_near_height(&self, polygon: &mut Convex, origin: Point, z: f64) {
        self.part.clip(polygon, origin);
        let above = self.plane.height(origin) - z;
        let gradient = Vector::new(self.plane.a, self.plane.b);
        polygon.clip(HalfPlane { normal: gradient, offset: HEADROOM / 2.0 - above, edge: Edge::Border });
        polygon.clip(HalfPlane { normal: -gradient, offset: HEADROOM / 2.0 + above, edge: Edge::Border });
    }

    /// The facets to which a stretch of one of its doors leads.
    pub fn beyond(&self, [from, to]: [Point; 2]) -> impl Iterator<Item = u32> + '_ {
        let shares_stretch = move |door: &Segment| {
            let [a, b] = [from, to].map(|end| door.nearest(end));
            let middle = Segment::new(a, b).middle();
            (a - b).norm() > ON_DOOR && Segment::new(from, to).distance(middle) < 2.0 * ON_DOOR
        };
        self.beyond.iter().filter(move |(_, door)| shares_stretch(door)).map(|&(facet, _)| facet)
    }

    /// The area in which a polygon on another plane passes over or under this facet. Its corners are relative to
    /// `origin`.
    pub fn area_passed_by(&self, corners: &[Corner], plane: &Plane, origin: Point) -> f64 {
        let mut shared = Convex::default();
        shared.set(corners);
        self.part.clip(&mut shared, origin);
        let gap = |corner: &Corner| (plane.height(origin + corner.at) - self.plane.height(origin + corner.at)).abs();
        if shared.corners().iter().any(|corner| gap(corner) > SLACK) { area_of(shared.corners()) } else { 0.0 }
    }
}

impl Surface {
    pub fn new(building: &Building) -> Self {
        let mut facets: Vec<Facet> = Vec::new();
        let mut sides_by_door: HashMap<_, Vec<(u32, Segment)>> = HashMap::new();
        for index in building.subroom_indices() {
            let subroom: &Subroom = &building[index];
            let doors: Vec<_> = subroom.doors().filter(|&(door, _)| !building[door].is_exit()).collect();
            let door_at = |ends: [Point; 2]| doors.iter().find(|(_, line)| lies_on(line, ends)).map(|&(door, _)| door);
            let borders: Vec<[Point; 2]> =
                subroom.edges().iter().map(|edge| [edge.line.start, edge.line.end]).collect();
            let first = facets.len() as u32;
            let parts = convex_parts(&borders, |point| subroom.contains(point), |ends| door_at(ends).is_some(), first);
            for (number, part) in (first..).zip(parts.unwrap_or_default()) {
                for (side, _) in part.edges().filter(|(_, edge)| *edge == Edge::Door) {
                    sides_by_door.entry(door_at([side.start, side.end])).or_default().push((number, side));
                }
                facets.push(Facet { part, subroom: index, plane: subroom.plane, beyond: Vec::new() });
            }
        }
        for sides in building.door_indices().filter_map(|door| sides_by_door.get(&Some(door))) {
            for &(own, _) in sides {
                let subroom = facets[own as usize].subroom;
                let others = sides.iter().filter(|(other, _)| facets[*other as usize].subroom != subroom);
                let others: Vec<(u32, Segment)> = others.copied().collect();
                facets[own as usize].beyond.extend(others);
            }
        }
        let boxes = BoxIndex::new(facets.iter().map(|facet| facet.part.bounds.grown(ON_DOOR)));
        Self { facets, bounds: building.bounds(), boxes }
    }

    /// The facet of a subroom that holds the point. Its walls are outside, and its inner doors are not.
    pub fn facet_at(&self, point: Point, subroom: SubroomIndex) -> Option<u32> {
        let mut found = None;
        self.boxes.within(&Bounds::at(point), |index| {
            if self.facets[index].subroom == subroom && self.facets[index].part.holds(point) {
                found = Some(index as u32);
            }
        });
        found
    }

    /// The facets whose boxes meet `bounds`, in order.
    pub fn near(&self, bounds: &Bounds) -> impl Iterator<Item = &Facet> + use<'_> {
        let mut found = Vec::new();
        self.boxes.within(bounds, |index| found.push(index));
        found.sort_unstable();
        found.into_iter().map(|index| &self.facets[index])
    }

    /// Whether any floor lies over another.
    pub fn is_stacked(&self) -> bool {
        self.facets.iter().any(|facet| {
            let origin = facet.part.bounds.min;
            let corners = facet.part.polygon(origin);
            self.near(&facet.part.bounds)
                .any(|other| other.area_passed_by(&corners, &facet.plane, origin) > LEAST_OVERLAP)
        })
    }
}
