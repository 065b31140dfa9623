// The guide: a column beside the player that leads through a quiz or a lesson, screen by screen.

import { button, byId, fill, html, isChord, put } from "../dom.js";
import { glossaryList } from "../panels/reference.js";
import { prose } from "../typesetting.js";
import { emphasised, paragraphs, questionParts, verdictParts } from "./question.js";

/** @import { Player } from "../player.js" */
/** @import { Course, Place, Progress, Screen, View } from "./types.js" */

const CONTROLS = ["header", "transport", "levels", "search"];
/** The player's parts that are hidden unless a view shows them. */
const PARTS = [
  ...[...CONTROLS, "more", "speed", "map", "inspect"],
  ...["weights", "drag", "rings", "next", "symbols", "origins"],
  ...["panel", "legend", "timeline", "caption", "optimum"],
];
export const BEGINNING = { chapter: 0, step: 0, answers: {} };
const KEEPS_ITS_KEYS = "input, select, textarea, [role=slider], #lab-side";
const MOVES_ON = "#guide-next, .guide-action, .option";

/** @param {string} id @param {() => void} action */
const control = (id, action) => button("", action, { id: `guide-${id}` });

export class Guide {
  /** @type {Course | null} */ course = null;
  /** @type {Screen | null} */ screen = null;
  /** @type {Progress} */ progress = BEGINNING;
  /** How the player stood before the guide opened. @type {{anchor: any, level: any} | null} */
  before = null;

