"""The command check, and convert --retrim, on models with flaws of a known size."""

import json
import math
import subprocess
from pathlib import Path
from typing import Any

from running import COMMAND, SAMPLES, InFolder
from xml_models import HOLE_RADIUS, PLATE_HEIGHT, Point, circle, plate, polygon, save, sheet, square, walls

TOLERANCE = 1e-4
FOOTPRINT = 1 - math.pi * HOLE_RADIUS**2
PLATE_AREA = 2 * FOOTPRINT + (4 + 2 * math.pi * HOLE_RADIUS) * PLATE_HEIGHT


def hinge(degrees: float, drop: float) -> list[str]:
    """A square, and a second face that would go on from it at an angle, were it not lowered."""
    along = (math.cos(math.radians(degrees)), 0, math.sin(math.radians(degrees)))
    return [square(0), sheet((1, 0, -drop), along, (0, 1, 0))]


def short_lid(shortfall: float) -> list[str]:
    """A unit cube whose lid's surface ends before the walls do, on every side."""
    side = 1 - 2 * shortfall
    return [sheet((shortfall, shortfall, 1), (side, 0, 0), (0, side, 0), name="lid"), square(0), *walls(1)]


class Check(InFolder):
    def check(self, faces: list[str], status: int, *options: object) -> dict[str, Any]:
        words = [COMMAND, "check", save(faces), "--json", "--tol", TOLERANCE, *options]
        run = subprocess.run([str(word) for word in words], capture_output=True, text=True, check=False)
        self.assertEqual(run.returncode, status, run.stderr + run.stdout[:1500])
        return dict(json.loads(run.stdout))

    def only(self, kind: str, found: dict[str, Any]) -> dict[str, Any]:
        matches = [finding for finding in found["findings"] if finding["kind"] == kind]
        self.assertEqual(len(matches), 1, found["findings"])
        return dict(matches[0])

    def test_exact_samples_pass(self) -> None:
        for name in ("bracket.igs", "buoy.igs", "cone.stp", "flange.stp", "torus.stp", "wigley.igs", "saddle.xml"):
            found = json.loads(self.call(COMMAND, "check", SAMPLES / name, "--json"))
            self.assertLess(max(found["max_deviation"], found["max_gap"]), 1e-3 * found["tolerance"], name)

    def test_a_wrong_hole_is_measured_and_blamed_on_its_face(self) -> None:
        for error in (2e-5, 3e-4, -3e-4):
            found = self.check(plate(circle(HOLE_RADIUS + error)), int(abs(error) > TOLERANCE))
            worst = found["findings"][0]
            self.assertAlmostEqual(found["max_deviation"], abs(error), delta=1e-7)
            self.assertAlmostEqual(worst["gap"], abs(error), delta=1e-7)
            self.assertEqual({face["name"]: face["deviation"] > 1e-7 for face in worst["faces"]},
                             {"top": True, "tube": False})
            self.assertAlmostEqual(math.dist(worst["point"], (0.5, 0.5, PLATE_HEIGHT)), HOLE_RADIUS, delta=1e-7)
            self.assertEqual((found["edges"], found["faults"]), (14, abs(error) > TOLERANCE))

    def test_both_spellings_of_a_loop_are_measured(self) -> None:
        for in_plane, in_space in ((3e-4, 0), (0, 3e-4), (0, 5e-3)):
            loop = circle(HOLE_RADIUS + in_plane) + circle(HOLE_RADIUS + in_space, PLATE_HEIGHT)
            self.assertAlmostEqual(self.check(plate(loop), 1)["max_deviation"], in_plane + in_space, delta=1e-7)
        free = self.check([square(0, circle(0.3) + circle(0.3003, 0))], 1)
        self.assertAlmostEqual(free["max_deviation"], 3e-4, delta=1e-7)

    def test_one_displaced_corner_of_many_is_found(self) -> None:
        count, error = 500, 5e-5
        radii = [HOLE_RADIUS + error * (i == 123) for i in range(count)]
        step = 2 * math.pi / count
        corners: list[Point] = [(0.5 + r * math.cos(i * step), 0.5 + r * math.sin(i * step))
                                for i, r in enumerate(radii)]
        self.assert_near(self.check(plate(polygon(corners)), 0)["max_deviation"], error, 0.02)

    def test_a_shallow_edge_is_further_from_the_intersection_than_its_gap(self) -> None:
        edge = self.only("edge", self.check(hinge(15, 5e-5), 1))
        self.assertFalse(edge["smooth"])
        self.assert_near(edge["gap"], 5e-5, 1e-3)
        self.assert_near(edge["faces"][0]["deviation"], 5e-5 / math.tan(math.radians(15)), 1e-3)
        self.assert_near(edge["faces"][1]["deviation"], 5e-5 / math.sin(math.radians(15)), 1e-3)

    def test_a_smooth_join_is_measured_against_the_other_surface(self) -> None:
        for degrees, drop in ((0, 5e-5), (1, 5e-5), (0, 3e-4)):
            edge = self.only("edge", self.check(hinge(degrees, drop), int(drop > TOLERANCE)))
            self.assertTrue(edge["smooth"])
            self.assert_near(edge["size"], drop, 1e-3)

    def test_free_edges_are_faults_only_in_cracks_and_solids(self) -> None:
        box = [square(0), *walls(1)]
        self.assertEqual(self.check(box, 0)["free_edges"], 4)
        solid = [face.replace("<face", '<face body="1" solid="true"') for face in box]
        self.assertEqual(self.check(solid, 1)["faults"], 4)
        self.assertEqual(self.check([sheet((0, 0, 0), (1, 0, 0), (0, 0.005, 0))], 0)["faults"], 0)
        crack = self.check(plate(circle(HOLE_RADIUS + 0.005)), 1)["findings"][0]
        self.assertEqual(crack["kind"], "crack")
        self.assert_near(crack["size"], 0.005, 0.01)

    def test_loops_that_cross(self) -> None:
        outer = polygon([(0.1, 0.1), (0.9, 0.1), (0.9, 0.9), (0.1, 0.9)])
        hole = circle(0.1, centre=(0.5, 0.18))
        crossing = self.only("crossed_loops", self.check([square(0, outer, hole, bounds="outer-first")], 1))
        self.assert_near(crossing["size"], 0.02, 0.1)
        self.assertAlmostEqual(abs(crossing["point"][0] - 0.5), 0.06, delta=1e-3)
        bow_tie = polygon([(0.1, 0.1), (0.9, 0.7), (0.9, 0.3), (0.1, 0.9)])
        self.only("crossed_loops", self.check([square(0, bow_tie, bounds="outer-first")], 1))
        self.check([square(0, outer, circle(0.1, centre=(0.5, 0.2)), bounds="outer-first")], 0)

    def test_a_loop_off_its_surface(self) -> None:
        found = self.check([square(0, circle(0.3, 0.1)), *walls(1)], 1)
        self.assert_near(self.only("stray_loop", found)["size"], 0.1, 1e-3)

    def test_slivers_and_duplicates_are_noted(self) -> None:
        found = self.check([square(0), square(0), sheet((1, 0, 0), (1e-5, 0, 0), (0, 1, 0), name="thin")], 0)
        self.assertEqual(self.only("sliver", found)["faces"][0]["name"], "thin")
        self.assertEqual(self.only("duplicate", found)["faces"][0]["face"], 2)

    def test_faces_that_meet_without_an_edge(self) -> None:
        through, standing = (sheet((0.2, 0.5, z), (0.6, 0, 0), (0, 0, 1)) for z in (-0.5, 0))
        self.assert_near(self.only("piercing", self.check([square(0), through], 1))["length"], 0.6, 1e-6)
        self.only("contact", self.check([square(0), standing], 0))
        self.only("overlap", self.check([square(0), sheet((0.5, 0.5, 0), (1, 0, 0), (0, 1, 0))], 1))

    def test_the_text_starts_with_the_worst(self) -> None:
        lines = self.call(COMMAND, "check", save(plate(circle(HOLE_RADIUS + 3e-4))), status=1).splitlines()
        self.assertEqual(lines[0].split()[:3], ["FAULT", "edge", "0.0003"])
        self.assertEqual(lines[1].split(), ["0.0003", "line", "2", '"top"'])
        self.assertEqual(lines[-1].split(), ["faults", "edge:", "1"])

    def test_threads_change_nothing(self) -> None:
        faces = plate(circle(HOLE_RADIUS + 3e-4))
        self.assertEqual(*(self.check(faces, 1, "--threads", n, "--report", f"{n}.html") for n in (1, 3)))
        self.assertEqual(Path("1.html").read_bytes(), Path("3.html").read_bytes())


