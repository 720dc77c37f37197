//! Floors that are made from rings.

use jps_report::{Floor, Point};

fn assert_is_even_odd(rings: &[Vec<Point>]) {
    let floor = Floor::new(rings).unwrap_or_else(|| panic!("{rings:?}"));
    for point in (0..400).map(|k| Point::new(f64::from(k) * 0.754_877 % 10.0, f64::from(k) * 0.569_841 % 10.0 + 0.01)) {
        let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let is_to_the_east = |(a, b): &(&Point, &Point)| {
            (a.y > point.y) != (b.y > point.y) && a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x) > point.x + 1e-3
        };
        let holds = floor.holds(Point::new(point.x + 1e-3, point.y));
        assert_eq!(holds, sides.filter(is_to_the_east).count() % 2 == 1, "{point} in {rings:?}");
    }
}

#[test]
fn rings_that_cross_and_retrace_each_other_still_give_the_floor() {
    let ring = |corners: &[[f64; 2]]| corners.iter().map(|&at| at.into()).collect();
    assert_is_even_odd(&[
        ring(&[[1., 1.], [8., 0.], [9., 9.], [0., 9.], [0., 0.]]),
        ring(&[[1., 1.], [2., 1.], [2., 2.], [5., 1.]]),
        ring(&[[30., 51012.], [10., 2.], [0., 0.]]),
    ]);
    let mut seed = 1u64;
    let mut draw = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((seed >> 40) % 7) as f64 * 1.7
    };
    for _ in 0..200 {
        assert_is_even_odd(&[(); 8].map(|()| (0..3).map(|_| Point::new(draw(), draw())).collect()));
    }
}
