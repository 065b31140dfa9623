// Where the player stands, and the commands that move it.
//
// A page that builds on it finds it as `window.player`. It may call `load`, `setMap` and any
// command, read `position`, and listen for these events, whose data is in `detail`:
//   move     the position, whenever it may have changed
//   map      {items, weights}: a point of the weight map was clicked

import { byId, clamp } from "./dom.js";
import { QuizSheet } from "./quiz.js";
import { order, Recording } from "./recording.js";
import { drawScreen, drawTitles } from "./screen.js";
import { anchorOf, epochStop, jumpsFrom, stopAt, stopLike, stopOnLevel } from "./stops.js";

/** @import { Level, PageData, Stop, WeightMap } from "./types.js" */

/** @type {Level[]} */
export const LEVELS = ["signal", "pass", "epoch"];
/** How long Play rests on each kind of stop, in beats. @type {Record<string, number>} */
const BEATS = { signal: 1, start: 1, pass: 1.8, repeats: 1.8, epoch: 3 };

export class Player extends EventTarget {
  /** @type {Level} */ level = "pass";
  /** @type {Stop} */ stop = { kind: "start", phase: 0 };
  /** @type {Recording | undefined} */ loaded;
  /** @type {QuizSheet | undefined} */ quiz;
  /** @type {ReturnType<typeof drawScreen> | undefined} */ drawn;
  /** The place last gone to, which a run may lack and the next have again.
   * @type {import("./stops.js").Anchor | undefined} */
  anchor;
  repeats = false;
  quizOn = false;
  mapOn = false;
  selected = ""; // a node or an edge
  item = 0; // the last that was selected
  sheet = "";
  tab = "board";
  timer = 0;
  beat = 1200;

  get recording() {
    if (!this.loaded) throw new Error("The player has no data yet.");
    return this.loaded;
  }

  get stops() {
    return this.recording.stops(this.level, this.repeats);
  }

  /** `event` is the index in the trace of the last event that has happened on screen. */
  get position() {
    const { phase, event, k, t } = this.recording.step(this.stop.phase);
    return { level: this.level, kind: this.stop.kind, phase, event, k, t };
  }

  /** Show another run, at the same level and at the same epoch, pass and function.
   * @param {PageData} data @param {{level?: Level, phase?: number | "result"}} place another one */
  load(data, { level, phase } = {}) {
    this.loaded = new Recording(data);
    const quiz = data.quiz ? new QuizSheet(data, data.quiz) : undefined;
    if (quiz && this.quiz?.key === quiz.key) {
      Object.assign(quiz, { answers: this.quiz.answers, place: this.quiz.place });
    }
    this.quiz = quiz;
    this.quizOn &&= Boolean(quiz);
    this.choose(this.selected);
    drawTitles(data);
    if (!this.anchor) this.readAddress();
    this.level = level ?? this.level;
    if (phase === "result") return this.goTo(this.stops[this.stops.length - 1]);
    if (phase !== undefined) return this.goTo(stopAt(this.recording, this.stops, phase));
    if (this.anchor) this.stop = stopLike(this.recording, this.stops, this.anchor);
    this.draw();
  }

  /** @param {WeightMap | null} map */
  setMap(map) {
    this.recording.data.map = map;
    this.draw();
  }

  /** @param {Stop} stop */
  goTo(stop) {
    this.stop = stop;
    this.anchor = anchorOf(this.recording, stop);
    this.draw(true);
  }

  /** @param {number} k */
  goToEpoch(k) {
    this.goTo(epochStop(this.recording, this.stops, this.recording.epoch(k)?.phases[1] ?? 0));
  }

  /** Go on by some stops, or back. @param {number} by */
  move(by) {
    if (this.quizOn) {
      this.quiz?.turn(Math.sign(by));
      return this.draw(true);
    }
    const [{ stops }, here] = [this, order(this.stop)];
    const last = stops.length - 1;
    const after = stops.findIndex((stop) => order(stop) > here);
    if (by > 0 && after < 0) return;
    const before = stops.findLastIndex((stop) => order(stop) < here);
    this.goTo(stops[clamp(by > 0 ? after + by - 1 : before + by + 1, 0, last)]);
  }

