"""The anticipation velocity model (Xu, Chraibi and Seyfried 2021): model 13 in project files."""

from dataclasses import dataclass
from typing import ClassVar

from jps.geometry_utils import PointLike
from jps.models.base import AgentParameters, Choice, Model, Newcomer, State, Value


class AnticipationVelocityModelState(State):
    """A live agent's parameters, which can be set."""

    __slots__ = ()
    time_gap = Value("time_gap")
    radius = Value("radius")
    strength_neighbor_repulsion = Value("people.a")
    range_neighbor_repulsion = Value("people.D")
    wall_buffer_distance = Value("walls.distance")
    anticipation_time = Value("people.foresight")
    reaction_time = Value("tau")


@dataclass(kw_only=True)
class AnticipationVelocityModelAgentParameters(AgentParameters):
    """A disc that steps aside from where others will be in `anticipation_time`, and turns within `reaction_time`."""

    _state: ClassVar[type[State]] = AnticipationVelocityModelState
    position: PointLike = (0.0, 0.0)
    time_gap: float = 1.06
    desired_speed: float = 1.2
    radius: float = 0.2
    journey_id: int = 0
    stage_id: int = 0
    strength_neighbor_repulsion: float = 8.0
    range_neighbor_repulsion: float = 0.1
    wall_buffer_distance: float = 0.1
    anticipation_time: float = 1.0
    reaction_time: float = 0.3

    def _newcomer(self) -> Newcomer:
        return self._as_disc(self.radius)


@dataclass(kw_only=True)
class AnticipationVelocityModel(Model):
    """A wall turns agents within their buffer away by `pushout_strength`.

    `rng_seed` has no effect: somebody who is dead ahead is always passed on the right.
    """

    _agents: ClassVar[type[AgentParameters]] = AnticipationVelocityModelAgentParameters
    pushout_strength: float = 0.3
    rng_seed: int = 0

    def _choice(self) -> Choice:
        return Choice("anticipation_velocity", [("walls.a", self.pushout_strength)])
