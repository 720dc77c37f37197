//! From lines to rooms: the subrooms that a drawing encloses, and the doors between them.

mod doors;
mod faces;
mod ids;
mod intact;
mod sheet;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use jps_geometry::{BoxIndex, Building, Plane, Point, Polygon, Segment, Subroom};
use jps_input::Fault;

use crate::drawing::{Drawing, Item, Key, Kind, OUTSIDE, SAME_LEVEL, inner_point, level, sides};
pub(crate) use doors::Doorway;
pub(crate) use faces::Faces;
use sheet::{Sheet, Source, Use};

/// Ends that are closer than this, in metres, are joined.
pub(crate) const TOLERANCE: f64 = 0.01;

/// The reader of geometries joins what is closer than this, in metres.
const JOIN: f64 = 0.03;

/// A geometry file as it was opened, and its drawing then.
#[derive(Clone, Copy)]
pub(crate) struct Original<'a> {
    pub building: &'a Building,
    pub drawing: &'a Drawing,
}

/// A subroom.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    /// Of its room, and its own.
    pub ids: (i64, i64),
    /// The room marker or stair that names it.
    pub name: Option<Key>,
    /// Whether it stays as the file has it. It then has no walls or obstacles here.
    pub is_kept: bool,
    pub plane: Plane,
    /// With its solids as holes.
    pub outline: Polygon,
    /// Without what obstacles cover.
    pub area: f64,
    pub walls: Vec<Vec<Point>>,
    /// Closed walls that stand free in it.
    pub solids: Vec<Vec<Point>>,
    pub obstacles: Vec<Key>,
}

/// All that follows from a drawing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub pieces: Vec<Piece>,
    pub doors: Vec<Doorway>,
    /// What is part of no subroom, and so has no place in a geometry.
    pub loose: Vec<Item>,
    /// The walls that have the open on both sides.
    pub open_walls: Vec<Segment>,
    /// How many areas lie between the lines of double walls.
    pub cavities: usize,
    /// Each with the height at which it is.
    pub faults: Vec<(Fault, f64)>,
}

/// The work in progress.
struct Finder<'a> {
    drawing: &'a Drawing,
    original: Option<Original<'a>>,
    /// For each subroom of the original, its piece if it is kept.
    kept: Vec<Option<usize>>,
    doors: Vec<(Key, Arc<Item>)>,
    /// With the piece of each face.
    sheets: Vec<(Sheet, Vec<Option<usize>>)>,
    layout: Layout,
}

impl Layout {
    pub fn new(drawing: &Drawing, original: Option<Original<'_>>) -> Result<Self, Fault> {
        let doors = doors::of(drawing);
        let mut finder =
            Finder { drawing, original, kept: Vec::new(), doors, sheets: Vec::new(), layout: Self::default() };
        finder.keep_intact();
        finder.add_levels()?;
        finder.add_stairs()?;
        let open = finder.attach_doors();
        finder.add_walls(&open);
        finder.add_obstacles();
        finder.number();
        let mut layout = finder.layout;
        layout.report_dead_ends();
        Ok(layout)
    }

    fn warn(&mut self, message: impl Into<String>, help: &str, at: Point, z: f64) {
        self.faults.push((Fault::warning(message).help(help).in_plan(at.x, at.y), z));
    }

    pub fn exits(&self) -> impl Iterator<Item = &Doorway> {
        self.doors.iter().filter(|door| door.beyond.is_none())
    }

