"""Geometries, placement, routing, writers and the notebook helpers, beside JuPedSim's."""

import importlib
import sqlite3

import h5py
import jupedsim
import numpy as np
import pedpy
import pytest
import shapely
from scenes import HALL, Scene, each_package, on_both

import jps

HOLE = [(9, 4), (11, 4), (11.2, 6), (9, 6.3)]
FLOOR = shapely.Polygon(HALL, [HOLE])
PLACES = {"polygon": FLOOR, "distance_to_agents": 0.9, "distance_to_polygon": 0.3, "seed": 7}
RINGS = {"center_point": (7, 5), "circle_segment_radii": [(0, 2), (3, 6)]}


@each_package
@pytest.mark.parametrize(
    "geometry",
    [FLOOR, FLOOR.wkt, shapely.MultiPolygon([FLOOR]), shapely.GeometryCollection([FLOOR, shapely.box(1, 1, 2, 2)])],
)
def test_a_geometry_is_a_shape_or_wkt(package, geometry):
    found = Scene(package, geometry=geometry).simulation.get_geometry()
    assert shapely.Polygon(found.boundary(), found.holes()).symmetric_difference(FLOOR).area < 1e-4
    assert shapely.from_wkt(found.as_wkt()).area == pytest.approx(FLOOR.area)


def test_excluded_areas_are_cut_out():
    found = Scene(jps, excluded_areas=[HOLE]).simulation.get_geometry()
    assert found.polygon.symmetric_difference(FLOOR).area < 1e-4


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        ("distribute_by_number", {"number_of_agents": 60}),
        ("distribute_by_density", {"density": 0.33}),
        ("distribute_until_filled", {}),
        ("distribute_by_percentage", {"percent": 40}),
        ("distribute_in_circles_by_number", {"numbers_of_agents": [4, 20], **RINGS}),
        ("distribute_in_circles_by_density", {"densities": [0.4, 0.3], **RINGS}),
    ],
)
def test_a_seed_gives_jupedsims_places(function, arguments):
    ours, theirs = on_both(lambda package: np.array(getattr(package.distributions, function)(**PLACES, **arguments)))
    assert ours == pytest.approx(theirs)
    assert len(ours) > 20


def test_the_routing_engine_gives_jupedsims_waypoints():
    def script(package):
        engine = package.RoutingEngine(FLOOR)
        ends = [((2, 5.5), (18, 5.4)), ((1, 1), (19, 2)), ((10, 1), (10.5, 9)), ((1, 3.9), (18, 3.9))]
        # JuPedSim names the end of a way that bends twice.
        ways = [np.array(list(dict.fromkeys(engine.compute_waypoints(*own)))) for own in ends]
        return ways, [engine.is_routable(point) for point in [(1, 1), (10, 5), (20, 5), (21, 5)]], engine.mesh()

    ours, theirs = on_both(script)
    for own, other in zip(ours[0], theirs[0], strict=True):
        assert own == pytest.approx(other)
    assert ours[1] == theirs[1]
    corners, triangles = ours[2]
    assert sum(shapely.Polygon([corners[k] for k in triangle]).area for triangle in triangles) == pytest.approx(
        FLOOR.area
    )
    assert len(triangles) == len(theirs[2][1])


def record(package, writer, path):
    scene = Scene(
        package, geometry=FLOOR, trajectory_writer=getattr(package, writer)(output_file=path, every_nth_frame=5)
    )
    route = scene.journey(scene.exit(18, 2))
    first = scene.add((2, 2), route)
    scene.add((2, 3), route)
    scene.simulation.iterate(203)
    scene.simulation._writer.close()
    return first


@pytest.mark.parametrize("reader", [jps, jupedsim])
def test_each_package_reads_both_sqlite_files_alike(reader, tmp_path):
    def script(package):
        path = tmp_path / f"{package.__name__}.sqlite"
        first = record(package, "SqliteTrajectoryWriter", path)
        recording = reader.Recording(str(path))
        assert (recording.num_frames, recording.fps, recording.frame(99).agents) == (41, 20, [])
        assert (recording.bounds().width, recording.bounds().center) == (20, (10, 5))
        assert recording.geometry().symmetric_difference(FLOOR).area < 1e-4
        assert recording.geometry_id_for_frame(0) == recording.geometry_id_for_frame(40)
        assert recording.frame(0).agents[0].position == (2, 2)
        assert len(pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=path).data) == 82
        return np.array([[own.id - first, *own.position, *own.orientation] for own in recording.frame(40).agents])

    ours, theirs = on_both(script)
    assert ours == pytest.approx(theirs, abs=1e-3)


