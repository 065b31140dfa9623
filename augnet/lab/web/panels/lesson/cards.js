// The items as cards, and a gauge for each capacity. Python does all the sums.

import { html, put } from "../../../../view/player/web/dom.js";
import { bar } from "../../../../view/player/web/typesetting.js";

/** @import { Table } from "../../core/work.js" */
/** @import { Packing } from "../../../../view/player/web/guide/types.js" */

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
    this.cards = table.rows.map(([name, value, ...needs], item) =>
      html(
        canPack ? "button" : "div",
        { class: "card column", onclick: () => onclick(item) },
        html("span.name", name || `T${item + 1}`),
        html("span.value", html("small", ` ${words.value} `), value),
        needs.map((need, j) => html("span", ` ${need} ${table.resources[j]}`)),
        canPack && html("span.state"),
      ),
    );
    this.gauges = html("div.gauges");
    this.total = html("p.total");
    const capacities = table.capacities.map((text, j) => `${text}\u00a0${table.resources[j]}`);
    const knapsack = html("div.knapsack", this.total, this.gauges);
    if (!canPack) put(this.total, `${words.capacity} `, html("b", capacities.join(", ")));
    const many = this.cards.length > MOST_LARGE_CARDS;
    const shelf = html("div.shelf", { class: { many } }, this.cards);
    this.element = html("div.lesson-items.column", shelf, knapsack);
  }

  /** @param {string[]} notes one for each item, or none */
  showNotes(notes) {
    for (const [item, note] of notes.entries()) this.cards[item].append(html("span.note", note));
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
    put(this.total, `${this.words.values} `, html("b", text));
    const limit = 1 / Math.max(1, ...gauges.map(({ share }) => share));
    const lines = gauges.map(({ name, share, text, over }) => {
      const meter = bar([over ? "over" : "added", 0, share * limit], ["limit", limit, limit]);
      return [meter, html("span", { class: { fault: over } }, `${text} ${name}`)];
    });
    put(this.gauges, lines);
  }
}
