// The Method panel. Python says what may be chosen, and checks what is typed.

import { button, make, markFaults, menu, row, setValue, textBox } from "./parts.js";

/** @import { Lab } from "./lab.js" */

/** @type {Record<string, [label: string, words: string, term?: string]>} */
const FIELDS = {
  heuristic: ["Heuristic", "who packs"],
  strategy: ["Strategy", "how the weights learn"],
  reading: ["Reading", "of the paper"],
  alpha: ["Step size (α)", "how far weights move", "α"],
  rf: ["Reinforce (RF)", "after a gain", "RF"],
  bf: ["Backtrack (BF)", "after idle epochs", "BF"],
  seed: ["Seed", "for the random steps"],
  epochs: ["Epochs", "repeats do not count", "repeat"],
  restarts: ["Restarts", "from ω = 1", "run"],
};

export class MethodPanel {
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
    const rows = Object.entries(FIELDS).flatMap(([name, [label, words, term = ""]]) => {
      const [choices, properties] = [lab.greeting.menu.choices[name], { name, id: `lab-${name}` }];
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
    });
    this.element = make("div", { className: "lab-method lab-scroll" }, ...rows);
  }

  /** What the empty fields stand for. A field that the strategy has no use for is missing. */
  get usual() {
    return this.lab.greeting.menu.usual[this.lab.work.recipe.method.strategy] ?? {};
  }

  draw() {
    for (const [name, control] of Object.entries(this.controls)) {
      setValue(control, this.lab.work.recipe.method[name]);
      if (control instanceof HTMLSelectElement) {
        // The player explains whatever names a term of its glossary.
        control.labels[0]?.setAttribute("data-term", control.selectedOptions[0]?.text ?? "");
        continue;
      }
      control.placeholder = this.usual[name] ?? "unused";
      for (const part of [control, ...(this.shortcuts[name] ?? [])])
        part.disabled = !(name in this.usual);
    }
    markFaults(this.element, this.lab.faults);
  }

  /** @param {string} name @param {string} text @param {string} [gesture] */
  set(name, text, gesture) {
    if (name !== "heuristic") this.lab.stage.passGreedy();
    this.lab.edit({ method: { ...this.lab.work.recipe.method, [name]: text } }, { gesture });
  }

  /** @param {string} name @param {(number: number) => number} altered */
  alter(name, altered) {
    const number = altered(
      Number((this.controls[name].value || this.usual[name]).replace(",", ".")),
    );
    if (Number.isFinite(number)) this.set(name, String(Number(number.toPrecision(12))));
  }
}
