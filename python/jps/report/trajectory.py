"""A trajectory that is ready to be measured."""

import functools
import math
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd
import shapely

from jps import _native, library
from jps.building import Building
from jps.geometry_utils import AreaLike, to_area

#: Larger ids and frames would lose digits on their way.
LARGEST_NUMBER = 2**53


class Trajectory:
    """People's positions in metres, frame by frame.

    `data` is a DataFrame with the columns id, frame, x and y, and maybe z, in any order of rows; or PedPy's
    `TrajectoryData`. `geometry` is the walkable area, a `jps.Building` or its file. Voronoi cells and profiles need it.
    """

    def __init__(self, data: Any, frame_rate: float, geometry: AreaLike | None = None) -> None:
        if not 0 < frame_rate < math.inf:
            raise RuntimeError(f"the frame rate is {frame_rate}\nhelp: give the frames per second")
        data = data if isinstance(data, pd.DataFrame) else getattr(data, "data", data)
        ids, frames = _whole_numbers(data, "id"), _whole_numbers(data, "frame")
        if (ids < 0).any():
            raise RuntimeError("an id is negative\nhelp: number the people from 0 on")
        heights = _numbers(data, "z") if "z" in data else np.zeros(len(data))
        places = np.column_stack([_numbers(data, "x"), _numbers(data, "y"), heights])
        self._tracks, warnings = _native.Tracks.of(ids.astype(np.uint64), frames, places, frame_rate)
        for warning in warnings:
            library.warn(warning)
        self._set_geometry(geometry)

    def _set_geometry(self, geometry: AreaLike | None) -> None:
        if isinstance(geometry, PathLike) or (isinstance(geometry, str) and geometry.lower().endswith(".xml")):
            geometry = Building.load(geometry)
        self._geometry = geometry if geometry is None or isinstance(geometry, Building) else to_area(geometry)
        if isinstance(self._geometry, Building):
            self._tracks.set_plan(self._geometry._checked())
        elif self._geometry is not None:
            self._tracks.set_floor(shapely.to_wkt(self._geometry, rounding_precision=-1))

    @property
    def frame_rate(self) -> float:
        """Frames per second."""
        return self._tracks.fps()

    @property
    def data(self) -> Any:
        """A new DataFrame with id, frame, x, y and z, sorted by id and frame. Changing it changes no result."""
        ids, frames, (x, y, z) = self._tracks.columns()
        return pd.DataFrame({"id": ids.astype(np.int64), "frame": frames, "x": x, "y": y, "z": z})

    @functools.cached_property
    def frame_range(self) -> tuple[int, int]:
        """The first frame and the last."""
        frames = self._tracks.columns()[1]
        return int(frames.min()), int(frames.max())

    def walkable_area(self, storey: int = 0) -> Any:
        """The floor of a storey as a Shapely shape, or `None` if there is no geometry."""
        return self._geometry.storeys()[storey][1].polygon if isinstance(self._geometry, Building) else self._geometry


def load(
    path: str | PathLike[str],
    *,
    unit: str | None = None,
    frame_rate: float | None = None,
    geometry: AreaLike | None = None,
) -> Trajectory:
    """Reads any trajectory file that jpsreport reads, with the geometry that it names or holds.

    `unit` ("m", "cm", "mm" or "ft") and `frame_rate` are for files that state none. `geometry` replaces the file's.
    """
    tracks, plan, floor, warnings = _native.Tracks.read(path, unit, frame_rate, geometry is None)
    for warning in warnings:
        library.warn(warning)
    trajectory = Trajectory.__new__(Trajectory)
    trajectory._tracks = tracks
    trajectory._set_geometry(Building._of(plan) if plan else floor if geometry is None else geometry)
    return trajectory


def _numbers(data: Any, column: str) -> Any:
    if column not in data:
        raise RuntimeError(f"the data have no column {column}\nhelp: name the columns id, frame, x and y")
    numbers = pd.to_numeric(data[column], errors="coerce").to_numpy(dtype=np.float64, na_value=np.nan)
    if not (is_number := np.abs(numbers) < LARGEST_NUMBER).all():
        row = data.index[np.argmin(is_number)]
        raise RuntimeError(
            f"{column} in row {row} is not a number that can be measured\nhelp: correct the row, or drop it"
        )
    return numbers


def _whole_numbers(data: Any, column: str) -> Any:
    numbers = _numbers(data, column)
    if not (is_whole := numbers == np.round(numbers)).all():
        raise RuntimeError(f"{column} in row {data.index[np.argmin(is_whole)]} is not a whole number\nhelp: correct it")
    return numbers.astype(np.int64)
