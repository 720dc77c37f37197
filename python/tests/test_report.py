"""jps.report gives PedPy's figures, in PedPy's columns."""

import numpy as np
import pandas as pd
import pedpy
import pytest
import shapely

import jps
from jps import report

FLOOR = shapely.box(0, 0, 24, 3) - shapely.box(12, 1.3, 13, 1.7)
AREA = pedpy.MeasurementArea(shapely.box(7, 0, 9, 3))
LINE = pedpy.MeasurementLine([(9, 0), (9, 3)])


@pytest.fixture(scope="module")
def rows():
    """Two files of people at unlike speeds who sway, with their rows in no order."""
    random = np.random.default_rng(1)
    frame = np.arange(120)
    people = []
    for person in range(12):
        x = 0.3 + 0.5 * person + random.uniform(0.08, 0.12) * frame
        y = (0.6 if person % 2 else 2.4) + 0.2 * np.sin(frame / 7 + person)
        people.append(pd.DataFrame({"id": person, "frame": frame + 10, "x": x, "y": y}))
    return pd.concat(people).sample(frac=1, random_state=1).reset_index(drop=True)


@pytest.fixture(scope="module")
def ours(rows):
    return report.Trajectory(rows, 10, pedpy.WalkableArea(FLOOR))


@pytest.fixture(scope="module")
def theirs(rows):
    return pedpy.TrajectoryData(rows.sort_values(["id", "frame"]).reset_index(drop=True), 10.0)


def their_speeds(theirs, **more):
    how = pedpy.SpeedCalculation.BORDER_SINGLE_SIDED
    return pedpy.compute_individual_speed(traj_data=theirs, frame_step=5, speed_calculation=how, **more)


def assert_same(ours, theirs, keys=("frame",)):
    ours, theirs = (table.reset_index(drop=True).sort_values(list(keys)) for table in (ours[list(theirs)], theirs))
    assert len(ours) > 0
    assert ours.to_numpy() == pytest.approx(theirs.to_numpy(), abs=1e-6)


def test_speeds(ours, theirs):
    assert_same(report.speeds(ours), their_speeds(theirs, compute_velocity=True), ["id", "frame"])
    along = report.speeds(ours, movement_direction=(0, 2))
    assert_same(
        along, their_speeds(theirs, movement_direction=np.array([0, 1]), compute_velocity=True), ["id", "frame"]
    )


def test_method_a(ours, theirs):
    counts, passages = report.n_t(ours, LINE)
    their_counts, their_passages = pedpy.compute_n_t(traj_data=theirs, measurement_line=LINE)
    assert_same(counts, their_counts)
    assert_same(passages, their_passages, ["id"])
    flows = report.flow(ours, LINE, 20)
    first, window = passages["frame"][0], passages[passages["frame"] <= flows["frame"][0]]
    assert flows["flow"][0] == pytest.approx((len(window) - 1) * 10 / (window["frame"].max() - first))
    assert flows["mean_speed"].between(0.8, 1.3).all()


def test_method_b(ours, theirs):
    frames, _ = pedpy.compute_frame_range_in_area(traj_data=theirs, measurement_line=LINE, width=2)
    density = pedpy.compute_classic_density(traj_data=theirs, measurement_area=AREA)
    speed = pedpy.compute_passing_speed(frames_in_area=frames, frame_rate=10, distance=2)
    expected = frames.merge(speed).merge(pedpy.compute_passing_density(density_per_frame=density, frames=frames))
    assert_same(report.passing(ours, AREA, 2), expected, ["id"])


def test_method_c(ours, theirs):
    measured = report.classic(ours, AREA)
    assert_same(measured, pedpy.compute_classic_density(traj_data=theirs, measurement_area=AREA))
    speeds = their_speeds(theirs)
    assert_same(
        measured, pedpy.compute_mean_speed_per_frame(traj_data=theirs, individual_speed=speeds, measurement_area=AREA)
    )


@pytest.mark.parametrize("radius", [None, 0.9])
def test_method_d_and_its_cells(ours, theirs, radius):
    limit = radius and pedpy.Cutoff(radius=radius)
    cells = pedpy.compute_individual_voronoi_polygons(
        traj_data=theirs, walkable_area=pedpy.WalkableArea(FLOOR), cut_off=limit
    )
    density, parts = pedpy.compute_voronoi_density(individual_voronoi_data=cells, measurement_area=AREA)
    speed = pedpy.compute_voronoi_speed(
        traj_data=theirs,
        individual_speed=their_speeds(theirs),
        individual_voronoi_intersection=parts,
        measurement_area=AREA,
    )
    measured = report.voronoi(ours, AREA, cut_off=radius)
    assert_same(measured, density)
    assert_same(measured, speed)
    both = report.voronoi_cells(ours, cut_off=radius).merge(cells, on=["id", "frame"])
    assert len(both) == len(cells)
    assert both["density_x"].to_numpy() == pytest.approx(both["density_y"].to_numpy())
    assert shapely.area(both["polygon_x"].to_numpy()) == pytest.approx(1 / both["density_x"].to_numpy())


