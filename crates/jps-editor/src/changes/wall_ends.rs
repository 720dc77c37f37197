//! Moving one end of a single or a double wall.

use std::collections::BTreeMap;

use jps_geometry::{Bounds, Point, Segment};
use jps_input::Fault;

use super::SHORTEST_LINE;
use super::draft::{Draft, Line, is_same_place};
use super::following::meeting;
use crate::doorway::{Opening, SAME_LINE, THICKEST_WALL, is_parallel, uncovered};
use crate::drawing::{Key, Kind};

impl Draft<'_> {
    /// The other line of a double wall that ends beside this end, turned so that it starts there.
    fn twin_end(&self, wall: &Segment, z: f64) -> Option<(Line, Segment)> {
        let ruler = Opening::in_single_wall(*wall);
        let beside = |twin: Line| {
            Some((twin, twin.leaving(twin.ends().into_iter().find(|&end| ruler.along(end).abs() < 2.0 * SAME_LINE)?)?))
        };
        self.partners(wall, z).into_iter().find_map(beside)
    }

    /// The other lines that end at the start of a wall, unless a wall goes straight on past it there.
    fn corner_of(&self, key: Key, wall: &Segment, z: f64) -> Vec<Line> {
        let mut lines = self.lines_at(wall.start, z);
        lines.retain(|own| own.key != key && !own.lies_on(wall));
        let across: Vec<&Line> = lines.iter().filter(|own| !is_parallel(wall, &own.segment)).collect();
        let sides: Vec<f64> =
            across.iter().flat_map(|own| own.ends()).map(|end| wall.side(end) / wall.length()).collect();
        if sides.iter().any(|&side| side > SAME_LINE) && sides.iter().any(|&side| side < -SAME_LINE) {
            return Vec::new();
        }
        lines.retain(|own| own.leaving(wall.start).is_some());
        lines
    }

    /// Whatever forms a corner with that end follows, and so does the other line of a double wall.
    pub(super) fn move_wall_end(&mut self, key: Key, corner: usize, to: Point) -> Result<(), Fault> {
        let item = self.item(key)?;
        let (line, z) = (Line { key, kind: item.kind, segment: item.line() }, item.z());
        let wall = if corner == 0 { line.segment } else { line.segment.reversed() };
        if (to - wall.end).norm() < SHORTEST_LINE {
            return Err(Fault::error("the wall would have no length").help("to remove it, delete it"));
        }
        let by = to - wall.start;
        let mut ends = vec![(line, wall.start)];
        let mut cap = None;
        if let Some((twin, other)) = self.twin_end(&wall, z) {
            let mouth = Segment::new(wall.start, other.start);
            let at_ends: Vec<Line> =
                [mouth.start, mouth.end].into_iter().flat_map(|end| self.lines_at(end, z)).collect();
            let is_beyond = |own: &Line| own.is_wall() && is_parallel(&mouth, &own.segment) && !own.lies_on(&mouth);
            ends.push((twin, other.start));
            if at_ends.iter().any(is_beyond) || !at_ends.iter().any(|own| own.lies_on(&mouth)) {
                // It leaves the wall that it stood against, and both are closed.
                cap = Some((mouth, at_ends.iter().any(is_beyond)));
            } else {
                let capping = at_ends.iter().filter(|own| own.key != key && own.key != twin.key);
                ends.extend(
                    capping
                        .flat_map(|own| own.ends().map(|end| (*own, end)))
                        .filter(|own| mouth.distance(own.1) < SAME_LINE),
                );
            }
        } else {
            ends.extend(self.corner_of(key, &wall, z).into_iter().map(|own| (own, wall.start)));
            let is_near = |end: &Point| (end - wall.start).norm() < 1.5 * THICKEST_WALL;
            for end in self
                .partners(&wall, z)
                .iter()
                .flat_map(Line::ends)
                .find(is_near)
                .into_iter()
                .filter(|_| ends.len() > 1)
                .collect::<Vec<_>>()
            {
                ends.extend(
                    self.lines_at(end, z).into_iter().filter(|own| own.leaving(end).is_some()).map(|own| (own, end)),
                );
            }
        }
        let mut moved = BTreeMap::<Key, (Line, Segment, f64)>::new();
        for (own, end) in ends {
            let lies_on_wall = self.lines_at(end, z).iter().any(|wall| wall.is_wall() && own.lies_on(&wall.segment));
            if own.kind == Kind::Door && lies_on_wall {
                continue;
            }
            let entry = moved.entry(own.key).or_insert((own, own.segment, z));
            if is_same_place(own.segment.start, end) {
                entry.1.start = own.segment.start + by;
            } else {
                entry.1.end = own.segment.end + by;
            }
        }
        self.lay_all(&moved.into_values().collect::<Vec<_>>())?;
        if let Some((mouth, was_joined)) = cap {
            let moved = Segment::new(mouth.start + by, mouth.end + by);
            for gap in [mouth].into_iter().filter(|_| was_joined).chain([moved]) {
                let walls = self.lines(&gap.bounds(), z).into_iter().filter(Line::is_wall);
                for part in uncovered(gap, walls.map(|own| own.segment)) {
                    self.add_wall(part, z);
                    self.join_straight(part.start, z);
                    self.join_straight(part.end, z);
                }
            }
        }
        Ok(())
    }

    /// A free end moves rather than a joined one. At a corner the next wall moves with it, so that a room keeps its shape.
    pub(super) fn resize_wall(&mut self, key: Key, length: f64) -> Result<(), Fault> {
        let item = self.item(key)?;
        let (line, z) = (item.line(), item.z());
        let firmness = |wall: Segment| {
            let others: Vec<Line> =
                self.lines_at(wall.start, z).into_iter().filter(|own| own.key != key && !own.lies_on(&wall)).collect();
            let has_door = self
                .lines(&Bounds::at(wall.start).grown(THICKEST_WALL), z)
                .iter()
                .any(|own| own.kind == Kind::Door && !own.lies_on(&wall));
            match self.twin_end(&wall, z) {
                _ if others.is_empty() => 0,
                Some(_) if others.iter().all(|own| own.segment.length() <= THICKEST_WALL) && !has_door => 0,
                _ if has_door => 2,
                _ => 1,
            }
        };
        let corner = usize::from(firmness(line.reversed()) <= firmness(line));
        let wall = if corner == 0 { line } else { line.reversed() };
        let to = wall.at(1.0 - length / line.length());
        match self.corner_of(key, &wall, z)[..] {
            [next, ..]
                if self.twin_end(&wall, z).is_none()
                    && let Some(joint) = meeting(&wall, &next.segment) =>
            {
                self.move_wall(next.key, to - joint)
            }
            _ => self.move_wall_end(key, corner, to),
        }
    }
}
