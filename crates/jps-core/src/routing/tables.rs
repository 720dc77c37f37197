//! The tables of costs that have been asked for.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use jps_geometry::{DoorIndex, Point, SubroomIndex};

use super::costs::Costs;
use super::metric::{Facts, Metric, Request};
use crate::project::GoalIndex;

/// With more goals than this, each is searched for only as far as its people need.
const FEW_GOALS: usize = 16;
/// All tables are dropped when they hold more costs than this.
const MAX_COSTS: usize = 20_000_000;

#[derive(Debug, Default)]
pub(super) struct Tables {
    tables: HashMap<Request, Arc<Costs>>,
    /// How many tables there were when their sizes were last added up.
    counted: usize,
    /// Whether some have been dropped that people still go by.
    has_dropped: bool,
    /// It changes whenever a complete table of [`Metric::Walking`] may have.
    pub edition: u64,
}

/// Where the way to each goal has changed.
pub(super) type Changes = HashSet<(Option<GoalIndex>, SubroomIndex)>;

impl Tables {
    pub fn forget(&mut self, is_outdated: impl Fn(&Request) -> bool) {
        for (request, _) in self.tables.extract_if(|request, _| is_outdated(request)) {
            self.edition += u64::from(request.metric == Metric::Walking);
        }
    }

    /// Whether there is such a table, and it has been searched to its end.
    pub fn has_complete(&self, request: &Request) -> bool {
        self.tables.get(request).is_some_and(|costs| costs.is_complete())
    }

    /// A table that somebody at `position` asks for. It may not have been searched that far.
    pub fn get(&mut self, facts: Facts<'_>, request: Request, position: Point) -> &mut Arc<Costs> {
        if !self.tables.contains_key(&request) {
            let costs = self.start(facts, request, position);
            self.make_room();
            self.tables.insert(request, Arc::new(costs));
        }
        self.tables.get_mut(&request).expect("it has just been put in")
    }

    /// A table that has been searched to its end.
    pub fn complete(&mut self, facts: Facts<'_>, request: Request, position: Point) -> Arc<Costs> {
        let costs = self.get(facts, request, position);
        if !costs.is_complete() {
            Arc::make_mut(costs).search_up_to(facts, position, f64::INFINITY);
        }
        Arc::clone(costs)
    }

    fn start(&mut self, facts: Facts<'_>, request: Request, position: Point) -> Costs {
        let project = &facts.scene.project;
        let mut ends = request.ends(facts.scene);
        if request.metric == Metric::ToStair {
            let whole_way = self.complete(facts, Request { metric: Metric::Walking, ..request }, position);
            ends.extend(whole_way.stairs(facts.scene));
        }
        let is_one_of_many =
            project.goals.len() > FEW_GOALS && request.goal.is_some_and(|goal| project.goal(goal).inside.is_some());
        // The distance to the focus is a bound on the cost only where a metre costs at least 1.
        let is_directed = is_one_of_many && matches!(request.metric, Metric::Walking | Metric::Classic(_));
        let mut costs = Costs::new(facts, request, ends, is_directed.then_some(position));
        if !is_directed {
            costs.search_up_to(facts, position, f64::INFINITY);
        }
        costs
    }

    fn make_room(&mut self) {
        if self.tables.len() > self.counted + self.counted / 8 {
            if self.tables.values().map(|costs| costs.size()).sum::<usize>() > MAX_COSTS {
                self.tables.clear();
                self.has_dropped = true;
                self.edition += 1;
            }
            self.counted = self.tables.len();
        }
    }

    /// Takes in that these doors have opened or closed. Returns where that matters, or `None` if it may anywhere.
    pub fn repair(&mut self, facts: Facts<'_>, doors: &[DoorIndex]) -> Option<Changes> {
        let building = facts.scene.building();
        // These rest on more than the doors.
        self.forget(|request| matches!(request.metric, Metric::ToStair | Metric::WithQueues));
        self.edition += 1;
        let mut changes = Changes::default();
        for (request, costs) in &mut self.tables {
            for door in Arc::make_mut(costs).repair(facts, doors) {
                let sides = [Some(building[door].inside), building[door].beyond];
                changes.extend(sides.into_iter().flatten().map(|subroom| (request.goal, subroom)));
            }
        }
        (!std::mem::take(&mut self.has_dropped)).then_some(changes)
    }
}
