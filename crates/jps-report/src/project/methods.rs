//! `<method_A>` to `<method_J>`.

use jps_input::Tag;

use super::shapes::{NamedArea, NamedLine, Shapes};
use super::values::Lenient;
use crate::frames::Frames;
use crate::methods::cells::Averaging;
use crate::methods::laps::Laps;
use crate::space::Line;
use crate::voronoi::CutOff;

const MOST_FRAMES: usize = 1_000_000_000;

#[derive(Debug, Default)]
pub(crate) struct Methods {
    /// Method A.
    pub flow: Vec<FlowLine>,
    /// Method B.
    pub transits: Vec<TransitArea>,
    /// Method C.
    pub classic: Vec<NamedArea>,
    /// Methods D and J.
    pub cell_areas: Vec<CellArea>,
    pub profiles: Vec<Profiles>,
    /// Method I: the individual values of all cells.
    pub all_cells: bool,
    /// It holds for every analysis with cells, so that they are built once.
    pub cut_off: Option<CutOff>,
    pub holl: Vec<Holl>,
}

#[derive(Debug)]
pub(crate) struct FlowLine {
    pub line: NamedLine,
    /// In frames.
    pub interval: i64,
    pub laps: Laps,
}

#[derive(Debug)]
pub(crate) struct TransitArea {
    pub area: NamedArea,
    pub length: f64,
    pub laps: Laps,
}

#[derive(Debug)]
pub(crate) struct CellArea {
    pub area: NamedArea,
    pub frames: Frames,
    pub averaging: Averaging,
    pub individual: bool,
    pub cell_files: bool,
    pub single_file: bool,
}

#[derive(Debug)]
pub(crate) struct Profiles {
    pub tile: [f64; 2],
    pub frames: Frames,
    pub averaging: Averaging,
}

#[derive(Debug)]
pub(crate) struct Holl {
    pub area: NamedArea,
    /// Δx and Δy.
    pub lengths: [f64; 2],
    pub interval: Option<i64>,
    pub method: HollMethod,
}

#[derive(Debug)]
pub(crate) enum HollMethod {
    E(NamedLine, Laps),
    F(NamedLine, Laps),
    G { axis: Line, strips: usize, dt: i64 },
    H,
}

/// Reads each `<measurement_area>` of a method. An id that comes twice would write one file twice.
pub(super) fn each_use<T>(method: &Tag, mut read: impl FnMut(&Tag) -> Option<T>) -> Vec<T> {
    method.ignore(&["plot_time_series"]);
    let uses = method.all_children(&["measurement_area", "measurementArea"]);
    let mut seen = Vec::new();
    let read = |tag: &Tag| {
        tag.ignore(&["plot_time_series"]);
        let key = (tag.get::<i64>("id"), tag.element().attribute("line_id").map(str::to_owned));
        if seen.contains(&key) {
            tag.skip();
            tag.warn("id", format!("<{}> lists this id twice, and only the first counts", method.name()), "remove one");
            return None;
        }
        seen.push(key);
        read(tag)
    };
    uses.iter().filter_map(read).collect()
}

/// [`each_use`] of a method that is enabled, and that does nothing without areas.
pub(super) fn uses_of<T>(root: &Tag, name: &'static str, mut read: impl FnMut(&Tag, &Tag) -> Option<T>) -> Vec<T> {
    let Some(method) = root.child(name).filter(Tag::is_enabled) else { return Vec::new() };
    let errors = root.reader().error_count();
    let uses = each_use(&method, |tag| read(&method, tag));
    if uses.is_empty() && root.reader().error_count() == errors {
        method.error(
            "",
            format!("<{name}> is enabled, but names no area or line"),
            "add <measurement_area id=\"...\"/> inside it",
        );
    }
    uses
}

fn interval(method: &Tag, tag: &Tag) -> Option<i64> {
    let shared = method.any_child(&["frame_interval", "timeInterval"]).and_then(|child| {
        child.choice("unit", &[("frame", ()), ("frames", ())]);
        child.count("", MOST_FRAMES)
    });
    tag.count("frame_interval", MOST_FRAMES).or(shared).map(|frames| frames as i64)
}

fn laps(method: &Tag) -> Laps {
    if method.given(&["count_laps"]).unwrap_or(false) { Laps::Each } else { Laps::Once }
}

impl Holl {
    /// The line of Method E or F.
    pub fn line(&self) -> Option<&NamedLine> {
        match &self.method {
            HollMethod::E(line, _) | HollMethod::F(line, _) => Some(line),
            _ => None,
        }
    }
}

