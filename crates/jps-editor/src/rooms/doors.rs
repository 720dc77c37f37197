//! Finding what lies on either side of each door.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use jps_geometry::{Door, DoorKind, Segment, Subroom};

use super::ledger::DoorName;
use super::sheet::{Source, Use};
use super::{Finder, JOIN, TOLERANCE};
use crate::drawing::{Item, Key, Kind, OUTSIDE, SAME_LEVEL};
use crate::parts::Built;

pub(super) struct DrawnDoor {
    /// Of the door, or of the stair that it ends.
    key: Key,
    pub name: DoorName,
    pub item: Arc<Item>,
}

/// A door that has found its place.
#[derive(Clone, Debug)]
pub(crate) struct Doorway {
    /// Of the door, or of the stair or the part that it belongs to.
    pub key: Key,
    pub(super) name: DoorName,
    pub item: Arc<Item>,
    pub id: i64,
    pub is_crossing: bool,
    pub line: Segment,
    /// Without what obstacles cover.
    pub width: f64,
    /// Pieces, by index.
    pub inside: usize,
    pub beyond: Option<usize>,
    /// Whether it leads into a subroom that is kept, and so stays as the file has it.
    pub is_unmoved: bool,
}

impl Doorway {
    /// At the start of a run.
    pub fn is_open(&self) -> bool {
        self.is_crossing || self.item.get("state").is_none_or(|state| !state.contains("close"))
    }

    /// What the plan, the checks and the results call it.
    pub fn title(&self) -> String {
        let kind = if self.is_crossing {
            "Crossing"
        } else if self.beyond.is_none() {
            "Exit"
        } else {
            "Door"
        };
        match self.item.get("caption") {
            Some(caption) => format!("{kind} {}: {caption}", self.id),
            None => format!("{kind} {}", self.id),
        }
    }
}

/// The doors that are drawn, and then those at the ends of stairs.
pub(super) fn of(built: &Built) -> Vec<DrawnDoor> {
    let drawn = built.drawing.0.iter().filter(|(_, item)| item.kind.is_door());
    let mut doors: Vec<_> =
        drawn.map(|(&key, item)| DrawnDoor { key, name: (built.source(key), 0), item: item.clone() }).collect();
    for (key, stair) in built.drawing.of(Kind::Stair).filter(|(_, stair)| stair.get("bare").is_none()) {
        for ((&a, &b), side) in stair.points.iter().zip(stair.points.iter().cycle().skip(1)).zip(0..) {
            if (a[2] - b[2]).abs() < SAME_LEVEL && stair.is_at(a[2]) {
                let end = if a[2] < stair.heights()[1] - SAME_LEVEL { "foot" } else { "head" };
                let item = Item { kind: Kind::Door, points: vec![a, b], attributes: BTreeMap::new() };
                let item = item.with("caption", format!("{end} of {}", stair.get("caption").unwrap_or("stair")));
                doors.push(DrawnDoor { key, name: (built.source(key), side), item: item.into() });
            }
        }
    }
    doors
}

/// The part of a door along which one piece lies on one side, in shares of its length.
#[derive(Clone, Debug)]
struct Reach {
    piece: usize,
    span: [f64; 2],
    line: Segment,
    /// Sheets and edges, with their own spans.
    edges: Vec<(usize, usize, [f64; 2])>,
}

#[derive(Clone, Debug, Default)]
struct Sides {
    /// To the left and to the right.
    reaches: [Vec<Reach>; 2],
    /// Whether a side is a double wall's inside.
    is_walled: bool,
    /// The sheet and the face that it has on both sides, if it stands in a wall there.
    within: Option<(usize, Option<usize>)>,
}

