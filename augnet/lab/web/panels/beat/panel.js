// Beat the network: pack by hand, with the player out of sight. Python does all the sums.

import { button, make, refill, row, scroller } from "../../core/elements.js";
import { addPanel } from "../../core/registry.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { Table } from "../../core/edit-history.js" */

class BeatPanel {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    this.isWide = true;
    /** @type {Table | null} */
    this.table = null;
    /** @type {HTMLButtonElement[]} */
    this.cards = [];
    this.shelf = make("div", { className: "lab-shelf", role: "group", "aria-label": "Items" });
    this.sentence = make("p", { className: "lab-lead", role: "status" });
    this.gauges = make("div", { className: "lab-bars" });
    this.reveal = button("Done: how did I do?", () => this.judge(), { className: "lab-main" });
    this.verdict = make("div", { role: "status" });
    const empty = button("Empty it", () => this.pack([]));
    const side = scroller(this.gauges, row(this.reveal, empty), this.verdict);
    this.element = make("div", { className: "lab-beat" }, this.sentence, this.shelf, side);
  }

  /** @returns {number[]} */
  get packed() {
    return this.lab.history.notes.packed ?? [];
  }

  refresh() {
    const { table } = this.lab.history.good;
    const names = JSON.stringify(table.rows.map(([name]) => name));
    if (table !== this.table) this.build(table);
    const packed = names === this.lab.history.notes.packedOf ? this.packed : [];
    this.lab.history.notes.packedOf = names;
    this.pack(packed);
  }

  /** @param {Table} table */
  build(table) {
    this.table = table;
    this.cards = table.rows.map(([name, value, ...needs], item) => {
      const onclick = () => {
        const others = this.packed.filter((other) => other !== item);
        this.pack(this.packed.includes(item) ? others : [...others, item]);
      };
      const amounts = needs.map((need, j) => `${table.resources[j]}\u00a0${need}`);
      return make(
        "button",
        { type: "button", className: "lab-card", onclick },
        make("span", { className: "lab-item" }, name || `T${item + 1}`),
        make("b", {}, make("small", {}, " value "), value),
        make("small", {}, " ", amounts.join("\u00a0· ")),
      );
    });
    refill(this.shelf, ...this.cards);
  }

  /** @param {number[]} packed */
  pack(packed) {
    const { history, requests } = this.lab;
    history.notes.packed = packed;
    this.lab.remember();
    for (const [item, card] of this.cards.entries()) card.ariaPressed = `${packed.includes(item)}`;
    refill(this.verdict);
    requests.drop("reveal");
    requests.ask({ do: "pack", recipe: history.good, packed }, (reply) => {
      const { sentence, gauges, fits, open, error } = reply;
      this.sentence.textContent = error ?? sentence;
      if (error) return;
      this.sentence.classList.toggle("lab-fault", !fits);
      this.reveal.disabled = !fits;
      for (const [item, card] of this.cards.entries())
        card.classList.toggle("lab-misfit", !packed.includes(item) && !open.includes(item));
      refill(this.gauges, ...gauges.flatMap(gaugeBar));
    });
  }

  judge() {
    const command = { do: "reveal", recipe: this.lab.history.good, packed: this.packed };
    this.lab.requests.ask(
      command,
      ({ standings = [], sentence, error }) => {
        const bars = make("div", { className: "lab-bars" }, ...standings.flatMap(standingBar));
        refill(this.verdict, make("p", { className: "lab-lead" }, error ?? sentence), bars);
        this.verdict.scrollIntoView({ block: "nearest" });
      },
      { doing: "Solving" },
    );
  }
}

/** @param {{name: string, share: number, text: string, over: boolean}} gauge */
function gaugeBar({ name, share, text, over }) {
  const amount = make("span", { className: over ? "lab-fault" : "" }, text);
  return [
    make("span", { className: "lab-item" }, name),
    meter(share, over ? "lab-over" : ""),
    amount,
  ];
}

/** @param {{who: string, value: string, share: number, items: string}} standing */
function standingBar({ who, value, share, items }) {
  const bar = meter(share, who === "you" ? "" : "lab-other");
  return [make("span", {}, who), bar, make("b", {}, value), make("small", {}, items)];
}

/** @param {number} share from 0 to 1 @param {string} className */
function meter(share, className) {
  const level = make("span", { className });
  level.style.width = `${100 * share}%`;
  return make("span", { className: "lab-meter", "aria-hidden": "true" }, level);
}

addPanel({
  name: "Beat the network",
  order: 60,
  hint: "Pack by hand, then compare",
  icon: "M6 21V4M6 5h13l-3 4 3 4H6",
  create: (lab) => new BeatPanel(lab),
});
