// The lesson's tasks (pack by hand, drag a weight, run many seeds), its cards and its bar charts.

import { button, html, put } from "../../../../view/player/web/dom.js";
import { barChart, paragraphs } from "../../../../view/player/web/guide/question.js";
import { ItemCards } from "./cards.js";

/** @import { Guide } from "../../../../view/player/web/guide/guide.js" */
/** @import { Screen } from "../../../../view/player/web/guide/types.js" */
/** @import { Recipe } from "../../core/edit-history.js" */
/** @import { Lab } from "../../core/lab.js" */

const SWEEP_PANEL = "Was it luck?";

export class Tasks {
  /** What the screen on show does after each new picture. @type {(() => void) | null} */
  onPicture = null;

  /** @param {Lab} lab @param {Guide} guide */
  constructor(lab, guide) {
    this.lab = lab;
    this.guide = guide;
    lab.addEventListener("picture", () => guide.screen && !guide.isLoading && this.onPicture?.());
  }

  /** Return Python's reply, or null if it failed or a newer request replaced it.
   * @param {Record<string, any>} request @returns {Promise<any>} */
  async ask(request) {
    let answer = null;
    /** @param {Record<string, any>} reply */
    const hear = (reply) => {
      if (reply.error) this.lab.status.warn(reply.error);
      else answer = reply;
    };
    await this.lab.requests.ask(request, hear, { doing: "Running" });
    return answer;
  }

  /** @param {Screen} screen @param {Recipe} recipe */
  of(screen, recipe) {
    this.onPicture = null;
    if (screen.task === "pack" || screen.task === "compete") return this.packing(screen, recipe);
    if (screen.task === "drag") return this.dragging(screen);
    if (screen.task === "sweep") return this.sweeping(screen);
    if (screen.view.show.includes("items")) this.showItems(screen, recipe);
    return screen.bars.length ? this.chart(screen) : null;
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
      const reply = await this.ask({ do: "reveal", recipe, packed });
      if (!reply || guide.screen !== screen) return;
      put(guide.verdict, paragraphs(reply.sentence), barChart(guide.words.values, reply.bars));
    });
    /** @param {number[]} wanted */
    const tryPacking = async (wanted) => {
      this.lab.requests.drop("reveal");
      const reply = await this.ask({ do: "pack", recipe, packed: wanted });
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
    const solve = action(guide.words.solve, () => {
      lab.edit({ changes: screen.solvedView?.recipe.changes });
    });
    this.onPicture = async () => {
      const recipe = lab.history.good;
      // As long as nothing has been dragged, there is nothing to judge.
      if (!recipe.changes.length && !guide.verdict.firstChild) return;
      const { chapter, step } = guide.progress;
      const reply = await this.ask({ do: "lesson-drag", chapter, step, recipe });
      if (!reply || guide.screen !== screen) return;
      put(chart, barChart(screen.barsTitle, reply.bars));
      put(guide.verdict, paragraphs(reply.sentence));
      if (reply.solved && document.activeElement === solve) guide.buttons.next.focus();
      solve.toggleAttribute("hidden", reply.solved);
      if (reply.solved) guide.keep(true);
    };
    return html("div#guide-drag", chart, solve);
  }

  /** The lab's own panel runs the seeds. A click on one of them shows its search.
   * @param {Screen} screen */
  sweeping(screen) {
    const { guide, lab } = this;
    let hasRun = false;
    const open = action(guide.words.sweep, async () => {
      lab.open(SWEEP_PANEL);
      guide.text.focus({ preventScroll: true });
      if (hasRun) return;
      hasRun = true;
      open.textContent = guide.words.sweep_again;
      await /** @type {any} */ (lab.panels[SWEEP_PANEL]).testClaim();
      if (guide.screen !== screen) return;
      put(guide.verdict, paragraphs(screen.because));
      guide.keep(true);
    });
    this.onPicture = () => {
      lab.open(null);
      guide.label.textContent = ""; // it named the search that this one replaces
    };
    return open;
  }
}

/** @param {string} label @param {() => void} onclick */
const action = (label, onclick) => button(label, onclick, { class: "guide-action" });
