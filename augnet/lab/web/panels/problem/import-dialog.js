// The import dialog: say what is in a file, and see the problem that results. Python reads the
// file again after every change, and sends all that is shown here.

import { button, cells, html, put } from "../../../../view/player/web/dom.js";
import { copyText, menu, setValue, textBox } from "../../core/elements.js";
import { ImportGrid } from "./import-grid.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { Message } from "../../core/transports.js" */
/** @import { Table } from "../../core/work.js" */

const TYPING_PAUSE = 250; // ms
const PREVIEW_ROWS = 8;
const UNMARKED = { roles: [], capacities: {}, layout: "" };
const LAYOUT_HELP = `Say the order in the words n, m, optimum, values, requirements, capacities,
  packing and skip, with each(…) for what repeats with every item. Or read the cells as a table.`;

export class ImportDialog {
  /** @type {Message} the command that holds the file */
  command = {};
  /** @type {Message} see lab/session/file_import.py */
  choices = {};
  /** @type {Message} Python's latest reply */
  reply = {};
  grid = new ImportGrid(this);
  title = html("h2#lab-import-title");
  help = html("p.quiet");
  capacities = html("fieldset.lab-import-capacities.column");
  status = html("div#lab-import-status.lab-import-status.column", { role: "status", tabindex: -1 });
  preview = html("div.lab-import-preview");
  code = html("code");

