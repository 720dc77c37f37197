//! The opening that a door makes in a single or a double wall.

use jps_geometry::{Bounds, Point, Segment};

/// Lines that are nearer than this, in metres, are one.
pub(crate) const SAME_LINE: f64 = 0.011;
/// The lines of a double wall are at most this far apart, in metres.
pub(crate) const THICKEST_WALL: f64 = 0.6;

/// Whether two lines run the same way or opposite ways, within about a degree.
pub(crate) fn is_parallel(a: &Segment, b: &Segment) -> bool {
    a.left().perp(&b.left()).abs() < 0.02
}

/// A line, and the wall round it. It measures places along the line from its start, and to its left, in metres.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Opening {
    pub line: Segment,
    /// How far to the left the wall's two faces lie. They are the same in a single wall.
    pub faces: [f64; 2],
}

impl Opening {
    pub fn in_single_wall(line: Segment) -> Self {
        Self { line, faces: [0.0; 2] }
    }

    pub fn along(&self, point: Point) -> f64 {
        self.line.project(point) * self.line.length()
    }

    pub fn aside(&self, point: Point) -> f64 {
        (point - self.line.start).dot(&self.line.left())
    }

    pub fn at(&self, along: f64, aside: f64) -> Point {
        self.line.at(along / self.line.length()) + self.line.left() * aside
    }

    /// From where to where along the line another one reaches.
    pub fn span(&self, other: &Segment) -> [f64; 2] {
        let [a, b] = [other.start, other.end].map(|end| self.along(end));
        [a.min(b), a.max(b)]
    }

    /// How much of the line's length another one lies beside.
    pub fn overlap(&self, other: &Segment) -> f64 {
        let [from, to] = self.span(other);
        to.min(self.line.length()) - from.max(0.0)
    }

    pub fn is_double(&self) -> bool {
        self.faces[1] - self.faces[0] > SAME_LINE
    }

    /// Whether a line lies between the faces, or on one.
    pub fn holds(&self, other: &Segment) -> bool {
        let band = self.faces[0] - SAME_LINE..=self.faces[1] + SAME_LINE;
        [other.start, other.end].iter().all(|&end| band.contains(&self.aside(end)))
    }

    /// A box round all that can belong to its wall.
    pub fn surroundings(&self) -> Bounds {
        self.line.bounds().grown(THICKEST_WALL + SAME_LINE)
    }

    /// The sides of the opening, which a single wall does not have.
    pub fn jambs(&self) -> Vec<Segment> {
        let jamb = |along| Segment::new(self.at(along, self.faces[0]), self.at(along, self.faces[1]));
        if self.is_double() { vec![jamb(0.0), jamb(self.line.length())] } else { Vec::new() }
    }

    /// What is left of a wall that reaches into the opening. Nothing for any other.
    pub fn cut(&self, wall: &Segment) -> Option<Vec<Segment>> {
        let width = self.line.length();
        let [from, to] = [wall.start, wall.end].map(|end| self.along(end));
        if !self.holds(wall) || from.max(to) < SAME_LINE || from.min(to) > width - SAME_LINE {
            return None;
        }
        let (wall, from, to) = if from < to { (*wall, from, to) } else { (wall.reversed(), to, from) };
        let at = |along: f64| wall.at((along - from) / (to - from));
        let mut rest = Vec::new();
        if from < -1e-6 {
            rest.push(Segment::new(wall.start, at(0.0)));
        }
        if to > width + 1e-6 {
            rest.push(Segment::new(at(width), wall.end));
        }
        Some(rest)
    }
}

/// The parts of a line on which none of the others lies.
pub(crate) fn uncovered(line: Segment, others: impl IntoIterator<Item = Segment>) -> Vec<Segment> {
    let ruler = Opening::in_single_wall(line);
    let mut spans: Vec<[f64; 2]> =
        others.into_iter().filter(|other| ruler.holds(other)).map(|other| ruler.span(&other)).collect();
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut parts = Vec::new();
    let mut reached = 0.0;
    for [from, to] in spans.into_iter().chain([[line.length(); 2]]) {
        let from = from.min(line.length());
        if from - reached > SAME_LINE {
            parts.push(Segment::new(ruler.at(reached, 0.0), ruler.at(from, 0.0)));
        }
        reached = to.max(reached);
    }
    parts
}
