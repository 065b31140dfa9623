// The chart of a sweep: a column for each method, a dot for each seed, and a table below.

import { label, ValueScale } from "../../../../view/player/web/charts/value_chart.js";
import { cells, html, measured, pointIn, put, svg } from "../../../../view/player/web/dom.js";

/**
 * @typedef {object} Group The searches of one method.
 * @property {string} key the value of the option that varies
 * @property {string} label
 * @property {[seed: number, value: number, label: string][]} results
 * @property {number | null} greedy
 * @property {number | null} mean
 * @property {string[]} figures its column of the table
 *
 * @typedef {object} ChartData
 * @property {Group[]} groups
 * @property {number[]} seeds
 * @property {string} option_label
 * @property {string[]} rows the names of the table's rows
 * @property {number | null} optimum
 * @property {string} optimumLabel if there is an optimum
 *
 * @typedef {{key: string, seed: number, label: string, x: number, y: number}} Dot
 */

const AXIS = 0.19; // the share of the width that the axis and the table's row names take
const MARGIN = 22; // above and below the values, for the labels of the lines
const MOST_ABREAST = 5; // methods whose figures fit side by side
const REACH = 24; // the distance from a dot within which a click counts

export class SweepChart {
  /** @type {Dot[]} */
  dots = [];
  /** @type {Dot | undefined} the one under the pointer, or chosen by key */
  pointed;
  /** @type {ChartData | null} */
  data = null;
  /** Whether a dot's search is the one on show. @type {(dot: Dot) => boolean} */
  isOnShow = () => false;

  /** @param {Record<string, string>} words @param {(dot: Dot) => void} open */
  constructor(words, open) {
    this.words = words;
    this.svg = svg("svg", { "aria-hidden": "true" });
    this.ring = svg("circle.ring.active", { r: 8 });
    const attributes = { tabindex: 0, role: "application", "aria-label": words.chart };
    this.plot = html("div.sweep-plot.drawing.fill", attributes, this.svg);
    this.table = html("div");
    this.readout = html("p.quiet", { "aria-live": "polite" });
    this.element = html("div.sweep-chart.column.fill", this.plot, this.table, this.readout);
    this.plot.onpointermove = (event) => this.point(this.nearest(event));
    this.plot.onpointerleave = () => this.point(undefined);
    this.plot.onclick = (event) => {
      const dot = this.nearest(event);
      if (dot) open(dot);
    };
    this.plot.onkeydown = (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const place = this.pointed ? this.dots.indexOf(this.pointed) : -1;
      if (step) this.point(this.dots.at((place + step) % this.dots.length));
      else if (event.key === "Enter" && this.pointed) open(this.pointed);
      else return;
      event.stopPropagation(); // or the player would step too
    };
    new ResizeObserver(() => this.draw()).observe(this.plot);
  }

  /** @param {MouseEvent} event */
  nearest(event) {
    const pointer = pointIn(this.svg, event);
    const away = (/** @type {Dot} */ { x, y }) => Math.hypot(x - pointer.x, y - pointer.y);
    return this.dots.filter((dot) => away(dot) < REACH).sort((a, b) => away(a) - away(b))[0];
  }

  /** @param {Dot | undefined} dot */
  point(dot) {
    this.pointed = dot;
    const text = (dot ?? this.dots.find(this.isOnShow))?.label ?? this.words.click;
    if (this.readout.textContent !== text) this.readout.textContent = text;
    this.plot.style.cursor = dot ? "pointer" : "";
    if (!dot) return this.ring.remove();
    this.ring.setAttribute("transform", `translate(${dot.x} ${dot.y})`);
    this.svg.append(this.ring);
  }

  draw() {
    if (!this.data) return;
    const { groups, seeds, optimum, optimumLabel } = this.data;
    put(this.table, tables(this.data));
    const { width, height } = measured(this.svg);
    const known = groups.flatMap((group) => [group.greedy, ...group.results.map((r) => r[1])]);
    const values = [optimum, ...known].filter((value) => value !== null);
    const scale = new ValueScale(values, [], MARGIN, height - MARGIN);
    const y = scale.y.bind(scale);
    const [left, column] = [AXIS * width, ((1 - AXIS) * width) / groups.length];
    /** @param {string} kind @param {number | null} value @param {number} x1 @param {number} x2 */
    const line = (kind, value, x1, x2) =>
      value !== null && svg("line", { class: kind, x1, x2, y1: y(value), y2: y(value) });
    const columns = groups.map(({ greedy, mean }, index) => {
      const x = left + index * column;
      const isNew = greedy !== null && greedy !== groups[index - 1]?.greedy;
      return [
        svg("rect.ground", { x: x + 2, width: Math.max(0, column - 4), height }),
        line("pointed dashed", greedy, x, x + column),
        line("level", mean, x + 4, x + column - 4),
        isNew && label("aside", x + 5, y(greedy) + 17, this.words.greedy),
      ];
    });
    this.dots = groups.flatMap(({ key, results }, index) =>
      results.map(([seed, value, label]) => {
        const share = 0.08 + (0.84 * (seeds.indexOf(seed) + 0.5)) / seeds.length;
        return { key, seed, label, x: left + (index + share) * column, y: y(value) };
      }),
    );
    const onShow = this.dots.find(this.isOnShow);
    put(
      this.svg,
      columns.toReversed(), // so that no column covers the label of the one before
      line("rule optimum", optimum, left, width),
      optimum !== null && label("edge-label optimum", width - 5, y(optimum) - 8, optimumLabel),
      ticks(values, y).map((value) => label("edge-label", left - 6, y(value) + 4, value)),
      this.dots.map(({ x, y }) => svg("circle.sweep-dot", { cx: x, cy: y, r: 4.5 })),
      onShow && svg("circle.ring.sweep-on-show", { cx: onShow.x, cy: onShow.y, r: 7 }),
    );
    const { pointed } = this;
    this.point(this.dots.find(({ key, seed }) => key === pointed?.key && seed === pointed.seed));
  }
}

/**
 * Label the axis with values that were found, as far as they stand clear of each other.
 * @param {number[]} values
 * @param {(value: number) => number} y
 */
function ticks(values, y) {
  /** @type {number[]} */
  const kept = [];
  const sorted = values.toSorted((a, b) => a - b);
  for (const value of [...sorted.slice(-1), ...sorted])
    if (kept.every((other) => Math.abs(y(other) - y(value)) > 34)) kept.push(value);
  return kept.map((value) => Number(value.toPrecision(12)));
}

/** Each method's name and figures stand under its column. Too many get a row each instead.
 * @param {ChartData} data */
function tables({ groups, option_label, rows }) {
  /** @param {string} text */
  const heading = (text) => html("th", { scope: "col", title: text }, text);
  /** @param {string[]} line */
  const row = ([name, ...all]) => html("tr", html("th", { scope: "row" }, name), cells("td", all));
  /** @param {string[][]} lines @param {string} layout */
  const table = ([head, ...body], layout) =>
    html(`table.sweep-table.${layout}`, head[0] && html("tr", head.map(heading)), body.map(row));
  const methods = groups.map(({ label, figures }) => [label, ...figures]);
  const lines = [[option_label, ...rows], ...methods];
  const turned = lines[0].map((_, place) => lines.map((line) => line[place]));
  if (groups.length <= MOST_ABREAST) return table(turned, "abreast");
  return [table(turned.slice(0, 1), "sideways"), table(lines, "listed")];
}
