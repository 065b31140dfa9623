// "Was it luck?": Python repeats the search with many seeds, and each result is drawn as it comes.

import { button, html, put } from "../../../../view/player/web/dom.js";
import { menu, row, setValue, textBox } from "../../core/elements.js";
import { addPanel } from "../../core/registry.js";
import { isSame, SEARCH } from "../../core/work.js";
import { SweepChart } from "./chart.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { Recipe, Sweep } from "../../core/work.js" */
/** @import { Dot } from "./chart.js" */

export const SWEEP_PANEL = "Was it luck?";

/** @param {Lab} lab @param {Sweep} sweep */
export const resultOf = (lab, sweep) =>
  lab.requests.result({ do: "sweep", ...sweep }, undefined, { doing: "Running" });

class SweepPanel {
  hint = "Run many seeds";
  icon =
    "M6 3h12a3 3 0 0 1 3 3v12a3 3 0 0 1-3 3H6a3 3 0 0 1-3-3V6a3 3 0 0 1 3-3M8 7.5v1M16 7.5v1M12 11.5v1M8 15.5v1M16 15.5v1";
  isRoomy = true;
  layout = "";
  values = row();
  heading = html("h3");
  note = html("p");
  sentence = html("p.sweep-verdict", { "aria-live": "polite" });

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    const { words, options, claim } = lab.greeting.sweep;
    this.words = words;
    const choices = [["", words.nothing], ...options];
    this.vary = menu(choices, (name) => this.choose(name), { name: "vary", class: "fill" });
    this.seeds = textBox(words.seeds, (seeds) => this.set({ seeds }), { inputmode: "numeric" });
    const typed = (/** @type {string} */ text) => this.set({ values: text.split(",") });
    this.numbers = textBox(words.values, typed, { class: "fill" });
    this.chart = new SweepChart(words, (dot) => this.open(dot));
    this.chart.isOnShow = (dot) => !!lab.work.sweep && isSame(this.recipeOf(dot), lab.work.recipe);
    const varied = html("label.row.fill", words.compare, this.vary);
    const run = button(words.run, () => this.runOnShow(), { class: "primary" });
    const test = button(words.claim, () => this.run(claim));
    const fields = [row(varied, html("label.row", words.seeds, this.seeds)), this.values];
    const results = [this.heading, this.note, this.chart.element, this.sentence];
    this.element = html("div.lab-sweep.column", fields, row(run, test), results);
    this.element.addEventListener("keydown", ({ key, target }) => {
      if (key === "Enter" && target instanceof HTMLInputElement) this.runOnShow();
    });
  }

  /** What the fields hold. @returns {Omit<Sweep, "recipe">} */
  get form() {
    const { sweepForm, sweep } = this.lab.work;
    return sweepForm ?? sweep ?? { vary: "", values: [], seeds: this.lab.greeting.sweep.seeds };
  }

  /** @param {Partial<Sweep>} part */
  set(part) {
    this.lab.note({ sweepForm: { ...this.form, ...part } });
  }

  /** Begin with the usual values of an option. @param {string} vary */
  choose(vary) {
    const usual = this.lab.greeting.sweep.values[vary] ?? [];
    const chosen = [...new Set([...usual, this.lab.work.recipe.method[vary]])];
    this.set({ vary, values: vary in this.lab.choices ? chosen : usual.join(", ").split(",") });
  }

  runOnShow() {
    const { table, method } = this.lab.work.recipe;
    this.run({ ...this.form, recipe: { table, method: { ...method, seed: "" }, changes: [] } });
  }

  /** @param {Sweep} sweep */
  run(sweep) {
    this.lab.requests.drop("sweep");
    this.lab.edit({ sweep, sweepForm: null });
  }

  draw() {
    const { sweep, recipe } = this.lab.work;
    this.drawForm();
    const result = sweep && resultOf(this.lab, sweep);
    const { chart, error } = result?.reply ?? {};
    this.chart.element.hidden = this.heading.hidden = !chart;
    this.heading.textContent = chart?.heading;
    // A sentence that changed with every seed could not be read.
    const verdict = result?.state === "waiting" ? "" : (chart?.sentence ?? this.words.intro);
    if (this.sentence.textContent !== verdict) this.sentence.textContent = verdict;
    /** The fields with which Python gave the strategies equal epochs. @type {object} */
    this.budget = chart?.budget;
    let note = sweep?.vary === "strategy" && !this.lab.isGuided ? this.words.equalEpochs : "";
    if (recipe.changes.length) note = this.words.withoutChanges;
    if (!this.isOfRecipe) note = this.words.stale;
    if (isSame(sweep, this.lab.greeting.sweep.claim)) note = this.words.claimNote;
    if (result?.state !== "done" && note !== this.words.stale) note = chart?.count;
    this.element.classList.toggle("lab-outdated", note === this.words.stale);
    put(this.note, error ? html("span.fault", { role: "alert" }, error) : chart && note);
    this.chart.data = chart;
    this.chart.draw();
  }

  /** The values of an option: a box for numbers, and tick boxes for a menu's choices. */
  drawForm() {
    const { vary, values, seeds } = this.form;
    const choices = this.lab.choices[vary];
    const boxes = () => [...this.values.querySelectorAll("input")];
    const ticked = () => this.set({ values: boxes().flatMap((x) => (x.checked ? x.value : [])) });
    if (this.layout !== `${choices}`) {
      const ticks = choices?.map(([value, label]) =>
        html("label.row", html("input", { type: "checkbox", value, oninput: ticked }), label),
      );
      put(this.values, ticks ?? html("label.row.fill", this.words.values, this.numbers));
    }
    this.layout = `${choices}`;
    this.values.hidden = !vary;
    for (const box of boxes()) box.checked = values.includes(box.value);
    setValue(this.numbers, values.join(","));
    setValue(this.vary, vary);
    setValue(this.seeds, seeds);
  }

  /** Whether the work's recipe differs at most in what the sweep varies. */
  get isOfRecipe() {
    const { sweep, recipe } = this.lab.work;
    const varied = { seed: "", [sweep?.vary ?? ""]: "" };
    /** @param {Recipe} [one] @param {object} [budget] */
    const fixed = (one, budget) => [one?.table, { ...one?.method, ...budget, ...varied }];
    return [{}, this.budget].some((budget) => isSame(fixed(sweep?.recipe, budget), fixed(recipe)));
  }

  /** @param {Dot} dot */
  recipeOf({ key, seed }) {
    const { recipe, vary } = /** @type {Sweep} */ (this.lab.work.sweep);
    const varied = { seed: String(seed), ...(vary && { [vary]: key }) };
    return { ...recipe, method: { ...recipe.method, ...this.budget, ...varied } };
  }

  /** @param {Dot} dot */
  open(dot) {
    const { work, isGuided } = this.lab;
    const recipe = this.recipeOf(dot);
    // A pinned run belongs to its problem, and the sweep may be of another.
    const pinned = recipe.table.name === work.recipe.table.name ? work.pinned : null;
    const panel = isGuided ? null : work.panel; // in the lesson it covers the player
    const place = { ...SEARCH, weightsOn: work.place.weightsOn };
    this.lab.edit({ recipe, place, held: null, pinned, panel });
  }
}

addPanel(SWEEP_PANEL, 50, SweepPanel);
