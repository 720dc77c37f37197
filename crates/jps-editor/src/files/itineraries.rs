//! Itineraries. The file has each area in its step; the drawing has it as a place, which steps name.

use std::collections::HashMap;

use jps_input::Element;

use super::list::{List, Member};
use super::notes::{Note, fingerprint};
use super::{Base, xml, zones};
use crate::drawing::{Drawing, Item, Kind};
use crate::facilities::{Step, place_of, steps};
use crate::rooms::Floors;

const ITINERARIES: List = List { path: &["itineraries"], members: &[("itinerary", Kind::Itinerary)] };
/// Each place, with the fingerprint of a step that leads to it.
const PLACES: Note = Note(" jpseditor keeps here the places as they were drawn: ");
const STEPS: [&str; 4] = ["go", "wait", "queue", "choose"];
const OPTION: [&str; 2] = ["itinerary_id", "share"];

impl Base {
    pub(super) fn read_itineraries(&mut self, root: &Element, floors: &Floors<'_>) {
        let noted = root.child("itineraries").and_then(|list| PLACES.read::<Vec<(Item, String)>>(list));
        let mut ids = HashMap::new();
        for (place, print) in noted.unwrap_or_default() {
            if let Some(id) = place.id("id").filter(|_| place.kind == Kind::Place && place.check().is_ok()) {
                ids.entry(print).or_insert(id);
                self.drawing.add(place);
            }
        }
        for Member { origin, elements, item } in ITINERARIES.read(root, &mut |_| false) {
            let children = elements[0].children().filter(|child| STEPS.contains(&child.name.as_str()));
            let steps: Option<Vec<Step>> = children.map(|step| self.read_step(step, &mut ids, floors)).collect();
            if let Some(steps) = steps.and_then(|steps| serde_json::to_string(&steps).ok()) {
                self.add_member(origin, item.with("steps", steps));
            }
        }
    }

    /// `ids` are those of the places so far, by fingerprint.
    fn read_step(&mut self, element: &Element, ids: &mut HashMap<String, i64>, floors: &Floors<'_>) -> Option<Step> {
        let mut step = xml::attributes(element);
        let mut kind = element.name.as_str();
        match kind {
            "go" => {
                let print = fingerprint([element]);
                if !ids.contains_key(&print) {
                    let place =
                        zones::read(Item { kind: Kind::Place, points: Vec::new(), attributes: step }, element, floors)?;
                    place.check().ok()?;
                    let places = self.drawing.of(Kind::Place).filter_map(|own| own.1.id("id"));
                    let id = places.max().unwrap_or(0).saturating_add(1);
                    self.drawing.add(place.with("id", id));
                    ids.insert(print.clone(), id);
                }
                step = Step::from([("place".into(), ids[&print].to_string())]);
            }
            "wait" if step.contains_key("until") => kind = "until",
            "choose" => step = Step::from([("options".into(), xml::pairs_of(element, "option", OPTION))]),
            _ => {}
        }
        step.insert("step".into(), kind.into());
        Some(step)
    }

    /// If one of them or of their places has changed, all are made anew, so that the note fits them all.
    pub(super) fn write_itineraries(&self, root: &mut Element, drawing: &Drawing, floors: &Floors<'_>) {
        let go = |place: &Item, floors: &Floors<'_>| {
            let mut step = Element::new("go");
            zones::write(place, &mut step, floors);
            step
        };
        let places: Vec<(&Item, String)> =
            drawing.of(Kind::Place).map(|(_, place)| (place, fingerprint([&go(place, floors)]))).collect();
        let earlier = std::cell::LazyCell::new(|| Floors::new(&self.layout));
        let is_edited = drawing
            .changes(&self.drawing)
            .flatten()
            .flatten()
            .any(|item| matches!(item.kind, Kind::Place | Kind::Itinerary));
        // Another project may have changed the rooms since the note was written.
        let has_note = root.child("itineraries").is_some_and(|list| PLACES.is_in(list));
        if !is_edited && !has_note && places.iter().all(|(place, print)| fingerprint([&go(place, &earlier)]) == *print)
        {
            return;
        }
        let element_of = |step: Step| {
            let get = |name: &str| step.get(name).map_or("", String::as_str);
            let own = step.iter().map(|(name, value)| (name.as_str(), value.as_str())).filter(|pair| pair.0 != "step");
            match get("step") {
                "go" => place_of(&step, drawing).map_or_else(|| Element::new("go"), |place| go(place, floors)),
                "choose" => Element::new("choose").with_children(xml::from_pairs(get("options"), "option", OPTION)),
                "queue" => xml::renewed(None, "queue", own),
                _ => xml::renewed(None, "wait", own),
            }
        };
        ITINERARIES.write(root, (self, drawing), &mut |item, old, _| {
            let mut element =
                xml::renewed(old.first().copied(), "itinerary", item.pairs().filter(|own| own.0 != "steps"));
            xml::replace(&mut element, &STEPS, steps(item).into_iter().map(element_of));
            Some(vec![element])
        });
        if has_note {
            PLACES.remove(root.child_or_new("itineraries"));
        }
        if !places.is_empty() {
            PLACES.add(root.child_or_new("itineraries"), &places);
        }
    }
}
