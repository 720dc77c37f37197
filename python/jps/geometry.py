"""The walkable area of a simulation."""

from typing import Any

from jps.geometry_utils import Point, to_polygon, to_rings


class Geometry:
    """A floor. `polygon` is its Shapely shape."""

    def __init__(self, polygon: Any) -> None:
        self.polygon = polygon

    def boundary(self) -> list[Point]:
        """The corners of its outline."""
        return to_rings(to_polygon(self.polygon))[0]

    def holes(self) -> list[list[Point]]:
        """The corners of each hole."""
        return to_rings(to_polygon(self.polygon))[1:]

    def as_wkt(self) -> str:
        """As well-known text."""
        return str(self.polygon.wkt)
