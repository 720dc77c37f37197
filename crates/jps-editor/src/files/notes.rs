//! Comments that carry what was drawn, so that it need not be guessed back from what was made of it.
//!
//! Each holds a fingerprint of the elements that were made. If another program has changed those, they count.

use jps_input::{Element, Node};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

/// A kind of comment, by the words that it starts with.
pub(super) struct Note(pub &'static str);

impl Note {
    fn text<'a>(&self, node: &'a Node) -> Option<&'a str> {
        if let Node::Comment(text) = node { text.strip_prefix(self.0) } else { None }
    }

    pub fn is_in(&self, parent: &Element) -> bool {
        parent.nodes.iter().any(|node| self.text(node).is_some())
    }

    pub fn read<T: DeserializeOwned>(&self, parent: &Element) -> Option<T> {
        serde_json::from_str(parent.nodes.iter().find_map(|node| self.text(node))?).ok()
    }

    pub fn remove(&self, parent: &mut Element) {
        parent.nodes.retain(|node| self.text(node).is_none());
    }

    pub fn add(&self, parent: &mut Element, content: &impl Serialize) {
        if let Ok(json) = serde_json::to_string(content) {
            // A comment cannot hold "--".
            parent.nodes.push(Node::Comment(format!("{}{} ", self.0, json.replace("--", "\\u002d\\u002d"))));
        }
    }
}

/// It depends on names and values, and not on comments, blanks or the order of attributes.
pub(crate) fn fingerprint<'a>(elements: impl IntoIterator<Item = &'a Element>) -> String {
    fn spell(element: &Element, text: &mut String) {
        let mut attributes: Vec<_> = element.attributes.iter().collect();
        attributes.sort_unstable_by_key(|attribute| &attribute.name);
        text.extend(["<", &element.name]);
        for attribute in attributes {
            text.extend([" ", &attribute.name, "="]);
            text.extend(attribute.value.chars().filter(|c| !c.is_whitespace() && !c.is_control()));
        }
        text.push_str(element.text().unwrap_or(""));
        element.children().for_each(|child| spell(child, text));
        text.push('>');
    }
    let mut text = String::new();
    elements.into_iter().for_each(|element| spell(element, &mut text));
    Sha256::digest(text)[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}
