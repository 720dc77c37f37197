//! The layout of a plot: title, legend, axes and colour bar round the data.

use std::cell::RefCell;

use plotters::coord::Shift;
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::{
    BLACK, ChartBuilder, Color, DrawingArea, IntoDrawingArea, LabelAreaPosition, RGBColor, TRANSPARENT,
};

use super::chart::Plot;
use super::colour::Colour;
use super::font;
use super::layers::{Frame, Layer, SHADES};
use super::picture::Picture;
use super::recorder::{PIXELS, Recorder};
use super::shape::{Shape, Text, rectangle};
use super::style::Style;

const POINTS_PER_CM: f32 = 72.0 / 2.54;
/// Labels beyond this many are left out of the legend.
const LONGEST_LEGEND: usize = 24;

impl Plot {
    /// Lays the plot out.
    pub fn draw(&self, style: &Style) -> Picture {
        lay_out(self, style)
    }
}

fn lay_out(plot: &Plot, style: &Style) -> Picture {
    let within = |value: f64, low: f32, high: f32| if value.is_nan() { low } else { (value as f32).clamp(low, high) };
    let [width, height] = [style.width, style.height].map(|length| within(length, 3.0, 200.0) * POINTS_PER_CM);
    let em = within(style.font_size, 3.0, width.min(height) / 10.0);
    let (ranges, has_colours) = ranges_of(plot);
    let colours = colours_of(plot);
    let y_ticks = |axis: usize| Ticks::new(ranges[axis], height / (4.0 * em));

    let left = y_ticks(1).widest(em) + 2.6 * em;
    let right = width - if has_colours { y_ticks(2).widest(em) + 4.6 * em } else { 1.5 * em };
    let mut heading = Vec::new();
    let top = draw_heading(plot, &colours, [left.min(width / 3.0), width - em], em, &mut heading);
    let mut window = [left, top, right.max(left + 3.0 * em), (height - 3.4 * em).max(top + 3.0 * em)];
    let mut frame = Frame { window, ranges, font_size: em };
    if plot.to_scale {
        fit_to_scale(&mut frame);
        window = frame.window;
    }
    let size = [width.max(window[2] + em), window[3] + 3.4 * em];

    let shapes = RefCell::new(vec![Shape::fill(rectangle([0.0, 0.0, size[0], size[1]]), Colour::WHITE)]);
    let page = Recorder { size, shapes: &shapes }.into_drawing_area();
    draw_axes(&page, &frame, plot);
    draw_x_names(&plot.x_names, &frame, &mut shapes.borrow_mut());
    let mut data = Vec::new();
    for ((_, layer), colour) in plot.layers.iter().zip(&colours) {
        layer.draw(&frame, *colour, &mut data);
    }
    shapes.borrow_mut().extend([Shape::Window(window, data), Shape::stroke(rectangle(window), Colour::BLACK, 0.6)]);
    if has_colours {
        draw_colour_bar(&page, &shapes, &frame, &plot.labels[2]);
    }
    drop(page);
    let mut shapes = shapes.into_inner();
    shapes.append(&mut heading);
    Picture { size, shapes }
}

/// The ranges of x, y and colour, and whether anything is coloured by value.
fn ranges_of(plot: &Plot) -> ([[f64; 2]; 3], bool) {
    let mut seen = [[f64::INFINITY, f64::NEG_INFINITY]; 3];
    for (_, layer) in &plot.layers {
        layer.extent(&mut |axis, value| seen[axis] = [seen[axis][0].min(value), seen[axis][1].max(value)]);
    }
    let range = |axis: usize| {
        let [low, high] = if seen[axis][0] <= seen[axis][1] { seen[axis] } else { [0.0, 1.0] };
        let [fixed_low, fixed_high] = plot.limits[axis];
        let margin = if axis == 2 { 0.0 } else { 0.03 * (fixed_high.unwrap_or(high) - fixed_low.unwrap_or(low)).abs() };
        // Counts and times that start at 0 need no room below it.
        let low = fixed_low.unwrap_or(if low == 0.0 && !plot.to_scale { low } else { low - margin }).clamp(-1e15, 1e15);
        let high = fixed_high.unwrap_or(high + margin).clamp(-1e15, 1e15);
        let room = (0.05 * low.abs()).max(0.5);
        match fixed_low {
            _ if high - low > (1e-9 * low.abs()).max(1e-12) => [low, high],
            Some(_) => [low, low + 2.0 * room],
            None => [high - room, high + room],
        }
    };
    ([0, 1, 2].map(range), seen[2][0] <= seen[2][1])
}

