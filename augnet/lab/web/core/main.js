// Entry point: connect to Python, ask for the initial state, and start the lab.

import { byId, put } from "../../../view/player/web/dom.js";
import { Lab } from "./lab.js";
import { connect } from "./transports.js";

/** @param {string} text */
const say = (text) => put(byId("headline"), text);
const transport = connect();
const stored = transport.recall();

/** @param {any} reply */
async function greeted(reply) {
  if (!reply.recipe) return say(reply.silence ?? reply.error);
  const lab = new Lab(transport, reply);
  Object.assign(window, { lab });
  lab.begin(await stored);
}

say("Waiting for Python…");
transport.send({ do: "hello", id: 1 }, greeted).catch((error) => say(error.message));
