"""The rows of the benchmark that convert the models of a folder."""

import functools
import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from measure import FOLDER, Case, Command, Row, Setting, compile_driver, fastest, repeat, run

SIZE = 1 / 40  # of the diagonal
# The share by which two meshes of one model may differ in area, and in the length of their free edges.
SLACK = 0.02
MANY_FACES = 200
OCCT = ["-I/usr/include/opencascade", "-lTKernel", "-lTKBRep", "-lTKXSBase", "-lTKIGES", "-lTKSTEP"]


@functools.cache
def describe(setting: Setting, model: Path) -> dict[str, Any] | None:
    done = run([setting.program, "info", model, "--units", "mm", "--json"], setting.limit)
    return json.loads(done.output) if done else None


def size_of(setting: Setting, model: Path) -> float | None:
    info = describe(setting, model)
    return SIZE * math.dist(info["box"]["low"], info["box"]["high"]) if info and info["faces"] else None


def conversion(setting: Setting, model: Path, output: str, threads: int = 2) -> Command:
    command: Command = [setting.program, "convert", model, "--units", "mm", "--json", "--threads", str(threads)]
    if output == "patches":
        return [*command, "-o", setting.scratch / "ours.txt"]
    return [*command, "-o", setting.scratch / "ours.msh", "--elements", output, "--size", str(size_of(setting, model))]


@functools.cache
def run_gmsh(setting: Setting, model: Path, elements: str) -> dict[str, Any] | None:
    runs = repeat(setting, [sys.executable, FOLDER / "peers" / "gmsh_mesh.py", model, setting.scratch / "peer.msh",
                            str(size_of(setting, model)), elements])
    reports = [json.loads(done.output.splitlines()[-1]) for done in runs]
    return min(reports, key=lambda report: report["seconds"]) if reports else None


def agree(ours: dict[str, Any], peers: dict[str, Any]) -> bool:
    return all(math.isclose(ours[key], peers[key], rel_tol=SLACK) for key in ("area", "free_length"))


def against_gmsh(output: str, setting: Setting) -> Iterator[Case]:
    for model in setting.models:
        ours = fastest(setting, conversion(setting, model, output)) if size_of(setting, model) else None
        peer = run_gmsh(setting, model, "tri" if output == "tri" else "quad") if ours else None
        if ours and peer and agree(json.loads(ours.output), peer):
            yield Case(model.name, ours.seconds, peer["seconds"], ours.memory, peer["memory"], peer["loading"])
        else:
            yield Case(model.name, ours.seconds if ours else None, None)


def reading(setting: Setting) -> Iterator[Case]:
    driver = compile_driver(setting, "occt_read.cpp", OCCT)
    for model in setting.models:
        ours = repeat(setting, conversion(setting, model, "tri")) if size_of(setting, model) else []
        peers = [done.output.split()[-2:] for done in repeat(setting, [driver, model])]
        yield Case(model.name, min((json.loads(done.output)["seconds"]["read"] for done in ours), default=None),
                   min((float(seconds) for seconds, faces in peers if int(faces)), default=None))


def threads(output: str, setting: Setting) -> Iterator[Case]:
    for model in setting.models:
        info = describe(setting, model)
        if info and info["faces"] >= MANY_FACES:
            two, one = (fastest(setting, conversion(setting, model, output, count)) for count in (2, 1))
            yield (Case(model.name, two.seconds, one.seconds, two.memory, one.memory) if two and one else
                   Case(model.name, None, None))


GMSH = ("python3-gmsh", "python3-numpy")
ROWS = [
    Row("tri", "file to triangles", "Gmsh", functools.partial(against_gmsh, "tri"), GMSH),
    Row("quad", "file to quadrilaterals", "Gmsh", functools.partial(against_gmsh, "quad"), GMSH),
    Row("patches", "file to patches", "Gmsh's quadrilaterals", functools.partial(against_gmsh, "patches"), GMSH),
    Row("read", "reading", "Open CASCADE", reading, ("g++", "libocct-data-exchange-dev", "libtbb-dev")),
    Row("mesh-threads", "quadrilaterals, two threads", "one thread", functools.partial(threads, "quad")),
    Row("patch-threads", "patches, two threads", "one thread", functools.partial(threads, "patches")),
]
