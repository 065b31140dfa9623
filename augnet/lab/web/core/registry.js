// The list of the lab's panels. Each folder in ../panels/ adds its own, from its panel.js.

/** @import { Lab } from "./lab.js" */

/**
 * @typedef {object} Panel It keeps no work of its own: it draws `lab.work`, gets what Python makes
 *   of that from `lab.requests.result`, and acts through `lab.edit`, `revise` or `note`.
 * @property {string} hint its button's tooltip
 * @property {string} icon an SVG path in a square of 24
 * @property {HTMLElement} [element] what the drawer shows
 * @property {() => void} [press] what the button does, if it opens no drawer
 * @property {boolean} [isPressed] such a button is switched on
 * @property {boolean} [isRoomy] the drawer is wider than usual
 * @property {() => void} [draw] after every action and reply, unless its drawer is closed
 */

/** @type {[string, new (lab: Lab) => Panel][]} in the order of the buttons, with gaps */
export const PANELS = [];

/** @param {string} name on its button @param {number} order @param {new (lab: Lab) => Panel} kind */
export function addPanel(name, order, kind) {
  PANELS[order] = [name, kind];
}
