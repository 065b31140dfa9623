// The Method panel. Python says what may be chosen, and checks what is typed.

import { button, make, markFaults, menu, row, setValue, textBox } from "../../core/elements.js";
import { addPanel } from "../../core/registry.js";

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
    const rows = Object.entries(lab.greeting.menu.fields).flatMap(
      ([name, [label, words, term]]) => {
        const [choices, properties] = [
          lab.greeting.menu.choices[name],
          { name, id: `lab-${name}` },
        ];
        this.controls[name] = choices
          ? menu(choices, (choice) => this.set(name, choice), properties)
          : textBox(label, (text) => this.set(name, text, name), {
              ...properties,
              inputMode: "decimal",
            });
        return [
          make(
            "label",
            { htmlFor: properties.id, "data-term": term },
            label,
            make("small", {}, words),
          ),
          row(this.controls[name], ...(this.shortcuts[name] ?? [])),
        ];
      },
    );
    const paper = button("Run the paper's whole search", () => this.runPaperBudget(), {
      className: "lab-main",
      title: "Both heuristics, with the paper's epochs and restarts",
    });
    this.element = make("div", { className: "lab-method lab-scroll" }, ...rows, paper);
    lab.addEventListener("choice", () => this.listChoices());
  }

  runPaperBudget() {
    const { method } = this.lab.history.recipe;
    const { paperBudget } = this.lab.greeting.menu;
    const budget = paperBudget[method.strategy] ?? paperBudget.static;
    this.lab.showSearch({ method: { ...method, ...budget }, changes: [] });
  }

  listChoices() {
    for (const [name, choices] of Object.entries(this.lab.greeting.menu.choices))
      this.controls[name].replaceChildren(...menu(choices, () => {}).options);
    this.draw();
  }

  /** What the empty fields stand for. A field that the strategy has no use for is missing. */
  get defaults() {
    return this.lab.greeting.menu.defaults[this.lab.history.recipe.method.strategy] ?? {};
  }

  draw() {
    for (const [name, control] of Object.entries(this.controls)) {
      setValue(control, this.lab.history.recipe.method[name]);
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
    if (name !== "heuristic") this.lab.view.skipGreedy();
    this.lab.edit({ method: { ...this.lab.history.recipe.method, [name]: text } }, { gesture });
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
