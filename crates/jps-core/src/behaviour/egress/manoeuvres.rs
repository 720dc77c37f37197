//! Getting past those who are parked in a refuge.
//!
//! The models keep a walking distance to everybody, and know no way round somebody who stands. So in a refuge people
//! leave the model, as they do in a deadlock, and edge along an aisle. Walls and doors hold them as ever.

use std::collections::{BTreeMap, VecDeque};

use jps_geometry::{Bounds, DoorIndex, Point, Segment, SubroomIndex, Vector};

use crate::behaviour::change::Change;
use crate::behaviour::free_spot::STANDING;
use crate::behaviour::person_parameters::Motion;
use crate::crowd::{Awaited, HELD, Location, RIGHT_OF_WAY, Serial, Slot, Target, Walker};
use crate::neighbours::World;
use crate::project::{AisleSearch, Entrance, Floors, Footprint, SAME_STOREY, wall_distance};

/// In m/s: the greatest speed, the speed past somebody who makes no room, and the speed on the last bit to a place.
const SPEED: f64 = 0.8;
const SQUEEZING: f64 = 0.3;
const CREEPING: f64 = 0.2;
/// How fast people turn, in radians per second, and the angle under which they need not.
const TURNING: f64 = 1.5;
const ALIGNED: f64 = 0.002;
/// People wait so many seconds for somebody to make room.
const PATIENCE: f64 = 3.0;
/// In metres: how far ahead on their way people aim, how far they look for others, and how far a way may lead back.
const AIM: f64 = 0.2;
const SIGHT: f64 = 4.0;
const SETBACK: f64 = 6.0;
/// Within this distance of its end, in metres, a way is done.
const THERE: f64 = 0.002;
/// A way through a door ends this far behind it, in metres.
const BEHIND_DOOR: f64 = 0.5;
/// No way comes nearer to a wall than the first distance, and it keeps the second beside the body if it can, in metres.
const OFF_WALL: f64 = 0.06;
const ELBOW_ROOM: f64 = 0.1;
/// No way needs more room beside a parked wheelchair or bed than there is, but for this, in metres.
const GRAZING: f64 = 0.1;
/// The toll for each metre by which a way lacks that room, and for each by which the body would not fit. Somebody on
/// foot can lean aside, and counts as a share of that. So does a place that is not taken yet.
const NEAR_TOLL: f64 = 10.0;
const CONTACT_TOLL: f64 = 300.0;
const WALKER_SHARE: f64 = 0.1;
/// Among people on foot the toll is at most this. With more, a search would go over the whole of a full hall.
const CROWD_TOLL: f64 = 0.8;
/// A place within this distance of the end of a way, in metres, is one's own, or that of the person whom one fetches.
const OWN_PLACE: f64 = 0.3;
/// Who has made no headway for so many seconds is held up if they stand, and after so many more in any case.
const HELD_UP: [f64; 2] = [2.0, 4.0];
/// No body reaches farther from its centre than this, in metres.
pub(super) const LONGEST_REACH: f64 = 1.5;
/// Of those whose bodies are within this gap, in metres, one sets off at a time. Who has had no way past for so many
/// seconds lets the next go, who may be what holds them up.
const TURN_GAP: f64 = 1.0;
const TURN_LOST: f64 = 1.0;

