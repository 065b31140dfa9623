// "Was it luck?": Python repeats the search with many seeds, and each result is drawn as it comes.

import { button, html, put } from "../../../../view/player/web/dom.js";
import { menu, row, textBox } from "../../core/elements.js";
import { addPanel } from "../../core/registry.js";
import { SweepChart } from "./chart.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { Recipe } from "../../core/edit-history.js" */
/** @import { Message } from "../../core/transports.js" */
/** @import { Dot } from "./chart.js" */

/** @typedef {{recipe: Recipe, vary: string, values: string[], seeds: string}} SweepRequest */

/** @param {unknown} one @param {unknown} other */
const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/** The panel asks Python for its words when it is first opened. */
class SweepPanel {
  isRoomy = true;
  element = html("div.lab-sweep.column");
  /** @type {SweepForm | null} */
  form = null;

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
  }

  async refresh() {
    if (!this.form)
      await this.lab.requests.ask({ do: "sweep-form" }, (reply) => {
        if (reply.error) return this.lab.status.warn(reply.error);
        this.form ??= new SweepForm(this.lab, reply, this.element);
      });
    this.form?.draw();
  }

  async testClaim() {
    await this.refresh();
    await this.form?.runClaim();
  }
}

class SweepForm {
  /** The sweep whose results are drawn. @type {SweepRequest | null} */
  request = null;
  /** @type {object | null} stands for the call that is waiting for results */
  running = null;
  isFinished = false;
  remark = "";
  verdict = "";

  /** @param {Lab} lab @param {Message} form @param {HTMLElement} parent */
  constructor(lab, form, parent) {
    this.lab = lab;
    this.form = form;
    const { words } = form;
    this.words = words;
    const options = [["", words.nothing], ...form.options];
    this.vary = menu(options, (name) => this.choose(name), { name: "vary", class: "fill" });
    this.seeds = textBox(words.seeds, () => {}, { value: form.seeds, inputmode: "numeric" });
    this.values = row();
    this.run = button(words.run, () => this.runOnShow(), { class: "primary" });
    this.stop = button(words.stop, () => lab.requests.drop("sweep"));
    this.goOn = button(words.goOn, () => this.request && this.send(this.request));
    this.bar = html("progress.fill", { max: 1, "aria-label": words.run });
    this.count = html("small");
    this.progress = row(this.count, this.bar, this.stop, this.goOn);
    this.heading = html("h3");
    this.sentence = html("p.sweep-verdict", { "aria-live": "polite" }, words.intro);
    this.note = html("p");
    this.chart = new SweepChart(words, (dot) => this.open(dot));
    this.chart.isOnShow = (dot) => this.isOnShow(dot);
    const varied = html("label.row.fill", words.compare, this.vary);
    const claim = button(words.claim, () => this.runClaim());
    const fields = [row(varied, html("label.row", words.seeds, this.seeds)), this.values];
    const results = [this.heading, this.chart.element, this.progress, this.note, this.sentence];
    put(parent, fields, row(this.run, claim), results);
    parent.addEventListener("keydown", ({ key, target }) => {
      if (key === "Enter" && target instanceof HTMLInputElement) this.runOnShow();
    });
    lab.addEventListener("choice", () => this.choose(this.vary.value));
    this.choose("");
  }

  /** Offer the values of an option: a box for numbers, and tick boxes for a menu's choices.
   * @param {string} name */
  choose(name) {
    this.vary.value = name;
    this.values.hidden = !name;
    /** @type {string[]} */
    const usual = [...(this.form.values[name] ?? [])];
    const choices = this.lab.greeting.menu.choices[name];
    const box = textBox(this.words.values, () => {}, { value: usual.join(", "), class: "fill" });
    if (!choices) return void put(this.values, html("label.row.fill", this.words.values, box));
    usual.push(this.lab.history.good.method[name]);
    const boxes = choices.map(([value, label]) => {
      const checked = usual.includes(value);
      return html("label.row", html("input", { type: "checkbox", value, checked }), label);
    });
    put(this.values, boxes);
  }

