"""One function for each quantity."""

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd
import shapely

from jps import _native, library
from jps.geometry_utils import AreaLike, Point, PointLike, to_point, to_polygon, to_rings
from jps.report.trajectory import Trajectory

WHOLE_COLUMNS = {"id", "frame", "entering_frame", "leaving_frame", "direction", "row", "ring"}
#: The corners of a cut-off polygon, as in PedPy.
CUT_OFF_EDGES = 12


def speeds(trajectory: Trajectory, *, frame_step: int = 5, movement_direction: PointLike | None = None) -> Any:
    """id, frame, speed, v_x and v_y for each row. At the ends of a track it is taken to one side, or else is NaN."""
    measured = _table(trajectory._tracks.speeds(_rule(frame_step, movement_direction)), "speed", "v_x", "v_y")
    if movement_direction is not None:
        direction = np.array(to_point(movement_direction))
        measured[["v_x", "v_y"]] = np.outer(measured["speed"], direction / np.linalg.norm(direction))
    return pd.concat([trajectory.data[["id", "frame"]], measured], axis=1)


def n_t(trajectory: Trajectory, line: Any, *, height: float | None = None) -> tuple[Any, Any]:
    """Method A: frame, cumulative_pedestrians and time; and for each passage id, frame and direction.

    Everybody counts once, at their first step over the line. The direction is 1 to its right, and −1 to its left.
    """
    passages = _table(trajectory._tracks.passages(_ends(line), height), "id", "frame", "direction")
    frames = _all_frames(trajectory)
    counts = np.searchsorted(passages["frame"], frames, side="right")
    return pd.DataFrame(
        {"frame": frames, "cumulative_pedestrians": counts, "time": frames / trajectory.frame_rate}
    ), passages


def flow(
    trajectory: Trajectory,
    line: Any,
    delta_frame: int,
    *,
    height: float | None = None,
    frame_step: int = 5,
    movement_direction: PointLike | None = None,
) -> Any:
    """Method A: flow in people per second and mean_speed, for each `delta_frame` frames up to `frame`."""
    _check_positive("delta_frame", delta_frame)
    measured = trajectory._tracks.flows(_rule(frame_step, movement_direction), _ends(line), height, delta_frame)
    return _table(measured, "frame", "flow", "mean_speed")


def passing(trajectory: Trajectory, area: AreaLike, length: float, *, height: float | None = None) -> Any:
    """Method B: id, entering_frame, leaving_frame, density and speed of each who crosses an area `length` metres long."""
    _check_positive("length", length)
    measured = trajectory._tracks.transits(_corners(area), height, length)
    return _table(measured, "id", "entering_frame", "leaving_frame", "density", "speed")


def classic(
    trajectory: Trajectory,
    area: AreaLike,
    *,
    height: float | None = None,
    frame_step: int = 5,
    movement_direction: PointLike | None = None,
) -> Any:
    """Method C: frame, density and speed, from the people in an area. With nobody in it, the speed is 0."""
    measured = trajectory._tracks.classic(_rule(frame_step, movement_direction), _corners(area), height)
    return _table(measured, "frame", "density", "speed")


def voronoi(
    trajectory: Trajectory,
    area: AreaLike,
    *,
    height: float | None = None,
    cut_off: float | None = None,
    frame_step: int = 5,
    movement_direction: PointLike | None = None,
) -> Any:
    """Method D: frame, density and speed, from the Voronoi cells that reach into an area.

    `cut_off` limits cells to that radius in metres. Where they then leave gaps, the speed is too low.
    """
    measured = trajectory._tracks.voronoi(
        _rule(frame_step, movement_direction), _corners(area), height, _limit(cut_off)
    )
    series = _table(measured, "frame", "density", "speed").set_index("frame")
    return series.reindex(pd.Index(_all_frames(trajectory), name="frame"), fill_value=0.0).reset_index()


