//! Users' text stays text in what we write.

use std::borrow::Cow;

/// `text` made safe for XML, SVG and HTML, as content or as a quoted attribute.
pub fn xml_text(text: &str) -> Cow<'_, str> {
    if !text.contains(|c: char| c < ' ' || "&<>\"'".contains(c)) {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        match c {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            '\'' => safe.push_str("&#39;"),
            '\n' => safe.push_str("&#10;"),
            // XML has no way to write the other control characters.
            ..' ' => safe.push(' '),
            c => safe.push(c),
        }
    }
    safe.into()
}

/// `text` as one CSV field that no spreadsheet takes for a formula. Not meant for numbers.
pub fn csv_field(text: &str) -> Cow<'_, str> {
    let is_formula = text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err();
    if !is_formula && !text.contains([',', ';', '"', '\n', '\r']) {
        return text.into();
    }
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\"")).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_formulas_stay_text() {
        assert_eq!(xml_text("<b a=\"1\">&"), "&lt;b a=&quot;1&quot;&gt;&amp;");
        assert_eq!(csv_field("=1+1"), "\"'=1+1\"");
        assert_eq!(csv_field("east, \"old\""), "\"east, \"\"old\"\"\"");
        assert_eq!(csv_field("-1"), "-1");
    }
}
