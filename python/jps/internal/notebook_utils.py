"""Reading a run for PedPy, and playing it in a notebook."""

from contextlib import closing
from os import PathLike
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import shapely

from jps import report
from jps.geometry_utils import AreaLike, to_area
from jps.recording import Recording

#: The pixels round the plot, and those that the colour bar takes.
MARGIN = 70
COLOUR_BAR = 90


def read_sqlite_file(trajectory_file: str | PathLike[str]) -> tuple[Any, Any]:
    """PedPy's `TrajectoryData` and `WalkableArea` of a file. The data have the orientation as `ox` and `oy`."""
    import pedpy

    recording = Recording(trajectory_file)
    with closing(recording._database) as database:
        query = "SELECT frame, id, pos_x AS x, pos_y AS y, ori_x AS ox, ori_y AS oy FROM trajectory_data"
        data = pd.read_sql_query(query, database)
        return pedpy.TrajectoryData(data=data, frame_rate=recording.fps), pedpy.WalkableArea(recording.geometry())


def animate(
    data: Any,
    area: AreaLike,
    *,
    every_nth_frame: int = 50,
    width: int = 800,
    height: int = 800,
    radius: float = 0.2,
    title_note: str = "",
) -> Any:
    """A Plotly figure that plays a trajectory of PedPy or of `jps.report`. Agents are discs, coloured by their speed."""
    if every_nth_frame < 1:
        raise ValueError(f"every_nth_frame is {every_nth_frame}\nhelp: give 1 or more")
    trajectory = report.Trajectory(data.data, data.frame_rate)
    rows = trajectory.data.assign(speed=report.speeds(trajectory)["speed"])
    shown = rows[(rows["frame"] - rows["frame"].min()) % every_nth_frame == 0]
    floor = to_area(area)
    left, bottom, right, top = floor.buffer(2 * radius).bounds
    pixels_per_metre = min((width - 2 * MARGIN - COLOUR_BAR) / (right - left), (height - 3 * MARGIN) / (top - bottom))
    style = {"size": 2 * radius * pixels_per_metre, "cmin": 0, "cmax": rows["speed"].max(), "colorscale": "Viridis"}

    frames = []
    for number, people in shown.groupby("frame"):
        marker = style | {"color": people["speed"], "colorbar": {"title": "m/s"}}
        discs = go.Scatter(x=people["x"], y=people["y"], mode="markers", marker=marker, text=people["id"])
        title = f"{title_note} {number / data.frame_rate:.1f} s, {len(people)} agents".strip()
        frames.append(go.Frame(data=[discs], traces=[0], name=str(number), layout={"title": title}))

    figure = go.Figure([*frames[0].data, *_walls(floor)], frames=frames)
    figure.update_layout(
        title=frames[0].layout.title,
        width=width,
        height=height,
        margin={"l": MARGIN, "r": MARGIN + COLOUR_BAR, "t": MARGIN, "b": 2 * MARGIN, "autoexpand": False},
        xaxis={"range": [left, right], "title": "x / m", "constrain": "domain"},
        yaxis={"range": [bottom, top], "title": "y / m", "constrain": "domain", "scaleanchor": "x"},
        showlegend=False,
        template="simple_white",
        **_controls([frame.name for frame in frames]),
    )
    return figure


def _walls(floor: Any) -> list[Any]:
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(floor))]
    return [
        go.Scatter(x=ring[:, 0], y=ring[:, 1], mode="lines", line={"color": "black"}, hoverinfo="skip")
        for ring in rings
    ]


def _controls(names: list[str]) -> dict[str, Any]:
    def showing(label: str, frames: list[str | None] | None, milliseconds: int) -> dict[str, Any]:
        how = {
            "frame": {"duration": milliseconds},
            "transition": {"duration": 0},
            "mode": "immediate",
            "fromcurrent": True,
        }
        return {"label": label, "method": "animate", "args": [frames, how]}

    buttons = [showing("Play", None, 100), showing("Pause", [None], 0)]
    steps = [showing(name, [name], 0) for name in names]
    return {
        "updatemenus": [{"type": "buttons", "direction": "left", "buttons": buttons, "x": 0.18, "y": -0.12}],
        "sliders": [{"steps": steps, "currentvalue": {"prefix": "Frame "}, "x": 0.2, "len": 0.8, "y": -0.08}],
    }
