//! One step of everybody: sharing the blocks among the threads.

use std::cell::RefCell;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::report::StepReport;
use super::snapshot::{Snapshot, Snapshots};
use super::step::{BlockState, Scratch, Steer, Step};
use super::{block, scalar};
use crate::clock::Clock;
use crate::crowd::{Block, Bodies, Crowd, Places};
use crate::model::{self, Operational, WithModel};
use crate::neighbours::{Lists, Neighbours};
use crate::project::Outline;
use crate::scene::Scene;

/// A step of fewer people is over before another thread has woken up.
const PARALLEL_FROM: usize = 512;
/// Enough parts for the threads to end together, of a size that is worth handing over.
const PARTS_PER_THREAD: usize = 16;
const BLOCKS_PER_PART: (usize, usize) = (4, 64);

/// Which code computes the operational model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// The widest vector instructions that this processor has.
    #[default]
    Vector,
    /// Those that every processor of its kind has, such as SSE2. The results are the same, bit for bit.
    BaselineVector,
    /// The plain definition in `f64`, with a search over all pairs at every step. It is slow, and serves as a check.
    Scalar,
    /// AVX2 where the processor has wider vectors too, so that one machine can test every width.
    #[doc(hidden)]
    MediumVector,
}

impl Kernel {
    fn level(self) -> Level {
        match self {
            Self::BaselineVector => Level::baseline(),
            #[cfg(target_arch = "x86_64")]
            Self::MediumVector => Level::new().as_avx2().map_or(Level::new(), Level::Avx2),
            _ => Level::new(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Movement {
    pub kernel: Kernel,
    model: Box<dyn Advance>,
    steer: Steer,
    snapshots: Snapshots,
}

impl Movement {
    pub fn new(scene: &Scene, steer: Steer) -> Self {
        let model = model::with(&scene.walking().model, IntoBox);
        Self { kernel: Kernel::default(), model, steer, snapshots: Snapshots::default() }
    }

    /// Shows others the present state of these blocks, after something other than a step has changed it.
    pub fn publish(&mut self, scene: &Scene, crowd: &Crowd, blocks: impl IntoIterator<Item = usize>) {
        self.snapshots.resize(crowd);
        for block in blocks {
            self.snapshots.update(self.kernel.level(), crowd, block, scene.walking().outline());
        }
    }

    /// The same for all blocks.
    pub fn publish_all(&mut self, scene: &Scene, crowd: &mut Crowd) {
        self.snapshots.resize(crowd);
        self.snapshots.update_all(self.kernel.level(), crowd, scene.walking().outline());
    }

    /// Lends the memory that is idle between steps to the sorting, after which all blocks are published.
    pub fn free_spare_snapshot(&mut self) {
        self.snapshots.new = Snapshot::default();
    }

    /// Takes everybody through the next step.
    pub fn advance(
        &mut self,
        scene: &Scene,
        crowd: &mut Crowd,
        neighbours: &mut Neighbours,
        clock: &Clock,
    ) -> StepReport {
        // Turning bodies also show where people want to go, which steering changes between steps.
        let edited = crowd.take_edited();
        if scene.walking().outline() == Outline::Turning {
            self.publish(scene, crowd, edited);
        }
        let Self { kernel, model, steer, snapshots } = self;
        let report = model.advance(Work { scene, crowd, neighbours, snapshots, clock, kernel: *kernel, steer: *steer });
        std::mem::swap(&mut snapshots.old, &mut snapshots.new);
        snapshots.extremes = report.extremes;
        report
    }
}

/// All that a step works on.
struct Work<'a> {
    scene: &'a Scene,
    crowd: &'a mut Crowd,
    neighbours: &'a mut Neighbours,
    snapshots: &'a mut Snapshots,
    clock: &'a Clock,
    kernel: Kernel,
    steer: Steer,
}

/// What some blocks in a row write.
type Part<'a> = (&'a mut [Block], &'a mut [Lists], &'a mut [Places], &'a mut [Bodies], &'a mut [f32]);

/// The step, compiled for one model.
trait Advance: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn advance(&self, work: Work<'_>) -> StepReport;
}

struct IntoBox;

impl WithModel for IntoBox {
    type Output = Box<dyn Advance>;

    fn run<M: Operational>(self, model: M) -> Self::Output {
        Box::new(model)
    }
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

impl<M: Operational> Advance for M {
    fn advance(&self, Work { scene, crowd, neighbours, snapshots, clock, kernel, steer }: Work<'_>) -> StepReport {
        let (index, lists) = neighbours.for_step();
        let Snapshots { old, new, axes, extremes } = snapshots;
        let is_moved = kernel == Kernel::Scalar;
        if is_moved {
            scalar::advance(self, scene, crowd, clock);
        }
        let step = Step {
            scene,
            model: self,
            steer,
            index,
            places: old.places.blocks(),
            bodies: old.bodies.blocks(),
            own: &crowd.own,
            extremes: *extremes,
            number: clock.step(),
            is_moved,
        };
        let level = kernel.level();
        let people = crowd.len();
        let run = |first: usize, part: Part<'_>| {
            let states = block_states(first, part);
            SCRATCH.with_borrow_mut(|scratch| dispatch!(level, simd => block::run(simd, &step, states, scratch)))
        };
        share((&mut crowd.blocks, lists, new.places.blocks_mut(), new.bodies.blocks_mut(), axes), people, &run)
    }
}

/// Runs parts of the blocks on all threads. `run` takes a part and the number of its first block.
fn share(all: Part<'_>, people: usize, run: &(dyn Fn(usize, Part<'_>) -> StepReport + Sync)) -> StepReport {
    let threads = rayon::current_num_threads();
    if threads == 1 || people < PARALLEL_FROM {
        return run(0, all);
    }
    let (blocks, lists, places, bodies, axes) = all;
    let size = blocks.len().div_ceil(PARTS_PER_THREAD * threads).clamp(BLOCKS_PER_PART.0, BLOCKS_PER_PART.1);
    let parts = (
        blocks.par_chunks_mut(size),
        lists.par_chunks_mut(size),
        places.par_chunks_mut(size),
        bodies.par_chunks_mut(size),
        axes.par_chunks_mut(size),
    );
    // Merging is associative and keeps the order, so the way in which rayon splits the work does not show.
    let parts = parts.into_par_iter().enumerate().with_max_len(1);
    parts.map(|(i, part)| run(i * size, part)).reduce(StepReport::default, StepReport::merged)
}

fn block_states(first: usize, (blocks, lists, places, bodies, axes): Part<'_>) -> impl Iterator<Item = BlockState<'_>> {
    let fields = (first..).zip(blocks).zip(lists).zip(places.iter_mut().zip(bodies)).zip(axes);
    fields.map(|((((number, block), lists), (places, bodies)), axis)| BlockState {
        number,
        block,
        lists,
        places,
        bodies,
        axis,
    })
}
