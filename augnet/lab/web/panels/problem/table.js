// The problem as a table in which every cell can be edited.

import { button, clamp, html, put } from "../../../../view/player/web/dom.js";
import { cross, markFaults, row, setValue, textBox } from "../../core/elements.js";
import { withoutItem } from "../../core/work.js";
import { fieldsOf, unused, withText } from "./cells.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { Table } from "../../core/work.js" */

const ROWS_A_PAGE = 100;

export class TableEditor {
  grid = html("table.lab-table", { "aria-label": "Items and capacities" });
  foot = row();
  first = 0;
  layout = "";
  /** @type {Map<string, HTMLInputElement>} by name, such as "cell-3-1" */
  boxes = new Map();

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
  }

  get table() {
    return this.lab.work.recipe.table;
  }

  draw() {
    const { table } = this;
    if (this.first >= table.rows.length) this.first = 0;
    const layout = [this.first, table.rows.length, table.resources.length].join();
    if (layout !== this.layout) this.build();
    this.layout = layout;
    for (const [name, text, label] of fieldsOf(table)) {
      const box = this.boxes.get(name);
      if (box) setValue(box, text);
      if (box && box.ariaLabel !== label) box.ariaLabel = label;
    }
    this.widen();
    markFaults(this.grid, this.lab.faults);
  }

  /** A number is never cut short. A long name may be. */
  widen() {
    const { resources, rows, capacities } = this.table;
    const lines = [...rows, ["", "", ...capacities]];
    const headings = [...this.grid.querySelectorAll("thead th")];
    for (const [j, name] of ["item", "value", ...resources].entries()) {
      const longest = Math.max(...lines.map((line) => line[j].length));
      const ofNumbers = Math.max(longest, Math.min(0.8 * name.length, 9), 3);
      const letters = j ? ofNumbers : 0.85 * clamp(longest, 5, 14);
      const { style } = /** @type {HTMLElement} */ (headings[j]);
      style.width = style.minWidth = `calc(${letters}ch + 1em)`;
    }
  }

  build() {
    const { resources, rows } = this.table;
    const end = Math.min(this.first + ROWS_A_PAGE, rows.length);
    this.boxes.clear();
    /** @type {(...cells: Element[]) => Element} Its last cell is for the items' × buttons. */
    const line = (...cells) => html("tr", cells, html("td"));
    const names = ["item", "value", ...resources.map((_, j) => this.box(`resource-${j}`, j + 2))];
    const headings = line(html("td"), ...names.map((name) => html("th", { scope: "col" }, name)));
    const items = rows.slice(this.first, end).map((_, place) => this.row(this.first + place));
    const boxes = resources.map((_, j) => html("td", this.box(`capacity-${j}`, j + 2)));
    const capacities = line(html("th", { scope: "row", colspan: 3 }, "capacity"), ...boxes);
    const removers = resources.map((_, j) =>
      remover(`resource ${j + 1}`, resources, () => this.removeResource(j)),
    );
    const foot = html("tfoot", capacities, line(html("td", { colspan: 3 }), ...removers));
    put(this.grid, html("thead", headings), html("tbody", items), foot);
    const turn = () => {
      this.first = end;
      this.draw();
      this.focus(`cell-${this.first}-0`);
    };
    const item = button("Add an item", () => this.addItem());
    const resource = button("Add a resource", () => this.addResource());
    const pager = button(`Rows ${this.first + 1}–${end} of ${rows.length} ▸`, turn);
    put(this.foot, item, resource, rows.length > ROWS_A_PAGE && pager);
  }

  /** @param {number} i */
  row(i) {
    const { rows } = this.table;
    const cells = rows[i].map((_, j) => html("td", this.box(`cell-${i}-${j}`, j)));
    const remove = remover(`T${i + 1}`, rows, () => this.removeItem(i));
    return html("tr", html("th", { scope: "row" }, `T${i + 1}`), cells, remove);
  }

  /** @param {string} name @param {number} column */
  box(name, column) {
    const inputmode = /^resource|^cell-\d+-0$/.test(name) ? "text" : "decimal";
    const typed = (/** @type {string} */ text) => this.edit(withText(this.table, name, text), name);
    const box = textBox("", typed, { name, inputmode, "data-column": column });
    box.onkeydown = (event) => this.walk(event, box);
    this.boxes.set(name, box);
    return box;
  }

  /** @param {Partial<Table>} part @param {string} [gesture] */
  edit(part, gesture) {
    this.lab.revise({ table: { ...this.table, ...part } }, {}, { gesture });
  }

  addItem() {
    const { rows, resources } = this.table;
    this.first = rows.length - (rows.length % ROWS_A_PAGE);
    const names = rows.map(([name]) => name);
    this.edit({ rows: [...rows, [unused("Item", names), "1", ...resources.map(() => "1")]] });
    this.focus(`cell-${rows.length}-0`);
  }

  // At first no item needs any of it, so the run stays as it is.
  addResource() {
    this.editColumns((texts, _, fresh) => [...texts, fresh]);
    this.focus(`resource-${this.table.resources.length - 1}`);
  }

  /** @param {number} i */
  removeItem(i) {
    const { table, changes } = this.lab.work.recipe;
    const rows = table.rows.toSpliced(i, 1);
    this.lab.revise({ table: { ...table, rows }, changes: withoutItem(changes, i) });
    this.focus(`cell-${Math.min(i, rows.length - 1)}-0`);
  }

  /** @param {number} j */
  removeResource(j) {
    this.editColumns((texts, first) => texts.toSpliced(first + j, 1));
    this.focus(`resource-${Math.max(j - 1, 0)}`);
  }

  /** Alter each list that has an entry for every resource, from its `first` entry on.
   * @param {(texts: string[], first: number, fresh: string) => string[]} altered */
  editColumns(altered) {
    const { rows, resources: names, capacities } = this.table;
    const [resources, room] = [altered(names, 0, unused("R", names)), altered(capacities, 0, "10")];
    this.edit({ resources, capacities: room, rows: rows.map((cells) => altered(cells, 2, "0")) });
  }

  /** Up, down and Enter move within a column, as in a spreadsheet.
   * @param {KeyboardEvent} event @param {HTMLInputElement} box */
  walk(event, box) {
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
    if (!step || event.isComposing) return;
    const boxes = [...this.grid.querySelectorAll("input")];
    const column = boxes.filter(({ dataset }) => dataset.column === box.dataset.column);
    event.preventDefault();
    this.focus(column[column.indexOf(box) + step]?.name);
  }

  /** @param {string} name */
  focus(name) {
    this.boxes.get(name)?.focus();
    this.boxes.get(name)?.select();
  }
}

/**
 * @param {string} what
 * @param {unknown[]} among the last of which must stay
 * @param {() => void} remove
 */
function remover(what, among, remove) {
  return html("td", cross(`Remove ${what}`, remove, { disabled: among.length < 2 }));
}
