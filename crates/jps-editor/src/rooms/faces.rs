//! The areas that the edges of a network enclose.

use std::ops::Range;

use jps_geometry::{Bounds, Link, PlaneGraph, Point, Polygon, Segment};

use crate::drawing::signed_area;

/// A closed area.
pub(crate) struct Face {
    /// The walk round it, and then those round what stands free in it.
    pub walks: Vec<Range<usize>>,
    /// Without what stands in it.
    pub area: f64,
    /// Which connected part of the network goes round it.
    pub part: usize,
}

pub(crate) struct Faces {
    pub network: PlaneGraph,
    /// Those of a part come after the face that the part stands in.
    pub faces: Vec<Face>,
    /// For each connected part, the face that it stands in.
    pub parents: Vec<Option<usize>>,
    /// All walks, one after another.
    links: Vec<Link>,
    face_of: Vec<Option<u32>>,
    left: f64,
}

impl Faces {
    pub fn new(network: PlaneGraph) -> Self {
        let (count, left) = (2 * network.edges.len(), Bounds::around(network.points.iter().copied()).min.x);
        let (faces, parents, links) = Default::default();
        let mut this = Self { network, faces, parents, links, face_of: vec![None; count], left };
        let next = this.network.successors();
        let mut starts: Vec<(f64, Link)> = (0..count).map(|link| (this.start(link).x, link)).collect();
        starts.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        // Going from left to right, whatever lies round a part is known before the part is reached.
        let mut is_walked = vec![false; count];
        for (_, start) in starts {
            let (mut open, mut walks) = (vec![start], Vec::new());
            while let Some(mut link) = open.pop() {
                let from = this.links.len();
                while !std::mem::replace(&mut is_walked[link], true) {
                    this.links.push(link);
                    open.push(link ^ 1);
                    link = next[link];
                }
                walks.extend((from < this.links.len()).then_some(from..this.links.len()));
            }
            if !walks.is_empty() {
                this.add_part(this.start(start), walks);
            }
        }
        this
    }

    fn add_part(&mut self, leftmost: Point, walks: Vec<Range<usize>>) {
        let area =
            |walk: &Range<usize>| self.walk(walk).iter().map(|&link| self.line(link).side(leftmost)).sum::<f64>() / 2.0;
        let areas: Vec<f64> = walks.iter().map(area).collect();
        let outer = (0..areas.len()).min_by(|&a, &b| areas[a].total_cmp(&areas[b]));
        let (parent, part) = (self.face_at(Point::new(leftmost.x - 1e-7, leftmost.y)), self.parents.len());
        self.parents.push(parent);
        for (place, (walk, area)) in walks.into_iter().zip(areas).enumerate() {
            let is_face = Some(place) != outer;
            self.faces.extend(is_face.then(|| Face { walks: Vec::new(), area: 0.0, part }));
            let Some(face) = (if is_face { Some(self.faces.len() - 1) } else { parent }) else { continue };
            self.links[walk.clone()].iter().for_each(|&link| self.face_of[link] = Some(face as u32));
            self.faces[face].area += area;
            self.faces[face].walks.push(walk);
        }
    }

    #[inline]
    pub fn line(&self, link: Link) -> Segment {
        self.network.link_line(link)
    }

    #[inline]
    fn start(&self, link: Link) -> Point {
        self.network.points[self.network.tail(link)]
    }

    /// The line that a link comes from.
    pub fn source(&self, link: Link) -> usize {
        self.network.edges[link / 2].source as usize
    }

    /// The face to the left of a link, or nothing for the open.
    pub fn face_of(&self, link: Link) -> Option<usize> {
        self.face_of[link].map(|face| face as usize)
    }

    pub fn walk(&self, walk: &Range<usize>) -> &[Link] {
        &self.links[walk.clone()]
    }

    /// All links round a face.
    pub fn links(&self, face: usize) -> impl Iterator<Item = Link> + Clone {
        self.faces[face].walks.iter().flat_map(|walk| self.walk(walk)).copied()
    }

    /// The face that holds a point, found from the nearest edge to its left.
    pub fn face_at(&self, point: Point) -> Option<usize> {
        // Plans have round numbers, so a ray at this odd height meets no corner.
        let (y, mut reach) = (point.y + 1.234e-7, 2.0);
        loop {
            let (from, mut best) = (point.x - reach, None::<(f64, Link)>);
            self.network.index.within(&Bounds { min: Point::new(from, y), max: Point::new(point.x, y) }, |edge| {
                let line = self.network.line(edge);
                let x = line.at((y - line.start.y) / line.vector().y).x;
                if (line.start.y > y) != (line.end.y > y) && x < point.x && x >= best.map_or(from, |best| best.0) {
                    best = Some((x, 2 * edge + usize::from(line.end.y > y)));
                }
            });
            if best.is_some() || from < self.left {
                return self.face_of(best?.1);
            }
            reach *= 8.0;
        }
    }

    pub fn polygon(&self, face: usize) -> Polygon {
        let walks = &self.faces[face].walks;
        let mut holes: Vec<Vec<Point>> = walks.iter().flat_map(|walk| self.network.rings(self.walk(walk))).collect();
        let outer = (0..holes.len()).max_by(|&a, &b| signed_area(&holes[a]).total_cmp(&signed_area(&holes[b])));
        let outline =
            outer.map_or_else(|| self.links(face).map(|link| self.start(link)).collect(), |outer| holes.remove(outer));
        Polygon { outline, holes }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::sides;

    fn square(left: f64, size: f64) -> Vec<Segment> {
        let corners = [(0.0, 0.0), (size, 0.0), (size, size), (0.0, size)].map(|(x, y)| Point::new(left + x, left + y));
        sides(&corners).collect()
    }

    #[test]
    fn a_wall_that_ends_short_still_divides_and_islands_find_their_faces() {
        let divider = Segment::new(Point::new(7.0, 0.004), Point::new(7.0, 12.0));
        let lines = [square(0.0, 10.0), square(1.0, 4.0), square(2.0, 1.0), square(0.0, 10.0), vec![divider]].concat();
        let faces = Faces::new(PlaneGraph::welded(&lines, 0.01).unwrap());
        let area_at = |x, y| faces.face_at(Point::new(x, y)).map(|face| faces.polygon(face).area().round());
        let areas = [area_at(0.5, 2.0), area_at(4.0, 2.0), area_at(2.5, 2.5), area_at(8.0, 2.0), area_at(11.0, 2.0)];
        assert_eq!(areas, [Some(54.0), Some(15.0), Some(1.0), Some(30.0), None]);
        assert_eq!((faces.network.repairs.overlaps, faces.faces.len()), (4, 4));
    }
}
