//! What stands above and below the scene: the title, the clock, the scale bar and the legends.

use jps_report::plot::drawing::{Colour, Shape, polyline, rectangle};

use super::legends;
use super::sizes::{band, text, unit};
use super::stage::Stage;
use crate::marks::{BACKGROUND, INK};
use crate::moment::Moment;

pub(super) fn shapes(stage: &Stage, moment: &Moment) -> Vec<Shape> {
    let ([width, height], band) = (stage.size(), band(stage.job.size));
    let (size, side, top, bottom) = (15.0 * unit(stage.job.size), 0.4 * band, band / 2.0, height - band / 2.0);
    let backing = |from: f32, to: f32| Shape::fill(rectangle([0.0, from, width, to]), Colour::solid(BACKGROUND));
    // The scene goes on beyond a window.
    let mut shapes = stage
        .job
        .window
        .map_or(Vec::new(), |_| vec![backing(0.0, band), backing(height - band - stage.legend_height, height)]);
    let title =
        [stage.job.title.as_str(), &stage.place].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>();
    shapes.extend((!title.is_empty()).then(|| text(&title.join(", "), [side, top], 0.0, size)));
    if stage.has_people {
        let clock = format!("{} at {:.1} s", moment.head_count(), moment.time);
        shapes.push(text(&clock, [width - side, top], 1.0, size));
    }
    let most = f64::from(width / 8.0 / stage.camera.scale);
    let power = 10f64.powf(most.log10().floor());
    let metres = [5.0, 2.0].into_iter().map(|factor| factor * power).find(|&length| length <= most).unwrap_or(power);
    let (end, tick) = (side + metres as f32 * stage.camera.scale, bottom - size / 4.0);
    let bar = polyline([[side, tick], [side, tick + size / 2.0], [end, tick + size / 2.0], [end, tick]]);
    shapes.push(Shape::stroke(bar, Colour::solid(INK), size / 10.0));
    shapes.push(text(&format!("{} m", metres as f32), [end + size / 2.0, bottom], 0.0, 0.9 * size));

    shapes.extend(legends::shapes(&moment.legends, stage.job.size, stage.legend_height));
    shapes
}
