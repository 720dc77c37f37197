//! A building with a dog-leg stair, and people who stand about in it.

use jps_geometry::{Building, Point, Sketch};

/// On each storey a landing from x = 0 to 1.5, with a hall of this depth before it. Two flights of 1.2 m reach x = 4,
/// and a half landing 5.3. The flight that arrives from below runs along y = 0.
pub fn dog_leg(storeys: u32, height: f64, hall: f64) -> Sketch {
    let mut plan = Sketch::default();
    for z in (0..storeys).map(|storey| height * f64::from(storey)) {
        plan = plan.rectangle([0.0, 0.0, 1.5, 2.6]).at_height(z);
        if hall > 0.0 {
            plan = plan.rectangle([-hall, -3.0, 0.0, 6.0]).at_height(z).door([0.0, 0.8, 0.0, 1.8]);
        }
        if z == 0.0 {
            plan = plan.door([-hall, 1.0, -hall, 2.0]);
            continue;
        }
        let half = z - height / 2.0;
        plan = plan.rectangle([4.0, 0.0, 5.3, 2.6]).at_height(half);
        for (y, end) in [(0.0, z), (1.4, z - height)] {
            let [foot, head] =
                if end > half { [[4.0, y, half], [1.5, y, end]] } else { [[1.5, y, end], [4.0, y, half]] };
            plan = plan.rectangle([1.5, y, 4.0, y + 1.2]).rising(foot, head);
            plan = plan.door([1.5, y, 1.5, y + 1.2]).door([4.0, y, 4.0, y + 1.2]);
        }
    }
    plan
}

/// x, y and z of so many people, each in a random subroom. The subrooms must be rectangles.
pub fn standing_in(building: &Building, people: usize, mut seed: u64) -> Vec<[f64; 3]> {
    let mut share = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 11) as f64 / (1_u64 << 53) as f64
    };
    let person = |_| {
        let subroom = &building.subrooms()[(share() * building.subrooms().len() as f64) as usize];
        let inside = subroom.bounds().grown(-0.05);
        let at = Point::new(inside.min.x + share() * inside.size().x, inside.min.y + share() * inside.size().y);
        [at.x, at.y, subroom.plane.height(at)]
    };
    (0..people).map(person).collect()
}
