// The Keep panel: the run on show as files, as a command and as Python.

import { button, copyText, hint, make, refill, row } from "../../core/elements.js";
import { addPanel } from "../../core/registry.js";

/** @import { Lab } from "../../core/lab.js" */

class ExportPanel {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    this.repeats = make("div");
    /** @type {(label: string, words: string, ...kinds: string[]) => HTMLElement} */
    const files = (label, words, ...kinds) => {
      const savers = kinds.map((kind) => this.saver(kind, label));
      return row(make("span", {}, label, make("small", {}, words)), ...savers);
    };
    this.element = make(
      "div",
      { className: "lab-keep lab-scroll" },
      files("The player", "one file that works offline", "html"),
      files("The search", "every epoch, for augnet play or lab", "search"),
      files("The trace", "every signal of this run", "jsonl"),
      files("The problem", "as a table, or as data", "csv", "xlsx", "json"),
      lab.transport.hasAddress && this.linkRow(),
      this.repeats,
    );
  }

  linkRow() {
    const copy = async () => {
      await this.lab.address.write();
      copier.textContent = (await copyText(location.href)) ? "Copied" : "Copy the address";
    };
    const copier = button("Copy", copy, { "aria-label": "Copy: The link", "aria-live": "polite" });
    const words = make("small", {}, "problem, method, changes, pin and step");
    return row(make("span", {}, "The link", words), copier);
  }

  /** @param {string} kind @param {string} label */
  saver(kind, label) {
    const { requests, status, transport } = this.lab;
    const save = () =>
      requests.ask(
        { do: "download", recipe: this.lab.history.good, kind },
        ({ name, content, error }) => {
          if (error) return status.warn(error);
          const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
          transport.download(name, new Blob([bytes], { type: "application/octet-stream" }));
        },
        { doing: "Writing" },
      );
    const suffix = kind === "search" ? "jsonl" : kind;
    return button(`.${suffix}`, save, {
      "aria-label": `Download ${label.toLowerCase()} as .${suffix}`,
    });
  }

  refresh() {
    const { requests, history, status } = this.lab;
    requests.ask({ do: "repeat", recipe: history.good }, (reply) => {
      if (reply.error) return status.warn(reply.error);
      const command = this.snippet("The command", reply.command);
      refill(this.repeats, ...command, ...this.snippet("In Python", reply.python));
    });
  }

  /** @param {string} heading @param {{text: string, note: string}} snippet */
  snippet(heading, { text, note }) {
    const copy = async () => {
      copier.textContent = (await copyText(text)) ? "Copied" : "Select and copy it";
    };
    const copier = button("Copy", copy, {
      "aria-label": `Copy: ${heading}`,
      "aria-live": "polite",
    });
    return [row(make("h3", {}, heading), copier), make("pre", {}, text), note && hint(note)];
  }
}

addPanel({
  name: "Keep",
  order: 90,
  hint: "Keep this run",
  icon: "M12 3v12M7 10l5 5 5-5M4 20h16",
  create: (lab) => new ExportPanel(lab),
});
