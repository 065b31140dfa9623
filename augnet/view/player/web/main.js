// Start the player on the data that is stored in the page, if there is any.

import { listen } from "./controls.js";
import { byId, bytesOf } from "./dom.js";
import { installGuide } from "./guide/quiz.js";
import { letSwipesScroll, listenToWeights } from "./network/weight_sliders.js";
import { Player } from "./player.js";
import { listenToSearch } from "./search/pointer.js";
import { explainSymbols } from "./typesetting.js";

/** A long run is stored as base64 of gzip. @param {string} packed */
function unpack(packed) {
  const stream = new Blob([bytesOf(packed)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

async function start() {
  byId("no-script").remove();
  byId("player").hidden = false;
  const player = new Player();
  Object.assign(window, { player });
  listen(player);
  listenToWeights(player);
  letSwipesScroll();
  listenToSearch(player);
  installGuide(player);
  explainSymbols(() => (player.hidden.has("inspect") ? undefined : player.loaded?.data.glossary));
  const stored = JSON.parse(byId("data").textContent ?? "null");
  if (stored) player.load(typeof stored === "string" ? await unpack(stored) : stored);
}

start();