impl Methods {
    pub(super) fn read(root: &Tag, shapes: &Shapes) -> Self {
        let mut methods = Self {
            flow: uses_of(root, "method_A", |method, tag| {
                let interval = interval(method, tag).unwrap_or(100);
                Some(FlowLine { interval, laps: laps(method), line: shapes.line(tag, "id")? })
            }),
            transits: uses_of(root, "method_B", |method, tag| {
                let laps = laps(method);
                let area = shapes.area(tag)?;
                Some(TransitArea { length: area.lengths(tag)?[0], area, laps })
            }),
            classic: uses_of(root, "method_C", |_, tag| shapes.area(tag)),
            ..Self::default()
        };
        let cut_offs: Vec<(Tag, Option<CutOff>)> = ["method_D", "method_I", "method_J"]
            .into_iter()
            .filter_map(|name| root.child(name).filter(Tag::is_enabled))
            .map(|method| {
                let cut_off = methods.read_cells(&method, shapes);
                (method, cut_off)
            })
            .collect();
        methods.cut_off = cut_offs.first().and_then(|(_, cut_off)| *cut_off);
        if let Some((method, _)) = cut_offs.iter().find(|(_, cut_off)| *cut_off != methods.cut_off) {
            let message = format!("<{}> and <{}> cut the cells differently", cut_offs[0].0.name(), method.name());
            method.error("", message, "give both the same <cut_by_circle>, or use an ini file for each");
        }
        for name in ["method_E", "method_F", "method_G", "method_H"] {
            methods.holl.extend(uses_of(root, name, |method, tag| read_holl(method, tag, shapes)));
        }
        methods
    }

    pub(super) fn is_empty(&self) -> bool {
        let lists = [
            self.flow.len(),
            self.transits.len(),
            self.classic.len(),
            self.cell_areas.len(),
            self.profiles.len(),
            self.holl.len(),
        ];
        lists == [0; 6] && !self.all_cells
    }

    /// Reads Method D, I or J, and gives its cut-off.
    fn read_cells(&mut self, method: &Tag, shapes: &Shapes) -> Option<CutOff> {
        method.ignore(&["use_blind_points", "steadyState", "steady_state"]);
        let usual = if method.name() == "method_J" { Averaging::Arithmetic } else { Averaging::Voronoi };
        let choices = [("Voronoi", Averaging::Voronoi), ("Arithmetic", Averaging::Arithmetic)];
        let averaging = method.child("vel_calculation").and_then(|tag| tag.choice("type", &choices)).unwrap_or(usual);
        let flag = |names, children| {
            method.given(names).unwrap_or(false) | method.enabled_child(children).inspect(Tag::skip).is_some()
        };
        let individual = flag(&["individual_FD", "individualFDdata"], &["individual_FD"]);
        let cell_files = flag(&["output_graph", "outputGraph"], &["output_voronoi_cells"]);
        let single_file = flag(&[], &["one_dimensional"]);
        self.all_cells |= flag(&[], &["global_IFD"]) || method.name() == "method_I";

        let areas = each_use(method, |tag| {
            let frames = tag.frames("start_frame", "stop_frame");
            let local = tag.given(&["local_IFD", "get_individual_FD"]);
            Some(CellArea {
                area: shapes.area(tag)?,
                frames,
                averaging,
                individual: local.unwrap_or(individual),
                cell_files,
                single_file,
            })
        });
        // Methods D and J may ask for the same files.
        for mut new in areas {
            let mut earlier = self.cell_areas.iter().filter(|old| old.area.id == new.area.id);
            new.individual &= !earlier.clone().any(|old| old.individual);
            new.cell_files &= !earlier.clone().any(|old| old.cell_files);
            if earlier.all(|old| old.averaging != averaging) {
                self.cell_areas.push(new);
            }
        }
        if let Some(tag) = method.enabled_child(&["profiles", "getProfile"]) {
            let width = tag.positive(&["grid_size_x", "scale_x"]).unwrap_or(0.2);
            let tile = [width, tag.positive(&["grid_size_y", "scale_y"]).unwrap_or(width)];
            self.profiles.retain(|old| old.averaging != averaging);
            self.profiles.push(Profiles { tile, frames: tag.frames("start_frame", "stop_frame"), averaging });
        }
        method.enabled_child(&["cut_by_circle", "cutByCircle"]).map(|tag| {
            let edges = tag.number("edges", "from 3 to 360", |edges| (3.0..=360.0).contains(&edges));
            CutOff { radius: tag.positive(&["radius"]).unwrap_or(1.0), edges: edges.unwrap_or(10.0) as u32 }
        })
    }
}

fn read_holl(method: &Tag, tag: &Tag, shapes: &Shapes) -> Option<Holl> {
    let interval = interval(method, tag);
    let mut kind = match method.name() {
        "method_E" => HollMethod::E(shapes.line(tag, "line_id")?, laps(method)),
        "method_F" => HollMethod::F(shapes.line(tag, "line_id")?, laps(method)),
        "method_G" => HollMethod::G {
            dt: tag.count("dt", MOST_FRAMES).unwrap_or(4) as i64,
            strips: tag.child("number_areas").and_then(|child| child.count("n", 1000)).unwrap_or(10),
            axis: shapes.read_line(tag, ["point_1", "point_2"])?,
        },
        _ => HollMethod::H,
    };
    let area = shapes.area(tag)?;
    // The line is on the floor of its area.
    if let HollMethod::E(line, _) | HollMethod::F(line, _) = &mut kind {
        line.z = area.z;
    }
    let lengths = match &kind {
        HollMethod::G { axis, .. } => [axis.length(), area.shape.area() / axis.length()],
        _ => area.lengths(tag)?,
    };
    Some(Holl { area, lengths, interval, method: kind })
}
