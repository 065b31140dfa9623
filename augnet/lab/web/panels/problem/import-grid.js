// A file's cells as a spreadsheet shows them, with a range to drag and a menu at each column.
// If the items run across, the menus are at the rows.

import { fill, html, put } from "../../../../view/player/web/dom.js";
import { menu } from "../../core/elements.js";

/**
 * @typedef {object} Grid What Python sends of a sheet. Lines count from 1, and columns from 0.
 * @property {string[]} letters
 * @property {[number, string[]][]} rows each with its line; blank lines are left out
 * @property {boolean} isAcross
 * @property {string[]} roles what each column holds, or each row if the items run across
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
    this.head = html("thead");
    this.body = html("tbody");
    /** @type {string[]} */
    this.letters = [];
    /** @type {{start: number[], end: number[]} | null} the corners of a drag: line and column */
    this.drag = null;
    const label = { tabindex: 0, role: "region", "aria-label": words.cells };
    const table = html("table", this.head, this.body);
    this.element = html("div.lab-import-grid.fill", label, table);
    this.body.addEventListener("pointerdown", (event) => this.startDrag(event));
    this.body.addEventListener("pointerover", (event) => this.moveDrag(event));
    document.addEventListener("pointerup", () => this.endDrag());
  }

  /** @param {Grid} grid @param {(number | null)[] | null} fault a line and a column, from 1 */
  draw({ letters, rows, isAcross, roles, header, range, skipped }, fault) {
    const menus = () => [...this.element.querySelectorAll("select")];
    const focused = menus().findIndex((select) => select.matches(":focus"));
    const headings = letters.map((letter, column) => {
      const select = !isAcross && this.roleMenu(this.words.columnRole, letter, column, roles);
      return html("th", { scope: "col" }, html("div", letter), select);
    });
    const lines = rows.map(([line, cells], index) => {
      const boxes = cells.map((text, column) => {
        const role = roles[isAcross ? index : column] ?? "unused";
        const isFault = fault?.[0] === line && (fault[1] ?? column + 1) === column + 1;
        return html("td", { "data-role": role, class: { "lab-import-fault": isFault } }, text);
      });
      const hasMenu = isAcross && index < roles.length;
      const select = hasMenu && this.roleMenu(this.words.rowRole, `${line}`, index, roles);
      const kind = line === header ? "header" : skipped.includes(line) ? "skipped" : "";
      const number = html("th", { scope: "row" }, `${line} `, select);
      return html("tr", { "data-line": line, "data-kind": kind }, number, boxes);
    });
    put(this.head, html("tr", html("td"), headings));
    put(this.body, lines);
    menus()[focused]?.focus();
    this.letters = letters;
    this.range = range;
    this.shade(range);
  }

  /**
   * The menu that marks one column or row.
   * @param {string} words @param {string} name @param {number} index @param {string[]} roles
   */
  roleMenu(words, name, index, roles) {
    const label = { "aria-label": fill(words, { name }) };
    const select = menu(this.roleChoices, (role) => this.on.mark(index, role), label);
    select.value = roles[index];
    return select;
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
