//! Dijkstra's algorithm, for any graph whose nodes are numbered.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;

/// The state of a search for the cheapest ways. The caller keeps the graph: it offers the costs of the start nodes,
/// and then, for each node that is settled, those of its neighbours. Costs must not be negative.
#[derive(Clone, Debug)]
pub struct Dijkstra {
    costs: Costs,
    /// The bits of a cost, and its node. Numbers that are not negative sort as their bits do.
    open: BinaryHeap<Reverse<(u64, usize)>>,
    tolerance: f64,
}

#[derive(Clone, Debug)]
enum Costs {
    OfAll(Vec<f64>),
    OfReached(HashMap<u32, f64>),
}

impl Dijkstra {
    /// A search in which no node is reached yet.
    pub fn new(node_count: usize) -> Self {
        Self { costs: Costs::OfAll(vec![f64::INFINITY; node_count]), open: BinaryHeap::new(), tolerance: 0.0 }
    }

    /// The same for a search that reaches few of the nodes. It needs memory only for those.
    pub fn sparse() -> Self {
        Self { costs: Costs::OfReached(HashMap::default()), ..Self::new(0) }
    }

    /// An offer must beat the known cost by more than `tolerance`, so that rounding does not choose between equal ways.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Offers a way to `node`, and tells whether it is now the best one. An infinite cost or NaN never is.
    #[inline]
    pub fn offer(&mut self, node: usize, cost: f64) -> bool {
        let is_better = cost < self.cost(node) - self.tolerance;
        if is_better {
            self.set(node, cost);
            self.reopen(node);
        }
        is_better
    }

    /// Makes a node that has been reached come up again.
    #[inline]
    pub fn reopen(&mut self, node: usize) {
        let cost = self.cost(node);
        if cost.is_finite() {
            // The bits of -0.0 would sort last.
            self.open.push(Reverse((cost.abs().to_bits(), node)));
        }
    }

    /// Takes back all offers for a node.
    pub fn forget(&mut self, node: usize) {
        self.set(node, f64::INFINITY);
    }

    #[inline]
    fn set(&mut self, node: usize, cost: f64) {
        match &mut self.costs {
            Costs::OfAll(costs) => costs[node] = cost,
            Costs::OfReached(costs) => *costs.entry(node as u32).or_default() = cost,
        }
    }

    /// The cheapest open node with its cost, which is now final. Among equals, the lowest node comes first.
    #[inline]
    pub fn settle(&mut self) -> Option<(usize, f64)> {
        self.settle_up_to(f64::INFINITY)
    }

    /// The same, unless its cost is above `limit`.
    #[inline]
    pub fn settle_up_to(&mut self, limit: f64) -> Option<(usize, f64)> {
        while let Some(&Reverse((bits, node))) = self.open.peek()
            && f64::from_bits(bits) <= limit
        {
            self.open.pop();
            let cost = f64::from_bits(bits);
            // Otherwise the offer has been beaten or taken back.
            if cost == self.cost(node) {
                return Some((node, cost));
            }
        }
        None
    }

    /// The best cost of `node` so far. It is infinite if the node is not reached.
    #[inline]
    pub fn cost(&self, node: usize) -> f64 {
        match &self.costs {
            Costs::OfAll(costs) => costs[node],
            Costs::OfReached(costs) => costs.get(&(node as u32)).copied().unwrap_or(f64::INFINITY),
        }
    }

    /// For how many nodes it holds a cost.
    pub fn size(&self) -> usize {
        match &self.costs {
            Costs::OfAll(costs) => costs.len(),
            Costs::OfReached(costs) => costs.len(),
        }
    }

    /// The costs of all nodes. A sparse search has no such list, and gives an empty one.
    pub fn into_costs(self) -> Vec<f64> {
        match self.costs {
            Costs::OfAll(costs) => costs,
            Costs::OfReached(_) => Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Dijkstra;

    #[test]
    fn each_node_is_settled_once_by_cost_and_then_by_number() {
        let mut search = Dijkstra::new(5);
        for (node, cost) in [(3, 2.0), (1, 7.0), (1, 2.0), (2, -0.0)] {
            assert!(search.offer(node, cost));
        }
        for (node, cost) in [(3, 2.0), (0, f64::INFINITY), (4, f64::NAN)] {
            assert!(!search.offer(node, cost));
        }
        let settled: Vec<_> = std::iter::from_fn(|| search.settle()).collect();
        assert_eq!(settled, [(2, 0.0), (1, 2.0), (3, 2.0)]);
        assert_eq!(search.into_costs(), [f64::INFINITY, 2.0, 0.0, 2.0, f64::INFINITY]);
    }

    #[test]
    fn an_offer_within_the_tolerance_does_not_count() {
        let mut search = Dijkstra::new(1).with_tolerance(0.1);
        assert!(search.offer(0, 1.0));
        assert!(!search.offer(0, 0.95));
        assert!(search.offer(0, 0.85));
        assert_eq!(search.cost(0), 0.85);
    }
}
