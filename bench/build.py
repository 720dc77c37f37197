"""Times the README's two commands, built from nothing, beside another commit. It needs no peers.

`run-default` is the first command with the default features, which the other commit is always built with.
Times are CPU seconds of cargo and all that it starts. Downloads come first and are not counted.
"""

import argparse
import json
import os
import resource
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RUN = ["run", "--release", "--", "--version"]
TEST = ["test", "--no-run"]
# Cargo's arguments here and at the other commit.
BUILDS = {
    "run": (["run", "--release", "--no-default-features", "--", "--version"], RUN),
    "run-default": (RUN, RUN),
    "test": (TEST, TEST),
}
TARGET_RATIO = 0.6


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cold_build(checkout: Path, arguments: list[str], target: Path) -> float:
    subprocess.run(["cargo", "fetch", "--quiet", "--locked"], cwd=checkout, check=True)
    shutil.rmtree(target, ignore_errors=True)
    environment = os.environ | {"CARGO_TARGET_DIR": str(target)}
    start = cpu_seconds()
    command = ["cargo", "--quiet", "--locked", *arguments]
    subprocess.run(command, cwd=checkout, env=environment, stdout=subprocess.DEVNULL, check=True)
    return cpu_seconds() - start


def cold_build_of(commit: str, arguments: list[str]) -> float:
    # Outside this checkout, whose .cargo would apply there too.
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
        subprocess.run(["tar", "-x"], cwd=folder, input=archive, check=True)
        return cold_build(Path(folder), arguments, Path(folder) / "target")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", help="the other commit")
    parser.add_argument("--only", choices=BUILDS, help="one of the builds")
    parser.add_argument("--keep", type=Path, help="a file that keeps the other commit's times for the next time")
    args = parser.parse_args()
    known = json.loads(args.keep.read_text()) if args.keep and args.keep.exists() else {}
    for name in [args.only] if args.only else BUILDS:
        here, there = BUILDS[name]
        key = f"{args.commit} {there[0]}"
        if key not in known:
            known[key] = cold_build_of(args.commit, there)
            if args.keep:
                args.keep.write_text(json.dumps(known))
        ours = cold_build(ROOT, here, ROOT / "target/cold" / name)
        print(
            f"cargo {name}: {ours:.0f} s here, {known[key]:.0f} s at {args.commit}, "
            f"ratio {ours / known[key]:.2f} (target {TARGET_RATIO})",
            flush=True,
        )


if __name__ == "__main__":
    main()
