// Set sentences and formulas as elements, with a tooltip from the glossary on every symbol, and the
// small pictures that stand among them: a legend's keys, and bars.

import { byId, clamp, fill, html, put } from "./dom.js";

/** @import { Explanation, PageData } from "./types.js" */

const TERMS_IN_PROSE =
  /(?<![\p{L}\d])(OFTK|OFKT|OFKI|OFI|IFI|IFT|IFK|θT|θI|θK|ERU|KMW|AugNN|ST|RC|CS|KV|UB|RF|BF|LP|[GKIωαε]|(?<=\()[Abcu](?=\))|(?<=step )r|[Gg]reedy|optimum|bound|repeat|core)(\d*)(?![\p{L}\d])/u;

/** @param {PageData} data @param {string} text @returns {(Element | string)[]} */
export function prose(data, text) {
  // A symbol within a user's name, such as "Vitamin K", is not ours to explain.
  const { items, resources } = data.problem;
  const name = [...items, ...resources].find(
    (one) => one.length > 2 && text.includes(one) && TERMS_IN_PROSE.test(one),
  );
  if (name) {
    const pieces = text.split(name);
    return pieces.flatMap((piece, place) => [place ? name : "", ...prose(data, piece)]);
  }
  const match = TERMS_IN_PROSE.exec(text);
  if (!match) return [text];
  const [whole, symbol, index] = match;
  const key = symbol === "Greedy" ? "greedy" : symbol;
  const attributes = { "data-term": key, tabindex: 0 };
  const term = html("span", attributes, symbol, index && html("sub", index));
  const rest = prose(data, text.slice(match.index + whole.length));
  return [text.slice(0, match.index), key in data.glossary ? term : whole, ...rest];
}

/** A formula of the data's table. In its shape, each run of digits is the place of the real one.
 * @param {PageData} data @param {number} number @param {Record<string, string>} slots */
export function formula(data, number, slots = {}) {
  const [shape, digits] = data.formulas[number];
  const runs = digits.split(" ");
  const set = typeset(data.shapes[shape].replace(/\d+/g, (place) => runs[Number(place)]));
  for (const mn of set.querySelectorAll("mn"))
    mn.textContent = fill(mn.textContent, slots).replace(/^-/, "−");
  for (const symbol of set.querySelectorAll("[data-term]")) symbol.setAttribute("tabindex", "0");
  return set;
}

/** A formula whose symbols take no focus. @param {string} mathml from typeset.py, which escapes all text */
export function typeset(mathml) {
  return Object.assign(html("span.formula.wrap"), { innerHTML: mathml });
}

/** A label of ours without the symbols that follow its words, while those are hidden.
 * @param {{hidden: Set<string>}} scene @param {string} label */
export function labelled({ hidden }, label) {
  return hidden.has("symbols") ? label.replace(/ \((?!ω\))[^ )]+\)| = IFK$/g, "") : label;
}

/** A formula, the same with numbers, and a sentence. `workings` go before and after the numbers.
 * @param {PageData} data @param {string} heading @param {Explanation} explanation
 * @param {{sentence?: boolean, current?: boolean, workings?: Explanation[][]}} options */
export function worked(data, heading, explanation, options = {}) {
  const { sentence = true, current = false, workings = [[], []] } = options;
  const [general, numbers, words, label] = explanation;
  const origin = data.texts[label];
  const [before, after] = workings.map((sums) =>
    sums.map(([rule, sum, about]) =>
      html("p.working.wrap", { title: data.texts[about] }, formula(data, rule), formula(data, sum)),
    ),
  );
  return html(
    "div.step.wrap",
    { class: { current } },
    (heading || origin) && html("h3", heading, origin && originMark(origin)),
    before,
    html("p.general", formula(data, general)),
    html("p.numbers", formula(data, numbers)),
    after,
    sentence && html("p.sentence", prose(data, data.texts[words])),
  );
}

/** Marks what is not the paper's own. @param {string} origin */
export function originMark(origin) {
  return html("span.origin.quiet", { "data-term": origin, tabindex: 0 }, origin);
}

/** Show the glossary's entry beside whichever symbol is pointed at or focused.
 * @param {() => PageData["glossary"] | undefined} glossary */
export function explainSymbols(glossary) {
  const tip = byId("tip");
  /** @param {Event} event */
  const show = ({ target }) => {
    if (!(target instanceof Element)) return;
    document.querySelector('[aria-describedby="tip"]')?.removeAttribute("aria-describedby");
    const symbol = target.closest("[data-term]");
    const entry = glossary()?.[symbol?.getAttribute("data-term") ?? ""];
    tip.hidden = !entry;
    if (!symbol || !entry) return;
    put(tip, html("p", html("b", entry[0])), entry[1]);
    symbol.setAttribute("aria-describedby", "tip");
    const { left, width, top, bottom } = symbol.getBoundingClientRect();
    const below = bottom + tip.offsetHeight + 12 < innerHeight;
    const x = clamp(left + (width - tip.offsetWidth) / 2, 4, innerWidth - tip.offsetWidth - 4);
    tip.style.translate = `${x}px ${below ? bottom + 6 : top - tip.offsetHeight - 6}px`;
  };
  document.addEventListener("pointerover", show);
  document.addEventListener("focusin", show);
}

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
