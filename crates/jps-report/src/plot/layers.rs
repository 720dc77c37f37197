//! The data of a plot, and the shapes that it becomes.

use std::collections::HashSet;

use super::colour::Colour;
use super::font;
use super::shape::{Shape, Step, Text, polyline, rectangle};
use crate::space::Grid;

/// The number of colours between the ends of the colour bar.
pub(super) const SHADES: usize = 128;

type Curve = Vec<[f64; 2]>;

#[derive(Clone, Debug)]
pub(super) enum Layer {
    Line(Curve),
    Reference(Curve),
    Scatter(Curve),
    ErrorBars(Vec<[f64; 4]>),
    /// Left, right and height.
    Bars(Vec<[f64; 3]>),
    /// Stretches of an axis.
    Shade(usize, Vec<[f64; 2]>),
    Walls(Vec<Curve>),
    /// Anticlockwise polygons, outside of which the layers below are hidden.
    Mask(Vec<Curve>),
    Paths(Vec<Curve>),
    Tiles(Grid, Vec<Option<f64>>),
    Patches(Vec<(Vec<Curve>, f64)>),
    Marks(Curve),
    Outline(Curve),
    Note(String, [f64; 2]),
}

/// Where values go on the page.
pub(super) struct Frame {
    /// Left, top, right and bottom.
    pub window: [f32; 4],
    /// Of x, y and colour.
    pub ranges: [[f64; 2]; 3],
    pub font_size: f32,
}

impl Frame {
    fn fraction(&self, axis: usize, value: f64) -> f64 {
        let [low, high] = self.ranges[axis];
        ((value - low) / (high - low)).clamp(-1e3, 1e3)
    }

    fn place(&self, [x, y]: [f64; 2]) -> [f32; 2] {
        let [left, top, right, bottom] = self.window;
        [left + (right - left) * self.fraction(0, x) as f32, bottom - (bottom - top) * self.fraction(1, y) as f32]
    }

    fn line(&self, points: &[[f64; 2]]) -> Vec<Step> {
        polyline(points.iter().map(|&point| self.place(point)))
    }

    fn lines(&self, curves: &[Curve]) -> Vec<Step> {
        curves.iter().flat_map(|curve| self.line(curve)).collect()
    }

    fn rectangle(&self, low: [f64; 2], high: [f64; 2]) -> Vec<Step> {
        let [left, bottom] = self.place(low);
        let [right, top] = self.place(high);
        rectangle([left, top, right, bottom])
    }
}

impl Layer {
    /// Whether the layer takes a colour from the palette.
    pub fn is_series(&self) -> bool {
        matches!(self, Self::Line(_) | Self::Scatter(_) | Self::ErrorBars(_) | Self::Bars(_) | Self::Paths(_))
    }

    /// Calls `cover` with each axis (x, y, colour) and value that must be in view.
    pub fn extent(&self, cover: &mut dyn FnMut(usize, f64)) {
        let mut point = |&[x, y]: &[f64; 2]| {
            cover(0, x);
            cover(1, y);
        };
        match self {
            Self::Line(points)
            | Self::Reference(points)
            | Self::Scatter(points)
            | Self::Marks(points)
            | Self::Outline(points) => points.iter().for_each(point),
            Self::ErrorBars(bars) => {
                bars.iter().flat_map(|[x, y, dx, dy]| [[x - dx, y - dy], [x + dx, y + dy]]).for_each(|p| point(&p))
            }
            Self::Bars(bars) => {
                bars.iter().flat_map(|&[from, to, count]| [[from, 0.0], [to, count]]).for_each(|p| point(&p))
            }
            Self::Shade(axis, stretches) => stretches.iter().flatten().for_each(|&end| cover(*axis, end)),
            Self::Walls(curves) | Self::Paths(curves) => curves.iter().flatten().for_each(point),
            Self::Tiles(grid, values) => {
                point(&grid.tile(0, grid.columns() - 1).max.into());
                point(&grid.tile(grid.rows() - 1, 0).min.into());
                values.iter().flatten().for_each(|&value| cover(2, value));
            }
            Self::Patches(patches) => {
                patches.iter().flat_map(|(rings, _)| rings).flatten().for_each(point);
                patches.iter().for_each(|(_, value)| cover(2, *value));
            }
            Self::Mask(_) | Self::Note(..) => {}
        }
    }

