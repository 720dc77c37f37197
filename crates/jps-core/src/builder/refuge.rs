//! Refuges.

use jps_geometry::{Building, SubroomIndex};
use jps_input::Fault;

use super::area::{AreaBuilder, add_goal, middle};
use super::rooms::Rooms;
use crate::project::{Bay, Goal, Refuge, Role};
use crate::setters::setters;

/// A protected place, where people who have no way out wait for rescue. They do not count as evacuated.
#[derive(Clone, Debug)]
pub struct RefugeBuilder {
    pub(crate) id: i64,
    pub(crate) caption: String,
    pub(crate) area: AreaBuilder,
    pub(crate) capacity: Option<usize>,
}

impl RefugeBuilder {
    /// A refuge with this id. It takes as many as find a place on its floor.
    pub fn new(id: i64, area: AreaBuilder) -> Self {
        Self { id, caption: String::new(), area, capacity: None }
    }

    setters! {
        /// Its name in results.
        caption: String;
        /// The most people that it takes, whatever their size. Each still needs a place on its floor.
        capacity: usize;
    }

    pub(super) fn build(&self, rooms: &Rooms<'_>, goals: &mut Vec<Goal>) -> Result<Refuge, Fault> {
        let name = format!("refuge {}", self.id);
        if self.capacity == Some(0) {
            return Err(Fault::error(format!("the capacity of {name} is 0")).help("give 1 or more"));
        }
        let area = self.area.build(&name, rooms, goals)?;
        let mut bays = Vec::new();
        for subroom in from_the_back(rooms.building, &area.subrooms) {
            if goals[area.goal.get()].inside == Some(subroom) {
                bays.push(Bay { subroom, goal: area.goal });
            } else if let Some(point) = middle(&rooms.building[subroom], &area.bounds) {
                bays.push(Bay { subroom, goal: add_goal(goals, Role::Area, subroom, point) });
            }
        }
        Ok(Refuge { id: self.id, caption: self.caption.clone(), area, capacity: self.capacity, bays })
    }
}

/// Some subrooms, with those first that lie behind most of the others.
fn from_the_back(building: &Building, subrooms: &[SubroomIndex]) -> Vec<SubroomIndex> {
    let mut rest = subrooms.to_vec();
    let mut order = Vec::new();
    while !rest.is_empty() {
        let is_behind = |&subroom: &SubroomIndex| {
            let mut beyond = building[subroom].doors().map(|(door, _)| building[door].other_side(subroom));
            beyond.all(|beyond| beyond.is_some_and(|beyond| rest.contains(&beyond)))
        };
        let (behind, front): (Vec<_>, Vec<_>) = rest.iter().copied().partition(is_behind);
        if front.is_empty() {
            order.extend(behind);
            break;
        }
        order.extend(front);
        rest = behind;
    }
    order.reverse();
    order
}
