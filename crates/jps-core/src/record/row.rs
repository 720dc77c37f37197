//! One person's row in a frame.

use jps_geometry::Vector;
use jps_trajectory::{Extra, Row};

use crate::crowd::{Body, Person, Rider, Slot, Target, Walker};
use crate::neighbours::World;
use crate::project::{ColourMode, Outline, Output};
use crate::routing::Beliefs;
use crate::scene::Scene;

/// The colours of groups, by their id modulo 5.
const GROUP_COLOURS: [i32; 5] = [0, 255, 35, 127, 90];
const GREY: i32 = -1;
/// The colour of the desired speed. A little is added, so that rounding does not take it to the one below.
const FULL_SPEED: f32 = 255.0;
const COLOUR_MARGIN: f32 = 0.01;
/// An angle up to this would be written as −180°, and becomes 180°.
const LEAST_ANGLE: f32 = -179.995;

/// How much of a row is filled in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Position,
    /// With the body, the velocity, the desired direction and a colour by speed.
    Motion,
    All,
}

impl Detail {
    /// What the columns of a plain trajectory need.
    pub fn of_columns(Output { columns, colour_mode, .. }: &Output) -> Self {
        let has_ids = columns.group || columns.final_goal || columns.intermediate_goal;
        if has_ids || columns.colour && *colour_mode != ColourMode::Velocity { Self::All } else { Self::Motion }
    }
}

/// The time of a frame, and what its rows are made from.
#[derive(Clone, Copy)]
pub(super) struct Instant<'a> {
    pub world: World<'a>,
    pub beliefs: &'a Beliefs,
    /// The share of the last step that lies after it.
    pub steps_back: f64,
    pub detail: Detail,
}

impl Instant<'_> {
    /// All but the id.
    #[inline(always)]
    pub fn fill(&self, slot: Slot, row: &mut Row) {
        let World { scene, crowd, index, .. } = self.world;
        let walker = crowd.walker(slot);
        let position = walker.position() - walker.displacement() * self.steps_back;
        (row.x, row.y) = (position.x, position.y);
        row.z = scene.building()[index.subroom(slot)].plane.height(position);
        if self.detail != Detail::Position {
            describe_motion(scene, &walker, &mut row.extra);
        }
        if self.detail == Detail::All {
            describe_person(scene, self.beliefs, crowd.person(slot), &mut row.extra);
        }
    }

    pub fn fill_rider(&self, rider: &Rider, row: &mut Row) {
        let steps_back = if rider.moved == self.world.clock.step() { self.steps_back } else { 0.0 };
        let position = rider.walker.position() - rider.walker.displacement() * steps_back;
        (row.x, row.y, row.z) = (position.x, position.y, rider.place.height - rider.rise * steps_back);
        describe_motion(self.world.scene, &rider.walker, &mut row.extra);
        describe_person(self.world.scene, self.beliefs, &rider.person, &mut row.extra);
    }
}

#[inline(always)]
fn describe_motion(scene: &Scene, walker: &Walker, extra: &mut Extra) {
    let (axes, angle) = ellipse(walker, scene.walking().outline());
    [extra.a, extra.b] = axes;
    extra.angle = if angle <= LEAST_ANGLE { 180.0 } else { angle };
    extra.speed = walker.velocity().norm() as f32;
    extra.velocity = [walker.vx, walker.vy];
    extra.desired_direction = [walker.ex, walker.ey];
    extra.colour =
        if walker.speed > 0.0 { (FULL_SPEED * extra.speed / walker.speed + COLOUR_MARGIN) as i32 } else { GREY };
}

/// After [`describe_motion`].
#[inline(always)]
fn describe_person(scene: &Scene, beliefs: &Beliefs, person: &Person, extra: &mut Extra) {
    let group = scene.group(person);
    // The second is a number for the line that no other door or Hline has.
    let (line_id, line_key) = match person.target {
        Target::Hline(hline, _) => (scene.project.hlines[hline as usize].id, 2 * u64::from(hline) + 2),
        target => target.door().map_or((-1, 0), |door| (scene.building()[door].id.0, 2 * u64::from(door.0) + 1)),
    };
    extra.group = group.id;
    extra.final_goal = person.goal.map_or(-1, |goal| scene.project.goal(goal).id);
    extra.intermediate_goal = line_id;
    let by_speed = extra.colour;
    extra.colour = match scene.project.output.colour_mode {
        ColourMode::Velocity => by_speed,
        ColourMode::Spotlight if group.spotlight => by_speed.max(0),
        ColourMode::Spotlight => GREY,
        ColourMode::Group => GROUP_COLOURS[group.id.rem_euclid(GROUP_COLOURS.len() as i64) as usize],
        ColourMode::Knowledge => colour_of(beliefs.learnt_closed(person.belief).map(|door| door.0.into())),
        ColourMode::Router => colour_of(group.router.name().bytes().map(u64::from)),
        ColourMode::FinalGoal => colour_of([extra.final_goal as u64]),
        ColourMode::IntermediateGoal => colour_of([line_key]),
    };
}

/// The body's semi-axes from back to front and across, and the direction in which it faces, in degrees.
#[inline(always)]
fn ellipse(walker: &Walker, outline: Outline) -> ([f32; 2], f32) {
    let (x, y) = (walker.hx, walker.hy);
    if outline == Outline::Turning {
        let (cos, sin) = ((1.0 - walker.sideways).sqrt(), walker.sideways.sqrt());
        return ([walker.amin, walker.bmax], libm::atan2f(y * cos + x * sin, x * cos - y * sin).to_degrees());
    }
    (Body::new(walker, outline, Vector::zeros()).axes.map(|axis| axis as f32), libm::atan2f(y, x).to_degrees())
}

/// A colour from 0 to 254 that is far from those of near keys, or grey for no key.
fn colour_of(keys: impl IntoIterator<Item = u64>) -> i32 {
    keys.into_iter().fold(GREY, |colour, key| ((colour + 1) * 31 + (key.wrapping_add(1) % 255) as i32 * 98) % 255)
}
