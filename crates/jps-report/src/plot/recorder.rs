//! The backend of plotters that records what is drawn as shapes.

use std::cell::RefCell;
use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind, FontTransform,
};

use super::colour::Colour;
use super::font;
use super::shape::{Shape, Text, polyline, rectangle};

/// Plotters counts in whole pixels, so it gets this many to a point.
pub(super) const PIXELS: f32 = 20.0;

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
        let [left, top] = in_points((x, y));
        let [right, bottom] = in_points((x + 1, y + 1));
        self.shapes.borrow_mut().push(Shape::fill(rectangle([left, top, right, bottom]), colour_of(colour)));
        Ok(())
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(&mut self, path: I, style: &S) -> Drawn {
        if style.color().alpha > 0.0 {
            let path = polyline(path.into_iter().map(in_points));
            let width = style.stroke_width() as f32 / PIXELS;
            self.shapes.borrow_mut().push(Shape::stroke(path, colour_of(style.color()), width));
        }
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        let size = style.size() as f32 / PIXELS;
        let [x, y] = in_points(at);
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
