"""Small models in the XML format, with flaws of a known size."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from xml.sax.saxutils import quoteattr

Point = Sequence[float]
HOLE_RADIUS, PLATE_HEIGHT = 0.3, 0.5
CIRCLE_KNOTS = "0 0 0 1 1 2 2 3 3 4 4 4"


def points(rows: Iterable[Point]) -> str:
    return "<points>{}</points>".format("\n".join(" ".join(map(repr, row)) for row in rows))


def ring(radius: float, *height: float, centre: Point = (0.5, 0.5)) -> list[Point]:
    """The control points of a circle, with their weights."""
    corners = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    return [(centre[0] + radius * x, centre[1] + radius * y, *height, math.sqrt(0.5) if x and y else 1)
            for x, y in corners]


def circle(radius: float, *height: float, centre: Point = (0.5, 0.5)) -> str:
    """In space if it has a height, else in (u,v)."""
    tag = "space-curve" if height else "uv-curve"
    return f'<{tag} degree="2">{points(ring(radius, *height, centre=centre))}<knots>{CIRCLE_KNOTS}</knots></{tag}>'


def polygon(corners: list[Point]) -> str:
    tag = "space-curve" if len(corners[0]) == 3 else "uv-curve"
    return f'<{tag} degree="1">{points([*corners, corners[0]])}</{tag}>'


def sheet(origin: Point, u: Point, v: Point, *loops: str, name: str = "sheet", bounds: str = "holes") -> str:
    """A parallelogram."""
    corners = [[o + i * a + j * b for o, a, b in zip(origin, u, v)] for j in (0, 1) for i in (0, 1)]
    return (f'<face name={quoteattr(name)} bounds="{bounds}"><surface degree="1 1">{points(corners)}</surface>'
            + "".join(f"<loop>{loop}</loop>" for loop in loops) + "</face>")


def square(height: float, *loops: str, name: str = "square", bounds: str = "holes") -> str:
    return sheet((0, 0, height), (1, 0, 0), (0, 1, 0), *loops, name=name, bounds=bounds)


def walls(height: float) -> list[str]:
    """Round the unit square."""
    sides = [((0, 0, 0), (1, 0, 0)), ((1, 0, 0), (0, 1, 0)), ((1, 1, 0), (-1, 0, 0)), ((0, 1, 0), (0, -1, 0))]
    return [sheet(start, along, (0, 0, height), name="wall") for start, along in sides]


def plate(top_hole: str, name: str = "top") -> list[str]:
    """A unit square with a hole through it. The hole's loop in the top face is the given one."""
    tube = (f'<face name="tube"><surface degree="2 1" size="9 2">'
            f"{points(ring(HOLE_RADIUS, 0) + ring(HOLE_RADIUS, PLATE_HEIGHT))}"
            f"<knots-u>{CIRCLE_KNOTS}</knots-u></surface></face>")
    return [square(PLATE_HEIGHT, top_hole, name=name), square(0, circle(HOLE_RADIUS)), tube, *walls(PLATE_HEIGHT)]


def save(faces: list[str]) -> str:
    """Returns the name of the file."""
    Path("model.xml").write_text('<cad2bem version="1" unit="m">\n{}\n</cad2bem>'.format("\n".join(faces)), "utf-8")
    return "model.xml"
