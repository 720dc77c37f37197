//! Density and speed on a grid, and the last time that each tile is occupied.

use std::f64::consts::{LN_2, TAU};

use jps_geometry::Bounds;

use super::cells::{Averaging, Cover, Scene};
use crate::space::Grid;
use crate::statistics::ratio;
use crate::tracks::Tracks;

/// The density and the speed of each tile in one frame. Where the density is 0, so is the speed.
pub(crate) struct Profile {
    pub density: Vec<f64>,
    pub speed: Vec<f64>,
}

impl Profile {
    /// Method D's two formulas, with each tile as the area.
    pub fn voronoi(scene: &Scene, grid: &Grid, averaging: Averaging) -> Self {
        let mut covers = vec![Cover::default(); grid.len()];
        for (row, cell) in scene.cells() {
            cell.each_tile(grid, |tile, overlap| covers[tile].add(overlap, cell.area(), scene.tracks.speed(row)));
        }
        Self {
            density: covers.iter().map(|cover| cover.people / grid.tile_area()).collect(),
            speed: covers.iter().map(|cover| cover.speed(averaging, grid.tile_area())).collect(),
        }
    }

    /// The people in each tile divided by its area, and their mean speed.
    pub fn classic(tracks: &Tracks, frame: i64, grid: &Grid) -> Self {
        Self::weighted(tracks, frame, grid, |row, add| {
            if let Some(tile) = grid.index_of(tracks.position(row)) {
                add(tile, 1.0 / grid.tile_area());
            }
        })
    }

    /// Each person is a bell with this full width at half its height, taken at the tiles' centres.
    pub fn gaussian(tracks: &Tracks, frame: i64, grid: &Grid, width: f64) -> Self {
        let variance = width * width / (8.0 * LN_2);
        Self::weighted(tracks, frame, grid, |row, add| {
            let centre = tracks.position(row);
            // Six deviations out, the bell is below 2e-8 of its height.
            let (rows, columns) = grid.tiles_under(&Bounds::around([centre]).grown(6.0 * variance.sqrt()));
            let bell = |offset: f64| (-offset * offset / (2.0 * variance)).exp() / (TAU * variance).sqrt();
            let across: Vec<f64> = columns.clone().map(|column| bell(grid.centre(column).x - centre.x)).collect();
            for first in rows.map(|row| row * grid.columns()) {
                let down = bell(grid.centre(first).y - centre.y);
                columns.clone().zip(&across).for_each(|(column, across)| add(first + column, down * across));
            }
        })
    }

    fn weighted(tracks: &Tracks, frame: i64, grid: &Grid, spread: impl Fn(usize, &mut dyn FnMut(usize, f64))) -> Self {
        let mut density = vec![0.0; grid.len()];
        let mut speed = vec![0.0; grid.len()];
        for row in tracks.rows_in(frame) {
            spread(row, &mut |tile, weight| {
                density[tile] += weight;
                speed[tile] += weight * tracks.speed(row);
            });
        }
        speed.iter_mut().zip(&density).for_each(|(speed, density)| *speed = ratio(*speed, *density));
        Self { density, speed }
    }
}

/// Profiles averaged over time.
#[derive(Default)]
pub(crate) struct MeanProfile {
    frames: f64,
    /// Per tile: the sums of density and speed, and the number of frames in which it has a speed.
    sums: Vec<[f64; 3]>,
}

impl MeanProfile {
    pub fn add(&mut self, profile: &Profile) {
        let tiles = profile.density.iter().zip(&profile.speed);
        self.add_sums(1.0, tiles.map(|(&density, &speed)| [density, speed, f64::from(density > 0.0)]));
    }

    pub fn merge(&mut self, other: Self) {
        self.add_sums(other.frames, other.sums.into_iter());
    }

    fn add_sums(&mut self, frames: f64, tiles: impl ExactSizeIterator<Item = [f64; 3]>) {
        self.frames += frames;
        self.sums.resize(self.sums.len().max(tiles.len()), [0.0; 3]);
        for (sums, tile) in self.sums.iter_mut().zip(tiles) {
            *sums = [0, 1, 2].map(|k| sums[k] + tile[k]);
        }
    }

    /// Per tile, the mean density of all frames and the mean speed of those in which it has one. Nothing where nobody was.
    pub fn tiles(&self) -> impl ExactSizeIterator<Item = Option<[f64; 2]>> + '_ {
        self.sums
            .iter()
            .map(|&[density, speed, frames]| (frames > 0.0).then(|| [density / self.frames, speed / frames]))
    }
}

/// The RSET map: for each tile, the last time in seconds at which somebody is in it (Schröder, Arnold and Seyfried,
/// Fire Safety Journal 115, 2020).
pub fn rset_map(tracks: &Tracks, grid: &Grid) -> Vec<Option<f64>> {
    let mut last = vec![None; grid.len()];
    for row in tracks.tracks().iter().cloned().flatten() {
        if let Some(tile) = grid.index_of(tracks.position(row)) {
            last[tile] = last[tile].max(Some(tracks.table().frame[row]));
        }
    }
    last.into_iter().map(|frame| frame.map(|frame| tracks.time(frame))).collect()
}
