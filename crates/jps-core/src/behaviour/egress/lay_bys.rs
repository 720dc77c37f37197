//! Those who have neither a way out nor a place in a refuge make way for those who have.
//!
//! They stay where they are until somebody near them is held up. Then they go and stand along a wall.

use std::collections::BTreeMap;

use jps_geometry::{Bounds, DoorIndex, Segment, SubroomIndex, Vector};

use super::manoeuvres::{LONGEST_REACH, Manoeuvres, Pilot, Purpose, is_held_up, outline};
use crate::behaviour::change::Change;
use crate::behaviour::free_spot::STANDING;
use crate::crowd::{Location, Serial, Slot, Target};
use crate::neighbours::World;
use crate::project::{Floors, Footprint};
use crate::scene::Passage;

/// In metres: how near somebody is who may be held up by a body, how far people go to make way, and how finely they look.
const IN_THE_WAY: f64 = 2.5;
const FARTHEST: f64 = 20.0;
const PITCH: f64 = 0.2;
/// In metres: the room round a body, and from it to the doors of the room and of lifts.
const MARGIN: f64 = 0.1;
const FROM_DOORS: f64 = 1.2;
/// A lane for the widest body stays free beside a lay-by, and for so many metres before and behind it.
const LANE_ENDS: f64 = 2.0;
/// Who has found no lay-by or no way to it tries again after so many seconds.
const RETRY: f64 = 5.0;
/// Those who were held up may need so many seconds to get going, after the last one has made way.
const AFTERMATH: f64 = 10.0;

#[derive(Debug, Default)]
pub(super) struct LayBys {
    asked: BTreeMap<Serial, Asked>,
    /// The step in which one of them last moved.
    last_motion: Option<i32>,
}

/// Somebody who is to make way.
#[derive(Clone, Copy, Debug, Default)]
struct Asked {
    lay_by: Option<LayBy>,
    /// The step in which they last found none, or no way to it.
    failed: Option<i32>,
}

#[derive(Clone, Copy, Debug)]
struct LayBy {
    subroom: SubroomIndex,
    /// The one that leads there, if they were in another subroom.
    door: Option<DoorIndex>,
    body: Footprint,
    lane: Footprint,
}

impl LayBys {
    pub fn will_act(&self, world: &World<'_>) -> bool {
        self.last_motion.is_some_and(|step| world.clock.since(step) < AFTERMATH)
    }

