// One run, large: KV by epoch with learning's steps, and under `dynamic` α and the stage.

import { referenceLines, ValueScale } from "../charts/value_scale.js";
import { clamp, svg } from "../dom.js";

/** @import { Reference } from "../charts/value_scale.js" */
/** @import { PageData } from "../types.js" */
/** @import { Axis, Run } from "./types.js" */

const LANE = 17; // the height of a row of marks, or of the epochs' numbers
const ALPHA_LANE = 34;

/** @param {number} x @param {number} y @param {number} r */
const dot = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

/** @param {number} x @param {number} y @param {string} text @param {string} name */
const label = (x, y, text, name = "") => svg("text", { x, y, class: name }, text);

/** Return the chart's parts, which end at `bottom`.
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
  /** @param {number} column */
  const y = (column) => scale.y(columns.value[column]);
  /** One path of a shape for each column that has one.
   * @param {string} name @param {(column: number) => string | 0 | false} shape */
  const layer = (name, shape) =>
    svg("path", { class: name, d: shown.map(shape).filter(Boolean).join("") });
  const [r, mark] = [clamp(pitch / 2.6, 1.3, 4), clamp(pitch, 3.5, 5)];
  const hasSteps = shown.some((c) => columns.reinforced[c] || columns.backtracks[c]);

  return [
    layer("return", (c) => columns.backtracks[c] && pitch > 2 && `M${x(c) + pitch / 2} 4V${lane}`),
    ...referenceLines(references, scale, left, right),
    layer("trail", (c) => `${c === shown[0] ? "M" : "L"}${x(c)} ${y(c)}`),
    layer(
      "best",
      (c) => `${c === shown[0] ? `M${x(c)} ` : `H${x(c)}V`}${scale.y(columns.best[c])}`,
    ),
    layer("spread", (c) => `M${x(c)} ${scale.y(columns.low[c])}V${scale.y(columns.high[c])}`),
    layer("point repeat", (c) => columns.repeat[c] && dot(x(c), y(c), r)),
    layer("point", (c) => !columns.repeat[c] && dot(x(c), y(c), r)),
    layer("point improves", (c) => columns.improved[c] && dot(x(c), y(c), r + 1.5)),
    layer("held", (c) => held.includes(columns.last[c]) && dot(x(c), y(c), r + 5)),
    layer(
      "reinforced",
      (c) => columns.reinforced[c] && `M${x(c)} ${lane + 3}l${mark} 11h${-2 * mark}z`,
    ),
    layer(
      "backtracked",
      (c) => columns.backtracks[c] && `M${x(c) - mark} ${lane + 8.5}l${2 * mark} -5v10z`,
    ),
    label(left - 8, scale.y(best) + 5, `${best}`, "edge-label"),
    !references.length && label(right + 6, scale.y(best) + 5, words.runBest, "best-label"),
    scale.y(scale.low) - scale.y(best) > 14 &&
      label(left - 8, lane - 4, `${scale.low}`, "edge-label"),
    svg("text", { transform: `translate(12 ${lane / 2}) rotate(-90)`, class: "tick" }, words.value),
    hasSteps && label(left - 8, lane + 14, words.learningSteps, "edge-label"),
    label(left - 28, bottom - 5, words.epochs, "edge-label"),
    ...epochNumbers(run, axis, shown, bottom - 5),
    ...(run.variesAlpha ? alphaLane(words, run, axis, shown, lane + LANE) : []),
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
      return svg(
        "g",
        { class: "at-cursor" },
        svg("rect", backing),
        label(x(c), y, text(c), "tick"),
      );
    }
    const meetsCursor = Math.abs(x(c) - x(cursor)) < half(c) + half(cursor);
    if (meetsCursor || x(c) - half(c) < free || x(c) + half(c) > right + 6) return false;
    free = x(c) + half(c) + (pitch > 30 ? 0 : 44);
    return label(x(c), y, text(c), "tick");
  });
}

/** α as steps on a log scale, over a band for stage 2.
 * @param {Record<string, string>} words @param {Run} run @param {Axis} axis
 * @param {number[]} shown columns @param {number} top */
function alphaLane(words, { columns: { alpha, stage } }, { left, right, pitch, x }, shown, top) {
  const logs = alpha.map((one) => Math.log(one || 1e-12));
  const [low, high] = [
    logs.reduce((a, b) => Math.min(a, b)),
    logs.reduce((a, b) => Math.max(a, b)),
  ];
  /** @param {number} column */
  const y = (column) => top + ALPHA_LANE - 3 - (17 * (logs[column] - low)) / (high - low || 1);
  /** @param {number} column */
  const start = (column) => Math.max(x(column) - pitch / 2, left);
  const changes = shown.filter((c) => c === shown[0] || alpha[c] !== alpha[c - 1]);
  const steps = changes.map((c, place) => `${place ? `H${start(c)}V` : `M${start(c)} `}${y(c)}`);
  const labels = changes.map((c, place) => {
    const room = (place + 1 < changes.length ? start(changes[place + 1]) : right + 2) - start(c);
    return (
      room > 7.5 * `${alpha[c]}`.length && label(start(c) + 2, y(c) - 3, `${alpha[c]}`, "alpha")
    );
  });
  const second = shown.find((c) => stage[c] === 2);
  const stages = [...new Set(shown.map((c) => stage[c]))].filter(Boolean);
  const band = second !== undefined && { x: start(second), width: right - start(second) };
  return [
    band && svg("rect", { ...band, class: "stage", y: top, height: ALPHA_LANE }),
    svg("path", { class: "alpha", d: `${steps.join("")}H${right}` }),
    ...labels,
    svg(
      "text",
      { x: left - 8, y: top + 24, class: "edge-label", "data-term": "α" },
      left > 100 ? words.alpha : "α",
    ),
    ...stages.map((number, place) =>
      svg(
        "g",
        { "data-term": "dynamic" },
        svg("rect", {
          class: number === 2 ? "stage" : "stage first",
          x: right + 6,
          y: top + 3 + 16 * place,
          width: 12,
          height: 12,
        }),
        label(right + 22, top + 14 + 16 * place, words[`stage${number}`], "alpha"),
      ),
    ),
  ];
}
