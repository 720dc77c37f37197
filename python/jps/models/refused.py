"""The models of JuPedSim that jps does not have."""

from typing import Any


class Refused:
    def __init__(self, *_: Any, **__: Any) -> None:
        name = type(self).__name__.removesuffix("AgentParameters")
        raise NotImplementedError(
            f"jps has no {name}\nhelp: use CollisionFreeSpeedModelV2 or AnticipationVelocityModel"
        )


class CollisionFreeSpeedModelV3(Refused):
    """Not in jps."""


class CollisionFreeSpeedModelV3AgentParameters(Refused):
    """Not in jps."""


class WarpDriverModel(Refused):
    """Not in jps."""


class WarpDriverModelAgentParameters(Refused):
    """Not in jps."""
