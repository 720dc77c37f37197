//! Fast marching on the eight triangles round each cell (Tsitsiklis 1995), where the front may pass between two cells.

use std::f64::consts::FRAC_1_SQRT_2;

use jps_geometry::Dijkstra;

use super::targets;
use crate::Terrain;
use crate::grid::{Graph, each, length};

pub(super) fn distances(terrain: &[Terrain], graph: &Graph) -> Vec<f64> {
    let mut front = Dijkstra::new(terrain.len());
    for index in targets(terrain) {
        front.offer(index, 0.0);
    }
    while let Some((index, value)) = front.settle() {
        for direction in each(graph.moves[index]) {
            let next = graph.beside(index, direction);
            if front.cost(next) <= value {
                continue;
            }
            let mut offer = value + length(direction);
            // A triangle's diagonal corner is the lower one, so it is complete once its straight corner is final.
            let corners = if direction & 1 == 0 { 0b0010_1000u8.rotate_left(direction as u32) } else { 0 };
            for corner in each(graph.moves[next] & corners) {
                let rise = value - front.cost(graph.beside(next, corner));
                if (0.0..=FRAC_1_SQRT_2).contains(&rise) {
                    offer = offer.min(value + (1.0 - rise * rise).sqrt());
                }
            }
            front.offer(next, offer);
        }
    }
    front.into_costs()
}
