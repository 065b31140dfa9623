// Draw one moment: the caption, the picture, the answer to the level's question, and the chart.

import { Timeline } from "./charts/timeline.js";
import { drawMap } from "./charts/weight_map.js";
import { byId, fill, html, put, shrinkToFit } from "./dom.js";
import { drawNetwork } from "./network/network.js";
import { epochAnswer, resultAnswer } from "./panels/epoch.js";
import { actingNode, functionsOf, targetName } from "./panels/inspector.js";
import { passAnswer } from "./panels/pass.js";
import { REFERENCE_PANELS } from "./panels/reference.js";
import { order } from "./recording.js";
import { originMark, prose, worked } from "./terms.js";

/** @import { Player } from "./player.js" */
/** @import { PageData, Scene } from "./types.js" */
/** @import { Child } from "./dom.js" */
/** @typedef {{title: string, about?: string, parts: Child[], scrolls?: boolean}} Answer */

/** @param {Player} player @param {Scene} scene @param {boolean} moving */
export function drawScreen(player, scene, moving) {
  const { data } = scene;
  const quiz = player.quizOn ? player.quiz?.view() : undefined;
  const map = player.mapOn && !quiz ? data.map : null;
  document.body.dataset.picture = map ? "map" : "network";
  document.body.dataset.quiz = String(Boolean(quiz));
  byId("tip").hidden = true;
  drawControls(player, scene);

  const { position, headline, origin } = quiz ? { ...quiz, origin: "" } : caption(scene);
  put(byId("position"), [position, origin && originMark(origin)]);
  const line = byId("headline");
  if (line.title !== headline)
    put(line, prose(data, headline.replace(/ ([=→]) /g, "\u00a0$1\u00a0")));
  line.title = headline;
  shrinkToFit(line, 0.6);

  const sheet = player.sheet && openSheet(scene, player.sheet);
  drawAnswer(scene, sheet || quiz || answerTo(player, scene));
  const weightsAt = map ? drawMap(scene, map) : undefined;
  if (!map) drawNetwork(scene, quiz ? "" : player.selected, moving);
  const timeline = new Timeline(scene);
  timeline.draw(!quiz);
  return { timeline, weightsAt };
}

/** @param {Scene} scene */
function caption({ data, stop, step, frame }) {
  if (frame) return { ...frame, origin: "" };
  if (stop.kind === "start") return { position: "start", headline: data.opening, origin: "" };
  const where = data.texts[step.where];
  const position = stop.kind === "pass" ? where.slice(0, where.lastIndexOf(" · ")) : where;
  return {
    position,
    headline: data.texts[step.explanation[2]],
    origin: data.texts[step.explanation[3]],
  };
}

/** @param {Scene} scene @param {string} name @returns {Answer} */
function openSheet(scene, name) {
  const button = document.querySelector(`.sheets [data-sheet="${name}"]`);
  const title = button?.getAttribute("aria-label") ?? button?.textContent ?? "";
  return { title, parts: REFERENCE_PANELS[name](scene), scrolls: scrolls(scene, name) };
}

/** @param {Scene} scene @param {string} sheet */
function scrolls({ recording }, sheet) {
  const { items, resources } = recording.data.problem;
  return (
    sheet === "glossary" || (sheet === "problem" && (items.length > 12 || resources.length > 5))
  );
}

/** @param {Player} player @param {Scene} scene @returns {Answer} */
function answerTo({ selected, tab }, scene) {
  const { stop, step, frame } = scene;
  const { data } = scene;
  const { words } = data;
  if (selected)
    return { title: targetName(scene, selected), parts: functionsOf(scene, selected, true) };
  if (stop.kind === "start") return { ...openSheet(scene, "problem"), title: words.start };
  if (stop.kind === "pass") return { title: words.pass, parts: passAnswer(scene) };
  if (frame && stop.kind === "result")
    return { title: words.result, parts: resultAnswer(scene, frame) };
  if (frame) return { title: words.epoch, parts: epochAnswer(scene, frame, tab) };
  const node = actingNode(scene);
  const about = node && targetName(scene, node);
  if (node) return { title: words.signal, about, parts: functionsOf(scene, node, false) };
  const options = { sentence: false, current: true };
  return { title: words.between, parts: [worked(data, "", step.explanation, options)] };
}

/** @param {Scene} scene @param {Answer} answer */
function drawAnswer({ data }, { title, about, parts, scrolls }) {
  const [question, body] = [byId("question"), byId("answer")];
  const same = question.title === title;
  const { scrollTop } = body;
  const focused = body.contains(document.activeElement) && document.activeElement;
  question.title = title;
  put(question, [html("span", {}, title), about && html("small", {}, ...prose(data, about))]);
  if (parts.length !== 1 || parts[0] !== body.firstChild) put(body, parts);
  if (scrolls) body.style.setProperty("--fit", "0.85");
  else
    shrinkToFit(body, 0.66, body.querySelector(".step, .options") && innerWidth >= 760 ? 1.3 : 1);
  body.scrollTop = same ? scrollTop : 0;
  if (focused && !focused.isConnected) {
    const tab = focused.getAttribute("data-tab");
    const successor = body.querySelector(tab ? `[data-tab="${tab}"]` : "button.primary") ?? body;
    /** @type {HTMLElement} */ (successor).focus({ preventScroll: true });
  }
}

/** @param {Player} player @param {Scene} scene */
function drawControls(player, scene) {
  const { recording, stop } = scene;
  const { data } = recording;
  /** @param {Element} button @param {unknown} on */
  const press = (button, on) => button.setAttribute("aria-pressed", String(Boolean(on)));
  for (const button of document.querySelectorAll("button[data-level]")) {
    press(button, button.getAttribute("data-level") === player.level);
  }
  for (const button of document.querySelectorAll(".sheets [data-sheet]")) {
    press(button, button.getAttribute("data-sheet") === player.sheet);
  }
  press(byId("quiz-switch"), player.quizOn);
  press(byId("map-switch"), player.mapOn);
  byId("quiz-switch").toggleAttribute("disabled", !player.quiz);
  byId("map-switch").hidden = !data.map || player.quizOn;
  byId("close").hidden = !(player.sheet || player.selected || player.quizOn);
  byId("notice").hidden = !data.notice;
  byId("repeats").hidden = !data.epochs.some((epoch) => epoch.repeat);
  byId("repeats").textContent = data.words[player.repeats ? "foldRepeats" : "openRepeats"];
  byId("decision").textContent = fill(data.words.moveOf, { node: `T${player.item + 1}` });
  for (const [name, target] of Object.entries(player.jumps())) {
    byId(name).toggleAttribute("disabled", !target);
  }
  const { stops } = player;
  const place = stops.findLastIndex((other) => order(other) <= order(stop));
  const slider = byId("scrub");
  slider.setAttribute("aria-valuemax", `${stops.length - 1}`);
  slider.setAttribute("aria-valuenow", `${Math.max(place, 0)}`);
  slider.setAttribute("aria-valuetext", caption(scene).position);
}

/** What stays the same at every step. @param {PageData} data */
export function drawTitles(data) {
  document.title = `${data.name} · augnet`;
  byId("name").textContent = byId("name").title = data.name;
  put(byId("method"), prose(data, data.method));
  put(byId("chart-title"), prose(data, data.words.chart));
}
