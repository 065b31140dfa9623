// The lab's controller. Each edit makes a new recipe (table, method and changes), Python runs it,
// and the player shows the result.
//
// It dispatches "picture" after each new result, and "choice" when a menu has gained a choice.

import { button } from "../../../view/player/web/dom.js";
import { Address } from "./address.js";
import { asCells, EditHistory } from "./edit-history.js";
import { copyText } from "./elements.js";
import { PlayerView, RESULT } from "./player-view.js";
import { PANEL_SPECS } from "./registry.js";
import { Requests } from "./requests.js";
import { Sidebar } from "./sidebar.js";
import { Status } from "./status.js";

/** @import { Anchor, Level } from "../../../view/player/web/types.js" */
/** @import { RunPosition, Recipe } from "./edit-history.js" */
/** @import { Transport, Message } from "./transports.js" */
/** @import { Panel } from "./registry.js" */

/**
 * @typedef {object} Greeting Python's reply to `hello`.
 * @property {Recipe} recipe
 * @property {string} fingerprint
 * @property {Menu} menu
 * @property {string[][]} examples
 * @property {{limits: Record<string, number>, words: Record<string, string>, roles: string[][], pasteTooLarge: string}} importing
 * @property {boolean} startsWithLesson
 * @property {boolean} opensOnSearch
 *
 * @typedef {object} Menu What the method's fields are called, and what they may hold.
 * @property {Record<string, [label: string, words: string, term: string]>} fields
 * @property {Record<string, string[][]>} choices
 * @property {Record<string, Record<string, string>>} defaults by strategy
 * @property {Record<string, Record<string, string>>} paperBudget by strategy
 */

const STALE = " The picture is of the last good run.";
const STORE_AFTER = 250; // ms
const PING_EVERY = 2500; // ms
const PAUSES = { typing: 500, otherwise: 150 }; // ms from a picture to the work that completes it
const DRAG_PATIENCE = 1000; // ms that a drag waits for a picture before it cancels it
const REFUSAL_WITHIN = 150; // ms after which a run that is still going has not been refused

export class Lab extends EventTarget {
  /** The cause, for each field that Python refused. @type {Record<string, string>} */
  faults = {};
  /** @type {string[]} */
  changeLabels = [];
  /** @type {{recipe: Recipe, since: number, share: number} | null} */
  running = null;
  isDragging = false;
  pictures = 0;
  storing = 0;
  /** @type {Record<string, Panel>} */
  panels = {};

  /** @param {Transport} transport @param {Greeting} greeting @param {string | null} stored */
  constructor(transport, greeting, stored) {
    super();
    this.transport = transport;
    this.greeting = greeting;
    /** The user's own work, which `history` is too, except between `borrow` and `giveBack`. */
    this.ownHistory = new EditHistory(greeting.recipe, greeting.fingerprint);
    this.history = this.ownHistory;
    this.hasOtherWork = this.history.restore(stored);
    this.status = new Status(() => this.stop());
    this.requests = new Requests(this);
    this.view = new PlayerView(this);
    this.player = this.view.player;
    this.address = new Address(this);
    this.sidebar = new Sidebar(this);
    for (const { name, create } of PANEL_SPECS) this.panels[name] = create(this);
  }

  async begin() {
    this.open(this.notes.panel ?? null);
    // Leaving a field or letting go of a slider ends a gesture. A drag begins by leaving a field.
    document.addEventListener("change", () => this.endGesture());
    document.addEventListener("focusout", () => this.isDragging || this.endGesture());
    window.addEventListener("pagehide", () => this.store());
    if (this.transport.mayVanish)
      setInterval(() => document.hidden || this.requests.ask({ do: "ping" }), PING_EVERY);
    window.addEventListener("hashchange", () => this.address.isNew && this.address.open());
    if (this.address.isNew) return this.address.open();
    for (const panel of Object.values(this.panels)) if (await panel.begin?.()) return;
    await this.showHistory();
    if (this.hasOtherWork)
      this.status.warn("This is a new lab. Undo brings back what this tab held before.");
  }

