//! Fast marching on the eight triangles round each cell (Tsitsiklis 1995), where the front may pass between two cells.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::FRAC_1_SQRT_2;

use super::{seeded, targets};
use crate::Terrain;
use crate::grid::{Graph, each, length};

pub(super) fn distances(terrain: &[Terrain], graph: &Graph) -> Vec<f64> {
    let mut values = seeded(terrain);
    // Numbers that are not negative sort as their bits do.
    let mut front: BinaryHeap<_> = targets(terrain).map(|index| Reverse((0, index))).collect();
    while let Some(Reverse((bits, index))) = front.pop() {
        let value = f64::from_bits(bits);
        if value > values[index] {
            continue;
        }
        for direction in each(graph.moves[index]) {
            let next = graph.beside(index, direction);
            if values[next] <= value {
                continue;
            }
            let mut offer = value + length(direction);
            // A triangle's diagonal corner is the lower one, so it is complete once its straight corner is final.
            let corners = if direction & 1 == 0 { 0b0010_1000u8.rotate_left(direction as u32) } else { 0 };
            for corner in each(graph.moves[next] & corners) {
                let rise = value - values[graph.beside(next, corner)];
                if (0.0..=FRAC_1_SQRT_2).contains(&rise) {
                    offer = offer.min(value + (1.0 - rise * rise).sqrt());
                }
            }
            if offer < values[next] {
                values[next] = offer;
                front.push(Reverse((offer.to_bits(), next)));
            }
        }
    }
    values
}
