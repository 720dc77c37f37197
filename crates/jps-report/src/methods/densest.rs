//! The highest density that each place has had.

use std::sync::atomic::{AtomicU64, Ordering};

use jps_input::Fault;

use super::cells::Scene;
use super::jams::StoreyMap;
use crate::batches::collect_batches;
use crate::space::{Footing, Grid};
use crate::tracks::Tracks;
use crate::voronoi::CutOff;

/// The highest individual Voronoi densities, in 1/m². Internal to jps.
#[derive(Clone, Debug)]
pub struct HighestDensity {
    /// For each floor of the site its tiles, and for each tile the densest cell that has reached into it, or 0.
    pub maps: Vec<(Grid, Vec<f64>)>,
    /// The row with the densest cell of all, and that density. Of equal ones it is the earliest.
    pub peak: Option<(usize, f64)>,
}

/// Looks at every frame. Internal to jps.
pub fn highest_density(
    tracks: &Tracks,
    footing: &Footing,
    cut_off: CutOff,
    grid_size: f64,
) -> Result<HighestDensity, Fault> {
    let maps = StoreyMap::of_site(footing.site, grid_size)?;
    // The bits of positive numbers have the order of the numbers, and a maximum does not depend on who comes first.
    let highest: Vec<Vec<AtomicU64>> =
        maps.iter().map(|map| (0..map.grid.len()).map(|_| AtomicU64::new(0)).collect()).collect();
    let denser = |earlier: (usize, f64), later: (usize, f64)| if later.1 > earlier.1 { later } else { earlier };
    let peaks = collect_batches(tracks, |frames| {
        let mut scene = Scene::on_site(tracks, footing, Some(cut_off));
        let mut peaks = Vec::new();
        for frame in frames {
            scene.load(frame, None);
            peaks.extend(scene.cells().map(|(row, cell)| (row, cell.density())).reduce(denser));
            for (_, cell) in scene.cells() {
                for (map, highest) in maps.iter().zip(&highest) {
                    let Some(part) = cell.within(map.zone.as_ref()) else { continue };
                    part.each_tile(&map.grid, |tile, _| {
                        highest[tile].fetch_max(cell.density().to_bits(), Ordering::Relaxed);
                    });
                }
            }
        }
        peaks
    });
    let values = |tiles: Vec<AtomicU64>| tiles.into_iter().map(|bits| f64::from_bits(bits.into_inner())).collect();
    let maps = maps.iter().zip(highest).map(|(map, tiles)| (map.grid, values(tiles))).collect();
    Ok(HighestDensity { maps, peak: peaks.into_iter().reduce(denser) })
}
