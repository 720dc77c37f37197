//! Lists of values, as master files write them. They look like Python, but nothing is evaluated.

use jps_input::parse_number;

/// The most runs in a study, and so the most values in a list.
pub(crate) const MAX_RUNS: usize = 10_000_000;

const FUNCTIONS: [&str; 3] = ["range", "arange", "linspace"];

/// At least one value. A progression is not written out, so its length costs no memory.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Values {
    Listed(Vec<String>),
    Whole { first: i128, step: i128, count: usize },
    Real { first: f64, step: f64, count: usize },
}

impl Values {
    pub fn len(&self) -> usize {
        match self {
            Self::Listed(values) => values.len(),
            Self::Whole { count, .. } | Self::Real { count, .. } => *count,
        }
    }

    pub fn get(&self, index: usize) -> String {
        match *self {
            Self::Listed(ref values) => values[index].clone(),
            Self::Whole { first, step, .. } => (first + step * index as i128).to_string(),
            Self::Real { first, step, .. } => {
                let value = first + step * index as f64;
                // Twelve digits hide the rounding of the sum, except where its terms cancel.
                let value = if value.abs() < 1e-9 * step.abs() { 0.0 } else { value };
                let text = format!("{value:.11e}").parse().unwrap_or(value).to_string();
                if text.contains('.') { text } else { text + ".0" }
            }
        }
    }

    /// The values of an expression, or why it has none.
    pub fn parse(text: &str) -> Result<Self, String> {
        if let Some(rest) = text.strip_prefix('[') {
            return listed(rest.strip_suffix(']').ok_or("it does not end with ]")?);
        }
        let (name, rest) = call(text).ok_or("it is neither a list nor a call")?;
        if !FUNCTIONS.contains(&name) {
            return Err(format!("there is no function \"{name}\""));
        }
        let arguments = items(rest.strip_suffix(')').ok_or("it does not end with )")?)?;
        if name == "range" { range(&arguments) } else { progression(name, &arguments) }
    }
}

/// Whether a value is meant as an expression, whether or not it is one that can be read.
pub(super) fn is_expression(text: &str) -> bool {
    // Words with a remark in brackets are no call.
    let is_call =
        call(text).is_some_and(|(name, _)| FUNCTIONS.contains(&name) || (text.ends_with(')') && !text.contains(" (")));
    let is_arithmetic = text.contains(['*', '+']) && text.chars().all(|c| "0123456789.,+-*/()[] ".contains(c));
    text.starts_with(['[', '{']) || is_call || (is_arithmetic && parse_number(text).is_none())
}

/// The name before a round bracket, and what follows the bracket.
fn call(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_once('(')?;
    let name = name.trim_end().trim_start_matches("numpy.").trim_start_matches("np.");
    name.chars().all(|c| c.is_ascii_alphanumeric() || "._".contains(c)).then_some((name, rest))
}

/// What stands between commas, or between semicolons, which leave the comma to the decimals.
fn items(text: &str) -> Result<Vec<&str>, String> {
    let split = |separator: char| {
        let mut quote = None;
        let is_separator = move |c: char| {
            match quote {
                None if c == '\'' || c == '"' => quote = Some(c),
                Some(open) if c == open => quote = None,
                _ => {}
            }
            quote.is_none() && c == separator
        };
        text.split(is_separator).map(str::trim).collect::<Vec<_>>()
    };
    let mut items = Some(split(';')).filter(|items| items.len() > 1).unwrap_or_else(|| split(','));
    items.pop_if(|last| last.is_empty());
    if items.contains(&"") { Err("a value is missing between two commas".into()) } else { Ok(items) }
}

fn listed(text: &str) -> Result<Values, String> {
    let value = |item: &str| {
        let quoted = ['\'', '"']
            .into_iter()
            .find_map(|quote| item.strip_prefix(quote)?.strip_suffix(quote).filter(|inside| !inside.contains(quote)));
        let is_word =
            item.starts_with(char::is_alphabetic) && item.chars().all(|c| c.is_alphanumeric() || "._-/".contains(c));
        match quoted {
            Some(inside) => Ok(inside.to_owned()),
            None if parse_number(item).is_some() => Ok(item.replace(',', ".")),
            None if is_word => Ok(item.to_owned()),
            None => {
                Err(format!("{} is neither a number nor a text in quotes", item.chars().take(40).collect::<String>()))
            }
        }
    };
    let values = items(text)?.into_iter().map(value).collect::<Result<Vec<_>, _>>()?;
    checked(values.len() as f64)?;
    let mut sorted: Vec<&String> = values.iter().collect();
    sorted.sort();
    match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(format!("{} is listed twice", pair[0])),
        None => Ok(Values::Listed(values)),
    }
}

