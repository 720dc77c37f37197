//! The places in refuges. They are handed out from the back, and none shuts another in.
//!
//! Each wheelchair and each bed keeps an aisle of its own width to a door, whichever other places are taken. So it does
//! not matter who comes first, and whoever has to leave again can. People on foot let each other pass, and need a way
//! only round wheelchairs and beds. The doors of the subroom stay joined by aisles too.

use foldhash::HashMap;
use jps_geometry::{Bounds, Field, Paths, Point, Segment, Subroom, SubroomIndex, Vector};

use super::aisle::{AisleSearch, SPACING, main_axis, wall_distance};
use super::data::Project;
use super::entrances::Entrance;
use super::facilities::{Bay, MANOEUVRING, Refuge};
use super::footprint::{Footprint, left_of};

/// In metres: the side of the square that somebody on foot covers, the side of their place, and the width of their aisle
/// from door to door.
const SHOULDERS: f64 = 0.45;
const STANDING_PLACE: f64 = 0.6;
const FOOTWAY: f64 = 0.5;
/// Places are tried at the first of these distances, in metres, at which a floor has no more than so many.
const PITCHES: [f64; 4] = [0.1, 0.2, 0.3, 0.6];
const MOST_TRIED: f64 = 1e5;
/// The room round a body may reach this far over a wall, in metres. Else the pitch would cost places that just fit.
const LENIENCE: f64 = 0.051;
/// An aisle leads at most this far away from its door, and a body can shut in those on foot within as far, in metres.
const SETBACK: f64 = 3.0;
/// Places are kept in squares of this side, in metres.
const SQUARE: f64 = 1.0;

/// The width and the length of a wheelchair or a bed. It is `None` for somebody on foot.
pub(crate) type Size = Option<[f64; 2]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PlaceIndex(usize);

#[derive(Clone, Copy, Debug)]
pub(crate) struct RefugePlace {
    pub body: Footprint,
    pub size: Size,
    /// The way from the nearest door, in metres.
    pub depth: f64,
    /// Whether its holder has come.
    pub is_taken: bool,
}

/// The places on the floor of one subroom, whichever refuges they belong to.
#[derive(Debug)]
pub(crate) struct Places {
    subroom: SubroomIndex,
    entrances: Vec<Entrance>,
    /// The entrance to which all others are joined.
    hub: Option<Entrance>,
    /// `None` has been given back.
    places: Vec<Option<RefugePlace>>,
    squares: HashMap<[i64; 2], Vec<PlaceIndex>>,
    aisles: Vec<Aisle>,
    offers: Vec<Offers>,
    ways: Vec<Ways>,
}

/// The ways across the empty floor for bodies of one width.
#[derive(Debug)]
struct Ways {
    width: f64,
    paths: Paths,
    to_any: Field,
    to_hub: Field,
}

/// A way that must stay free. It may shift when a new place is in it.
#[derive(Debug)]
struct Aisle {
    from: Start,
    /// By their place in the list.
    ways: usize,
    points: Vec<Point>,
}

#[derive(Clone, Copy, Debug)]
enum Start {
    /// To any entrance.
    Place(Option<PlaceIndex>, RefugePlace),
    /// To the hub.
    Entrance(Entrance),
}

/// Where one refuge could have a place of one size, from the back on.
#[derive(Debug)]
struct Offers {
    refuge: i64,
    size: Size,
    places: Vec<RefugePlace>,
    /// Those before this one are known not to do, until a place is given back.
    next: usize,
}

fn width_of(size: Size) -> f64 {
    size.map_or(SHOULDERS, |[width, _]| width)
}

impl RefugePlace {
    /// The body with the room round it.
    fn floor(&self) -> Footprint {
        self.body.grown(if self.size.is_some() { MANOEUVRING } else { STANDING_PLACE - SHOULDERS } / 2.0)
    }
}

fn squares(bounds: Bounds) -> impl Iterator<Item = [i64; 2]> {
    let [low, high] = [bounds.min, bounds.max].map(|at| [at.x, at.y].map(|metres| (metres / SQUARE).floor() as i64));
    (low[0]..=high[0]).flat_map(move |x| (low[1]..=high[1]).map(move |y| [x, y]))
}

