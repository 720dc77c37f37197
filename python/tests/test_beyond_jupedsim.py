"""Storeys, presets, project files and arrays."""

import json
import subprocess

import numpy as np
import pytest
import shapely
from scenes import HALL, Scene, each_model

import jps

WELL = shapely.box(4, 3, 9, 5)


def two_storeys():
    building = jps.Building()
    floor = shapely.box(0, 0, 14, 8) - WELL
    building.add_floor(floor)
    building.add_floor(floor, height=3)
    building.add_stair(WELL, foot=(4, 4, 0), head=(9, 4, 3))
    building.add_door((9, 3, 3), (9, 5, 3))
    building.add_door((4, 3), (4, 5), height=0)
    building.add_exit((0, 3), (0, 5), height=0)
    return building


def crowded(model, seed=0, **more):
    simulation = jps.Simulation(model=model, geometry=two_storeys(), seed=seed, **more)
    area = {"polygon": shapely.box(9.5, 0, 14, 8), "distance_to_agents": 0.5, "distance_to_polygon": 0.3}
    for x, y in jps.distribute_by_number(number_of_agents=40, seed=1, **area):
        simulation.add_agent(jps.PresetAgentParameters(position=(x, y, 3)))
    return simulation


@each_model
def test_a_journey_leads_down_a_stair_at_a_stairs_speed(model):
    scene = Scene(jps, model, two_storeys())
    waypoint = scene.simulation.add_waypoint_stage((12, 7, 3), 0.5)
    below = scene.simulation.add_exit_stage(shapely.box(11, 6, 13, 7.5), height=0)
    agent = scene.simulation.agent(scene.add((2, 7, 3), scene.journey(waypoint, below), desired_speed=1.0))
    scene.iterate_until(lambda: agent.height <= 1.5)
    assert agent.stage_id == below
    assert np.hypot(*agent.velocity) == pytest.approx(0.485, abs=0.03)
    assert scene.simulation.run()["evacuated"] == 1


def test_a_place_on_several_floors_needs_a_height():
    with pytest.raises(RuntimeError, match="several floors, at 0.00 m"):
        Scene(jps, geometry=two_storeys()).simulation.add_waypoint_stage((12, 7), 0.5)


def test_a_storeys_number_does_not_pass_for_a_height():
    with pytest.raises(RuntimeError, match="not a storey's number"):
        crowded(jps.Preset()).add_agent(jps.PresetAgentParameters(position=(2, 2, 1)))


def leaving_by_a_stage(preset, floor, stage):
    simulation = jps.Simulation(model=jps.Preset(preset), geometry=floor)
    stage = simulation.add_exit_stage(stage)
    route = {"stage_id": stage, "journey_id": simulation.add_journey(jps.JourneyDescription([stage]))}
    area = {"polygon": shapely.box(0, 0, 7, 8), "distance_to_agents": 0.5, "distance_to_polygon": 0.3}
    for place in jps.distribute_by_number(number_of_agents=40, seed=1, **area):
        simulation.add_agent(jps.PresetAgentParameters(position=place, **route))
    return simulation.run()["evacuation_time"]


@pytest.mark.parametrize(("preset", "flow"), [("design", 1.3 * 0.7), ("default", 1.9 * 1.1)])
def test_an_exit_stage_that_takes_more_than_a_door_would_is_named(preset, flow):
    room = shapely.box(0, 0, 8, 8)
    with pytest.warns(jps.TrustWarning, match="where a door of 1.0 m passes"):
        leaving_by_a_stage(preset, room, shapely.box(7.5, 3.5, 8, 4.5))
    time = leaving_by_a_stage(preset, room | shapely.box(8, 3.5, 10, 4.5), shapely.box(9, 3.5, 10, 4.5))
    assert 1 < time / (40 / flow) < 1.3


def test_the_design_preset_limits_a_given_speed_and_keeps_its_share_on_stairs():
    for given, level, down in [(1.6, 1.19, None), (0.6, 0.6, 0.6 * 0.485)]:
        scene = Scene(jps, geometry=two_storeys())
        scene.simulation = jps.Simulation(model=jps.Preset("design"), geometry=two_storeys(), seed=1)
        new = jps.PresetAgentParameters(position=(13.5, 4, 3), desired_speed=given)
        agent = scene.simulation.agent(scene.simulation.add_agent(new))
        scene.iterate_until(lambda agent=agent: agent.position[0] < 11)
        assert np.hypot(*agent.velocity) == pytest.approx(level, abs=0.01)
        scene.iterate_until(lambda agent=agent: agent.height < 1.5)
        assert down is None or np.hypot(*agent.velocity) == pytest.approx(down, abs=0.005)


@pytest.mark.parametrize("kind", [jps.SqliteTrajectoryWriter, jps.Hdf5TrajectoryWriter])
def test_a_writer_serves_one_simulation(kind, tmp_path):
    writer = kind(output_file=tmp_path / "run")
    Scene(jps, trajectory_writer=writer).simulation.iterate()
    with pytest.raises(jps.TrajectoryWriter.Exception, match="a new writer"):
        Scene(jps, trajectory_writer=writer).simulation.iterate()


def test_the_presets_empty_a_building_and_the_design_takes_longer():
    presets = [jps.Preset(), jps.Preset("design"), jps.Preset("design", door_flow=0.5)]
    times = [crowded(preset).run()["evacuation_time"] for preset in presets]
    assert 20 < times[0] < times[1] < times[2]
    assert crowded(jps.Preset()).run()["evacuation_time"] == times[0]
    assert crowded(jps.Preset(), seed=1).run()["evacuation_time"] != times[0]


