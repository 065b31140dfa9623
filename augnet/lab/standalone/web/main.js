// Give the lab its link to the worker, and the panel that only the one-file lab has.

import { addPanel } from "../../web/core/registry.js";
import { HeuristicPanel } from "./heuristic-panel.js";
import { WorkerLink } from "./worker-link.js";

const link = new WorkerLink();
Object.assign(window, { augnetHost: { link } });
addPanel({
  name: "Your rule",
  order: 70,
  hint: "Write a heuristic in Python, and run it beside KMW",
  icon: "m8 7-5 5 5 5M16 7l5 5-5 5M14 4l-4 16",
  create: (lab) => new HeuristicPanel(lab, link),
});
