// The column of buttons beside the player (the rail), and the drawer that shows the open panel.

import { button, html, put, setAttributes, svg } from "../../../view/player/web/dom.js";
import { cross, row } from "./elements.js";

/** @import { Lab } from "./lab.js" */

const UNDO = { hint: "Undo (Ctrl+Z)", icon: "M9 5 4 10l5 5M4 10h11a4.5 4.5 0 0 1 0 9h-3" };
const REDO = { hint: "Redo (Ctrl+Shift+Z)", icon: "m15 5 5 5-5 5M20 10H9a4.5 4.5 0 0 0 0 9h3" };

export class Sidebar {
  /** @type {Map<string | null, HTMLButtonElement>} */
  buttons = new Map();
  heading = html("h2#lab-heading.fill", { tabindex: -1 });
  body = html("div.lab-body.column.fill");
  drawer = html("section#lab-drawer.column.fill", { "aria-labelledby": "lab-heading" });

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    for (const [name, panel] of lab.panels)
      this.addButton(name, panel, () => (panel.press ? panel.press() : this.toggle(name)));
    this.undo = this.addButton("Undo", UNDO, () => lab.move("past"));
    this.redo = this.addButton("Redo", REDO, () => lab.move("future"));
    const close = cross("Close the panel", () => this.toggle(null), { title: "Close (Esc)" });
    this.drawer.append(row(this.heading, close), this.body);
    const side = html("aside#lab-side.column", { "aria-label": "Lab panel" });
    const rail = html("nav#lab-rail.column", { "aria-label": "Lab" }, ...this.buttons.values());
    document.body.prepend(rail, put(side, this.drawer, lab.status.element));
    document.addEventListener("keydown", (event) => this.press(event), true);
    // In a panel the space bar presses; elsewhere it plays.
    this.drawer.onkeydown = (event) => {
      if (event.key === " " && event.target !== this.heading) event.stopPropagation();
    };
  }

  /** @param {string} name @param {typeof UNDO} look @param {() => void} onclick */
  addButton(name, { hint: title, icon: d }, onclick) {
    const icon = svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d }));
    const element = button([icon, html("span", name)], onclick, { title });
    this.buttons.set(name, element);
    return element;
  }

  /** Open a panel's drawer, or close it if it is the open one. @param {string | null} name */
  toggle(name) {
    const before = this.lab.work.panel;
    this.lab.open(name === before ? null : name);
    (this.lab.panel ? this.heading : this.buttons.get(before))?.focus();
  }

  draw() {
    const { panel, panels, work } = this.lab;
    for (const [name, each] of panels) {
      const element = /** @type {Element} */ (this.buttons.get(name));
      const isOpen = each.element && each === panel;
      setAttributes(element, { "aria-expanded": isOpen, "aria-pressed": each.isPressed });
    }
    this.undo.ariaDisabled = String(!this.lab.canMove("past"));
    this.redo.ariaDisabled = String(!this.lab.canMove("future"));
    this.drawer.hidden = !panel;
    document.documentElement.dataset.lab = panel ? "open" : "closed";
    document.documentElement.classList.toggle("lab-roomy", Boolean(panel?.isRoomy));
    if (!panel || this.body.firstChild === panel.element) return;
    put(this.heading, work.panel);
    put(this.body, panel.element);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const target = event.target instanceof Element ? event.target : null;
    if (target?.closest("dialog")) return;
    const key = event.key?.toLowerCase();
    if (key === "escape" && this.drawer.contains(target)) this.toggle(null);
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
    if (target instanceof HTMLTextAreaElement) return; // an editor has its own undo
    event.preventDefault();
    this.lab.move(key === "y" || event.shiftKey ? "future" : "past");
  }
}
