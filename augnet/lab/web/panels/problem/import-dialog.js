// The import dialog: say what is in a file, and see the problem that results. Python reads the
// file again after every change, and sends all that is shown here.

import { button, copyText, make, menu, refill, setValue, textBox } from "../../core/elements.js";
import { ImportGrid } from "./import-grid.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { Message } from "../../core/transports.js" */
/** @import { Table } from "../../core/edit-history.js" */

const TYPING_PAUSE = 250; // ms
const PREVIEW_ROWS = 8;

export class ImportDialog {
  /** @param {Lab} lab @param {(reply: Message) => void} use takes the problem that results */
  constructor(lab, use) {
    const { words, roles } = lab.greeting.importing;
    this.lab = lab;
    this.words = words;
    /** @type {Message} the command that holds the file */
    this.command = {};
    /** @type {Record<string, any>} see lab/session/file_import.py */
    this.choices = {};
    /** @type {Message} Python's latest reply */
    this.reply = {};
    this.grid = new ImportGrid(words, roles, {
      mark: (column, role) => this.mark(column, role),
      pick: (range) => this.change({ range, layout: "" }),
    });
    /** @type {(name: string, others?: object) => HTMLInputElement} */
    const box = (name, others) =>
      textBox(words[name], (text) => this.change({ ...others, [name]: text }, TYPING_PAUSE), {
        name,
        placeholder: words[`${name}Example`],
      });
    this.fields = {
      sheet: menu([], (sheet) => this.restart({ sheet }), { "aria-label": words.sheet }),
      range: box("range", { layout: "" }),
      direction: menu(
        ["down", "across"].map((way) => [way, words[way]]),
        (direction) => this.change({ direction, roles: [], capacities: {}, layout: "" }),
        { "aria-label": words.direction },
      ),
      layout: box("layout", { range: "", direction: "", roles: [], capacities: {} }),
      encoding: box("encoding"),
    };
    this.title = make("h2", { id: "lab-import-title" });
    this.help = make("p", { className: "lab-hint" });
    this.capacities = make("fieldset", { className: "lab-import-capacities" });
    this.status = make("div", {
      id: "lab-import-status",
      className: "lab-import-status",
      role: "status",
      tabIndex: -1,
    });
    this.preview = make("div", { className: "lab-import-preview" });
    this.code = make("code");
    this.copy = button(words.copy, () => copyText(this.code.textContent ?? ""));
    const accept = async () => {
      lab.requests.hurry();
      await this.reading;
      if (!this.reply.tables?.length) return;
      this.element.close();
      use(this.reply);
    };
    this.use = button(words.use, accept, { className: "lab-main" });
    this.element = make("dialog", { className: "lab-import", "aria-labelledby": this.title.id });
    this.element.addEventListener("close", () => lab.requests.drop("read"));
    this.element.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target instanceof HTMLInputElement) accept();
    });
    this.element.setAttribute("aria-describedby", this.status.id);
    this.build();
  }

  build() {
    const { words } = this;
    const labelled = Object.entries(this.fields).map(([name, field]) =>
      make("label", {}, words[name], field),
    );
    const file = make(
      "div",
      { className: "lab-import-file" },
      make("div", { className: "lab-import-fields" }, ...labelled),
      this.help,
      this.grid.element,
    );
    const result = make("div", { className: "lab-import-result" }, this.capacities);
    result.append(make("h3", {}, words.result), this.status, this.preview);
    const foot = make(
      "div",
      { className: "lab-import-foot" },
      make("p", {}, make("small", {}, words.command), this.code),
      this.copy,
      button(words.reset, () => this.restart({})),
      button(words.cancel, () => this.element.close()),
      this.use,
    );
    this.element.append(this.title, file, result, foot);
  }

  /** @param {Message} command @param {Message} reply Python's answer to it */
  open(command, reply) {
    this.command = command;
    this.choices = command.choices ?? {};
    this.title.textContent = this.words.title.replace("{name}", () => command.name);
    refill(this.capacities);
    this.draw(reply);
    document.body.append(this.element);
    if (!this.element.open) this.element.showModal();
    const { range, layout } = this.fields;
    const asked = { range, layout, capacities: this.capacities.querySelector("input") };
    const first = reply.tables.length ? this.use : Reflect.get(asked, reply.dialog.asksFor);
    (first ?? this.status).focus();
  }

  /** @param {Record<string, any>} choices in place of all earlier ones */
  restart(choices) {
    this.choices = {};
    this.change(choices);
  }

  /** @param {Record<string, any>} part of the choices @param {number} [pause] in ms */
  change(part, pause = 0) {
    this.choices = { ...this.choices, ...part };
    const command = { ...this.command, choices: this.choices };
    this.reading = this.lab.requests.ask(command, (reply) => this.draw(reply), { pause });
  }

  /** Only one column or row holds the names, the values, the copies or the groups. */
  mark(/** @type {number} */ column, /** @type {string} */ role) {
    /** @type {string[]} */
    const roles = this.choices.roles?.length ? this.choices.roles : this.reply.dialog.grid.roles;
    const freed = role === "value" ? "resource" : "unused";
    const isSingle = role !== "resource" && role !== "unused";
    const others = roles.map((other) => (isSingle && other === role ? freed : other));
    const { direction } = this.reply.dialog;
    this.change({ roles: others.with(column, role), direction, layout: "" });
  }

  /** @param {Message} reply */
  draw(reply) {
    const { words, fields } = this;
    // An error here has no dialog of its own, so the cells stay as they were.
    const dialog = reply.dialog ?? { ...this.reply.dialog, refusal: reply.error, remedies: [] };
    const { tables = [], notes = [] } = reply;
    this.reply = { tables, notes, dialog, choices: this.choices };
    if (fields.sheet.options.length !== dialog.sheets.length || fields.sheet.value !== dialog.sheet)
      refill(fields.sheet, ...dialog.sheets.map(sheetOption));
    const isShown = {
      sheet: dialog.sheets.length > 1,
      range: dialog.grid,
      direction: dialog.grid,
      layout: dialog.hasLayout,
      encoding: dialog.hasEncoding,
    };
    for (const [name, field] of Object.entries(fields)) {
      /** @type {HTMLElement} */ (field.parentElement).hidden = !Reflect.get(isShown, name);
      setValue(field, (field instanceof HTMLSelectElement ? dialog : this.choices)[name] ?? "");
    }
    const help = dialog.hasLayout ? "layout" : dialog.direction;
    this.help.textContent = dialog.grid || dialog.hasLayout ? words[`${help}Help`] : "";
    this.grid.element.hidden = !dialog.grid;
    if (dialog.grid) this.grid.draw(dialog.grid, dialog.fault);
    this.drawCapacities(dialog.resources);
    this.drawStatus(dialog, notes);
    refill(this.preview, tables.length > 0 && previewOf(tables[0]));
    this.code.textContent = dialog.command;
    this.use.ariaDisabled = String(!tables.length);
  }

  /** @param {string[][]} resources each a name, and the capacity that was read for it */
  drawCapacities(resources) {
    const boxes = () => [...this.capacities.querySelectorAll("input")];
    if (
      JSON.stringify(boxes().map((box) => box.name)) !== JSON.stringify(resources.map(([x]) => x))
    ) {
      const labels = resources.map(([name]) => {
        /** @param {string} text */
        const typed = (text) =>
          this.change({ capacities: { ...this.choices.capacities, [name]: text } }, TYPING_PAUSE);
        const label = this.words.capacity.replace("{name}", () => name);
        const box = textBox(label, typed, { name, inputMode: "decimal" });
        return make("label", {}, make("span", { className: "lab-item" }, name), box);
      });
      refill(this.capacities, make("legend", {}, this.words.capacities), ...labels);
    }
    this.capacities.hidden = !resources.length;
    const typed = new Map(Object.entries(this.choices.capacities ?? {}));
    for (const [j, box] of boxes().entries()) {
      setValue(box, typed.get(box.name) ?? "");
      box.placeholder = box.value ? "" : resources[j][1];
    }
  }

  /** @param {Message} dialog @param {string[]} notes */
  drawStatus({ refusal, size, remedies }, notes) {
    const buttons = remedies.map((/** @type {[string, object]} */ [label, choices]) =>
      button(label, () => {
        this.status.focus(); // the button is about to go
        this.restart(choices);
      }),
    );
    refill(
      this.status,
      make("p", { className: refusal ? "lab-fault" : "lab-import-size" }, refusal ?? size),
      ...notes.map((note) => make("p", {}, note)),
      ...buttons,
    );
  }
}

/** @param {string} title */
function sheetOption(title) {
  return make("option", { value: title }, title);
}

/** The first items of a problem, and its capacities. @param {Table} table */
function previewOf({ resources, rows, capacities }) {
  /** @type {(tag: "th" | "td", cells: string[]) => Element} */
  const line = (tag, cells) => make("tr", {}, ...cells.map((text) => make(tag, {}, text)));
  const shown = rows.length > PREVIEW_ROWS + 1 ? [...rows.slice(0, PREVIEW_ROWS), ["⋮"]] : rows;
  return make(
    "table",
    {},
    make("thead", {}, line("th", ["item", "value", ...resources])),
    make("tbody", {}, ...shown.map((cells) => line("td", cells))),
    make("tfoot", {}, line("td", ["capacity", "", ...capacities])),
  );
}
