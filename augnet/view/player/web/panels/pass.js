// The panel of a pass: K's ranking of the items, and the room that is left.

import { fill, html } from "../dom.js";
import { bar, formula, labelled, prose } from "../typesetting.js";

/** @import { Scene, PageData } from "../types.js" */

const MOST_TERMS = 3; // a longer sum for G is left to the signal level

/** An item's node and name, at the head of a row. @param {PageData} data @param {number} item */
export function itemHeading({ problem }, item) {
  const [node, name] = [`T${item + 1}`, problem.items[item] && problem.shortItems[item]];
  const parts = name === node || !name ? [node] : [html("small", node), ` ${name}`];
  const attributes = { scope: "row", class: "item", title: problem.called[item] };
  return html("th", { ...attributes, "data-target": node }, html("span.clipped", parts));
}

/** How K came by the number of the item that it moved. @param {Scene} scene */
function utilityFormula({ data, step, now }) {
  const [general, numbers] = step.explanation;
  const showsGeneral = now.G[now.moved ?? 0];
  const showsNumbers = !showsGeneral || data.problem.resources.length <= MOST_TERMS;
  const formulas = [showsGeneral && formula(data, general), showsNumbers && formula(data, numbers)];
  return html("p#utility.wrap", formulas);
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
      { class: { moved, misfit } },
      itemHeading(data, item),
      html("td.weight", weight),
      html("td.number", number),
      html("td.wide", bar(["share", 0, share])),
      html("td.remark", { class: { fault: misfit } }, remark && `${moved ? "◀" : "✕"} ${remark}`),
    ),
  );
  const head = html(
    "tr",
    html("td"),
    html("th.weight", prose(data, "ω")),
    html("th", { colspan: 3 }, prose(data, `${labelled(scene, title)}: ${rule}`)),
  );
  const resources = now.room.map(([j, before, share, text]) => {
    const [kept, scale] = [Math.min(before, share), 1 / Math.max(before, share, 1)];
    const used = bar(
      ["used", 0, kept * scale],
      [share < before ? "freed" : "added", kept * scale, Math.max(before, share) * scale],
      ["limit", scale, scale],
    );
    const { resources: names, shortResources } = data.problem;
    const name = html("th", { scope: "row", title: names[j] }, shortResources[j]);
    const left = html("td.text", { class: { fault: share > 1 } }, text);
    return html("tr", name, html("td.wide", used), left);
  });
  const count = data.problem.resources.length - resources.length;
  const more = count > 0 && html("small", fill(data.words.roomier, { count }));
  return [
    rows.length > 0 && html("table#ranking", head, rows),
    rest && html("p.quiet", rest),
    now.moved !== null && !scene.hidden.has("symbols") && utilityFormula(scene),
    turn && html("p#turn", prose(data, turn)),
    html("h3.lower", prose(data, labelled(scene, data.words.room)), more),
    html("table#room", resources),
  ];
}
