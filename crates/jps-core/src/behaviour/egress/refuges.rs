//! Who has which place in which refuge, and how they get there.

use std::collections::BTreeMap;

use jps_geometry::Segment;
use jps_input::Fault;

use super::lay_bys::LayBys;
use super::manoeuvres::{
    LONGEST_REACH, Manoeuvres, Pilot, Purpose, has_next_to, is_held_up, is_parked, is_rigid, outline,
};
use crate::behaviour::change::{Change, Note};
use crate::behaviour::free_spot::STANDING;
use crate::crowd::{Awaited, Hindrance, Location, Serial, Slot, Status, Target};
use crate::neighbours::World;
use crate::project::{Bay, Booking, Floors, Footprint, GoalIndex, Group, Project, Refuge, Role};
use crate::steering::spot_at;

/// People make for their place from this distance to the refuge on, in metres. From there the models let a bed mind
/// those who are parked.
const APPROACH: f64 = 3.0;
/// A wheelchair or a bed waits for its turn with its front this far from the door, in metres.
const BEFORE_DOOR: f64 = 1.0;
/// Somebody on foot is at their place within this distance, in metres.
const AT_PLACE: f64 = 0.3;
/// Somebody who is parked can hold up those whose bodies are within this gap, in metres.
const IN_THE_WAY: f64 = 0.6;

/// All refuges during a run. They are named by their places in the project's list.
#[derive(Debug)]
pub(super) struct Refuges {
    shelters: Vec<Shelter>,
    floors: Floors,
    manoeuvres: Manoeuvres,
    lay_bys: LayBys,
}

#[derive(Debug)]
struct Shelter {
    /// Those who are in it or on their way.
    guests: BTreeMap<Serial, Guest>,
    /// The places that are kept for those who are sent to it, and have not set off yet.
    kept: Vec<Booking>,
    /// The shares of both.
    load: f64,
    is_known_too_small: bool,
}

#[derive(Clone, Copy, Debug)]
struct Guest {
    booking: Booking,
    is_in: bool,
}

impl Refuges {
    pub fn new(project: &Project) -> Self {
        let mut floors = Floors::default();
        let shelter = |refuge| {
            let kept = floors.book_those_sent(project, refuge);
            let is_known_too_small = kept.is_err();
            let kept = kept.unwrap_or_default();
            let load = kept.iter().map(|booking| booking.share).sum();
            Shelter { guests: BTreeMap::new(), kept, load, is_known_too_small }
        };
        let shelters = (0..project.facilities.refuges.len()).map(shelter).collect();
        Self { shelters, floors, manoeuvres: Manoeuvres::default(), lay_bys: LayBys::default() }
    }

    /// Where a guest of a refuge is to go: to their bay, unless they have been steered to their place in it.
    pub fn goal(&self, World { scene, crowd, .. }: &World<'_>, refuge: usize, serial: Serial) -> Option<GoalIndex> {
        let booking = &self.shelters[refuge].guests.get(&serial)?.booking;
        let is_place = |&goal: &GoalIndex| {
            let goal = scene.project.goal(goal);
            goal.role == Role::Place && goal.centre == self.floors.place(booking).body.centre
        };
        crowd.anybody(serial).and_then(|person| person.goal).filter(is_place).or(Some(booking.bay.goal))
    }