fn colours_of(plot: &Plot) -> Vec<Colour> {
    let mut labels: Vec<&str> = Vec::new();
    let mut colours = Vec::new();
    for (label, layer) in &plot.layers {
        let known = labels.iter().position(|known| known == label);
        colours.push(Colour::series(known.unwrap_or(labels.len())));
        if known.is_none() && layer.is_series() {
            labels.push(label);
        }
    }
    colours
}

/// Makes a metre as long on both axes: by a lower window for a wide plan, and a narrower one for a tall plan.
fn fit_to_scale(frame: &mut Frame) {
    let [left, top, right, bottom] = frame.window;
    let spans = [0, 1].map(|axis| (frame.ranges[axis][1] - frame.ranges[axis][0]) as f32);
    let scale = ((right - left) / spans[0]).min((bottom - top) / spans[1]);
    let [width, height] = [0, 1].map(|axis| {
        // There must be room for the labels, so a long corridor gets white space beside it.
        let length = (spans[axis] * scale).max((9.0 * frame.font_size).min([right - left, bottom - top][axis]));
        let extra = f64::from(length / scale - spans[axis]) / 2.0;
        frame.ranges[axis] = [frame.ranges[axis][0] - extra, frame.ranges[axis][1] + extra];
        length
    });
    let left = (left + right - width) / 2.0;
    frame.window = [left, top, left + width, top + height];
}

/// Draws the title and, below it, the legend, where they hide no data. Gives the height that they take.
fn draw_heading(plot: &Plot, colours: &[Colour], [left, right]: [f32; 2], em: f32, shapes: &mut Vec<Shape>) -> f32 {
    let text = |text: &str, at, anchor, size| Shape::Text(Text { text: text.into(), at, anchor, size, upright: true });
    let mut y = 0.2 * em;
    if !plot.title.is_empty() {
        y += 1.5 * em;
        let size = em * ((right - left) / font::width(&plot.title, em)).min(1.1);
        shapes.push(text(&plot.title, [(left + right) / 2.0, y - 0.3 * em], 0.5, size));
    }
    let mut entries: Vec<(&str, &Layer, Colour)> = Vec::new();
    for ((label, layer), colour) in plot.layers.iter().zip(colours) {
        if !label.is_empty() && entries.len() < LONGEST_LEGEND && entries.iter().all(|entry| entry.0 != label) {
            entries.push((label, layer, *colour));
        }
    }
    let mut x = f32::INFINITY;
    for (label, layer, colour) in entries {
        let width = 2.2 * em + font::width(label, em);
        if x + width > right {
            (x, y) = (left, y + 1.35 * em);
        }
        shapes.push(layer.key([x + 0.85 * em, y - 0.5 * em], 0.85 * em, colour));
        shapes.push(text(label, [x + 2.2 * em, y - 0.15 * em], 0.0, em));
        x += width + 1.3 * em;
    }
    y + 0.6 * em
}

/// The round values of an axis, and how to write them.
struct Ticks {
    count: usize,
    values: Vec<f64>,
    decimals: usize,
}

impl Ticks {
    fn new([low, high]: [f64; 2], room: f32) -> Self {
        let count = (room as usize).clamp(3, 11);
        let values = RangedCoordf64::from(low..high).key_points(count);
        let step = if let [first, second, ..] = values[..] { second - first } else { (high - low) / 2.0 };
        Self { count, values, decimals: (-step.log10() - 1e-6).ceil().max(0.0) as usize }
    }

    fn label(&self, value: f64) -> String {
        let text = format!("{:.*}", self.decimals, value.abs());
        if value < 0.0 && text.contains(|digit| ('1'..='9').contains(&digit)) { format!("−{text}") } else { text }
    }

    fn widest(&self, em: f32) -> f32 {
        self.values.iter().map(|&value| font::width(&self.label(value), em)).fold(em, f32::max)
    }
}

type Page<'a> = DrawingArea<Recorder<'a>, Shift>;

fn pixels(points: f32) -> i32 {
    (points * PIXELS).round().max(0.0) as i32
}

/// A chart whose data lies in `window`, with the given room for labels on its sides.
fn chart_in<'a, 'b>(
    page: &'a Page<'b>,
    window: [f32; 4],
    [left, right, bottom]: [f32; 3],
) -> ChartBuilder<'a, 'static, Recorder<'b>> {
    let (width, height) = page.dim_in_pixel();
    let left = left.min(window[0]);
    let right = right.min(width as f32 / PIXELS - window[2]);
    let mut chart = ChartBuilder::on(page);
    chart
        .margin_left(pixels(window[0] - left))
        .margin_top(pixels(window[1]))
        .margin_right((width as i32 - pixels(window[2] + right)).max(0))
        .margin_bottom((height as i32 - pixels(window[3] + bottom)).max(0))
        .set_label_area_size(LabelAreaPosition::Left, pixels(left))
        .set_label_area_size(LabelAreaPosition::Right, pixels(right))
        .set_label_area_size(LabelAreaPosition::Bottom, pixels(bottom));
    chart
}

