// The nodes: an item as a pill or as a cell of a grid, and I and K with the wire between them.

import { clamp, classes, shortened, svg } from "../dom.js";
import { arrowhead, HUB, LIVE_DURING, symbolic } from "./drawing.js";

/** @import { Box, Drawing } from "./drawing.js" */

/** @param {Drawing} drawing @param {Box} box @param {number} item */
export function drawPill(drawing, { x, y, width, height }, item) {
  const { items, values, called } = drawing.scene.data.problem;
  const [marks, node] = [marksOf(drawing, item), `T${item + 1}`];
  const size = clamp(height * 0.66, 12, 19);
  const indent = size * (items.length > 9 ? 2.5 : 2.1) + 4;
  const value = values[item].length <= 6 && drawing.width > 540 ? values[item] : "";
  const room = width - indent - 16 - value.length * size * 0.54;
  const fitting = [1, 0.9, 0.8].find(
    (by) => shortened(items[item], room, size * by) === items[item],
  );
  const nameSize = Math.max(size * (fitting ?? 0.8), 12);
  const name = items[item] === node ? "" : shortened(items[item], room, nameSize);
  const sign = (marks.entered && "+") || (marks.left && "−") || (marks.misfit && "✕");
  const small = { "font-size": size * 0.82, class: "small" };
  drawing.node(
    node,
    classes("node", marks),
    [x, y],
    [
      svg("title", {}, called[item]),
      ...outlines({ x: 0, y: -height / 2, width, height }, Math.min(height / 2, 11)),
      svg("text", { x: 10, ...(name ? small : { "font-size": size }) }, node),
      svg("text", { x: indent, "font-size": nameSize }, name),
      svg("text", { x: width - 10, "text-anchor": "end", ...small, "data-term": "c" }, value),
      sign && svg("circle", { class: "badge", cx: -18, r: 11 }),
      sign && svg("text", { class: "sign", x: -18 }, sign),
    ],
  );
}

/** @param {Drawing} drawing @param {number[]} at @param {number} pitch @param {number} item */
export function drawCell(drawing, at, pitch, item) {
  const { now, recording } = drawing.scene;
  const marks = marksOf(drawing, item);
  const side = pitch * (marks.fixed ? 0.5 : 0.8);
  const sign = (marks.entered && "+") || (marks.left && "−") || (marks.misfit && "✕");
  const numbered = pitch > 26 && !marks.fixed;
  const corner = numbered ? side * 0.42 : 0;
  const signAt = { x: corner, y: -corner, "font-size": Math.min(pitch * 0.7, 13) };
  drawing.node(`T${item + 1}`, classes("node cell", marks), at, [
    svg("title", {}, `${recording.data.problem.called[item]}: ω ${now.weight[item]}`),
    ...outlines({ x: -side / 2, y: -side / 2, width: side, height: side }, side / 5),
    numbered && svg("text", { "font-size": Math.min(pitch * 0.38, 18) }, item + 1),
    sign && svg("circle", { class: "badge", cx: corner, cy: -corner, r: Math.min(side / 2, 8) }),
    sign && svg("text", { class: "sign", ...signAt }, sign),
  ]);
}

/** @param {Drawing} drawing */
export function drawHubs(drawing) {
  const { now, step, stop } = drawing.scene;
  const [y, floor] = [drawing.height / 2, drawing.height + 14];
  const [left, right] = [drawing.initial[0] - HUB, drawing.knapsack[0] + HUB];
  const around = `M${right} ${y + HUB} V${floor - 14} q0 14 -14 14 H${left + 14} q-14 0 -14 -14`;
  const live = drawing.during(...LIVE_DURING.control);
  drawing.edge("K-I", `${around} V${y + HUB + 7}`, { control: true, live }, live);
  drawing.edges.push(arrowhead(left, y + HUB + 1, -90, live));
  const [name, signal] = drawing.during("InitialInput") ? ["IFI", now.ifi] : ["OFKI", now.ofki];
  const text = symbolic(name, null, ` = ${signal}`);
  if (live) drawing.label([right - 10, floor - 9], text, "end", 18, "strong");
  for (const [hub, x, kind] of /** @type {const} */ ([
    ["I", left, "Initial"],
    ["K", right, "Knapsack"],
  ])) {
    const acts = stop.kind === "signal" && step.kind.startsWith(kind);
    const marks = classes("node hub", { live: acts, selected: drawing.selected === hub });
    drawing.node(
      hub,
      marks,
      [x, y],
      [
        ...outlines({ x: -HUB, y: -HUB, width: 2 * HUB, height: 2 * HUB }, HUB),
        svg("text", { "data-term": hub }, hub),
      ],
    );
  }
  const size = clamp(110 / now.value.length, 11, 26);
  const value = svg("tspan", { id: "value", "font-size": size }, now.value);
  drawing.label([right, y - HUB - 38], symbolic("KV", null, ""), "middle", 15);
  drawing.label([right, y - HUB - 12], [value], "middle", size, "strong");
}

/** @param {Drawing} drawing @param {number} item */
function marksOf(drawing, item) {
  const { now, ran, frame, stop } = drawing.scene;
  const misfit = ran.KnapsackActivation && now.misfit[item];
  const moved = ran.KnapsackActivation && now.moved === item;
  const competes = stop.kind === "start" || (!frame && !moved && now.theta[item] !== "0");
  const marks = {
    packed: now.packed[item],
    active: competes && !misfit && !now.fixed[item] && !now.packed[item],
    fixed: now.fixed[item],
    misfit,
    entered: frame?.change?.entered.includes(item),
    left: frame?.change?.left.includes(item),
  };
  for (const [mark, on] of Object.entries(marks)) if (on) drawing.marksInUse.add(mark);
  const computing = drawing.during("ItemInput", "ItemActivation", "ItemOutput");
  const live = computing ? now.focus === item : moved;
  return { ...marks, live, selected: drawing.selected === `T${item + 1}` };
}

/** A node's body, and the halo that marks it. @param {Box} box @param {number} radius */
function outlines(box, radius) {
  return ["halo", "body"].map((name) => svg("rect", { ...box, rx: radius, class: name }));
}
