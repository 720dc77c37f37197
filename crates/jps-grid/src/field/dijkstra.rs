//! Floods from all targets at once.

use std::collections::VecDeque;

use super::{seeded, targets};
use crate::Terrain;
use crate::grid::{Graph, each, length};

/// Dijkstra's algorithm in linear time: moves have two lengths, and a plain queue for each stays sorted by itself.
/// The heap of [`jps_geometry::Dijkstra`] would give the same values more slowly.
pub(super) fn distances(terrain: &[Terrain], graph: &Graph) -> Vec<f64> {
    let mut values = seeded(terrain);
    let mut queues = [targets(terrain).map(|index| (0.0, index)).collect(), VecDeque::new()];
    loop {
        let [straight, diagonal] = queues.each_ref().map(|queue| queue.front().map_or(f64::INFINITY, |first| first.0));
        let Some((value, index)) = queues[usize::from(diagonal < straight)].pop_front() else { return values };
        if value > values[index] {
            continue;
        }
        for direction in each(graph.moves[index]) {
            let (next, offer) = (graph.beside(index, direction), value + length(direction));
            if offer < values[next] {
                values[next] = offer;
                queues[direction & 1].push_back((offer, next));
            }
        }
    }
}

/// Whether there is a way from each cell to some target.
pub(crate) fn reachable(terrain: &[Terrain], graph: &Graph) -> Vec<bool> {
    let mut is_reached: Vec<bool> = terrain.iter().map(|&cell| cell == Terrain::Target).collect();
    let mut queue: VecDeque<usize> = targets(terrain).collect();
    while let Some(index) = queue.pop_front() {
        let beside = each(graph.moves[index]).map(|direction| graph.beside(index, direction));
        queue.extend(beside.filter(|&next| !std::mem::replace(&mut is_reached[next], true)));
    }
    is_reached
}
