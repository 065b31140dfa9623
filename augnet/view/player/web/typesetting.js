// Set sentences and formulas as elements, with a tooltip from the glossary on every symbol.

import { byId, clamp, fill, html, mathml, put } from "./dom.js";

/** @import { Part, Explanation, PageData } from "./types.js" */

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
  const term = html("span", attributes, symbol, index && html("sub", {}, index));
  const rest = prose(data, text.slice(match.index + whole.length));
  return [text.slice(0, match.index), key in data.glossary ? term : whole, ...rest];
}

/** A formula of the data's table. @param {PageData} data @param {number} number
 * @param {Record<string, string>} slots */
export function formula(data, number, slots = {}) {
  const [shape, digits] = data.formulas[number];
  return typeset(withDigits(data.shapes[shape], digits.split(" ")), slots);
}

/** Set a formula, in pieces between which a line may break.
 * @param {Part[]} parts @param {Record<string, string>} slots */
export function typeset(parts, slots = {}) {
  /** @type {Part[][]} */
  const pieces = [[]];
  const flat = parts.flatMap(breakable);
  // In a rule with clauses, such as "1 to go on; 0 to stop", a clause stays on one line.
  const hasClauses = flat.some((part) => part[1] === ";");
  for (const [place, part] of flat.entries()) {
    const isLongProduct = part[1] === "·" && pieces[pieces.length - 1].length > 5;
    const breaks = hasClauses
      ? flat[place - 1]?.[1] === ";"
      : isLongProduct || part[0] === "text" || (part[0] === "operator" && "=←+".includes(part[1]));
    if (breaks && place) pieces.push([]);
    pieces[pieces.length - 1].push(part);
  }
  const set = pieces.map((piece) => mathml("math", { displaystyle: true }, ...row(piece, slots)));
  return html("span", { class: "formula" }, ...set);
}

/** A fraction over a long sum is written on the line, where it can break.
 * @param {Part} part @returns {Part[]} */
function breakable(part) {
  const [kind, above, below] = part;
  if (kind !== "fraction" || below.filter((/** @type {Part} */ one) => one[1] === "+").length < 3) {
    return [part];
  }
  const numerator = above.length > 1 ? [["group", above]] : above;
  return [...numerator, ["operator", "/"], ["bracket", "("], ...below, ["bracket", ")"]];
}

/** In a formula's shape, each run of digits is the place of the real one in `digits`.
 * @param {Part[]} parts @param {string[]} digits @returns {Part[]} */
function withDigits(parts, digits) {
  return parts.map((part) =>
    part.map((inner) =>
      Array.isArray(inner)
        ? withDigits(inner, digits)
        : inner.replace(/\d+/g, (/** @type {string} */ place) => digits[Number(place)]),
    ),
  );
}

/** A label of ours without the symbols that follow its words, while those are hidden.
 * @param {{hidden: Set<string>}} scene @param {string} label */
export function labelled({ hidden }, label) {
  return hidden.has("symbols") ? label.replace(/ \((?!ω\))[^ )]+\)| = IFK$/g, "") : label;
}

/** @param {Part[]} parts @param {Record<string, string>} slots @returns {Element[]} */
function row(parts, slots) {
  return parts.map(([kind, first, second], place) => {
    /** @param {Part[]} inner */
    const group = (inner) => mathml("mrow", {}, ...row(inner, slots));
    /** @param {string} sign */
    const bracket = (sign) => mathml("mo", { stretchy: false }, sign);
    if (kind === "bracket") return bracket(first);
    if (kind === "group") return mathml("mrow", {}, bracket("("), group(first), bracket(")"));
    if (kind === "fraction") return mathml("mfrac", {}, group(first), group(second));
    if (kind === "text") {
      const stops = parts[place + 1]?.[0] === "operator" && ",;".includes(parts[place + 1][1]);
      return mathml("mtext", {}, `\u00a0${first}${stops ? "" : "\u00a0"}`);
    }
    if (kind === "operator" && ",;".includes(first))
      return mathml("mo", { rspace: "0.35em" }, first);
    if (kind === "number") return mathml("mn", {}, fill(first, slots).replace(/^-/, "−"));
    // Between numbers, a dot is too easily read as a decimal point.
    const operator = first === "·" ? "×" : first;
    if (kind !== "symbol") return mathml("mo", { form: place ? null : "infix" }, operator);
    const name = mathml("mi", { mathvariant: "normal", "data-term": first, tabindex: 0 }, first);
    return second ? mathml("msub", {}, name, mathml("mtext", {}, second)) : name;
  });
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
      html(
        "p",
        { class: "working", title: data.texts[about] },
        formula(data, rule),
        formula(data, sum),
      ),
    ),
  );
  return html(
    "div",
    { class: current ? "step current" : "step" },
    (heading || origin) && html("h3", {}, heading, origin && originMark(origin)),
    ...before,
    html("p", { class: "general" }, formula(data, general)),
    html("p", { class: "numbers" }, formula(data, numbers)),
    ...after,
    sentence && html("p", { class: "sentence" }, ...prose(data, data.texts[words])),
  );
}

/** Marks what is not the paper's own. @param {string} origin */
export function originMark(origin) {
  return html("span", { class: "origin", "data-term": origin, tabindex: 0 }, origin);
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
    put(tip, [html("b", {}, entry[0]), entry[1]]);
    symbol.setAttribute("aria-describedby", "tip");
    const { left, width, top, bottom } = symbol.getBoundingClientRect();
    const below = bottom + tip.offsetHeight + 12 < innerHeight;
    const x = clamp(left + (width - tip.offsetWidth) / 2, 4, innerWidth - tip.offsetWidth - 4);
    tip.style.translate = `${x}px ${below ? bottom + 6 : top - tip.offsetHeight - 6}px`;
  };
  document.addEventListener("pointerover", show);
  document.addEventListener("focusin", show);
}
