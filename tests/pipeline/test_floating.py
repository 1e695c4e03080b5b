"""Wetted surfaces, lids, halves and hydrostatics against closed forms."""

from pathlib import Path
from typing import Any

import numpy as np
from scipy.integrate import dblquad

import solver_files as files
from running import COMMAND, SAMPLES, InFolder
from solver_files import Panels


def wigley(freeboard: float) -> tuple[float, float, float, list[float]]:
    """Of y = 5 (1 - (x / 50)^2) (1 - (z / 6.25)^2), with its top this share of the draught out of the water."""
    top, plan = -freeboard, 2 / 3 * 100 * 10
    section, moment = top - top**3 / 3 + 2 / 3, top**2 / 2 - top**4 / 4 - 1 / 4
    wetted = dblquad(lambda z, x: np.sqrt(1 + (x / 10 * 2 * (1 - z**2))**2 + (1.6 * z * (1 - x**2))**2), -1, 1, -1,
                     top)[0]
    return plan * 6.25 * section, 2 * 50 * 6.25 * wetted, plan * (1 - top**2), [0, 0, 6.25 * (moment / section - top)]


class Floating(InFolder):
    def assert_floats(self, summary: dict[str, Any], expected: tuple[float, float, float, list[float]]) -> None:
        figures = summary["hydrostatics"]
        np.testing.assert_allclose([figures["volume"], figures["wetted_area"], figures["waterplane_area"]],
                                   expected[:3],
                                   rtol=5e-4)
        np.testing.assert_allclose(figures["buoyancy_centre"], expected[3], atol=summary["tolerance"])

    def assert_ends_on_planes(self, panels: Panels, axes: list[int]) -> None:
        """Exactly: nothing lies beyond them, and each free edge lies in one."""
        self.assertTrue((panels.rim()[:, :, axes] == 0).all(axis=1).any(axis=1).all())
        self.assertTrue((panels.corners * [1, 1, -1])[:, :, axes].min() == 0)

    def test_wigley_hull(self) -> None:
        for freeboard in 0, 0.3:
            for sample, options, flags in (("wigley.igs", "", (0, 0)), ("wigley.igs", "--symmetry xy", (1, 1)),
                                           ("half-hull.igs", "--symmetry y", (0, 1)),
                                           ("half-hull.igs", "--add-mirror y --symmetry x", (1, 0))):
                with self.subTest(sample=sample, options=options, freeboard=freeboard):
                    summary = self.convert(sample,
                                           f"--waterline {-6.25 * freeboard} {options} --size 1 --patches -o a.gdf")
                    self.assertEqual(summary["warnings"], [])
                    self.assert_floats(summary, wigley(freeboard))
                    panels = files.read_gdf("a.gdf")
                    self.assertEqual(panels.flags, flags)
                    self.assert_ends_on_planes(panels, [axis for axis in range(3) if (*flags, 1)[axis]])
                    self.assert_near(panels.volume() * 2**sum(flags), wigley(freeboard)[0], 0.03)

    def test_without_patches_the_figures_are_those_of_the_mesh(self) -> None:
        for shape in "tri", "quad":
            self.assert_floats(self.convert("wigley.igs",
                                            f"--waterline 0 --lid --elements {shape} --order 3 -o a.msh"), wigley(0))
        summary = self.convert("buoy.igs", "--waterline 6 --elements tri -o a.gdf")
        self.assert_near(summary["hydrostatics"]["volume"], files.read_gdf("a.gdf").volume(), 1e-12)

    def test_cylinder_upright_and_on_its_side(self) -> None:
        upright = self.convert("cylinder.igs", "--move 7,0,0 --waterline 12 --lid --flip -o a.txt")
        self.assert_floats(upright, (1200 * np.pi, 340 * np.pi, 100 * np.pi, [7, 0, -6]))
        self.assertEqual((upright["closed"], upright["faces"], upright["groups"][-1]), (True, 3, "lid"))
        # The wetted arc is two thirds of the circle.
        lying = self.convert("cylinder.igs", "--turn y,90 --waterline 5 -o a.txt")
        chord, segment = 10 * np.sqrt(3), 50 * (4 * np.pi / 3 + np.sqrt(3) / 2)
        self.assert_floats(lying,
                           (30 * segment, 400 * np.pi + 2 * segment, 30 * chord, [15, 0, -5 - chord**3 / 12 / segment]))

    def test_the_lid_leaves_a_moonpool_open(self) -> None:
        for symmetry, flags in ("", (0, 0)), ("--symmetry y", (0, 1)):
            summary = self.convert("buoy.igs",
                                   f"--waterline 6 --lid {symmetry} --per-circle 48 --patches -o HullMesh.pnl -o a.mar")
            self.assert_floats(summary, (165 * np.pi, 189 * np.pi, 21 * np.pi, [0, 0, (-5.5 * 60 - 2.5 * 105) / 165]))
            hull, lid = files.read_hams("HullMesh.pnl"), files.read_hams("WaterplaneMesh.pnl")
            both = files.read_nemoh("a.mar")
            self.assertEqual({hull.flags, lid.flags, both.flags}, {flags})
            self.assertEqual(len(hull.corners) + len(lid.corners), len(both.corners))
            self.assertTrue((lid.corners[..., 2] == 0).all() and (lid.areas()[:, 2] > 0).all())
            self.assert_near(lid.area() * 2**sum(flags), 21 * np.pi, 0.01)
            self.assert_ends_on_planes(hull, [1, 2] if symmetry else [2])
            self.assertTrue((both.rim()[..., 1] == 0).all())

    def test_patches_of_a_quarter_end_exactly_on_the_planes(self) -> None:
        self.convert("sphere.igs", "--waterline 0.3 --lid --symmetry xy --format wamit-spline -o a.gdf")
        patches, flags = files.read_spline_gdf("a.gdf")
        panels = files.panels_of(patches, 30)
        self.assertEqual(flags, (1, 1))
        self.assertEqual((panels.corners * [1, 1, -1]).min(axis=(0, 1)).tolist(), [0, 0, 0])
        self.assert_near(panels.area(), (2.6 + 0.91) * np.pi / 4, 2e-3)

    def test_a_void_is_not_wetted(self) -> None:
        for height, expected in ((0, (16000 / 3 * np.pi, 800 * np.pi, 400 * np.pi, [0, 0, -7.5])),
                                 (16, (10368 * np.pi, 1440 * np.pi, 144 * np.pi, [0, 0, -16.5]))):
            summary = self.convert("hollow-ball.stp", f"--waterline {height} -o a.txt")
            self.assert_floats(summary, expected)
            self.assertIn("the water does not reach", summary["warnings"][0])

    def test_the_inside_of_an_open_boat_is_not_wetted(self) -> None:
        def bowl(depth: float) -> str:
            return f"""<face><surface degree="2 2"><points>0 0 1  1 0 1  2 0 1  0 1 1  1 1 {depth}  2 1 1
                0 2 1  1 2 1  2 2 1""".replace("\n", "") + "</points></surface></face>"

        Path("boat.xml").write_text(f'<cad2bem version="1" unit="m">{bowl(-7)}{bowl(-5)}</cad2bem>')
        Path("skin.xml").write_text(f'<cad2bem version="1" unit="m">{bowl(-7)}</cad2bem>')
        boat, skin = (self.convert(Path(name).resolve(), "--waterline 0 --lid -o a.txt")
                      for name in ("boat.xml", "skin.xml"))
        self.assert_near(boat["hydrostatics"]["volume"], skin["volume"], 1e-3)

    def test_the_lid_crosses_an_open_transom(self) -> None:
        Path("hull.xml").write_text("""<cad2bem version="1" unit="m"><face><surface degree="1 1">
            <points>0 0 -1  12 0 -1  0 1 1  12 0 1</points></surface></face></cad2bem>""")
        for option, share in ("--symmetry", 0.5), ("--add-mirror", 1):
            summary = self.convert(Path("hull.xml").resolve(),
                                   f"--waterline 0 --lid {option} y --format capytaine --elements quad -o a.gdf")
            self.assertIn("the wetted surface is open", summary["warnings"][0])
            self.assert_near(summary["hydrostatics"]["volume"], 3, 1e-3)
            self.assert_near(files.read_gdf("a_lid.gdf").area(), 6 * share, 1e-6)

    def test_a_model_that_is_not_symmetric_gets_a_warning(self) -> None:
        summary = self.convert("wigley.igs", "--move 0,1,0 --symmetry y -o a.gdf")
        self.assertIn("not symmetric about y = 0", summary["warnings"][0])

    def test_refusals(self) -> None:
        for sample, options, status, cause in (("buoy.igs", "--lid", 2, "needs a --waterline"),
                                               ("buoy.igs", "--symmetry x", 2, "cannot state --symmetry x"),
                                               ("buoy.igs", "--waterline -1", 4, "nothing is left"),
                                               ("buoy.igs", "--waterline 11 --lid", 4, "does not reach"),
                                               ("half-hull.igs", "--waterline -1 --lid", 4, "needs --symmetry")):
            self.assertIn(cause, self.call(COMMAND, "convert", SAMPLES / sample, "-o", "a.mar", *options.split(),
                                           status=status))
        self.assertEqual(list(Path().iterdir()), [])