    /// Gives all `members` a place in a refuge, or none of them. Those who have one there keep it.
    pub fn admit(
        &mut self,
        World { scene, crowd, .. }: &World<'_>,
        index: usize,
        members: &[Slot],
        mut can_reach: impl FnMut(GoalIndex) -> bool,
    ) -> bool {
        let refuge = &scene.project.facilities.refuges[index];
        let Self { shelters, floors, .. } = self;
        let Shelter { guests, kept, load, .. } = &mut shelters[index];
        let bays: Vec<Bay> = refuge.bays.iter().copied().filter(|bay| can_reach(bay.goal)).collect();
        let mut expected = Vec::new();
        let mut others = Vec::new();
        for person in members.iter().map(|&slot| crowd.person(slot)).filter(|own| !guests.contains_key(&own.serial)) {
            let group = scene.group(person);
            let suits = |booking: &Booking| bays.contains(&booking.bay) && floors.place(booking).size == group.own_size;
            match (group.refuge == Some(index)).then(|| kept.iter().position(suits)).flatten() {
                Some(place) => expected.push((person.serial, kept.remove(place))),
                None => others.push(person),
            }
        }
        let party: Vec<&Group> = others.iter().map(|person| scene.group(person)).collect();
        let new_load = *load + party.iter().map(|group| refuge.share_for(group)).sum::<f64>();
        let mut bays = bays.into_iter().filter(|_| new_load <= Refuge::FULL);
        let Some(bookings) = bays.find_map(|bay| floors.book(&scene.project, refuge, bay, &party)) else {
            kept.splice(..0, expected.into_iter().map(|own| own.1));
            return false;
        };
        *load = new_load;
        let bookings = others.iter().map(|person| person.serial).zip(bookings).chain(expected);
        guests.extend(bookings.map(|(serial, booking)| (serial, Guest { booking, is_in: false })));
        true
    }

    /// The warning that a refuge has no place for somebody who is sent to it, unless there has been one.
    pub fn turn_away(&mut self, world: &World<'_>, index: usize, slot: Slot) -> Option<Fault> {
        let group = world.scene.group(world.crowd.person(slot));
        if std::mem::replace(&mut self.shelters[index].is_known_too_small, true) {
            return None;
        }
        let (id, time) = (world.scene.project.facilities.refuges[index].id, world.clock.now());
        let message =
            format!("at {time:.0} s refuge {id} has no place for somebody of group {}, who is sent to it", group.id);
        Some(
            group
                .origin
                .blame(Fault::warning(message).help("they take another refuge, or leave; enlarge it, or send fewer")),
        )
    }

    pub fn leave(&mut self, world: &World<'_>, refuge: usize, serial: Serial, changes: &mut Vec<Change>) {
        let shelter = &mut self.shelters[refuge];
        let Some(Guest { booking, is_in }) = shelter.guests.remove(&serial) else { return };
        // Somebody who is incapacitated there still takes up their place.
        if !is_in || !world.crowd.incapacitated.contains(&serial) {
            shelter.load -= booking.share;
            self.floors.give_back(&booking);
        }
        self.manoeuvres.end(serial, changes);
        if is_in {
            changes.push(Change::Note(Note::Sheltered { serial, refuge: None }));
        }
    }

    /// Notes who has come in, leads them to their places, and leads others past them.
    pub fn review(&mut self, world: &World<'_>, changes: &mut Vec<Change>) {
        let World { scene, crowd, .. } = *world;
        for (index, refuge) in scene.project.facilities.refuges.iter().enumerate() {
            let mut slots = Vec::new();
            for (&serial, guest) in &mut self.shelters[index].guests {
                let Some(slot) = crowd.slot_of(serial) else { continue };
                let Location { subroom, point } = crowd.location(slot);
                let is_in = if guest.is_in {
                    refuge.area.subrooms.contains(&subroom)
                } else {
                    refuge.area.holds(subroom, point) && is_through_door(world, slot)
                };
                if is_in != std::mem::replace(&mut guest.is_in, is_in) {
                    changes.push(Change::Note(Note::Sheltered { serial, refuge: is_in.then_some(index) }));
                }
                slots.push(slot);
            }
            // Those inside take their places before more come in.
            slots.sort_by_key(|&slot| !refuge.area.subrooms.contains(&crowd.person(slot).subroom));
            slots.into_iter().for_each(|slot| self.lead(world, index, slot, changes));
            self.park_in_turn(world, index, changes);
        }
        if self.shelters.iter().any(|shelter| shelter.guests.values().any(|guest| guest.is_in)) {
            crowd.slots().for_each(|slot| self.lead_past(world, slot, changes));
        }
    }

