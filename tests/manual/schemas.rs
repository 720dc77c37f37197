//! The elements and attributes that the schemas in `xsd/` declare.

use std::collections::{BTreeMap, BTreeSet};

use jps_input::{Document, Element};

use crate::common::in_repository;

const SCHEMAS: [&str; 6] = ["jps_events", "jps_geometry", "jps_ini_core", "jps_report", "jps_routing", "jps_types"];

/// What a name's description promises.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Promise {
    Effect,
    /// Results are the same with this value.
    NoEffect(String),
    SameAs(String),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    pub schema: &'static str,
    /// The type or the group that declares it.
    pub owner: String,
    pub name: String,
    /// An element's type. An attribute has none.
    pub holds: Option<String>,
    pub promise: Promise,
}

pub struct Schemas(BTreeMap<&'static str, Document>);

impl Schemas {
    pub fn load() -> Self {
        Self(SCHEMAS.map(|name| (name, Document::load(&in_repository(&format!("xsd/{name}.xsd"))).unwrap())).into())
    }

    /// All but the roots.
    pub fn names(&self) -> BTreeSet<Name> {
        let mut names = Vec::new();
        for (schema, document) in &self.0 {
            for owner in document.root.children().filter(|own| own.name == "xs:complexType") {
                self.gather(schema, owner, owner, &mut names);
            }
        }
        names.into_iter().collect()
    }

    /// The schema and the type of a file's root. Several have `<JPScore>`, so its first child decides.
    pub fn root_of(&self, root: &Element) -> (&'static str, String) {
        let first = &root.children().next().unwrap().name;
        let candidates = self.0.iter().filter_map(|(schema, document)| {
            let declared = document
                .root
                .children()
                .find(|own| own.name == "xs:element" && own.attribute("name") == Some(&root.name));
            Some((*schema, declared?.attribute("type")?.to_owned()))
        });
        let mut fitting =
            candidates.filter(|(schema, kind)| self.members(schema, kind).iter().any(|own| own.name == *first));
        fitting.next().unwrap_or_else(|| panic!("no schema has <{first}> in <{}>", root.name))
    }

    /// The attributes and children of a type.
    pub fn members(&self, schema: &'static str, kind: &str) -> Vec<Name> {
        let mut names = Vec::new();
        if let Some((schema, owner)) = self.definition(schema, "xs:complexType", kind) {
            self.gather(schema, owner, owner, &mut names);
        }
        names
    }

    fn definition(&self, schema: &'static str, tag: &str, name: &str) -> Option<(&'static str, &Element)> {
        [schema, "jps_types"].into_iter().find_map(|schema| {
            let mut all = self.0[schema].root.children();
            Some((schema, all.find(|own| own.name == tag && own.attribute("name") == Some(name))?))
        })
    }

    fn gather(&self, schema: &'static str, owner: &Element, parent: &Element, names: &mut Vec<Name>) {
        for child in parent.children() {
            if let Some(group) = child.attribute("ref") {
                let (schema, group) = self.definition(schema, &child.name, group).unwrap();
                self.gather(schema, group, group, names);
            } else if let Some(name) = child.attribute("name") {
                let description = child.child("xs:annotation").and_then(|own| own.child("xs:documentation")?.text());
                names.push(Name {
                    schema,
                    owner: owner.attribute("name").unwrap().into(),
                    name: name.into(),
                    holds: child.attribute("type").filter(|_| child.name == "xs:element").map(String::from),
                    promise: promise(description.unwrap()),
                });
            } else {
                self.gather(schema, owner, child, names);
            }
        }
    }
}

fn promise(description: &str) -> Promise {
    let word_after = |start: &str| Some(description.strip_prefix(start)?.split(['.', ' ']).next()?.to_owned());
    if let Some(other) = word_after("Another spelling of ") {
        Promise::SameAs(other)
    } else if let Some(only) = word_after("Always ") {
        Promise::NoEffect(only)
    } else if description.starts_with("No effect")
        || ["It has no effect.", "Results do not depend on it."].iter().any(|end| description.ends_with(end))
    {
        Promise::NoEffect("1".into())
    } else {
        Promise::Effect
    }
}
