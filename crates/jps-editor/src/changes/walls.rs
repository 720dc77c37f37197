//! Walls that stay joined when one is moved or resized.

use std::collections::BTreeMap;

use jps_geometry::{Bounds, Point, Segment, Vector};
use jps_input::Fault;

use super::draft::{Draft, Line, is_same_place};
use super::{SHORTEST_LINE, is_line, shifted};
use crate::doorway::{Opening, SAME_LINE, THICKEST_WALL, is_parallel, uncovered};
use crate::drawing::{Key, Kind, sides};

/// A corner slides along its other wall only if the sine of the angle between them is at least this.
const STEEP: f64 = 0.3;

/// Lines that move as they are, each with its height.
type Rigid = BTreeMap<Key, (Line, f64)>;

/// Where the lines through two segments meet, unless they do so at a flat angle.
fn meeting(line: &Segment, other: &Segment) -> Option<Point> {
    let (from, to) = (other.side(line.start), other.side(line.end));
    (line.left().perp(&other.left()).abs() >= STEEP).then(|| line.at(from / (from - to)))
}

impl Draft<'_> {
    /// The other lines of the double wall that a line is part of.
    fn partners(&self, wall: &Segment, z: f64) -> Vec<Line> {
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

    /// Gives lines their new ends, and then mends what that has left behind.
    fn lay_all(&mut self, moved: &[(Line, Segment, f64)]) -> Result<(), Fault> {
        for (line, to, _) in moved {
            self.lay(line.key, *to);
        }
        for &(line, to, z) in moved.iter().filter(|own| (own.1.vector() - own.0.segment.vector()).norm() > 1e-9) {
            if to.length() < SAME_LINE
                || (is_parallel(&to, &line.segment) && to.vector().dot(&line.segment.vector()) < 0.0)
            {
                self.swallow(line, to, z)?;
            } else if line.is_wall() {
                self.bring_along(line, to, z)?;
            }
        }
        Ok(())
    }

    /// A piece of wall whose end has been pushed past its other end is gone, and the next piece is shortened.
    fn swallow(&mut self, line: Line, to: Segment, z: f64) -> Result<(), Fault> {
        let blocked = || Fault::error("the wall would pass a door or a corner").help("move or delete that first");
        let (mut joint, end) =
            if is_same_place(to.start, line.segment.start) { (to.start, to.end) } else { (to.end, to.start) };
        let mut piece = line;
        loop {
            let lines = self.lines(&piece.segment.bounds(), z);
            if !piece.is_wall() || lines.iter().any(|own| own.kind == Kind::Door && own.lies_on(&piece.segment)) {
                return Err(blocked());
            }
            self.remove(piece.key);
            if is_same_place(joint, end) {
                return Ok(());
            }
            let onward = |own: Line| {
                let next = own.leaving(joint)?;
                (is_parallel(&next, &line.segment) && next.vector().dot(&(end - joint)) > 0.0).then_some((own, next))
            };
            let next;
            (piece, next) = self.lines_at(joint, z).into_iter().find_map(onward).ok_or_else(blocked)?;
            if piece.is_wall() && next.length() > (end - joint).norm() + SAME_LINE {
                self.lay(piece.key, Segment::new(end, next.end));
                return self.bring_along(piece, Segment::new(end, next.end), z);
            }
            joint = next.end;
        }
    }

    /// The doors on a wall that has turned or shrunk stay on it, and so do the ends of walls that met it on the way.
    fn bring_along(&mut self, wall: Line, to: Segment, z: f64) -> Result<(), Fault> {
        let ruler = Opening::in_single_wall(to);
        let laid = Line { segment: to, ..wall };
        for other in self.lines_before(&wall.segment.bounds(), z).into_iter().filter(|own| own.key != wall.key) {
            let Some(now) = self.current(other.key).map(|item| item.line()) else { continue };
            if other.kind == Kind::Door && other.lies_on(&wall.segment) {
                let width = other.segment.length();
                if laid.touches(now.start) && laid.touches(now.end) && (now.length() - width).abs() < 1e-6 {
                    continue;
                } else if to.length() < width {
                    return Err(
                        Fault::error("the wall would be shorter than its door").help("narrow or delete the door first")
                    );
                }
                let start = (ruler.along(now.middle()) - width / 2.0).min(to.length() - width).max(0.0);
                let door = Segment::new(ruler.at(start, 0.0), ruler.at(start + width, 0.0));
                self.lay(other.key, if door.vector().dot(&now.vector()) < 0.0 { door.reversed() } else { door });
            } else if let Some(joint) = meeting(&now, &to).filter(|&joint| laid.touches(joint)) {
                let follows = |end: Point, old: Point| {
                    if end == old && wall.touches(old) && !laid.touches(end) { joint } else { end }
                };
                let new = Segment::new(follows(now.start, other.segment.start), follows(now.end, other.segment.end));
                if new != now && new.vector().dot(&now.vector()) > 0.0 {
                    self.lay(other.key, new);
                    self.bring_doors(other, new, z)?;
                }
            }
        }
        Ok(())
    }

    /// The same for a wall that has only become longer or shorter.
    fn bring_doors(&mut self, wall: Line, to: Segment, z: f64) -> Result<(), Fault> {
        let has_door = self
            .lines_before(&wall.segment.bounds(), z)
            .iter()
            .any(|own| own.kind == Kind::Door && own.lies_on(&wall.segment));
        if wall.is_wall() && has_door { self.bring_along(wall, to, z) } else { Ok(()) }
    }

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

    /// Moves the start of a wall. Whatever forms a corner with it follows, and so does the other line of a double wall.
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
