//! Scenario files, in the course format and the compact one. Values stay slices of the text, which gives their lines.

use std::collections::BTreeMap;
use std::path::Path;

use jps_input::{Fault, Faults, Place, nearest_name, parse_number};
use serde_json::value::RawValue;

use super::{Person, Scenario};
use crate::{Cell, Cost, MeasuringPoint, Rules, Terrain};

const KEYS: [&str; 8] =
    ["grid_size", "shape", "targets", "obstacles", "pedestrians", "measuring_points", "output_filename", "origin"];
const PERSON_KEYS: [&str; 6] = ["ID", "x", "y", "speed", "age", "delay"];
const POINT_KEYS: [&str; 5] = ["ID", "upper_left", "size", "delay", "measuring_time"];
/// Reading stops after this many faults.
const MAX_FAULTS: usize = 50;

/// A whole number, which may be written as `3.0`.
pub(crate) fn whole(text: &str) -> Option<u64> {
    let real = || text.parse::<f64>().ok().filter(|real| real.fract() == 0.0 && (0.0..1e15).contains(real));
    text.parse().ok().or_else(|| real().map(|real| real as u64))
}

/// A value's text, without the quotes if it is a string.
fn plain(value: &RawValue) -> &str {
    value.get().trim_matches('"').trim()
}

fn wrong(name: &str, value: &RawValue, expected: &str) -> Fault {
    let shown: String = value.get().split_whitespace().collect::<Vec<_>>().join(" ").chars().take(60).collect();
    Fault::error(format!("{name} is {shown}")).help(format!("give {expected}"))
}

fn number(name: &str, value: &RawValue) -> Result<f64, Fault> {
    parse_number(plain(value)).ok_or_else(|| wrong(name, value, "a finite number"))
}

fn count(name: &str, value: &RawValue) -> Result<u64, Fault> {
    whole(plain(value)).ok_or_else(|| wrong(name, value, "a whole number, 0 or more"))
}

fn small_count(name: &str, value: &RawValue) -> Result<u32, Fault> {
    count(name, value).map(|count| count.try_into().unwrap_or(u32::MAX))
}

struct Object<'a>(BTreeMap<String, &'a RawValue>);

impl<'a> Object<'a> {
    fn new(value: &'a RawValue, example: &str) -> Result<Self, Fault> {
        serde_json::from_str(value.get()).map(Self).map_err(|_| wrong("this", value, example))
    }

    /// A key in any case. Null is as good as absent.
    fn get(&self, key: &str) -> Option<&'a RawValue> {
        let found = self.0.get(key).or_else(|| Some(self.0.iter().find(|entry| entry.0.eq_ignore_ascii_case(key))?.1));
        found.copied().filter(|value| value.get() != "null")
    }

    fn require(&self, key: &str) -> Result<&'a RawValue, Fault> {
        self.get(key).ok_or_else(|| {
            let keys: Vec<&str> = self.0.keys().take(10).map(String::as_str).collect();
            let help = format!("add it, or rename one of the keys that are here: {}", keys.join(", "));
            Fault::error(format!("there is no \"{key}\"")).help(help)
        })
    }
}

/// Two values, as a list or as an object with these keys.
fn pair<'a>(value: &'a RawValue, [first, second]: [&str; 2]) -> Result<[&'a RawValue; 2], Fault> {
    serde_json::from_str(value.get()).or_else(|_| {
        let object = Object::new(value, &format!("{{\"{first}\": …, \"{second}\": …}}, or a list of the two"))?;
        Ok([object.require(first)?, object.require(second)?])
    })
}

fn cell(scenario: &Scenario, value: &RawValue) -> Result<Cell, Fault> {
    let [x, y] = pair(value, ["x", "y"])?;
    if !(0.0..1e9).contains(&number("x", x)?) || !(0.0..1e9).contains(&number("y", y)?) {
        return Err(scenario.off_grid(format_args!("({}, {})", plain(x), plain(y))));
    }
    Ok(Cell::new(small_count("x", x)?, small_count("y", y)?))
}

