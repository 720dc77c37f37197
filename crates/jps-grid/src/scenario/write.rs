//! From a scenario back to the course format.

use serde_json::json;

use super::Scenario;
use crate::{Rules, Terrain};

fn list(entries: impl Iterator<Item = String>) -> String {
    match entries.collect::<Vec<_>>().join(",\n    ") {
        none if none.is_empty() => "[]".into(),
        entries => format!("[\n    {entries}\n  ]"),
    }
}

impl Scenario {
    /// The scenario in the course format, with an entry a line. Options that the course lacks are written only where
    /// they differ from the default.
    pub fn to_json(&self) -> String {
        let (rules, defaults) = (json!(self.rules), json!(Rules::default()));
        let is_written =
            |key: &&str| ["distance_computation", "is_absorbing"].contains(key) || rules[key] != defaults[key];
        let mut keys = vec![("grid_size", format!(r#"{{"width": {}, "height": {}}}"#, self.width(), self.height()))];
        keys.extend(Rules::KEYS.into_iter().filter(is_written).map(|key| (key, rules[key].to_string())));
        keys.extend((self.origin != [0.0; 2]).then(|| ("origin", json!(self.origin).to_string())));
        keys.push(("output_filename", self.output_filename()));

        let people = self.people().iter().map(|person| {
            let age = person.age.map_or(String::new(), |age| format!(r#", "age": {age}"#));
            let delay = if person.delay > 0 { format!(r#", "delay": {}"#, person.delay) } else { String::new() };
            let (id, x, y, speed) = (person.id, person.cell.x, person.cell.y, person.speed);
            format!(r#"{{"ID": {id}, "x": {x}, "y": {y}, "speed": {speed}{age}{delay}}}"#)
        });
        let points = self.points().iter().map(|point| {
            let size = json!({"width": point.width, "height": point.height});
            let (corner, delay, time) = (point.upper_left, point.delay, point.duration);
            json!({"ID": point.id, "upper_left": corner, "size": size, "delay": delay, "measuring_time": time})
                .to_string()
        });
        let cells = |kind| list(self.cells_of(kind).map(|cell| format!(r#"{{"x": {}, "y": {}}}"#, cell.x, cell.y)));
        keys.extend([("pedestrians", list(people)), ("measuring_points", list(points))]);
        keys.extend([("targets", cells(Terrain::Target)), ("obstacles", cells(Terrain::Obstacle))]);
        let lines: Vec<String> = keys.iter().map(|(key, value)| format!("  \"{key}\": {value}")).collect();
        format!("{{\n{}\n}}\n", lines.join(",\n"))
    }
}
