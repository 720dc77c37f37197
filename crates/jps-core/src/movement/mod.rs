//! The stages Steer, Move and Guard, which take each block through a step on its own, on any thread.

mod guard;
mod scalar;
mod vector;
mod wake;

use fearless_simd::{Level, Simd, dispatch};
use jps_geometry::{DoorIndex, Point, SubroomIndex};
use rayon::prelude::*;

pub(crate) use guard::{CLEARANCE, clearance, is_walkable, push_clear};
pub(crate) use wake::Wake;

use crate::crowd::{Block, Crowd, LANES, Slot, lanes, narrow};
use crate::model::{Bodies, Extremes, Operational, Places, WithModel, places};
use crate::neighbours::{Builder, Grid, Lists, Neighbours, Sight};
use crate::scene::Scene;
use crate::simd::prefetch;
use crate::steering;

/// A step of fewer people is over before another thread has woken up.
const PARALLEL_FROM: usize = 512;
/// Fewer people stay in the cache from step to step.
const PREFETCH_FROM: usize = 8000;

/// Which code computes the operational model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// The widest vector instructions that this processor has.
    #[default]
    Vector,
    /// Those that every processor of its kind has, such as SSE2. The results are the same, bit for bit.
    BaselineVector,
    /// The plain definition in `f64`, with a search for neighbours at every step. It is slow, and serves as a check.
    Scalar,
}

/// What a step leaves for the stage Record.
#[derive(Debug, Default)]
pub(crate) struct Report {
    pub notices: Vec<(Slot, Notice)>,
    pub wall_corrections: u64,
    pub speed_corrections: u64,
    /// Whether somebody has strayed too far for the neighbour lists.
    pub has_strayed: bool,
    extremes: Extremes,
}

#[derive(Debug)]
pub(crate) enum Notice {
    Passed(Passing),
    /// Went round a periodic corridor, by this shift along x, from this subroom.
    Wrapped(f64, SubroomIndex),
    /// Is at their Hline, or in their goal.
    Reached,
    /// Finds no way to their target any more.
    Lost,
}

/// A step through one or more doors.
#[derive(Debug)]
pub(crate) struct Passing {
    pub doors: Vec<DoorIndex>,
    pub leaves_building: bool,
    /// Where the step began, so that it can be taken back if a door has let its last person through.
    pub from: (Point, SubroomIndex),
}

impl Report {
    fn merged(mut self, mut later: Self) -> Self {
        self.notices.append(&mut later.notices);
        Self {
            notices: self.notices,
            wall_corrections: self.wall_corrections + later.wall_corrections,
            speed_corrections: self.speed_corrections + later.speed_corrections,
            has_strayed: self.has_strayed || later.has_strayed,
            extremes: self.extremes.union(&later.extremes),
        }
    }
}

/// The crowd as others see it, by block.
#[derive(Debug, Default)]
struct Snapshot {
    places: Vec<Places>,
    bodies: Vec<Bodies>,
}

/// A step reads the `old` snapshot and writes the `new` one, so the order of work does not matter.
#[derive(Debug, Default)]
pub(crate) struct Movement {
    pub kernel: Kernel,
    old: Snapshot,
    new: Snapshot,
    /// The longest semi-axis in each block.
    axes: Vec<f32>,
    extremes: Extremes,
}

/// What all blocks read in a step.
struct Step<'a, M> {
    scene: &'a Scene,
    model: &'a M,
    grid: &'a Grid,
    places: &'a [Places],
    bodies: &'a [Bodies],
    extremes: Extremes,
    number: i32,
    /// Set if the scalar definition has moved everybody already.
    is_moved: bool,
}

/// What one block writes in a step.
struct Share<'a> {
    index: usize,
    block: &'a mut Block,
    lists: &'a mut Lists,
    places: &'a mut Places,
    bodies: &'a mut Bodies,
    axis: &'a mut f32,
}

/// The same for some blocks in a row.
type Part<'a> = (&'a mut [Block], &'a mut [Lists], &'a mut [Places], &'a mut [Bodies], &'a mut [f32]);

#[derive(Default)]
struct Scratch {
    builder: Builder,
    sight: Sight,
}

impl Movement {
    fn level(&self) -> Level {
        if self.kernel == Kernel::BaselineVector { Level::baseline() } else { Level::new() }
    }

    /// Shows others the present state of these blocks, after something other than a step has changed it.
    pub fn publish(&mut self, scene: &Scene, crowd: &Crowd, blocks: impl IntoIterator<Item = usize>) {
        for Snapshot { places, bodies } in [&mut self.old, &mut self.new] {
            places.resize_with(crowd.blocks.len(), Places::default);
            bodies.resize_with(crowd.blocks.len(), Bodies::default);
        }
        self.axes.resize(crowd.blocks.len(), 0.0);
        for index in blocks {
            let (walkers, ellipse, level) = (&crowd.blocks[index].walkers, scene.walking().ellipse, self.level());
            self.old.places[index] = places(walkers);
            self.axes[index] = dispatch!(level, simd => self.old.bodies[index].shape(simd, walkers, ellipse));
            self.extremes =
                self.extremes.union(&dispatch!(level, simd => Extremes::of(simd, walkers, self.axes[index])));
        }
    }

    /// Takes everybody through step `number`.
    pub fn advance(&mut self, scene: &Scene, crowd: &mut Crowd, neighbours: &mut Neighbours, number: i32) -> Report {
        let report = scene.walking().model.with(Advance { movement: self, scene, crowd, neighbours, number });
        std::mem::swap(&mut self.old, &mut self.new);
        self.extremes = report.extremes;
        report
    }
}