  /** What panels want back after a reload. `borrow` leaves it alone. */
  get notes() {
    return this.ownHistory.notes;
  }

  get isBorrowed() {
    return this.history !== this.ownHistory;
  }

  /** The panel whose drawer is open. @returns {Panel | undefined} */
  get panel() {
    return this.panels[this.history.notes.panel];
  }

  /** While the user types or drags, the next picture matters more than completing this one. */
  get pause() {
    return this.history.gesture ? PAUSES.typing : PAUSES.otherwise;
  }

  /** Open a panel's drawer, or with null close it. @param {string | null} name */
  open(name) {
    const before = this.panel;
    this.history.notes.panel = name;
    if (before !== this.panel) before?.closed?.();
    this.draw();
    if (this.pictures) this.panel?.refresh?.();
    // On a phone the drawer takes the foot of the window, and the network must stay in sight.
    if (name) document.getElementById("picture")?.scrollIntoView({ block: "nearest" });
  }

  /** Offer another choice on a menu of the method.
   * @param {string} role @param {string} name @param {string} label */
  addChoice(role, name, label) {
    const { choices } = this.greeting.menu;
    choices[role] = [...choices[role].filter(([other]) => other !== name), [name, label]];
    this.dispatchEvent(new Event("choice"));
  }

  /**
   * Replace parts of the recipe, and run it.
   * @param {Partial<Recipe>} part
   * @param {{gesture?: string, dragging?: boolean, anew?: boolean}} [how] `anew` is for another problem
   */
  async edit(part, { gesture, dragging, anew } = {}) {
    const before = this.history.recipe;
    const recipe = { ...before, ...part };
    if (recipe.table !== before.table || recipe.method !== before.method) delete recipe.stoppedAt;
    if (anew) recipe.problemId = Date.now();
    this.history.add(recipe, gesture ?? null);
    this.isDragging = Boolean(dragging);
    if (anew) this.view.rewind();
    // Cancelling at every twitch of a drag would leave no picture to see.
    const isBusy = this.running && performance.now() - this.running.since < DRAG_PATIENCE;
    const shown = dragging && isBusy ? null : this.run();
    this.draw();
    await shown;
  }

  /** Show a recipe, and let edits act on it, without touching the user's own work.
   * @param {Recipe} recipe @param {Partial<Anchor>} [anchor] @param {Level} [level] */
  async borrow(recipe, anchor, level) {
    this.panel?.closed?.();
    this.history = new EditHistory(recipe, "");
    this.view.reset(anchor, level);
    await this.showHistory();
  }

  /** Show the user's own work again. */
  async giveBack() {
    this.panel?.closed?.();
    this.history = this.ownHistory;
    this.view.restore();
    await this.showHistory();
  }

  /** Run the current recipe. It may be refused, so the last good one goes first. */
  async showHistory() {
    const { good, recipe } = this.history;
    this.draw();
    if (JSON.stringify(good) !== JSON.stringify(recipe)) await this.run(good);
    await this.run();
    // A reload forgets a typed heuristic, so that even the last good recipe may be refused.
    if (this.pictures || this.running || good === this.greeting.recipe) return;
    this.history.good = this.greeting.recipe;
    await this.showHistory();
  }

  /** @param {-1 | 1} direction */
  undo(direction) {
    if (!this.history.canMove(direction)) return;
    this.history.move(direction);
    this.run();
    this.draw();
  }

  endGesture() {
    if (this.history.gesture) this.requests.hurry();
    this.history.gesture = null;
    this.isDragging = false;
    if (this.running && this.running.recipe !== this.history.recipe) this.run();
  }

  /** @param {RunPosition} place */
  async goTo(place) {
    this.view.hold(place, place[2] ? "pass" : "epoch");
    await this.run();
  }

