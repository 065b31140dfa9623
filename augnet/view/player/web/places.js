// Find the stop to go to: from an address, another level, another script, or a jump.

import { order } from "./tape.js";

/** @import { Tape } from "./tape.js" */
/** @import { Level, Stop } from "./types.js" */
/** @typedef {{kind: string, k: number, t: number, step: string}} Anchor */

/** The first of `stops` at or after a phase. @param {Stop[]} stops @param {number} phase */
export function stopFrom(stops, phase) {
  return stops.find((stop) => order(stop) >= phase) ?? stops[stops.length - 1];
}

/** The stop that shows a phase, even one that lies between the level's own stops.
 * @param {Tape} tape @param {Stop[]} stops @param {number} phase @returns {Stop} */
export function stopAt(tape, stops, phase) {
  if (phase <= stops[0].phase) return stops[0];
  const own = stops.find((stop) => order(stop) === phase);
  if (own) return own;
  const epoch = tape.script.epochs.find(({ phases }) => phases[1] <= phase && phase <= phases[2]);
  if (epoch) return epochStop(tape, stops, epoch.phases[1]);
  if (!tape.places.has(phase)) return stopFrom(stops, phase);
  const choice = tape.step(phase).kind === "KnapsackActivation";
  return { kind: choice ? "pass" : "signal", phase };
}

/** An epoch's own frame, even if it lies within a fold.
 * @param {Tape} tape @param {Stop[]} stops @param {number} phase @returns {Stop} */
export function epochStop(tape, stops, phase) {
  const own = stops.find((stop) => order(stop) === phase);
  const told = `epoch:${phase}` in tape.script.frames;
  return own ?? (told ? { kind: "epoch", phase } : stopFrom(stops, phase));
}

/** A coarser level shows the pass or epoch around a stop, and a finer one the pass that decided.
 * @param {Tape} tape @param {Stop[]} stops @param {Stop} stop @param {Level} level
 * @returns {Stop} */
export function stopOnLevel(tape, stops, stop, level) {
  if (stop.kind === "result") return stop;
  if (stop.phase === stops[0].phase) return stops[0];
  const { k, t } = tape.step(stop.phase);
  const end = tape.epoch(k)?.phases[1] ?? Number.POSITIVE_INFINITY;
  const frame = tape.script.frames[`${stop.kind}:${stop.phase}`];
  if (level === "signal" && !frame) return { kind: "signal", phase: stop.phase };
  if (level === "epoch" || (!frame && stop.phase >= end)) {
    return tape.epoch(k) ? epochStop(tape, stops, end) : stop;
  }
  const choice = choiceIn(tape, k, frame ? (frame.change?.pass ?? 1) : Math.max(t, 1));
  return choice ? { kind: level, phase: choice.phase } : stop;
}

/** @param {Tape} tape @param {number} k @param {number} t */
export function choiceIn(tape, k, t) {
  return tape.steps.find((s) => s.k === k && s.t === t && s.kind === "KnapsackActivation");
}

/** A stop in terms that hold in another run too. @param {Tape} tape @param {Stop} stop */
export function anchorOf(tape, stop) {
  const { k, t, kind } = tape.step(stop.phase);
  return { kind: stop.kind, k, t, step: kind };
}

/** @param {Tape} tape @param {Stop[]} stops @param {Anchor} anchor @returns {Stop} */
export function stopLike(tape, stops, { kind, k, t, step }) {
  const last = stops[stops.length - 1];
  if (kind === "start") return stops[0];
  if (kind === "result") return last;
  if (kind === "signal" || kind === "pass") {
    const alike = tape.steps.filter((other) => other.k === k && other.kind === step);
    const found = alike.findLast((other) => other.t <= t) ?? alike[0];
    if (found) return { kind, phase: found.phase };
  }
  const epoch = tape.epoch(k);
  return epoch ? epochStop(tape, stops, epoch.phases[1]) : last;
}

/** The next improvement, backtrack and move of an item, where there is one.
 * @param {Tape} tape @param {Stop} stop @param {Level} level @param {number} item
 * @returns {Record<string, Stop | undefined>} */
export function jumpsFrom(tape, stop, level, item) {
  const here = order(stop);
  const ahead = tape.script.epochs.filter(({ phases }) => tape.places.has(phases[1]));
  /** @param {number | undefined} phase @param {string} kind */
  const at = (phase, kind) =>
    phase === undefined ? undefined : { kind: level === "signal" ? "signal" : kind, phase };
  const move = tape.steps.find(({ phase, kind, patch }) => {
    const { packed = {} } = /** @type {{packed?: object}} */ (patch);
    return phase > here && kind === "KnapsackActivation" && item in packed;
  });
  const signal = tape.steps.find((step) => step.phase > here && step.kind === "Backtracked");
  const backtrack = ahead.find((epoch) => epoch.backtracks && epoch.phases[1] > here);
  return {
    improvement: at(ahead.find((e) => e.improves && e.phases[1] > here)?.phases[1], "epoch"),
    backtrack: at((level === "signal" && signal?.phase) || backtrack?.phases[1], "epoch"),
    decision: at(move?.phase, "pass"),
  };
}
