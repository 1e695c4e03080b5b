"""From CAD input, through a written file and a small boundary-element solver, to a known capacitance."""

from typing import Callable

import meshio
import numpy as np

import solver_files as files
from running import InFolder
from solver_files import Array, Panels


def potentials(corners: Array, normals: Array, points: Array) -> Array:
    """The integral [point, panel] of 1 / r over flat panels, in closed form, edge by edge."""
    def component(vectors: Array, origins: Array) -> Array:
        return np.asarray((vectors * origins).sum(axis=1) - points @ vectors.T)

    height = abs(component(normals, corners[:, 0]))
    total = np.zeros(height.shape)
    for start, end in zip(corners.transpose(1, 0, 2), np.roll(corners, -1, axis=1).transpose(1, 0, 2)):
        length = np.linalg.norm(end - start, axis=1)
        along = (end - start) / np.maximum(length, np.finfo(float).tiny)[:, None]
        aside = component(np.cross(along, normals), start)
        square = aside**2 + height**2
        first, second = component(along, start), component(along, end)
        near, far = np.sqrt(square + first**2), np.sqrt(square + second**2)
        total += 2 * aside * np.arctanh(length / np.maximum(near + far, np.finfo(float).tiny))
        total -= height * (np.arctan2(aside * second, square + height * far)
                           - np.arctan2(aside * first, square + height * near))
    return total


def capacitance(panels: Panels) -> float:
    """Over 4 pi. The charge is constant on each panel, and the potential is 1 at its centre."""
    corners = panels.corners
    areas = np.cross(corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1]) / 2
    sizes = np.linalg.norm(areas, axis=1)
    matrix = potentials(corners, areas / sizes[:, None], corners.mean(axis=1))
    return float(sizes @ np.linalg.solve(matrix, np.ones(len(sizes))))


class Capacitance(InFolder):
    def assert_converges(self, refine: Callable[[int], Panels], exact: float, rate: float) -> None:
        """The error falls as the panels' width to the power `rate`, and ends below 1 %."""
        meshes = [refine(level) for level in (1, 2)]
        errors = [abs(capacitance(mesh) / exact - 1) for mesh in meshes]
        measured = np.log(errors[0] / errors[1]) / np.log(len(meshes[1].corners) / len(meshes[0].corners)) * 2
        print(f"{self.id()}: {len(meshes[1].corners)} panels, error {errors[1]:.2g}, rate {measured:.2f}")
        self.assertGreater(measured, rate - 0.3)
        self.assertLess(errors[1], 0.01)

    def test_sphere_from_gmsh_triangles(self) -> None:
        def refine(level: int) -> Panels:
            self.convert("sphere.igs", f"--size {0.36 / level} --per-circle 8 --format bempp -o a.msh")
            mesh = meshio.read("a.msh", "gmsh")
            return Panels(mesh.points[mesh.cells_dict["triangle"]])

        self.assert_converges(refine, 1, 2)

    def test_cube_from_fastcap_panels(self) -> None:
        """The charge is singular at the edges, which sets the rate."""
        def refine(level: int) -> Panels:
            self.convert("cube.igs", f"--scale 100 --size {1 / (7 * level)} -o a.qui")
            return files.read_fastcap("a.qui")

        self.assert_converges(refine, 0.660678, 4 / 3)

    def test_fused_spheres_from_stl(self) -> None:
        """Three images give a + b - ab / sqrt(a^2 + b^2) for spheres that cross at right angles."""
        def refine(level: int) -> Panels:
            self.convert("twin-balls.stp", f"--union --size {4.8 / level} --per-circle 6 -o a.stl")
            mesh = meshio.read("a.stl")
            return Panels(mesh.points[mesh.cells_dict["triangle"]])

        self.assert_converges(refine, 12 + 9 - 12 * 9 / 15, 2)