#[derive(Debug)]
pub(super) struct Manoeuvre {
    /// It lasts while these stay as they are.
    subroom: SubroomIndex,
    target: Target,
    way: VecDeque<Point>,
    purpose: Purpose,
    /// The seconds for which somebody has been in the way.
    held_up: f64,
    /// The seconds for which they have not been able to go on, or to squeeze past.
    idle: f64,
    /// The step in which it was planned. Those who came later keep behind.
    planned: i32,
    has_begun: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Purpose {
    /// To a place. A wheelchair or a bed then stays there with its brakes on.
    Park(Footprint),
    /// Through a door of one's refuge at this point, one after the other.
    Enter { at: Point, has_turn: bool },
    /// Past those who are parked. Anybody else in the way is left to the model.
    Pass,
    /// Standing in the subroom of one's place, until those nearer to it have gone.
    AwaitTurn,
    /// To a lay-by.
    MakeWay(Footprint),
}

#[derive(Debug, Default)]
pub(super) struct Manoeuvres(BTreeMap<Serial, Manoeuvre>);

/// Whether somebody is in or pushes a wheelchair or a bed, or is led by helpers.
pub(super) fn is_rigid(world: &World<'_>, slot: Slot) -> bool {
    world.scene.group(world.crowd.person(slot)).mobility.size.is_some()
}

/// The floor that somebody covers.
pub(super) fn outline(world: &World<'_>, slot: Slot) -> Footprint {
    let walker = world.crowd.walker(slot);
    let length = if is_rigid(world, slot) { walker.amin.into() } else { walker.radius() };
    Footprint { centre: walker.position(), axis: walker.heading(), half: Vector::new(length, walker.bmax.into()) }
}

/// Whether somebody stands at their place in a refuge.
pub(super) fn is_parked(world: &World<'_>, slot: Slot) -> bool {
    matches!(world.crowd.person(slot).target, Target::Spot(_, Awaited::Rescue)) && world.crowd.walker(slot).speed == 0.0
}

pub(super) fn is_held_up(world: &World<'_>, slot: Slot) -> bool {
    let track = &world.crowd.person(slot).track;
    world.clock.since(track.since) >= HELD_UP[0] + if track.speed < STANDING { 0.0 } else { HELD_UP[1] }
}

/// Whether `is_meant` holds for any of those with whom somebody takes turns.
pub(super) fn has_next_to(world: &World<'_>, slot: Slot, is_meant: impl Fn(Slot) -> bool) -> bool {
    let reach = world.crowd.walker(slot).radius() + TURN_GAP;
    let mut is_near = false;
    world.visit_in_sight(slot, reach + LONGEST_REACH, |other, offset| {
        is_near |= offset.norm() < reach + world.crowd.walker(other).radius() && is_meant(other);
    });
    is_near
}

/// The line within a body from which its outline is half a width away.
fn spine(walker: &Walker, position: Point) -> Segment {
    let half = walker.heading() * f64::from(walker.amin - walker.bmax).max(0.0);
    Segment::new(position - half, position + half)
}

fn distance(a: &Segment, b: &Segment) -> f64 {
    let ends = [a.distance(b.start), a.distance(b.end), b.distance(a.start), b.distance(a.end)];
    if a.crossing(b).is_some() { 0.0 } else { ends.into_iter().fold(f64::INFINITY, f64::min) }
}

/// Finds ways for one person.
pub(super) struct Pilot<'a> {
    pub world: World<'a>,
    pub slot: Slot,
    pub floors: &'a Floors,
}

