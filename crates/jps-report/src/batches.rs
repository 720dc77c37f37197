//! Work on many frames, in parallel and with the same result on any number of threads.

use crate::frames::Frames;
use crate::parallel::map_in_parallel;
use crate::tracks::Tracks;

/// Cuts `frames` into batches of about equal work, calls `measure` on them in parallel, and hands the results to
/// `collect` in order. Only a few results are in memory at a time.
///
/// `overhead` is the work of a frame besides its people, counted in people.
pub(crate) fn in_batches<T: Send, E>(
    tracks: &Tracks,
    frames: Frames,
    overhead: impl Fn(i64) -> usize,
    measure: impl Fn(Frames) -> T + Sync,
    mut collect: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    const WORK: usize = 4096;
    let mut batches = Vec::new();
    let mut first = *frames.start();
    let mut work = 0;
    for frame in frames.clone() {
        work += 1 + tracks.rows_in(frame).len() + overhead(frame);
        if work >= WORK || frame == *frames.end() {
            batches.push(first..=frame);
            (first, work) = (frame + 1, 0);
        }
    }
    for round in batches.chunks(16 * rayon::current_num_threads()) {
        map_in_parallel(round, |batch| measure(batch.clone())).into_iter().try_for_each(&mut collect)?;
    }
    Ok(())
}

/// All that `measure` gives for the batches of all frames, in order.
pub(crate) fn collect_batches<T: Send>(tracks: &Tracks, measure: impl Fn(Frames) -> Vec<T> + Sync) -> Vec<T> {
    let mut all = Vec::new();
    let Ok(()) = in_batches::<_, std::convert::Infallible>(
        tracks,
        tracks.frames(),
        |_| 0,
        measure,
        |batch| {
            all.extend(batch);
            Ok(())
        },
    );
    all
}
