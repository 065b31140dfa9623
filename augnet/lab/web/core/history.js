// The student's work, the steps that Undo and Redo can take from it, and all that as text.

import { changedIn, checked, isSame, START } from "./work.js";

/** @import { Greeting } from "./lab.js" */
/** @import { Work } from "./work.js" */

const MOST_STEPS = 200;
const MOST_STORED = 2_000_000; // characters; a tab may store about five million

/**
 * A step holds the parts of the work that it replaced. So Undo leaves alone what was only noted
 * since, such as the place in the run, or the answers given in the lesson.
 */
export class History {
  /** @type {{past: Partial<Work>[], future: Partial<Work>[]}} the nearest first */
  steps = { past: [], future: [] };
  /** @type {string | null} */
  gesture = null;
  /** The address that this tab wrote last. Any other is a link. */
  address = "";

  /** @param {Work} work */
  constructor(work) {
    this.work = work;
    /** Tells this lab from another that the tab has shown. */
    this.opening = work.recipe;
  }

  /** Replace parts of the work, with no step to undo. @param {Partial<Work>} part */
  note(part) {
    const before = Object.keys(part).map((key) => [key, Reflect.get(this.work, key)]);
    this.work = { ...this.work, ...part };
    return Object.fromEntries(before);
  }

  /**
   * The edits of one gesture, such as a drag or the typing in one cell, are one step.
   * @param {Partial<Work>} part
   * @param {string | null} gesture
   */
  edit(part, gesture = null) {
    const step = this.note(changedIn(part, this.work));
    if (isSame(step, {})) return;
    const { past, future } = this.steps;
    if (gesture && gesture === this.gesture) Object.assign(step, past.shift());
    // What was undone can still be redone, unless this step replaces a part that it would.
    const clashes = future.flatMap(Object.keys).some((key) => key in step);
    this.steps = { past: [step, ...past].slice(0, MOST_STEPS), future: clashes ? [] : future };
    this.gesture = gesture;
  }

  /** @param {"past" | "future"} way */
  move(way) {
    const step = this.note(this.steps[way].shift() ?? {});
    this.steps[way === "past" ? "future" : "past"].unshift(step);
    this.gesture = null;
  }

  /** Leave out the steps that replaced this part. @param {keyof Work} key */
  forget(key) {
    const [past, future] = Object.values(this.steps).map((way) => way.filter((step) => !step[key]));
    this.steps = { past, future };
  }

  /** As text. With large tables the furthest steps are left out. */
  stored() {
    const { work, opening, address } = this;
    let size = 0;
    /** @param {object} step */
    const fits = (step) => {
      if (size < MOST_STORED) size += JSON.stringify(step).length;
      return size < MOST_STORED;
    };
    const steps = { past: this.steps.past.filter(fits), future: this.steps.future.filter(fits) };
    return JSON.stringify({ version: 2, work, opening, address, steps });
  }

  /**
   * Take up stored work, and return whether it is that of another lab.
   * @param {string | null} text
   * @param {Greeting} greeting
   */
  restore(text, greeting) {
    try {
      const { work, opening, address, steps } = upgraded(JSON.parse(text ?? ""), greeting);
      Object.assign(this, { work: { ...this.work, ...work }, address, steps });
      return !isSame(checked(opening, greeting), this.opening);
    } catch {
      return false; // Nothing is stored, or nothing that can be read.
    }
  }
}

/** The first release stored a list of recipes, which named their tables by number.
 * @param {any} stored @param {Greeting} greeting */
function upgraded(stored, greeting) {
  if (stored.version) return stored;
  const { recipes, tables, index, pinned, notes } = stored;
  const { shared, player, address, mapItems: map = null, panel = null, isInLesson } = notes;
  /** @param {any} lean */
  const whole = (lean) => checked({ ...lean, table: tables[lean.table] }, greeting, shared?.code);
  const all = recipes.map((/** @type {any} */ lean) => ({ recipe: whole(lean) }));
  const steps = { past: all.slice(0, index).reverse(), future: all.slice(index + 1) };
  const rest = { code: shared?.code ?? null, place: { ...START, ...player }, map, panel };
  const work = { ...all[index], pinned: pinned && whole(pinned), isInLesson, ...rest };
  return { work, opening: all[0].recipe, address, steps };
}
