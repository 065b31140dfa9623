// The column of buttons beside the player (the rail), and the drawer that shows the open panel.

import { button, html, put, svg } from "../../../view/player/web/dom.js";
import { cross, row } from "./elements.js";
import { PANEL_SPECS } from "./registry.js";

/** @import { Lab } from "./lab.js" */

const UNDO = {
  name: "Undo",
  hint: "Undo (Ctrl+Z)",
  icon: "M9 5 4 10l5 5M4 10h11a4.5 4.5 0 0 1 0 9h-3",
};
const REDO = {
  name: "Redo",
  hint: "Redo (Ctrl+Shift+Z)",
  icon: "m15 5 5 5-5 5M20 10H9a4.5 4.5 0 0 0 0 9h3",
};
const ICON = { viewBox: "0 0 24 24", "aria-hidden": "true" };

export class Sidebar {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    /** @type {Record<string, HTMLButtonElement>} */
    this.buttons = {};
    for (const spec of PANEL_SPECS) this.addButton(spec, () => this.toggle(spec.name));
    this.addButton(UNDO, () => lab.move("past"));
    this.addButton(REDO, () => lab.move("future"));
    this.heading = html("h2#lab-heading.fill", { tabindex: -1 });
    this.body = html("div.lab-body.column.fill");
    const close = cross("Close the panel", () => this.close(), { title: "Close (Esc)" });
    this.drawer = html("section#lab-drawer.column.fill", { "aria-labelledby": "lab-heading" });
    this.drawer.append(row(this.heading, close), this.body);
    const side = html("aside#lab-side.column", { "aria-label": "Lab panel" });
    const rail = html("nav#lab-rail.column", { "aria-label": "Lab" }, Object.values(this.buttons));
    document.body.prepend(rail, put(side, this.drawer, lab.status.element));
    document.addEventListener("keydown", (event) => this.press(event), true);
    // In a panel the space bar presses; elsewhere it plays.
    this.drawer.onkeydown = (event) => {
      if (event.key === " " && event.target !== this.heading) event.stopPropagation();
    };
  }

  /** @param {typeof UNDO} spec @param {() => void} onclick */
  addButton({ name, hint: title, icon: d }, onclick) {
    const icon = svg("svg", ICON, svg("path", { d }));
    this.buttons[name] = button([icon, html("span", name)], onclick, { title });
  }

  /** @param {string} name */
  toggle(name) {
    const panel = this.lab.panels[name];
    if (panel.press) return panel.press();
    if (panel === this.lab.panel) return this.close();
    this.lab.open(name);
    this.heading.focus();
  }

  close() {
    this.buttons[this.lab.work.panel ?? ""]?.focus();
    this.lab.open(null);
  }

  draw() {
    const { work, panel, panels } = this.lab;
    for (const [name, each] of Object.entries(panels)) {
      if (!each.press) this.buttons[name].ariaExpanded = String(each === panel);
      else if ("isPressed" in each) this.buttons[name].ariaPressed = String(each.isPressed);
    }
    this.buttons.Undo.ariaDisabled = String(!this.lab.canMove("past"));
    this.buttons.Redo.ariaDisabled = String(!this.lab.canMove("future"));
    this.drawer.hidden = !panel;
    const { dataset, classList } = document.documentElement;
    dataset.lab = panel ? "open" : "closed";
    classList.toggle("lab-roomy", Boolean(panel?.isRoomy));
    if (!panel || this.body.firstChild === panel.element) return;
    this.heading.textContent = work.panel;
    put(this.body, panel.element);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const target = event.target instanceof Element ? event.target : null;
    if (target?.closest("dialog")) return;
    const key = event.key?.toLowerCase();
    if (key === "escape" && this.drawer.contains(target)) this.close();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
    if (target instanceof HTMLTextAreaElement) return; // an editor has its own undo
    event.preventDefault();
    this.lab.move(key === "y" || event.shiftKey ? "future" : "past");
  }
}
