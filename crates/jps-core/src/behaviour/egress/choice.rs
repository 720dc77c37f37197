//! The choice between walking, a lift and a refuge.

use super::bank::Bank;
use super::refuges::Refuges;
use crate::behaviour::change::Change;
use crate::crowd::{Location, Slot};
use crate::neighbours::World;
use crate::project::{GoalIndex, Group, Lift, SAME_STOREY};
use crate::routing::Routes;

/// Somebody gives up their lift only for a way that takes less than this share of its time.
const LOYALTY: f64 = 0.8;

/// Lifts, stops and refuges are named by their places in the project's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    OnFoot,
    Lift { lift: usize, stop: usize },
    Refuge(usize),
    AwaitHelpers,
    None,
}

/// What one person or one party has to go by.
pub(super) struct Choice<'a, 'r> {
    pub world: World<'a>,
    pub routes: Routes<'r>,
    pub banks: &'a [Bank],
    pub refuges: &'a mut Refuges,
    pub changes: &'a mut Vec<Change>,
    /// The first is the one who can use fewest ways.
    pub members: &'a [Slot],
    pub goal: Option<GoalIndex>,
    /// Whether they take a lift however long it takes.
    pub prefers_lift: bool,
    pub present: Way,
}

impl<'a> Choice<'a, '_> {
    fn group(&self, slot: Slot) -> &'a Group {
        self.world.scene.group(self.world.crowd.person(slot))
    }

    fn seconds_to(&mut self, goal: Option<GoalIndex>) -> Option<f64> {
        self.routes.seconds(self.members[0], self.world.crowd.location(self.members[0]), goal)
    }

    /// If it is a refuge, they have their places there.
    pub fn make(&mut self) -> Way {
        let group = self.group(self.members[0]);
        let on_foot = self.seconds_to(self.goal);
        if group.with_helpers.is_some() {
            let goes_ahead = group.mobility.moves_alone() && on_foot.is_none() && group.refuge.is_none();
            return if goes_ahead { self.refuge(None) } else { None }.unwrap_or(Way::AwaitHelpers);
        }
        if let Some(refuge) = group.refuge.and_then(|own| self.refuge(Some(own)).or_else(|| self.refuge(None))) {
            return refuge;
        }
        match (on_foot, self.lift(on_foot)) {
            (Some(walk), Some((ride, lift))) if self.prefers_lift || ride < walk => lift,
            (Some(_), _) => Way::OnFoot,
            (None, Some((_, lift))) => lift,
            (None, None) => self.refuge(None).unwrap_or(Way::None),
        }
    }

    /// The nearest that has room for them, or `only` one.
    fn refuge(&mut self, only: Option<usize>) -> Option<Way> {
        let World { scene, crowd, .. } = self.world;
        let mut near = Vec::new();
        for (index, refuge) in scene.project.facilities.refuges.iter().enumerate() {
            if only.is_none_or(|only| only == index)
                && let Some(time) = self.seconds_to(Some(refuge.area.goal))
            {
                near.push((if self.present == Way::Refuge(index) { 0.0 } else { time }, index));
            }
        }
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        let guide = self.members[0];
        for (_, index) in near {
            let can_reach = |goal| self.routes.seconds(guide, crowd.location(guide), Some(goal)).is_some();
            if self.refuges.admit(&self.world, index, self.members, can_reach) {
                return Some(Way::Refuge(index));
            }
            if only.is_some() {
                self.changes.extend(self.refuges.turn_away(&self.world, index, guide).map(Change::Warn));
            }
        }
        None
    }

    /// The lift that gets them out soonest, and when. `on_foot` is the time without one.
    fn lift(&mut self, on_foot: Option<f64>) -> Option<(f64, Way)> {
        let World { scene, crowd, clock, .. } = self.world;
        let guide = self.members[0];
        let mut best = None;
        for (index, lift) in scene.project.facilities.lifts.iter().enumerate() {
            let takes_all = self.members.iter().all(|&slot| lift.share_of_car(self.group(slot)).is_ok());
            if !takes_all || !lift.is_in_service(clock.now()) {
                continue;
            }
            let discharge = &lift.stops[lift.discharge];
            let landing = Location { subroom: discharge.subroom, point: scene.project.goal(discharge.goal).centre };
            let way_on = self.routes.seconds(guide, landing, self.goal);
            let Some(way_on) = way_on.filter(|&way_on| on_foot.is_none_or(|walk| way_on < walk)) else { continue };
            for stop in self.stops(lift, on_foot.is_some()) {
                let Some(walk) = self.seconds_to(Some(lift.stops[stop].goal)) else { continue };
                let [wait, ride] = self.banks[index].expected_times(&self.world, stop, crowd.person(guide).serial);
                let way = Way::Lift { lift: index, stop };
                let time = (walk.max(wait) + ride + way_on) * if way == self.present { LOYALTY } else { 1.0 };
                best = sooner(best, Some((time, way)));
            }
        }
        best
    }

    /// The stops that they would go to. Who can walk out takes the first on their way, and others any.
    fn stops(&self, lift: &Lift, can_walk: bool) -> Vec<usize> {
        let World { scene, crowd, .. } = self.world;
        let Location { subroom, point } = crowd.location(self.members[0]);
        let ground = lift.stops[lift.discharge].height;
        let own = scene.building()[subroom].plane.height(point) - ground;
        let rise = |stop: &usize| lift.stops[*stop].height - ground;
        let mut stops: Vec<usize> = (0..lift.stops.len()).filter(|&stop| stop != lift.discharge).collect();
        if can_walk {
            stops.retain(|stop| rise(stop) * own > 0.0 && rise(stop).abs() < own.abs() + SAME_STOREY);
            let first = stops.iter().map(|stop| rise(stop).abs()).fold(0.0, f64::max);
            stops.retain(|stop| rise(stop).abs() > first - SAME_STOREY);
        }
        stops
    }
}

fn sooner(a: Option<(f64, Way)>, b: Option<(f64, Way)>) -> Option<(f64, Way)> {
    a.into_iter().chain(b).min_by(|a, b| a.0.total_cmp(&b.0))
}
