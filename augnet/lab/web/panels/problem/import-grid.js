// A file's cells as a spreadsheet shows them, with a menu over each column and a range to drag.

import { make, menu, refill, setValue } from "../../core/elements.js";

/**
 * @typedef {object} Grid What Python sends of a sheet. Lines count from 1, and columns from 0.
 * @property {string[]} letters
 * @property {[number, string[]][]} rows each with its line; blank lines are left out
 * @property {string[] | null} roles what each column holds; null if the items run across
 * @property {number | null} header its line
 * @property {number[] | null} range top, left, bottom and right
 * @property {number[]} skipped the lines that are left out
 *
 * @typedef {object} GridListener
 * @property {(column: number, role: string) => void} mark
 * @property {(range: string) => void} pick
 */

export class ImportGrid {
  /** @param {Record<string, string>} words @param {string[][]} roles @param {GridListener} on */
  constructor(words, roles, on) {
    this.words = words;
    this.roleChoices = roles;
    this.on = on;
    this.head = make("thead");
    this.body = make("tbody");
    /** @type {HTMLSelectElement[]} */
    this.menus = [];
    /** @type {string[]} */
    this.letters = [];
    /** @type {{start: number[], end: number[]} | null} the corners of a drag: line and column */
    this.drag = null;
    const label = { tabIndex: 0, role: "region", "aria-label": words.cells };
    const table = make("table", {}, this.head, this.body);
    this.element = make("div", { className: "lab-import-grid", ...label }, table);
    this.body.addEventListener("pointerdown", (event) => this.startDrag(event));
    this.body.addEventListener("pointerover", (event) => this.moveDrag(event));
    document.addEventListener("pointerup", () => this.endDrag());
  }

  /** @param {Grid} grid @param {(number | null)[] | null} fault a line and a column, from 1 */
  draw({ letters, rows, roles, header, range, skipped }, fault) {
    // The menus are kept while they can be, so that the keyboard's focus stays where it is.
    if (letters.length !== this.letters.length || !roles !== !this.menus.length)
      this.buildHead(letters, Boolean(roles));
    for (const [column, select] of this.menus.entries()) setValue(select, roles?.[column] ?? "");
    const lines = rows.map(([line, cells]) => {
      const boxes = cells.map((text, column) => {
        const cell = make("td", { "data-role": roles?.[column] ?? "resource" }, text);
        if (fault?.[0] === line && (fault[1] ?? column + 1) === column + 1)
          cell.className = "lab-import-fault";
        return cell;
      });
      const kind = line === header ? "header" : skipped.includes(line) ? "skipped" : "";
      const number = make("th", { scope: "row" }, `${line}`);
      return make("tr", { "data-line": line, "data-kind": kind }, number, ...boxes);
    });
    refill(this.body, ...lines);
    this.range = range;
    this.shade(range);
  }

  /** @param {string[]} letters @param {boolean} hasMenus */
  buildHead(letters, hasMenus) {
    this.letters = letters;
    this.menus = (hasMenus ? letters : []).map((letter, column) =>
      menu(this.roleChoices, (role) => this.on.mark(column, role), {
        "aria-label": this.words.role.replace("{letter}", letter),
      }),
    );
    const headings = letters.map((letter, column) =>
      make("th", { scope: "col" }, make("div", {}, letter), this.menus[column]),
    );
    refill(this.head, make("tr", {}, make("td"), ...headings));
  }

  /** Dim the cells outside a range. @param {number[] | null | undefined} range */
  shade(range) {
    const [top, left, bottom, right] = range ?? [0, 0, Infinity, Infinity];
    for (const row of this.body.rows) {
      const line = Number(row.dataset.line);
      for (const [column, cell] of [...row.cells].slice(1).entries()) {
        const isInside = top <= line && line <= bottom && left <= column && column <= right;
        cell.classList.toggle("lab-import-outside", !isInside);
      }
    }
  }

  /** With Shift, a click sets the range's last cell. @param {PointerEvent} event */
  startDrag(event) {
    const cell = placeOfCell(event);
    if (!cell || event.button || event.pointerType === "touch") return; // a finger scrolls
    event.preventDefault();
    const start = event.shiftKey && this.anchor ? this.anchor : cell;
    /** @type {number[] | undefined} */
    this.anchor = start;
    this.drag = { start, end: cell };
  }

  /** @param {PointerEvent} event */
  moveDrag(event) {
    const cell = placeOfCell(event);
    if (!this.drag || !cell) return;
    this.drag.end = cell;
    this.shade(cornersOf(this.drag));
  }

  endDrag() {
    if (!this.drag) return;
    const [top, left, bottom, right] = cornersOf(this.drag);
    this.drag = null;
    if (top === bottom || left === right)
      this.shade(this.range); // no table is that thin
    else this.on.pick(`${this.letters[left]}${top}:${this.letters[right]}${bottom}`);
  }
}

/** The line and the column of the cell under the pointer. @param {PointerEvent} event */
function placeOfCell({ target }) {
  const cell = target instanceof Element ? target.closest("td") : null;
  return cell && [Number(cell.parentElement?.dataset.line), cell.cellIndex - 1];
}

/** Top, left, bottom and right. @param {{start: number[], end: number[]}} drag */
function cornersOf({ start, end }) {
  return [Math.min, Math.max].flatMap((pick) => [pick(start[0], end[0]), pick(start[1], end[1])]);
}
