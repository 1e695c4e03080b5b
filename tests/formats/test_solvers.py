"""What is written is opened by meshio, Gmsh, Open CASCADE and VTK, or parsed by the rules of its solver."""

import re
from pathlib import Path

import gmsh
import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

import solver_files as files
from running import InFolder
from solver_files import Panels

# Of samples/cylinder.igs, in mm.
AREA, VOLUME = 800 * np.pi, 3000 * np.pi
SHAPES = {"tri": 3, "quad": 4}


def meshio_panels(mesh: meshio.Mesh) -> Panels:
    return Panels(mesh.points[np.concatenate([block.data for block in mesh.cells])])


class Solvers(InFolder):
    def assert_cylinder(self, panels: Panels, metres: float) -> None:
        self.assert_near(panels.area(), AREA * (1e-3 / metres)**2, 0.02)
        self.assert_near(panels.volume(), VOLUME * (1e-3 / metres)**3, 0.03)
        self.assertEqual(len(panels.rim()), 0)

    def open_in_gmsh(self, path: str) -> None:
        gmsh.clear()
        gmsh.open(path)

    @classmethod
    def setUpClass(cls) -> None:
        gmsh.initialize(readConfigFiles=False)
        gmsh.option.setNumber("General.Terminal", 0)
        cls.addClassCleanup(gmsh.finalize)

    def test_meshio_reads_the_same_mesh_from_each_format(self) -> None:
        for shape in SHAPES:
            summary = self.convert("cylinder.igs", f"--elements {shape} --size 4 -o a.msh -o a.vtu -o a.nas")
            self.convert("cylinder.igs", f"--elements {shape} --size 4 -o b.msh --format gmsh4")
            first = meshio.read("a.msh", "gmsh")
            self.assert_cylinder(meshio_panels(first), 1e-3)
            self.assertEqual(meshio_panels(first).corners.shape, (summary["elements"], SHAPES[shape], 3))
            self.assertEqual(list(first.field_data), summary["groups"])
            for path, kind, tags in ("b.msh", "gmsh", "gmsh:physical"), ("a.vtu", "vtu", "group"), \
                                    ("a.nas", "nastran", "nastran:ref"):
                with self.subTest(shape=shape, path=path):
                    mesh = meshio.read(path, kind)
                    np.testing.assert_allclose(meshio_panels(mesh).corners, meshio_panels(first).corners,
                                               rtol=1e-9 if kind == "nastran" else 0)
                    np.testing.assert_equal(np.concatenate(mesh.cell_data[tags]), first.cell_data["gmsh:physical"][0])

    def test_solvers_of_triangles_get_them_in_their_unit(self) -> None:
        for options, metres in ("a.msh --format bempp", 1e-3), ("a.msh --format scuff", 1e-6), ("a.stl", 1e-3), \
                               ("a.msh --format capytaine", 1):
            with self.subTest(options):
                summary = self.convert("cylinder.igs", f"-o {options}")
                path = summary["outputs"][0]
                mesh = meshio.read(path, "gmsh" if path == "a.msh" else None)
                self.assertEqual([block.type for block in mesh.cells], ["triangle"])
                self.assert_cylinder(meshio_panels(mesh), metres)
                self.assertIn("triangles", summary["notes"][-1])
                self.assertLessEqual(max(map(len, files.lines_of(path))), 98)

    def test_gmsh_integrates_curved_elements(self) -> None:
        for shape in SHAPES:
            for order, version in (2, "gmsh"), (3, "gmsh4"), (5, "gmsh"), (10, "gmsh4"):
                with self.subTest(shape=shape, order=order):
                    summary = self.convert("sphere.igs",
                                           f"--elements {shape} --order {order} --size 1 -o a.msh --format {version}")
                    self.open_in_gmsh("a.msh")
                    [kind] = gmsh.model.mesh.getElementTypes()
                    self.assertEqual(gmsh.model.mesh.getElementProperties(kind)[2], order)
                    places, weights = gmsh.model.mesh.getIntegrationPoints(kind, "Gauss20")
                    jacobians, _, points = gmsh.model.mesh.getJacobians(kind, places)
                    along = np.reshape(jacobians, (-1, len(weights), 3, 3))
                    flux = (np.cross(along[:, :, 0], along[:, :, 1]).reshape(-1) * points).reshape(len(along), -1, 3)
                    self.assert_near((flux.sum(axis=2) @ weights).sum() / 3, summary["volume"], 1e-9)
                    self.assert_near(summary["volume"], 4 / 3 * np.pi, 0.3**(order + 2))

    def test_gmsh_reads_nastran(self) -> None:
        summary = self.convert("cylinder.igs", "-o a.bdf")
        self.open_in_gmsh("a.bdf")
        self.assertEqual(len(gmsh.model.mesh.getElementsByType(3)[0]), summary["elements"])
        self.assertEqual(len(gmsh.model.getEntities(2)), 3)

    def test_vtk_finds_each_element_where_its_deviation_says(self) -> None:
        for shape in SHAPES:
            for order in 1, 2, 3, 4, 7:
                with self.subTest(shape=shape, order=order):
                    self.convert("sphere.igs", f"--elements {shape} --order {order} --size 1 -o a.vtu")
                    reader = vtkXMLUnstructuredGridReader()
                    reader.SetFileName("a.vtu")
                    reader.Update()
                    grid = reader.GetOutput()
                    points = np.zeros((grid.GetNumberOfCells(), 3))
                    place = 1 / (order * (2 if shape == "quad" else 3))
                    for index, point in enumerate(points):
                        cell = grid.GetCell(index)
                        cell.EvaluateLocation(reference(0), [place, place, 0], point, [0.0] * cell.GetNumberOfPoints())
                    np.testing.assert_allclose(vtk_to_numpy(grid.GetCellData().GetArray("deviation")),
                                               abs(np.linalg.norm(points, axis=1) - 1), atol=1e-7)

    def test_vtu_of_several_blocks_has_the_fields_of_a_cube(self) -> None:
        summary = self.convert("cube.igs", "--size 0.1 -o a.vtu")
        mesh = meshio.read("a.vtu")
        self.assert_near(meshio_panels(mesh).volume(), 1000, 1e-9)
        self.assertEqual(np.bincount(mesh.cell_data["face"][0]).tolist(), [0] + [summary["elements"] // 6] * 6)
        np.testing.assert_allclose(mesh.cell_data["quality"][0], 1)

    def test_open_cascade_reads_the_patches(self) -> None:
        summary = self.convert("cylinder.igs", "--units in -o a.igs")
        self.assertEqual(files.check_iges_for_bembel("a.igs"), summary["patches"])
        self.open_in_gmsh("a.igs")
        faces = gmsh.model.getEntities(2)
        self.assertEqual(len(faces), summary["patches"])
        self.assert_near(sum(gmsh.model.occ.getMass(*face) for face in faces), AREA, 1e-3)
        again = self.convert(Path("a.igs").resolve(), "--units mm -o a.txt")
        self.assertTrue(again["closed"])
        self.assert_near(again["volume"], VOLUME, 1e-3)

    def test_panel_formats_are_in_metres_and_face_outward(self) -> None:
        for shape in SHAPES:
            summary = self.convert("cylinder.igs", f"--move 0,0,-40 --elements {shape} --size 0.004 --format numcalc "
                                   "-o a.gdf -o a.mar -o a.pnl -o a.lst -o Nodes.txt")
            self.assertEqual(summary["warnings"], [])
            self.assertEqual(summary["outputs"], "a.gdf a.mar a.pnl a.lst a.qui Nodes.txt Elements.txt".split())
            self.assertIn(f"{summary['nodes']} points and {summary['elements']} panels", str(summary["notes"]))
            self.assertRegex(Path("a.lst").read_text(), r"^\*.*\nC a.qui 1 0 0 0\n$")
            for panels in (files.read_gdf("a.gdf"), files.read_nemoh("a.mar"), files.read_hams("a.pnl"),
                           files.read_fastcap("a.qui"), files.read_numcalc("Nodes.txt", "Elements.txt")):
                self.assert_cylinder(panels, 1)

    def test_gdf_states_another_unit_by_its_gravity(self) -> None:
        summary = self.convert("cylinder.igs", "--units ft -o a.gdf")
        self.assert_cylinder(files.read_gdf("a.gdf", 0.3048), 0.3048)
        self.assertIn("above z = 0", summary["warnings"][0])

    def test_fastcap_has_a_conductor_for_each_body(self) -> None:
        self.convert("assembly.stp", "-o a.qui")
        self.assertEqual(sorted(set(files.read_fastcap("a.qui").names)), ["pin_2", "pin_3", "plate"])
        self.convert("hollow-ball.stp", "--size 0.01 -o a.qui")
        self.assertEqual(len(set(files.read_fastcap("a.qui").names)), 1)

    def test_numcalc_numbers_each_group_in_one_run(self) -> None:
        summary = self.convert("cube.igs", "--format numcalc -o a.txt")
        corners = files.read_numcalc("a.txt", "a_elements.txt").corners
        ranges = re.findall(r"elements (\d+) to (\d+) are", str(summary["notes"]))
        self.assertEqual(len(ranges), 6)
        for first, last in ranges:
            extent = np.ptp(corners[int(first):int(last) + 1], axis=(0, 1))
            np.testing.assert_allclose(sorted(extent), [0, 0.01, 0.01], atol=1e-12)

    def test_higher_order_gdf_faces_into_the_body(self) -> None:
        self.convert("cylinder.igs", "--format wamit-spline -o a.gdf")
        self.assert_near(files.panels_of(files.read_spline_gdf("a.gdf")[0], 40).volume(), -VOLUME * 1e-9, 5e-3)

    def test_gismo_interfaces_join_equal_sides(self) -> None:
        for sample, closed in ("bracket.igs", True), ("cylinder.igs", True), ("horn.igs", False):
            summary = self.convert(sample, "--format gismo -o a.xml")
            patches, interfaces, free = files.read_gismo("a.xml")
            self.assert_near(files.panels_of(patches, 40).area(), summary["area"], 2e-3)
            sides = np.concatenate([interfaces[:, :2], interfaces[:, 2:4], free])
            self.assertEqual(sorted(4 * sides[:, 0] + sides[:, 1] - 1), list(range(4 * len(patches))))
            self.assertEqual(len(free) == 0, closed)
            for first, side, second, other_side, *rest in interfaces:
                along = int(side <= 2)
                self.assertEqual(rest[along], int(other_side <= 2))
                other = patches[second].side(other_side)
                np.testing.assert_allclose(patches[first].side(side), other if rest[2 + along] else other[::-1],
                                           atol=1e-9)

    def test_flip_turns_patches_and_mesh(self) -> None:
        summary = self.convert("cylinder.igs", "--flip -o a.msh -o a.txt")
        self.assert_near(summary["volume"], VOLUME, 1e-3)
        self.assert_near(meshio_panels(meshio.read("a.msh", "gmsh")).volume(), -VOLUME, 0.03)
        self.assert_near(files.panels_of(files.read_geopdes("a.txt"), 40).volume(), -VOLUME, 5e-3)
