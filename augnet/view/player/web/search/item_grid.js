// Items × epochs, as packed or by weight. The items that made the run's gain get the most room.

import { label } from "../charts/value_chart.js";
import { clamp, fill, shortened, svg } from "../dom.js";

/** @import { PageData } from "../types.js" */
/** @import { Axis, ItemGrid, Run } from "./types.js" */

const LINE = 15; // the height of a line of text
const TALLEST_ROW = 24;
const GAP = 4; // between groups
const PACKED = 32; // a cell counts its packing in these; below is the shade of its weight
const OPACITY = [0, 0.35, 1]; // packed in no epoch of the column, in some, in all
const NEUTRAL = 15; // the shade of ω = 1
const WIDEST_IMAGE = 16_000; // browsers refuse a canvas that is much wider

/** @type {WeakMap<ItemGrid, Map<string, string>>} */
const images = new WeakMap();

/** One group of the grid as an image with a pixel for each cell, which is quick to zoom and pan.
 * @param {ItemGrid} grid @param {number} group @param {number} columns @param {boolean} weightsOn */
function imageOf(grid, group, columns, weightsOn) {
  const style = getComputedStyle(document.documentElement);
  const known = images.get(grid) ?? new Map();
  const key = `${group} ${weightsOn} ${style.getPropertyValue("--paper")}`;
  images.set(grid, known);
  if (known.has(key)) return known.get(key);
  const [, { length: height }, isGain] = grid.groups[group];
  const above = grid.groups.slice(0, group).reduce((sum, [, items]) => sum + items.length, 0);
  const cells = atob(grid.cells).slice(above * columns);
  const width = Math.min(columns, WIDEST_IMAGE);
  // As everywhere in the page, what came in is green and what dropped out is red.
  const ofGain = cells.charCodeAt(0) >= PACKED ? "--red" : "--green";
  const [high, low] = [isGain && !weightsOn ? ofGain : "--blue", "--red"].map((name) => {
    const hex = style.getPropertyValue(name).trim();
    return [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
  });
  const pixels = new ImageData(width, height);
  for (let at = 0; at < width * height; at++) {
    const cell = cells.charCodeAt(Math.floor((at * columns) / width));
    const lean = weightsOn
      ? ((cell % PACKED) - NEUTRAL) / NEUTRAL
      : OPACITY[Math.floor(cell / PACKED)];
    pixels.data.set(lean < 0 ? low : high, 4 * at);
    pixels.data[4 * at + 3] = 255 * Math.abs(lean);
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return known.set(key, canvas.toDataURL()).get(key);
}

/** The height of a row in each group. @param {ItemGrid} grid @param {number} room */
function rowHeights({ groups }, room) {
  /** @param {boolean} wanted */
  const count = (wanted) =>
    groups.reduce((sum, [, items, isGain]) => sum + (isGain === wanted ? items.length : 0), 0);
  const [gain, rest] = [count(true), count(false)];
  const even = room / (gain + rest);
  const tall = gain && clamp(Math.min((0.75 * room) / gain, LINE), even, Math.max(even, LINE));
  const short = (room - tall * gain) / rest;
  return groups.map(([, , isGain]) => Math.min(isGain ? tall : short, TALLEST_ROW));
}

/** Return the grid's parts, the item that the pointer is over, and where its rows end.
 * @param {PageData} data @param {Run} run @param {Axis} axis
 * @param {{top: number, bottom: number}} box @param {boolean} weightsOn
 * @param {number} [pointer] its height in the chart */
export function drawItemGrid({ problem, words }, run, axis, { top, bottom }, weightsOn, pointer) {
  const { items: grid } = run;
  const { left, right, from, to } = axis;
  /** @type {number | undefined} */
  let pointedItem;
  if (!grid) return { parts: [], pointedItem, end: top };
  const columns = run.columns.last.length;
  const heights = rowHeights(grid, bottom - top - LINE - GAP * (grid.groups.length + 1));
  let [y, labelled] = [top + 2, top];
  const parts = grid.groups.flatMap(([heading, items], group) => {
    const [tall, start] = [heights[group], y];
    const area = { x: left, y: start, width: right - left, height: tall * items.length };
    y += area.height + GAP;
    pointedItem ??= items[Math.floor(((pointer ?? -1) - start) / tall)];
    const whole = { width: columns, height: items.length, preserveAspectRatio: "none" };
    const image = svg("image", { ...whole, href: imageOf(grid, group, columns, weightsOn) });
    const view = { viewBox: `${from} 0 ${to - from} ${items.length}`, preserveAspectRatio: "none" };
    // The names of thin rows stand side by side, in as many columns as they need.
    const abreast = Math.ceil(11.5 / tall);
    const room = abreast > 1 ? Math.min((left - 8) / abreast, 42) : left - 8;
    const names = (room < 38 ? [] : items).map((item, place) => {
      const at = { x: left - 8 - room * (place % abreast), y: start + (place + 0.5) * tall + 4.5 };
      const name = (abreast === 1 && problem.items[item]) || `T${item + 1}`;
      return svg("text.edge-label.item-name", at, shortened(name, room, 13));
    });
    labelled = Math.max(labelled + LINE, start + area.height / 2 + 5);
    const rules = (tall < 5 ? [] : items.slice(1)).map(
      (_, place) => `M${left} ${start + (place + 1) * tall}H${right}`,
    );
    return [
      svg("rect.ground", area),
      svg("svg", { ...area, ...view }, image),
      svg("path.gap", { d: rules.join("") }),
      svg("text", { x: right + 6, y: labelled }, heading),
      names,
    ];
  });
  const hasGain = grid.groups.some(([, , isGain]) => isGain);
  const [low, high] = grid.range ?? ["", ""];
  const key = weightsOn ? fill(words.weightShades, { low, high }) : words.packedShades;
  const notes = [
    hasGain && label("aside small-print", right + 6, top - 2, words.gain),
    label("small-print", left, y + LINE - 3, `${grid.always} · ${grid.never}`),
    parts.length > 0 && right - left > 520 && label("edge-label", right, y + LINE - 3, key),
  ];
  return { parts: [parts, notes], end: y - GAP, pointedItem };
}