@pytest.mark.parametrize("method", ["voronoi", "classic", "gaussian"])
def test_a_profile_holds_everybody(ours, method):
    tiles = report.profile(ours, 0.1, method=method, frames=(40, 49), gaussian_width=0.3)
    assert len(tiles) == 240 * 30
    assert tiles["density"].sum() * 0.1**2 == pytest.approx(12, rel=0.01)
    assert 0.8 < tiles["speed"].median() < 1.3


def test_the_steady_state_leaves_out_filling_and_emptying():
    random = np.random.default_rng(1)
    density = np.concatenate([np.linspace(0.1, 2, 200), np.full(1000, 2), np.linspace(2, 0.1, 200)])
    density += random.normal(0, 0.03, len(density))
    series = pd.DataFrame({"frame": np.arange(1400), "density": density, "speed": 1.4 - 0.4 * density})
    for reference in (None, (400, 900)):
        longest = report.steady_states(series, reference=reference).iloc[0]
        assert [longest["first_frame"], longest["last_frame"]] == pytest.approx([200, 1200], abs=60)


def test_a_file_in_centimetres_is_loaded_in_metres(rows, ours, tmp_path):
    path = tmp_path / "experiment.txt"
    rows.assign(x=rows["x"] * 100, y=rows["y"] * 100, z=170).to_csv(path, sep=" ", header=False, index=False)
    loaded = report.load(path, unit="cm", frame_rate=10, geometry=FLOOR.wkt)
    assert_same(report.voronoi(loaded, AREA), report.voronoi(ours, AREA))
    assert loaded.walkable_area().equals(FLOOR)


def test_what_is_doubtful_gets_a_warning(rows, ours):
    with pytest.warns(jps.TrustWarning, match="50.0% of the area"):
        report.classic(ours, shapely.box(7, 0, 9, 6))
    with pytest.warns(jps.TrustWarning, match="rows lie outside"):
        report.voronoi(report.Trajectory(rows, 10, shapely.box(0, 0, 10, 3)), AREA)
    with pytest.warns(jps.TrustWarning, match="1 frame in 5"):
        thinned = report.Trajectory(rows[rows["frame"] % 5 == 0], 10)
    assert report.speeds(thinned)["speed"].mean() == pytest.approx(report.speeds(ours)["speed"].mean(), rel=0.01)


@pytest.mark.parametrize(
    ("cause", "misuse"),
    [
        ("no column y", lambda rows: report.Trajectory(rows.drop(columns="y"), 10)),
        ("x in row 3", lambda rows: report.Trajectory(rows.assign(x=rows["x"].where(rows.index != 3)), 10)),
        ("not a whole", lambda rows: report.Trajectory(rows.assign(frame=rows["frame"] / 10), 10)),
        ("twice", lambda rows: report.Trajectory(pd.concat([rows, rows]), 10)),
        ("frame rate", lambda rows: report.Trajectory(rows, 0)),
        ("no rows", lambda rows: report.speeds(report.Trajectory(rows[:0], 10))),
        ("needs the floor", lambda rows: report.voronoi(report.Trajectory(rows, 10), AREA)),
        (
            "all 1440 rows",
            lambda rows: report.voronoi_cells(report.Trajectory(rows.assign(x=rows["x"] + 99), 10, FLOOR)),
        ),
        ("tiles", lambda rows: report.profile(report.Trajectory(rows, 10, FLOOR), 1e-5)),
    ],
)
def test_bad_input_is_refused_with_its_cause(rows, cause, misuse):
    with pytest.raises(RuntimeError, match=cause):
        misuse(rows)


def test_gaps_and_rows_without_a_speed_are_named(rows):
    broken = report.Trajectory(rows[~rows["frame"].isin([40, 48])], 10)
    with pytest.warns(jps.TrustWarning) as caught:
        speeds = report.speeds(broken)
    assert "missing in 24 places" in str(caught[0].message) and "36 rows" in str(caught[1].message)
    assert set(speeds[speeds["speed"].isna()]["frame"]) == {43, 44, 45}
    assert speeds["speed"].min() > 0.7


def test_a_dataframe_in_the_wrong_unit_is_refused_and_a_line_off_the_floor_is_named(rows, ours):
    with pytest.raises(RuntimeError, match="probably cm or mm; correct the unit or the frame rate"):
        report.Trajectory(rows.assign(x=100 * rows["x"], y=100 * rows["y"]), 10)
    with pytest.warns(jps.TrustWarning, match="nobody is faster"):
        report.Trajectory(rows, 1 / 10)
    with pytest.warns(jps.TrustWarning, match="nobody crosses"):
        report.n_t(ours, [(900, 0), (900, 300)])


def test_pedpys_trajectory_and_a_geometry_file_will_do(theirs, ours, tmp_path):
    building = jps.Building()
    building.add_floor(FLOOR)
    building.save(tmp_path / "geo.xml")
    same = report.Trajectory(theirs, theirs.frame_rate, tmp_path / "geo.xml")
    assert_same(report.voronoi(same, AREA), report.voronoi(ours, AREA))
