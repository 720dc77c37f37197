//! Charts and maps, as SVG, PNG and PDF.
//!
//! ```
//! use jps_report::plot::{Plot, Style};
//!
//! let plot = Plot::new("Time (s)", "People").line("Exit A", [[0.0, 0.0], [10.0, 18.0]]);
//! assert!(plot.draw(&Style::default()).svg().contains("Exit A"));
//! ```

mod axes;
mod chart;
mod colour;
#[doc(hidden)]
pub mod drawing;
mod font;
mod layers;
mod pdf;
mod picture;
mod png;
mod recorder;
mod shape;
mod style;
mod svg;

pub use self::chart::Plot;
pub use self::picture::Picture;
pub use self::style::Style;

#[cfg(test)]
mod tests {
    use super::layers::Layer;
    use super::*;

    #[test]
    fn labels_stay_text_in_svg() {
        let svg = Plot::new("<b>&", "y").line("</svg><script>", [[0.0, 1.0], [1.0, 2.0]]).draw(&Style::default()).svg();
        assert!(
            svg.contains("&lt;/svg&gt;&lt;script&gt;") && svg.contains("&lt;b&gt;&amp;") && !svg.contains("<script")
        );
    }

    #[test]
    fn odd_data_and_styles_still_give_a_picture() {
        let plots = [
            Plot::map(),
            Plot::new("", "").scatter("one", [[3.0, 3.0]]).histogram("none", &[], 0).histogram("same", &[2.0, 2.0], 5),
            Plot::new("x", "y")
                .line("", [[f64::NAN, 1.0], [1e300, -1e300], [0.0, 0.0]])
                .x_limits(Some(5.0), Some(-5.0)),
            Plot::new("x", "y").line("", [[1e9, 1.0], [1e9 + 1e-7, 1.0]]),
        ];
        for plot in plots {
            for style in [Style::default(), Style { width: 0.0, height: f64::NAN, font_size: 1e6 }] {
                let picture = plot.draw(&style);
                assert!(!picture.svg().contains("NaN") && !picture.svg().contains("inf"));
                assert!(picture.png(30.0).starts_with(b"\x89PNG") && picture.pdf().starts_with(b"%PDF"));
            }
        }
    }

    #[test]
    fn a_histogram_counts_each_value_once() {
        let plot = Plot::new("", "").histogram("", &[0.0, 0.5, 1.0, 3.9, 4.0], 2);
        assert!(matches!(&plot.layers[0].1, Layer::Bars(bars) if bars == &[[0.0, 2.0, 3.0], [2.0, 4.0, 2.0]]));
    }
}
