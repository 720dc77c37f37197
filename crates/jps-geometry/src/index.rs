//! Finding segments by place.

use std::ops::ControlFlow;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{ParentNode, RTree, RTreeNode, RTreeObject};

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
    /// An R-tree, laid out flat. The first is the root.
    Many(Vec<Node>),
}

#[derive(Clone, Copy, Debug)]
struct Node {
    bounds: Bounds,
    /// The place of its first child, or without children that of its thing.
    first: u32,
    children: u32,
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
        let tree = RTree::bulk_load(leaves.collect());
        let root = Node { bounds: Bounds::EMPTY, first: 0, children: 0 };
        let mut nodes = vec![root];
        flatten(tree.root(), 0, &mut nodes);
        Self(Boxes::Many(nodes))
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
            found.meets(&bounds) & (line.side(found.min + half).abs() <= along.x * half.y + along.y * half.x + 1e-6)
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
            Boxes::Few(boxes) => wanted_among(boxes.iter(), wanted).try_for_each(visit),
            Boxes::Many(nodes) => descend(nodes, &nodes[0], wanted, visit),
        }
    }
}

/// Appends all below `parent`, which is at `place` in `nodes`.
fn flatten(parent: &ParentNode<Leaf>, place: usize, nodes: &mut Vec<Node>) {
    let first = nodes.len();
    nodes[place].first = first as u32;
    nodes[place].children = parent.children().len() as u32;
    for child in parent.children() {
        let envelope = child.envelope();
        let bounds = Bounds { min: Point::from(envelope.lower()), max: Point::from(envelope.upper()) };
        nodes.push(Node { bounds, first: 0, children: 0 });
    }
    for (place, child) in (first..).zip(parent.children()) {
        match child {
            RTreeNode::Leaf(leaf) => nodes[place].first = leaf.data,
            RTreeNode::Parent(parent) => flatten(parent, place, nodes),
        }
    }
}

fn descend(
    nodes: &[Node],
    parent: &Node,
    wanted: &impl Fn(&Bounds) -> bool,
    visit: &mut impl FnMut(usize) -> ControlFlow<()>,
) -> ControlFlow<()> {
    for children in nodes[parent.first as usize..][..parent.children as usize].chunks(FEW) {
        for child in wanted_among(children.iter().map(|child| &child.bounds), wanted).map(|place| &children[place]) {
            if child.children == 0 { visit(child.first as usize)? } else { descend(nodes, child, wanted, visit)? }
        }
    }
    ControlFlow::Continue(())
}

/// The places of the wanted among at most [`FEW`] boxes. No branch could predict those, so all are tested first.
#[inline(always)]
fn wanted_among<'a>(
    boxes: impl DoubleEndedIterator<Item = &'a Bounds>,
    wanted: &impl Fn(&Bounds) -> bool,
) -> impl Iterator<Item = usize> {
    let mut found = boxes.rev().fold(0, |found, bounds| found << 1 | u32::from(wanted(bounds)));
    std::iter::from_fn(move || {
        let place = found.trailing_zeros() as usize;
        found &= found.checked_sub(1)?;
        Some(place)
    })
}
