//! An XML file as a tree that keeps everything, and can be edited and written.

use std::fmt::Write;
use std::path::Path;

use crate::{Fault, Place, parse, read_text, xml_text};

/// A whole XML file.
#[derive(Clone, Debug)]
pub struct Document {
    /// The outermost element.
    pub root: Element,
    pub(crate) comments_before: Vec<String>,
    pub(crate) comments_after: Vec<String>,
    pub(crate) file: Place,
}

/// An XML element.
#[derive(Clone, Debug, Default)]
pub struct Element {
    /// Its name, with any prefix.
    pub name: String,
    /// Its attributes, in the file's order.
    pub attributes: Vec<Attribute>,
    /// Its content, in the file's order.
    pub nodes: Vec<Node>,
    pub(crate) position: (u32, u32),
}

/// An attribute of an [`Element`].
#[derive(Clone, Debug)]
pub struct Attribute {
    /// Its name, with any prefix.
    pub name: String,
    /// Its value, unescaped.
    pub value: String,
    pub(crate) position: (u32, u32),
}

/// A piece of an [`Element`]'s content.
#[derive(Clone, Debug)]
pub enum Node {
    /// A child element.
    Element(Element),
    /// Text that is more than blanks, trimmed.
    Text(String),
    /// What stands between `<!--` and `-->`.
    Comment(String),
}

impl Document {
    /// A new document that counts as the file `path`.
    pub fn new(root: Element, path: impl AsRef<Path>) -> Self {
        Self { root, comments_before: Vec::new(), comments_after: Vec::new(), file: Place::file(path) }
    }

    /// Parses decoded text that counts as the file `path`.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self, Fault> {
        parse::document(text, Place::file(path))
    }

    /// Reads a file from disk.
    pub fn load(path: &Path) -> Result<Self, Fault> {
        Self::parse(&read_text(path)?, path)
    }

    /// The file that faults name, and that paths inside are relative to.
    pub fn path(&self) -> &Path {
        self.file.path()
    }

    /// Where one of this document's elements stands.
    pub fn place_of(&self, element: &Element) -> Place {
        self.file.with_position(element.position.0, element.position.1)
    }

    /// The document as well-formed, indented XML with a declaration.
    pub fn to_xml(&self) -> String {
        let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        self.comments_before.iter().for_each(|comment| write_comment(&mut xml, comment, 0));
        self.root.write(&mut xml, 0);
        self.comments_after.iter().for_each(|comment| write_comment(&mut xml, comment, 0));
        xml
    }
}

impl Element {
    /// An empty element.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The element with an attribute set.
    #[must_use]
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.set(name, value);
        self
    }

    /// The element with `children` appended.
    #[must_use]
    pub fn with_children(mut self, children: impl IntoIterator<Item = Element>) -> Self {
        self.nodes.extend(children.into_iter().map(Node::Element));
        self
    }

    /// The element with its text set.
    #[must_use]
    pub fn with_text(mut self, text: impl ToString) -> Self {
        self.set_text(text);
        self
    }

    /// An attribute's trimmed value. An empty one counts as absent.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|attribute| attribute.name == name)?;
        Some(found.value.trim()).filter(|value| !value.is_empty())
    }

    /// Sets or adds an attribute.
    pub fn set(&mut self, name: &str, value: impl ToString) {
        let value = value.to_string();
        match self.attributes.iter_mut().find(|attribute| attribute.name == name) {
            Some(attribute) => attribute.value = value,
            None => self.attributes.push(Attribute { name: name.into(), value, position: self.position }),
        }
    }

    /// The element's own first piece of text.
    pub fn text(&self) -> Option<&str> {
        self.nodes.iter().find_map(|node| if let Node::Text(text) = node { Some(text.as_str()) } else { None })
    }

    /// Replaces the element's own text.
    pub fn set_text(&mut self, text: impl ToString) {
        self.nodes.retain(|node| !matches!(node, Node::Text(_)));
        self.nodes.insert(0, Node::Text(text.to_string()));
    }

    /// The child elements.
    pub fn children(&self) -> impl Iterator<Item = &Element> {
        self.nodes.iter().filter_map(|node| if let Node::Element(child) = node { Some(child) } else { None })
    }

    /// The child elements, to edit.
    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Element> {
        self.nodes.iter_mut().filter_map(|node| if let Node::Element(child) = node { Some(child) } else { None })
    }

    /// The first child called `name`.
    pub fn child(&self, name: &str) -> Option<&Element> {
        self.children().find(|child| child.name == name)
    }

    /// The first child called `name`, which is added if there is none.
    pub fn child_or_new(&mut self, name: &str) -> &mut Element {
        if self.child(name).is_none() {
            self.nodes.push(Node::Element(Element::new(name)));
        }
        self.children_mut().find(|child| child.name == name).expect("the child was just added")
    }

    /// The element as indented XML.
    pub fn to_xml(&self) -> String {
        let mut xml = String::new();
        self.write(&mut xml, 0);
        xml
    }

    fn write(&self, xml: &mut String, indent: usize) {
        let name = &self.name;
        let _ = write!(xml, "{:indent$}<{name}", "");
        for attribute in &self.attributes {
            let _ = write!(xml, " {}=\"{}\"", attribute.name, xml_text(&attribute.value));
        }
        let _ = match self.nodes.as_slice() {
            [] => writeln!(xml, "/>"),
            [Node::Text(text)] => writeln!(xml, ">{}</{name}>", xml_text(text)),
            nodes => {
                xml.push_str(">\n");
                for node in nodes {
                    match node {
                        Node::Element(child) => child.write(xml, indent + 2),
                        Node::Text(text) => xml.push_str(&format!("{:indent$}  {}\n", "", xml_text(text))),
                        Node::Comment(comment) => write_comment(xml, comment, indent + 2),
                    }
                }
                writeln!(xml, "{:indent$}</{name}>", "")
            }
        };
    }
}

fn write_comment(xml: &mut String, comment: &str, indent: usize) {
    // XML forbids "--" in a comment, and "-" at its end.
    let comment = comment.replace("--", "- -").replace("--", "- -");
    let _ = writeln!(xml, "{:indent$}<!--{comment}{}-->", "", if comment.ends_with('-') { " " } else { "" });
}
