// Draw the network: I, the item nodes and K, with the signals that are on their way.

import { byId, clamp, classes, fill, html, measured, put, shortened, textWidth } from "../dom.js";
import { legendKey, prose } from "../typesetting.js";
import { Drawing, HUB, LIVE_DURING } from "./drawing.js";
import { drawEdges, edgeHeading, edgeLabel } from "./edges.js";
import { drawCell, drawHubs, drawPill } from "./nodes.js";
import { placeSliders } from "./weight_sliders.js";

/** @import { Scene } from "../types.js" */

const HEADING = 30; // the room above the first edge, for what its label means
const MOST_NODES = 12; // beyond this the items become a grid

/** @param {Scene} scene @param {string} selected @param {boolean} moving */
export function drawNetwork(scene, selected, moving) {
  const root = byId("network");
  const { width, height } = measured(root, 480);
  const stale = [...scene.player.dragged].some(
    ([item, weight]) => Number(weight) !== Number(scene.now.weight[item]),
  );
  root.setAttribute("class", classes([scene.stop.kind], { moving, stale }));
  const drawing = new Drawing(scene, selected, width, height);
  if (scene.now.packed.length > MOST_NODES) drawGrid(drawing);
  else drawColumn(drawing);
  drawHubs(drawing);
  put(root, drawing.edges, drawing.nodes, drawing.labels);
  placeSliders(drawing, height);
  drawLegend(scene, drawing.marksInUse);
}

/** @param {Scene} scene @param {Set<string>} inUse */
function drawLegend({ data, now }, inUse) {
  const keys = ["packed", "active", "misfit", "fixedIn", "fixedOut", "entered", "left"]
    .filter((mark) => inUse.has(mark))
    .map((mark) => legendKey(mark, data.words[mark]));
  const isGrid = now.packed.length > MOST_NODES;
  const note = isGrid && data.texts[now.itemCounts];
  put(byId("legend"), keys, note && html("span", prose(data, note)));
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
  const { data, now, hidden, player } = drawing.scene;
  const n = now.packed.length;
  const pitch = Math.min((drawing.height - HEADING) / n, 76);
  const named = data.problem.items.some((name) => !/^T\d+$/.test(name));
  const width = clamp(drawing.width * (named ? 0.33 : 0.16), 100, 260);
  const [x, height] = [drawing.width * (named ? 0.19 : 0.24), Math.min(pitch - 5, 42)];
  const top = (drawing.height + HEADING - (n - 1) * pitch) / 2 + 2;
  const room = drawing.knapsack[0] - x - width;
  const straight = clamp(room * 0.7, 100, 220);
  /** Where "feedback (OFKT) = 1" has no room, the symbol stands alone. @param {string} text */
  const brief = (text) =>
    textWidth(text, 12) > room - 30 ? text.replace(/^\w+ \((\w+)\)/, "$1") : text;
  const labels = now.packed.map((_, item) => brief(edgeLabel(drawing, item)));
  const size = clamp(pitch * 0.48, 12, 18);
  const hasRings = player.editable && !(hidden.has("drag") && hidden.has("rings"));
  const grip = clamp(pitch * 0.42, 12, 18);
  const lift = hasRings ? grip / 2 + 5 : 8;
  byId("sliders").style.setProperty("--grip", `${(100 * grip) / drawing.width}cqw`);
  for (const [item, label] of labels.entries()) {
    const box = { x, y: top + item * pitch, width, height };
    drawEdges(drawing, box, [item], item, straight);
    drawPill(drawing, box, item);
    const fitted = clamp((room - 24) / textWidth(label, 1), 12, size);
    // The feedback runs below the offer, and so does its label where there is room.
    const isBelow = drawing.isTold(item) && pitch > 66;
    const at = [x + width + 10, box.y + (isBelow ? 14 + fitted : -lift)];
    drawing.label(at, label, "start", fitted, "on-edge");
    const track = { x: x + width + 2, y: box.y - pitch / 2, width: straight, height: pitch };
    if (hasRings) drawing.tracks.push(track);
  }
  const heading = [x + width + 10, top - lift - size - 3];
  drawing.label(heading, edgeHeading(drawing), "start", 15, "heading aside");
  if (drawing.during(...LIVE_DURING.wake))
    drawing.label([2, drawing.height / 2 - HUB - 14], wakeLabel(drawing, 0), "start", 15, "strong");
}

/** What I sends to an item. @param {Drawing} drawing @param {number} item */
function wakeLabel({ scene: { data, now, hidden } }, item) {
  return hidden.has("symbols") ? "" : fill(data.words.wakeSignal, { signal: now.ofi[item] });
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
    const box = { x: x - 2, y, width: pitch * columns + 4, height: pitch };
    drawEdges(drawing, box, present, stands, 0);
    for (const item of present)
      drawCell(drawing, [x + ((item % columns) + 0.5) * pitch, y], pitch, item);
  }
  if (shown === null) return;
  const woken = drawing.during(...LIVE_DURING.wake) && wakeLabel(drawing, shown);
  const heading = drawing.isTold(shown) ? "" : `${edgeHeading(drawing)}: `;
  const label = woken || heading + edgeLabel(drawing, shown);
  const free = drawing.width - textWidth(label, 16) - 30;
  const name = shortened(drawing.scene.data.problem.called[shown], free, 16);
  drawing.label([drawing.width / 2, top - 10], `${name} · ${label}`, "middle", 16);
}
