// Figure 1: I, the item nodes and K, with the signals that are on their way.

import { byId, clamp, classes, html, measured, put, shortened, svg } from "./dom.js";
import { prose } from "./terms.js";

/** @import { Scene } from "./types.js" */
/** @import { Child } from "./dom.js" */
/** @typedef {{x: number, y: number, width: number, height: number}} Box */

const MOST_NODES = 12; // beyond this the items become a grid
const HUB = 27; // the radius of I and K
const LIVE_DURING = {
  wake: ["InitialOutput", "ItemInput"],
  offer: ["ItemOutput", "KnapsackInput"],
  feedback: ["KnapsackOutput"],
  control: ["KnapsackOutput", "InitialInput"],
};

/** @param {Scene} scene @param {string} selected @param {boolean} moving */
export function drawNetwork(scene, selected, moving) {
  const root = byId("network");
  const { width, height } = measured(root, 480);
  root.setAttribute("class", classes(scene.stop.kind, { moving }));
  const drawing = new Drawing(scene, selected, width, height);
  if (scene.now.packed.length > MOST_NODES) drawing.grid();
  else drawing.column();
  drawing.hubs();
  put(root, [...drawing.edges, ...drawing.nodes, ...drawing.labels]);
  drawLegend(scene, drawing.marksInUse);
}

/** @param {Scene} scene @param {Set<string>} inUse */
function drawLegend({ tape: { script }, now, frame }, inUse) {
  const keys = ["packed", "active", "misfit", "fixed", "entered", "left"]
    .filter((mark) => inUse.has(mark))
    .map((mark) => html("span", {}, html("i", { class: `key ${mark}` }), script.words[mark]));
  const isGrid = now.packed.length > MOST_NODES;
  const note = isGrid ? script.texts[now.census] : frame?.next && script.words.nextKey;
  put(byId("legend"), [...keys, note && html("span", {}, ...prose(script, note))]);
}

/** An S-shaped wire on to a point. @param {number[]} from @param {number[]} to */
function bend([x0, y0], [x, y]) {
  return `C${(x0 + x) / 2} ${y0} ${(x0 + x) / 2} ${y} ${x} ${y}`;
}

/** "IFK₄ = 44.1". @param {string} name @param {number | null} item @param {string} rest */
function symbolic(name, item, rest) {
  const index = item !== null && svg("tspan", { dy: 4, class: "index" }, item + 1);
  const after = rest && svg("tspan", { dy: index ? -4 : 0 }, rest.replace("-", "−"));
  return [svg("tspan", { "data-term": name }, name), index, after];
}

class Drawing {
  /** @param {Scene} scene @param {string} selected @param {number} width @param {number} height */
  constructor(scene, selected, width, height) {
    this.scene = scene;
    this.selected = selected;
    this.width = width;
    this.height = height - 24; // the wire from K to I runs below
    this.initial = [2 * HUB + 4, this.height / 2];
    this.knapsack = [width - 2 * HUB - 22, this.height / 2];
    /** @type {Element[]} */ this.edges = [];
    /** @type {Element[]} */ this.nodes = [];
    /** @type {Element[]} */ this.labels = [];
    /** @type {Set<string>} */ this.marksInUse = new Set();
  }

  /** @param {string[]} kinds */
  during(...kinds) {
    return this.scene.stop.kind === "signal" && kinds.includes(this.scene.step.kind);
  }

  column() {
    const n = this.scene.now.packed.length;
    const pitch = Math.min(this.height / n, 76);
    const width = clamp(this.width * 0.3, 130, 240);
    const [x, height] = [this.width * 0.215, Math.min(pitch - 5, 42)];
    for (let item = 0; item < n; item++) {
      const y = this.height / 2 + (item - (n - 1) / 2) * pitch + 2;
      const box = { x, y, width, height };
      const straight = clamp((this.knapsack[0] - x - width) * 0.55, 60, 150);
      this.wires(box, [item], item, straight);
      this.pill(box, item);
      const size = clamp(pitch * 0.48, 12, 18);
      this.label([x + width + 10, y - 8], this.offerLabel(item), "start", size);
    }
    const woken = this.during(...LIVE_DURING.wake);
    const signal = symbolic("OFI", null, ` = ${this.scene.now.ofi[0]}`);
    if (woken) this.label([4, this.height / 2 - HUB - 14], signal, "start", 18, "strong");
  }

