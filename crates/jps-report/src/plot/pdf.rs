//! A picture as PDF.

use std::collections::BTreeSet;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref};

use super::colour::Colour;
use super::font;
use super::shape::{Shape, Step, rectangle};

pub(super) fn write(size: [f32; 2], shapes: &[Shape]) -> Vec<u8> {
    let [width, height] = size;
    let mut page = Page { content: Content::new(), opacities: BTreeSet::new() };
    page.content.transform([1.0, 0.0, 0.0, -1.0, 0.0, height]).set_line_join(LineJoinStyle::RoundJoin);
    page.draw(shapes);
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
    let packed = packer.write_all(&page.content.finish()).and_then(|()| packer.finish()).expect("memory takes all");

    let [catalog, tree, leaf, stream] = [1, 2, 3, 4].map(Ref::new);
    let mut pdf = Pdf::new();
    pdf.catalog(catalog).pages(tree);
    pdf.pages(tree).kids([leaf]).count(1);
    let mut sheet = pdf.page(leaf);
    sheet.parent(tree).media_box(Rect::new(0.0, 0.0, width, height)).contents(stream);
    let state = |percent: u8| Ref::new(5 + i32::from(percent));
    let names: Vec<(String, Ref)> =
        page.opacities.iter().map(|&percent| (state_name(percent), state(percent))).collect();
    sheet.resources().ext_g_states().pairs(names.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
    sheet.finish();
    for &percent in &page.opacities {
        let opacity = f32::from(percent) / 100.0;
        pdf.ext_graphics(state(percent)).non_stroking_alpha(opacity).stroking_alpha(opacity);
    }
    pdf.stream(stream, &packed).filter(Filter::FlateDecode);
    pdf.finish()
}

fn state_name(percent: u8) -> String {
    format!("Opacity{percent}")
}

struct Page {
    content: Content,
    /// Those in use, in per cent.
    opacities: BTreeSet<u8>,
}

impl Page {
    fn draw(&mut self, shapes: &[Shape]) {
        for shape in shapes {
            self.content.save_state();
            match shape {
                Shape::Fill { path, colour, seamless: false } => _ = self.colour(*colour).path(path).fill_nonzero(),
                Shape::Fill { path, colour, seamless: true } => {
                    self.content.set_line_width(0.25);
                    self.colour(*colour).path(path).fill_nonzero_and_stroke();
                }
                Shape::Stroke { path, colour, width, dash } => {
                    self.content.set_line_width(*width).set_dash_pattern((*dash > 0.0).then_some(*dash), 0.0);
                    self.colour(*colour).path(path).stroke();
                }
                Shape::Dots { centres, colour, radius } => {
                    // A line of no length with round ends is the shortest way to write a dot.
                    self.colour(*colour).content.set_line_width(2.0 * radius).set_line_cap(LineCapStyle::RoundCap);
                    for &[x, y] in centres {
                        self.content.move_to(x, y).line_to(x, y).stroke();
                    }
                }
                Shape::Text(text) => _ = self.colour(Colour::BLACK).path(&font::outline(text)).fill_nonzero(),
                Shape::Window(window, inside) => {
                    self.path(&rectangle(*window)).clip_nonzero().end_path();
                    self.draw(inside);
                }
            }
            self.content.restore_state();
        }
    }

    fn colour(&mut self, colour: Colour) -> &mut Self {
        let [r, g, b] = colour.rgb.map(|channel| f32::from(channel) / 255.0);
        self.content.set_fill_rgb(r, g, b).set_stroke_rgb(r, g, b);
        let percent = (colour.opacity * 100.0).round() as u8;
        if percent < 100 {
            self.opacities.insert(percent);
            self.content.set_parameters(Name(state_name(percent).as_bytes()));
        }
        self
    }

    fn path(&mut self, steps: &[Step]) -> &mut Content {
        if steps.is_empty() {
            // Painting needs a path, if only an empty one.
            self.content.move_to(0.0, 0.0);
        }
        for step in steps {
            match *step {
                Step::Move([x, y]) => self.content.move_to(x, y),
                Step::Line([x, y]) => self.content.line_to(x, y),
                Step::Curve([[x1, y1], [x2, y2], [x, y]]) => self.content.cubic_to(x1, y1, x2, y2, x, y),
                Step::Close => self.content.close_path(),
            };
        }
        &mut self.content
    }
}
