//! One person's choice of a lane.

use jps_geometry::{Point, Segment};

use super::files::{Files, Queue};
use super::onward::OwnWaysOn;
use super::route::WIDER;
use crate::crowd::{Lane, Opening, Target};
use crate::project::DoorState;
use crate::routing::decision::Decision;
use crate::routing::metric::Metric;
use crate::scene::{Course, Lanes, MAX_LANES, Passage};
use crate::steering::{AT_OPENING, DM_PER_METRE};

/// With fewer people ahead of them in their lane, people just take the shortest way. At an opening itself they do so
/// if all who head for it need fewer seconds than this.
const MIN_AHEAD: usize = 2;
const MIN_QUEUE_TIME: f64 = 2.0;
/// People expect a queue to shrink for only this share of the time that they need to get there, since others join it.
const SHRINKING: f64 = 0.2;
/// Another lane must save so many seconds, and this share of the time to get through. So must another opening.
const LANE_GAIN: (f64, f64) = (0.75, 0.15);
const OPENING_GAIN: (f64, f64) = (1.5, 0.22);
/// People go round the queue of the nearest lane at so many times its distance from their own.
const STANDOFF: f64 = 2.0;
/// A lane is in sight if the floor so many metres in front of it is.
const FORECOURT: f64 = 0.8;
/// Somebody who keeps more than this from a corner holds their place in a stream.
const WIDE_BEND_CM: u16 = 100;
/// People compare so many of the gaps that are nearest to them.
const GAPS_COMPARED: usize = 24;
/// They notice that a door only leads back to their subroom if it does so within so many doors.
const DOORS_FORESEEN: usize = 8;

/// A lane that somebody could take.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub lane: Lane,
    pub target: Target,
    pub distance: f64,
    /// In seconds: the wait, and the whole way with it.
    wait: f64,
    time: f64,
}

pub(super) enum Verdict {
    Stays(Lane),
    Changes(Offer),
}

pub(super) struct LaneChoice<'a> {
    pub decision: Decision<'a>,
    pub files: &'a Files,
    pub ways_on: OwnWaysOn<'a>,
}

impl<'a> LaneChoice<'a> {
    pub fn choose(&mut self, lane: Lane) -> Verdict {
        let position = self.decision.position;
        let queue = self.queue(lane.opening);
        if queue.lanes.line.distance(position) < AT_OPENING || lane.is_followed && queue.lanes.line.side(position) < 0.0
        {
            let is_followed = lane.is_followed || queue.time() > MIN_QUEUE_TIME;
            return Verdict::Stays(Lane { number: queue.lanes.nearest(position), is_followed, standoff_dm: 0, ..lane });
        }
        // A stream that flows is no queue, and to leave it would only cut across those beside one.
        let has_queue = queue.held_up >= MIN_AHEAD
            && queue.ahead(lane.number, queue.lanes.lane(lane.number).distance(position)) >= MIN_AHEAD;
        let is_in_door = lane.opening.passage(self.decision.scene().building()).is_some();
        // To head for a lane of the door from a wide bend would take them straight past its inner corner.
        let is_in_bend = self.decision.person.turn.is_some_and(|turn| turn.has_lane && turn.radius_cm > WIDE_BEND_CM);
        if is_in_door && (!has_queue || is_in_bend) && !lane.is_followed {
            return Verdict::Stays(lane);
        }
        match self.offer(&queue, lane, None, f64::INFINITY).and_then(|own| self.better_than(&own)) {
            Some(better) => Verdict::Changes(better),
            None => {
                let is_followed = (lane.is_followed || has_queue) && self.sees(&queue.lanes, lane.number);
                Verdict::Stays(Lane { is_followed, ..lane })
            }
        }
    }