  grid() {
    const { now, ran } = this.scene;
    const n = now.packed.length;
    const [room, tall] = [this.width - 270, this.height - 34];
    const columns = 5 * Math.max(1, Math.round(Math.sqrt((n * room) / tall) / 5));
    const rows = Math.ceil(n / columns);
    const pitch = Math.min(room / columns, tall / rows, 58);
    const [x, top] = [(this.width - 18 - pitch * columns) / 2, 30 + (tall - pitch * rows) / 2];
    const chosen = Number(/\d+/.exec(this.selected)?.[0] ?? 0) - 1;
    const moved = ran.KnapsackActivation ? now.moved : null;
    const focus = this.during("ItemInput", ...LIVE_DURING.offer) ? now.focus : moved;
    const shown = chosen >= 0 ? chosen : focus;
    for (let row = 0; row < rows; row++) {
      const items = Array.from({ length: columns }, (_, place) => row * columns + place);
      const present = items.filter((item) => item < n);
      const y = top + (row + 0.5) * pitch;
      const stands = shown !== null && present.includes(shown) ? shown : present[0];
      this.wires({ x: x - 2, y, width: pitch * columns + 4, height: pitch }, present, stands, 0);
      for (const item of present) this.cell([x + ((item % columns) + 0.5) * pitch, y], pitch, item);
    }
    if (shown === null) return;
    const name = shortened(this.scene.tape.script.problem.called[shown], room - 130, 17);
    const woken = this.during(...LIVE_DURING.wake) && symbolic("OFI", null, ` = ${now.ofi[shown]}`);
    const text = [`${name}: `, ...(woken || this.offerLabel(shown))];
    this.label([this.width / 2, top - 10], text, "middle", 17);
  }

  /** The three edges of an item, or of a row of the grid, for which the item `stands`.
   * @param {Box} box @param {number[]} items @param {number} stands @param {number} straight */
  wires({ x, y, width, height }, items, stands, straight) {
    const { now, stop, frame } = this.scene;
    const [name, right, inPass] = [`T${stands + 1}`, x + width, stop.kind === "pass"];
    const waking = items.some((item) => now.ofi[item] !== "0");
    const offering = items.some((item) => now.oftk[item] !== "0");
    const won = inPass && now.moved !== null && items.includes(now.moved);
    const told = this.during(...LIVE_DURING.feedback) && items.some((i) => now.ofkt[i] !== "0");

    const wake = `M${this.initial} ${bend(this.initial, [x - 7, y])}`;
    const woken = waking && this.during(...LIVE_DURING.wake);
    this.edge(`I-${name}`, wake, { wake: true, live: woken }, woken || (inPass && waking));
    if (straight) this.edges.push(arrowhead(x, y, 0, woken));

    const low = y + Math.min(9, height / 3);
    const back = `M${this.knapsack} ${bend(this.knapsack, [right + straight, low])} H${right + 6}`;
    const feedback = { feedback: true, live: told, dormant: !straight && !told };
    this.edge(`K-${name}`, back, feedback, told || won);
    if (straight || told) this.edges.push(arrowhead(right, low, 180, told));

    const offer = `M${right} ${y} h${straight} ${bend([right + straight, y], this.knapsack)}`;
    const live = offering && this.during(...LIVE_DURING.offer);
    const decisive = frame?.change?.rows.some((rival) => items.includes(rival.item));
    const carrying = frame || stop.kind === "start" || offering;
    const marks = { offer: true, live: live || won || decisive, carrying };
    // Steep near ω = 1, where learning does its work.
    const thickness = 2.4 * 2.7 ** Math.tanh(2.5 * Math.log(Number(now.weight[stands]) || 1));
    this.edge(`${name}-K`, offer, marks, live || (inPass && offering), straight ? thickness : 1.5);
  }

