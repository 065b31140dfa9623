// The lab: an edit makes a recipe, Python runs it, and the player shows what came of it.

import { BeatPanel } from "./beat.js";
import { KeepPanel } from "./keep.js";
import { Gone } from "./link.js";
import { MethodPanel } from "./method.js";
import { button, copyText } from "./parts.js";
import { PinStrip } from "./pin.js";
import { ProblemPanel } from "./problem.js";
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
 * @property {() => void} [refresh] a new picture is on show
 * @property {() => void} [moved] the user has moved the player
 */

const PING_EVERY = 2500; // ms
const DRAG_PATIENCE = 1000; // ms that a drag waits for a picture before it cancels it

export class Lab {
  /**
   * @param {Link} link
   * @param {Greeting} greeting
   * @param {string | null} stored
   */
  constructor(link, greeting, stored) {
    this.link = link;
    this.greeting = greeting;
    this.work = new Work(greeting.recipe, greeting.mark);
    this.hasOtherWork = this.work.restore(stored);
    /** @type {Record<string, string>} the cause, for each field that Python refused */
    this.faults = {};
    /** @type {string[]} */
    this.changeWords = [];
    /** @type {Map<string, AbortController>} the latest command of each name */
    this.asking = new Map();
    /** @type {{recipe: Recipe, since: number} | null} */
    this.running = null;
    this.asked = 1; // the greeting
    this.pictures = 0;
    this.isGone = false;
    this.status = new Status(() => this.stop());
    this.stage = new Stage(this);
    this.pin = new PinStrip(this);
    /** @type {Record<string, Panel>} */
    this.panels = {
      Problem: new ProblemPanel(this),
      Weights: new WeightsPanel(this),
      Method: new MethodPanel(this),
      "Beat it": new BeatPanel(this),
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
    window.addEventListener("pagehide", () => this.remember());
    if (window.parent === window)
      setInterval(() => document.hidden || this.ask({ do: "ping" }), PING_EVERY);
    if (JSON.stringify(good) !== JSON.stringify(recipe)) await this.run(good);
    await this.run();
    if (this.hasOtherWork)
      this.status.warn("This is a new lab. Undo brings back what this tab held before.");
  }

  /** @returns {Panel | undefined} */
  get panel() {
    return this.panels[this.work.notes.panel];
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
    for (const outdated of ["details", "controls", "compare"]) this.asking.get(outdated)?.abort();
    await this.ask({ do: "run", recipe, epochs: this.stage.epochs }, (reply) => {
      this.faults = reply.faults ?? {};
      if (reply.error)
        this.status.warn(
          `${reply.error}${this.pictures ? " The picture is of the last good run." : ""}`,
        );
      else this.show(recipe, reply);
      this.draw();
    });
    if (this.running !== running) return;
    this.running = null;
    if (this.work.gesture && recipe !== this.work.recipe) await this.run();
  }

  /**
   * @param {Recipe} recipe
   * @param {Message} picture
   */
  show(recipe, picture) {
    this.work.good = recipe;
    this.changeWords = picture.changes;
    this.status.warn("");
    this.status.verdict.textContent = picture.verdict;
    this.stage.show(picture);
    this.pictures += 1;
    this.panel?.refresh?.();
    this.pin.refresh();
  }

  stop() {
    const wasRunning = this.running;
    this.running = null;
    for (const command of this.asking.values()) command.abort();
    this.ask({ do: "stop" });
    this.status.show(null);
    if (!wasRunning) return;
    const actions = [button("Undo", () => this.undo(-1)), button("Run it again", () => this.run())];
    this.status.warn("Stopped. The picture is of the last good run.", ...actions);
  }

  draw() {
    this.rail.draw();
    this.panel?.draw?.();
    this.remember();
  }

  remember() {
    this.link.remember(this.work.stored());
  }

  /**
   * Send a command. Once a newer one of its name is sent, nothing more is heard of it.
   * @param {Message} command
   * @param {Listener} [hear]
   */
  async ask(command, hear = () => {}) {
    const own = new AbortController();
    this.asking.get(command.do)?.abort();
    this.asking.set(command.do, own);
    let showsProgress = false;
    /** @param {Message} reply */
    const listener = (reply) => {
      if (own.signal.aborted) return;
      if (reply.silence) return this.lose(reply.silence);
      if (reply.progress || showsProgress) this.status.show(reply.progress ?? null);
      showsProgress = Boolean(reply.progress);
      if (!reply.progress) hear(reply);
    };
    try {
      await this.link.send({ ...command, id: ++this.asked }, listener, own.signal);
      if (this.isGone && !own.signal.aborted) this.regain();
    } catch (error) {
      if (!(error instanceof Gone)) throw error;
      if (!own.signal.aborted) this.lose(error.message);
    } finally {
      if (showsProgress) this.status.show(null);
      if (this.asking.get(command.do) === own) this.asking.delete(command.do);
    }
  }

  /** @param {string} why */
  lose(why) {
    const copy = () => {
      const { resources, rows, capacities } = this.work.recipe.table;
      const cells = [["item", "value", ...resources], ...rows, ["capacity", "", ...capacities]];
      return copyText(cells.map((row) => row.map(asSpreadsheetText).join("\t")).join("\n"));
    };
    this.isGone = true;
    this.status.warn(`${why} Your table is kept.`, button("Copy the table", copy));
  }

  regain() {
    this.isGone = false;
    if (!this.running) this.run();
  }
}

/** @param {string} cell which a spreadsheet must not take for a formula */
function asSpreadsheetText(cell) {
  return cell.replace(/\s/g, " ").replace(/^(?= *[=+@"-])/, "'");
}
