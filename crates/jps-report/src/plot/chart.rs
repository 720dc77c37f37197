//! What a plot shows.

use jps_geometry::Point;

use super::layers::Layer;
use crate::space::{Floor, Grid};

/// What a chart or a map shows. Layers are drawn in the order in which they are added.
///
/// A layer with a label that is not empty is in the legend, and layers with the same label share a colour. Values
/// that are not finite are left out.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Plot {
    pub(super) title: String,
    /// Of x, y and the colour bar.
    pub(super) labels: [String; 3],
    pub(super) limits: [[Option<f64>; 2]; 3],
    pub(super) x_names: Vec<(f64, String)>,
    pub(super) to_scale: bool,
    pub(super) layers: Vec<(String, Layer)>,
}

fn finite<const N: usize>(values: impl IntoIterator<Item = [f64; N]>) -> Vec<[f64; N]> {
    values.into_iter().filter(|value| value.iter().all(|number| number.is_finite())).collect()
}

fn plain(points: impl IntoIterator<Item = Point>) -> Vec<[f64; 2]> {
    finite(points.into_iter().map(Into::into))
}

impl Plot {
    /// An empty chart with these axis labels.
    pub fn new(x_label: &str, y_label: &str) -> Self {
        Self { labels: [x_label.into(), y_label.into(), String::new()], ..Self::default() }
    }

    /// An empty plan, in metres and to scale.
    pub fn map() -> Self {
        Self { to_scale: true, ..Self::new("x (m)", "y (m)") }
    }

    /// Sets a line of text above the plot.
    pub fn title(mut self, title: &str) -> Self {
        self.title = title.into();
        self
    }

    /// Sets the label of the x axis.
    pub fn x_label(mut self, label: &str) -> Self {
        self.labels[0] = label.into();
        self
    }

    /// Writes names at these places of the x axis, instead of numbers. Where they do not fit, some are left out.
    pub fn x_names(mut self, names: impl IntoIterator<Item = (f64, String)>) -> Self {
        self.x_names = names.into_iter().filter(|(x, _)| x.is_finite()).collect();
        self
    }

    /// Sets the label of the y axis.
    pub fn y_label(mut self, label: &str) -> Self {
        self.labels[1] = label.into();
        self
    }

    /// Sets the label of the colour bar, which appears with [`Plot::tiles`] and [`Plot::patches`].
    pub fn colour_label(mut self, label: &str) -> Self {
        self.labels[2] = label.into();
        self
    }

    /// Fixes the ends of the x axis that are given.
    pub fn x_limits(self, min: Option<f64>, max: Option<f64>) -> Self {
        self.limit(0, [min, max])
    }

    /// Fixes the ends of the y axis that are given.
    pub fn y_limits(self, min: Option<f64>, max: Option<f64>) -> Self {
        self.limit(1, [min, max])
    }

    /// Fixes the ends of the colour bar that are given.
    pub fn colour_limits(self, min: Option<f64>, max: Option<f64>) -> Self {
        self.limit(2, [min, max])
    }

    fn limit(mut self, axis: usize, ends: [Option<f64>; 2]) -> Self {
        for (limit, end) in self.limits[axis].iter_mut().zip(ends) {
            *limit = end.filter(|end| end.is_finite()).or(*limit);
        }
        self
    }

    fn with(mut self, label: &str, layer: Layer) -> Self {
        self.layers.push((label.into(), layer));
        self
    }

    /// Adds a curve through `[x, y]` points.
    pub fn line(self, label: &str, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.with(label, Layer::Line(finite(points)))
    }

    /// Adds a black dashed curve, for theory or a limit.
    pub fn reference(self, label: &str, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.with(label, Layer::Reference(finite(points)))
    }

    /// Adds a dot for each `[x, y]`. The more there are, the smaller and fainter they get.
    pub fn scatter(self, label: &str, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.with(label, Layer::Scatter(finite(points)))
    }

    /// Adds a dot with bars for each `[x, y, ±x, ±y]`.
    pub fn error_bars(self, label: &str, points: impl IntoIterator<Item = [f64; 4]>) -> Self {
        self.with(label, Layer::ErrorBars(finite(points)))
    }

    /// Adds the counts of the values in `bins` classes of equal width.
    pub fn histogram(self, label: &str, values: &[f64], bins: usize) -> Self {
        let values = || values.iter().copied().filter(|value| value.is_finite());
        let (min, max) = (values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max));
        let (min, span, bins) = if max > min { (min, max - min, bins.clamp(1, 10_000)) } else { (min - 0.5, 1.0, 1) };
        let width = span / bins as f64;
        let mut bars: Vec<[f64; 3]> =
            (0..bins).map(|k| [min + k as f64 * width, min + (k + 1) as f64 * width, 0.0]).collect();
        for value in values() {
            bars[(((value - min) / width) as usize).min(bins - 1)][2] += 1.0;
        }
        self.with(label, Layer::Bars(finite(bars)))
    }

    /// Shades the stretch between two values of x.
    pub fn shade_x(self, label: &str, from: f64, to: f64) -> Self {
        self.with(label, Layer::Shade(0, finite([[from, to]])))
    }

    /// Adds the walls of a floor.
    pub fn walls(self, floor: &Floor) -> Self {
        self.with("", Layer::Walls(floor.walls().map(plain).collect()))
    }

    /// Hides what has been added so far, where it lies off a floor.
    pub(crate) fn cut_to(self, floor: &Floor) -> Self {
        let parts = floor.mesh().parts.iter().map(|part| plain(part.corners().map(|(corner, _)| corner)));
        self.with("", Layer::Mask(parts.collect()))
    }

    /// Adds thin lines, such as trajectories.
    pub fn paths<P: IntoIterator<Item = Point>>(self, label: &str, paths: impl IntoIterator<Item = P>) -> Self {
        self.with(label, Layer::Paths(paths.into_iter().map(plain).collect()))
    }

    /// Colours the tiles of a grid by their values, which run row by row from the top. `None` stays blank.
    pub fn tiles(self, grid: &Grid, values: impl IntoIterator<Item = Option<f64>>) -> Self {
        let values = values.into_iter().take(grid.rows() * grid.columns());
        self.with("", Layer::Tiles(*grid, values.map(|value| value.filter(|value| value.is_finite())).collect()))
    }

    /// Colours polygons, each given as its rings, by their values.
    pub fn patches(self, patches: impl IntoIterator<Item = (Vec<Vec<Point>>, f64)>) -> Self {
        let patches = patches.into_iter().filter(|(_, value)| value.is_finite());
        self.with(
            "",
            Layer::Patches(patches.map(|(rings, value)| (rings.into_iter().map(plain).collect(), value)).collect()),
        )
    }

    /// Adds small dots that show on any colour, such as the people in their cells.
    pub fn marks(self, label: &str, points: impl IntoIterator<Item = Point>) -> Self {
        self.with(label, Layer::Marks(plain(points)))
    }

    /// Adds a line that shows on any colour, such as a measurement area over a map.
    pub fn outline(self, label: &str, points: impl IntoIterator<Item = Point>) -> Self {
        self.with(label, Layer::Outline(plain(points)))
    }

    /// Writes a short text at a place.
    pub fn note(self, text: &str, at: [f64; 2]) -> Self {
        self.with("", Layer::Note(text.into(), at))
    }
}
