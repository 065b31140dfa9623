// The status area: the run's result, the current warning, and a progress bar with Stop.

import { button, html, put, setAttributes } from "../../../view/player/web/dom.js";
import { cross, row } from "./elements.js";

const ESTIMATE_AFTER = 3000; // ms of work from which the time left is guessed

export class Status {
  verdict = html("p.lab-verdict");
  warning = html("div.lab-warning", { role: "alert" });
  doing = html("span");
  bar = html("progress.fill", { max: 1, "aria-label": "Progress" });
  /** Each work under way, with the time and the share at which it first reported one.
   * @type {Map<object, {time: number, share: number}>} */
  works = new Map();

  /** @param {() => void} stop */
  constructor(stop) {
    this.progress = html("div.row", { hidden: true }, this.doing, this.bar, button("Stop", stop));
    this.element = html("div#lab-status", this.progress, this.warning, this.verdict);
  }

  /** @param {string} text empty to take a warning away @param {HTMLElement[]} actions */
  warn(text, ...actions) {
    if (text === this.warning.firstChild?.textContent) return; // a screen reader would say it again
    const dismiss = cross("Dismiss", () => this.warn(""));
    put(this.warning, text && [html("p", text), dismiss, actions.length > 0 && row(actions)]);
  }

  /** @param {object} work @param {{doing: string, share: number}} progress */
  show(work, { doing, share }) {
    const [time, known] = [performance.now(), this.works.get(work)];
    const began = known?.share ? known : { time, share };
    const minutes = Math.round(
      ((time - began.time) * (1 - share)) / (share - began.share) / 60_000,
    );
    const isKnown = time - began.time > ESTIMATE_AFTER && share > began.share && minutes;
    this.works.set(work, began);
    this.progress.hidden = false;
    put(this.doing, doing, isKnown ? `, about ${minutes} min left` : "");
    setAttributes(this.bar, { value: share || null });
  }

  /** Stop stays in reach as long as any work goes on. @param {object} work */
  hide(work) {
    this.works.delete(work);
    this.progress.hidden = !this.works.size;
  }
}
