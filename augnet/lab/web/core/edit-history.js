// The undo history, as a list of immutable recipes, and its stored form for a reload.

/**
 * @typedef {object} Table The text in the cells.
 * @property {string} name
 * @property {string[]} resources
 * @property {string[][]} rows each an item's name, its value and its requirements
 * @property {string[]} capacities
 *
 * @typedef {[k: number, t: number, done: number]} RunPosition
 * @typedef {{at: RunPosition, value: number, item?: number | null, edge?: string[]}} Change
 *
 * @typedef {object} Recipe All that decides a run.
 * @property {Table} table
 * @property {Record<string, string>} method
 * @property {Change[]} changes
 * @property {number} [stoppedAt] the share of the search at which the user pressed Stop
 * @property {number} [problemId] stays through edits, and changes when another problem is opened
 */

const MOST_STEPS = 200;
const MOST_STORED = 2_000_000; // characters; a tab may store about five million

export class EditHistory {
  /**
   * @param {Recipe} first
   * @param {string} fingerprint tells this lab from another that the tab has shown
   */
  constructor(first, fingerprint) {
    this.fingerprint = fingerprint;
    this.recipes = [first];
    this.index = 0;
    /** The latest that Python could run. */
    this.good = first;
    /** @type {Recipe | null} */
    this.pinned = null;
    /** @type {Record<string, any>} what the panels and the player want back after a reload */
    this.notes = {};
    /** @type {string | null} */
    this.gesture = null;
  }

  get recipe() {
    return this.recipes[this.index];
  }

  /**
   * The edits of one gesture, such as a drag or the typing in one cell, are undone together.
   * @param {Recipe} recipe
   * @param {string | null} gesture
   */
  add(recipe, gesture) {
    const goesOn = gesture !== null && gesture === this.gesture;
    const before = this.recipes.slice(0, this.index + (goesOn ? 0 : 1));
    this.recipes = [...before, recipe].slice(-MOST_STEPS);
    this.index = this.recipes.length - 1;
    this.gesture = gesture;
  }

  /** Replace the current recipe, with no step to undo. @param {Recipe} recipe */
  replace(recipe) {
    this.recipes[this.index] = recipe;
  }

  /** @param {-1 | 1} direction */
  canMove(direction) {
    return this.index + direction in this.recipes;
  }

  /** @param {-1 | 1} direction */
  move(direction) {
    this.index += direction;
    this.gesture = null;
  }

  /** As text, with each table once. With large tables the furthest steps are left out. */
  stored() {
    /** @type {Map<Table, number>} */
    const tables = new Map();
    let size = 0;
    /** @param {Recipe} recipe */
    const lean = (recipe) => {
      if (!tables.has(recipe.table)) size += JSON.stringify(recipe.table).length;
      size += 60 * recipe.changes.length;
      tables.set(recipe.table, tables.get(recipe.table) ?? tables.size);
      return { ...recipe, table: tables.get(recipe.table) };
    };
    const [good, pinned] = [lean(this.good), this.pinned && lean(this.pinned)];
    const recipes = [lean(this.recipe)];
    let index = 0;
    for (let away = 1; away < this.recipes.length && size < MOST_STORED; away++) {
      if (this.recipes[this.index + away]) recipes.push(lean(this.recipes[this.index + away]));
      if (this.recipes[this.index - away]) recipes.unshift(lean(this.recipes[this.index - away]));
      index = Math.min(away, this.index);
    }
    const all = { fingerprint: this.fingerprint, notes: this.notes, index, recipes, good, pinned };
    return JSON.stringify({ ...all, tables: [...tables.keys()] });
  }

  /**
   * Take up stored work. That of another lab goes before this one's start, where Undo finds it.
   * @param {string | null} text
   * @returns {boolean} whether there is work of another lab
   */
  restore(text) {
    try {
      const stored = JSON.parse(text ?? "");
      /** @type {(lean: any) => Recipe} */
      const whole = (lean) => ({ ...lean, table: stored.tables[lean.table] });
      const recipes = stored.recipes.map(whole);
      if (stored.fingerprint !== this.fingerprint) {
        this.recipes = [...recipes.slice(0, stored.index + 1), this.recipe];
        this.index = this.recipes.length - 1;
        return stored.index > 0;
      }
      const [good, pinned] = [whole(stored.good), stored.pinned && whole(stored.pinned)];
      Object.assign(this, { recipes, good, pinned, index: stored.index, notes: stored.notes });
    } catch {
      // Nothing is stored, or nothing that can be read.
    }
    return false;
  }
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
