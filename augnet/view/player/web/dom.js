// Build elements. Strings always go in as text, so no name is ever read as markup.

/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */
/** @typedef {Node | string | number | false | null | undefined} Child */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} namespace */
function builder(namespace) {
  /** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
  return (tag, attributes = {}, ...children) => {
    const element = document.createElementNS(`http://www.w3.org/${namespace}`, tag);
    for (const [name, value] of Object.entries(attributes)) {
      // A page with a content security policy takes styles only through their own interface.
      if (name === "style") /** @type {HTMLElement} */ (element).style.cssText = String(value);
      else if (value !== undefined && value !== null) element.setAttribute(name, String(value));
    }
    put(element, children);
    return element;
  };
}

export const html = builder("1999/xhtml");
export const svg = builder("2000/svg");

/** Replace an element's children, leaving out the absent ones.
 * @param {Element} element @param {Child[]} children */
export function put(element, children) {
  const present = children.filter((child) => child || child === 0);
  element.replaceChildren(...present.map((c) => (c instanceof Node ? c : String(c))));
}

/** classes("node", { live: true, packed: false }) is "node live".
 * @param {string} always @param {Record<string, unknown>} sometimes */
export function classes(always, sometimes) {
  return [always, ...Object.keys(sometimes).filter((name) => sometimes[name])].join(" ").trim();
}

/** @param {string} template @param {Record<string, string | number>} slots */
export function fill(template, slots) {
  return template.replace(/\{(\w+)\}/g, (slot, name) => String(slots[name] ?? slot));
}

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

/** Size a drawing in sixteenths of a rem, so that it scales with the page's text.
 * @param {Element} drawing @param {number} leastWidth */
export function measured(drawing, leastWidth = 0) {
  const box = drawing.getBoundingClientRect();
  const unit = Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
  const width = Math.max(box.width / unit, leastWidth, 100);
  const height = box.width && box.height ? (width * box.height) / box.width : 100;
  drawing.setAttribute("viewBox", `0 0 ${width} ${height}`);
  return { width, height };
}

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);

/** How wide a text is in the page's font. @param {string} text @param {number} size */
export function textWidth(text, size) {
  ruler.font = `100px ${getComputedStyle(document.body).fontFamily}`;
  return (ruler.measureText(text).width * size) / 100;
}

/** Cut a text to a width. The middle goes, since long names often differ at the end.
 * @param {string} text @param {number} width @param {number} size */
export function shortened(text, width, size) {
  const letters = [...text];
  let cut = text;
  for (let keep = Math.min(letters.length - 1, 60); keep > 1; keep--) {
    if (textWidth(cut, size) <= width) break;
    const tail = Math.floor(keep / 3);
    cut = [...letters.slice(0, keep - tail), "…", ...letters.slice(letters.length - tail)].join("");
  }
  return cut;
}

/** Scale an element's text to the largest size, from `most` down to `least`, that fits.
 * @param {HTMLElement} element @param {number} least */
export function shrinkToFit(element, least, most = 1) {
  const overflows = () =>
    element.scrollHeight > element.clientHeight + 1 ||
    element.scrollWidth > element.clientWidth + 1;
  let scale = most;
  element.style.setProperty("--fit", `${most}`);
  while (scale > least && overflows()) {
    scale = Math.max(scale - (scale > 1.05 ? 0.1 : 0.05), least);
    element.style.setProperty("--fit", scale.toFixed(2));
  }
}
