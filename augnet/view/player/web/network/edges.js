// The edges of the item nodes, the signals that travel on them, and their labels.

import { fill } from "../dom.js";
import { labelled } from "../typesetting.js";
import { arrowhead, LIVE_DURING } from "./drawing.js";

/** @import { Box, Drawing } from "./drawing.js" */

/** The three edges of an item, or of a row of the grid, for which the item `stands`.
 * @param {Drawing} drawing @param {Box} box @param {number[]} items @param {number} stands @param {number} straight */
export function drawEdges(drawing, { x, y, width, height }, items, stands, straight) {
  const { now, stop, frame } = drawing.scene;
  const [name, right, inPass] = [`T${stands + 1}`, x + width, stop.kind === "pass"];
  const waking = items.some((item) => now.ofi[item] !== "0");
  const offering = items.some((item) => now.offer[item] !== "0");
  const won = inPass && now.moved !== null && items.includes(now.moved);
  const told = items.some((item) => drawing.isTold(item));

  const wake = `M${drawing.initial} ${bend(drawing.initial, [x - 7, y])}`;
  const woken = waking && drawing.during(...LIVE_DURING.wake);
  drawing.edge(`I-${name}`, wake, { wake: true, live: woken }, woken || (inPass && waking));
  if (straight) drawing.edges.push(arrowhead(x, y, 0, woken));

  const low = y + Math.min(9, height / 3);
  const back = `M${drawing.knapsack} ${bend(drawing.knapsack, [right + straight, low])} H${right + 6}`;
  const feedback = { feedback: true, live: told, dormant: !straight && !told };
  drawing.edge(`K-${name}`, back, feedback, told || won);
  if (straight || told) drawing.edges.push(arrowhead(right, low, 180, told));

  const offer = `M${right} ${y} h${straight} ${bend([right + straight, y], drawing.knapsack)}`;
  const live = offering && drawing.during(...LIVE_DURING.offer);
  const decisive = frame?.change?.rows.some((rival) => items.includes(rival.item));
  const carrying = frame || stop.kind === "start" || offering;
  const marks = { offer: true, live: live || won || decisive, carrying };
  // Steep near ω = 1, where learning does its work.
  const thickness = 2.4 * 2.7 ** Math.tanh(2.5 * Math.log(Number(now.weight[stands]) || 1));
  const travels =
    live || (inPass && offering) || Boolean(frame && items.some((i) => now.packed[i]));
  drawing.edge(`${name}-K`, offer, marks, travels, straight ? thickness : 1.5);
}

/** The heading of the edges to K, and the template of their labels. @param {Drawing} drawing */
function edgeLabelsOf({ scene }) {
  const { data, now, frame, stop, step, hidden, player } = scene;
  const next = frame ? frame.next : now.next;
  const learns = next?.some(Boolean) && !hidden.has("next") && !player.isJustEdited;
  const kind = stop.kind === "signal" || stop.kind === "pass" ? step.kind : "";
  const [heading, template] = data.edgeLabels[learns ? "learning" : kind] ?? data.edgeLabels.weight;
  if (!hidden.has("weights") || !/\{(weight|factor)\}/.test(template)) return [heading, template];
  return template.includes("{offer}") ? data.edgeLabels.offer : ["", ""];
}

/** What the numbers on the edges to K are. @param {Drawing} drawing */
export function edgeHeading(drawing) {
  return labelled(drawing.scene, edgeLabelsOf(drawing)[0]);
}

/** What stands on an item's edge to K. @param {Drawing} drawing @param {number} item */
export function edgeLabel(drawing, item) {
  const { data, now, frame, player } = drawing.scene;
  const weight = player.dragged.get(item) ?? now.weight[item];
  const next = (frame ? frame.next?.[item] : now.next[item]) || weight;
  const [, template] = drawing.isTold(item) ? data.edgeLabels.feedback : edgeLabelsOf(drawing);
  if (template.includes("{next}") && next === weight) return weight;
  const signals = /** @type {const} */ (["ift", "theta", "offer", "factor", "ifk", "ofkt"]);
  const slots = Object.fromEntries(signals.map((name) => [name, now[name]?.[item]]));
  return fill(labelled(drawing.scene, template), { ...slots, weight, next }).replace(" -", " −");
}

/** An S-shaped wire on to a point. @param {number[]} from @param {number[]} to */
function bend([x0, y0], [x, y]) {
  return `C${(x0 + x) / 2} ${y0} ${(x0 + x) / 2} ${y} ${x} ${y}`;
}
