//! The elements beyond the classic methods: congestion, and the analyses that PedPy defines.

use jps_input::Tag;

use super::methods::{each_use, uses_of};
use super::shapes::{NamedArea, NamedLine, Shapes};
use super::values::Lenient;
use crate::frames::Frames;
use crate::methods::jams::JamRule;

#[derive(Debug, Default)]
pub(crate) struct Analyses {
    pub congestion: Option<JamRule>,
    pub line_cells: Vec<NamedLine>,
    /// If it is on: the areas for the means.
    pub acceleration: Option<Vec<NamedArea>>,
    pub neighbours: bool,
    pub approach: Vec<NamedLine>,
    pub pairs: Option<Pairs>,
    pub fields: Vec<FieldProfiles>,
    /// The grid size of the RSET map.
    pub rset: Option<f64>,
    /// The tolerance of the check of the tracks.
    pub check: Option<f64>,
}

#[derive(Debug)]
pub(crate) struct Pairs {
    pub bin_size: f64,
    pub bins: usize,
    pub shuffles: usize,
}

#[derive(Debug)]
pub(crate) struct FieldProfiles {
    pub kind: FieldKind,
    pub grid_size: f64,
    pub frames: Frames,
    pub per_frame: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FieldKind {
    Classic,
    /// With the bell's width.
    Gaussian(f64),
    Voronoi,
}

impl FieldKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Classic => "Classic",
            Self::Gaussian(_) => "Gaussian",
            Self::Voronoi => "Voronoi",
        }
    }
}

impl Analyses {
    pub(super) fn read(root: &Tag, shapes: &Shapes) -> Self {
        let mut fields: Vec<FieldProfiles> = Vec::new();
        for tag in root.children("mean_profiles").filter(Tag::is_enabled) {
            let field = read_field(&tag);
            if fields.iter().any(|other| other.kind.name() == field.kind.name()) {
                tag.error("type", format!("two <mean_profiles> have the type {}", field.kind.name()), "remove one");
            }
            fields.push(field);
        }
        Self {
            congestion: root.enabled_child(&["congestion"]).map(|tag| read_jam_rule(&tag)),
            line_cells: uses_of(root, "line_voronoi", |_, tag| shapes.line(tag, "id")),
            acceleration: root.enabled_child(&["acceleration"]).map(|tag| each_use(&tag, |tag| shapes.area(tag))),
            neighbours: root.enabled_child(&["neighbours", "neighbors"]).is_some(),
            approach: uses_of(root, "time_distance", |_, tag| shapes.line(tag, "id")),
            pairs: root.enabled_child(&["pair_distribution"]).map(|tag| read_pairs(&tag)),
            fields,
            rset: root.enabled_child(&["rset_map"]).map(|tag| tag.positive(&["grid_size"]).unwrap_or(0.6)),
            check: root.enabled_child(&["check_tracks"]).map(|tag| tag.positive(&["tolerance"]).unwrap_or(3.0)),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        let switches = [
            self.congestion.is_some(),
            self.acceleration.is_some(),
            self.neighbours,
            self.pairs.is_some(),
            self.rset.is_some(),
            self.check.is_some(),
        ];
        switches == [false; 6] && self.line_cells.is_empty() && self.approach.is_empty() && self.fields.is_empty()
    }
}

fn read_jam_rule(tag: &Tag) -> JamRule {
    let usual = JamRule::default();
    let at_least_zero = |name| tag.number(name, "0 or more", |number| number >= 0.0);
    JamRule {
        density: at_least_zero("min_density").unwrap_or(usual.density),
        speed: at_least_zero("max_speed").unwrap_or(usual.speed),
        duration: at_least_zero("min_duration").unwrap_or(usual.duration),
        grid_size: tag.positive(&["grid_size"]).unwrap_or(usual.grid_size),
    }
}

fn read_pairs(tag: &Tag) -> Pairs {
    let bin_size = tag.positive(&["bin_size"]).unwrap_or(0.1);
    let bins = (tag.positive(&["max_distance"]).unwrap_or(5.0) / bin_size - 1e-9).ceil();
    if bins > 100_000.0 {
        tag.error("bin_size", format!("this makes {bins} classes, and the limit is 100000"), "make bin_size larger");
    }
    Pairs { bin_size, bins: bins as usize, shuffles: tag.count("shuffles", 100).unwrap_or(3) }
}

fn read_field(tag: &Tag) -> FieldProfiles {
    let gaussian = FieldKind::Gaussian(tag.positive(&["gaussian_width"]).unwrap_or(0.5));
    let kinds = [("Voronoi", FieldKind::Voronoi), ("Classic", FieldKind::Classic), ("Gaussian", gaussian)];
    FieldProfiles {
        kind: tag.choice("type", &kinds).unwrap_or(FieldKind::Voronoi),
        grid_size: tag.positive(&["grid_size"]).unwrap_or(0.4),
        frames: tag.frames("start_frame", "stop_frame"),
        per_frame: tag.given(&["per_frame"]).unwrap_or(false),
    }
}
