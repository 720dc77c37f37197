//! Frames: frame k shows the time k/fps, wherever that falls between two steps.

use jps_geometry::Vector;
use jps_trajectory::{Frame, Row};

use super::Records;
use crate::clock::Clock;
use crate::crowd::{Crowd, LANES, Person, Serial, Slot, Target, Walker};
use crate::model::Body;
use crate::project::ColourMode;
use crate::scenario::Knowledge;
use crate::scene::Scene;
use crate::simd::prefetch;

/// The colours of groups, by their id modulo 5.
const GROUP_COLOURS: [i32; 5] = [0, 255, 35, 127, 90];
const GREY: i32 = -1;

/// The rows of a part, if frames come in parts.
const PART: usize = 1 << 15;

#[derive(Debug, Default)]
pub(crate) struct Frames {
    frame: Frame,
    next: i64,
    /// Who is in the building, in the order of their rows, and how many of them the next frame has shown so far.
    present: Vec<Serial>,
    shown: usize,
    /// How many people `present` has been told of.
    known: usize,
    comes_in_parts: bool,
    /// Each row's slot and place. Rows are filled in the order of the slots, in which people lie in memory.
    order: Vec<(Slot, u32)>,
}

impl Frames {
    pub fn new(comes_in_parts: bool) -> Self {
        Self { comes_in_parts, ..Self::default() }
    }

    /// The next frame or part of one, if its time has come.
    pub fn due(
        &mut self,
        scene: &Scene,
        crowd: &Crowd,
        knowledge: &Knowledge,
        records: &Records,
        clock: &Clock,
    ) -> Option<&Frame> {
        let (output, time) = (&scene.project.output, self.next as f64 / scene.project.output.fps);
        if !clock.has_reached(time) {
            return None;
        }
        if self.shown == 0 {
            self.present.extend((self.known..records.created()).map(|serial| Serial(serial as u32)));
            self.present.retain(|&serial| crowd.slot_of(serial).is_some());
            self.known = records.created();
        }
        let left = &self.present[self.shown..];
        self.frame.rows.resize(if self.comes_in_parts { left.len().min(PART) } else { left.len() }, Row::default());

        let back = ((clock.now() - time) / scene.walking().step).clamp(0.0, 1.0);
        let is_bare = output.columns == Default::default()
            && output.format == jps_trajectory::Format::Plain
            && output.socket.is_none();
        left.iter().zip(&mut self.frame.rows).for_each(|(&serial, row)| row.id = records.id(serial));
        by_place_in_memory(crowd, &left[..self.frame.rows.len()], &mut self.order);
        for (done, &(slot, at)) in self.order.iter().enumerate() {
            if let Some(&(later, at)) = self.order.get(done + LANES) {
                prefetch(crowd.person(later));
                prefetch(&self.frame.rows[at as usize]);
            }
            let row = &mut self.frame.rows[at as usize];
            let (person, walkers, lane) = (crowd.person(slot), &crowd.blocks[slot.block()].walkers, slot.lane());
            let position = crowd.position(slot) - Vector::new(walkers.dx[lane].into(), walkers.dy[lane].into()) * back;
            (row.x, row.y, row.z) = (position.x, position.y, scene.building()[person.subroom].plane.height(position));
            if !is_bare {
                describe(scene, knowledge, &walkers.get(lane), person, row);
            }
        }
        (self.frame.index, self.shown) = (self.next, self.shown + self.frame.rows.len());
        if self.shown == self.present.len() {
            (self.next, self.shown) = (self.next + 1, 0);
        }
        Some(&self.frame)
    }
}

/// Each person's slot and place among `people`, with near slots together. Counting them is quicker than a full sort.
fn by_place_in_memory(crowd: &Crowd, people: &[Serial], order: &mut Vec<(Slot, u32)>) {
    let shift = (crowd.blocks.len() / PART + 1).ilog2();
    let pairs = people.iter().zip(0..).filter_map(|(&serial, at)| Some((crowd.slot_of(serial)?, at)));
    let mut starts = vec![0u32; (crowd.blocks.len() >> shift) + 2];
    pairs.clone().for_each(|(slot, _)| starts[(slot.block() >> shift) + 1] += 1);
    (1..starts.len()).for_each(|k| starts[k] += starts[k - 1]);
    order.resize(starts[starts.len() - 1] as usize, (Slot(0), 0));
    for pair in pairs {
        let start = &mut starts[pair.0.block() >> shift];
        order[*start as usize] = pair;
        *start += 1;
    }
}

/// Fills in the optional columns.
#[inline(always)]
fn describe(scene: &Scene, knowledge: &Knowledge, walker: &Walker, person: &Person, row: &mut Row) {
    let (group, extra, body) =
        (scene.group(person), &mut row.extra, Body::new(walker, scene.walking().ellipse, Vector::zeros()));
    let angle = libm::atan2f(walker.hy, walker.hx).to_degrees();
    (extra.a, extra.b, extra.angle) =
        (body.axes[0] as f32, body.axes[1] as f32, if angle <= -179.995 { 180.0 } else { angle });
    (extra.speed, extra.velocity) = (body.velocity.norm() as f32, [walker.vx, walker.vy]);
    (extra.desired_direction, extra.group) = ([walker.ex, walker.ey], group.id);
    extra.final_goal = person.goal.map_or(-1, |goal| scene.project.goals[usize::from(goal.0)].id);
    let line;
    (extra.intermediate_goal, line) = match person.target {
        Target::Hline(hline, _) => (scene.project.hlines[hline as usize].id, 2 * u64::from(hline) + 2),
        target => target.door().map_or((-1, 0), |door| (scene.building()[door].id.0, 2 * u64::from(door.0) + 1)),
    };
    let by_speed = if walker.speed > 0.0 { (255.0 * extra.speed / walker.speed + 0.01) as i32 } else { GREY };
    extra.colour = match scene.project.output.colour_mode {
        ColourMode::Velocity => by_speed,
        ColourMode::Spotlight => {
            if group.spotlight {
                by_speed.max(0)
            } else {
                GREY
            }
        }
        ColourMode::Group => GROUP_COLOURS[group.id.rem_euclid(5) as usize],
        ColourMode::Knowledge => hash(knowledge.learnt_closed(person.belief).map(|door| door.0.into())),
        ColourMode::Router => hash(group.routing.router.name().bytes().map(u64::from)),
        ColourMode::FinalGoal => hash([extra.final_goal as u64]),
        ColourMode::IntermediateGoal => hash([line]),
    };
}

/// A colour from 0 to 254 that is far from those of near keys, or grey for no key.
fn hash(keys: impl IntoIterator<Item = u64>) -> i32 {
    keys.into_iter().fold(GREY, |colour, key| ((colour + 1) * 31 + (key.wrapping_add(1) % 255) as i32 * 98) % 255)
}
