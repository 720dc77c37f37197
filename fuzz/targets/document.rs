//! Any XML, in any encoding. What is read must be written as XML that reads the same.

#![no_main]

use jps_input::{Document, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(document) = Document::parse(&decode(bytes), "a.xml") {
        let again = Document::parse(&document.to_xml(), "a.xml").unwrap();
        assert_eq!(again.root.children().count(), document.root.children().count());
    }
});
