"""The generalised centrifugal force model (Chraibi, Seyfried and Schadschneider 2010): model 15 in project files."""

import math
from dataclasses import dataclass
from typing import ClassVar

from jps.geometry_utils import Point, PointLike, to_point
from jps.models.base import AgentParameters, Choice, Clearance, Model, Newcomer, State, Value, old_names, unit


@old_names(v0="desired_speed", e0="desired_direction")
class GeneralizedCentrifugalForceModelState(State):
    """A live agent's parameters, which can be set."""

    __slots__ = ()
    mass = Value("walls.mass")
    tau = Value("tau")
    a_v = Value("atau")
    a_min = Value("amin")
    b_min = Value("bmin")
    b_max = Value("bmax")

    @property
    def speed(self) -> float:
        """In m/s, along their orientation."""
        return math.hypot(*self._engine.vector(self._id, "velocity"))

    @speed.setter
    def speed(self, speed: float) -> None:
        x, y = self._engine.vector(self._id, "heading")
        self._engine.set_vectors(self._id, ((x * speed, y * speed), None, None))

    @property
    def desired_direction(self) -> Point:
        """Where they want to go. From there they turn to their target."""
        return self._engine.vector(self._id, "direction")

    @desired_direction.setter
    def desired_direction(self, direction: PointLike) -> None:
        self._engine.set_vectors(self._id, (None, None, to_point(direction)))


@old_names(v0="desired_speed", e0="desired_direction")
@dataclass(kw_only=True)
class GeneralizedCentrifugalForceModelAgentParameters(AgentParameters):
    """An ellipse with the semi-axis a_min + a_v·speed along its way. Across that it narrows from b_max to b_min."""

    _state: ClassVar[type[State]] = GeneralizedCentrifugalForceModelState
    speed: float = 0.0
    desired_direction: PointLike = (0.0, 0.0)
    position: PointLike = (0.0, 0.0)
    orientation: PointLike = (1.0, 0.0)
    journey_id: int = -1
    stage_id: int = -1
    mass: float = 1.0
    tau: float = 0.5
    desired_speed: float = 1.2
    a_v: float = 1.0
    a_min: float = 0.2
    b_min: float = 0.2
    b_max: float = 0.4

    def _newcomer(self) -> Newcomer:
        x, y = heading = unit(to_point(self.orientation))
        vectors = ((x * self.speed, y * self.speed), heading, to_point(self.desired_direction))
        return self._with(vectors, Clearance(min(self.a_min, self.b_min), (self.a_min, self.b_max), heading))


@dataclass(kw_only=True)
class GeneralizedCentrifugalForceModel(Model):
    """Others and walls push an agent who moves towards them, by the inverse of the gap. Distances are in metres."""

    _agents: ClassVar[type[AgentParameters]] = GeneralizedCentrifugalForceModelAgentParameters
    strength_neighbor_repulsion: float = 0.3
    strength_geometry_repulsion: float = 0.2
    max_neighbor_interaction_distance: float = 2.0
    max_geometry_interaction_distance: float = 2.0
    max_neighbor_interpolation_distance: float = 0.1
    max_geometry_interpolation_distance: float = 0.1
    max_neighbor_repulsion_force: float = 9.0
    max_geometry_repulsion_force: float = 3.0

    def _choice(self) -> Choice:
        values = {
            "people.nu": self.strength_neighbor_repulsion,
            "people.disteff_max": self.max_neighbor_interaction_distance,
            "people.interpolation_width": self.max_neighbor_interpolation_distance,
            "people.dist_max": self.max_neighbor_repulsion_force,
            "walls.nu": self.strength_geometry_repulsion,
            "walls.disteff_max": self.max_geometry_interaction_distance,
            "walls.interpolation_width": self.max_geometry_interpolation_distance,
            "walls.dist_max": self.max_geometry_repulsion_force,
        }
        return Choice("centrifugal_force", list(values.items()))
