// The status area: the run's result, the current warning, and a progress bar with Stop.

import { button, html, put } from "../../../view/player/web/dom.js";
import { cross, row } from "./elements.js";

const ESTIMATE_AFTER = 3000; // ms of work from which the time left is guessed

export class Status {
  /** When the work on show first reported a share, and that share. */
  began = { time: 0, share: 0 };

  /** @param {() => void} stop */
  constructor(stop) {
    this.verdict = html("p.lab-verdict");
    this.warning = html("div.lab-warning", { role: "alert" });
    this.doing = html("span");
    this.bar = html("progress.fill", { max: 1, "aria-label": "Progress" });
    this.progress = row(this.doing, this.bar, button("Stop", stop));
    this.progress.hidden = true;
    this.element = html("div#lab-status", this.progress, this.warning, this.verdict);
    this.said = "";
    this.owner = {};
  }

  /**
   * @param {string} text empty to take a warning away
   * @param {HTMLElement[]} actions
   */
  warn(text, ...actions) {
    if (text === this.said) return; // a screen reader would say it again
    this.said = text;
    const dismiss = cross("Dismiss", () => this.warn(""));
    const buttons = actions.length > 0 && row(actions);
    put(this.warning, text ? [html("p", text), dismiss, buttons] : []);
  }

  /**
   * @param {object} owner the work, which alone can hide it again
   * @param {{doing: string, share: number}} progress
   */
  show(owner, { doing, share }) {
    if (owner !== this.owner || !this.began.share) this.began = { time: performance.now(), share };
    this.owner = owner;
    this.progress.hidden = false;
    this.doing.textContent = doing + this.timeLeft(share);
    if (share) this.bar.value = share;
    else this.bar.removeAttribute("value");
  }

  /** Words for the time left, if that is a minute or more. @param {number} share */
  timeLeft(share) {
    const spent = performance.now() - this.began.time;
    const minutes = Math.round((spent * (1 - share)) / (share - this.began.share) / 60_000);
    const isKnown = spent > ESTIMATE_AFTER && share > this.began.share;
    return isKnown && minutes ? `, about ${minutes} min left` : "";
  }

  /** @param {object} owner */
  hide(owner) {
    if (owner === this.owner) this.progress.hidden = true;
  }
}
