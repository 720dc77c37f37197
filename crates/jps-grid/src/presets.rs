//! The scenarios that the model is taught and verified with.

use std::ops::RangeInclusive;

use jps_input::Fault;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::Terrain::{Empty, Obstacle, Target};
use crate::{Cell, Cost, MeasuringPoint, Person, Rules, Scenario, Terrain};

/// A preset's name, what it shows, and how it is built.
type Preset = (&'static str, &'static str, fn(&mut Draft) -> Result<(), Fault>);

const PRESETS: [Preset; 21] = [
    ("single_walker", "One walker, 20 cells from a target", |d| d.walker((50, 50), (5, 25), (25, 25), 1.0)),
    ("fast_walker", "A speed of 1.04, with one double move", |d| d.walker((30, 5), (0, 2), (29, 2), 1.04)),
    ("diagonal_walker", "Diagonal moves cost √2", |d| d.walker((5, 5), (0, 0), (4, 4), 1.0)),
    ("circle_15", "Five on a circle of 15 cells", |d| {
        d.circle(50, [(40, 25), (30, 39), (13, 36), (13, 14), (29, 11)], 1.0)
    }),
    ("circle_20", "Five on a circle of 20 cells", |d| {
        d.circle(50, [(45, 25), (31, 44), (9, 37), (9, 13), (31, 6)], 1.0)
    }),
    ("circle_40", "Five on a circle of 40 cells", |d| {
        d.circle(101, [(50, 10), (12, 38), (26, 82), (74, 82), (88, 38)], 1.41)
    }),
    ("circle_100", "Five on a circle of 33 m, at 1.33 m/s", |d| {
        d.circle(211, [(205, 105), (136, 200), (24, 164), (24, 46), (136, 10)], 0.399)?;
        (d.scenario.rules.cell_size, d.scenario.rules.dt) = (1.0 / 3.0, 0.1);
        Ok(())
    }),
    ("block", "A small obstacle in the way", |d| {
        d.walker((50, 50), (5, 25), (25, 25), 1.0)?;
        d.fill(22..=23, 24..=25, Obstacle)
    }),
    ("chicken", "The chicken test: a U hides the target", |d| d.chicken(25, 14..=19, 21..=29)),
    ("chicken_deep", "The chicken test with a deeper U", |d| d.chicken(32, 15..=25, 20..=30)),
    ("chicken_pair", "The chicken test with two walkers and two targets", |d| {
        d.walker((50, 50), (5, 23), (25, 23), 1.0)?;
        d.fill(25..=25, 27..=27, Target)?;
        d.scenario.rules.is_absorbing = true;
        d.add((5, 27), 1.0)?;
        d.cup(14..=19, 21..=29)
    }),
    ("chicken_crowd", "The chicken test with 150 people", |d| {
        d.chicken(40, 22..=32, 17..=33)?;
        d.scenario.rules.is_absorbing = true;
        d.scatter(149, 0..=18, 5..=44, 1.0..=1.0)
    }),
    ("two_rooms", "Two walkers and a long passage", Draft::two_rooms),
    ("bottleneck", "50 people, two rooms and a passage", Draft::bottleneck),
    ("corner", "20 people in ranks round a corner, as the course sets RiMEA 6", Draft::course_corner),
    ("walled_in", "A target that nobody can reach", |d| {
        d.circle(20, [(2, 2), (17, 2), (2, 17), (17, 17), (2, 10)], 1.0)?;
        d.scenario.rules.cost = Cost::Dijkstra;
        d.fill(9..=11, 9..=11, Obstacle)?;
        d.fill(10..=10, 10..=10, Target)
    }),
    ("rimea1", "RiMEA 1: a corridor of 40 m", |d| {
        d.start(101, 5, Rules::physical())?;
        d.fill(100..=100, 0..=4, Target)?;
        d.add((0, 2), d.scenario.rules.cells_per_step(1.33))
    }),
    ("rimea4", "RiMEA 4: the fundamental diagram, 1,000 m × 10 m", Draft::corridor),
    ("rimea6", "RiMEA 6: 20 people round a corner", Draft::corner),
    ("rimea7", "RiMEA 7: 50 adults, with speeds by age", Draft::ages),
    ("rimea12", "RiMEA 12: 150 people and two bottlenecks", Draft::two_bottlenecks),
];

/// The name of each preset, and what it shows.
pub fn list() -> impl Iterator<Item = (&'static str, &'static str)> {
    PRESETS.into_iter().map(|preset| (preset.0, preset.1))
}

