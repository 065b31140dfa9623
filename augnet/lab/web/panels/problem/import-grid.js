// A file's cells as a spreadsheet shows them, with a range to drag and a menu at each column.
// If the items run across, the menus are at the rows.

import { html, put } from "../../../../view/player/web/dom.js";
import { menu } from "../../core/elements.js";

/** @import { ImportDialog } from "./import-dialog.js" */

/**
 * @typedef {object} Grid What Python sends of a sheet. Lines count from 1, and columns from 0.
 * @property {string[]} letters
 * @property {[number, string[]][]} rows each with its line; blank lines are left out
 * @property {boolean} isAcross
 * @property {string[]} roles what each column holds, or each row if the items run across
 * @property {number | null} header its line
 * @property {number[]} range top, left, bottom and right
 * @property {number[]} skipped the lines that are left out
 */

const ROLES = ["name", "value", "resource", "copies", "group", "unused"].map((x) => [x, x]);

export class ImportGrid {
  table = html("table");
  box = html("div.lab-import-grid.fill", { tabindex: 0, role: "region" }, this.table);
  /** @type {number[][]} the first and the latest cell of a drag, each a line and a column */
  drag = [];
  /** @type {Grid | null} */
  grid = null;

  /** @param {ImportDialog} dialog */
  constructor(dialog) {
    this.dialog = dialog;
    this.box.ariaLabel = "The cells of the file";
    this.table.addEventListener("pointerdown", (event) => {
      const cell = placeOfCell(event);
      if (!cell || event.button || event.pointerType === "touch") return; // a finger scrolls
      event.preventDefault();
      // With Shift, a click sets the range's last cell.
      this.drag = [(event.shiftKey && this.drag[0]) || cell, cell];
    });
    this.table.addEventListener("pointerover", (event) => {
      if (!this.drag[1]) return;
      this.drag[1] = placeOfCell(event) ?? this.drag[1];
      this.shade(cornersOf(this.drag));
    });
    document.addEventListener("pointerup", () => this.endDrag());
  }

  /** @param {Grid | null} grid @param {(number | null)[] | null} fault a line and a column, from 1 */
  draw(grid, fault) {
    this.grid = grid;
    this.box.hidden = !grid;
    if (!grid) return;
    const { letters, rows, isAcross, roles, header, skipped } = grid;
    const menus = () => [...this.table.querySelectorAll("select")];
    const focused = menus().findIndex((select) => select.matches(":focus"));
    /** @type {(name: string, index: number) => Element} */
    const roleMenu = (name, index) => {
      const label = { "aria-label": `${name} holds` };
      const select = menu(ROLES, (role) => this.dialog.mark(index, role), label);
      return Object.assign(select, { value: roles[index] });
    };
    const headings = letters.map((letter, j) =>
      html(
        "th",
        { scope: "col" },
        html("div", letter),
        !isAcross && roleMenu(`Column ${letter}`, j),
      ),
    );
    const lines = rows.map(([line, cells], index) => {
      const boxes = cells.map((text, column) => {
        const role = roles[isAcross ? index : column] ?? "unused";
        const isFault = fault?.[0] === line && (fault[1] ?? column + 1) === column + 1;
        return html("td", { "data-role": role, class: { "lab-import-fault": isFault } }, text);
      });
      const select = isAcross && index < roles.length && roleMenu(`Row ${line}`, index);
      const kind = line === header ? "header" : skipped.includes(line) ? "skipped" : "";
      const number = html("th", { scope: "row" }, `${line} `, select);
      return html("tr", { "data-line": line, "data-kind": kind }, number, boxes);
    });
    put(this.table, html("thead", html("tr", html("td"), headings)), html("tbody", lines));
    menus()[focused]?.focus();
    this.shade(grid.range);
  }

  /** Dim the cells outside a range. @param {number[]} range */
  shade([top, left, bottom, right]) {
    for (const cell of this.table.querySelectorAll("td[data-role]")) {
      const [line, column] = placeOfCell({ target: cell }) ?? [];
      const isInside = top <= line && line <= bottom && left <= column && column <= right;
      cell.classList.toggle("lab-import-outside", !isInside);
    }
  }

  endDrag() {
    if (!this.drag[1] || !this.grid) return;
    const [top, left, bottom, right] = cornersOf(this.drag);
    const range = `${this.grid.letters[left]}${top}:${this.grid.letters[right]}${bottom}`;
    this.drag.pop();
    if (top < bottom && left < right) this.dialog.change({ range, layout: "" });
    else this.shade(this.grid.range); // no table is that thin
  }
}

/** The line and the column of a cell of the file. @param {{target: EventTarget | null}} event */
function placeOfCell({ target }) {
  const cell = target instanceof HTMLTableCellElement && target.dataset.role ? target : null;
  return cell && [Number(cell.parentElement?.dataset.line), cell.cellIndex - 1];
}

/** Top, left, bottom and right. @param {number[][]} drag */
function cornersOf([start, end]) {
  return [Math.min, Math.max].flatMap((pick) => [pick(start[0], end[0]), pick(start[1], end[1])]);
}
