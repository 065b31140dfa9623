// The import dialog: say what is in a file, and see the problem that results. Python reads the
// file again after every change, and sends all that is shown here.

import { button, cells, fill, html, put } from "../../../../view/player/web/dom.js";
import { copyText, menu, setValue, textBox } from "../../core/elements.js";
import { ImportGrid } from "./import-grid.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { Message } from "../../core/transports.js" */
/** @import { Table } from "../../core/work.js" */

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
    this.title = html("h2#lab-import-title");
    this.help = html("p.quiet");
    this.capacities = html("fieldset.lab-import-capacities.column");
    this.status = html("div.lab-import-status.column", { role: "status", tabindex: -1 });
    this.status.id = "lab-import-status";
    this.preview = html("div.lab-import-preview");
    this.code = html("code");
    this.copy = button(words.copy, () => copyText(this.code.textContent ?? ""));
    const accept = async () => {
      lab.requests.hurry();
      await this.reading;
      if (!this.reply.tables?.length) return;
      this.element.close();
      use(this.reply);
    };
    this.use = button(words.use, accept, { class: "primary" });
    this.element = html("dialog.lab-import", { "aria-labelledby": this.title.id });
    this.element.addEventListener("close", () => lab.requests.drop("read"));
    this.element.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target instanceof HTMLInputElement) accept();
    });
    this.element.setAttribute("aria-describedby", this.status.id);
    this.build();
  }

  build() {
    const { words } = this;
    const labels = Object.entries(this.fields).map(([name, field]) =>
      html("label.row", words[name], field),
    );
    const fields = html("div.lab-import-fields.row.wrap", labels);
    const file = html("div.column", fields, this.help, this.grid.element);
    const result = html("div.lab-import-result.column", this.capacities);
    result.append(html("h3", words.result), this.status, this.preview);
    const foot = html(
      "div.lab-import-foot.wrap",
      html("p", html("small", words.command), this.code),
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
    this.title.textContent = fill(this.words.title, command);
    put(this.capacities);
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
      put(fields.sheet, dialog.sheets.map(sheetOption));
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
    put(this.preview, tables.length > 0 && previewOf(tables[0]));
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
        const label = fill(this.words.capacity, { name });
        const box = textBox(label, typed, { name, inputmode: "decimal" });
        return html("label.row", html("span.clipped.fill", name), box);
      });
      put(this.capacities, html("legend", this.words.capacities), labels);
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
    const verdict = html("p", { class: { fault: refusal } }, refusal ?? size);
    const remarks = notes.map((note) => html("p", note));
    put(this.status, verdict, remarks, buttons);
  }
}

/** @param {string} title */
const sheetOption = (title) => new Option(title, title);

/** The first items of a problem, and its capacities. @param {Table} table */
function previewOf({ resources, rows, capacities }) {
  const shown = rows.length > PREVIEW_ROWS + 1 ? [...rows.slice(0, PREVIEW_ROWS), ["⋮"]] : rows;
  const head = html("tr", cells("th", ["item", "value", ...resources]));
  const items = shown.map((texts) => html("tr", cells("td", texts)));
  const foot = html("tr", cells("td", ["capacity", "", ...capacities]));
  return html("table", html("thead", head), html("tbody", items), html("tfoot", foot));
}