    /// For each piece, whether doors lead from it to an exit.
    pub fn leads_out(&self) -> Vec<bool> {
        let mut neighbours = vec![Vec::new(); self.pieces.len()];
        for (a, b) in self.doors.iter().filter_map(|door| Some((door.inside, door.beyond?))) {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let (mut open, mut found): (Vec<usize>, _) =
            (self.exits().map(|exit| exit.inside).collect(), vec![false; self.pieces.len()]);
        while let Some(piece) = open.pop() {
            found[piece] = true;
            open.append(&mut neighbours[piece]);
        }
        found
    }

    fn report_dead_ends(&mut self) {
        if self.exits().next().is_none() {
            let fault = Fault::warning("there is no exit, so nobody can leave").help("draw a door on an outer wall");
            return self.faults.extend((!self.pieces.is_empty()).then_some((fault, 0.0)));
        }
        for (index, _) in self.leads_out().into_iter().enumerate().filter(|(_, leads_out)| !leads_out) {
            let Piece { ids: (room, _), outline, plane, .. } = &self.pieces[index];
            let (at, message) =
                (inner_point(outline), format!("no doors lead from this part of room {room} to an exit"));
            self.warn(message, "draw the missing door, or mark the area as outside", at, plane.height(at));
        }
    }
}

impl Finder<'_> {
    fn keep_intact(&mut self) {
        let Some(Original { building, drawing }) = self.original else { return };
        for (subroom, is_intact) in building.subrooms().iter().zip(intact::intact(building, drawing, self.drawing)) {
            self.kept.push(is_intact.then_some(self.layout.pieces.len()));
            let (ids, outline) = ((subroom.room.0, subroom.id.0), subroom.outline().clone());
            let piece = Piece { ids, is_kept: true, ..Piece::new(None, subroom.plane, outline) };
            self.layout.pieces.extend(is_intact.then_some(piece));
        }
    }

    fn is_kept(&self) -> impl Fn(&Item) -> bool + use<> {
        let ids: HashSet<(i64, i64)> =
            self.layout.pieces.iter().filter(|piece| piece.is_kept).map(|piece| piece.ids).collect();
        move |item| item.id("room_id").zip(item.id("subroom_id")).is_some_and(|own| ids.contains(&own))
    }

    fn add_levels(&mut self) -> Result<(), Fault> {
        let (drawing, is_kept) = (self.drawing, self.is_kept());
        let mut levels: Vec<(f64, Vec<Segment>)> = Vec::new();
        // Even without a wall, a level can be closed by doors.
        for item in drawing.values().filter(|item| matches!(item.kind, Kind::Wall | Kind::Room)) {
            let known = levels.iter().rposition(|level| (level.0 - item.z()).abs() < SAME_LEVEL);
            levels.extend(known.is_none().then(|| (item.z(), Vec::new())));
            let place = known.unwrap_or(levels.len() - 1);
            levels[place].1.extend((item.kind == Kind::Wall).then(|| item.line()));
        }
        let subrooms = self.original.iter().flat_map(|original| original.building.subrooms());
        let kept: Vec<&Subroom> = subrooms.zip(&self.kept).filter(|pair| pair.1.is_some()).map(|pair| pair.0).collect();
        let index = BoxIndex::new(kept.iter().map(|subroom| subroom.bounds()));
        let others: Vec<_> =
            drawing.items().filter(|(_, item)| matches!(item.kind, Kind::Stair | Kind::Room | Kind::Outside)).collect();
        // A door of a floor that lies across others must not divide those.
        let is_flat = |item: &Item| item.heights()[1] - item.heights()[0] < SAME_LEVEL;
        let flat = drawing.of(Kind::Stair).filter(|(_, item)| is_flat(item)).filter_map(|(_, item)| item.subroom());
        let apart: HashSet<String> = flat.chain([OUTSIDE.into()]).collect();
        let is_apart =
            |door: &Item| ["left", "right"].iter().all(|side| door.get(side).is_some_and(|own| apart.contains(own)));
        for (z, walls) in levels {
            let here = others.iter().copied().filter(|(_, item)| item.is_at(z));
            let stairs: Vec<&Item> = here
                .clone()
                .map(|pair| pair.1)
                .filter(|item| item.kind == Kind::Stair && item.get("bare").is_none())
                .collect();
            let doors = self.doors.iter().enumerate().filter(|(_, door)| door.1.is_at(z) && !is_apart(&door.1));
            let mut sheet = Sheet::new(
                level(z),
                &doors.map(|(at, door)| (at, door.1.line())).collect::<Vec<_>>(),
                &walls,
                &stairs,
            )?;
            let footprints: Vec<Polygon> = stairs.iter().map(|stair| stair.polygon()).collect();
            let known = |point: Point| {
                let is_stair = footprints.iter().any(|footprint| footprint.contains(point));
                if is_stair { Some(Use::Outside) } else { intact::covers(&kept, &index, point, z).then_some(Use::Kept) }
            };
            // A room that has been opened gets its ids back when it is closed again.
            let is_homeless = |item: &&Item| {
                item.kind == Kind::Room && !is_kept(item) && sheet.faces.face_at(item.point(0)).is_none()
            };
            self.layout.loose.extend(here.clone().map(|pair| pair.1).filter(is_homeless).cloned());
            let markers =
                here.filter(|(_, item)| item.kind != Kind::Stair).map(|(key, item)| (key, item, is_kept(item)));
            sheet.decide(markers, (!kept.is_empty() || !stairs.is_empty()).then_some(&known));
            self.add_sheet(sheet);
        }
        Ok(())
    }

