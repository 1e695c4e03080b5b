// Added to a report by test_report.py. It uses the page as a reader would, and notes in #seen what it then shows.
"use strict";

/** @type {(selector: string) => HTMLElement[]} */
const select = selector => Array.from(document.querySelectorAll(selector));
/** @type {(selector: string) => string[]} */
const textsOf = selector => select(selector).map(element => `${element.textContent}`);

/** @returns {Promise<{covered: number, orange: number, middle: number[], sum: number}>} after the next drawing */
async function picture() {
    await new Promise(resolve => setTimeout(resolve, 100));
    const view = /** @type {HTMLCanvasElement} */ (select("canvas")[0]);
    const { width, height } = view;
    const copy = Object.assign(document.createElement("canvas"), { width, height });
    const context = /** @type {CanvasRenderingContext2D} */ (copy.getContext("2d"));
    context.drawImage(view, 0, 0);
    const pixels = context.getImageData(0, 0, width, height).data;
    const middle = [...context.getImageData(width / 2, height / 2, 1, 1).data];
    const seen = { covered: 0, orange: 0, middle, sum: 0 };
    for (let i = 0; i < pixels.length; i += 4) {
        seen.covered += Number(pixels[i + 3] > 0) / (width * height);
        seen.orange += Number(pixels[i] > 200 && pixels[i + 1] < 140 && pixels[i + 2] < 30);
        seen.sum += pixels[i];
    }
    return seen;
}

async function drive() {
    // Chromium's virtual clock runs timers, but draws no frames.
    window.requestAnimationFrame = step => setTimeout(step, 16);
    const canvas = select("canvas")[0];
    const start = await picture();
    const rows = textsOf("tbody tr");
    canvas.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowUp" }));
    const turned = await picture();
    canvas.dispatchEvent(new KeyboardEvent("keydown", { key: "-" }));
    const shrunk = await picture();
    select("tbody tr")[0].click();
    const flown = await picture();
    select("[aria-current]")[0].removeAttribute("aria-current");
    const { x, y, width, height } = canvas.getBoundingClientRect();
    canvas.dispatchEvent(new MouseEvent("click", { clientX: x + width / 2, clientY: y + height / 2 }));
    const picked = textsOf("[aria-current]");
    const sizes = [1, 2].map(() => {
        select("th button")[1].click();
        return textsOf("td:nth-child(2)").map(Number);
    });
    const bars = textsOf(".bar span").map(Number);
    const marked = textsOf("[aria-current]");
    const foreign = select("img, b").length;
    return { start, turned, shrunk, flown, picked, rows, sizes, bars, marked, foreign };
}

drive().catch(String).then(seen => {
    const textContent = JSON.stringify(seen);
    document.body.append(Object.assign(document.createElement("pre"), { id: "seen", textContent }));
});
