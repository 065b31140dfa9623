// All runs at a glance: a bar for each, from its first packing up to its best.

import { label, referenceLines, stairs, ValueScale } from "../charts/value_chart.js";
import { byId, measured, put, svg } from "../dom.js";

/** @import { Reference } from "../charts/value_chart.js" */
/** @import { PageData } from "../types.js" */
/** @import { Overview, Run } from "./types.js" */

/** Size one of the search's two charts, whose plots line up. @param {Element} chart */
export function plotArea(chart) {
  const { width, height } = measured(chart, 460);
  const [left, right] = width < 800 ? [84, width - 124] : [132, width - 150];
  return { width, height, left, right };
}

/** @param {PageData} data @param {Overview} overview @param {Run} shown @param {Reference[]} references */
export function drawRuns({ words }, { runs, bestEpoch, held }, shown, references) {
  const root = byId("runs-chart");
  const { width, height, left, right } = plotArea(root);
  const heuristics = [...new Set(runs.map((run) => run.heuristic))];
  const values = runs.flatMap((run) => [run.columns.value[0], run.best]);
  const scale = new ValueScale(values, references, 5, height - 20);
  const pitch = (right - left - 30) / runs.length;
  const wide = Math.min(pitch * 0.7, 36);
  const every = Math.ceil((13 * `${runs.length}`.length) / pitch);
  const bests = runs.map((run, place) => [left + place * pitch, scale.y(run.bestSoFar)]);
  const bars = runs.map((run, place) => {
    const x = left + (place + 0.5) * pitch;
    const [top, bottom] = [scale.y(run.best), scale.y(run.columns.value[0])];
    const isShown = run === shown;
    const numbered =
      isShown || (run.number % every === 0 && Math.abs(run.number - shown.number) >= every);
    const { first, last } = run.columns;
    const holds = held?.some((k) => first[0] <= k && k <= last[last.length - 1]);
    const marks = { second: heuristics.indexOf(run.heuristic) % 2, shown: isShown };
    return svg(
      "g.run",
      { class: marks, "data-run": run.number },
      svg("title", `${run.title} ${run.sentence}`),
      svg("rect.ground", { x: x - pitch / 2, width: pitch, y: 0, height, rx: 4 }),
      svg("rect.gain", { x: x - wide / 2, width: wide, y: top, height: bottom - top + 2 }),
      holds && svg("circle.ring", { cx: x, cy: (top + bottom) / 2 + 1, r: 4 }),
      run.bestEpoch === bestEpoch && label("tick star bestSoFar", x, top - 3, "★"),
      numbered && label("tick", x, height - 3, run.number),
    );
  });
  const keys = [...heuristics, words.bestSoFar]
    .slice(0, width < 800 ? Math.min(heuristics.length, 4) : 4)
    .flatMap((name, place) => {
      const [y, isLine] = [14 + 18 * place, place === heuristics.length];
      const swatch = isLine
        ? svg("path.best", { d: `M2 ${y - 5}h14` })
        : svg("rect.gain", { x: 2, y: y - 11, width: 14, height: 12 });
      const text = label("", 22, y, name.replace(/ \(.*/, ""));
      return svg("g", { class: { second: place % 2 } }, swatch, text);
    });
  const best = svg("path.best", { d: `${stairs(bests)}h${pitch}` });
  put(root, bars, referenceLines(references, scale, left, right), best, keys);
}
