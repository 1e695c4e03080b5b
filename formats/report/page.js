// Fills the page from its data, and ties the table to the view.
"use strict";
/* global BANDS, Camera, FindingTable, Painter, append, ballRound, bandOf, byId, colourOf, dot, isEdge, meshSkin, minus,
   outwardNear, patchSkin, pointAt, segmentsOf, steer */

const TALLEST_BAR = 72;
const PICKING_PIXELS = 8;

/** @type {ModelData} */
const data = JSON.parse(`${byId("data").textContent}`);
const files = [...new Set(data.faces.flatMap(face => face.file || []))];

/** @type {(length: number, digits?: number) => string} What is mere rounding shows as 0. */
function spell(length, digits = 3) {
    if (Math.abs(length) < 1e-4 * data.tolerance) return "0";
    const rounded = Number(length.toPrecision(digits));
    return Math.abs(rounded) < 1e-3 ? rounded.toExponential() : `${rounded}`;
}

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(finding: Finding) => Vector} */
const drawnPoint = finding => minus(finding.point, data.origin).map(length => length / data.step);

/** @type {(finding: Finding) => string} */
const colourOfFinding = finding => colourOf(finding, data.tolerance);

function showHeader() {
    const { unit, result, mesh } = data;
    const faults = data.findings.filter(finding => finding.fault).length;
    document.title = byId("title").textContent = `cad2bem ${result ? "convert" : "check"}: ${files.join(", ")}`;
    byId("verdict").textContent = `${counted(faults, "fault")} in the ${result ? "input's edges" : "model"}`;
    byId("verdict").classList.toggle("faulty", faults > 0);
    const figures = {
        faces: data.faces.length,
        edges: `${data.edges}${data.freeEdges ? ` (${data.freeEdges} free)` : ""}`,
        tolerance: `${spell(data.tolerance)} ${unit}`,
        "greatest deviation": `${spell(data.maxDeviation)} ${unit}`,
        "widest gap": `${spell(data.maxGap)} ${unit}`,
        patches: result && result.patches && `${result.patches} (${counted(result.spans, "span")})`,
        elements: result && mesh && mesh.elements.length / mesh.corners,
        surface: result && (result.closed ? "closed" : "open"),
        area: result && `${result.area} ${unit}\u00b2`,
        volume: result && result.volume && `${result.volume} ${unit}\u00b3`,
    };
    for (const [label, value] of Object.entries(figures)) {
        if (!value) continue;
        const figure = append(byId("figures"), "div");
        append(figure, "dt", label);
        append(figure, "dd", `${value}`);
    }
    const warnings = byId("warnings");
    warnings.hidden = !data.warnings.length;
    warnings.children[0].textContent = counted(data.warnings.length, "warning");
    for (const warning of data.warnings) append(warnings, "p", warning);
}

function showHistogram() {
    const counts = BANDS.map(() => 0);
    for (const finding of data.findings.filter(isEdge)) counts[bandOf(finding, data.tolerance)]++;
    byId("caption").textContent = `Edges between faces, by deviation or gap (${data.unit})`;
    BANDS.forEach(({ limit, colour }, i) => {
        const bar = append(byId("histogram"), "div");
        bar.className = "bar";
        append(bar, "span", `${counts[i]}`);
        const height = `${(TALLEST_BAR * counts[i]) / Math.max(1, ...counts)}px`;
        Object.assign(append(bar, "div").style, { height, background: colour });
        const bound = spell((limit < Infinity ? limit : BANDS[i - 1].limit) * data.tolerance, 2);
        append(bar, "small", `${limit < Infinity ? "\u2264" : ">"} ${bound}${limit === 1 ? " (tol)" : ""}`);
    });
}

/** @returns {Column[]} */
function listColumns() {
    let file = "";
    const labels = data.faces.map(face => {
        file = face.file || file;
        return `${files.length > 1 ? `${file}: ` : ""}${face.entity}${face.name && ` "${face.name}"`}`;
    });
    /** @type {(finding: Finding) => number[]} */
    const deviations = finding => finding.faces.map(face => face.deviation);
    /** @type {(finding: Finding) => boolean} */
    const isMeasured = finding => finding.kind.endsWith("edge");
    return [
        { title: "Kind", text: finding => `${finding.smooth ? "smooth " : ""}${finding.kind.replace("_", " ")}` },
        { title: "Size", text: finding => spell(finding.size), number: finding => finding.size },
        { title: "Gap", text: finding => (isEdge(finding) ? spell(finding.gap) : ""), number: finding => finding.gap },
        {
            title: "Deviation",
            text: finding => (isMeasured(finding) ? deviations(finding).map(value => spell(value)).join("\n") : ""),
            number: finding => Math.max(...deviations(finding)),
        },
        { title: "Faces", text: finding => finding.faces.map(face => labels[face.index]).join("\n") },
        { title: "At", text: finding => finding.point.map(value => spell(value, 5)).join(", ") },
    ];
}

/** @returns {{segments: number[], pen: Pen}[]} one for each colour; faults come last, and show through the model */
function listStrokes() {
    /** @type {Map<string, {segments: number[], pen: Pen}>} */
    const strokes = new Map();
    for (const finding of [...data.findings].reverse()) {
        const colour = colourOfFinding(finding);
        const pen = finding.fault ? { colour, width: 3.5, hidden: 0.3 } : { colour, width: 2 };
        const stroke = strokes.get(colour) || { segments: [], pen };
        strokes.set(colour, stroke);
        for (const value of segmentsOf(outlineOf(finding))) stroke.segments.push(value);
    }
    return [...strokes.values()];
}

