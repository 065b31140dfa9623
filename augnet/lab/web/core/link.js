// The student's work as a link: the player's place and then, after `lab=`, the rest as JSON, with
// zlib, in URL-safe base64. The lesson's answers stay out of it.

import { addressOf, parseAddress } from "../../../view/player/web/address.js";
import { bytesOf } from "../../../view/player/web/dom.js";
import { checked, START, TYPED_RULE, UNTOUCHED } from "./work.js";

/** @import { Greeting } from "./lab.js" */
/** @import { Work } from "./work.js" */

const LONGEST = 200_000; // characters, which every browser takes
const MOST_UNPACKED = 2 ** 20; // three tables of the largest size fit

/** @param {ReadableStream} stream */
export async function base64Of(stream) {
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** @param {Work} work */
export async function linkTo({ recipe, pinned, code, sweep, map, panel, place }) {
  const shared = { recipe, pinned, code, sweep, map, panel: panel === "Keep" ? null : panel };
  const stream = new Blob([JSON.stringify(shared)]).stream();
  const letters = await base64Of(stream.pipeThrough(new CompressionStream("deflate")));
  const player = { ...place, position: { ...place.anchor, level: place.level } };
  const text = letters.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${addressOf(/** @type {any} */ (player))}&lab=${text}`;
}

/**
 * The work in a link. It is input like any other: only the parts that are known come back. This
 * throws a RangeError if it is too large, and another error if it is damaged.
 * @param {string} link from the # on
 * @param {Greeting} greeting
 * @returns {Promise<Partial<Work>>}
 */
export async function workIn(link, greeting) {
  if (link.length > LONGEST) throw new RangeError();
  const text = new URLSearchParams(link.slice(1)).get("lab");
  const given = text ? await unpacked(text) : { recipe: greeting.recipe };
  const { pinned, sweep, map, panel } = given;
  const code = given.code ?? given.shared?.code;
  /** @param {object} recipe */
  const known = (recipe) => checked(recipe, greeting, code);
  const recipe = known(given.recipe);
  const { place, level = START.level, ...switches } = parseAddress(link);
  const { kind = "start", k = 1, t = 1, step = "KnapsackActivation" } = place ?? {};
  const { vary, seeds, values = [] } = sweep ?? {};
  const form = { vary: `${vary}`, seeds: `${seeds}`, values: values.map(String) };
  return {
    ...UNTOUCHED,
    ...(code && { code: `${code}` }),
    recipe,
    pinned: pinned ? known(pinned) : null,
    sweep: sweep ? { ...form, recipe: known(sweep.recipe) } : null,
    map: map ? [Number(map[0]), Number(map[1])] : null,
    panel: recipe.method.heuristic === TYPED_RULE ? "Your rule" : `${panel ?? ""}` || null,
    place: { ...START, ...switches, level, anchor: { kind, k, t, step } },
  };
}

/** @param {string} text */
async function unpacked(text) {
  const stream = new Blob([bytesOf(text.replaceAll("-", "+").replaceAll("_", "/"))]).stream();
  const bytes = stream.pipeThrough(new DecompressionStream("deflate"));
  const reader = bytes.pipeThrough(new TextDecoderStream()).getReader();
  for (let json = ""; json.length <= MOST_UNPACKED; ) {
    const { value, done } = await reader.read();
    if (done) return JSON.parse(json);
    json += value;
  }
  throw new RangeError();
}
