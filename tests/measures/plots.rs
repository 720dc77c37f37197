//! Plots as SVG, PNG and PDF.

use jps_report::plot::{Plot, Style};

#[test]
fn labels_stay_text_in_svg() {
    let svg = Plot::new("<b>&", "y").line("</svg><script>", [[0.0, 1.0], [1.0, 2.0]]).draw(&Style::default()).svg();
    assert!(svg.contains("&lt;/svg&gt;&lt;script&gt;") && svg.contains("&lt;b&gt;&amp;") && !svg.contains("<script"));
}

#[test]
fn odd_data_and_styles_still_give_a_picture() {
    let plots = [
        Plot::map(),
        Plot::new("", "").scatter("one", [[3.0, 3.0]]).histogram("none", &[], 0).histogram("same", &[2.0, 2.0], 5),
        Plot::new("x", "y").line("", [[f64::NAN, 1.0], [1e300, -1e300], [0.0, 0.0]]).x_limits(Some(5.0), Some(-5.0)),
        Plot::new("x", "y").line("", [[1e9, 1.0], [1e9 + 1e-7, 1.0]]),
    ];
    let mut odd = Style::default();
    odd.width = 0.0;
    odd.height = f64::NAN;
    odd.font_size = 1e6;
    for plot in plots {
        for style in [&Style::default(), &odd] {
            let picture = plot.draw(style);
            assert!(!picture.svg().contains("NaN") && !picture.svg().contains("inf"));
            assert!(picture.png(30.0).starts_with(b"\x89PNG") && picture.pdf().starts_with(b"%PDF"));
        }
    }
}
