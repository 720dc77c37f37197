"""Threads, Ctrl-C, forks, the programs and the notebooks."""

import multiprocessing
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import nbclient
import nbformat
import pytest
import shapely
from scenes import Scene

import jps

ROOT = Path(__file__).parents[2]


def crowded():
    scene = Scene(jps, geometry=shapely.box(0, 0, 50, 50))
    route = scene.journey(scene.simulation.add_waypoint_stage((25, 25), 1))
    for person in range(1600):
        scene.add((2 + person // 40, 2 + person % 40), route)
    return scene.simulation


def positions():
    simulation = crowded()
    simulation.iterate(200)
    return simulation.crowd().positions.tobytes()


def test_the_number_of_threads_changes_no_bit_and_a_forked_process_works():
    jps.set_threads(1)
    expected = positions()
    jps.set_threads(3)
    assert positions() == expected
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(positions).get(timeout=120) == expected
    jps.set_threads(0)


@pytest.mark.filterwarnings("ignore::jps.TrustWarning")
def test_a_long_call_lets_other_threads_run_and_ends_at_ctrl_c():
    simulation = crowded()
    # The timer's thread can only send the signal if the call has let go of the interpreter.
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        simulation.iterate(10**9)
    assert simulation.elapsed_time() == pytest.approx(simulation.iteration_count() * 0.01)
    simulation.iterate()


@pytest.mark.parametrize("program", ["jpscore", "jpsreport", "jpsgrid", "jpsvis", "jpseditor"])
def test_the_wheel_brings_the_program(program):
    assert Path(shutil.which(program)).is_relative_to(sys.prefix)
    version = subprocess.run([program, "--version"], check=True, capture_output=True, text=True).stdout
    assert version.split() == [program, jps.__version__]


def run_notebook(name, folder):
    """What it prints. It must draw something, and warn of nothing."""
    notebook = nbformat.read(ROOT / "docs" / "notebooks" / f"{name}.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": folder}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output for output in outputs if output.get("name") == "stderr"] == []
    assert any("image/png" in output.get("data", {}) for output in outputs)
    return "".join(output.get("text", "") for output in outputs)


def test_the_first_notebook_empties_its_room(tmp_path):
    assert run_notebook("first-simulation", tmp_path).startswith("0 are left")


def test_the_notebook_of_a_building_saves_a_geometry_that_the_programs_open(tmp_path):
    run_notebook("building", tmp_path)
    subprocess.run(["jpsvis", "render", "geometry.xml", "-o", "plan.svg"], cwd=tmp_path, check=True)


def test_the_notebook_of_an_experiment_measures_a_real_recording(tmp_path):
    (tmp_path / "runs").mkdir()
    shutil.copy(ROOT.parent / "shared" / "report" / "petrack_raw" / "uo-050-180-180.txt", tmp_path / "runs")
    density, speed = map(float, re.findall(r"\d\.\d\d", run_notebook("experiment", tmp_path)))
    assert (density, speed) == pytest.approx((0.5, 1.34), abs=0.05)


def test_the_examples_of_the_manual_run(tmp_path):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL)
    assert len(examples) >= 4
    subprocess.run(["jpscore", "demo", "office", "office"], cwd=tmp_path, check=True)
    subprocess.run([sys.executable, "-W", "error::UserWarning", "-c", "\n".join(examples)], cwd=tmp_path, check=True)


def test_a_notebook_and_a_demo_run_with_the_checkout_hidden(tmp_path):
    # The environment may lie in the checkout, so it is put back once an empty file system covers that.
    script = """
        mkdir kept; mount --bind "$2" kept; mount -t tmpfs none "$1"
        mkdir -p "$2"; mount --bind kept "$2"; test ! -e "$1/Cargo.toml"
        jupyter execute first-simulation.ipynb
        jpscore demo bottleneck run
        jpscore run/ini.xml --summary summary.json
    """
    shutil.copy(ROOT / "docs" / "notebooks" / "first-simulation.ipynb", tmp_path)
    hidden = ["unshare", "--map-root-user", "--mount", "bash", "-ec", script, "-"]
    subprocess.run([*hidden, ROOT, sys.prefix], cwd=tmp_path, check=True)
    assert '"evacuated": 150' in (tmp_path / "summary.json").read_text()
    assert jps.Recording(str(tmp_path / "room.sqlite")).num_frames > 100
