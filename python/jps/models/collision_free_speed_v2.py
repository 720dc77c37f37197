"""The collision-free speed model in which each agent has their own repulsions: model 12 in project files."""

from dataclasses import dataclass
from typing import ClassVar

from jps.geometry_utils import PointLike
from jps.models.base import AgentParameters, Choice, Model, Newcomer, State, Value, old_names


@old_names(v0="desired_speed")
class CollisionFreeSpeedModelV2State(State):
    """A live agent's parameters, which can be set."""

    __slots__ = ()
    time_gap = Value("time_gap")
    radius = Value("radius")
    strength_neighbor_repulsion = Value("people.a")
    range_neighbor_repulsion = Value("people.D")
    strength_geometry_repulsion = Value("walls.a")
    range_geometry_repulsion = Value("walls.D")


@old_names(v0="desired_speed")
@dataclass(kw_only=True)
class CollisionFreeSpeedModelV2AgentParameters(AgentParameters):
    """As in `CollisionFreeSpeedModel`. The repulsions are those that this agent feels."""

    _state: ClassVar[type[State]] = CollisionFreeSpeedModelV2State
    position: PointLike = (0.0, 0.0)
    time_gap: float = 1.0
    desired_speed: float = 1.2
    radius: float = 0.2
    journey_id: int = 0
    stage_id: int = 0
    strength_neighbor_repulsion: float = 8.0
    range_neighbor_repulsion: float = 0.1
    strength_geometry_repulsion: float = 5.0
    range_geometry_repulsion: float = 0.02

    def _newcomer(self) -> Newcomer:
        return self._as_disc(self.radius)


@dataclass
class CollisionFreeSpeedModelV2(Model):
    """All its parameters are the agents'."""

    _agents: ClassVar[type[AgentParameters]] = CollisionFreeSpeedModelV2AgentParameters

    def _choice(self) -> Choice:
        return Choice("collision_free_speed", [])