  togglePlay() {
    if (this.timer || this.quizOn) return this.pause();
    const ended = () => order(this.stop) >= order(this.stops[this.stops.length - 1]);
    const rest = () => {
      if (ended()) return this.pause();
      this.timer = setTimeout(tick, this.beat * BEATS[this.stop.kind]);
      byId("play").textContent = "Pause";
    };
    const tick = () => {
      this.move(1);
      rest();
    };
    if (!ended()) return tick();
    this.goTo(this.stops[0]);
    rest();
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = 0;
    byId("play").textContent = "Play";
  }

  jumps() {
    return jumpsFrom(this.recording, this.stop, this.level, this.item);
  }

  /** @param {string} name */
  jump(name) {
    const stop = this.jumps()[name];
    if (stop && name === "backtrack") this.tab = "learning";
    if (stop) this.goTo(stop);
  }

  /** @param {Level} level */
  setLevel(level) {
    if (level === this.level) return this.draw();
    this.level = level;
    this.goTo(stopOnLevel(this.recording, this.stops, this.stop, level));
  }

  toggleRepeats() {
    const { k } = this.position;
    const fold = this.recording.board(false).columns.find(([, from, to]) => from <= k && k <= to);
    this.repeats = !this.repeats;
    if (!fold || !["epoch", "repeats"].includes(this.stop.kind)) return this.draw();
    this.goToEpoch(fold[this.repeats ? 1 : 2]);
  }

  /** Look into a node or an edge; anything else selects nothing. @param {string} target */
  select(target) {
    if (this.quizOn) return;
    this.choose(target);
    this.sheet = "";
    this.draw();
  }

  /** @param {string} target */
  choose(target) {
    const n = this.recording.data.problem.items.length;
    const known = /^(I|K|K-I|(I-|K-)?T[1-9]\d*|T[1-9]\d*-K)$/.test(target);
    const item = Number(/\d+/.exec(target)?.[0] ?? Math.min(this.item + 1, n)) - 1;
    this.selected = known && item < n ? target : "";
    this.item = this.selected ? item : Math.min(this.item, n - 1);
  }

  /** @param {number} direction */
  selectNeighbour(direction) {
    const names = this.recording.data.problem.items.map((_, item) => `T${item + 1}`);
    const edges = ["I-T", "T-K", "K-T"].map((edge) => edge.replace("T", names[this.item]));
    const targets = ["I", ...names, "K", "K-I", ...edges];
    const place = targets.indexOf(this.selected || "K") + direction;
    this.select(targets.at(place % targets.length) ?? "");
  }

  /** @param {boolean} moving whether signals set off along the edges */
  draw(moving = false) {
    if (!this.loaded) return;
    const asked = this.quizOn ? this.quiz?.question : undefined;
    const quizStop = asked ? { kind: "signal", phase: asked.phase } : this.recording.result;
    const stop = (this.quizOn && quizStop) || this.stop;
    this.drawn = drawScreen(this, this.recording.scene(stop, this.repeats), moving);
    this.writeAddress();
    this.dispatchEvent(new CustomEvent("move", { detail: this.position }));
  }

  readAddress(url = location.href) {
    const address = new URLSearchParams(new URL(url).hash.slice(1));
    /** @param {string} name */
    const on = (name) => address.get(name) === "1";
    this.level = LEVELS.find((level) => level === address.get("level")) ?? "pass";
    this.quizOn = on("quiz") && Boolean(this.quiz);
    this.repeats = on("repeats");
    this.mapOn = on("map");
    // Every link names something to show, and K is what it names when nothing is selected.
    const target = address.get("show") ?? "K";
    this.choose(target === "K" && !on("open") ? "" : target);
    const phase = Number.parseInt(address.get("step") ?? "", 10) || 0;
    this.goTo((on("result") && this.recording.result) || stopAt(this.recording, this.stops, phase));
  }

  writeAddress() {
    const { stop, level, selected, repeats, mapOn: map, quizOn: quiz } = this;
    const flags = { open: selected === "K", result: stop.kind === "result", repeats, map, quiz };
    const set = Object.entries(flags).flatMap(([name, on]) => (on ? [`&${name}=1`] : []));
    const address = `#step=${stop.phase}&level=${level}&show=${selected || "K"}${set.join("")}`;
    try {
      if (address !== location.hash) history.replaceState(null, "", address);
    } catch {
      // A frame in a notebook has no address of its own.
    }
  }
}
