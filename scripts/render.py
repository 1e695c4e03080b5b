#!/usr/bin/python3
"""Draws .txt, .dat or .msh results of cad2bem side by side into a PNG.

Each group has a colour. Patch borders are dark; element edges and knot lines are faint. A surface that is seen from
its inside is red. Needs python3-numpy and python3-pil.
"""

import argparse
import colorsys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Array = NDArray[Any]

OVERSAMPLING = 2
MARGIN = 0.04  # of the picture
FACETS = 200_000  # shared among all patches
PIXELS_AT_ONCE = 4_000_000
TRIANGLES = (2, 9, 21, 23, 25, 42, 43, 44, 45, 46)  # Gmsh's types


@dataclass
class Facets:
    """Quadrilaterals, each with the numbers of the cell, patch and group in which it lies."""

    corners: Array  # [facet, corner, axis]
    normals: Array  # alike
    cell: Array
    patch: Array
    group: Array


def read_mesh(text: str) -> Facets:
    def table(section: str, kind: type) -> Array:
        count, rows = text.split(f"${section}\n")[1].split("$End")[0].split("\n", 1)
        return np.array(rows.split(), kind).reshape(int(count), -1)

    elements = table("Elements", int)
    columns = [5, 6, 7, 7 if elements[0, 1] in TRIANGLES else 8]
    corners = table("Nodes", float)[elements[:, columns] - 1, 1:]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    return Facets(corners, np.repeat(normals[:, None], 4, 1), np.arange(len(elements)), elements[:, 4], elements[:, 3])


def sample_basis(knots: Array, degree: int, steps: int) -> tuple[Array, Array]:
    """The B-splines [sample, function] at about `steps` steps that include every knot, and the span of each step."""
    breaks = np.unique(knots)
    per_span = -(-steps // (len(breaks) - 1))
    t = np.interp(np.arange((len(breaks) - 1) * per_span + 1) / per_span, np.arange(len(breaks)), breaks)
    t = np.minimum(t, np.nextafter(breaks[-1], 0))[:, None]
    values = ((knots[:-1] <= t) & (t < knots[1:])).astype(float)
    for order in range(1, degree + 1):
        widths = knots[order:] - knots[:-order]
        rising = (t - knots[:-order]) / np.where(widths > 0, widths, 1)
        values = rising[:, :-1] * values[:, :-1] + (1 - rising[:, 1:]) * values[:, 1:]
    return values, np.arange(len(t) - 1) // per_span


def grid_corners(grid: Array) -> Array:
    return np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4, 3)


def read_patches(text: str) -> Facets:
    lines = [line for line in text.splitlines() if not line.startswith("#")]
    count, interfaces, subdomains = map(int, lines[0].split()[2:])
    steps = int(np.clip(np.sqrt(FACETS / count), 3, 48))
    corners, normals, cells = [], [], []
    for patch in range(count):
        rows = [np.array(line.split(), float) for line in lines[2 + 9 * patch:10 + 9 * patch]]
        (u, u_span), (v, v_span) = (sample_basis(rows[2 + axis], int(rows[0][axis]), steps) for axis in range(2))
        weighted = (u @ np.reshape(rows[4:], (4, v.shape[1], u.shape[1])).transpose(0, 2, 1) @ v.T).transpose(1, 2, 0)
        grid = weighted[..., :3] / weighted[..., 3:]
        corners.append(grid_corners(grid))
        normals.append(grid_corners(np.cross(np.gradient(grid, axis=0), np.gradient(grid, axis=1))))
        cells.append((u_span[:, None] * len(v_span) + v_span).ravel())
    group_of_patch = np.zeros(count, int)
    for group, line in enumerate(lines[2 + 9 * count + 4 * interfaces::2][:subdomains]):
        group_of_patch[np.array(line.split(), int) - 1] = group + 1
    patches = np.repeat(np.arange(count), [len(cell) for cell in cells])
    return Facets(np.concatenate(corners), np.concatenate(normals), np.concatenate(cells), patches,
                  group_of_patch[patches])


def view_axes(azimuth: float, elevation: float) -> Array:
    """Rows: to the right, downward, and toward the viewer."""
    a, e = np.radians([azimuth, elevation])
    toward = np.array([np.cos(a) * np.cos(e), np.sin(a) * np.cos(e), np.sin(e)])
    right = np.array([-np.sin(a), np.cos(a), 0])
    return np.array([right, np.cross(right, toward), toward])