impl Places {
    pub fn new(project: &Project, subroom: SubroomIndex) -> Self {
        let entrances = Entrance::all(project, subroom);
        let rank = |entrance: &Entrance| (!entrance.leads_to_steps, !entrance.is_lift, entrance.width.to_bits());
        let hub = (0..entrances.len()).max_by_key(|&index| rank(&entrances[index]));
        let mut places = Self {
            subroom,
            hub: hub.map(|hub| entrances[hub]),
            entrances,
            places: Vec::new(),
            squares: HashMap::default(),
            aisles: Vec::new(),
            offers: Vec::new(),
            ways: Vec::new(),
        };
        for index in (0..places.entrances.len()).filter(|&index| Some(index) != hub) {
            places.join_to_hub(project, places.entrances[index]);
        }
        places
    }

    /// Keeps an aisle for the widest body of the project that can pass there.
    fn join_to_hub(&mut self, project: &Project, entrance: Entrance) {
        let groups = project.groups.iter().filter(|group| group.profile.uses_stairs || !entrance.leads_to_steps);
        let mut widths: Vec<f64> = groups.map(|group| width_of(group.own_size).max(FOOTWAY)).collect();
        widths.push(FOOTWAY);
        widths.sort_by(|a, b| b.total_cmp(a));
        widths.dedup();
        for width in widths.into_iter().filter(|&width| width < entrance.width) {
            let from = Start::Entrance(entrance);
            let ways = self.ways_for(project, width);
            if let Some(points) = self.search(project, from, ways, None) {
                return self.aisles.push(Aisle { from, ways, points });
            }
        }
    }

    /// Their place in the list.
    fn ways_for(&mut self, project: &Project, width: f64) -> usize {
        self.ways.iter().position(|ways| ways.width == width).unwrap_or_else(|| {
            let subroom = &project.building()[self.subroom];
            let paths = Paths::for_width(subroom, width);
            let doorsteps = |entrances: &[Entrance]| -> Vec<_> {
                let passable = entrances.iter().filter(|entrance| entrance.width >= width);
                passable.map(|entrance| (entrance.doorstep(width), 0.0)).collect()
            };
            let to_hub = paths.field_to_any(doorsteps(self.hub.as_slice()));
            let mut targets = doorsteps(&self.entrances);
            let mut to_any = paths.field_to_any(targets.clone());
            // Where no door lets such a body in, its people are there already. Aisles then lead to the floor's middle.
            let bays = project.facilities.refuges.iter().flat_map(|refuge| &refuge.bays);
            for inside in bays.filter(|bay| bay.subroom == self.subroom).map(|bay| project.goal(bay.goal).centre) {
                if paths.way(subroom, &to_any, inside).is_none() {
                    let middle = subroom.outline().centroid();
                    let has_room = subroom.contains(middle) && wall_distance(subroom, middle, width) >= width / 2.0;
                    let point = if has_room && paths.part(middle) == paths.part(inside) { middle } else { inside };
                    targets.push((Segment::new(point, point), 0.0));
                    to_any = paths.field_to_any(targets.clone());
                }
            }
            self.ways.push(Ways { width, paths, to_any, to_hub });
            self.ways.len() - 1
        })
    }

    pub fn get(&self, index: PlaceIndex) -> &RefugePlace {
        self.places[index.0].as_ref().expect("nobody holds a place that was given back")
    }

    /// Those that may reach into a box. Some come twice.
    pub fn near(&self, bounds: Bounds) -> impl Iterator<Item = (PlaceIndex, &RefugePlace)> {
        squares(bounds).filter_map(|square| self.squares.get(&square)).flatten().map(|&index| (index, self.get(index)))
    }

    pub fn take(&mut self, index: PlaceIndex) {
        self.places[index.0].iter_mut().for_each(|place| place.is_taken = true);
    }

    pub fn give_back(&mut self, index: PlaceIndex) {
        for square in squares(self.get(index).floor().bounds()) {
            self.squares.entry(square).or_default().retain(|&other| other != index);
        }
        self.places[index.0] = None;
        self.aisles.retain(|aisle| !matches!(aisle.from, Start::Place(own, _) if own == Some(index)));
        self.offers.iter_mut().for_each(|offers| offers.next = 0);
    }

