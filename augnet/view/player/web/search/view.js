// The search level: which run and epoch are on show, how far it is zoomed, and its commands.

import { byId, clamp, describeSlider, fill, html, put, svg } from "../dom.js";
import { legendKey, prose } from "../typesetting.js";
import { drawItemGrid } from "./item_grid.js";
import { drawRunChart, drawRuns, plotArea } from "./run_chart.js";

/** @import { Player } from "../player.js" */
/** @import { Axis, Run } from "./types.js" */

const FEWEST_COLUMNS = 8; // at the closest zoom
const MOST_LINKS = 12; // to the epochs that a saved page holds
/** The legend's keys, each with its words, the flag of the columns that it explains, and its term. */
const LEGEND = /** @type {const} */ ([
  ["newPacking", "newPacking", "last", undefined],
  ["repeat", "foldedRepeats", "repeat", "repeat"],
  ["improvement", "improvement", "improved", undefined],
  ["reinforced", "reinforceKey", "reinforced", "RF"],
  ["backtracked", "backtrackKey", "backtracks", "BF"],
]);

export class SearchView {
  runIndex = 0;
  column = 0; // the cursor
  from = 0; // the columns on show, which need not be whole
  to = 1;
  weightsOn = false;
  /** What the pointer is over. @type {{column: number, y: number} | undefined} */ pointed;
  /** @type {Axis | undefined} */ axis;
  /** The run whose items Python has been asked for. @type {Run | undefined} */ asked;

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
  }

  get overview() {
    const { overview } = this.player.data;
    if (!overview) throw new Error("No epoch has ended yet.");
    return overview;
  }

  get run() {
    return this.overview.runs[this.runIndex];
  }

  /** The epoch at the cursor. */
  get k() {
    return this.epochIn(this.column);
  }

  get stride() {
    return Math.ceil((this.to - this.from) / 10);
  }

  /** A fold stands for its last epoch, unless a saved page holds another. @param {number} column */
  epochIn(column) {
    const { first, last } = this.run.columns;
    return this.overview.held?.find((k) => first[column] <= k && k <= last[column]) ?? last[column];
  }

  /** @param {number} k */
  runOf(k) {
    const { runs } = this.overview;
    return runs.findLast((run) => run.columns.first[0] <= k) ?? runs[0];
  }

  /** Begin on the best epoch of a new search. */
  reset() {
    if (!this.player.data.overview) return;
    this.runIndex = -1;
    this.showEpoch(this.overview.bestEpoch);
  }

  /** Put the cursor on an epoch, and bring it into view. @param {number} k */
  showEpoch(k) {
    const run = this.runOf(k);
    const runIndex = this.overview.runs.indexOf(run);
    if (runIndex !== this.runIndex) {
      Object.assign(this, { runIndex, from: 0, to: run.columns.last.length });
    }
    this.pointed = undefined;
    const column = run.columns.first.findLastIndex((first) => first <= k);
    this.column = Math.max(column, 0);
    this.pan(Math.min(this.column - this.from, 0) + Math.max(this.column + 1 - this.to, 0));
  }

  /** @param {number} number counted from 1 */
  showRun(number) {
    const run = this.overview.runs.find((one) => one.number === number);
    if (run) this.player.showSearch(run.bestEpoch);
  }

  /** @param {boolean} on */
  showWeights(on) {
    this.weightsOn = on;
    this.player.draw();
  }

  /** Move the cursor, and at a run's end go on to the next. @param {number} by columns */
  move(by) {
    const { last } = this.run.columns;
    const column = clamp(this.column + by, 0, last.length - 1);
    const beyond = this.overview.runs[this.runIndex + Math.sign(by)]?.columns.last;
    const k = column === this.column ? beyond?.at(by > 0 ? 0 : -1) : last[column];
    if (k !== undefined) this.player.showSearch(k);
    return k !== undefined;
  }

  /** @param {number} by columns */
  pan(by) {
    const shift = clamp(by, -this.from, this.run.columns.last.length - this.to);
    this.from += shift;
    this.to += shift;
  }

  /** @param {number} factor on the count of columns @param {number} about the one that stays put */
  zoom(factor, about = this.column + 0.5) {
    const [count, span] = [this.run.columns.last.length, this.to - this.from];
    const wanted = clamp(span * factor, Math.min(FEWEST_COLUMNS, count), count);
    this.from = clamp(about - ((about - this.from) * wanted) / span, 0, count - wanted);
    this.to = this.from + wanted;
    this.draw();
  }

  /** Open the epoch at the cursor, at the epoch level. */
  open() {
    const { player, k } = this;
    // Where a lesson hides the levels, there would be no way back.
    if (player.hidden.has("levels") || !player.canOpen(k)) return;
    player.goToAnchor({ kind: "epoch", k }, "epoch");
  }

  /** The epoch before or after `k` that can be opened.
   * @param {number} k @param {number} direction @param {boolean} repeats whether folds are open */
  neighbour(k, direction, repeats) {
    const { held, runs, isComplete } = this.overview;
    const epochs = held ?? runs.flatMap((run) => run.columns.last);
    const next = direction > 0 ? epochs.find((one) => one > k) : epochs.findLast((one) => one < k);
    return next !== undefined && repeats && isComplete && !held ? k + Math.sign(direction) : next;
  }

  /** The epochs of the next improvement and the next backtrack.
   * @param {number} k @param {boolean} opening whether only those count that can be opened */
  jumps(k, opening) {
    /** @param {"improved" | "backtracks"} flag */
    const next = (flag) =>
      this.overview.runs
        .flatMap(({ columns }) => columns.last.filter((_, column) => columns[flag][column]))
        .find((one) => one > k && (!opening || this.player.canOpen(one)));
    return { improvement: next("improved"), backtrack: next("backtracks") };
  }

  /** The column at a place across the chart, with its fraction. @param {number} x */
  columnAt(x) {
    const { left = 0, pitch = 1 } = this.axis ?? {};
    return this.from + (x - left) / pitch;
  }

  draw() {
    const { run, overview, player, from, to } = this;
    const { data } = player;
    this.drawTexts();
    const references = data.references.filter(
      ({ term }) => term === "greedy" || (term !== "AugNN" && !player.hidden.has("optimum")),
    );
    const isAlone = overview.runs.length === 1;
    if (!isAlone) drawRuns(data, overview, run, references);

    const { height, left, right } = plotArea(byId("run-chart"));
    const pitch = (right - left) / (to - from);
    /** @param {number} column */
    const x = (column) => left + (column + 0.5 - from) * pitch;
    const axis = { left, right, from, to, pitch, x, cursor: this.column };
    this.axis = axis;
    const split = height * (run.variesAlpha ? 0.55 : 0.48);
    const box = { top: split, bottom: height };
    const byWeight = this.weightsOn && Boolean(run.items?.range);
    const grid = drawItemGrid(data, run, axis, box, byWeight, this.pointed?.y);
    /** @param {number | undefined} column @param {string} name */
    const line = (column, name) =>
      column !== undefined &&
      from <= column + 0.5 &&
      column + 0.5 <= to &&
      svg("path", { class: name, d: `M${x(column)} 0V${grid.end}` });
    put(
      byId("run-chart"),
      grid.parts,
      line(this.pointed?.column, "pointed"),
      line(this.column, "cursor"),
      drawRunChart(data, run, axis, split, isAlone ? references : [], overview.held ?? []),
    );
    this.drawReadout(grid.pointedItem);
    if (!run.items && this.asked !== run) this.fetchItems(run);
  }

  /** @param {Run} run */
  async fetchItems(run) {
    this.asked = run;
    const reply = await this.player.source?.({ run: run.number }).catch(() => null);
    if (this.asked === run) this.asked = undefined;
    if (!reply) return;
    run.items = reply.items;
    if (this.player.level === "search") this.draw();
  }

  drawTexts() {
    const { run, overview, player } = this;
    const { data } = player;
    const { held } = overview;
    byId("all-runs").hidden = overview.runs.length === 1;
    put(byId("search-verdict"), prose(data, overview.verdict));
    put(byId("run-title"), html("b", run.title), " ", run.sentence);
    byId("as-packed").setAttribute("aria-pressed", String(!this.weightsOn));
    byId("as-weights").setAttribute("aria-pressed", String(this.weightsOn));
    byId("as-weights").toggleAttribute("disabled", run.items?.range === null);
    const keys = LEGEND.map(([mark, words, flag, term]) => {
      const occurs = overview.runs.some(({ columns }) => columns[flag].some(Boolean));
      return occurs && legendKey(mark, data.words[words], term);
    });
    put(byId("run-legend"), keys);
    byId("held").hidden = !held;
    if (!held || byId("held").hasChildNodes()) return;
    const links = held.map((k) => html("button.link", { "data-epoch": k }, k));
    const few = held.length <= MOST_LINKS;
    const lead = fill(data.words[few ? "heldFew" : "heldMany"], { count: held.length });
    put(byId("held"), lead, few ? links : [], " ", data.words.heldRest);
  }

  /** Say what happened in the epoch at the pointer, or else at the cursor. @param {number} [item] */
  drawReadout(item) {
    const { words, problem } = this.player.data;
    const { columns, variesAlpha } = this.run;
    const column = this.pointed?.column ?? this.column;
    const [first, last] = [columns.first[column], columns.last[column]];
    const count = columns.backtracks[column];
    const value = [...new Set([columns.low[column], columns.high[column]])].join("–");
    const text = [
      fill(first === last ? words.oneEpoch : words.foldedEpochs, { first, last, value }),
      columns.improved[column] && words.improvement,
      columns.repeat[column] && first === last && words.repeat,
      variesAlpha && `α = ${columns.alpha[column]}`,
      columns.reinforced[column] && words.thenReinforced,
      count && fill(first < last ? words.backtracksWithin : words.thenBacktracked, { count }),
      item !== undefined && problem.called[item],
    ]
      .filter(Boolean)
      .join(" · ");
    byId("readout").textContent = text;
    const canOpen = this.player.canOpen(this.k);
    byId("open-epoch").textContent = fill(canOpen ? words.openEpoch : words.notHeld, { k: this.k });
    byId("open-epoch").toggleAttribute("disabled", !canOpen);
    describeSlider("run", this.column, columns.last.length, text);
  }
}