  /** @param {Lab} lab @param {(reply: Message) => void} use takes the problem that results */
  constructor(lab, use) {
    this.lab = lab;
    /** @type {(name: string, label: string, placeholder: string, others?: object) => HTMLInputElement} */
    const box = (name, label, placeholder, others) => {
      /** @param {string} text */
      const typed = (text) => this.change({ ...others, [name]: text }, TYPING_PAUSE);
      return textBox(label, typed, { name, placeholder });
    };
    /** @type {(label: string, names: string[], pick: (name: string) => void) => HTMLSelectElement} */
    const list = (label, names, pick) => menu(names.map(twice), pick, { "aria-label": label });
    const separators = ["comma", "semicolon", "tab", "bar", "space"];
    const asBareNumbers = { ...UNMARKED, range: "", direction: "", header: "" };
    this.fields = {
      sheet: list("Sheet", [], (sheet) => this.restart({ sheet })),
      encoding: box("encoding", "Encoding", "such as cp1250"),
      separator: list("Separator", separators, (separator) =>
        this.restart({ separator, encoding: this.choices.encoding }),
      ),
      range: box("range", "Range", "all, or A3:D10", { layout: "" }),
      direction: list("Items run", ["down", "across"], (direction) =>
        this.change({ ...UNMARKED, direction }),
      ),
      header: list("Header", ["found", "none"], (header) =>
        this.change({ ...UNMARKED, header, direction: this.reply.dialog.direction }),
      ),
      layout: box("layout", "Order of the numbers", "n capacities each(…)", asBareNumbers),
    };
    const accept = async () => {
      await this.reading;
      if (this.reply.tables?.length) use(this.reply);
    };
    this.use = button("Use this problem", accept, { class: "primary" });
    const labels = Object.values(this.fields).map((x) => html("label.row", x.ariaLabel, x));
    const result = [this.capacities, html("h3", "The problem that results"), this.status];
    /** @type {HTMLDialogElement} */
    this.element = html(
      "dialog.lab-import",
      { "aria-labelledby": this.title.id, "aria-describedby": this.status.id },
      this.title,
      html("div.column", html("div.lab-import-fields.row.wrap", labels), this.help, this.grid.box),
      html("div.lab-import-result.column", result, this.preview),
      html(
        "div.lab-import-foot.wrap",
        html("p", html("small", "The same on the command line"), this.code),
        button("Copy", () => copyText(this.code.textContent ?? "")),
        button("Start again", () => this.restart({})),
        button("Cancel", () => this.element.close()),
        this.use,
      ),
    );
    this.element.addEventListener("close", () => lab.requests.drop("read"));
    this.element.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target instanceof HTMLInputElement) accept();
    });
  }

  /** @param {Message} command @param {Message} reply Python's answer to it */
  open(command, reply) {
    this.command = command;
    this.choices = command.choices ?? {};
    this.title.textContent = `Import ${command.name}`;
    put(this.capacities);
    this.draw(reply);
    document.body.append(this.element);
    if (!this.element.open) this.element.showModal();
    const asked = { ...this.fields, capacities: this.capacities.querySelector("input") };
    const first = reply.tables.length ? this.use : Reflect.get(asked, reply.dialog.asksFor);
    (first ?? this.status).focus();
  }

  /** @param {Message} choices in place of all earlier ones */
  restart(choices) {
    this.choices = {};
    this.change(choices);
  }

  /** @param {Message} part of the choices @param {number} [pause] in ms */
  change(part, pause = 0) {
    this.choices = { ...this.choices, ...part };
    const command = { ...this.command, choices: this.choices };
    this.reading = this.lab.requests.ask(command, (reply) => this.draw(reply), { pause });
  }

  /** Only one column or row holds the names, the values, the copies or the groups. */
  mark(/** @type {number} */ column, /** @type {string} */ role) {
    const { direction, grid } = this.reply.dialog;
    /** @type {string[]} */
    const roles = this.choices.roles?.length ? this.choices.roles : grid.roles;
    const freed = role === "value" ? "resource" : "unused";
    const others = roles.map((other) => (other === role && role !== "resource" ? freed : other));
    this.change({ roles: others.with(column, role), direction, layout: "" });
  }

  /** @param {Message} reply */
  draw({ tables = [], notes = [], error, ...reply }) {
    // An error here has no dialog of its own, so the cells stay as they were.
    const dialog = reply.dialog ?? { ...this.reply.dialog, refusal: error, remedies: [] };
    this.reply = { tables, notes, dialog, choices: this.choices };
    const sheets = dialog.sheets.map((/** @type {string} */ title) => new Option(title, title));
    put(this.fields.sheet, sheets);
    for (const [name, field] of Object.entries(this.fields)) {
      /** @type {HTMLElement} */ (field.parentElement).hidden = dialog[name] === null;
      setValue(field, dialog[name] || this.choices[name] || "");
    }
    const part = dialog.direction === "across" ? "row" : "column";
    const help = `Drag over the table's cells or type its range. Mark what each ${part} holds.`;
    put(this.help, dialog.layout !== null && LAYOUT_HELP, " ", dialog.grid && help);
    this.grid.draw(dialog.grid, dialog.fault);
    this.drawCapacities(dialog.resources);
    const remedies = dialog.remedies.map((/** @type {[string, object]} */ [label, choices]) =>
      button(label, () => {
        this.status.focus(); // the button is about to go
        this.restart(choices);
      }),
    );
    const size = dialog.size + (tables.length > 1 ? ", in the first of its problems" : "");
    const verdict = html("p", { class: { fault: dialog.refusal } }, dialog.refusal ?? size);
    const remarks = notes.map((/** @type {string} */ note) => html("p", note));
    put(this.status, verdict, remarks, remedies);
    put(this.preview, tables.length > 0 && previewOf(tables[0]));
    this.code.textContent = dialog.command;
    this.use.ariaDisabled = String(!tables.length);
  }

  /** @param {string[][]} resources each a name, and the capacity that was read for it */
  drawCapacities(resources) {
    const boxes = () => [...this.capacities.querySelectorAll("input")];
    const labels = resources.map(([name]) => {
      /** @param {string} text */
      const typed = (text) =>
        this.change({ capacities: { ...this.choices.capacities, [name]: text } }, TYPING_PAUSE);
      const box = textBox(`Limit on ${name}`, typed, { name, inputmode: "decimal" });
      return html("label.row", html("span.clipped.fill", name), box);
    });
    // The boxes stay while their names do, since one of them may have the caret.
    if (boxes().length !== labels.length || boxes().some((x, j) => x.name !== resources[j][0]))
      put(this.capacities, html("legend", "Capacities"), labels);
    this.capacities.hidden = !resources.length;
    const typed = new Map(Object.entries(this.choices.capacities ?? {}));
    for (const [j, box] of boxes().entries()) {
      setValue(box, typed.get(box.name) ?? "");
      box.placeholder = box.value ? "" : resources[j][1];
    }
  }
}

/** A menu's choice that is its own label. @param {string} name */
const twice = (name) => [name, name];

/** The first items of a problem, and its capacities. @param {Table} table */
function previewOf({ resources, rows, capacities }) {
  const shown = rows.length > PREVIEW_ROWS + 1 ? [...rows.slice(0, PREVIEW_ROWS), ["⋮"]] : rows;
  const head = html("tr", cells("th", ["item", "value", ...resources]));
  const items = shown.map((texts) => html("tr", cells("td", texts)));
  const foot = html("tr", cells("td", ["capacity", "", ...capacities]));
  return html("table", html("thead", head), html("tbody", items), html("tfoot", foot));
}
