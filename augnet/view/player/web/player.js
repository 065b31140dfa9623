// The player's state, such as its place in the run, and the commands that change it.
//
// A page that builds on it finds it as `window.player`. It may call `load`, `setMap`, `hide` and
// any command, read `position`, and listen for these events, whose data is in `detail`:
//   move     the position, whenever it may have changed
//   map      {items, weights}: a point of the weight map was clicked
//   weight   {item, value, dragging}: ω was dragged on its edge, which `editable` allows
//   quiz     the quiz is wanted
// A live page sets `source`, from which the player gets the epochs that its data lacks.

import { addressOf, parseAddress } from "./address.js";
import { byId } from "./dom.js";
import { anchorOf, jumpsFrom, stopAfter, stopLike, stopOnLevel } from "./navigation.js";
import { Recording } from "./recording.js";
import { drawScreen, drawTitles } from "./screen.js";
import { SearchView } from "./search/view.js";

/** @import { Anchor, Level, PageData, Stop, WeightMap, Wish } from "./types.js" */

/** How many milliseconds Play rests on each kind of stop. @type {Record<string, number>} */
const RESTS = { search: 300, signal: 1200, start: 1200, pass: 2200, repeats: 2200, epoch: 3600 };

export class Player extends EventTarget {
  /** @type {Level} */ level = "pass";
  /** @type {Stop} */ stop = { kind: "start", phase: 0 };
  /** @type {Recording | undefined} */ loaded;
  /** @type {ReturnType<typeof drawScreen> | undefined} */ drawn;
  /** The place last gone to, which a run may lack and the next have again.
   * @type {Anchor | undefined} */
  anchor;
  /** @type {((wish: Wish) => Promise<any>) | undefined} */ source;
  /** The request to `source` that is under way. @type {Promise<any> | undefined} */ fetching;
  /** @type {Set<string>} */ hidden = new Set();
  /** Dragged weights by item. They are shown until a live page, having caught up, clears them.
   * @type {Map<number, string>} */
  dragged = new Map();
  /** A weight has just been set by hand here, so the edges leave out what learning makes of it. */
  isJustEdited = false;
  search = new SearchView(this);
  ownsAddress = true;
  editable = false;
  optimumShown = false;
  cameFromSearch = false;
  repeats = false;
  mapOn = false;
  selected = ""; // a node or an edge
  item = 0; // the last that was selected
  reference = ""; // the name of the open reference panel
  tab = "change";
  timer = 0;
  speed = 1;

  get recording() {
    if (!this.loaded) throw new Error("The player has no data yet.");
    return this.loaded;
  }

  get data() {
    return this.recording.data;
  }

  get stops() {
    return this.recording.stops(this.level, this.repeats);
  }

  /** `step` is the class, and `event` the index in the trace, of the last event on screen. */
  get position() {
    const { level, stop } = this;
    if (level === "search") {
      return { level, kind: level, phase: 0, event: 0, k: this.search.k, t: 1, step: "EpochEnded" };
    }
    const { phase, event, k, t, kind: step } = this.recording.step(stop.phase);
    return { level, kind: stop.kind, phase, event, k, t, step };
  }

  /** What the data of another run must hold for the player to stay where it is. @returns {Wish} */
  get wish() {
    const { kind, k } = this.anchor ?? { kind: "start", k: 1 };
    if (this.level === "search" || kind === "result") return {};
    return { k, passes: needsPasses(kind, this.level) };
  }

  /** The player's state as a query string. */
  get address() {
    return addressOf(this);
  }

  /** Show another run, at the same level and at the same epoch, pass and function.
   * @param {PageData} data */
  load(data) {
    this.loaded = new Recording(data);
    this.fetching = undefined;
    this.choose(this.selected);
    this.search.reset();
    drawTitles(data);
    if (!data.steps.length) this.level = "search";
    else if (this.level === "search" && !data.overview) this.level = "pass";
    if (!this.anchor) return this.openAddress(this.ownsAddress ? location.hash : "");
    if (this.level !== "search") this.stop = stopLike(this.recording, this.stops, this.anchor);
    this.draw();
  }

  /** @param {WeightMap | null} map */
  setMap(map) {
    this.data.map = map;
    this.draw();
  }

  /** Hide these parts of the page, with their keys, and show all others. @param {string[]} parts */
  hide(parts) {
    this.hidden = new Set(parts);
    byId("player").dataset.hide = parts.join(" ");
    if (this.hidden.has("inspect")) this.selected = "";
    if (this.hidden.has("more")) this.reference = "";
    this.draw();
  }

