//! A file as people save it gives the results of the clean one.

use std::path::Path;

use crate::{Desk, INPUTS, JOBS};

/// No real number is equal to it.
const LONG_ID: &str = "9223372036854775001";

type Change<'a> = &'a dyn Fn(&str) -> Vec<u8>;

fn assert_same_results(changes: &[(&str, Change)]) {
    let results = |change: Change| {
        let desk = Desk::with_inputs();
        INPUTS.iter().for_each(|(name, text)| _ = desk.write(name, change(text)));
        desk.run_all(JOBS);
        let mut results = desk.results();
        // It quotes the ini file.
        results.remove(Path::new("Output/report.html")).unwrap();
        // It records the room's id.
        let plan = results.get_mut(Path::new("plan.dxf")).unwrap();
        *plan = String::from_utf8_lossy(plan).replace(LONG_ID, "7").into();
        results
    };
    let clean = results(&|text| text.into());
    for (name, change) in changes {
        assert!(INPUTS.iter().any(|(_, text)| change(text) != text.as_bytes()), "{name} changes nothing");
        assert!(results(change) == clean, "{name}");
    }
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    assert_same_results(&[
        ("byte-order mark and CR LF", &|text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into()),
        ("UTF-16", &|text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 without a mark", &|text| text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Latin-1 and CR", &|text| text.replace('\n', "\r").chars().map(|c| c as u8).collect()),
    ]);
}

#[test]
fn xml_as_people_type_it_reads_the_same() {
    let in_xml = |text: &str, changed: String| if text.starts_with('<') { changed.into() } else { text.into() };
    assert_same_results(&[
        ("forbidden comments and stray text", &|text| text.replace("/>", "/> x <!---- a -- b --->").into()),
        ("blank lines and backslashes", &|text| format!("\n\n{}", text.replace("e/m", "e\\m")).into()),
        ("a wrong version", &|text| text.replace("version=\"0.8\"", "version=\"new\"").into()),
        ("no version", &|text| text.replace(" version=\"0.8\"", "").into()),
        ("ids of 64 bits", &|text| text.replace("id=\"7\"", &format!("id=\"{LONG_ID}\"")).into()),
        ("spaces", &|text| {
            in_xml(text, text.replace("=\"", "=\" ").replace("\"/>", " \"/>").replace(">true<", "> true <"))
        }),
        ("capitals", &|text| text.replace(">true<", ">TRUE<").replace("\"true\"", "\"True\"").into()),
        ("decimal commas", &|text| {
            text.replace(".5\"", ",5\"").replace(".5\n", ",5\n").replace("0.75", "\"0,75\"").into()
        }),
    ]);
}

#[test]
fn a_caption_that_looks_like_a_formula_stays_text_in_every_csv() {
    let desk = Desk::with_inputs();
    desk.run_all(JOBS);
    let tables = desk.results().into_iter().filter(|(path, _)| path.extension().is_some_and(|own| own == "csv"));
    let all: String = tables.map(|(_, bytes)| String::from_utf8(bytes).unwrap()).collect();
    assert!(all.contains("\"'=Tür\""));
    assert_eq!(all.matches("=Tür").count(), all.matches("\"'=Tür").count());
}