    pub fn draw(&self, frame: &Frame, colour: Colour, shapes: &mut Vec<Shape>) {
        match self {
            Self::Line(points) => shapes.push(Shape::stroke(frame.line(points), colour, 1.0)),
            Self::Reference(points) => shapes.push(dashed(frame.line(points))),
            Self::Scatter(points) => shapes.push(dots(points, frame, colour)),
            Self::ErrorBars(bars) => {
                let crosses =
                    bars.iter().flat_map(|&[x, y, dx, dy]| [[[x - dx, y], [x + dx, y]], [[x, y - dy], [x, y + dy]]]);
                shapes.push(Shape::stroke(crosses.flat_map(|bar| frame.line(&bar)).collect(), colour.darker(), 0.8));
                let centres = bars.iter().map(|&[x, y, ..]| frame.place([x, y])).collect();
                shapes.push(Shape::Dots { centres, colour: colour.darker(), radius: 2.2 });
            }
            Self::Bars(bars) => {
                let path: Vec<Step> =
                    bars.iter().flat_map(|&[from, to, count]| frame.rectangle([from, 0.0], [to, count])).collect();
                shapes.extend([Shape::fill(path.clone(), colour.faded(0.6)), Shape::stroke(path, colour, 0.5)]);
            }
            Self::Shade(axis, stretches) => shapes.extend(stretches.iter().map(|&stretch| {
                let [x, y] = if *axis == 0 { [stretch, frame.ranges[1]] } else { [frame.ranges[0], stretch] };
                Shape::fill(frame.rectangle([x[0], y[0]], [x[1], y[1]]), Colour::SHADE)
            })),
            Self::Walls(walls) => shapes.push(Shape::stroke(frame.lines(walls), Colour::BLACK, 1.2)),
            Self::Mask(polygons) => {
                // The window is wound the other way, so the polygons are holes in it.
                let mut path = rectangle(frame.window);
                for polygon in polygons {
                    path.push(Step::Move(frame.place(polygon[0])));
                    path.extend(polygon[1..].iter().map(|&corner| Step::Line(frame.place(corner))));
                    path.push(Step::Close);
                }
                shapes.push(Shape::fill(path, Colour::WHITE));
            }
            Self::Paths(paths) => {
                shapes.extend(paths.iter().map(|path| Shape::stroke(frame.line(path), colour.faded(0.5), 0.35)))
            }
            Self::Tiles(grid, values) => shapes.extend(tiles(grid, values, frame)),
            Self::Patches(patches) => {
                for (rings, value) in patches {
                    let rings = rings.iter().filter(|ring| !ring.is_empty());
                    let path: Vec<Step> =
                        rings.flat_map(|ring| frame.line(ring).into_iter().chain([Step::Close])).collect();
                    shapes.push(Shape::fill(path.clone(), Colour::scale(frame.fraction(2, *value))));
                    shapes.push(Shape::stroke(path, Colour::WHITE, 0.3));
                }
            }
            Self::Marks(points) => {
                let centres: Vec<[f32; 2]> = points.iter().map(|&point| frame.place(point)).collect();
                let radius = (20.0 / (centres.len() as f32).sqrt()).clamp(0.3, 1.5);
                shapes.push(Shape::Dots { centres: centres.clone(), colour: Colour::WHITE, radius });
                shapes.push(Shape::Dots { centres, colour: Colour::BLACK, radius: 0.7 * radius });
            }
            Self::Outline(points) => shapes.push(Shape::stroke(frame.line(points), Colour::SIGNAL, 1.4)),
            Self::Note(text, at) if at.iter().all(|value| value.is_finite()) => {
                let [x, y] = frame.place(*at);
                let size = frame.font_size;
                let half_width = font::width(text, size) / 2.0 + 1.5;
                let half_height = 0.55 * size;
                let label = rectangle([x - half_width, y - half_height, x + half_width, y + half_height]);
                let at = [x, y + size * font::CAP_HEIGHT / 2.0];
                shapes.push(Shape::fill(label, Colour::WHITE.faded(0.8)));
                shapes.push(Shape::Text(Text { text: text.clone(), at, anchor: 0.5, size, upright: true }));
            }
            Self::Note(..) => {}
        }
    }

    /// The layer's mark in the legend, centred on `[x, y]`.
    pub fn key(&self, [x, y]: [f32; 2], half_width: f32, colour: Colour) -> Shape {
        let stroke = polyline([[x - half_width, y], [x + half_width, y]]);
        let patch = rectangle([x - half_width, y - half_width / 2.0, x + half_width, y + half_width / 2.0]);
        match self {
            Self::Reference(_) => dashed(stroke),
            Self::Scatter(_) | Self::ErrorBars(_) => Shape::Dots { centres: vec![[x, y]], colour, radius: 2.2 },
            Self::Marks(_) => Shape::Dots { centres: vec![[x, y]], colour: Colour::BLACK, radius: 1.3 },
            Self::Outline(_) => Shape::stroke(stroke, Colour::SIGNAL, 1.4),
            Self::Bars(_) => Shape::fill(patch, colour.faded(0.6)),
            Self::Shade(..) => Shape::fill(patch, Colour::SHADE),
            _ => Shape::stroke(stroke, colour, 1.2),
        }
    }
}

fn dashed(path: Vec<Step>) -> Shape {
    Shape::Stroke { path, colour: Colour::BLACK, width: 1.0, dash: 3.0 }
}

fn dots(points: &[[f64; 2]], frame: &Frame, colour: Colour) -> Shape {
    let (radius, opacity) = match points.len() {
        0..=50 => (2.2, 1.0),
        51..=400 => (1.4, 0.8),
        _ => (0.9, 0.35),
    };
    // A dot that another one hides is left out, which bounds the size of the file.
    let mut taken = HashSet::new();
    let centres = points.iter().map(|&point| frame.place(point));
    let centres = centres.filter(|centre| taken.insert(centre.map(|length| (length / 0.7) as i32))).collect();
    Shape::Dots { centres, colour: colour.faded(opacity), radius }
}

/// One shape for each colour, with runs of equal tiles as one rectangle.
fn tiles(grid: &Grid, values: &[Option<f64>], frame: &Frame) -> impl Iterator<Item = Shape> {
    let shade =
        |value: &Option<f64>| value.map(|value| ((frame.fraction(2, value) * SHADES as f64) as usize).min(SHADES - 1));
    let mut paths = vec![Vec::new(); SHADES];
    for (row, values) in values.chunks(grid.columns()).enumerate() {
        let mut column = 0;
        for run in values.chunk_by(|a, b| shade(a) == shade(b)) {
            if let Some(shade) = shade(&run[0]) {
                let first = grid.tile(row, column);
                let last = grid.tile(row, column + run.len() - 1);
                paths[shade].extend(frame.rectangle(first.min.into(), last.max.into()));
            }
            column += run.len();
        }
    }
    let used = paths.into_iter().enumerate().filter(|(_, path)| !path.is_empty());
    used.map(|(shade, path)| Shape::Fill {
        path,
        colour: Colour::scale((shade as f64 + 0.5) / SHADES as f64),
        seamless: true,
    })
}