/** @type {(finding: Finding) => number[]} Its line, or else its point as a line of no length. */
const outlineOf = finding => (finding.line.length ? finding.line : [...drawnPoint(finding), ...drawnPoint(finding)]);

/** @type {(label: string, checked: boolean, changed: () => void) => HTMLInputElement} */
function addSwitch(label, checked, changed) {
    const holder = append(byId("controls"), "label");
    const box = Object.assign(document.createElement("input"), { type: "checkbox", checked, onchange: changed });
    holder.append(box, ` ${label}`);
    return box;
}

/** @type {(camera: Camera, x: number, y: number) => Finding | undefined} The foremost near a pixel. */
function findingAt(camera, x, y) {
    const axes = camera.axes();
    const pixel = camera.pixel();
    let foremost = -Infinity;
    let found;
    for (const finding of data.findings) {
        const line = outlineOf(finding);
        /** @type {(index: number) => Vector} */
        const seen = index => axes.map(axis => dot(minus(pointAt(line, index), camera.pose.centre), axis) / pixel);
        for (let i = 1; i < line.length / 3; i++) {
            const from = minus(seen(i - 1), [x, -y, 0]);
            const along = minus(seen(i), seen(i - 1));
            const across = [along[0], along[1], 0];
            const share = Math.max(0, Math.min(1, -dot(from, across) / (dot(across, across) || 1)));
            const nearest = from.map((value, axis) => value + share * along[axis]);
            if (Math.hypot(nearest[0], nearest[1]) > PICKING_PIXELS || nearest[2] <= foremost) continue;
            foremost = nearest[2];
            found = finding;
        }
    }
    return found;
}

/** @type {(camera: Camera, finding: Finding, skin: Skin | undefined) => Pose} From outside, and a little aslant. */
function poseFor(camera, finding, skin) {
    const centre = drawnPoint(finding);
    const whole = camera.home.reach;
    const reach = Math.max(whole / 50, Math.min(whole / 2, 2 * ballRound([outlineOf(finding)]).radius));
    const [x, y, z] = skin ? outwardNear(skin, centre) : [0, 0, 0];
    if (Math.hypot(x, y, z) < 0.1) return { ...camera.pose, centre, reach };
    return { centre, reach, yaw: Math.atan2(y, x) + 0.2, pitch: 0.8 * Math.atan2(z, Math.hypot(x, y)) };
}

function showModel() {
    const canvas = /** @type {HTMLCanvasElement} */ (byId("view"));
    const patches = data.patches && patchSkin(data.patches);
    const mesh = data.mesh && meshSkin(data.mesh);
    const skin = mesh || patches;
    const strokes = listStrokes();
    const { centre, radius } = ballRound([skin ? skin.nodes : [], ...strokes.map(stroke => stroke.segments)]);
    let pending = 0;
    const redraw = () => {
        pending = pending || requestAnimationFrame(draw);
    };
    const camera = new Camera(canvas, centre, radius, redraw);
    const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
    const painter = gl && new Painter(gl, camera);
    if (!painter) byId("hint").textContent = "This browser has no WebGL 2, which the view needs.";

    const showFaces = skin && addSwitch("faces", true, redraw);
    const showPatches = patches && addSwitch("patches", true, redraw);
    const showMesh = data.result && mesh && addSwitch("mesh", true, redraw);
    const showEdges = addSwitch("edges", true, redraw);
    /** @type {{segments: number[], pen: Pen}[]} */
    let highlight = [];

    function draw() {
        pending = 0;
        if (!painter) return;
        painter.clear();
        const front = patches && !(showMesh && showMesh.checked) ? patches : skin;
        if (front && showFaces && showFaces.checked) painter.drawSkin(front);
        if (mesh && showMesh && showMesh.checked) painter.drawLines(mesh.lines, { colour: "#66707f", width: 0.8 });
        if (patches && showPatches && showPatches.checked)
            painter.drawLines(patches.lines, { colour: "#11151c", width: 1.1 });
        for (const { segments, pen } of [...(showEdges.checked ? strokes : []), ...highlight])
            painter.drawLines(segments, pen);
    }

    /** @param {Finding} finding */
    function mark(finding) {
        const segments = segmentsOf(outlineOf(finding));
        const spot = [...drawnPoint(finding), ...drawnPoint(finding)];
        const colour = colourOfFinding(finding);
        highlight = [
            { segments, pen: { colour: "#ffe14d", width: 9, hidden: 0.3 } },
            { segments, pen: { colour, width: 3.5, hidden: 0.5 } },
            { segments: spot, pen: { colour: "#11151c", width: 14, hidden: 1 } },
            { segments: spot, pen: { colour: "#ffe14d", width: 9, hidden: 1 } },
        ];
        table.mark(finding);
        redraw();
    }

    const table = new FindingTable(data.findings, listColumns(), colourOfFinding, finding => {
        mark(finding);
        camera.fly(poseFor(camera, finding, skin));
    });
    steer(camera, (x, y) => {
        const finding = findingAt(camera, x, y);
        if (finding) mark(finding);
    });
    byId("reset").addEventListener("click", () => camera.fly(camera.home));
    new ResizeObserver(redraw).observe(canvas);
    draw();
}

showHeader();
showHistogram();
showModel();
