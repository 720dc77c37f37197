//! The people who are measured together, and their floor.

use std::sync::Arc;

use jps_geometry::Bounds;
use jps_input::{Fault, Place, list};

use crate::plot::Plot;
use crate::project::{NamedArea, NamedLine, Project};
use crate::space::{Area, Floor, Footing, Footprint, Zone};
use crate::tracks::Tracks;

/// Where no slope is known, `zPos` keeps the rows within this many metres.
pub(super) const SAME_HEIGHT: f64 = 0.5;

/// Who is in a level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scope {
    /// Everybody, or where floors lie over each other those of one storey.
    Storey,
    /// Those at a `zPos`, where no floor lies over another.
    Height(f64),
    /// Those on the floor of the area with this id, where floors lie over each other.
    Area(i64),
    /// The same for a line, which takes the `zPos` of its area in Methods E and F.
    Line(i64, Option<f64>),
}

pub(super) struct Level<'a> {
    pub scope: Scope,
    pub tracks: Arc<Tracks<'a>>,
    /// All whose cells are built together. Cells follow the floor, so those of other levels reach into this one.
    pub crowd: Arc<Tracks<'a>>,
    pub footing: Option<&'a Footing<'a>>,
    /// Its subrooms, where floors lie over each other.
    pub zone: Option<Zone>,
    /// How much of its area lies on them, in m².
    pub floor_area: Option<f64>,
    /// The storey in whose plan it is shown.
    pub storey: usize,
    /// The trajectory's name, with the storey's if there are several.
    pub name: String,
    /// ", storey 1" or nothing.
    pub caption: String,
}

impl<'a> Level<'a> {
    pub fn footing(&self) -> Result<&'a Footing<'a>, Fault> {
        self.footing.ok_or_else(|| {
            Fault::error("this analysis needs the floor, and neither the ini file nor the trajectory gives one")
                .help("add <geometry file=\"...\"/> to the ini file")
        })
    }

    /// The plan of its storey.
    pub fn floor(&self) -> Result<&'a Floor, Fault> {
        Ok(self.footing()?.site.floor(self.storey))
    }

    pub fn is_storey(&self) -> bool {
        self.scope == Scope::Storey
    }

    /// The floor's extent, or without one the people's.
    pub fn bounds(&self) -> Bounds {
        let positions = self.tracks.tracks().iter().cloned().flatten().map(|row| self.tracks.position(row));
        self.floor().map_or_else(|_| Bounds::around(positions), Floor::bounds)
    }

    pub fn with_walls(&self, plot: Plot) -> Plot {
        if let Ok(floor) = self.floor() { plot.walls(floor) } else { plot }
    }
}

/// The storeys from the lowest up, and after them a level for each area and line that needs its own.
pub(super) struct Levels<'a>(Vec<Level<'a>>);

