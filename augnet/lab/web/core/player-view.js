// The lab's side of the player: it loads each picture, and keeps the place that is being changed.

import { branched } from "./edit-history.js";

/** @import { Player } from "../../../view/player/web/player.js" */
/** @import { Lab } from "./lab.js" */
/** @import { Message } from "./links.js" */
/** @import { Place, Recipe } from "./edit-history.js" */

/** @typedef {{kind: string, k: number, t: number, step: string}} Anchor */

const FIRST_EPOCH = { kind: "epoch", k: 1, t: 1, step: "EpochEnded" };
const MAP_PAUSE = 100; // ms

export class PlayerView {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    /** @type {Player} */
    this.player = Reflect.get(window, "player");
    /** The place of the latest change, until the user moves on. @type {Place | null} */
    this.held = null;
    /** The weight map, which stays on show until a newer one is ready. @type {any} */
    this.map = null;
    /** @type {Recipe | null} */
    this.mapOf = null;
    this.isDraft = false;
    this.isLoading = false;
    this.seen = "";
    this.restore();
    this.player.addEventListener("move", () => this.moved());
    this.player.addEventListener("map", (event) => this.clicked(Reflect.get(event, "detail")));
  }

  get stop() {
    const { kind, phase } = this.player.position;
    return { kind, phase };
  }

  /** Forget the last problem, and let the next picture open at a place.
   * @param {Anchor} [anchor] @param {string} [level] */
  reset(anchor = FIRST_EPOCH, level = "epoch") {
    this.player.pause();
    this.map = this.held = null;
    Object.assign(this.player, { anchor, level });
  }

  /** Let the next picture open where the user left the player. */
  restore() {
    this.reset();
    Object.assign(this.player, this.lab.history.notes.player);
  }

  /** The first epoch comes before all learning, so a change to that is shown on the result. */
  passGreedy() {
    const { anchor } = this.player;
    if (anchor?.kind !== "epoch" || anchor.k > 1) return;
    this.player.anchor = { ...anchor, kind: "result" };
    this.held = null;
  }

  /**
   * Keep to a place, and let the next picture show what comes of a change there.
   * @param {Place} at
   * @param {"pass" | "epoch"} [level] to go there at that level, wherever the player stands
   */
  hold(at, level) {
    const { player } = this;
    const [k, t] = at;
    player.pause();
    this.held = at;
    this.lab.history.notes.mapItems = this.map?.items;
    if (level) player.level = level;
    if (!level && ["signal", "pass"].includes(player.stop.kind)) return;
    const step = level === "pass" ? "KnapsackActivation" : "EpochEnded";
    player.anchor = { kind: level ?? "epoch", k, t, step };
  }

  /** @param {Message} picture */
  show({ script }) {
    if (this.map?.held.length !== script.problem.items.length) this.map = null;
    if (this.map && !this.player.mapOn) {
      // Out of sight it is left blank, and worked out when it is next switched on.
      Object.assign(this.map, { regions: [], path: [], caption: "" });
      this.mapOf = null;
    }
    this.isDraft = true;
    this.load(script);
    this.complete();
  }

  /** @param {any} script */
  load(script) {
    this.isLoading = true;
    this.player.load({ ...script, map: this.map });
    this.isLoading = false;
  }

  /** Ask for what a draft lacks: the other epochs' passes, the quiz and the map. */
  complete() {
    const { history, status, requests, pause } = this.lab;
    /** @param {Message} reply */
    const hear = ({ error, verdict, script }) => {
      if (error) return status.warn(error);
      status.verdict.textContent = verdict;
      this.isDraft = false;
      this.load(script);
    };
    if (this.isDraft) requests.ask({ do: "details", recipe: history.good }, hear, { pause });
    if (this.player.mapOn || !this.map) this.askMap(MAP_PAUSE);
  }

  askMap(pause = 0) {
    const { history, status, requests } = this.lab;
    const { good: recipe, notes } = history;
    const mayStay =
      this.mapOf?.table === recipe.table &&
      this.mapOf.method === recipe.method &&
      `${notes.mapItems}` === `${this.map?.items}`;
    const wish = { items: notes.mapItems, epoch: this.held?.[0], held: mayStay && this.map?.held };
    /** @param {Message} reply */
    const hear = ({ error, map }) => {
      if (error) return status.warn(error);
      if (!map && !this.map) return;
      this.map = map && { ...this.map, ...map };
      this.mapOf = recipe;
      this.player.setMap(this.map);
      this.lab.panel?.draw?.();
    };
    requests.ask({ do: "map", recipe, ...wish }, hear, { pause });
  }

  /** @param {number[] | null} items across and up */
  showMap(items) {
    if (!items) {
      this.player.mapOn = false;
      return this.player.draw();
    }
    this.lab.history.notes.mapItems = items;
    this.player.mapOn = true;
    this.askMap();
    document.getElementById("caption")?.scrollIntoView();
  }

  moved() {
    const { anchor, level, mapOn } = this.player;
    const [before, { notes }] = [this.seen, this.lab.history];
    if (mapOn && !notes.player?.mapOn && this.mapOf !== this.lab.history.good) this.askMap();
    notes.player = { anchor, level, mapOn };
    this.seen = JSON.stringify(this.stop);
    if (this.isLoading || this.seen === before) return;
    this.held = null;
    this.lab.panel?.moved?.();
    this.lab.remember();
  }

  /** @param {{items: number[], weights: number[]}} click */
  clicked({ items, weights }) {
    const { at, others } = this.map;
    const two = items.map((item, axis) => ({ item, value: Number(weights[axis].toPrecision(3)) }));
    const added = [...two, ...others].map((change) => ({ at, ...change }));
    this.hold(at, "epoch");
    this.lab.edit({ changes: branched(this.lab.history.recipe.changes, added) });
  }
}
