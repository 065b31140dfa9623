// The pinned run and the current one, side by side in a strip below the player.

import { button, make, refill, shape } from "../../core/elements.js";
import { addPanel } from "../../core/registry.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { RunPosition } from "../../core/edit-history.js" */

/** @typedef {{apart: string, outcome: string, points: [k: number, value: number][]}} Side */

const [WIDTH, HEIGHT, MARGIN] = [240, 84, 8];

class PinStrip {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    /** @type {RunPosition | null} */
    this.divergence = null;
    this.words = make("div", { className: "lab-sides", "aria-live": "polite" });
    this.chart = make("div", { className: "lab-chart" });
    this.go = button("Go there", () => this.divergence && lab.goTo(this.divergence));
    const swap = button("Swap", () => this.swap());
    const unpin = button("Unpin", () => this.press());
    const actions = make("div", { className: "lab-actions" }, this.go, swap, unpin);
    const properties = { id: "lab-pin", "aria-label": "Pinned run and this one", hidden: true };
    this.strip = make("section", properties, this.words, this.chart, actions);
    document.body.append(this.strip);
    lab.addEventListener("picture", () => this.refresh());
  }

  get isPressed() {
    return this.lab.history.pinned !== null;
  }

  press() {
    const { history } = this.lab;
    history.pinned = history.pinned ? null : history.good;
    this.lab.draw();
    this.refresh();
  }

  swap() {
    const { history } = this.lab;
    const { pinned } = history;
    history.pinned = history.good;
    if (pinned) this.lab.edit({ stoppedAt: undefined, ...pinned });
  }

  refresh() {
    const { history } = this.lab;
    // A pin belongs to its problem, and a run of another has nothing to be compared with.
    if (history.pinned?.problemId !== history.good.problemId) history.pinned = null;
    const { pinned, good } = history;
    this.strip.hidden = !pinned;
    if (!pinned) return;
    this.lab.requests.ask({ do: "compare", pinned, recipe: good }, (reply) => {
      const { sides, sentence, k, label, error } = reply;
      if (error) return void refill(this.words, make("p", { className: "lab-fault" }, error));
      this.divergence = reply.at;
      this.go.disabled = !this.divergence;
      refill(this.words, ...sides.flatMap(sideWords), make("p", {}, sentence));
      refill(this.chart, label && chart(sides, k, label));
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
 * @param {string} label
 */
function chart(sides, parted, label) {
  const all = sides.flatMap((side) => side.points.map(([, value]) => value));
  const [low, high] = [Math.min(...all), Math.max(...all)];
  const epochs = Math.max(1, ...sides.map((side) => side.points.at(-1)?.[0] ?? 1));
  const x = (/** @type {number} */ k) =>
    MARGIN + ((WIDTH - 2 * MARGIN) * (k - 1)) / (epochs - 1 || 1);
  const y = (/** @type {number} */ value) =>
    MARGIN + (HEIGHT - 4 * MARGIN) * (high > low ? (high - value) / (high - low) : 0.5);
  const lines = sides.map((side, index) => {
    const points = side.points.map(([k, value]) => [x(k), y(value)]);
    const marks = (epochs > 40 ? [] : points).map(([cx, cy]) =>
      index
        ? shape("circle", { cx, cy, r: 2.5 })
        : shape("rect", { x: cx - 4, y: cy - 4, width: 8, height: 8 }),
    );
    const line = shape("polyline", { points: points.join(" ") });
    return shape("g", { class: `lab-side-${index}` }, line, ...marks);
  });
  return shape(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label },
    parted !== null && shape("line", { x1: x(parted), x2: x(parted), y2: HEIGHT - 2 * MARGIN }),
    ...lines,
    shape("text", { x: WIDTH / 2, y: HEIGHT - 2 }, label),
  );
}

addPanel({
  name: "Pin",
  order: 40,
  hint: "Pin this run, and set the next beside it",
  icon: "M8 3h8M9 3v7l-3 4h12l-3-4V3M12 14v7",
  create: (lab) => new PinStrip(lab),
});
