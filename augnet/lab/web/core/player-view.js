// Keep the player in line with the work: load the recipe's run, go to the place, and draw the map.
// What the student does in the player becomes a new value of the work.

import { SLOW } from "./requests.js";
import { branched, changedIn, isSame } from "./work.js";

/** @import { Player } from "../../../view/player/web/player.js" */
/** @import { Wish } from "../../../view/player/web/types.js" */
/** @import { Change, Place, Recipe, RunPosition, Table } from "./work.js" */
/** @import { Lab, Manner } from "./lab.js" */
/** @import { Result } from "./requests.js" */
/** @import { Message } from "./transports.js" */

const BEFORE_OFFERS_ARE_READ = 6; // of a pass's nine functions
const MAP_PAUSE = 100; // ms
const DRAG_PATIENCE = 1000; // ms that a drag waits for a picture before it cancels it
const LAST_GOOD = " The picture is of the last good run.";
const STAND_IN = " Until then, the picture is of KMW.";

export class PlayerView {
  /** Of the work's recipe. @type {Result | undefined} */ run;
  /** The picture in the player, with its `recipe`. @type {Message | undefined} */ shown;
  /** The latest weight map, with its `recipe`. @type {any} */ latestMap = null;
  /** The larger problem whose optimum Python has proven. @type {Table | undefined} */ proven;
  /** The work's place to which the player was last sent. @type {Place | undefined} */ followed;
  /** @type {Promise<void> | undefined} */ going;
  /** How the player stood when last seen; nothing while it loads. @type {Place | undefined} */ seen;

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    /** @type {Player} */
    this.player = Reflect.get(window, "player");
    Object.assign(this.player, { ownsAddress: false, editable: true });
    this.player.source = async (wish) => {
      const command = { ...this.command("epoch", this.shown?.recipe), wish };
      return (await lab.requests.reply(command, "Replaying"))?.data;
    };
    this.player.addEventListener("move", () => this.moved());
    this.player.addEventListener("map", (event) => this.clicked(Reflect.get(event, "detail")));
    this.player.addEventListener("weight", (event) => this.dragged(Reflect.get(event, "detail")));
  }

  get isCurrent() {
    return isSame(this.shown?.recipe, this.lab.work.recipe);
  }

  /** Whether there is a picture, and no other is on its way. */
  get isSettled() {
    return Boolean(this.shown) && this.run?.state !== "waiting";
  }

  /** @returns {Place} */
  get place() {
    const { anchor, level, selected, tab, repeats, mapOn, optimumShown, search } = this.player;
    const switches = { selected, tab, repeats, mapOn, optimumShown, weightsOn: search.weightsOn };
    return { anchor: anchor ?? this.lab.work.place.anchor, level, ...switches };
  }

  /** What a picture must hold for the work's place: the player's wish, if it stood there. */
  get wish() {
    return Reflect.get(this.player, "wish", this.lab.work.place);
  }

  /** An outdated map is left blank, unless it is in sight and the next is on its way. */
  get map() {
    const { latestMap: map, shown } = this;
    const { work, requests } = this.lab;
    if (!map || map.held.length !== shown?.recipe.table.rows.length) return null;
    const next = requests.results.get("map");
    const isAwaited = work.place.mapOn && (!next || next.state === "waiting");
    const isTrue = isAwaited || isSame(map.recipe, shown?.recipe);
    return isTrue && isSame(map.items, work.map) ? map : map.blank;
  }

  draw() {
    const { work, requests, isDragging, isGuided, pause } = this.lab;
    if (work.isInLesson && !isGuided) return;
    // Cancelling at every twitch of a drag would leave no picture to see.
    const age = this.run?.state === "waiting" ? performance.now() - this.run.since : Infinity;
    if (!isDragging || age > DRAG_PATIENCE) this.askRun(work.recipe);
    if (!this.shown || !this.isSettled) return;
    const { recipe, mayProve } = this.shown;
    /** @param {Message} reply */
    const hear = ({ proven }) => {
      if (proven) this.proven = recipe.table;
    };
    if (mayProve) requests.result({ do: "prove", recipe }, hear, { pause });
    // Out of sight, the map is needed only once, for its switch and its axes.
    if (work.place.mapOn || !(isGuided || (work.map && this.map))) this.askMap(recipe);
    if (this.player.data.map !== this.map) this.player.setMap(this.map);
    if (!this.isCurrent && !isDragging && this.player.dragged.size) {
      this.player.dragged.clear();
      this.player.draw();
    }
    const { place } = this.lab.work;
    const isInReach = this.isCurrent || isSame(place.anchor, this.player.anchor);
    if (place !== this.followed && isInReach) this.going = this.follow(place);
  }

  /** Wait until the work is on show, or has failed. */
  async arrival() {
    while (this.run?.state === "waiting") await this.run.ended;
    await this.going;
  }

  /** @param {string} name @param {Recipe} recipe */
  command(name, recipe) {
    return { do: name, recipe, prove: recipe.table === this.proven || undefined };
  }

  /** @param {Recipe} recipe */
  askRun(recipe) {
    const { requests } = this.lab;
    const [before, also] = [this.run, { wish: this.wish }];
    /** @param {Message} reply */
    const hear = (reply) => {
      if (reply.data) this.show({ ...reply, recipe, excuse: LAST_GOOD }, also.wish);
      if (reply.error) this.run?.ended?.then(() => this.showAnother(recipe, reply.faults));
    };
    this.run = requests.result(this.command("run", recipe), hear, { doing: "Running", also });
    if (this.run === before) return;
    requests.drop("epoch", "prove", "map", "controls", "bands", "compare");
    setTimeout(() => this.lab.draw(), SLOW + 10); // by then it has not been refused
  }

  /** A refused recipe leaves the picture as it is, unless there is none, or only its rule is amiss.
   * @param {Recipe} refused @param {Record<string, string>} [faults] */
  async showAnother(refused, faults) {
    const { history, requests, work } = this.lab;
    const { wish } = this;
    /** @param {Recipe} recipe @param {string} excuse */
    const attempt = (recipe, excuse) =>
      requests.ask({ do: "run", recipe, wish }, (reply) => {
        if (reply.data) this.show({ ...reply, recipe, excuse }, wish);
        this.lab.draw();
      });
    if (!isSame(refused, work.recipe)) return;
    const withKmw = { ...refused, method: { ...refused.method, heuristic: "kmw" } };
    if (faults?.heuristic && (await attempt(withKmw, STAND_IN)) !== "done") return;
    const earlier = history.steps.past.flatMap((step) => step.recipe ?? []);
    for (const recipe of [...earlier, history.opening])
      if (this.shown || (await attempt(recipe, LAST_GOOD)) !== "done") return;
  }

  /** @param {Message} picture @param {Wish} wish for which it was made */
  show(picture, wish) {
    const { player, lab } = this;
    const { place, held } = lab.work;
    const { weightsOn, ...rest } = place;
    [this.shown, this.seen] = [picture, undefined];
    if (place !== this.followed) player.pause();
    if (this.isCurrent && !lab.isDragging) player.dragged.clear();
    player.isJustEdited = Boolean(held) && picture.recipe.changes.length > 0;
    Object.assign(player, rest).search.weightsOn = weightsOn;
    player.load({ ...picture.data, map: this.map });
    if (place.anchor.kind === "search") player.showSearch(place.anchor.k);
    [this.seen, this.followed] = [this.place, place];
    if (!isSame(wish, this.wish)) this.going = player.goToAnchor(place.anchor, place.level);
  }

  /** @param {Place} place */
  async follow(place) {
    const { player } = this;
    const { anchor, level, weightsOn, ...switches } = place;
    Object.assign(player, switches).search.weightsOn = weightsOn;
    player.choose(place.selected);
    [this.seen, this.followed] = [this.place, place];
    if (isSame([anchor, level], [player.anchor, player.level])) player.draw();
    else await player.goToAnchor(anchor, level);
  }

  moved() {
    const part = this.seen ? changedIn(this.place, this.seen) : {};
    if (isSame(part, {})) return;
    const { place, held } = this.lab.work;
    const now = { ...place, ...part };
    this.seen = this.place;
    if (place === this.followed) this.followed = now;
    this.lab.note({ place: now, held: part.anchor ? null : held });
  }

  /** @param {Recipe} recipe */
  askMap(recipe) {
    const { lab } = this;
    /** @param {Message} reply */
    const hear = ({ error, map }) => {
      if (error) return lab.status.warn(error);
      // The same slice keeps its axes' range, so that it stays put under the pointer.
      /** @param {any} one */
      const slice = (one) => one && [one.recipe.table, one.recipe.method, one.items, one.held];
      const last = this.latestMap;
      const next = map && { ...map, recipe, blank: { ...map, regions: [], path: [], caption: "" } };
      const kept = next && isSame(slice(last), slice(next)) && last;
      this.latestMap = kept ? { ...next, range: kept.range, regions: kept.regions } : next;
      if (map) lab.note({ map: map.items }); // from now on only the student changes the axes
    };
    const command = { do: "map", recipe, items: lab.work.map, epoch: recipe.changes.at(-1)?.at[0] };
    const doing = lab.work.place.mapOn ? "Drawing the map" : undefined;
    lab.requests.result(command, hear, { pause: MAP_PAUSE, doing });
  }

  /**
   * The place that shows what comes of a change at a position.
   * @param {RunPosition} at
   * @param {"pass" | "epoch"} [level] to go there at that level, wherever the player stands
   * @returns {Place}
   */
  placeOf([k, t], level) {
    const { place } = this.lab.work;
    if (!level && ["signal", "pass"].includes(place.anchor.kind)) return place;
    const kind = level ?? (this.player.level === "search" ? "search" : "epoch");
    const step = kind === "pass" ? "KnapsackActivation" : "EpochEnded";
    return { ...place, level: level ?? place.level, anchor: { kind, k, t, step } };
  }

  /** Branch the run. @param {Change[]} added all at one position
   * @param {Manner} manner @param {"epoch"} [level] */
  change(added, { gesture, dragging }, level) {
    const { recipe } = this.lab.work;
    const { at } = added[0];
    this.player.pause();
    // A row has come or gone since the picture, whose items are then not those of the table.
    if (this.shown?.recipe.table.rows.length !== recipe.table.rows.length) return this.lab.draw();
    const where = { held: at, place: this.placeOf(at, level) };
    const manner = { gesture: gesture && `${gesture}@${at}`, dragging };
    this.lab.revise({ changes: branched(recipe.changes, added) }, where, manner);
  }

  /** @param {{items: number[], weights: number[]}} click on the map */
  clicked({ items, weights }) {
    const { at, others } = this.latestMap;
    const two = items.map((item, axis) => ({ item, value: Number(weights[axis].toPrecision(3)) }));
    const added = [...two, ...others].map((change) => ({ at, ...change }));
    if (this.map === this.latestMap) this.change(added, {}, "epoch");
  }

  /** @param {{item: number, value: number, dragging: boolean}} drag of a weight on its edge */
  dragged({ item, value, dragging }) {
    const { kind, k, t } = this.player.position;
    /** @type {RunPosition} */
    const at = [Math.max(k, 1), 1, 0];
    if (kind === "signal" || kind === "pass") at[1] = Math.max(t, 1);
    if (kind === "pass") at[2] = BEFORE_OFFERS_ARE_READ;
    const change = { at: this.lab.work.held ?? at, item, value };
    this.change([change], { gesture: `weight-${item}`, dragging });
    if (!dragging) this.lab.endGesture();
  }
}
