#!/usr/bin/python3
"""Makes more cases from the IGES and STEP models in a folder, and counts those that keep their area and volume.

Each model is turned, shifted far from the origin, scaled by way of its unit, and has its faces shuffled. If occt-draw
is installed, it exports each STEP model as IGES too. A model that does not convert as it is gives no cases.
It needs python3-numpy, and for the exports occt-draw and libocct-draw-dev.
"""

import argparse
import json
import math
import random
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from variations import CHANGERS, Change, export_iges, random_turn

# Patches may stray by 1e-4 of the diagonal, and two conversions need not stray alike.
SLACK = 1e-3
FAR = 1000  # diagonals
REWRITTEN = ["turned", "far", "shuffled"]
RESCALED = {"smaller": ("mm", "m", 1e-3), "larger": ("m", "mm", 1e3)}
EXPORTED = {"loose-faces": (False, 1.0), "loose-faces-scaled": (False, 100.0), "iges-solids": (True, 1.0)}
KINDS = [*REWRITTEN, *RESCALED, *EXPORTED]


class Refusal(Exception):
    pass


@dataclass
class Case:
    path: Path
    options: list[str]
    scale: float  # of its lengths against the original's


def run(args: argparse.Namespace, *words: str) -> dict[str, Any]:
    try:
        done = subprocess.run([args.program, *words, "--json"], capture_output=True, text=True, errors="replace",
                              timeout=args.timeout, check=False)
    except subprocess.TimeoutExpired as error:
        raise Refusal(f"no result in {args.timeout:g} s") from error
    if done.returncode:
        raise Refusal(f"exit status {done.returncode}: {done.stderr.strip().splitlines()[-1:]}")
    result: dict[str, Any] = json.loads(done.stdout)
    return result


def convert(args: argparse.Namespace, case: Case, scratch: Path) -> dict[str, Any]:
    return run(args, "convert", str(case.path), "-o", str(scratch / "out.txt"), *case.options)


def make_case(args: argparse.Namespace, model: Path, info: dict[str, Any], kind: str, scratch: Path) -> Case:
    if kind in RESCALED:
        stated, wanted, scale = RESCALED[kind]
        return Case(model, ["--input-units", stated, "--units", wanted], scale)
    if kind in EXPORTED:
        as_solids, scale = EXPORTED[kind]
        path = export_iges(model, scratch, as_solids, scale, args.timeout)
        millimetres = run(args, "info", str(model), "--units", "mm")
        return Case(path.rename(scratch / f"{model.name}.{kind}.igs"), [], scale * size(millimetres) / size(info))
    chance = random.Random(f"{args.seed} {model.name} {kind}")
    turn = random_turn(chance)
    change = Change(turn if kind == "turned" else np.eye(3), turn[0] * (FAR * size(info) if kind == "far" else 0),
                    chance if kind == "shuffled" else None)
    path = scratch / f"{model.stem}.{kind}{model.suffix}"
    path.write_text(CHANGERS[info["files"][0]["format"]](model.read_text("latin-1"), change), "latin-1")
    return Case(path, [], 1)


def size(info: dict[str, Any]) -> float:
    return math.dist(info["box"]["low"], info["box"]["high"])


def difference(original: dict[str, Any], result: dict[str, Any], scale: float) -> str | None:
    if result["closed"] != original["closed"]:
        return "it is closed" if result["closed"] else "it is open"
    for key, power in (("area", 2), ("volume", 3)):
        before, after = original[key] or 0, (result[key] or 0) / scale**power
        if not math.isclose(before, after, rel_tol=SLACK):
            return f"its {key} is {after:.7g} instead of {before:.7g}"
    return None


def try_model(args: argparse.Namespace, model: Path, scratch: Path, made: Counter[str], kept: Counter[str]) -> None:
    info, original = run(args, "info", str(model)), convert(args, Case(model, [], 1), scratch)
    for kind in args.kinds:
        if kind in EXPORTED and not (info["files"][0]["format"] == "step" and shutil.which("occt-draw")):
            continue
        try:
            case = make_case(args, model, info, kind, scratch)
        except (ValueError, OSError, subprocess.SubprocessError) as error:
            print(f"{model.name}, {kind}: not made: {error}", file=sys.stderr)
            continue
        try:
            fault = difference(original, convert(args, case, scratch), case.scale)
        except Refusal as refusal:
            fault = str(refusal)
        made[kind] += 1
        kept[kind] += fault is None
        if fault:
            print(f"{model.name}, {kind}: {fault} {shlex.join(case.options)}", flush=True)
        if fault and args.keep and case.path != model:
            args.keep.mkdir(parents=True, exist_ok=True)
            shutil.copy(case.path, args.keep)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--program", type=Path, default=Path(__file__).parent.parent / "build" / "cad2bem")
    parser.add_argument("--only", default="*", help="a pattern for the names of the models")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--keep", type=Path, help="a folder for the cases that fail")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--timeout", type=float, default=60, help="seconds for one run (60)")
    args = parser.parse_args()
    suffixes = {".igs", ".iges", ".stp", ".step"}
    models = sorted(path for path in args.folder.rglob(args.only) if path.suffix.lower() in suffixes)
    if not models:
        parser.error(f"there are no models in {args.folder}")
    if not args.program.is_file():
        parser.error(f"{args.program} is not built")

    made: Counter[str] = Counter()
    kept: Counter[str] = Counter()
    refused = 0
    for model in models:
        with tempfile.TemporaryDirectory() as scratch:
            try:
                try_model(args, model, Path(scratch), made, kept)
            except Refusal as refusal:
                refused += 1
                print(f"{model.name}, as it is: {refusal}", flush=True)
    for kind, count in made.items():
        print(f"{kind:20}{kept[kind]:5} of {count}")
    print(f"{kept.total()} of {made.total()} cases unchanged ({kept.total() / max(made.total(), 1):.1%}), "
          f"from {len(models) - refused} of {len(models)} models")
    return int(refused > 0 or kept != made)


if __name__ == "__main__":
    sys.exit(main())