def test_the_hdf5_file_has_jupedsims_layout(tmp_path):
    def script(package):
        path = tmp_path / f"{package.__name__}.h5"
        first = record(package, "Hdf5TrajectoryWriter", path)
        assert pedpy.load_walkable_area_from_ped_data_archive_hdf5(trajectory_file=path).area == pytest.approx(
            FLOOR.area
        )
        assert pedpy.load_trajectory_from_ped_data_archive_hdf5(trajectory_file=path).frame_rate == 20
        assert len(jps.report.load(path).data) == 82
        with h5py.File(path) as file:
            rows = file["trajectory"][:]
            rows["id"] -= first
            return set(file.attrs) - {"created"}, set(file["trajectory"].attrs), rows.dtype, np.array(rows.tolist())

    ours, theirs = on_both(script)
    assert ours[:3] == theirs[:3]
    assert ours[3] == pytest.approx(theirs[3], abs=1e-3)


@each_package
def test_a_writer_of_ones_own_sees_the_start_and_each_step(package):
    class Writer(package.TrajectoryWriter):
        calls = ()

        def begin_writing(self, simulation):
            self.calls += ("begin",)

        def write_iteration_state(self, simulation):
            self.calls += (simulation.iteration_count(),)

        def every_nth_frame(self):
            return 1

    writer = Writer()
    simulation = Scene(package, trajectory_writer=writer).simulation
    simulation.iterate(2)
    simulation.iterate()
    assert writer.calls == ("begin", 0, 1, 2, 3)


@pytest.mark.parametrize("writer", ["SqliteTrajectoryWriter", "Hdf5TrajectoryWriter"])
def test_all_frames_are_in_the_file_once_the_last_agent_has_left(writer, tmp_path):
    scene = Scene(jps, trajectory_writer=getattr(jps, writer)(output_file=tmp_path / "run"))
    scene.add((15, 5), scene.journey(scene.exit(18, 5)))
    [walk] = scene.walks()
    assert jps.report.load(tmp_path / "run").frame_range == (0, len(walk) // 4)


def test_a_file_can_be_read_during_the_run_and_a_second_run_replaces_it_whole(tmp_path):
    def start(y):
        writer = jps.SqliteTrajectoryWriter(output_file=tmp_path / "run.sqlite", commit_every_nth_write=10)
        scene = Scene(jps, trajectory_writer=writer)
        scene.add((2, y), scene.journey(scene.exit(18, y)))
        scene.simulation.iterate(50)
        return scene.simulation

    first = start(2)
    assert jps.Recording(tmp_path / "run.sqlite").num_frames == 10
    second = start(7)
    with pytest.raises(jps.TrajectoryWriter.Exception, match="replaced"):
        first.iterate(50)
    second.iterate(50)
    rows = second._writer.connection().execute("SELECT count(*), min(pos_y) FROM trajectory_data")
    assert rows.fetchone() == (26, 7)
    assert sqlite3.connect(tmp_path / "run.sqlite").execute("PRAGMA integrity_check").fetchone() == ("ok",)


@each_package
def test_the_notebook_helpers_give_pedpys_objects_and_a_figure(package, tmp_path):
    helpers = importlib.import_module(f"{package.__name__}.internal.notebook_utils")
    record(package, "SqliteTrajectoryWriter", tmp_path / "run.sqlite")
    data, area = helpers.read_sqlite_file(str(tmp_path / "run.sqlite"))
    assert isinstance(data, pedpy.TrajectoryData) and isinstance(area, pedpy.WalkableArea)
    assert (list(data.data), data.frame_rate) == (["frame", "id", "x", "y", "ox", "oy", "point"], 20)
    assert len(helpers.animate(data, area, every_nth_frame=10, title_note="A pair").frames) == 5


@each_package
def test_log_callbacks_are_taken(package):
    lines = []
    for level in ("debug", "info", "warning", "error"):
        getattr(package, f"set_{level}_callback")(lambda line, level=level: lines.append((level, line)))
    Scene(package).exit(18, 5)
    if package is jps:
        with pytest.warns(jps.TrustWarning):
            Scene(jps, dt=0.5)
        assert [level for level, _ in lines] == ["info", "debug", "info", "warning"]
    assert all(isinstance(line, str) for _, line in lines)
