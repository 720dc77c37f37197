"""Ways across a floor, without a simulation."""

from jps import _native
from jps.building import Building
from jps.geometry_utils import AreaLike, Point, PointLike, to_point, to_polygon


class RoutingEngine:
    """The ways that agents of JuPedSim's models take across a geometry."""

    def __init__(self, geometry: AreaLike, excluded_areas: list[AreaLike] | None = None) -> None:
        building = Building()
        building.add_floor(to_polygon(geometry, excluded_areas))
        self._router = _native.Router(building._checked())

    def compute_waypoints(self, frm: PointLike, to: PointLike) -> list[Point]:
        """The way from one point to another, with both ends. It bends 0.2 m from corners."""
        return self._router.waypoints(to_point(frm), to_point(to))

    def is_routable(self, p: PointLike) -> bool:
        """Whether a point is on the floor."""
        return self._router.holds(to_point(p))

    def mesh(self) -> tuple[list[Point], list[list[int]]]:
        """The floor's corners, and its triangles by the numbers of their corners."""
        numbers: dict[Point, int] = {}
        triangles = [[numbers.setdefault(corner, len(numbers)) for corner in own] for own in self._router.triangles()]
        return list(numbers), triangles
