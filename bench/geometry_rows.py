"""The rows for intersections, unions, closest points and lines. They make their own cases, and use no model."""

import json
import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from bodies import (Array, Body, anywhere, ball, block, lathed, level, placed, relief, ring, rod, rows, tipped,
                    write_plain, write_xml)
from measure import FOLDER, Case, Row, Setting, compile_driver, fastest, repeat, run

PLACEMENTS = 3
CURVE_TOLERANCE, LENGTH_SLACK = "1e-7", 1e-3
UNION_TOLERANCE, VOLUME_SHARE = "1e-6", 1e-4
QUERIES, ANSWER_SLACK = 200, 1e-6
SISL = ["-lsisl", "-lm"]
OCCT = ["-I/usr/include/opencascade",
        *(f"-lTK{name}" for name in ("ernel", "Math", "G3d", "BRep", "TopAlgo", "BO", "ShHealing"))]
PI = math.pi


def over_a_turn(function: Callable[[Array], Array]) -> float:
    """The trapezoidal rule, which is exact to rounding for a smooth periodic function."""
    return float(2 * PI * np.mean(function(np.linspace(0, 2 * PI, 512, endpoint=False))))


def tube(radius: float, low: float, high: float) -> Body:
    return lathed((radius, low), (radius, high))


def pairs(r: float) -> dict[str, tuple[list[Body], float, int]]:
    """For r from 0.4 to 0.7: two surfaces, the length of their curves, and the number of points where they touch."""
    def branch_speed(t: Array) -> Array:
        return r * np.sqrt((1 - r * r * np.sin(t) ** 4) / (1 - (r * np.sin(t)) ** 2))

    parabola = np.array([1.0, -1, 1])
    return {
        "cut ball": ([ball(1), level(r)], 2 * PI * math.sqrt(1 - r * r), 0),
        "two balls": ([ball(1), placed(tipped(ball(1), 1), shift=(2 * r, 0, 0))], 2 * PI * math.sqrt(1 - r * r), 0),
        "mitred tube": ([tipped(tube(1, -2, 2), r), level(0)],
                        over_a_turn(lambda t: np.hypot(np.cos(t), np.sin(t) / math.cos(r))), 0),
        "branch pipe": ([tipped(tube(1, -2, 2), PI / 2), tube(r, 0, 2)], over_a_turn(branch_speed), 0),
        "cut cone": ([lathed((1, 0), (0, 1)), level(r)], 2 * PI * (1 - r), 0),
        "cut ring": ([ring(1.5, 0.8), level(r)], 6 * PI, 0),
        "small loop": ([relief(parabola + parabola[:, None], 2), level((r / 50) ** 2)], 2 * PI * r / 50, 0),
        "saddle": ([relief(r * r * parabola - parabola[:, None], 2), level(0)], 4 * math.hypot(1, r), 0),
        "shallow angle": ([tipped(relief(np.zeros((2, 2)), 1, r), 1e-3), level(0)], 2 * r, 0),
        "standing tube": ([tube(r, 0, 1), level(0)], 2 * PI * r, 0),
        "lying tube": ([tipped(tube(r, -1, 1), PI / 2), level(-r)], 2, 0),
        "lying ring": ([ring(1.5, r), level(-r)], 3 * PI, 0),
        "touching ball": ([tipped(ball(r), 1), level(r)], 0, 1),
        "near miss": ([tipped(ball(r), 1), level(r + 1e-4)], 0, 0),
    }


def intersections(setting: Setting) -> Iterator[Case]:
    driver = compile_driver(setting, "sisl_intersect.c", SISL)
    model, plain = setting.scratch / "pair.xml", setting.scratch / "pair.txt"
    for seed in range(PLACEMENTS):
        random = np.random.default_rng(seed)
        for name, (bodies, length, points) in pairs(random.uniform(0.4, 0.7)).items():
            bodies = anywhere(bodies, random)
            write_xml(model, bodies)
            write_plain(plain, bodies)
            ours = repeat(setting, [setting.program, "intersect", model, "--tol", CURVE_TOLERANCE, "--json"])
            peers = repeat(setting, [driver, plain, CURVE_TOLERANCE])
            found = [json.loads(done.output) for done in ours]
            answers: list[list[list[float]]] = [
                [[one["seconds"], sum(part["length"] for part in one["curves"]), len(one["points"])] for one in found],
                [list(map(float, done.output.split())) for done in peers]]
            times = [min((seconds for seconds, total, count in side
                          if abs(total - length) <= LENGTH_SLACK and count == points), default=None)
                     for side in answers]
            yield Case(f"{name} {seed}", times[0], times[1], ours[0].memory if ours else 0,
                       peers[0].memory if peers else 0)


