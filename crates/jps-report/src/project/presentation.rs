//! `<fundamental_diagram>` and `<plots>`.

use std::path::Path;

use jps_input::{Tag, list, resolve};

use super::methods::{Methods, each_use};
use super::sources::Source;
use super::values::Lenient;
use crate::columns::read_curve;
use crate::methods::diagram::Curve;
use crate::plot::{Plot, Style};

#[derive(Debug)]
pub(crate) struct Diagram {
    /// Whether it pools Method C's series, instead of Method D's.
    pub classic: bool,
    /// One diagram is made for each.
    pub areas: Vec<i64>,
    pub class_width: f64,
    pub reference: Option<Curve>,
    /// Whether the user has asked for that curve.
    pub is_reference_chosen: bool,
}

impl Diagram {
    /// There is a diagram whenever Method C or D is on, unless the element turns it off.
    pub(super) fn read(root: &Tag, ini: &Path, methods: &Methods, sources: &[Source]) -> Option<Self> {
        let tag = root.child("fundamental_diagram");
        let tag = tag.as_ref();
        if tag.is_some_and(|tag| tag.raw("enabled").is_some() && !tag.is_enabled()) {
            return None;
        }
        let classic = tag
            .and_then(|tag| tag.choice("method", &[("C", true), ("D", false)]))
            .unwrap_or(methods.cell_areas.is_empty());
        let mut measured: Vec<i64> = if classic {
            methods.classic.iter().map(|area| area.id).collect()
        } else {
            methods.cell_areas.iter().map(|job| job.area.id).collect()
        };
        measured.sort_unstable();
        measured.dedup();
        let mut areas = tag.map_or(Vec::new(), |tag| each_use(tag, |tag| tag.need::<i64>("id")));
        let own_areas = || sources.iter().filter_map(|source| source.area);
        let missing = areas.iter().copied().chain(own_areas()).find(|id| !measured.contains(id));
        if root.reader().error_count() == 0 && (missing.is_some() || (measured.is_empty() && tag.is_some())) {
            let method = if classic { "C" } else { "D" };
            let area = missing.map_or("an area".into(), |id| format!("area {id}"));
            let help = format!("enable <method_{method}> for it; the areas measured are: {}", list(&measured));
            tag.unwrap_or(root).error("", format!("the fundamental diagram needs Method {method} in {area}"), help);
        }
        if areas.is_empty() {
            // Where runs name their own areas, those are all one and the same diagram.
            areas = measured.into_iter().take(if own_areas().next().is_some() { 1 } else { usize::MAX }).collect();
        }
        let reference = match tag.and_then(|tag| tag.raw("reference")) {
            Some(name) if name.eq_ignore_ascii_case("none") => None,
            Some(name) if !name.eq_ignore_ascii_case("weidmann") => {
                read_curve(&resolve(ini, name)).map_err(|fault| root.reader().report(fault)).ok()
            }
            _ => Some(Curve::Weidmann),
        };
        let is_reference_chosen = tag.is_some_and(|tag| tag.raw("reference").is_some());
        let class_width = tag.and_then(|tag| tag.positive(&["class_width"])).unwrap_or(0.25);
        (!areas.is_empty()).then_some(Self { classic, areas, class_width, reference, is_reference_chosen })
    }
}

/// The kinds of plot, as `<plot kind>` and the names of the files have them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PlotKind(pub &'static str);

impl PlotKind {
    pub const TRAJECTORIES: Self = Self("trajectories");
    pub const N_T: Self = Self("n_t");
    pub const DENSITY: Self = Self("density");
    pub const SPEED: Self = Self("speed");
    pub const TRANSITS: Self = Self("method_b");
    pub const CELLS: Self = Self("cells");
    pub const DENSITY_PROFILE: Self = Self("density_profile");
    pub const SPEED_PROFILE: Self = Self("speed_profile");
    pub const SPEED_DIAGRAM: Self = Self("fundamental_diagram");
    pub const FLOW_DIAGRAM: Self = Self("flow_diagram");
    pub const JAMS: Self = Self("jams");
    pub const RSET: Self = Self("rset");
    pub const LINE_FLOW: Self = Self("line_flow");
    pub const ACCELERATION: Self = Self("acceleration");
    pub const APPROACH: Self = Self("time_distance");
    pub const PAIRS: Self = Self("pair_distribution");
    const ALL: [Self; 16] = [
        Self::TRAJECTORIES,
        Self::N_T,
        Self::DENSITY,
        Self::SPEED,
        Self::TRANSITS,
        Self::CELLS,
        Self::DENSITY_PROFILE,
        Self::SPEED_PROFILE,
        Self::SPEED_DIAGRAM,
        Self::FLOW_DIAGRAM,
        Self::JAMS,
        Self::RSET,
        Self::LINE_FLOW,
        Self::ACCELERATION,
        Self::APPROACH,
        Self::PAIRS,
    ];
}

