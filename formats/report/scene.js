// The triangles, lines and colours that show the data.
"use strict";
/* global cross, dot, minus, pointAt */
/* exported BANDS, bandOf, ballRound, colourOf, isEdge, meshSkin, outwardNear, patchSkin, segmentsOf */

/** @typedef {{nodes: number[], triangles: number[], lines: number[]}} Skin  Its lines are pairs of points. */

/** Edges are coloured by their deviation or gap, which is at most `limit` tolerances. */
const BANDS = [
    { limit: 0.001, colour: "#3d4f6b" },
    { limit: 0.01, colour: "#2a7ab9" },
    { limit: 0.1, colour: "#1b9e8f" },
    { limit: 1, colour: "#8fae1b" },
    { limit: 10, colour: "#f07c00" },
    { limit: Infinity, colour: "#d7191c" },
];
const OTHER_FAULT = "#e0119d";
const OTHER_FINDING = "#8a63d2";

/** @type {(finding: Finding) => boolean} */
const isEdge = finding => finding.kind === "edge";

/** @type {(finding: Finding, tolerance: number) => number} */
const bandOf = (finding, tolerance) => BANDS.findIndex(band => finding.size <= band.limit * tolerance);

/** @type {(finding: Finding, tolerance: number) => string} */
function colourOf(finding, tolerance) {
    if (isEdge(finding)) return BANDS[bandOf(finding, tolerance)].colour;
    return finding.fault ? OTHER_FAULT : OTHER_FINDING;
}

/** @type {(line: number[]) => number[]} A polyline as pairs of points. */
function segmentsOf(line) {
    const segments = [];
    for (let i = 0; i + 3 < line.length; i += 3) segments.push(...line.slice(i, i + 6));
    return segments;
}

/** @type {(mesh: Mesh) => Skin} */
function meshSkin({ corners, elements, nodes }) {
    /** @type {Skin} */
    const skin = { nodes, triangles: [], lines: [] };
    const drawn = new Set();
    for (let first = 0; first < elements.length; first += corners)
        for (let i = 0; i < corners; i++) {
            const [from, to] = [elements[first + i], elements[first + ((i + 1) % corners)]];
            if (i > 0 && i + 1 < corners) skin.triangles.push(elements[first], from, to);
            if (drawn.delete(to * nodes.length + from)) continue;
            drawn.add(from * nodes.length + to);
            skin.lines.push(...pointAt(nodes, from), ...pointAt(nodes, to));
        }
    return skin;
}

/** @type {(patches: Patches) => Skin} */
function patchSkin({ steps, nodes }) {
    /** @type {Skin} */
    const skin = { nodes, triangles: [], lines: [] };
    const row = steps + 1;
    /** @type {(from: number, to: number) => unknown} */
    const draw = (from, to) => skin.lines.push(...pointAt(nodes, from), ...pointAt(nodes, to));
    for (let node = 0; node < nodes.length / 3; node++) {
        const [i, j] = [node % row, Math.floor(node / row) % row];
        if (i < steps && j < steps)
            skin.triangles.push(node, node + 1, node + row + 1, node, node + row + 1, node + row);
        if (i < steps && j % steps === 0) draw(node, node + 1);
        if (j < steps && i % steps === 0) draw(node, node + row);
    }
    return skin;
}

/** @type {(lists: number[][]) => {centre: Vector, radius: number}} Round the box of all their points. */
function ballRound(lists) {
    const low = [Infinity, Infinity, Infinity];
    const high = low.map(value => -value);
    for (const list of lists)
        list.forEach((value, i) => {
            low[i % 3] = Math.min(low[i % 3], value);
            high[i % 3] = Math.max(high[i % 3], value);
        });
    return { centre: low.map((value, i) => (value + high[i]) / 2), radius: Math.hypot(...minus(high, low)) / 2 };
}

/** @type {(skin: Skin, point: Vector) => Vector} The sum of the unit normals round the nearest node. */
function outwardNear({ nodes, triangles }, point) {
    const length = nodes.length / 3;
    const distances = Array.from({ length }, (_, i) => Math.hypot(...minus(pointAt(nodes, i), point)));
    const least = distances.reduce((a, b) => Math.min(a, b));
    let sum = [0, 0, 0];
    for (let i = 0; i < triangles.length / 3; i++) {
        const corners = pointAt(triangles, i);
        if (corners.every(node => distances[node] > least)) continue;
        const [a, b, c] = corners.map(node => pointAt(nodes, node));
        const normal = cross(minus(b, a), minus(c, a));
        sum = sum.map((value, axis) => value + normal[axis] / (Math.sqrt(dot(normal, normal)) || 1));
    }
    return sum;
}
