// The list of the lab's panels. Each folder in ../panels/ adds its own, from its panel.js.

/** @import { Lab } from "./lab.js" */
/** @import { Message } from "./transports.js" */

/**
 * @typedef {object} Panel Only the open panel is told to draw, refresh or move.
 * @property {HTMLElement} [element] what the drawer shows
 * @property {() => void} [press] what the button does, if it opens no drawer
 * @property {boolean} [isPressed] such a button is switched on
 * @property {boolean} [isRoomy] the drawer is wider than usual
 * @property {() => Promise<boolean>} [begin] may take over from the lab's first run, and says if it did
 * @property {() => void} [draw] the recipe has changed
 * @property {(picture?: Message) => void} [refresh] it has been opened, or a new picture is on show
 * @property {() => void} [moved] the user has moved the player
 * @property {() => void} [closed] it has been closed
 *
 * @typedef {object} PanelSpec
 * @property {string} name on its button
 * @property {number} order of the buttons
 * @property {string} hint the button's tooltip
 * @property {string} icon an SVG path in a square of 24
 * @property {(lab: Lab) => Panel} create
 */

/** @type {PanelSpec[]} */
export const PANEL_SPECS = [];

/** @param {PanelSpec} spec */
export function addPanel(spec) {
  PANEL_SPECS.push(spec);
  PANEL_SPECS.sort((one, other) => one.order - other.order);
}
