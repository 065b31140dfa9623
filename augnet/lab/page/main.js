// Start the lab, once Python has said what it opens with.

import { Lab } from "./lab.js";
import { connect } from "./link.js";

/** @import { Message } from "./link.js" */

async function start() {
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
    if (reply.silence) say(reply.silence);
    else greeting = reply;
  };
  await link.send({ do: "hello", id: 1 }, hear).catch((error) => say(error.message));
  if (!greeting) return;
  const lab = new Lab(link, greeting, await stored);
  Object.assign(window, { lab });
  await lab.begin();
  if (!lab.pictures) say("There is no run to show yet.");
}

start();