    /// A place in a `bay` of a refuge for each of these `sizes`, or none at all.
    pub fn reserve(&mut self, project: &Project, refuge: &Refuge, bay: Bay, sizes: &[Size]) -> Option<Vec<PlaceIndex>> {
        let mut reserved = Vec::new();
        let mut tried = Vec::new();
        for &size in sizes {
            let found = self.find(project, refuge, bay, size);
            if reserved.is_empty() {
                tried = self.offers.iter().map(|offers| offers.next).collect();
            }
            let Some((place, points)) = found else {
                reserved.into_iter().for_each(|index| self.give_back(index));
                self.offers.iter_mut().zip(tried).for_each(|(offers, next)| offers.next = next);
                return None;
            };
            let index = PlaceIndex(self.places.len());
            self.places.push(Some(place));
            for square in squares(place.floor().bounds()) {
                self.squares.entry(square).or_default().push(index);
            }
            if size.is_some() {
                let ways = self.ways_for(project, width_of(size));
                self.aisles.push(Aisle { from: Start::Place(Some(index), place), ways, points });
            }
            reserved.push(index);
        }
        Some(reserved)
    }

    /// The free place that is farthest back, with its aisle. The other aisles are shifted out of it.
    fn find(&mut self, project: &Project, refuge: &Refuge, bay: Bay, size: Size) -> Option<(RefugePlace, Vec<Point>)> {
        let subroom = &project.building()[self.subroom];
        if size.is_some() && project.terrain(self.subroom).has_steps {
            return None;
        }
        let ways = self.ways_for(project, width_of(size));
        let on_foot = self.ways_for(project, SHOULDERS);
        let offers = self.offers.iter().position(|offers| offers.refuge == refuge.id && offers.size == size);
        let offers = offers.unwrap_or_else(|| {
            let places = offer(subroom, &self.ways[ways], refuge.area.bounds, project.goal(bay.goal).centre, size);
            self.offers.push(Offers { refuge: refuge.id, size, places, next: 0 });
            self.offers.len() - 1
        });
        let needs_aisle = size.is_some() || self.aisles.iter().any(|aisle| matches!(aisle.from, Start::Place(..)));
        while let Some(&place) = self.offers[offers].places.get(self.offers[offers].next) {
            let floor = place.floor();
            let aisle = || self.search(project, Start::Place(None, place), ways, None);
            if !self.near(floor.bounds()).any(|(_, other)| other.floor().overlaps(&floor))
                && let Some(points) = if needs_aisle { aisle() } else { Some(Vec::new()) }
                && self.shift_aisles(project, &place)
                && !self.shuts_in_walkers(project, &place, on_foot)
            {
                return Some((place, points));
            }
            self.offers[offers].next += 1;
        }
        None
    }

    /// Tells whether all aisles have a way round a `new` place.
    fn shift_aisles(&mut self, project: &Project, new: &RefugePlace) -> bool {
        // The latest are the nearest, and the most likely to be cut.
        for index in (0..self.aisles.len()).rev() {
            let Aisle { from, ways, ref points } = self.aisles[index];
            if points.iter().any(|&point| new.body.distance(point) < self.ways[ways].width / 2.0) {
                let Some(points) = self.search(project, from, ways, Some(new)) else { return false };
                self.aisles[index].points = points;
            }
        }
        true
    }

    fn shuts_in_walkers(&self, project: &Project, new: &RefugePlace, ways: usize) -> bool {
        if new.size.is_none() {
            return false;
        }
        let mut near: Vec<_> =
            self.near(new.body.bounds().grown(SETBACK)).filter(|near| near.1.size.is_none()).collect();
        near.sort_by_key(|near| near.0.0);
        near.dedup_by_key(|near| near.0);
        let aisle = |(index, &place)| self.search(project, Start::Place(Some(index), place), ways, Some(new));
        near.into_iter().map(aisle).any(|aisle| aisle.is_none())
    }

