//! Waiting areas: who is in them, and when they go on to their next goal.

use std::collections::HashMap;

use super::change::Change;
use super::interface::{Behaviour, Context, Happening, Outlook};
use crate::crowd::{Awaited, Serial};
use crate::neighbours::World;
use crate::project::{GoalIndex, Project, Release, WaitingArea};
use crate::random::{Purpose, Stream};
use crate::scene::Scene;
use crate::steering::waiting_spot;

#[derive(Debug)]
struct WaitingAreas {
    /// By goal.
    areas: Vec<Area>,
    area_of: HashMap<Serial, GoalIndex>,
}

#[derive(Clone, Debug, Default)]
struct Area {
    inside: Vec<Serial>,
    /// The step from which enough people have been there.
    filled: Option<i32>,
}

pub(super) fn start(scene: &Scene) -> Option<Box<dyn Behaviour>> {
    let goals = &scene.project.goals;
    if goals.iter().all(|goal| goal.waiting.is_none()) {
        return None;
    }
    Some(Box::new(WaitingAreas { areas: vec![Area::default(); goals.len()], area_of: HashMap::new() }))
}

impl Behaviour for WaitingAreas {
    fn act(&mut self, context: &mut Context<'_>) {
        let World { scene, crowd, clock, .. } = context.world;
        for (index, goal) in scene.project.goals.iter().enumerate() {
            let Some(rules) = &goal.waiting else { continue };
            let area = &mut self.areas[index];
            let has_enough = area.inside.len() >= rules.min_people.max(1);
            area.filled = has_enough.then_some(area.filled.unwrap_or(clock.step()));
            let is_over = match rules.release {
                Release::After(time) => area.filled.is_some_and(|filled| clock.since(filled) >= time),
                Release::At(time) => clock.has_reached(time),
                Release::WhileOpen(door) => scene.doors.is_open(door),
            };
            if !is_over || area.inside.is_empty() {
                continue;
            }
            let open = self.open_goals(&scene.project, rules);
            if open.is_empty() {
                continue;
            }
            for serial in std::mem::take(&mut self.areas[index]).inside {
                self.area_of.remove(&serial);
                if crowd.slot_of(serial).is_some() {
                    let key = [serial.0.into(), clock.step() as u64];
                    let next = Stream::new(scene.project.seed, Purpose::NextGoal, key).pick(&open).flatten();
                    context.changes.push(Change::Retarget(serial, next));
                }
            }
        }
    }

    fn react(&mut self, happening: Happening, context: &mut Context<'_>) {
        let World { scene, crowd, .. } = context.world;
        match happening {
            Happening::ReachedWaitingArea(serial, goal) => {
                let Some(slot) = crowd.slot_of(serial) else { return };
                let most = scene.project.goal(goal).waiting.as_ref().map_or(usize::MAX, |rules| rules.max_people);
                // Somebody who starts in a full area, or comes into it through a door, has yet to be given a place.
                let is_full = self.areas[goal.get()].inside.len() >= most;
                if is_full && scene.walking().is_preset && !self.area_of.contains_key(&serial) {
                    return;
                }
                // Somebody who was pushed out and has come back is counted already.
                if self.area_of.insert(serial, goal).is_none() {
                    self.areas[goal.get()].inside.push(serial);
                }
                let spot = waiting_spot(scene, crowd.person(slot), crowd.position(slot), Awaited::Release);
                context.changes.push(Change::WaitAt(serial, spot.unwrap_or_default()));
            }
            Happening::Diverted(serial) => {
                if let Some(goal) = self.area_of.remove(&serial) {
                    self.areas[goal.get()].inside.retain(|&other| other != serial);
                }
            }
            _ => {}
        }
    }

    fn outlook(&self, world: &World<'_>) -> Outlook {
        let clock = world.clock;
        let is_timed = |area: &Area, release: Release| match release {
            Release::After(time) => area.filled.is_some_and(|filled| clock.since(filled) <= time),
            Release::At(time) => !area.inside.is_empty() && clock.now() <= time,
            Release::WhileOpen(_) => false,
        };
        let mut areas = self.areas.iter().zip(&world.scene.project.goals);
        let will_act =
            areas.any(|(area, goal)| goal.waiting.as_ref().is_some_and(|rules| is_timed(area, rules.release)));
        Outlook { will_act, ..Outlook::default() }
    }
}

impl WaitingAreas {
    /// The next goals that take people now, with their weights.
    fn open_goals(&self, project: &Project, rules: &WaitingArea) -> Vec<(Option<GoalIndex>, f64)> {
        let takes_people = |goal: GoalIndex| {
            let people = self.areas[goal.get()].inside.len();
            project.goal(goal).waiting.as_ref().is_none_or(|next| next.is_open && people < next.max_people)
        };
        rules.next.iter().copied().filter(|&(goal, weight)| weight > 0.0 && goal.is_none_or(takes_people)).collect()
    }
}
