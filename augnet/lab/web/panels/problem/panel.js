// The Problem panel: the table, and the ways to fill it. Python reads every file.

import { button, fill, html, put } from "../../../../view/player/web/dom.js";
import { hint, menu, row, setValue, textBox } from "../../core/elements.js";
import { base64Of } from "../../core/link.js";
import { addPanel } from "../../core/registry.js";
import { FIRST_EPOCH, SEARCH, START, UNTOUCHED } from "../../core/work.js";
import { blockOf, filled } from "./cells.js";
import { ImportDialog } from "./import-dialog.js";
import { TableEditor } from "./table.js";

/** @import { Child } from "../../../../view/player/web/dom.js" */
/** @import { Lab } from "../../core/lab.js" */
/** @import { Message } from "../../core/transports.js" */
/** @import { Table } from "../../core/work.js" */

const LARGE_RUN = " A larger trace or search opens with: augnet lab {name}";

class ProblemPanel {
  hint = "Edit the problem";
  icon = "M3 5h18v14H3zM3 10h18M3 14.5h18M10 5v14";
  notes = html("div.lab-notes", { role: "status" });
  review = row();

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    this.editor = new TableEditor(lab);
    /** @type {ImportDialog} */
    this.dialog = new ImportDialog(lab, (reply) =>
      this.offer(reply, { ...this.dialog.command, choices: reply.choices }),
    );
    const rename = (/** @type {string} */ name) => this.editor.edit({ name }, "name");
    this.name = textBox("Name of the problem", rename, { class: "fill" });
    const lessons = lab.greeting.examples.map(([name, teaches]) => [name, `${name}: ${teaches}`]);
    const pick = (/** @type {string} */ name) => name && this.take({ do: "example", name });
    const look = { "aria-label": "Pick an example", class: "lab-examples" };
    const examples = menu([["", "Example…"], ...lessons], pick, look);
    // Not sooner, or the arrow keys would never get past the first example.
    examples.addEventListener("blur", () => (examples.value = ""));
    const picker = html("input", { type: "file", hidden: true });
    picker.addEventListener("change", async () => {
      if (picker.files?.length) await this.read(picker.files[0]);
      picker.value = "";
    });
    const open = button("Open…", () => picker.click());
    const top = [row(this.name, examples, open, picker), this.notes, this.review];
    const table = [html("div.lab-scroll", this.editor.grid), this.editor.foot];
    const other = hint("Or drop a CSV file or a workbook on the page, or paste cells.");
    this.element = html("div.lab-problem.column", top, table, other);
    this.listen();
  }

  get isRoomy() {
    return this.editor.table.resources.length > 3;
  }

  draw() {
    setValue(this.name, this.editor.table.name);
    this.editor.draw();
    this.notes.hidden = this.review.hidden = this.about !== this.editor.table.name;
  }

  listen() {
    const { classList } = document.body;
    document.addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      classList.add("lab-dropping");
    });
    document.addEventListener("dragleave", (event) => {
      if (!event.relatedTarget) classList.remove("lab-dropping");
    });
    document.addEventListener("drop", (event) => {
      classList.remove("lab-dropping");
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      this.read(event.dataTransfer.files[0]);
    });
    document.addEventListener("paste", (event) => this.paste(event));
  }

  /** @param {ClipboardEvent} event */
  paste(event) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const box = event.target instanceof HTMLInputElement ? event.target : null;
    const isOneCell = !/[\t\r\n]/.test(text.trimEnd());
    const isForAnother = event.target instanceof HTMLTextAreaElement || this.dialog.element.open;
    if (isOneCell || isForAnother || (box?.type === "text" && !this.element.contains(box))) return;
    event.preventDefault();
    const { limits, pasteTooLarge } = this.lab.greeting.importing;
    // The limit on `split` ends the count as soon as there are too many.
    const counts = ["\t", "\n"].map((mark) => text.split(mark, limits.cells + 2).length - 1);
    if (Math.max(...counts) > limits.cells) return this.refuse(pasteTooLarge);
    const part = box && filled(this.editor.table, box.name, blockOf(text));
    if (!part) return this.read(new File([text], "pasted"));
    const { rows = [], resources = [] } = part;
    if (rows.length > limits.items || resources.length > limits.resources)
      return this.refuse(pasteTooLarge);
    this.editor.edit(part);
  }

  /** @param {File} file */
  async read(file) {
    const { limits, words } = this.lab.greeting.importing;
    const slots = { name: file.name, size: limits.bytes / 2 ** 20 };
    this.lab.open("Problem");
    const tooLarge = words.uploadTooLarge + (file.name.endsWith(".jsonl") ? LARGE_RUN : "");
    if (file.size > limits.bytes) return this.refuse(fill(tooLarge, slots));
    const content = await base64Of(file.stream()).catch(() => null);
    if (content === null) return this.refuse(fill(words.unreadable, slots));
    await this.take({ do: "read", name: file.name, content });
  }

  /** @param {Message} command one that is answered with tables, or with the import dialog */
  async take(command) {
    /** @param {Message} reply */
    const hear = (reply) => {
      if (reply.error) this.refuse(reply.error);
      else if (reply.dialog) this.dialog.open(command, reply);
      else if (reply.recipe) this.reopen(reply);
      else this.offer(reply, command);
    };
    await this.lab.requests.ask(command, hear, { doing: "Reading" });
  }

  /** Use the first table of a reply. @param {Message} reply @param {Message} command */
  offer(reply, command) {
    const { words } = this.lab.greeting.importing;
    const { tables, notes } = /** @type {{tables: Table[], notes: string[]}} */ (reply);
    /** @param {string} index */
    const use = (index) => this.begin(tables[+index]);
    const names = tables.map(({ name }, index) => [`${index}`, name]);
    const choice = menu(names, use, { "aria-label": "Problem of the file" });
    const count = fill(words.several, { count: tables.length });
    const review = () => this.take({ choices: {}, ...command });
    const remarks = notes.map((note) => html("p", note));
    use("0");
    const action = command.do === "read" && button(words.review, review);
    this.say([tables.length > 1 && html("p", count, choice), remarks], action);
  }

  /** Take up a saved trace or search. @param {Message} reply */
  reopen({ recipe, opensOnSearch, note }) {
    this.lab.edit({ ...UNTOUCHED, recipe, place: opensOnSearch ? SEARCH : FIRST_EPOCH });
    this.say(html("p", note));
  }

  /** Another problem begins at its first epoch, unless the start or a whole search is on show.
   * @param {Table} table */
  begin(table) {
    const { level, anchor, mapOn } = this.lab.work.place;
    const place = level === "search" ? SEARCH : anchor.kind === "start" ? START : FIRST_EPOCH;
    this.about = table.name;
    this.lab.revise({ table, changes: [] }, { ...UNTOUCHED, place: { ...place, mapOn } });
  }

  /** @param {string} why */
  refuse(why) {
    this.say(html("p.fault", why));
  }

  /** Notes stand as long as the problem that they came with.
   * @param {Child} notes @param {Child} [action] */
  say(notes, action) {
    this.dialog.element.close();
    this.about = this.editor.table.name;
    this.lab.open("Problem");
    put(this.notes, notes);
    put(this.review, action);
  }
}

addPanel("Problem", 10, ProblemPanel);
