"""Each model walks as JuPedSim's does."""

import dataclasses
import warnings

import jupedsim
import numpy as np
import pytest
import shapely
from scenes import HALL, MODELS, Scene, each_model, farthest_apart, on_both

import jps

CORNER = [(0, 0), (10, 0), (10, 10), (8, 10), (8, 2), (0, 2)]
PILLAR = shapely.Polygon(HALL, [[(9, 3.5), (11.3, 3.9), (11, 6.4), (9.2, 6)]])
ZIGZAG = [(0, 0), (7, 0), (7, 5), (9, 5.3), (9, 0.4), (16, 0), (16, 3), (12, 3.2), (12, 8), (4, 8.3), (4, 3), (0, 3)]
WALKS = {
    "straight": (HALL, (1, 4), [], (18, 6)),
    "by waypoints": (HALL, (1, 4), [(6, 7), (9, 3)], (18, 6)),
    "beside a wall": (HALL, (1, 0.45), [], (18, 0.6)),
    "round a corner": (CORNER, (1, 1), [], (9, 9)),
    "round a pillar": (PILLAR, (2, 5.5), [], (18, 5.2)),
    "through a zigzag": (ZIGZAG, (1, 1), [], (15, 1.5)),
}
OTHER_VALUES = {
    MODELS[0]: (
        {"strength_neighbor_repulsion": 4, "range_neighbor_repulsion": 0.25},
        {"time_gap": 0.7, "radius": 0.26},
    ),
    MODELS[1]: (
        {},
        {"strength_neighbor_repulsion": 3, "range_neighbor_repulsion": 0.3, "range_geometry_repulsion": 0.1},
    ),
    MODELS[2]: ({"pushout_strength": 0.2}, {"strength_neighbor_repulsion": 5, "reaction_time": 0.5, "radius": 0.24}),
    MODELS[3]: ({"strength_neighbor_repulsion": 0.5}, {"mass": 2, "tau": 0.7, "a_v": 0.4, "speed": 0.5, "b_max": 0.3}),
    MODELS[4]: ({"body_force": 60000}, {"mass": 60, "agent_scale": 900, "force_distance": 0.3, "velocity": (0.3, 0.1)}),
}


@each_model
@pytest.mark.parametrize("walk", WALKS)
def test_one_persons_walk_agrees_within_2_cm(model, walk):
    geometry, start, waypoints, end = WALKS[walk]

    def script(package):
        scene = Scene(package, model, geometry)
        stages = [scene.simulation.add_waypoint_stage(point, 0.5) for point in waypoints]
        scene.add(start, scene.journey(*stages, scene.exit(*end)))
        walks = scene.walks()
        assert scene.simulation.agent_count() == 0
        return walks

    assert farthest_apart(*on_both(script)) < 0.02


@each_model
@pytest.mark.parametrize("has_other_values", [False, True])
@pytest.mark.parametrize(
    ("start", "end", "speed"), [((17, 5.3), (2, 5.3), 1.0), ((5, 5.2), (18, 5.6), 0.5), ((9, 1.3), (9.4, 9), 0.7)]
)
def test_a_pair_that_meets_overtakes_or_crosses_agrees_within_5_cm(model, has_other_values, start, end, speed):
    settings, values = OTHER_VALUES[model] if has_other_values else ({}, {})

    def script(package, is_alone=False):
        scene = Scene(package, model, settings=settings)
        scene.add((3, 5), scene.journey(scene.exit(18, 5)), desired_speed=1.3, **values)
        if not is_alone:
            scene.add(start, scene.journey(scene.exit(*end)), desired_speed=speed)
        return scene.walks()

    ours, theirs = on_both(script)
    assert farthest_apart(ours, theirs) < 0.05
    [alone] = script(jps, is_alone=True)
    assert np.abs(ours[0][: len(alone) - 2] - alone[:-2]).max() > 0.02, "the two must act on each other"


