// The lab: an edit makes a recipe, Python runs it, and the player shows what came of it.

import { BeatPanel } from "./beat.js";
import { asCells } from "./cells.js";
import { KeepPanel } from "./keep.js";
import { MethodPanel } from "./method.js";
import { button, copyText } from "./parts.js";
import { PinStrip } from "./pin.js";
import { ProblemPanel } from "./problem.js";
import { Python } from "./python.js";
import { Rail } from "./rail.js";
import { Stage } from "./stage.js";
import { Status } from "./status.js";
import { WeightsPanel } from "./weights.js";
import { Work } from "./work.js";

/** @import { Link, Listener, Message } from "./link.js" */
/** @import { Place, Recipe } from "./work.js" */

/**
 * @typedef {object} Greeting
 * @property {Recipe} recipe
 * @property {string} mark
 * @property {{choices: Record<string, string[][]>, usual: Record<string, Record<string, string>>}} menu
 * @property {string[][]} examples
 * @property {number} uploadLimit
 *
 * @typedef {object} Panel
 * @property {HTMLElement} element
 * @property {boolean} [isWide] it takes the player's place
 * @property {() => void} [draw] the recipe has changed
 * @property {(picture?: Message) => void} [refresh] a new picture is on show
 * @property {() => void} [moved] the user has moved the player
 */

const STALE = " The picture is of the last good run.";
const STORE_AFTER = 250; // ms
const PING_EVERY = 2500; // ms
const PAUSES = { typing: 500, otherwise: 150 }; // ms from a picture to the work that completes it
const DRAG_PATIENCE = 1000; // ms that a drag waits for a picture before it cancels it

export class Lab {
  /** @param {Link} link @param {Greeting} greeting @param {string | null} stored */
  constructor(link, greeting, stored) {
    this.link = link;
    this.greeting = greeting;
    this.work = new Work(greeting.recipe, greeting.mark);
    this.hasOtherWork = this.work.restore(stored);
    /** @type {Record<string, string>} the cause, for each field that Python refused */
    this.faults = {};
    /** @type {string[]} */
    this.changeWords = [];
    /** @type {{recipe: Recipe, since: number} | null} */
    this.running = null;
    this.pictures = 0;
    this.storing = 0;
    this.status = new Status(() => this.stop());
    this.python = new Python(this);
    this.stage = new Stage(this);
    this.pin = new PinStrip(this);
    /** @type {Record<string, Panel>} */
    this.panels = {
      Problem: new ProblemPanel(this),
      Weights: new WeightsPanel(this),
      Method: new MethodPanel(this),
      "Beat the network": new BeatPanel(this),
      Keep: new KeepPanel(this),
    };
    this.rail = new Rail(this);
  }

  async begin() {
    const { good, recipe, notes } = this.work;
    this.open(notes.panel ?? null);
    // Leaving a field or letting go of a slider ends a gesture.
    document.addEventListener("change", () => this.endGesture());
    document.addEventListener("focusout", () => this.endGesture());
    window.addEventListener("pagehide", () => this.store());
    if (window.parent === window)
      setInterval(() => document.hidden || this.python.ask({ do: "ping" }), PING_EVERY);
    if (JSON.stringify(good) !== JSON.stringify(recipe)) await this.run(good);
    await this.run();
    if (this.hasOtherWork)
      this.status.warn("This is a new lab. Undo brings back what this tab held before.");
  }

  /** @returns {Panel | undefined} */
  get panel() {
    return this.panels[this.work.notes.panel];
  }

  /** While the user types or drags, the next picture matters more than completing this one. */
  get pause() {
    return this.work.gesture ? PAUSES.typing : PAUSES.otherwise;
  }

  /** @param {string | null} name */
  open(name) {
    this.work.notes.panel = name;
    this.draw();
    if (this.pictures) this.panel?.refresh?.();
  }

  /**
   * @param {Partial<Recipe>} part
   * @param {{gesture?: string, dragging?: boolean, anew?: boolean}} [how] `anew` is for another problem
   */
  edit(part, { gesture, dragging, anew } = {}) {
    this.work.add({ ...this.work.recipe, ...part }, gesture ?? null);
    if (anew) this.stage.rewind();
    // Cancelling at every twitch of a drag would leave no picture to see.
    if (!dragging || !this.running || performance.now() - this.running.since > DRAG_PATIENCE)
      this.run();
    this.draw();
  }

  /** @param {-1 | 1} direction */
  undo(direction) {
    if (!this.work.canMove(direction)) return;
    this.work.move(direction);
    this.run();
    this.draw();
  }

  endGesture() {
    if (this.work.gesture) this.python.hurry();
    this.work.gesture = null;
    if (this.running && this.running.recipe !== this.work.recipe) this.run();
  }

  /** @param {Place} place */
  goTo(place) {
    this.stage.hold(place, place[2] ? "pass" : "epoch");
    this.run();
  }

  async run(recipe = this.work.recipe) {
    const running = { recipe, since: performance.now() };
    this.running = running;
    this.python.drop("details", "map", "controls", "marks");
    const { held: at, player } = this.stage;
    await this.python.ask({ do: "run", recipe, anchor: player.anchor, at }, (reply) => {
      this.faults = reply.faults ?? {};
      if (reply.error) this.stayOn(reply.error);
      else this.show(recipe, reply);
      this.draw();
    });
    if (this.running !== running) return;
    this.running = null;
    if (this.work.gesture && recipe !== this.work.recipe) await this.run();
  }

  /** @param {Recipe} recipe @param {Message} picture */
  show(recipe, picture) {
    this.work.good = recipe;
    this.changeWords = picture.changes;
    this.status.warn("");
    this.status.verdict.textContent = picture.verdict;
    this.stage.show(picture);
    this.pictures += 1;
    this.panel?.refresh?.(picture);
    this.pin.refresh();
  }

  /**
   * No new picture is coming, so the one on show is completed after all.
   * @param {string} why
   * @param {HTMLElement[]} actions
   */
  stayOn(why, ...actions) {
    this.status.warn(why && why + (this.pictures ? STALE : ""), ...actions);
    if (!this.pictures) return;
    this.stage.complete();
    this.panel?.moved?.();
  }

  stop() {
    const wasRunning = this.running;
    this.running = null;
    this.python.drop(...this.python.waiting.keys());
    this.python.ask({ do: "stop" });
    if (!wasRunning) return this.stayOn("");
    const actions = [button("Undo", () => this.undo(-1)), button("Run it again", () => this.run())];
    this.stayOn("Stopped.", ...actions);
  }

  draw() {
    this.rail.draw();
    this.panel?.draw?.();
    this.remember();
  }

  /** Soon, so that no picture waits for it. */
  remember() {
    this.storing ||= setTimeout(() => this.store(), STORE_AFTER);
  }

  store() {
    this.storing = 0;
    this.link.remember(this.work.stored());
  }

  regain() {
    this.status.warn("");
    if (!this.running) this.run();
  }

  /** @param {string} why Python cannot be reached */
  lose(why) {
    const copy = () => copyText(asCells(this.work.recipe.table));
    this.status.warn(`${why} Your table is kept.`, button("Copy the table", copy));
  }
}
