// Start the lab, once Python has said what it opens with.

import { Lab } from "./lab.js";
import { connect } from "./links.js";
import { addPanel } from "./registry.js";

/** @import { Link, Message } from "./links.js" */
/** @import { PanelSpec } from "./registry.js" */

/**
 * @typedef {object} Host What an earlier script of the page may put in `window.augnetHost`.
 * @property {Link} [link] its own way to Python
 * @property {PanelSpec[]} [panels]
 * @property {(lab: Lab) => void} [ready] called before the first run
 */

async function startLab() {
  /** @type {Host} */
  const host = Reflect.get(window, "augnetHost") ?? {};
  const link = connect(host.link);
  const headline = document.getElementById("headline");
  /** @param {string} text */
  const say = (text) => headline?.replaceChildren(text);
  say("Waiting for Python…");
  /** @type {any} */
  let greeting;
  const stored = link.recall();
  /** @param {Message} reply */
  const hear = (reply) => {
    if (reply.silence || reply.error) say(reply.silence ?? reply.error);
    else greeting = reply;
  };
  await link.send({ do: "hello", id: 1 }, hear).catch((error) => say(error.message));
  if (!greeting) return;
  for (const spec of host.panels ?? []) addPanel(spec);
  const lab = new Lab(link, greeting, await stored);
  Object.assign(window, { lab });
  host.ready?.(lab);
  await lab.begin();
  if (!lab.pictures) say("There is no run to show yet.");
}

startLab();
