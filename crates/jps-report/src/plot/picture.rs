//! A finished drawing as a list of shapes, and the plotters backend that records into one.

use std::cell::RefCell;
use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind, FontTransform,
};

use super::colour::Colour;
use super::{font, pdf, png, svg};

/// Plotters counts in whole pixels, so it gets this many to a point.
pub(super) const PIXELS: f32 = 20.0;

/// A plot that has been laid out. All three formats show the same drawing.
#[derive(Clone, Debug)]
pub struct Picture {
    /// In points. The origin is the top left corner.
    pub(super) size: [f32; 2],
    pub(super) shapes: Vec<Shape>,
}

impl Picture {
    /// An `<svg>` element that serves as a file, and inside an HTML page. Its text stays editable.
    pub fn svg(&self) -> String {
        svg::write(self)
    }

    /// A PNG file with this many dots per inch, up to 10,000 pixels a side.
    pub fn png(&self, dpi: f64) -> Vec<u8> {
        png::write(self, dpi as f32)
    }

    /// A PDF file of one page. Letters are outlines, so it needs no font.
    pub fn pdf(&self) -> Vec<u8> {
        pdf::write(self)
    }
}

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

pub(super) struct Recorder<'a> {
    pub size: [f32; 2],
    pub shapes: &'a RefCell<Vec<Shape>>,
}

type Drawn<T = ()> = Result<T, DrawingErrorKind<Infallible>>;

fn in_points((x, y): BackendCoord) -> [f32; 2] {
    [x as f32 / PIXELS, y as f32 / PIXELS]
}

fn colour_of(BackendColor { rgb, alpha }: BackendColor) -> Colour {
    Colour { rgb: rgb.into(), opacity: alpha as f32 }
}

impl DrawingBackend for Recorder<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.size.map(|length| (length * PIXELS) as u32).into()
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Drawn {
        let ([left, top], [right, bottom]) = (in_points((x, y)), in_points((x + 1, y + 1)));
        self.shapes.borrow_mut().push(Shape::fill(rectangle([left, top, right, bottom]), colour_of(colour)));
        Ok(())
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(&mut self, path: I, style: &S) -> Drawn {
        if style.color().alpha > 0.0 {
            let (path, width) = (polyline(path.into_iter().map(in_points)), style.stroke_width() as f32 / PIXELS);
            self.shapes.borrow_mut().push(Shape::stroke(path, colour_of(style.color()), width));
        }
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        let (size, [x, y]) = (style.size() as f32 / PIXELS, in_points(at));
        let anchor = match style.anchor().h_pos {
            HPos::Left => 0.0,
            HPos::Center => 0.5,
            HPos::Right => 1.0,
        };
        let drop = match style.anchor().v_pos {
            VPos::Top => size * font::CAP_HEIGHT,
            VPos::Center => size * font::CAP_HEIGHT / 2.0,
            VPos::Bottom => 0.0,
        };
        let upright = matches!(style.transform(), FontTransform::None);
        let at = if upright { [x, y + drop] } else { [x + drop, y] };
        self.shapes.borrow_mut().push(Shape::Text(Text { text: text.into(), at, anchor, size, upright }));
        Ok(())
    }

    fn estimate_text_size<S: BackendTextStyle>(&self, text: &str, style: &S) -> Drawn<(u32, u32)> {
        Ok((font::width(text, style.size() as f32) as u32, style.size() as u32))
    }
}
