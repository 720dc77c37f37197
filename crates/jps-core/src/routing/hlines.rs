//! The chain of Hlines that leads to a door. Where they leave off, shortest paths take over.

use std::collections::HashMap;

use jps_geometry::{DoorIndex, Point, Segment, SubroomIndex};

use super::Course;
use crate::crowd::Target;
use crate::scene::Scene;

/// An Hline that somebody stands this near to, in metres, does not block their view.
const UNDERFOOT: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
struct Link {
    hline: u32,
    cost: f64,
    /// The next Hline, or `None` for the door.
    next: Option<u32>,
}

#[derive(Debug, Default)]
pub(super) struct Hlines {
    of_subroom: HashMap<SubroomIndex, Vec<u32>>,
    /// Sorted by cost.
    chains: HashMap<(SubroomIndex, DoorIndex), Vec<Link>>,
}

struct Graph<'a> {
    scene: &'a Scene,
    subroom: SubroomIndex,
    door: DoorIndex,
    hlines: &'a [u32],
}

impl Hlines {
    pub fn new(scene: &Scene) -> Self {
        let mut hlines = Self::default();
        (0..)
            .zip(&scene.project.hlines)
            .for_each(|(index, hline)| hlines.of_subroom.entry(hline.subroom).or_default().push(index));
        hlines
    }

    fn chain<'a>(
        &'a mut self,
        scene: &'a Scene,
        subroom: SubroomIndex,
        door: DoorIndex,
    ) -> Option<(Graph<'a>, &'a [Link])> {
        let graph = Graph { scene, subroom, door, hlines: self.of_subroom.get(&subroom)? };
        let links = self.chains.entry((subroom, door)).or_insert_with(|| graph.links());
        Some((graph, links))
    }

    /// The first target on the way to `door`: the best Hline in sight whose successor is not.
    pub fn first(&mut self, scene: &Scene, subroom: SubroomIndex, position: Point, door: DoorIndex) -> Target {
        let best = self.chain(scene, subroom, door).filter(|(graph, _)| !graph.sees(position, None)).and_then(
            |(graph, links)| {
                let total = |link: &&Link| (graph.middle(Some(link.hline)) - position).norm() + link.cost;
                let mut links: Vec<&Link> = links.iter().collect();
                links.sort_by(|a, b| total(a).total_cmp(&total(b)));
                links
                    .into_iter()
                    .find(|link| graph.sees(position, Some(link.hline)) && !graph.sees(position, link.next))
                    .copied()
            },
        );
        target(best.map(|link| link.hline), door)
    }

    /// The target after an Hline. With `position`, that is so only if it lies beyond the Hline, in sight of that target.
    pub fn next(
        &mut self,
        scene: &Scene,
        subroom: SubroomIndex,
        (hline, door): (u32, DoorIndex),
        position: Option<Point>,
    ) -> Option<Target> {
        let (graph, links) = self.chain(scene, subroom, door)?;
        let next = links.iter().find(|link| link.hline == hline)?.next;
        let line = graph.line(hline);
        let is_past = |position| line.side(position) * line.side(graph.middle(next)) >= 0.0;
        let has_passed = position.is_none_or(|position| is_past(position) && graph.sees_past(position, next));
        has_passed.then_some(target(next, door))
    }
}

fn target(hline: Option<u32>, door: DoorIndex) -> Target {
    hline.map_or(Target::Door(door), |hline| Target::Hline(hline, door))
}

impl Graph<'_> {
    fn line(&self, hline: u32) -> Segment {
        self.scene.project.hlines[hline as usize].line
    }

    fn middle(&self, node: Option<u32>) -> Point {
        let door = self.scene.building()[self.door].line_from(self.subroom);
        node.map_or(door.middle() + door.left() * Course::INSET, |hline| self.line(hline).middle())
    }

    fn sees(&self, from: Point, node: Option<u32>) -> bool {
        self.sees_with(from, node, UNDERFOOT)
    }

    fn sees_past(&self, from: Point, node: Option<u32>) -> bool {
        self.sees_with(from, node, 0.0)
    }

    fn sees_with(&self, from: Point, node: Option<u32>, underfoot: f64) -> bool {
        let line = Segment::new(from, self.middle(node));
        let blocks = |&hline: &u32| {
            Some(hline) != node
                && line.crossing(&self.line(hline)).is_some()
                && self.line(hline).distance(from) > underfoot
        };
        let course = self.scene.map.course(self.scene, self.subroom, Target::Door(self.door));
        !self.hlines.iter().any(blocks) && course.is_some_and(|course| course.is_free(&line))
    }

    /// Dijkstra's algorithm from the door, over midpoints that see each other.
    fn links(&self) -> Vec<Link> {
        let mut open: Vec<Link> =
            self.hlines.iter().map(|&hline| Link { hline, cost: f64::INFINITY, next: None }).collect();
        let (mut done, mut node, mut cost) = (Vec::new(), None, 0.0);
        loop {
            for link in &mut open {
                let middle = self.middle(Some(link.hline));
                let through = cost + (middle - self.middle(node)).norm();
                if through < link.cost && self.sees(middle, node) {
                    (link.cost, link.next) = (through, node);
                }
            }
            let nearest = (0..open.len())
                .filter(|&i| open[i].cost.is_finite())
                .min_by(|&a, &b| open[a].cost.total_cmp(&open[b].cost));
            let Some(link) = nearest.map(|i| open.swap_remove(i)) else { return done };
            (node, cost) = (Some(link.hline), link.cost);
            done.push(link);
        }
    }
}
