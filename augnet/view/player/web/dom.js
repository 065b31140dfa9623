// Build elements. Strings always go in as text, so no name is ever read as markup.

/** @typedef {Record<string, any>} Attributes */
/** @typedef {Node | string | number | false | null | undefined | Children} Child */
/** @typedef {Array<Child>} Children */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** html("p#reason.quiet", { title }, "text") is <p id="reason" class="quiet" title="…">text</p>.
 * @type {<Tag extends keyof HTMLElementTagNameMap>(selector: Tag | `${Tag}.${string}` |
 *   `${Tag}#${string}`, ...parts: (Attributes | Child)[]) => HTMLElementTagNameMap[Tag]} */
export const html = (selector, ...parts) => build("1999/xhtml", selector, parts);

/** @type {(selector: string, ...parts: (Attributes | Child)[]) => SVGElement} */
export const svg = (selector, ...parts) => build("2000/svg", selector, parts);

/** @param {string} namespace @param {string} selector @param {any[]} parts @returns {any} */
function build(namespace, selector, parts) {
  const [name, ...marks] = selector.split(".");
  const [tag, id] = name.split("#");
  const element = document.createElementNS(`http://www.w3.org/${namespace}`, tag);
  const attributes = parts[0]?.constructor === Object ? parts.shift() : {};
  setAttributes(element, { id, ...attributes, class: classes(marks, attributes.class) || null });
  return put(element, parts);
}

/** A function listens, as `onclick` does. What is absent, or false outside ARIA, is removed.
 * @param {Element} element @param {Attributes} attributes */
export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    const isOff = (value ?? null) === null || (value === false && !name.startsWith("aria-"));
    if (isOff) element.removeAttribute(name);
    else if (typeof value === "function") element.addEventListener(name.slice(2), value);
    // A page with a content security policy takes styles only through their own interface.
    else if (name === "style") /** @type {HTMLElement} */ (element).style.cssText = value;
    else element.setAttribute(name, value);
  }
}

/** Replace an element's children, opening the lists and leaving out the absent ones.
 * @template {Element} Parent @param {Parent} element @param {Child[]} children */
export function put(element, ...children) {
  const all = /** @type {any[]} */ (children).flat(Infinity);
  element.replaceChildren(...all.filter((child) => child || child === 0));
  return element;
}

/** @param {Child} label @param {() => unknown} onclick @param {Attributes} [attributes] */
export const button = (label, onclick, attributes) =>
  html("button", { onclick, ...attributes }, label);

/** A cell of a table for each content. @param {"td" | "th"} tag @param {Child[]} contents */
export const cells = (tag, contents) => contents.map((content) => html(tag, content));

/** classes(["node"], { live: true, packed: false }) is "node live".
 * @param {string[]} always @param {string | Record<string, unknown>} more */
export function classes(always, more = {}) {
  const names = typeof more === "string" ? [more] : Object.keys(more).filter((name) => more[name]);
  return [...always, ...names].join(" ");
}

/** Tell a screen reader where a chart that is a slider stands.
 * @param {string} id @param {number} now @param {number} count @param {string} text */
export function describeSlider(id, now, count, text) {
  const values = { "aria-valuenow": now, "aria-valuemax": count - 1, "aria-valuetext": text };
  setAttributes(byId(id), values);
}

/** AltGr, with which some keyboards type a bracket, counts as Ctrl and Alt together.
 * @param {KeyboardEvent} event */
export const isChord = ({ key, metaKey, ctrlKey, altKey }) =>
  metaKey || (ctrlKey !== altKey && !"[]".includes(key));

/** A sandboxed page's download is dropped without an error, so such a page says what to do then.
 * @param {string} name @param {Blob} content */
export function download(name, content) {
  const href = URL.createObjectURL(content);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  const isConfined = parent !== window || (origin === "null" && location.protocol !== "file:");
  if (!isConfined || location.protocol === "about:") return; // a notebook's frame allows them
  byId("own-address").setAttribute("value", location.href);
  const advice = /** @type {HTMLDialogElement} */ (byId("no-download"));
  byId("close-no-download").onclick = () => advice.close();
  advice.showModal();
}

/** @param {string} base64 */
export const bytesOf = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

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

/** Where the pointer is, in a drawing's own units. @param {Element} drawing @param {MouseEvent} event */
export function pointIn(drawing, { clientX, clientY }) {
  const toScreen = /** @type {SVGSVGElement} */ (drawing).getScreenCTM();
  return new DOMPoint(clientX, clientY).matrixTransform(toScreen?.inverse());
}

const ruler = /** @type {CanvasRenderingContext2D} */ (html("canvas").getContext("2d"));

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