    fn queue(&self, opening: Opening) -> Queue<'a> {
        self.files.queue(self.decision.scene(), self.decision.person.subroom, opening)
    }

    /// The lane that saves most time, if one saves enough.
    fn better_than(&mut self, own: &Offer) -> Option<Offer> {
        let position = self.decision.position;
        let until_through = own.wait + own.distance / self.decision.desired_speed();
        let [lane_gain, opening_gain] =
            [LANE_GAIN, OPENING_GAIN].map(|(seconds, share)| seconds.max(share * until_through));
        let mut openings = vec![(own.lane.opening, lane_gain)];
        // Somebody who follows a lane may have come to a place from which another opening is nearer.
        if own.wait > opening_gain || own.lane.is_followed {
            openings.extend(self.other_openings(own).into_iter().map(|opening| (opening, opening_gain)));
        }
        let mut best = None;
        let mut time_to_beat = own.time;
        let mut nearest_spot = self.queue(own.lane.opening).lanes.whole.nearest(position);
        for (opening, gain) in openings {
            let queue = self.queue(opening);
            if queue.lanes.whole.distance(position) < (nearest_spot - position).norm() {
                nearest_spot = queue.lanes.whole.nearest(position);
            }
            let is_other = |&number: &u8| (opening, number) != (own.lane.opening, own.lane.number);
            for number in self.promising(&queue, time_to_beat - gain).filter(is_other) {
                let lane = Lane { is_followed: true, ..Lane::new(opening, number) };
                if let Some(offer) = self.offer(&queue, lane, Some(own.lane), time_to_beat - gain)
                    && self.sees(&queue.lanes, number)
                {
                    time_to_beat = offer.time + gain;
                    best = Some((offer, queue.lanes));
                }
            }
        }
        let (mut offer, lanes) = best?;
        let aside = lanes.line.left().perp(&(lanes.lane(offer.lane.number).nearest(position) - nearest_spot));
        offer.lane.standoff_dm = (STANDOFF * aside.abs() * DM_PER_METRE) as u8;
        Some(offer)
    }

    /// The lanes that may take less than `limit` seconds. Few do, and all are ruled out side by side.
    fn promising(&self, queue: &Queue<'_>, limit: f64) -> impl Iterator<Item = u8> + use<> {
        let speed = self.decision.desired_speed();
        let mut distances = [0.0; MAX_LANES];
        let distances = &mut distances[..queue.lanes.count.into()];
        for (distance, number) in distances.iter_mut().zip(0..) {
            *distance = queue.lanes.lane(number).distance(self.decision.position);
        }
        let mut bits = 0u32;
        for (&distance, number) in distances.iter().zip(0..) {
            bits |= u32::from(!is_hopeless(queue, number, (distance, speed), limit)) << number;
        }
        std::iter::from_fn(move || {
            let number = (bits != 0).then(|| bits.trailing_zeros() as u8);
            bits &= bits.wrapping_sub(1);
            number
        })
    }

    /// For those who choose their way by the queues: the open doors that lead onwards, and the gaps nearby.
    fn other_openings(&mut self, own: &Offer) -> Vec<Opening> {
        let scene = self.decision.scene();
        let person = self.decision.person;
        let mut openings = Vec::new();
        if !scene.group(person).router.kind.minds_queues_in_sight {
            return openings;
        }
        if matches!(person.target, Target::Door(_)) {
            let limit = own.time * self.decision.desired_speed();
            let costs = self.decision.costs_up_to(Metric::Walking, limit);
            let position = self.decision.position;
            let is_wanted = |passage: Passage| {
                costs.leads_on(passage)
                    && costs.of(scene, passage) + scene.building()[passage.door()].line.distance(position) < limit
                    && scene.doors.state(passage.door()) == DoorState::Open
                    && !costs.leads_back(scene, passage, DOORS_FORESEEN)
            };
            openings.extend(self.decision.shortlist(&costs, is_wanted).0.into_iter().map(Opening::of_door));
        }
        if scene.course(person).is_some() {
            openings
                .extend(scene.map.gaps(&scene.project, person.subroom).nearest(self.decision.position, GAPS_COMPARED));
        }
        openings.retain(|&opening| opening != own.lane.opening);
        openings
    }

    /// Whether they can walk to a lane with nothing in the way, and through no other narrow place.
    fn sees(&self, lanes: &Lanes, number: u8) -> bool {
        let scene = self.decision.scene();
        let subroom = self.decision.person.subroom;
        let position = self.decision.position;
        let paths = self.decision.ways().paths(&scene.project, subroom);
        let is_in_front = lanes.line.side(position) > 0.0;
        if !is_in_front || paths.are_straight() {
            return is_in_front;
        }
        let is_first = |from: Point, to: Point| {
            let leg = Segment::new(from, to);
            let mut is_first = paths.is_free(&scene.building()[subroom], &leg);
            if is_first {
                scene.map.gaps(&scene.project, subroom).crossed_by(&leg, |gap, _| {
                    is_first &= scene.lanes(subroom, gap).width >= WIDER * lanes.width;
                });
            }
            is_first
        };
        let front = lanes.line.left();
        let spot = lanes.lane(number).nearest(position) + front * Course::INSET;
        // From the side, a column hides the gap beside it, but not the floor in front of that.
        let before = spot + front * FORECOURT;
        is_first(position, spot)
            || front.dot(&(position - before)) > 0.0 && is_first(position, before) && is_first(before, spot)
    }

    /// What a lane would cost, if that is under `limit` seconds. `present` is the lane that it would replace.
    fn offer(&mut self, queue: &Queue<'_>, lane: Lane, present: Option<Lane>, limit: f64) -> Option<Offer> {
        let speed = self.decision.desired_speed();
        let distance = queue.lanes.lane(lane.number).distance(self.decision.position);
        if is_hopeless(queue, lane.number, (distance, speed), limit) {
            return None;
        }
        let wait_for = |time: f64, distance: f64| (time - SHRINKING * distance / speed).max(0.0);
        let mut wait = wait_for(queue.lane_time(lane.number, distance), distance);
        if distance / speed + wait >= limit {
            return None;
        }
        let way_on = self.ways_on.get(&mut self.decision, lane.opening, lane.number)?;
        let walk = (distance + way_on.length) / speed;
        for stop in &way_on.stops {
            if walk + wait >= limit {
                return None;
            }
            let later = self.queue(stop.opening);
            let number = later.lanes.nearest(stop.point);
            // A way that leads on to the present lane is only a detour to the same queue.
            if present.is_some_and(|present| (present.opening, present.number) == (stop.opening, number)) {
                return None;
            }
            let distance = distance + stop.distance;
            wait = wait.max(wait_for(later.lane_time(number, distance), distance));
        }
        let lane = Lane { depth_dm: (way_on.depth * DM_PER_METRE).round() as u8, ..lane };
        (walk + wait < limit).then_some(Offer { lane, target: way_on.target, distance, wait, time: walk + wait })
    }
}

/// Whether a lane is sure to take `limit` seconds or more, at a first look.
#[inline]
fn is_hopeless(queue: &Queue<'_>, lane: u8, (distance, speed): (f64, f64), limit: f64) -> bool {
    (distance / speed >= limit) | queue.takes_longer(lane, distance, limit - (1.0 - SHRINKING) * distance / speed)
}
