#!/usr/bin/python3
"""Writes the IGES and STEP models of samples/. It needs python3-numpy."""

from pathlib import Path

import numpy as np

from iges import iges_text
from shapes import Bezier, Face, Shell, Vector, Y, Z, drill, extrude, profile, revolve, vector
from step import Writer, step_text


def block(width: float, depth: float, height: float) -> Shell:
    return extrude(profile((0, 0), (width, 0), (width, height), (0, height), (0, 0)), depth)


def ball(radius: float) -> Shell:
    return revolve(profile((0, -radius), (0, radius, 0, 0, 1)))


def bracket() -> Shell:
    outline = profile((14, 0), (80, 0), (80, 8), (14, 8), (8, 14, 14, 14, -1), (8, 60), (0, 60), (0, 14),
                      (14, 0, 14, 14, 1))
    shell = extrude(outline, 50)
    for y in (13, 37):
        drill(shell, (58, y, 0), (0, 0, 8), 5)
    drill(shell, (0, 25, 38), (8, 0, 0), 11)
    return shell


def flange() -> Shell:
    shell = revolve(profile((12, 0), (50, 0), (50, 8), (24, 8), (20, 12, 24, 12, -1), (20, 28), (18, 30), (12, 30),
                            (12, 0)))
    for angle in np.arange(6) * np.pi / 3:
        drill(shell, (38 * np.cos(angle), 38 * np.sin(angle), 0), (0, 0, 8), 4)
    return shell


def wigley(length: float, beam: float, draught: float) -> Shell:
    """y = beam / 2 (1 - (2 x / length)^2) (1 - (z / draught)^2), which is biquadratic."""
    along = [(-length / 2, 0.0), (0.0, 2.0), (length / 2, 0.0)]
    down = [(0.0, 1.0), (-draught / 2, 1.0), (-draught, 0.0)]
    return [Face(Bezier(vector([[(x, side * beam / 2 * a * b, z) for z, b in down] for x, a in along])))
            for side in (1, -1)]


def assembly(description: str) -> str:
    writer = Writer()
    plate = block(100, 50, 10)
    places = [vector((x, 25, 0)) for x in (25, 75)]
    for place in places:
        drill(plate, place, (0, 0, 10), 8)
    pin = revolve(profile((0, -0.5), (0.25, -0.5), (0.25, 0.5), (0.5, 0.5), (0.5, 0.75), (0, 0.75)))
    base, peg = writer.part("plate", plate), writer.part("pin", pin, inches=True)
    writer.assembly("assembly", [(base, 0 * Z, Z), (peg, places[0], Z), (peg, places[1] + 10 * Z, -Z)])
    return writer.text("assembly", description)


def pair(name: str, description: str, first: Shell, second: Shell, origin: Vector, axis: Vector) -> str:
    """Two solids, of which the second has its origin and its z axis as given."""
    writer = Writer()
    writer.assembly(name, [(writer.part("first", first), 0 * Z, Z), (writer.part("second", second), origin, axis)])
    return writer.text(name, description)


def rod(radius: float, low: float, high: float) -> Shell:
    return revolve(profile((0, low), (radius, low), (radius, high), (0, high)))


def models() -> dict[str, str]:
    buoy = revolve(profile((2, 0), (8, 0), (8, 1), (5, 1), (5, 10), (2, 10), (2, 0)))
    horn = revolve(profile((10, 0), (50, 80, 110, 0, -1)))
    capsule = revolve(profile((0, -2), (1, -1, 0, -1, 1), (1, 1), (0, 2, 0, 1, 1)))
    torus = revolve(profile((38, 0), (38, 0, 30, 0, 1)))
    cone = revolve(profile((0, 0), (15, 0), (0, 20)))
    return {
        "bracket.igs": iges_text("bracket", "An angle of 80 x 50 x 60 mm with a bend and three holes", bracket()),
        "buoy.igs": iges_text("buoy", "A buoy, 10 m high, with a heave plate and a moonpool", buoy, "M"),
        "cube.igs": iges_text("cube", "A cube of side 10 mm", block(10, 10, 10)),
        "cylinder.igs": iges_text("cylinder", "A cylinder of radius 10 mm and height 30 mm", rod(10, 0, 30)),
        "half-hull.igs": iges_text("half-hull", "One side of a Wigley hull", wigley(100, 10, 6.25)[1:], "M"),
        "horn.igs": iges_text("horn", "An open horn, 80 mm long, that widens from radius 10 to 50 mm", horn),
        "sphere.igs": iges_text("sphere", "A sphere of radius 1 m", ball(1), "M"),
        "wigley.igs": iges_text("wigley", "A Wigley hull of 100 x 10 x 6.25 m", wigley(100, 10, 6.25), "M"),
        "assembly.stp": assembly("A plate in millimetres, with a pin in inches loose in each of its two holes"),
        "capsule.stp": step_text("capsule", "A capsule of radius 1 in and length 4 in", capsule, inches=True),
        "cone.stp": step_text("cone", "A cone of radius 15 mm and height 20 mm", cone),
        "flange.stp": step_text("flange", "A flange of radius 50 mm with fillet, chamfer and six holes", flange()),
        "hollow-ball.stp": step_text("hollow-ball", "A ball of radius 20 mm, void within 15 mm", ball(20), ball(15)),
        "tee.stp": pair("tee", "A rod of radius 6 mm that enters one of 10 mm", rod(10, -20, 20), rod(6, 0, 25), 0 * Z,
                        Y),
        "torus.stp": step_text("torus", "A torus of radii 30 mm and 8 mm", torus),
        "twin-balls.stp": pair("twin-balls", "Balls of radii 12 and 9 mm that cross at right angles", ball(12), ball(9),
                               vector((5, 10, 10)), Z),
    }


if __name__ == "__main__":
    for name, text in models().items():
        (Path(__file__).resolve().parents[2] / "samples" / name).write_text(text, encoding="ascii")
