//! Finding segments by place.

use std::ops::ControlFlow;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, RTreeNode, RTreeObject};

use crate::{Bounds, Point, Segment};

/// Up to here, looking at every box is quicker than a tree.
const FEW: usize = 32;

type Leaf = GeomWithData<Rectangle<[f64; 2]>, u32>;

/// The boxes of a list of things, which are named by their place in that list.
#[derive(Clone, Debug)]
pub struct BoxIndex(Boxes);

#[derive(Clone, Debug)]
enum Boxes {
    Few(Vec<Bounds>),
    Many(RTree<Leaf>),
}

impl BoxIndex {
    /// Indexes the boxes.
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let boxes: Vec<Bounds> = boxes.into_iter().collect();
        if boxes.len() <= FEW {
            return Self(Boxes::Few(boxes));
        }
        let leaves =
            boxes.iter().zip(0..).map(|(b, i)| Leaf::new(Rectangle::from_corners(b.min.into(), b.max.into()), i));
        Self(Boxes::Many(RTree::bulk_load(leaves.collect())))
    }

    /// Visits everything whose box meets `bounds`.
    #[inline]
    pub fn within(&self, bounds: &Bounds, mut visit: impl FnMut(usize)) {
        let _ = self.search(&|found| found.meets(bounds), &mut |i| {
            visit(i);
            ControlFlow::Continue(())
        });
    }

    /// Whether `test` holds for something whose box `line` may pass through.
    #[inline]
    pub fn any_along(&self, line: &Segment, mut test: impl FnMut(usize) -> bool) -> bool {
        let (bounds, along) = (line.bounds(), line.vector().abs());
        let passes = |found: &Bounds| {
            let half = found.size() / 2.0;
            found.meets(&bounds) && line.side(found.min + half).abs() <= along.x * half.y + along.y * half.x + 1e-6
        };
        self.search(&passes, &mut |i| if test(i) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
            .is_break()
    }

    #[inline]
    fn search(
        &self,
        wanted: &impl Fn(&Bounds) -> bool,
        visit: &mut impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        match &self.0 {
            Boxes::Few(boxes) => (0..boxes.len()).filter(|&i| wanted(&boxes[i])).try_for_each(visit),
            Boxes::Many(tree) => descend(tree.root().children(), wanted, visit),
        }
    }
}

fn descend(
    nodes: &[RTreeNode<Leaf>],
    wanted: &impl Fn(&Bounds) -> bool,
    visit: &mut impl FnMut(usize) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let bounds =
        |envelope: AABB<[f64; 2]>| Bounds { min: Point::from(envelope.lower()), max: Point::from(envelope.upper()) };
    for node in nodes {
        match node {
            RTreeNode::Leaf(leaf) if wanted(&bounds(leaf.envelope())) => visit(leaf.data as usize)?,
            RTreeNode::Parent(parent) if wanted(&bounds(parent.envelope())) => {
                descend(parent.children(), wanted, visit)?
            }
            _ => {}
        }
    }
    ControlFlow::Continue(())
}
