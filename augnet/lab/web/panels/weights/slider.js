// One item's weight: a slider over the bands in which the epoch packs the same, and a box.

import { html, put } from "../../../../view/player/web/dom.js";
import { markFault, numberBox, setValue } from "../../core/elements.js";

/** @import { Controls, WeightsPanel } from "./panel.js" */

/** @typedef {{first: number, last: number, packed: number[], value: string, items: string}} Band */

export class Slider {
  /** @type {number[]} */ notches = [];
  /** @type {Band[]} */ bands = [];
  name = html("span.clipped");
  track = html("div.lab-track", { "aria-hidden": "true" });
  range = html("input", { type: "range", min: 0 });

  /** @param {number} item @param {WeightsPanel} panel */
  constructor(item, panel) {
    this.item = item;
    this.box = numberBox("", 1e-100, "A weight is a number above 0.", (value) => {
      this.moveTo(value);
      panel.change({ item, value }, `weight-${item}`);
    });
    this.range.oninput = () => {
      const value = this.notches[this.range.valueAsNumber];
      this.setWeight(value);
      panel.change({ item, value }, `weight-${item}`, true);
    };
    this.range.onfocus = this.box.onfocus = () => {
      if (this.track.matches(".lab-stale")) panel.latest = item;
      panel.draw();
    };
    const slide = html("div.lab-slide", this.track, this.range);
    this.element = html("div.lab-weight", this.name, slide, this.box);
  }

  /** @param {Controls} controls @param {boolean} isHeld by the user, who is then ahead of Python */
  show({ names, weights, notches, packed }, isHeld) {
    const name = names[this.item];
    this.notches = notches;
    this.name.textContent = this.name.title = name;
    this.name.classList.toggle("lab-packed", packed.includes(this.item));
    this.range.ariaLabel = `Weight of ${name}`;
    this.box.ariaLabel = `Weight of ${name}, as a number`;
    this.range.max = String(notches.length - 1);
    if (isHeld) return;
    this.track.classList.add("lab-stale");
    this.setWeight(weights[this.item]);
  }

  /** @param {Band[]} bands */
  showBands(bands) {
    const { notches } = this;
    this.bands = bands;
    const spans = bands.map(({ first, last, value, packed }) => {
      const share = (last - first + 1) / notches.length;
      const look = {
        class: { "lab-packed": packed.includes(this.item) },
        style: `width: ${100 * share}%`,
      };
      return html("span", look, 26 * share > value.length + 0.5 && value);
    });
    put(this.track, spans).classList.remove("lab-stale");
    const flips = bands.map(
      (b) => `${notches[b.first]} to ${notches[b.last]}: ${b.items} (${b.value})`,
    );
    this.range.title = flips.join("\n");
    this.moveTo(notches[this.range.valueAsNumber]);
  }

  /** @param {number} weight */
  setWeight(weight) {
    setValue(this.box, String(Number(weight.toPrecision(3))));
    markFault(this.box);
    this.moveTo(weight);
  }

  /** Move the thumb, and tell a screen reader what it stands on. @param {number} weight */
  moveTo(weight) {
    const misses = this.notches.map((notch) => Math.abs(Math.log(notch / weight)));
    this.range.valueAsNumber = misses.indexOf(Math.min(...misses));
    const here = this.bands.find(({ last }) => this.range.valueAsNumber <= last);
    const outcome = here ? `, packs ${here.items}, worth ${here.value}` : "";
    this.range.ariaValueText = this.box.value + outcome;
  }
}
