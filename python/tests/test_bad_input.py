"""Bad input raises the exception that JuPedSim raises, with a cause and a remedy."""

import math

import pytest
import shapely
from scenes import HALL, Scene, each_model, on_both

import jps

PLACES = {"polygon": shapely.box(0, 0, 5, 4), "distance_to_agents": 1, "distance_to_polygon": 0.3, "seed": 1}


class Hall(Scene):
    def __init__(self, package):
        super().__init__(package)
        self.stage = self.simulation.add_waypoint_stage((3, 5), 0.5)
        self.other_stage = self.exit(18, 5)
        self.route = self.journey(self.stage)
        self.agent = self.add((1, 5), self.route)

    def rings(self, radii, numbers):
        rings = {"center_point": (2, 2), "circle_segment_radii": radii, "numbers_of_agents": numbers}
        return self.package.distribute_in_circles_by_number(**rings, **PLACES)


AS_IN_JUPEDSIM = [
    ("cannot read the WKT", lambda s: Scene(s.package, geometry="junk")),
    ("not an area", lambda s: Scene(s.package, geometry=shapely.MultiPoint(HALL))),
    ("not connected", lambda s: Scene(s.package, geometry=shapely.box(0, 0, 1, 1) | shapely.box(2, 0, 3, 1))),
    ("not simple", lambda s: Scene(s.package, geometry=[(0, 0), (1, 1), (1, 0), (0, 1)])),
    ("not on the floor", lambda s: s.simulation.add_waypoint_stage((30, 5), 1)),
    ("not a point", lambda s: s.simulation.add_waypoint_stage("ab", 1)),
    ("centroid", lambda s: s.exit(40, 5)),
    ("not on the floor", lambda s: s.simulation.add_queue_stage([(5, 5), (50, 5)])),
    ("not on the floor", lambda s: s.simulation.add_waiting_set_stage([(50, 5)])),
    ("no stage 999999", lambda s: s.journey(999999)),
    ("direct steering", lambda s: s.journey(s.simulation.add_direct_steering_stage(), s.stage)),
    ("no stage 0", lambda s: s.package.Transition.create_fixed_transition(0)),
    ("negative", lambda s: s.package.Transition.create_round_robin_transition([(s.stage, -1)])),
    ("no agent 999999", lambda s: s.simulation.agent(999999)),
    ("no stage 999999", lambda s: s.simulation.get_stage(999999)),
    ("no agent 999999", lambda s: s.simulation.mark_agent_for_removal(999999)),
    ("not a part", lambda s: s.simulation.switch_agent_journey(s.agent, s.route["journey_id"], s.other_stage)),
    ("no journey 999999", lambda s: s.simulation.switch_agent_journey(s.agent, 999999, s.stage)),
    ("no journey", lambda s: s.add((8, 5), {})),
    ("not a part", lambda s: s.add((8, 5), s.route | {"stage_id": s.other_stage})),
    ("overlap", lambda s: s.add((1.39, 5), s.route)),
    ("of a wall", lambda s: s.add((8, 0.19), s.route)),
    ("not on the floor", lambda s: s.add((80, 5), s.route)),
    ("radius", lambda s: s.add((8, 5), s.route, radius=0)),
    ("speed", lambda s: s.add((8, 5), s.route, desired_speed=11)),
    ("does not fit", lambda s: s.simulation.add_agent(s.package.SocialForceModelAgentParameters(**s.route))),
    ("not on the floor", lambda s: s.package.RoutingEngine(HALL).compute_waypoints((1, 1), (50, 1))),
    ("every_nth_frame", lambda s: s.package.SqliteTrajectoryWriter(output_file="none", every_nth_frame=0)),
    ("found a place", lambda s: s.package.distribute_by_number(number_of_agents=100, **PLACES)),
    ("Shapely", lambda s: s.package.distribute_by_number(number_of_agents=1, **PLACES | {"polygon": HALL})),
    ("overlaps", lambda s: s.rings([(0, 2), (1, 3)], [1, 1])),
    ("negative", lambda s: s.rings([(-1, 2)], [1])),
    ("2 amounts", lambda s: s.rings([(1, 2)], [1, 1])),
]
ONLY_IN_JPS = [
    ("step size", lambda s: Scene(jps, dt=0)),
    ("distance", lambda s: s.simulation.add_waypoint_stage((3, 5), -1)),
    ("not on the floor", lambda s: s.simulation.add_waypoint_stage((math.nan, 5), 1)),
    ("not on the floor", lambda s: s.add((math.inf, math.nan), s.route)),
    ("radius", lambda s: s.add((8, 5), s.route, radius=math.nan)),
    ("no place", lambda s: s.simulation.add_queue_stage([])),
    ("speed", lambda s: setattr(s.simulation.agent(s.agent).model, "desired_speed", -1)),
    ("cannot be steered", lambda s: setattr(s.simulation.agent(s.agent), "target", (2, 2))),
    ("no stage", lambda s: s.simulation.get_stage(Hall(jps).stage)),
    ("no transition 3", lambda s: s.simulation.set_door(3, "close")),
    ("parameter D", lambda s: Scene(jps, settings={"range_neighbor_repulsion": 0})),
    ("none.xml", lambda s: jps.Simulation.from_project("none.xml")),
]


@pytest.mark.parametrize(("cause", "misuse"), AS_IN_JUPEDSIM)
def test_the_exception_is_of_jupedsims_type(cause, misuse):
    def script(package):
        scene = Hall(package)
        with pytest.raises(Exception) as caught:
            misuse(scene)
        scene.simulation.iterate()
        return caught

    ours, theirs = on_both(script)
    assert ours.typename == theirs.typename
    assert cause in str(ours.value) and "help: " in str(ours.value)


@pytest.mark.parametrize(("cause", "misuse"), ONLY_IN_JPS)
def test_what_cannot_work_is_refused_at_once_and_changes_nothing(cause, misuse):
    scene = Hall(jps)
    with pytest.raises(RuntimeError, match=cause):
        misuse(scene)
    scene.simulation.iterate(10)
    assert scene.simulation.crowd().positions.tolist() == [pytest.approx([1.12, 5])]


@each_model
def test_a_new_agent_needs_as_much_room_as_in_jupedsim(model):
    def fits(package, *positions):
        scene = Scene(package, model)
        route = scene.journey(scene.exit(18, 5))
        try:
            return all(scene.add(position, route) for position in positions)
        except RuntimeError:
            return False

    for distance in (0.14, 0.16, 0.19, 0.21, 0.29, 0.31, 0.39, 0.41):
        for positions in ([(5, distance)], [(5, 5), (5 + distance, 5)], [(5, 5), (5, 5 + distance)]):
            ours, theirs = on_both(fits, *positions)
            assert ours == theirs, positions


def test_an_agent_who_has_left_and_a_misspelt_value_are_errors():
    scene = Hall(jps)
    agent = scene.simulation.agent(scene.agent)
    with pytest.raises(AttributeError):
        agent.model.desired_sped = 1
    scene.simulation.mark_agent_for_removal(scene.agent)
    scene.simulation.iterate()
    with pytest.raises(RuntimeError, match="is not in the simulation"):
        print(agent.position)
