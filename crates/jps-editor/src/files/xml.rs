//! Small edits of elements, which leave the rest of them alone.

use std::collections::BTreeMap;

use jps_geometry::Point;
use jps_input::{Element, Node, parse_number};

use super::Base;
use crate::drawing::{Drawing, Item, Kind};

pub(super) fn named<'a>(parent: &'a Element, name: &'a str) -> impl Iterator<Item = &'a Element> {
    parent.children().filter(move |child| child.name == name)
}

/// The element at the end of a path of names.
pub(super) fn descend<'a>(root: &'a Element, path: &[&str]) -> Option<&'a Element> {
    path.iter().try_fold(root, |element, name| element.child(name))
}

pub(super) fn number(element: &Element, name: &str) -> Option<f64> {
    parse_number(element.attribute(name)?)
}

pub(super) fn id(element: &Element, name: &str) -> Option<i64> {
    jps_input::Value::parse(element.attribute(name)?)
}

pub(super) fn point_of(element: &Element) -> Option<Point> {
    let [x, y] = [["px", "x"], ["py", "y"]].map(|names| names.into_iter().find_map(|name| number(element, name)));
    Some(Point::new(x?, y?))
}

pub(super) fn vertices(element: &Element) -> Vec<Point> {
    named(element, "vertex").filter_map(point_of).collect()
}

/// The corners of all its polygons, without the first once more.
pub(super) fn ring_of(element: &Element) -> Vec<Point> {
    let mut ring: Vec<Point> = named(element, "polygon").flat_map(vertices).collect();
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    ring
}

/// A micrometre is finer than any plan, and spares the file the noise of arithmetic.
pub(super) fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6 + 0.0
}

pub(super) fn point(name: &str, at: Point) -> Element {
    Element::new(name).with("px", rounded(at.x)).with("py", rounded(at.y))
}

pub(super) fn polyline(points: &[Point]) -> Element {
    Element::new("polygon").with_children(points.iter().map(|&at| point("vertex", at)))
}

pub(super) fn polygon(ring: &[Point]) -> Element {
    polyline(ring).with_children([point("vertex", ring[0])])
}

pub(super) fn attributes(element: &Element) -> BTreeMap<String, String> {
    element.attributes.iter().map(|attribute| (attribute.name.clone(), attribute.value.clone())).collect()
}

/// Sets an attribute, or with `None` removes it.
pub(super) fn assign(element: &mut Element, name: &str, value: Option<&str>) {
    match value {
        Some(value) if element.attribute(name) != Some(value) => element.set(name, value),
        Some(_) => {}
        None if element.attribute(name).is_some() => element.attributes.retain(|attribute| attribute.name != name),
        None => {}
    }
}

/// `old`, or a new element, with just these attributes.
pub(super) fn renewed<'a>(
    old: Option<&Element>,
    name: &str,
    wanted: impl Iterator<Item = (&'a str, &'a str)>,
) -> Element {
    let mut element = old.cloned().unwrap_or_else(|| Element::new(name));
    let mut wanted: Vec<(&str, &str)> = wanted.filter(|pair| !pair.1.trim().is_empty()).collect();
    wanted.sort_by_key(|pair| !pair.0.ends_with("id"));
    element.attributes.retain(|attribute| wanted.iter().any(|pair| pair.0 == attribute.name));
    wanted.into_iter().for_each(|(name, value)| element.set(name, value));
    element
}

/// Puts `children` in place of those with these names.
pub(super) fn replace(element: &mut Element, names: &[&str], children: impl IntoIterator<Item = Element>) {
    element.nodes.retain(|node| !matches!(node, Node::Element(child) if names.contains(&child.name.as_str())));
    element.nodes.extend(children.into_iter().map(Node::Element));
}

/// Keeps the children with this name for which `edit` says so.
pub(super) fn retain(parent: &mut Element, name: &str, mut edit: impl FnMut(&mut Element) -> bool) {
    parent
        .nodes
        .retain_mut(|node| if let Node::Element(child) = node { child.name != name || edit(child) } else { true });
}

/// A list in a document whose children are items.
pub(super) struct List {
    pub path: &'static [&'static str],
    /// The children's names, and the kinds that they are.
    pub members: &'static [(&'static str, Kind)],
}

impl List {
    fn kind_of(&self, element: &Element) -> Option<Kind> {
        self.members.iter().find(|member| member.0 == element.name).map(|member| member.1)
    }

    /// Each child with its place and an item that has its attributes and no points.
    pub fn read<'a>(&self, root: &'a Element) -> Vec<(usize, &'a Element, Item)> {
        let members = descend(root, self.path).into_iter().flat_map(Element::children);
        let members = members.filter_map(|child| Some((child, self.kind_of(child)?))).enumerate();
        members
            .map(|(place, (child, kind))| {
                (place, child, Item { kind, points: Vec::new(), attributes: attributes(child) })
            })
            .collect()
    }

    /// Brings the list up to date. `make` gets each item, its element if it had one, and whether it is unchanged.
    pub fn write(
        &self,
        root: &mut Element,
        (base, drawing): (&Base, &Drawing),
        mut make: impl FnMut(&Item, Option<&Element>, bool) -> Vec<Element>,
    ) {
        let is_member = |item: &Item| self.members.iter().any(|member| member.1 == item.kind);
        let known = base.drawing.items().filter(|(_, item)| is_member(item));
        let known: BTreeMap<usize, _> =
            known.filter_map(|(key, item)| Some((*base.origins.get(&key)?, (key, item)))).collect();
        let new: Vec<&Item> = drawing
            .items()
            .filter(|(key, item)| is_member(item) && !base.origins.contains_key(key))
            .map(|pair| pair.1)
            .collect();
        if known.is_empty() && new.is_empty() {
            return;
        }
        let (list, mut places) = (self.path.iter().fold(root, |element, name| element.child_or_new(name)), 0..);
        for node in std::mem::take(&mut list.nodes) {
            match &node {
                Node::Element(old)
                    if let Some((key, before)) = self.kind_of(old).and_then(|_| known.get(&places.next()?)) =>
                {
                    let made = drawing.0.get(key).map(|item| make(item, Some(old), **item == **before));
                    list.nodes.extend(made.into_iter().flatten().map(Node::Element));
                }
                _ => list.nodes.push(node),
            }
        }
        list.nodes.extend(new.into_iter().flat_map(|item| make(item, None, false)).map(Node::Element));
    }
}
