// The search's two charts. One has a bar for each run, from its first packing up to its best. The
// other has one run, large: KV by epoch with learning's steps, and under `dynamic` α and the stage.

import {
  dot,
  label,
  referenceLines,
  stairs,
  ValueScale,
  valuesByEpoch,
} from "../charts/value_chart.js";
import { byId, clamp, measured, put, svg } from "../dom.js";

/** @import { Reference } from "../charts/value_chart.js" */
/** @import { PageData } from "../types.js" */
/** @import { Axis, Overview, Run } from "./types.js" */

const LANE = 17; // the height of a row of marks, or of the epochs' numbers
const ALPHA_LANE = 34;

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

/** Return one run's chart, as parts that end at `bottom`.
 * @param {PageData} data @param {Run} run @param {Axis} axis @param {number} bottom
 * @param {Reference[]} references @param {number[]} held the epochs to ring */
export function drawRunChart({ words }, run, axis, bottom, references, held) {
  const { columns } = run;
  const { left, right, pitch, x } = axis;
  const shown = [...columns.last.keys()].filter((c) => axis.from <= c + 0.5 && c + 0.5 <= axis.to);
  const lane = bottom - 2 * LANE - (run.variesAlpha ? ALPHA_LANE : 0);
  const values = shown.flatMap((c) => [columns.low[c], columns.best[c]]);
  const best = columns.best[shown[shown.length - 1]];
  const scale = new ValueScale(values, references, 11, lane - 7);
  const { value, low, high, repeat, improved, reinforced, backtracks } = columns;
  const points = shown.map((c) => {
    const kind = { repeat: repeat[c], improves: improved[c], others: [low[c], high[c]] };
    return { x: x(c), value: value[c], best: columns.best[c], ...kind };
  });
  /** One path of a shape for each column that has one.
   * @param {string} name @param {(column: number) => string | 0 | false} shape */
  const layer = (name, shape) =>
    svg("path", { class: name, d: shown.map(shape).filter(Boolean).join("") });
  const [r, mark] = [clamp(pitch / 2.6, 1.3, 4), clamp(pitch, 3.5, 5)];
  const hasSteps = shown.some((c) => reinforced[c] || backtracks[c]);
  const [yBest, yLow] = [scale.y(best), scale.y(scale.low)];

  return [
    layer("return", (c) => backtracks[c] && pitch > 2 && `M${x(c) + pitch / 2} 4V${lane}`),
    referenceLines(references, scale, left, right),
    layer("rule", (c) => `M${x(c)} ${scale.y(low[c])}V${scale.y(high[c])}`),
    valuesByEpoch(points, scale, r),
    layer("ring", (c) => held.includes(columns.last[c]) && dot(x(c), scale.y(value[c]), r + 5)),
    layer("reinforced", (c) => reinforced[c] && `M${x(c)} ${lane + 3}l${mark} 11h${-2 * mark}z`),
    layer("backtracked", (c) => backtracks[c] && `M${x(c) - mark} ${lane + 8}l${2 * mark} -5v10z`),
    label("edge-label", left - 8, yBest + 5, best),
    !references.length && label("aside bestSoFar", right + 6, yBest + 5, words.runBest),
    yLow - yBest > 14 && label("edge-label", left - 8, lane - 4, scale.low),
    svg("text.tick", { transform: `translate(12 ${lane / 2}) rotate(-90)` }, words.value),
    hasSteps && label("edge-label", left - 8, lane + 14, words.learningSteps),
    label("edge-label", left - 28, bottom - 5, words.epochs),
    epochNumbers(run, axis, shown, bottom - 5),
    run.variesAlpha && alphaLane(words, run, axis, shown, lane + LANE),
  ];
}

/** Number the column at the cursor, and as many others as there is room for.
 * @param {Run} run @param {Axis} axis @param {number[]} shown columns @param {number} y */
function epochNumbers({ columns: { first, last } }, { left, right, pitch, x, cursor }, shown, y) {
  /** @param {number} column */
  const text = (column) => [...new Set([first[column], last[column]])].join("–");
  /** @param {number} column */
  const half = (column) => 4 * text(column).length + 3;
  let free = left - 26;
  return shown.map((c) => {
    if (c === cursor) {
      const backing = { x: x(c) - half(c), y: y - 12, width: 2 * half(c), height: 15, rx: 4 };
      return svg("g.at-cursor", svg("rect", backing), label("tick", x(c), y, text(c)));
    }
    const meetsCursor = Math.abs(x(c) - x(cursor)) < half(c) + half(cursor);
    if (meetsCursor || x(c) - half(c) < free || x(c) + half(c) > right + 6) return false;
    free = x(c) + half(c) + (pitch > 30 ? 0 : 44);
    return label("tick", x(c), y, text(c));
  });
}

/** α as steps on a log scale, over a band for stage 2.
 * @param {Record<string, string>} words @param {Run} run @param {Axis} axis
 * @param {number[]} shown columns @param {number} top */
function alphaLane(words, { columns: { alpha, stage } }, { left, right, pitch, x }, shown, top) {
  const logs = alpha.map((one) => Math.log(one || 1e-12));
  const sorted = logs.toSorted((a, b) => a - b);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  /** @param {number} column */
  const y = (column) => top + ALPHA_LANE - 3 - (17 * (logs[column] - low)) / (high - low || 1);
  /** @param {number} column */
  const start = (column) => Math.max(x(column) - pitch / 2, left);
  const changes = shown.filter((c) => c === shown[0] || alpha[c] !== alpha[c - 1]);
  const labels = changes.map((c, place) => {
    const room = (place + 1 < changes.length ? start(changes[place + 1]) : right + 2) - start(c);
    const fits = room > 7.5 * `${alpha[c]}`.length;
    return fits && label("small-print", start(c) + 2, y(c) - 3, alpha[c]);
  });
  const second = shown.find((c) => stage[c] === 2);
  const band = second !== undefined && { x: start(second), width: right - start(second) };
  const keys = [...new Set(shown.map((c) => stage[c]))].filter(Boolean).map((number, place) => {
    const box = { x: right + 6, y: top + 3 + 16 * place, width: 12, height: 12 };
    const name = label("small-print", right + 22, box.y + 11, words[`stage${number}`]);
    const swatch = svg(number === 2 ? "rect.stage" : "rect.rule", box);
    return svg("g", { "data-term": "dynamic" }, swatch, name);
  });
  const heading = { x: left - 8, y: top + 24, "data-term": "α" };
  return [
    band && svg("rect.stage", { ...band, y: top, height: ALPHA_LANE }),
    svg("path.ring", { d: `${stairs(changes.map((c) => [start(c), y(c)]))}H${right}` }),
    labels,
    svg("text.edge-label", heading, left > 100 ? words.alpha : "α"),
    keys,
  ];
}