struct Reader<'a> {
    text: &'a str,
    path: &'a Path,
    faults: Faults,
    /// Each is warned of once.
    unknown_keys: Vec<String>,
}

impl<'a> Reader<'a> {
    fn place(&self, value: &RawValue) -> Place {
        let before = &self.text[..value.get().as_ptr().addr() - self.text.as_ptr().addr()];
        let column = before.rsplit('\n').next().unwrap_or("").chars().count();
        Place::file(self.path).with_position(before.matches('\n').count() as u32 + 1, column as u32 + 1)
    }

    /// The fault, with the entry's name and place.
    fn locate(&self, name: &str, value: &RawValue, fault: &Fault) -> Fault {
        Fault::error(format!("{name}: {}", fault.message())).help(fault.remedy().unwrap_or("")).at(self.place(value))
    }

    fn warn_of_unknown(&mut self, object: &Object<'a>, known: &[&str]) {
        for (key, value) in &object.0 {
            let is_known = known.iter().any(|known| known.eq_ignore_ascii_case(key));
            if !is_known && !self.unknown_keys.contains(key) && self.unknown_keys.len() < MAX_FAULTS / 2 {
                let warning =
                    Fault::warning(format!("the key \"{key}\" is not known, and is ignored")).at(self.place(value));
                let guess = nearest_name(key, known.iter().copied());
                self.faults
                    .push(guess.into_iter().fold(warning, |fault, name| fault.help(format!("did you mean {name}?"))));
                self.unknown_keys.push(key.clone());
            }
        }
    }