def test_a_run_that_does_not_empty_the_building_warns():
    simulation = crowded(jps.Preset())
    simulation.set_door(0, "close")
    with pytest.warns(jps.TrustWarning, match="before everybody was out"):
        assert simulation.run()["evacuation_time"] is None
    simulation.set_door(0, "open")
    held = next(simulation.agents()).id
    simulation.hold_agent(held)
    simulation.iterate(2000)
    assert simulation.crowd().ids.tolist() == [held]
    simulation.hold_agent(held, False)
    assert simulation.run()["evacuated"] == 40
    assert simulation.agent_table().set_index("id")["exit_time"].idxmax() == held


def test_agents_of_a_preset_stand_still_in_a_queue():
    simulation = jps.Simulation(model=jps.Preset(), geometry=HALL)
    places = [(10 - 0.8 * k, 5) for k in range(4)]
    queue = simulation.add_queue_stage(places)
    journey = simulation.add_journey(jps.JourneyDescription([queue]))
    for x in (6, 4.5, 3, 1.5):
        simulation.add_agent(
            jps.PresetAgentParameters(position=(x, 5), journey_id=journey, stage_id=queue, desired_speed=1.3)
        )
    simulation.iterate(1200)
    assert simulation.crowd().positions == pytest.approx(np.array(places), abs=0.26)
    assert not simulation.crowd().velocities.any()
    assert not any(simulation.summary()["corrections"].values())


def test_a_trajectory_of_several_storeys_is_measured_on_each(tmp_path):
    simulation = crowded(
        jps.Preset(), trajectory_writer=jps.SqliteTrajectoryWriter(output_file=tmp_path / "run.sqlite")
    )
    simulation.run()
    trajectory = jps.report.load(tmp_path / "run.sqlite")
    area = shapely.box(9, 0, 14, 8)
    assert [jps.report.classic(trajectory, area, height=z)["density"][0] for z in (0, 3)] == [0, 1]
    assert jps.report.voronoi(trajectory, area, height=0)["density"][0] == 0
    assert jps.report.profile(trajectory, 1, method="classic", storey=1, frames=(0, 0))["density"].sum() == 40
    with pytest.raises(RuntimeError, match="floors over each other"):
        jps.report.classic(trajectory, area)
    with pytest.raises(jps.TrajectoryWriter.Exception, match="one floor"):
        crowded(jps.Preset(), trajectory_writer=jps.Hdf5TrajectoryWriter(output_file=tmp_path / "run.h5")).iterate()


def test_a_building_is_saved_and_loaded_with_its_ramp_and_escalator(tmp_path):
    building = jps.Building()
    building.add_floor(shapely.box(0, 0, 4, 2))
    building.add_escalator(shapely.box(4, 0, 10, 2), (4, 1, 0), (10, 1, 3), "up", speed=0.6)
    building.add_ramp(shapely.box(10, 0, 20, 2), (10, 1, 3), (20, 1, 3.5))
    for x in (4, 10):
        building.add_door((x, 0), (x, 2))
    building.save(tmp_path / "geometry.xml")
    scene = Scene(jps, geometry=jps.Building.load(tmp_path / "geometry.xml"))
    agent = scene.simulation.agent(scene.add((1, 1), scene.journey(scene.exit(19, 1))))
    scene.iterate_until(lambda: agent.position[0] >= 7)
    assert agent.velocity[0] >= 0.599
    with pytest.warns(jps.TrustWarning, match=r"exit stage at \(19.00, 1.00\) is 3.5 m above the ground"):
        scene.iterate_until(lambda: agent.position[0] >= 15)
    assert agent.height == pytest.approx(3.25, abs=0.01)


def test_a_project_file_gives_jpscores_figures_and_takes_more_agents(tmp_path):
    subprocess.run(["jpscore", "demo", "bottleneck", tmp_path / "demo"], check=True)
    ini = tmp_path / "demo" / "ini.xml"
    subprocess.run(["jpscore", ini, "--seed", "5", "--summary", tmp_path / "summary.json"], check=True)
    expected = json.loads((tmp_path / "summary.json").read_text())
    simulation = jps.Simulation.from_project(ini, seed=5)
    start = next(simulation.agents()).position
    summary = simulation.run()
    assert summary == {key: expected[key] for key in summary}
    group = int(simulation.agent_table()["group"][0])
    assert simulation.add_agent(jps.PresetAgentParameters(position=start, group=group)) == summary["agents"] + 1
    assert simulation.run()["evacuated"] == summary["agents"] + 1


def test_arrays_read_and_steer_everybody():
    scene = Scene(jps)
    route = scene.journey(scene.simulation.add_direct_steering_stage())
    ids = [scene.add((2, y), route) for y in (2, 5, 8)]
    simulation = scene.simulation
    simulation.steer(ids, velocities=[(1, 0), (0.5, 0), (0, 0)])
    simulation.iterate(100)
    crowd = simulation.crowd()
    assert crowd.ids.tolist() == ids
    assert crowd.positions == pytest.approx(np.array([(3, 2), (2.5, 5), (2, 8)]), abs=1e-4)
    assert crowd.velocities == pytest.approx(np.array([(1, 0), (0.5, 0), (0, 0)]), abs=1e-4)
    simulation.steer(crowd.ids, positions=crowd.positions + (10, 0), targets=crowd.positions + (5, 0), desired_speeds=2)
    simulation.iterate(100)
    assert simulation.crowd().positions == pytest.approx(crowd.positions + (8, 0), abs=1e-3)
    with pytest.raises(ValueError, match="shape"):
        simulation.steer(ids, targets=[(1, 1), (2, 2)])
    with pytest.raises(RuntimeError, match=f"agent {ids[1]}: .* not on the floor"):
        simulation.steer(ids, targets=[(1, 1), (-2, 2), (3, 3)])
