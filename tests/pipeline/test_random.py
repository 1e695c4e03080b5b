"""Seeded random trimmed faces and solids go through the whole pipeline, and the written files are measured."""

from collections.abc import Callable
from pathlib import Path

import meshio
import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy.interpolate import BSpline

import solver_files as files
from running import InFolder
from xml_models import points, save, square

Array = NDArray[np.float64]
SEEDS = range(12)
NODES, WEIGHTS = legendre.leggauss(12)
NODES, WEIGHTS = (NODES + 1) / 2, WEIGHTS / 2


def bezier(degree: int) -> BSpline:
    """All the Bernstein polynomials."""
    return BSpline([0] * (degree + 1) + [1] * (degree + 1), np.eye(degree + 1), degree)


class Hill:
    """The graph of a biquadratic function over the unit square, with an outline and up to four holes."""

    def __init__(self, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        self.heights = self.random.uniform(0.1, 0.7, (3, 3))
        middles = [(0.4, 0.4), (0.6, 0.6), (0.4, 0.6), (0.6, 0.4)][:seed % 5]
        self.stars = [self.star((0.5, 0.5), 0.34, 0.48, 8)]
        self.stars += [self.star(middle, 0.03, 0.09, 4)[::-1] for middle in middles]

    def star(self, middle: tuple[float, float], least: float, most: float, fewest: int) -> Array:
        count = fewest + int(self.random.integers(4))
        angles = 2 * np.pi * (np.arange(count) + self.random.uniform(0, 0.5, count)) / count
        return middle + self.random.uniform(least, most, (count, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])

    def height(self, u: Array, v: Array, du: int = 0, dv: int = 0) -> Array:
        return np.einsum("...i,ji,...j->...", bezier(2)(u, du), self.heights, bezier(2)(v, dv))

    def stretch(self, u: Array, v: Array) -> Array:
        return np.sqrt(1 + self.height(u, v, du=1) ** 2 + self.height(u, v, dv=1) ** 2)

    def face(self, loops: list[BSpline]) -> str:
        net = [(i / 2, j / 2, float(self.heights[j, i])) for j in range(3) for i in range(3)]
        return (f'<face><surface degree="2 2">{points(net)}</surface>'
                + "".join(f"<loop>{uv_curve(loop)}</loop>" for loop in loops) + "</face>")

    def wall(self, start: Array, end: Array) -> tuple[str, float]:
        """From z = 0 up to the graph, which is a quartic along a line; and its area."""
        steps = np.linspace(0, 1, 5)
        feet = start + steps[:, None] * (end - start)
        tops = np.linalg.solve(bezier(4)(steps), self.height(feet[:, 0], feet[:, 1]))
        net = np.column_stack([np.tile(feet, (2, 1)), np.concatenate([np.zeros(5), tops])])
        return (f'<face><surface degree="4 1">{points(net.tolist())}</surface></face>',
                float(np.linalg.norm(end - start) * tops.mean()))


def closed_curve(corners: Array, degree: int) -> BSpline:
    net = np.concatenate([corners, corners[:degree]])
    return BSpline(np.arange(len(net) + degree + 1.0), net, degree)


def uv_curve(curve: BSpline) -> str:
    knots = " ".join(map(str, curve.t))
    return f'<uv-curve degree="{curve.k}"><knots>{knots}</knots>{points(curve.c.tolist())}</uv-curve>'


def integral(function: Callable[[Array, Array], Array], loops: list[BSpline]) -> float:
    """Over what lies to the left of the loops, by Green's theorem."""
    total = 0.0
    for loop in loops:
        for start in loop.t[loop.k:-loop.k - 1]:
            (u, v), dv = loop(start + NODES).T, loop(start + NODES, 1)[:, 1]
            total += WEIGHTS @ (dv * u * (function(np.outer(u, NODES), np.outer(v, np.ones_like(NODES))) @ WEIGHTS))
    return total


class Random(InFolder):
    def assert_converts(self, faces: list[str], seed: int, area: float, volume: float, euler: int) -> None:
        """A volume of 0 stands for an open surface."""
        elements = ["tri", "quad"][seed % 2]
        summary = self.convert(Path(save(faces)).resolve(), f"--turn x,{37 * seed} --turn y,{53 * seed} "
                               f"--elements {elements} -o a.txt -o a.msh")
        self.assertEqual((summary["closed"], summary["shells"], summary["warnings"]), (volume > 0, 1, []))
        patches = files.panels_of(files.read_geopdes("a.txt"), 32)
        self.assert_near(summary["area"], area, 1e-3)
        self.assert_near(patches.area(), area, 2e-3)
        if volume:
            self.assert_near(patches.volume(), volume, 2e-3)
        mesh = meshio.read("a.msh", file_format="gmsh")
        cells = np.concatenate([block.data for block in mesh.cells])
        sides = {side for cell in cells.tolist() for side in zip(cell, cell[1:] + cell[:1])}
        self.assertEqual(len(sides), cells.size, "two elements run along a side in one direction")
        self.assertEqual(len(mesh.points) - len({frozenset(side) for side in sides}) + len(cells), euler)
        corners = mesh.points[cells]
        self.assert_near(np.linalg.norm(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3 % cells.shape[1]]
                                                 - corners[:, 1]), axis=1).sum() / 2, area, 1e-2)

    def test_trimmed_faces(self) -> None:
        for seed in SEEDS:
            with self.subTest(seed=seed):
                hill = Hill(seed)
                loops = [closed_curve(star, int(hill.random.integers(1, 4))) for star in hill.stars]
                self.assert_converts([hill.face(loops)], seed, integral(hill.stretch, loops), 0, 2 - len(loops))

    def test_solids_of_loose_faces(self) -> None:
        for seed in SEEDS:
            with self.subTest(seed=seed):
                hill = Hill(100 + seed)
                loops = [closed_curve(star, 1) for star in hill.stars]
                walls = [hill.wall(*ends) for star in hill.stars for ends in zip(star, np.roll(star, 1, axis=0))]
                faces = [hill.face(loops), square(0, *map(uv_curve, loops), bounds="outer-first")]
                faces += [face for face, _ in walls]
                hill.random.shuffle(faces)
                area = integral(lambda u, v: hill.stretch(u, v) + 1, loops) + sum(area for _, area in walls)
                self.assert_converts(faces, seed, area, integral(hill.height, loops), 4 - 2 * len(loops))
