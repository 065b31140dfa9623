// The status area: the run's result, the current warning, and a progress bar with Stop.

import { button, cross, make, refill, row } from "./elements.js";

export class Status {
  /** @param {() => void} stop */
  constructor(stop) {
    this.verdict = make("p", { className: "lab-verdict" });
    this.warning = make("div", { className: "lab-warning", role: "alert" });
    this.doing = make("span");
    this.bar = make("progress", { max: 1, "aria-label": "Progress" });
    this.progress = row(this.doing, this.bar, button("Stop", stop));
    this.progress.hidden = true;
    this.element = make("div", { id: "lab-status" }, this.progress, this.warning, this.verdict);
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
    const buttons = actions.length > 0 && row(...actions);
    refill(this.warning, ...(text ? [make("p", {}, text), dismiss, buttons] : []));
  }

  /**
   * @param {object} owner the work, which alone can hide it again
   * @param {{doing: string, share: number}} progress
   */
  show(owner, { doing, share }) {
    this.owner = owner;
    this.progress.hidden = false;
    this.doing.textContent = doing;
    if (share) this.bar.value = share;
    else this.bar.removeAttribute("value");
  }

  /** @param {object} owner */
  hide(owner) {
    if (owner === this.owner) this.progress.hidden = true;
  }
}
