//! The bytes that go to the page: the length of some JSON, that JSON, and arrays that the GPU takes as they are.
//! `page/wire.js` is the other end.

use std::f32::consts::TAU;

use jps_web::Reply;
use serde_json::Value;

use crate::person::Person;
use crate::solid::Vertex;

const RECORD_BYTES: usize = 20;

/// After the JSON come `ids` of 8 bytes each, then `people` and `vertices` of 20 bytes each.
pub(crate) fn pack(mut head: Value, people: &[Person], with_ids: bool, vertices: &[Vertex]) -> Reply {
    let ids = if with_ids { people } else { &[] };
    head["counts"] = [ids.len(), people.len(), vertices.len()].as_slice().into();
    let mut text = head.to_string();
    text.extend(std::iter::repeat_n(' ', text.len().next_multiple_of(8) - text.len()));
    let mut bytes = Vec::with_capacity(8 + text.len() + 8 * ids.len() + RECORD_BYTES * (people.len() + vertices.len()));
    bytes.extend((text.len() as u64).to_le_bytes());
    bytes.extend(text.as_bytes());
    bytes.extend(ids.iter().flat_map(|person| person.id.to_le_bytes()));
    for person in people {
        let [low, high] = ((person.heading / TAU * 65536.0) as i32 as u16).to_le_bytes();
        let [along, across] = person.axes.map(|metres| (metres * 100.0 + 0.5) as u8);
        bytes.extend_from_slice(&record(person.at, [low, high, along, across], person.colour));
    }
    for vertex in vertices {
        bytes.extend_from_slice(&record(vertex.at, vertex.lift.to_le_bytes(), vertex.colour));
    }
    Reply::bytes(bytes)
}

#[inline]
fn record([x, y, z]: [f32; 3], more: [u8; 4], [red, green, blue]: [u8; 3]) -> [u8; RECORD_BYTES] {
    let mut record = [0; RECORD_BYTES];
    record.copy_from_slice(
        [x.to_le_bytes(), y.to_le_bytes(), z.to_le_bytes(), more, [red, green, blue, 255]].as_flattened(),
    );
    record
}
