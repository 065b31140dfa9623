// The problem as a table in which every cell can be edited.

import { unused } from "./cells.js";
import { button, make, markFaults, refill, setValue, textBox } from "./parts.js";
import { withoutItem } from "./work.js";

/** @import { Lab } from "./lab.js" */
/** @import { Table } from "./work.js" */

const ROWS_A_PAGE = 100;

export class TableEditor {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    this.grid = make("table", { className: "lab-table", "aria-label": "Items and capacities" });
    this.foot = make("div", { className: "lab-row" });
    this.first = 0;
    this.layout = "";
    /** @type {[HTMLInputElement, (table: Table) => string, (table: Table) => string][]} */
    this.boxes = [];
    this.grid.addEventListener("keydown", (event) => this.walk(event));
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
    for (const [box, text, label] of this.boxes) {
      setValue(box, text(table));
      if (box.ariaLabel !== label(table)) box.ariaLabel = label(table);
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
      const letters = j
        ? Math.max(longest, Math.min(0.8 * name.length, 9), 3)
        : 0.85 * Math.min(Math.max(longest, 5), 14);
      const { style } = /** @type {HTMLElement} */ (headings[j]);
      style.width = style.minWidth = `calc(${letters}ch + 1em)`;
    }
  }

  build() {
    const { resources, rows } = this.table;
    const end = Math.min(this.first + ROWS_A_PAGE, rows.length);
    this.boxes = [];
    const headings = resources.map((_, j) => {
      const name = this.box(
        `resource-${j}`,
        (t) => t.resources[j],
        () => `Name of resource ${j + 1}`,
        (t, text) => ({
          resources: t.resources.with(j, text),
        }),
      );
      return make("th", { scope: "col" }, name);
    });
    const capacities = resources.map((_, j) => {
      const box = this.box(
        `capacity-${j}`,
        (t) => t.capacities[j],
        (t) => `Capacity of ${t.resources[j]}`,
        (t, text) => ({
          capacities: t.capacities.with(j, text),
        }),
      );
      return make("td", {}, box);
    });
    const removers = resources.map((_, j) =>
      make(
        "td",
        {},
        remover(`resource ${j + 1}`, resources, () => this.removeResource(j)),
      ),
    );
    const heading = (/** @type {string} */ text) => make("th", { scope: "col" }, text);
    refill(
      this.grid,
      make(
        "thead",
        {},
        make("tr", {}, make("td"), heading("item"), heading("value"), ...headings, make("td")),
      ),
      make(
        "tbody",
        {},
        ...rows.slice(this.first, end).map((_, place) => this.row(this.first + place)),
      ),
      make(
        "tfoot",
        {},
        make(
          "tr",
          {},
          make("th", { scope: "row", colSpan: 3 }, "capacity"),
          ...capacities,
          make("td"),
        ),
        make("tr", {}, make("td", { colSpan: 3 }), ...removers, make("td")),
      ),
    );
    const turn = () => {
      this.first = end;
      this.draw();
      this.focus(`cell-${this.first}-0`);
    };
    refill(
      this.foot,
      button("Add an item", () => this.addItem()),
      button("Add a resource", () => this.addResource()),
      rows.length > ROWS_A_PAGE &&
        button(`Rows ${this.first + 1}–${end} of ${rows.length} ▸`, turn),
    );
  }

  /** @param {number} i */
  row(i) {
    const cells = this.table.rows[i].map((_, j) => {
      /** @param {Table} t */
      const label = (t) =>
        j
          ? `${t.rows[i][0] || `T${i + 1}`}, ${t.resources[j - 2] ?? "value"}`
          : `Name of T${i + 1}`;
      const box = this.box(
        `cell-${i}-${j}`,
        (t) => t.rows[i][j],
        label,
        (t, text) => ({
          rows: t.rows.with(i, t.rows[i].with(j, text)),
        }),
      );
      return make("td", {}, box);
    });
    const remove = remover(`T${i + 1}`, this.table.rows, () => this.removeItem(i));
    return make(
      "tr",
      {},
      make("th", { scope: "row" }, `T${i + 1}`),
      ...cells,
      make("td", {}, remove),
    );
  }

  /**
   * @param {string} name
   * @param {(table: Table) => string} text
   * @param {(table: Table) => string} label
   * @param {(table: Table, text: string) => Partial<Table>} edited
   */
  box(name, text, label, edited) {
    const inputMode = /^resource|^cell-\d+-0$/.test(name) ? "text" : "decimal";
    const box = textBox("", (typed) => this.edit(edited(this.table, typed), name), {
      name,
      inputMode,
    });
    this.boxes.push([box, text, label]);
    return box;
  }

  /**
   * @param {Partial<Table>} part
   * @param {string} [gesture]
   */
  edit(part, gesture) {
    this.lab.edit({ table: { ...this.table, ...part } }, { gesture });
  }

  addItem() {
    const { rows, resources } = this.table;
    this.first = rows.length - (rows.length % ROWS_A_PAGE);
    this.edit({
      rows: [
        ...rows,
        [
          unused(
            "Item",
            rows.map(([name]) => name),
          ),
          "1",
          ...resources.map(() => "1"),
        ],
      ],
    });
    this.focus(`cell-${rows.length}-0`);
  }

  // At first no item needs any of it, so the run stays as it is.
  addResource() {
    const { rows, resources, capacities } = this.table;
    this.edit({
      resources: [...resources, unused("R", resources)],
      capacities: [...capacities, "10"],
      rows: rows.map((row) => [...row, "0"]),
    });
    this.focus(`resource-${resources.length}`);
  }

  /** @param {number} i */
  removeItem(i) {
    const { table, changes } = this.lab.work.recipe;
    this.lab.edit({
      table: { ...table, rows: table.rows.toSpliced(i, 1) },
      changes: withoutItem(changes, i),
    });
    this.focus(`cell-${Math.min(i, table.rows.length - 2)}-0`);
  }

  /** @param {number} j */
  removeResource(j) {
    const { rows, resources, capacities } = this.table;
    this.edit({
      resources: resources.toSpliced(j, 1),
      capacities: capacities.toSpliced(j, 1),
      rows: rows.map((row) => row.toSpliced(j + 2, 1)),
    });
    this.focus(`resource-${Math.max(j - 1, 0)}`);
  }

  /**
   * Up, down and Enter move within a column, as in a spreadsheet.
   * @param {KeyboardEvent} event
   */
  walk(event) {
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
    if (!step || event.isComposing || !(event.target instanceof HTMLInputElement)) return;
    const [kind, i, j] = event.target.name.split("-");
    const [last, column] = [
      Math.min(this.first + ROWS_A_PAGE, this.table.rows.length) - 1,
      Number(j ?? Number(i) + 2),
    ];
    const row =
      (kind === "cell" ? Number(i) : kind === "resource" ? this.first - 1 : last + 1) + step;
    const edge = row === last + 1 ? "capacity" : row === this.first - 1 ? "resource" : null;
    event.preventDefault();
    this.focus(edge ? `${edge}-${column - 2}` : `cell-${row}-${column}`);
  }

  /** @param {string} name */
  focus(name) {
    const [box] = this.boxes.find(([box]) => box.name === name) ?? [];
    box?.focus();
    box?.select();
  }
}

/**
 * @param {string} what
 * @param {unknown[]} among the last of which must stay
 * @param {() => void} remove
 */
function remover(what, among, remove) {
  const title = `Remove ${what}`;
  return button("×", remove, {
    className: "lab-remove",
    title,
    "aria-label": title,
    disabled: among.length < 2,
  });
}
