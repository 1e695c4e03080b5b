// The findings as a table that can be sorted. Text from the model enters the page only as text nodes.
"use strict";
/* exported FindingTable, append, byId */

const ROWS_AT_A_TIME = 200;

/** @type {(id: string) => HTMLElement} */
const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(parent: HTMLElement, tag: string, text?: string) => HTMLElement} */
function append(parent, tag, text = "") {
    const child = parent.appendChild(document.createElement(tag));
    child.textContent = text;
    return child;
}

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {(finding: Finding) => string} text
 * @property {(finding: Finding) => number} [number] by which it is sorted, greatest first; else it is by its text
 */

class FindingTable {
    /**
     * @param {Finding[]} findings
     * @param {Column[]} columns
     * @param {(finding: Finding) => string} colour
     * @param {(finding: Finding) => void} chosen
     */
    constructor(findings, columns, colour, chosen) {
        this.findings = [...findings];
        this.columns = columns;
        this.colour = colour;
        this.chosen = chosen;
        /** @type {Finding | undefined} */
        this.current = undefined;
        const head = append(append(byId("findings"), "thead"), "tr");
        this.headers = columns.map((column, i) => {
            const header = append(head, "th");
            append(header, "button", column.title).addEventListener("click", () => this.sort(i));
            return header;
        });
        this.body = append(byId("findings"), "tbody");
        byId("more").addEventListener("click", () => this.showUpTo(this.body.children.length));
        this.showUpTo(0);
    }

    /** @param {number} index of a finding, whose row is added with those before it and some after it */
    showUpTo(index) {
        for (const finding of this.findings.slice(this.body.children.length, index + ROWS_AT_A_TIME)) {
            const row = append(this.body, "tr");
            for (const column of this.columns) append(row, "td", column.text(finding));
            row.tabIndex = 0;
            row.classList.toggle("fault", finding.fault);
            row.style.setProperty("--colour", this.colour(finding));
            if (finding === this.current) row.setAttribute("aria-current", "true");
            row.addEventListener("click", () => this.chosen(finding));
            row.addEventListener("keydown", event => event.key === "Enter" && this.chosen(finding));
        }
        byId("more").hidden = this.body.children.length === this.findings.length;
    }

    /** @param {number} index of a column; a second call turns the order round */
    sort(index) {
        const { number, text } = this.columns[index];
        const before = this.headers[index].getAttribute("aria-sort");
        const rising = before ? before === "descending" : !number;
        const collator = new Intl.Collator("en", { numeric: true });
        /** @type {(a: Finding, b: Finding) => number} */
        const compare = (a, b) => (number ? number(a) - number(b) : collator.compare(text(a), text(b)));
        this.findings.sort((a, b) => (rising ? compare(a, b) : compare(b, a)));
        for (const header of this.headers) header.removeAttribute("aria-sort");
        this.headers[index].setAttribute("aria-sort", rising ? "ascending" : "descending");
        this.body.textContent = "";
        this.showUpTo(0);
    }

    /** @param {Finding} finding */
    mark(finding) {
        const index = this.findings.indexOf(finding);
        this.current = finding;
        if (index >= this.body.children.length) this.showUpTo(index);
        for (const row of this.body.querySelectorAll("[aria-current]")) row.removeAttribute("aria-current");
        this.body.children[index].setAttribute("aria-current", "true");
        this.body.children[index].scrollIntoView({ block: "nearest" });
    }
}