  runOnShow() {
    const { table, method, changes } = this.lab.history.good;
    const values = [...this.values.querySelectorAll("input")].flatMap((input) => {
      if (input.type === "text") return input.value.split(",");
      return input.checked ? [input.value] : [];
    });
    const recipe = { table, method: { ...method, seed: "" }, changes: [] };
    const request = { recipe, vary: this.vary.value, values, seeds: this.seeds.value };
    return this.send(request, changes.length ? this.words.withoutChanges : "");
  }

  runClaim() {
    this.choose(this.form.claim.vary);
    this.seeds.value = this.form.claim.seeds;
    return this.send(this.form.claim, this.words.claimNote);
  }

  /** @param {SweepRequest} request @param {string} [note] */
  async send(request, note = this.remark) {
    const running = {};
    this.running = running;
    this.lab.status.warn("");
    this.bar.removeAttribute("value");
    this.draw();
    await this.lab.requests.ask({ do: "sweep", ...request }, (reply) => {
      if (reply.error) return this.lab.status.warn(reply.error);
      Object.assign(this, { request, remark: note, isFinished: !reply.unfinished });
      this.chart.data = reply.chart;
      this.bar.value = reply.share;
      this.count.textContent = reply.chart.count;
      this.heading.textContent = reply.chart.heading;
      this.verdict = reply.chart.sentence;
      this.draw();
    });
    if (this.running === running) this.running = null;
    this.draw();
  }

  draw() {
    const { request, running } = this;
    this.chart.element.hidden = this.heading.hidden = !request;
    this.progress.hidden = !running && (!request || this.isFinished);
    this.stop.hidden = !running;
    this.goOn.hidden = Boolean(running);
    if (!request) return;
    // A sentence that changed with every seed could not be read.
    this.sentence.textContent = running ? "" : this.verdict;
    const isStale = request !== this.form.claim && !this.isOfRecipeOnShow(request);
    this.note.textContent = isStale ? this.words.stale : this.remark;
    this.chart.draw();
  }

  /** Whether the recipe on show differs at most in what the sweep varies.
   * @param {SweepRequest} request */
  isOfRecipeOnShow({ recipe, vary }) {
    const { table, method } = this.lab.history.good;
    const fixed = Object.keys(method).filter((name) => name !== "seed" && name !== vary);
    return isSame(table, recipe.table) && fixed.every((n) => method[n] === recipe.method[n]);
  }

  /** @param {Dot} dot */
  isOnShow({ key, seed }) {
    const { method, changes } = this.lab.history.good;
    if (!this.request || changes.length || !this.isOfRecipeOnShow(this.request)) return false;
    const { vary } = this.request;
    const shown = method[vary] || this.lab.greeting.menu.defaults[method.strategy]?.[vary];
    return Number(method.seed) === seed && (!vary || shown === key);
  }

  /** @param {Dot} dot */
  open({ key, seed }) {
    if (!this.request) return;
    const { recipe, vary } = this.request;
    const method = { ...recipe.method, seed: String(seed), ...(vary && { [vary]: key }) };
    // A pinned run belongs to its problem, and the sweep may be of another.
    const { table, problemId } = this.lab.history.good;
    const id = isSame(table, recipe.table) ? problemId : Date.now();
    this.lab.showSearch({ ...recipe, method, problemId: id });
  }
}

addPanel({
  name: "Was it luck?",
  order: 50,
  hint: "Run many seeds",
  icon: "M6 3h12a3 3 0 0 1 3 3v12a3 3 0 0 1-3 3H6a3 3 0 0 1-3-3V6a3 3 0 0 1 3-3M8 7.5v1M16 7.5v1M12 11.5v1M8 15.5v1M16 15.5v1",
  create: (lab) => new SweepPanel(lab),
});
