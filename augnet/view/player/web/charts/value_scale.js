// The vertical scale of a chart of packed values, and its lines for greedy, optimum and bound.

import { clamp, svg } from "../dom.js";

/** @typedef {{term: string, value: number, text: string}} Reference */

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
    below = Math.max(
      Math.min(y, below - LINE),
      scale.top + 2 + LINE * (ordered.length - 1 - place),
    );
    const d = `M${left} ${y}H${right - 8}L${right} ${below}`;
    const label = { x: right + 5, y: below + 5, "data-term": term };
    const parts = [svg("path", { d }), svg("text", label, `${term} ${text}`)];
    return svg("g", { class: `reference ${term}` }, ...parts);
  });
  const note = { x: right - 12, y: scale.top + 12, class: "break" };
  return [...lines, scale.broken && svg("text", note, "↑ not to scale")];
}
