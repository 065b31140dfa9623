// The Method panel. Python says what may be chosen, and checks what is typed.

import { button, html, put } from "../../../../view/player/web/dom.js";
import { markFaults, menu, row, setValue, textBox } from "../../core/elements.js";
import { addPanel } from "../../core/registry.js";
import { SEARCH } from "../../core/work.js";

/** @import { Lab } from "../../core/lab.js" */

class MethodPanel {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    /** @type {Record<string, HTMLInputElement | HTMLSelectElement>} */
    this.controls = {};
    /** @type {Record<string, HTMLButtonElement[]>} */
    this.shortcuts = {
      alpha: [
        button("÷10", () => this.alter("alpha", (alpha) => alpha / 10), { "aria-label": "α ÷ 10" }),
        button("×10", () => this.alter("alpha", (alpha) => alpha * 10), { "aria-label": "α × 10" }),
      ],
      seed: [
        button("Next", () => this.alter("seed", (seed) => seed + 1), { "aria-label": "Next seed" }),
      ],
    };
    const { fields, choices } = lab.greeting.menu;
    const rows = Object.entries(fields).map(([name, [label, words, term]]) => {
      const own = { name, id: `lab-${name}`, class: "fill" };
      this.controls[name] = choices[name]
        ? menu(choices[name], (choice) => this.set(name, choice), own)
        : textBox(label, (text) => this.set(name, text, name), { ...own, inputmode: "decimal" });
      const title = html("label", { for: own.id, "data-term": term }, label, html("small", words));
      return [title, row(this.controls[name], this.shortcuts[name])];
    });
    const paper = button("Run the paper's whole search", () => this.runPaperBudget(), {
      class: "primary",
      title: "Both heuristics, with the paper's epochs and restarts",
    });
    this.element = html("div.lab-method.lab-scroll", rows, paper);
  }

  runPaperBudget() {
    const { method } = this.lab.work.recipe;
    const { paperBudget } = this.lab.greeting.menu;
    const budget = paperBudget[method.strategy] ?? paperBudget.static;
    this.lab.revise(
      { method: { ...method, ...budget }, changes: [] },
      { place: SEARCH, held: null },
    );
  }

  /** What the empty fields stand for. A field that the strategy has no use for is missing. */
  get defaults() {
    return this.lab.greeting.menu.defaults[this.lab.work.recipe.method.strategy] ?? {};
  }

  draw() {
    for (const [name, control] of Object.entries(this.controls)) {
      const choices = this.lab.choices[name];
      if (choices && choices.length !== control.childElementCount)
        put(control, ...menu(choices, () => {}).options);
      setValue(control, this.lab.work.recipe.method[name] ?? "");
      if (control instanceof HTMLSelectElement) {
        // The player explains whatever names a term of its glossary.
        control.labels[0]?.setAttribute("data-term", control.selectedOptions[0]?.text ?? "");
        continue;
      }
      control.placeholder = this.defaults[name] ?? "unused";
      for (const part of [control, ...(this.shortcuts[name] ?? [])])
        part.disabled = !(name in this.defaults);
    }
    markFaults(this.element, this.lab.faults);
  }

  /** @param {string} name @param {string} text @param {string} [gesture] */
  set(name, text, gesture) {
    const { recipe, place } = this.lab.work;
    // The first epoch comes before all learning, so a change to that is shown on the result.
    const isAtGreedy = ["start", "epoch"].includes(place.anchor.kind) && place.anchor.k <= 1;
    const result = { place: { ...place, anchor: SEARCH.anchor }, held: null };
    const more = isAtGreedy && name !== "heuristic" ? result : {};
    this.lab.revise({ method: { ...recipe.method, [name]: text } }, more, { gesture });
  }

  /** @param {string} name @param {(number: number) => number} altered */
  alter(name, altered) {
    const number = altered(
      Number((this.controls[name].value || this.defaults[name]).replace(",", ".")),
    );
    if (Number.isFinite(number)) this.set(name, String(Number(number.toPrecision(12))));
  }
}

addPanel({
  name: "Method",
  order: 30,
  hint: "Change the method",
  icon: "M12 21v-9M12 12 5 4M12 12l7-8M5 9V4h5M19 9V4h-5",
  create: (lab) => new MethodPanel(lab),
});
