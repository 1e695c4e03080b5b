"""Writes faces as IGES 5.3, each on its own, as surface modellers do."""

import textwrap

import numpy as np

from shapes import Bezier, Edge, Extruded, Face, Line, Plane, Revolved, Shell, Z, length, number, unit

UNIT_FLAGS = {"MM": 2, "M": 6}
DATE = "15H20260101.000000"


def string(text: str) -> str:
    return f"{len(text)}H{text}"


def wrap(fields: list[str], width: int) -> list[str]:
    lines = [""]
    for text in [field + "," for field in fields[:-1]] + [fields[-1] + ";"]:
        if len(lines[-1] + text) > width:
            lines.append("")
        lines[-1] += text
    return lines


class Writer:
    def __init__(self) -> None:
        self.directory: list[str] = []
        self.parameters: list[str] = []

    def add(self, kind: int, *values: float, matrix: int = 0, alone: bool = False) -> int:
        """Returns the pointer to the new entity."""
        pointer = len(self.directory) + 1
        lines = wrap([str(value) if isinstance(value, int) else number(value) for value in (kind, *values)], 64)
        status = "00000000" if alone else "00010000"
        for fields in ((kind, len(self.parameters) + 1, 0, 0, 0, 0, matrix, 0, status), (kind, 0, 0, len(lines), 0)):
            self.directory.append("".join(f"{value:>8}" for value in fields))
        self.parameters += [f"{line:64}{pointer:8}" for line in lines]
        return pointer

    def curve(self, edge: Edge, forwards: bool = True) -> int:
        start, end = (edge.start, edge.end) if forwards else (edge.end, edge.start)
        if isinstance(edge, Line):
            return self.add(110, *start, *end)
        x, z = unit(start - edge.centre), edge.axis if forwards else -edge.axis
        y = np.cross(z, x)
        matrix = self.add(124, *np.array([x, y, z, edge.centre]).T.flat)
        reach = end - edge.centre
        return self.add(100, 0.0, 0.0, 0.0, length(reach), 0.0, float(reach @ x), float(reach @ y), matrix=matrix)

    def face(self, face: Face) -> None:
        surface = face.surface
        if isinstance(surface, Plane):
            plane = self.add(108, *surface.normal, float(surface.normal @ surface.point), 0, 0.0, 0.0, 0.0, 0.0)
            chains = [self.add(102, len(loop), *(self.curve(*use) for use in loop)) for loop in face.loops]
            loops = [self.add(142, 0, plane, 0, chain, 2) for chain in chains]
            self.add(144, plane, 1, len(loops) - 1, *loops, alone=True)
        elif isinstance(surface, Extruded):
            self.add(122, self.curve(surface.arc), *(surface.arc.start + surface.step), alone=True)
        elif isinstance(surface, Revolved):
            self.add(120, self.curve(Line(0 * Z, Z)), self.curve(surface.edge), 0.0, 2 * np.pi, alone=True)
        else:
            self.bezier(surface)

    def bezier(self, surface: Bezier) -> None:
        u, v = surface.points.shape[:2]
        knots = [0.0] * u + [1.0] * u + [0.0] * v + [1.0] * v
        self.add(128, u - 1, v - 1, u - 1, v - 1, 0, 0, 1, 0, 0, *knots, *[1.0] * (u * v),
                 *surface.points.transpose(1, 0, 2).flat, 0.0, 1.0, 0.0, 1.0, alone=True)


def iges_text(name: str, description: str, shell: Shell, length_unit: str = "MM") -> str:
    writer = Writer()
    for face in shell:
        writer.face(face)
    product, system = string(name), string("cad2bem samples")
    head = ["1H,", "1H;", product, string(name + ".igs"), system, system, "32", "38", "6", "308", "15", product, "1.",
            str(UNIT_FLAGS[length_unit]), string(length_unit), "1", "1.", DATE, "1.E-9", "0.", "", "", "11", "0", DATE]
    sections = {"S": textwrap.wrap(description, 72), "G": wrap(head, 72), "D": writer.directory, "P": writer.parameters}
    sections["T"] = ["".join(f"{letter}{len(lines):7}" for letter, lines in sections.items())]
    return "".join(
        f"{line:72}{letter}{i:7}\n" for letter, lines in sections.items() for i, line in enumerate(lines, start=1)
    )
