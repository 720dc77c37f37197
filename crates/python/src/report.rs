//! Measuring. Each result is a flat array with so many numbers for each row, and comes with its warnings.

use std::path::PathBuf;
use std::sync::Arc;

use jps_geometry::{Building, Point, Polygon};
use jps_report::{
    Area, Component, CutOff, Fault, Floor, Line, ProfileMethod, Reference, Sample, Site, SpeedRule, Survey,
};
use jps_trajectory::{Header, ReadOptions, Row, Table, TableBuilder};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::fault::{Result, error, in_words};
use crate::plan::Plan;
use crate::threads::interruptible;

type Array<'py, T> = Bound<'py, PyArray1<T>>;
type Measured<'py> = Result<(Array<'py, f64>, Vec<String>)>;
/// The rows of a file, its geometry as a plan or as WKT, and its warnings.
type Loaded = (Tracks, Option<Plan>, Option<String>, Vec<String>);
type Corners = Vec<[f64; 2]>;

/// The frames before and after each for its speed, and the direction of movement in degrees.
#[derive(Clone, Copy, FromPyObject)]
struct Speed(usize, Option<f64>);

/// The radius and the number of edges.
type Limit = Option<(f64, u32)>;

#[pyclass]
pub struct Tracks {
    table: Arc<Table>,
    site: Option<Arc<Site>>,
}

fn area(corners: Corners) -> Result<Area> {
    let corners: Vec<Point> = corners.into_iter().map(Point::from).collect();
    Area::new(&corners).ok_or_else(|| error("the measurement area encloses nothing", "give it three corners or more"))
}

fn line([start, end]: [[f64; 2]; 2]) -> Result<Line> {
    Line::new(start.into(), end.into())
        .ok_or_else(|| error("the measurement line has no length", "move its ends apart"))
}

fn cut_off(limit: Limit) -> Option<CutOff> {
    limit.map(|(radius, edges)| CutOff { radius, edges })
}

fn flat(samples: Vec<Sample>) -> Vec<f64> {
    samples.into_iter().flat_map(|sample| [sample.frame as f64, sample.density, sample.speed]).collect()
}

impl Tracks {
    fn measure<'py>(
        &self,
        py: Python<'py>,
        Speed(frames, direction): Speed,
        job: impl FnOnce(&mut Survey<'_>) -> std::result::Result<Vec<f64>, Fault> + Send + 'static,
    ) -> Measured<'py> {
        let (table, site) = (Arc::clone(&self.table), self.site.clone());
        let rule = SpeedRule::new(frames.saturating_mul(2), direction.map_or(Component::Length, Component::Along));
        let (numbers, warnings) = interruptible(py, move || {
            let mut survey = Survey::new(&table, rule, site.as_deref())?;
            Ok((job(&mut survey)?, survey.warnings.iter().map(in_words).collect()))
        })?;
        Ok((numbers.into_pyarray(py), warnings))
    }
}

#[pymethods]
impl Tracks {
    /// `places` has x, y and z in each row.
    #[staticmethod]
    fn of(
        py: Python<'_>,
        ids: PyReadonlyArray1<'_, u64>,
        frames: PyReadonlyArray1<'_, i64>,
        places: PyReadonlyArray2<'_, f64>,
        fps: f64,
    ) -> Result<(Self, Vec<String>)> {
        let mut table = TableBuilder::new(Header::new(fps));
        for ((&id, &frame), place) in ids.as_array().iter().zip(frames.as_array()).zip(places.as_array().rows()) {
            table.push(frame, &Row::new(id, place[0], place[1], place[2]));
        }
        interruptible(py, || {
            let table = table.finish();
            let is_twice =
                |&row: &usize| table.id[row] == table.id[row - 1] && table.frame[row] == table.frame[row - 1];
            if let Some(row) = (1..table.len()).find(is_twice) {
                let message = format!("id {} is in frame {} twice", table.id[row], table.frame[row]);
                return Err(error(message, "give each person their own id, and measure each run on its own"));
            }
            let doubt = jps_trajectory::check_scale(&table)?;
            let (table, warning) = Survey::with_all_frames(table)?;
            Ok((Self { table: Arc::new(table), site: None }, doubt.into_iter().chain(warning).collect()))
        })
    }

    #[staticmethod]
    fn read(
        py: Python<'_>,
        path: PathBuf,
        unit: Option<String>,
        fps: Option<f64>,
        wants_geometry: bool,
    ) -> Result<Loaded> {
        let unit =
            unit.map(|unit| unit.parse()).transpose().map_err(|cause: String| error(cause, "correct the unit"))?;
        interruptible(py, move || {
            let jps_trajectory::Reading { table, mut warnings, .. } =
                jps_trajectory::read(&path, &ReadOptions::new(unit, fps))?;
            let text = if wants_geometry { table.header.geometry_text() } else { Ok(None) }.unwrap_or_else(|fault| {
                warnings.push(in_words(&fault));
                None
            });
            let plan =
                text.map(|text| Building::parse(&text, &path)).transpose()?.map(|building| Plan(Arc::new(building)));
            let (table, warning) = Survey::with_all_frames(table)?;
            warnings.extend(warning);
            let floor = table.header.floor_wkt.clone();
            Ok((Self { table: Arc::new(table), site: None }, plan, floor, warnings))
        })
    }

    fn set_plan(&mut self, py: Python<'_>, plan: &Plan) -> Result<()> {
        let building = Arc::clone(&plan.0);
        self.site = Some(Arc::new(interruptible(py, move || Ok(Site::new((*building).clone())?))?));
        Ok(())
    }

