//! From sloppy XML text to a [`Document`].
//!
//! The strict parser gets a mended copy of the same length, so that its positions hold in the original.

use std::ops::Range;

use crate::{Attribute, Document, Element, Fault, Node, Place};

const MAX_NESTING: usize = 64;
const MAX_ATTRIBUTES: usize = 256;
const MAX_NODES: u32 = 8_000_000;

pub(crate) fn document(text: &str, file: Place) -> Result<Document, Fault> {
    let source = Source::new(text, &file);
    let mended = source.mended()?;
    let options = roxmltree::ParsingOptions { nodes_limit: MAX_NODES, ..Default::default() };
    let tree = roxmltree::Document::parse_with_options(&mended, options).map_err(|error| source.malformed(&error))?;
    let root = tree.root_element();
    let comments = |before: bool| {
        let beside = tree.root().children().filter(|node| (node.range().start < root.range().start) == before);
        beside.filter(|node| node.is_comment()).map(|node| source.comment(node.range())).collect()
    };
    let (comments_before, comments_after) = (comments(true), comments(false));
    Ok(Document { root: source.element(root), comments_before, comments_after, file: file.clone() })
}

struct Source<'a> {
    text: &'a str,
    file: &'a Place,
    line_starts: Vec<u32>,
}

impl<'a> Source<'a> {
    fn new(text: &'a str, file: &'a Place) -> Self {
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect();
        Self { text, file, line_starts }
    }

    fn position(&self, offset: usize) -> (u32, u32) {
        let line = self.line_starts.partition_point(|&start| start as usize <= offset);
        (line as u32, offset as u32 - self.line_starts[line - 1] + 1)
    }

    fn fault(&self, offset: usize, message: impl Into<String>, help: &str) -> Fault {
        let (line, column) = self.position(offset);
        Fault::error(message).at(self.file.with_position(line, column)).help(help)
    }

    /// Blanks out declarations, the insides of comments and text outside the root, and hides namespaces.
    fn mended(&self) -> Result<String, Fault> {
        let text = self.text;
        let mut bytes = text.as_bytes().to_vec();
        let blank = |bytes: &mut [u8]| bytes.iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
        let end_of = |start: usize, skip: usize, mark: &str| {
            let found = text[start + skip..].find(mark).map(|at| start + skip + at + mark.len());
            found.ok_or_else(|| self.fault(start, format!("the {mark} that ends this is missing"), "add it"))
        };
        let (mut at, mut depth) = (0, 0usize);
        loop {
            let start = text[at..].find('<').map_or(text.len(), |found| at + found);
            if depth == 0 {
                blank(&mut bytes[at..start]);
            }
            let rest = &text[start..];
            if rest.is_empty() {
                return Ok(String::from_utf8_lossy(&bytes).into_owned());
            } else if rest.starts_with("<!--") {
                at = end_of(start, 4, "-->")?;
                blank(&mut bytes[start + 4..at - 3]);
            } else if rest.starts_with("<![CDATA[") {
                at = end_of(start, 2, "]]>")?;
            } else if rest.starts_with("<?") || rest.starts_with("<!DOCTYPE") {
                at = end_of(start, 2, ">")?;
                if rest.starts_with("<!") && text[start..at].contains('[') {
                    return Err(self.fault(
                        start,
                        "entities are not expanded",
                        "remove the DOCTYPE, and write values out",
                    ));
                }
                blank(&mut bytes[start..at]);
            } else {
                at = self.hide_namespaces(&mut bytes, start)?;
                if rest.starts_with("</") {
                    depth = depth.saturating_sub(1);
                } else if !text[..at].ends_with("/>") {
                    depth += 1;
                }
                if depth > MAX_NESTING {
                    let message = format!("elements are nested more than {MAX_NESTING} deep");
                    return Err(self.fault(start, message, "close each element, as in <vertex ... />"));
                }
            }
        }
    }