class Retrim(InFolder):
    def retrim(self, faces: list[str], options: str = "") -> dict[str, Any]:
        return self.convert(Path(save(faces)).resolve(), f"--retrim --tol 1e-6 -o out.txt {options}")

    def test_a_wrong_hole_is_cut_again(self) -> None:
        for error in (1e-3, -1e-3):
            found = self.retrim(plate(circle(HOLE_RADIUS + error)))
            self.assert_near(found["area"], PLATE_AREA, 2e-6)
            self.assert_near(found["volume"], FOOTPRINT * PLATE_HEIGHT, 2e-6)
            self.assertEqual(found["repairs"]["edges_retrimmed"], 1)
            self.assertLess(found["deviation"], 1e-6)

    def test_a_short_surface_is_extended_to_the_corners(self) -> None:
        found = self.retrim(short_lid(1e-3))
        self.assert_near(found["area"], 6, 1e-7)
        self.assert_near(found["volume"], 1, 1e-7)

    def test_a_smooth_join_stays_in_its_place(self) -> None:
        # These planes cross 0.057 beyond the join.
        found = self.retrim(hinge(0.1, 1e-4), "-o out.msh --size 9")
        nodes = Path("out.msh").read_text().split("$Nodes")[1].split("$End")[0].strip().splitlines()[1:]
        self.assertLess(min(abs(float(node.split()[1]) - 1) for node in nodes), 1e-6)
        self.assert_near(found["area"], 2, 1e-6)

    def test_an_intersection_beyond_the_gap_is_refused_with_a_warning(self) -> None:
        found = self.retrim(hinge(12, 1e-3), "--gap 1.2e-3")
        self.assertTrue(any("edge, so it is not retrimmed" in warning for warning in found["warnings"]))

    def test_a_face_that_retrimming_would_turn_over_keeps_its_edges(self) -> None:
        # The first hole is too small. At its true size it would cut into the second.
        faces = plate(circle(HOLE_RADIUS - 9e-4) + "</loop><loop>" + circle(0.05, centre=(0.5, 0.8497)))
        found = self.retrim(faces, "--tol 1e-4")
        self.assertTrue(any("does not convert with recomputed edges" in warning for warning in found["warnings"]))
        self.assertEqual(found["faces"], 7)

    def test_an_exact_model_keeps_its_bytes(self) -> None:
        self.convert("flange.stp", "-o plain.txt")
        self.convert("flange.stp", "-o retrimmed.txt --retrim")
        self.assertEqual(Path("plain.txt").read_bytes(), Path("retrimmed.txt").read_bytes())
