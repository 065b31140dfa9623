// The lab's controller. Every action makes a new value of the work, and `draw` then brings the whole
// page into line with it.

import { button, byId, put } from "../../../view/player/web/dom.js";
import { copyText } from "./elements.js";
import { History } from "./history.js";
import { linkTo, workIn } from "./link.js";
import { PlayerView } from "./player-view.js";
import { PANELS } from "./registry.js";
import { Requests, SLOW } from "./requests.js";
import { Sidebar } from "./sidebar.js";
import { Status } from "./status.js";
import { asCells, FIRST_EPOCH, isSame, SEARCH, START, TYPED_RULE, UNTOUCHED } from "./work.js";

/** @import { Recipe, Work } from "./work.js" */
/** @import { Message, Transport } from "./transports.js" */
/** @import { Panel } from "./registry.js" */

/**
 * @typedef {object} Greeting Python's reply to `hello`.
 * @property {Recipe} recipe
 * @property {Menu} menu
 * @property {Message} sweep the words and choices of that panel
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
 *
 * @typedef {{gesture?: string, dragging?: boolean}} Manner
 */

const STORE_AFTER = 250; // ms
const PING_EVERY = 2500; // ms

export class Lab {
  /** The cause, for each field that Python refused. @type {Record<string, string>} */
  faults = {};
  /** Whether the lesson's scene lies over the student's own work. */
  isGuided = false;
  isDragging = false;
  storing = 0;
  /** What was last said about the run, and of which recipe. @type {unknown[]} */
  told = [];
  goOn = button("Go on", () => {
    this.status.warn("");
    this.requests.retry("stopped");
  });

  /** @param {Transport} transport @param {Greeting} greeting */
  constructor(transport, greeting) {
    this.transport = transport;
    this.greeting = greeting;
    const { recipe, opensOnSearch, startsWithLesson: isInLesson } = greeting;
    // After the lesson comes greedy's packing, which a dragged weight visibly changes.
    const place = opensOnSearch ? SEARCH : isInLesson ? FIRST_EPOCH : START;
    const unused = { code: null, panel: null, progress: null, scene: null };
    this.history = new History({ ...UNTOUCHED, ...unused, recipe, place, isInLesson });
    this.status = new Status(() => this.stop());
    this.requests = new Requests(this);
    this.view = new PlayerView(this);
    this.panels = new Map(Object.values(PANELS).map(([name, Kind]) => [name, new Kind(this)]));
    this.sidebar = new Sidebar(this);
  }

  /** @param {string | null} stored */
  async begin(stored) {
    const { history, transport } = this;
    const { recipe, place, isInLesson } = history.work;
    const isAnother = history.restore(stored, this.greeting);
    if (isAnother) history.edit({ ...UNTOUCHED, recipe, place, isInLesson });
    this.told = ["", history.work.recipe];
    // A reload may fetch the address from just before the last write. The stored work is newer.
    const [load] = performance.getEntriesByType("navigation");
    if (history.address && Reflect.get(load ?? {}, "type") === "reload")
      history.address = location.hash;
    // Leaving a field or letting go of a slider ends a gesture. A drag begins by leaving a field.
    document.addEventListener("change", () => this.endGesture());
    document.addEventListener("focusout", () => this.isDragging || this.endGesture());
    window.addEventListener("pagehide", () => transport.remember(history.stored()));
    window.addEventListener("hashchange", () => this.hasLink && this.openLink());
    if (transport.mayVanish)
      setInterval(() => document.hidden || this.requests.ask({ do: "ping" }), PING_EVERY);
    if (this.hasLink) return this.openLink();
    this.draw();
    const hadWork = isAnother && history.steps.past.length > 1;
    if (hadWork) this.status.warn("This is a new lab. Undo brings back what this tab held before.");
  }

  /** The work on show. @returns {Work} */
  get work() {
    const { work } = this.history;
    return this.isGuided ? { ...work, ...work.scene } : work;
  }

  /** The panel whose drawer is open. @returns {Panel | undefined} */
  get panel() {
    return this.panels.get(this.work.panel ?? "");
  }

  /** The method's menus. The typed rule is on them once it has been run. */
  get choices() {
    const { choices } = this.greeting.menu;
    if (!this.work.recipe.method.code) return choices;
    return { ...choices, heuristic: [...choices.heuristic, [TYPED_RULE, TYPED_RULE]] };
  }

  /** The ms from a picture to the work that completes it. In a gesture, the next matters more. */
  get pause() {
    return this.history.gesture ? 500 : 150;
  }

  /** In the lesson, all but its progress goes to its scene. @param {Partial<Work>} part */
  placed(part) {
    const { scene } = this.history.work;
    return this.isGuided && scene && !part.progress ? { scene: { ...scene, ...part } } : part;
  }

  /** Replace parts of the work, with no step to undo. @param {Partial<Work>} part */
  note(part) {
    this.history.note(this.placed(part));
    this.draw();
  }

  /** Replace parts of the work, as a step. @param {Partial<Work>} part @param {Manner} [manner] */
  edit(part, { gesture, dragging = false } = {}) {
    // A recipe with another typed rule brings that into the editor, where it can be read.
    const code = part.recipe?.method.code;
    const editor = code && code !== this.work.recipe.method.code && { code };
    this.history.edit(this.placed({ ...editor, ...part }), gesture);
    this.isDragging = dragging;
    if (!this.told[0]) this.status.warn(""); // it was about something else than the run
    this.draw();
  }

