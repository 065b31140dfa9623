// The panel "Your rule": write G in Python, and run it beside KMW. Code runs only on Run.

import { button, html, put } from "../../../view/player/web/dom.js";
import { hint, row } from "../../web/core/elements.js";

/** @import { Lab } from "../../web/core/lab.js" */
/** @import { Message } from "../../web/core/transports.js" */
/** @import { Recipe } from "../../web/core/edit-history.js" */
/** @import { WorkerTransport } from "./worker-transport.js" */

const INDENT = "    ";

export class HeuristicPanel {
  isRoomy = true;
  errorLine = 0;

  /** @param {Lab} lab @param {WorkerTransport} transport */
  constructor(lab, transport) {
    this.lab = lab;
    /** The user's own pin, while KMW has its place. @type {Recipe | null} */
    this.earlierPin = null;
    /** @type {Recipe | null} */
    this.kmwPin = null;
    this.transport = transport;
    const { task, names, starter } = transport.setup.editor;
    this.code = html("textarea", {
      "aria-label": "Your heuristic, in Python. Escape leaves it.",
      wrap: "off",
      spellcheck: "false",
      autocapitalize: "off",
      oninput: () => this.changed(),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.type(event),
    });
    this.code.value = starter;
    this.gutter = html("div.lab-gutter.column", { "aria-hidden": "true" });
    this.result = html("div.lab-contest.column", { "aria-live": "polite" });
    this.restore = row(button(transport.setup.editor.restorePin, () => this.restorePin()));
    const download = () => transport.download("mine.py", new Blob([this.code.value]));
    const saveLicences = () =>
      transport.download("licences.txt", new Blob([transport.setup.licences]));
    const terms = names.flatMap(([name, meaning]) => [html("dt", name), html("dd", meaning)]);
    this.element = html(
      "div.lab-heuristic.column",
      html("p", task),
      html("div.lab-editor", this.gutter, this.code),
      row(
        button("Run", () => this.run(), { title: "Ctrl+Enter", class: "primary" }),
        button("Download mine.py", download),
      ),
      this.result,
      html("details", html("summary", "What it may look at"), html("dl", terms)),
      hint("This file holds Python. ", button("Its licences", saveLicences)),
    );
    this.drawGutter();
  }

  /** Show the code that came with a link or from before a reload. It is not run. */
  draw() {
    const code = this.lab.notes.shared?.code;
    if (typeof code !== "string" || code === this.code.value) return;
    this.code.value = code;
    put(this.result, hint(this.transport.setup.editor.notRun));
    this.drawGutter();
  }

  changed() {
    this.lab.notes.shared = { ...this.lab.notes.shared, code: this.code.value };
    this.lab.remember();
    this.errorLine = 0;
    this.drawGutter();
  }

  drawGutter() {
    const lines = this.code.value.split("\n");
    this.code.rows = lines.length + 1;
    const numbers = lines.map((_, i) =>
      html(i + 1 === this.errorLine ? "mark" : "span", `${i + 1}`),
    );
    put(this.gutter, numbers);
  }

  /** Indent as Python needs. @param {KeyboardEvent} event */
  type(event) {
    const isCommand = event.ctrlKey || event.metaKey;
    const line = this.code.value.slice(0, this.code.selectionStart).split("\n").at(-1) ?? "";
    const indent = line.slice(0, line.search(/\S|$/)) + (line.endsWith(":") ? INDENT : "");
    if (event.key === "Enter" && isCommand) this.run();
    // Unlike setRangeText, execCommand keeps the box's own undo history.
    else if (event.key === "Enter") document.execCommand("insertText", false, `\n${indent}`);
    else if (event.key === "Tab" && !event.shiftKey && !line.trim())
      document.execCommand("insertText", false, INDENT);
    else return;
    event.preventDefault();
  }

  async run() {
    const command = { do: "heuristic", code: this.code.value };
    this.transport.hasTypedCode = true;
    this.errorLine = 0;
    this.drawGutter();
    put(this.result);
    const { table } = this.lab.history.good;
    let name = "";
    /** @param {Message} reply */
    const hear = (reply) => {
      this.show(reply);
      name = reply.name ?? name;
    };
    await this.lab.requests.ask({ ...command, table }, hear, { doing: "Running your code" });
    if (!name) return;
    this.transport.restoreCommand = command;
    this.lab.addChoice("heuristic", name, name);
    await this.compare(name, table);
    /** @param {Message} reply */
    const hearSet = (reply) => {
      this.show(reply);
      const { worst } = reply;
      if (worst)
        this.result.append(row(button(worst.label, () => this.compare(name, worst.table))));
    };
    await this.lab.requests.ask({ do: "beat_kmw" }, hearSet, { doing: "Running your code" });
  }

  /** @param {Message} reply */
  show({ sentence, error, line, printed }) {
    if (printed) this.result.append(html("pre", { tabindex: 0 }, printed));
    if (sentence) this.result.append(html("p", sentence));
    if (error) this.result.append(html("p.fault", { role: "alert" }, error));
    this.errorLine = line ?? 0;
    this.drawGutter();
  }

  restorePin() {
    this.lab.history.pinned = this.earlierPin;
    this.earlierPin = null;
    this.restore.remove();
    this.lab.run();
  }

  /** Show one epoch of the typed heuristic, with KMW's pinned beside it.
   * @param {string} name @param {Recipe["table"]} table */
  async compare(name, table) {
    const { history, view } = this.lab;
    const { problemId } = history.recipe;
    const method = { ...history.good.method, strategy: "none" };
    if (history.pinned && history.pinned !== this.kmwPin) this.earlierPin = history.pinned;
    this.kmwPin = { table, method: { ...method, heuristic: "kmw" }, changes: [], problemId };
    history.pinned = this.kmwPin;
    if (this.earlierPin && !this.result.contains(this.restore)) this.result.append(this.restore);
    view.hold([1, 1, 0], "epoch");
    await this.lab.edit({ table, method: { ...method, heuristic: name }, changes: [] });
  }
}
