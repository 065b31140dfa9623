// The chart of the packed value by epoch, which is also the player's position slider.

import { byId, clamp, classes, html, measured, put, svg } from "../dom.js";
import { order } from "../recording.js";
import { labelled, prose } from "../typesetting.js";
import { referenceLines, ValueScale } from "./value_scale.js";

/** @import { Epoch, Scene, Stop } from "../types.js" */
/**
 * One epoch, or a fold of repeats. `first` and `last` are phases, and `k` is given for an epoch
 * whose steps are not loaded.
 * @typedef {Pick<Epoch, "value" | "text" | "best" | "repeat" | "improves" | "feasible">} Point
 * @typedef {{span: string, point?: Point, marks: string[][], first: number, last: number,
 *   k?: number, width?: number}} Slot
 */

const EDGE = 14;

/** The slots of a whole trace. @param {Scene} scene @returns {Slot[]} */
function slotsOf({ recording, data: { epochs }, repeats, player }) {
  let done = 0;
  const slots = recording.board(repeats).columns.map(([span, from, to]) => {
    const own = epochs.slice(done, done + to - from + 1);
    done += own.length;
    const [point, marks] = [own[own.length - 1], [...new Map(own.flatMap((one) => one.marks))]];
    const k = player.source && !recording.holds(point.k, false) ? point.k : undefined;
    return { span, point, marks, first: own[0].phases[0], last: point.phases[1], k };
  });
  const open = recording.steps.filter((step) => step.k > (epochs.at(-1)?.k ?? 0));
  if (!open.length) return slots;
  const [first, last] = [open[0].phase, open[open.length - 1].phase];
  return [...slots, { span: `${open[0].k}`, marks: [], first, last }];
}

/** The slots of the run that an excerpt is from. Its own is wide enough to drag through.
 * @param {Scene} scene @returns {Slot[]} */
function slotsAround({ data, player }) {
  const [open] = data.epochs;
  const { columns } = player.search.runOf(open.k);
  return columns.last.map((k, column) => {
    const [value, best] = [columns.value[column], columns.best[column]];
    if (columns.first[column] <= open.k && open.k <= k) {
      const [first, last] = open.phases;
      const width = player.level === "epoch" ? 1 : Math.max(columns.last.length / 2, 1);
      return { span: `${open.k}`, point: { ...open, best }, marks: open.marks, first, last, width };
    }
    const [repeat, improves] = [columns.repeat[column], columns.improved[column]].map(Boolean);
    const point = { value, text: `${value}`, best, repeat, improves, feasible: true };
    const phase = k < open.k ? -2 : Number.MAX_SAFE_INTEGER;
    return { span: `${k}`, point, marks: [], first: phase, last: phase, k };
  });
}

export class Timeline {
  /** @param {Scene} scene */
  constructor(scene) {
    const { data, stop, hidden, player } = scene;
    this.scene = scene;
    this.slots = data.isExcerpt ? slotsAround(scene) : slotsOf(scene);
    const isResult = stop.kind === "result";
    /** @param {{term: string}} reference */
    const isShown = ({ term }) => {
      if (term === "greedy" || term === "AugNN") return term === "greedy";
      return isResult || (!hidden.has("optimum") && (term === "bound" || player.optimumShown));
    };
    this.lines = data.references.filter(isShown);
    const isProven = data.references.some(({ term }) => term === "optimum");
    byId("optimum").hidden = !isProven || player.optimumShown || hidden.has("optimum");
    this.drawLegend();

    const { width, height } = measured(byId("chart"));
    const longest = Math.max(12, ...data.references.map(({ term, text }) => (term + text).length));
    this.width = width;
    this.height = height;
    this.right = width - 8.5 * longest - 16;
    this.floor = height - 19;
    const total = this.slots.reduce((sum, slot) => sum + (slot.width ?? 1), 0);
    this.pitch = (this.right - 2 * EDGE - (data.isExcerpt ? 0 : 66)) / Math.max(total, 1);
    /** Where each slot begins, and the last one ends. */
    this.edges = [EDGE];
    for (const [place, { width = 1 }] of this.slots.entries()) {
      this.edges.push(this.edges[place] + width * this.pitch);
    }
    const values = this.slots.flatMap(({ point }) => (point?.feasible ? [point.value] : []));
    this.scale = new ValueScale(values, this.lines, 5, this.floor - 9);
  }

