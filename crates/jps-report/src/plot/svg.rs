//! A picture as SVG. It uses no ids or style sheets, so any number of them can share a page.

use std::fmt::{self, Write};

use super::colour::Colour;
use super::shape::{Shape, Step, Text};

pub(super) fn write(size: [f32; 2], shapes: &[Shape]) -> String {
    let [width, height] = size.map(Short);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}pt\" height=\"{height}pt\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans, Verdana, sans-serif\" stroke-linejoin=\"round\">\n"
    );
    write_shapes(&mut svg, shapes).expect("a string takes all that is written to it");
    svg + "</svg>\n"
}

fn write_shapes(svg: &mut String, shapes: &[Shape]) -> fmt::Result {
    for shape in shapes {
        match shape {
            Shape::Fill { path, colour, seamless } => {
                let edges = if *seamless { " shape-rendering=\"crispEdges\"" } else { "" };
                writeln!(svg, "<path {}{edges} d=\"{}\"/>", Paint("fill", *colour), Path(path))?;
            }
            Shape::Stroke { path, colour, width, dash } => {
                write!(svg, "<path fill=\"none\" {} stroke-width=\"{}\"", Paint("stroke", *colour), Short(*width))?;
                if *dash > 0.0 {
                    write!(svg, " stroke-dasharray=\"{}\"", Short(*dash))?;
                }
                writeln!(svg, " d=\"{}\"/>", Path(path))?;
            }
            Shape::Dots { centres, colour, radius } => {
                write!(svg, "<g {}>", Paint("fill", *colour))?;
                for &[x, y] in centres {
                    write!(svg, "<circle cx=\"{}\" cy=\"{}\" r=\"{}\"/>", Short(x), Short(y), Short(*radius))?;
                }
                writeln!(svg, "</g>")?;
            }
            Shape::Text(Text { text, at, anchor, size, upright }) => {
                let [x, y] = at.map(Short);
                let anchor = ["start", "middle", "end"][(anchor * 2.0) as usize];
                write!(
                    svg,
                    "<text x=\"{x}\" y=\"{y}\" font-size=\"{}\" text-anchor=\"{anchor}\" fill=\"#000\"",
                    Short(*size)
                )?;
                if !upright {
                    write!(svg, " transform=\"rotate(-90 {x} {y})\"")?;
                }
                writeln!(svg, ">{}</text>", jps_input::xml_text(text))?;
            }
            Shape::Window([left, top, right, bottom], inside) => {
                let [x, y, width, height] = [*left, *top, right - left, bottom - top].map(Short);
                writeln!(
                    svg,
                    "<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" viewBox=\"{x} {y} {width} {height}\">"
                )?;
                write_shapes(svg, inside)?;
                writeln!(svg, "</svg>")?;
            }
        }
    }
    Ok(())
}

/// A length, to a hundredth of a point.
#[derive(Clone, Copy)]
struct Short(f32);

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", (self.0 * 100.0).round() / 100.0)
    }
}

struct Paint(&'static str, Colour);

impl fmt::Display for Paint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self(what, Colour { rgb: [r, g, b], opacity }) = self;
        write!(f, "{what}=\"#{r:02x}{g:02x}{b:02x}\"")?;
        if *opacity < 1.0 { write!(f, " {what}-opacity=\"{}\"", Short(*opacity)) } else { Ok(()) }
    }
}

struct Path<'a>(&'a [Step]);

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for step in self.0 {
            let (letter, points) = match step {
                Step::Move(to) => ('M', std::slice::from_ref(to)),
                Step::Line(to) => ('L', std::slice::from_ref(to)),
                Step::Curve(points) => ('C', &points[..]),
                Step::Close => ('Z', &[][..]),
            };
            f.write_char(letter)?;
            for (index, &[x, y]) in points.iter().enumerate() {
                write!(f, "{}{} {}", if index > 0 { " " } else { "" }, Short(x), Short(y))?;
            }
        }
        Ok(())
    }
}
