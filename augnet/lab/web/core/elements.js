// Small helpers for building the lab's panels. Text only ever goes in as text.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * An element, with properties such as `onclick` and attributes such as `aria-label`.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, any>} [properties]
 * @param {Child[]} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || !(name in element)) element.setAttribute(name, value);
    else Reflect.set(element, name, value);
  }
  return refill(element, ...children);
}

/**
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {Child[]} children
 */
export function refill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
  return parent;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return refill(element, ...children);
}

/** @param {string} text @param {() => unknown} onclick @param {Record<string, any>} [properties] */
export function button(text, onclick, properties = {}) {
  return make("button", { type: "button", onclick, ...properties }, text);
}

/** An × that removes or closes. @type {typeof button} */
export function cross(title, onclick, properties = {}) {
  return button("×", onclick, {
    className: "lab-remove",
    title,
    "aria-label": title,
    ...properties,
  });
}

/** @param {Child[]} children */
export const row = (...children) => make("div", { className: "lab-row" }, ...children);
/** @param {Child[]} children */
export const hint = (...children) => make("p", { className: "lab-hint" }, ...children);
/** @param {Child[]} children */
export const scroller = (...children) => make("div", { className: "lab-scroll" }, ...children);

/**
 * A box for text that acts on every key.
 * @param {string} label
 * @param {(text: string) => void} ontext
 * @param {Record<string, any>} [properties]
 */
export function textBox(label, ontext, properties = {}) {
  const plain = { type: "text", autocomplete: "off", spellcheck: false, "aria-label": label };
  const box = make("input", { ...plain, ...properties });
  box.addEventListener("input", () => ontext(box.value));
  return box;
}

/**
 * @param {string[][]} choices each a value and its label
 * @param {(value: string) => void} onchoice
 * @param {Record<string, any>} [properties]
 */
export function menu(choices, onchoice, properties = {}) {
  const options = choices.map(([value, label]) => make("option", { value }, label));
  const select = make("select", properties, ...options);
  select.addEventListener("change", () => onchoice(select.value));
  return select;
}

/**
 * Setting the same value again would move the caret.
 * @param {HTMLInputElement | HTMLSelectElement} control
 * @param {string} value
 */
export function setValue(control, value) {
  if (control.value !== value) control.value = value;
}

/**
 * Mark the fields under `parent` that Python refused, each with its cause.
 * @param {Element} parent
 * @param {Record<string, string>} faults
 */
export function markFaults(parent, faults) {
  for (const field of parent.querySelectorAll("[aria-invalid]")) {
    for (const name of ["aria-invalid", "aria-description", "title"]) field.removeAttribute(name);
  }
  for (const [name, cause] of Object.entries(faults)) {
    const field = parent.querySelector(`[name="${CSS.escape(name)}"]`);
    field?.setAttribute("aria-invalid", "true");
    field?.setAttribute("aria-description", cause);
    field?.setAttribute("title", cause);
  }
}

/** @param {string} text @returns {Promise<boolean>} whether the browser allowed it */
export async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A notebook's frame may have only the older way.
    const focused = document.activeElement;
    const box = document.body.appendChild(
      make("textarea", { value: text, className: "lab-unseen" }),
    );
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    if (focused instanceof HTMLElement) focused.focus();
    return copied;
  }
}
