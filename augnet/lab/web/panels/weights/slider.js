// One item's weight: a slider over the bands in which the epoch packs the same, and a box.

import { make, refill, setValue, textBox } from "../../core/elements.js";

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
    this.name = make("span", { className: "lab-item" });
    this.track = make("div", { className: "lab-track", "aria-hidden": "true" });
    this.range = make("input", { type: "range", min: 0, onfocus: touched });
    this.box = textBox("", (text) => this.typed(text, set), {
      inputMode: "decimal",
      onfocus: touched,
    });
    this.range.addEventListener("input", () => {
      const weight = this.notches[this.range.valueAsNumber];
      this.box.value = String(weight);
      this.box.removeAttribute("aria-invalid");
      this.point();
      set(weight, true);
    });
    const slide = make("div", { className: "lab-slide" }, this.track, this.range);
    this.element = make("div", { className: "lab-weight" }, this.name, slide, this.box);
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
    this.box.removeAttribute("aria-invalid");
    this.moveTo(weight);
  }

  /** @param {Band[]} bands */
  showBands(bands) {
    this.bands = bands;
    const spans = bands.map(({ first, last, value, packed }) => {
      const share = (last - first + 1) / this.notches.length;
      const className = packed.includes(this.item) ? "lab-packed" : "";
      const band = make("span", { className }, 26 * share > value.length + 0.5 && value);
      band.style.width = `${100 * share}%`;
      return band;
    });
    refill(this.track, ...spans).classList.remove("lab-stale");
    this.point();
  }

  /** @param {string} text @param {(weight: number, dragging: boolean) => void} set */
  typed(text, set) {
    const weight = Number(text.replace(",", "."));
    const isGood = weight >= 1e-100 && weight <= 1e100;
    this.box.ariaInvalid = isGood ? null : "true";
    this.box.title = isGood ? "" : "A weight is a number above 0.";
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