fn range(arguments: &[&str]) -> Result<Values, String> {
    let whole = |text: &&str| text.parse::<i64>().map(i128::from);
    let numbers: Result<Vec<i128>, _> = arguments.iter().map(whole).collect();
    let (first, end, step) = match numbers.map_err(|_| "range takes whole numbers, and arange any")?[..] {
        [end] => (0, end, 1),
        [first, end] => (first, end, 1),
        [_, _, 0] => return Err("its step is 0".into()),
        [first, end, step] => (first, end, step),
        _ => return Err("range takes one to three numbers".into()),
    };
    Ok(Values::Whole { first, step, count: checked(((end - first + step - step.signum()) / step) as f64)? })
}

fn progression(name: &str, arguments: &[&str]) -> Result<Values, String> {
    let numbers: Option<Vec<f64>> = arguments.iter().map(|text| parse_number(text)).collect();
    let (first, end, step) = match (name, &numbers.ok_or(format!("{name} takes plain numbers"))?[..]) {
        ("linspace", &[first, last, count]) if count.fract() == 0.0 => {
            let step = (last - first) / (count - 1.0).max(1.0);
            if !step.is_finite() || (step == 0.0 && count > 1.0) {
                return Err("its ends are equal, or too far apart".into());
            }
            return Ok(Values::Real { first, step, count: checked(count)? });
        }
        ("linspace", _) => return Err("linspace takes two ends and a whole number of values".into()),
        (_, &[end]) => (0.0, end, 1.0),
        (_, &[first, end]) => (first, end, 1.0),
        (_, &[_, _, 0.0]) => return Err("its step is 0".into()),
        (_, &[first, end, step]) => (first, end, step),
        _ => return Err("arange takes one to three numbers".into()),
    };
    // The end stays out even if rounding puts it a hair beyond the last step.
    Ok(Values::Real { first, step, count: checked(((end - first) / step - 1e-9).ceil())? })
}

fn checked(count: f64) -> Result<usize, String> {
    if count > MAX_RUNS as f64 {
        Err(format!("it has more values than the limit of {MAX_RUNS} runs"))
    } else if count >= 1.0 {
        Ok(count as usize)
    } else {
        Err("it has no value".into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_gives_its_values() {
        for (text, expected) in [
            ("[1, 2.5,3,]", "1 2.5 3"),
            ("[1,5; 2,5]", "1.5 2.5"),
            ("['a,b', \"c\", open]", "a,b c open"),
            ("range(3)", "0 1 2"),
            ("range (5, 0, -2)", "5 3 1"),
            ("arange(2, 3, 0.3)", "2.0 2.3 2.6 2.9"),
            ("np.arange(1, 1.3, 0.1)", "1.0 1.1 1.2"),
            ("arange(-0.3, 0.1, 0.1)", "-0.3 -0.2 -0.1 0.0"),
            ("linspace(1, 10000, 3)", "1.0 5000.5 10000.0"),
            ("linspace(0, 1000, 4)", "0.0 333.333333333 666.666666667 1000.0"),
            ("linspace(1,1000,1)", "1.0"),
        ] {
            let values = Values::parse(text).unwrap();
            assert!(is_expression(text));
            assert_eq!((0..values.len()).map(|i| values.get(i)).collect::<Vec<_>>().join(" "), expected);
        }
    }

    #[test]
    fn code_and_empty_or_endless_lists_are_refused() {
        for text in [
            "[]",
            "[1,,2]",
            "[1, 2",
            "[1 2]",
            "[1, 1]",
            "[7]+range(3)",
            "[x for x in range(3)]",
            "(1, 2)",
            "2*3",
            "range(1",
            "range(0)",
            "range(1.5)",
            "range(1, 5, 0)",
            "range(99999999999)",
            "arange(0, 1, 1e-300)",
            "linspace(0, 1)",
            "linspace(0, 1, -1)",
            "print('x')",
        ] {
            assert!(is_expression(text) && Values::parse(text).is_err(), "{text}");
        }
        for text in ["1e+3", "+1", "-1", "gcfm (old)", "plan(2).xml"] {
            assert!(!is_expression(text), "{text}");
        }
    }
}
