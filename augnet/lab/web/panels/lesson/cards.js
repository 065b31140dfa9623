// The items as cards, and a gauge for each capacity. Python does all the sums.

import { classes, html, put } from "../../../../view/player/web/dom.js";

/** @import { Table } from "../../core/edit-history.js" */
/** @import { Gauge, Packing } from "../../../../view/player/web/guide/types.js" */

const MOST_LARGE_CARDS = 8;

export class ItemCards {
  /**
   * @param {Table} table
   * @param {Record<string, string>} words
   * @param {boolean} canPack whether the cards are buttons that stay pressed
   * @param {(item: number) => void} onclick
   */
  constructor(table, words, canPack, onclick) {
    this.words = words;
    this.cards = table.rows.map(([name, value, ...needs], item) => {
      const card = html(
        canPack ? "button" : "div",
        { class: "card" },
        html("span", { class: "name" }, name || `T${item + 1}`),
        html("span", { class: "value" }, html("small", {}, ` ${words.value} `), value),
        ...needs.map((need, j) => html("span", {}, ` ${need}\u00a0${table.resources[j]}`)),
        canPack && html("span", { class: "state" }),
      );
      card.addEventListener("click", () => onclick(item));
      return card;
    });
    this.gauges = html("div", { class: "gauges" });
    this.total = html("p", { class: "total" });
    const capacities = table.capacities.map((text, j) => `${text}\u00a0${table.resources[j]}`);
    const knapsack = html("div", { class: "knapsack" }, this.total, this.gauges);
    if (!canPack) put(this.total, [`${words.capacity} `, html("b", {}, capacities.join(", "))]);
    const many = this.cards.length > MOST_LARGE_CARDS;
    const shelf = html("div", { class: classes("shelf", { many }) }, ...this.cards);
    this.element = html("div", { class: "lesson-items" }, shelf, knapsack);
  }

  /** @param {string[]} notes one for each item, or none */
  showNotes(notes) {
    for (const [item, note] of notes.entries())
      this.cards[item].append(html("span", { class: "note" }, note));
  }

  /** @param {Packing} packing */
  showPacking({ text, packed, fitting, gauges }) {
    for (const [item, card] of this.cards.entries()) {
      const isPacked = packed.includes(item);
      if (card.matches("button")) card.ariaPressed = `${isPacked}`;
      card.classList.toggle("packed", isPacked);
      const isMisfit = !isPacked && !fitting.includes(item);
      card.classList.toggle("misfit", isMisfit);
      const state = isPacked ? `✓ ${this.words.packed}` : isMisfit && this.words.no_room;
      card.querySelector(".state")?.replaceChildren(state || "");
    }
    put(this.total, [`${this.words.values} `, html("b", {}, text)]);
    const scale = Math.max(1, ...gauges.map(({ share }) => share));
    put(
      this.gauges,
      gauges.flatMap((gauge) => gaugeParts(gauge, scale)),
    );
  }
}

/** @param {Gauge} gauge @param {number} scale how many capacities the full width stands for */
function gaugeParts({ name, share, text, over }, scale) {
  const level = html("i", { style: `width: ${(100 * share) / scale}%` });
  const limit = scale > 1 && html("b", { style: `left: ${100 / scale}%` });
  return [
    html("span", { class: classes("meter", { over }), "aria-hidden": "true" }, level, limit),
    html("span", { class: classes("", { over }) }, `${text} ${name}`),
  ];
}
