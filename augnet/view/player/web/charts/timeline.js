// KV by epoch, with greedy, the optimum and the bound. It is also the slider.

import { byId, clamp, classes, measured, put, svg } from "../dom.js";
import { order } from "../recording.js";

/** @import { Epoch, Scene, Stop } from "../types.js" */
/** @typedef {{span: string, epochs: Epoch[], first: number, last: number}} Slot */

const EDGE = 14;
const LINE = 15; // the height of a label

export class Timeline {
  /** @param {Scene} scene */
  constructor(scene) {
    const { recording, repeats } = scene;
    const { epochs, references } = recording.data;
    this.scene = scene;
    const { width, height } = measured(byId("chart"));
    this.width = width;
    this.height = height;
    /** @type {Slot[]} */
    this.slots = recording.board(repeats).columns.map(([span, from, to]) => {
      const own = epochs.slice(from - epochs[0].k, to - epochs[0].k + 1);
      return { span, epochs: own, first: own[0].phases[0], last: own[own.length - 1].phases[1] };
    });
    const open = recording.steps.filter((step) => step.k > (epochs.at(-1)?.k ?? 0));
    if (open.length) {
      const [first, last] = [open[0].phase, open[open.length - 1].phase];
      this.slots.push({ span: `${open[0].k}`, epochs: [], first, last });
    }
    this.lines = references.filter(({ term }) => term !== "AugNN");
    const longest = Math.max(0, ...this.lines.map(({ term, text }) => (term + text).length));
    this.right = this.width - 8.5 * longest - 16;
    this.pitch = (this.right - 2 * EDGE - 66) / Math.max(this.slots.length, 1);
    const packings = this.lines.filter(({ term }) => term !== "bound");
    const values = [...epochs.filter((e) => e.feasible), ...packings].map(({ value }) => value);
    this.low = values.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
    this.high = values.reduce((a, b) => Math.max(a, b), 0);
    // A far bound would press the epochs flat, so it stands above a break in the scale.
    const bound = this.lines.find(({ term }) => term === "bound")?.value ?? 0;
    this.broken = this.high > this.low && bound - this.high > 0.6 * (this.high - this.low);
    if (!this.broken) this.high = Math.max(this.high, bound);
    this.floor = this.height - 19;
  }

  /** An epoch's point lies where it ends. @param {Stop} stop */
  x(stop) {
    if (stop.kind === "result") return this.right - EDGE;
    const place = this.slots.findLastIndex(({ first }) => first <= order(stop));
    if (place < 0) return EDGE;
    const { first, last } = this.slots[place];
    return EDGE + (place + clamp((stop.phase - first) / (last - first || 1), 0, 1)) * this.pitch;
  }

  /** @param {number} value */
  y(value) {
    const share =
      this.high > this.low ? clamp((value - this.low) / (this.high - this.low), 0, 1) : 0.5;
    const top = this.broken ? 24 : 8;
    if (this.broken && value > this.high) return 5;
    return this.floor - 9 - share * (this.floor - 9 - top);
  }

  /** The stop nearest to a share of the chart's width. @param {Stop[]} stops @param {number} share */
  nearest(stops, share) {
    const wanted = share * this.width;
    let [low, high] = [0, stops.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.x(stops[middle]) < wanted) low = middle;
      else high = middle;
    }
    return wanted - this.x(stops[low]) <= this.x(stops[high]) - wanted ? stops[low] : stops[high];
  }

  /** @param {boolean} spoilers whether to show the epochs ahead, and learning's steps */
  draw(spoilers) {
    const x = this.x(this.scene.stop);
    put(byId("chart"), [
      ...this.references(),
      this.broken && svg("path", { class: "break", d: `M${this.right - 46} 5v4l-6 2 12 5-6 2v6` }),
      svg("path", { class: "track", d: `M${EDGE} ${this.floor}H${this.right - EDGE}` }),
      svg("path", { class: "track done", d: `M${EDGE} ${this.floor}H${x}` }),
      svg("path", { class: "cursor", d: `M${x} 2V${this.floor}` }),
      ...this.points(spoilers),
      this.scene.recording.result &&
        svg("text", { x: this.right - EDGE + 8, y: this.height - 1, class: "tick" }, "result"),
      svg("circle", { class: "thumb", cx: x, cy: this.floor, r: 5.5 }),
    ]);
  }

  references() {
    let below = this.height + 4;
    const ordered = this.lines.toSorted((a, b) => a.value - b.value);
    return ordered.map(({ term, value, text }, place) => {
      const y = this.y(value);
      below = Math.max(Math.min(y, below - LINE), 7 + LINE * (ordered.length - 1 - place));
      const d = `M${EDGE} ${y}H${this.right - 8}L${this.right} ${below}`;
      const label = { x: this.right + 5, y: below + 5, "data-term": term };
      const parts = [svg("path", { d }), svg("text", label, `${term} ${text}`)];
      return svg("g", { class: `reference ${term}` }, ...parts);
    });
  }

  /** @param {boolean} spoilers */
  points(spoilers) {
    const { stop, step } = this.scene;
    const longest = this.slots.reduce((most, { span }) => Math.max(most, span.length), 0);
    const every = Math.ceil((8 * longest + 14) / this.pitch);
    const [past, all] = /** @type {string[][]} */ ([[], []]);
    const marks = this.slots.flatMap(({ span, epochs, last }, place) => {
      const x = EDGE + (place + 1) * this.pitch;
      const roomy = place % every === 0 && x + 4 * span.length < this.right - 48;
      const tick = roomy && svg("text", { x, y: this.height - 1, class: "tick epoch" }, span);
      const [epoch, ahead] = [epochs.at(-1), last > order(stop)];
      if (!epoch?.feasible || (ahead && !spoilers)) return [tick];
      const y = this.y(epoch.value);
      for (const line of ahead ? [all] : [all, past]) line.push(`${x},${y}`);
      const { repeat, improves } = epoch;
      const here = epoch.k === step.k && !ahead;
      const r = clamp(this.pitch / 3, 1.5, 5) + (improves || here ? 1.5 : 0);
      const name = classes("point", { ahead, repeat, improves });
      const signs = spoilers ? [...new Map(epochs.flatMap((one) => one.marks))] : [];
      const title = [`${span}: ${epoch.text}`, ...signs.map((sign) => sign.join(" "))].join("\n");
      const spacious = this.pitch > 9 * epoch.text.length + 50;
      const marked = spacious || here ? signs.map(([sign]) => ` ${sign}`).join("") : "";
      const label = { x: x - 8, y: y < 14 ? y + 17 : y - 7, class: classes("value", { here }) };
      return [
        tick,
        svg("circle", { cx: x, cy: y, r, class: name }, svg("title", {}, title)),
        !ahead && (here || spacious) && svg("text", label, epoch.text + marked),
      ];
    });
    return [
      svg("polyline", { class: "values ahead", points: all.join(" ") }),
      svg("polyline", { class: "values", points: past.join(" ") }),
      ...marks,
    ];
  }
}
