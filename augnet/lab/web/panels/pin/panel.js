// The pinned run and the current one, side by side in a strip below the player.

import { ValueScale, valuesByEpoch } from "../../../../view/player/web/charts/value_chart.js";
import { button, html, put, svg } from "../../../../view/player/web/dom.js";
import { addPanel } from "../../core/registry.js";

/** @import { Lab } from "../../core/lab.js" */
/** @import { Message } from "../../core/transports.js" */

/** @typedef {{apart: string, outcome: string, points: [k: number, value: number][]}} Side */

const [WIDTH, HEIGHT, MARGIN] = [240, 84, 8];
const LINK = { class: "link" };
/** @param {any} work which has a pinned run */
const swapped = ({ recipe, pinned }) => ({ recipe: pinned, pinned: recipe });

class PinStrip {
  hint = "Pin this run, and set the next beside it";
  icon = "M8 3h8M9 3v7l-3 4h12l-3-4V3M12 14v7";
  words = html("div.lab-sides.fill", { "aria-live": "polite" });
  chart = html("div.lab-chart");
  go = button("Go there", () => this.goThere(), LINK);

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    const swap = button("Swap", () => lab.edit(swapped(lab.work)), LINK);
    const unpin = button("Unpin", () => this.press(), LINK);
    const actions = html("div.lab-actions", this.go, swap, unpin);
    const properties = { "aria-label": "Pinned run and this one", hidden: true };
    this.strip = html("section#lab-pin.row", properties, this.words, this.chart, actions);
    document.body.append(this.strip);
  }

  get isPressed() {
    return this.lab.work.pinned !== null;
  }

  press() {
    const { work, view } = this.lab;
    const onShow = view.isSettled ? view.shown?.recipe : work.recipe;
    this.lab.edit({ pinned: work.pinned ? null : onShow });
  }

  goThere() {
    const at = this.result?.reply.at;
    this.lab.note({ place: this.lab.view.placeOf(at, at[2] ? "pass" : "epoch") });
  }

  draw() {
    const { work, view, requests, isDragging } = this.lab;
    this.strip.hidden = !work.pinned;
    if (!work.pinned) return;
    /** @param {Message} reply */
    const hear = ({ sides, sentence, k, label, error }) => {
      const verdict = html("p", { class: { fault: error } }, error ?? sentence);
      put(this.words, sides?.flatMap(sideWords), verdict);
      put(this.chart, label && chart(sides, k, label));
    };
    const command = { do: "compare", pinned: work.pinned, recipe: view.shown?.recipe };
    const isWanted = view.isCurrent || isDragging;
    this.result = isWanted ? requests.result(command, hear, { doing: "Comparing" }) : undefined;
    this.go.disabled = !this.result?.reply.at;
    this.strip.classList.toggle("lab-outdated", !isDragging && this.result?.state !== "done");
  }
}

/** @param {Side} side @param {number} index */
function sideWords({ apart, outcome }, index) {
  const name = html("b", { class: `lab-side-${index}` }, index ? "● This run" : "○ Pinned");
  return [name, ...[apart, outcome].map((title) => html("span.clipped", { title }, title))];
}

/**
 * The value of each epoch in both runs, with a line where they part.
 * @param {Side[]} sides
 * @param {number | null} parted
 * @param {string} title
 */
function chart(sides, parted, title) {
  const all = sides.flatMap((side) => side.points.map(([, value]) => value));
  const scale = new ValueScale(all, [], 5, HEIGHT - 3 * MARGIN);
  const epochs = Math.max(1, ...sides.map((side) => side.points.at(-1)?.[0] ?? 1));
  const x = (/** @type {number} */ k) =>
    MARGIN + ((WIDTH - 2 * MARGIN) * (k - 1)) / (epochs - 1 || 1);
  const lines = sides.map((side, isCurrent) => {
    // The pinned run's points are hollow and larger, so that both show where the runs agree.
    const points = side.points.map(([k, value]) => ({ x: x(k), value, repeat: !isCurrent }));
    const radius = epochs > 40 ? 0 : 4.5 - 2.5 * isCurrent;
    return svg(`g.lab-side-${isCurrent}`, valuesByEpoch(points, scale, radius));
  });
  const parting = parted !== null && svg("path.rule", { d: `M${x(parted)} 0v${HEIGHT - 16}` });
  const whole = { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": title };
  const caption = svg("text.tick", { x: WIDTH / 2, y: HEIGHT - 2 }, title);
  return svg("svg", whole, parting, lines, caption);
}

addPanel("Pin", 40, PinStrip);
