//! Marks and people as triangles, for the 3D view.

use std::f32::consts::TAU;

use jps_geometry::{Bounds, BoxIndex, Point, Segment};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::look::{Rgb, shaded};
use crate::marks::Mark;

const WALL: Rgb = [205, 212, 221];
const WALL_TOP: Rgb = [96, 106, 120];
/// In metres.
const WALL_THICKNESS: f32 = 0.08;
const METRES_PER_PIXEL: f32 = 0.035;
/// Each layer floats this far over the last, in metres.
const LAYER_GAP: f32 = 0.008;
/// The unit vector towards the light.
pub(crate) const LIGHT: [f32; 3] = [-0.36, -0.48, 0.8];

/// A corner of a triangle. Heights of floors can be stretched, and `lift` is added after that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub at: [f32; 3],
    pub lift: f32,
    pub colour: Rgb,
}

/// How bright a surface with this unit normal is.
pub(crate) fn light(normal: [f32; 3]) -> f32 {
    0.72 + 0.3 * (0..3).map(|axis| normal[axis] * LIGHT[axis]).sum::<f32>()
}

/// Three vertices to a triangle.
pub(crate) fn triangles(marks: &[Mark]) -> Vec<Vertex> {
    let mut mesh = Vec::new();
    for mark in marks {
        let lift = LAYER_GAP * f32::from(u8::from(mark.layer)) + mark.height;
        if let Some(colour) = mark.fill {
            mesh.extend(filling(&mark.paths).into_iter().map(|at| Vertex { at, lift, colour }));
        }
        let Some(line) = mark.line else { continue };
        for pair in mark.paths.iter().flat_map(|path| path.windows(2)) {
            let is_wall = mark.height > 0.0;
            let width = if is_wall { WALL_THICKNESS } else { mark.width * METRES_PER_PIXEL };
            let Some(corners) = ribbon(pair[0], pair[1], width / 2.0) else { continue };
            let (lift, colour) = (lift + LAYER_GAP / 2.0, if is_wall { WALL_TOP } else { line });
            mesh.extend([0, 1, 2, 0, 2, 3].map(|corner| Vertex { at: corners[corner], lift, colour }));
            for (a, b) in (0..4).filter(|_| is_wall).map(|side| (corners[side], corners[(side + 1) % 4])) {
                let length = (b[0] - a[0]).hypot(b[1] - a[1]);
                let colour = shaded(WALL, 0.15 + light([(b[1] - a[1]) / length, (a[0] - b[0]) / length, 0.0]));
                let face = [(a, 0.0), (b, 0.0), (b, lift), (a, 0.0), (b, lift), (a, lift)];
                mesh.extend(face.map(|(at, lift)| Vertex { at, lift, colour }));
            }
        }
    }
    mesh
}

/// The anticlockwise corners of the rectangle that reaches `half` beyond a line on all sides.
fn ribbon(a: [f32; 3], b: [f32; 3], half: f32) -> Option<[[f32; 3]; 4]> {
    let length = (b[0] - a[0]).hypot(b[1] - a[1]);
    let [x, y] = [0, 1].map(|axis| (b[axis] - a[axis]) / length * half);
    let corner = |end: [f32; 3], on: f32, left: f32| [end[0] + on * x - left * y, end[1] + on * y + left * x, end[2]];
    (length > 1e-5).then(|| [corner(a, -1.0, -1.0), corner(b, 1.0, -1.0), corner(b, 1.0, 1.0), corner(a, -1.0, 1.0)])
}

struct Corner([f32; 3]);

impl HasPosition for Corner {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.0[0].into(), self.0[1].into())
    }
}