fn draw_axes(page: &Page, frame: &Frame, plot: &Plot) {
    let Frame { window, ranges: [x, y, _], font_size: em } = *frame;
    let label_width = Ticks::new(x, 11.0).widest(em);
    let x_ticks = Ticks::new(x, (window[2] - window[0]) / (label_width + 1.5 * em));
    let y_ticks = Ticks::new(y, (window[3] - window[1]) / (2.2 * em));
    let grid = if plot.to_scale { TRANSPARENT } else { RGBColor(228, 228, 228).to_rgba() };
    let font = ("sans-serif", f64::from(em * PIXELS));
    chart_in(page, window, [y_ticks.widest(em) + 2.2 * em, 0.0, 2.9 * em])
        .build_cartesian_2d(x[0]..x[1], y[0]..y[1])
        .and_then(|mut chart| {
            chart
                .configure_mesh()
                .x_labels(if plot.x_names.is_empty() { x_ticks.count } else { 0 })
                .y_labels(y_ticks.count)
                .x_label_formatter(&|value| x_ticks.label(*value))
                .y_label_formatter(&|value| y_ticks.label(*value))
                .x_desc(&plot.labels[0])
                .y_desc(&plot.labels[1])
                .label_style(font)
                .set_all_tick_mark_size(pixels(0.33 * em))
                .axis_style(BLACK.stroke_width(pixels(0.6) as u32))
                .bold_line_style(grid.stroke_width(pixels(0.5) as u32))
                .light_line_style(TRANSPARENT)
                .draw()
        })
        .expect("the recorder cannot fail");
}

fn draw_x_names(names: &[(f64, String)], frame: &Frame, shapes: &mut Vec<Shape>) {
    let Frame { window: [left, _, right, bottom], ranges: [[low, high], ..], font_size: em } = *frame;
    let widest = names.iter().map(|(_, name)| font::width(name, em) + 0.6 * em).fold(em, f32::max);
    let fit = (right - left) / (widest * names.len().max(1) as f32);
    let shrink = fit.clamp(0.65, 1.0);
    for (x, name) in names.iter().step_by(((shrink / fit).ceil() as usize).max(1)) {
        let at = [left + (right - left) * ((x - low) / (high - low)) as f32, bottom + 1.4 * em];
        shapes.push(Shape::Text(Text { text: name.clone(), at, anchor: 0.5, size: em * shrink, upright: true }));
    }
}

fn draw_colour_bar(page: &Page, shapes: &RefCell<Vec<Shape>>, frame: &Frame, label: &str) {
    let Frame { window: [_, top, right, bottom], ranges: [.., range], font_size: em } = *frame;
    let bar = [right + 0.9 * em, top, right + 1.9 * em, bottom];
    shapes.borrow_mut().extend((0..SHADES).map(|shade| {
        let [from, to] = [shade, shade + 1].map(|shade| bottom - (bottom - top) * shade as f32 / SHADES as f32);
        let colour = Colour::scale((shade as f64 + 0.5) / SHADES as f64);
        Shape::Fill { path: rectangle([bar[0], to, bar[2], from]), colour, seamless: true }
    }));
    shapes.borrow_mut().push(Shape::stroke(rectangle(bar), Colour::BLACK, 0.6));
    let ticks = Ticks::new(range, (bottom - top) / (2.2 * em));
    let room = ticks.widest(em) + 0.8 * em;
    chart_in(page, bar, [0.0, room, 0.0])
        .build_cartesian_2d(0.0..1.0, range[0]..range[1])
        .and_then(|mut chart| {
            chart
                .configure_mesh()
                .disable_mesh()
                .y_labels(ticks.count)
                .y_label_formatter(&|value| ticks.label(*value))
                .label_style(("sans-serif", f64::from(em * PIXELS)))
                .set_all_tick_mark_size(pixels(0.33 * em))
                .axis_style(BLACK.stroke_width(pixels(0.6) as u32))
                .draw()
        })
        .expect("the recorder cannot fail");
    let at = [bar[2] + room + 1.2 * em, (top + bottom) / 2.0];
    let size = em * ((bottom - top + 2.0 * top.min(3.0 * em)) / font::width(label, em)).min(1.0);
    shapes.borrow_mut().push(Shape::Text(Text { text: label.into(), at, anchor: 0.5, size, upright: false }));
}
