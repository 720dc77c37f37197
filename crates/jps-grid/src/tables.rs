//! Results as CSV. An empty field means that there is no value.

use std::fmt::{self, Display};

use crate::{Figures, Rules, Simulation, Summary};

const FIGURES: &str =
    "density_per_cell,speed_cells_per_step,flow_per_cell_step,density_per_m2,speed_m_per_s,flow_per_m_s";

fn optional(value: Option<impl Display>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}

fn real(value: f64) -> f64 {
    (value * 1e9).round() / 1e9 + 0.0
}

fn figures(grid: Figures, rules: &Rules) -> String {
    let text = |f: Figures| format!("{},{},{}", real(f.density), optional(f.speed.map(real)), real(f.flow));
    format!("{},{}", text(grid), text(grid.physical(rules)))
}

fn table(heading: &str, rows: impl Iterator<Item = String>) -> String {
    [heading.to_owned()].into_iter().chain(rows).map(|row| row + "\n").collect()
}

impl Simulation {
    /// The results as CSV, each with its name: `people`, and with measuring points `points`, `series` and `transits`.
    pub fn tables(&self) -> Vec<(&'static str, String)> {
        let (rules, found) = (&self.scenario().rules, self.measurements());
        let people = self.summary().people.into_iter().map(|person| {
            let (step, time) = (optional(person.arrival_step), optional(person.arrival_time));
            let (id, age, speed, distance) =
                (person.id, optional(person.age), real(person.speed), real(person.distance));
            format!("{id},{age},{speed},{step},{time},{},{},{distance}", person.cell.x, person.cell.y)
        });
        let mut tables =
            vec![("people", table("id,age,speed_m_per_s,arrival_step,arrival_time_s,x,y,distance_m", people))];
        if found.is_empty() {
            return tables;
        }
        let points =
            found.iter().map(|m| format!("{},{},{},{}", m.point.id, m.area, m.series.len(), figures(m.total(), rules)));
        let series = found.iter().flat_map(|m| m.series.iter().map(move |sample| (m, sample))).map(|(m, sample)| {
            let (id, time, figures) = (m.point.id, rules.seconds(sample.step), figures(m.over(&[*sample]), rules));
            format!("{id},{},{time},{},{figures}", sample.step, sample.people)
        });
        let transits =
            found.iter().flat_map(|m| m.transits.iter().map(move |transit| (m.point.id, transit))).map(|(point, t)| {
                let (id, time, distance) =
                    (self.scenario().people()[t.walker].id, rules.seconds(t.steps), t.distance * rules.cell_size);
                let speed = optional((t.steps > 0).then(|| real(distance / time)));
                format!(
                    "{point},{id},{},{},{},{},{time},{},{speed}",
                    t.entry.x,
                    t.entry.y,
                    t.exit.x,
                    t.exit.y,
                    real(distance)
                )
            });
        tables.extend([
            ("points", table(&format!("point,free_cells,steps,{FIGURES}"), points)),
            ("series", table(&format!("point,step,time_s,people,{FIGURES}"), series)),
            ("transits", table("point,id,entry_x,entry_y,exit_x,exit_y,duration_s,distance_m,speed_m_per_s", transits)),
        ]);
        tables
    }
}

/// Repeated runs, a row each. It displays as CSV.
#[derive(Clone, Debug, Default)]
pub struct RunTable {
    rows: Vec<String>,
}

impl RunTable {
    /// Adds a run.
    pub fn push(&mut self, run: &Summary) {
        let first = run.people.iter().filter_map(|person| person.arrival_time).reduce(f64::min);
        let (end, first, last) = (serde_json::json!(run.end), optional(first), optional(run.evacuation_time));
        let end = end.as_str().unwrap_or("");
        self.rows.push(format!("{},{},{},{},{end},{first},{last}", run.seed, run.steps, run.agents, run.evacuated));
    }
}

impl Display for RunTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&table(
            "seed,steps,agents,evacuated,end,first_arrival_s,evacuation_time_s",
            self.rows.iter().cloned(),
        ))
    }
}
