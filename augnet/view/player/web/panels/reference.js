// The reference panels: the problem's table, the outline, the glossary and the keys.

import { byId, classes, html } from "../dom.js";
import { originMark, prose } from "../typesetting.js";
import { itemHeading } from "./pass.js";

/** @import { Answer, PageData, Scene } from "../types.js" */
/** @import { Child } from "../dom.js" */

/** @type {Record<string, (data: PageData, scene?: Scene) => Child[]>} */
const PANELS = { problem: problemTable, outline, glossary: glossaryList, help };

/** @type {WeakMap<object, Element>} */
const problemTables = new WeakMap(); // a large table is slow to build at every step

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
  let table = problemTables.get(problem);
  if (!table) {
    /** @param {string[]} texts */
    const cells = (texts) => texts.map((text) => html("td", {}, text));
    const names = problem.shortResources.map((name, j) =>
      html("th", { title: problem.resources[j] }, name),
    );
    const rows = problem.values.map((value, item) =>
      html("tr", {}, itemHeading(data, item), ...cells([value, ...problem.needs[item]])),
    );
    const value = html("th", {}, ...prose(data, glossary.c[0]));
    const capacity = html("th", { scope: "row" }, ...prose(data, glossary.b[0]));
    table = html(
      "table",
      { id: "problem" },
      html("thead", {}, html("tr", {}, html("td"), value, ...names)),
      html("tbody", {}, ...rows),
      html("tfoot", {}, html("tr", {}, capacity, ...cells(["", ...problem.capacities]))),
    );
    problemTables.set(problem, table);
  }
  for (const [item, row] of table.querySelectorAll("tbody tr").entries()) {
    row.className = classes("", { packed: scene?.now.packed[item] });
  }
  return [table];
}

/** @param {PageData} data @param {Scene} [scene] */
function outline(data, scene) {
  const kind = !scene || scene.stop.kind === "result" ? "Stopped" : scene.step.kind;
  const lines = data.outline.map(([depth, words, kinds]) => {
    const current = kinds.split(" ").includes(kind) ? "step" : null;
    const attributes = { style: `--depth: ${depth}`, "aria-current": current };
    return html("li", attributes, ...prose(data, words));
  });
  return [html("ol", { id: "outline" }, ...lines)];
}

/** @param {PageData} data */
export function glossaryList(data) {
  const terms = Object.entries(data.glossary).sort(([, a], [, b]) => a[0].localeCompare(b[0]));
  const entries = terms.flatMap(([symbol, [label, meaning, origin]]) => [
    html("dt", {}, label),
    html("dd", {}, meaning, origin && origin !== symbol && originMark(origin)),
  ]);
  return [html("dl", { id: "glossary" }, ...entries)];
}

function help() {
  const template = byId(byId("player").dataset.view === "search" ? "search-keys" : "keys");
  return [/** @type {HTMLTemplateElement} */ (template).content.cloneNode(true)];
}