  /** Whether the epoch can be shown, at once or after asking for it. @param {number} k */
  canOpen(k) {
    return this.canFetch(k) || this.recording.holds(k, false);
  }

  /** @param {number} k */
  canFetch(k) {
    return Boolean(this.source) || k in this.data.excerpts;
  }

  /** Get an epoch from the page's store or from Python. False if it failed or was overtaken.
   * @param {number} k @param {boolean} passes */
  async fetchEpoch(k, passes) {
    const request = Promise.resolve(this.data.excerpts[k] ?? this.source?.({ k, passes }));
    this.fetching = request;
    byId("player").setAttribute("aria-busy", "true");
    const reply = await request.catch(() => null);
    const isWanted = this.fetching === request;
    if (isWanted) this.fetching = undefined;
    if (!this.fetching) byId("player").removeAttribute("aria-busy");
    if (isWanted && reply) this.loaded = new Recording({ ...this.data, ...reply });
    return Boolean(isWanted && reply);
  }

  /** Go to a stop of the data that is loaded. @param {Stop} stop */
  async goTo(stop) {
    const epoch = !this.recording.places.has(stop.phase) && this.recording.epochAt(stop.phase);
    if (epoch && !(await this.fetchEpoch(epoch.k, true))) return;
    if (this.level === "search") this.level = "epoch";
    this.fetching = undefined;
    this.dragged.clear();
    this.isJustEdited = false;
    this.stop = stop;
    this.anchor = anchorOf(this.recording, stop);
    this.draw(true);
  }

  /** Go to any place in the search, fetching its epoch if need be.
   * @param {Partial<Anchor> & {kind: string}} place @param {Level} [wanted] */
  async goToAnchor(place, wanted) {
    this.pause();
    const { kind, k = 1, t = 1 } = place;
    const level = wanted ?? (this.level === "search" ? "epoch" : this.level);
    if (kind === "search" || level === "search" || (kind === "result" && this.data.isExcerpt)) {
      return this.showSearch(kind === "result" ? undefined : place.k);
    }
    const passes = needsPasses(kind, level);
    if (kind !== "result" && !this.recording.holds(k, passes) && this.canFetch(k)) {
      if (!(await this.fetchEpoch(k, passes))) return;
    } else if (this.data.isExcerpt && !this.recording.holds(k, false)) {
      return this.showSearch(k);
    }
    this.cameFromSearch ||= this.level === "search";
    this.level = level;
    const step = place.step ?? "KnapsackActivation";
    await this.goTo(stopLike(this.recording, this.stops, { kind, k, t, step }));
  }

  /** Show the search level, with its cursor on an epoch. @param {number} [k] */
  showSearch(k) {
    if (!this.data.overview) return this.draw();
    this.fetching = undefined;
    this.level = "search";
    if (k !== undefined) this.search.showEpoch(k);
    this.anchor = { kind: "search", k: this.search.k, t: 1, step: "EpochEnded" };
    this.draw();
  }

  /** Go on by some stops, or back. Returns whether there was anywhere to go. @param {number} by */
  async move(by) {
    while (this.fetching) await this.fetching.catch(() => null);
    if (this.level === "search") return this.search.move(by);
    const { level, repeats, stop, recording } = this;
    let target = stopAfter(this.stops, stop, by);
    if (!target && this.data.isExcerpt) {
      const k = this.search.neighbour(this.position.k, by, repeats || level === "signal");
      if (k === undefined || !(await this.fetchEpoch(k, level !== "epoch"))) return false;
      target = this.stops.at(by > 0 ? 0 : -1);
    } else if (target && this.source && Math.abs(by) === 1) {
      const skipped = recording.skippedBetween(stop, target, level, repeats);
      if (skipped && !(await this.fetchEpoch(skipped.k, true))) return false;
      target = stopAfter(this.stops, this.stop, by);
    }
    if (target) this.goTo(target);
    return Boolean(target);
  }

  async togglePlay() {
    if (this.timer) return this.pause();
    const hasEnded = () =>
      this.level !== "search" && !this.data.isExcerpt && !stopAfter(this.stops, this.stop, 1);
    /** @param {number} rest */
    const moveAfter = (rest) => {
      const timer = setTimeout(async () => {
        const moved = await this.move(1);
        if (this.timer !== timer) return;
        if (moved && !hasEnded()) moveAfter(RESTS[this.position.kind] / this.speed);
        else this.pause();
      }, rest);
      this.timer = timer;
    };
    const restarts = hasEnded();
    if (restarts) this.goTo(this.stops[0]);
    byId("play").textContent = "Pause";
    moveAfter(restarts ? RESTS.start / this.speed : 0);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = 0;
    byId("play").textContent = "Play";
  }

