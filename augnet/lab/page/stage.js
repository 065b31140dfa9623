// The lab's side of the player: it loads each picture, and keeps the place that is being changed.

import { branched } from "./work.js";

/** @import { Player } from "../../view/player/web/player.js" */
/** @import { Lab } from "./lab.js" */
/** @import { Message } from "./link.js" */
/** @import { Place, Recipe } from "./work.js" */

export class Stage {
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
    this.isLoading = false;
    this.seen = "";
    this.player.addEventListener("move", () => this.moved());
    this.player.addEventListener("map", (event) => this.clicked(Reflect.get(event, "detail")));
  }

  get stop() {
    const { kind, phase } = this.player.position;
    return { kind, phase };
  }

  /** The epochs whose passes the next picture needs. */
  get epochs() {
    const { anchor } = this.player;
    return anchor
      ? anchor.kind === "result"
        ? []
        : [anchor.k]
      : (this.lab.work.notes.epochs ?? []);
  }

  /** The level of the stop on show. */
  get level() {
    return ["epoch", "repeats"].includes(this.player.anchor?.kind ?? "") ? "epoch" : "pass";
  }

  /** Another problem begins at its first epoch. */
  rewind() {
    this.map = null;
    this.hold([1, 1, 0], "epoch");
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
    this.lab.work.notes.mapItems = this.map?.items;
    if (level) player.level = level;
    if (!level && ["signal", "pass"].includes(player.stop.kind)) return;
    const step = level === "pass" ? "KnapsackActivation" : "EpochEnded";
    player.anchor = { kind: level ?? "epoch", k, t, step };
  }

  /** @param {Message} picture */
  show({ script }) {
    const { player, lab } = this;
    if (this.map?.held.length !== script.problem.items.length) this.map = null;
    if (!player.loaded) {
      // The address names a step by its number, which a draft may lack.
      const first = { kind: "epoch", k: 1, t: 1, step: "EpochEnded" };
      const { anchor = first, level = "epoch", mapOn = false } = lab.work.notes.player ?? {};
      Object.assign(player, { anchor, level, mapOn });
    }
    this.load(script);
    this.askDetails();
  }

  /** @param {any} script */
  load(script) {
    this.isLoading = true;
    this.player.load({ ...script, map: this.map });
    this.isLoading = false;
  }

  askDetails() {
    const { work, status } = this.lab;
    const { table, method } = work.good;
    const items = work.notes.mapItems;
    const mayStay =
      this.mapOf?.table === table &&
      this.mapOf.method === method &&
      `${items}` === `${this.map?.items}`;
    const map = { items, epoch: this.held?.[0], held: mayStay && this.map?.held };
    this.lab.python.askSoon({ do: "details", recipe: work.good, map }, (reply) => {
      if (reply.error) return status.warn(reply.error);
      if (reply.verdict) status.verdict.textContent = reply.verdict;
      if (reply.script) return this.load(reply.script);
      this.map = reply.map && { ...this.map, ...reply.map };
      this.mapOf = work.good;

      this.player.setMap(this.map);
      this.lab.panel?.draw?.();
    });
  }

  /** @param {number[]} items across and up */
  showMap(items) {
    this.lab.work.notes.mapItems = items;
    this.player.mapOn = true;
    this.askDetails();
  }

  moved() {
    const { anchor, level, mapOn } = this.player;
    const [before, { notes }] = [this.seen, this.lab.work];
    Object.assign(notes, { player: { anchor, level, mapOn }, epochs: this.epochs });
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
    this.lab.edit({ changes: branched(this.lab.work.recipe.changes, added) });
  }
}
