// A slider on each item's edge to K, with which a live page lets ω be dragged.
//
// The sliders are range inputs that lie over the drawing and outlast it, so that the pointer's
// grip and the keyboard's focus survive each new picture.

import { byId, fill, html, put } from "../dom.js";

/** @import { Player } from "../player.js" */
/** @import { Drawing } from "./drawing.js" */

const STEP = 0.05;
const USUAL_MOST = 3;

/** @param {unknown} target @returns {target is HTMLInputElement} */
const isSlider = (target) => target instanceof HTMLInputElement && target.type === "range";

/** @param {Element} slider @param {string} weight */
function setWeight(slider, weight) {
  const most = Math.max(USUAL_MOST, Math.ceil(Number(weight)));
  Object.assign(slider, { max: `${most}`, value: weight });
  slider.setAttribute("aria-valuetext", weight);
}

/** Lay a slider over each of the drawing's `tracks`. @param {Drawing} drawing @param {number} height of the whole drawing */
export function placeSliders({ scene, tracks, width }, height) {
  const { data, now, player, hidden } = scene;
  const layer = byId("sliders");
  if (layer.children.length !== tracks.length) {
    const range = { type: "range", min: STEP, step: STEP };
    const sliders = tracks.map((_, item) => html("input", { ...range, "data-weight": item }));
    put(layer, sliders);
  }
  for (const [item, box] of tracks.entries()) {
    const slider = /** @type {HTMLInputElement} */ (layer.children[item]);
    Object.assign(slider.style, {
      left: `${(100 * box.x) / width}%`,
      top: `${(100 * box.y) / height}%`,
      width: `${(100 * box.width) / width}%`,
      height: `${(100 * box.height) / height}%`,
    });
    slider.disabled = hidden.has("drag");
    const label = data.words[slider.disabled ? "learnedWeight" : "dragWeight"];
    slider.title = fill(label, { name: data.problem.items[item] || item + 1 });
    slider.setAttribute("aria-label", slider.title);
    if (!player.dragged.has(item)) setWeight(slider, now.weight[item]);
  }
}

/** A finger moves a slider only once it goes sideways, so that a swipe over one just scrolls. */
export function letSwipesScroll() {
  /** @type {{x: number, y: number, slider: EventTarget | null, value: string} | null} */
  let resting = null;
  document.addEventListener("touchstart", ({ target: slider, touches: [at] }) => {
    if (isSlider(slider)) resting = { x: at.screenX, y: at.screenY, slider, value: slider.value };
  });
  document.addEventListener("touchmove", ({ touches: [{ screenX: x, screenY: y }] }) => {
    if (resting && Math.abs(x - resting.x) > 4 + Math.abs(y - resting.y)) resting = null;
  });
  document.addEventListener("touchend", () => (resting = null));
  /** @param {Event} event */
  const takeBack = (event) => {
    if (!isSlider(event.target) || event.target !== resting?.slider) return;
    event.target.value = resting.value;
    event.stopPropagation();
  };
  document.addEventListener("input", takeBack, true);
}

/** Tell the page of every change of a slider. @param {Player} player */
export function listenToWeights(player) {
  const layer = byId("sliders");
  let isPressed = false;
  /** The slider that the pointer is moving. @type {EventTarget | null} */
  let held = null;
  /** @param {EventTarget | null} target */
  const report = (target) => {
    if (!isSlider(target)) return;
    const [item, value] = [Number(target.dataset.weight), target.valueAsNumber];
    player.pause();
    const dragging = isPressed;
    held = dragging ? target : null;
    player.dragged.set(item, target.value);
    player.isJustEdited = true;
    target.setAttribute("aria-valuetext", target.value);
    player.draw();
    player.dispatchEvent(new CustomEvent("weight", { detail: { item, value, dragging } }));
  };
  const release = () => {
    isPressed = false;
    report(held);
  };
  layer.addEventListener("pointerdown", () => (isPressed = true));
  layer.addEventListener("input", ({ target }) => report(target));
  layer.addEventListener("change", release);
  // The pointer may be let go anywhere on the page.
  for (const type of ["pointerup", "pointercancel"]) document.addEventListener(type, release);
}