#[derive(Debug)]
pub(crate) struct Plots {
    pub enabled: bool,
    /// Suffixes.
    pub formats: Vec<&'static str>,
    pub dpi: f64,
    /// The frame whose cells are shown.
    pub frame: Option<i64>,
    style: Style,
    changes: Vec<Change>,
}

/// What the user has set for one kind of plot.
#[derive(Debug)]
struct Change {
    kind: PlotKind,
    style: Style,
    /// The title, and the labels of x, y and colour.
    texts: [Option<String>; 4],
    limits: [Option<f64>; 6],
}

impl Default for Plots {
    fn default() -> Self {
        Self {
            enabled: true,
            formats: vec!["svg", "png", "pdf"],
            dpi: 300.0,
            frame: None,
            style: Style::default(),
            changes: Vec::new(),
        }
    }
}

impl Plots {
    pub(super) fn read(tag: &Tag) -> Self {
        let mut plots = Self::default();
        if let Some(text) = tag.raw("formats") {
            let wanted: Vec<String> =
                text.split([' ', ',', ';']).filter(|word| !word.is_empty()).map(str::to_lowercase).collect();
            if let Some(unknown) = wanted.iter().find(|word| !plots.formats.contains(&word.as_str())) {
                tag.error(
                    "formats",
                    format!("\"{unknown}\" is not a format for plots"),
                    "write any of svg, png and pdf",
                );
            }
            plots.formats.retain(|format| wanted.iter().any(|word| word == format));
        }
        plots.enabled = tag.given(&["enabled"]).unwrap_or(true);
        plots.dpi = within(tag, "dpi", 30.0, 1200.0).unwrap_or(plots.dpi);
        plots.frame = tag.given(&["frame"]);
        plots.style = read_style(tag, plots.style);
        plots.changes = tag.children("plot").filter_map(|tag| Change::read(&tag, plots.style)).collect();
        plots
    }

    /// The plot as the user wants its kind, and its style.
    pub fn customised(&self, kind: PlotKind, mut plot: Plot) -> (Plot, Style) {
        let Some(change) = self.changes.iter().find(|change| change.kind == kind) else { return (plot, self.style) };
        for (text, set) in change.texts.iter().zip([Plot::title, Plot::x_label, Plot::y_label, Plot::colour_label]) {
            if let Some(text) = text {
                plot = set(plot, text);
            }
        }
        let [x_min, x_max, y_min, y_max, low, high] = change.limits;
        (plot.x_limits(x_min, x_max).y_limits(y_min, y_max).colour_limits(low, high), change.style)
    }
}

impl Change {
    fn read(tag: &Tag, style: Style) -> Option<Self> {
        let names = ["x_min", "x_max", "y_min", "y_max", "colour_min", "colour_max"];
        let limits = names.map(|name| tag.get::<f64>(name));
        for low in
            [0, 2, 4].into_iter().filter(|&low| limits[low].zip(limits[low + 1]).is_some_and(|(low, high)| low >= high))
        {
            tag.error(names[low], format!("{} is not below {}", names[low], names[low + 1]), "swap them");
        }
        tag.need::<String>("kind")?;
        Some(Self {
            kind: tag.choice("kind", &PlotKind::ALL.map(|kind| (kind.0, kind)))?,
            style: read_style(tag, style),
            texts: ["title", "x_label", "y_label", "colour_label"].map(|name| tag.get(name)),
            limits,
        })
    }
}

fn within(tag: &Tag, name: &'static str, low: f64, high: f64) -> Option<f64> {
    tag.number(name, &format!("from {low} to {high}"), |number| (low..=high).contains(&number))
}

fn read_style(tag: &Tag, usual: Style) -> Style {
    Style {
        width: within(tag, "width", 3.0, 200.0).unwrap_or(usual.width),
        height: within(tag, "height", 3.0, 200.0).unwrap_or(usual.height),
        font_size: within(tag, "font_size", 3.0, 72.0).unwrap_or(usual.font_size),
    }
}
