// The lesson's tasks (pack by hand, drag a weight, run many seeds), its cards and its bar charts.

import { button, html, put } from "../../../../view/player/web/dom.js";
import { barChart, paragraphs } from "../../../../view/player/web/guide/question.js";
import { isSame } from "../../core/work.js";
import { resultOf, SWEEP_PANEL } from "../seed-sweep/panel.js";
import { ItemCards } from "./cards.js";

/** @import { Guide } from "../../../../view/player/web/guide/guide.js" */
/** @import { Screen } from "../../../../view/player/web/guide/types.js" */
/** @import { Recipe } from "../../core/work.js" */
/** @import { Lab } from "../../core/lab.js" */

export class Tasks {
  /** How the screen's task follows the work. @type {(() => void) | null} */
  follow = null;

  /** @param {Lab} lab @param {Guide} guide */
  constructor(lab, guide) {
    this.lab = lab;
    this.guide = guide;
  }

  /** The changes with which the student solved this screen. The first release kept only `true`. */
  get solution() {
    const { screen, answer } = this.guide;
    if (screen?.task !== "drag" || !answer) return undefined;
    return answer.changes ?? screen.solvedView?.recipe.changes;
  }

  /** Nothing is said about a run that is not on show. */
  draw() {
    const { guide, lab } = this;
    const isMissing = lab.isGuided && !lab.view.isCurrent && !guide.screen?.task;
    guide.verdict.hidden = guide.label.hidden = isMissing;
    if (lab.isGuided && isSame(lab.work.scene?.of[0], guide.screen)) this.follow?.();
  }

  /** @param {Screen} screen @param {Recipe} recipe */
  of(screen, recipe) {
    this.follow = null;
    if (screen.task === "pack" || screen.task === "compete") return this.packing(screen, recipe);
    if (screen.task === "drag") return this.dragging(screen);
    if (screen.task === "sweep") return this.sweeping(screen);
    const hasBoard = screen.view.show.includes("items");
    const chart = screen.bars.length ? this.chart(screen) : null;
    if (hasBoard && screen.hasFigures) put(this.guide.board, chart);
    else if (hasBoard) this.showItems(screen, recipe);
    return chart?.parentNode ? null : chart;
  }

  /** A click on a card answers a question that has the item as an option.
   * @param {Screen} screen @param {Recipe} recipe */
  showItems({ question, view, solvedView }, { table }) {
    const cards = new ItemCards(table, this.guide.words, false, (item) => {
      const option =
        question?.options.findIndex(({ label }) => label === table.rows[item][0]) ?? -1;
      if (option >= 0) this.guide.choose(option);
    });
    const isAnswered = question && this.guide.answer !== undefined;
    const { notes, packing } = (isAnswered && solvedView) || view;
    cards.showNotes(notes);
    if (packing) cards.showPacking(packing);
    put(this.guide.board, cards.element);
  }

  /** A chart of packed values begins with the student's own, if they packed.
   * @param {Screen} screen */
  chart({ bars, barsTitle }) {
    const { guide } = this;
    const own = barsTitle === guide.words.values && guide.answerAt({ ...guide.progress, step: 0 });
    const yours = own?.bar ? [{ ...own.bar, label: guide.words.you, marked: true }] : [];
    return barChart(barsTitle, [...yours, ...bars]);
  }

  /** @param {Screen} screen @param {Recipe} recipe */
  packing(screen, recipe) {
    const { guide } = this;
    /** @type {number[]} */
    let packed = guide.answer?.packed ?? [];
    const compare = action(guide.words.compare, async () => {
      const reply = await this.lab.requests.reply({ do: "reveal", recipe, packed });
      if (!reply || guide.screen !== screen) return;
      put(guide.verdict, paragraphs(reply.sentence), barChart(guide.words.values, reply.bars));
    });
    /** @param {number[]} wanted */
    const tryPacking = async (wanted) => {
      this.lab.requests.drop("reveal");
      const reply = await this.lab.requests.reply({ do: "pack", recipe, packed: wanted });
      if (!reply || guide.screen !== screen) return;
      put(guide.verdict, paragraphs(reply.sentence));
      if (!reply.fits) return;
      packed = wanted;
      cards.showPacking(reply);
      const bar = { number: reply.value, text: reply.text };
      guide.keep(packed.length ? { packed, bar } : undefined);
    };
    // Each click waits for the one before, which may be refused.
    let latest = tryPacking(packed);
    const cards = new ItemCards(recipe.table, guide.words, true, (item) => {
      latest = latest.then(() => {
        const others = packed.filter((other) => other !== item);
        return tryPacking(packed.includes(item) ? others : [...others, item].sort((a, b) => a - b));
      });
    });
    put(guide.board, cards.element);
    return screen.task === "compete" ? compare : null;
  }

  /** @param {Screen} screen */
  dragging(screen) {
    const { guide, lab } = this;
    const chart = html("div", barChart(screen.barsTitle, screen.bars));
    const changes = screen.solvedView?.recipe.changes;
    const solve = action(guide.words.solve, () => lab.revise({ changes }));
    this.follow = () => {
      const recipe = lab.view.shown?.recipe;
      if (!lab.view.isCurrent && !lab.isDragging) return;
      // As long as nothing has been dragged, there is nothing to judge.
      if (!recipe.changes.length && !guide.verdict.firstChild) return;
      const { chapter, step } = guide.progress;
      lab.requests.result({ do: "lesson-drag", chapter, step, recipe }, (reply) => {
        if (reply.error) return lab.status.warn(reply.error);
        put(chart, barChart(screen.barsTitle, reply.bars));
        put(guide.verdict, paragraphs(reply.sentence));
        if (reply.solved && document.activeElement === solve) guide.buttons.next.focus();
        solve.toggleAttribute("hidden", reply.solved);
        if (reply.solved) guide.keep({ changes: recipe.changes });
      });
    };
    return html("div#guide-drag", chart, solve);
  }

  /** The lab's own panel runs the seeds. A click on one of them shows its search.
   * @param {Screen} screen */
  sweeping(screen) {
    const { guide, lab } = this;
    const sweep = screen.sweep ?? lab.greeting.sweep.claim;
    const open = action(guide.words.sweep, () => {
      lab.edit({ sweep, sweepForm: null, panel: SWEEP_PANEL });
      guide.text.focus({ preventScroll: true });
    });
    this.follow = () => {
      const { work, view } = lab;
      const isOwn = isSame(view.shown?.recipe, screen.view.recipe);
      guide.label.textContent = isOwn ? screen.view.label : view.shown?.data.method;
      if (work.sweep ? !isSame(work.sweep, sweep) : !guide.answer) return;
      open.textContent = guide.words.sweep_again;
      const { state, reply } = resultOf(lab, sweep);
      const isFinished = state === "done" && !reply.error;
      if (isFinished === guide.verdict.hasChildNodes()) return;
      put(guide.verdict, isFinished && paragraphs(screen.because));
      if (isFinished) guide.keep(true);
    };
    return open;
  }
}

/** @param {string} label @param {() => void} onclick */
const action = (label, onclick) => button(label, onclick, { class: "guide-action" });
