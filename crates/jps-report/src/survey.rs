//! One trajectory on its site, for a program that asks for one quantity at a time. Internal to jps.

use std::borrow::Cow;

use jps_geometry::Point;
use jps_input::{Fault, list};
use jps_trajectory::Table;
use rayon::prelude::*;

use crate::batches::{collect_batches, in_batches};
use crate::frames::{Frames, common};
use crate::methods::cells::{Averaging, Scene, series_in};
use crate::methods::classic::{Transit, classic_series, ends_inside, transits_with_laps};
use crate::methods::flow::{LineFlow, flow_with_laps};
use crate::methods::laps::Laps;
use crate::methods::profiles::{MeanProfile, Profile};
use crate::methods::quality::{self, LEAST_OFF_FLOOR};
use crate::sample::Sample;
use crate::space::{Area, Footing, Footprint, Grid, Line, Site, Zone};
use crate::thinned;
use crate::tracks::{SpeedRule, Tracks};
use crate::voronoi::CutOff;

/// A row of the table, and the density and the rings of its cell.
type CellOfRow = (usize, f64, Vec<Vec<Point>>);
/// The middle of a tile, with its mean density and speed if anybody was there.
type Tile = (Point, Option<[f64; 2]>);

/// How people are spread over the tiles of a profile.
#[derive(Clone, Copy, Debug)]
pub enum ProfileMethod {
    /// By their cells.
    Voronoi(Option<CutOff>),
    /// Each counts in their own tile.
    Classic,
    /// As bells of this full width at half their height, in metres.
    Gaussian(f64),
}

/// Where floors lie over each other, a line or an area is measured on the floor at its height.
pub struct Survey<'a> {
    tracks: Tracks<'a>,
    footing: Option<Footing<'a>>,
    /// What is doubtful about all that has been measured.
    pub warnings: Vec<Fault>,
}

impl<'a> Survey<'a> {
    /// A table that holds only every n-th frame gets the others, on straight lines, and a warning says so.
    pub fn with_all_frames(table: Table) -> Result<(Table, Option<String>), Fault> {
        let Some(stride) = thinned::stride(&table) else { return Ok((table, None)) };
        let warning = format!("the trajectory holds 1 frame in {stride}; the others are filled in on straight lines");
        Ok((thinned::filled(&table, stride)?, Some(warning)))
    }

    /// It fails if the trajectory does not fit the site.
    pub fn new(table: &'a Table, rule: SpeedRule, site: Option<&'a Site>) -> Result<Self, Fault> {
        let tracks = Tracks::new(table, rule)?;
        let footing = site.map(|site| Footing::new(site, table));
        footing.iter().try_for_each(|footing| quality::check_heights(&tracks, footing))?;
        let gaps = quality::gaps(&tracks);
        let steps = table.len() - table.tracks().count();
        if gaps > steps / 2 {
            return Err(Fault::error(format!(
                "{gaps} of {steps} steps skip frames, so most tracks are too short to measure"
            ))
            .help("number the frames in a row, and give the frame rate that goes with that"));
        }
        let mut survey = Self { tracks, footing, warnings: Vec::new() };
        if gaps > 0 {
            survey.warn(
                format!(
                    "frames are missing in {gaps} places; tracks are split there, and what happens in a gap is lost"
                ),
                "fill the gaps, for example by interpolation",
            );
        }
        Ok(survey)
    }

    /// The speed and the velocity of each row of the table, or NaN where its track is too short.
    pub fn speeds(&mut self) -> Vec<[f64; 3]> {
        self.check_speeds();
        let of_row = |row: usize| {
            let velocity = self.tracks.velocity(row);
            if self.tracks.has_speed(row) { [self.tracks.speed(row), velocity.x, velocity.y] } else { [f64::NAN; 3] }
        };
        (0..self.tracks.table().len()).into_par_iter().map(of_row).collect()
    }

    /// Method A.
    pub fn passages(&mut self, line: &Line, height: Option<f64>) -> Result<LineFlow, Fault> {
        let strip = line.strip().ok_or_else(|| Fault::error("the line is too short").help("move its ends apart"))?;
        let zone = self.footprint(&strip, height)?.map(|footprint| footprint.zone);
        let flow = flow_with_laps(&self.people_in(zone), line, Laps::Once);
        self.warn_of_laps(flow.left_out);
        if flow.passages().is_empty() {
            self.warn("nobody crosses the line".into(), "check its place, and its unit");
        }
        Ok(flow)
    }

