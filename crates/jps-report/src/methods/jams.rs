//! Congestion: where and when people are both close and slow.

use std::collections::HashMap;

use jps_geometry::{Point, Vector};
use jps_input::Fault;

use super::cells::Scene;
use crate::batches::collect_batches;
use crate::space::{Floor, Footing, Grid, Site, Zone};
use crate::tracks::Tracks;
use crate::voronoi::CutOff;

/// Whoever has not yet been this far from their first position, in metres, has not started.
const STARTED: f64 = 0.3;
/// Seconds between the frames that are looked at.
const SAMPLING: f64 = 0.5;
/// A jam that returns within this many seconds is the same jam.
const PAUSE: f64 = 3.0;
/// Fewer neighbours than this are no jam.
const FEWEST: usize = 3;
/// It keeps the cells at the back of a queue from reaching far into the empty room.
const CUT_OFF: CutOff = CutOff { radius: 0.8, edges: 12 };

/// What counts as a jam.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct JamRule {
    /// People are jammed if their own Voronoi density is at least this, in 1/m². The default is 2.
    pub density: f64,
    /// And if their speed is at most this, in m/s. The default is 0.5.
    pub speed: f64,
    /// Shorter jams are left out. In seconds; the default is 5.
    pub duration: f64,
    /// The size of the map's tiles, in metres. The default is 0.5.
    pub grid_size: f64,
}

impl Default for JamRule {
    fn default() -> Self {
        Self { density: 2.0, speed: 0.5, duration: 5.0, grid_size: 0.5 }
    }
}

/// Jammed neighbours, followed through time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Jam {
    /// The mean position of its people.
    pub place: Point,
    /// In seconds.
    pub start: f64,
    /// In seconds.
    pub duration: f64,
    /// The highest density of a person together with their neighbours, in 1/m².
    pub peak_density: f64,
    /// How many people were ever in it.
    pub people: usize,
    /// The most people in it at one time.
    pub peak_people: usize,
}

/// The jams on one floor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Congestion {
    /// In order of their start.
    pub jams: Vec<Jam>,
    /// The tiles of the map.
    pub grid: Grid,
    /// For each tile, how long jammed people's cells cover it, in seconds.
    pub seconds: Vec<f64>,
}

/// Jammed neighbours in one frame.
#[derive(Default)]
struct Cluster {
    frame: i64,
    storey: usize,
    rows: Vec<usize>,
    peak_density: f64,
    /// Tiles, with the fraction that is covered.
    tiles: Vec<(u32, f32)>,
}

/// Finds the jams. People who have not started to walk are never jammed, though they take up room.
pub fn congestion(tracks: &Tracks, floor: &Floor, rule: JamRule) -> Result<Congestion, Fault> {
    let plan = StoreyMap::new(floor, None, rule.grid_size)?;
    Ok(find(tracks, || Scene::new(tracks, floor, Some(CUT_OFF)), |_| 0, &[plan], rule).remove(0))
}

/// The same for each floor of a site, with cells that follow the floor. Internal to jps.
pub fn congestion_by_storey(tracks: &Tracks, footing: &Footing, rule: JamRule) -> Result<Vec<Congestion>, Fault> {
    let maps = StoreyMap::of_site(footing.site, rule.grid_size)?;
    Ok(find(tracks, || Scene::on_site(tracks, footing, Some(CUT_OFF)), |row| footing.storey(row), &maps, rule))
}

/// The tiles of one storey.
pub(super) struct StoreyMap {
    pub grid: Grid,
    pub zone: Option<Zone>,
}

impl StoreyMap {
    fn new(floor: &Floor, zone: Option<Zone>, size: f64) -> Result<Self, Fault> {
        Ok(Self { grid: Grid::new(floor.bounds(), size, size)?, zone })
    }

    /// One for each floor.
    pub fn of_site(site: &Site, size: f64) -> Result<Vec<Self>, Fault> {
        let map = |storey: usize| {
            let zone = site.stacked().map(|(building, _)| Zone::of_storey(building, storey));
            Self::new(site.floor(storey), zone, size)
        };
        (0..site.storeys()).map(map).collect()
    }
}

fn find<'a>(
    tracks: &Tracks,
    new_scene: impl Fn() -> Scene<'a> + Sync,
    storey_of: impl Fn(usize) -> usize + Sync,
    maps: &[StoreyMap],
    rule: JamRule,
) -> Vec<Congestion> {
    let stride = (SAMPLING * tracks.fps()).round().max(1.0) as i64;
    let starts = starts(tracks);
    let clusters = collect_batches(tracks, |frames| {
        let mut scene = new_scene();
        let sampled = frames.filter(|frame| (frame - tracks.frames().start()) % stride == 0);
        let clusters = sampled.flat_map(|frame| {
            scene.load(frame, None);
            clusters_of(&scene, maps, &storey_of, |row| row >= starts[&tracks.table().id[row]], rule)
        });
        clusters.collect()
    });

    let step = tracks.time(stride);
    let empty = |map: &StoreyMap| Congestion { jams: Vec::new(), grid: map.grid, seconds: vec![0.0; map.grid.len()] };
    let mut storeys: Vec<Congestion> = maps.iter().map(empty).collect();
    for members in link(tracks, &clusters, PAUSE.max(step) * tracks.fps()) {
        let members: Vec<&Cluster> = members.into_iter().map(|index| &clusters[index]).collect();
        let jam = describe(tracks, &members, stride);
        if jam.duration >= rule.duration {
            let found = &mut storeys[members[0].storey];
            found.jams.push(jam);
            for &(tile, covered) in members.iter().flat_map(|cluster| &cluster.tiles) {
                found.seconds[tile as usize] += f64::from(covered) * step;
            }
        }
    }
    storeys
}

