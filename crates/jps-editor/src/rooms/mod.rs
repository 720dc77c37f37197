//! From lines to rooms: the subrooms that a drawing encloses, and the doors between them.

mod doors;
mod faces;
mod floors;
mod gaps;
mod ids;
mod intact;
mod ledger;
mod obstacles;
mod part_doors;
mod sheet;
mod succession;
mod ways_out;

use std::collections::HashSet;
use std::sync::Arc;

use jps_geometry::{BoxIndex, Building, DoorIndex, Plane, Point, Polygon, Segment, Subroom};
use jps_input::Fault;

use crate::drawing::{Drawing, Item, Key, Kind, OUTSIDE, SAME_LEVEL, inner_point, level, sides};
use crate::parts::Built;
pub(crate) use doors::Doorway;
use doors::DrawnDoor;
pub(crate) use faces::Faces;
pub(crate) use floors::{Floors, Home};
pub(crate) use intact::is_same;
pub(crate) use ledger::Ledger;
use sheet::{Sheet, Source, Use};

/// Ends that are closer than this, in metres, are joined.
pub(crate) const TOLERANCE: f64 = 0.01;

/// The reader of geometries joins what is closer than this, in metres.
const JOIN: f64 = 0.03;

/// A geometry file as it was opened.
pub(crate) struct Original {
    pub building: Building,
    /// The doors of its drawing as they were then, each with the building's own.
    pub doors: foldhash::HashMap<Key, (Item, DoorIndex)>,
}

