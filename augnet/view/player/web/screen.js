// Draw one moment: the caption, the picture, the answer to the level's question, and the chart.

import { Timeline } from "./charts/timeline.js";
import { drawMap } from "./charts/weight_map.js";
import { byId, describeSlider, fill, html, put, shrinkToFit } from "./dom.js";
import { drawNetwork } from "./network/network.js";
import { epochAnswer, resultAnswer } from "./panels/epoch.js";
import { actingNode, functionsOf, targetName } from "./panels/inspector.js";
import { passAnswer } from "./panels/pass.js";
import { referencePanel } from "./panels/reference.js";
import { order } from "./recording.js";
import { originMark, prose, worked } from "./typesetting.js";

/** @import { Player } from "./player.js" */
/** @import { Answer, PageData, Scene } from "./types.js" */

const LEAST_TEXT = 0.72; // of the panel's usual size; what does not fit at that size scrolls

/** @param {Player} player @param {boolean} moving */
export function drawScreen(player, moving) {
  byId("tip").hidden = true;
  byId("player").dataset.view = player.level === "search" ? "search" : "network";
  drawControls(player);
  const drawn = player.level === "search" ? drawSearch(player) : drawMoment(player, moving);
  // Tab stops at a symbol only where the panel first has it, and nowhere without tooltips.
  const isSilent = player.hidden.has("inspect");
  const seen = new Set();
  for (const term of byId(isSilent ? "player" : "answer").querySelectorAll("[data-term]")) {
    const symbol = term.getAttribute("data-term");
    if (isSilent || seen.has(symbol)) term.removeAttribute("tabindex");
    seen.add(symbol);
  }
  return drawn;
}

/** @param {Player} player */
function drawSearch({ data, search, reference }) {
  const { position, sentence } = search.overview;
  drawCaption(data, { position, headline: sentence, origin: "" });
  if (reference) drawAnswer(data, referencePanel(reference, data));
  search.draw();
  return { timeline: undefined, weightsAt: undefined };
}

/** @param {Player} player @param {boolean} moving */
function drawMoment(player, moving) {
  const { data, recording, hidden, repeats } = player;
  const scene = { ...recording.scene(player.stop), repeats, hidden, player };
  const map = player.mapOn ? data.map : null;
  document.body.dataset.picture = map ? "map" : "network";
  const caption = captionOf(scene);
  drawCaption(data, caption);
  const timeline = new Timeline(scene);
  timeline.draw();
  const reached = player.stops.findLastIndex((stop) => order(stop) <= order(player.stop));
  describeSlider("scrub", Math.max(reached, 0), player.stops.length, caption.position);
  const reference = player.reference && referencePanel(player.reference, data, scene);
  drawAnswer(data, reference || answerTo(player, scene));
  const weightsAt = map ? drawMap(scene, map) : undefined;
  if (!map) drawNetwork(scene, player.selected, moving);
  return { timeline, weightsAt };
}

/** @param {Scene} scene */
function captionOf({ data, stop, step, frame }) {
  if (frame) return { ...frame, origin: "" };
  if (stop.kind === "start") return { position: "start", headline: data.opening, origin: "" };
  const where = data.texts[step.where];
  const position = stop.kind === "pass" ? where.slice(0, where.lastIndexOf(" · ")) : where;
  const [, , sentence, origin] = step.explanation;
  return { position, headline: data.texts[sentence], origin: data.texts[origin] };
}

/** @param {PageData} data @param {{position: string, headline: string, origin: string}} caption */
function drawCaption(data, { position, headline, origin }) {
  put(byId("position"), position, origin && originMark(origin));
  const line = byId("headline");
  if (line.title !== headline) {
    put(line, prose(data, headline.replace(/ ([=→]) /g, "\u00a0$1\u00a0")));
  }
  line.title = headline;
  shrinkToFit(line, 0.6);
}

