// The nodes: an item as a pill or as a cell of a grid, and I and K with the wire between them.

import { clamp, fill, shortened, svg, textWidth } from "../dom.js";
import { labelled, SIGNS } from "../typesetting.js";
import { arrowhead, HUB, LIVE_DURING } from "./drawing.js";

/** @import { Box, Drawing } from "./drawing.js" */

/** @param {Drawing} drawing @param {Box} box @param {number} item */
export function drawPill(drawing, { x, y, width, height }, item) {
  const { items, values, called } = drawing.scene.data.problem;
  const [marks, node] = [marksOf(drawing, item), `T${item + 1}`];
  const size = clamp(height * 0.66, 12, 19);
  const hasName = items[item] && items[item] !== node;
  const showsNode = !hasName || !drawing.scene.hidden.has("symbols");
  const indent = showsNode ? size * (items.length > 9 ? 2.3 : 1.8) + 6 : 12;
  const value = values[item].length <= 6 && drawing.width > 540 ? values[item] : "";
  const room = width - indent - 16 - value.length * size * 0.54;
  const fitting = [1, 0.9, 0.8].find(
    (by) => shortened(items[item], room, size * by) === items[item],
  );
  const nameSize = Math.max(size * (fitting ?? 0.8), 12);
  const name = items[item] === node ? "" : shortened(items[item], room, nameSize);
  const small = { "font-size": size * 0.82, class: "small" };
  drawing.node(
    node,
    marks,
    [x, y],
    [
      svg("title", called[item]),
      outlines({ x: 0, y: -height / 2, width, height }, Math.min(height / 2, 11)),
      showsNode && svg("text", { x: 10, ...(name ? small : { "font-size": size }) }, node),
      svg("text", { x: indent, "font-size": nameSize }, name),
      svg("text", { x: width - 10, "text-anchor": "end", ...small, "data-term": "c" }, value),
      badge(marks, -18, 0, 11),
    ],
  );
}

/** @param {Drawing} drawing @param {number[]} at @param {number} pitch @param {number} item */
export function drawCell(drawing, at, pitch, item) {
  const { now, recording } = drawing.scene;
  const marks = marksOf(drawing, item);
  const side = pitch * (marks.fixed ? 0.5 : 0.8);
  const numbered = pitch > 26 && !marks.fixed;
  const corner = numbered ? side * 0.42 : 0;
  drawing.node(`T${item + 1}`, { ...marks, cell: true }, at, [
    svg("title", `${recording.data.problem.called[item]}: ω ${now.weight[item]}`),
    outlines({ x: -side / 2, y: -side / 2, width: side, height: side }, side / 5),
    numbered && svg("text", { "font-size": Math.min(pitch * 0.38, 18) }, item + 1),
    badge(marks, corner, -corner, Math.min(side / 2, 8)),
  ]);
}

/** @param {Drawing} drawing */
export function drawHubs(drawing) {
  const { data, now, step, stop, hidden } = drawing.scene;
  const [y, floor] = [drawing.height / 2, drawing.height + 14];
  const [left, right] = [drawing.initial[0] - HUB, drawing.knapsack[0] + HUB];
  const under = y + HUB + 38; // below the names of I and K
  const around = `M${right} ${under} V${floor - 14} q0 14 -14 14 H${left + 14} q-14 0 -14 -14`;
  const live = drawing.during(...LIVE_DURING.control);
  drawing.edge("K-I", `${around} V${under + 7}`, { control: true, live }, live);
  drawing.edges.push(arrowhead(left, under, -90, live));
  const [name, signal] = drawing.during("InitialInput") ? ["IFI", now.ifi] : ["OFKI", now.ofki];
  const meaning = data.words[`control${signal}`];
  const text = hidden.has("symbols")
    ? meaning
    : fill(data.words.control, { name, signal, meaning });
  if (live) {
    const [middle, width] = [(left + right) / 2, textWidth(text, 20) + 8];
    const backing = { class: "backing", x: middle - width / 2, width, y: floor - 8, height: 16 };
    drawing.labels.push(svg("rect", backing));
    drawing.label([middle, floor + 6], text, "middle", 17, "strong");
  }
  for (const [hub, x, kind] of /** @type {const} */ ([
    ["I", left, "Initial"],
    ["K", right, "Knapsack"],
  ])) {
    const acts = stop.kind === "signal" && step.kind.startsWith(kind);
    const circle = outlines({ x: -HUB, y: -HUB, width: 2 * HUB, height: 2 * HUB }, HUB);
    const letter = svg("text", { "data-term": hub }, hub);
    drawing.node(hub, { hub: true, live: acts }, [x, y], circle, letter);
    for (const [line, word] of data.words[hub].split(" ").entries()) {
      drawing.label([x, y + HUB + 17 + 15 * line], word, "middle", 14, "aside");
    }
  }
  const size = clamp(120 / now.value.length, 11, 26);
  const value = svg("tspan#value", { "font-size": size }, now.value);
  const heading = labelled(drawing.scene, data.words.value);
  drawing.label([right, y - HUB - 38], heading, "middle", 14, "aside");
  drawing.label([right, y - HUB - 12], value, "middle", size, "strong");
}

/** @param {Drawing} drawing @param {number} item */
function marksOf(drawing, item) {
  const { now, ran, frame, stop, hidden } = drawing.scene;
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
  if (marks.fixed) drawing.marksInUse.add(marks.packed ? "fixedIn" : "fixedOut");
  else for (const [mark, on] of Object.entries(marks)) if (on) drawing.marksInUse.add(mark);
  const computing = drawing.during("ItemInput", "ItemActivation", "ItemOutput");
  // The halo points to the item whose sums the panel shows.
  const isInPanel = now.focus === item && !hidden.has("panel") && !drawing.selected;
  return { ...marks, live: computing ? isInPanel : moved };
}

/** A node's body, and the halo that marks it. @param {Box} box @param {number} radius */
function outlines(box, radius) {
  return ["halo", "body"].map((name) => svg("rect", { ...box, rx: radius, class: name }));
}

/** The sign of an item that came in, dropped out or does not fit.
 * @param {Record<string, unknown>} marks @param {number} x @param {number} y @param {number} r */
function badge(marks, x, y, r) {
  const mark = ["entered", "left", "misfit"].find((name) => marks[name]);
  const sign = mark && svg("text.sign", { x, y, "font-size": 1.7 * r }, SIGNS[mark]);
  return sign && [svg("circle.badge", { cx: x, cy: y, r }), sign];
}
