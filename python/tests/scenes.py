"""Scripts that take the package as an argument, so that jps and JuPedSim run the very same lines."""

import itertools

import jupedsim
import numpy as np
import pytest
import shapely

import jps

MODELS = [
    "CollisionFreeSpeedModel",
    "CollisionFreeSpeedModelV2",
    "AnticipationVelocityModel",
    "GeneralizedCentrifugalForceModel",
    "SocialForceModel",
]
each_model = pytest.mark.parametrize("model", MODELS)
each_package = pytest.mark.parametrize("package", [jps, jupedsim], ids=["jps", "jupedsim"])
HALL = [(0, 0), (20, 0), (20, 10), (0, 10)]


def on_both(script, *arguments, **named):
    return script(jps, *arguments, **named), script(jupedsim, *arguments, **named)


class Scene:
    def __init__(self, package, model=MODELS[0], geometry=HALL, settings=None, **more):
        self.package = package
        self.parameters = getattr(package, f"{model}AgentParameters")
        self.simulation = package.Simulation(model=getattr(package, model)(**settings or {}), geometry=geometry, **more)

    def journey(self, *stages):
        """The ids that start an agent on a journey through these stages."""
        journey = self.package.JourneyDescription(list(stages))
        for stage, following in itertools.pairwise(stages):
            journey.set_transition_for_stage(stage, self.package.Transition.create_fixed_transition(following))
        return {"journey_id": self.simulation.add_journey(journey), "stage_id": stages[0]}

    def exit(self, x, y):
        return self.simulation.add_exit_stage(shapely.box(x - 0.505, y - 0.505, x + 0.505, y + 0.505))

    def add(self, position, route, **values):
        return self.simulation.add_agent(self.parameters(position=position, **route, **values))

    def iterate_until(self, is_reached, limit=20_000):
        while not is_reached():
            assert self.simulation.iteration_count() < limit, [agent.position for agent in self.simulation.agents()]
            self.simulation.iterate()

    def walks(self, limit=6000, before_step=lambda step: None):
        """The positions of each agent, in the order of their adding, after each step."""
        walks = {agent.id: [] for agent in self.simulation.agents()}
        while self.simulation.agent_count() and self.simulation.iteration_count() < limit:
            before_step(self.simulation.iteration_count())
            self.simulation.iterate()
            for agent in self.simulation.agents():
                walks[agent.id].append(agent.position)
        return [np.array(walk) for walk in walks.values()]


def farthest_apart(ours, theirs):
    """In metres, at the same step. The walks must end within two steps of each other."""
    distances = []
    for own, other in zip(ours, theirs, strict=True):
        assert abs(len(own) - len(other)) <= 2
        steps = min(len(own), len(other))
        distances.append(np.linalg.norm(own[:steps] - other[:steps], axis=1).max())
    return max(distances)
