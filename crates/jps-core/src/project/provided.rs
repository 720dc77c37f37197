//! The values of lifts, refuges and helpers in words, since their defaults stand in no file.

use jps_input::list;

use super::bookings::Floors;
use super::data::Project;
use super::facilities::Refuge;
use super::lift::{Lift, ServiceOrder};
use super::mobility::Mobility;
use super::times::Law;

impl Project {
    /// The name and the values of each lift, each refuge and each profile that is assisted.
    pub fn provisions(&self) -> Vec<(String, String)> {
        let mut lines: Vec<_> = self.facilities.lifts.iter().map(of_lift).collect();
        lines.extend(self.facilities.refuges.iter().map(|refuge| of_refuge(self, refuge)));
        for group in self.groups.iter().filter(|group| group.with_helpers.is_some()) {
            let line = of_help(&group.mobility);
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
        lines
    }
}

fn of_lift(lift: &Lift) -> (String, String) {
    let rounded = |value: f64| (value * 1e3).round() / 1e3 + 0.0;
    let order = match lift.order {
        ServiceOrder::TopDown => "the highest storey first",
        ServiceOrder::BottomUp => "the lowest storey first",
        ServiceOrder::FirstCall => "the first call first",
    };
    let has_priorities = lift.stops.iter().any(|stop| stop.priority.is_some());
    let cars = if lift.cars == 1 { "1 car".into() } else { format!("{} cars, each", lift.cars) };
    let parts = [
        lift.caption.clone(),
        format!("{cars} {} m wide and {} m deep, for {} people on foot", lift.width, lift.depth, lift.capacity),
        format!("{} m/s, {} m/s², {} m/s³", lift.speed, lift.acceleration, lift.jerk),
        format!(
            "doors of {} m open in {} s and close in {} s",
            rounded(lift.door_width),
            lift.opening_time,
            lift.closing_time
        ),
        format!("{} s for a person to get in or out", lift.transfer_time),
        format!("stops at the heights {} m", list(lift.stops.iter().map(|stop| rounded(stop.height)))),
        format!("serves {}{order}", if has_priorities { "the stops with a priority, then " } else { "" }),
        if lift.profiles.is_empty() { "for all".into() } else { format!("kept for {}", list(&lift.profiles)) },
        format!("ready at {} s", lift.start_time),
        lift.out_of_service.map_or("never out of service".into(), |time| format!("out of service from {time} s")),
    ];
    (format!("Lift {}", lift.id), parts[usize::from(lift.caption.is_empty())..].join("; "))
}

fn of_refuge(project: &Project, refuge: &Refuge) -> (String, String) {
    /// A refuge's places are counted up to so many: for wheelchairs or beds, and for people on foot.
    const MOST_COUNTED: [usize; 2] = [100, 2000];
    let mut profiles = Vec::new();
    let mut places = Vec::new();
    let mut is_short = false;
    for group in project.groups.iter().filter(|group| !group.is_assisted) {
        if profiles.contains(&&group.mobility.name) {
            continue;
        }
        profiles.push(&group.mobility.name);
        let most = MOST_COUNTED[usize::from(group.own_size.is_none())];
        let count = Floors::default().fill(project, refuge, std::iter::repeat_n(group, most)).len();
        let more = if count == most { " or more" } else { "" };
        is_short |= refuge.capacity.is_some_and(|people| count < people.min(most));
        places.push(format!("{count}{more} ({})", group.mobility.name));
    }
    let places = places.join(" or ");
    let capacity = match refuge.capacity {
        Some(people) if is_short => format!("a given capacity of {people}, but places for {places}"),
        Some(people) => format!("a given capacity of {people}"),
        None => format!("by that floor a capacity of {places}"),
    };
    let caption = if refuge.caption.is_empty() { String::new() } else { format!("{}; ", refuge.caption) };
    (format!("Refuge {}", refuge.id), format!("{caption}{:.1} m²; {capacity}", refuge.area.floor))
}

fn of_help(mobility: &Mobility) -> (String, String) {
    let Mobility { name, helpers, preparation_time, handover_time, assisted_speed, .. } = mobility;
    let mean = (preparation_time.mean() * 10.0).round() / 10.0;
    let is_fixed = matches!(preparation_time.law, Law::Normal(normal) if normal.sigma == 0.0);
    let preparation = if is_fixed { format!("{mean} s") } else { format!("a drawn time of about {mean:.0} s") };
    let [up, down] =
        mobility.assisted_stair_speeds.map(|speed| if speed > 0.0 { format!("{speed} m/s") } else { "not".into() });
    let values = format!(
        "{helpers} helper{}; {preparation} to prepare; {handover_time} s to hand \
             over; {assisted_speed} m/s on the level, {down} down stairs, {up} up stairs",
        if *helpers == 1 { "" } else { "s" }
    );
    (format!("Help for the profile \"{name}\""), values)
}
