//! Ways across one floor, without a simulation.

use std::sync::Arc;

use jps_geometry::{Building, Funnel, Paths, Point, Segment, Subroom};
use pyo3::prelude::*;

use crate::fault::{Result, error};
use crate::plan::Plan;
use crate::threads::interruptible;

/// A point that is this near to a wall, in metres, is on it.
const ON_WALL: f64 = 1e-9;
/// From a wall, a way starts this far inside, in metres.
const INSET: f64 = 1e-4;

#[pyclass(frozen)]
pub struct Router {
    building: Arc<Building>,
    paths: Paths,
    funnel: Funnel,
}

impl Router {
    fn floor(&self) -> &Subroom {
        &self.building.subrooms()[0]
    }

    /// The point, or one beside it if it lies on a wall.
    fn inside(&self, point: Point) -> Option<Point> {
        let floor = self.floor();
        if !floor.bounds().grown(ON_WALL).contains(point) {
            return None;
        }
        if floor.clearance(point, ON_WALL) >= ON_WALL {
            return floor.contains(point).then_some(point);
        }
        let beside = (0..16).map(|k| f64::from(k) * std::f64::consts::FRAC_PI_8).map(f64::sin_cos);
        let mut beside = beside.map(|(sin, cos)| Point::new(point.x + INSET * cos, point.y + INSET * sin));
        beside.find(|&near| floor.contains(near) && floor.clearance(near, ON_WALL) >= ON_WALL)
    }
}

#[pymethods]
impl Router {
    #[new]
    fn new(py: Python<'_>, plan: &Plan) -> Result<Self> {
        let building = Arc::clone(&plan.0);
        interruptible(py, || {
            let floor = &building.subrooms()[0];
            let funnel = Funnel::new(floor).ok_or_else(|| error("the walls cross each other", "mend the polygon"))?;
            Ok(Self { paths: Paths::new(floor), funnel, building })
        })
    }

    fn holds(&self, point: [f64; 2]) -> bool {
        self.inside(point.into()).is_some()
    }

    fn waypoints(&self, from: [f64; 2], to: [f64; 2]) -> Result<Vec<(f64, f64)>> {
        let inside = |[x, y]: [f64; 2]| {
            let off_floor =
                || error(format!("({x:?}, {y:?}) is not on the floor"), "choose a point inside the geometry");
            self.inside(Point::new(x, y)).ok_or_else(off_floor)
        };
        let (start, end) = (inside(from)?, inside(to)?);
        let field = self.paths.field(self.floor(), Segment::new(end, end));
        let first = self.paths.way_out_of_gap(self.floor(), &field, start).ok_or_else(|| {
            error("there is no way between these points", "a way passes no gap that is narrower than 0.4 m")
        })?;
        let ways = std::iter::successors(Some(first), |way| match way.corner {
            Some(corner) => field.from_corner(corner),
            None => self.paths.way(self.floor(), &field, way.next).filter(|_| way.next != end),
        });
        let legs = ways.scan(start, |at, way| Some(Segment::new(std::mem::replace(at, way.next), way.next)));
        let points = self.funnel.waypoints(start, legs, end);
        let bends = points[1..points.len() - 1].iter().map(|point| (point.x, point.y));
        Ok([from.into()].into_iter().chain(bends).chain([to.into()]).collect())
    }

    fn triangles(&self) -> Vec<[(f64, f64); 3]> {
        self.funnel.triangles(self.floor()).into_iter().map(|corners| corners.map(|at| (at.x, at.y))).collect()
    }
}
