// Beat the network: pack by hand, with the player out of sight. Python does all the sums.

import { button, make, meter, refill } from "./parts.js";

/** @import { Lab } from "./lab.js" */
/** @import { Table } from "./work.js" */

/**
 * @typedef {{name: string, share: number, text: string, over: boolean}} Gauge
 * @typedef {{who: string, value: string, share: number, items: string}} Standing
 */

export class BeatPanel {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    this.isWide = true;
    /** @type {Table | null} */
    this.table = null;
    /** @type {HTMLButtonElement[]} */
    this.cards = [];
    this.shelf = make("div", {
      className: "lab-shelf lab-scroll",
      role: "group",
      "aria-label": "Items",
    });
    this.sentence = make("p", { className: "lab-lead", role: "status" });
    this.gauges = make("div", { className: "lab-bars" });
    this.reveal = button("Done: how did I do?", () => this.judge(), { className: "lab-main" });
    this.verdict = make("div", { role: "status" });
    const actions = make(
      "div",
      { className: "lab-row" },
      this.reveal,
      button("Empty it", () => this.pack([])),
    );
    const side = make("div", { className: "lab-scroll" }, this.gauges, actions, this.verdict);
    this.element = make("div", { className: "lab-beat" }, this.sentence, this.shelf, side);
  }

  /** @returns {number[]} */
  get packed() {
    return this.lab.work.notes.packed ?? [];
  }

  refresh() {
    const { table } = this.lab.work.good;
    const names = JSON.stringify(table.rows.map(([name]) => name));
    if (table !== this.table) this.build(table);
    const packed = names === this.lab.work.notes.packedOf ? this.packed : [];
    this.lab.work.notes.packedOf = names;
    this.pack(packed);
  }

  /** @param {Table} table */
  build(table) {
    this.table = table;
    this.cards = table.rows.map(([name, value, ...needs], item) => {
      const toggle = () =>
        this.pack(
          this.packed.includes(item)
            ? this.packed.filter((i) => i !== item)
            : [...this.packed, item],
        );
      return make(
        "button",
        { type: "button", className: "lab-card", onclick: toggle },
        make("span", { className: "lab-item" }, name || `T${item + 1}`),
        make("b", {}, make("small", {}, " value "), value),
        make(
          "small",
          {},
          " ",
          needs.map((need, j) => `${table.resources[j]}\u00a0${need}`).join(" · "),
        ),
      );
    });
    refill(this.shelf, ...this.cards);
  }

  /** @param {number[]} packed */
  pack(packed) {
    const { work } = this.lab;
    work.notes.packed = packed;
    this.lab.remember();
    for (const [item, card] of this.cards.entries()) card.ariaPressed = `${packed.includes(item)}`;
    refill(this.verdict);
    this.lab.python.ask(
      { do: "pack", recipe: work.good, packed },
      ({ sentence, gauges, fits, open, error }) => {
        this.sentence.textContent = error ?? sentence;
        if (error) return;
        this.sentence.classList.toggle("lab-fault", !fits);
        this.reveal.disabled = !fits;
        for (const [item, card] of this.cards.entries()) {
          card.classList.toggle("lab-misfit", !packed.includes(item) && !open.includes(item));
        }
        const bars = gauges.map((/** @type {Gauge} */ { name, share, text, over }) => [
          make("span", { className: "lab-item" }, name),
          meter(share, over ? "lab-over" : ""),
          make("span", { className: over ? "lab-fault" : "" }, text),
        ]);
        refill(this.gauges, ...bars.flat());
      },
    );
  }

  judge() {
    const { packed } = this;
    this.lab.python.ask(
      { do: "reveal", recipe: this.lab.work.good, packed },
      ({ standings, sentence, error }) => {
        if (packed !== this.packed) return;
        const bars = (standings ?? []).map(
          (/** @type {Standing} */ { who, value, share, items }) => [
            make("span", {}, who),
            meter(share, who === "you" ? "" : "lab-other"),
            make("b", {}, value),
            make("small", {}, items),
          ],
        );
        refill(
          this.verdict,
          make("p", { className: "lab-lead" }, error ?? sentence),
          make("div", { className: "lab-bars" }, ...bars.flat()),
        );
      },
    );
  }
}
