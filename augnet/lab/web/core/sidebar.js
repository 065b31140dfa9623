// The column of buttons beside the player (the rail), and the drawer that shows the open panel.

import { cross, make, refill, row, shape } from "./elements.js";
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
    this.addButton(UNDO, () => lab.undo(-1));
    this.addButton(REDO, () => lab.undo(1));
    this.heading = make("h2", { id: "lab-heading", tabIndex: -1 });
    this.body = make("div", { className: "lab-body" });
    const close = cross("Close the panel", () => this.close(), { title: "Close (Esc)" });
    this.drawer = make("section", { id: "lab-drawer", "aria-labelledby": "lab-heading" });
    this.drawer.append(row(this.heading, close), this.body);
    this.side = make("div", { id: "lab-side", "aria-label": "Lab panel" });
    this.side.append(this.drawer, lab.status.element);
    this.rail = make("nav", { id: "lab-rail", "aria-label": "Lab" });
    this.rail.append(...Object.values(this.buttons));
    document.body.prepend(this.rail, this.side);
    document.addEventListener("keydown", (event) => this.press(event), true);
    // In a panel the space bar presses; elsewhere it plays.
    this.drawer.addEventListener(
      "keydown",
      (event) => event.key === " " && event.target !== this.heading && event.stopPropagation(),
    );
  }

  /** @param {typeof UNDO} spec @param {() => void} onclick */
  addButton({ name, hint: title, icon: d }, onclick) {
    const icon = shape("svg", ICON, shape("path", { d }));
    const label = make("span", {}, name);
    this.buttons[name] = make("button", { type: "button", title, onclick }, icon, label);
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
    this.buttons[this.lab.history.notes.panel]?.focus();
    this.lab.open(null);
  }

  draw() {
    const { history, panel, panels } = this.lab;
    for (const [name, each] of Object.entries(panels)) {
      if (!each.press) this.buttons[name].ariaExpanded = String(each === panel);
      else if ("isPressed" in each) this.buttons[name].ariaPressed = String(each.isPressed);
    }
    this.buttons.Undo.ariaDisabled = String(!history.canMove(-1));
    this.buttons.Redo.ariaDisabled = String(!history.canMove(1));
    this.drawer.hidden = !panel;
    this.side.role = panel?.isWide ? "main" : "complementary";
    this.heading.ariaLevel = panel?.isWide ? "1" : "2";
    const { dataset, classList } = document.documentElement;
    dataset.lab = !panel ? "closed" : panel.isWide ? "wide" : "open";
    classList.toggle("lab-roomy", Boolean(panel?.isRoomy));
    if (!panel || this.body.firstChild === panel.element) return;
    this.heading.textContent = history.notes.panel;
    refill(this.body, panel.element);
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
    this.lab.undo(key === "y" || event.shiftKey ? 1 : -1);
  }
}