/// Builds a preset. The seed places its crowd and is that of its run. Only `rimea4` uses the density, in people per m².
pub fn build(name: &str, seed: u64, density: f64) -> Result<Scenario, Fault> {
    let preset = PRESETS.iter().find(|preset| preset.0 == name).ok_or_else(|| {
        let names: Vec<&str> = list().map(|preset| preset.0).collect();
        Fault::error(format!("there is no preset \"{name}\"")).help(format!("choose one of {}", names.join(", ")))
    })?;
    let mut draft = Draft { scenario: Scenario::new(1, 1)?, random: placement_stream(seed), density };
    preset.2(&mut draft)?;
    draft.scenario.rules.seed = seed;
    Ok(draft.scenario)
}

/// Random numbers that have nothing to do with those of the run.
fn placement_stream(seed: u64) -> ChaCha8Rng {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    random.set_stream(1);
    random
}

/// Weidmann's mean free speed on the level in m/s, as RiMEA has it for ages 10 to 80, and constant beyond.
pub fn speed_at_age(age: f64) -> f64 {
    const BY_DECADE: [f64; 8] = [1.20, 1.60, 1.52, 1.50, 1.45, 1.25, 1.05, 0.70];
    let at = (age / 10.0 - 1.0).clamp(0.0, 7.0);
    let low = (at as usize).min(6);
    BY_DECADE[low] + (at - low as f64) * (BY_DECADE[low + 1] - BY_DECADE[low])
}

/// RiMEA's standard adults without end, as age and speed in m/s. Ages are normal with mean 50 and deviation 20, within
/// 10 to 85. Speeds are normal about [`speed_at_age`] with a deviation of 10%, within three deviations.
pub fn adults(seed: u64) -> impl Iterator<Item = (f64, f64)> {
    let mut random = placement_stream(seed);
    let pairs = std::iter::repeat_with(move || [(); 2].map(|()| random.sample::<f64, _>(StandardNormal)));
    pairs
        .map(|[age, spread]| ((50.0 + 20.0 * age).round(), spread))
        .filter(|(age, spread)| (10.0..=85.0).contains(age) && spread.abs() <= 3.0)
        .map(|(age, spread)| (age, speed_at_age(age) * (1.0 + 0.1 * spread)))
}

type Span = RangeInclusive<u32>;

fn cells(xs: Span, ys: Span) -> impl Iterator<Item = Cell> {
    ys.flat_map(move |y| xs.clone().map(move |x| Cell::new(x, y)))
}

struct Draft {
    scenario: Scenario,
    random: ChaCha8Rng,
    density: f64,
}

impl Draft {
    fn start(&mut self, width: u32, height: u32, rules: Rules) -> Result<(), Fault> {
        self.scenario = Scenario::new(width.into(), height.into())?;
        self.scenario.rules = rules;
        Ok(())
    }

    /// Starts with solid rock, and digs out the rooms.
    fn dig(&mut self, (width, height): (u32, u32), rules: Rules, rooms: &[(Span, Span)]) -> Result<(), Fault> {
        self.start(width, height, rules)?;
        self.fill(0..=width - 1, 0..=height - 1, Obstacle)?;
        rooms.iter().try_for_each(|(xs, ys)| self.fill(xs.clone(), ys.clone(), Empty))
    }

    fn fill(&mut self, xs: Span, ys: Span, terrain: Terrain) -> Result<(), Fault> {
        cells(xs, ys).try_for_each(|cell| self.scenario.set_terrain(cell, terrain))
    }

    fn add(&mut self, (x, y): (u32, u32), speed: f64) -> Result<(), Fault> {
        self.scenario.add_person(Person::new(self.scenario.people().len() as u64 + 1, Cell::new(x, y), speed))
    }

    /// Puts people on random cells, with speeds in m/s that are uniform in `speeds`.
    fn scatter(&mut self, count: usize, xs: Span, ys: Span, speeds: RangeInclusive<f64>) -> Result<(), Fault> {
        let mut free: Vec<Cell> = cells(xs, ys).filter(|&cell| self.scenario.is_free(cell)).collect();
        free.shuffle(&mut self.random);
        free.into_iter().take(count).try_for_each(|cell| {
            let speed = self.scenario.rules.cells_per_step(self.random.random_range(speeds.clone()));
            self.add((cell.x, cell.y), speed)
        })
    }

    fn measure(&mut self, corners: &[(u32, u32)], side: u32, delay: u32, duration: Option<u32>) -> Result<(), Fault> {
        corners.iter().zip(1..).try_for_each(|(&(x, y), id)| {
            self.scenario.add_point(MeasuringPoint {
                delay,
                duration,
                ..MeasuringPoint::new(id, Cell::new(x, y), side, side)
            })
        })
    }

    fn walker(&mut self, size: (u32, u32), start: (u32, u32), (x, y): (u32, u32), speed: f64) -> Result<(), Fault> {
        self.start(size.0, size.1, Rules { cost: Cost::Dijkstra, is_absorbing: false, ..Rules::default() })?;
        self.fill(x..=x, y..=y, Target)?;
        self.add(start, speed)
    }