impl Pilot<'_> {
    fn width(&self) -> f64 {
        2.0 * f64::from(self.world.crowd.walker(self.slot).bmax)
    }

    /// The way that keeps best clear of walls and of those who stand. A place at `own` does not count.
    fn way(&self, from: Location, to: Segment, own: Option<Point>) -> Option<VecDeque<Point>> {
        let World { scene, crowd, .. } = self.world;
        let subroom = &scene.building()[from.subroom];
        let paths = scene.ways(&scene.profile(crowd.person(self.slot))).paths(&scene.project, from.subroom);
        let radius = self.width() / 2.0;
        let mut standing = Vec::new();
        self.world.visit_seen_from(from, SIGHT, |other, _| {
            if other != self.slot && crowd.person(other).track.speed < STANDING && !is_parked(&self.world, other) {
                let walker = crowd.walker(other);
                standing.push((
                    spine(&walker, walker.position()),
                    f64::from(walker.bmax),
                    is_rigid(&self.world, other),
                ));
            }
        });
        let most_toll = if is_rigid(&self.world, self.slot) { f64::INFINITY } else { CROWD_TOLL };
        let toll_for = |distance: f64, is_rigid: bool| {
            let toll =
                NEAR_TOLL * (radius + ELBOW_ROOM - distance).max(0.0) + CONTACT_TOLL * (radius - distance).max(0.0);
            if is_rigid { toll } else { (WALKER_SHARE * toll).min(most_toll) }
        };
        // To each place near a point, with whether a wheelchair or a bed has taken it.
        let gaps = |point: Point| {
            let floor = self.floors.get(from.subroom).into_iter();
            let places = floor.flat_map(move |places| places.near(Bounds::at(point).grown(radius + ELBOW_ROOM)));
            let others =
                places.map(|near| near.1).filter(|place| own.is_none_or(|own| place.body.distance(own) >= OWN_PLACE));
            others.map(move |place| (place.body.distance(point), place.is_taken && place.size.is_some()))
        };
        let gap_to_parked = |point| gaps(point).filter(|gap| gap.1).map(|gap| gap.0).fold(f64::INFINITY, f64::min);
        // Whoever starts nearer may get away.
        let least_gap = gap_to_parked(from.point).min(radius) - GRAZING;
        let toll = |point: Point| {
            let wall = wall_distance(subroom, point, radius + ELBOW_ROOM);
            let parked = gaps(point).map(|(gap, is_rigid)| toll_for(gap, is_rigid));
            let others =
                standing.iter().map(|(spine, half, is_rigid)| toll_for(spine.distance(point) - half, *is_rigid));
            (wall >= OFF_WALL && gap_to_parked(point) >= least_gap)
                .then(|| parked.chain(others).fold(toll_for(wall, true), f64::max))
        };
        let field = &paths.field(subroom, to);
        let mut way = VecDeque::from(AisleSearch { subroom, paths, field, setback: SETBACK }.way(&[from.point], toll)?);
        way.push_back(to.nearest(*way.back()?));
        Some(way)
    }

    fn manoeuvre(&self, target: Target, way: VecDeque<Point>, purpose: Purpose) -> Manoeuvre {
        let subroom = self.world.crowd.person(self.slot).subroom;
        Manoeuvre {
            subroom,
            target,
            way,
            purpose,
            held_up: 0.0,
            idle: 0.0,
            planned: self.world.clock.step(),
            has_begun: false,
        }
    }

    pub fn await_turn(&self) -> Manoeuvre {
        self.manoeuvre(self.world.crowd.person(self.slot).target, VecDeque::new(), Purpose::AwaitTurn)
    }

    /// To a point of their subroom, which is their `target`.
    pub fn to_point(&self, target: Target, point: Point, purpose: Purpose) -> Option<Manoeuvre> {
        let way = self.way(self.world.crowd.location(self.slot), Segment::new(point, point), Some(point))?;
        Some(self.manoeuvre(target, way, purpose))
    }

    /// Through a `door`, where the aisle of a `place` behind it begins. `purpose` is told that point.
    pub fn through_door(
        &self,
        door: DoorIndex,
        place: Option<Location>,
        purpose: impl FnOnce(Point) -> Purpose,
    ) -> Option<Manoeuvre> {
        let World { scene, crowd, .. } = self.world;
        let here = crowd.location(self.slot);
        let doorstep = |subroom| Entrance::of_door(&scene.project, subroom, door).doorstep(self.width());
        let mut line = doorstep(here.subroom);
        if let Some(aisle) = place.and_then(|place| self.way(place, doorstep(place.subroom), Some(place.point))) {
            let point = line.nearest(*aisle.back()?);
            line = Segment::new(point, point);
        }
        let mut way = self.way(here, line, None)?;
        let at = *way.back()?;
        way.push_back(at - scene.building()[door].line_from(here.subroom).left() * BEHIND_DOOR);
        Some(self.manoeuvre(crowd.person(self.slot).target, way, purpose(at)))
    }
}

impl Manoeuvres {
    pub fn purpose(&self, serial: Serial) -> Option<Purpose> {
        self.0.get(&serial).map(|manoeuvre| manoeuvre.purpose)
    }

    /// Whether somebody next to a person is on their way to a place or a lay-by.
    pub fn is_busy_near(&self, world: &World<'_>, slot: Slot) -> bool {
        has_next_to(world, slot, |other| {
            is_rigid(world, other) && self.0.get(&world.crowd.person(other).serial).is_some_and(Manoeuvre::has_turn)
        })
    }

    /// Lets somebody's manoeuvre outlast a change of their target.
    pub fn go_on_with(&mut self, serial: Serial, target: Target) {
        self.0.entry(serial).and_modify(|own| own.target = target);
    }

    pub fn begin(&mut self, serial: Serial, manoeuvre: Option<Manoeuvre>) {
        self.0.extend(manoeuvre.map(|manoeuvre| (serial, manoeuvre)));
    }

    /// Hands somebody back to the model.
    pub fn end(&mut self, serial: Serial, changes: &mut Vec<Change>) {
        if self.0.remove(&serial).is_some() {
            changes.push(Change::Manoeuvre(serial, false));
        }
    }

    /// Ends those that are done, out of date or hopeless, and tells whose they were.
    pub fn end_finished(&mut self, world: &World<'_>, changes: &mut Vec<Change>) -> Vec<Serial> {
        let goes_on = |serial: Serial, own: &Manoeuvre| {
            world.crowd.slot_of(serial).is_some_and(|slot| {
                let person = world.crowd.person(slot);
                (person.subroom, person.target) == (own.subroom, own.target)
                    && person.target.door().is_none_or(|door| world.scene.doors.is_open(door))
                    && (!own.way.is_empty() || is_rigid(world, slot) && own.lasts_at_rest(&world.crowd.walker(slot)))
                    && own.held_up.is_finite()
            })
        };
        let ended: Vec<Serial> = self.0.iter().filter(|own| !goes_on(*own.0, own.1)).map(|own| *own.0).collect();
        ended.iter().for_each(|&serial| self.end(serial, changes));
        ended
    }

