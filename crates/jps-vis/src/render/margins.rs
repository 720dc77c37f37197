//! What stands above and below the scene: the title, the clock, the scale bar and the legends.

use jps_report::plot::drawing::{Colour, Shape, Text, polyline, rectangle, text_width};

use super::sizes::{band, unit};
use super::stage::Stage;
use crate::look::Legend;
use crate::marks::{BACKGROUND, INK};
use crate::moment::Moment;

/// `at` is halfway up the letters.
pub(super) fn text(text: &str, [x, y]: [f32; 2], anchor: f32, size: f32) -> Shape {
    Shape::Text(Text { text: text.into(), at: [x, y + 0.36 * size], anchor, size, upright: true })
}

pub(super) fn shapes(stage: &Stage, moment: &Moment) -> Vec<Shape> {
    let ([width, height], band) = (stage.size(), band(stage.job.size));
    let (size, side, top, bottom) = (15.0 * unit(stage.job.size), 0.4 * band, band / 2.0, height - band / 2.0);
    let backing = |from: f32| Shape::fill(rectangle([0.0, from, width, from + band]), Colour::solid(BACKGROUND));
    // The scene goes on beyond a window.
    let mut shapes = stage.job.window.map_or(Vec::new(), |_| vec![backing(0.0), backing(height - band)]);
    let title =
        [stage.job.title.as_str(), &stage.place].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>();
    shapes.extend((!title.is_empty()).then(|| text(&title.join(", "), [side, top], 0.0, size)));
    if stage.has_people {
        let people = if moment.inside == 1 { "person" } else { "people" };
        shapes.push(text(
            &format!("{} {people} at {:.1} s", moment.inside, moment.time),
            [width - side, top],
            1.0,
            size,
        ));
    }
    let most = f64::from(width / 8.0 / stage.camera.scale);
    let power = 10f64.powf(most.log10().floor());
    let metres = [5.0, 2.0].into_iter().map(|factor| factor * power).find(|&length| length <= most).unwrap_or(power);
    let (end, tick) = (side + metres as f32 * stage.camera.scale, bottom - size / 4.0);
    let bar = polyline([[side, tick], [side, tick + size / 2.0], [end, tick + size / 2.0], [end, tick]]);
    shapes.push(Shape::stroke(bar, Colour::solid(INK), size / 10.0));
    shapes.push(text(&format!("{} m", metres as f32), [end + size / 2.0, bottom], 0.0, 0.9 * size));

    let room = width - side - end - 4.0 * size;
    let full: f32 = moment.legends.iter().map(|legend| add_legend(legend, [0.0; 2], 0.9 * size, &mut Vec::new())).sum();
    let size = 0.9 * size * (room / full).min(1.0);
    let mut left = width - side - full * (room / full).min(1.0);
    for legend in moment.legends.iter().filter(|_| size > 3.0) {
        left += add_legend(legend, [left, bottom], size, &mut shapes);
    }
    shapes
}

/// Returns its width, with the space before it.
fn add_legend(legend: &Legend, [left, y]: [f32; 2], size: f32, shapes: &mut Vec<Shape>) -> f32 {
    let mut x = left + size;
    let write = |words: &str, x: &mut f32, shapes: &mut Vec<Shape>| {
        if !words.is_empty() {
            shapes.push(text(words, [*x + 0.3 * size, y], 0.0, size));
            *x += text_width(words, size) + 0.7 * size;
        }
    };
    write(&legend.title, &mut x, shapes);
    for (place, (colour, label)) in legend.entries.iter().enumerate() {
        let (is_start, width) = (legend.is_scale && place == 0, if legend.is_scale { size / 4.0 } else { size });
        write(if is_start { label } else { "" }, &mut x, shapes);
        let path = rectangle([x, y - size / 2.0, x + width, y + size / 2.0]);
        shapes.push(Shape::Fill { path, colour: Colour::solid(*colour), seamless: true });
        x += width;
        write(if is_start { "" } else { label }, &mut x, shapes);
    }
    x - left
}
