// What report.c writes into the page. Lengths and points are in the model's unit, but lines and nodes are flat lists of
// x, y and z, counted in `step`s from `origin`.

type Vector = number[];

interface Face {
    /** Only where it differs from that of the face before. */
    file?: string;
    entity: string;
    name: string;
}

interface Finding {
    kind: string;
    fault: boolean;
    smooth: boolean;
    size: number;
    gap: number;
    length: number;
    point: Vector;
    faces: { index: number; deviation: number }[];
    line: number[];
}

interface Mesh {
    corners: number;
    elements: number[];
    nodes: number[];
}

/** Each patch is a grid of steps + 1 nodes both ways. */
interface Patches {
    steps: number;
    nodes: number[];
}

interface ModelData {
    unit: string;
    tolerance: number;
    maxDeviation: number;
    maxGap: number;
    edges: number;
    freeEdges: number;
    origin: Vector;
    step: number;
    faces: Face[];
    warnings: string[];
    findings: Finding[];
    /** Without it the page is that of a check, and its mesh only shows the faces. */
    result?: { patches: number; spans: number; closed: boolean; area: number; volume: number };
    patches?: Patches;
    mesh?: Mesh;
}
