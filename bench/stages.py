#!/usr/bin/python3
"""Times `cad2bem convert`, stage by stage, on every model in a folder.

Times are in milliseconds, from the fastest of several runs. `other` is mostly the start and end of the process.
Options that this script does not know go to `convert`.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SUFFIXES = {".igs", ".iges", ".stp", ".step", ".xml", ".gz", ".zip"}


def time_once(command: list[str], timeout: float) -> dict[str, float]:
    start = time.perf_counter()
    run = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=timeout, check=True)
    total = time.perf_counter() - start
    stages: dict[str, float] = json.loads(run.stdout)["seconds"]
    return {**stages, "other": total - sum(stages.values()), "total": total}


def print_table(rows: dict[str, dict[str, float]]) -> None:
    stages = list(next(iter(rows.values())))
    columns = {stage: [row.get(stage, 0) for row in rows.values()] for stage in stages}
    width = max(len(name) for name in [*rows, "median"])
    print(" " * width + "".join(f"{stage:>10}" for stage in stages))
    medians = {stage: statistics.median(column) for stage, column in columns.items()}
    sums = {stage: sum(column) for stage, column in columns.items()}
    for name, row in [*rows.items(), ("median", medians), ("sum", sums)]:
        print(name.ljust(width) + "".join(f"{1000 * row.get(stage, 0):10.1f}" for stage in stages))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--program", type=Path, default=Path(__file__).parent.parent / "build" / "cad2bem")
    parser.add_argument("--suffix", default="msh", help="of the output (msh)")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--timeout", type=float, default=60, help="seconds for one run (60)")
    args, options = parser.parse_known_args()
    models = sorted(path for path in args.folder.rglob("*") if path.suffix.lower() in SUFFIXES)
    if not models:
        parser.error(f"there are no models in {args.folder}")
    if not args.program.is_file():
        parser.error(f"{args.program} is not built")

    rows = {}
    with tempfile.TemporaryDirectory() as scratch:
        for model in models:
            command = [str(args.program.resolve()), "convert", str(model), "-o", f"{scratch}/out.{args.suffix}",
                       "--json", *options]
            try:
                runs = [time_once(command, args.timeout) for _ in range(max(args.runs, 1))]
                rows[str(model.relative_to(args.folder))] = min(runs, key=lambda run: run["total"])
            except subprocess.CalledProcessError as error:
                print(f"{model}: exit status {error.returncode}", file=sys.stderr)
            except subprocess.TimeoutExpired:
                print(f"{model}: no result in {args.timeout:g} s", file=sys.stderr)
    if rows:
        print_table(rows)
    print(f"{len(rows)} of {len(models)} models converted")
    return int(len(rows) < len(models))


if __name__ == "__main__":
    sys.exit(main())
