// The small pictures that stand among text: a legend's keys, and bars.

import { clamp, html } from "./dom.js";

/** What marks a thing besides its colour. @type {Record<string, string>} */
export const SIGNS = { entered: "+", left: "−", misfit: "×", reinforced: "▲", backtracked: "◀" };

/** An entry of a legend. @param {string} mark its class @param {string} words @param {string} [term] */
export const legendKey = (mark, words, term) =>
  html("span", { "data-term": term }, html(`i.key.${mark}`, SIGNS[mark]), words);

/** A bar made of parts, each a class and the shares at which it begins and ends.
 * @param {[string, number, number][]} parts */
export function bar(...parts) {
  const pieces = parts.map(([name, from, to]) => {
    const [left, right] = [from, to].map((share) => 100 * clamp(share, 0, 1));
    return html("i", { class: name, style: `left: ${left}%; width: ${right - left}%` });
  });
  return html("span.bar", pieces);
}
