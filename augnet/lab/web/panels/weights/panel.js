// The Weights panel: change a weight or a signal at the step on show, and go on from there.

import { button, html, put } from "../../../../view/player/web/dom.js";
import {
  cross,
  hint,
  markFault,
  menu,
  row,
  scroller,
  setValue,
  textBox,
} from "../../core/elements.js";
import { addPanel } from "../../core/registry.js";
import { isSame } from "../../core/work.js";
import { Slider } from "./slider.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { Message } from "../../core/transports.js" */
/** @import { Change, RunPosition } from "../../core/work.js" */

/**
 * @typedef {{heading: string, meaning: string, label: string, edge: string[], value: string, codes: string[][]}} Signal
 *
 * @typedef {object} Controls What Python says can be changed at a place.
 * @property {RunPosition} at
 * @property {string} where
 * @property {string[]} names
 * @property {number[]} weights
 * @property {number[]} notches
 * @property {number[]} packed
 * @property {string} legend
 * @property {Signal[]} signals
 */

class WeightsPanel {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    /** @type {Controls | null} */
    this.controls = null;
    /** @type {Slider[]} */
    this.sliders = [];
    /** @type {(HTMLInputElement | HTMLSelectElement)[]} */
    this.signalFields = [];
    /** The item whose slider was touched last. Its bands come first. */
    this.latest = 0;
    this.where = html("p");
    this.list = html("div.lab-sliders");
    this.signals = html("div.lab-signals");
    this.changes = html("div.lab-changes");
    /** @type {HTMLSelectElement[]} */
    this.axisMenus = [];
    this.axes = html("div.row", { hidden: true });
    const more = html("details", html("summary", "Signals"), this.signals);
    more.addEventListener("toggle", () => more.open && more.scrollIntoView({ block: "nearest" }));
    this.legend = hint();
    const scroll = scroller(this.list, this.legend, this.axes, more, this.changes);
    this.element = html("div.lab-weights.column", this.where, scroll);
  }

  draw() {
    const { work, view, requests, pause } = this.lab;
    const { shown } = view;
    if (!shown) return;
    // The controls stay at the position of the latest change, until the student moves on.
    const where = work.held ? { at: work.held } : { stop: work.place.anchor };
    const command = { do: "controls", recipe: shown.recipe, ...where };
    const known = work.held && shown.controls;
    const controls = known || (view.isSettled && requests.result(command).reply.controls);
    if (controls && controls !== this.controls) this.show(controls);
    if (shown !== this.listed) this.listChanges(shown);
    this.axes.hidden = !view.map || !work.map;
    for (const [axis, choice] of this.axisMenus.entries()) setValue(choice, `${work.map?.[axis]}`);
    if (!controls || !view.isSettled) return;
    /** @param {Message} reply */
    const hear = ({ item, bands }) => bands && this.sliders[item]?.showBands(bands);
    const asked = { do: "bands", recipe: shown.recipe, at: controls.at, first: [this.latest] };
    requests.result(asked, hear, { pause });
  }

  /** @param {Controls} controls */
  show(controls) {
    const isSamePlace = String(controls.at) === String(this.controls?.at);
    const edges = (/** @type {Controls | null} */ some) =>
      some?.signals.map((signal) => signal.edge + signal.label).join();
    if (edges(controls) !== edges(this.controls)) this.listSignals(controls.signals);
    if (String(controls.names) !== String(this.controls?.names)) this.listAxes(controls.names);
    this.controls = controls;
    this.where.textContent = `A change acts from ${controls.where}.`;
    this.legend.textContent = controls.legend;
    if (this.sliders.length !== controls.names.length) {
      this.sliders = controls.names.map((_, item) => this.slider(item));
      this.list.replaceChildren(...this.sliders.map((slider) => slider.element));
    }
    /** @param {Element} part */
    const isHeld = (part) =>
      isSamePlace && this.lab.history.gesture !== null && part.contains(document.activeElement);
    for (const slider of this.sliders) {
      if (!isHeld(slider.element)) slider.track.classList.add("lab-stale");
      slider.show(controls, isHeld(slider.element));
    }
    for (const [index, field] of this.signalFields.entries()) {
      if (!isHeld(field)) setValue(field, controls.signals[index].value);
    }
    this.lab.requests.drop("bands");
  }

  /** @param {number} item */
  slider(item) {
    const touched = () => {
      if (!this.sliders[item].track.classList.contains("lab-stale")) return;
      this.latest = item;
      this.draw();
    };
    return new Slider(
      item,
      (value, dragging) => this.change({ item, value }, `weight-${item}`, dragging),
      touched,
    );
  }

  /** @param {string[]} names */
  listAxes(names) {
    /** @param {number[] | null} map */
    const showMap = (map) => {
      this.lab.note({ map, place: { ...this.lab.work.place, mapOn: true } });
      document.getElementById("stage")?.scrollIntoView({ block: "nearest" });
    };
    /** Choosing the other axis's item swaps the two. @param {number} axis @param {number} item */
    const choose = (axis, item) => {
      const map = this.lab.work.map ?? [];
      showMap(map.map((own, way) => (way === axis ? item : own === item ? map[axis] : own)));
    };
    const choices = names.map((name, item) => [String(item), name]);
    this.axisMenus = ["across", "up"].map((way, axis) =>
      menu(choices, (item) => choose(axis, Number(item)), {
        "aria-label": `Item ${way} the map`,
        class: "fill",
      }),
    );
    const show = button("Map", () => showMap(this.lab.work.map), {
      title: "Show the weight map. A click on it sets both weights.",
    });
    put(this.axes, show, "of", this.axisMenus[0], "and", this.axisMenus[1]);
  }

  /** @param {Signal[]} signals */
  listSignals(signals) {
    this.signalFields = signals.map(({ edge, codes, label, heading }) => {
      const name = `${heading}: ${label}`;
      /** @param {string} text */
      const set = (text) => {
        const value = text.trim() ? Number(text.replace(",", ".")) : NaN;
        const isGood = Number.isFinite(value) && (value >= 0 || codes.length > 0);
        markFault(field, isGood ? undefined : "A signal is a number of 0 or more.");
        if (isGood) this.change({ edge, value }, `signal-${edge}`);
      };
      const choices = codes.map(([code, words]) => [code, `${code}: ${words}`]);
      const field = codes.length
        ? menu(choices, set, { "aria-label": name })
        : textBox(name, set, { inputmode: "decimal" });
      return field;
    });
    const rows = signals.flatMap(({ heading, meaning, label }, index) => [
      heading !== signals[index - 1]?.heading && hint(html("b", `${heading}. `), meaning),
      html("label", html("span.clipped", label), this.signalFields[index]),
    ]);
    const none = "None is on its way here. Step by pass or by signal to catch one.";
    put(this.signals, rows, !signals.length && hint(none));
  }

  /** @param {Message} shown */
  listChanges(shown) {
    this.listed = shown;
    /** @param {Change} [gone] by default all */
    const takeBack = (gone) => {
      this.lab.sidebar.heading.focus(); // the button is about to go
      const { changes } = this.lab.work.recipe;
      this.lab.revise({ changes: changes.filter((change) => gone && !isSame(change, gone)) });
    };
    const rows = shown.changes.map((/** @type {string} */ words, /** @type {number} */ index) => {
      const remove = cross(`Take back: ${words}`, () => takeBack(shown.recipe.changes[index]));
      return html("li.row.spread", html("span", words), remove);
    });
    const clear = button("Take all back", () => takeBack());
    const heading = row(html("h3.fill", "Your changes"), clear);
    put(this.changes, rows.length ? [heading, html("ul", rows)] : []);
  }

  /** @param {Omit<Change, "at">} change @param {string} gesture */
  change(change, gesture, dragging = false) {
    if (this.controls)
      this.lab.view.change([{ at: this.controls.at, ...change }], { gesture, dragging });
  }
}

addPanel({
  name: "Weights",
  order: 20,
  hint: "Drag a weight, or change a signal",
  icon: "M3 7h18M3 17h18M15 3.5v7M8 13.5v7",
  create: (lab) => new WeightsPanel(lab),
});
