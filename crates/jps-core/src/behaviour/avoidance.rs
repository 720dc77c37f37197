//! People look at the way ahead, and take another if theirs has smoke on it or is blocked by the incapacitated.

use foldhash::{HashMap, HashSet};
use jps_geometry::SubroomIndex;
use rayon::prelude::*;

use super::change::Change;
use super::interface::{Behaviour, Context, REVIEW};
use crate::crowd::{Hindrance, Person, Serial, Slot, Status};
use crate::neighbours::World;
use crate::population::Parties;
use crate::routing::{Concern, Detour, Rejected, WayFinder};
use crate::scene::Scene;

/// People look at one in so many reviews. Those who are slower than this, in m/s, look at one in so many.
const LOOK_EVERY: usize = 4;
const QUEUEING: f32 = 0.2;
const LOOK_EVERY_IN_QUEUE: usize = 12;
/// Another way may cost at most this share of what the own way's smoke costs. Each change of mind applies it once more,
/// and after so many somebody presses on. So nobody dithers.
const ACCEPTED_SHARE: f64 = 0.8;
const MOST_CHANGES: usize = 5;
/// After so many seconds without getting past somebody who is incapacitated, people look for another way.
const PATIENCE: f64 = 15.0;
/// So many looks are worth a thread.
const PER_THREAD: usize = 128;

#[derive(Debug)]
struct Avoidance {
    smoke_weight: f64,
    parties: Parties,
    /// Of those who have changed their mind.
    rejected: HashMap<Serial, Vec<Rejected>>,
    /// The subrooms in which somebody is incapacitated, and how many people that set has been told of.
    obstructed: HashSet<SubroomIndex>,
    known: usize,
    reviews: usize,
}

pub(super) fn start(scene: &Scene) -> Option<Box<dyn Behaviour>> {
    let effects = scene.project.fire()?.effects;
    Some(Box::new(Avoidance {
        smoke_weight: if effects.avoiding { effects.smoke_weight } else { 0.0 },
        parties: Parties::new(&scene.project),
        rejected: HashMap::default(),
        obstructed: HashSet::default(),
        known: 0,
        reviews: 0,
    }))
}

impl Behaviour for Avoidance {
    fn reads_targets(&self) -> bool {
        true
    }

    fn act(&mut self, Context { world, planner, beliefs, changes, .. }: &mut Context<'_>) {
        let World { scene, crowd, clock, .. } = *world;
        if !clock.is_due(REVIEW) || self.smoke_weight == 0.0 && crowd.incapacitated.is_empty() {
            return;
        }
        self.reviews += 1;
        let bodies = crowd.incapacitated[self.known..].iter().filter_map(|&serial| crowd.slot_of_body(serial));
        self.obstructed.extend(bodies.map(|slot| crowd.person(slot).subroom));
        self.known = crowd.incapacitated.len();

        let mut routes = planner.routes(*world, beliefs);
        let looking = crowd.slots().filter(|&slot| self.is_due(world, slot));
        let finders: Vec<WayFinder> = looking.map(|slot| routes.way_finder(slot)).collect();
        let look = |finder: &WayFinder| Some((finder.slot, self.look(world, finder)?));
        let detours: Vec<(Slot, Detour)> = finders.par_iter().with_min_len(PER_THREAD).filter_map(look).collect();
        for (slot, Detour { mut way, rejected }) in detours {
            let person = crowd.person(slot);
            // Who does not know the building can only try another door.
            if !scene.group(person).router.sensors.knows_building {
                way.truncate(1);
            }
            // Companions who are on that way turn too. Otherwise each would head for the smoke again behind the next door.
            let is_on_way = |member: &Person| {
                member.goal == person.goal && way.iter().any(|next| next.from(scene.building()) == Some(member.subroom))
            };
            let party = self.parties.slots_with(crowd, &person.serial);
            let others = party.filter(|&other| other != slot).map(|other| crowd.person(other));
            for member in others.filter(|member| is_on_way(member)).chain([person]) {
                self.rejected.entry(member.serial).or_default().push(rejected);
                changes.push(Change::Detour(member.serial, way.clone()));
            }
        }
    }
}

impl Avoidance {
    fn is_due(&self, world: &World<'_>, slot: Slot) -> bool {
        let World { crowd, clock, .. } = *world;
        let is_turn = |every: usize| (slot.0 as usize + self.reviews).is_multiple_of(every);
        let start = crowd.blocks[slot.block()].walkers.start[slot.lane()];
        let review_steps = clock.step_at(clock.rounded(REVIEW));
        // Everybody looks just before they set off.
        let sets_off = start >= clock.step() && start - clock.step() < review_steps;
        if !sets_off && (start > clock.step() || !is_turn(LOOK_EVERY)) {
            return false;
        }
        let person = crowd.person(slot);
        person.target.door().is_some()
            && world.scene.building()[person.subroom].doors().nth(1).is_some()
            && (sets_off || person.track.speed >= QUEUEING || is_turn(LOOK_EVERY_IN_QUEUE))
            && (self.smoke_weight > 0.0 || self.is_blocked(world, slot))
            && !self.follows_a_guide(world, slot)
    }

    /// Of companions, the one with the least freedom chooses the doors for those in the same subroom.
    fn follows_a_guide(&self, World { scene, crowd, .. }: &World<'_>, slot: Slot) -> bool {
        if self.parties.all.is_empty() {
            return false;
        }
        let person = crowd.person(slot);
        let members = self.parties.slots_with(crowd, &person.serial);
        let guide = members.min_by_key(|&member| scene.group(crowd.person(member)).freedom());
        guide.is_some_and(|guide| {
            let leading = crowd.person(guide);
            guide != slot && (leading.goal, leading.subroom) == (person.goal, person.subroom)
        })
    }

    fn is_blocked(&self, World { scene, crowd, clock, .. }: &World<'_>, slot: Slot) -> bool {
        let person = crowd.person(slot);
        let beyond = || person.target.door().and_then(|door| scene.building()[door].other_side(person.subroom));
        let is_behind_stuck = person.track.status == Status::Stuck(Hindrance::StuckQueue);
        matches!(person.track.status, Status::Stuck(_))
            && !self.obstructed.is_empty()
            && clock.since(person.track.since) >= PATIENCE
            && (is_behind_stuck
                || beyond().into_iter().chain([person.subroom]).any(|own| self.obstructed.contains(&own)))
    }

    fn look(&self, world: &World<'_>, finder: &WayFinder) -> Option<Detour> {
        let rejected = self.rejected.get(&world.crowd.person(finder.slot).serial).map_or(&[][..], Vec::as_slice);
        let saving = 1.0 - rejected.iter().fold(ACCEPTED_SHARE, |share, _| share * ACCEPTED_SHARE);
        let is_blocked = self.is_blocked(world, finder.slot);
        if rejected.len() >= MOST_CHANGES && !is_blocked {
            return None;
        }
        finder.detour(world, &Concern { smoke_weight: self.smoke_weight, is_blocked, rejected, saving })
    }
}
