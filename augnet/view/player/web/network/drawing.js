// The layers of the network's picture, and the marks that go into them.

import { svg } from "../dom.js";

/** @import { Scene } from "../types.js" */
/** @import { Child } from "../dom.js" */
/** @typedef {{x: number, y: number, width: number, height: number}} Box */

export const HUB = 27; // the radius of I and K
export const LIVE_DURING = {
  wake: ["InitialOutput", "ItemInput"],
  offer: ["ItemOutput", "KnapsackInput"],
  feedback: ["KnapsackOutput"],
  control: ["KnapsackOutput", "InitialInput"],
};

/** @param {number} x @param {number} y @param {number} angle @param {boolean} live */
export function arrowhead(x, y, angle, live) {
  const transform = `translate(${x} ${y}) rotate(${angle})`;
  return svg("path.head", { class: { live }, d: "M0 0L-8 -4V4Z", transform });
}

export class Drawing {
  /** @param {Scene} scene @param {string} selected @param {number} width @param {number} height */
  constructor(scene, selected, width, height) {
    this.scene = scene;
    this.selected = selected;
    this.width = width;
    this.height = height - 24; // the wire from K to I runs below
    this.initial = [2 * HUB + 4, this.height / 2];
    this.knapsack = [width - 2 * HUB - 18, this.height / 2];
    /** @type {Element[]} */ this.edges = [];
    /** @type {Element[]} */ this.nodes = [];
    /** @type {Element[]} */ this.labels = [];
    /** Where the weights can be dragged. @type {Box[]} */ this.tracks = [];
    /** @type {Set<string>} */ this.marksInUse = new Set();
  }

  /** @param {string[]} kinds */
  during(...kinds) {
    return this.scene.stop.kind === "signal" && kinds.includes(this.scene.step.kind);
  }

  /** Whether K's feedback is on its way to an item. @param {number} item */
  isTold(item) {
    return this.during(...LIVE_DURING.feedback) && this.scene.now.ofkt[item] !== "0";
  }

  /** @param {string} target @param {string} d @param {Record<string, unknown>} marks
   * @param {boolean} travels @param {number} [thickness] */
  edge(target, d, marks, travels, thickness) {
    const all = { ...marks, selected: target === this.selected };
    const wire = svg("path.wire", { d, "stroke-width": thickness ?? 1.3 });
    const pulse = travels && svg("path.pulse", { d, pathLength: 1 });
    const grip = svg("path.grip", { d });
    this.edges.push(svg("g.edge", { class: all, "data-target": target }, wire, pulse, grip));
  }

  /** @param {string} target @param {Record<string, unknown>} marks @param {number[]} at @param {Child[]} parts */
  node(target, marks, at, ...parts) {
    const all = { ...marks, selected: target === this.selected };
    const attributes = { class: all, "data-target": target, transform: `translate(${at})` };
    this.nodes.push(svg("g.node", attributes, parts));
  }

  /** @param {number[]} at @param {Child} text @param {string} anchor @param {number} size */
  label([x, y], text, anchor, size, marks = "") {
    const attributes = { x, y, "text-anchor": anchor, "font-size": size, class: `label ${marks}` };
    this.labels.push(svg("text", attributes, text));
  }
}
