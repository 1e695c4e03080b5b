"""Small boundary representations, made by extruding, revolving and drilling."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector = NDArray[np.float64]
X, Y, Z = np.eye(3)


def vector(value: ArrayLike) -> Vector:
    return np.array(value, dtype=float)


def length(value: Vector) -> float:
    return float(np.linalg.norm(value))


def unit(value: Vector) -> Vector:
    return value / length(value)


@dataclass(eq=False)
class Line:
    start: Vector
    end: Vector

    def moved(self, step: Vector) -> "Line":
        return Line(self.start + step, self.end + step)


@dataclass(eq=False)
class Arc:
    """Anticlockwise about the unit axis; a whole circle if it ends where it starts."""

    start: Vector
    end: Vector
    centre: Vector
    axis: Vector

    def moved(self, step: Vector) -> "Arc":
        return Arc(self.start + step, self.end + step, self.centre + step, self.axis)


Edge = Line | Arc
# Edges, each with whether it is run forwards. Seen from outside, the face lies to the left.
Loop = list[tuple[Edge, bool]]


@dataclass
class Plane:
    point: Vector
    normal: Vector


@dataclass
class Extruded:
    """An arc moved along its axis. The outside is along tangent x step."""

    arc: Arc
    step: Vector


@dataclass
class Revolved:
    """An edge of the half plane y = 0, x >= 0, turned about the z axis."""

    edge: Edge


@dataclass
class Bezier:
    """Control points, indexed by u and v."""

    points: Vector


@dataclass
class Face:
    surface: Plane | Extruded | Revolved | Bezier
    loops: list[Loop] = field(default_factory=list)


Shell = list[Face]


def profile(*steps: tuple[float, ...]) -> list[Edge]:
    """Edges through the points (x, z). A step (x, z, centre x, centre z, turn) is reached by an arc, whose turn is
    1 or -1 for anticlockwise or clockwise, with x to the right and z up."""
    points = [step[0] * X + step[1] * Z for step in steps]
    return [
        Arc(start, end, step[2] * X + step[3] * Z, -step[4] * Y) if step[2:] else Line(start, end)
        for start, end, step in zip(points, points[1:], steps[1:])
    ]


def extrude(outline: list[Edge], depth: float) -> Shell:
    """Moves a closed, anticlockwise profile from y = depth to y = 0."""
    step = -depth * Y
    back = [edge.moved(-step) for edge in outline]
    rails = [Line(edge.start, edge.start + step) for edge in back]
    shell = [
        Face(Plane(outline[0].start, -Y), [[(edge, True) for edge in outline]]),
        Face(Plane(back[0].start, Y), [[(edge, False) for edge in reversed(back)]]),
    ]
    for i, edge in enumerate(back):
        loop: Loop = [(edge, True), (rails[(i + 1) % len(rails)], True), (outline[i], False), (rails[i], False)]
        if isinstance(edge, Arc):
            shell.append(Face(Extruded(edge, step), [loop]))
        else:
            shell.append(Face(Plane(edge.start, unit(np.cross(edge.end - edge.start, step))), [loop]))
    return shell


def revolve(outline: list[Edge]) -> Shell:
    """Turns an anticlockwise profile about the z axis."""
    circles: dict[tuple[float, ...], Arc] = {}
    shell = []
    for edge in outline:
        loops: list[Loop] = [
            [(circles.setdefault(tuple(point), Arc(point, point, point[2] * Z, Z)), forwards)]
            for point, forwards in ((edge.start, True), (edge.end, False))
            if point[0] > 0 and length(edge.end - edge.start) > 0
        ]
        if isinstance(edge, Line) and edge.start[2] == edge.end[2]:
            outward = edge.end[0] > edge.start[0]
            shell.append(Face(Plane(edge.start, -Z if outward else Z), loops[::-1] if outward else loops))
        else:
            shell.append(Face(Revolved(edge), loops))
    return shell


def drill(shell: Shell, entry: ArrayLike, way: ArrayLike, radius: float) -> None:
    """Cuts a hole between two parallel flat faces."""
    centre, step = vector(entry), vector(way)
    axis = unit(step)
    rim = centre + radius * unit(np.cross(axis, Y if abs(axis[1]) < 0.5 else Z))
    near = Arc(rim, rim, centre, -axis)
    far = near.moved(step)
    for circle, normal, forwards in ((near, -axis, False), (far, axis, True)):
        [face] = [
            face for face in shell
            if isinstance(face.surface, Plane) and np.allclose(face.surface.normal, normal)
            and np.isclose((face.surface.point - circle.centre) @ normal, 0)
        ]
        face.loops.append([(circle, forwards)])
    shell.append(Face(Extruded(near, step), [[(near, True)], [(far, False)]]))


def number(value: float) -> str:
    """With the decimal point that both formats ask for."""
    digits, letter, exponent = f"{value + 0.0:.15G}".partition("E")
    return digits + ("" if "." in digits else ".") + letter + exponent
