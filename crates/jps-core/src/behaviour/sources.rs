//! Sources: when they release people, and where there is room for them.

use jps_geometry::{Point, SubroomIndex};
use jps_input::Fault;

use crate::clock::Clock;
use crate::crowd::{Crowd, Serial};
use crate::neighbours::Grid;
use crate::population::{self, Newcomer};
use crate::project::{Releases, Source};
use crate::random::{Purpose, Stream};
use crate::scene::Scene;

/// A blocked source tries again after so many seconds, and says so after so many.
const RETRY: f64 = 0.1;
const COMPLAINT: f64 = 2.0;
const TRIES: usize = 40;
/// Room beyond this, in metres, makes no spot better than another.
const AMPLE: f64 = 2.0;

#[derive(Debug)]
struct State {
    subrooms: Vec<(SubroomIndex, f64)>,
    /// The number of the next release.
    next: u64,
    /// People who are due, and of those how many have entered.
    released: usize,
    entered: usize,
    blocked_since: Option<i32>,
    has_complained: bool,
}

#[derive(Debug)]
pub(crate) struct Sources(Vec<State>);

/// Somebody for whom a source has found room.
pub(crate) struct Entrant {
    pub newcomer: Newcomer,
    pub source: usize,
    pub place: (SubroomIndex, Point),
}

/// The time and size of release number `index`, or `None` if there are no more.
fn release(source: &Source, index: u64) -> Option<(f64, usize)> {
    match source.releases {
        Releases::Replay(ref entries) => entries.get(index as usize).map(|entry| (entry.time, 1)),
        Releases::Cycles { origin, period, per_cycle, batch, spacing, from, until } => {
            let batches =
                (per_cycle.div_ceil(batch.max(1)) as u64).min((period / spacing - 1e-9).ceil().max(1.0) as u64);
            // Whole cycles before the source opens are skipped, not counted through.
            let (cycle, within) = (((from - origin) / period).floor() + (index / batches) as f64, index % batches);
            let time = origin + cycle * period + within as f64 * spacing;
            let size = if time < from - 1e-9 { 0 } else { batch.min(per_cycle - within as usize * batch) };
            (batch > 0 && time <= until + 1e-9).then_some((time, size))
        }
    }
}

impl Sources {
    pub fn new(scene: &Scene) -> Self {
        let state = |source: &Source| State {
            subrooms: population::weighted_subrooms(scene, &scene.project.groups[source.group], &source.bounds),
            next: 0,
            released: 0,
            entered: 0,
            blocked_since: None,
            has_complained: false,
        };
        Self(scene.project.sources.iter().map(state).collect())
    }

    /// Checks that each source has a place on the floor, and returns the subrooms that each one feeds.
    pub fn check(&self, scene: &Scene, index: usize) -> Result<Vec<SubroomIndex>, Fault> {
        let (source, subrooms) = (&scene.project.sources[index], &self.0[index].subrooms);
        let fixed: Vec<Point> = match &source.releases {
            Releases::Replay(entries) => entries.iter().take(source.total).map(|entry| entry.position).collect(),
            Releases::Cycles { .. } => source.start.or(scene.project.groups[source.group].start).into_iter().collect(),
        };
        let fault = |what: String| {
            Fault::error(format!("source {} {what} the floor of its group's room", source.id)).at(source.place.clone())
        };
        if fixed.is_empty() && subrooms.iter().all(|part| part.1 <= 1e-9) {
            return Err(fault("has a box that is off".into())
                .help("correct x_min to y_max, or the group's room_id and subroom_id"));
        }
        let subroom_of = |&point: &Point| {
            let off = || {
                fault(format!("puts somebody at ({}, {}), which is off", point.x, point.y)).in_plan(point.x, point.y)
            };
            let help = "correct the position or its unit, or the group's room_id and subroom_id";
            locate(scene, source, point).map(|place| place.0).ok_or_else(|| off().help(help))
        };
        if fixed.is_empty() {
            Ok(subrooms.iter().map(|part| part.0).collect())
        } else {
            fixed.iter().map(subroom_of).collect()
        }
    }

    /// Whether a source will release more people, or has some waiting.
    pub fn have_more(&self, scene: &Scene) -> bool {
        self.0
            .iter()
            .zip(&scene.project.sources)
            .any(|(state, source)| state.entered < state.released || state.has_releases(source))
    }

    /// Whether a source will add somebody although nobody moves.
    pub fn can_go_on(&self, scene: &Scene, clock: &Clock) -> bool {
        let can_go_on = |(state, source): (&State, _)| match state.blocked_since {
            Some(since) => clock.since(since) < 30.0,
            None => state.has_releases(source),
        };
        self.0.iter().zip(&scene.project.sources).any(can_go_on)
    }

    /// Those who are due but have found no room yet.
    pub fn waiting(&self) -> usize {
        self.0.iter().map(|state| state.released - state.entered).sum()
    }

