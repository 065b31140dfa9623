// The controls that the lab's panels are built from.

import { button, html, setAttributes } from "../../../view/player/web/dom.js";

/** @import { Child } from "../../../view/player/web/dom.js" */

/** An × that removes or closes. @param {string} title @param {() => unknown} onclick */
export const cross = (title, onclick, attributes = {}) =>
  button("×", onclick, { class: "lab-remove", title, "aria-label": title, ...attributes });

/** @param {Child[]} children */
export const row = (...children) => html("div.row", children);
/** @param {Child[]} children */
export const hint = (...children) => html("p.quiet", children);

/**
 * A box for text that acts on every key.
 * @param {string} label
 * @param {(text: string) => void} ontext
 * @param {Record<string, any>} [attributes]
 */
export function textBox(label, ontext, attributes = {}) {
  const plain = { type: "text", autocomplete: "off", spellcheck: "false", "aria-label": label };
  const box = html("input", { ...plain, ...attributes });
  box.addEventListener("input", () => ontext(box.value));
  return box;
}

/**
 * A box that acts on every number from `least` on, and marks all other text with its fault.
 * @param {string} label @param {number} least @param {string} fault
 * @param {(number: number) => void} onnumber
 */
export function numberBox(label, least, fault, onnumber) {
  /** @param {string} text */
  const typed = (text) => {
    const number = Number(text.trim().replace(",", ".") || NaN);
    const isGood = number >= least && number <= 1e100;
    markFault(box, isGood ? undefined : fault);
    if (isGood) onnumber(number);
  };
  const box = textBox(label, typed, { inputmode: "decimal" });
  return box;
}

/** @param {string[][]} choices */
const options = (choices) => choices.map(([value, label]) => html("option", { value }, label));

/** The options are made anew only if they differ, or an open menu would close.
 * @param {HTMLSelectElement} select @param {string[][]} choices */
export function setChoices(select, choices, chosen = "") {
  if (select.textContent !== choices.map(([, label]) => label).join(""))
    select.replaceChildren(...options(choices));
  setValue(select, chosen);
}

/**
 * @param {string[][]} choices each a value and its label
 * @param {(value: string) => void} onchoice
 * @param {Record<string, any>} [attributes]
 */
export function menu(choices, onchoice, attributes = {}) {
  const select = html("select", attributes, options(choices));
  select.addEventListener("change", () => onchoice(select.value));
  return select;
}

/**
 * Setting the same value again would move the caret.
 * @param {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} control
 * @param {string} value
 */
export function setValue(control, value) {
  if (control.value !== value) control.value = value;
}

/** Mark a field as refused, or with no cause as good. @param {Element} field @param {string} [cause] */
export function markFault(field, cause) {
  const marks = { "aria-invalid": cause ? true : null, "aria-description": cause, title: cause };
  setAttributes(field, marks);
}

/**
 * Mark the fields under `parent` that Python refused, each with its cause.
 * @param {Element} parent
 * @param {Record<string, string>} faults
 */
export function markFaults(parent, faults) {
  for (const field of parent.querySelectorAll("[name]"))
    markFault(field, faults[field.getAttribute("name") ?? ""]);
}

/** @param {string} text @returns {Promise<boolean>} whether the browser allowed it */
export async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A notebook's frame may have only the older way.
    const focused = document.activeElement;
    const box = document.body.appendChild(html("textarea.lab-unseen"));
    box.value = text;
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    if (focused instanceof HTMLElement) focused.focus();
    return copied;
  }
}
