//! The cost of the way from each door to a goal, searched backwards as far as somebody needs it.

use std::sync::Arc;

use foldhash::HashMap;
use jps_geometry::{Dijkstra, DoorIndex, Point, SubroomIndex};

use super::metric::{Facts, Metric, Request};
use crate::project::Profile;
use crate::scene::{Onward, Passage, Scene, doorstep, threshold};

/// A large subroom is crossed once all its doors are known that cost at most this much more than the first.
const BATCH_COST: f64 = 20.0;

/// The nodes of its search are the passages, and after them one for each subroom, which stands for crossing it.
#[derive(Clone, Debug)]
pub(super) struct Costs {
    request: Request,
    search: Dijkstra,
    /// The search heads for this point, if for any (A*). A node then holds its cost plus the distance from there.
    focus: Option<Point>,
    /// All nodes up to this value are settled.
    frontier: f64,
    ends: HashMap<Passage, f64>,
    /// The passage that comes next.
    next: HashMap<Passage, Passage>,
    /// For large subrooms: the field for each cost of a metre that has been asked for, by its bits.
    onward: HashMap<SubroomIndex, Vec<(u64, Arc<Onward>)>>,
    /// During a repair, the doors whose costs have changed.
    changed: Option<Vec<DoorIndex>>,
}

impl Costs {
    pub fn new(facts: Facts<'_>, request: Request, ends: Vec<(Passage, f64)>, focus: Option<Point>) -> Self {
        let building = facts.scene.building();
        let nodes = Passage::count(building) + building.subrooms().len();
        let mut costs = Self {
            request,
            search: if focus.is_some() { Dijkstra::sparse() } else { Dijkstra::new(nodes) },
            focus,
            frontier: 0.0,
            ends: ends.iter().copied().collect(),
            next: HashMap::default(),
            onward: HashMap::default(),
            changed: None,
        };
        for (passage, rest) in ends {
            costs.offer(facts, passage, rest, None);
        }
        costs
    }

    /// It is infinite if there is no way, or if the search has not got there.
    pub fn of(&self, scene: &Scene, passage: Passage) -> f64 {
        self.search.cost(passage.index()) - self.lead(scene.building()[passage.door()].line.middle())
    }

    /// Whether the way from this door goes on at its far side.
    pub fn leads_on(&self, passage: Passage) -> bool {
        let [forth, back] = [passage, passage.reversed()].map(|passage| self.search.cost(passage.index()));
        forth.is_finite() && forth <= back
    }

    /// Whether the best way from this door comes back to the subroom that it leaves, within so many doors.
    pub fn leads_back(&self, scene: &Scene, passage: Passage, doors: usize) -> bool {
        let building = scene.building();
        self.way_from(passage).take(doors).any(|later| later.to(building) == passage.from(building))
    }

    /// This passage, and those that follow it on the best way.
    pub fn way_from(&self, passage: Passage) -> impl Iterator<Item = Passage> {
        std::iter::successors(Some(passage), |earlier| self.next.get(earlier).copied())
    }

    pub fn profile(&self) -> Profile {
        self.request.profile
    }

    /// A measure of its memory.
    pub fn size(&self) -> usize {
        self.search.size()
    }

    pub fn is_complete(&self) -> bool {
        self.frontier == f64::INFINITY
    }

    fn lead(&self, point: Point) -> f64 {
        self.focus.map_or(0.0, |focus| (point - focus).norm())
    }

    /// Searches until every way from `position` is known that costs at most `cost`. Tells whether there was more to do.
    pub fn search_up_to(&mut self, facts: Facts<'_>, position: Point, cost: f64) -> bool {
        let limit = cost + self.lead(position);
        let mut has_searched = false;
        while let Some((node, _)) = self.search.settle_up_to(limit) {
            self.expand(facts, node);
            has_searched = true;
        }
        self.frontier = self.frontier.max(limit);
        has_searched
    }