    fn set_floor(&mut self, wkt: &str) -> Result<()> {
        let polygons = Polygon::from_wkt(wkt)?;
        let rings: Vec<Vec<Point>> = polygons.iter().flat_map(Polygon::rings).map(<[Point]>::to_vec).collect();
        let floor = Floor::new(&rings).ok_or_else(|| error("the geometry has no area", "give the walkable area"))?;
        self.site = Some(Arc::new(Site::of_floor(floor)));
        Ok(())
    }

    fn fps(&self) -> f64 {
        self.table.header.fps
    }

    /// The ids, the frames, and x, y and z, sorted by id and frame.
    fn columns<'py>(&self, py: Python<'py>) -> (Array<'py, u64>, Array<'py, i64>, [Array<'py, f64>; 3]) {
        let Table { id, frame, x, y, z, .. } = &*self.table;
        (
            PyArray1::from_slice(py, id),
            PyArray1::from_slice(py, frame),
            [x, y, z].map(|own| PyArray1::from_slice(py, own)),
        )
    }

    /// For each row of the table: the speed, and the velocity.
    fn speeds<'py>(&self, py: Python<'py>, speed: Speed) -> Measured<'py> {
        self.measure(py, speed, |survey| Ok(survey.speeds().into_flattened()))
    }

    /// For each passage: the id, the frame and the direction.
    fn passages<'py>(&self, py: Python<'py>, ends: [[f64; 2]; 2], height: Option<f64>) -> Measured<'py> {
        let line = line(ends)?;
        self.measure(py, Speed(1, None), move |survey| {
            let flow = survey.passages(&line, height)?;
            Ok(flow.passages().iter().flat_map(|own| [own.id as f64, own.frame as f64, own.direction.into()]).collect())
        })
    }

    /// For each interval: its last frame, the flow and the mean speed.
    fn flows<'py>(
        &self,
        py: Python<'py>,
        speed: Speed,
        ends: [[f64; 2]; 2],
        height: Option<f64>,
        interval: i64,
    ) -> Measured<'py> {
        let line = line(ends)?;
        self.measure(py, speed, move |survey| {
            let flows = survey.flows(&line, height, interval)?;
            Ok(flows.into_iter().flat_map(|(frame, flow, speed)| [frame as f64, flow, speed]).collect())
        })
    }

    /// For each transit: the id, the frames of entering and leaving, the density and the speed.
    fn transits<'py>(&self, py: Python<'py>, corners: Corners, height: Option<f64>, length: f64) -> Measured<'py> {
        let area = area(corners)?;
        self.measure(py, Speed(1, None), move |survey| {
            let transits = survey.transits(&area, height, length)?.into_iter();
            Ok(transits
                .flat_map(|own| [own.id as f64, own.enter as f64, own.leave as f64, own.density, own.speed])
                .collect())
        })
    }

    /// For each frame: its number, the density and the speed.
    fn classic<'py>(&self, py: Python<'py>, speed: Speed, corners: Corners, height: Option<f64>) -> Measured<'py> {
        let area = area(corners)?;
        self.measure(py, speed, move |survey| survey.classic(&area, height).map(flat))
    }

    /// The same for each frame with somebody on the floor.
    fn voronoi<'py>(
        &self,
        py: Python<'py>,
        speed: Speed,
        corners: Corners,
        height: Option<f64>,
        limit: Limit,
    ) -> Measured<'py> {
        let area = area(corners)?;
        self.measure(py, speed, move |survey| survey.voronoi(&area, height, cut_off(limit)).map(flat))
    }

    /// For each corner of each cell: the cell's row in the table, its density, the ring's number in it, x and y.
    fn cells<'py>(&self, py: Python<'py>, limit: Limit) -> Measured<'py> {
        self.measure(py, Speed(1, None), move |survey| {
            let mut numbers = Vec::new();
            for (row, density, rings) in survey.cells(cut_off(limit))? {
                for (number, ring) in rings.iter().enumerate() {
                    numbers.extend(ring.iter().flat_map(|at| [row as f64, density, number as f64, at.x, at.y]));
                }
            }
            Ok(numbers)
        })
    }

    /// For each tile: x, y, the density and the speed. The method is Voronoi's, or a bell's width, or with neither a count.
    fn profile<'py>(
        &self,
        py: Python<'py>,
        speed: Speed,
        method: (bool, Limit, Option<f64>),
        tile: f64,
        storey: Option<usize>,
        frames: (i64, i64),
    ) -> Measured<'py> {
        let (is_voronoi, limit, bell) = method;
        let method = if is_voronoi {
            ProfileMethod::Voronoi(cut_off(limit))
        } else {
            bell.map_or(ProfileMethod::Classic, ProfileMethod::Gaussian)
        };
        self.measure(py, speed, move |survey| {
            let tiles = survey.profile(method, tile, storey, &(frames.0..=frames.1))?.into_iter();
            Ok(tiles.flat_map(|(at, values)| [[at.x, at.y], values.unwrap_or([0.0, f64::NAN])]).flatten().collect())
        })
    }
}

/// The first and the last frame of each steady state of a series, which has frame, density and speed in each row.
#[pyfunction]
pub fn steady_state(
    py: Python<'_>,
    series: PyReadonlyArray2<'_, f64>,
    reference: Option<(i64, i64)>,
) -> Result<Vec<(i64, i64)>> {
    let samples: Vec<Sample> =
        series.as_array().rows().into_iter().map(|row| Sample::new(row[0] as i64, row[1], row[2])).collect();
    let reference = reference.map(|(first, last)| Reference { density: first..=last, speed: first..=last });
    interruptible(py, move || {
        let found = jps_report::steady_state(&samples, reference.as_ref());
        let found = found
            .ok_or_else(|| error("the reference holds fewer than two frames with people", "choose other frames"))?;
        Ok(found.steady.into_iter().map(|frames| frames.into_inner()).collect())
    })
}