    fn add_stairs(&mut self) -> Result<(), Fault> {
        let is_kept = self.is_kept();
        let stairs: Vec<_> = self.drawing.of(Kind::Stair).filter(|(_, stair)| !is_kept(stair)).collect();
        if stairs.is_empty() {
            return Ok(());
        }
        let index = BoxIndex::new(self.doors.iter().map(|door| door.1.bounds()));
        for (key, stair) in stairs {
            let (plane, ring, mut doors) = (stair.plane(), stair.ring(), Vec::new());
            let name = stair.subroom();
            index.within(&stair.bounds().grown(TOLERANCE), |at| {
                let (door, line) = (&self.doors[at].1, self.doors[at].1.line());
                let is_level = door.heights().iter().any(|z| (z - plane.height(line.middle())).abs() <= 0.5);
                let is_on = sides(&ring).any(|side| side.distance(line.middle()) <= TOLERANCE);
                let names = |side: &&str| door.get(side) == name.as_deref();
                let is_of_others = name.is_some() && door.get("left").is_some() && !["left", "right"].iter().any(names);
                doors.extend((is_level && is_on && !is_of_others).then_some((at, line)));
            });
            doors.sort_by_key(|door| door.0);
            let mut sheet = Sheet::new(plane, &doors, &[], &[stair])?;
            sheet.use_for_stair(key);
            if sheet.uses.is_empty() {
                self.layout.loose.push(stair.clone());
                self.layout.warn("this stair has no area", "move its corners apart", ring[0], stair.z());
            }
            self.add_sheet(sheet);
        }
        Ok(())
    }

    fn add_sheet(&mut self, sheet: Sheet) {
        let add = |(face, usage): (usize, &Use)| {
            let Use::Floor(name) = *usage else { return None };
            self.layout.pieces.push(Piece::new(name, sheet.plane, sheet.faces.polygon(face)));
            Some(self.layout.pieces.len() - 1)
        };
        let pieces = sheet.uses.iter().enumerate().map(add).collect();
        self.layout.cavities += sheet.uses.iter().filter(|&&usage| usage == Use::Cavity).count();
        self.sheets.push((sheet, pieces));
    }

    /// `open` holds the sheet and the edge of all that is a doorway.
    fn add_walls(&mut self, open: &HashSet<(usize, usize)>) {
        for (place, (sheet, pieces)) in self.sheets.iter().enumerate() {
            let faces = &sheet.faces;
            for (face, piece) in pieces.iter().enumerate().filter_map(|(face, piece)| Some((face, (*piece)?))) {
                let piece = &mut self.layout.pieces[piece];
                for (walk, is_island) in
                    faces.faces[face].walks.iter().map(|walk| faces.walk(walk)).zip((0..).map(|n| n > 0))
                {
                    let is_door = |link: usize| matches!(sheet.source(link), Source::Door(_));
                    let is_open = |link: usize| is_door(link) && open.contains(&(place, link / 2));
                    let is_solid = is_island && !walk.iter().any(|&link| is_open(link));
                    piece.solids.extend(is_solid.then(|| faces.network.rings(walk)).into_iter().flatten());
                    let is_wall = |&link: &usize| match faces.face_of(link ^ 1) == Some(face) {
                        true => link % 2 == 0 && !is_door(link),
                        false => !is_solid && !is_open(link),
                    };
                    for line in walk.iter().copied().filter(is_wall).map(|link| faces.line(link)) {
                        match piece.walls.last_mut().filter(|wall| wall.last() == Some(&line.start)) {
                            Some(wall) => wall.push(line.end),
                            None => piece.walls.push(vec![line.start, line.end]),
                        }
                    }
                }
            }
            report_loose_walls(sheet, &mut self.layout);
        }
    }

