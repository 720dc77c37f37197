//! Voronoi cells, cut to the floor (Steffen and Seyfried, Physica A 389, 2010).

mod cell;
#[cfg(test)]
mod tests;
mod tree;

use std::f64::consts::{PI, TAU};

use jps_geometry::{Bounds, Point, SubroomIndex, Vector};

pub use self::cell::Cell;
use self::cell::{Entry, Fragment};
use self::tree::Tree;
use crate::space::{Convex, Corner, Edge, Floor, HalfPlane, Site, Surface, area_of, corners_of, nearest_in};

/// A regular polygon round each person that limits their cell. Its first corner lies on the +x axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CutOff {
    /// The distance of the corners from the person, in metres.
    pub radius: f64,
    /// The number of corners; at least 3 are used.
    pub edges: u32,
}

/// The cells of one frame. It keeps its memory, so one diagram serves frame after frame.
///
/// A person's cell is their Voronoi region, cut to the cut-off polygon if there is one and to the floor; of that,
/// the piece that holds the person. People outside the floor have no cell, and do not shape the others'.
pub struct Voronoi<'a> {
    floor: &'a Floor,
    /// It takes the place of the floor in a building whose floors lie over each other.
    surface: Option<&'a Surface>,
    cut_off: Vec<HalfPlane>,
    entries: Vec<Entry>,
    /// Each cell is one or more convex fragments.
    fragments: Vec<Fragment>,
    corners: Vec<Corner>,
    on_floor: usize,
    work: Work,
}

#[derive(Default)]
struct Work {
    tree: Tree,
    /// Per person, the part of the floor that they stand in. It is taken once they are queued.
    unqueued: Vec<Option<u32>>,
    queue: Vec<(u32, u32)>,
    region: Convex,
    fragment: Convex,
    sharers: Vec<u32>,
    reached: Vec<u32>,
}

impl<'a> Voronoi<'a> {
    /// An empty diagram on this floor.
    pub fn new(floor: &'a Floor, cut_off: Option<CutOff>) -> Self {
        let sides = |CutOff { radius, edges }| {
            let edges = edges.max(3);
            (0..edges).map(move |k| {
                let (sin, cos) = (TAU * (f64::from(k) + 0.5) / f64::from(edges)).sin_cos();
                let offset = radius * (PI / f64::from(edges)).cos();
                HalfPlane { normal: Vector::new(cos, sin), offset, edge: Edge::Border }
            })
        };
        let cut_off = cut_off.into_iter().flat_map(sides).collect();
        let (entries, fragments, corners) = Default::default();
        Self { floor, surface: None, cut_off, entries, fragments, corners, on_floor: 0, work: Work::default() }
    }

    /// An empty diagram that follows the floors of a site, over slopes and through the doors between storeys.
    ///
    /// Where floors lie over each other, only people within 2 m of somebody's height shape their region, and their cell
    /// reaches 1 m up and down.
    #[doc(hidden)]
    pub fn on_site(site: &'a Site, cut_off: Option<CutOff>) -> Self {
        Self { surface: site.stacked().map(|(_, surface)| surface), ..Self::new(site.floor(0), cut_off) }
    }

    /// Replaces the cells with those of these people.
    pub fn build(&mut self, people: &[Point]) {
        self.build_in(people, &[]);
    }

    /// The same for a diagram on a site, with the subroom of each person.
    #[doc(hidden)]
    pub fn build_in(&mut self, people: &[Point], subrooms: &[Option<SubroomIndex>]) {
        self.start(people, subrooms);
        for person in 0..people.len() as u32 {
            self.work.enqueue(person);
        }
        self.finish(people, &[]);
    }

    /// Builds at least the cells that reach into one of the boxes. The regions that meet a box are connected, so a
    /// walk from neighbour to neighbour finds them all and leaves the rest of the crowd alone.
    pub(crate) fn build_near(&mut self, people: &[Point], subrooms: &[Option<SubroomIndex>], focus: &[Bounds]) {
        self.start(people, subrooms);
        // That does not hold for floors over each other.
        if self.surface.is_some() {
            for person in self.work.tree.contenders(focus) {
                self.work.enqueue(person);
            }
            return self.finish(people, &[]);
        }
        let floor = self.floor.bounds();
        for bounds in focus.iter().filter(|bounds| bounds.meets(&floor)) {
            if let Some(person) = self.work.tree.nearest(nearest_in(&floor, bounds.min + bounds.size() / 2.0)) {
                self.work.enqueue(person);
            }
        }
        self.finish(people, focus);
        self.entries.sort_unstable_by_key(|entry| entry.person);
    }