@each_model
@pytest.mark.filterwarnings("ignore::jps.TrustWarning")
def test_the_mean_flow_through_a_bottleneck_agrees_within_a_tenth(model):
    room = shapely.union_all([shapely.box(0, 0, 8, 8), shapely.box(8, 3, 10, 5), shapely.box(10, 0, 15, 8)])

    def flow(package, seed):
        scene = Scene(package, model, room)
        route = scene.journey(scene.exit(14, 4))
        area = {"polygon": shapely.box(0, 0, 7, 8), "distance_to_agents": 0.7, "distance_to_polygon": 0.45}
        for position in package.distribute_by_number(number_of_agents=50, seed=seed, **area):
            scene.add(position, route)
        times = []
        while len(times) < 45 and scene.simulation.elapsed_time() < 200:
            scene.simulation.iterate()
            times += [scene.simulation.elapsed_time()] * len(scene.simulation.removed_agents())
        return 40 / (times[44] - times[4])

    ours, theirs = on_both(lambda package: np.mean([flow(package, seed) for seed in range(1, 7)]))
    assert ours == pytest.approx(theirs, rel=0.1)


@each_model
def test_the_defaults_are_jupedsims(model):
    for name in (model, f"{model}AgentParameters"):
        ours, theirs = getattr(jps, name)(), getattr(jupedsim, name)()
        names = {field.name for field in dataclasses.fields(theirs)} - {"rng_seed"}
        assert {name: getattr(ours, name) for name in names} == {name: getattr(theirs, name) for name in names}


@each_model
def test_each_value_of_a_live_agent_can_be_read_and_set(model):
    old = {"v0", "e0"}
    names = [name for name in dir(getattr(jupedsim, f"{model}State")) if name[0] != "_" and name == name.lower()]

    def script(package):
        scene = Scene(package, model)
        agent = scene.simulation.agent(scene.add((3, 5), scene.journey(scene.exit(18, 5))))
        values = {}
        for name in sorted(set(names) - old):
            values[name] = [getattr(agent.model, name)]
            setattr(agent.model, name, (0.5, 0.25) if isinstance(values[name][0], tuple) else 0.375)
            values[name].append(getattr(agent.model, name))
        return values

    ours, theirs = on_both(script)
    assert ours == theirs


@each_model
def test_a_value_that_is_set_during_the_run_acts_at_once(model):
    def script(package):
        scene = Scene(package, model)
        agent = scene.add((3, 5), scene.journey(scene.exit(18, 5)))

        def change(step):
            if step in (200, 400):
                scene.simulation.agent(agent).model.desired_speed = 0.3 if step == 200 else 1.7

        return scene.walks(before_step=change)

    assert farthest_apart(*on_both(script)) < 0.02


def test_old_names_work_with_a_warning_and_the_anticipation_model_has_none():
    def script(package):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            speed = package.CollisionFreeSpeedModelAgentParameters(v0=0.7)
            gcfm = package.GeneralizedCentrifugalForceModelAgentParameters(e0=(0, 1))
            social = package.SocialForceModelAgentParameters(desiredSpeed=0.6)
            social.agentScale = 5
            scene = Scene(package)
            live = scene.simulation.agent(scene.add((3, 5), scene.journey(scene.exit(18, 5)))).model
            live.v0 = 0.5
            model = package.SocialForceModel(bodyForce=7)
        with pytest.raises(TypeError):
            package.AnticipationVelocityModelAgentParameters(v0=1)
        values = [speed.desired_speed, gcfm.desired_direction, social.desired_speed, social.agent_scale]
        return values, live.desired_speed, model.body_force, [warning.category for warning in caught]

    assert on_both(script) == (([0.7, (0, 1), 0.6, 5], 0.5, 7, [DeprecationWarning] * 6),) * 2


@pytest.mark.parametrize("name", ["CollisionFreeSpeedModelV3", "WarpDriverModel"])
def test_the_models_that_jps_lacks_are_refused_by_name(name):
    for kind in (name, f"{name}AgentParameters"):
        with pytest.raises(NotImplementedError, match=f"no {name}\n"):
            getattr(jps, kind)()
