// Entry point of the one-file lab: install the worker transport, and add the panel "Your rule".

import { addPanel } from "../../web/core/registry.js";
import { HeuristicPanel } from "./heuristic-panel.js";
import { WorkerTransport } from "./worker-transport.js";

const transport = new WorkerTransport();
Object.assign(window, { augnetHost: { transport } });
addPanel({
  name: "Your rule",
  order: 70,
  hint: "Write a heuristic in Python, and run it beside KMW",
  icon: "m8 7-5 5 5 5M16 7l5 5-5 5M14 4l-4 16",
  create: (lab) => new HeuristicPanel(lab, transport),
});
