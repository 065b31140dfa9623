// The quiz: a few questions, of which the first answer counts, and a score to save.

import { classes, fill, html } from "./dom.js";
import { formula, prose, worked } from "./terms.js";

/** @import { Quiz, Script } from "./types.js" */

export class QuizSheet {
  /** @param {Script} script @param {Quiz} quiz */
  constructor(script, { questions, words }) {
    this.script = script;
    this.questions = questions;
    this.words = words;
    const asked = questions.map(({ prompt, options }) => [prompt, options.map((o) => o.label)]);
    this.key = `augnet quiz ${JSON.stringify([script.name, asked])}`;
    /** @type {number[]} the option chosen for each question so far */
    this.answers = [];
    try {
      this.answers = JSON.parse(sessionStorage.getItem(this.key) ?? "[]");
    } catch {
      // A frame in a notebook has no storage.
    }
    this.place = this.answers.length; // one past the last question is the score
  }

  get question() {
    return this.questions.at(this.place);
  }

  get slots() {
    const right = this.answers.filter((answer, i) => answer === this.questions[i].right).length;
    return { number: this.place + 1, count: this.questions.length, right };
  }

  /** Whether the key stands for an option. @param {string} key */
  answer(key) {
    const option = this.question?.options.findIndex((one) => one.key.toLowerCase() === key) ?? -1;
    if (option < 0 || this.place < this.answers.length) return option >= 0;
    this.answers.push(option);
    try {
      sessionStorage.setItem(this.key, JSON.stringify(this.answers));
    } catch {
      // The answers then last as long as the page.
    }
    return true;
  }

  /** No question is skipped. @param {number} by */
  turn(by) {
    this.place = Math.max(0, Math.min(this.place + by, this.answers.length));
  }

  view() {
    const { question, words, script, slots } = this;
    const practice = html("p", { class: "quiet lower" }, words.practice);
    if (!question) {
      const parts = [...this.scoreParts(), practice];
      return {
        position: words.done,
        headline: fill(words.score, slots),
        title: words.yours,
        parts,
      };
    }
    const chosen = this.answers.at(this.place);
    const answered = chosen !== undefined;
    const options = question.options.map((option, place) => {
      const [right, wrong] = [answered && place === question.right, place === chosen];
      const name = classes("option", { right, wrong: wrong && !right });
      return html(
        "button",
        { class: name, "data-option": option.key, "aria-disabled": answered },
        html("kbd", {}, option.key),
        html("span", { class: "name" }, option.label),
        !answered && option.formula !== null && formula(script, option.formula),
        (right || wrong) && html("b", {}, right ? "✓" : "✕"),
      );
    });
    // A button holds nothing else that takes the focus.
    for (const option of options) {
      for (const symbol of option.querySelectorAll("[tabindex]"))
        symbol.removeAttribute("tabindex");
    }
    const roomy = !answered && question.options.some((option) => option.formula !== null);
    const list = html("div", { class: classes("options", { roomy }) }, ...options);
    const parts = answered ? [list, ...this.verdict(chosen)] : [...this.givens(), list, practice];
    const position = fill(words.position, slots);
    return { position, headline: question.prompt, title: question.topic, parts };
  }

  givens() {
    const { script } = this;
    const { givens, formula: given } = this.questions[this.place];
    const rows = givens.map((cells, row) =>
      html(
        "tr",
        {},
        ...cells.map((text, column) => {
          const tag = text && !(row && column) ? "th" : "td";
          return html(tag, {}, ...(row ? [text] : prose(script, text)));
        }),
      ),
    );
    return [
      given !== null && html("p", { class: "given" }, formula(script, given)),
      rows.length > 0 && html("table", { id: "givens" }, ...rows),
    ];
  }

  /** @param {number} chosen */
  verdict(chosen) {
    const { words, script } = this;
    const { options, right } = this.questions[this.place];
    const verdict = fill(chosen === right ? words.right : words.wrong, {
      label: options[right].label,
    });
    const last = this.place + 1 === this.questions.length;
    const next = html(
      "button",
      { class: "primary", "data-action": "forward" },
      last ? words.finish : words.next,
    );
    return [
      html("p", { class: "lead", id: "verdict", role: "status" }, verdict, next),
      ...[chosen, right]
        .filter((option, place) => place || `${options[option].why}` !== `${options[right].why}`)
        .map((option) => worked(script, "", options[option].why, { current: option === right })),
    ];
  }

  scoreParts() {
    const rows = this.questions.map(({ topic, options, right }, place) => {
      const correct = this.answers[place] === right;
      return html(
        "tr",
        { class: correct ? "right" : "wrong" },
        html("td", {}, html("b", {}, correct ? "✓" : "✕")),
        html("th", { scope: "row" }, `${place + 1}. ${topic}`),
        html("td", { class: "chosen" }, options[this.answers[place]].label),
      );
    });
    const save = html("button", { class: "primary", "data-action": "save" }, this.words.save);
    return [html("table", { id: "score" }, ...rows), html("p", {}, save)];
  }

  save() {
    const { words, script } = this;
    const lines = this.questions.map(({ prompt, options, right }, place) => {
      const [chosen, label] = [options[this.answers[place]].label, options[right].label];
      const verdict = fill(this.answers[place] === right ? words.right : words.wrong, { label });
      return `${place + 1}. ${prompt}\n   ${fill(words.answered, { label: chosen })} ${verdict}`;
    });
    const head = [`${script.name}: ${script.method}`, fill(words.score, this.slots)];
    const text = [...head, "", ...lines, "", words.practice, ""].join("\n");
    const href = URL.createObjectURL(new Blob([text], { type: "text/plain;charset=utf-8" }));
    /** @type {HTMLElement} */ (html("a", { href, download: "augnet-quiz.txt" })).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
