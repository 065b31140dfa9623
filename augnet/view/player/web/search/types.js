// The shape of the search level's data, as search_data.py writes it.

/**
 * @typedef {object} Overview
 * @property {string} position
 * @property {string} sentence where the best packing came from
 * @property {string} verdict
 * @property {boolean} isComplete whether every epoch was kept, and not just those that improved
 * @property {number} bestEpoch
 * @property {number[] | null} held the epochs whose passes a saved page holds, unless that is all
 * @property {Run[]} runs
 *
 * @typedef {object} Run
 * @property {number} number counted from 1
 * @property {string} heuristic
 * @property {string} title
 * @property {string} sentence
 * @property {number} best
 * @property {number} bestEpoch
 * @property {number} bestSoFar of the search, when this run had ended
 * @property {boolean} variesAlpha
 * @property {Columns} columns
 * @property {ItemGrid | null} items
 *
 * One entry for each epoch, with a stretch of repeats folded into one. Flags are 0 or 1.
 * @typedef {Record<"first" | "last" | "value" | "low" | "high" | "best" | "repeat" | "improved" |
 *   "reinforced" | "backtracks" | "alpha" | "stage", number[]>} Columns
 *
 * @typedef {object} ItemGrid
 * @property {[label: string, items: number[], isGain: boolean][]} groups
 * @property {string} always
 * @property {string} never
 * @property {string} cells base64 of a byte for each row and column: 64 if packed (32 if only in
 *   some epochs of a fold), + ω's shade 0–30
 * @property {[low: string, high: string] | null} range the weights of the darkest shades, if known
 */

/**
 * Where a run's columns lie across its chart.
 * @typedef {{left: number, right: number, from: number, to: number, pitch: number,
 *   cursor: number, x: (column: number) => number}} Axis
 */
