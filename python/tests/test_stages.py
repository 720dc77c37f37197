"""Stages, journeys and agents do what JuPedSim's do, in the same steps."""

import pytest
import shapely
from scenes import HALL, Scene, each_package, farthest_apart, on_both

import jps


def history(scene, stages, steps, look=lambda: None, before_step=lambda step: None):
    """Each step in which something changes, with who is bound for which stage and point, who leaves, and a `look`."""
    simulation = scene.simulation
    agents = [agent.id for agent in simulation.agents()]
    changes = []
    for step in range(steps):
        before_step(step)
        simulation.iterate()
        bound = [(agents.index(own.id), stages.index(own.stage_id)) for own in simulation.agents()]
        targets = [tuple(round(part, 6) for part in own.target) for own in simulation.agents()]
        targeting = [simulation.get_stage(stage).count_targeting() for stage in stages]
        seen = [agents.index(own) for own in look() or []]
        now = (bound, targets, targeting, [agents.index(own) for own in simulation.removed_agents()], seen)
        if not changes or changes[-1][1] != now:
            changes.append((simulation.iteration_count(), now))
    return changes


def assert_alike(ours, theirs, least):
    assert [change for _, change in ours] == [change for _, change in theirs]
    assert [step for step, _ in ours] == pytest.approx([step for step, _ in theirs], abs=2)
    assert len(ours) >= least


def test_waypoints_and_an_exit_are_done_in_the_very_same_steps():
    def script(package):
        scene = Scene(package)
        stages = [scene.simulation.add_waypoint_stage((3, 5), distance) for distance in (0.505, 0.6)]
        stages.append(scene.exit(5, 5))
        scene.add((1, 5), scene.journey(*stages))
        return history(scene, stages, 400), scene.simulation.elapsed_time(), scene.simulation.delta_time()

    ours, theirs = on_both(script)
    assert ours == theirs
    assert len(ours[0]) == 5


def test_a_journey_may_go_in_a_circle():
    def script(package):
        scene = Scene(package)
        stages = [scene.simulation.add_waypoint_stage(point, 0.4) for point in [(3, 5), (5, 6)]]
        journey = package.JourneyDescription()
        journey.add(stages[0])
        journey.add(stages[1:])
        for stage, following in zip(stages, stages[::-1]):
            journey.set_transition_for_stage(stage, package.Transition.create_fixed_transition(following))
        scene.add((1, 5), {"journey_id": scene.simulation.add_journey(journey), "stage_id": stages[0]})
        return history(scene, stages, 900)

    assert_alike(*on_both(script), least=6)


def test_a_queue_gives_places_in_order_and_its_head_goes_when_popped():
    def script(package):
        scene = Scene(package)
        stages = [scene.simulation.add_queue_stage([(10, 5), (8.5, 5), (7, 5)]), scene.exit(15, 5)]
        route = scene.journey(*stages)
        for start in [(6, 5), (4, 6), (2, 4)]:
            scene.add(start, route)
        queue = scene.simulation.get_stage(stages[0])

        def serve(step):
            assert queue.count_enqueued() == len(queue.enqueued())
            queue.pop({5: 1, 700: 1, 900: 5}.get(step, 0))

        return history(scene, stages, 1000, queue.enqueued, serve)

    assert_alike(*on_both(script), least=6)


def test_a_waiting_set_holds_agents_and_is_a_waypoint_while_it_is_inactive():
    def script(package):
        scene = Scene(package)
        stages = [scene.simulation.add_waiting_set_stage([(10, 5), (10, 8)]), scene.exit(19, 5)]
        route = scene.journey(*stages)
        for start, speed in [((6, 5), 1.2), ((4, 6), 1.2), ((1, 1), 1.0)]:
            scene.add(start, route, desired_speed=speed)
        waiting = scene.simulation.get_stage(stages[0])

        def switch(step):
            assert waiting.count_waiting() == len(waiting.waiting())
            assert waiting.state == package.WaitingSetState["INACTIVE" if 700 < step <= 1100 else "ACTIVE"]
            if step in (700, 1100):
                waiting.state = package.WaitingSetState["INACTIVE" if step == 700 else "ACTIVE"]

        return history(scene, stages, 1200, waiting.waiting, switch)

    assert_alike(*on_both(script), least=6)


