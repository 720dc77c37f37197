//! Walls that stay joined when one is moved.

use std::collections::BTreeMap;

use jps_geometry::{Bounds, Point, Segment, Vector};
use jps_input::Fault;

use super::draft::{Draft, Line};
use super::following::meeting;
use super::{is_line, shifted};
use crate::doorway::{Opening, SAME_LINE, THICKEST_WALL, is_parallel};
use crate::drawing::{Key, Kind, sides};

/// Lines that move as they are, each with its height.
type Rigid = BTreeMap<Key, (Line, f64)>;

impl Draft<'_> {
    /// The other lines of the double wall that a line is part of.
    pub(super) fn partners(&self, wall: &Segment, z: f64) -> Vec<Line> {
        let ruler = Opening::in_single_wall(*wall);
        let mut lines = self.lines_before(&ruler.surroundings(), z);
        lines.retain(|other| {
            let [from, to] = ruler.span(&other.segment);
            let along = from.max(0.0).midpoint(to.min(wall.length()));
            let aside = ruler.aside(other.segment.nearest(ruler.at(along, 0.0)));
            other.is_wall()
                && is_parallel(wall, &other.segment)
                && (SAME_LINE..=THICKEST_WALL + SAME_LINE).contains(&aside.abs())
                // The two ends of a pier are no double wall.
                && ruler.overlap(&other.segment) > aside.abs().min(wall.length() - SAME_LINE)
                && !self.floors().is_floor(ruler.at(along, aside / 2.0), z)
        });
        lines
    }

    /// A line with all that is the same straight wall: its continuations, its doors with their jambs, and its other face.
    fn whole_wall(&self, first: Line, z: f64) -> Rigid {
        let mut rigid = Rigid::from([(first.key, (first, z))]);
        let mut open = vec![first];
        while let Some(line) = open.pop() {
            let ruler = Opening::in_single_wall(line.segment);
            let near = self.lines_before(&ruler.surroundings(), z);
            let is_along = |other: &&Line| is_parallel(&first.segment, &other.segment);
            let is_in_line = |other: &&Line| ruler.holds(&other.segment) && ruler.overlap(&other.segment) > -SAME_LINE;
            let mut found: Vec<Line> = near.iter().filter(is_along).filter(is_in_line).copied().collect();
            for jamb in near
                .iter()
                .filter(|own| own.is_wall() && !is_along(own) && own.segment.length() <= THICKEST_WALL + SAME_LINE)
            {
                let at_jamb =
                    || near.iter().filter(is_along).filter(|own| own.ends().iter().any(|&end| jamb.touches(end)));
                if at_jamb().any(|own| own.key == line.key) && at_jamb().any(|own| own.kind == Kind::Door) {
                    found.extend(at_jamb());
                }
            }
            if line.is_wall() {
                found.extend(self.partners(&line.segment, z));
            }
            open.extend(found.into_iter().filter(|own| rigid.insert(own.key, (*own, z)).is_none()));
        }
        rigid
    }

    /// A wall moves sideways as a whole, and its corners slide along the walls that they join.
    pub(super) fn move_wall(&mut self, key: Key, by: Vector) -> Result<(), Fault> {
        let item = self.item(key)?;
        let (line, z) = (Line { key, kind: item.kind, segment: item.line() }, item.z());
        if line.segment.length() == 0.0 {
            return self.move_together(&[key], by);
        }
        let rigid = self.whole_wall(line, z);
        let on_rigid = |point: Point| {
            self.lines_before(&Bounds::at(point), z)
                .iter()
                .any(|own| own.touches(point) && rigid.contains_key(&own.key))
        };
        let is_joined = |other: &Line| !rigid.contains_key(&other.key) && !other.ends().into_iter().all(on_rigid);
        let is_free = rigid.values().all(|(own, _)| {
            let meets = |other: &Line| {
                own.ends().iter().any(|&end| other.touches(end)) || other.ends().iter().any(|&end| own.touches(end))
            };
            !self.lines_before(&own.segment.bounds(), z).iter().any(|other| meets(other) && is_joined(other))
        });
        let by = if is_free { by } else { line.segment.left() * by.dot(&line.segment.left()) };
        let slides = |point: Point, others: &[Line]| {
            let moved = Segment::new(point + by, point + by + line.segment.vector());
            let steepness = |own: &Line| own.segment.left().perp(&moved.left()).abs();
            let guide = others.iter().filter(|_| !is_free).max_by(|a, b| steepness(a).total_cmp(&steepness(b)));
            guide.and_then(|guide| meeting(&guide.segment, &moved)).unwrap_or(point + by)
        };
        self.move_hollows(&rigid, by, z);
        self.carry(&rigid, &slides)
    }

    /// A marker that says that the inside of a thick wall is no floor stays in it.
    fn move_hollows(&mut self, rigid: &Rigid, by: Vector, z: f64) {
        let before = self.before;
        for (key, marker) in before.of(Kind::Outside).filter(|(_, own)| own.is_at(z) && own.points.len() == 1) {
            let at = marker.point(0);
            let near = self.lines_before(&Bounds::at(at).grown(THICKEST_WALL), z);
            let ways: Vec<Vector> = near
                .iter()
                .filter(|own| rigid.contains_key(&own.key))
                .map(|own| own.segment.nearest(at) - at)
                .collect();
            if ways.iter().any(|a| ways.iter().any(|b| a.dot(b) < 0.0 && (a - b).norm() <= THICKEST_WALL + SAME_LINE)) {
                self.put(key, shifted(marker, by));
            }
        }
    }

    /// Several items move as they are, with the doors in their walls. Lines that join them stretch.
    pub(super) fn move_together(&mut self, keys: &[Key], by: Vector) -> Result<(), Fault> {
        let mut rigid = Rigid::new();
        for &key in keys {
            let item = self.item(key)?;
            if is_line(item) {
                rigid.insert(key, (Line { key, kind: item.kind, segment: item.line() }, item.z()));
                continue;
            }
            self.put(key, shifted(item, by));
            if item.get("bare").is_some() {
                self.take_well(key, by, &mut rigid)?;
            }
        }
        for (line, z) in rigid.values().copied().collect::<Vec<_>>() {
            for door in self.lines_before(&line.segment.bounds(), z).into_iter().filter(|own| own.kind == Kind::Door) {
                let is_held = |end: Point| {
                    self.lines_before(&Bounds::at(end), z)
                        .iter()
                        .any(|own| own.touches(end) && rigid.contains_key(&own.key))
                };
                if door.ends().into_iter().all(is_held) {
                    rigid.insert(door.key, (door, z));
                }
            }
        }
        self.carry(&rigid, &|point, _| point + by)
    }

    /// A stair that was read from a geometry has its ends and its well as items of their own.
    fn take_well(&mut self, key: Key, by: Vector, rigid: &mut Rigid) -> Result<(), Fault> {
        let (stair, before) = (self.item(key)?, self.before);
        for z in stair.heights() {
            let near = self.lines_before(&stair.bounds(), z).into_iter();
            rigid.extend(
                near.filter(|own| sides(&stair.ring()).any(|side| own.lies_on(&side))).map(|own| (own.key, (own, z))),
            );
            for (key, marker) in
                before.of(Kind::Outside).filter(|own| own.1.is_at(z) && stair.polygon().contains(own.1.point(0)))
            {
                self.put(key, shifted(marker, by));
            }
        }
        Ok(())
    }

    /// Moves rigid lines, and the ends that lie on them. `target` gets a point and the other lines through it.
    fn carry(&mut self, rigid: &Rigid, target: &dyn Fn(Point, &[Line]) -> Point) -> Result<(), Fault> {
        let mut moved = Vec::new();
        let mut followers = BTreeMap::<Key, (Line, f64)>::new();
        let place = |point: Point, z: f64| {
            let mut lines = self.lines_before(&Bounds::at(point), z);
            lines.retain(|own| own.touches(point));
            let is_carried = lines.iter().any(|own| rigid.contains_key(&own.key));
            lines.retain(|own| !rigid.contains_key(&own.key));
            if is_carried { target(point, &lines) } else { point }
        };
        for &(line, z) in rigid.values() {
            let near = self.lines_before(&line.segment.bounds(), z).into_iter();
            let joined =
                near.filter(|own| !rigid.contains_key(&own.key) && own.ends().iter().any(|&end| line.touches(end)));
            followers.extend(joined.map(|own| (own.key, (own, z))));
        }
        // A door that lies on a follower is laid anew with that.
        let is_lying = |door: &Line, z: f64| {
            let walls = self.lines_before(&door.segment.bounds(), z);
            door.kind == Kind::Door && walls.iter().any(|wall| wall.is_wall() && door.lies_on(&wall.segment))
        };
        followers.retain(|_, (line, z)| !is_lying(line, *z));
        for &(line, z) in rigid.values().chain(followers.values()) {
            moved.push((line, Segment::new(place(line.segment.start, z), place(line.segment.end, z)), z));
        }
        self.lay_all(&moved)
    }
}
