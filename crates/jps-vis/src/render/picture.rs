//! One moment on the stage, as pixels, PNG or SVG.

use base64::Engine;
use jps_report::plot::Picture;
use jps_report::plot::drawing::{Colour, Shape, rectangle};
use tiny_skia::Pixmap;

use super::stage::Stage;
use super::{margins, plan, raster};
use crate::marks::BACKGROUND;
use crate::moment::Moment;

impl Stage {
    /// Everything in plan, and in 3D what lies over the scene.
    fn picture(&self, moment: &Moment) -> Picture {
        let ([width, height], mut shapes) = (self.size(), Vec::new());
        if !self.job.look.solid {
            shapes.push(Shape::fill(rectangle([0.0, 0.0, width, height]), Colour::solid(BACKGROUND)));
            shapes.extend(plan::shapes(self, moment));
        }
        shapes.extend(plan::ids(self, moment));
        shapes.extend(margins::shapes(self, moment));
        Picture::new(self.size(), shapes)
    }

    fn scene(&self, moment: &Moment) -> Pixmap {
        let mut pixmap = Pixmap::new(self.job.size[0], self.job.size[1]).expect("the size has been checked");
        if self.job.look.solid {
            raster::paint(self, moment, pixmap.data_mut());
        }
        pixmap
    }

    pub fn pixels(&self, moment: &Moment) -> Pixmap {
        let mut pixmap = self.scene(moment);
        self.picture(moment).paint(&mut pixmap);
        pixmap
    }

    /// Triangles that cut through each other have no order to be drawn in, so a 3D scene goes in as pixels.
    pub fn svg(&self, moment: &Moment) -> String {
        let (svg, [width, height]) = (self.picture(moment).svg(), self.job.size);
        if !self.job.look.solid {
            return svg;
        }
        let data = base64::prelude::BASE64_STANDARD.encode(png(&self.scene(moment)));
        svg.replacen(
            '>',
            &format!(">\n<image width=\"{width}\" height=\"{height}\" href=\"data:image/png;base64,{data}\"/>"),
            1,
        )
    }
}

pub(super) fn png(pixmap: &Pixmap) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, pixmap.width(), pixmap.height());
    encoder.set_color(png::ColorType::Rgb);
    let rgb: Vec<u8> = pixmap.data().chunks_exact(4).flat_map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect();
    encoder.write_header().and_then(|mut writer| writer.write_image_data(&rgb)).expect("the pixels fit the header");
    file
}
