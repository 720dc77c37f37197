//! What is kept of each person's recent past.

use jps_geometry::{DoorIndex, Point, Vector};

use super::walker::to_f32;
use crate::clock::Clock;

/// Headway is being this far from where one was, in metres, and nearer to one's target by half of it.
const HEADWAY: f64 = 0.5;
/// Somebody who has been carried back by this much, in metres, starts afresh from there.
const SETBACK: f64 = 2.0;
/// The mean velocity forgets with this time constant, in seconds.
const MEMORY: f32 = 10.0;
/// Who is slower than this share of their desired speed is queueing.
const QUEUE_SHARE: f32 = 1.0 / 3.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Status {
    #[default]
    Moves,
    /// Makes no headway, for a reason that the census is about to find.
    Stalled,
    /// Is in a queue whose head moves.
    Queues,
    /// Waits for a door to open, or to be let go from a waiting area.
    Waits,
    /// Has not started, has no wish to move, or waits for a way to open.
    Stands,
    Stuck(Hindrance),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hindrance {
    NoWay,
    ClosedDoor(DoorIndex),
    SomebodyStanding,
    Others,
    Walls,
    StuckQueue,
}

impl Status {
    /// Whether the person does not walk at all.
    pub fn never_walks(self) -> bool {
        matches!(self, Self::Stands | Self::Stuck(Hindrance::NoWay))
    }

    pub fn is_meant_to_stand(self) -> bool {
        self.never_walks() || matches!(self, Self::Waits | Self::Stuck(Hindrance::ClosedDoor(_)))
    }
}

/// The speed that somebody wants, and the one under which they are in a jam.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct WantedSpeed {
    pub desired: f32,
    pub jam: f32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Track {
    /// Where they last made headway, in which step, and how far they then had to go.
    anchor: Point,
    pub since: i32,
    remaining: f32,
    /// Where the last census saw them, from the anchor.
    seen: [f32; 2],
    mean_velocity: [f32; 2],
    /// Between the last two censuses.
    pub speed: f32,
    /// Seconds in a jam without a break, and in queues in all.
    pub jammed: f32,
    pub queued: f32,
    walked: f32,
    pub status: Status,
}

impl Track {
    pub fn new(position: Point, speed: f32, clock: &Clock) -> Self {
        Self { anchor: position, since: clock.step(), remaining: f32::INFINITY, speed, ..Self::default() }
    }

    fn moved(&self, position: Point) -> Vector {
        position - self.anchor - Vector::new(self.seen[0].into(), self.seen[1].into())
    }

    /// The distance walked, in straight lines from census to census. Trembling on the spot does not count.
    pub fn distance(&self, position: Point) -> f64 {
        f64::from(self.walked) + self.moved(position).norm()
    }

    /// The mean speed of late.
    pub fn mean_speed(&self) -> f32 {
        self.mean_velocity.iter().map(|part| part * part).sum::<f32>().sqrt()
    }

    /// Books `interval` seconds. `wanted` is given for somebody who wants to walk.
    #[inline]
    pub fn observe(&mut self, position: Point, interval: f32, wanted: Option<WantedSpeed>) {
        let moved = to_f32(self.moved(position));
        let length = self.moved(position).norm() as f32;
        self.seen = to_f32(position - self.anchor).into();
        self.speed = length / interval;
        self.walked += length;
        for (mean, moved) in self.mean_velocity.iter_mut().zip(<[f32; 2]>::from(moved)) {
            *mean += (moved - *mean * interval) / MEMORY;
        }
        let WantedSpeed { desired, jam } = wanted.unwrap_or_default();
        self.jammed = if self.speed < jam { self.jammed + interval } else { 0.0 };
        self.queued += if self.speed < QUEUE_SHARE * desired { interval } else { 0.0 };
    }

    pub fn has_left_anchor(&self, position: Point) -> bool {
        (position - self.anchor).norm_squared() >= HEADWAY * HEADWAY
    }

    pub fn note_headway(&mut self, position: Point, remaining: f64, clock: &Clock) {
        let change = remaining - f64::from(self.remaining);

        if change <= -HEADWAY / 2.0 || change >= SETBACK {
            self.anchor = position;
            self.seen = [0.0; 2];
            self.since = clock.step();
            self.remaining = remaining as f32;
        }
    }

    pub fn forget_target(&mut self) {
        self.remaining = f32::INFINITY;
    }

    /// The time without headway starts anew.
    pub fn restart(&mut self, clock: &Clock) {
        self.since = clock.step();
    }

    /// The person has gone round a periodic corridor.
    pub fn shift(&mut self, shift: f64) {
        self.anchor.x += shift;
        self.forget_target();
    }

    /// The person is moved along, which counts as walking if they are `on_foot`.
    pub fn carry(&mut self, step: Vector, on_foot: bool) {
        self.anchor += step;
        self.walked += if on_foot { step.norm() as f32 } else { 0.0 };
    }

    /// The person is put somewhere else. The jump does not count as walking.
    pub fn relocate(&mut self, from: Point, to: Point, clock: &Clock) {
        *self = Self { walked: self.distance(from) as f32, queued: self.queued, ..Self::new(to, self.speed, clock) };
    }
}
