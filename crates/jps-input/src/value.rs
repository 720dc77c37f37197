//! Single values as people type them.

/// A type that the text of an attribute or element can be read as.
pub trait Value: Sized {
    /// What a message says was expected, such as "a number".
    const EXPECTED: &'static str;

    /// Whether it is a real number.
    const IS_REAL: bool = false;

    /// Whether it is a whole number.
    const IS_WHOLE: bool = false;

    /// Reads `text`, which is trimmed and not empty.
    fn parse(text: &str) -> Option<Self>;
}

/// A finite number, with a decimal point or a decimal comma.
pub fn parse_number(text: &str) -> Option<f64> {
    let text = text.trim();
    let number = text.parse().or_else(|_| text.replacen(',', ".", 1).replacen('\u{2212}', "-", 1).parse());
    number.ok().filter(|number: &f64| number.is_finite())
}

impl Value for f64 {
    const EXPECTED: &'static str = "a finite number";
    const IS_REAL: bool = true;

    fn parse(text: &str) -> Option<Self> {
        parse_number(text)
    }
}

/// Real files write whole numbers as reals, and mean the part before the point.
fn parse_whole<T: TryFrom<i128>>(text: &str) -> Option<T> {
    // "1,000" may be one or a thousand.
    if text.split_once(',').is_some_and(|(_, digits)| digits.len() == 3) {
        return None;
    }
    text.parse::<i128>().ok().or_else(|| parse_number(text).map(|number| number as i128))?.try_into().ok()
}

impl Value for i64 {
    const EXPECTED: &'static str = "a whole number";
    const IS_WHOLE: bool = true;

    fn parse(text: &str) -> Option<Self> {
        parse_whole(text)
    }
}

impl Value for u64 {
    const EXPECTED: &'static str = "a whole number, 0 or more";
    const IS_WHOLE: bool = true;

    fn parse(text: &str) -> Option<Self> {
        parse_whole(text)
    }
}

impl Value for usize {
    const EXPECTED: &'static str = u64::EXPECTED;
    const IS_WHOLE: bool = true;

    fn parse(text: &str) -> Option<Self> {
        parse_whole(text)
    }
}

impl Value for bool {
    const EXPECTED: &'static str = "true or false";

    fn parse(text: &str) -> Option<Self> {
        match text.to_ascii_lowercase().as_str() {
            "true" | "yes" | "1" => Some(true),
            "false" | "no" | "0" => Some(false),
            _ => None,
        }
    }
}

impl Value for String {
    const EXPECTED: &'static str = "text";

    fn parse(text: &str) -> Option<Self> {
        Some(text.to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_people_type_them() {
        for (text, number) in [("5.", 5.0), (" 5.0E-1 ", 0.5), ("1,25", 1.25), ("\u{2212}2", -2.0)] {
            assert_eq!(parse_number(text), Some(number));
        }
        for text in ["NaN", "inf", "1e999", "1,2,3", "1.000,5", "3 m"] {
            assert_eq!(parse_number(text), None, "{text}");
        }
        assert_eq!(<i64 as Value>::parse("5000.5"), Some(5000));
        assert_eq!(<i64 as Value>::parse("9007199254740993"), Some(9_007_199_254_740_993));
        assert_eq!(<u64 as Value>::parse("1,000"), None);
    }
}
