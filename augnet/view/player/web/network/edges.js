// The edges of the item nodes, the signals that travel on them, and their labels.

import { svg } from "../dom.js";
import { arrowhead, LIVE_DURING, symbolic } from "./drawing.js";

/** @import { Box, Drawing } from "./drawing.js" */
/** @import { Child } from "../dom.js" */

/** The three edges of an item, or of a row of the grid, for which the item `stands`.
 * @param {Drawing} drawing @param {Box} box @param {number[]} items @param {number} stands @param {number} straight */
export function drawEdges(drawing, { x, y, width, height }, items, stands, straight) {
  const { now, stop, frame } = drawing.scene;
  const [name, right, inPass] = [`T${stands + 1}`, x + width, stop.kind === "pass"];
  const waking = items.some((item) => now.ofi[item] !== "0");
  const offering = items.some((item) => now.oftk[item] !== "0");
  const won = inPass && now.moved !== null && items.includes(now.moved);
  const told = drawing.during(...LIVE_DURING.feedback) && items.some((i) => now.ofkt[i] !== "0");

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
  drawing.edge(`${name}-K`, offer, marks, live || (inPass && offering), straight ? thickness : 1.5);
}

/** What stands on an item's edge to K. @param {Drawing} drawing @param {number} item @returns {Child[]} */
export function offerLabel(drawing, item) {
  const { now, frame } = drawing.scene;
  if (drawing.during("ItemActivation")) return symbolic("θT", item, ` = ${now.theta[item]}`);
  if (drawing.during("ItemOutput")) return symbolic("OFTK", item, ` = ${now.oftk[item]}`);
  if (drawing.during("KnapsackInput")) return symbolic("IFK", item, ` = ${now.ifk[item]}`);
  if (drawing.during("KnapsackOutput") && now.ofkt[item] !== "0") {
    return symbolic("OFKT", item, ` = ${now.ofkt[item]}`);
  }
  const next = frame ? frame.next?.[item] : now.next[item];
  const change = next && next !== now.weight[item] && svg("tspan", { class: "next" }, ` → ${next}`);
  return [...symbolic("ω", null, ` ${now.weight[item]}`), change];
}

/** An S-shaped wire on to a point. @param {number[]} from @param {number[]} to */
function bend([x0, y0], [x, y]) {
  return `C${(x0 + x) / 2} ${y0} ${(x0 + x) / 2} ${y} ${x} ${y}`;
}
