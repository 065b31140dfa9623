// The panels of an epoch and of the result: what learning changed, and whether it helped.

import { classes, fill, html, svg } from "../dom.js";
import { prose, worked } from "../typesetting.js";
import { bar, itemHeading } from "./pass.js";

/** @import { Change, Frame, Scene } from "../types.js" */

const BOARD_COLUMNS = 8;
const MOST_NAMES = 14;
/** @type {Record<string, [name: string, sign: string]>} */
const CELLS = { o: ["off", ""], i: ["packed", ""], e: ["entered", "+"], l: ["left", "−"] };

/** @param {Scene} scene @param {Frame} frame @param {string} wanted the tab */
export function epochAnswer(scene, frame, wanted) {
  const { data, recording, stop, hidden } = scene;
  const { words } = data;
  const available = {
    change: frame.change,
    board: recording.board(true).items.length,
    weights: !hidden.has("weights"),
    learning: !hidden.has("next"),
  };
  const names = Object.entries(available).flatMap(([name, has]) => (has ? [name] : []));
  const tab = names.includes(wanted) ? wanted : names[0];
  const tabs = names.map((name) =>
    html("button", { "data-tab": name, "aria-pressed": name === tab }, words[name]),
  );
  const steps = frame.learning.map(([name, explanation]) => worked(data, name, explanation));
  /** @type {Record<string, () => import("../dom.js").Child[]>} */
  const bodies = {
    change: () => (frame.change ? changeParts(scene, frame.change) : []),
    board: () => boardParts(scene),
    weights: () => weightBars(scene, frame),
    learning: () => (steps.length ? steps : [html("p", { class: "quiet" }, words.noLearning)]),
  };
  const folded = stop.kind === "repeats";
  const open = html("button", { class: "link", "data-action": "repeats" }, words.openRepeats);
  const lead = html("p", { class: "lead" }, folded ? words.onlyRepeats : words.nothingYet);
  const top = frame.change || tab === "learning" ? [] : [lead, folded && open];
  return [...top, html("div", { class: "tabs" }, ...tabs), ...(bodies[tab]?.() ?? [])];
}

/** @param {Scene} scene @param {Frame} frame */
export function resultAnswer(scene, frame) {
  const { data } = scene;
  // Dots, not bars: the values may differ by a thousandth, so the axis cannot begin at zero.
  const values = data.references.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  /** @param {number} value */
  const at = (value) => (high > low ? (value - low) / (high - low) : 1);
  const rows = data.references.map(({ term, value, text }) =>
    html(
      "tr",
      { class: term },
      html("th", { scope: "row" }, ...prose(data, term)),
      html("td", { class: "number" }, text),
      html(
        "td",
        { class: "wide" },
        bar(["gain", 0, term === "AugNN" ? at(value) : 0], ["share", at(value), at(value)]),
      ),
    ),
  );
  const packed = scene.now.packed.flatMap((isIn, item) => (isIn ? [item] : []));
  const chips = packed.map((item) => {
    const entered = frame.change?.entered.includes(item);
    const name = `${entered ? "+ " : ""}${data.problem.items[item] || `T${item + 1}`}`;
    return html("li", { class: classes("", { entered }), title: name }, name);
  });
  const few = packed.length > 0 && packed.length <= MOST_NAMES * (frame.change ? 1 : 4);
  const itemCounts = html("p", { class: "quiet" }, data.texts[scene.now.itemCounts]);
  const list = { class: "chips", "aria-label": data.words.bestPacking };
  return [
    html("table", { id: "references" }, ...rows),
    few ? html("ul", list, ...chips) : itemCounts,
    frame.change && html("p", { id: "reason" }, ...prose(data, frame.change.reason)),
  ];
}

/** The pass that decided, with the two rivals under the old weights and the new.
 * @param {Scene} scene @param {Change} change */