  /** Edit parts of the recipe.
   * @param {Partial<Recipe>} part @param {Partial<Work>} [more] @param {Manner} [manner] */
  revise(part, more, manner) {
    const recipe = { ...this.work.recipe, ...part };
    if (part.table || part.method) delete recipe.stoppedAfter;
    this.edit({ recipe, ...more }, manner);
  }

  /** In a lesson or a quiz, only what is in sight can be undone. @param {"past" | "future"} way */
  canMove(way) {
    const [step] = this.history.steps[way];
    const isInSight = step?.scene || step?.progress || !document.documentElement.dataset.guide;
    return Boolean(step && isInSight);
  }

  /** Undo or redo. @param {"past" | "future"} way */
  move(way) {
    if (this.canMove(way)) this.history.move(way);
    this.draw();
  }

  endGesture() {
    if (!this.history.gesture && !this.isDragging) return;
    this.history.gesture = null;
    this.isDragging = false;
    this.draw();
  }

  /** Open a panel's drawer, or with null close it. @param {string | null} panel */
  open(panel) {
    this.note({ panel });
    // On a phone the drawer takes the foot of the window, and the network must stay in sight.
    if (panel) byId("picture").scrollIntoView({ block: "nearest" });
  }

  /** End all that Python is doing. A search keeps the epochs that have run. */
  stop() {
    const { requests, view } = this;
    const stoppedAfter = view.run?.state === "waiting" && view.run.reply.epochs;
    for (const command of requests.waiting.values()) command.abort();
    requests.ask({ do: "stop" });
    this.status.warn("Stopped.", this.goOn);
    if (stoppedAfter) this.note({ recipe: { ...this.work.recipe, stoppedAfter } });
  }

  draw() {
    this.view.draw();
    this.tell();
    this.sidebar.draw();
    for (const panel of this.panels.values())
      if (!panel.element || panel === this.panel) panel.draw?.();
    // The work is stored a little later, so that no picture waits for it.
    this.storing ||= setTimeout(() => this.store(), STORE_AFTER);
  }

  /** Say what is amiss, and mark a picture that is not of the work. */
  tell() {
    const { run, shown, isCurrent } = this.view;
    const isWaiting = !run || run.state === "waiting";
    // A fault stays marked for a moment, or it would flicker while one types on.
    if (run && isWaiting && performance.now() - run.since < SLOW) return;
    if (!shown && !isWaiting) byId("headline").textContent = "There is no run to show yet.";
    document.documentElement.classList.toggle("lab-outdated", !isCurrent && !this.isDragging);
    // Until something is edited, the result waits for the player to reach it.
    put(this.status.verdict, isCurrent && this.history.steps.past.length > 0 && shown?.verdict);
    this.faults = run?.reply.faults ?? {};
    const [text, ...actions] = this.trouble();
    if (!isSame(this.told, [text, this.work.recipe])) this.status.warn(text, ...actions);
    this.told = [text, this.work.recipe];
  }

  /** @returns {[string, ...HTMLElement[]]} */
  trouble() {
    const { requests, work } = this;
    const { run, shown, isCurrent } = this.view;
    const copy = () => copyText(asCells(work.recipe.table));
    if (requests.loss)
      return [`${requests.loss} Your table is kept.`, button("Copy the table", copy)];
    const stale = (!isCurrent && shown?.excuse) || "";
    if (run?.reply.error) return [run.reply.error + stale];
    if (run?.state === "stopped") return [`Stopped.${stale}`, this.goOn];
    const isAtStart = this.isGuided && !work.progress?.chapter && !work.progress?.step;
    if (isAtStart && this.history.steps.past[0]?.progress)
      return ["The lesson starts again.", button("Undo", () => this.move("past"))];
    const goOn = () => this.note({ recipe: { ...work.recipe, stoppedAfter: undefined } });
    return isCurrent && shown?.stopped ? [shown.stopped, button("Go on", goOn)] : [""];
  }

  /** Whether the address comes from elsewhere, and was not written by this tab. */
  get hasLink() {
    const { hash } = location;
    return Boolean(this.transport.hasAddress) && hash.length > 1 && hash !== this.history.address;
  }

  /** A link is one more edit, which Undo takes back. */
  async openLink() {
    const { hash } = location;
    const part = await workIn(hash, this.greeting).catch((error) => error);
    const isRefused = part instanceof Error;
    this.history.address = hash;
    if (!isRefused) this.history.edit(part);
    this.history.note({ isInLesson: isRefused && this.work.isInLesson });
    this.draw();
    const cause = part instanceof RangeError ? "too large" : "damaged, or was cut short";
    if (isRefused) this.status.warn(`This link cannot be opened. It is ${cause}.`);
  }

  /** Store the work for a reload, and write it into the address. */
  async store() {
    const { history, transport } = this;
    const { work } = history;
    this.storing = 0;
    const link = transport.hasAddress && !work.isInLesson && (await linkTo(work));
    try {
      if (link && !this.hasLink && work === history.work) {
        window.history.replaceState(null, "", link);
        history.address = location.hash;
      }
    } catch {
      // A sandboxed frame may not change its address.
    }
    transport.remember(history.stored());
  }
}