  /** Show the weight map of two items, across and up, or with null the network.
   * @param {number[] | null} items */
  showMap(items) {
    this.view.showMap(items);
  }

  /** Replace parts of the recipe, and show the whole search. @param {Partial<Recipe>} part */
  async showSearch(part) {
    this.view.reset(RESULT, "search");
    await this.edit(part);
  }

  async run(recipe = this.history.recipe) {
    const running = { recipe, since: performance.now(), share: 0 };
    this.running = running;
    this.requests.drop("epoch", "prove", "map", "controls", "bands");
    const request = { do: "run", ...this.view.request(recipe), at: this.view.held ?? undefined };
    const accepted = setTimeout(() => {
      if (this.running !== running || this.requests.isDisconnected) return;
      this.faults = {};
      this.status.warn("");
      this.draw();
    }, REFUSAL_WITHIN);
    /** @param {Message} reply */
    const hear = (reply) => {
      clearTimeout(accepted);
      this.faults = reply.faults ?? {};
      if (reply.error) this.stayOn(reply.error);
      else this.show(recipe, reply);
      this.draw();
    };
    /** @param {number} share */
    const advanced = (share) => (running.share = share);
    await this.requests.ask(request, hear, { doing: "Running", advanced });
    if (this.running !== running) return;
    this.running = null;
    if (this.history.gesture && recipe !== this.history.recipe) await this.run();
  }

  /** @param {Recipe} recipe @param {Message} picture */
  show(recipe, picture) {
    this.history.good = recipe;
    this.changeLabels = picture.changes;
    const goOn = button("Go on", () => this.runAsFarAs(undefined));
    this.status.warn(picture.stopped ?? "", goOn);
    // Until something is edited, the result waits for the player to reach it.
    this.status.verdict.textContent = this.history.canMove(-1) ? picture.verdict : "";
    this.view.show(picture);
    this.pictures += 1;
    this.panel?.refresh?.(picture);
    this.dispatchEvent(new CustomEvent("picture", { detail: picture }));
  }

  /**
   * No new picture is coming, so the one on show is completed after all.
   * @param {string} why
   * @param {HTMLElement[]} actions
   */
  stayOn(why, ...actions) {
    this.status.warn(why && why + (this.pictures ? STALE : ""), ...actions);
    if (!this.pictures) return;
    if (this.player.dragged.size) {
      this.player.dragged.clear();
      this.player.draw();
    }
    this.view.complete();
    this.panel?.moved?.();
  }

  /** End all work. A search keeps the epochs that have run. */
  stop() {
    const wasRunning = this.running;
    this.running = null;
    this.requests.drop(...this.requests.waiting.keys());
    this.requests.ask({ do: "stop" });
    if (!wasRunning) return this.stayOn("");
    if (wasRunning.share && wasRunning.recipe === this.history.recipe)
      return this.runAsFarAs(wasRunning.share);
    const actions = [button("Undo", () => this.undo(-1)), button("Run it again", () => this.run())];
    this.stayOn("Stopped.", ...actions);
  }

  /** @param {number | undefined} stoppedAt the share of the search to show; by default all */
  runAsFarAs(stoppedAt) {
    this.history.replace({ ...this.history.recipe, stoppedAt });
    this.run();
  }

  draw() {
    this.sidebar.draw();
    this.panel?.draw?.();
    this.remember();
  }

  /** Store the work soon, so that no picture waits for it. */
  remember() {
    this.storing ||= setTimeout(async () => {
      this.storing = 0;
      await this.address.write();
      this.store();
    }, STORE_AFTER);
  }

  store() {
    this.transport.remember(this.ownHistory.stored());
  }

  /** Python answers again. */
  regain() {
    this.status.warn("");
    if (!this.running) this.run();
  }

  /** @param {string} why Python cannot be reached */
  lose(why) {
    const copy = () => copyText(asCells(this.history.recipe.table));
    this.status.warn(`${why} Your table is kept.`, button("Copy the table", copy));
  }
}
