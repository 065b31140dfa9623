// The panel of a pass: K's ranking of the items, and the room that is left.

import { clamp, classes, fill, html } from "../dom.js";
import { formula, labelled, prose } from "../typesetting.js";

/** @import { Scene, PageData } from "../types.js" */

const MOST_TERMS = 3; // a longer sum for G is left to the signal level

/** A bar made of parts, each a class and the shares at which it begins and ends.
 * @param {[string, number, number][]} parts */
export function bar(...parts) {
  const pieces = parts.map(([name, from, to]) => {
    const [left, right] = [from, to].map((share) => 100 * clamp(share, 0, 1));
    return html("i", { class: name, style: `left: ${left}%; width: ${right - left}%` });
  });
  return html("span", { class: "bar" }, ...pieces);
}

/** An item's node and name, at the head of a row. @param {PageData} data @param {number} item */
export function itemHeading({ problem }, item) {
  const [node, name] = [`T${item + 1}`, problem.items[item] && problem.shortItems[item]];
  const parts = name === node || !name ? [node] : [html("small", {}, node), ` ${name}`];
  const attributes = { scope: "row", class: "item", title: problem.called[item] };
  return html("th", { ...attributes, "data-target": node }, html("span", {}, ...parts));
}

/** How K came by the number of the item that it moved. @param {Scene} scene */
function utilityFormula({ data, step, now }) {
  const [general, numbers] = step.explanation;
  const showsGeneral = now.G[now.moved ?? 0];
  const showsNumbers = !showsGeneral || data.problem.resources.length <= MOST_TERMS;
  const formulas = [showsGeneral && formula(data, general), showsNumbers && formula(data, numbers)];
  return html("p", { id: "utility" }, ...formulas);
}

/** @param {Scene} scene */
export function passAnswer(scene) {
  const { recording, data, now, step } = scene;
  const change = data.frames[`epoch:${recording.epoch(step.k)?.phases[1]}`]?.change;
  const turn = change?.pass === step.t && change.turn;
  const [title, rule, rest, ranked] = now.ranking;
  const rows = ranked.map(([item, weight, number, share, remark, moved, misfit]) =>
    html(
      "tr",
      { class: classes("", { moved, misfit }) },
      itemHeading(data, item),
      html("td", { class: "weight" }, weight),
      html("td", { class: "number" }, number),
      html("td", { class: "wide" }, bar(["share", 0, share])),
      html("td", { class: "remark" }, remark && `${moved ? "◀" : "✕"} ${remark}`),
    ),
  );
  const head = html(
    "tr",
    {},
    html("td"),
    html("th", { class: "weight" }, ...prose(data, "ω")),
    html("th", { colspan: 3, class: "rule" }, ...prose(data, `${labelled(scene, title)}: ${rule}`)),
  );
  const resources = now.room.map(([j, before, share, text]) => {
    const [kept, scale] = [Math.min(before, share), 1 / Math.max(before, share, 1)];
    const used = bar(
      ["used", 0, kept * scale],
      [share < before ? "freed" : "added", kept * scale, Math.max(before, share) * scale],
      ["limit", scale, scale],
    );
    const { resources: names, shortResources } = data.problem;
    return html(
      "tr",
      { class: classes("", { over: share > 1 }) },
      html("th", { scope: "row", title: names[j] }, shortResources[j]),
      html("td", { class: "wide" }, used),
      html("td", { class: "text" }, text),
    );
  });
  const count = data.problem.resources.length - resources.length;
  const more = count > 0 && html("small", {}, fill(data.words.roomier, { count }));
  return [
    rows.length > 0 && html("table", { id: "ranking" }, head, ...rows),
    rest && html("p", { class: "quiet" }, rest),
    now.moved !== null && !scene.hidden.has("symbols") && utilityFormula(scene),
    turn && html("p", { id: "turn" }, ...prose(data, turn)),
    html("h3", { class: "lower" }, ...prose(data, labelled(scene, data.words.room)), more),
    html("table", { id: "room" }, ...resources),
  ];
}