/// What a layout goes on from.
#[derive(Clone, Copy)]
pub(crate) enum Start<'a> {
    /// The ledger that this very drawing has had.
    Ledger(&'a Arc<Ledger>),
    /// The layout before an edit.
    Edit(&'a Layout),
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
    /// Its place among the pieces before the edit.
    predecessor: Option<usize>,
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
    /// The items that the keys below name.
    pub built: Built,
    pub ledger: Arc<Ledger>,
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
    built: &'a Built,
    drawing: &'a Drawing,
    original: Option<&'a Original>,
    /// For each subroom of the original, its piece if it is kept.
    kept: Vec<Option<usize>>,
    doors: Vec<DrawnDoor>,
    /// With the piece of each face.
    sheets: Vec<(Sheet, Vec<Option<usize>>)>,
    /// The sheets and faces in which a gap has been pointed out. No face is the open.
    leaks: HashSet<(usize, Option<usize>)>,
    layout: Layout,
}

impl Layout {
    /// For a drawing that has no files and no past.
    pub fn of(drawing: &Drawing) -> Result<Self, Fault> {
        Self::new(&drawing.clone().into(), None, Start::Ledger(&Arc::default()))
    }

    pub fn new(drawing: &Arc<Drawing>, original: Option<&Original>, start: Start<'_>) -> Result<Self, Fault> {
        let built = Built::new(drawing)?;
        let (before, earlier) = match start {
            Start::Ledger(ledger) => (ledger, None),
            Start::Edit(layout) => (&layout.ledger, Some(layout)),
        };
        let mut ledger = Ledger::clone(before);
        match earlier {
            Some(earlier) => {
                let changes: Vec<_> = built.drawing.changes(&earlier.built.drawing).collect();
                ledger.reserve(changes.iter().filter_map(|[_, new]| *new));
                if let Some(original) = original {
                    intact::forget_touched(&mut ledger.kept, &original.building, &changes);
                }
            }
            None => ledger.reserve(built.drawing.values()),
        }
        let (kept, sheets, leaks, layout) = Default::default();
        let doors = doors::of(&built);
        let mut finder =
            Finder { built: &built, drawing: &built.drawing, original, kept, doors, sheets, leaks, layout };
        finder.keep_intact(&ledger);
        finder.add_levels()?;
        finder.add_stairs()?;
        finder.report_loose_walls();
        finder.report_gaps();
        let open = finder.attach_doors();
        finder.add_walls(&open);
        finder.add_obstacles();
        let earlier = earlier.map_or(&[][..], |layout| &layout.pieces);
        if !earlier.is_empty() {
            let predecessors = succession::predecessors(earlier, &finder.layout.pieces);
            finder.layout.pieces.iter_mut().zip(predecessors).for_each(|(piece, old)| piece.predecessor = old);
        }
        finder.number(earlier, &mut ledger);
        let mut layout = finder.layout;
        // The history holds a ledger for each edit, and most edits leave it as it is.
        layout.ledger = if ledger == **before { before.clone() } else { Arc::new(ledger) };
        layout.built = built;
        layout.report_doors_of_parts();
        layout.report_ways_out();
        Ok(layout)
    }

    pub fn doors_by_piece(&self) -> Vec<Vec<&Doorway>> {
        let mut doors = vec![Vec::new(); self.pieces.len()];
        for door in &self.doors {
            door.beyond.into_iter().chain([door.inside]).for_each(|side| doors[side].push(door));
        }
        doors
    }

    fn warn(&mut self, message: impl Into<String>, help: &str, at: Point, z: f64) {
        self.faults.push((Fault::warning(message).help(help).in_plan(at.x, at.y), z));
    }
}

impl Finder<'_> {
    fn keep_intact(&mut self, ledger: &Ledger) {
        let Some(original) = self.original else { return };
        let markers = self.drawing.items().filter(|(_, item)| matches!(item.kind, Kind::Room | Kind::Stair));
        let markers: foldhash::HashMap<_, _> = markers.filter_map(|(key, item)| Some((item.ids()?, key))).collect();
        for subroom in original.building.subrooms() {
            let ids = (subroom.room.0, subroom.id.0);
            let is_kept = ledger.kept.contains(&ids);
            self.kept.push(is_kept.then_some(self.layout.pieces.len()));
            if is_kept {
                let piece = Piece::new(markers.get(&ids).copied(), subroom.plane, subroom.outline().clone());
                self.layout.pieces.push(Piece { ids, is_kept, area: subroom.area(), ..piece });
            }
        }
    }

    /// The markers and stairs of the subrooms that are kept.
    fn kept_names(&self) -> foldhash::HashSet<Key> {
        self.layout.pieces.iter().filter(|piece| piece.is_kept).filter_map(|piece| piece.name).collect()
    }

    fn add_levels(&mut self) -> Result<(), Fault> {
        let (drawing, kept_names) = (self.drawing, self.kept_names());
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
        let is_apart = |door: &Item| {
            apart.len() > 1
                && ["left", "right"].iter().all(|side| door.get(side).is_some_and(|own| apart.contains(own)))
        };
        for (z, walls) in levels {
            let here = others.iter().copied().filter(|(_, item)| item.is_at(z));
            let stairs: Vec<&Item> = here
                .clone()
                .map(|pair| pair.1)
                .filter(|item| item.kind == Kind::Stair && item.get("bare").is_none())
                .collect();
            let doors = self.doors.iter().enumerate().filter(|(_, door)| door.item.is_at(z) && !is_apart(&door.item));
            let mut sheet = Sheet::new(
                level(z),
                &doors.map(|(at, door)| (at, door.item.line())).collect::<Vec<_>>(),
                &walls,
                &stairs,
            )?;
            let is_well = |item: &Item| item.kind == Kind::Outside && item.points.len() > 2;
            let wells = here.clone().map(|pair| pair.1).filter(|item| is_well(item));
            let footprints: Vec<Polygon> = stairs.iter().copied().chain(wells).map(Item::polygon).collect();
            let known = |point: Point| {
                let is_stair = footprints.iter().any(|footprint| footprint.contains(point));
                if is_stair { Some(Use::Outside) } else { intact::covers(&kept, &index, point, z).then_some(Use::Kept) }
            };
            // A room that has been opened gets its ids back when it is closed again.
            let is_homeless = |&(key, item): &(Key, &Item)| {
                item.kind == Kind::Room && !kept_names.contains(&key) && sheet.faces.face_at(item.point(0)).is_none()
            };
            self.layout.loose.extend(here.clone().filter(is_homeless).map(|pair| pair.1.clone()));
            let markers = here
                .filter(|(_, item)| item.points.len() == 1)
                .map(|(key, item)| (key, item, kept_names.contains(&key)));
            sheet.decide(markers, (!kept.is_empty() || !footprints.is_empty()).then_some(&known));
            self.add_sheet(sheet);
        }
        Ok(())
    }

    fn add_stairs(&mut self) -> Result<(), Fault> {
        let kept_names = self.kept_names();
        let stairs: Vec<_> = self.drawing.of(Kind::Stair).filter(|(key, _)| !kept_names.contains(key)).collect();
        if stairs.is_empty() {
            return Ok(());
        }
        let index = BoxIndex::new(self.doors.iter().map(|door| door.item.bounds()));
        for (key, stair) in stairs {
            let (plane, ring, mut doors) = (stair.plane(), stair.ring(), Vec::new());
            let name = stair.subroom();
            index.within(&stair.bounds().grown(TOLERANCE), |at| {
                let (door, line) = (&self.doors[at].item, self.doors[at].item.line());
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
        }
    }

    /// Keeps the walls that have no floor on either side, and points at their free ends.
    fn report_loose_walls(&mut self) {
        for (place, (sheet, _)) in self.sheets.iter().enumerate() {
            let (network, degrees) = (&sheet.faces.network, sheet.faces.network.degrees());
            for edge in (0..network.edges.len()).filter(|&edge| sheet.source(2 * edge) == Source::Wall) {
                let (uses, line) = ([0, 1].map(|side| sheet.use_left_of(2 * edge + side)), network.line(edge));
                if uses.iter().all(|usage| !matches!(usage, Use::Floor(_) | Use::Kept)) {
                    self.layout.loose.push(Item::new(Kind::Wall, [line.start, line.end], sheet.plane));
                }
                if [0, 1].iter().any(|side| sheet.faces.face_of(2 * edge + side).is_some()) {
                    continue;
                }
                self.layout.open_walls.push(line);
                for end in network.edges[edge].ends.into_iter().filter(|&end| degrees[end as usize] == 1) {
                    let (at, help) = (network.points[end as usize], "close the gap with a wall or a door");
                    self.layout.warn("a wall ends here, and closes no room", help, at, sheet.plane.c);
                    self.leaks.insert((place, None));
                }
            }
        }
    }
}

impl Piece {
    fn new(name: Option<Key>, plane: Plane, outline: Polygon) -> Self {
        let (walls, solids, obstacles) = Default::default();
        let area = outline.area();
        Self { ids: (0, 0), name, is_kept: false, predecessor: None, plane, area, outline, walls, solids, obstacles }
    }

    /// Of its lowest and its highest corner.
    pub fn heights(&self) -> [f64; 2] {
        let heights = self.outline.outline.iter().map(|&corner| self.plane.height(corner));
        heights.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], z| [low.min(z), high.max(z)])
    }

    /// Its walls with just these obstacles. Solids are simple rings, to which no reader can object.
    pub fn bare_but_for(&self, obstacles: Vec<Key>) -> Self {
        let outline = Polygon::new(self.outline.outline.clone());
        Self { outline, walls: self.walls.clone(), solids: Vec::new(), obstacles, ..*self }
    }
}

/// Marks as outside each piece for which `is_outside` holds, until there is none. Returns the layout that is left.
pub(crate) fn mark_outside(
    drawing: &mut Drawing,
    original: Option<&Original>,
    mut is_outside: impl FnMut(&Layout) -> Vec<bool>,
) -> Result<Layout, Fault> {
    let ledger = Arc::new(Ledger::of_file(original.map(|own| &own.building), drawing));
    let mut layout = Layout::new(&drawing.clone().into(), original, Start::Ledger(&ledger))?;
    // What stood as an obstacle in a piece that is no floor after all may become a piece itself.
    for _ in 0..8 {
        let pieces = layout.pieces.iter().zip(is_outside(&layout));
        let unwanted = pieces.filter(|(piece, is_outside)| *is_outside && piece.name.is_none());
        let markers: Vec<Item> =
            unwanted.map(|(piece, _)| Item::new(Kind::Outside, [inner_point(&piece.outline)], piece.plane)).collect();
        if markers.is_empty() {
            break;
        }
        drawing.extend(markers);
        layout = Layout::new(&drawing.clone().into(), original, Start::Ledger(&ledger))?;
    }
    Ok(layout)
}
