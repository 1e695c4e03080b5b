"""Reads the formats that have no packaged reader, by the rules of the solvers' own. A breach of one raises."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline

Array = NDArray[Any]


@dataclass
class Panels:
    corners: Array  # [panel, corner, axis]; a triangle may repeat its last corner
    flags: tuple[int, int] = (0, 0)  # of symmetry in x and y
    names: list[str] = field(default_factory=list)  # by panel

    def triangles(self) -> Array:
        both = np.concatenate([self.corners[:, :3], self.corners[:, [0, 2, -1]]])
        return np.asarray(both[(both[:, 1] != both[:, 2]).any(axis=1)])

    def areas(self) -> Array:
        a, b, c = self.triangles().transpose(1, 0, 2)
        return np.cross(b - a, c - a) / 2

    def area(self) -> float:
        return float(np.linalg.norm(self.areas(), axis=1).sum())

    def volume(self) -> float:
        """Signed, and closed by the plane z = 0."""
        return float(self.areas()[:, 2] @ self.triangles()[:, :, 2].mean(axis=1))

    def rim(self) -> Array:
        """The ends [edge, end, axis] of edges that no neighbour runs the other way, with the very same coordinates."""
        edges = Counter((tuple(a), tuple(b)) for panel in self.corners.tolist()
                        for a, b in zip(panel, panel[1:] + panel[:1]) if a != b)
        assert max(edges.values()) == 1
        return np.array([edge for edge in edges if edge[::-1] not in edges]).reshape(-1, 2, 3)


def lines_of(path: str) -> list[str]:
    text = Path(path).read_text(encoding="utf-8")
    assert text.endswith("\n") and "\t" not in text
    return text.splitlines()


def table(lines: list[str], kind: type = float) -> Array:
    return np.array([line.split() for line in lines], kind)


def gdf_flags(lines: list[str], unit: float) -> tuple[int, int]:
    length, gravity = map(float, lines[1].split()[:2])
    assert len(lines[0]) <= 72 and length == 1 and np.isclose(gravity * unit, 9.80665)
    x, y = map(int, lines[2].split()[:2])
    return x, y


def read_gdf(path: str, unit: float = 1) -> Panels:
    lines = lines_of(path)
    return Panels(table(lines[4:]).reshape(int(lines[3]), 4, 3), gdf_flags(lines, unit))


def read_nemoh(path: str) -> Panels:
    lines = lines_of(path)
    [end] = [i for i, line in enumerate(lines[:-1]) if line.startswith("0")]
    assert lines[0] in ("2 0", "2 1") and lines[-1] == "0 0 0 0"
    return Panels(table(lines[1:end])[table(lines[end + 1:-1], int) - 1, 1:], (0, int(lines[0][-1])))


def read_hams(path: str) -> Panels:
    lines = lines_of(path)
    panels, nodes, x, y = map(int, lines[3].split())
    rows = table(lines[9 + nodes:9 + nodes + panels], int)
    assert (rows[:, 0] == np.arange(panels) + 1).all() and (rows[:, 1] == rows.shape[1] - 2).all() and not (x and y)
    assert len(np.unique(rows[:, 2:])) == nodes
    return Panels(table(lines[6:6 + nodes])[rows[:, 2:] - 1, 1:], (x, y))


def read_fastcap(path: str) -> Panels:
    title, *lines = lines_of(path)
    assert title.startswith("0 ") and "2d" not in title.lower()
    corners, names = [], []
    for line in lines:
        kind, name, *numbers = line.split()
        points = np.array(numbers, float).reshape({"T": 3, "Q": 4}[kind], 3)[[0, 1, 2, -1]]
        diagonals = points[2:] - points[:2]
        normal = np.cross(diagonals[0], diagonals[1])
        warp = abs((points[1] - points[0]) @ normal) / np.linalg.norm(normal)
        assert len(line) < 512 and warp <= 1e-5 * np.linalg.norm(diagonals, axis=1).min()
        corners.append(points)
        names.append(name)
    return Panels(np.array(corners), names=names)


def read_numcalc(nodes_path: str, elements_path: str) -> Panels:
    (node_count, *node_lines), (element_count, *element_lines) = lines_of(nodes_path), lines_of(elements_path)
    nodes, rows = table(node_lines), table(element_lines, int)
    assert (nodes[:, 0] == np.arange(int(node_count))).all() and (rows[:, 0] == np.arange(int(element_count))).all()
    assert rows.shape[1] in (7, 8) and not rows[:, -3:].any() and len(np.unique(rows[:, 1:-3])) == len(nodes)
    assert max(len(word) for line in node_lines for word in line.split()) <= 25
    return Panels(nodes[rows[:, 1:-3], 1:])


@dataclass
class Patch:
    degrees: list[int]
    knots: list[Array]
    net: Array  # with u running fastest
    weights: Array | None = None

    def grid(self, steps: int) -> Array:
        """Points [u, v, axis] at even parameters."""
        u, v = (BSpline(knots, np.eye(len(knots) - degree - 1), degree)(np.linspace(knots[0], knots[-1], steps + 1))
                for degree, knots in zip(self.degrees, self.knots))
        net = np.insert(self.net.reshape(v.shape[1], u.shape[1], 3), 3, 1, axis=2)
        if self.weights is not None:
            net *= self.weights.reshape(*net.shape[:2], 1)
        weighted = np.einsum("ai,bj,jik->abk", u, v, net, optimize=True)
        return np.asarray(weighted[..., :3] / weighted[..., 3:])

    def side(self, number: int) -> Array:
        """Points along side 1 to 4."""
        grid = self.grid(7)
        return np.asarray([grid[0], grid[-1], grid[:, 0], grid[:, -1]][number - 1])


def panels_of(patches: list[Patch], steps: int) -> Panels:
    grids = np.array([patch.grid(steps) for patch in patches])
    corners = [grids[:, :-1, :-1], grids[:, 1:, :-1], grids[:, 1:, 1:], grids[:, :-1, 1:]]
    return Panels(np.stack(corners, axis=3).reshape(-1, 4, 3))


def read_geopdes(path: str) -> list[Patch]:
    lines = lines_of(path)
    patches = []
    for start in range(6, 6 + 9 * int(lines[4].split()[2]), 9):
        degrees, _, u, v, *weighted = (np.array(line.split(), float) for line in lines[start:start + 8])
        patches.append(Patch([int(degree) for degree in degrees], [u, v], np.transpose(weighted[:3] / weighted[3]),
                             weighted[3]))
    return patches


def read_spline_gdf(path: str) -> tuple[list[Patch], tuple[int, int]]:
    lines = lines_of(path)
    count, kind = map(int, lines[3].split()[:2])
    rest: Iterator[str] = iter(lines[4:])

    def record(size: int) -> Array:
        """As Fortran reads a list: from a new line, and on over as many as it takes."""
        words: list[str] = []
        while len(words) < size:
            words += next(rest).split()
        assert len(words) == size
        return np.array(words, float)

    patches = []
    for _ in range(count):
        intervals, orders = record(2).astype(int), record(2).astype(int)
        knots = [record(size) for size in intervals + 2 * orders - 1]
        patches.append(Patch(list(orders - 1), knots, record(3 * int(np.prod(intervals + orders - 1)))))
    assert kind == 1 and next(rest, None) is None
    return patches, gdf_flags(lines, 1)


def read_gismo(path: str) -> tuple[list[Patch], Array, Array]:
    """The patches, a row for each interface, and a row for each free side."""
    def numbers(parent: ElementTree.Element, place: str, kind: type) -> Array:
        return np.array(" ".join(child.text or "" for child in parent.iterfind(place)).split(), kind)

    root = ElementTree.parse(path).getroot()
    patches = []
    for index, geometry in enumerate(root.iterfind("Geometry")):
        [holder] = {"TensorBSpline2": [geometry],
                    "TensorNurbs2": geometry.findall("Basis[@type='TensorNurbsBasis2']")}[geometry.attrib["type"]]
        vectors = holder.findall("Basis[@type='TensorBSplineBasis2']/Basis[@type='BSplineBasis']/KnotVector")
        assert geometry.get("id") == str(index) and len(vectors) == 2
        patches.append(Patch([int(vector.attrib["degree"]) for vector in vectors],
                             [numbers(vector, ".", float) for vector in vectors],
                             numbers(geometry, "coefs[@geoDim='3']", float),
                             None if holder is geometry else numbers(holder, "weights", float)))
    [whole] = root.findall("MultiPatch[@parDim='2']")
    assert list(numbers(whole, "patches[@type='id_range']", int)) == [0, len(patches) - 1]
    assert whole.get("id") == str(len(patches))
    return patches, numbers(whole, "interfaces", int).reshape(-1, 8), numbers(whole, "boundary", int).reshape(-1, 2)


def check_iges_for_bembel(path: str) -> int:
    """Returns the number of surfaces."""
    lines = lines_of(path)
    assert all(len(line) == 80 for line in lines)
    directory = [line for line in lines if line[72] == "D"]
    assert all(re.fullmatch(r" *128( +\d+){3}[ \d]*\dD *\d+", line) for line in directory)
    assert all(line[:64].rstrip()[-1] in ",;" and "D" not in line for line in lines if line[72] == "P")
    return len(directory) // 2
