// The panels of an epoch and of the result: what the weights changed, and what the search found.

import { label } from "../charts/value_chart.js";
import { fill, html, svg } from "../dom.js";
import { bar, prose, SIGNS, worked } from "../typesetting.js";
import { itemHeading } from "./pass.js";

/** @import { Change, Frame, Scene } from "../types.js" */

const BOARD_COLUMNS = 8;
const MOST_NAMES = 14;
/** @type {Record<string, string>} */
const CELLS = { o: "off", i: "packed", e: "entered", l: "left" };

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
    html("button.quiet", { "data-tab": name, "aria-pressed": name === tab }, words[name]),
  );
  const steps = frame.learning.map(([name, explanation]) => worked(data, name, explanation));
  /** @type {Record<string, () => import("../dom.js").Child[]>} */
  const bodies = {
    change: () => (frame.change ? changeParts(scene, frame.change) : []),
    board: () => boardParts(scene),
    weights: () => weightBars(scene, frame),
    learning: () => (steps.length ? steps : [html("p.quiet", words.noLearning)]),
  };
  const folded = stop.kind === "repeats";
  const open = html("button.link", { "data-action": "repeats" }, words.openRepeats);
  const lead = html("p.lead.row.spread", folded ? words.onlyRepeats : words.nothingYet);
  const top = frame.change || tab === "learning" ? [] : [lead, folded && open];
  return [...top, html("div.tabs.wrap", tabs), ...(bodies[tab]?.() ?? [])];
}

/** @param {Scene} scene @param {Frame} frame */
export function resultAnswer(scene, frame) {
  const { data } = scene;
  // Dots, not bars: the values may differ by a thousandth, so the axis cannot begin at zero.
  const values = data.references.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const rows = data.references.map(({ term, value, text }) => {
    const share = high > low ? (value - low) / (high - low) : 1;
    const line = bar(["gain", 0, term === "AugNN" ? share : 0], ["share", share, share]);
    const name = html("th", { scope: "row" }, prose(data, term));
    return html("tr", { class: term }, name, html("td.number", text), html("td.wide", line));
  });
  const packed = scene.now.packed.flatMap((isIn, item) => (isIn ? [item] : []));
  const chips = packed.map((item) => {
    const entered = frame.change?.entered.includes(item);
    const name = `${entered ? "+ " : ""}${data.problem.items[item] || `T${item + 1}`}`;
    return html("li.packed.clipped", { class: { entered }, title: name }, name);
  });
  const few = packed.length > 0 && packed.length <= MOST_NAMES * (frame.change ? 1 : 4);
  const itemCounts = html("p.quiet", data.texts[scene.now.itemCounts]);
  const list = { class: "chips wrap", "aria-label": data.words.bestPacking };
  return [
    html("table#references", rows),
    few ? html("ul", list, chips) : itemCounts,
    frame.change && html("p#reason", prose(data, frame.change.reason)),
  ];
}

/** The pass that decided, with the two rivals under the old weights and the new.
 * @param {Scene} scene @param {Change} change */
function changeParts({ data, recording, step, player }, change) {
  const canWatch =
    change.pass !== null && (recording.holds(step.k, true) || player.canFetch(step.k));
  const text = fill(data.words.watchPass, { t: `${change.pass}` });
  const watch = canWatch && html("button.link", { "data-pass": change.pass }, text);
  const lead = html("p.lead.row.spread", change.title, watch);
  const reason = html("p#reason", prose(data, change.reason));
  if (!change.rows.length) return [lead, reason];
  const rows = change.rows.map(({ item, weights, utilities, chosen }) => {
    const halves = [0, 1].map((when) => {
      const marks = { chosen: chosen[when], marked: chosen[when] && when };
      const utility = html("span", utilities[when], chosen[when] && " ◀");
      return [html("td.weight", weights[when]), html("td.number", { class: marks }, utility)];
    });
    return html("tr", itemHeading(data, item), halves);
  });
  const headings = change.headings.map((text) => html("th", { colspan: 2 }, text));
  const head = html("tr", html("td"), headings);
  const symbols = ["ω", "G", "ω", "G"].map((symbol) => html("th.weight", prose(data, symbol)));
  const room = html("p.quiet", prose(data, change.room));
  const table = html("table#rivals", head, html("tr", html("td"), symbols), rows);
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
    html("th", { class: { here: from + place === here }, "data-epoch": k }, span),
  );
  const rows = items.map((item, row) => {
    const cells = shown.map(([, , k, letters]) => {
      const name = CELLS[letters[row]];
      const attributes = { role: "img", "aria-label": data.words[name] };
      const mark = html(`i.key.${name}`, attributes, SIGNS[name]);
      return html("td", { class: name, "data-epoch": k }, mark);
    });
    return html("tr", itemHeading(data, item), cells);
  });
  const corner = html("th", data.words.epochs);
  return [
    rows.length > 0 && html("table#board", html("tr", corner, head), rows),
    note && html("p.quiet", note),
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
    const title = svg("title", `${data.problem.called[item]}: ${now.weight[item]}${change}`);
    const name = { packed: now.packed[item] };
    const numbered = n <= 14 || item % Math.ceil(n / 10) === 0;
    return [
      svg("rect", { x, width: wide, y: top, height: Math.max(tall, 1.5), class: name }, title),
      next && svg("path.level", { d: `M${x} ${y(bars.next[item])}h${wide}` }),
      numbered && label("tick", x + wide / 2, 150, `T${item + 1}`),
    ];
  });
  const ends = bars.ends.map((text, isTop) => {
    const isClear = Math.abs(100 * isTop - bars.one) > 12 && bars.ends[0] !== bars.ends[1];
    return isClear && label("edge-label", left - 6, y(100 * isTop) + 4, text);
  });
  const scale = [label("edge-label", left - 6, y(bars.one) + 4, "1"), ends];
  const one = svg("path.pointed", { d: `M${left} ${y(bars.one)}h${width}` });
  const chart = { id: "weights", viewBox: "0 0 540 156", role: "img" };
  const key = fill(data.words.weightsKey, { k: step.k });
  return [
    svg("svg", { ...chart, "aria-label": data.words.weights }, one, marks, scale),
    html("p.quiet", prose(data, key)),
  ];
}
