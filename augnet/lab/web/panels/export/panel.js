// The Keep panel: the run on show as files, as a command and as Python.

import { button, bytesOf, html, put } from "../../../../view/player/web/dom.js";
import { copyText, hint, row } from "../../core/elements.js";
import { addPanel } from "../../core/registry.js";

/** @import { Lab } from "../../core/lab.js" */

class ExportPanel {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    this.repeats = html("div");
    /** @type {(label: string, words: string, ...kinds: string[]) => HTMLElement} */
    const files = (label, words, ...kinds) => {
      const savers = kinds.map((kind) => this.saver(kind, label));
      return row(html("span.fill", label, html("small", words)), savers);
    };
    this.element = html(
      "div.lab-keep.lab-scroll",
      files("The player", "one file that works offline", "html"),
      files("The search", "every epoch, for augnet play or lab", "search"),
      files("The trace", "every signal of this run", "jsonl"),
      files("The problem", "as a table, or as data", "csv", "xlsx", "json"),
      lab.transport.hasAddress && this.linkRow(),
      this.repeats,
    );
  }

  linkRow() {
    const link = () => this.lab.address.write().then(() => location.href);
    const words = html("small", "problem, method, changes, pin and step");
    return row(html("span.fill", "The link", words), copier("The link", link, "Copy the address"));
  }

  /** @param {string} kind @param {string} label */
  saver(kind, label) {
    const { requests, status, transport } = this.lab;
    const save = () =>
      requests.ask(
        { do: "download", recipe: this.lab.history.good, kind },
        ({ name, content, error }) => {
          if (error) return status.warn(error);
          const bytes = bytesOf(content);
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
      put(this.repeats, command, this.snippet("In Python", reply.python));
    });
  }

  /** @param {string} heading @param {{text: string, note: string}} snippet */
  snippet(heading, { text, note }) {
    const copy = copier(heading, () => text, "Select and copy it");
    return [row(html("h3.fill", heading), copy), html("pre", text), note && hint(note)];
  }
}

/** A button that copies, and says whether it could.
 * @param {string} what @param {() => string | Promise<string>} text @param {string} advice */
function copier(what, text, advice) {
  const copy = async () => put(element, (await copyText(await text())) ? "Copied" : advice);
  /** @type {HTMLButtonElement} */
  const element = button("Copy", copy, { "aria-label": `Copy: ${what}`, "aria-live": "polite" });
  return element;
}

addPanel({
  name: "Keep",
  order: 90,
  hint: "Keep this run",
  icon: "M12 3v12M7 10l5 5 5-5M4 20h16",
  create: (lab) => new ExportPanel(lab),
});