    /// Searches until one more way out of a subroom is known. Tells whether there is one.
    pub fn search_into(&mut self, facts: Facts<'_>, subroom: SubroomIndex) -> bool {
        let building = facts.scene.building();
        while let Some((node, value)) = self.search.settle() {
            self.expand(facts, node);
            self.frontier = self.frontier.max(value);
            if node < Passage::count(building) && Passage::with_index(node).from(building) == Some(subroom) {
                return true;
            }
        }
        self.frontier = f64::INFINITY;
        false
    }

    /// The field to the best door of a large subroom, for somebody to whom a metre there costs `per_metre`.
    pub fn onward(&mut self, scene: &Scene, subroom: SubroomIndex, per_metre: f64) -> Arc<Onward> {
        let mut known = self.onward.get(&subroom).into_iter().flatten();
        if let Some((_, onward)) = known.find(|(bits, _)| *bits == per_metre.to_bits()) {
            return Arc::clone(onward);
        }
        let onward = leaving(scene, subroom).filter(|&passage| self.leads_on(passage));
        let doors = onward.map(|passage| (passage, self.of(scene, passage) / per_metre)).collect();
        let onward = Arc::new(scene.ways(&self.request.profile).onward(&scene.project, subroom, doors));
        self.onward.entry(subroom).or_default().push((per_metre.to_bits(), Arc::clone(&onward)));
        onward
    }

    /// Takes in that these doors have opened or closed. Returns the doors whose costs have changed.
    pub fn repair(&mut self, facts: Facts<'_>, doors: &[DoorIndex]) -> Vec<DoorIndex> {
        let scene = facts.scene;
        let building = scene.building();
        let both_ways = |&door: &DoorIndex| {
            let passage = Passage::new(building, door, building[door].inside);
            [passage, passage.reversed()]
        };
        // These doors, and all whose way leads through one.
        let mut lost: Vec<Passage> = doors.iter().flat_map(both_ways).collect();
        let mut changed = Vec::new();
        let mut done = 0;
        while let Some(&passage) = lost.get(done) {
            done += 1;
            let Some(subroom) = passage.from(building) else { continue };
            if self.search.cost(passage.index()).is_finite() {
                changed.push(passage.door());
                self.search.forget(passage.index());
                self.next.remove(&passage);
                self.onward.remove(&subroom);
                let entering = leaving(scene, subroom).map(Passage::reversed);
                lost.extend(entering.filter(|entering| self.next.get(entering) == Some(&passage)));
            }
        }
        self.changed = Some(changed);
        let mut subrooms: Vec<SubroomIndex> =
            lost.iter().flat_map(|lost| [lost.from(building), lost.to(building)]).flatten().collect();
        subrooms.sort_unstable();
        subrooms.dedup();
        for passage in subrooms.into_iter().flat_map(|subroom| leaving(scene, subroom)) {
            self.search.reopen(passage.index());
        }
        for passage in lost {
            if let Some(&rest) = self.ends.get(&passage) {
                self.offer(facts, passage, rest, None);
            }
        }
        while let Some((node, _)) = self.search.settle_up_to(self.frontier) {
            self.expand(facts, node);
        }
        self.changed.take().unwrap_or_default()
    }

    /// Offers a way that costs `rest` from behind a passage.
    fn offer(&mut self, facts: Facts<'_>, passage: Passage, rest: f64, next: Option<Passage>) {
        let building = facts.scene.building();
        let value = rest + self.lead(building[passage.door()].line.middle());
        // Nobody comes in from outside.
        let Some(subroom) = passage.from(building).filter(|_| value < self.search.cost(passage.index())) else {
            return;
        };
        if !self.search.offer(passage.index(), value + self.request.toll(facts, passage)) {
            return;
        }
        match next {
            Some(next) => self.next.insert(passage, next),
            None => self.next.remove(&passage),
        };
        if !self.onward.is_empty() && self.leads_on(passage) {
            self.onward.remove(&subroom);
        }
        if let Some(changed) = &mut self.changed {
            changed.push(passage.door());
        }
    }

