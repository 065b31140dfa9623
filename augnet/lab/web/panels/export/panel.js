// The Keep panel: the run on show as files, as a command and as Python.

import { button, bytesOf, download, html, put } from "../../../../view/player/web/dom.js";
import { copyText, hint, row } from "../../core/elements.js";
import { linkTo } from "../../core/link.js";
import { addPanel } from "../../core/registry.js";

/** @import { Lab } from "../../core/lab.js" */

class ExportPanel {
  /** Each download waits for the one before, which it would otherwise replace. */
  saving = Promise.resolve();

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
    const link = () => linkTo(this.lab.work).then((hash) => new URL(hash, location.href).href);
    const words = html("small", "all that you have made here");
    return row(html("span.fill", "The link", words), copier("The link", link, "Copy the address"));
  }

  /** @param {string} kind @param {string} label */
  saver(kind, label) {
    const save = () => {
      const command = { do: "download", recipe: this.lab.work.recipe, kind };
      this.saving = this.saving.then(async () => {
        const file = await this.lab.requests.reply(command, "Writing");
        if (file) download(file.name, new Blob([bytesOf(file.content)]));
      });
    };
    const suffix = kind === "search" ? "jsonl" : kind;
    return button(`.${suffix}`, save, {
      "aria-label": `Download ${label.toLowerCase()} as .${suffix}`,
    });
  }

  draw() {
    const { requests, view, work } = this.lab;
    /** @param {Record<string, any>} reply */
    const hear = ({ command, python, error }) => {
      if (error) put(this.repeats, html("p.fault", error));
      else
        put(this.repeats, this.snippet("The command", command), this.snippet("In Python", python));
    };
    const command = { do: "repeat", recipe: work.recipe };
    this.repeats.hidden = !view.isCurrent || requests.result(command, hear).state !== "done";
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
