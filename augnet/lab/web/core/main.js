// Start the lab, once Python has said what it opens with.

import { Lab } from "./lab.js";
import { connect } from "./links.js";

/** @import { Message } from "./links.js" */

async function startLab() {
  const link = connect();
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
  const lab = new Lab(link, greeting, await stored);
  Object.assign(window, { lab });
  await lab.begin();
  if (!lab.pictures) say("There is no run to show yet.");
}

startLab();