    /// Sends off those of the `stranded` who are in the way. They are in the order of their serials.
    pub fn review(
        &mut self,
        world: &World<'_>,
        stranded: &[Serial],
        floors: &Floors,
        manoeuvres: &mut Manoeuvres,
        changes: &mut Vec<Change>,
    ) {
        let World { scene, crowd, clock, .. } = *world;
        self.asked.retain(|serial, _| stranded.binary_search(serial).is_ok());
        let mut ready = Vec::new();
        for (serial, slot) in stranded.iter().filter_map(|&serial| Some((serial, crowd.slot_of(serial)?))) {
            if !self.asked.contains_key(&serial) && !is_in_the_way(world, manoeuvres, slot) {
                continue;
            }
            let asked = self.asked.entry(serial).or_default();
            let is_shut = |own: &mut LayBy| {
                own.subroom != crowd.person(slot).subroom && !own.door.is_some_and(|door| scene.doors.is_open(door))
            };
            if asked.lay_by.take_if(is_shut).is_some() {
                manoeuvres.end(serial, changes);
            }
            let Asked { lay_by, failed } = *asked;
            if manoeuvres.purpose(serial).is_some() {
                self.last_motion =
                    self.last_motion.max((crowd.person(slot).track.speed >= STANDING).then(|| clock.step()));
            } else if failed.is_none_or(|step| clock.since(step) >= RETRY) {
                match lay_by {
                    Some(own) if (own.body.centre - crowd.position(slot)).norm() < PITCH => {}
                    Some(_) => ready.push((0.0, slot)),
                    None if manoeuvres.is_busy_near(world, slot) => {}
                    None => ready.push((self.nearest(world, floors, slot).map_or(f64::INFINITY, |own| own.0), slot)),
                }
            }
        }
        // Those at the edge of a knot have the shortest ways, and go first.
        ready.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, slot) in ready {
            let person = crowd.person(slot);
            let own = self.asked[&person.serial].lay_by;
            if own.is_none() && manoeuvres.is_busy_near(world, slot) {
                continue;
            }
            let lay_by = own.or_else(|| Some(self.nearest(world, floors, slot)?.1));
            let pilot = Pilot { world: *world, slot, floors };
            let manoeuvre = lay_by.and_then(|LayBy { subroom, door, body, .. }| match door {
                Some(door) if subroom != person.subroom => pilot.through_door(door, None, |_| Purpose::MakeWay(body)),
                _ => pilot.to_point(person.target, body.centre, Purpose::MakeWay(body)),
            });
            let failed = manoeuvre.is_none().then(|| clock.step());
            self.asked.insert(person.serial, Asked { lay_by: lay_by.filter(|_| failed.is_none()), failed });
            manoeuvres.begin(person.serial, manoeuvre);
        }
    }

    /// In somebody's subroom or else behind one of its doors, with about the length of the way there.
    fn nearest(&self, world: &World<'_>, floors: &Floors, slot: Slot) -> Option<(f64, LayBy)> {
        let World { scene, crowd, .. } = *world;
        let here = crowd.location(slot);
        let profile = &scene.group(crowd.person(slot)).walking_profile;
        let behind = |(door, line): (DoorIndex, Segment)| {
            let passage = Passage::new(scene.building(), door, here.subroom);
            let subroom = scene.building()[door].other_side(here.subroom)?;
            let from = Location { subroom, point: line.middle() };
            let is_open = scene.doors.is_open(door) && scene.may_pass(passage, profile);
            let (distance, lay_by) = is_open.then(|| self.nearest_to(world, floors, slot, from))??;
            Some((distance + line.distance(here.point), LayBy { door: Some(door), ..lay_by }))
        };
        let doors = || scene.building()[here.subroom].doors().filter_map(behind).min_by(|a, b| a.0.total_cmp(&b.0));
        self.nearest_to(world, floors, slot, here).or_else(doors)
    }

    fn nearest_to(&self, world: &World<'_>, floors: &Floors, slot: Slot, from: Location) -> Option<(f64, LayBy)> {
        let World { scene, crowd, .. } = *world;
        let terrain = scene.project.terrain(from.subroom);
        if terrain.has_steps || terrain.is_outside {
            return None;
        }
        let half = outline(world, slot).half;
        let widths = scene.project.groups.iter().filter_map(|group| Some(group.own_size?[0] / 2.0));
        let half_lane = widths.fold(f64::from(crowd.walker(slot).bmax), f64::max) + MARGIN;
        let mut all = Vec::new();
        for wall in scene.building()[from.subroom].walls().filter(|wall| wall.distance(from.point) < FARTHEST) {
            let Some(axis) = wall.vector().try_normalize(1e-9) else { continue };
            let feet = (0..=(wall.length() / PITCH) as u32).map(|index| wall.start + axis * PITCH * f64::from(index));
            for (foot, inward) in feet.flat_map(|foot| [wall.left(), -wall.left()].map(|inward| (foot, inward))) {
                let body = Footprint { centre: foot + inward * (MARGIN + half.y), axis, half };
                let centre = body.centre + inward * (half.y + half_lane);
                let lane = Footprint { centre, axis, half: Vector::new(half.x + LANE_ENDS, half_lane) };
                all.push(((body.centre - from.point).norm(), LayBy { subroom: from.subroom, door: None, body, lane }));
            }
        }
        all.retain(|own| own.0 < FARTHEST);
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        all.into_iter().find(|(_, lay_by)| fits(world, lay_by) && self.is_vacant(world, floors, slot, lay_by))
    }

    fn is_vacant(&self, world: &World<'_>, floors: &Floors, slot: Slot, lay_by: &LayBy) -> bool {
        let LayBy { subroom, body, lane, .. } = *lay_by;
        let floor = body.grown(MARGIN);
        let mut others = self.asked.values().filter_map(|asked| asked.lay_by).filter(|own| own.subroom == subroom);
        let mut places = floors.get(subroom).into_iter().flat_map(|places| places.near(lane.bounds()));
        let mut is_vacant = !places.any(|(_, place)| place.body.overlaps(&lane))
            && !others.any(|own| own.body.overlaps(&floor) || own.body.overlaps(&lane) || own.lane.overlaps(&body));
        let at = Location { subroom, point: body.centre };
        world.visit_seen_from(at, 2.0 * LONGEST_REACH, |other, _| {
            let stands = world.crowd.person(other).track.speed < STANDING;
            is_vacant &= other == slot || !stands || !outline(world, other).overlaps(&body);
        });
        is_vacant
    }
}

/// Whether a lay-by and the lane beside it are on the floor, and it is clear of doors, lifts and refuges.
fn fits(World { scene, .. }: &World<'_>, lay_by: &LayBy) -> bool {
    let LayBy { subroom: index, body, lane, .. } = *lay_by;
    let subroom = &scene.building()[index];
    let beside = Footprint { half: Vector::new(body.half.x, lane.half.y), ..lane };
    let is_on_floor = |part: Footprint| subroom.contains(part.centre) && !subroom.walls().any(|wall| part.meets(&wall));
    let facilities = &scene.project.facilities;
    let mut stops = facilities.lifts.iter().flat_map(|lift| lift.stops.iter().map(move |stop| (lift, stop)));
    let mut refuges = facilities.refuges.iter().filter(|refuge| refuge.area.subrooms.contains(&index));
    let nearest = |bounds: &Bounds| body.centre.sup(&bounds.min).inf(&bounds.max);
    is_on_floor(body)
        && is_on_floor(beside)
        && !subroom.doors().any(|(_, line)| body.grown(FROM_DOORS).meets(&line))
        && !stops.any(|(lift, stop)| stop.subroom == index && body.distance(stop.door) < FROM_DOORS + lift.span() / 2.0)
        && !refuges.any(|refuge| body.distance(nearest(&refuge.area.bounds)) < FROM_DOORS)
}

/// Whether somebody near is held up who has somewhere to go.
fn is_in_the_way(world: &World<'_>, manoeuvres: &Manoeuvres, slot: Slot) -> bool {
    let World { crowd, clock, .. } = *world;
    let mut is_in_the_way = false;
    world.visit_in_sight(slot, IN_THE_WAY + crowd.walker(slot).radius(), |other, _| {
        let (person, walker) = (crowd.person(other), crowd.walker(other));
        is_in_the_way |= match person.target {
            Target::Nowhere => manoeuvres.purpose(person.serial).is_some() && person.track.speed < STANDING,
            _ => walker.speed > 0.0 && walker.start < clock.step() && is_held_up(world, other),
        };
    });
    is_in_the_way
}
