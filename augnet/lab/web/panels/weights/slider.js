// One item's weight: a slider over the bands in which the epoch packs the same, and a box.

import { html, put } from "../../../../view/player/web/dom.js";
import { markFault, setValue, textBox } from "../../core/elements.js";

/** @import { Controls } from "./panel.js" */

/** @typedef {{first: number, last: number, packed: number[], value: string, items: string}} Band */

export class Slider {
  /**
   * @param {number} item
   * @param {(weight: number, dragging: boolean) => void} set
   * @param {() => void} touched
   */
  constructor(item, set, touched) {
    this.item = item;
    /** @type {number[]} */
    this.notches = [];
    /** @type {Band[]} */
    this.bands = [];
    this.name = html("span.clipped");
    this.track = html("div.lab-track", { "aria-hidden": "true" });
    this.range = html("input", { type: "range", min: 0, onfocus: touched });
    this.box = textBox("", (text) => this.typed(text, set), {
      inputmode: "decimal",
      onfocus: touched,
    });
    this.range.addEventListener("input", () => {
      const weight = this.notches[this.range.valueAsNumber];
      this.box.value = String(weight);
      markFault(this.box);
      this.point();
      set(weight, true);
    });
    const slide = html("div.lab-slide", this.track, this.range);
    this.element = html("div.lab-weight", this.name, slide, this.box);
  }

  /** @param {Controls} controls @param {boolean} isHeld by the user, who is then ahead of Python */
  show({ names, weights, notches, packed }, isHeld) {
    const [name, weight] = [names[this.item], weights[this.item]];
    this.notches = notches;
    this.name.textContent = this.name.title = name;
    this.name.classList.toggle("lab-packed", packed.includes(this.item));
    this.range.ariaLabel = `Weight of ${name}`;
    this.box.ariaLabel = `Weight of ${name}, as a number`;
    this.range.max = String(notches.length - 1);
    if (isHeld) return;
    setValue(this.box, String(Number(weight.toPrecision(3))));
    markFault(this.box);
    this.moveTo(weight);
  }

  /** @param {Band[]} bands */
  showBands(bands) {
    this.bands = bands;
    const spans = bands.map(({ first, last, value, packed }) => {
      const share = (last - first + 1) / this.notches.length;
      const marks = { "lab-packed": packed.includes(this.item) };
      const text = 26 * share > value.length + 0.5 && value;
      return html("span", { class: marks, style: `width: ${100 * share}%` }, text);
    });
    put(this.track, spans).classList.remove("lab-stale");
    this.point();
  }

  /** @param {string} text @param {(weight: number, dragging: boolean) => void} set */
  typed(text, set) {
    const weight = Number(text.replace(",", "."));
    const isGood = weight >= 1e-100 && weight <= 1e100;
    markFault(this.box, isGood ? undefined : "A weight is a number above 0.");
    if (!isGood) return;
    this.moveTo(weight);
    set(weight, false);
  }

  /** @param {number} weight */
  moveTo(weight) {
    const misses = this.notches.map((notch) => Math.abs(Math.log(notch / weight)));
    this.range.value = String(misses.indexOf(Math.min(...misses)));
    this.point();
  }

  // What the thumb stands on, for a screen reader; and where the flips are, for the pointer.
  point() {
    const here = this.bands.find(({ last }) => this.range.valueAsNumber <= last);
    this.range.ariaValueText =
      this.box.value + (here ? `, packs ${here.items}, worth ${here.value}` : "");
    this.range.title = this.bands
      .map(
        ({ first, last, items, value }) =>
          `${this.notches[first]} to ${this.notches[last]}: ${items} (${value})`,
      )
      .join("\n");
  }
}
