//! Waiting areas: who is in them, and when they go on to their next goal.

use jps_geometry::{Point, Segment};

use crate::clock::Clock;
use crate::crowd::{Awaited, Crowd, Person, Serial, Target, narrow};
use crate::project::{GoalIndex, Release, WaitingStrategy};
use crate::random::{Purpose, Stream};
use crate::scene::Scene;

#[derive(Debug, Default)]
struct Area {
    inside: Vec<Serial>,
    /// The step from which enough people have been there.
    filled: Option<i32>,
}

/// By goal.
#[derive(Debug)]
pub(crate) struct WaitingAreas(Vec<Area>);

impl WaitingAreas {
    pub fn new(scene: &Scene) -> Self {
        Self(scene.project.goals.iter().map(|_| Area::default()).collect())
    }

    pub fn enter(&mut self, goal: GoalIndex, serial: Serial) {
        let inside = &mut self.0[usize::from(goal.0)].inside;
        inside.extend((!inside.contains(&serial)).then_some(serial));
    }

    /// Whether a clock is running that will let somebody go.
    pub fn is_anything_scheduled(&self, scene: &Scene, clock: &Clock) -> bool {
        self.0.iter().zip(&scene.project.goals).any(|(area, goal)| {
            match goal.waiting.as_ref().map(|waiting| waiting.release) {
                Some(Release::After(time)) => area.filled.is_some_and(|filled| clock.since(filled) <= time),
                Some(Release::At(time)) => !area.inside.is_empty() && clock.now() <= time,
                _ => false,
            }
        })
    }

    /// Gives those whose wait is over their next goal, and returns them.
    pub fn release(&mut self, scene: &Scene, crowd: &mut Crowd, clock: &Clock) -> Vec<Serial> {
        let (goals, mut released) = (&scene.project.goals, Vec::new());
        for (index, rules) in goals.iter().enumerate().filter_map(|(index, goal)| Some((index, goal.waiting.as_ref()?)))
        {
            let area = &mut self.0[index];
            area.filled = (area.inside.len() >= rules.min_people.max(1)).then(|| area.filled.unwrap_or(clock.step()));
            let is_over = match rules.release {
                Release::After(time) => area.filled.is_some_and(|filled| clock.since(filled) >= time),
                Release::At(time) => clock.has_reached(time),
                Release::WhileOpen(door) => scene.doors.is_open(door),
            };
            if !is_over || area.inside.is_empty() {
                continue;
            }
            let takes_people = |goal: GoalIndex| {
                let waiting = goals[usize::from(goal.0)].waiting.as_ref();
                waiting.is_none_or(|next| next.is_open && self.0[usize::from(goal.0)].inside.len() < next.max_people)
            };
            let open: Vec<_> =
                rules.next.iter().copied().filter(|next| next.1 > 0.0 && next.0.is_none_or(takes_people)).collect();
            if open.is_empty() {
                continue;
            }
            for serial in std::mem::take(&mut self.0[index]).inside {
                let Some(person) = crowd.slot_of(serial).map(|slot| crowd.person_mut(slot)) else { continue };
                person.goal =
                    Stream::new(scene.project.seed, Purpose::NextGoal, [serial.0.into(), clock.step() as u64])
                        .pick(&open)
                        .flatten();
                person.track.restart(clock);
                released.push(serial);
            }
        }
        released
    }
}

/// A spot in sight at which to wait, or `None` for somebody who keeps heading for their door.
pub(crate) fn waiting_spot(scene: &Scene, person: &Person, position: Point, awaited: Awaited) -> Option<Target> {
    let subroom = &scene.building()[person.subroom];
    let area =
        person.goal.filter(|_| awaited == Awaited::Release).map(|goal| &scene.project.goals[usize::from(goal.0)]);
    let (polygon, centre) =
        area.map_or_else(|| (subroom.outline(), subroom.outline().centroid()), |area| (&area.polygon, area.centre));
    let is_fit = |&spot: &Point| {
        polygon.contains(spot) && subroom.is_clear(&Segment::new(position, spot)) && subroom.clearance(spot, 0.3) >= 0.3
    };
    let spot = match scene.walking().waiting {
        WaitingStrategy::AtTarget if area.is_none() => None,
        WaitingStrategy::AtTarget | WaitingStrategy::InTheMiddle => Some(centre).filter(is_fit),
        WaitingStrategy::Anywhere => {
            let mut random =
                Stream::new(scene.project.seed, Purpose::WaitingSpot, [person.serial.0.into(), person.decided as u64]);
            std::iter::repeat_with(|| random.point_in(&polygon.bounds())).take(50).find(is_fit)
        }
    };
    spot.or(area.map(|_| position)).map(|spot| Target::Spot(narrow(spot - subroom.bounds().min).into(), awaited))
}