def voronoi_cells(trajectory: Trajectory, *, cut_off: float | None = None) -> Any:
    """id, frame, polygon and density of each Voronoi cell. Somebody who is off the floor has none."""
    corners = _table(trajectory._tracks.cells(_limit(cut_off)), "row", "density", "ring", "x", "y")
    starts_cell = corners["row"].diff() != 0
    starts_ring = starts_cell | (corners["ring"].diff() != 0)
    rings = shapely.linearrings(corners[["x", "y"]].to_numpy(), indices=starts_ring.cumsum() - 1)
    cells = trajectory.data.loc[corners["row"][starts_cell], ["id", "frame"]].reset_index(drop=True)
    cells["polygon"] = shapely.polygons(rings, indices=starts_cell.cumsum()[starts_ring] - 1)
    cells["density"] = corners["density"][starts_cell].to_numpy()
    return cells


def profile(
    trajectory: Trajectory,
    grid_size: float,
    *,
    method: Literal["voronoi", "classic", "gaussian"] = "voronoi",
    frames: tuple[int, int] | None = None,
    storey: int | None = None,
    cut_off: float | None = None,
    gaussian_width: float = 0.5,
    frame_step: int = 5,
    movement_direction: PointLike | None = None,
) -> Any:
    """x, y, density and speed of each square over the floor, as means from the first to the last of `frames`.

    The speed is NaN where nobody was. `gaussian_width` is a bell's full width at half its height, in metres.
    """
    if method not in ("voronoi", "classic", "gaussian"):
        raise RuntimeError(f'there is no method {method!r}\nhelp: use "voronoi", "classic" or "gaussian"')
    _check_positive("gaussian_width", gaussian_width)
    how = (method == "voronoi", _limit(cut_off), gaussian_width if method == "gaussian" else None)
    first, last = trajectory.frame_range if frames is None else frames
    measured = trajectory._tracks.profile(_rule(frame_step, movement_direction), how, grid_size, storey, (first, last))
    return _table(measured, "x", "y", "density", "speed")


def steady_states(series: Any, *, reference: tuple[int, int] | None = None) -> Any:
    """first_frame and last_frame of each stretch in which a result of `voronoi` or `classic` is steady, longest first.

    `reference` is the first and the last of some frames that are known to be steady. By default they are searched for.
    """
    rows = series.sort_values("frame")[["frame", "density", "speed"]].to_numpy(dtype=np.float64)
    if not np.isfinite(rows).all():
        raise RuntimeError("the series has values that are no numbers\nhelp: drop those rows")
    found = sorted(_native.steady_state(rows, reference), key=lambda frames: frames[0] - frames[1])
    return pd.DataFrame(found, columns=["first_frame", "last_frame"], dtype=np.int64)


def _table(measured: tuple[Any, list[str]], *columns: str) -> Any:
    numbers, warnings = measured
    for warning in warnings:
        library.warn(warning)
    table = pd.DataFrame(numbers.reshape(-1, len(columns)), columns=columns)
    return table.astype(dict.fromkeys(WHOLE_COLUMNS.intersection(columns), np.int64))


def _check_positive(name: str, value: float) -> None:
    if not 0 < value < math.inf:
        raise RuntimeError(f"{name} is {value}\nhelp: give a number above 0")


def _all_frames(trajectory: Trajectory) -> Any:
    first, last = trajectory.frame_range
    return np.arange(first, last + 1)


def _rule(frame_step: int, direction: PointLike | None) -> tuple[int, float | None]:
    _check_positive("frame_step", frame_step)
    if direction is None:
        return (frame_step, None)
    x, y = to_point(direction)
    _check_positive("the length of movement_direction", math.hypot(x, y))
    return (frame_step, math.degrees(math.atan2(y, x)))


def _limit(cut_off: float | None) -> tuple[float, int] | None:
    if cut_off is None:
        return None
    _check_positive("cut_off", cut_off)
    return (cut_off, CUT_OFF_EDGES)


def _corners(area: AreaLike) -> list[Point]:
    outline, *holes = to_rings(to_polygon(area))
    if holes:
        raise RuntimeError("the measurement area has a hole\nhelp: measure its parts on their own")
    return outline


def _ends(line: Any) -> Sequence[Point]:
    ends = [to_point(end) for end in getattr(line, "coords", line)]
    if len(ends) != 2 or not np.isfinite(ends).all():
        raise RuntimeError(f"{ends} is not a measurement line\nhelp: give its two ends")
    return ends
