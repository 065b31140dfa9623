// The panel "Your rule": write G in Python, and run it beside KMW. Code runs only on Run.

import { button, download, html, put } from "../../../view/player/web/dom.js";
import { hint, row, setValue } from "../../web/core/elements.js";
import { FIRST_EPOCH, isSame, TYPED_RULE } from "../../web/core/work.js";

/** @import { Lab } from "../../web/core/lab.js" */
/** @import { Message } from "../../web/core/transports.js" */
/** @import { Table } from "../../web/core/work.js" */
/** @import { WorkerTransport } from "./worker-transport.js" */

const INDENT = "    ";

export class HeuristicPanel {
  hint = "Write a heuristic in Python, and run it beside KMW";
  icon = "m8 7-5 5 5 5M16 7l5 5-5 5M14 4l-4 16";
  isRoomy = true;
  /** All that was typed since the page was loaded. Other code is marked as unread. */
  typed = new Set();
  /** The code and the table of which the results speak, and the line of their error.
   * @type {{code?: string, table?: Table, line?: number}} */
  tried = {};

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    const { setup, allowedCode } = /** @type {WorkerTransport} */ (lab.transport);
    this.words = setup.editor;
    this.allowed = allowedCode;
    const label = "Your heuristic, in Python. Escape leaves it.";
    const plain = { wrap: "off", spellcheck: "false", autocapitalize: "off" };
    this.editor = html("textarea", { "aria-label": label, ...plain });
    this.editor.onkeydown = (event) => this.type(event);
    this.editor.oninput = () => {
      this.typed.add(this.editor.value);
      lab.edit({ code: this.editor.value }, { gesture: "code" });
    };
    this.gutter = html("div.lab-gutter.column", { "aria-hidden": "true" });
    this.remark = hint();
    this.result = html("div.lab-contest.column", { "aria-live": "polite" });
    const run = button("Run", () => this.run(), { title: "Ctrl+Enter", class: "primary" });
    const save = button("Download mine.py", () => download("mine.py", new Blob([this.code])));
    const notices = new Blob([setup.licences]);
    const licences = button("Its licences", () => download("licences.txt", notices));
    const terms = setup.editor.names.map(([name, what]) => [html("dt", name), html("dd", what)]);
    const above = [html("p", this.words.task), html("div.lab-editor", this.gutter, this.editor)];
    const help = html("details", html("summary", "What it may look at"), html("dl", terms));
    const below = [this.remark, this.result, help, hint("This file holds Python. ", licences)];
    this.element = html("div.lab-heuristic.column", above, row(run, save), below);
  }

  get code() {
    return this.lab.work.code ?? this.words.starter;
  }

  draw() {
    const { code, tried, lab } = this;
    setValue(this.editor, code);
    const lines = code.split("\n");
    this.editor.rows = lines.length + 1;
    const marked = code === tried.code && tried.line;
    const numbers = lines.map((_, i) => html(i + 1 === marked ? "mark" : "span", `${i + 1}`));
    put(this.gutter, numbers);
    const isStale = !isSame([code, lab.work.recipe.table], [tried.code, tried.table]);
    const isUnread = lab.work.code && !this.typed.has(code) && !this.allowed.has(code);
    put(this.remark, isUnread ? this.words.notRun : isStale && tried.table && this.words.stale);
  }

  /** Indent as Python needs. @param {KeyboardEvent} event */
  type(event) {
    const isCommand = event.ctrlKey || event.metaKey;
    const line = this.code.slice(0, this.editor.selectionStart).split("\n").at(-1) ?? "";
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
    const { code, lab } = this;
    const { table, method } = lab.work.recipe;
    // After a reload or a link the work already holds this rule, and has only waited for Run.
    const hasWaited = method.code === code && !this.allowed.has(code);
    this.allowed.add(code);
    lab.requests.drop("beat_kmw");
    this.tried = { code, table };
    put(this.result);
    if (!(await this.ask({ do: "heuristic", code, table }))) return;
    lab.requests.drop("run", "compare", "sweep");
    if (hasWaited && method.heuristic === TYPED_RULE) lab.draw();
    else this.compare(code, lab.work.recipe.table);
    const { worst } = (await this.ask({ do: "beat_kmw", code })) ?? {};
    const open = () => {
      this.tried.table = worst.table;
      this.compare(code, worst.table);
    };
    if (worst) this.result.append(row(button(worst.label, open)));
  }

  /** Show all that comes of a command, and return its reply if it succeeded.
   * @param {Message} command */
  async ask(command) {
    const { tried } = this;
    const output = html("pre", { tabindex: 0 });
    /** @type {Message} */
    let last = {};
    /** @param {Message} reply */
    const hear = (reply) => {
      if (reply.printed && !output.firstChild) this.result.append(output);
      if (reply.printed) output.append(reply.printed);
      else last = reply;
    };
    const state = await this.lab.requests.ask(command, hear, { doing: "Running your code" });
    if (tried !== this.tried) return;
    const fault = state === "done" ? last.error : this.words.stopped;
    this.result.append(html("p", { class: { fault } }, fault ?? last.sentence));
    tried.line = last.line;
    this.draw();
    return fault ? undefined : last;
  }

  /** Show one epoch of the rule, beside KMW's unless the student has pinned a run of their own.
   * @param {string} code @param {Table} table */
  compare(code, table) {
    const { recipe: before, pinned, place } = this.lab.work;
    const method = { ...before.method, strategy: "none", heuristic: TYPED_RULE, code };
    const recipe = { table, method, changes: [] };
    const kmw = { ...recipe, method: { ...method, heuristic: "kmw" } };
    const isKmw = pinned?.method.heuristic === "kmw" && pinned.method.strategy === "none";
    const staysPinned = pinned?.table.name === table.name && !(isKmw && !pinned.changes.length);
    const more = { place: { ...FIRST_EPOCH, mapOn: place.mapOn }, held: null, code: this.code };
    this.lab.edit({ recipe, pinned: staysPinned ? pinned : kmw, ...more });
  }
}
