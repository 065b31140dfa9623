// The buttons, keys and pointer that command the player.

import { byId, clamp } from "./dom.js";
import { LEVELS } from "./player.js";

/** @import { Player } from "./player.js" */
/** @typedef {[id: string, key: string, action: () => void]} Command */

/** Each command with its button's id, if it has one, and its key.
 * @param {Player} player @returns {Command[]} */
function commandsOf(player) {
  /** @param {() => void} action */
  const paused = (action) => () => {
    player.pause();
    action();
  };
  /** Going anywhere else leaves the quiz, whose answers are kept. @param {() => void} action */
  const going = (action) =>
    paused(() => {
      player.quizOn = false;
      action();
    });
  /** @param {() => Partial<Player>} change */
  const setting = (change) => () => {
    Object.assign(player, change());
    player.draw();
  };
  /** @param {string} name */
  const sheet = (name) => setting(() => ({ sheet: player.sheet === name ? "" : name }));
  const stride = () => Math.ceil(player.stops.length / 20);
  const quiz = () => ({ quizOn: !player.quizOn && Boolean(player.quiz), sheet: "" });
  const closed = () => (player.sheet ? { sheet: "" } : { selected: "", quizOn: false });
  /** @param {number} factor */
  const pace = (factor) => setting(() => ({ beat: clamp(player.beat * factor, 75, 4800) }));
  return [
    ["start", "Home", going(() => player.goTo(player.stops[0]))],
    ["back", "ArrowLeft", paused(() => player.move(-1))],
    ["play", " ", () => player.togglePlay()],
    ["forward", "ArrowRight", paused(() => player.move(1))],
    ["end", "End", going(() => player.goTo(player.stops[player.stops.length - 1]))],
    ["", "PageUp", paused(() => player.move(-stride()))],
    ["", "PageDown", paused(() => player.move(stride()))],
    ["improvement", "i", going(() => player.jump("improvement"))],
    ["backtrack", "b", going(() => player.jump("backtrack"))],
    ["decision", "d", going(() => player.jump("decision"))],
    ["repeats", "r", paused(() => player.toggleRepeats())],
    ["map-switch", "m", setting(() => ({ mapOn: !player.mapOn }))],
    ["quiz-switch", "q", paused(setting(quiz))],
    ["close", "Escape", setting(closed)],
    ["", "[", () => player.selectNeighbour(-1)],
    ["", "]", () => player.selectNeighbour(1)],
    ["", "+", pace(0.5)],
    ["", "-", pace(2)],
    ["problem", "t", sheet("problem")],
    ["outline", "o", sheet("outline")],
    ["glossary", "g", sheet("glossary")],
    ["help", "?", sheet("help")],
    ["save", "", () => player.quiz?.save()],
    ...LEVELS.map((level) => {
      const choose = () => {
        player.quizOn = false;
        player.setLevel(level);
      };
      return /** @type {Command} */ ([level, level[0], choose]);
    }),
  ];
}

/** @param {Player} player */
export function listen(player) {
  const commands = commandsOf(player);
  /** @param {string} key */
  const answer = (key) => {
    const taken = player.quizOn && player.quiz?.answer(key.toLowerCase());
    if (taken) player.draw();
    return taken;
  };

  document.addEventListener("keydown", (event) => {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const from = event.target instanceof Element ? event.target : document.body;
    // AltGr, with which some keyboards type a bracket, counts as Ctrl and Alt together.
    const chord = event.metaKey || (event.ctrlKey !== event.altKey && !"[]".includes(key));
    const theirs = from.closest("input, select, textarea, [contenteditable], dialog");
    const presses = key === " " && from.matches("button:focus-visible") && from !== clicked;
    if (!player.loaded || event.defaultPrevented || chord || theirs || presses) return;
    if (key === "Escape" && !byId("tip").hidden) {
      byId("tip").hidden = true;
      return;
    }
    const command = commands.find(([, wanted]) => wanted === key);
    const answered = answer(key);
    // A slip among the letters of the options must not end the quiz.
    if (!answered && !(player.quizOn && /^[a-d]$/.test(key))) command?.[2]();
    if (answered || command) event.preventDefault();
  });

  /** After a click with the mouse, space still plays. @type {Element | null} */
  let clicked = null;
  document.addEventListener("click", (event) => {
    if (!player.loaded || !(event.target instanceof Element)) return;
    const { target: from } = event;
    clicked = event.detail ? from.closest("button") : null;
    if (!from.closest("#player")) return;
    /** @param {string} name */
    const data = (name) => from.closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? "";
    const id = data("action") || data("sheet") || data("level") || from.closest("button")?.id;
    if (id) commands.find(([name]) => name === id)?.[2]();
    else if (data("option")) answer(data("option"));
    else if (data("epoch")) player.goToEpoch(Number(data("epoch")));
    else if (data("target"))
      player.select(data("target") === player.selected ? "" : data("target"));
    else if (data("pass")) {
      player.level = "pass";
      player.goTo({ kind: "pass", phase: Number(data("pass")) });
    } else if (data("tab")) {
      player.tab = data("tab");
      player.draw();
    } else if (from.closest("#map")) {
      const detail = {
        items: player.recording.data.map?.items,
        weights: player.drawn?.weightsAt?.(event),
      };
      if (detail.weights) player.dispatchEvent(new CustomEvent("map", { detail }));
    }
  });

  listenToSlider(player);
  // A redraw may have written the old position back since, so it is the event's address that counts.
  window.addEventListener(
    "hashchange",
    (event) => player.loaded && player.readAddress(event.newURL),
  );
  let size = "";
  new ResizeObserver(([{ contentRect }]) => {
    const before = size;
    size = `${contentRect.width} ${contentRect.height} ${innerWidth}`;
    if (before && before !== size) requestAnimationFrame(() => player.draw());
  }).observe(byId("picture"));
}

/** @param {Player} player */
function listenToSlider(player) {
  const slider = byId("scrub");
  /** @param {PointerEvent} event */
  const scrub = ({ clientX, pointerId }) => {
    if (!slider.hasPointerCapture(pointerId) || player.quizOn) return;
    const { left, width } = slider.getBoundingClientRect();
    const stop = player.drawn?.timeline.nearest(player.stops, (clientX - left) / width);
    player.pause();
    if (stop && stop !== player.stop) player.goTo(stop);
  };
  slider.addEventListener("pointerdown", (event) => {
    slider.setPointerCapture(event.pointerId);
    scrub(event);
  });
  slider.addEventListener("pointermove", scrub);
}
