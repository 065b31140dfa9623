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
import { Slider } from "./slider.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { Message } from "../../core/transports.js" */
/** @import { Change, RunPosition } from "../../core/edit-history.js" */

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
    const { map } = this.lab.view;
    this.axes.hidden = !map;
    for (const [axis, choice] of this.axisMenus.entries()) setValue(choice, `${map?.items[axis]}`);
  }

  /**
   * The controls stay at the place of the latest change, until the user moves on.
   * @param {Message} [picture]
   */
  refresh(picture) {
    if (picture?.controls && this.lab.view.held) this.show(picture.controls);
    else this.moved();
    this.listChanges();
  }

  moved() {
    const { history, view, requests } = this.lab;
    const where = view.held ? { at: view.held } : { stop: view.stop };
    requests.drop("bands");
    requests.ask(
      { do: "controls", recipe: history.good, ...where },
      (reply) => reply.controls && this.show(reply.controls),
    );
  }

  askBands(pause = 0) {
    const { requests, history } = this.lab;
    const command = {
      do: "bands",
      recipe: history.good,
      at: this.controls?.at,
      first: [this.latest],
    };
    requests.ask(command, ({ item, bands }) => bands && this.sliders[item].showBands(bands), {
      pause,
    });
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
    this.askBands(this.lab.pause);
  }

  /** @param {number} item */
  slider(item) {
    const touched = () => {
      this.latest = item;
      const { track } = this.sliders[item];
      if (track.classList.contains("lab-stale")) this.askBands();
    };
    return new Slider(
      item,
      (value, dragging) => this.change({ item, value }, `weight-${item}`, dragging),
      touched,
    );
  }

  /** @param {string[]} names */
  listAxes(names) {
    const { view } = this.lab;
    /** Choosing the other axis's item swaps the two. @param {number} axis @param {number} item */
    const choose = (axis, item) => {
      const [same, other] = axis ? view.map.items.toReversed() : view.map.items;
      const items = [item, item === other ? same : other];
      view.showMap(axis ? items.toReversed() : items);
    };
    const choices = names.map((name, item) => [String(item), name]);
    this.axisMenus = ["across", "up"].map((way, axis) =>
      menu(choices, (item) => choose(axis, Number(item)), {
        "aria-label": `Item ${way} the map`,
        class: "fill",
      }),
    );
    const show = button("Map", () => view.showMap(view.map.items), {
      title: "Show the weight map. A click on it sets both weights.",
    });
    put(this.axes, show, "of", this.axisMenus[0], "and", this.axisMenus[1]);
    this.draw();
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

  listChanges() {
    const { changes } = this.lab.history.good;
    /** @param {Change[]} kept */
    const keep = (kept) => {
      this.lab.sidebar.heading.focus(); // the button is about to go
      this.lab.edit({ changes: kept });
    };
    const rows = this.lab.changeLabels.map((words, index) => {
      const remove = cross(`Take back: ${words}`, () => keep(changes.toSpliced(index, 1)));
      return html("li.row.spread", html("span", words), remove);
    });
    const clear = button("Take all back", () => keep([]));
    const heading = row(html("h3.fill", "Your changes"), clear);
    put(this.changes, rows.length ? [heading, html("ul", rows)] : []);
  }

  /** @param {Omit<Change, "at">} change @param {string} gesture */
  change(change, gesture, dragging = false) {
    if (this.controls)
      this.lab.view.change([{ at: this.controls.at, ...change }], gesture, dragging);
  }
}

addPanel({
  name: "Weights",
  order: 20,
  hint: "Drag a weight, or change a signal",
  icon: "M3 7h18M3 17h18M15 3.5v7M8 13.5v7",
  create: (lab) => new WeightsPanel(lab),
});
