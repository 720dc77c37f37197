//! Who is heading for which lane.

use foldhash::HashMap;
use jps_geometry::SubroomIndex;
use rayon::prelude::*;

use crate::crowd::{Lane, Opening, Post};
use crate::routing::queues::SPECIFIC_FLOW;
use crate::scene::{Lanes, Scene};

/// A queue is one-sided if, but for a few, so many times as many come from one side as from the other.
const LOPSIDED: usize = 8;
const FEW: usize = 12;
/// Sorting a file of so many is worth a thread.
const LONG: usize = 128;

/// Those who head for each opening.
#[derive(Default)]
pub(super) struct Files(HashMap<(SubroomIndex, Opening), Approach>);

#[derive(Default)]
struct Approach {
    /// For each lane, how far those are from it who head for it.
    files: Vec<Vec<f32>>,
    held_up: usize,
    /// How many come round each [`Post`].
    by_post: [usize; 2],
}

impl Approach {
    fn file(&mut self, lane: u8) -> &mut Vec<f32> {
        let number = usize::from(lane);
        if self.files.len() <= number {
            self.files.resize_with(number + 1, Vec::new);
        }
        &mut self.files[number]
    }
}

impl Files {
    fn approach(&mut self, subroom: SubroomIndex, opening: Opening) -> &mut Approach {
        self.0.entry((subroom, opening)).or_default()
    }

    /// Before [`Self::sort`]. They may come round a `post`.
    pub fn add(&mut self, subroom: SubroomIndex, lane: Lane, distance: f64, is_held_up: bool, post: Option<Post>) {
        let approach = self.approach(subroom, lane.opening);
        approach.file(lane.number).push(distance as f32);
        approach.held_up += usize::from(is_held_up);
        if let Some(post) = post {
            approach.by_post[post as usize] += 1;
        }
    }

    /// The post that nearly all come round.
    pub fn crowded_post(&self, subroom: SubroomIndex, opening: Opening) -> Option<Post> {
        let by_post = self.0.get(&(subroom, opening))?.by_post;
        let count = |post: Post| by_post[post as usize];
        let outnumbers = |post, other| (count(post) >= LOPSIDED * count(other) + FEW).then_some(post);
        outnumbers(Post::Start, Post::End).or_else(|| outnumbers(Post::End, Post::Start))
    }

    pub fn sort(&mut self) {
        // No distance is negative, so their bits have the same order, and compare faster.
        let sort = |file: &mut Vec<f32>| file.sort_unstable_by_key(|distance| distance.to_bits());
        let (long, short): (Vec<_>, Vec<_>) =
            self.0.values_mut().flat_map(|approach| &mut approach.files).partition(|file| file.len() >= LONG);
        short.into_iter().for_each(sort);
        long.into_par_iter().for_each(sort);
    }

    /// Moves somebody at once, so that not all who decide in this round see the same lane as free.
    pub fn change(&mut self, subroom: SubroomIndex, from: (Lane, f64), to: (Lane, f64)) {
        let file = self.approach(subroom, from.0.opening).file(from.0.number);
        if let Ok(place) = file.binary_search_by(|other| other.total_cmp(&(from.1 as f32))) {
            file.remove(place);
        }
        let file = self.approach(subroom, to.0.opening).file(to.0.number);
        file.insert(nearer(file, to.1), to.1 as f32);
    }

    pub fn queue(&self, scene: &Scene, subroom: SubroomIndex, opening: Opening) -> Queue<'_> {
        let lanes = scene.lanes(subroom, opening);
        let cap =
            opening.passage(scene.building()).and_then(|door| scene.project.door_rules[door.door().0 as usize].outflow);
        let flow = (SPECIFIC_FLOW * lanes.width).min(cap.map_or(f64::INFINITY, |cap| cap.rate));
        let approach = self.0.get(&(subroom, opening));
        Queue {
            files: approach.map_or(&[], |approach| &approach.files),
            held_up: approach.map_or(0, |approach| approach.held_up),
            flow,
            lanes,
        }
    }
}

fn nearer(file: &[f32], distance: f64) -> usize {
    let is_nearer = |&other: &f32| other < distance as f32;
    // At an opening later on somebody's way, nearly always all are.
    if file.last().is_none_or(is_nearer) { file.len() } else { file.partition_point(is_nearer) }
}

/// Those who head for one opening.
pub(super) struct Queue<'a> {
    files: &'a [Vec<f32>],
    pub held_up: usize,
    /// In people per second.
    flow: f64,
    pub lanes: Lanes,
}

impl Queue<'_> {
    /// How many are nearer to a lane than `distance`.
    pub fn ahead(&self, lane: u8, distance: f64) -> usize {
        self.files.get(usize::from(lane)).map_or(0, |file| nearer(file, distance))
    }

    /// The seconds that they need to pass.
    pub fn lane_time(&self, lane: u8, distance: f64) -> f64 {
        self.ahead(lane, distance) as f64 * f64::from(self.lanes.count) / self.flow
    }

    /// Whether [`Self::lane_time`] is sure to be well over `seconds`. That takes one look, and no search.
    pub fn takes_longer(&self, lane: u8, distance: f64, seconds: f64) -> bool {
        let people = (seconds * self.flow / f64::from(self.lanes.count) + 1.0) as usize;
        let file = self.files.get(usize::from(lane)).map_or(&[][..], Vec::as_slice);
        file.get(people.min(file.len().wrapping_sub(1)))
            .is_some_and(|&other| (people < file.len()) & (other < distance as f32))
    }

    /// The seconds that everybody in all lanes needs.
    pub fn time(&self) -> f64 {
        self.files.iter().map(Vec::len).sum::<usize>() as f64 / self.flow
    }
}
