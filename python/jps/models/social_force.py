"""The social force model (Helbing, Farkas and Vicsek 2000): model 14 in project files."""

from dataclasses import dataclass
from typing import ClassVar

from jps.geometry_utils import Point, PointLike, to_point
from jps.models.base import AgentParameters, Choice, Clearance, Model, Newcomer, State, Value, old_names

OLD_NAMES = {
    "desiredSpeed": "desired_speed",
    "reactionTime": "reaction_time",
    "agentScale": "agent_scale",
    "obstacleScale": "obstacle_scale",
    "forceDistance": "force_distance",
}


@old_names(**OLD_NAMES)
class SocialForceModelState(State):
    """A live agent's parameters, which can be set."""

    __slots__ = ()
    mass = Value("people.mass")
    reaction_time = Value("tau")
    agent_scale = Value("people.a")
    obstacle_scale = Value("walls.a")
    force_distance = Value("people.D")
    radius = Value("radius")

    @property
    def velocity(self) -> Point:
        """In m/s."""
        return self._engine.vector(self._id, "velocity")

    @velocity.setter
    def velocity(self, velocity: PointLike) -> None:
        self._engine.set_vectors(self._id, (to_point(velocity), None, None))


@old_names(**OLD_NAMES)
@dataclass
class SocialForceModelAgentParameters(AgentParameters):
    """A disc with a mass in kg, which others and walls push by scale·exp(−gap/force_distance) newtons."""

    _state: ClassVar[type[State]] = SocialForceModelState
    position: PointLike = (0.0, 0.0)
    orientation: PointLike = (0.0, 0.0)
    journey_id: int = -1
    stage_id: int = -1
    velocity: PointLike = (0.0, 0.0)
    mass: float = 80.0
    desired_speed: float = 0.8
    reaction_time: float = 0.5
    agent_scale: float = 2000.0
    obstacle_scale: float = 2000.0
    force_distance: float = 0.08
    radius: float = 0.3

    def _newcomer(self) -> Newcomer:
        vectors = (to_point(self.velocity), to_point(self.orientation), None)
        return self._with(vectors, Clearance(self.radius / 2, (self.radius, self.radius)))


@old_names(bodyForce="body_force")
@dataclass(kw_only=True)
class SocialForceModel(Model):
    """For each metre of overlap, bodies push by `body_force` newtons, and rub by `friction` newtons per m/s."""

    _agents: ClassVar[type[AgentParameters]] = SocialForceModelAgentParameters
    body_force: float = 120_000.0
    friction: float = 240_000.0

    def _choice(self) -> Choice:
        return Choice("social_force", [("people.body_force", self.body_force), ("people.friction", self.friction)])
