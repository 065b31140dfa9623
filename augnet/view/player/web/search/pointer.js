// The pointer on the run's chart: the wheel zooms, a drag pans, and a click opens an epoch.

import { byId, clamp } from "../dom.js";

/** @import { Player } from "../player.js" */

const LEAST_DRAG = 5; // pixels; a shorter move is a click
const PULL = 8; // pixels within which a click finds an epoch that a saved page holds

/** @param {Player} player */
export function listenToSearch(player) {
  const [chart, { search }] = [byId("run"), player];
  /** @type {{x: number, dragged: boolean} | undefined} */
  let press;
  /** @param {number} clientX */
  const placeAt = (clientX) => {
    const { left, width } = chart.getBoundingClientRect();
    return search.columnAt((clientX - left) / width);
  };
  /** @param {number} clientX */
  const columnAt = (clientX) => {
    const { last } = search.run.columns;
    const place = clamp(placeAt(clientX), search.from, search.to - 1e-6);
    const reach = placeAt(clientX + PULL) - placeAt(clientX);
    const near = (search.overview.held ?? [])
      .map((k) => last.indexOf(k))
      .filter((column) => column >= 0 && Math.abs(column + 0.5 - place) < reach)
      .sort((a, b) => Math.abs(a + 0.5 - place) - Math.abs(b + 0.5 - place));
    return near[0] ?? Math.floor(place);
  };

  chart.addEventListener("pointerdown", ({ clientX, pointerId, button }) => {
    if (button) return;
    press = { x: clientX, dragged: false };
    chart.setPointerCapture(pointerId);
  });
  chart.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (player.level !== "search") return;
    if (press && (press.dragged || Math.abs(clientX - press.x) > LEAST_DRAG)) {
      search.pan(placeAt(press.x) - placeAt(clientX));
      press = { x: clientX, dragged: true };
    }
    const { top, height } = chart.getBoundingClientRect();
    search.pointed = { column: columnAt(clientX), y: (clientY - top) / height };
    search.draw();
  });
  chart.addEventListener("pointerup", ({ clientX }) => {
    const isClick = press && !press.dragged;
    press = undefined;
    if (!isClick) return;
    player.pause();
    player.showSearch(search.epochIn(columnAt(clientX)));
    search.open();
  });
  chart.addEventListener("pointerleave", () => {
    press = search.pointed = undefined;
    if (player.level === "search") search.draw();
  });
  chart.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const { clientX, deltaX, deltaY, deltaMode } = event;
      const pixels = deltaMode ? 30 : 1; // some browsers count in lines
      search.pan(placeAt(clientX + deltaX * pixels) - placeAt(clientX));
      search.zoom(2 ** ((deltaY * pixels) / 300), placeAt(clientX));
    },
    { passive: false },
  );
}