  /** @param {string} target @param {string} d @param {Record<string, unknown>} marks
   * @param {boolean} travels @param {number} [thickness] */
  edge(target, d, marks, travels, thickness) {
    const name = classes("edge", { ...marks, selected: target === this.selected });
    const wire = svg("path", { class: "wire", d, "stroke-width": thickness ?? 1.3 });
    const pulse = travels && svg("path", { class: "pulse", d, pathLength: 1 });
    const grip = svg("path", { class: "grip", d });
    this.edges.push(svg("g", { class: name, "data-target": target }, wire, pulse, grip));
  }

  /** What stands on an item's edge to K. @param {number} item @returns {Child[]} */
  offerLabel(item) {
    const { now, frame } = this.scene;
    if (this.during("ItemActivation")) return symbolic("θT", item, ` = ${now.theta[item]}`);
    if (this.during("ItemOutput")) return symbolic("OFTK", item, ` = ${now.oftk[item]}`);
    if (this.during("KnapsackInput")) return symbolic("IFK", item, ` = ${now.ifk[item]}`);
    if (this.during("KnapsackOutput") && now.ofkt[item] !== "0") {
      return symbolic("OFKT", item, ` = ${now.ofkt[item]}`);
    }
    const next = frame ? frame.next?.[item] : now.next[item];
    const change = next && svg("tspan", { class: "next" }, ` → ${next}`);
    return [...symbolic("ω", null, ` ${now.weight[item]}`), change];
  }

  /** @param {number} item */
  marks(item) {
    const { now, ran, frame, stop } = this.scene;
    const misfit = ran.KnapsackActivation && now.misfit[item];
    const competes = stop.kind === "start" || (!frame && now.theta[item] !== "0");
    const marks = {
      packed: now.packed[item],
      active: competes && !misfit && !now.fixed[item] && !now.packed[item],
      fixed: now.fixed[item],
      misfit,
      entered: frame?.change?.entered.includes(item),
      left: frame?.change?.left.includes(item),
    };
    for (const [mark, on] of Object.entries(marks)) if (on) this.marksInUse.add(mark);
    const computing = this.during("ItemInput", "ItemActivation", "ItemOutput");
    const live = computing ? now.focus === item : ran.KnapsackActivation && now.moved === item;
    return { ...marks, live, selected: this.selected === `T${item + 1}` };
  }

  /** @param {Box} box @param {number} item */
  pill({ x, y, width, height }, item) {
    const { items, values, called } = this.scene.tape.script.problem;
    const [marks, node] = [this.marks(item), `T${item + 1}`];
    const size = clamp(height * 0.56, 12, 19);
    const indent = size * (items.length > 9 ? 2.5 : 2.1) + 4;
    const value = values[item].length <= 6 ? values[item] : "";
    const room = width - indent - 16 - value.length * size * 0.54;
    const name = items[item] === node ? "" : shortened(items[item], room, size);
    const sign = (marks.entered && "+") || (marks.left && "−") || (marks.misfit && "✕");
    const small = { "font-size": size * 0.82, class: "small" };
    this.node(
      node,
      classes("node", marks),
      [x, y],
      [
        svg("title", {}, called[item]),
        ...outlines({ x: 0, y: -height / 2, width, height }, Math.min(height / 2, 11)),
        svg("text", { x: 10, ...(name ? small : { "font-size": size }) }, node),
        svg("text", { x: indent, "font-size": size }, name),
        svg("text", { x: width - 10, "text-anchor": "end", ...small, "data-term": "c" }, value),
        sign && svg("circle", { class: "badge", cx: -18, r: 11 }),
        sign && svg("text", { class: "sign", x: -18 }, sign),
      ],
    );
  }