def count_up(first: Array, counts: Array) -> tuple[Array, Array]:
    """For each i the numbers from first[i] on, counts[i] of them; and the i of each."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return np.arange(len(owner)) + (first - np.cumsum(counts) + counts)[owner], owner


def covered_pixels(triangles: Array, width: int, height: int) -> Iterator[tuple[Array, Array, Array]]:
    """Yields batches of (triangle, x, y), by scan lines."""
    x, y = triangles[..., 0], triangles[..., 1]
    top, bottom = (np.ceil(np.clip(end, 0, height)).astype(int) for end in (y.min(axis=1), y.max(axis=1)))
    row, triangle = count_up(top, bottom - top)
    left, right = np.full(len(row), np.inf), np.full(len(row), -np.inf)
    for a, b in (0, 1), (1, 2), (2, 0):
        xa, xb, ya, yb = x[triangle, a], x[triangle, b], y[triangle, a], y[triangle, b]
        crosses = (ya <= row) != (yb <= row)
        at = (xa * (yb - row) + xb * (row - ya)) / np.where(crosses, yb - ya, 1)
        left, right = np.where(crosses, np.minimum(left, at), left), np.where(crosses, np.maximum(right, at), right)
    start, end = (np.ceil(np.clip(side, 0, width)).astype(int) for side in (left, right))
    counts = np.maximum(end - start, 0)
    for batch in np.array_split(np.arange(len(row)), counts.sum() // PIXELS_AT_ONCE + 1):
        column, line = count_up(start[batch], counts[batch])
        yield triangle[batch][line], column, row[batch][line]


def planes(triangles: Array, values: Array) -> Array:
    """Rows (a, b, c) with a x + b y + c = value at the corners of each triangle."""
    points = np.dstack([triangles[..., :2], values])
    normal = np.cross(points[:, 1] - points[:, 0], points[:, 2] - points[:, 0])
    slope = -normal[:, :2] / np.where(normal[:, 2:] == 0, 1, normal[:, 2:])
    return np.column_stack([slope, values[:, 0] - (slope * points[:, 0, :2]).sum(axis=1)])


def nearest_triangles(triangles: Array, width: int, height: int) -> Array:
    """The triangle that shows at each pixel, or -1."""
    z = triangles[..., 2]
    depth = planes(triangles, (z - z.min()) / (np.ptp(z) or 1) * 2**30)
    nearest = np.full(width * height, -1, np.int64)
    for triangle, x, y in covered_pixels(triangles, width, height):
        a, b, c = depth[triangle].T
        np.maximum.at(nearest, y * width + x, np.clip(a * x + b * y + c, 0, 2**30).astype(np.int64) << 32 | triangle)
    return np.where(nearest < 0, -1, nearest & 0xFFFFFFFF).reshape(height, width)


def borders(numbers: Array, thickness: int) -> Array:
    found = np.zeros(numbers.shape, bool)
    for step in range(1, thickness + 1):
        found[step:] |= numbers[step:] != numbers[:-step]
        found[:, step:] |= numbers[:, step:] != numbers[:, :-step]
    return found


def draw(facets: Facets, args: argparse.Namespace) -> Array:
    width, height = (OVERSAMPLING * side for side in args.size)
    axes = view_axes(*args.view)
    corners, normals = facets.corners @ axes.T, facets.normals @ axes.T
    low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    scale = args.zoom * (1 - 2 * MARGIN) / max((high - low)[:2] / (width, height))
    centre = axes @ args.centre if args.centre else (low + high) / 2
    halves = [[0, 1, 2], [0, 2, 3]]
    triangles = ((corners - centre) * scale + (width / 2, height / 2, 0))[:, halves].reshape(-1, 3, 3)
    shown = nearest_triangles(triangles, width, height)

    normals = normals / np.maximum(np.linalg.norm(normals, axis=2, keepdims=True), np.finfo(float).tiny)
    inside = normals[..., 2].mean(axis=1) < -0.05
    lit = np.where(inside[:, None], -1, 1) * (normals @ (-0.35, -0.55, 0.76))
    y, x = np.nonzero(shown >= 0)
    a, b, c = planes(triangles, 0.62 + 0.38 * lit[:, halves].reshape(-1, 3))[shown[y, x]].T
    golden_angles = 0.618034 * np.arange(facets.group.max() + 1) % 1
    palette = np.array([colorsys.hsv_to_rgb(0.1 + 0.62 * turn, 0.33, 1) for turn in golden_angles])
    colours = np.where(inside[:, None], (1, 0.4, 0.4), palette[facets.group])
    image = np.ones((height, width, 3), np.float32)
    image[y, x] = colours[shown[y, x] // 2] * np.clip(a * x + b * y + c, 0.2, 1)[:, None]

    image[borders(np.where(shown < 0, -1, facets.cell[shown // 2]), 1)] *= 0.6
    image[borders(np.where(shown < 0, -1, facets.patch[shown // 2]), OVERSAMPLING)] = 0.1
    return (255 * image).astype(np.uint8)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, nargs="+")
    parser.add_argument("picture", type=Path)
    parser.add_argument("--view", nargs=2, type=float, default=[-55, 30], metavar=("AZIMUTH", "ELEVATION"))
    parser.add_argument("--size", nargs=2, type=int, default=[1200, 900], metavar=("WIDTH", "HEIGHT"))
    parser.add_argument("--zoom", type=float, default=1)
    parser.add_argument("--centre", nargs=3, type=float, metavar=("X", "Y", "Z"), help="the point to look at")
    args = parser.parse_args()
    if args.picture.suffix != ".png":
        parser.error("the picture, which comes last, must be a .png")
    views = []
    for path in args.results:
        try:
            text = path.read_text()
            views.append(draw(read_mesh(text) if text.startswith("$MeshFormat") else read_patches(text), args))
        except OSError as error:
            parser.error(str(error))
        except (ValueError, IndexError):
            parser.error(f"{path} is not a .txt, .dat or MSH 2.2 file of cad2bem")
    Image.fromarray(np.hstack(views)).reduce(OVERSAMPLING).save(args.picture, optimize=True)


if __name__ == "__main__":
    main()
