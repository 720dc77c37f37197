//! Voronoi regions one at a time, from a k-d tree of the people.
//!
//! A region is a box cut by the bisectors to the people nearby. Unlike a triangulation, this needs no special case
//! for few people, people in a line or on a lattice, and it can stop at the few regions that an area needs.

use std::collections::BTreeMap;

use jps_geometry::{Bounds, Point, Vector};

use crate::space::{Convex, Edge, HEADROOM, HalfPlane, corners_of, nearest_in};

const LEAF: usize = 8;
/// People closer than this, in metres, stand on the same spot.
const SAME_SPOT: f64 = 1e-7;

#[derive(Clone, Copy)]
struct Site {
    at: Point,
    /// The height of the floor, or 0 where none lies over another.
    z: f64,
    person: u32,
}

/// The box round some sites.
#[derive(Clone, Copy)]
struct Extent {
    plan: Bounds,
    low: f64,
    high: f64,
}

impl Extent {
    fn around(sites: &[Site]) -> Self {
        let mut extent = Self { plan: Bounds::around(sites.iter().map(|site| site.at)), low: f64::MAX, high: f64::MIN };
        for site in sites {
            extent.low = -larger(-extent.low, -site.z);
            extent.high = larger(extent.high, site.z);
        }
        extent
    }

    fn is_within_headroom_of(&self, z: f64) -> bool {
        self.low - z < HEADROOM && z - self.high < HEADROOM
    }
}

/// The children of node `k` are `2k + 1` and `2k + 2`, and each holds half of its sites.
#[derive(Default)]
pub(super) struct Tree {
    sites: Vec<Site>,
    boxes: Vec<Extent>,
}

/// A region while it is being cut, relative to its person.
struct Search<'a> {
    site: Site,
    region: &'a mut Convex,
    /// The square of the distance beyond which nobody can cut the region.
    reach: f64,
    sharers: &'a mut Vec<u32>,
}

impl Tree {
    pub fn rebuild(&mut self, people: impl Iterator<Item = (u32, Point, f64)>) {
        self.sites.clear();
        self.sites.extend(people.map(|(person, at, z)| Site { at, z, person }));
        let leaves = self.sites.len().div_ceil(LEAF).next_power_of_two();
        self.boxes.resize(2 * leaves, Extent::around(&[]));
        split(&mut self.sites, &mut self.boxes, 0);
    }

    pub fn nearest(&self, point: Point) -> Option<u32> {
        let distance = |site: &Site| (site.at - point).norm_squared();
        self.sites.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).map(|site| site.person)
    }

    /// The people, in order, whose regions may meet one of the boxes. Of those at about one height, the nearest to a
    /// box's middle shuts out everybody who is further from each of its corners.
    pub fn contenders(&self, boxes: &[Bounds]) -> Vec<u32> {
        let layer = |site: &Site| (2.0 * site.z / HEADROOM).floor() as i64;
        let mut people = Vec::new();
        for bounds in boxes {
            let to_middle = |at: Point| (at - bounds.min - bounds.size() / 2.0).norm_squared();
            let mut nearest: BTreeMap<i64, Point> = BTreeMap::new();
            for site in &self.sites {
                let best = nearest.entry(layer(site)).or_insert(site.at);
                if to_middle(site.at) < to_middle(*best) {
                    *best = site.at;
                }
            }
            let corners = corners_of(bounds);
            let contends = |site: &&Site| {
                let rival = nearest[&layer(site)];
                corners.iter().any(|corner| (site.at - corner).norm() <= (rival - corner).norm() + 2.0 * SAME_SPOT)
            };
            people.extend(self.sites.iter().filter(contends).map(|site| site.person));
        }
        people.sort_unstable();
        people.dedup();
        people
    }

    /// Cuts `region`, which is relative to `at`, down to the person's Voronoi region, and lists the others on the
    /// same spot. Only people within the headroom of the height `z` count.
    pub fn cut(&self, person: u32, at: Point, z: f64, region: &mut Convex, sharers: &mut Vec<u32>) {
        sharers.clear();
        let mut search = Search { site: Site { at, z, person }, region, reach: f64::INFINITY, sharers };
        self.visit(0, &self.sites, &mut search);
    }

    fn visit(&self, node: usize, sites: &[Site], search: &mut Search) {
        if sites.len() <= LEAF {
            return search.cut_by(sites);
        }
        let (low, high) = sites.split_at(sites.len() / 2);
        let mut children = [(2 * node + 1, low), (2 * node + 2, high)].map(|(child, sites)| {
            (child, sites, (nearest_in(&self.boxes[child].plan, search.site.at) - search.site.at).norm_squared())
        });
        if children[1].2 < children[0].2 {
            children.swap(0, 1);
        }
        for (child, sites, distance) in children {
            let extent = &self.boxes[child];
            let is_near =
                distance <= SAME_SPOT * SAME_SPOT || (distance < search.reach && search.may_be_cut_from(&extent.plan));
            if is_near && extent.is_within_headroom_of(search.site.z) {
                self.visit(child, sites, search);
            }
        }
    }
}

impl Search<'_> {
    /// Only someone who is nearer to a corner than the region's own person cuts that corner off.
    fn may_be_cut_from(&self, bounds: &Bounds) -> bool {
        let (low, high) = (bounds.min - self.site.at, bounds.max - self.site.at);
        let gap = |at: f64, low: f64, high: f64| larger(larger(low - at, at - high), 0.0);
        self.region.corners().iter().any(|corner| {
            Vector::new(gap(corner.at.x, low.x, high.x), gap(corner.at.y, low.y, high.y)).norm_squared()
                < corner.at.norm_squared()
        })
    }

    fn cut_by(&mut self, others: &[Site]) {
        let mut changed = false;
        for other in others.iter().filter(|other| (other.z - self.site.z).abs() < HEADROOM) {
            let normal = other.at - self.site.at;
            let distance = normal.norm_squared();
            if distance <= SAME_SPOT * SAME_SPOT {
                if other.person != self.site.person {
                    self.sharers.push(other.person);
                }
            } else if distance < self.reach {
                changed |=
                    self.region.clip(HalfPlane { normal, offset: distance / 2.0, edge: Edge::Person(other.person) });
            }
        }
        if changed {
            self.reach = 4.0 * self.region.corners().iter().map(|corner| corner.at.norm_squared()).fold(0.0, larger);
        }
    }
}

/// `f64::max` without its handling of NaN, which costs several instructions.
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

fn split(sites: &mut [Site], boxes: &mut [Extent], node: usize) {
    boxes[node] = Extent::around(sites);
    if sites.len() > LEAF {
        let size = boxes[node].plan.size();
        let middle = sites.len() / 2;
        if boxes[node].high - boxes[node].low >= HEADROOM {
            sites.select_nth_unstable_by(middle, |a, b| a.z.total_cmp(&b.z).then(a.at.x.total_cmp(&b.at.x)));
        } else if size.x > size.y {
            sites.select_nth_unstable_by(middle, |a, b| a.at.x.total_cmp(&b.at.x));
        } else {
            sites.select_nth_unstable_by(middle, |a, b| a.at.y.total_cmp(&b.at.y));
        }
        let (low, high) = sites.split_at_mut(middle);
        split(low, boxes, 2 * node + 1);
        split(high, boxes, 2 * node + 2);
    }
}
