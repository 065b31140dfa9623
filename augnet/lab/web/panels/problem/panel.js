// The Problem panel: the table, and the ways to fill it. Python reads every file.

import {
  button,
  hint,
  make,
  menu,
  refill,
  row,
  scroller,
  setValue,
  textBox,
} from "../../core/elements.js";
import { addPanel } from "../../core/registry.js";
import { blockOf, filled } from "./cells.js";
import { TableEditor } from "./table.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { Message } from "../../core/links.js" */
/** @import { Table } from "../../core/edit-history.js" */

const MOST_PASTED = 500; // rows or columns

class ProblemPanel {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    this.editor = new TableEditor(lab);
    this.name = textBox("Name of the problem", (name) => this.editor.edit({ name }, "name"), {
      className: "lab-name",
    });
    this.notes = make("div", { className: "lab-notes", role: "status" });
    const lessons = lab.greeting.examples.map(([name, teaches]) => [name, `${name}: ${teaches}`]);
    const examples = menu(
      [["", "Example…"], ...lessons],
      (name) => {
        examples.value = "";
        if (name) this.take({ do: "example", name });
      },
      { "aria-label": "Pick an example", className: "lab-examples" },
    );
    const picker = make("input", { type: "file", hidden: true });
    picker.addEventListener("change", async () => {
      if (picker.files?.length) await this.read(picker.files[0]);
      picker.value = "";
    });
    const open = button("Open…", () => picker.click());
    this.element = make(
      "div",
      { className: "lab-problem" },
      row(this.name, examples, open, picker),
      this.notes,
      scroller(this.editor.grid),
      this.editor.foot,
      hint("Or drop a CSV file or a workbook on the page, or paste cells."),
    );
    this.listen();
  }

  get isRoomy() {
    return this.editor.table.resources.length > 3;
  }

  draw() {
    setValue(this.name, this.editor.table.name);
    this.editor.draw();
  }

  listen() {
    const { classList } = document.body;
    document.addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      classList.add("lab-dropping");
    });
    document.addEventListener(
      "dragleave",
      (event) => event.relatedTarget || classList.remove("lab-dropping"),
    );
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
    const block = blockOf(text);
    const isOneCell = block.length === 1 && block[0].length === 1;
    if (isOneCell || (box?.type === "text" && !this.element.contains(box))) return;
    event.preventDefault();
    // Python reads what is not plain cells, and refuses what is past its limits.
    const isCsv = !text.includes("\t") && /^\D.*[,;|]/.test(text);
    const isLarge = block.length > MOST_PASTED || block.some((cells) => cells.length > MOST_PASTED);
    const part = box && !isCsv && !isLarge && filled(this.editor.table, box.name, block);
    if (part) this.editor.edit(part);
    else this.read(new File([text], "pasted"));
  }

  /** @param {File} file */
  async read(file) {
    const { uploadLimit } = this.lab.greeting;
    this.lab.open("Problem");
    if (file.size > uploadLimit) {
      return this.refuse(
        `${file.name} is too large: the lab takes files of up to ${uploadLimit / 2 ** 20} MiB.`,
      );
    }
    const reader = new FileReader();
    await new Promise((resolve) => {
      reader.onloadend = resolve;
      reader.readAsDataURL(file);
    });
    if (reader.error) return this.refuse(`${file.name} cannot be read. Is it a folder?`);
    const content = String(reader.result).split("base64,")[1] ?? "";
    await this.take({ do: "read", name: file.name, content });
  }

  /** @param {Message} command one that is answered with tables */
  async take(command) {
    await this.lab.requests.ask(
      command,
      ({ tables, notes, error }) => (error ? this.refuse(error) : this.offer(tables, notes)),
      { doing: "Reading" },
    );
  }

  /** Use the first. @param {Table[]} tables @param {string[]} notes */
  offer(tables, notes) {
    /** @param {string} index */
    const use = (index) => this.lab.edit({ table: tables[+index], changes: [] }, { anew: true });
    const names = tables.map(({ name }, index) => [`${index}`, name]);
    const choice = menu(names, use, { "aria-label": "Problem of the file" });
    const several =
      tables.length > 1 && make("p", {}, `It holds ${tables.length} problems: `, choice);
    refill(this.notes, several, ...notes.map((note) => make("p", {}, note)));
    use("0");
  }

  /** @param {string} why */
  refuse(why) {
    refill(this.notes, make("p", { className: "lab-fault" }, why));
  }
}

addPanel({
  name: "Problem",
  order: 10,
  hint: "Edit the problem",
  icon: "M3 5h18v14H3zM3 10h18M3 14.5h18M10 5v14",
  create: (lab) => new ProblemPanel(lab),
});
