//! The chain of Hlines that leads to a door. Where they leave off, shortest paths take over.

use std::collections::HashMap;

use jps_geometry::{Dijkstra, DoorIndex, Point, Segment, SubroomIndex};

use crate::crowd::{Location, Target};
use crate::scene::{Course, Scene};

/// An Hline that somebody stands this near to, in metres, does not block their view.
const UNDERFOOT: f64 = 0.1;

/// An Hline by its place in the project's list, or `None` for the door.
type Node = Option<u32>;

/// The way from an Hline to the door.
#[derive(Clone, Copy, Debug)]
struct Leg {
    hline: u32,
    cost: f64,
    next: Node,
}

#[derive(Debug, Default)]
pub(super) struct Hlines {
    of_subroom: HashMap<SubroomIndex, Vec<u32>>,
    /// Sorted by cost.
    chains: HashMap<(SubroomIndex, DoorIndex), Vec<Leg>>,
}

/// A subroom's Hlines and one of its doors.
struct Graph<'a> {
    scene: &'a Scene,
    subroom: SubroomIndex,
    door: DoorIndex,
    hlines: &'a [u32],
}

impl Hlines {
    pub fn new(scene: &Scene) -> Self {
        let mut hlines = Self::default();
        for (index, hline) in (0..).zip(&scene.project.hlines) {
            hlines.of_subroom.entry(hline.subroom).or_default().push(index);
        }
        hlines
    }

    fn chain<'a>(
        &'a mut self,
        scene: &'a Scene,
        subroom: SubroomIndex,
        door: DoorIndex,
    ) -> Option<(Graph<'a>, &'a [Leg])> {
        let graph = Graph { scene, subroom, door, hlines: self.of_subroom.get(&subroom)? };
        let legs = self.chains.entry((subroom, door)).or_insert_with(|| graph.legs());
        Some((graph, legs))
    }

    /// The first target on the way to `door`: the best Hline in sight whose successor is not.
    pub fn first(&mut self, scene: &Scene, from: Location, door: DoorIndex) -> Target {
        let Some((graph, legs)) = self.chain(scene, from.subroom, door) else { return Target::Door(door) };
        let sees = |node| graph.sees(from.point, node, UNDERFOOT);
        if sees(None) {
            return Target::Door(door);
        }
        let total = |leg: &Leg| (graph.middle(Some(leg.hline)) - from.point).norm() + leg.cost;
        let mut legs = legs.to_vec();
        legs.sort_by(|a, b| total(a).total_cmp(&total(b)));
        let best = legs.iter().find(|leg| sees(Some(leg.hline)) && !sees(leg.next));
        target(best.map(|leg| leg.hline), door)
    }

    /// The target after an Hline.
    pub fn after(&mut self, scene: &Scene, subroom: SubroomIndex, hline: u32, door: DoorIndex) -> Target {
        let next = self.chain(scene, subroom, door).and_then(|(_, legs)| leg_from(legs, hline)?.next);
        target(next, door)
    }

    /// Whether a crowd has carried somebody past their Hline without touching it, into sight of the next target.
    pub fn is_past(&mut self, scene: &Scene, at: Location, hline: u32, door: DoorIndex) -> bool {
        let Some((graph, legs)) = self.chain(scene, at.subroom, door) else { return false };
        let Some(leg) = leg_from(legs, hline) else { return false };
        let line = graph.line(hline);
        line.side(at.point) * line.side(graph.middle(leg.next)) >= 0.0 && graph.sees(at.point, leg.next, 0.0)
    }
}

fn leg_from(legs: &[Leg], hline: u32) -> Option<&Leg> {
    legs.iter().find(|leg| leg.hline == hline)
}

fn target(node: Node, door: DoorIndex) -> Target {
    node.map_or(Target::Door(door), |hline| Target::Hline(hline, door))
}

impl Graph<'_> {
    fn line(&self, hline: u32) -> Segment {
        self.scene.project.hlines[hline as usize].line
    }

    fn middle(&self, node: Node) -> Point {
        let door = self.scene.building()[self.door].line_from(self.subroom);
        node.map_or(door.middle() + door.left() * Course::INSET, |hline| self.line(hline).middle())
    }

    /// Walls block the view, and so do other Hlines that are farther than `underfoot`.
    fn sees(&self, from: Point, node: Node, underfoot: f64) -> bool {
        let line = Segment::new(from, self.middle(node));
        let blocks = |&hline: &u32| {
            Some(hline) != node
                && line.crossing(&self.line(hline)).is_some()
                && self.line(hline).distance(from) > underfoot
        };
        let paths = self.scene.usual_ways().paths(&self.scene.project, self.subroom);
        !self.hlines.iter().any(blocks) && paths.is_free(&self.scene.building()[self.subroom], &line)
    }

    /// The shortest ways to the door, over midpoints that see each other.
    fn legs(&self) -> Vec<Leg> {
        // The door's number comes after those of the Hlines.
        let mut search = Dijkstra::new(self.hlines.len() + 1);
        search.offer(self.hlines.len(), 0.0);
        let mut next = vec![None; self.hlines.len()];
        let mut legs = Vec::new();
        while let Some((number, cost)) = search.settle() {
            let node = self.hlines.get(number).copied();
            if let Some(hline) = node {
                legs.push(Leg { hline, cost, next: next[number] });
            }
            for (other, &hline) in self.hlines.iter().enumerate() {
                let middle = self.middle(Some(hline));
                let through = cost + (middle - self.middle(node)).norm();
                if through < search.cost(other) && self.sees(middle, node, UNDERFOOT) {
                    search.offer(other, through);
                    next[other] = node;
                }
            }
        }
        legs
    }
}
