// The pinned run and the current one, side by side in a strip below the player.

import { button, make, refill, shape } from "./parts.js";

/** @import { Lab } from "./lab.js" */
/** @import { Place } from "./work.js" */

/** @typedef {{apart: string, outcome: string, values: (number | null)[]}} Side */

const [WIDTH, HEIGHT, MARGIN] = [240, 84, 8];

export class PinStrip {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    /** @type {Place | null} */
    this.parting = null;
    this.words = make("div", { className: "lab-sides", "aria-live": "polite" });
    this.chart = make("div", { className: "lab-chart" });
    this.go = button("Go there", () => this.parting && lab.goTo(this.parting));
    const swap = button("Swap", () => this.swap());
    const unpin = button("Unpin", () => this.toggle());
    const actions = make("div", { className: "lab-actions" }, this.go, swap, unpin);
    const properties = { id: "lab-pin", "aria-label": "Pinned run and this one", hidden: true };
    this.element = make("section", properties, this.words, this.chart, actions);
  }

  toggle() {
    const { work } = this.lab;
    work.pinned = work.pinned ? null : work.good;
    this.lab.draw();
    this.refresh();
  }

  swap() {
    const { work } = this.lab;
    const { pinned } = work;
    work.pinned = work.good;
    if (pinned) this.lab.edit(pinned);
  }

  refresh() {
    const { pinned, good } = this.lab.work;
    this.element.hidden = !pinned;
    if (!pinned) return;
    this.lab.python.ask({ do: "compare", pinned, recipe: good }, (reply) => {
      const { sides, sentence, k, error } = reply;
      if (error) return void refill(this.words, make("p", { className: "lab-fault" }, error));
      this.parting = reply.at;
      this.go.disabled = !this.parting;
      refill(this.words, ...sides.flatMap(sideWords), make("p", {}, sentence));
      refill(this.chart, chart(sides, k));
    });
  }
}

/** @param {Side} side @param {number} index */
function sideWords({ apart, outcome }, index) {
  const name = make("b", { className: `lab-side-${index}` }, index ? "● This run" : "□ Pinned");
  return [name, ...[apart, outcome].map((title) => make("span", { title }, title))];
}

/**
 * The value of each epoch in both runs, with a line where they part.
 * @param {Side[]} sides
 * @param {number | null} parted
 */
function chart(sides, parted) {
  const all = sides.flatMap((side) => side.values).filter((value) => value !== null);
  const [low, high] = [Math.min(...all), Math.max(...all)];
  const epochs = Math.max(...sides.map((side) => side.values.length));
  const x = (/** @type {number} */ k) =>
    MARGIN + ((WIDTH - 2 * MARGIN) * (k - 1)) / (epochs - 1 || 1);
  const y = (/** @type {number} */ value) =>
    MARGIN + (HEIGHT - 4 * MARGIN) * (high > low ? (high - value) / (high - low) : 0.5);
  const lines = sides.map((side, index) => {
    const points = side.values.flatMap((value, place) =>
      value === null ? [] : [[x(place + 1), y(value)]],
    );
    const marks = (epochs > 40 ? [] : points).map(([cx, cy]) =>
      index
        ? shape("circle", { cx, cy, r: 2.5 })
        : shape("rect", { x: cx - 4, y: cy - 4, width: 8, height: 8 }),
    );
    const line = shape("polyline", { points: points.join(" ") });
    return shape("g", { class: `lab-side-${index}` }, line, ...marks);
  });
  const label = `value in epochs 1 to ${epochs}`;
  return shape(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label },
    parted !== null && shape("line", { x1: x(parted), x2: x(parted), y2: HEIGHT - 2 * MARGIN }),
    ...lines,
    shape("text", { x: WIDTH / 2, y: HEIGHT - 2 }, label),
  );
}
