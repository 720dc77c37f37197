//! Keeping a waiting area to its greatest number: whoever finds no place waits before it.

use std::collections::VecDeque;

use foldhash::HashSet;
use jps_geometry::{Point, Polygon};

use super::change::Change;
use super::interface::{Behaviour, Context, Happening};
use crate::crowd::{Awaited, Serial, Target};
use crate::neighbours::World;
use crate::project::{Goal, GoalIndex};
use crate::scene::Scene;
use crate::steering::spot_at;

/// Places are given out so often, in seconds, to those within this distance of the area, in metres.
const REVIEW: f64 = 0.1;
const BEFORE: f64 = 1.0;

#[derive(Debug)]
struct Admission(Vec<Area>);

#[derive(Debug)]
struct Area {
    goal: GoalIndex,
    places: usize,
    /// Those who have a place. They keep it until they have another goal, and have walked out or are in that.
    admitted: HashSet<Serial>,
    line: VecDeque<Serial>,
}

pub(super) fn start(scene: &Scene) -> Option<Box<dyn Behaviour>> {
    let area = |(index, goal): (usize, &Goal)| {
        let places = goal.waiting.as_ref().map(|rules| rules.max_people).filter(|&most| most < usize::MAX)?;
        Some(Area { goal: GoalIndex::new(index), places, admitted: HashSet::default(), line: VecDeque::new() })
    };
    let areas: Vec<Area> = scene.project.goals.iter().enumerate().filter_map(area).collect();
    if areas.is_empty() || !scene.walking().is_preset {
        return None;
    }
    Some(Box::new(Admission(areas)))
}

impl Behaviour for Admission {
    fn act(&mut self, context: &mut Context<'_>) {
        if context.world.clock.is_due(REVIEW) {
            for area in &mut self.0 {
                area.review(&context.world, context.changes);
            }
        }
    }

    fn react(&mut self, happening: Happening, _: &mut Context<'_>) {
        if let Happening::Diverted(serial) = happening {
            for area in &mut self.0 {
                area.line.retain(|&other| other != serial);
            }
        }
    }
}

fn distance(polygon: &Polygon, point: Point) -> f64 {
    if polygon.contains(point) {
        0.0
    } else {
        polygon.sides().map(|side| side.distance(point)).fold(f64::INFINITY, f64::min)
    }
}

impl Area {
    fn review(&mut self, world: &World<'_>, changes: &mut Vec<Change>) {
        let World { scene, crowd, .. } = *world;
        let polygon = &scene.project.goal(self.goal).polygon;
        self.admitted.retain(|&serial| {
            crowd.slot_of(serial).is_some_and(|slot| {
                let person = crowd.person(slot);
                let position = crowd.position(slot);
                let is_in = |goal: GoalIndex| scene.project.goal(goal).polygon.contains(position);
                person.goal == Some(self.goal) || is_in(self.goal) && !person.goal.is_some_and(is_in)
            })
        });
        while self.admitted.len() < self.places
            && let Some(serial) = self.line.pop_front()
        {
            self.admitted.insert(serial);
            changes.push(Change::Retarget(serial, Some(self.goal)));
        }

        let bounds = polygon.bounds();
        let mut arrivals = Vec::new();
        world.visit_near(bounds.min + bounds.size() / 2.0, bounds.size().norm() / 2.0 + BEFORE, |slot, _| {
            let person = crowd.person(slot);
            if person.target == Target::Goal(self.goal) && !self.admitted.contains(&person.serial) {
                arrivals.push((distance(polygon, crowd.position(slot)), person.serial, slot));
            }
        });
        arrivals.retain(|arrival| arrival.0 <= BEFORE);
        arrivals.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        for (_, serial, slot) in arrivals {
            if self.admitted.len() < self.places {
                self.admitted.insert(serial);
            } else {
                if !self.line.contains(&serial) {
                    self.line.push_back(serial);
                }
                let here = spot_at(scene, crowd.person(slot), crowd.position(slot), Awaited::Release);
                changes.push(Change::WaitAt(serial, here));
            }
        }
    }
}
