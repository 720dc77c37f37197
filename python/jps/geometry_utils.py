"""Points and areas, in the forms in which scripts give them."""

from collections.abc import Iterable, Sequence
from typing import Any

import shapely

Point = tuple[float, float]
#: x and y, or with the height of the floor x, y and z. A Shapely point or a NumPy row will do too.
PointLike = Any
#: A Shapely shape, WKT, or the points of an outline.
AreaLike = Any
Place = tuple[float, float, float | None]
Rings = list[list[Point]]


class GeometryError(RuntimeError):
    """A shape is not an area."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message


def to_place(point: PointLike) -> Place:
    """x, y, and the height if there is one."""
    numbers = point.coords[0] if isinstance(point, shapely.Point) else point
    if isinstance(numbers, str) or not 2 <= len(numbers) <= 3:
        raise TypeError(f"{point!r} is not a point\nhelp: give (x, y), or (x, y, height)")
    return (numbers[0], numbers[1], numbers[2] if len(numbers) == 3 else None)


def to_point(point: PointLike) -> Point:
    """x and y."""
    return to_place(point)[:2]


def to_area(area: AreaLike, excluded_areas: Iterable[AreaLike] | None = None) -> Any:
    """The union of all polygons in `area`, less the excluded ones."""
    shape: Any = getattr(area, "polygon", area)
    if isinstance(shape, str):
        try:
            shape = shapely.from_wkt(shape)
        except shapely.errors.ShapelyError as cause:
            raise GeometryError(f"cannot read the WKT: {cause}\nhelp: give a POLYGON, in metres") from None
    elif not isinstance(shape, shapely.Geometry):
        shape = shapely.Polygon([to_point(corner) for corner in shape])
    polygons = list(_polygons_of(shape))
    if not polygons:
        raise GeometryError("the geometry is empty\nhelp: give a polygon")
    for polygon in polygons:
        if not polygon.is_valid:
            reason = shapely.is_valid_reason(polygon)
            raise RuntimeError(f"the polygon is not simple: {reason}\nhelp: list its corners in their order round it")
    whole = polygons[0] if len(polygons) == 1 else shapely.union_all(polygons)
    holes = [to_area(hole) for hole in excluded_areas or ()]
    return whole.difference(shapely.union_all(holes)) if holes else whole


def to_polygon(area: AreaLike, excluded_areas: Iterable[AreaLike] | None = None) -> Any:
    """The same, which must be in one piece."""
    whole = to_area(area, excluded_areas)
    if not isinstance(whole, shapely.Polygon) or whole.is_empty:
        pieces = 0 if whole.is_empty else len(whole.geoms)
        raise RuntimeError(
            f"the area is not connected: it has {pieces} pieces\nhelp: make them overlap, or share a side"
        )
    return whole


def to_rings(polygon: Any) -> Rings:
    """The outline and then the holes, without the repeated last corners."""
    return [_corners(ring.coords) for ring in [polygon.exterior, *polygon.interiors]]


def _corners(coords: Sequence[Sequence[float]]) -> list[Point]:
    return [(corner[0], corner[1]) for corner in coords][:-1]


def _polygons_of(shape: Any) -> Iterable[Any]:
    if isinstance(shape, shapely.MultiPolygon | shapely.GeometryCollection):
        for part in shape.geoms:
            yield from _polygons_of(part)
    elif not isinstance(shape, shapely.Polygon):
        raise GeometryError(f"a {shape.geom_type} is not an area\nhelp: give a polygon")
    elif not shape.is_empty:
        yield shape