  /** @param {number[]} at @param {number} pitch @param {number} item */
  cell(at, pitch, item) {
    const { now, tape } = this.scene;
    const marks = this.marks(item);
    const side = pitch * (marks.fixed ? 0.5 : 0.8);
    const sign = (marks.entered && "+") || (marks.left && "−") || (marks.misfit && "✕");
    const numbered = pitch > 26 && !marks.fixed;
    const corner = numbered ? side * 0.42 : 0;
    const signAt = { x: corner, y: -corner, "font-size": Math.min(pitch * 0.7, 13) };
    this.node(`T${item + 1}`, classes("node cell", marks), at, [
      svg("title", {}, `${tape.script.problem.called[item]}: ω ${now.weight[item]}`),
      ...outlines({ x: -side / 2, y: -side / 2, width: side, height: side }, side / 5),
      numbered && svg("text", { "font-size": Math.min(pitch * 0.38, 18) }, item + 1),
      sign && svg("circle", { class: "badge", cx: corner, cy: -corner, r: Math.min(side / 2, 8) }),
      sign && svg("text", { class: "sign", ...signAt }, sign),
    ]);
  }

  hubs() {
    const { now, step, stop } = this.scene;
    const [y, floor] = [this.height / 2, this.height + 14];
    const [left, right] = [this.initial[0] - HUB, this.knapsack[0] + HUB];
    const around = `M${right} ${y + HUB} V${floor - 14} q0 14 -14 14 H${left + 14} q-14 0 -14 -14`;
    const live = this.during(...LIVE_DURING.control);
    this.edge("K-I", `${around} V${y + HUB + 7}`, { control: true, live }, live);
    this.edges.push(arrowhead(left, y + HUB + 1, -90, live));
    const [name, signal] = this.during("InitialInput") ? ["IFI", now.ifi] : ["OFKI", now.ofki];
    const text = symbolic(name, null, ` = ${signal}`);
    if (live) this.label([left + 12, floor - 9], text, "start", 18, "strong");
    for (const [hub, x, kind] of /** @type {const} */ ([
      ["I", left, "Initial"],
      ["K", right, "Knapsack"],
    ])) {
      const acts = stop.kind === "signal" && step.kind.startsWith(kind);
      const marks = classes("node hub", { live: acts, selected: this.selected === hub });
      this.node(
        hub,
        marks,
        [x, y],
        [
          ...outlines({ x: -HUB, y: -HUB, width: 2 * HUB, height: 2 * HUB }, HUB),
          svg("text", { "data-term": hub }, hub),
        ],
      );
    }
    const size = clamp(130 / now.value.length, 11, 26);
    const value = svg("tspan", { id: "value", "font-size": size }, now.value);
    this.label([right, y - HUB - 38], symbolic("KV", null, ""), "middle", 15);
    this.label([right + 4, y - HUB - 12], [value], "middle", size, "strong");
  }

  /** @param {string} target @param {string} marks @param {number[]} at @param {Child[]} parts */
  node(target, marks, at, parts) {
    const attributes = { class: marks, "data-target": target, transform: `translate(${at})` };
    this.nodes.push(svg("g", attributes, ...parts));
  }

  /** @param {number[]} at @param {Child[]} text @param {string} anchor @param {number} size */
  label([x, y], text, anchor, size, marks = "") {
    const attributes = { x, y, "text-anchor": anchor, "font-size": size, class: `label ${marks}` };
    this.labels.push(svg("text", attributes, ...text));
  }
}

/** A node's body, and the halo that marks it. @param {Box} box @param {number} radius */
function outlines(box, radius) {
  return ["halo", "body"].map((name) => svg("rect", { ...box, rx: radius, class: name }));
}

/** @param {number} x @param {number} y @param {number} angle @param {boolean} live */
function arrowhead(x, y, angle, live) {
  const transform = `translate(${x} ${y}) rotate(${angle})`;
  return svg("path", { class: classes("head", { live }), d: "M0 0L-8 -4V4Z", transform });
}