  drawLegend() {
    const { data } = this.scene;
    // An excerpt's chart has only its own run, whose best need not be the search's.
    /** @type {Record<string, string>} */
    const words = data.isExcerpt ? { ...data.words, bestSoFar: data.words.runBest } : data.words;
    const keys = ["newPacking", "repeat", "improvement", "bestSoFar"].map((name) =>
      html("span", {}, html("i", { class: `key ${name}` }), words[name]),
    );
    const marks = [
      ...new Map(/** @type {[string, string][]} */ (this.slots.flatMap((s) => s.marks))),
    ];
    put(byId("chart-title"), prose(data, labelled(this.scene, data.words.chart)));
    put(byId("chart-legend"), [...keys, ...marks.map((mark) => html("span", {}, mark.join(" ")))]);
  }

  /** An epoch's point lies where it ends. @param {Stop} stop */
  x(stop) {
    if (stop.kind === "result") return this.right - EDGE;
    const place = this.slots.findLastIndex(({ first }) => first <= order(stop));
    if (place < 0) return EDGE;
    const [{ first, last }, left] = [this.slots[place], this.edges[place]];
    const share = clamp((stop.phase - first) / (last - first || 1), 0, 1);
    return left + share * (this.edges[place + 1] - left);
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

  /** The epoch at a share of the chart's width, if its steps are not loaded. @param {number} share */
  unloadedEpochAt(share) {
    const x = share * this.width - this.pitch / 2;
    const place = this.edges.findLastIndex((edge) => edge <= x);
    return this.slots[clamp(place, 0, this.slots.length - 1)]?.k;
  }

  draw() {
    const x = this.x(this.scene.stop);
    put(byId("chart"), [
      ...referenceLines(this.lines, this.scale, EDGE, this.right),
      svg("path", { class: "track", d: `M${EDGE} ${this.floor}H${this.right - EDGE}` }),
      svg("path", { class: "track done", d: `M${EDGE} ${this.floor}H${x}` }),
      svg("path", { class: "cursor", d: `M${x} 2V${this.floor}` }),
      ...this.points(),
      this.scene.recording.result &&
        svg("text", { x: this.right - EDGE + 8, y: this.height - 1, class: "tick" }, "result"),
      svg("circle", { class: "thumb", cx: x, cy: this.floor, r: 5.5 }),
    ]);
  }

  points() {
    const { stop, step, recording } = this.scene;
    const end = recording.epoch(step.k)?.phases[1];
    const lastTick = this.right - (recording.result ? 48 : 0);
    let [free, best] = [0, ""];
    /** They are drawn last, so that no later point covers one. @type {Element[]} */
    const labels = [];
    const marks = this.slots.flatMap(({ span, point, marks, last }, place) => {
      const [x, half] = [this.edges[place + 1], 4 * span.length];
      const roomy = free <= x - half && x + half < lastTick;
      if (roomy) free = x + half + (this.slots.length > 20 ? 40 : 14);
      const tick = roomy && svg("text", { x, y: this.height - 1, class: "tick epoch" }, span);
      const ahead = last > order(stop);
      // A run that is being stepped through does not give away what its later epochs pack.
      if (!point?.feasible || (ahead && !this.scene.data.isExcerpt)) return [tick];
      const y = this.scale.y(point.value);
      if (!ahead) best += `${best ? `H${x}V` : `M${x} `}${this.scale.y(point.best)}`;
      const { repeat, improves } = point;
      const here = last === end && !ahead;
      const r = clamp(this.pitch / 3, 1.5, 5) + (improves || here ? 1.5 : 0);
      const name = classes("point", { ahead, repeat, improves });
      const title = [`${span}: ${point.text}`, ...marks.map((sign) => sign.join(" "))].join("\n");
      const spacious = this.pitch > 9 * point.text.length + 50;
      const text = [point.text, ...marks.map(([sign]) => sign)].join(" ");
      const at = { x: Math.max(x - 8, 9 * text.length), y: y < 14 ? y + 17 : y - 7 };
      if (!ahead && (here || spacious))
        labels.push(svg("text", { ...at, class: classes("value", { here }) }, text));
      return [tick, svg("circle", { cx: x, cy: y, r, class: name }, svg("title", {}, title))];
    });
    return [svg("path", { class: "best", d: best }), ...marks, ...labels];
  }
}
