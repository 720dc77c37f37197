"""Builds the wheel with maturin, after putting the five programs where it takes them along.

`pip install . --config-settings profile=dev` builds with cargo's dev profile, which is quicker to build and slower to run.
"""

import json
import shutil
import subprocess
from pathlib import Path
from typing import Any

import maturin

SCRIPTS = Path(__file__).parent / "data" / "scripts"
Settings = dict[str, Any] | None


def build_programs(profile: str) -> None:
    command = [
        "cargo",
        "build",
        "--locked",
        "--workspace",  # The same features as the module gets, so both use one build of the libraries.
        "--bins",
        f"--profile={profile}",
        "--message-format=json-render-diagnostics",
    ]
    messages = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    shutil.rmtree(SCRIPTS, ignore_errors=True)
    SCRIPTS.mkdir(parents=True)
    for line in messages.splitlines():
        if program := json.loads(line).get("executable"):
            shutil.copy(program, SCRIPTS)


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    profile = (config_settings or {}).get("profile", "release")
    build_programs(profile)
    return str(maturin.build_wheel(wheel_directory, {"maturin.build-args": f"--profile={profile}"}, metadata_directory))


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Settings = None) -> str:
    SCRIPTS.mkdir(parents=True, exist_ok=True)
    return str(maturin.prepare_metadata_for_build_wheel(metadata_directory))