/// For each id, the row from which the person has started.
fn starts(tracks: &Tracks) -> HashMap<u64, usize> {
    let start = |rows: std::ops::Range<usize>| {
        let away = rows.clone().find(|&row| (tracks.position(row) - tracks.position(rows.start)).norm() > STARTED);
        (tracks.table().id[rows.start], away.unwrap_or(rows.end))
    };
    tracks.table().tracks().map(start).collect()
}

fn clusters_of(
    scene: &Scene,
    maps: &[StoreyMap],
    storey_of: impl Fn(usize) -> usize,
    has_started: impl Fn(usize) -> bool,
    rule: JamRule,
) -> Vec<Cluster> {
    let mut cells = vec![None; scene.rows().len()];
    let mut jammed = vec![false; cells.len()];
    for (row, cell) in scene.cells() {
        cells[cell.person()] = Some(cell);
        jammed[cell.person()] =
            cell.density() >= rule.density && has_started(row) && scene.tracks.velocity(row).norm() <= rule.speed;
    }
    let area = |person: usize| cells[person].map_or(0.0, |cell| cell.area());
    let mut around: Vec<(f64, f64)> = (0..cells.len()).map(|person| (1.0, area(person))).collect();
    let storey = |person: usize| storey_of(scene.rows()[person]);
    let mut groups = Groups::new(cells.len());
    for [one, other] in scene.neighbours() {
        around[one] = (around[one].0 + 1.0, around[one].1 + area(other));
        if jammed[one] && jammed[other] && storey(one) == storey(other) {
            groups.join(one, other);
        }
    }
    let cluster = |people: Vec<usize>| {
        let mut cluster = Cluster { frame: scene.frame, storey: storey(people[0]), ..Cluster::default() };
        let StoreyMap { grid, zone } = &maps[cluster.storey];
        for cell in people.iter().filter_map(|&person| cells[person]) {
            let (count, area) = around[cell.person()];
            cluster.rows.push(scene.rows()[cell.person()]);
            cluster.peak_density = cluster.peak_density.max(count / area);
            if let Some(cell) = cell.within(zone.as_ref()) {
                cell.each_tile(grid, |tile, overlap| {
                    cluster.tiles.push((tile as u32, (overlap / grid.tile_area()) as f32))
                });
            }
        }
        cluster
    };
    groups.into_members().filter(|people| people.len() >= FEWEST).map(cluster).collect()
}

/// Groups the clusters of a storey that share a person, or a spot of half a metre, within `pause` frames.
fn link(tracks: &Tracks, clusters: &[Cluster], pause: f64) -> impl Iterator<Item = Vec<usize>> + use<> {
    let mut groups = Groups::new(clusters.len());
    let mut by_person = HashMap::new();
    let mut by_spot = HashMap::new();
    for (index, cluster) in clusters.iter().enumerate() {
        for &row in &cluster.rows {
            let spot = tracks.position(row).map(|metres| (metres * 2.0).floor() as i64);
            for earlier in [
                by_person.insert((cluster.storey, tracks.table().id[row]), index),
                by_spot.insert((cluster.storey, spot), index),
            ]
            .into_iter()
            .flatten()
            {
                if (cluster.frame - clusters[earlier].frame) as f64 <= pause {
                    groups.join(earlier, index);
                }
            }
        }
    }
    groups.into_members()
}

fn describe(tracks: &Tracks, clusters: &[&Cluster], stride: i64) -> Jam {
    let rows = || clusters.iter().flat_map(|cluster| &cluster.rows);
    let mut ids: Vec<u64> = rows().map(|&row| tracks.table().id[row]).collect();
    let place = (rows().map(|&row| tracks.position(row).coords).sum::<Vector>() / ids.len() as f64).into();
    ids.sort_unstable();
    ids.dedup();
    let at_once =
        clusters.chunk_by(|a, b| a.frame == b.frame).map(|now| now.iter().map(|cluster| cluster.rows.len()).sum());
    let first = clusters[0].frame;
    let last = clusters[clusters.len() - 1].frame;
    Jam {
        place,
        start: tracks.time(first),
        duration: tracks.time((last + stride).min(*tracks.frames().end()) - first),
        peak_density: clusters.iter().map(|cluster| cluster.peak_density).fold(0.0, f64::max),
        people: ids.len(),
        peak_people: at_once.max().unwrap_or(0),
    }
}

/// Disjoint sets, each named by its lowest member.
struct Groups(Vec<usize>);

impl Groups {
    fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn join(&mut self, one: usize, other: usize) {
        let one = self.root(one);
        let other = self.root(other);
        self.0[one.max(other)] = one.min(other);
    }

    fn into_members(mut self) -> impl Iterator<Item = Vec<usize>> {
        let mut members = vec![Vec::new(); self.0.len()];
        for member in 0..members.len() {
            members[self.root(member)].push(member);
        }
        members.into_iter().filter(|members| !members.is_empty())
    }
}