    /// Method A's last frame, flow and mean speed for each `interval` of frames in which anybody passes.
    pub fn flows(&mut self, line: &Line, height: Option<f64>, interval: i64) -> Result<Vec<(i64, f64, f64)>, Fault> {
        self.check_speeds();
        let windows = self.passages(line, height)?.windows(interval);
        Ok(windows.into_iter().map(|(frames, flow, speed)| (*frames.end(), flow, speed)).collect())
    }

    /// Method B.
    pub fn transits(&mut self, area: &Area, height: Option<f64>, length: f64) -> Result<Vec<Transit>, Fault> {
        let zone = self.check_area(area, height)?;
        let tracks = self.people_in(zone);
        let (transits, left_out) = transits_with_laps(&tracks, area, length, Laps::Once);
        let lost = ends_inside(&tracks, area, length).len();
        let short = transits.iter().filter(|transit| transit.is_short).count();
        self.warn_of_laps(left_out);
        if lost > 0 {
            self.warn(
                format!("{lost} tracks end in the area, and are left out"),
                "draw it where people are seen to leave",
            );
        }
        if short > 0 {
            self.warn(
                format!("{short} people leave the area near where they enter, so their speed is too high"),
                "check its length",
            );
        }
        Ok(transits)
    }

    /// Method C.
    pub fn classic(&mut self, area: &Area, height: Option<f64>) -> Result<Vec<Sample>, Fault> {
        self.check_speeds();
        let zone = self.check_area(area, height)?;
        Ok(classic_series(&self.people_in(zone), area))
    }

    /// Method D.
    pub fn voronoi(&mut self, area: &Area, height: Option<f64>, cut_off: Option<CutOff>) -> Result<Vec<Sample>, Fault> {
        self.check_speeds();
        let zone = self.check_area(area, height)?;
        self.check_floor()?;
        let footing = self.footing()?;
        Ok(series_in(&self.tracks, area, || scene(&self.tracks, footing, cut_off, zone.as_ref())))
    }

    /// The Voronoi cells of all frames.
    pub fn cells(&mut self, cut_off: Option<CutOff>) -> Result<Vec<CellOfRow>, Fault> {
        self.check_floor()?;
        let footing = self.footing()?;
        Ok(collect_batches(&self.tracks, |frames| {
            let mut scene = scene(&self.tracks, footing, cut_off, None);
            let mut cells = Vec::new();
            for frame in frames {
                scene.load(frame, None);
                cells.extend(scene.own_cells().map(|(row, cell)| (row, cell.density(), cell.rings())));
            }
            cells
        }))
    }

    /// The tiles over a storey's floor.
    pub fn profile(
        &mut self,
        method: ProfileMethod,
        tile: f64,
        storey: Option<usize>,
        frames: &Frames,
    ) -> Result<Vec<Tile>, Fault> {
        self.check_speeds();
        self.check_floor()?;
        let footing = self.footing()?;
        let storeys = footing.site.storeys();
        let Some(storey) = storey.or((storeys == 1).then_some(0)).filter(|&storey| storey < storeys) else {
            return Err(
                Fault::error(format!("the building has the storeys 0 to {}", storeys - 1)).help("name one of them")
            );
        };
        let frames = common(frames, &self.tracks.frames());
        if frames.is_empty() {
            return Err(Fault::error("the trajectory has none of those frames").help("choose others"));
        }
        let grid = Grid::new(footing.site.floor(storey).bounds(), tile, tile)?;
        let zone = footing.site.stacked().map(|(building, _)| Zone::of_storey(building, storey));
        let people = self.tracks.select(|row| footing.storey(row) == storey);
        let measure = |frames: Frames| {
            let mut mean = MeanProfile::default();
            let cut_off = if let ProfileMethod::Voronoi(cut_off) = method { cut_off } else { None };
            let mut scene = scene(&self.tracks, footing, cut_off, zone.as_ref());
            for frame in frames {
                mean.add(&match method {
                    ProfileMethod::Classic => Profile::classic(&people, frame, &grid),
                    ProfileMethod::Gaussian(width) => Profile::gaussian(&people, frame, &grid, width),
                    ProfileMethod::Voronoi(_) => {
                        scene.load(frame, None);
                        Profile::voronoi(&scene, &grid, Averaging::Voronoi)
                    }
                });
            }
            mean
        };
        let mut mean = MeanProfile::default();
        let merge = |part| {
            mean.merge(part);
            Ok::<(), Fault>(())
        };
        in_batches(&self.tracks, frames, |_| grid.len() / 64, measure, merge)?;
        Ok(mean.tiles().enumerate().map(|(tile, values)| (grid.centre(tile), values)).collect())
    }

