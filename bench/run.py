#!/usr/bin/python3
"""Runs cad2bem and its peers side by side on the IGES and STEP models in a folder, and prints how they compare.

A ratio is the peer's time over cad2bem's. Only cases that both sides get right count. The machine should be idle.
"""

import argparse
import csv
import dataclasses
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import assembly_rows
import conversion_rows
import geometry_rows
from measure import FOLDER, Case, Row, Setting

ROWS = [*conversion_rows.ROWS, *geometry_rows.ROWS, *assembly_rows.ROWS]
SUFFIXES = {".igs", ".iges", ".stp", ".step"}
COLUMNS = ["Work", "Peer", "Cases", "Ratio", "Peer loaded", "Worst ratio", "Median ms", "Peak MB"]


def summarise(row: Row, cases: list[Case]) -> list[str]:
    """Pairs give cad2bem's figure first."""
    right = [(case, case.ours, case.peer) for case in cases if case.ours and case.peer]
    start = [row.work, row.peer, f"{len(right)} of {len(cases)}"]
    if not right:
        return start + [""] * (len(COLUMNS) - len(start))
    ratios = [(peer / ours, case.name) for case, ours, peer in right]
    loaded = statistics.geometric_mean((peer - case.peer_loading) / ours for case, ours, peer in right)
    medians = [statistics.median(ours for _, ours, _ in right), statistics.median(peer for _, _, peer in right)]
    peaks = [max(case.our_memory for case, _, _ in right), max(case.peer_memory for case, _, _ in right)]
    return [*start, f"{statistics.geometric_mean(ratio for ratio, _ in ratios):.3g}",
            f"{loaded:.3g}" if any(case.peer_loading for case in cases) else "", "{:.3g} ({})".format(*min(ratios)),
            " / ".join(f"{float(f'{1000 * median:.3g}'):g}" for median in medians),
            " / ".join(f"{peak / 1e6:.0f}" for peak in peaks) if all(peaks) else ""]


def print_line(cells: list[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def install(packages: set[str]) -> None:
    subprocess.run(["bash", "-c", 'source "$0" && install_packages "$@" >&2', FOLDER.parent / "scripts" / "common.sh",
                    *sorted(packages)], check=True)


def main() -> None:
    names = [row.name for row in ROWS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--program", type=Path, default=FOLDER.parent / "build" / "cad2bem")
    parser.add_argument("--rows", default=",".join(names), help="some of %(default)s")
    parser.add_argument("--limit", type=float, default=5, help="seconds for one run of either side (%(default)s)")
    parser.add_argument("--runs", type=int, default=3, help="of a short command; the fastest counts (%(default)s)")
    parser.add_argument("--cases", type=argparse.FileType("w"), default="/dev/null", help="a CSV file of every case")
    args = parser.parse_args()
    models = sorted(path.resolve() for path in args.folder.rglob("*") if path.suffix.lower() in SUFFIXES)
    if not models:
        parser.error(f"there are no models in {args.folder}")
    if not args.program.is_file():
        parser.error(f"{args.program} is not built")
    if unknown := set(args.rows.split(",")) - set(names):
        parser.error(f"there is no row {min(unknown)}")
    rows = [row for row in ROWS if row.name in args.rows.split(",")]
    install({"gcc", "libc6-dev", *(package for row in rows for package in row.packages)})

    log = csv.writer(args.cases)
    log.writerow(["row", *(field.name for field in dataclasses.fields(Case))])
    print_line(COLUMNS)
    print_line(["---"] * len(COLUMNS))
    with tempfile.TemporaryDirectory() as scratch:
        setting = Setting(args.program.resolve(), models, Path(scratch), args.limit, max(args.runs, 1))
        for row in rows:
            cases = list(row.cases(setting))
            log.writerows([row.name, *dataclasses.astuple(case)] for case in cases)
            print_line(summarise(row, cases))
            if missed := [case.name for case in cases if case.ours is None]:
                print(f"{row.name}: cad2bem has no result for {', '.join(missed)}", file=sys.stderr)


if __name__ == "__main__":
    main()
