//! The 15 tests of the JuPedSim 0.7 user's guide, chapter 4.

mod crowds;
mod run_time;
mod walkers;

use super::Entry;

pub(super) const TESTS: [Entry; 15] = [
    ("Corridor", "One person at 1 m/s is timed over 10 m, with each exit-crossing strategy.", walkers::corridor),
    ("Turned corridor", "The same corridor, turned by 45°.", walkers::turned_corridor),
    (
        "Desired direction",
        "One person starts at random beside one exit and has the other as their goal; 40 seeds and each strategy.",
        walkers::desired_direction,
    ),
    ("Passing somebody", "One person meets another who stands in a corridor 4 m wide.", walkers::passing),
    ("No room to pass", "One person meets another who stands in a corridor 0.8 m wide.", walkers::no_room),
    ("Several targets", "One person at 1 m/s is timed over 10 m with four crossings in them.", walkers::targets),
    (
        "Choice of exit",
        "A room has two doors to a corridor. Two groups of three go by different routers; then 100 at 1 m/s by one.",
        crowds::choice_of_exit,
    ),
    ("Obstacle", "Two people have an obstacle between them and the exit.", walkers::obstacle),
    (
        "Threads",
        "100 people at a bottleneck on 1 to 8 threads with 10 seeds, and 2,000 in a hall, since few use one thread.",
        run_time::threads,
    ),
    (
        "Neighbour search",
        "50 people pass a bottleneck, and 160 walk before it for 0.25 s, with neighbour lists and with a search over \
         all pairs in every step; 10 seeds.",
        run_time::neighbour_search,
    ),
    ("Rooms and subrooms", "One layout is written as three rooms, and as one room; 10 seeds.", crowds::subrooms),
    ("Visibility", "Two people walk past two others who stand just behind a wall.", walkers::visibility),
    (
        "Flow through a bottleneck",
        "60 people pass a bottleneck 2 m long, of seven widths; 10 seeds, and 3 for the classic parameters.",
        crowds::bottleneck_flow,
    ),
    ("Uniform placement", "2,000 people are placed in 100 m × 100 m, with 1,000 seeds.", crowds::placement),
    ("Run time", "3,500 people leave a hall, on one thread and on two.", run_time::large_crowd),
];
