//! Doors that stay in their wall. A door is moved or resized by closing its wall, and opening that anew.

use std::collections::BTreeSet;

use jps_geometry::{Bounds, Point, Segment, Vector};
use jps_input::Fault;

use super::draft::{Draft, Line};
use super::{SHORTEST_LINE, is_plain_door, shifted};
use crate::doorway::{Opening, SAME_LINE, THICKEST_WALL, is_parallel, uncovered};
use crate::drawing::{Item, Key, Kind, sides};
use crate::parts::is_part;

/// A door that is dropped this near to a wall, in metres, goes into it.
const PULL: f64 = 0.5;

/// A doorway that has been closed.
struct Closed {
    opening: Opening,
    /// The faces that are drawn. A geometry does not have the outer one of an outer wall.
    faces: Vec<f64>,
    z: f64,
}

impl Draft<'_> {
    /// A door with the jambs at its ends.
    fn opening_of(&self, door: Segment, z: f64) -> Opening {
        let mut opening = Opening::in_single_wall(door);
        let reach = |end: Point| {
            let across =
                self.lines_at(end, z).into_iter().filter(|line| line.is_wall() && !is_parallel(&door, &line.segment));
            let asides = across.flat_map(|line| line.ends()).map(|end| opening.aside(end));
            asides.fold([0.0f64; 2], |[low, high], aside| [low.min(aside), high.max(aside)])
        };
        let [a, b] = [door.start, door.end].map(reach);
        let faces = [a[0].max(b[0]), a[1].min(b[1])];
        if faces[1] - faces[0] <= THICKEST_WALL + SAME_LINE {
            opening.faces = faces;
        }
        opening
    }

    /// The walls that run along a line: one, or the lines of a double wall with no floor between them.
    fn wall_along(&self, line: Segment, z: f64) -> Option<Opening> {
        let mut opening = Opening::in_single_wall(line);
        let middle = line.length() / 2.0;
        let is_beside = |wall: &Line| {
            let [from, to] = opening.span(&wall.segment);
            wall.is_wall() && is_parallel(&line, &wall.segment) && (from..=to).contains(&middle)
        };
        let walls = self.lines(&opening.surroundings(), z).into_iter().filter(is_beside);
        let mut asides: Vec<f64> = walls.map(|wall| opening.aside(wall.segment.nearest(line.middle()))).collect();
        asides.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
        let is_in_wall = asides.first()?.abs() < SAME_LINE;
        let mut faces = [0.0f64; 2];
        for aside in asides {
            let side = usize::from(aside > 0.0);
            let is_hollow = !self.floors().is_floor(opening.at(middle, faces[side].midpoint(aside)), z);
            if is_hollow && (aside - faces[1 - side]).abs() <= THICKEST_WALL + SAME_LINE {
                faces[side] = aside;
            }
        }
        opening.faces = faces;
        (is_in_wall || (faces[0] < 0.0 && faces[1] > 0.0)).then_some(opening)
    }

    /// Fills a door's doorway with wall. Nothing for a door that stands free.
    fn close(&mut self, key: Key) -> Option<Closed> {
        let door = self.current(key)?;
        let (line, z) = (door.line(), door.z());
        let is_held = |end: Point| self.lines_at(end, z).iter().any(|other| other.key != key);
        if line.length() == 0.0 || !is_held(line.start) || !is_held(line.end) {
            return None;
        }
        let mut opening = self.opening_of(line, z);
        let ends = [0.0, line.length()];
        let goes_on = |along: f64, face: f64| {
            let lines = self.lines_at(opening.at(along, face), z);
            lines.iter().any(|other| other.key != key && is_parallel(&line, &other.segment))
        };
        let is_joined = |along: f64, face: f64| {
            let is_jamb = |other: &Line| opening.jambs().iter().any(|jamb| other.lies_on(jamb));
            self.lines_at(opening.at(along, face), z).iter().any(|other| other.key != key && !is_jamb(other))
        };
        let mut faces: Vec<f64> = opening.faces.into();
        faces.retain(|&face| opening.is_double() && ends.iter().any(|&along| is_joined(along, face)));
        let spare_jambs: Vec<Segment> = (ends.iter().zip(opening.jambs()))
            .filter(|(along, _)| {
                faces.len() == 1 || (faces.len() == 2 && faces.iter().all(|&face| goes_on(**along, face)))
            })
            .map(|own| own.1)
            .collect();
        if faces.is_empty() {
            (opening.faces, faces) = ([0.0; 2], vec![0.0]);
        }
        let walls: Vec<Line> = self.lines(&opening.surroundings(), z).into_iter().filter(Line::is_wall).collect();
        for wall in walls.iter().filter(|wall| spare_jambs.iter().any(|jamb| wall.lies_on(jamb))) {
            self.remove(wall.key);
        }
        for &face in &faces {
            let whole = Segment::new(opening.at(0.0, face), opening.at(line.length(), face));
            for gap in uncovered(whole, walls.iter().map(|wall| wall.segment)) {
                self.add_wall(gap, z);
                self.join_straight(gap.start, z);
                self.join_straight(gap.end, z);
            }
        }
        Some(Closed { opening, faces, z })
    }

    /// Makes one wall of two that go on straight from each other, where no other meets them.
    pub(super) fn join_straight(&mut self, joint: Point, z: f64) {
        let walls: Vec<Line> = self.lines_at(joint, z).into_iter().filter(Line::is_wall).collect();
        let [first, second] = walls[..] else { return };
        let Some((a, b)) = first.leaving(joint).zip(second.leaving(joint)) else { return };
        let whole = Segment::new(a.end, b.end);
        if whole.distance(joint) < 1e-5 {
            self.lay(first.key, if first.segment.start == a.end { whole } else { whole.reversed() });
            self.remove(second.key);
        }
    }

    /// Cuts both lines of a double wall, and gives it jambs. A single wall stays whole under its door.
    fn open(&mut self, opening: &Opening, z: f64) {
        if !opening.is_double() {
            return;
        }
        let walls = |draft: &Self| draft.lines(&opening.surroundings(), z).into_iter().filter(Line::is_wall);
        for wall in walls(self) {
            if let Some(rest) = opening.cut(&wall.segment) {
                self.remove(wall.key);
                rest.into_iter().for_each(|part| self.add_wall(part, z));
            }
        }
        for jamb in opening.jambs() {
            for part in uncovered(jamb, walls(self).map(|wall| wall.segment)) {
                self.add_wall(part, z);
            }
        }
    }

    /// From where to where along its line the wall is unbroken round a place, as far as `reach` from it.
    fn free_span(&self, key: Key, closed: &Closed, place: f64, reach: f64) -> Option<[f64; 2]> {
        let Closed { opening, faces, z } = closed;
        let mut span = [place - reach, place + reach];
        let face_line = |face: f64| Segment::new(opening.at(place - reach, face), opening.at(place + reach, face));
        let lines = self.lines(&face_line(0.0).bounds().grown(THICKEST_WALL), *z);
        let mut stops: Vec<[f64; 2]> = Vec::new();
        for face in faces.iter().map(|&face| face_line(face)) {
            let walls = lines.iter().filter(|line| line.is_wall() && is_parallel(&face, &line.segment));
            stops.extend(uncovered(face, walls.map(|wall| wall.segment)).iter().map(|gap| opening.span(gap)));
            for line in lines.iter().filter(|line| line.key != key) {
                if !is_parallel(&face, &line.segment) {
                    let touching = line.ends().into_iter().filter(|&end| face.distance(end) < SAME_LINE);
                    let meetings = touching.chain(face.crossing(&line.segment).map(|share| face.at(share)));
                    stops.extend(meetings.map(|point| [opening.along(point); 2]));
                } else if !line.is_wall() && opening.holds(&line.segment) {
                    stops.push(opening.span(&line.segment));
                }
            }
        }
        for [from, to] in stops {
            if to <= place {
                span[0] = span[0].max(to);
            } else if from >= place {
                span[1] = span[1].min(from);
            } else {
                return None;
            }
        }
        Some(span)
    }

    /// Puts a door of this width into a closed wall, with its middle as near to `wanted` as the wall round `place` allows.
    fn seat(&mut self, key: Key, closed: &Closed, place: f64, wanted: f64, width: f64) -> Result<(), Fault> {
        let [from, to] = self.free_span(key, closed, place, (wanted - place).abs() + width + 1.0).unwrap_or([place; 2]);
        if to - from < width - 1e-6 {
            let fault =
                Fault::error(format!("the wall has room for a door of {:.2} m there, and not {width:.2} m", to - from));
            return Err(fault.help("move the wall or the door beside it first"));
        }
        let start = (wanted - width / 2.0).min(to - width).max(from);
        let line = Segment::new(closed.opening.at(start, 0.0), closed.opening.at(start + width, 0.0));
        self.lay(key, line);
        self.open(&Opening { line, ..closed.opening }, closed.z);
        Ok(())
    }

    pub(super) fn resize_door(&mut self, key: Key, width: f64) -> Result<(), Fault> {
        let middle = self.item(key)?.line().length() / 2.0;
        self.respan(key, [middle - width / 2.0, middle + width / 2.0])
    }

    pub(super) fn move_door_end(&mut self, key: Key, corner: usize, to: Point) -> Result<(), Fault> {
        let line = self.item(key)?.line();
        let mut span = [0.0, line.length()];
        span[corner] = Opening::in_single_wall(line).along(to);
        if span[1] - span[0] < SHORTEST_LINE {
            return Err(Fault::error("the door would have no width").help("to close it, delete it"));
        }
        self.respan(key, span)
    }

    fn respan(&mut self, key: Key, [from, to]: [f64; 2]) -> Result<(), Fault> {
        let ruler = Opening::in_single_wall(self.item(key)?.line());
        match self.close(key) {
            Some(closed) => self.seat(key, &closed, ruler.line.length() / 2.0, from.midpoint(to), to - from)?,
            None => self.lay(key, Segment::new(ruler.at(from, 0.0), ruler.at(to, 0.0))),
        }
        Ok(())
    }

    /// A door slides along its wall, or goes into the one that it is dropped on.
    pub(super) fn move_door(&mut self, key: Key, by: Vector) -> Result<(), Fault> {
        let door = self.item(key)?;
        let (line, z, moved) = (door.line(), door.z(), shifted(door, by));
        let (width, target) = (line.length(), moved.line().middle());
        let meets = |end: Point, is_along: bool| {
            let lines = self.lines_at(end, z);
            lines.iter().any(|own| own.is_wall() && is_parallel(&line, &own.segment) == is_along)
        };
        let is_across_passage =
            |door: Segment| [door.start, door.end].iter().all(|&end| meets(end, false) && !meets(end, true));
        if is_across_passage(line) && !self.opening_of(line, z).is_double() && is_across_passage(moved.line()) {
            self.put(key, moved);
            return Ok(());
        }
        let closed = self.close(key);
        let stays = closed.as_ref().is_some_and(|own| own.opening.aside(target).abs() <= PULL);
        let near = self.lines(&Bounds::at(target).grown(PULL), z).into_iter().filter(Line::is_wall);
        let walls =
            near.map(|wall| wall.segment).filter(|wall| wall.length() >= width && wall.distance(target) <= PULL);
        if let Some(wall) = walls.min_by(|a, b| a.distance(target).total_cmp(&b.distance(target))).filter(|_| !stays) {
            let (middle, half) = (wall.nearest(target), wall.vector().normalize() * width / 2.0);
            if let Some(opening) = self.wall_along(Segment::new(middle - half, middle + half), z) {
                return self.seat(
                    key,
                    &Closed { opening, faces: opening.faces.to_vec(), z },
                    width / 2.0,
                    width / 2.0,
                    width,
                );
            }
        }
        let Some(closed) = closed else {
            self.put(key, moved);
            return Ok(());
        };
        let wanted = closed.opening.along(target);
        self.seat(key, &closed, wanted, wanted, width).or_else(|_| self.seat(key, &closed, width / 2.0, wanted, width))
    }

    /// Opens the double wall that a new door lies in. An obstacle that it lies on becomes a room.
    pub(super) fn make_way_for(&mut self, door: &Item) {
        let (line, z) = (door.line(), door.z());
        if line.length() == 0.0 {
            return;
        } else if let Some(opening) = self.wall_along(line, z) {
            return self.open(&opening, z);
        }
        let drawn = Line { key: 0, kind: Kind::Door, segment: line };
        let is_entered =
            |item: &Item| !is_part(item) && item.is_at(z) && sides(&item.ring()).any(|side| drawn.lies_on(&side));
        let is_at_stair = self.before.of(Kind::Stair).any(|(_, stair)| is_entered(stair));
        if let Some((key, obstacle)) = self.before.of(Kind::Obstacle).find(|own| is_entered(own.1) && !is_at_stair) {
            self.remove(key);
            sides(&obstacle.ring()).for_each(|side| self.add_wall(side, z));
        }
    }

    /// Removes a door, and closes its wall.
    pub(super) fn wall_up(&mut self, key: Key) {
        self.close(key);
        self.remove(key);
    }

    /// The doors at the ends of a stair that was read from a geometry, and so does not own them.
    pub(super) fn doors_of_stair(&self, stair: Key) -> Vec<Key> {
        let is_its = |piece: usize| self.layout.pieces[piece].name == Some(stair);
        let doors = self.layout.doors.iter().filter(|door| is_its(door.inside) || door.beyond.is_some_and(is_its));
        let is_drawn = |key: &Key| self.before.0.get(key).is_some_and(|item| item.kind.is_door() && !is_part(item));
        doors.map(|door| door.key).filter(is_drawn).collect()
    }

    pub(super) fn remove_all(&mut self, keys: &[Key]) {
        let before = self.before;
        let keys: BTreeSet<Key> = keys
            .iter()
            .copied()
            .filter(|key| before.0.get(key).is_some_and(|own| own.kind != Kind::Settings))
            .collect();
        let exits: BTreeSet<Key> = self.layout.exits().map(|exit| exit.key).collect();
        let mut doors = BTreeSet::new();
        let mut unheld = Vec::new();
        for (&key, item) in keys.iter().map(|key| (key, &before.0[key])) {
            let near = || self.lines_before(&item.bounds(), item.z());
            match item.kind {
                Kind::Stair => doors.extend(self.doors_of_stair(key)),
                // A door goes with the wall that it lies on.
                Kind::Wall => {
                    let lines = near();
                    let others =
                        || lines.iter().filter(|own| own.is_wall() && !keys.contains(&own.key)).map(|own| own.segment);
                    let lying = lines.iter().filter(|own| own.kind == Kind::Door && own.lies_on(&item.line()));
                    unheld.extend(
                        lying.filter(|door| !uncovered(door.segment, others()).is_empty()).map(|door| door.key),
                    );
                }
                _ if is_plain_door(item) || (item.kind == Kind::Crossing && exits.contains(&key)) => {
                    let is_beside = |own: &Line| own.touches(item.point(0)) || own.touches(item.point(1));
                    if !near().iter().any(|own| own.is_wall() && keys.contains(&own.key) && is_beside(own)) {
                        doors.insert(key);
                    }
                }
                _ => {}
            }
        }
        for &key in keys.iter().chain(&unheld).filter(|key| !doors.contains(key)) {
            self.remove(key);
        }
        doors.into_iter().for_each(|key| self.wall_up(key));
    }
}
