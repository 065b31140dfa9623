// What every chart of packed values is made of: the scale, the epochs, and the reference lines.

import { clamp, svg } from "../dom.js";

/** @typedef {{term: string, value: number, text: string}} Reference */
/** A fold of repeats is worth its last epoch's `value`, and has `others` above or below it.
 * @typedef {{x: number, value: number, others?: number[], best?: number, repeat?: unknown,
 *   improves?: unknown}} Point */

const LINE = 15; // the height of a label

export class ValueScale {
  /** @param {number[]} values @param {Reference[]} references @param {number} top @param {number} bottom */
  constructor(values, references, top, bottom) {
    const packings = references.filter(({ term }) => term !== "bound").map(({ value }) => value);
    const all = [...values, ...packings];
    this.top = top;
    this.bottom = bottom;
    this.low = all.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
    this.high = all.reduce((a, b) => Math.max(a, b), 0);
    // A far bound would press the epochs flat, so it stands above a break in the scale.
    const bound = references.find(({ term }) => term === "bound")?.value ?? 0;
    this.broken = this.high > this.low && bound - this.high > 0.6 * (this.high - this.low);
    if (!this.broken) this.high = Math.max(this.high, bound);
  }

  /** @param {number} value */
  y(value) {
    const { low, high, top, bottom, broken } = this;
    if (broken && value > high) return top;
    const share = high > low ? clamp((value - low) / (high - low), 0, 1) : 0.5;
    return bottom - share * (bottom - top - (broken ? 19 : 3));
  }
}

/** A line across the chart for each reference, labelled at its right end.
 * @param {Reference[]} references @param {ValueScale} scale @param {number} left @param {number} right */
export function referenceLines(references, scale, left, right) {
  let below = scale.bottom + 2 * LINE;
  const ordered = references.toSorted((a, b) => a.value - b.value);
  const lines = ordered.map(({ term, value, text }, place) => {
    const y = scale.y(value);
    const highest = scale.top + 2 + LINE * (ordered.length - 1 - place);
    below = Math.max(Math.min(y, below - LINE), highest);
    const d = `M${left} ${y}H${right - 8}L${right} ${below}`;
    const at = { x: right + 5, y: below + 5, "data-term": term };
    const parts = [svg("path.rule", { d }), svg("text.aside", at, `${term} ${text}`)];
    return svg("g", { class: `reference ${term}` }, parts);
  });
  const note = { x: right - 12, y: scale.top + 12 };
  return [lines, scale.broken && svg("text.edge-label.break", note, "↑ not to scale")];
}

/** A circle, as part of a path. @param {number} x @param {number} y @param {number} r */
export const dot = (x, y, r) =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

/** A path that keeps each height until the next point. @param {number[][]} points */
export const stairs = (points) =>
  points.map(([x, y], place) => (place ? `H${x}V${y}` : `M${x} ${y}`)).join("");

/** The packed value (KV) by epoch: a trail through the epochs, the best so far, and their points.
 * @param {Point[]} points @param {ValueScale} scale @param {number} radius */
export function valuesByEpoch(points, scale, radius) {
  /** A run may have thousands of points, so those of a kind are one path.
   * @param {string} kind @param {(point: Point) => unknown} has */
  const dots = (kind, has, r = radius) => {
    const circles = points.filter(has).flatMap(({ x, value, others = [] }) => {
      return [...new Set([value, ...others])].map((each) => dot(x, scale.y(each), r));
    });
    return svg("path.point", { class: kind, d: circles.join("") });
  };
  const trail = points.map(({ x, value }) => [x, scale.y(value)]);
  const bests = points.flatMap(({ x, best }) => (best === undefined ? [] : [[x, scale.y(best)]]));
  return [
    svg("polyline.trail", { points: trail.join(" ") }),
    svg("path.best", { d: stairs(bests) }),
    dots("repeat", ({ repeat }) => repeat),
    dots("", ({ repeat }) => !repeat),
    dots("improves", ({ improves }) => improves, radius + 1.5),
  ];
}

/** @param {string} name its classes @param {number} x @param {number} y @param {string | number} text */
export const label = (name, x, y, text) => svg("text", { class: name, x, y }, text);
