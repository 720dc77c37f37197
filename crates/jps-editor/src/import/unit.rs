//! The unit of a plan, checked against its size.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use jps_input::Fault;
use serde::Deserialize;

use super::Advice;

/// The sizes that a plan can have, in metres.
const PLAUSIBLE: RangeInclusive<f64> = 2.0..=5000.0;

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct Unit {
    #[serde(skip)]
    name: &'static str,
    pub(super) metres: f64,
    /// In `$INSUNITS`.
    code: i64,
}

/// The first five are in common use.
const UNITS: [Unit; 10] = [
    Unit { name: "m", metres: 1.0, code: 6 },
    Unit { name: "cm", metres: 0.01, code: 5 },
    Unit { name: "mm", metres: 0.001, code: 4 },
    Unit { name: "in", metres: 0.0254, code: 1 },
    Unit { name: "ft", metres: 0.3048, code: 2 },
    Unit { name: "dm", metres: 0.1, code: 14 },
    Unit { name: "yd", metres: 0.9144, code: 10 },
    Unit { name: "km", metres: 1000.0, code: 7 },
    Unit { name: "survey ft", metres: 1200.0 / 3937.0, code: 21 },
    Unit { name: "survey in", metres: 100.0 / 3937.0, code: 22 },
];
pub(super) const METRES: i64 = 6;

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl FromStr for Unit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.trim().to_lowercase();
        let name = if name.starts_with("inch") {
            "in".into()
        } else {
            name.parse().map_or(name, |unit: jps_trajectory::Unit| unit.to_string())
        };
        UNITS
            .into_iter()
            .find(|unit| unit.name == name)
            .ok_or_else(|| format!("\"{text}\" is no unit; use m, cm, mm, in or ft"))
    }
}

impl TryFrom<String> for Unit {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

/// The unit of a plan that is `size` long and states `code`, and where that comes from.
pub(super) fn choose(
    given: Option<Unit>,
    code: i64,
    size: f64,
    advice: Advice,
    warnings: &mut Vec<Fault>,
) -> Result<(Unit, &'static str), Fault> {
    let is_plausible = |unit: &Unit| PLAUSIBLE.contains(&(size * unit.metres));
    let length = |unit: Unit| format!("{} m", (size * unit.metres * 1000.0).round() / 1000.0);
    let possible: Vec<Unit> = UNITS[..5].iter().copied().filter(is_plausible).collect();
    let message = match (given, UNITS.into_iter().find(|unit| unit.code == code), &possible[..]) {
        (Some(unit), ..) => {
            let doubt = Fault::warning(format!("in {unit}, the plan is {} long", length(unit))).help("check the unit");
            warnings.extend((!is_plausible(&unit)).then_some(doubt));
            return Ok((unit, "as given"));
        }
        (_, Some(unit), _) if is_plausible(&unit) => return Ok((unit, "as the file states")),
        (_, None, &[unit]) => return Ok((unit, "the only one that gives a possible size")),
        (_, Some(unit), _) => {
            format!("the file says that its unit is {unit}, but then the plan is {} long", length(unit))
        }
        (_, None, _) => "the file does not state its unit".into(),
    };
    let choices: Vec<String> = possible.iter().map(|&unit| format!("{unit} ({} long)", length(unit))).collect();
    Err(Fault::error(message).help(advice.unit(&choices)))
}