    /// An aisle between all places, and a `new` one.
    fn search(&self, project: &Project, from: Start, ways: usize, new: Option<&RefugePlace>) -> Option<Vec<Point>> {
        let subroom = &project.building()[self.subroom];
        let Ways { width, paths, to_any, to_hub } = &self.ways[ways];
        let radius = width / 2.0 - 1e-6;
        let (own, passes_walkers) = match from {
            Start::Place(own, place) => (own, place.size.is_none()),
            Start::Entrance(_) => (None, false),
        };
        let is_free = |&point: &Point| {
            let others = self.near(Bounds::at(point).grown(radius)).filter(|other| Some(other.0) != own);
            let mut others = others.map(|other| other.1).chain(new);
            others.all(|other| passes_walkers && other.size.is_none() || other.body.distance(point) >= radius)
                && wall_distance(subroom, point, radius) >= radius
        };
        let (starts, field) = match from {
            Start::Place(_, place) => (vec![place.body.centre], to_any),
            Start::Entrance(entrance) => {
                let line = entrance.doorstep(*width);
                let count = (line.length() / SPACING).ceil().max(1.0);
                ((0..=count as u32).map(|index| line.at(f64::from(index) / count)).filter(is_free).collect(), to_hub)
            }
        };
        AisleSearch { subroom, paths, field, setback: SETBACK }.way(&starts, |point| is_free(&point).then_some(0.0))
    }
}

/// All places that fit on the empty floor within `bounds`, and can be reached from its `middle`. The deepest is first.
fn offer(subroom: &Subroom, ways: &Ways, bounds: Bounds, middle: Point, size: Size) -> Vec<RefugePlace> {
    let bounds = bounds.intersection(&subroom.bounds());
    let least_pitch = (bounds.size().product() / MOST_TRIED).sqrt();
    let pitch = PITCHES.into_iter().find(|&pitch| pitch >= least_pitch).unwrap_or(least_pitch);
    let [width, length] = size.unwrap_or([SHOULDERS; 2]);
    // Bodies stand square to the longest wall, or to the box.
    let wall = main_axis(subroom);
    let mut axes = vec![wall];
    if bounds != subroom.bounds() && wall.amax() < 1.0 - 1e-9 {
        axes.push(Vector::x());
    }
    if width != length {
        axes.extend(axes.clone().into_iter().map(left_of));
    }
    let corners = [bounds.min, bounds.max].map(|a| [bounds.min, bounds.max].map(|b| Point::new(a.x, b.y))).concat();
    let outline: Vec<Point> = subroom.outline().sides().map(|side| side.start).collect();
    let part = ways.paths.part(middle);
    let mut places = Vec::new();
    for axis in axes {
        let body = Footprint { centre: bounds.min, axis, half: Vector::new(length, width) / 2.0 };
        let first = RefugePlace { body, size, depth: 0.0, is_taken: false };
        let local = |point: &Point| Point::new(axis.dot(&(point - bounds.min)), axis.perp(&(point - bounds.min)));
        let range = Bounds::around(corners.iter().map(local)).intersection(&Bounds::around(outline.iter().map(local)));
        let start = range.min + first.floor().half;
        let counts = ((range.size() - 2.0 * first.floor().half).add_scalar(LENIENCE) / pitch).map(f64::floor);
        for (x, y) in (0..=counts.x as i64).flat_map(|x| (0..=counts.y as i64).map(move |y| (x, y))) {
            let at = start + Vector::new(x as f64, y as f64) * pitch;
            let centre = bounds.min + axis * at.x + left_of(axis) * at.y;
            let place = RefugePlace { body: Footprint { centre, ..body }, ..first };
            if is_on_floor(subroom, &bounds, &place.floor().grown(-LENIENCE))
                && ways.paths.part(centre) == part
                && let Some(way) = ways.paths.way(subroom, &ways.to_any, centre)
            {
                places.push(RefugePlace { depth: way.length, ..place });
            }
        }
    }
    places.sort_by(|a, b| b.depth.total_cmp(&a.depth));
    places
}

fn is_on_floor(subroom: &Subroom, bounds: &Bounds, footprint: &Footprint) -> bool {
    let own = footprint.bounds();
    let mut is_clear = bounds.contains(own.min) && bounds.contains(own.max) && subroom.contains(footprint.centre);
    subroom.edges_within(&own, |edge| is_clear &= !footprint.meets(&edge.line));
    is_clear
}
