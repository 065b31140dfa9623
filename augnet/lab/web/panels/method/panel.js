// The Method panel. Python says what may be chosen, and checks what is typed.

import { button, html } from "../../../../view/player/web/dom.js";
import { markFaults, menu, row, setChoices, setValue, textBox } from "../../core/elements.js";
import { addPanel } from "../../core/registry.js";
import { SEARCH } from "../../core/work.js";

/** @import { Lab } from "../../core/lab.js" */

/** @type {[field: string, label: string, spoken: string, (number: number) => number][]} */
const SHORTCUTS = [
  ["alpha", "÷10", "α ÷ 10", (alpha) => alpha / 10],
  ["alpha", "×10", "α × 10", (alpha) => alpha * 10],
  ["seed", "Next", "Next seed", (seed) => seed + 1],
];

class MethodPanel {
  hint = "Change the method";
  icon = "M12 21v-9M12 12 5 4M12 12l7-8M5 9V4h5M19 9V4h-5";

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    const rows = Object.entries(lab.greeting.menu.fields).map(([name, [label, words, term]]) => {
      const own = { name, id: `lab-${name}`, class: "fill" };
      const control = lab.choices[name]
        ? menu([], (choice) => this.set(name, choice), own)
        : textBox(label, (text) => this.set(name, text, name), { ...own, inputmode: "decimal" });
      const shortcuts = SHORTCUTS.filter(([field]) => field === name).map(
        ([, text, spoken, step]) =>
          button(text, () => this.alter(control, step), { "aria-label": spoken }),
      );
      const title = html("label", { for: own.id, "data-term": term }, label, html("small", words));
      return [title, row(control, shortcuts)];
    });
    const look = {
      class: "primary",
      title: "Both heuristics, with the paper's epochs and restarts",
    };
    const paper = button("Run the paper's whole search", () => this.runPaperBudget(), look);
    this.element = html("div.lab-method.lab-scroll", rows, paper);
  }

  runPaperBudget() {
    const { paperBudget } = this.lab.greeting.menu;
    const own = this.lab.work.recipe.method;
    const method = { ...own, ...(paperBudget[own.strategy] ?? paperBudget.static) };
    this.lab.revise({ method, changes: [] }, { place: SEARCH, held: null });
  }

  draw() {
    const { work, choices, greeting, faults } = this.lab;
    // What the empty fields stand for. One that the strategy does not use is missing.
    const defaults = greeting.menu.defaults[work.recipe.method.strategy] ?? {};
    for (const select of this.element.querySelectorAll("select")) {
      setChoices(select, choices[select.name], work.recipe.method[select.name]);
      // The player explains whatever names a term of its glossary.
      select.labels[0].setAttribute("data-term", select.selectedOptions[0]?.text ?? "");
    }
    for (const box of this.element.querySelectorAll("input")) {
      setValue(box, work.recipe.method[box.name] ?? "");
      box.placeholder = defaults[box.name] ?? "unused";
      for (const part of box.parentElement?.children ?? [])
        part.toggleAttribute("disabled", !(box.name in defaults));
    }
    markFaults(this.element, faults);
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

  /** @param {{name: string, value: string, placeholder?: string}} box
   * @param {(number: number) => number} step */
  alter({ name, value, placeholder = "" }, step) {
    const number = step(Number((value || placeholder).replace(",", ".")));
    if (Number.isFinite(number)) this.set(name, String(Number(number.toPrecision(12))));
  }
}

addPanel("Method", 30, MethodPanel);
