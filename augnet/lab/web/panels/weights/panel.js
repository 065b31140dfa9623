// The Weights panel: change a weight or a signal at the step on show, and go on from there.

import { button, byId, html, put } from "../../../../view/player/web/dom.js";
import { cross, hint, menu, numberBox, row, setChoices, setValue } from "../../core/elements.js";
import { addPanel } from "../../core/registry.js";
import { isSame } from "../../core/work.js";
import { Slider } from "./slider.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { Message } from "../../core/transports.js" */
/** @import { Change, RunPosition } from "../../core/work.js" */

/**
 * @typedef {{heading: string, meaning: string, label: string, edge: string[], value: string, codes: string[][]}} Signal
 *
 * @typedef {object} Controls What Python says can be changed at a position.
 * @property {RunPosition} at
 * @property {string} where
 * @property {string[]} names
 * @property {number[]} weights
 * @property {number[]} notches
 * @property {number[]} packed
 * @property {string} legend
 * @property {Signal[]} signals
 */

export class WeightsPanel {
  hint = "Drag a weight, or change a signal";
  icon = "M3 7h18M3 17h18M15 3.5v7M8 13.5v7";
  /** @type {Controls | undefined} */ controls;
  /** @type {Slider[]} */ sliders = [];
  /** The item whose slider was touched last. Its bands come first. */
  latest = 0;
  where = html("p");
  list = html("div.lab-sliders");
  legend = hint();
  signals = html("div.lab-signals");
  changes = html("div.lab-changes");

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    this.axes = ["across", "up"].map((way, axis) => {
      const look = { "aria-label": `Item ${way} the map`, class: "fill" };
      return menu([], (item) => this.showMap(axis, Number(item)), look);
    });
    const title = "Show the weight map. A click on it sets both weights.";
    const show = button("Map", () => this.showMap(), { title });
    this.map = row(show, "of", this.axes[0], "and", this.axes[1]);
    const more = html("details", html("summary", "Signals"), this.signals);
    more.addEventListener("toggle", () => more.open && more.scrollIntoView({ block: "nearest" }));
    const scroll = html("div.lab-scroll", this.list, this.legend, this.map, more, this.changes);
    this.element = html("div.lab-weights.column", this.where, scroll);
  }

  draw() {
    const { work, view, requests, pause } = this.lab;
    const recipe = view.shown?.recipe;
    this.map.hidden = !view.map || !work.map;
    // The controls stay at the position of the latest change, until the student moves on.
    const command = { do: "controls", recipe, at: work.held, stop: work.place.anchor };
    const controls = /** @type {Controls} */ (view.isSettled ? requests.result(command).reply : {});
    if (!controls.at) return;
    if (controls !== this.controls) this.show(controls);
    const items = Object.entries(controls.names);
    for (const [axis, select] of this.axes.entries())
      setChoices(select, items, `${work.map?.[axis]}`);
    /** @param {Message} reply */
    const hear = ({ item, bands }) => bands && this.sliders[item]?.showBands(bands);
    const bands = { do: "bands", recipe, at: controls.at, first: [this.latest] };
    requests.result(bands, hear, { pause });
  }

  /** @param {Controls} controls */
  show(controls) {
    const isInGesture = isSame(controls.at, this.controls?.at) && this.lab.history.gesture !== null;
    /** The control that the student holds is ahead of Python. @param {Element} part */
    const isHeld = (part) => isInGesture && part.contains(document.activeElement);
    this.controls = controls;
    this.lab.requests.drop("bands");
    put(this.where, `A change acts from ${controls.where}.`);
    put(this.legend, controls.legend);
    if (this.sliders.length !== controls.names.length) {
      this.sliders = controls.names.map((_, item) => new Slider(item, this));
      put(this.list, ...this.sliders.map((slider) => slider.element));
    }
    for (const slider of this.sliders) slider.show(controls, isHeld(slider.element));
    const none = hint("None is on its way here. Step by pass or by signal to catch one.");
    const rows = controls.signals.map((signal, index, all) =>
      this.signalRow(signal, all[index - 1]),
    );
    const focused = this.signals.querySelector(":focus")?.ariaLabel;
    if (!isHeld(this.signals)) put(this.signals, rows.length ? rows : none);
    for (const label of this.signals.querySelectorAll("label"))
      if (label.control?.ariaLabel === focused) label.control?.focus();
    this.listChanges(/** @type {Message} */ (this.lab.view.shown));
  }

  /** Choosing the other axis's item swaps the two. @param {number} [axis] @param {number} [item] */
  showMap(axis = -1, item = -1) {
    const { map: before, place } = this.lab.work;
    const map = before?.map((own, way) =>
      way === axis ? item : own === item ? before[axis] : own,
    );
    this.lab.note({ map, place: { ...place, mapOn: true } });
    byId("stage").scrollIntoView({ block: "nearest" });
  }

  /** @param {Signal} signal @param {Signal} [before] */
  signalRow({ edge, codes, label, heading, meaning, value }, before) {
    const name = `${heading}: ${label}`;
    /** @param {number | string} to */
    const set = (to) => this.change({ edge, value: Number(to) }, `signal-${edge}`);
    const field = codes.length
      ? menu(codes, set, { "aria-label": name })
      : numberBox(name, 0, "A signal is a number of 0 or more.", set);
    setValue(field, value);
    const lead = heading !== before?.heading && hint(html("b", `${heading}. `), meaning);
    return [lead, html("label", html("span.clipped", label), field)];
  }

  /** @param {Message} shown */
  listChanges({ changes, recipe }) {
    /** @param {Change} [gone] by default all */
    const takeBack = (gone) => {
      this.lab.sidebar.heading.focus(); // the button is about to go
      const kept = this.lab.work.recipe.changes.filter((one) => gone && !isSame(one, gone));
      this.lab.revise({ changes: kept });
    };
    const rows = changes.map((/** @type {string} */ words, /** @type {number} */ index) => {
      const remove = cross(`Take back: ${words}`, () => takeBack(recipe.changes[index]));
      return html("li.row.spread", html("span", words), remove);
    });
    const clear = button("Take all back", () => takeBack());
    put(
      this.changes,
      rows.length > 0 && [row(html("h3.fill", "Your changes"), clear), html("ul", rows)],
    );
  }

  /** @param {Omit<Change, "at">} change @param {string} gesture */
  change(change, gesture, dragging = false) {
    const { at } = /** @type {Controls} */ (this.controls);
    this.lab.view.change([{ at, ...change }], { gesture, dragging });
  }
}

addPanel("Weights", 20, WeightsPanel);
