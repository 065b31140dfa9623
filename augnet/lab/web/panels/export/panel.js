// The Keep panel: the work as files, as a link, as a command and as Python.

import { button, bytesOf, download, html, put } from "../../../../view/player/web/dom.js";
import { copyText, hint, row } from "../../core/elements.js";
import { linkTo } from "../../core/link.js";
import { addPanel } from "../../core/registry.js";

/** @import { Lab } from "../../core/lab.js" */

const FILES = [
  ["The player", "one file that works offline", "html"],
  ["The search", "every epoch, for augnet play or lab", "search"],
  ["The trace", "every signal of this run", "jsonl"],
  ["The problem", "as a table, or as data", "csv", "xlsx", "json"],
];

class ExportPanel {
  hint = "Keep this run";
  icon = "M12 3v12M7 10l5 5 5-5M4 20h16";
  repeats = html("div");
  /** Each download waits for the one before, which it would otherwise replace. */
  saving = Promise.resolve();

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    const files = FILES.map(([label, words, ...kinds]) =>
      row(
        html("span.fill", label, html("small", words)),
        ...kinds.map((kind) => this.saver(kind, label)),
      ),
    );
    const link = async () => new URL(await linkTo(lab.work), location.href).href;
    const about = html("span.fill", "The link", html("small", "all that you have made here"));
    const last =
      lab.transport.hasAddress && row(about, copier("The link", link, "Copy the address"));
    this.element = html("div.lab-keep.lab-scroll", files, last, this.repeats);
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
    const suffix = kind === "search" ? ".jsonl" : `.${kind}`;
    return button(suffix, save, { "aria-label": `Download ${label.toLowerCase()} as ${suffix}` });
  }

  draw() {
    const { requests, view, work } = this.lab;
    /** @param {Record<string, any>} reply */
    const hear = ({ command, python, error }) =>
      put(this.repeats, error ?? [snippet("The command", command), snippet("In Python", python)]);
    const command = { do: "repeat", recipe: work.recipe };
    this.repeats.hidden = !view.isCurrent || requests.result(command, hear).state !== "done";
  }
}

/** @param {string} heading @param {{text: string, note: string}} snippet */
function snippet(heading, { text, note }) {
  const copy = copier(heading, () => text, "Select and copy it");
  return [row(html("h3.fill", heading), copy), html("pre", text), note && hint(note)];
}

/** A button that copies, and says whether it could.
 * @param {string} what @param {() => string | Promise<string>} text @param {string} advice */
function copier(what, text, advice) {
  const copy = async () => put(element, (await copyText(await text())) ? "Copied" : advice);
  /** @type {HTMLButtonElement} */
  const element = button("Copy", copy, { "aria-label": `Copy: ${what}`, "aria-live": "polite" });
  return element;
}

addPanel("Keep", 90, ExportPanel);