    /// Sets everybody's motion for the next step.
    pub fn step(&mut self, world: &World<'_>, changes: &mut Vec<Change>) {
        self.give_turn(world);
        let under_way = self.0.iter().filter(|own| own.1.has_turn());
        let turns: BTreeMap<Serial, i32> = under_way.map(|(&serial, own)| (serial, own.planned)).collect();
        for (&serial, manoeuvre) in &mut self.0 {
            let Some(slot) = world.crowd.slot_of(serial) else { continue };
            let walker = world.crowd.walker(slot);
            if !std::mem::replace(&mut manoeuvre.has_begun, true) || !walker.has(RIGHT_OF_WAY) {
                changes.push(Change::Manoeuvre(serial, true));
            }
            let own_turn = (manoeuvre.planned, serial);
            let goes_first = |other: Slot| {
                let them = world.crowd.person(other).serial;
                let is_earlier = turns.get(&them).is_some_and(|&planned| (planned, them) < own_turn);
                is_earlier && is_rigid(world, slot) && is_rigid(world, other)
            };
            let velocity = manoeuvre.velocity(world, slot, goes_first);
            let heading = manoeuvre.heading(world, slot, velocity);
            if velocity != walker.velocity() || heading != walker.heading() {
                changes.push(Change::SetMotion(serial, Motion::default().velocity(velocity).heading(heading)));
            }
        }
    }

    /// Lets the nearest of those who wait before a door go, once nobody else manoeuvres there.
    fn give_turn(&mut self, world: &World<'_>) {
        let walker = |serial: &Serial| Some(world.crowd.walker(world.crowd.slot_of(*serial)?));
        let is_free = |at: Point, subroom: SubroomIndex, length: f64| {
            self.0.iter().all(|(serial, other)| {
                let Some(them) = walker(serial).filter(|them| them.speed > 0.0 && !other.way.is_empty()) else {
                    return true;
                };
                let is_near = |point: Point| (point - at).norm() < length + them.radius();
                let place = |point| world.scene.place(Location { subroom: other.subroom, point });
                let rise = place(at).height - world.scene.place(Location { subroom, point: at }).height;
                rise.abs() > SAME_STOREY
                    || match other.purpose {
                        Purpose::Enter { at, has_turn } => !has_turn || !is_near(at),
                        Purpose::Park(_) | Purpose::MakeWay(_) | Purpose::AwaitTurn => !is_near(them.position()),
                        Purpose::Pass => !other.way.iter().any(|&point| is_near(point)),
                    }
            })
        };
        let in_line = |(serial, own): (&Serial, &Manoeuvre)| {
            let Purpose::Enter { at, has_turn: false } = own.purpose else { return None };
            let door = own.target.door()?;
            let distance = world.scene.building()[door].line.distance(walker(serial)?.position());
            Some(((distance.to_bits(), *serial), (door, own.subroom), at))
        };
        let line: Vec<_> = self.0.iter().filter_map(in_line).collect();
        // Who went before somebody nearer would have to squeeze past them.
        let ready = line.iter().filter_map(|&(rank, side, at)| {
            let is_first = line.iter().all(|other| other.1 != side || other.0 >= rank);
            (is_first && is_free(at, side.1, walker(&rank.1)?.radius())).then_some(rank)
        });
        if let Some((_, serial)) = ready.min()
            && let Some(Manoeuvre { purpose: Purpose::Enter { has_turn, .. }, .. }) = self.0.get_mut(&serial)
        {
            *has_turn = true;
        }
    }
}

impl Manoeuvre {
    fn has_turn(&self) -> bool {
        matches!(self.purpose, Purpose::Park(_) | Purpose::MakeWay(_)) && !self.way.is_empty() && self.idle < TURN_LOST
    }

    /// Whether it goes on for a wheelchair or a bed that has no way left to go.
    fn lasts_at_rest(&self, walker: &Walker) -> bool {
        match self.purpose {
            Purpose::Park(_) | Purpose::AwaitTurn => true,
            Purpose::MakeWay(lay_by) => walker.heading().perp(&lay_by.axis).abs() > 2.0 * ALIGNED,
            Purpose::Enter { .. } | Purpose::Pass => false,
        }
    }

