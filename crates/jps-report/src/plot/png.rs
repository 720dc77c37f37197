//! A picture as PNG.

use tiny_skia::{FillRule, LineJoin, Mask, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use super::colour::Colour;
use super::font;
use super::shape::{Shape, Step, rectangle};

const LONGEST_SIDE: f32 = 10_000.0;

pub(super) fn write(size: [f32; 2], shapes: &[Shape], dpi: f32) -> Vec<u8> {
    let scale = (dpi / 72.0).max(0.1).min(LONGEST_SIDE / size[0].max(size[1]));
    let [width, height] = size.map(|length| ((length * scale).round() as u32).max(1));
    let mut pixmap = Pixmap::new(width, height).expect("the size is within limits");
    pixmap.fill(tiny_skia::Color::WHITE);
    paint(&mut pixmap, shapes, Transform::from_scale(scale, scale), None);

    let mut file = Vec::new();
    let mut encoder = ::png::Encoder::new(&mut file, width, height);
    let per_metre = (scale * 72.0 / 0.0254).round() as u32;
    encoder.set_color(::png::ColorType::Rgb);
    encoder.set_compression(::png::Compression::Fast);
    encoder.set_pixel_dims(Some(::png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: ::png::Unit::Meter }));
    let rgb: Vec<u8> = pixmap.data().chunks_exact(4).flat_map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect();
    encoder.write_header().and_then(|mut writer| writer.write_image_data(&rgb)).expect("the pixels fit the header");
    file
}

pub(super) fn paint(pixmap: &mut Pixmap, shapes: &[Shape], scale: Transform, mask: Option<&Mask>) {
    let fill = |pixmap: &mut Pixmap, path: Option<Path>, paint: &Paint| {
        if let Some(path) = path {
            pixmap.fill_path(&path, paint, FillRule::Winding, scale, mask);
        }
    };
    for shape in shapes {
        match shape {
            Shape::Fill { path, colour, seamless } => fill(pixmap, path_of(path), &paint_of(*colour, !seamless)),
            Shape::Stroke { path, colour, width, dash } => {
                let dash = StrokeDash::new(vec![*dash; 2], 0.0);
                let stroke = Stroke { width: *width, line_join: LineJoin::Round, dash, ..Stroke::default() };
                if let Some(path) = path_of(path) {
                    pixmap.stroke_path(&path, &paint_of(*colour, true), &stroke, scale, mask);
                }
            }
            Shape::Dots { centres, colour, radius } => {
                for &[x, y] in centres {
                    fill(pixmap, PathBuilder::from_circle(x, y, *radius), &paint_of(*colour, true));
                }
            }
            Shape::Text(text) => fill(pixmap, path_of(&font::outline(text)), &paint_of(Colour::BLACK, true)),
            Shape::Window(window, inside) => {
                if let Some((mut mask, path)) =
                    Mask::new(pixmap.width(), pixmap.height()).zip(path_of(&rectangle(*window)))
                {
                    mask.fill_path(&path, FillRule::Winding, false, scale);
                    paint(pixmap, inside, scale, Some(&mask));
                }
            }
        }
    }
}

fn paint_of(Colour { rgb: [r, g, b], opacity }: Colour, anti_alias: bool) -> Paint<'static> {
    let mut paint = Paint { anti_alias, ..Paint::default() };
    paint.set_color_rgba8(r, g, b, (opacity * 255.0) as u8);
    paint
}

fn path_of(steps: &[Step]) -> Option<Path> {
    let mut path = PathBuilder::new();
    for step in steps {
        match *step {
            Step::Move([x, y]) => path.move_to(x, y),
            Step::Line([x, y]) => path.line_to(x, y),
            Step::Curve([[x1, y1], [x2, y2], [x, y]]) => path.cubic_to(x1, y1, x2, y2, x, y),
            Step::Close => path.close(),
        }
    }
    path.finish()
}
