"""Checks that this checkout's jpscore writes the same bytes as another one, such as that of the last release.

It runs every demo to its end, each `run` row of the corpus for its first 20 s, and each further project for 120 s.
"""

import argparse
import hashlib
import json
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORPUS = ROOT.parent / "shared/corpus"


def corpus() -> list[Path]:
    rows = (line.split("\t") for line in (CORPUS / "index.tsv").read_text().splitlines())
    return [CORPUS / row[0] for row in rows if row[1] == "run"]


def results(program: Path, ini: Path, seconds: float | None) -> dict[str, str]:
    """The exit status, and a hash of each file but the log, which holds the time that the run took."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder)
        command = [program, ini, "--quiet", "--no-stream", "--threads=1", "--output-dir", out]
        command += ["--trajectory", out / "trajectory", "--summary", out / "summary.json"]
        command += [] if seconds is None else [f"--max-sim-time={seconds}"]
        status = subprocess.run(list(map(str, command)), capture_output=True, check=False).returncode
        found = {"status": str(status)}
        for file in filter(Path.is_file, out.rglob("*")):
            content = file.read_bytes().replace(folder.encode(), b"")
            if b"Exec Time" not in content:
                found[str(file.relative_to(out))] = hashlib.sha256(content).hexdigest()
        return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the other jpscore")
    parser.add_argument("projects", type=Path, nargs="*", help="further project files")
    parser.add_argument("--ours", type=Path, default=ROOT / "target/release/jpscore")
    parser.add_argument("--keep", type=Path, help="a file that keeps the other program's results for the next time")
    args = parser.parse_args()
    known = json.loads(args.keep.read_text()) if args.keep and args.keep.exists() else {}
    runs: list[tuple[Path, float | None]] = [(ini, None) for ini in sorted(ROOT.glob("demos/*/ini.xml"))]
    runs += [(ini, 20) for ini in corpus()]
    runs += [(ini.resolve(), 120) for ini in args.projects]
    different = 0
    for ini, seconds in runs:
        theirs = known.get(str(ini)) or results(args.other, ini, seconds)
        known[str(ini)] = theirs
        ours = results(args.ours, ini, seconds)
        names = sorted(name for name in ours.keys() | theirs.keys() if ours.get(name) != theirs.get(name))
        if ours["status"] != "0" and ini not in map(Path.resolve, args.projects):
            names.append("the run failed")
        if names:
            different += 1
            print(f"{ini}: {', '.join(names)}", flush=True)
    if args.keep:
        args.keep.write_text(json.dumps(known))
    print(f"{len(runs) - different} of {len(runs)} projects give the same bytes")
    raise SystemExit(1 if different else 0)


if __name__ == "__main__":
    main()
