//! The places on all floors, and those that are kept from the start for the people who are sent to a refuge.

use std::collections::BTreeMap;

use jps_geometry::SubroomIndex;

use super::data::Project;
use super::facilities::{Bay, Refuge};
use super::people::Group;
use super::places::{PlaceIndex, Places, RefugePlace, Size};

/// One place in a refuge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Booking {
    pub bay: Bay,
    pub place: PlaceIndex,
    /// Of the refuge.
    pub share: f64,
}

#[derive(Debug, Default)]
pub(crate) struct Floors(BTreeMap<SubroomIndex, Places>);

impl Floors {
    /// A subroom has none until a place in it is asked for.
    pub fn get(&self, subroom: SubroomIndex) -> Option<&Places> {
        self.0.get(&subroom)
    }

    pub fn place(&self, booking: &Booking) -> &RefugePlace {
        self.0[&booking.bay.subroom].get(booking.place)
    }

    pub fn take(&mut self, booking: &Booking) {
        self.0.entry(booking.bay.subroom).and_modify(|places| places.take(booking.place));
    }

    pub fn give_back(&mut self, booking: &Booking) {
        self.0.entry(booking.bay.subroom).and_modify(|places| places.give_back(booking.place));
    }

    /// Places for all of a `party` in one bay of a refuge, or none at all.
    pub fn book(&mut self, project: &Project, refuge: &Refuge, bay: Bay, party: &[&Group]) -> Option<Vec<Booking>> {
        let sizes: Vec<Size> = party.iter().map(|group| group.own_size).collect();
        let places = self.0.entry(bay.subroom).or_insert_with(|| Places::new(project, bay.subroom));
        let places = places.reserve(project, refuge, bay, &sizes)?.into_iter().zip(party);
        Some(places.map(|(place, group)| Booking { bay, place, share: refuge.share_for(group) }).collect())
    }

    /// Places in an empty refuge for `people` in this order, up to the first who finds none.
    pub fn fill<'a>(
        &mut self,
        project: &Project,
        refuge: &Refuge,
        people: impl Iterator<Item = &'a Group>,
    ) -> Vec<Booking> {
        let mut load = 0.0;
        let book = |group: &Group| {
            load += refuge.share_for(group);
            let mut bays = refuge.bays.iter().filter(|_| load <= Refuge::FULL);
            bays.find_map(|&bay| self.book(project, refuge, bay, &[group])?.pop())
        };
        people.map_while(book).collect()
    }

    /// Places for all who are sent to the refuge at this place in the list. The largest get theirs first, since the
    /// others fit in between. If not all find one, none is kept, and the error tells how many did.
    pub fn book_those_sent(&mut self, project: &Project, refuge: usize) -> Result<Vec<Booking>, usize> {
        let mut groups: Vec<&Group> = project.sent_to(refuge).collect();
        let floor = |group: &Group| group.own_size.map_or(0.0, |[width, length]| width * length);
        groups.sort_by(|a, b| floor(b).total_cmp(&floor(a)));
        let people = groups.iter().flat_map(|&group| std::iter::repeat_n(group, group.number));
        let bookings = self.fill(project, &project.facilities.refuges[refuge], people.clone());
        if bookings.len() == people.count() {
            return Ok(bookings);
        }
        bookings.iter().for_each(|booking| self.give_back(booking));
        Err(bookings.len())
    }
}

impl Project {
    /// The groups that are sent to the refuge at this place in the list.
    pub(crate) fn sent_to(&self, refuge: usize) -> impl Iterator<Item = &Group> + Clone {
        self.groups.iter().filter(move |group| group.refuge == Some(refuge) && !group.is_assisted)
    }
}