    fn add_obstacles(&mut self) {
        let pieces = &mut self.layout.pieces;
        let index = BoxIndex::new(pieces.iter().map(|piece| piece.outline.bounds()));
        let sheets: HashMap<usize, (&Sheet, usize)> = (self.sheets.iter())
            .flat_map(|(sheet, own)| {
                own.iter().enumerate().filter_map(move |(face, piece)| Some(((*piece)?, (sheet, face))))
            })
            .collect();
        for (key, obstacle) in self.drawing.of(Kind::Obstacle) {
            let (polygon, mut is_placed) = (obstacle.polygon(), false);
            let probes = || polygon.sides().map(|side| side.middle() + side.left() * 0.002);
            index.within(&polygon.bounds(), |at| {
                let holds = |point: Point| match sheets.get(&at) {
                    Some((sheet, face)) => sheet.faces.face_at(point) == Some(*face),
                    None => pieces[at].outline.contains(point),
                };
                if (pieces[at].plane.height(obstacle.point(0)) - obstacle.z()).abs() < 0.02 && probes().any(holds) {
                    pieces[at].obstacles.push(key);
                    pieces[at].area = (pieces[at].area - polygon.area()).max(0.0);
                    is_placed = true;
                }
            });
            self.layout.loose.extend((!is_placed).then(|| obstacle.clone()));
        }
    }
}

impl Piece {
    fn new(name: Option<Key>, plane: Plane, outline: Polygon) -> Self {
        let (walls, solids, obstacles) = Default::default();
        Self { ids: (0, 0), name, is_kept: false, plane, area: outline.area(), outline, walls, solids, obstacles }
    }

    /// Its walls with just these obstacles. Solids are simple rings, to which no reader can object.
    pub fn bare_but_for(&self, obstacles: Vec<Key>) -> Self {
        let outline = Polygon::new(self.outline.outline.clone());
        Self { outline, walls: self.walls.clone(), solids: Vec::new(), obstacles, ..*self }
    }
}

/// Keeps the walls that have no floor on either side, and points at their free ends.
fn report_loose_walls(sheet: &Sheet, layout: &mut Layout) {
    let (network, degrees) = (&sheet.faces.network, sheet.faces.network.degrees());
    for edge in (0..network.edges.len()).filter(|&edge| sheet.source(2 * edge) == Source::Wall) {
        let (uses, line) = ([0, 1].map(|side| sheet.use_left_of(2 * edge + side)), network.line(edge));
        if uses.iter().all(|usage| !matches!(usage, Use::Floor(_) | Use::Kept)) {
            layout.loose.push(Item::new(Kind::Wall, [line.start, line.end], sheet.plane));
        }
        let is_open = [0, 1].iter().all(|side| sheet.faces.face_of(2 * edge + side).is_none());
        layout.open_walls.extend(is_open.then_some(line));
        let is_free = |end: &u32| is_open && degrees[*end as usize] == 1;
        for end in network.edges[edge].ends.into_iter().filter(is_free).map(|end| network.points[end as usize]) {
            layout.warn(
                "a wall ends here, and closes no room",
                "close the gap with a wall or a door",
                end,
                sheet.plane.c,
            );
        }
    }
}

/// Marks as outside each piece for which `is_outside` holds, until there is none.
pub(crate) fn mark_outside(
    drawing: &mut Drawing,
    building: Option<&Building>,
    mut is_outside: impl FnMut(&Layout) -> Vec<bool>,
) -> Result<(), Fault> {
    // What stood as an obstacle in a piece that is no floor after all may become a piece itself.
    for _ in 0..8 {
        let layout = Layout::new(drawing, building.map(|building| Original { building, drawing }))?;
        let unwanted = layout
            .pieces
            .iter()
            .zip(is_outside(&layout))
            .filter(|(piece, is_outside)| *is_outside && piece.name.is_none());
        let markers: Vec<Item> =
            unwanted.map(|(piece, _)| Item::new(Kind::Outside, [inner_point(&piece.outline)], piece.plane)).collect();
        if markers.is_empty() {
            break;
        }
        drawing.extend(markers);
    }
    Ok(())
}
