"""Simple bodies as lists of untrimmed NURBS surfaces, and their files for cad2bem and for the peers' drivers."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

Array = np.ndarray


@dataclass
class Surface:
    knots: tuple[list[float], list[float]]
    net: Array  # by v and u: x, y, z and the weight

    @property
    def counts(self) -> tuple[int, int]:
        return self.net.shape[1], self.net.shape[0]

    @property
    def degrees(self) -> list[int]:
        return [len(knots) - count - 1 for knots, count in zip(self.knots, self.counts)]


Body = list[Surface]


def even_knots(degree: int, count: int) -> list[float]:
    return [min(max((i - degree) / (count - degree), 0), 1) for i in range(count + degree + 1)]


def arc(quarters: int) -> tuple[list[float], Array]:
    """Knots, and rows of x, y and weight, along the unit circle from (0, -1)."""
    steps = np.arange(2 * quarters + 1)
    weights = np.where(steps % 2, math.sqrt(0.5), 1)
    angles = (steps - 2) * math.pi / 4
    points = np.round(np.c_[np.cos(angles), np.sin(angles)] / weights[:, None])
    return [0, *(i // 2 / quarters for i in range(2 * quarters + 2)), 1], np.c_[points, weights]


def turned(knots: list[float], outline: Array) -> Surface:
    """Rows of radius, z and weight, turned about the z axis."""
    round_knots, circle = arc(4)
    return Surface((round_knots, knots), np.array([[(r * x, r * y, z, w * k) for x, y, k in circle]
                                                   for r, z, w in outline]))


def lathed(*corners: tuple[float, float]) -> Body:
    """A polygon of radii and heights, turned about the z axis."""
    return [turned(even_knots(1, 2), np.array([(*a, 1), (*b, 1)])) for a, b in zip(corners, corners[1:])]


def rod(radius: float, low: float, high: float) -> Body:
    return lathed((0, low), (radius, low), (radius, high), (0, high))


def ball(radius: float) -> Body:
    knots, outline = arc(2)
    return [turned(knots, outline * (radius, radius, 1))]


def ring(radius: float, thickness: float) -> Body:
    knots, outline = arc(4)
    return [turned(knots, outline * (thickness, thickness, 1) + (radius, 0, 0))]


def relief(heights: Array, degree: int, reach: float = 1) -> Body:
    """A sheet over a square about the origin, with a square table of heights for its control points."""
    x, y = np.meshgrid(*[np.linspace(-reach, reach, len(heights))] * 2)
    knots = even_knots(degree, len(heights))
    return [Surface((knots, knots), np.dstack([x, y, heights, np.ones_like(x)]))]


def level(height: float) -> Body:
    return relief(np.full((2, 2), height), 1, 3)


def block(low: tuple[float, float, float], high: tuple[float, float, float]) -> Body:
    corners = np.array([[[(x, y, z, 1) for x in (low[0], high[0])] for y in (low[1], high[1])]
                        for z in (low[2], high[2])])
    knots = even_knots(1, 2)
    return [Surface((knots, knots), corners.take(end, axis)) for axis in range(3) for end in (0, 1)]


def placed(body: Body, rotation: Array = np.eye(3), shift: Array | tuple[float, float, float] = (0, 0, 0)) -> Body:
    return [replace(part, net=np.dstack([part.net[..., :3] @ rotation.T + shift, part.net[..., 3]])) for part in body]


def tipped(body: Body, angle: float) -> Body:
    """Turned about the y axis."""
    cosine, sine = math.cos(angle), math.sin(angle)
    return placed(body, np.array([[cosine, 0, sine], [0, 1, 0], [-sine, 0, cosine]]))


def anywhere(bodies: list[Body], random: np.random.Generator) -> list[Body]:
    rotation = np.linalg.qr(random.normal(size=(3, 3)))[0]
    shift = random.uniform(-3, 3, 3)
    return [placed(body, rotation * np.linalg.det(rotation), shift) for body in bodies]


def rows(table: Array | list[list[float]]) -> str:
    return "\n".join(" ".join(repr(float(value)) for value in row) for row in table)


def write_xml(path: Path, bodies: list[Body]) -> None:
    faces = [f'<face><surface degree="{part.degrees[0]} {part.degrees[1]}"><knots-u>{rows([part.knots[0]])}</knots-u>'
             f'<knots-v>{rows([part.knots[1]])}</knots-v>'
             f'<points>{rows(part.net.reshape(-1, 4))}</points></surface></face>'
             for body in bodies for part in body]
    path.write_text("\n".join(['<cad2bem version="1" unit="m">', *faces, "</cad2bem>"]))


def write_plain(path: Path, bodies: list[Body]) -> None:
    """In the form that peers/plain.h reads."""
    path.write_text("".join(" ".join(map(str, [number, *part.degrees, *part.counts])) +
                            f"\n{rows(list(part.knots))}\n{rows(part.net.reshape(-1, 4))}\n"
                            for number, body in enumerate(bodies) for part in body))
