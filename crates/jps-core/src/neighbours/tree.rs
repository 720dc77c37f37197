//! Finding blocks by place and subroom.

use jps_geometry::Bounds;

/// The box and the range of subrooms that some blocks lie in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub bounds: Bounds,
    pub subrooms: (u32, u32),
}

impl Extent {
    pub const EMPTY: Self = Self { bounds: Bounds::EMPTY, subrooms: (u32::MAX, 0) };

    #[inline]
    pub fn of(bounds: Bounds, subroom: u32) -> Self {
        Self { bounds, subrooms: (subroom, subroom) }
    }

    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        let subrooms = (self.subrooms.0.min(other.subrooms.0), self.subrooms.1.max(other.subrooms.1));
        Self { bounds: self.bounds.union(&other.bounds), subrooms }
    }

    #[inline]
    fn meets(&self, other: &Self) -> bool {
        self.bounds.meets(&other.bounds) & (self.subrooms.0 <= other.subrooms.1) & (other.subrooms.0 <= self.subrooms.1)
    }
}

/// A binary tree over the blocks in their order, which sorting has made a spatial one. Node `i` has `2i` and `2i + 1`.
#[derive(Clone, Debug, Default)]
pub(super) struct BlockTree {
    nodes: Vec<Extent>,
}

impl BlockTree {
    /// Starts anew with `count` blocks, whose extents `measure` fills in.
    pub fn refit(&mut self, count: usize, measure: impl FnOnce(&mut [Extent])) {
        let leaves = count.next_power_of_two();
        self.nodes.clear();
        self.nodes.resize(2 * leaves, Extent::EMPTY);
        measure(&mut self.nodes[leaves..][..count]);
        for node in (1..leaves).rev() {
            self.nodes[node] = self.nodes[2 * node].union(&self.nodes[2 * node + 1]);
        }
    }

    /// How many blocks it has leaves for.
    pub fn capacity(&self) -> usize {
        self.nodes.len() / 2
    }

    pub fn widen(&mut self, block: usize, extent: &Extent) {
        let mut node = self.nodes.len() / 2 + block;
        while node > 0 {
            self.nodes[node] = self.nodes[node].union(extent);
            node /= 2;
        }
    }

    /// The blocks that meet `wanted`, in order.
    #[inline]
    pub fn blocks(&self, wanted: Extent) -> impl Iterator<Item = usize> {
        let leaves = self.nodes.len() / 2;
        let mut next = usize::from(!self.nodes.is_empty());
        std::iter::from_fn(move || {
            while next > 0 {
                let node = next;
                let meets = self.nodes[node].meets(&wanted);
                if meets && node < leaves {
                    next = 2 * node;
                    continue;
                }
                // On to the right-hand sibling of the nearest ancestor that has one.
                let climbed = node >> node.trailing_ones();
                next = if climbed == 0 { 0 } else { climbed + 1 };
                if meets {
                    return Some(node - leaves);
                }
            }
            None
        })
    }
}
