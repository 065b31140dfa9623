// The buttons, keys and pointer that command the player.

import { LEVELS } from "./address.js";
import { byId, isChord, pointIn } from "./dom.js";

/** @import { Player } from "./player.js" */
/** A command is dead while any of the parts that it belongs to is hidden.
 * @typedef {[id: string, key: string, parts: string, action: () => void]} Command */

const LEVEL_KEYS = { signal: "s", pass: "p", epoch: "e", search: "a" };

/** Each command with its button's id, if it has one, and its key.
 * @param {Player} player @returns {Command[]} */
function commandsOf(player) {
  /** @param {() => void} action */
  const paused = (action) => () => {
    player.pause();
    action();
  };
  /** @param {() => Partial<Player>} change */
  const setting = (change) => () => {
    Object.assign(player, change());
    player.draw();
  };
  /** @param {string} name @param {string} key @returns {Command} */
  const reference = (name, key) => {
    const toggle = setting(() => ({ reference: player.reference === name ? "" : name }));
    return [name, key, "header more", toggle];
  };
  const stride = () => Math.ceil(player.stops.length / 20);
  const close = () => {
    if (player.reference) player.reference = "";
    else if (player.selected) player.selected = "";
    else if (player.cameFromSearch && !player.hidden.has("search")) player.setLevel("search");
    player.draw();
  };
  const quiz = () => {
    player.mapOn = false; // the questions are about the network, and the map gives answers away
    player.dispatchEvent(new Event("quiz"));
  };
  const transport = "header transport";
  return [
    ["start", "Home", transport, paused(() => player.goTo(player.stops[0]))],
    ["back", "ArrowLeft", transport, paused(() => player.move(-1))],
    ["play", " ", transport, () => player.togglePlay()],
    ["forward", "ArrowRight", transport, paused(() => player.move(1))],
    ["end", "End", transport, paused(() => player.goTo(player.stops[player.stops.length - 1]))],
    ["", "PageUp", transport, paused(() => player.move(-stride()))],
    ["", "PageDown", transport, paused(() => player.move(stride()))],
    ["", "+", "header speed", () => changeSpeed(player, 1)],
    ["", "-", "header speed", () => changeSpeed(player, -1)],
    ["improvement", "i", "timeline", paused(() => player.jump("improvement"))],
    ["backtrack", "b", "timeline", paused(() => player.jump("backtrack"))],
    ["decision", "d", "timeline", paused(() => player.jump("decision"))],
    ["repeats", "r", "timeline", paused(() => player.toggleRepeats())],
    ["optimum", "", "", setting(() => ({ optimumShown: true }))],
    ["map-switch", "m", "map", setting(() => ({ mapOn: !player.mapOn }))],
    ["quiz-switch", "q", "header more", paused(quiz)],
    ["close", "Escape", "", close],
    ["", "[", "inspect", () => player.selectNeighbour(-1)],
    ["", "]", "inspect", () => player.selectNeighbour(1)],
    reference("problem", "t"),
    reference("outline", "o"),
    reference("glossary", "g"),
    reference("help", "?"),
    ...LEVELS.map((level) => {
      const choose = () => player.setLevel(level);
      return /** @type {Command} */ ([level, LEVEL_KEYS[level], `header levels ${level}`, choose]);
    }),
  ];
}

/** At the search level these come first. @param {Player} player @returns {Command[]} */
function searchCommandsOf(player) {
  const { search } = player;
  return [
    ["start", "Home", "", () => player.showSearch(search.run.columns.first[0])],
    ["end", "End", "", () => player.showSearch(search.overview.bestEpoch)],
    ["", "PageUp", "", () => search.move(-search.stride)],
    ["", "PageDown", "", () => search.move(search.stride)],
    ["", "ArrowUp", "", () => search.showRun(search.run.number - 1)],
    ["", "ArrowDown", "", () => search.showRun(search.run.number + 1)],
    ["zoom-in", "+", "", () => search.zoom(0.5)],
    ["zoom-out", "-", "", () => search.zoom(2)],
    ["as-packed", "", "", () => search.showWeights(false)],
    ["as-weights", "", "", () => search.showWeights(true)],
    ["", "w", "", () => search.showWeights(!search.weightsOn)],
    ["open-epoch", "Enter", "levels", () => search.open()],
  ];
}

/** @param {Player} player @param {number} by places in the speed menu */
function changeSpeed(player, by) {
  const menu = /** @type {HTMLSelectElement} */ (byId("speed"));
  if (menu.options[menu.selectedIndex + by]) menu.selectedIndex += by;
  player.speed = Number(menu.value);
  byId("player").style.setProperty("--speed", menu.value);
}

