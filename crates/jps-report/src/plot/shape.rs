//! The shapes that a picture is made of. Lengths are in points.

use super::colour::Colour;

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Step {
    Move([f32; 2]),
    Line([f32; 2]),
    Curve([[f32; 2]; 3]),
    Close,
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Text {
    pub text: String,
    /// On the baseline.
    pub at: [f32; 2],
    /// How much of the text lies before `at`: 0, 0.5 or 1.
    pub anchor: f32,
    pub size: f32,
    /// Otherwise it reads upwards.
    pub upright: bool,
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum Shape {
    /// A seamless fill meets its neighbours without a pale line.
    Fill {
        path: Vec<Step>,
        colour: Colour,
        seamless: bool,
    },
    /// `dash` is the length of dashes and gaps, or 0.
    Stroke {
        path: Vec<Step>,
        colour: Colour,
        width: f32,
        dash: f32,
    },
    Dots {
        centres: Vec<[f32; 2]>,
        colour: Colour,
        radius: f32,
    },
    Text(Text),
    /// Shapes that show only inside `[left, top, right, bottom]`.
    Window([f32; 4], Vec<Shape>),
}

#[doc(hidden)]
impl Shape {
    pub fn fill(path: Vec<Step>, colour: Colour) -> Self {
        Self::Fill { path, colour, seamless: false }
    }

    pub fn stroke(path: Vec<Step>, colour: Colour, width: f32) -> Self {
        Self::Stroke { path, colour, width, dash: 0.0 }
    }
}

/// A line through the points, without those that are too close to the last one to be seen.
pub fn polyline(points: impl IntoIterator<Item = [f32; 2]>) -> Vec<Step> {
    let mut points = points.into_iter().peekable();
    let Some(mut last) = points.next() else { return Vec::new() };
    let mut steps = vec![Step::Move(last)];
    while let Some(point) = points.next() {
        if (point[0] - last[0]).abs().max((point[1] - last[1]).abs()) > 0.25 || points.peek().is_none() {
            steps.push(Step::Line(point));
            last = point;
        }
    }
    steps
}

/// A closed path from a left, top, right and bottom.
pub fn rectangle([left, top, right, bottom]: [f32; 4]) -> Vec<Step> {
    vec![
        Step::Move([left, top]),
        Step::Line([right, top]),
        Step::Line([right, bottom]),
        Step::Line([left, bottom]),
        Step::Close,
    ]
}