impl<'a> Levels<'a> {
    /// It fails if a shape lies on floors over each other, and has no `zPos`.
    pub fn new(
        project: &Project,
        name: &str,
        tracks: &Arc<Tracks<'a>>,
        footing: Option<&'a Footing<'a>>,
    ) -> Result<Self, Fault> {
        let all = || Level {
            scope: Scope::Storey,
            tracks: tracks.clone(),
            crowd: tracks.clone(),
            footing,
            zone: None,
            floor_area: None,
            storey: 0,
            name: name.into(),
            caption: String::new(),
        };
        let Some((footing, (building, surface))) = footing.and_then(|own| Some((own, own.site.stacked()?))) else {
            let mut levels = Self(vec![all()]);
            for z in project.areas().map(|area| area.z).chain(project.lines().map(|line| line.z)).flatten() {
                if levels.find(Scope::Height(z)).is_none() {
                    let people = Arc::new(at_height(tracks, footing, z));
                    levels.0.push(Level { scope: Scope::Height(z), tracks: people.clone(), crowd: people, ..all() });
                }
            }
            return Ok(levels);
        };

        let mut levels = Self(Vec::new());
        for storey in 0..building.storeys().len() {
            let mut level = Level { storey, zone: Some(Zone::of_storey(building, storey)), ..all() };
            if building.storeys().len() > 1 {
                level.tracks = Arc::new(tracks.select(|row| footing.storey(row) == storey));
                level.name = format!("{name}_storey_{storey}");
                level.caption = format!(", {}", building.storeys()[storey].label(storey));
            }
            levels.0.push(level);
        }
        let mut add = |scope: Scope, shape: &Area, z: Option<f64>, place: &Place| {
            if levels.find(scope).is_none() {
                let Footprint { zone, area, storey } =
                    Footprint::new(building, surface, shape, z).map_err(|heights| ask_for_height(heights, place))?;
                let tracks = Arc::new(tracks.select(|row| footing.subroom(row).is_some_and(|own| zone.has(own))));
                levels.0.push(Level { scope, tracks, zone: Some(zone), floor_area: Some(area), storey, ..all() });
            }
            Ok::<(), Fault>(())
        };
        for area in project.areas() {
            add(Scope::Area(area.id), &area.shape, area.z, &area.place)?;
        }
        for line in project.lines() {
            let too_short =
                || Fault::error("this line is too short").at(line.place.clone()).help("move its ends apart");
            add(Scope::Line(line.id, line.z), &line.shape.strip().ok_or_else(too_short)?, line.z, &line.place)?;
        }
        Ok(levels)
    }

    fn find(&self, scope: Scope) -> Option<&Level<'a>> {
        self.0.iter().find(|level| level.scope == scope)
    }

    fn of_shape(&self, scope: Scope, z: Option<f64>) -> &Level<'a> {
        self.find(scope).or_else(|| self.find(Scope::Height(z?))).unwrap_or(self.first())
    }

    pub fn of_area(&self, area: &NamedArea) -> &Level<'a> {
        self.of_shape(Scope::Area(area.id), area.z)
    }

    pub fn of_line(&self, line: &NamedLine) -> &Level<'a> {
        self.of_shape(Scope::Line(line.id, line.z), line.z)
    }

    /// The level that shows all of the floor round an area.
    pub fn around_area(&self, area: &NamedArea) -> &Level<'a> {
        let level = self.of_area(area);
        if level.zone.is_some() { &self.0[level.storey] } else { level }
    }

    /// The lowest storey, whose crowd is everybody.
    pub fn first(&self) -> &Level<'a> {
        &self.0[0]
    }

    pub fn iter(&self) -> impl Iterator<Item = &Level<'a>> {
        self.0.iter()
    }

    pub fn storeys(&self) -> impl Iterator<Item = &Level<'a>> {
        self.iter().filter(|level| level.is_storey())
    }
}

/// The rows that `zPos` picks where no floor lies over another: all on the floor if that has slopes or steps, and else
/// those near the height.
fn at_height<'a>(tracks: &Tracks<'a>, footing: Option<&Footing>, z: f64) -> Tracks<'a> {
    let heights = &tracks.table().z;
    match footing.map(|footing| footing.site).filter(|site| site.is_uneven_at(z)) {
        Some(site) => tracks.select(|row| site.subroom_under(tracks.position(row), heights[row]).is_some()),
        None => tracks.select(|row| (heights[row] - z).abs() <= SAME_HEIGHT),
    }
}

fn ask_for_height(mut heights: Vec<f64>, place: &Place) -> Fault {
    heights.sort_by(f64::total_cmp);
    let mut heights: Vec<String> = heights.iter().map(|height| format!("{height:.2}")).collect();
    heights.dedup();
    Fault::error(format!("in plan, this lies on floors over each other, at the heights {} m", list(heights)))
        .at(place.clone())
        .help("add zPos=\"...\" with the height of the floor or the flight to measure")
}