/** Whether a key belongs to the control that has the focus. @param {Element} focus @param {string} key */
function isTakenBy(focus, key) {
  if (focus.matches("#speed, [data-weight]")) return /^(Arrow|Page|Home|End|Enter)/.test(key);
  if (key === "Enter" && focus.closest("button, a, summary")) return true;
  if (focus.closest("#guide")) return !/^Arrow(Left|Right)/.test(key);
  return Boolean(focus.closest("input, select, textarea, [contenteditable], dialog"));
}

/** @param {Player} player */
export function listen(player) {
  const [general, ofSearch] = [commandsOf(player), searchCommandsOf(player)];
  const commands = () => (player.level === "search" ? [...ofSearch, ...general] : general);
  /** After a click with the mouse, space still plays. @type {Element | null} */
  let clicked = null;

  document.addEventListener("keydown", (event) => {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const from = event.target instanceof Element ? event.target : document.body;
    const presses = key === " " && from.matches("button:focus-visible");
    const theirs = from !== clicked && (presses || isTakenBy(from, key));
    if (!player.loaded || event.defaultPrevented || isChord(event) || theirs) return;
    if (key === "Escape" && !byId("tip").hidden) {
      byId("tip").hidden = true;
      return;
    }
    const command = commands().find(
      ([, own, parts]) => own === key && !parts.split(" ").some((part) => player.hidden.has(part)),
    );
    // A key that is held down must not pile up requests to Python.
    if (!(event.repeat && player.fetching)) command?.[3]();
    if (command) event.preventDefault();
  });

  // A tap on the search's chart opens an epoch, and its click then lands on the new picture.
  let levelAtPress = player.level;
  document.addEventListener("pointerdown", () => (levelAtPress = player.level), true);

  document.addEventListener("click", (event) => {
    if (!player.loaded || !(event.target instanceof Element)) return;
    if (event.detail && player.level !== levelAtPress) return;
    const { target: from } = event;
    clicked = event.detail ? from.closest("#player button") : null;
    if (!from.closest("#player")) return;
    /** @param {string} name */
    const data = (name) => from.closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? "";
    const id = data("action") || data("reference") || data("level") || from.closest("button")?.id;
    if (id) commands().find(([name]) => name === id)?.[3]();
    else if (data("epoch")) player.goToAnchor({ kind: "epoch", k: Number(data("epoch")) });
    else if (data("run")) player.search.showRun(Number(data("run")));
    else if (data("target") && !player.hidden.has("inspect")) {
      player.select(data("target") === player.selected ? "" : data("target"));
    } else if (data("pass")) {
      player.goToAnchor({ kind: "pass", k: player.position.k, t: Number(data("pass")) }, "pass");
    } else if (data("tab")) {
      player.tab = data("tab");
      player.draw();
    } else if (from.closest("#map")) {
      const detail = { items: player.data.map?.items, weights: player.drawn?.weightsAt?.(event) };
      if (detail.weights) player.dispatchEvent(new CustomEvent("map", { detail }));
    }
  });

  byId("speed").addEventListener("change", () => changeSpeed(player, 0));
  listenToTimeline(player);
  // A redraw may have written the old position back since, so it is the event's address that counts.
  window.addEventListener("hashchange", ({ newURL }) => {
    if (player.loaded && player.ownsAddress) player.openAddress(new URL(newURL).hash);
  });
  let size = "";
  new ResizeObserver(([{ contentRect }]) => {
    const before = size;
    size = `${contentRect.width} ${contentRect.height} ${innerWidth}`;
    if (before && before !== size) requestAnimationFrame(() => player.draw());
  }).observe(byId("player"));
}

/** A drag moves through the stops that are loaded, and letting go on another epoch opens that.
 * @param {Player} player */
function listenToTimeline(player) {
  const slider = byId("scrub");
  /** @param {PointerEvent} event */
  const scrub = (event) => {
    const timeline = player.drawn?.timeline;
    if (!slider.hasPointerCapture(event.pointerId) || !timeline) return;
    const { x } = pointIn(byId("chart"), event);
    const [k, stop] = [timeline.unloadedEpochAt(x), timeline.nearest(player.stops, x)];
    player.pause();
    if (k === undefined && stop !== player.stop) player.goTo(stop);
    else if (k !== undefined && event.type === "pointerup") player.goToAnchor({ kind: "epoch", k });
  };
  slider.addEventListener("pointerdown", (event) => {
    slider.setPointerCapture(event.pointerId);
    scrub(event);
  });
  slider.addEventListener("pointermove", scrub);
  slider.addEventListener("pointerup", scrub);
}
