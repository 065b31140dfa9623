// The chart of the packed value by epoch, which is also the player's position slider.

import { byId, clamp, html, measured, put, svg } from "../dom.js";
import { order } from "../recording.js";
import { labelled, legendKey, prose } from "../typesetting.js";
import { dot, label, referenceLines, ValueScale, valuesByEpoch } from "./value_chart.js";

/** @import { Epoch, Scene, Stop } from "../types.js" */
/**
 * One epoch, or a fold of repeats. `first` and `last` are phases, and `k` is given for an epoch
 * whose steps are not loaded.
 * @typedef {Pick<Epoch, "value" | "text" | "best" | "repeat" | "improves" | "feasible">} Point
 * @typedef {{span: string, point?: Point, marks: string[][], first: number, last: number,
 *   others?: number[], k?: number, width?: number}} Slot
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
    const others = own.map(({ value }) => value);
    return { span, point, others, marks, first: own[0].phases[0], last: point.phases[1], k };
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
    const others = [columns.low[column], columns.high[column]];
    return { span: `${k}`, point, others, marks: [], first: phase, last: phase, k };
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
    const names = ["newPacking", "repeat", "improvement", "bestSoFar"];
    const keys = names.map((name) => legendKey(name, words[name]));
    const marks = new Set(this.slots.flatMap(({ marks }) => marks.map((mark) => mark.join(" "))));
    const signs = Array.from(marks, (mark) => html("span", mark));
    put(byId("chart-title"), prose(data, labelled(this.scene, data.words.chart)));
    put(byId("chart-legend"), keys, signs);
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

  /** The stop nearest to a place across the chart. @param {Stop[]} stops @param {number} wanted */
  nearest(stops, wanted) {
    let [low, high] = [0, stops.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.x(stops[middle]) < wanted) low = middle;
      else high = middle;
    }
    return wanted - this.x(stops[low]) <= this.x(stops[high]) - wanted ? stops[low] : stops[high];
  }

  /** The epoch at a place across the chart, if its steps are not loaded. @param {number} x */
  unloadedEpochAt(x) {
    const place = this.edges.findLastIndex((edge) => edge <= x - this.pitch / 2);
    return this.slots[clamp(place, 0, this.slots.length - 1)]?.k;
  }

  draw() {
    const x = this.x(this.scene.stop);
    put(
      byId("chart"),
      referenceLines(this.lines, this.scale, EDGE, this.right),
      svg("path.track", { d: `M${EDGE} ${this.floor}H${this.right - EDGE}` }),
      svg("path.track.done", { d: `M${EDGE} ${this.floor}H${x}` }),
      svg("path.cursor", { d: `M${x} 2V${this.floor}` }),
      this.ticks(),
      this.points(),
      svg("circle.thumb", { cx: x, cy: this.floor, r: 5.5 }),
    );
  }

  ticks() {
    const [{ result }, y] = [this.scene.recording, this.height - 1];
    let free = 0;
    const epochs = this.slots.map(({ span }, place) => {
      const [x, half] = [this.edges[place + 1], 4 * span.length];
      if (x - half < free || x + half >= this.right - (result ? 48 : 0)) return false;
      free = x + half + (this.slots.length > 20 ? 40 : 14);
      return label("tick", x, y, span);
    });
    return [epochs, result && label("edge-label", this.right - EDGE + 8, y, "result")];
  }

  points() {
    const { data, stop, step, recording } = this.scene;
    const radius = clamp(this.pitch / 3, 1.5, 5);
    const all = this.slots.flatMap(({ point, ...slot }, place) =>
      point?.feasible ? [{ ...point, ...slot, x: this.edges[place + 1] }] : [],
    );
    const done = all.filter(({ last }) => last <= order(stop));
    // A run that is being stepped through does not give away what its later epochs pack.
    const ahead = data.isExcerpt ? all.slice(done.length).map(({ best, ...point }) => point) : [];
    const spots = [...done, ...ahead].map(({ x, value, span, text, marks }) => {
      const title = [`${span}: ${text}`, ...marks.map((sign) => sign.join(" "))].join("\n");
      return svg("path.spot", { d: dot(x, this.scale.y(value), radius + 2) }, svg("title", title));
    });
    const labels = done.map(({ x, value, text, marks, last }) => {
      const [y, here] = [this.scale.y(value), last === recording.epoch(step.k)?.phases[1]];
      const words = [text, ...marks.map(([sign]) => sign)].join(" ");
      const at = { x: Math.max(x - 8, 9 * words.length), y: y < 14 ? y + 17 : y - 7 };
      const isShown = here || this.pitch > 9 * text.length + 50;
      return isShown && svg("text.value", { ...at, class: { here } }, words);
    });
    const faint = svg("g.ahead", valuesByEpoch(ahead, this.scale, radius));
    return [valuesByEpoch(done, this.scale, radius), faint, spots, labels];
  }
}