impl Finder<'_> {
    fn reaches(&self) -> Vec<Sides> {
        let mut all = vec![Sides::default(); self.doors.len()];
        for (place, (sheet, pieces)) in self.sheets.iter().enumerate() {
            for link in 0..2 * sheet.faces.network.edges.len() {
                let Source::Door(door) = sheet.source(link) else { continue };
                let face = sheet.faces.face_of(link).filter(|&face| Some(face) != sheet.faces.face_of(link ^ 1));
                let (own, line) = (self.doors[door].item.line(), sheet.faces.line(link));
                if face.is_none() && sheet.faces.face_of(link) == sheet.faces.face_of(link ^ 1) && sheet.holds(own) {
                    all[door].within = Some((place, sheet.faces.face_of(link)));
                }
                all[door].is_walled |=
                    sheet.use_left_of(link) == Use::Cavity && sheet.faces.line(link).length() > own.length() / 2.0;
                let Some(piece) = face.and_then(|face| pieces[face]) else { continue };
                let side = usize::from(line.vector().dot(&own.vector()) < 0.0);
                let line = if side == 0 { line } else { line.reversed() };
                let (span, reaches) =
                    ([line.start, line.end].map(|end| own.project(end)), &mut all[door].reaches[side]);
                let edge = (place, link / 2, span);
                reaches.push(Reach { piece, span, line, edges: vec![edge] });
            }
        }
        all.iter_mut().flat_map(|sides| &mut sides.reaches).for_each(join);
        let reached =
            all.iter_mut().zip(&self.doors).filter(|(sides, _)| sides.reaches.iter().any(|own| !own.is_empty()));
        reached.for_each(|(sides, door)| self.prefer_named(sides, &door.item));
        all
    }

    /// Real geometries overlap, so more subrooms can meet at a door than the two that it joins.
    fn prefer_named(&self, sides: &mut Sides, door: &Item) {
        let name = |reach: &Reach| self.drawing.0[&self.layout.pieces[reach.piece].name?].subroom();
        for (reaches, wanted) in sides.reaches.iter_mut().zip(["left", "right"].map(|side| door.get(side))) {
            if let Some(own) = reaches.iter().find(|reach| wanted.is_some() && name(reach).as_deref() == wanted) {
                *reaches = vec![own.clone()];
            }
        }
        let is_left_as_named = sides.reaches[0].iter().all(|reach| name(reach).as_deref() == door.get("left"));
        if door.get("right") == Some(OUTSIDE) && is_left_as_named {
            sides.is_walled = false;
            // A room that was not there when the file was opened has been built behind the exit.
            let is_known = |name: String| {
                let has = |own: &Subroom| name == format!("{}/{}", own.room, own.id);
                self.original.is_none_or(|original| original.building.subrooms().iter().any(has))
            };
            sides.reaches[1].retain(|reach| !name(reach).is_some_and(is_known));
        }
    }

    /// The door of the file that an item still is.
    fn original_door(&self, key: Key, item: &Item) -> Option<&Door> {
        let original = self.original?;
        let (then, index) = original.doors.get(&key)?;
        (then.kind == item.kind && then.points == item.points).then(|| &original.building[*index])
    }

    /// Returns the sheets and edges that are open.
    pub(super) fn attach_doors(&mut self) -> HashSet<(usize, usize)> {
        let mut open = HashSet::new();
        for (DrawnDoor { key, name, item }, sides) in self.doors.iter().zip(self.reaches()) {
            let known = self.original_door(*key, item);
            let kept = |side: Option<jps_geometry::SubroomIndex>| self.kept[side?.0 as usize];
            let mut kept = known.map_or([None; 2], |door| [kept(Some(door.inside)), kept(door.beyond)]);
            if known.is_some_and(|door| door.line.vector().dot(&item.line().vector()) < 0.0) {
                kept.reverse();
            }
            let known = known.map(|door| door.kind);
            let best = [0, 1].map(|side| sides.reaches[side].first().filter(|_| kept[side].is_none()));
            let pieces = [0, 1].map(|side| kept[side].or(best[side].map(|reach| reach.piece)));
            let (at, z, is_end) = (item.line().middle(), item.z(), self.drawing.0[key].kind == Kind::Stair);
            // The door is where both sides are.
            let start = best.iter().flatten().max_by(|a, b| a.span[0].total_cmp(&b.span[0]));
            let end = best.iter().flatten().min_by(|a, b| a.span[1].total_cmp(&b.span[1]));
            let shared =
                start.zip(end).filter(|(start, end)| start.span[0] < end.span[1] && start.line.start != end.line.end);
            let is_held = kept != [None; 2];
            let problem = match pieces {
                _ if is_held => None,
                [None, None] if let Some((_, face)) = sides.within => Some(match face {
                    Some(_) => ("this door has the same room on both sides", "close the wall that it stands in"),
                    None => ("the wall of this door closes no room", "close the gap in the walls"),
                }),
                [None, None] => {
                    Some(("this door is on no wall of a room", "move it onto a wall, or between two wall ends"))
                }
                [Some(_), None] | [None, Some(_)] if sides.is_walled => Some((
                    "this door leads into a double wall",
                    "open both lines of the wall, and close them with jambs",
                )),
                _ if shared.is_none() => Some(("the rooms on the two sides of this door do not meet", "shorten it")),
                _ => None,
            };
            let Some(inside) = pieces[0].or(pieces[1]).filter(|_| problem.is_none()) else {
                if let Some((message, help)) = problem.filter(|_| !is_end) {
                    // A gap in its wall has been pointed out already, and the door is sound.
                    if !sides.within.is_some_and(|face| self.leaks.contains(&face)) {
                        self.layout.warn(message, help, at, z);
                    }
                    self.layout.loose.push(Item::clone(item));
                }
                continue;
            };
            let (mut line, mut span) = (item.line(), [0.0, 1.0]);
            if let Some((start, end)) = shared.filter(|_| !is_held) {
                (line, span) = (Segment::new(start.line.start, end.line.end), [start.span[0], end.span[1]]);
            }
            let edges = best.iter().flatten().flat_map(|reach| &reach.edges);
            // An edge that sticks out stays a wall, of which the door then cuts its own part.
            let slack = TOLERANCE / item.line().length();
            let is_covered = |own: [f64; 2]| own[0] >= span[0] - slack && own[1] <= span[1] + slack;
            open.extend(edges.filter(|edge| is_covered(edge.2)).map(|edge| (edge.0, edge.1)));
            let beyond = pieces[0].and(pieces[1]);
            if !is_held && sides.reaches.iter().any(|reaches| reaches.len() > 1) {
                self.layout.warn(
                    "this door reaches past a wall, and counts only up to it",
                    "shorten it, or draw two doors",
                    at,
                    z,
                );
            } else if is_end && beyond.is_none() {
                self.layout.warn(
                    "this end of a stair meets no floor, so it is an exit",
                    "draw a room at its height",
                    at,
                    z,
                );
            }
            let is_crossing =
                known.map_or(item.kind == Kind::Crossing && beyond.is_some(), |kind| kind == DoorKind::Crossing);
            self.layout.doors.push(Doorway {
                key: name.0.0,
                name: *name,
                width: line.length(),
                item: item.clone(),
                id: 0,
                is_crossing,
                line,
                inside,
                beyond,
                is_unmoved: is_held,
            });
        }
        open
    }
}

/// Joins the reaches of a piece that follow each other, and puts the longest first.
fn join(reaches: &mut Vec<Reach>) {
    reaches.sort_by(|a, b| a.piece.cmp(&b.piece).then(a.span[0].total_cmp(&b.span[0])));
    reaches.dedup_by(|next, reach| {
        let follows = next.piece == reach.piece && (next.line.start - reach.line.end).norm() < JOIN;
        if follows {
            (reach.span[1], reach.line.end) = (next.span[1], next.line.end);
            reach.edges.append(&mut next.edges);
        }
        follows
    });
    reaches.sort_by(|a, b| b.line.length().total_cmp(&a.line.length()));
}