    fn footing(&self) -> Result<&Footing<'a>, Fault> {
        self.footing.as_ref().ok_or_else(|| {
            Fault::error("this analysis needs the floor, and the trajectory has none").help("give it a geometry")
        })
    }

    /// The people on one of several floors, or else all.
    fn people_in(&self, zone: Option<Zone>) -> Cow<'_, Tracks<'a>> {
        let Some((footing, zone)) = self.footing.as_ref().zip(zone) else { return Cow::Borrowed(&self.tracks) };
        Cow::Owned(self.tracks.select(|row| footing.subroom(row).is_some_and(|own| zone.has(own))))
    }

    fn footprint(&self, shape: &Area, height: Option<f64>) -> Result<Option<Footprint>, Fault> {
        if height.is_some() && self.footing.is_none() {
            return Err(Fault::error("a height names a floor, but the trajectory has no geometry").help("give it one"));
        }
        let Some((building, surface)) = self.footing.as_ref().and_then(|footing| footing.site.stacked()) else {
            return Ok(None);
        };
        let footprint = Footprint::new(building, surface, shape, height).map_err(|heights| {
            let heights = list(heights.iter().map(|height| format!("{height:.2}")));
            Fault::error(format!("in plan, this lies on floors over each other, at the heights {heights} m"))
                .help("give the height of the floor or the flight to measure")
        })?;
        if footprint.area == 0.0 {
            return Err(Fault::error("there is no floor there").help("correct the shape, or its height"));
        }
        Ok(Some(footprint))
    }

    fn warn(&mut self, message: String, help: &str) {
        self.warnings.push(Fault::warning(message).help(help));
    }

    fn warn_of_laps(&mut self, left_out: usize) {
        if left_out > 0 {
            self.warn(
                format!("each person counts once, so {left_out} further laps are left out"),
                "jpsreport can count laps",
            );
        }
    }

    fn check_speeds(&mut self) {
        if let Some(short) = self.tracks.many_without_speed() {
            self.warn(
                format!("{short} rows are in tracks that are too short for a speed, and count as 0 in means"),
                "make frame_step smaller",
            );
        }
    }

    /// Returns the area's floor, if others lie over or under it.
    fn check_area(&mut self, area: &Area, height: Option<f64>) -> Result<Option<Zone>, Fault> {
        let footprint = self.footprint(area, height)?;
        let Some(footing) = &self.footing else { return Ok(None) };
        let on_floor =
            footprint.as_ref().map_or_else(|| footing.site.floor(0).overlap(area.mesh()), |footprint| footprint.area);
        let off = 1.0 - on_floor / area.area();
        if off > LEAST_OFF_FLOOR {
            self.warn(
                format!("{:.1}% of the area lies off the floor", 100.0 * off),
                "densities are per m² of the whole area",
            );
        }
        Ok(footprint.map(|footprint| footprint.zone))
    }

    fn check_floor(&mut self) -> Result<(), Fault> {
        let footing = self.footing()?;
        let is_off = |&row: &usize| !quality::is_on_boundary(&self.tracks, footing, row);
        let outside = quality::outside(&self.tracks, footing).filter(is_off).count();
        let rows = self.tracks.row_count();
        let help = "check that the geometry belongs to this trajectory, and the unit of each";
        if outside == rows {
            return Err(Fault::error(format!("all {rows} rows lie outside the floor")).help(help));
        } else if outside > 0 {
            self.warn(format!("{outside} of {rows} rows lie outside the floor, and have no Voronoi cell"), help);
        }
        Ok(())
    }
}

fn scene<'a>(tracks: &'a Tracks, footing: &'a Footing, cut_off: Option<CutOff>, zone: Option<&'a Zone>) -> Scene<'a> {
    let mut scene = Scene::on_site(tracks, footing, cut_off);
    scene.zone = zone;
    scene
}
