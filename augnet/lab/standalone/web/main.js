// Entry point of the one-file lab: install the worker transport, and add the panel "Your rule".

import { addPanel } from "../../web/core/registry.js";
import { HeuristicPanel } from "./heuristic-panel.js";
import { WorkerTransport } from "./worker-transport.js";

Object.assign(window, { augnetHost: { transport: new WorkerTransport() } });
addPanel("Your rule", 70, HeuristicPanel);
