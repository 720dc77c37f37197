//! What people believe about doors.

use std::collections::{BTreeMap, HashMap};

use jps_geometry::DoorIndex;

use crate::crowd::Belief;
use crate::scene::{DoorNews, Doors};

type AllNews = BTreeMap<DoorIndex, DoorNews>;

/// Every [`Belief`] that there has been. People with the same beliefs share one, and none changes once it is made.
#[derive(Debug)]
pub(crate) struct Beliefs {
    news: Vec<AllNews>,
    known: HashMap<AllNews, Belief>,
    merged: HashMap<(Belief, Belief), Belief>,
}

impl Beliefs {
    pub fn new() -> Self {
        let known = HashMap::from([(AllNews::new(), Belief::default())]);
        Self { news: vec![AllNews::new()], known, merged: HashMap::new() }
    }

    /// The newest that somebody knows of a door.
    pub fn news_of(&self, doors: &Doors, belief: Belief, door: DoorIndex) -> DoorNews {
        let announced = doors.announced(door);
        self.news[belief.0 as usize].get(&door).map_or(announced, |&own| own.max(announced))
    }

    pub fn believes_closed(&self, doors: &Doors, belief: Belief, door: DoorIndex) -> bool {
        self.news_of(doors, belief, door).is_closed
    }

    /// The doors that somebody has learnt to be closed.
    pub fn learnt_closed(&self, belief: Belief) -> impl Iterator<Item = DoorIndex> {
        self.news[belief.0 as usize].iter().filter(|(_, news)| news.is_closed).map(|(door, _)| *door)
    }

    /// `belief` with `news`, where the newer news of a door wins.
    pub fn with(&mut self, belief: Belief, news: impl IntoIterator<Item = (DoorIndex, DoorNews)>) -> Belief {
        let mut all = self.news[belief.0 as usize].clone();
        for (door, news) in news {
            let known = all.entry(door).or_insert(news);
            *known = news.max(*known);
        }
        *self.known.entry(all).or_insert_with_key(|all| {
            self.news.push(all.clone());
            Belief(self.news.len() as u32 - 1)
        })
    }

    pub fn merge(&mut self, own: Belief, told: Belief) -> Belief {
        if let Some(&merged) = self.merged.get(&(own, told)) {
            return merged;
        }
        let merged = self.with(own, self.news[told.0 as usize].clone());
        self.merged.insert((own, told), merged);
        merged
    }
}