    /// Lets those make way who have neither a way out nor a place. They are in the order of their serials.
    pub fn clear_ways(&mut self, world: &World<'_>, stranded: &[Serial], changes: &mut Vec<Change>) {
        if !self.shelters.is_empty() {
            self.lay_bys.review(world, stranded, &self.floors, &mut self.manoeuvres, changes);
        }
    }

    pub fn will_act(&self, world: &World<'_>) -> bool {
        self.lay_bys.will_act(world)
    }

    fn awaits_turn(&self, serial: Serial) -> bool {
        matches!(self.manoeuvres.purpose(serial), Some(Purpose::AwaitTurn))
    }

    /// Wheelchairs and beds that stand together, as before a lift, go to their places one after the other. The first is
    /// the nearest to the farthest place, so nobody has to get past the others.
    fn park_in_turn(&mut self, world: &World<'_>, index: usize, changes: &mut Vec<Change>) {
        let crowd = world.crowd;
        let guests = &self.shelters[index].guests;
        let rank = |(&serial, own): (&Serial, &Guest)| {
            let slot = crowd.slot_of(serial).filter(|_| self.awaits_turn(serial))?;
            let in_bay = guests.values().filter(|other| other.booking.bay == own.booking.bay);
            let free = in_bay.map(|other| self.floors.place(&other.booking)).filter(|place| !place.is_taken);
            let farthest = free.max_by(|a, b| a.depth.total_cmp(&b.depth))?;
            Some(((farthest.body.centre - crowd.position(slot)).norm(), slot, own.is_in))
        };
        let mut ranks: Vec<_> = guests.iter().filter_map(rank).collect();
        ranks.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut waiting = Vec::new();
        for (_, slot, is_in) in ranks {
            if self.manoeuvres.is_busy_near(world, slot) || has_next_to(world, slot, |other| waiting.contains(&other)) {
                waiting.push(slot);
                continue;
            }
            let person = crowd.person(slot);
            self.manoeuvres.end(person.serial, changes);
            let place = self.take_place(world, index, slot);
            // Helpers would take the long wait for a sign that they cannot get to the spot, so that is set later.
            if matches!(person.target, Target::Goal(_)) && is_held_up(world, slot) {
                let pilot = Pilot { world: *world, slot, floors: &self.floors };
                self.manoeuvres.begin(person.serial, pilot.to_point(person.target, place.centre, Purpose::Park(place)));
            } else {
                self.lead_to_place(world, slot, place, is_in, changes);
            }
        }
    }

    /// Moves those who manoeuvre.
    pub fn step(&mut self, world: &World<'_>, changes: &mut Vec<Change>) {
        self.manoeuvres.step(world, changes);
    }

    /// A guest whose manoeuvre has ended, as at a door, begins the next at once.
    pub fn end_manoeuvres(&mut self, world: &World<'_>, changes: &mut Vec<Change>) {
        for serial in self.manoeuvres.end_finished(world, changes) {
            let refuge = self.shelters.iter().position(|shelter| shelter.guests.contains_key(&serial));
            if let Some((refuge, slot)) = refuge.zip(world.crowd.slot_of(serial)) {
                self.lead(world, refuge, slot, changes);
            }
        }
    }