    pub fn release(
        &mut self,
        scene: &Scene,
        crowd: &Crowd,
        grid: &Grid,
        clock: &Clock,
        warnings: &mut Vec<Fault>,
    ) -> Vec<Entrant> {
        let mut entrants: Vec<Entrant> = Vec::new();
        for (index, (state, source)) in self.0.iter_mut().zip(&scene.project.sources).enumerate() {
            while let Some((_, size)) =
                release(source, state.next).filter(|due| state.released < source.total && clock.has_reached(due.0))
            {
                (state.next, state.released) = (state.next + 1, (state.released + size).min(source.total));
            }
            while state.entered < state.released && (state.blocked_since.is_none() || clock.strikes(RETRY)) {
                let serial = Serial(crowd.next_serial().0 + entrants.len() as u32);
                let newcomer = population::draw(&scene.project, source.group, serial, clock);
                let search = Search { scene, crowd, grid, entrants: &entrants, radius: newcomer.walker.radius() };
                let Some(place) = search.find(
                    source,
                    state,
                    Stream::new(scene.project.seed, Purpose::Source, [serial.0.into(), clock.step() as u64]),
                ) else {
                    let since = *state.blocked_since.get_or_insert(clock.step());
                    if clock.since(since) >= COMPLAINT && !std::mem::replace(&mut state.has_complained, true) {
                        let message = format!(
                            "source {} has no room from {:.1} s on, so its people enter late",
                            source.id,
                            clock.time_of(since)
                        );
                        warnings.push(
                            Fault::warning(message)
                                .at(source.place.clone())
                                .help("give it a larger box, or a lower rate"),
                        );
                    }
                    break;
                };
                entrants.push(Entrant { newcomer, source: index, place });
                state.entered += 1;
                state.blocked_since =
                    state.blocked_since.filter(|_| state.entered < state.released && !state.has_complained);
            }
        }
        entrants
    }
}

impl State {
    fn has_releases(&self, source: &Source) -> bool {
        self.released < source.total && release(source, self.next).is_some()
    }
}

fn locate(scene: &Scene, source: &Source, point: Point) -> Option<(SubroomIndex, Point)> {
    let subrooms = scene.project.groups[source.group].subrooms.iter();
    let places = subrooms
        .filter_map(|&subroom| Some((subroom, population::settle(&scene.building()[subroom], point, |_| true)?)));
    places.min_by(|a, b| (a.1 - point).norm().total_cmp(&(b.1 - point).norm()))
}

struct Search<'a> {
    scene: &'a Scene,
    crowd: &'a Crowd,
    grid: &'a Grid,
    entrants: &'a [Entrant],
    radius: f64,
}

impl Search<'_> {
    fn find(&self, source: &Source, state: &State, mut random: Stream) -> Option<(SubroomIndex, Point)> {
        let fixed = match &source.releases {
            Releases::Replay(entries) => Some(entries[state.entered].position),
            Releases::Cycles { .. } => source.start.or(self.scene.project.groups[source.group].start),
        };
        if let Some(point) = fixed {
            return locate(self.scene, source, point).filter(|&place| self.gap(place) >= 0.0);
        }
        let mut spots = Vec::new();
        for attempt in 0..TRIES {
            let index = random.pick(&state.subrooms)?;
            let subroom = &self.scene.building()[index];
            let point = random.point_in(&subroom.bounds().intersection(&source.bounds));
            // In a lane that is hardly wider than a body, half the usual distance from the walls has to do.
            let wall = if attempt < TRIES / 2 || !spots.is_empty() { self.radius } else { self.radius / 2.0 }.max(0.05);
            let is_in_area = self.scene.project.groups[source.group].may_start_at(point);
            if is_in_area && subroom.contains(point) && subroom.clearance(point, wall) >= wall {
                let gap = self.gap((index, point));
                spots.extend((gap >= 0.0).then(|| ((index, point), (gap + 2.0 * self.radius).powi(2))));
            }
        }
        if source.greedy {
            spots.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|spot| spot.0)
        } else {
            random.pick(&spots)
        }
    }

    /// The room between the newcomer's body at `place` and the nearest other.
    fn gap(&self, place: (SubroomIndex, Point)) -> f64 {
        let mut gap = (AMPLE - 3.0 * self.radius).max(0.0);
        self.scene.visit_seen_from(self.crowd, self.grid, place, AMPLE.max(3.0 * self.radius), |other, offset| {
            gap = gap.min(offset.norm() - self.radius - self.crowd.walker(other).radius());
        });
        let near = self
            .entrants
            .iter()
            .filter(|other| (other.place.1 - place.1).norm() < AMPLE && self.scene.sees(place, other.place));
        near.fold(gap, |gap, other| {
            gap.min((other.place.1 - place.1).norm() - self.radius - other.newcomer.walker.radius())
        })
    }
}