    /// The cells, in the order of their people.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell<'_>> {
        self.entries.iter().map(|entry| Cell::new(entry, &self.fragments[entry.fragments.clone()], &self.corners))
    }

    /// How many of the people stand on the floor.
    pub(crate) fn on_floor(&self) -> usize {
        self.on_floor
    }

    fn start(&mut self, people: &[Point], subrooms: &[Option<SubroomIndex>]) {
        let Work { tree, unqueued, queue, .. } = &mut self.work;
        self.entries.clear();
        self.fragments.clear();
        self.corners.clear();
        queue.clear();
        unqueued.clear();
        unqueued.extend(people.iter().enumerate().map(|(person, &at)| match self.surface {
            Some(surface) => surface.facet_at(at, (*subrooms.get(person)?)?),
            None => self.floor.mesh().locate(at),
        }));
        self.on_floor = unqueued.iter().flatten().count();
        let placed = (0..).zip(people).zip(unqueued.iter());
        tree.rebuild(placed.filter_map(|((person, &at), part)| Some((person, at, height(self.surface, (*part)?, at)))));
    }

    fn finish(&mut self, people: &[Point], focus: &[Bounds]) {
        let start = corners_of(&self.surface.map_or(self.floor.bounds(), |surface| surface.bounds).grown(0.01));
        let mut next = 0;
        while let Some(&(person, part)) = self.work.queue.get(next) {
            next += 1;
            let site = people[person as usize];
            let z = height(self.surface, part, site);
            let work = &mut self.work;
            work.region.set(&start.map(|corner| Corner { at: corner - site, edge: Edge::Border }));
            work.tree.cut(person, site, z, &mut work.region, &mut work.sharers);
            if !focus.is_empty() {
                work.enqueue_neighbours(site, focus);
            }
            for &side in &self.cut_off {
                work.region.clip(side);
            }
            self.cut_to_floor(person, site, z, part);
        }
    }

    /// Walks from the part of the floor that holds the person through every opening that their region reaches.
    fn cut_to_floor(&mut self, person: u32, site: Point, z: f64, part: u32) {
        let Work { region, fragment, reached, sharers, .. } = &mut self.work;
        let first_fragment = self.fragments.len();
        let first_corner = self.corners.len();
        let mut whole_area = 0.0;
        reached.clear();
        reached.push(part);
        let mut next = 0;
        while let Some(&part) = reached.get(next) {
            next += 1;
            fragment.set(region.corners());
            let facet = self.surface.map(|surface| &surface.facets[part as usize]);
            match facet {
                Some(facet) => facet.clip_near_height(fragment, site, z),
                None => self.floor.mesh().parts[part as usize].clip(fragment, site),
            }
            let mut reach = |beyond: u32| {
                if !reached.contains(&beyond) {
                    reached.push(beyond);
                }
            };
            for (from, to) in Corner::edges(fragment.corners()) {
                match (from.edge, facet) {
                    (Edge::Inner(beyond), _) if (to - from.at).norm_squared() > 1e-18 => reach(beyond),
                    (Edge::Door, Some(facet)) => facet.beyond([site + from.at, site + to]).for_each(&mut reach),
                    _ => {}
                }
            }
            if !fragment.is_empty() {
                whole_area += area_of(fragment.corners());
                let corners = self.corners.len()..self.corners.len() + fragment.corners().len();
                self.fragments.push(Fragment { corners, subroom: facet.map(|facet| facet.subroom) });
                self.corners.extend_from_slice(fragment.corners());
            }
        }
        if whole_area > 0.0 {
            let bounds = Bounds::around(self.corners[first_corner..].iter().map(|corner| site + corner.at));
            let sharers = sharers.len() as u32 + 1;
            let fragments = first_fragment..self.fragments.len();
            self.entries.push(Entry { person, site, sharers, whole_area, bounds, fragments });
        }
    }
}

fn height(surface: Option<&Surface>, facet: u32, at: Point) -> f64 {
    surface.map_or(0.0, |surface| surface.facets[facet as usize].plane.height(at))
}

impl Work {
    fn enqueue(&mut self, person: u32) {
        self.queue.extend(self.unqueued[person as usize].take().map(|part| (person, part)));
    }

    fn enqueue_neighbours(&mut self, site: Point, focus: &[Bounds]) {
        let across = Corner::edges(self.region.corners()).filter_map(|(from, to)| {
            let Edge::Person(other) = from.edge else { return None };
            let edge = Bounds::around([site + from.at, site + to]).grown(1e-6);
            focus.iter().any(|bounds| bounds.meets(&edge)).then_some(other)
        });
        for other in across.chain(self.sharers.iter().copied()) {
            self.queue.extend(self.unqueued[other as usize].take().map(|part| (other, part)));
        }
    }
}