struct Advance<'a> {
    movement: &'a mut Movement,
    scene: &'a Scene,
    crowd: &'a mut Crowd,
    neighbours: &'a mut Neighbours,
    number: i32,
}

impl WithModel for Advance<'_> {
    type Output = Report;

    fn run<M: Operational + Sync>(self, model: &M) -> Report {
        let Self { movement, scene, crowd, neighbours: Neighbours { grid, lists, .. }, number } = self;
        let (level, is_moved, threads) =
            (movement.level(), movement.kernel == Kernel::Scalar, rayon::current_num_threads());
        if is_moved {
            scalar::advance(scene, model, crowd, grid, &movement.extremes, number);
        }
        let Movement { old: Snapshot { places, bodies }, new, axes, extremes, .. } = movement;
        let step = Step { scene, model, grid, places, bodies, extremes: *extremes, number, is_moved };
        let run = |first: usize, (blocks, lists, places, bodies, axes): Part<'_>| {
            let shares = (first..).zip(blocks).zip(lists).zip(places.iter_mut().zip(bodies)).zip(axes);
            let shares = shares.map(|((((index, block), lists), (places, bodies)), axis)| Share {
                index,
                block,
                lists,
                places,
                bodies,
                axis,
            });
            SCRATCH.with_borrow_mut(|scratch| dispatch!(level, simd => step.run(simd, shares, scratch)))
        };
        if threads == 1 || crowd.len() < PARALLEL_FROM {
            return run(0, (&mut crowd.blocks, lists, &mut new.places, &mut new.bodies, axes));
        }
        let size = crowd.blocks.len().div_ceil(16 * threads).clamp(4, 256);
        let parts = (
            crowd.blocks.par_chunks_mut(size),
            lists.par_chunks_mut(size),
            new.places.par_chunks_mut(size),
            new.bodies.par_chunks_mut(size),
            axes.par_chunks_mut(size),
        );
        // Merging is associative and keeps the order, so the way in which rayon splits the work does not show.
        let parts = parts.into_par_iter().enumerate().with_max_len(1);
        parts.map(|(i, part)| run(i * size, part)).reduce(Report::default, Report::merged)
    }
}

thread_local! {
    static SCRATCH: std::cell::RefCell<Scratch> = Default::default();
}

impl<M: Operational> Step<'_, M> {
    #[inline(always)]
    fn run<'b, S: Simd>(&self, simd: S, shares: impl Iterator<Item = Share<'b>>, scratch: &mut Scratch) -> Report {
        let (mut report, mut notes, mut shares) = (Report::default(), Vec::with_capacity(128), shares.peekable());
        while let Some(mut share) = shares.next() {
            let next = shares.peek().filter(|_| self.places.len() * LANES >= PREFETCH_FROM);
            if let Some(next) = next {
                prefetch(&next.block.walkers);
                prefetch(&next.block.present);
                prefetch(&self.grid.homes[next.index]);
                next.lists.prefetch();
            }
            let due = vector::advance(simd, self, &mut share, scratch, &mut notes);
            for slot in next.into_iter().flat_map(|next| next.lists.sample()) {
                prefetch(&self.places[slot.block()]);
                if M::READS_BODIES {
                    prefetch(&self.bodies[slot.block()]);
                }
            }
            if due != 0 {
                look_again(self.scene, &mut share, due, &mut report);
            }
            let walkers = &share.block.walkers;
            *share.places = places(walkers);
            if M::READS_BODIES {
                *share.axis = share.bodies.shape(simd, walkers, self.scene.walking().ellipse);
                report.extremes.axis = report.extremes.axis.max(*share.axis);
            }
            report.extremes.bmax = self.extremes.bmax;
            report.has_strayed |=
                vector::strayed(simd, share.places, &self.grid.homes[share.index]) & share.block.present != 0;
        }
        report
    }
}

/// Guards the step of those whose leeway is used up, and steers them anew.
#[inline(never)]
fn look_again(scene: &Scene, share: &mut Share<'_>, due: u16, report: &mut Report) {
    for lane in lanes(due) {
        let (mut walker, person) = (share.block.walkers.get(lane), &mut share.block.people[lane]);
        let mut notify = |notice| report.notices.push((Slot::new(share.index, lane), notice));
        let (from, before) = (walker.position() - walker.displacement(), person.subroom);
        let (wanted, is_capped) = guard::cap_speed(&mut walker, from, scene.walking().step);
        let passage = guard::step(scene, person.subroom, from, wanted);
        if passage.is_corrected || is_capped {
            (walker.dx, walker.dy) = narrow(passage.end - from);
            (walker.vx, walker.vy) = narrow((passage.end - from) / scene.walking().step);
        }
        (walker.x, walker.y, person.subroom) = (passage.end.x + passage.shift, passage.end.y, passage.subroom);
        if passage.shift != 0.0 {
            (walker.dx, walker.dy) = (0.0, 0.0);
            person.turn = None;
            person.track.shift(passage.shift);
            notify(Notice::Wrapped(passage.shift, before));
        }
        if !passage.doors.is_empty() {
            let (doors, leaves_building) = (passage.doors, passage.leaves_building);
            notify(Notice::Passed(Passing { doors, leaves_building, from: (from, before) }));
        } else if person.subroom == before {
            steering::steer(scene, &mut walker, person, || share.lists.has_company(lane, 3))
                .into_iter()
                .for_each(notify);
        }
        share.block.walkers.set(lane, &walker);
        report.wall_corrections += u64::from(passage.is_corrected);
        report.speed_corrections += u64::from(is_capped);
    }
}