    fn circle(&mut self, side: u32, starts: [(u32, u32); 5], speed: f64) -> Result<(), Fault> {
        self.start(side, side, Rules::default())?;
        self.scenario.set_terrain(Cell::new(side / 2, side / 2), Target)?;
        starts.into_iter().try_for_each(|start| self.add(start, speed))
    }

    /// A U that is open to the left.
    fn cup(&mut self, xs: Span, ys: Span) -> Result<(), Fault> {
        self.fill(xs.clone(), ys.clone(), Obstacle)?;
        self.fill(*xs.start()..=xs.end() - 1, ys.start() + 1..=ys.end() - 1, Empty)
    }

    fn chicken(&mut self, target: u32, xs: Span, ys: Span) -> Result<(), Fault> {
        self.walker((50, 50), (5, 25), (target, 25), 1.0)?;
        self.cup(xs, ys)
    }

    fn two_rooms(&mut self) -> Result<(), Fault> {
        self.walker((50, 50), (5, 5), (45, 10), 1.0)?;
        self.fill(12..=37, 0..=49, Obstacle)?;
        self.fill(12..=37, 21..=24, Empty)?;
        self.fill(45..=45, 35..=35, Target)?;
        self.add((5, 40), 1.0)
    }

    fn bottleneck(&mut self) -> Result<(), Fault> {
        let rooms = [(1..=19, 1..=28), (20..=30, 14..=16), (31..=48, 1..=28)];
        self.dig((50, 30), Rules { cost: Cost::Dijkstra, ..Rules::default() }, &rooms)?;
        self.fill(49..=49, 13..=15, Target)?;
        self.scatter(50, 1..=15, 6..=26, 1.0..=1.0)?;
        self.measure(&[(15, 13), (44, 12)], 5, 0, None)
    }

    fn corridor(&mut self) -> Result<(), Fault> {
        if !(0.0..=6.25).contains(&self.density) {
            let fault = Fault::error(format!("the density is {} people per m²", self.density));
            return Err(fault.help("cells of 0.4 m hold from 0 to 6.25"));
        }
        self.start(2500, 25, Rules { periodic_x: true, ..Rules::physical() })?;
        self.scatter((self.density * 10_000.0).round() as usize, 0..=2499, 0..=24, 1.2..=1.4)?;
        self.measure(&[(1125, 10), (1250, 10), (1250, 15)], 5, 100, Some(600))
    }

    /// Its legs are 10 m and 9.2 m long, where the guideline's are 12 m.
    fn course_corner(&mut self) -> Result<(), Fault> {
        let rules = Rules { dt: 0.4, time_gap: 0.0, ..Rules::physical() };
        self.dig((27, 25), rules, &[(1..=25, 19..=23), (21..=25, 2..=18)])?;
        self.fill(21..=25, 1..=1, Target)?;
        cells(0..=4, 20..=23).try_for_each(|rank| self.add((1 + 3 * rank.x, rank.y), 1.33))
    }

    /// In cells of 0.4 m and steps of 0.4 s, so that a speed of 1.33 is 1.33 m/s.
    fn corner(&mut self) -> Result<(), Fault> {
        let rules = Rules { dt: 0.4, time_gap: 0.0, ..Rules::physical() };
        self.dig((32, 32), rules, &[(1..=30, 26..=30), (26..=30, 1..=25)])?;
        self.fill(26..=30, 0..=0, Target)?;
        self.scatter(20, 1..=15, 26..=30, 1.33..=1.33)
    }

    fn ages(&mut self) -> Result<(), Fault> {
        self.start(101, 50, Rules::physical())?;
        self.fill(100..=100, 0..=49, Target)?;
        adults(self.random.random()).zip(0..50).try_for_each(|((age, speed), lane)| {
            let person =
                Person::new(u64::from(lane) + 1, Cell::new(0, lane), self.scenario.rules.cells_per_step(speed));
            self.scenario.add_person(Person { age: Some(age), ..person })
        })
    }

    /// In cells of 1/3 m, so that the passage and the exit are 1 m wide.
    fn two_bottlenecks(&mut self) -> Result<(), Fault> {
        let rooms = [(1..=30, 1..=30), (31..=45, 15..=17), (46..=75, 1..=30), (76..=76, 15..=17)];
        self.dig((78, 32), Rules { cell_size: 1.0 / 3.0, ..Rules::physical() }, &rooms)?;
        self.fill(77..=77, 15..=17, Target)?;
        self.scatter(150, 1..=18, 1..=30, 1.2..=1.4)?;
        self.measure(&[(25, 13), (70, 13)], 6, 0, None)
    }
}
