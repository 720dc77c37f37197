//! Who is heading for which door, as the routers that watch queues see it.

use jps_geometry::{Building, Point};

use crate::crowd::Crowd;
use crate::scene::{Passage, Scene};

/// People per second through a metre of door, by the planning handbooks.
pub(super) const SPECIFIC_FLOW: f64 = 1.3;
/// A usual walking speed, in m/s.
const WALKING_SPEED: f64 = 1.3;
/// Who is slower than this, in m/s, is queueing.
pub(super) const QUEUE_SPEED: f32 = 0.2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub position: Point,
    /// To the door's middle.
    pub distance: f32,
    pub speed: f32,
    /// The mean speed of late.
    pub mean_speed: f32,
}

/// By passage, and nearest first.
#[derive(Debug, Default)]
pub(super) struct Queues(Vec<Vec<Member>>);

impl Queues {
    pub fn observe(&mut self, scene: &Scene, crowd: &Crowd, now: i32) {
        let building = scene.building();
        self.0.resize_with(Passage::count(building), Vec::new);
        self.0.iter_mut().for_each(Vec::clear);
        for slot in crowd.slots() {
            let person = crowd.person(slot);
            let position = crowd.position(slot);
            let Some(door) = person.target.door().filter(|_| crowd.walker(slot).start <= now) else { continue };
            let distance = (building[door].line.middle() - position).norm() as f32;
            let member =
                Member { position, distance, speed: person.track.speed, mean_speed: person.track.mean_speed() };
            self.0[Passage::new(building, door, person.subroom).index()].push(member);
        }
        for members in &mut self.0 {
            members.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        }
    }

    pub fn members(&self, passage: Passage) -> &[Member] {
        self.0.get(passage.index()).map_or(&[], Vec::as_slice)
    }

    /// Those who are nearer to the door's middle than `position` is.
    pub fn ahead(&self, building: &Building, passage: Passage, position: Point) -> &[Member] {
        let members = self.members(passage);
        let distance = (building[passage.door()].line.middle() - position).norm() as f32;
        &members[..members.partition_point(|member| member.distance < distance)]
    }

    /// How long a door needs for so many people, in seconds.
    pub fn time_for(building: &Building, passage: Passage, people: usize) -> f64 {
        people as f64 / (SPECIFIC_FLOW * building[passage.door()].line.length())
    }

    /// How far one could walk while those who stand at this door pass it.
    pub fn delay_in_metres(&self, building: &Building, passage: Passage) -> f64 {
        let standing = self.members(passage).iter().filter(|member| member.speed < 2.0 * QUEUE_SPEED).count();
        WALKING_SPEED * Self::time_for(building, passage, standing)
    }
}
