// The panel of a node or an edge: its input, activation and output in this pass.

import { fill, html } from "../dom.js";
import { formula, prose, worked } from "../typesetting.js";

/** @import { Explanation, Scene } from "../types.js" */
/** @typedef {[heading: string, kind: string, explanation: Explanation | undefined]} Line */

/** The node that acts in a step, if one does. @param {Scene} scene */
export function actingNode({ step, now }) {
  if (step.kind.startsWith("Item")) return `T${now.focus + 1}`;
  return /^(Initial|Knapsack)/.test(step.kind) ? step.kind[0] : "";
}

/** Such as "knapsack node (K)". @param {Scene} scene @param {string} target */
export function targetName({ data }, target) {
  const [source, end] = target.split("-");
  if (end) return fill(data.words.edge, { source, target: end });
  return data.glossary[target]?.[0] ?? data.problem.called[Number(target.slice(1)) - 1];
}

/** @param {Scene} scene @param {string} target @param {boolean} chosen by a click */
export function functionsOf(scene, target, chosen) {
  const { recording, now, ran, step } = scene;
  const { data } = recording;
  const item = Number(/\d+/.exec(target)?.[0] ?? 1) - 1;
  const shape = target.replace(/\d+/, "");
  if (scene.frame || scene.stop.kind === "start") return betweenPasses(scene, shape, item);

  const [first, count] = now.swept ?? [0, now.packed.length];
  /** @param {string} heading @param {string} kind @param {Explanation[]} [byItem] @returns {Line} */
  const line = (heading, kind, byItem) => {
    const waits = kind === step.kind && kind.startsWith("Item") && item >= first + count;
    const hasRun = ran[kind] && !waits;
    return [heading, kind, hasRun ? (byItem?.[item] ?? ran[kind].explanation) : undefined];
  };
  /** @param {string} node @param {Record<string, any>} byItem */
  const three = (node, byItem = {}) =>
    ["Input", "Activation", "Output"].map((name) =>
      line(name.toLowerCase(), node + name, byItem[node + name]),
    );
  const { sent, received } = data.words;
  /** @type {Record<string, Line[]>} */
  const lines = {
    I: three("Initial"),
    K: three("Knapsack"),
    T: three("Item", now),
    "I-T": [line(sent, "InitialOutput"), line(received, "ItemInput", now.ItemInput)],
    "T-K": [line(sent, "ItemOutput", now.ItemOutput), line(received, "KnapsackInput", now.edge)],
    "K-T": [line(sent, "KnapsackOutput", now.feedback)],
    "K-I": [line(received, "InitialInput"), line(sent, "KnapsackOutput")],
  };
  // Once K has chosen, its input is worked for the same item as its activation.
  if (ran.KnapsackActivation && now.moved !== null) lines.K[0][2] = now.edge[now.moved];
  const steps = lines[shape].map(([heading, kind, explanation]) => {
    if (!explanation) return html("div.step.wrap.waiting", html("h3", heading));
    const current = kind === step.kind;
    const sentence = chosen && shape.includes("-");
    const workings = current && chosen && shape === "K" ? now.workings : undefined;
    return worked(data, heading, explanation, { current, sentence, workings });
  });
  if (shape === "K" && !chosen && now.workings.flat().length && !scene.hidden.has("inspect")) {
    return [...steps, html("button.link", { "data-target": "K" }, data.words.otherSums)];
  }
  if (shape === "T" && ran.KnapsackActivation) return [whyMoved(scene, item), ...steps];
  const nothing = lines[shape].every(([, , explanation]) => !explanation);
  return nothing ? [html("p.quiet", data.words.notYet)] : steps;
}

/** Why K moved an item or passed it over, with its G. @param {Scene} scene @param {number} item */
function whyMoved({ data, now }, item) {
  const reason = data.texts[now.why[item]];
  const winner = now.moved ?? 0;
  const name = data.problem.called[item];
  const words = { name, G: now.G[item], winner: `T${winner + 1}`, best: now.G[winner] };
  const sentence = reason.startsWith("=") ? reason.slice(1) : fill(reason, words);
  const rates = Object.fromEntries(now.rates.map((rate, j) => [`r${j}`, rate]));
  const slots = { ...rates, IFK: now.ifkOperand[item], G: now.G[item] };
  const numbers = now.utility[item] ?? data.utilities[now.heuristic]?.[item];
  return html(
    "div#why.step.wrap.current",
    html("h3", data.words.why),
    now.G[item] && html("p.numbers", formula(data, numbers, slots)),
    html("p.sentence", prose(data, sentence)),
  );
}

/** @param {Scene} scene @param {string} shape @param {number} item */
function betweenPasses({ data, now, step, frame }, shape, item) {
  const { words, glossary, problem } = data;
  const next = frame?.next?.[item] ?? "";
  const slots = { k: step.k, name: problem.called[item], weight: now.weight[item], next };
  const standing = [now.packed[item] ? words.isIn : words.isOut, next ? words.nextWeight : ""];
  const term = shape === "K-I" ? "OFKI" : shape;
  const about = shape.includes("T") ? fill(standing.join(" "), slots) : glossary[term][1];
  return [html("p", prose(data, about)), html("p.quiet", words.noPass)];
}