    /// Reads each entry of a list, and collects their faults.
    fn list(
        &mut self,
        root: &Object<'a>,
        key: &str,
        mut read: impl FnMut(&mut Self, usize, &'a RawValue) -> Result<(), Fault>,
    ) {
        let Some(list) = root.get(key) else { return };
        let Ok(entries) = serde_json::from_str::<Vec<&RawValue>>(list.get()) else {
            return self.faults.push(wrong(key, list, "a list in [ ]").at(self.place(list)));
        };
        for (index, entry) in entries.into_iter().enumerate() {
            if self.faults.len() < MAX_FAULTS
                && let Err(fault) = read(self, index, entry)
            {
                self.faults.push(self.locate(&format!("{key}[{index}]"), entry, &fault));
            }
        }
    }

    fn person(&mut self, scenario: &Scenario, index: usize, entry: &'a RawValue) -> Result<Person, Fault> {
        if let Ok((place, speed)) = serde_json::from_str::<(&RawValue, &RawValue)>(entry.get())
            && place.get().starts_with('[')
        {
            return Ok(Person::new(index as u64, cell(scenario, place)?, number("speed", speed)?));
        }
        let object = Object::new(entry, r#"{"ID": 1, "x": 5, "y": 25, "speed": 1}, or [[5, 25], 1]"#)?;
        let id = object.get("ID").map_or(Ok(index as u64), |id| count("ID", id))?;
        let mut person = Person::new(id, cell(scenario, entry)?, number("speed", object.require("speed")?)?);
        person.age = object.get("age").map(|age| number("age", age)).transpose()?;
        person.delay = object.get("delay").map_or(Ok(0), |delay| small_count("delay", delay))?;
        self.warn_of_unknown(&object, &PERSON_KEYS);
        Ok(person)
    }

    fn point(&mut self, scenario: &Scenario, index: usize, entry: &'a RawValue) -> Result<MeasuringPoint, Fault> {
        let object = Object::new(entry, "an object with ID, upper_left, size, delay and measuring_time")?;
        let id = object.get("ID").map_or(Ok(index as u64), |id| count("ID", id))?;
        let [width, height] = pair(object.require("size")?, ["width", "height"])?;
        let corner = cell(scenario, object.require("upper_left")?)?;
        let mut point = MeasuringPoint::new(id, corner, small_count("width", width)?, small_count("height", height)?);
        point.delay = object.get("delay").map_or(Ok(0), |delay| small_count("delay", delay))?;
        point.duration = object.get("measuring_time").map(|time| small_count("measuring_time", time)).transpose()?;
        self.warn_of_unknown(&object, &POINT_KEYS);
        Ok(point)
    }

    fn grid(&self, root: &Object<'a>) -> Result<Scenario, Fault> {
        let (key, size) = ["grid_size", "shape"].into_iter().find_map(|key| Some((key, root.get(key)?))).ok_or_else(|| {
            let help = r#"a scenario has "grid_size": {"width": 50, "height": 50}, or in the compact format "shape": [50, 50]"#;
            Fault::error("this layout of JSON is not a scenario that can be read").help(help).at(Place::file(self.path))
        })?;
        let empty =
            pair(size, ["width", "height"]).and_then(|[w, h]| Scenario::new(count("width", w)?, count("height", h)?));
        let mut scenario = empty.map_err(|fault| self.locate(key, size, &fault))?;
        scenario.rules.cost = if key == "shape" { Cost::Dijkstra } else { Cost::Euclidean };
        if let Some(origin) = root.get("origin") {
            let read = pair(origin, ["x", "y"]).and_then(|[x, y]| Ok([number("x", x)?, number("y", y)?]));
            scenario.origin = read.map_err(|fault| self.locate("origin", origin, &fault))?;
        }
        if let Some(name) = root.get("output_filename") {
            scenario.set_output_filename(name.get());
        }
        Ok(scenario)
    }
}

impl Scenario {
    /// Reads a scenario file, and returns it with any warnings.
    pub fn load(path: impl AsRef<Path>) -> Result<(Self, Faults), Faults> {
        Self::parse(&jps_input::read_text(path.as_ref())?, path)
    }

    /// Reads a scenario's JSON, and returns it with any warnings. Faults refer to the file as `name`.
    pub fn parse(text: &str, name: impl AsRef<Path>) -> Result<(Self, Faults), Faults> {
        let mut reader = Reader { text, path: name.as_ref(), faults: Faults::new(), unknown_keys: Vec::new() };
        let root = serde_json::from_str(text).map(Object).map_err(|cause| {
            let place = Place::file(reader.path).with_position(cause.line() as u32, cause.column() as u32);
            let help = "a scenario is one object in { }; look for a missing or spare comma, quote or bracket";
            Fault::error(format!("this is not valid JSON: {cause}")).at(place).help(help)
        })?;
        let mut scenario = reader.grid(&root)?;
        reader.warn_of_unknown(&root, &[&KEYS[..], &Rules::KEYS].concat());
        for (key, value) in Rules::KEYS.into_iter().filter_map(|key| Some((key, root.get(key)?))) {
            if let Err(fault) = scenario.rules.set(key, plain(value)) {
                reader.faults.push(fault.at(reader.place(value)));
            }
        }
        // A cell that is listed as both is a target.
        for (key, terrain) in [("obstacles", Terrain::Obstacle), ("targets", Terrain::Target)] {
            reader.list(&root, key, |_, _, entry| scenario.set_terrain(cell(&scenario, entry)?, terrain));
        }
        reader.list(&root, "pedestrians", |reader, index, entry| {
            scenario.add_person(reader.person(&scenario, index, entry)?)
        });
        reader.list(&root, "measuring_points", |reader, index, entry| {
            let point = reader.point(&scenario, index, entry)?;
            scenario.add_point(point)?;
            if scenario.points().last() != Some(&point) {
                let message =
                    format!("measuring point {} reaches over the grid's edge, and is cut off there", point.id);
                reader.faults.push(Fault::warning(message).at(reader.place(entry)));
            }
            Ok(())
        });
        // Warnings alone must not end the reading unnoticed.
        if reader.faults.len() >= MAX_FAULTS {
            let fault = Fault::error("there are too many faults to read on").at(Place::file(reader.path));
            reader.faults.push(fault.help("correct those above"));
        }
        if reader.faults.has_errors() { Err(reader.faults) } else { Ok((scenario, reader.faults)) }
    }
}
