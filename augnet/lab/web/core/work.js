// All that a student has made, as one immutable value. The page shows nothing that does not follow
// from it, so Undo, a reload and a link only have to bring the value back.

/** @import { Anchor, Level } from "../../../view/player/web/types.js" */
/** @import { Progress } from "../../../view/player/web/guide/types.js" */
/** @import { Greeting } from "./lab.js" */

/**
 * @typedef {object} Work
 * @property {Recipe} recipe
 * @property {Recipe | null} pinned
 * @property {string | null} code the text in the editor of Your rule, which may not have been run
 * @property {Sweep | null} sweep the one whose results are drawn
 * @property {Omit<Sweep, "recipe"> | null} sweepForm what has been chosen for the next
 * @property {number[] | null} map its two items, across and up
 * @property {Place} place
 * @property {RunPosition | null} held the position of the latest change, until the student moves on
 * @property {string | null} panel the one whose drawer is open
 * @property {boolean} isInLesson
 * @property {Progress | null} progress in the lesson
 * @property {(Partial<Work> & {of: unknown[]}) | null} scene what a step of the lesson
 *   lays over the rest
 *
 * @typedef {object} Recipe All that decides a run.
 * @property {Table} table
 * @property {Record<string, string>} method its fields, and as `code` the typed rule that was run
 * @property {Change[]} changes
 * @property {number} [stoppedAfter] the epoch at which the student pressed Stop
 *
 * @typedef {object} Table The text in the cells, good or bad.
 * @property {string} name
 * @property {string[]} resources
 * @property {string[][]} rows each an item's name, its value and its requirements
 * @property {string[]} capacities
 *
 * @typedef {[k: number, t: number, done: number]} RunPosition
 * @typedef {{at: RunPosition, value: number, item?: number | null, edge?: string[]}} Change
 * @typedef {{recipe: Recipe, vary: string, values: string[], seeds: string}} Sweep
 * @typedef {typeof START} Place Where the player stands, and what is switched on in it.
 */

export const TYPED_RULE = "My rule";
export const START = {
  /** @type {Anchor} */ anchor: { kind: "start", k: 1, t: 1, step: "EpochEnded" },
  /** @type {Level} */ level: /** @type {Level} */ ("pass"),
  selected: "",
  tab: "change",
  repeats: false,
  mapOn: false,
  weightsOn: false,
  optimumShown: false,
};
/** @type {Place} */
export const FIRST_EPOCH = { ...START, anchor: { ...START.anchor, kind: "epoch" }, level: "epoch" };
/** @type {Place} */
export const SEARCH = { ...START, anchor: { ...START.anchor, kind: "result" }, level: "search" };
/** What there is beside a recipe, before anything has been done with it. */
export const UNTOUCHED = { pinned: null, sweep: null, sweepForm: null, map: null, held: null };

/** Whether two pieces of plain data are equal. @type {(one: any, other: any) => boolean} */
export function isSame(one, other) {
  if (one === other || !(one instanceof Object && other instanceof Object)) return one === other;
  return Object.keys({ ...one, ...other }).every((key) => isSame(one[key], other[key]));
}

/** The entries of `part` that differ from those of `whole`.
 * @template {object} T @param {Partial<T>} part @param {T} whole @returns {Partial<T>} */
export function changedIn(part, whole) {
  const entries = Object.entries(part).filter(
    ([key, one]) => !isSame(one, Reflect.get(whole, key)),
  );
  return /** @type {Partial<T>} */ (Object.fromEntries(entries));
}

/**
 * A recipe from a link or an earlier release, in today's shape. This throws if it has no such
 * shape. Whether its texts and numbers are good is for Python to say.
 * @param {any} recipe
 * @param {Greeting} greeting
 * @param {string} [typed] the code of a release that kept it apart from the recipe
 * @returns {Recipe}
 */
export function checked({ table, method, changes, stoppedAfter }, greeting, typed) {
  const [resources, capacities, ...rows] = [table.resources, table.capacities, ...table.rows].map(
    (texts) => texts.map(String),
  );
  const { limits } = greeting.importing;
  if (rows.length > limits.items || resources.length > limits.resources) throw new RangeError();
  if ([["", "", ...capacities], ...rows].some((row) => row.length !== resources.length + 2))
    throw new TypeError();
  const fields = Object.keys(greeting.recipe.method).map((name) => [name, `${method[name] ?? ""}`]);
  const code = method.code ?? (method.heuristic === TYPED_RULE ? typed : undefined);
  return {
    table: { name: `${table.name}`, resources, rows, capacities },
    method: Object.fromEntries(code ? [...fields, ["code", `${code}`]] : fields),
    changes: changes.map((/** @type {Change} */ { at, value, item, edge }) => {
      return { at: [...at], value, item, edge: edge?.map(String) };
    }),
    stoppedAfter,
  };
}

/**
 * Branch: what was changed in later passes is left behind, and what `added` sets anew is replaced.
 * @param {Change[]} changes
 * @param {Change[]} added all at one place
 */
export function branched(changes, added) {
  const [k, t] = added[0].at;
  /** @param {Change} change */
  const target = (change) => JSON.stringify([change.at, change.item, change.edge]);
  const replaced = new Set(added.map(target));
  const earlier = changes.filter(({ at }) => (at[0] - k || at[1] - t) <= 0);
  return [...earlier.filter((change) => !replaced.has(target(change))), ...added];
}

/**
 * The changes, once an item's row is gone.
 * @param {Change[]} changes
 * @param {number} gone
 * @returns {Change[]}
 */
export function withoutItem(changes, gone) {
  /** @param {number} item */
  const moved = (item) => (item > gone ? item - 1 : item);
  /** @param {string} node */
  const renamed = (node) => node.replace(/\d+/, (number) => String(moved(Number(number) - 1) + 1));
  return changes
    .filter(({ item, edge }) => item !== gone && !edge?.includes(`T${gone + 1}`))
    .map((change) => {
      if (change.edge) return { ...change, edge: change.edge.map(renamed) };
      return typeof change.item === "number" ? { ...change, item: moved(change.item) } : change;
    });
}

/**
 * The table as a spreadsheet takes it from the clipboard, with nothing it could take for a formula.
 * @param {Table} table
 */
export function asCells({ resources, rows, capacities }) {
  /** @param {string} cell */
  const plain = (cell) => cell.replace(/\s/g, " ").replace(/^(?= *[=+@"-])/, "'");
  const cells = [["item", "value", ...resources], ...rows, ["capacity", "", ...capacities]];
  return cells.map((row) => row.map(plain).join("\t")).join("\n");
}
