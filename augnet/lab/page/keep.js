// The Keep panel: the run on show as files, as a command and as Python.

import { button, copyText, make, refill } from "./parts.js";

/** @import { Lab } from "./lab.js" */

export class KeepPanel {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    this.repeats = make("div");
    /** @type {(label: string, words: string, ...kinds: string[]) => HTMLElement} */
    const row = (label, words, ...kinds) =>
      make(
        "div",
        { className: "lab-row" },
        make("span", {}, label, make("small", {}, words)),
        ...kinds.map((kind) => this.saver(kind, label)),
      );
    this.element = make(
      "div",
      { className: "lab-keep lab-scroll" },
      row("The player", "one file that works offline", "html"),
      row("The trace", "every signal of this run", "jsonl"),
      row("The problem", "as a table, or as data", "csv", "xlsx", "json"),
      this.repeats,
    );
  }

  /**
   * @param {string} kind
   * @param {string} label
   */
  saver(kind, label) {
    const save = () =>
      this.lab.python.ask(
        { do: "download", recipe: this.lab.work.good, kind },
        ({ name, content, error }) => {
          if (error) return this.lab.status.warn(error);
          const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
          this.lab.link.download(name, new Blob([bytes], { type: "application/octet-stream" }));
        },
      );
    return button(`.${kind}`, save, {
      "aria-label": `Download ${label.toLowerCase()} as .${kind}`,
    });
  }

  refresh() {
    this.lab.python.ask(
      { do: "repeat", recipe: this.lab.work.good },
      ({ command, python, error }) => {
        if (error) return this.lab.status.warn(error);
        refill(
          this.repeats,
          ...this.snippet("The command", command),
          ...this.snippet("In Python", python),
        );
      },
    );
  }

  /**
   * @param {string} heading
   * @param {{text: string, note: string}} snippet
   */
  snippet(heading, { text, note }) {
    const copy = async () => {
      copier.textContent = (await copyText(text)) ? "Copied" : "Select and copy it";
    };
    const copier = button("Copy", copy, {
      "aria-label": `Copy: ${heading}`,
      "aria-live": "polite",
    });
    return [
      make("div", { className: "lab-row" }, make("h3", {}, heading), copier),
      make("pre", {}, text),
      note && make("p", { className: "lab-hint" }, note),
    ];
  }
}
