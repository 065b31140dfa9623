// A quiz as a course for the guide: screens that are all made ahead, and a score to save.

import { button, download, fill, html } from "../dom.js";
import { Guide } from "./guide.js";

/** @import { Player } from "../player.js" */
/** @import { Course, Screen } from "./types.js" */
/** @typedef {{name: string, title: string, key: string, words: Record<string, string>,
 *   screens: Screen[]}} Quiz */

/** Give the player its guide, which opens the quiz of a saved page. @param {Player} player */
export function installGuide(player) {
  const guide = new Guide(player);
  Object.assign(window, { guide });
  player.addEventListener("quiz", () => {
    const { quiz } = player.data;
    if (quiz) guide.open(quizCourse(quiz));
  });
}

/** @param {Quiz} quiz @returns {Course} */
export function quizCourse(quiz) {
  const { key, words, screens } = quiz;
  return {
    key: `augnet quiz ${key}`,
    isQuiz: true,
    words,
    chapters: [{ title: quiz.title, steps: screens.map((screen) => screen.title) }],
    screen: async ({ step }) => screens[step],
    activity: (screen, guide) => (screen.task === "score" ? scoreSheet(quiz, guide) : null),
  };
}

/** @param {Quiz} quiz @param {Guide} guide */
function scoreSheet({ name, words, screens }, guide) {
  const results = screens.flatMap(({ title, question }, step) => {
    if (!question) return [];
    const chosen = question.options[guide.answerAt({ chapter: 0, step })];
    const right = question.options[question.right];
    const given = chosen ? fill(words.answered, { label: chosen.label }) : words.skipped;
    const verdict = chosen === right ? words.right : fill(words.answer, { label: right.label });
    return [
      { title, prompt: question.prompt, isRight: chosen === right, text: `${given} ${verdict}` },
    ];
  });
  const right = results.filter((result) => result.isRight).length;
  const score = fill(words.score, { right, count: results.length });
  const rows = results.map(({ title, isRight }) =>
    html("li", { class: isRight ? "right" : "wrong" }, html("b", isRight ? "✓ " : "✕ "), title),
  );
  const lines = results.map(({ prompt, text }, place) => `${place + 1}. ${prompt}\n   ${text}`);
  const text = [name, score, "", ...lines, "", words.practice, ""].join("\n");
  const look = { class: "guide-action" };
  const save = button(words.save, () => download("augnet-quiz.txt", new Blob([text])), look);
  const again = button(words.restart, () => guide.restart(), look);
  return html("div#guide-score", html("p", html("b", score)), html("ol", rows), save, " ", again);
}