function changeParts({ data, recording, step, player }, change) {
  const canWatch =
    change.pass !== null && (recording.holds(step.k, true) || player.canFetch(step.k));
  const label = fill(data.words.watchPass, { t: `${change.pass}` });
  const watch = canWatch && html("button", { class: "link", "data-pass": change.pass }, label);
  const lead = html("p", { class: "lead" }, change.title, watch);
  const reason = html("p", { id: "reason" }, ...prose(data, change.reason));
  if (!change.rows.length) return [lead, reason];
  const rows = change.rows.map(({ item, weights, utilities, chosen }) => {
    const halves = [0, 1].flatMap((when) => [
      html("td", { class: "weight" }, weights[when]),
      html(
        "td",
        { class: classes("number", { chosen: chosen[when], now: when }) },
        html("span", {}, utilities[when], chosen[when] && " ◀"),
      ),
    ]);
    return html("tr", {}, itemHeading(data, item), ...halves);
  });
  const headings = change.headings.map((text) => html("th", { colspan: 2 }, text));
  const head = html("tr", {}, html("td"), ...headings);
  const symbols = ["ω", "G", "ω", "G"].map((symbol) =>
    html("th", { class: symbol === "ω" ? "weight" : "symbol" }, ...prose(data, symbol)),
  );
  const room = html("p", { class: "quiet" }, ...prose(data, change.room));
  const table = html(
    "table",
    { id: "rivals" },
    head,
    html("tr", {}, html("td"), ...symbols),
    ...rows,
  );
  return [lead, table, reason, room];
}

/** Who was packed when, up to this epoch. @param {Scene} scene */
function boardParts({ recording, step, repeats, stop }) {
  const { data } = recording;
  const inFold = stop.kind === "epoch" && recording.epoch(step.k)?.repeat;
  const single = recording
    .board(false)
    .columns.some(([, from, to]) => from === step.k && to === from);
  const { items, note, columns } = recording.board(repeats || Boolean(inFold && !single));
  const here = columns.findIndex(([, , last]) => last >= step.k);
  const most = innerWidth < 760 ? BOARD_COLUMNS / 2 : BOARD_COLUMNS;
  const from = Math.max(0, here + 1 - most);
  const shown = columns.slice(from, here + 1);
  const head = shown.map(([span, , k], place) =>
    html("th", { class: classes("", { here: from + place === here }), "data-epoch": k }, span),
  );
  const rows = items.map((item, row) => {
    const cells = shown.map(([, , k, letters]) => {
      const [name, sign] = CELLS[letters[row]];
      const mark = html("i", { role: "img", "aria-label": data.words[name] }, sign);
      return html("td", { class: name, "data-epoch": k }, mark);
    });
    return html("tr", {}, itemHeading(data, item), ...cells);
  });
  const corner = html("th", { class: "corner" }, data.words.epochs);
  return [
    rows.length > 0 && html("table", { id: "board" }, html("tr", {}, corner, ...head), ...rows),
    note && html("p", { class: "quiet" }, note),
  ];
}

/** The weights that this epoch ran with, and where learning takes them.
 * @param {Scene} scene @param {Frame} frame */
function weightBars({ data, now, step }, { bars, next }) {
  const [left, width, n] = [64, 470, bars.now.length];
  const pitch = width / n;
  /** @param {number} height */
  const y = (height) => 130 - 1.2 * height;
  const marks = bars.now.flatMap((height, item) => {
    const [x, wide] = [left + (item + 0.15) * pitch, 0.7 * pitch];
    const [top, tall] = [y(Math.max(height, bars.one)), 1.2 * Math.abs(height - bars.one)];
    const change = next ? ` → ${next[item]}` : "";
    const title = svg("title", {}, `${data.problem.called[item]}: ${now.weight[item]}${change}`);
    const name = classes("", { packed: now.packed[item] });
    const numbered = n <= 14 || item % Math.ceil(n / 10) === 0;
    return [
      svg("rect", { x, width: wide, y: top, height: Math.max(tall, 1.5), class: name }, title),
      next && svg("path", { class: "next", d: `M${x} ${y(bars.next[item])}h${wide}` }),
      numbered && svg("text", { x: x + wide / 2, y: 150, "text-anchor": "middle" }, `T${item + 1}`),
    ];
  });
  /** @type {[number, string][]} */
  const ticks = [
    [bars.one, "1"],
    [0, bars.ends[0]],
    [100, bars.ends[1]],
  ];
  const scale = ticks
    .filter(
      ([at], place) => !place || (Math.abs(at - bars.one) > 12 && bars.ends[0] !== bars.ends[1]),
    )
    .map(([at, text]) => svg("text", { x: left - 6, y: y(at) + 4, "text-anchor": "end" }, text));
  const one = svg("path", { class: "axis", d: `M${left} ${y(bars.one)}h${width}` });
  const chart = { id: "weights", viewBox: "0 0 540 156", role: "img" };
  const key = fill(data.words.weightsKey, { k: step.k });
  return [
    svg("svg", { ...chart, "aria-label": data.words.weights }, one, ...marks, ...scale),
    html("p", { class: "quiet" }, ...prose(data, key)),
  ];
}
