// The pointer on the run's chart: the wheel zooms, a drag pans, and a click opens an epoch.

import { byId, clamp, pointIn } from "../dom.js";

/** @import { Player } from "../player.js" */

const LEAST_DRAG = 5; // a shorter move is a click
const PULL = 8; // the distance within which a click finds an epoch that a saved page holds

/** @param {Player} player */
export function listenToSearch(player) {
  const [chart, { search }] = [byId("run"), player];
  /** @type {{x: number, dragged: boolean} | undefined} */
  let press;
  /** @param {MouseEvent} event */
  const at = (event) => pointIn(byId("run-chart"), event);
  /** @param {number} by a length in the chart */
  const columnsIn = (by) => search.columnAt(by) - search.columnAt(0);
  /** @param {number} x */
  const columnAt = (x) => {
    const { last } = search.run.columns;
    const place = clamp(search.columnAt(x), search.from, search.to - 1e-6);
    /** @param {number} column */
    const away = (column) => Math.abs(column + 0.5 - place);
    const near = (search.overview.held ?? [])
      .map((k) => last.indexOf(k))
      .filter((column) => column >= 0 && away(column) < columnsIn(PULL))
      .sort((a, b) => away(a) - away(b));
    return near[0] ?? Math.floor(place);
  };

  chart.onpointerdown = (event) => {
    if (event.button) return;
    press = { x: at(event).x, dragged: false };
    chart.setPointerCapture(event.pointerId);
  };
  chart.onpointermove = (event) => {
    if (player.level !== "search") return;
    const { x, y } = at(event);
    if (press && (press.dragged || Math.abs(x - press.x) > LEAST_DRAG)) {
      search.pan(columnsIn(press.x - x));
      press = { x, dragged: true };
    }
    search.pointed = { column: columnAt(x), y };
    search.draw();
  };
  chart.onpointerup = (event) => {
    const isClick = press && !press.dragged;
    press = undefined;
    if (!isClick) return;
    player.pause();
    player.showSearch(search.epochIn(columnAt(at(event).x)));
    search.open();
  };
  chart.onpointerleave = () => {
    press = search.pointed = undefined;
    if (player.level === "search") search.draw();
  };
  chart.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaMode ? 30 : 1; // some browsers count in lines
    search.pan(columnsIn(event.deltaX * pixels));
    search.zoom(2 ** ((event.deltaY * pixels) / 300), search.columnAt(at(event).x));
  };
}