    /// Takes a guest through the doors of their refuge, and to their place.
    fn lead(&mut self, world: &World<'_>, index: usize, slot: Slot, changes: &mut Vec<Change>) {
        let World { scene, crowd, .. } = *world;
        let person = crowd.person(slot);
        let serial = person.serial;
        let Guest { booking: booking @ Booking { bay, .. }, is_in } = self.shelters[index].guests[&serial];
        let area = &scene.project.facilities.refuges[index].area;
        let position = crowd.position(slot);
        let is_near = area.bounds.grown(APPROACH).contains(position);
        if let (Some(Purpose::Park(place)), Target::Goal(_)) = (self.manoeuvres.purpose(serial), person.target)
            && (!is_held_up(world, slot) || (place.centre - position).norm() < AT_PLACE)
        {
            let spot = spot_at(scene, person, place.centre, Awaited::Rescue);
            self.manoeuvres.go_on_with(serial, spot);
            changes.push(Change::WaitAt(serial, spot));
        }
        if self.manoeuvres.purpose(serial).is_some() || person.goal != self.goal(world, index, serial) || !is_near {
            return;
        }
        match person.target {
            Target::Door(door) | Target::Hline(_, door) if is_rigid(world, slot) && scene.doors.is_open(door) => {
                let beyond = scene.building()[door].other_side(person.subroom);
                let is_at_door =
                    scene.building()[door].line.distance(position) < crowd.walker(slot).radius() + BEFORE_DOOR;
                let is_crowded = || self.shelters[index].guests.keys().any(|&other| self.awaits_turn(other));
                if is_at_door && beyond.is_some_and(|beyond| area.subrooms.contains(&beyond)) && !is_crowded() {
                    let place = (beyond == Some(bay.subroom)).then(|| self.take_place(world, index, slot));
                    let place = place.map(|place| Location { subroom: bay.subroom, point: place.centre });
                    let pilot = Pilot { world: *world, slot, floors: &self.floors };
                    self.manoeuvres
                        .begin(serial, pilot.through_door(door, place, |at| Purpose::Enter { at, has_turn: false }));
                }
            }
            // Who waits for helpers or companions goes on only within the refuge.
            Target::Spot(_, awaited) if awaited != Awaited::Rescue && !is_in => {}
            Target::Goal(_) | Target::Spot(..) if person.subroom == bay.subroom => {
                if is_rigid(world, slot) && !self.floors.place(&booking).is_taken {
                    let pilot = Pilot { world: *world, slot, floors: &self.floors };
                    return self.manoeuvres.begin(serial, Some(pilot.await_turn()));
                }
                let place = self.take_place(world, index, slot);
                self.lead_to_place(world, slot, place, is_in, changes);
            }
            _ => {}
        }
    }

    /// People on foot walk there by their model, unless they are held up.
    fn lead_to_place(
        &mut self,
        world: &World<'_>,
        slot: Slot,
        place: Footprint,
        is_in: bool,
        changes: &mut Vec<Change>,
    ) {
        let World { scene, crowd, .. } = *world;
        let person = crowd.person(slot);
        let way = Segment::new(crowd.position(slot), place.centre);
        let spot = spot_at(scene, person, place.centre, Awaited::Rescue);
        if is_rigid(world, slot) || (way.length() > AT_PLACE || !is_in) && is_held_up(world, slot) {
            let pilot = Pilot { world: *world, slot, floors: &self.floors };
            self.manoeuvres.begin(person.serial, pilot.to_point(spot, place.centre, Purpose::Park(place)));
        } else if let Target::Goal(goal) = person.target
            && !scene.building()[person.subroom].is_clear(&way)
        {
            if scene.project.goal(goal).role != Role::Place {
                let place = Location { subroom: person.subroom, point: place.centre };
                changes.push(Change::Steer(person.serial, Role::Place, place));
            }
            return;
        }
        if person.target != spot {
            changes.push(Change::WaitAt(person.serial, spot));
        }
    }

    /// The place of a guest who has come. They swap theirs for the farthest of its size that is not taken yet.
    fn take_place(&mut self, world: &World<'_>, refuge: usize, slot: Slot) -> Footprint {
        let serial = world.crowd.person(slot).serial;
        let Self { shelters, floors, .. } = self;
        let Shelter { guests, kept, .. } = &mut shelters[refuge];
        let mut own = guests[&serial];
        if !floors.place(&own.booking).is_taken {
            let is_like = |other: &&mut Booking| {
                let place = floors.place(other);
                other.bay == own.booking.bay && !place.is_taken && place.size == floors.place(&own.booking).size
            };
            let like = guests.values_mut().map(|guest| &mut guest.booking).chain(kept).filter(is_like);
            if let Some(farthest) = like.max_by(|a, b| floors.place(a).depth.total_cmp(&floors.place(b).depth)) {
                std::mem::swap(&mut farthest.place, &mut own.booking.place);
            }
            own.booking = unobstructed(world, floors, refuge, slot, own.booking);
            guests.insert(serial, own);
            floors.take(&own.booking);
        }
        floors.place(&own.booking).body
    }

