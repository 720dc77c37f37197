"""The collision-free speed model (Tordeux, Chraibi and Seyfried 2016): model 12 in project files."""

from dataclasses import dataclass
from typing import ClassVar

from jps.geometry_utils import PointLike
from jps.models.base import AgentParameters, Choice, Model, Newcomer, State, Value, old_names


@old_names(v0="desired_speed")
class CollisionFreeSpeedModelState(State):
    """A live agent's parameters, which can be set."""

    __slots__ = ()
    time_gap = Value("time_gap")
    radius = Value("radius")


@old_names(v0="desired_speed")
@dataclass(kw_only=True)
class CollisionFreeSpeedModelAgentParameters(AgentParameters):
    """A disc that walks at up to `desired_speed`, and keeps `time_gap` seconds to whoever is in its way."""

    _state: ClassVar[type[State]] = CollisionFreeSpeedModelState
    position: PointLike = (0.0, 0.0)
    time_gap: float = 1.0
    desired_speed: float = 1.2
    radius: float = 0.2
    journey_id: int = 0
    stage_id: int = 0

    def _newcomer(self) -> Newcomer:
        return self._as_disc(self.radius)


@dataclass(kw_only=True)
class CollisionFreeSpeedModel(Model):
    """Others and walls turn an agent aside by strength·exp(−gap/range). A range is in metres."""

    _agents: ClassVar[type[AgentParameters]] = CollisionFreeSpeedModelAgentParameters
    strength_neighbor_repulsion: float = 8.0
    range_neighbor_repulsion: float = 0.1
    strength_geometry_repulsion: float = 5.0
    range_geometry_repulsion: float = 0.02

    def _choice(self) -> Choice:
        values = {
            "people.a": self.strength_neighbor_repulsion,
            "people.D": self.range_neighbor_repulsion,
            "walls.a": self.strength_geometry_repulsion,
            "walls.D": self.range_geometry_repulsion,
        }
        return Choice("collision_free_speed", list(values.items()))
