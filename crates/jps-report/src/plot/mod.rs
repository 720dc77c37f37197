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
    fn a_histogram_counts_each_value_once() {
        let plot = Plot::new("", "").histogram("", &[0.0, 0.5, 1.0, 3.9, 4.0], 2);
        assert!(matches!(&plot.layers[0].1, Layer::Bars(bars) if bars == &[[0.0, 2.0, 3.0], [2.0, 4.0, 2.0]]));
    }
}