    /// Leads somebody whom those who are parked hold up, such as a helper who leaves, until they are past them.
    fn lead_past(&mut self, world: &World<'_>, slot: Slot, changes: &mut Vec<Change>) {
        let World { scene, crowd, .. } = *world;
        let person = crowd.person(slot);
        if let Some(purpose) = self.manoeuvres.purpose(person.serial) {
            if matches!(purpose, Purpose::Pass) && !is_by_parked(world, slot) {
                self.manoeuvres.end(person.serial, changes);
            }
            return;
        }
        // Others may only be in a queue that passes by, so they must be stuck first.
        let has_business = is_rigid(world, slot) || !scene.group(person).assists.is_empty();
        let is_stuck = matches!(person.track.status, Status::Stuck(Hindrance::SomebodyStanding | Hindrance::Walls));
        if !(is_stuck || has_business && is_held_up(world, slot))
            || crowd.walker(slot).speed == 0.0
            || !is_by_parked(world, slot)
        {
            return;
        }
        let pilot = Pilot { world: *world, slot, floors: &self.floors };
        let manoeuvre = match person.target {
            Target::Door(door) | Target::Hline(_, door) if scene.doors.is_open(door) => {
                pilot.through_door(door, None, |_| Purpose::Pass)
            }
            Target::Goal(goal) => pilot.to_point(person.target, scene.project.goal(goal).centre, Purpose::Pass),
            _ => None,
        };
        self.manoeuvres.begin(person.serial, manoeuvre);
    }
}

/// Another place if there is one, where a bed that waits for helpers or the like stands on somebody's `own`.
fn unobstructed(world: &World<'_>, floors: &mut Floors, refuge: usize, slot: Slot, own: Booking) -> Booking {
    let World { scene, crowd, .. } = *world;
    let is_obstructed = |body: Footprint| {
        let mut is_obstructed = false;
        let at = Location { subroom: own.bay.subroom, point: body.centre };
        world.visit_seen_from(at, 2.0 * LONGEST_REACH, |other, _| {
            is_obstructed |= other != slot
                && is_rigid(world, other)
                && crowd.walker(other).speed == 0.0
                && !is_parked(world, other)
                && body.overlaps(&outline(world, other));
        });
        is_obstructed
    };
    let refuge = &scene.project.facilities.refuges[refuge];
    let mut tried = vec![own];
    let chosen = loop {
        let last = tried[tried.len() - 1];
        if !is_obstructed(floors.place(&last).body) {
            break last;
        }
        match floors.book(&scene.project, refuge, own.bay, &[scene.group(crowd.person(slot))]) {
            Some(next) => tried.extend(next),
            None => break own,
        }
    };
    tried.iter().filter(|other| other.place != chosen.place).for_each(|other| floors.give_back(other));
    chosen
}

/// A wheelchair or a bed that has no way, or has stopped short of its place, stands for good as well.
fn is_by_parked(world: &World<'_>, slot: Slot) -> bool {
    let reach = world.crowd.walker(slot).radius() + IN_THE_WAY;
    let mut is_near = false;
    world.visit_in_sight(slot, reach + LONGEST_REACH, |other, offset| {
        let person = world.crowd.person(other);
        let is_short = matches!(person.target, Target::Spot(_, Awaited::Rescue)) && person.track.speed < STANDING;
        let is_stranded = (person.target == Target::Nowhere || is_short) && is_rigid(world, other);
        is_near |=
            (is_stranded || is_parked(world, other)) && offset.norm() < reach + world.crowd.walker(other).radius();
    });
    is_near
}

/// Whether a wheelchair or a bed is wholly inside, or has come to rest beside the door.
fn is_through_door(World { scene, crowd, .. }: &World<'_>, slot: Slot) -> bool {
    let person = crowd.person(slot);
    let Some([width, length]) = scene.group(person).own_size else { return true };
    let reach = if person.track.speed < STANDING { width } else { length } / 2.0;
    scene.building()[person.subroom].doors().all(|(_, line)| line.distance(crowd.position(slot)) >= reach)
}
