// Connect the player to the lab: load each result into it, fetch the epochs that it asks for, and
// turn dragged weights and clicks on the map into changes.

import { branched } from "./edit-history.js";

/** @import { Player } from "../../../view/player/web/player.js" */
/** @import { Anchor, Level, Wish } from "../../../view/player/web/types.js" */
/** @import { Change, RunPosition, Recipe, Table } from "./edit-history.js" */
/** @import { Lab } from "./lab.js" */
/** @import { Message } from "./transports.js" */

const START = { kind: "start", k: 1, t: 1, step: "" };
export const RESULT = { ...START, kind: "result" };
const BEFORE_OFFERS_ARE_READ = 6; // of a pass's nine functions
const MAP_PAUSE = 100; // ms

export class PlayerView {
  /** The place of the latest change, until the user moves on. @type {RunPosition | null} */
  held = null;
  /** The weight map, which stays on show until a newer one is ready. @type {any} */
  map = null;
  /** @type {Recipe | null} */
  mapOf = null;
  /** The latest larger problem whose optimum Python has looked for. @type {Table | null} */
  proofTried = null;
  mayProve = false;
  isLoading = false;
  seen = "";

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    /** @type {Player} */
    this.player = Reflect.get(window, "player");
    Object.assign(this.player, { ownsAddress: false, editable: true });
    this.player.source = (wish) => this.fetch(wish);
    this.restore();
    this.player.addEventListener("move", () => this.moved());
    this.player.addEventListener("map", (event) => this.clicked(Reflect.get(event, "detail")));
    this.player.addEventListener("weight", (event) => this.dragged(Reflect.get(event, "detail")));
  }

  get stop() {
    const { kind, k, t, step } = this.player.position;
    return { kind, k, t, step };
  }

  /** The part of a request that says what to show of a recipe.
   * @param {Recipe} recipe @param {Wish} [wish] */
  request(recipe, wish = this.player.wish) {
    return { recipe, wish, prove: recipe.table === this.proofTried || undefined };
  }

  /** Forget the last problem, and let the next picture open at a place.
   * @param {Partial<Anchor>} [anchor] @param {Level} [level] */
  reset(anchor, level = "pass") {
    this.player.pause();
    this.map = this.held = null;
    delete this.lab.history.notes.mapItems;
    Object.assign(this.player, { anchor: { ...START, ...anchor }, level, optimumShown: false });
  }

  /** Another problem begins at its first epoch, unless the start or a whole search is on show. */
  rewind() {
    const { anchor, level } = this.player;
    if (level === "search") this.reset(RESULT, level);
    else if (anchor?.kind === "start") this.reset(START, level);
    else this.reset({ kind: "epoch", step: "EpochEnded" }, "epoch");
  }

  /** Let the next picture open where the user left the player. */
  restore() {
    const { greeting, history } = this.lab;
    const { mapItems, player } = history.notes;
    if (greeting.opensOnSearch) this.reset(RESULT, "search");
    else this.reset();
    history.notes.mapItems = mapItems;
    Object.assign(this.player, player);
  }

  /** The first epoch comes before all learning, so a change to that is shown on the result. */
  skipGreedy() {
    const { anchor } = this.player;
    if (!anchor || !["start", "epoch"].includes(anchor.kind) || anchor.k > 1) return;
    this.player.anchor = RESULT;
    this.held = null;
  }

  /**
   * Keep to a place, and let the next picture show what comes of a change there.
   * @param {RunPosition} at
   * @param {"pass" | "epoch"} [level] to go there at that level, wherever the player stands
   */
  hold(at, level) {
    const { player } = this;
    const [k, t] = at;
    player.pause();
    this.held = at;
    if (level) player.level = level;
    if (!level && ["signal", "pass"].includes(this.stop.kind)) return;
    const step = level === "pass" ? "KnapsackActivation" : "EpochEnded";
    player.anchor = { kind: player.level === "search" ? "search" : (level ?? "epoch"), k, t, step };
  }

  /** Branch the run that is under way, or else the one on show, even if a cell is marked as bad.
   * @param {Change[]} added all at one place @param {string} [gesture] */
  change(added, gesture, dragging = false) {
    const { good, recipe } = this.lab.history;
    const { at } = added[0];
    this.hold(at);
    const from = this.lab.running ? recipe : good;
    const changes = branched(from.changes, added);
    this.lab.edit({ ...from, changes }, { gesture: gesture && `${gesture}@${at}`, dragging });
  }

  /** @param {Message} picture */
  show({ data, mayProve }) {
    if (this.map?.held.length !== data.problem.items.length) this.map = null;
    if (this.map && !this.player.mapOn) {
      // Out of sight it is left blank, and worked out when it is next switched on.
      Object.assign(this.map, { regions: [], path: [], caption: "" });
      this.mapOf = null;
    }
    const { history, isDragging } = this.lab;
    if (history.good === history.recipe && !isDragging) this.player.dragged.clear();
    this.player.isJustEdited = Boolean(this.held) && history.good.changes.length > 0;
    this.isLoading = true;
    this.player.load({ ...data, map: this.map });
    this.isLoading = false;
    this.mayProve = mayProve;
    this.complete();
  }

  /** @param {Wish} wish */
  async fetch(wish) {
    const { history, requests, status } = this.lab;
    let found = null;
    const request = { do: "epoch", ...this.request(history.good, wish) };
    /** @param {Message} reply */
    const hear = ({ error, data }) => {
      if (error) status.warn(error);
      else found = data;
    };
    await requests.ask(request, hear, { doing: "Replaying" });
    return found;
  }

  /** Ask for what may take longer than the picture: a larger problem's optimum, and the map. */
  complete() {
    const { history, requests, pause, isBorrowed } = this.lab;
    const recipe = history.good;
    /** @param {Message} reply */
    const hear = ({ proven }) => {
      this.proofTried = recipe.table;
      if (proven && !this.lab.running && recipe === history.recipe) this.lab.run();
    };
    if (this.mayProve && recipe.table !== this.proofTried)
      requests.ask({ do: "prove", recipe }, hear, { pause });
    if (this.player.mapOn || !(this.map || isBorrowed)) this.askMap(MAP_PAUSE);
  }

  askMap(pause = 0) {
    const { history, status, requests } = this.lab;
    const { good: recipe, notes } = history;
    /** @param {Message} reply */
    const hear = ({ error, map }) => {
      if (error) return status.warn(error);
      if (!map && !this.map) return;
      // The same slice keeps its axes' range, so that it stays put under the pointer.
      const isSameSlice =
        this.mapOf?.table === recipe.table &&
        this.mapOf.method === recipe.method &&
        `${map?.items} ${map?.held}` === `${this.map?.items} ${this.map?.held}`;
      this.map = isSameSlice ? { ...map, range: this.map.range, regions: this.map.regions } : map;
      this.mapOf = recipe;
      notes.mapItems = map?.items; // from now on only the user changes the axes
      this.player.setMap(this.map);
      this.lab.panel?.draw?.();
    };
    const request = { do: "map", recipe, items: notes.mapItems, epoch: this.held?.[0] };
    requests.ask(request, hear, { pause });
  }

  /** @param {number[] | null} items across and up, or null for the network */
  showMap(items) {
    this.player.mapOn = Boolean(items);
    if (!items) return this.player.draw();
    this.lab.history.notes.mapItems = items;
    this.askMap();
    document.getElementById("stage")?.scrollIntoView({ block: "nearest" });
  }

  moved() {
    const { anchor, level, mapOn } = this.player;
    const [before, { notes, good }] = [this.seen, this.lab.history];
    if (mapOn && !notes.player?.mapOn && this.mapOf !== good) this.askMap();
    notes.player = { anchor, level, mapOn };
    this.seen = JSON.stringify(this.stop);
    this.lab.remember();
    if (this.isLoading || this.seen === before) return;
    this.held = null;
    this.lab.panel?.moved?.();
  }

  /** @param {{items: number[], weights: number[]}} click on the map */
  clicked({ items, weights }) {
    const { at, others } = this.map;
    const two = items.map((item, axis) => ({ item, value: Number(weights[axis].toPrecision(3)) }));
    this.hold(at, "epoch");
    this.change([...two, ...others].map((change) => ({ at, ...change })));
  }

  /** @param {{item: number, value: number, dragging: boolean}} drag of a weight on its edge */
  dragged({ item, value, dragging }) {
    const { kind, k, t } = this.stop;
    /** @type {RunPosition} */
    const at = [Math.max(k, 1), 1, 0];
    if (kind === "signal" || kind === "pass") at[1] = Math.max(t, 1);
    if (kind === "pass") at[2] = BEFORE_OFFERS_ARE_READ;
    this.change([{ at: this.held ?? at, item, value }], `weight-${item}`, dragging);
    if (!dragging) this.lab.endGesture();
  }
}
