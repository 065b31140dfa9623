// The lab's frame round the player: a rail of buttons, and the drawer that they open.

import { cross, make, refill, row, shape } from "./parts.js";

/** @import { Lab } from "./lab.js" */

/** @type {Record<string, [hint: string, icon: string]>} */
const BUTTONS = {
  Problem: ["Edit the problem", "M3 5h18v14H3zM3 10h18M3 14.5h18M10 5v14"],
  Weights: ["Drag a weight, or change a signal", "M3 7h18M3 17h18M15 3.5v7M8 13.5v7"],
  Method: ["Change the method", "M12 21v-9M12 12 5 4M12 12l7-8M5 9V4h5M19 9V4h-5"],
  Pin: ["Pin this run, and set the next beside it", "M8 3h8M9 3v7l-3 4h12l-3-4V3M12 14v7"],
  "Beat the network": ["Pack by hand, then compare", "M6 21V4M6 5h13l-3 4 3 4H6"],
  Keep: ["Keep this run", "M12 3v12M7 10l5 5 5-5M4 20h16"],
  Undo: ["Undo (Ctrl+Z)", "M9 5 4 10l5 5M4 10h11a4.5 4.5 0 0 1 0 9h-3"],
  Redo: ["Redo (Ctrl+Shift+Z)", "m15 5 5 5-5 5M20 10H9a4.5 4.5 0 0 0 0 9h3"],
};
const ICON = { viewBox: "0 0 24 24", "aria-hidden": "true" };

export class Rail {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    /** @type {Record<string, () => void>} */
    const actions = {
      Pin: () => lab.pin.toggle(),
      Undo: () => lab.undo(-1),
      Redo: () => lab.undo(1),
    };
    /** @type {Record<string, HTMLButtonElement>} */
    this.buttons = {};
    for (const [name, [title, d]] of Object.entries(BUTTONS)) {
      const onclick = actions[name] ?? (() => this.toggle(name));
      const icon = shape("svg", ICON, shape("path", { d }));
      this.buttons[name] = make("button", { type: "button", title, onclick }, icon, name);
    }
    this.heading = make("h2", { id: "lab-heading", tabIndex: -1 });
    this.body = make("div", { className: "lab-body" });
    const close = cross("Close the panel", () => this.close(), { title: "Close (Esc)" });
    this.drawer = make("section", { id: "lab-drawer", "aria-labelledby": "lab-heading" });
    this.drawer.append(row(this.heading, close), this.body);
    this.side = make("div", { id: "lab-side", "aria-label": "Lab panel" });
    this.side.append(this.drawer, lab.status.element);
    const rail = make("nav", { id: "lab-rail", "aria-label": "Lab" });
    rail.append(...Object.values(this.buttons));
    document.body.prepend(rail, this.side);
    document.body.append(lab.pin.element);
    document.addEventListener("keydown", (event) => this.press(event), true);
    // In a panel the space bar presses; elsewhere it plays.
    this.drawer.addEventListener(
      "keydown",
      (event) => event.key === " " && event.target !== this.heading && event.stopPropagation(),
    );
  }

  /** @param {string} name */
  toggle(name) {
    if (this.lab.work.notes.panel === name) return this.close();
    this.lab.open(name);
    this.heading.focus();
  }

  close() {
    this.buttons[this.lab.work.notes.panel]?.focus();
    this.lab.open(null);
  }

  draw() {
    const { work, panel, panels } = this.lab;
    for (const name of Object.keys(panels))
      this.buttons[name].ariaExpanded = String(panels[name] === panel);
    this.buttons.Pin.ariaPressed = String(work.pinned !== null);
    this.buttons.Undo.ariaDisabled = String(!work.canMove(-1));
    this.buttons.Redo.ariaDisabled = String(!work.canMove(1));
    this.drawer.hidden = !panel;
    this.side.role = panel?.isWide ? "main" : "complementary";
    this.heading.ariaLevel = panel?.isWide ? "1" : "2";
    const { dataset, classList } = document.documentElement;
    dataset.lab = !panel ? "closed" : panel.isWide ? "wide" : "open";
    classList.toggle("lab-pinned", work.pinned !== null);
    const hasMany = panel === panels.Problem && work.recipe.table.resources.length > 3;
    classList.toggle("lab-many", hasMany);
    if (!panel || this.body.firstChild === panel.element) return;
    this.heading.textContent = work.notes.panel;
    refill(this.body, panel.element);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const key = event.key?.toLowerCase();
    if (key === "escape" && event.target instanceof Node && this.drawer.contains(event.target))
      this.close();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
    event.preventDefault();
    this.lab.undo(key === "y" || event.shiftKey ? 1 : -1);
  }
}