def assemblies(r: float) -> dict[str, tuple[list[Body], float]]:
    """For r from 0.4 to 0.7: solids, and the volume of their union."""
    def cap(height: float) -> float:
        return PI * height * height * (3 - height) / 3

    slab, whole_ball, rise = block((-3, -3, -1), (3, 3, 0)), cap(2), math.sqrt(1 - r * r)
    common = over_a_turn(lambda t: 2 * (r * np.cos(t)) ** 2 * np.sqrt(1 - (r * np.sin(t)) ** 2))
    feet = [placed(rod(r, 0, 1), shift=(x, y, 0)) for x in (-1.5, 1.5) for y in (-1.5, 1.5)]
    return {
        "two balls": ([ball(1), placed(tipped(ball(1), 1), shift=(2 * r, 0, 0))], 2 * cap(1 + r)),
        "ball on a rod": ([tipped(ball(1), 1), rod(r, 0, 2)], whole_ball + PI * r * r * (2 - rise) - cap(1 - rise)),
        "crossed rods": ([tipped(rod(1, -2, 2), PI / 2), rod(r, -2, 2)], 4 * PI * (1 + r * r) - common),
        "dome": ([slab, placed(tipped(ball(1), 1), shift=(0, 0, r))], 36 + cap(1 + r)),
        "spike": ([slab, lathed((0, -0.5), (3 * r, -0.5), (0, 1))], 36 + 4 * PI * r * r / 3),
        "leaning post": ([slab, tipped(rod(r / 2, -0.5, 2), r)], 36 + PI * r * r / 2),
        "half a ring": ([slab, ring(1.5, r)], 36 + 1.5 * (PI * r) ** 2),
        "steps": ([slab, block((r, -3, -1), (4, 3, 1))], 36 + 6 * (4 - r) + 6),
        "table": ([slab, *feet], 36 + 4 * PI * r * r),
    }


def unions(setting: Setting) -> Iterator[Case]:
    driver = compile_driver(setting, "occt_fuse.cpp", OCCT)
    model, plain = setting.scratch / "solids.xml", setting.scratch / "solids.txt"
    for seed in range(PLACEMENTS):
        random = np.random.default_rng(seed)
        for name, (bodies, volume) in assemblies(random.uniform(0.4, 0.7)).items():
            bodies = anywhere(bodies, random)
            write_xml(model, bodies)
            write_plain(plain, bodies)
            case = Case(f"{name} {seed}", None, None)
            ours = fastest(setting, [setting.program, "convert", model, "--union", "--tol", UNION_TOLERANCE, "--json",
                                     "-o", setting.scratch / "union.txt"])
            if ours and abs(json.loads(ours.output)["volume"] - volume) <= VOLUME_SHARE * volume:
                case.ours, case.our_memory = ours.seconds, ours.memory
            for peer in repeat(setting, [driver, plain]):
                seconds, found = map(float, peer.output.split())
                if abs(found - volume) <= VOLUME_SHARE * volume:
                    case.peer, case.peer_memory = min(seconds, case.peer or seconds), peer.memory
            yield case


def queries(kind: str, setting: Setting) -> Iterator[Case]:
    """A case is one surface, with the time of all the queries on which both sides agree."""
    library = setting.program.parent
    driver = compile_driver(setting, "queries.c", [f"-I{FOLDER.parent / 'include'}", f"-L{library}",
                                                   f"-Wl,-rpath,{library}", "-lcad2bem", *SISL])
    plain, asked = setting.scratch / "surface.txt", setting.scratch / "queries.txt"
    random = np.random.default_rng(0)
    surfaces = {"cubic": relief(random.uniform(-0.5, 0.5, (4, 4)), 3), "tube": tube(0.7, -1, 1), "ball": ball(1),
                "waves": relief(random.uniform(-0.15, 0.15, (16, 16)), 3), "ring": ring(0.8, 0.3),
                "quintic": relief(random.uniform(-0.3, 0.3, (8, 8)), 5)}
    for name, surface in surfaces.items():
        write_plain(plain, [surface])
        asked.write_text(rows(np.c_[random.uniform(-1, 1, (QUERIES, 3)), random.normal(size=(QUERIES, 3))]))
        runs = [[run([driver, side, kind, plain, asked], setting.limit) for _ in range(setting.runs)]
                for side in ("cad2bem", "sisl")]
        ours, peer = ([np.loadtxt(done.output.splitlines()) for done in side if done] for side in runs)
        if not ours or not peer:
            yield Case(name, ours[0][:, 0].sum() if ours else None, None)
            continue
        agreed = (abs(ours[0] - peer[0])[:, 1:] <= ANSWER_SLACK).all(axis=1)
        times = [float(np.min(side, axis=0)[agreed, 0].sum()) for side in (ours, peer)]
        peaks = [max(done.memory for done in side if done) for side in runs]
        yield Case(f"{name}, {agreed.sum() - 1} queries", times[0], times[1], peaks[0], peaks[1])


ROWS = [
    Row("intersect", "intersection with curve fitting", "SISL s1859 and s1310", intersections, ("libsisl-dev",)),
    Row("union", "`--union` to patches", "Open CASCADE's fuse alone", unions,
        ("g++", "libocct-modeling-algorithms-dev", "libtbb-dev")),
    Row("closest", f"{QUERIES} closest points", "SISL s1954", partial(queries, "closest"), ("libsisl-dev",)),
    Row("pierce", f"{QUERIES} lines and a surface", "SISL s1856", partial(queries, "pierce"), ("libsisl-dev",)),
]
