// The reference panels: the problem's table, the outline, the glossary and the keys.

import { byId, cells, html } from "../dom.js";
import { originMark, prose } from "../typesetting.js";
import { itemHeading } from "./pass.js";

/** @import { Answer, PageData, Scene } from "../types.js" */
/** @import { Child } from "../dom.js" */

/** @type {Record<string, (data: PageData, scene?: Scene) => Child[]>} */
const PANELS = { problem: problemTable, outline, glossary: glossaryList, help };

/** The search level has no `scene`.
 * @param {string} name @param {PageData} data @param {Scene} [scene] @returns {Answer} */
export function referencePanel(name, data, scene) {
  const button = document.querySelector(`.more [data-reference="${name}"]`);
  const title = button?.getAttribute("aria-label") ?? button?.textContent ?? "";
  const isLarge = data.problem.items.length > 12 || data.problem.resources.length > 5;
  const scrolls = name === "glossary" || (name === "problem" && isLarge);
  return { title, parts: PANELS[name](data, scene), scrolls };
}

/** @param {PageData} data @param {Scene} [scene] */
function problemTable(data, scene) {
  const { problem, glossary } = data;
  const names = problem.shortResources.map((name, j) =>
    html("th", { title: problem.resources[j] }, name),
  );
  const rows = problem.values.map((value, item) => {
    const numbers = cells("td", [value, ...problem.needs[item]]);
    const packed = scene?.now.packed[item];
    return html("tr", { class: { packed } }, itemHeading(data, item), numbers);
  });
  const head = html("tr", html("td"), html("th", prose(data, glossary.c[0])), names);
  const capacity = html("th", { scope: "row" }, prose(data, glossary.b[0]));
  const foot = html("tr", capacity, cells("td", ["", ...problem.capacities]));
  return [html("table#problem", html("thead", head), html("tbody", rows), html("tfoot", foot))];
}

/** @param {PageData} data @param {Scene} [scene] */
function outline(data, scene) {
  const kind = !scene || scene.stop.kind === "result" ? "Stopped" : scene.step.kind;
  const lines = data.outline.map(([depth, words, kinds]) => {
    const current = kinds.split(" ").includes(kind) ? "step" : null;
    const attributes = { style: `--depth: ${depth}`, "aria-current": current };
    return html("li", attributes, prose(data, words));
  });
  return [html("ol#outline", lines)];
}

/** @param {PageData} data */
export function glossaryList(data) {
  const terms = Object.entries(data.glossary).sort(([, a], [, b]) => a[0].localeCompare(b[0]));
  const entries = terms.flatMap(([symbol, [label, meaning, origin]]) => [
    html("dt", label),
    html("dd", meaning, origin && origin !== symbol && originMark(origin)),
  ]);
  return [html("dl#glossary", entries)];
}

function help() {
  const template = byId(byId("player").dataset.view === "search" ? "search-keys" : "keys");
  return [/** @type {HTMLTemplateElement} */ (template).content.cloneNode(true)];
}
