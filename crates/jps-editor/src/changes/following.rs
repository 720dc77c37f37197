//! What follows when a wall gets other ends: its doors stay on it, and the walls that met it still do.

use jps_geometry::{Point, Segment};
use jps_input::Fault;

use super::draft::{Draft, Line, is_same_place};
use crate::doorway::{Opening, SAME_LINE, is_parallel};
use crate::drawing::Kind;

/// A corner slides along its other wall only if the sine of the angle between them is at least this.
const STEEP: f64 = 0.3;

/// Where the lines through two segments meet, unless they do so at a flat angle.
pub(super) fn meeting(line: &Segment, other: &Segment) -> Option<Point> {
    let (from, to) = (other.side(line.start), other.side(line.end));
    (line.left().perp(&other.left()).abs() >= STEEP).then(|| line.at(from / (from - to)))
}

impl Draft<'_> {
    /// Gives lines their new ends, and then mends what that has left behind.
    pub(super) fn lay_all(&mut self, moved: &[(Line, Segment, f64)]) -> Result<(), Fault> {
        for (line, to, _) in moved {
            self.lay(line.key, *to);
        }
        for &(line, to, z) in moved.iter().filter(|own| (own.1.vector() - own.0.segment.vector()).norm() > 1e-9) {
            if to.length() < SAME_LINE
                || (is_parallel(&to, &line.segment) && to.vector().dot(&line.segment.vector()) < 0.0)
            {
                self.swallow(line, to, z)?;
            } else if line.is_wall() {
                self.bring_along(line, to, z)?;
            }
        }
        Ok(())
    }

    /// A piece of wall whose end has been pushed past its other end is gone, and the next piece is shortened.
    fn swallow(&mut self, line: Line, to: Segment, z: f64) -> Result<(), Fault> {
        let blocked = || Fault::error("the wall would pass a door or a corner").help("move or delete that first");
        let (mut joint, end) =
            if is_same_place(to.start, line.segment.start) { (to.start, to.end) } else { (to.end, to.start) };
        let mut piece = line;
        loop {
            let lines = self.lines(&piece.segment.bounds(), z);
            if !piece.is_wall() || lines.iter().any(|own| own.kind == Kind::Door && own.lies_on(&piece.segment)) {
                return Err(blocked());
            }
            self.remove(piece.key);
            if is_same_place(joint, end) {
                return Ok(());
            }
            let onward = |own: Line| {
                let next = own.leaving(joint)?;
                (is_parallel(&next, &line.segment) && next.vector().dot(&(end - joint)) > 0.0).then_some((own, next))
            };
            let next;
            (piece, next) = self.lines_at(joint, z).into_iter().find_map(onward).ok_or_else(blocked)?;
            if piece.is_wall() && next.length() > (end - joint).norm() + SAME_LINE {
                self.lay(piece.key, Segment::new(end, next.end));
                return self.bring_along(piece, Segment::new(end, next.end), z);
            }
            joint = next.end;
        }
    }

    /// The doors on a wall that has turned or shrunk stay on it, and so do the ends of walls that met it on the way.
    fn bring_along(&mut self, wall: Line, to: Segment, z: f64) -> Result<(), Fault> {
        let ruler = Opening::in_single_wall(to);
        let laid = Line { segment: to, ..wall };
        for other in self.lines_before(&wall.segment.bounds(), z).into_iter().filter(|own| own.key != wall.key) {
            let Some(now) = self.current(other.key).map(|item| item.line()) else { continue };
            if other.kind == Kind::Door && other.lies_on(&wall.segment) {
                let width = other.segment.length();
                if laid.touches(now.start) && laid.touches(now.end) && (now.length() - width).abs() < 1e-6 {
                    continue;
                } else if to.length() < width {
                    return Err(
                        Fault::error("the wall would be shorter than its door").help("narrow or delete the door first")
                    );
                }
                let start = (ruler.along(now.middle()) - width / 2.0).min(to.length() - width).max(0.0);
                let door = Segment::new(ruler.at(start, 0.0), ruler.at(start + width, 0.0));
                self.lay(other.key, if door.vector().dot(&now.vector()) < 0.0 { door.reversed() } else { door });
            } else if let Some(joint) = meeting(&now, &to).filter(|&joint| laid.touches(joint)) {
                let follows = |end: Point, old: Point| {
                    if end == old && wall.touches(old) && !laid.touches(end) { joint } else { end }
                };
                let new = Segment::new(follows(now.start, other.segment.start), follows(now.end, other.segment.end));
                if new != now && new.vector().dot(&now.vector()) > 0.0 {
                    self.lay(other.key, new);
                    self.bring_doors(other, new, z)?;
                }
            }
        }
        Ok(())
    }

    /// The same for a wall that has only become longer or shorter.
    fn bring_doors(&mut self, wall: Line, to: Segment, z: f64) -> Result<(), Fault> {
        let has_door = self
            .lines_before(&wall.segment.bounds(), z)
            .iter()
            .any(|own| own.kind == Kind::Door && own.lies_on(&wall.segment));
        if wall.is_wall() && has_door { self.bring_along(wall, to, z) } else { Ok(()) }
    }
}