/** @param {Player} player @param {Scene} scene @returns {Answer} */
function answerTo({ selected, tab }, scene) {
  const { data, stop, step, frame } = scene;
  const { words } = data;
  if (selected) {
    return { title: targetName(scene, selected), parts: functionsOf(scene, selected, true) };
  }
  if (stop.kind === "start")
    return { ...referencePanel("problem", data, scene), title: words.start };
  if (stop.kind === "pass") return { title: words.pass, parts: passAnswer(scene) };
  if (frame && stop.kind === "result") {
    return { title: words.result, parts: resultAnswer(scene, frame) };
  }
  if (frame) return { title: words.epoch, parts: epochAnswer(scene, frame, tab) };
  const node = actingNode(scene);
  const about = node && targetName(scene, node);
  if (node) return { title: words.signal, about, parts: functionsOf(scene, node, false) };
  const options = { sentence: false, current: true, workings: scene.now.workings };
  return { title: words.between, parts: [worked(data, "", step.explanation, options)] };
}

/** @param {PageData} data @param {Answer} answer */
function drawAnswer(data, { title, about, parts, scrolls }) {
  const [question, body] = [byId("question"), byId("answer")];
  const same = question.title === title;
  const { scrollTop } = body;
  const focused = body.contains(document.activeElement) && document.activeElement;
  question.title = title;
  put(question, html("span.clipped", title), about && html("small.clipped", prose(data, about)));
  put(body, parts);
  const mayGrow = body.querySelector(".step") && innerWidth >= 760;
  if (scrolls) body.style.setProperty("--fit", "0.85");
  else shrinkToFit(body, LEAST_TEXT, mayGrow ? 1.3 : 1);
  body.scrollTop = same ? scrollTop : 0;
  if (focused && !focused.isConnected) {
    const tab = focused.getAttribute("data-tab");
    const successor = body.querySelector(`[data-tab="${tab}"]`) ?? body;
    /** @type {HTMLElement} */ (successor).focus({ preventScroll: true });
  }
}

/** @param {Player} player */
function drawControls(player) {
  const { data, level, recording } = player;
  const { words } = data;
  /** @param {Element} button @param {unknown} on */
  const press = (button, on) => button.setAttribute("aria-pressed", String(Boolean(on)));
  for (const button of document.querySelectorAll("button[data-level]")) {
    press(button, button.getAttribute("data-level") === level);
    if (button.matches("[data-level=search]")) button.toggleAttribute("disabled", !data.overview);
  }
  for (const button of document.querySelectorAll(".more [data-reference]")) {
    press(button, button.getAttribute("data-reference") === player.reference);
  }
  // A live page has a table of its own, which can be edited.
  byId("problem-switch").hidden = Boolean(player.source);
  press(byId("map-switch"), player.mapOn);
  byId("quiz-switch").hidden = !data.quiz && !player.editable && !player.source;
  byId("map-switch").hidden = !data.map;
  byId("close").hidden = !(player.reference || player.selected);
  byId("panel").hidden = level === "search" && !player.reference;
  byId("to-search").hidden = level === "search" || !(player.cameFromSearch || data.isExcerpt);
  if (level === "search") return;

  const { k } = player.position;
  const lacksPasses = level !== "epoch" && !recording.holds(k, true) && !player.canFetch(k);
  byId("notice").textContent = lacksPasses ? fill(words.noPasses, { k }) : "";
  const canFold = data.isExcerpt ? player.source : data.epochs.some((epoch) => epoch.repeat);
  byId("repeats").hidden = !canFold;
  byId("repeats").textContent = words[player.repeats ? "foldRepeats" : "openRepeats"];
  byId("decision").textContent = fill(words.moveOf, { node: `T${player.item + 1}` });
  for (const [name, target] of Object.entries(player.jumps())) {
    byId(name).toggleAttribute("disabled", target === undefined);
  }
}

/** Draw what stays the same at every step. @param {PageData} data */
export function drawTitles(data) {
  document.title = `${data.name} · augnet`;
  byId("name").textContent = byId("name").title = data.name;
  put(byId("method"), prose(data, data.method));
  for (const element of document.querySelectorAll("#player [data-words]")) {
    element.textContent = data.words[element.getAttribute("data-words") ?? ""];
  }
}