    fn velocity(&mut self, world: &World<'_>, slot: Slot, goes_first: impl Fn(Slot) -> bool) -> Vector {
        let walker = world.crowd.walker(slot);
        let step = world.scene.walking().step;
        self.idle += step;
        // Aiming far ahead would cut a corner, and catch on it.
        let subroom = &world.scene.building()[self.subroom];
        let aim = if wall_distance(subroom, walker.position(), AIM) < AIM { OFF_WALL } else { AIM };
        while let Some(next) = self.way.front()
            && (next - walker.position()).norm() < if self.way.len() > 1 { aim } else { THERE }
        {
            self.way.pop_front();
        }
        let stands = walker.start > world.clock.step() || walker.has(HELD) || walker.v0 == 0.0;
        let waits = matches!(self.purpose, Purpose::Enter { has_turn: false, .. });
        let Some(next) = self.way.front().filter(|_| !stands && !waits) else { return Vector::zeros() };
        // Steering stops people a little short of a spot, and gives no speed to those who have no way.
        let speed = match self.purpose {
            Purpose::MakeWay(_) => SPEED.min(walker.v0.into()),
            _ if walker.speed > 0.0 => SPEED.min(walker.speed.into()),
            _ => CREEPING.min(walker.v0.into()),
        };
        let velocity = ((next - walker.position()) / step).cap_magnitude(speed);
        let hindrance = hindrance(world, slot, velocity * step, goes_first);
        if hindrance != Some(Hindrance::Fixed) {
            self.idle = 0.0;
        }
        let may_squeeze = match hindrance {
            None => {
                self.held_up = (self.held_up - step).max(0.0);
                return velocity;
            }
            Some(Hindrance::GoesFirst) if !matches!(self.purpose, Purpose::Pass) => return Vector::zeros(),
            Some(hindrance) => hindrance == Hindrance::Movable,
        };
        self.held_up += step;
        if matches!(self.purpose, Purpose::Pass) || self.held_up > PATIENCE && !may_squeeze {
            self.held_up = f64::INFINITY;
        } else if self.held_up > PATIENCE {
            return velocity.cap_magnitude(SQUEEZING);
        }
        Vector::zeros()
    }

    /// Along their way, and at the last along their place. A wheelchair or a bed also goes backwards.
    fn heading(&self, world: &World<'_>, slot: Slot, velocity: Vector) -> Vector {
        let walker = world.crowd.walker(slot);
        let heading = walker.heading();
        let is_rigid = is_rigid(world, slot);
        let wanted = match self.purpose {
            Purpose::Park(place) | Purpose::MakeWay(place)
                if is_rigid && (place.centre - walker.position()).norm() < walker.radius() =>
            {
                place.axis
            }
            _ => velocity,
        };
        let wanted = if is_rigid && wanted.dot(&heading) < 0.0 { -wanted } else { wanted };
        let angle = libm::atan2(heading.perp(&wanted), heading.dot(&wanted));
        if wanted == Vector::zeros() || angle.abs() < ALIGNED {
            return heading;
        }
        let most = TURNING * world.scene.walking().step;
        let (sin, cos) = libm::sincos(angle.clamp(-most, most));
        heading * cos + Vector::new(-heading.y, heading.x) * sin
    }
}

/// Somebody who is in the way. The last kind weighs most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Hindrance {
    Movable,
    Fixed,
    GoesFirst,
}

/// Whom a `stride` would run into, but for those who are parked.
fn hindrance(world: &World<'_>, slot: Slot, stride: Vector, goes_first: impl Fn(Slot) -> bool) -> Option<Hindrance> {
    let crowd = world.crowd;
    let walker = crowd.walker(slot);
    let [now, next] = [Vector::zeros(), stride].map(|shift| spine(&walker, walker.position() + shift));
    let mut worst = None;
    world.visit_in_sight(slot, walker.radius() + SIGHT / 2.0, |other, offset| {
        let them = crowd.walker(other);
        let gap = |own: &Segment| distance(own, &spine(&them, them.position())) - f64::from(walker.bmax + them.bmax);
        let closes_in = gap(&next) < gap(&now) || gap(&next) == gap(&now) && offset.dot(&stride) > 0.0;
        if gap(&next) < 0.0 && closes_in && !is_parked(world, other) {
            let person = crowd.person(other);
            let makes_way =
                person.target == Target::Nowhere && them.has(RIGHT_OF_WAY) && !crowd.is_incapacitated(other);
            let is_fixed =
                !makes_way && (person.track.status.never_walks() || is_rigid(world, other) && them.speed == 0.0);
            let own = if is_fixed { Hindrance::Fixed } else { Hindrance::Movable };
            worst = worst.max(Some(if goes_first(other) { Hindrance::GoesFirst } else { own }));
        }
    });
    worst
}
