//! A list in a document whose children are made from items: groups, goals, Hlines or measurements.

use std::collections::{BTreeMap, HashMap, HashSet};

use jps_input::{Element, Node};
use serde::{Deserialize, Serialize};

use super::Base;
use super::notes::{Note, fingerprint};
use super::xml::{self, descend};
use crate::drawing::{Drawing, Item, Kind};

const DRAWN: Note = Note(" jpseditor keeps here how these were drawn: ");

pub(super) struct List {
    pub path: &'static [&'static str],
    /// The children's names, and the kinds that they are.
    pub members: &'static [(&'static str, Kind)],
}

/// The children that an item was read from.
#[derive(Clone)]
pub(super) struct Origin {
    /// Counted among the members.
    pub places: Vec<usize>,
    /// Whether a note has given the item. The children are then made anew whenever they are written.
    pub is_noted: bool,
}

pub(super) struct Member<'a> {
    pub origin: Origin,
    pub elements: Vec<&'a Element>,
    /// Unless it is noted, it has the element's attributes and no points.
    pub item: Item,
}

/// An item, and how to know the children in a row that were made from it.
#[derive(Serialize, Deserialize)]
struct Entry {
    item: Item,
    count: usize,
    first: String,
    all: String,
}

/// A group's sources count as a part of it.
fn fingerprint_with_sources(root: &Element, elements: &[&Element]) -> String {
    let groups: HashSet<_> =
        elements.iter().filter(|own| own.name == "group").map(|own| xml::id(own, "group_id")).collect();
    let sources = super::people::sources(root).filter(|source| groups.contains(&xml::id(source, "group_id")));
    fingerprint(elements.iter().copied().chain(sources))
}

/// See [`List::write`].
type Make<'a> = dyn FnMut(&Item, &[&Element], bool) -> Option<Vec<Element>> + 'a;

impl List {
    fn kind_of(&self, element: &Element) -> Option<Kind> {
        self.members.iter().find(|member| member.0 == element.name).map(|member| member.1)
    }

    fn takes(&self, item: &Item) -> bool {
        let kind = if item.get("occupied").is_some() { Kind::Group } else { item.kind };
        self.members.iter().any(|member| member.1 == kind)
    }

    pub fn elements<'a>(&self, root: &'a Element) -> Vec<&'a Element> {
        let children = descend(root, self.path).into_iter().flat_map(Element::children);
        children.filter(|child| self.kind_of(child).is_some()).collect()
    }

    /// A note counts only if `accepts` says so of its item.
    pub fn read<'a>(&self, root: &'a Element, accepts: &mut dyn FnMut(&Item) -> bool) -> Vec<Member<'a>> {
        let elements = self.elements(root);
        let mut entries = HashMap::<String, Vec<Entry>>::new();
        for entry in descend(root, self.path).and_then(|list| DRAWN.read::<Vec<Entry>>(list)).unwrap_or_default() {
            if entry.count > 0 && entry.item.check().is_ok() && self.takes(&entry.item) {
                entries.entry(entry.first.clone()).or_default().push(entry);
            }
        }
        let mut members = Vec::new();
        let mut place = 0;
        while let Some(&element) = elements.get(place) {
            let mut noted = || {
                let candidates = entries.get_mut(&fingerprint([element]))?;
                let is_true = |entry: &Entry| {
                    let own = elements[place..].get(..entry.count);
                    own.is_some_and(|own| fingerprint_with_sources(root, own) == entry.all)
                };
                Some(candidates.remove(candidates.iter().position(is_true)?)).filter(|entry| accepts(&entry.item))
            };
            let (item, count, is_noted) = match noted() {
                Some(entry) => (entry.item, entry.count, true),
                None => {
                    let kind = self.kind_of(element).unwrap_or(self.members[0].1);
                    (Item { kind, points: Vec::new(), attributes: xml::attributes(element) }, 1, false)
                }
            };
            let origin = Origin { places: (place..place + count).collect(), is_noted };
            members.push(Member { origin, elements: elements[place..place + count].to_vec(), item });
            place += count;
        }
        members
    }

    /// Brings the list up to date, and returns what it has made, for [`List::note`].
    ///
    /// `make` gets each item, the elements that it had, and whether they may stay. With `None` they do.
    pub fn write<'a>(
        &self,
        root: &mut Element,
        (base, drawing): (&Base, &'a Drawing),
        make: &mut Make<'_>,
    ) -> Vec<(&'a Item, Vec<Element>)> {
        let old = self.elements(root);
        let mut made = Vec::new();
        // What stands at each place from now on, if that changes.
        let mut replaced = BTreeMap::<usize, Vec<Element>>::new();
        for (key, before) in base.drawing.items().filter(|(_, item)| self.takes(item)) {
            let Some(Origin { places, is_noted }) = base.origins.get(&key) else { continue };
            let own: Vec<&Element> = places.iter().map(|&place| old[place]).collect();
            let mut new = Vec::new();
            if let Some(item) = drawing.0.get(&key).filter(|item| self.takes(item)) {
                let Some(elements) = make(item, &own, !is_noted && **item == *before) else { continue };
                made.push((&**item, elements.clone()));
                new = elements;
            }
            replaced.extend(places.iter().map(|&place| (place, std::mem::take(&mut new))));
        }
        let mut added = Vec::new();
        for (_, item) in drawing.items().filter(|(key, item)| self.takes(item) && !base.origins.contains_key(key)) {
            let elements = make(item, &[], false).unwrap_or_default();
            added.extend(elements.iter().cloned().map(Node::Element));
            made.push((item, elements));
        }
        if replaced.is_empty() && added.is_empty() {
            return made;
        }
        let list = self.path.iter().fold(root, |element, name| element.child_or_new(name));
        DRAWN.remove(list);
        let mut places = 0..;
        for node in std::mem::take(&mut list.nodes) {
            let is_member = matches!(&node, Node::Element(child) if self.kind_of(child).is_some());
            match is_member.then(|| replaced.remove(&places.next()?)).flatten() {
                Some(elements) => list.nodes.extend(elements.into_iter().map(Node::Element)),
                None => list.nodes.push(node),
            }
        }
        list.nodes.append(&mut added);
        made
    }

    pub fn note(&self, root: &mut Element, made: &[(&Item, Vec<Element>)]) {
        let entry = |(item, elements): &(&Item, Vec<Element>)| {
            let all = fingerprint_with_sources(root, &elements.iter().collect::<Vec<_>>());
            Some(Entry { item: Item::clone(item), count: elements.len(), first: fingerprint([elements.first()?]), all })
        };
        let entries: Vec<Entry> = made.iter().filter_map(entry).collect();
        if !entries.is_empty() {
            DRAWN.add(self.path.iter().fold(root, |element, name| element.child_or_new(name)), &entries);
        }
    }
}
