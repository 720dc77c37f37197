//! Parallel loops that share one copy of rayon's machinery, of which each use of its iterators compiles another.

use std::sync::Mutex;

use rayon::prelude::*;

/// Enough parts for the threads to end together.
const PARTS_PER_THREAD: usize = 16;

/// What `work` gives for each item, in order. It is for items that take long, such as tracks, and not for single rows.
pub fn map_in_parallel<I: Sync, T: Send>(items: &[I], work: impl Fn(&I) -> T + Sync) -> Vec<T> {
    let results: Vec<Mutex<Option<T>>> = items.iter().map(|_| Mutex::new(None)).collect();
    for_each_index(items.len(), &|index| {
        let result = work(&items[index]);
        *results[index].lock().expect("only this thread uses it") = Some(result);
    });
    results.into_iter().map(|result| result.into_inner().ok().flatten().expect("each index has been visited")).collect()
}

#[inline(never)]
fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    let part = count.div_ceil(PARTS_PER_THREAD * rayon::current_num_threads());
    (0..count).into_par_iter().with_max_len(part).for_each(work);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_the_items_on_any_number_of_threads() {
        for (threads, count) in [(1, 0), (1, 100), (3, 1), (3, 1000)] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let doubled = pool.install(|| map_in_parallel(&Vec::from_iter(0..count), |item| 2 * item));
            assert_eq!(doubled, Vec::from_iter((0..2 * count).step_by(2)));
        }
    }
}
