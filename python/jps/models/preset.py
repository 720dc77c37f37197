"""The presets of jps, whose model is fitted to measured crowds. JuPedSim has none."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from jps.geometry_utils import PointLike
from jps.models.base import AgentParameters, Choice, Model, Newcomer, State, Value

ASSUMPTIONS = ("max_speed", "door_flow", "boundary_layer", "riser", "tread", "escalator_flow")


class PresetState(State):
    """The parameters of a live agent of a preset or of a project file, which can be set."""

    __slots__ = ()
    time_gap = Value("time_gap")
    radius = Value("radius")


@dataclass(kw_only=True)
class PresetAgentParameters(AgentParameters):
    """An agent of a preset, or of the `group` of a project file. What is not given is drawn, by the simulation's seed.

    Without a journey they go to an exit of the building, or to their group's goal.
    """

    _state: ClassVar[type[State]] = PresetState
    position: PointLike = (0.0, 0.0)
    journey_id: int = 0
    stage_id: int = 0
    desired_speed: float | None = None
    radius: float | None = None
    time_gap: float | None = None
    group: int = 0

    def _newcomer(self) -> Newcomer:
        return self._with(None, None, self.group)


class Preset(Model):
    """`"default"` is people as they were measured, and `"design"` people as a safety case assumes them.

    The design preset takes `max_speed`, `door_flow`, `boundary_layer`, `riser`, `tread` and `escalator_flow`.
    """

    _agents: ClassVar[type[AgentParameters]] = PresetAgentParameters

    def __init__(self, name: Literal["default", "design"] = "default", **assumptions: float) -> None:
        if name not in ("default", "design"):
            raise RuntimeError(f'there is no preset {name!r}\nhelp: use "default" or "design"')
        for unknown in assumptions.keys() - (ASSUMPTIONS if name == "design" else ()):
            known = ", ".join(ASSUMPTIONS)
            raise TypeError(f"the preset {name} has no assumption {unknown}\nhelp: the design preset has {known}")
        self.name = name
        self.assumptions = assumptions

    def _choice(self) -> Choice:
        return Choice(self.name, list(self.assumptions.items()))
