// Draw a question with its options and, once it is answered, the reasons. Also the bar charts.

import { button, html } from "../dom.js";
import { bar, typeset } from "../typesetting.js";

/** @import { Bar, Question } from "./types.js" */
/** @typedef {(text: string) => (Element | string)[]} Worded sets a text as elements */

const LONG_LABEL = 16; // characters, beyond which each option gets a row of its own

/** Paragraphs, in which **this** is bold. All else stays text. @param {string} text */
export function paragraphs(text) {
  return text
    .split(/\n\s*\n/)
    .filter(Boolean)
    .map((paragraph) => html("p", emphasised(paragraph)));
}

/** @param {string} text */
export function emphasised(text) {
  // A sum stays on one line with its result.
  const pieces = text
    .replace(/(?<=\d) · (?=\d)/g, " × ")
    .replace(/ ([=×+−/]) /g, "\u00a0$1\u00a0")
    .split("**");
  return pieces.map((piece, place) => (place % 2 ? html("b", piece) : piece));
}

/**
 * The prompt and the options. After an answer, only the chosen and the right option remain.
 * @param {Question} question
 * @param {number | undefined} chosen
 * @param {(option: number) => void} choose
 * @param {Worded} worded
 */
export function questionParts(question, chosen, choose, worded) {
  const { prompt, options, right } = question;
  const isOpen = chosen === undefined;
  const choices = options.map((option, place) => {
    const label = html("span.name", option.label);
    if (isOpen) {
      const parts = [
        html("kbd.quiet", option.key),
        label,
        option.formula && typeset(option.formula),
      ];
      return button(parts, () => choose(place), { class: "option row", "data-option": option.key });
    }
    if (place !== right && place !== chosen) return null;
    const marks = { right: place === right, wrong: place !== right };
    const mark = html("b", marks.right ? "✓" : "✕");
    return html("p.option.row", { class: marks }, mark, label);
  });
  const long = options.some(
    ({ label, formula }) => label.length > LONG_LABEL || (isOpen && formula),
  );
  const group = { role: "group", "aria-labelledby": "guide-prompt" };
  return [
    html("p#guide-prompt", worded(prompt)),
    isOpen && question.formula && html("p", typeset(question.formula)),
    isOpen && question.givens.length > 0 && givensTable(question.givens, worded),
    html("div.options", { class: { long }, ...group }, choices),
  ];
}

/**
 * Whether the answer was right, why not if it was not, and why the right one is.
 * @param {Question} question @param {number} chosen
 * @param {string} because @param {Record<string, string>} words
 */
export function verdictParts({ options, right }, chosen, because, words) {
  const isRight = chosen === right;
  const isSameReason = options[chosen].why === options[right].why;
  const reasons = isRight || isSameReason ? [options[right]] : [options[chosen], options[right]];
  const mark = isRight ? "right" : "wrong";
  return [
    html(`p.${mark}`, html("b", words[mark])),
    reasons.map(({ numbers, why }) => [numbers && html("p", typeset(numbers)), paragraphs(why)]),
    paragraphs(because),
  ];
}

/** @param {string} title @param {Bar[]} bars */
export function barChart(title, bars) {
  const longest = Math.max(...bars.map(({ number }) => number)) || 1;
  const rows = bars.map(({ label, number, text, marked, note }) => {
    const name = html("th", { scope: "row" }, label);
    const length = html("td.wide", bar(["", 0, number / longest]));
    const row = html("tr", { class: { marked } }, name, length, html("td", text));
    return [row, note && html("tr", html("td.note.quiet", { colspan: 3 }, note))];
  });
  return html("table.guide-bars", html("caption", title), rows);
}

/** @param {string[][]} givens @param {Worded} worded */
function givensTable(givens, worded) {
  const rows = givens.map((texts, row) => {
    const line = texts.map((text, column) =>
      html(text && !(row && column) ? "th" : "td", row ? text : worded(text)),
    );
    return html("tr", line);
  });
  return html("table#guide-givens", rows);
}
