// A parallel view of the model, with z upward, and the gestures that change it.
"use strict";
/* exported Camera, cross, dot, minus, pointAt, steer */

/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vector, b: Vector) => Vector} */
const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
/** @type {(a: Vector, b: Vector) => Vector} */
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
/** @type {(coordinates: number[], index: number) => Vector} */
const pointAt = (coordinates, index) => coordinates.slice(3 * index, 3 * index + 3);

const FLIGHT_MILLISECONDS = 450;
const RADIANS_PER_PIXEL = 0.008;

/** @typedef {{centre: Vector, reach: number, yaw: number, pitch: number}} Pose  `reach` is half the shorter side. */

class Camera {
    /**
     * @param {HTMLCanvasElement} canvas
     * @param {Vector} centre of a ball round the model
     * @param {number} radius
     * @param {() => void} changed
     */
    constructor(canvas, centre, radius, changed) {
        this.canvas = canvas;
        this.changed = changed;
        /** @type {Pose} */
        this.home = { centre, reach: radius, yaw: -1, pitch: 0.5 };
        this.pose = this.home;
        this.flight = 0;
    }

    /** @returns {Vector[]} the directions to the right, upward and toward the viewer */
    axes() {
        const { yaw, pitch } = this.pose;
        const right = [-Math.sin(yaw), Math.cos(yaw), 0];
        const toward = [Math.cos(yaw) * Math.cos(pitch), Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch)];
        return [right, cross(toward, right), toward];
    }

    /** @returns {number} the length that one CSS pixel shows */
    pixel() {
        return (2 * this.pose.reach) / Math.min(this.canvas.clientWidth, this.canvas.clientHeight);
    }

    /** @param {Partial<Pose>} change */
    set(change) {
        cancelAnimationFrame(this.flight);
        this.pose = { ...this.pose, ...change };
        this.changed();
    }

    /** @type {(x: number, y: number) => void} By pixels to the right and down. */
    turn(x, y) {
        const pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pose.pitch + y * RADIANS_PER_PIXEL));
        this.set({ yaw: this.pose.yaw - x * RADIANS_PER_PIXEL, pitch });
    }

    /** @type {(x: number, y: number) => void} */
    move(x, y) {
        const [right, up] = this.axes();
        this.set({ centre: this.pose.centre.map((value, i) => value + (up[i] * y - right[i] * x) * this.pixel()) });
    }

    /** @type {(factor: number, x: number, y: number) => void} About a pixel, counted from the middle. */
    zoom(factor, x, y) {
        const reach = Math.max(1e-4 * this.home.reach, Math.min(4 * this.home.reach, this.pose.reach / factor));
        this.move(-x, -y);
        this.set({ reach });
        this.move(x, y);
    }

    /** @param {Pose} goal */
    fly(goal) {
        const from = this.pose;
        const start = performance.now();
        const turn = Math.atan2(Math.sin(goal.yaw - from.yaw), Math.cos(goal.yaw - from.yaw));
        const instant = matchMedia("(prefers-reduced-motion: reduce)").matches;
        const step = () => {
            const time = instant ? 1 : Math.min(1, (performance.now() - start) / FLIGHT_MILLISECONDS);
            const share = time * time * (3 - 2 * time);
            this.set({
                centre: from.centre.map((value, i) => value + (goal.centre[i] - value) * share),
                reach: from.reach + (goal.reach - from.reach) * share,
                yaw: from.yaw + turn * share,
                pitch: from.pitch + (goal.pitch - from.pitch) * share,
            });
            if (time < 1) this.flight = requestAnimationFrame(step);
        };
        step();
    }
}

/**
 * Lets the mouse, a finger and the keys steer the camera.
 * @param {Camera} camera
 * @param {(x: number, y: number) => void} clicked gets a pixel, counted from the middle
 */
function steer(camera, clicked) {
    const canvas = camera.canvas;
    /** @type {(event: MouseEvent) => [number, number]} */
    const pixelOf = event => [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2];
    let last = [0, 0];
    let travelled = 0;
    canvas.addEventListener("pointerdown", event => {
        canvas.setPointerCapture(event.pointerId);
        last = pixelOf(event);
        travelled = 0;
    });
    canvas.addEventListener("pointermove", event => {
        if (!event.isPrimary || !canvas.hasPointerCapture(event.pointerId)) return;
        const [x, y] = pixelOf(event).map((value, i) => value - last[i]);
        last = pixelOf(event);
        travelled += Math.hypot(x, y);
        if (event.shiftKey || event.buttons > 1) camera.move(x, y);
        else camera.turn(x, y);
    });
    canvas.addEventListener("click", event => travelled < 4 && clicked(...pixelOf(event)));
    canvas.addEventListener("contextmenu", event => event.preventDefault());
    canvas.addEventListener("wheel", event => {
        event.preventDefault();
        camera.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), ...pixelOf(event));
    });
    /** @type {Record<string, () => void>} */
    const keys = {
        ArrowLeft: () => camera.turn(-20, 0),
        ArrowRight: () => camera.turn(20, 0),
        ArrowUp: () => camera.turn(0, -20),
        ArrowDown: () => camera.turn(0, 20),
        "+": () => camera.zoom(1.25, 0, 0),
        "-": () => camera.zoom(0.8, 0, 0),
    };
    canvas.addEventListener("keydown", event => {
        if (!(event.key in keys) || event.ctrlKey || event.metaKey || event.altKey) return;
        event.preventDefault();
        keys[event.key]();
    });
}