  /** The list that is open below the top row of buttons. @type {"" | "chapters" | "glossary"} */
  openList = "";
  list = html("div#guide-list", { hidden: true, tabindex: 0 });
  chapterTitle = html("p#guide-chapter.row.spread.quiet");
  heading = html("h1#guide-heading");
  track = html("div#guide-track", { "aria-hidden": true });
  text = html("div#guide-text", { tabindex: -1, "aria-live": "polite" });
  /** Takes the player's place while it holds anything. */
  board = html("div#guide-board");
  label = html("p#guide-label");
  work = html("div#guide-work");
  verdict = html("div#guide-verdict", { role: "status" });
  /** Says which keys work here, to those who use the keyboard. */
  hint = html("p#guide-hint.quiet");
  buttons = {
    chapters: control("chapters", () => this.showList("chapters")),
    glossary: control("glossary", () => this.showList("glossary")),
    leave: control("leave", () => this.close()),
    back: control("back", () => this.turn(-1)),
    finish: control("finish", () => this.close()),
    next: control("next", () => this.turn(1)),
  };

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    const { chapters, glossary, leave, back, finish, next } = this.buttons;
    const top = html("div#guide-top.row", chapters, glossary, leave);
    const foot = html("div#guide-foot.row", back, finish, next);
    const told = [this.chapterTitle, this.track, this.heading, this.text, this.label];
    this.body = html("div#guide-body", told, this.board, this.work, this.verdict, this.hint);
    this.element = html("section#guide", { "aria-labelledby": "guide-heading", hidden: true });
    document.body.prepend(put(this.element, top, this.list, this.body, foot));
    document.addEventListener("keydown", (event) => this.press(event), true);
    for (const type of ["keydown", "pointerdown"]) {
      const notice = () => this.element.classList.toggle("by-keyboard", type === "keydown");
      document.addEventListener(type, notice, true);
    }
    // A double click must not press what its first click brought under the pointer, such as Skip.
    let hasMovedOn = false;
    /** @param {MouseEvent} event */
    const dropSecondClick = (event) => {
      if (event.detail === 2 && hasMovedOn) event.stopPropagation();
      hasMovedOn = event.target instanceof Element && Boolean(event.target.closest(MOVES_ON));
    };
    document.addEventListener("click", dropSecondClick, true);
  }

  get isLoading() {
    return this.element.ariaBusy === "true";
  }

  get words() {
    return this.course?.words ?? {};
  }

  /** What was answered on this screen: an option's number, or whatever its task keeps. */
  get answer() {
    return this.answerAt(this.progress);
  }

  /** @param {Place} place */
  answerAt({ chapter, step }) {
    return this.progress.answers[`${chapter}.${step}`];
  }

  /** Open a course where it was left. @param {Course} course */
  async open(course) {
    if (this.course) this.close();
    this.course = course;
    this.progress = course.progress ?? storedProgress(course);
    this.before = { anchor: this.player.anchor, level: this.player.level };
    for (const name of /** @type {const} */ (["chapters", "glossary", "leave", "back", "finish"]))
      this.buttons[name].textContent = course.words[name];
    this.buttons.chapters.hidden = course.chapters.length < 2;
    await this.goTo(this.progress);
    if (!this.screen) this.close();
  }

  close() {
    const { course, player, before } = this;
    this.course = this.screen = null;
    this.element.hidden = true;
    delete document.documentElement.dataset.guide;
    player.selected = "";
    player.hide([]);
    if (course?.closed) course.closed();
    else if (before?.anchor) player.goToAnchor(before.anchor, before.level);
    byId("play").focus();
  }

  /** @param {-1 | 1} direction */
  turn(direction) {
    const place = this.neighbour(direction);
    if (place) this.goTo(place);
  }

  /** @param {-1 | 1} direction @returns {Place | undefined} */
  neighbour(direction) {
    const places = (this.course?.chapters ?? []).flatMap(({ steps }, chapter) =>
      steps.map((_, step) => ({ chapter, step })),
    );
    const { chapter, step } = this.progress;
    return places[places.findIndex((p) => p.chapter === chapter && p.step === step) + direction];
  }

  /** While one screen loads, no other is asked for: an impatient click must not skip it.
   * @param {Place} place */
  async goTo({ chapter, step }) {
    const { course } = this;
    if (!course || this.isLoading) return;
    this.element.ariaBusy = "true";
    this.showList("");
    try {
      const screen = await course.screen({ chapter, step });
      if (!screen || course !== this.course) return;
      this.screen = screen;
      this.store({ ...this.progress, chapter, step });
      this.drawScreen(screen);
      const isAnswered = screen.question && this.answer !== undefined;
      await this.show((isAnswered && screen.solvedView) || screen.view);
      if (!this.element.matches(".by-keyboard")) return;
      if (screen.view.show.includes("drag")) byId("sliders").querySelector("input")?.focus();
      if (screen.view.show.includes("controls")) byId("run").focus();
    } finally {
      this.element.ariaBusy = "false";
    }
  }

  /** @param {View} view */
  async show(view) {
    const { player, course } = this;
    const hasCards = view.show.includes("items");
    document.documentElement.dataset.guide = hasCards ? "cards" : "player";
    this.element.role = hasCards ? "main" : "region";
    if (!hasCards) put(this.board);
    const shown = view.show.includes("controls") ? [...view.show, ...CONTROLS] : view.show;
    player.hide(PARTS.filter((name) => !shown.includes(name)));
    this.label.textContent = view.label;
    if (course?.prepare) return course.prepare(view);
    await player.goToAnchor(view.anchor, levelOf(view.anchor));
    if (view.select !== player.selected) player.select(view.select);
  }

  /** The first answer to a question counts. @param {number} option */
  async choose(option) {
    const { screen } = this;
    if (!screen?.question || this.answer !== undefined || this.isLoading) return;
    this.keep(option);
    this.drawWork(screen);
    this.buttons.next.focus({ preventScroll: true });
    if (screen.solvedView) await this.show(screen.solvedView);
    this.verdict.scrollIntoView({ block: "nearest" });
  }

  /** Keep what was done on this screen. `undefined` marks it as not done. @param {any} answer */
  keep(answer) {
    const { chapter, step, answers } = this.progress;
    this.store({ chapter, step, answers: { ...answers, [`${chapter}.${step}`]: answer } });
    this.drawButtons();
  }

  /** Only the answers that change are written, so that those of another tab stay.
   * @param {Progress} progress */
  store({ chapter, step, answers }) {
    const course = /** @type {Course} */ (this.course);
    const old = this.progress.answers;
    const all = { ...answers, ...storedProgress(course).answers };
    for (const at in { ...old, ...answers }) if (answers[at] !== old[at]) all[at] = answers[at];
    this.progress = { key: course.key, chapter, step, answers: all };
    course.kept?.(this.progress);
    try {
      storageOf(course).setItem(course.key, JSON.stringify(this.progress));
    } catch {
      // A frame in a notebook has no storage.
    }
  }

  /** @param {Screen} screen */
  drawScreen(screen) {
    const { chapter, step } = this.progress;
    const { title, steps } = /** @type {Course} */ (this.course).chapters[chapter];
    const name = this.course?.isQuiz ? title : `${chapter + 1}. ${title}`;
    const position = fill(this.words.position, { number: step + 1, count: steps.length });
    put(this.chapterTitle, html("span.clipped", name), " ", html("span", position));
    this.heading.textContent = screen.title;
    const marks = steps.map((title, place) => {
      const onclick = () => this.goTo({ chapter, step: place });
      return html("i", { class: { reached: place <= step }, title, onclick });
    });
    put(this.track, marks);
    put(this.text, paragraphs(screen.text));
    this.element.hidden = false;
    this.drawWork(screen);
    this.drawButtons();
    this.body.scrollTop = 0;
    window.scrollTo(0, 0);
    const { next, finish } = this.buttons;
    const onward = next.hidden ? finish : next;
    (screen.question || screen.task ? this.text : onward).focus({ preventScroll: true });
  }

  /** @param {Screen} screen */
  drawWork(screen) {
    const { question, because } = screen;
    const chosen = this.answer;
    const isAnswered = question && chosen !== undefined;
    put(this.verdict, isAnswered ? verdictParts(question, chosen, because, this.words) : []);
    /** In a quiz no sentence has introduced the symbols, so each explains itself.
     * @param {string} text */
    const worded = (text) =>
      this.course?.isQuiz ? prose(this.player.data, text) : emphasised(text);
    const asked = question && questionParts(question, chosen, (one) => this.choose(one), worded);
    put(this.work, asked, this.course?.activity(screen, this));
  }

  drawButtons() {
    const { screen, words, buttons } = this;
    const following = this.neighbour(1);
    const isLast = following?.chapter !== this.progress.chapter;
    const isPending = Boolean(screen?.question || screen?.task) && this.answer === undefined;
    const onward = screen?.button || (isLast ? words.next_chapter : words.next);
    buttons.next.textContent = isPending ? words.skip : onward;
    buttons.next.className = isPending ? "" : "primary";
    buttons.next.hidden = !following;
    buttons.finish.hidden = Boolean(following) && (!isLast || isPending);
    buttons.back.hidden = !this.neighbour(-1);
    put(this.hint, screen && words[keysOf(screen, isPending)]);
  }

  /** Open a list, or close it if it is open. @param {Guide["openList"]} name */
  showList(name) {
    const open = name === this.openList ? "" : name;
    this.openList = open;
    this.list.hidden = !open;
    this.buttons.chapters.ariaExpanded = String(open === "chapters");
    this.buttons.glossary.ariaExpanded = String(open === "glossary");
    if (open === "glossary") put(this.list, glossaryList(this.player.data));
    else put(this.list, open ? this.chapterButtons() : []);
    const current = this.list.querySelector("[aria-current=true]");
    if (open) (current instanceof HTMLElement ? current : this.list).focus();
  }

  chapterButtons() {
    const entries = (this.course?.chapters ?? []).map(({ title }, chapter) => {
      const isCurrent = chapter === this.progress.chapter;
      const attributes = { id: `guide-chapter-${chapter + 1}`, "aria-current": isCurrent };
      return button(`${chapter + 1}. ${title}`, () => this.goTo({ chapter, step: 0 }), attributes);
    });
    return [entries, button(this.words.restart, () => this.restart(), { id: "guide-restart" })];
  }

  restart() {
    if (this.course?.restart) this.course.restart();
    else this.resume(BEGINNING);
  }

  /** @param {Progress} progress */
  resume(progress) {
    this.store(progress);
    this.goTo(progress);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const [{ key }, focused] = [event, document.activeElement];
    if (!this.screen || isChord(event) || event.defaultPrevented) return;
    if (key === "Enter" && focused?.matches("[data-weight]")) {
      event.preventDefault();
      return this.buttons.next.matches(".primary") ? this.turn(1) : this.buttons.next.focus();
    }
    if (focused?.closest(KEEPS_ITS_KEYS)) return;
    if (this.openList && !/^(Escape|ArrowUp|ArrowDown)$/.test(key)) return;
    const keys = this.screen.question?.options.map((option) => option.key.toLowerCase()) ?? [];
    const isInChapters = this.openList === "chapters" && this.list.contains(focused);
    const hasArrows = this.player.hidden.has("transport"); // or else they step through the run
    if (keys.includes(key.toLowerCase())) this.choose(keys.indexOf(key.toLowerCase()));
    else if (isInChapters && /^Arrow(Up|Down)$/.test(key)) {
      const other = key === "ArrowUp" ? focused?.previousSibling : focused?.nextSibling;
      if (other instanceof HTMLElement) other.focus();
    } else if (/^[[\]]$/.test(key) && !this.player.hidden.has("inspect")) {
      this.player.selectNeighbour(key === "]" ? 1 : -1);
    } else if (key === "ArrowRight" && hasArrows) this.turn(1);
    else if (key === "ArrowLeft" && hasArrows) this.turn(-1);
    else if (key === "Escape" && this.openList) {
      this.buttons[this.openList].focus();
      this.showList("");
    } else if (key === "Escape" && this.course?.isQuiz && byId("tip").hidden) this.close();
    else return;
    event.preventDefault();
  }
}

/** The name of the words that say which keys work. @param {Screen} screen @param {boolean} isPending */
function keysOf({ question, task, view }, isPending) {
  if (question) return isPending ? "question_keys" : "";
  if (task === "pack" || task === "compete") return "pack_keys";
  return `${["drag", "controls", "inspect"].find((part) => view.show.includes(part)) ?? "page"}_keys`;
}

/** The level at which a place is shown. @param {{kind: string}} anchor @returns {any} */
export const levelOf = ({ kind }) => ({ start: "pass", result: "epoch" })[kind] ?? kind;

/** @param {Course} course */
const storageOf = (course) => (course.isQuiz ? sessionStorage : localStorage);

/** @param {Course} course @returns {Progress} */
function storedProgress(course) {
  try {
    const { chapter, step, answers } = JSON.parse(storageOf(course).getItem(course.key) ?? "");
    if (step in course.chapters[chapter].steps) return { chapter, step, answers: { ...answers } };
  } catch {
    // Nothing is stored, or nothing that can be read.
  }
  return BEGINNING;
}
