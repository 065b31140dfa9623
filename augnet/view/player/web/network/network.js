// Figure 1: I, the item nodes and K, with the signals that are on their way.

import { byId, clamp, classes, html, measured, put, shortened } from "../dom.js";
import { prose } from "../terms.js";
import { Drawing, HUB, LIVE_DURING, symbolic } from "./drawing.js";
import { drawEdges, offerLabel } from "./edges.js";
import { drawCell, drawHubs, drawPill } from "./nodes.js";

/** @import { Scene } from "../types.js" */

const MOST_NODES = 12; // beyond this the items become a grid

/** @param {Scene} scene @param {string} selected @param {boolean} moving */
export function drawNetwork(scene, selected, moving) {
  const root = byId("network");
  const { width, height } = measured(root, 480);
  root.setAttribute("class", classes(scene.stop.kind, { moving }));
  const drawing = new Drawing(scene, selected, width, height);
  if (scene.now.packed.length > MOST_NODES) drawGrid(drawing);
  else drawColumn(drawing);
  drawHubs(drawing);
  put(root, [...drawing.edges, ...drawing.nodes, ...drawing.labels]);
  drawLegend(scene, drawing.marksInUse);
}

/** @param {Scene} scene @param {Set<string>} inUse */
function drawLegend({ data, now, frame }, inUse) {
  const keys = ["packed", "active", "misfit", "fixed", "entered", "left"]
    .filter((mark) => inUse.has(mark))
    .map((mark) => html("span", {}, html("i", { class: `key ${mark}` }), data.words[mark]));
  const isGrid = now.packed.length > MOST_NODES;
  const note = isGrid ? data.texts[now.itemCounts] : frame?.next && data.words.nextKey;
  put(byId("legend"), [...keys, note && html("span", {}, ...prose(data, note))]);
}

/** As many as make the cells largest. Fives and tens are favoured, being easier to count in.
 * @param {number} n @param {number} width @param {number} height */
function columnsFor(n, width, height) {
  /** @param {number} count */
  const merit = (count) =>
    Math.min(width / count, height / Math.ceil(n / count)) * (count % 5 ? 1 : 1.15);
  const counts = Array.from({ length: n }, (_, place) => place + 1);
  return counts.reduce((best, count) => (merit(count) > merit(best) ? count : best));
}

/** @param {Drawing} drawing */
function drawColumn(drawing) {
  const n = drawing.scene.now.packed.length;
  const pitch = Math.min(drawing.height / n, 76);
  const named = drawing.scene.data.problem.items.some((name) => !/^T\d+$/.test(name));
  const width = clamp(drawing.width * (named ? 0.34 : 0.2), 120, 260);
  const [x, height] = [drawing.width * (named ? 0.19 : 0.28), Math.min(pitch - 5, 42)];
  for (let item = 0; item < n; item++) {
    const y = drawing.height / 2 + (item - (n - 1) / 2) * pitch + 2;
    const box = { x, y, width, height };
    const straight = clamp((drawing.knapsack[0] - x - width) * 0.55, 112, 150);
    drawEdges(drawing, box, [item], item, straight);
    drawPill(drawing, box, item);
    const size = clamp(Math.min(pitch * 0.52, drawing.width / 32), 12, 18);
    drawing.label([x + width + 10, y - 8], offerLabel(drawing, item), "start", size);
  }
  const woken = drawing.during(...LIVE_DURING.wake);
  const signal = symbolic("OFI", null, ` = ${drawing.scene.now.ofi[0]}`);
  if (woken) drawing.label([4, drawing.height / 2 - HUB - 14], signal, "start", 18, "strong");
}

/** @param {Drawing} drawing */
function drawGrid(drawing) {
  const { now, ran } = drawing.scene;
  const n = now.packed.length;
  const [room, tall] = [drawing.width - 270, drawing.height - 34];
  const columns = columnsFor(n, room, tall);
  const rows = Math.ceil(n / columns);
  const pitch = Math.min(room / columns, tall / rows, 58);
  const [x, top] = [(drawing.width - 18 - pitch * columns) / 2, 30 + (tall - pitch * rows) / 2];
  const chosen = Number(/\d+/.exec(drawing.selected)?.[0] ?? 0) - 1;
  const moved = ran.KnapsackActivation ? now.moved : null;
  const focus = drawing.during("ItemInput", ...LIVE_DURING.offer) ? now.focus : moved;
  const shown = chosen >= 0 ? chosen : focus;
  for (let row = 0; row < rows; row++) {
    const items = Array.from({ length: columns }, (_, place) => row * columns + place);
    const present = items.filter((item) => item < n);
    const y = top + (row + 0.5) * pitch;
    const stands = shown !== null && present.includes(shown) ? shown : present[0];
    drawEdges(
      drawing,
      { x: x - 2, y, width: pitch * columns + 4, height: pitch },
      present,
      stands,
      0,
    );
    for (const item of present)
      drawCell(drawing, [x + ((item % columns) + 0.5) * pitch, y], pitch, item);
  }
  if (shown === null) return;
  const name = shortened(drawing.scene.data.problem.called[shown], room - 130, 17);
  const woken =
    drawing.during(...LIVE_DURING.wake) && symbolic("OFI", null, ` = ${now.ofi[shown]}`);
  const text = [`${name}: `, ...(woken || offerLabel(drawing, shown))];
  drawing.label([drawing.width / 2, top - 10], text, "middle", 17);
}
