// Entry point: connect to Python, ask for the initial state, and start the lab.

import { Lab } from "./lab.js";
import { connect } from "./transports.js";

/** @import { Message } from "./transports.js" */

async function startLab() {
  const transport = connect();
  const headline = document.getElementById("headline");
  /** @param {string} text */
  const say = (text) => headline?.replaceChildren(text);
  say("Waiting for Python…");
  /** @type {any} */
  let greeting;
  const stored = transport.recall();
  /** @param {Message} reply */
  const hear = (reply) => {
    if (reply.silence || reply.error) say(reply.silence ?? reply.error);
    else greeting = reply;
  };
  await transport.send({ do: "hello", id: 1 }, hear).catch((error) => say(error.message));
  if (!greeting) return;
  const lab = new Lab(transport, greeting);
  Object.assign(window, { lab });
  await lab.begin(await stored);
}

startLab();