/// The corners of triangles that cover the area within `rings`.
fn filling(rings: &[Vec<[f32; 3]>]) -> Vec<[f32; 3]> {
    let flat = |at: [f32; 3]| Point::new(at[0].into(), at[1].into());
    let (mut mesh, mut sides) = (ConstrainedDelaunayTriangulation::<Corner>::new(), Vec::new());
    for ring in rings {
        let corners: Vec<_> = ring.iter().filter_map(|&at| Some((mesh.insert(Corner(at)).ok()?, flat(at)))).collect();
        sides.extend(corners.iter().copied().zip(corners.iter().copied().cycle().skip(1)));
    }
    for (from, to) in sides.iter().filter(|(from, to)| from.0 != to.0) {
        mesh.try_add_constraint(from.0, to.0);
    }
    let sides: Vec<Segment> = sides.iter().map(|(from, to)| Segment::new(from.1, to.1)).collect();
    let index = BoxIndex::new(sides.iter().map(Segment::bounds));
    let is_inside = |corners: &[[f32; 3]; 3]| {
        let centre = Point::from(corners.map(|at| flat(at).coords).iter().sum::<jps_geometry::Vector>() / 3.0);
        let (ray, mut is_inside) = (Segment::new(centre, Point::new(1e9, centre.y)), false);
        index.within(&Bounds::at(centre).with(ray.end), |side| is_inside ^= ray.crossing(&sides[side]).is_some());
        is_inside
    };
    mesh.inner_faces().map(|face| face.vertices().map(|corner| corner.data().0)).filter(is_inside).flatten().collect()
}

/// Position and normal of each corner of a figure that faces +x. The coarse one is for large crowds.
pub(crate) fn figure(is_coarse: bool) -> Vec<[[f32; 3]; 2]> {
    // Height, half depth and half width of each ring, in metres: legs, hips, shoulders, neck and head.
    const FINE: [[f32; 3]; 11] = [
        [0.0, 0.07, 0.11],
        [0.85, 0.11, 0.17],
        [1.28, 0.125, 0.22],
        [1.39, 0.1, 0.2],
        [1.45, 0.05, 0.06],
        [1.48, 0.05, 0.05],
        [1.53, 0.095, 0.085],
        [1.61, 0.115, 0.1],
        [1.68, 0.095, 0.085],
        [1.72, 0.05, 0.045],
        [1.73, 0.0, 0.0],
    ];
    const COARSE: [[f32; 3]; 3] = [[0.0, 0.1, 0.14], [1.35, 0.16, 0.25], [1.73, 0.0, 0.0]];
    let (rings, sides) = if is_coarse { (&COARSE[..], 4u8) } else { (&FINE[..], 10) };
    let corner = |ring: usize, side: u8| {
        let (sin, cos) = (TAU * f32::from(side) / f32::from(sides)).sin_cos();
        let (below, [z, depth, width], above) =
            (rings[ring.max(1) - 1], rings[ring], rings[(ring + 1).min(rings.len() - 1)]);
        let (up, out) = (below[2] - above[2]).atan2(above[0] - below[0]).sin_cos();
        [[depth * cos, width * sin, z], [out * cos, out * sin, up]]
    };
    let quad =
        |ring, side| [(0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0)].map(|(up, on)| corner(ring + up, side + on));
    (0..rings.len() - 1).flat_map(|ring| (0..sides).flat_map(move |side| quad(ring, side))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_floor_is_covered_but_not_its_notch_or_its_hole() {
        let ring = |corners: &[[f32; 2]]| corners.iter().map(|&[x, y]| [x, y, 0.0]).collect::<Vec<_>>();
        let outline = ring(&[[0.0, 0.0], [6.0, 0.0], [6.0, 3.0], [3.0, 3.0], [3.0, 6.0], [0.0, 6.0]]);
        let corners = filling(&[outline, ring(&[[1.0, 1.0], [1.0, 2.0], [2.0, 2.0], [2.0, 1.0]])]);
        let area =
            |t: &[[f32; 3]]| (t[1][0] - t[0][0]) * (t[2][1] - t[0][1]) - (t[2][0] - t[0][0]) * (t[1][1] - t[0][1]);
        assert_eq!(corners.chunks(3).map(|triangle| area(triangle).abs() / 2.0).sum::<f32>(), 26.0);
    }
}
