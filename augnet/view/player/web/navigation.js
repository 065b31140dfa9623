// Work out where the player goes next: on a step, a link, a change of level or of run, or a jump.
// A stop is a moment of the run at which the player can rest.

import { clamp } from "./dom.js";
import { order } from "./recording.js";

/** @import { Recording } from "./recording.js" */
/** @import { Anchor, Level, Stop } from "./types.js" */

/** The stop some places on from another, or back; undefined at the end of the way.
 * @param {Stop[]} stops @param {Stop} stop @param {number} by */
export function stopAfter(stops, stop, by) {
  const next =
    by > 0
      ? stops.findIndex((other) => order(other) > order(stop))
      : stops.findLastIndex((other) => order(other) < order(stop));
  return next < 0 ? undefined : stops[clamp(next + by - Math.sign(by), 0, stops.length - 1)];
}

/** An epoch's own frame, even if it lies within a fold.
 * @param {Recording} recording @param {Stop[]} stops @param {number} phase @returns {Stop} */
function epochStop(recording, stops, phase) {
  const next = stops.find((stop) => order(stop) >= phase) ?? stops[stops.length - 1];
  const isTold = `epoch:${phase}` in recording.data.frames;
  return isTold && order(next) !== phase ? { kind: "epoch", phase } : next;
}

/** A coarser level shows the pass or epoch around a stop, and a finer one the pass that decided.
 * @param {Recording} recording @param {Stop[]} stops @param {Stop} stop @param {Level} level
 * @returns {Stop} */
export function stopOnLevel(recording, stops, stop, level) {
  if (stop.kind === "result") return stop;
  if (stop.kind === "start" || stop.phase === recording.steps[0].phase) return stops[0];
  const { k, t } = recording.step(stop.phase);
  const end = recording.epoch(k)?.phases[1] ?? Number.POSITIVE_INFINITY;
  const frame = recording.data.frames[`${stop.kind}:${stop.phase}`];
  if (level === "signal" && !frame) return { kind: "signal", phase: stop.phase };
  if (level === "epoch" || (!frame && stop.phase >= end)) {
    return recording.epoch(k) ? epochStop(recording, stops, end) : stop;
  }
  const choice = choiceIn(recording, k, frame ? (frame.change?.pass ?? 1) : Math.max(t, 1));
  return choice ? { kind: level, phase: choice.phase } : stop;
}

/** @param {Recording} recording @param {number} k @param {number} t */
function choiceIn(recording, k, t) {
  return recording.steps.find((s) => s.k === k && s.t === t && s.kind === "KnapsackActivation");
}

/** A stop in terms that hold in another run too. @param {Recording} recording @param {Stop} stop */
export function anchorOf(recording, stop) {
  const { k, t, kind } = recording.step(stop.phase);
  return { kind: stop.kind, k, t, step: kind };
}

/** @param {Recording} recording @param {Stop[]} stops @param {Anchor} anchor @returns {Stop} */
export function stopLike(recording, stops, { kind, k, t, step }) {
  const last = stops[stops.length - 1];
  if (kind === "start") return stops[0];
  if (kind === "result") return last;
  if (kind === "signal" || kind === "pass") {
    const alike = recording.steps.filter((other) => other.k === k && other.kind === step);
    const found = alike.findLast((other) => other.t <= t) ?? alike[0];
    if (found) return { kind, phase: found.phase };
  }
  const epoch = recording.epoch(k);
  if (!epoch) return last;
  const [, phase] = epoch.phases;
  const standsAlone = kind === "epoch" && `epoch:${phase}` in recording.data.frames;
  return standsAlone ? { kind, phase } : epochStop(recording, stops, phase);
}

/** The next improvement, backtrack and move of the selected item, where there is one.
 * @param {import("./player.js").Player} player @returns {Record<string, Stop | undefined>} */
export function jumpsFrom({ recording, stop, level, item, source }) {
  const here = order(stop);
  // A live page fetches the epochs that it has not loaded, such as those within a fold.
  const ahead = recording.data.epochs.filter(
    ({ phases: [, end] }) => end > here && (source || recording.places.has(end)),
  );
  /** @param {number | undefined} phase @param {string} kind */
  const at = (phase, kind) =>
    phase === undefined ? undefined : { kind: level === "signal" ? "signal" : kind, phase };
  const move = recording.steps.find(({ phase, kind, patch }) => {
    const { packed = {} } = /** @type {{packed?: object}} */ (patch);
    return phase > here && kind === "KnapsackActivation" && item in packed;
  });
  const backtrack = ahead.find((epoch) => epoch.backtracks);
  const signal = recording.steps.find(
    ({ phase, kind, k }) => phase > here && kind === "Backtracked" && k <= (backtrack?.k ?? k),
  );
  return {
    improvement: at(ahead.find((epoch) => epoch.improves)?.phases[1], "epoch"),
    backtrack: at((level === "signal" && signal?.phase) || backtrack?.phases[1], "epoch"),
    decision: at(move?.phase, "pass"),
  };
}