@pytest.mark.parametrize(
    ("rule", "expected"), [("round_robin", [1, 1, 2, 1, 1, 2, 1]), ("least", [1, 2, 1, 2, 1, 2, 1])]
)
@each_package
def test_a_transition_shares_agents_among_stages(package, rule, expected):
    scene = Scene(package)
    stages = [scene.simulation.add_waypoint_stage((2, 5), 30), scene.exit(18, 2), scene.exit(18, 8)]
    journey = package.JourneyDescription(stages)
    if rule == "least":
        transition = package.Transition.create_least_targeted_transition(stages[1:])
    else:
        transition = package.Transition.create_round_robin_transition([(stages[1], 2), (stages[2], 1)])
    journey.set_transition_for_stage(stages[0], transition)
    route = {"journey_id": scene.simulation.add_journey(journey), "stage_id": stages[0]}
    for y in range(2, 9):
        scene.add((2, y), route)
    scene.simulation.iterate(3)
    assert [stages.index(agent.stage_id) for agent in scene.simulation.agents()] == expected


def test_an_agent_can_be_switched_to_another_journey_while_waiting():
    def script(package):
        scene = Scene(package)
        stages = [scene.simulation.add_waiting_set_stage([(5, 5)]), scene.exit(9, 5)]
        agent = scene.add((3, 5), scene.journey(stages[0]))
        other = scene.journey(stages[1])

        def switch(step):
            if step == 150:
                scene.simulation.switch_agent_journey(agent_id=agent, **other)
                assert scene.simulation.agent(agent).journey_id == other["journey_id"]

        return history(scene, stages, 600, before_step=switch)

    assert_alike(*on_both(script), least=4)


def test_whoever_leaves_a_queue_frees_their_place():
    scene = Scene(jps)
    queue = scene.simulation.add_queue_stage([(10, 5), (9, 5), (8, 5)])
    agents = [scene.add((x, 5), scene.journey(queue)) for x in (10, 9, 8)]
    scene.simulation.iterate()
    scene.simulation.switch_agent_journey(agents[0], **scene.journey(scene.exit(18, 5)))
    scene.simulation.mark_agent_for_removal(agents[1])
    scene.simulation.iterate(400)
    assert scene.simulation.get_stage(queue).enqueued() == agents[2:]
    assert scene.simulation.agent(agents[2]).position == pytest.approx((10, 5), abs=0.02)


def test_direct_steering_follows_a_moving_target_round_an_obstacle():
    def script(package):
        scene = Scene(package, geometry=shapely.Polygon(HALL, [[(6, 3), (8, 3.2), (8.1, 7), (6, 6.6)]]))
        agent = scene.add((2, 5), scene.journey(scene.simulation.add_direct_steering_stage()))
        assert scene.simulation.agent(agent).target == (2, 5)

        def steer(step):
            if step >= 20:
                scene.simulation.agent(agent).target = (12 + step / 500, 6 + step / 700)

        return scene.walks(900, steer)

    ours, theirs = on_both(script)
    assert farthest_apart(ours, theirs) < 0.02
    assert ours[0][-1][0] > 11


@each_package
def test_agents_are_found_by_place_and_a_marked_one_is_counted_until_the_next_step(package):
    scene = Scene(package)
    route = scene.journey(scene.exit(18, 5))
    reused = scene.parameters(**route)
    agents = []
    for x in (2, 3, 6):
        reused.position, reused.desired_speed = (x, 5), x / 4
        agents.append(scene.simulation.add_agent(reused))
    simulation = scene.simulation
    assert [agent.model.desired_speed for agent in simulation.agents()] == [0.5, 0.75, 1.5]
    assert sorted(simulation.agents_in_range((2.2, 5), 1)) == agents[:2]
    assert sorted(simulation.agents_in_polygon(shapely.box(2.5, 0, 9, 9))) == agents[1:]
    assert simulation.agent(agents[0]).orientation == (0, 0)
    assert simulation.mark_agent_for_removal(agents[1]) is True
    assert (list(simulation.removed_agents()), simulation.agent_count()) == (agents[1:2], 3)
    simulation.iterate()
    assert (list(simulation.removed_agents()), simulation.agent_count()) == ([], 2)
    assert simulation.agent(agents[0]).orientation == pytest.approx((1, 0))


@each_package
def test_ids_run_on_from_one_simulation_to_the_next(package):
    def ids():
        scene = Scene(package)
        route = scene.journey(scene.exit(18, 5))
        return [*route.values(), scene.add((2, 5), route)]

    first, second = ids(), ids()
    assert min(first) >= 1
    assert second == [number + 1 for number in first]


@each_package
def test_an_exit_may_lie_half_outside_and_stages_may_be_added_during_the_run(package):
    scene = Scene(package)
    scene.simulation.iterate(5)
    scene.add((15, 5), scene.journey(scene.exit(20, 5)))
    scene.walks()
    assert scene.simulation.iteration_count() == pytest.approx(382, abs=1)
