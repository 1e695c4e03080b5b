"""gmsh_mesh.py MODEL OUTPUT SIZE tri|quad

Meshes a model with Gmsh as `cad2bem convert` would, in millimetres. Prints, as JSON, what that took beyond Python's
own time and memory, and the measures by which the mesh is judged.
"""

import ctypes.util
import importlib
import json
import resource
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np

ELEMENT_TYPES = {3: 2, 4: 3}  # by corners


def peak_memory() -> int:
    return 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def options(model: Path, size: float, corners: int) -> dict[str, float]:
    chosen: dict[str, float] = {"General.Terminal": 0, "General.NumThreads": 2, "Mesh.MshFileVersion": 2.2}
    if model.suffix.lower() in (".igs", ".iges"):
        chosen |= {"Geometry.OCCSewFaces": 1, "Geometry.OCCMakeSolids": 1, "Geometry.Tolerance": size / 250}
    # Gmsh leaves no triangles only if it halves a coarser mesh.
    halving = 1
    if corners == 4:
        chosen |= {"Mesh.RecombineAll": 1, "Mesh.SubdivisionAlgorithm": 1}
        halving = 2
    return chosen | {"Mesh.MeshSizeMax": halving * size, "Mesh.MeshSizeMin": size / 20,
                     "Mesh.MeshSizeFromCurvature": 16 / halving}


def measure(mesh: Any, corners: int) -> dict[str, float]:
    types, _, nodes = mesh.getElements(2)
    if list(types) != [ELEMENT_TYPES[corners]]:
        sys.exit("not all elements are of the kind that was asked for")
    tags, coordinates, _ = mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    elements = nodes[0].astype(np.int64).reshape(-1, corners)
    at = points[elements]
    area = np.linalg.norm(np.cross(at[:, 2] - at[:, 0], at[:, -1] - at[:, 1]), axis=1).sum() / 2
    following = np.roll(elements, -1, axis=1)
    sides, uses = np.unique(np.minimum(elements, following) * len(points) + np.maximum(elements, following),
                            return_counts=True)
    starts, ends = np.divmod(sides[uses == 1], len(points))
    return {"area": float(area), "free_length": float(np.linalg.norm(points[starts] - points[ends], axis=1).sum())}


def main() -> None:
    model, output, size, corners = Path(sys.argv[1]), sys.argv[2], float(sys.argv[3]), 3 if sys.argv[4] == "tri" else 4
    # Python searches for the library by starting other programs.
    library = ctypes.util.find_library("gmsh")
    ctypes.util.find_library = lambda name: library
    memory, start = peak_memory(), time.perf_counter()
    gmsh = importlib.import_module("gmsh")
    gmsh.initialize()
    loading = time.perf_counter() - start
    for name, value in options(model, size, corners).items():
        gmsh.option.setNumber(name, value)
    gmsh.open(str(model))
    gmsh.model.mesh.generate(2)
    gmsh.write(output)
    cost = {"seconds": time.perf_counter() - start, "loading": loading, "memory": peak_memory() - memory}
    print(json.dumps(cost | measure(gmsh.model.mesh, corners)))


if __name__ == "__main__":
    main()
