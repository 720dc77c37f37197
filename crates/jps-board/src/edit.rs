//! The changes that the page can make to a scenario.

use std::collections::HashSet;

use jps_grid::{Cell, MeasuringPoint, Person, Rules, Scenario, Terrain};
use jps_input::Fault;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Edit {
    /// The speed is in m/s. People who are painted over get it too.
    Person {
        boxes: Vec<[Cell; 2]>,
        speed: f64,
    },
    Obstacle {
        boxes: Vec<[Cell; 2]>,
    },
    Target {
        boxes: Vec<[Cell; 2]>,
    },
    Erase {
        boxes: Vec<[Cell; 2]>,
    },
    Point {
        corners: [Cell; 2],
        delay: u32,
        duration: Option<u32>,
    },
    RemovePoint {
        id: u64,
    },
    Rule {
        key: String,
        value: String,
    },
}

/// The first and the last cell of a box that is given by any two opposite corners, within the grid.
fn span(scenario: &Scenario, [a, b]: [Cell; 2]) -> (Cell, Cell) {
    let last = Cell::new(a.x.max(b.x).min(scenario.width() - 1), a.y.max(b.y).min(scenario.height() - 1));
    (Cell::new(a.x.min(b.x), a.y.min(b.y)), last)
}

fn cells(spans: &[(Cell, Cell)]) -> impl Iterator<Item = Cell> {
    spans.iter().flat_map(|&(first, last)| {
        (first.y..=last.y).flat_map(move |y| (first.x..=last.x).map(move |x| Cell::new(x, y)))
    })
}

/// The lowest ids that are not in use.
fn free_ids(used: impl Iterator<Item = u64>) -> impl Iterator<Item = u64> {
    let used: HashSet<u64> = used.collect();
    (1..).filter(move |id| !used.contains(id))
}

/// Takes the people in some boxes off the grid, and returns them.
fn lift(scenario: &mut Scenario, spans: &[(Cell, Cell)]) -> Vec<Person> {
    let taken: HashSet<Cell> = cells(spans).filter(|&cell| !scenario.is_free(cell)).collect();
    let lifted = scenario.people().iter().filter(|person| taken.contains(&person.cell)).copied().collect();
    scenario.remove_people(|person| taken.contains(&person.cell));
    lifted
}

impl Edit {
    pub fn apply(&self, scenario: &mut Scenario) -> Result<(), Fault> {
        let spans = |boxes: &[[Cell; 2]]| boxes.iter().map(|&corners| span(scenario, corners)).collect::<Vec<_>>();
        let (spans, terrain) = match self {
            Self::Obstacle { boxes } => (spans(boxes), Terrain::Obstacle),
            Self::Target { boxes } => (spans(boxes), Terrain::Target),
            Self::Erase { boxes } => (spans(boxes), Terrain::Empty),
            Self::Person { boxes, speed } => return populate(&spans(boxes), scenario, *speed),
            Self::Rule { key, value } => return set_rule(scenario, key, value),
            Self::RemovePoint { id } => {
                scenario.remove_point(*id);
                return Ok(());
            }
            Self::Point { corners, delay, duration } => {
                let id = free_ids(scenario.points().iter().map(|point| point.id)).next().unwrap_or(0);
                let (first, last) = span(scenario, *corners);
                let mut point = MeasuringPoint::new(
                    id,
                    first,
                    (last.x + 1).saturating_sub(first.x),
                    (last.y + 1).saturating_sub(first.y),
                );
                (point.delay, point.duration) = (*delay, *duration);
                return scenario.add_point(point);
            }
        };
        lift(scenario, &spans);
        cells(&spans).try_for_each(|cell| scenario.set_terrain(cell, terrain))
    }
}

/// To 12 digits, so that a file has 0.3325 and not 0.33250000000000002.
fn cells_per_step(rules: &Rules, metres_per_second: f64) -> f64 {
    let speed = rules.cells_per_step(metres_per_second);
    format!("{speed:.11e}").parse().unwrap_or(speed)
}

/// With another cell size or step, people keep their speeds in m/s and their delays in seconds.
fn set_rule(scenario: &mut Scenario, key: &str, value: &str) -> Result<(), Fault> {
    let before = scenario.rules;
    scenario.rules.set(key, value)?;
    let after = scenario.rules;
    if (before.cell_size, before.dt) == (after.cell_size, after.dt) {
        return Ok(());
    }
    let people = scenario.people().to_vec();
    scenario.remove_people(|_| true);
    for mut person in people {
        person.speed = cells_per_step(&after, before.metres_per_second(person.speed));
        person.delay = (before.seconds(person.delay) / after.dt).round() as u32;
        scenario.add_person(person)?;
    }
    Ok(())
}

fn populate(spans: &[(Cell, Cell)], scenario: &mut Scenario, metres_per_second: f64) -> Result<(), Fault> {
    const MAX_AT_ONCE: usize = 1_000_000;
    if cells(spans).nth(MAX_AT_ONCE).is_some() {
        return Err(Fault::error(format!("this would add more than {MAX_AT_ONCE} people")).help("draw a smaller box"));
    }
    let speed = cells_per_step(&scenario.rules, metres_per_second);
    for mut person in lift(scenario, spans) {
        person.speed = speed;
        scenario.add_person(person)?;
    }
    let mut ids = free_ids(scenario.people().iter().map(|person| person.id).collect::<Vec<_>>().into_iter());
    for cell in cells(spans) {
        if scenario.is_free(cell) && scenario.terrain_at(cell) == Terrain::Empty {
            scenario.add_person(Person::new(ids.next().unwrap_or(0), cell, speed))?;
        }
    }
    Ok(())
}
