// Draws skins and lines with WebGL 2.
"use strict";
/* global dot, minus */
/* exported Painter */

const SHADER_HEAD = `#version 300 es
precision highp float;
`;
// To the view's axes, and from there to clip space.
const PROJECTION = `${SHADER_HEAD}
uniform mat3 axes;
uniform vec3 centre, scale;
uniform float depth;
vec3 seen(vec3 point) { return (point - centre) * axes; }
vec4 clipped(vec3 place) { return vec4((place + vec3(0, 0, depth)) * scale, 1); }
`;
const SKIN_SHADERS = [
    `${PROJECTION}
layout(location = 0) in vec3 point;
out vec3 place;
void main() {
    place = seen(point);
    gl_Position = clipped(place);
}`,
    `${SHADER_HEAD}
in vec3 place;
out vec4 pixel;
void main() {
    vec3 normal = normalize(cross(dFdx(place), dFdy(place)));
    float light = 0.72 + 0.27 * dot(normal, normalize(vec3(-0.35, 0.5, 0.8)));
    pixel = vec4(light * (gl_FrontFacing ? vec3(0.88, 0.9, 0.93) : vec3(0.93, 0.85, 0.72)), 1);
}`,
];
// Each segment is a rectangle that faces the viewer. It is lifted a little, so that its own faces do not hide it.
const LINE_SHADERS = [
    `${PROJECTION}
layout(location = 0) in vec3 from;
layout(location = 1) in vec3 to;
uniform float width, lift;
void main() {
    vec3 a = seen(from), b = seen(to);
    vec2 along = a.xy == b.xy ? vec2(1, 0) : normalize(b.xy - a.xy);
    vec2 corner = vec2(gl_VertexID / 2, gl_VertexID % 2) - 0.5;
    vec2 offset = width * (corner.x * along + corner.y * vec2(-along.y, along.x));
    gl_Position = clipped((corner.x < 0.0 ? a : b) + vec3(offset, lift));
}`,
    `${SHADER_HEAD}
uniform vec4 colour;
out vec4 pixel;
void main() { pixel = colour; }`,
];

/**
 * @typedef {object} Pen
 * @property {string} colour as #rrggbb
 * @property {number} width in CSS pixels
 * @property {number} [hidden] how opaque the line is where the model hides it
 */

class Painter {
    /**
     * @param {WebGL2RenderingContext} gl
     * @param {Camera} camera
     */
    constructor(gl, camera) {
        this.gl = gl;
        this.camera = camera;
        this.skinProgram = this.link(SKIN_SHADERS);
        this.lineProgram = this.link(LINE_SHADERS);
        /** @type {WeakMap<number[], WebGLBuffer | null>} */
        this.buffers = new WeakMap();
    }

    /** @type {(sources: string[]) => WebGLProgram} */
    link(sources) {
        const gl = this.gl;
        const program = /** @type {WebGLProgram} */ (gl.createProgram());
        [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((kind, i) => {
            const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
            gl.shaderSource(shader, sources[i]);
            gl.compileShader(shader);
            gl.attachShader(program, shader);
        });
        gl.linkProgram(program);
        if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(`${gl.getProgramInfoLog(program)}`);
        return program;
    }

    /** @type {(target: number, values: number[]) => void} Each list is sent to the graphics card once. */
    bind(target, values) {
        const gl = this.gl;
        const known = this.buffers.get(values);
        const buffer = known || gl.createBuffer();
        gl.bindBuffer(target, buffer);
        if (known) return;
        gl.bufferData(target, new (target === gl.ARRAY_BUFFER ? Float32Array : Uint32Array)(values), gl.STATIC_DRAW);
        this.buffers.set(values, buffer);
    }

    /** @type {(program: WebGLProgram, points: number[], perSegment: boolean) => void} */
    use(program, points, perSegment) {
        const { gl, camera } = this;
        const axes = camera.axes();
        const side = 2 / camera.pixel();
        gl.useProgram(program);
        gl.uniformMatrix3fv(gl.getUniformLocation(program, "axes"), false, axes.flat());
        gl.uniform3fv(gl.getUniformLocation(program, "centre"), camera.pose.centre);
        gl.uniform3f(gl.getUniformLocation(program, "scale"), side / camera.canvas.clientWidth,
                     side / camera.canvas.clientHeight, -0.5 / camera.home.reach);
        const depth = dot(minus(camera.pose.centre, camera.home.centre), axes[2]);
        gl.uniform1f(gl.getUniformLocation(program, "depth"), depth);
        this.bind(gl.ARRAY_BUFFER, points);
        for (const end of [0, 1]) {
            gl.enableVertexAttribArray(end);
            gl.vertexAttribPointer(end, 3, gl.FLOAT, false, perSegment ? 24 : 12, perSegment ? 12 * end : 0);
            gl.vertexAttribDivisor(end, Number(perSegment));
        }
    }

    clear() {
        const { gl, camera: { canvas } } = this;
        const size = [canvas.clientWidth, canvas.clientHeight].map(length => Math.round(length * devicePixelRatio));
        if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
        gl.viewport(0, 0, canvas.width, canvas.height);
        gl.enable(gl.DEPTH_TEST);
        gl.enable(gl.BLEND);
        gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
        gl.depthMask(true);
        gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    }

    /** @param {Skin} skin must come before any line */
    drawSkin(skin) {
        const gl = this.gl;
        this.use(this.skinProgram, skin.nodes, false);
        this.bind(gl.ELEMENT_ARRAY_BUFFER, skin.triangles);
        gl.depthFunc(gl.LEQUAL);
        gl.drawElements(gl.TRIANGLES, skin.triangles.length, gl.UNSIGNED_INT, 0);
    }

    /** @type {(segments: number[], pen: Pen) => void} */
    drawLines(segments, pen) {
        const { gl, camera, lineProgram } = this;
        const [red, green, blue] = [1, 3, 5].map(at => parseInt(pen.colour.slice(at, at + 2), 16) / 255);
        this.use(lineProgram, segments, true);
        gl.depthMask(false);
        gl.uniform1f(gl.getUniformLocation(lineProgram, "width"), pen.width * camera.pixel());
        gl.uniform1f(gl.getUniformLocation(lineProgram, "lift"), (2 + pen.width) * camera.pixel());
        for (const [test, opacity] of [[gl.GREATER, pen.hidden || 0], [gl.LEQUAL, 1]]) {
            gl.depthFunc(test);
            gl.uniform4f(gl.getUniformLocation(lineProgram, "colour"), red, green, blue, opacity);
            if (opacity) gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, segments.length / 6);
        }
    }
}