  /** The next improvement, backtrack and move of the selected item: a stop, or an epoch's number.
   * @returns {Record<string, Stop | number | undefined>} */
  jumps() {
    if (this.level === "search") return this.search.jumps(this.search.k, false);
    const near = jumpsFrom(this);
    return this.data.isExcerpt ? { ...near, ...this.search.jumps(this.position.k, true) } : near;
  }

  /** @param {string} name */
  jump(name) {
    const target = this.jumps()[name];
    if (target === undefined) return;
    if (name === "backtrack") this.tab = "learning";
    if (typeof target !== "number") this.goTo(target);
    else this.goToAnchor({ kind: "epoch", k: target }, this.level);
  }

  /** A finer level lands on the pass that decided the epoch. @param {Level} level */
  async setLevel(level) {
    while (this.fetching) await this.fetching.catch(() => null);
    const { kind, k } = this.position;
    if (level === this.level) return this.draw();
    if (level === "search") return this.showSearch(kind === "start" ? undefined : k);
    if (this.level === "search") await this.goToAnchor({ kind: "epoch", k }, level);
    else if (level !== "epoch" && !this.recording.holds(k, true) && this.canFetch(k)) {
      if (!(await this.fetchEpoch(k, true))) return;
    }
    if (this.level === "search") return;
    this.level = level;
    this.goTo(stopOnLevel(this.recording, this.stops, this.stop, level));
  }

  toggleRepeats() {
    if (this.level === "search") return;
    const { k, kind } = this.position;
    const fold = this.recording.board(false).columns.find(([, from, to]) => from <= k && k <= to);
    this.repeats = !this.repeats;
    if (!fold || !["epoch", "repeats"].includes(kind)) return this.draw();
    this.goToAnchor(this.repeats ? { kind: "epoch", k: fold[1] } : { kind: "repeats", k: fold[2] });
  }

  /** Look into a node or an edge; anything else selects nothing. @param {string} target */
  select(target) {
    this.choose(target);
    this.reference = "";
    this.draw();
  }

  /** @param {string} target */
  choose(target) {
    const n = this.data.problem.items.length;
    const known = /^(I|K|K-I|(I-|K-)?T[1-9]\d*|T[1-9]\d*-K)$/.test(target);
    const item = Number(/\d+/.exec(target)?.[0] ?? Math.min(this.item + 1, n)) - 1;
    this.selected = known && item < n ? target : "";
    this.item = this.selected ? item : Math.min(this.item, n - 1);
  }

  /** @param {number} direction */
  selectNeighbour(direction) {
    const names = this.data.problem.items.map((_, item) => `T${item + 1}`);
    const edges = ["I-T", "T-K", "K-T"].map((edge) => edge.replace("T", names[this.item]));
    const targets = ["I", ...names, "K", "K-I", ...edges];
    const place = targets.indexOf(this.selected || "K") + direction;
    this.select(targets.at(place % targets.length) ?? "");
  }

  /** @param {boolean} moving whether signals set off along the edges */
  draw(moving = false) {
    if (!this.loaded) return;
    this.drawn = drawScreen(this, moving);
    try {
      const address = `#${this.address}`;
      if (this.ownsAddress && address !== location.hash) history.replaceState(null, "", address);
    } catch {
      // A frame in a notebook has no address of its own.
    }
    this.dispatchEvent(new CustomEvent("move", { detail: this.position }));
  }

  /** Go to the state that `address` gave. Whatever in it is not understood is left out.
   * @param {string} address */
  async openAddress(address) {
    const { place, selected, level = this.data.level, ...rest } = parseAddress(address);
    Object.assign(this, rest);
    this.choose(selected);
    if (level === "search" && !this.data.overview)
      return this.goToAnchor({ kind: "start" }, "pass");
    const k = this.data.isExcerpt || level === "search" ? this.search.k : this.data.epochs[0]?.k;
    await this.goToAnchor(place ?? { kind: "start", k }, level);
  }
}

/** @param {string} kind of a stop @param {Level} level */
function needsPasses(kind, level) {
  return level !== "epoch" || kind === "signal" || kind === "pass";
}
