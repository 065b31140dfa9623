// The recorded run: its steps, the stops of each level, and what is on show at each.

/** @import { Level, PageData, Shown, Step, Stop } from "./types.js" */

export class Recording {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    /** @type {Step[]} */
    this.steps = data.steps.map(([phase, event, kind, k, t, where, explanation, patch]) => {
      return { phase, event, kind, k, t, where, explanation, patch };
    });
    this.places = new Map(this.steps.map((step, place) => [step.phase, place]));
    this.epochs = new Map(data.epochs.map((epoch) => [epoch.k, epoch]));
    // An epoch from the middle of a search has no start screen.
    const opening = this.steps.slice(0, data.isExcerpt && this.steps[0]?.k !== 1 ? 0 : 1);
    const start = opening.map(({ phase }) => ({ kind: "start", phase }));
    /** @type {Record<string, Stop[]>} */
    this.lists = {};
    for (const [name, stops] of Object.entries(data.stops)) {
      this.lists[name] = [...start, ...stops.map(([kind, phase]) => ({ kind, phase }))];
    }
    this.result = this.lists.epoch?.find((stop) => stop.kind === "result");
    const signals = this.steps.map(({ phase }) => ({ kind: "signal", phase }));
    this.lists.signal = this.lists["signal+"] = this.result ? [...signals, this.result] : signals;
  }

  /** @param {Level} level @param {boolean} repeats */
  stops(level, repeats) {
    return this.lists[level + (repeats ? "+" : "")] ?? [];
  }

  /** @param {number} phase */
  step(phase) {
    return this.steps[this.places.get(phase) ?? 0];
  }

  /** @param {number} k */
  epoch(k) {
    return this.epochs.get(k);
  }

  /** The epoch to which a phase belongs. @param {number} phase */
  epochAt(phase) {
    return this.data.epochs.find(({ phases }) => phases[0] <= phase && phase <= phases[2]);
  }

  /** Whether an epoch's end is here, and its passes if they are asked for.
   * @param {number} k @param {boolean} passes */
  holds(k, passes) {
    const epoch = this.epoch(k);
    // In a whole trace, a number that is no finished epoch's leaves nothing to fetch.
    if (!epoch) return !this.data.isExcerpt;
    return passes ? epoch.hasPasses : this.places.has(epoch.phases[1]);
  }

  /** The first epoch on the way between two stops that belongs to the level but is absent.
   * @param {Stop} from @param {Stop} to @param {Level} level @param {boolean} repeats */
  skippedBetween(from, to, level, repeats) {
    if (level === "epoch" && !repeats) return undefined;
    const [low, high] = [order(from), order(to)].sort((a, b) => a - b);
    const skipped = this.data.epochs.filter(({ k, isFolded, phases: [first, end, last] }) => {
      const isStepped = level === "signal" || repeats || !isFolded;
      const isAbsent = !this.holds(k, level !== "epoch");
      return isAbsent && isStepped && first < high && low < (level === "signal" ? last : end);
    });
    return skipped.at(order(to) > order(from) ? 0 : -1);
  }

  /** The columns of the board and the chart. @param {boolean} repeats */
  board(repeats) {
    return this.data.boards[Number(repeats)];
  }

  /** What is on show at a stop. @param {Stop} stop */
  scene(stop) {
    const place = this.places.get(stop.phase) ?? 0;
    const now = /** @type {Shown} */ ({});
    for (const { patch } of this.steps.slice(0, place + 1)) applyPatch(now, patch);
    const step = this.steps[place];
    /** @type {Record<string, Step>} */
    const ran = {};
    for (let i = place; this.steps[i]?.k === step.k && this.steps[i].t === step.t; i--) {
      if (this.steps[i].kind === "EpochEnded") break;
      ran[this.steps[i].kind] ??= this.steps[i];
    }
    const frame = this.data.frames[`${stop.kind}:${stop.phase}`];
    return { recording: this, data: this.data, stop, step, now, ran, frame };
  }
}

/** Where a stop lies in the telling: the result comes after every phase. @param {Stop} stop */
export function order(stop) {
  return { start: -1, result: Number.MAX_SAFE_INTEGER }[stop.kind] ?? stop.phase;
}

/** @param {Record<string, any>} shown @param {object} patch */
function applyPatch(shown, patch) {
  for (const [field, value] of Object.entries(patch)) {
    const byItem = value !== null && typeof value === "object" && !Array.isArray(value);
    shown[field] = byItem ? Object.assign(shown[field] ?? [], value) : value;
  }
}