    /// Makes prefixes part of plain names in the tag at `start`, and returns where the tag ends.
    fn hide_namespaces(&self, bytes: &mut [u8], start: usize) -> Result<usize, Fault> {
        let (mut quote, mut attributes) = (None, 0);
        for at in start + 1..bytes.len() {
            match (quote, bytes[at]) {
                (Some(open), byte) if byte == open => quote = None,
                (Some(_), b'<') | (None, b'<') => return Ok(at),
                (Some(_), _) => {}
                (None, byte @ (b'"' | b'\'')) => (quote, attributes) = (Some(byte), attributes + 1),
                (None, b':') => bytes[at] = b'_',
                (None, b'x') if bytes[at..].starts_with(b"xmlns") => bytes[at] = b'_',
                (None, b'>') => return Ok(at + 1),
                (None, _) => {}
            }
            if attributes > MAX_ATTRIBUTES {
                let message = format!("an element has more than {MAX_ATTRIBUTES} attributes");
                return Err(self.fault(start, message, "check that this is the file that you meant"));
            }
        }
        Ok(bytes.len())
    }

    fn malformed(&self, error: &roxmltree::Error) -> Fault {
        use roxmltree::Error;
        let (cause, help) = match error {
            Error::NoRootNode => ("it holds no element".into(), "check that this is the file that you meant"),
            Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
                let help = "add the missing closing tags; the file may be cut short";
                return self.fault(self.text.trim_end().len(), "the XML ends before all its elements are closed", help);
            }
            Error::NodesLimitReached => (format!("it has over {MAX_NODES} parts"), "simplify or split the file"),
            Error::MalformedEntityReference(_) | Error::UnknownEntityReference(..) => {
                ("& starts no known entity".into(), "write & as &amp;")
            }
            _ => (
                error.to_string().replace(&format!(" at {}", error.pos()), ""),
                "close every element, put values in straight quotes, and write < as &lt;",
            ),
        };
        let place = self.file.with_position(error.pos().row, error.pos().col);
        Fault::error(format!("the file is not well-formed XML: {cause}")).at(place).help(help)
    }

    fn comment(&self, range: Range<usize>) -> String {
        self.text[range.start + 4..range.end - 3].to_owned()
    }

    fn element(&self, node: roxmltree::Node<'_, '_>) -> Element {
        let start = node.range().start;
        let attributes = node.attributes().map(|attribute| {
            let start = attribute.range().start;
            let name = self.text[start..start + attribute.name().len()].to_owned();
            Attribute { name, value: attribute.value().to_owned(), position: self.position(start) }
        });
        let nodes = node.children().filter_map(|child| match child.node_type() {
            roxmltree::NodeType::Element => Some(Node::Element(self.element(child))),
            roxmltree::NodeType::Comment => Some(Node::Comment(self.comment(child.range()))),
            _ => child.text().map(str::trim).filter(|text| !text.is_empty()).map(|text| Node::Text(text.into())),
        });
        let name = self.text[start + 1..][..node.tag_name().name().len()].to_owned();
        Element { name, attributes: attributes.collect(), nodes: nodes.collect(), position: self.position(start) }
    }
}

#[cfg(test)]
mod tests {
    use crate::Document;

    #[test]
    fn a_sloppy_file_is_written_back_whole_and_well_formed() {
        let sloppy =
            "\n\n<?xml version='1.0'?>\n<!---- ü --->x<a xsi:s='a:b' xmlns='u'>stray<!-- <!-- --><b c='&lt;'/></a>.";
        let xml = Document::parse(sloppy, "a.xml").unwrap().to_xml();
        let expected =
            "<!--- - ü - -->\n<a xsi:s=\"a:b\" xmlns=\"u\">\n  stray\n  <!-- <!- - -->\n  <b c=\"&lt;\"/>\n</a>\n";
        assert_eq!(xml.split_once('\n').unwrap().1, expected);
        assert_eq!(Document::parse(&xml, "a.xml").unwrap().to_xml(), xml);
    }

    #[test]
    fn malformed_xml_is_named_by_its_line() {
        let deep = format!("\n{}", "<a>".repeat(100_000));
        for text in
            ["<a>\n<b></a>", "<a>\n<b c=1/></a>", "<a>\n<!-- </a>", "<a>\n<b/>", "\n<!DOCTYPE a [<x>]><a/>", &deep]
        {
            assert_eq!(Document::parse(text, "a.xml").unwrap_err().place().unwrap().line(), Some(2));
        }
    }
}