    fn expand(&mut self, facts: Facts<'_>, node: usize) {
        let scene = facts.scene;
        let building = scene.building();
        if let Some(subroom) = node.checked_sub(Passage::count(building)) {
            self.search.forget(node);
            return self.cross_large(facts, SubroomIndex(subroom as u32));
        }
        let passage = Passage::with_index(node);
        let Some(subroom) = passage.from(building) else { return };
        if building[subroom].doors().all(|(door, _)| door == passage.door() || building[door].is_exit()) {
            return;
        }
        let ways = scene.ways(&self.request.profile);
        if !ways.is_large(&scene.project, subroom) {
            for (door, span) in ways.spans_to(&scene.project, subroom, passage.door()) {
                self.offer_across(facts, subroom, door, passage, span);
            }
        } else if self.leads_on(passage) {
            let wait = if self.focus.is_some() { 0.0 } else { BATCH_COST };
            self.search.offer(Passage::count(building) + subroom.0 as usize, self.search.cost(node) + wait);
        }
    }

    /// Offers each door of a large subroom the way to the best of the others.
    fn cross_large(&mut self, facts: Facts<'_>, index: SubroomIndex) {
        let scene = facts.scene;
        let building = scene.building();
        let subroom = &building[index];
        let paths = scene.ways(&self.request.profile).paths(&scene.project, index);
        let onward = self.onward(scene, index, self.request.metric.per_metre(scene, index));
        for (door, line) in subroom.doors().filter(|&(door, _)| !building[door].is_exit()) {
            let Some(start) = threshold(subroom, &line) else { continue };
            let Some(way) = paths.way(subroom, &onward.field, start) else { continue };
            let (best, added) = onward.doors[way.target];
            if best.door() != door {
                let middle = doorstep(&building[best.door()].line_from(index)).middle();
                self.offer_across(facts, index, door, best, (way.length - added).max((middle - start).norm()));
            }
        }
    }

    /// Offers the way in by `door`, and `span` metres across the subroom to `onward`.
    fn offer_across(&mut self, facts: Facts<'_>, subroom: SubroomIndex, door: DoorIndex, onward: Passage, span: f64) {
        let scene = facts.scene;
        let [from, to] = [door, onward.door()].map(|door| scene.building()[door].line.middle());
        let rest = self.of(scene, onward) + self.request.metric.walk(scene, subroom, from, to, span);
        self.offer(facts, Passage::new(scene.building(), door, subroom).reversed(), rest, Some(onward));
    }

    /// For [`Metric::ToStair`], from the costs in metres walked: the stairs that lead onwards, where the way then ends.
    pub fn stairs(&self, scene: &Scene) -> impl Iterator<Item = (Passage, f64)> {
        /// The way beyond the stair counts this much less. That only settles ties.
        const BEYOND_STAIR_DIVISOR: f64 = 100.0;
        assert!(self.request.metric == Metric::Walking);
        let building = scene.building();
        let slopes = |side: Option<SubroomIndex>| side.map(|side| scene.project.terrain(side).slopes());
        let enters_stair = move |&passage: &Passage| {
            slopes(passage.to(building)) == Some(true)
                && slopes(passage.from(building)) == Some(false)
                && self.leads_on(passage)
        };
        Passage::all(building)
            .filter(enters_stair)
            .map(|passage| (passage, self.of(scene, passage) / BEYOND_STAIR_DIVISOR))
    }
}

/// The passages out of a subroom.
pub(super) fn leaving(scene: &Scene, subroom: SubroomIndex) -> impl Iterator<Item = Passage> {
    let building = scene.building();
    building[subroom].doors().map(move |(door, _)| Passage::new(building, door, subroom))
}
