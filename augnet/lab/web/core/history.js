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
    const past = [...this.steps.past];
    if (gesture && gesture === this.gesture) Object.assign(step, past.shift());
    this.steps = { past: [step, ...past].slice(0, MOST_STEPS), future: [] };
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

  /** As text, with each table once. With large tables the furthest steps are left out. */
  stored() {
    /** @type {Map<object, number>} */
    const tables = new Map();
    let size = 0;
    /** @param {string} key @param {any} value */
    const numbered = (key, value) => {
      if (key !== "table") return value;
      if (!tables.has(value)) size += JSON.stringify(value).length;
      return tables.set(value, tables.get(value) ?? tables.size).get(value);
    };
    /** @param {object} part */
    const lean = (part) => {
      const text = JSON.stringify(part, numbered);
      size += text.length;
      return text;
    };
    const now = lean({ work: this.work, opening: this.opening, address: this.address });
    const [past, future] = [this.steps.past, this.steps.future].map((steps) =>
      steps.flatMap((step) => (size < MOST_STORED ? [lean(step)] : [])),
    );
    return JSON.stringify({ version: 2, now, past, future, tables: [...tables.keys()] });
  }

  /**
   * Take up stored work, and return whether it is that of another lab.
   * @param {string | null} text
   * @param {Greeting} greeting
   */
  restore(text, greeting) {
    try {
      const { version, now, past, future, tables } = JSON.parse(text ?? "");
      /** @param {string} lean */
      const whole = (lean) => JSON.parse(lean, (key, one) => (key === "table" ? tables[one] : one));
      const { work, opening, address, steps } = version
        ? { ...whole(now), steps: { past: past.map(whole), future: future.map(whole) } }
        : fromVersion1(whole(text ?? ""), greeting);
      Object.assign(this, { work: { ...this.work, ...work }, address, steps });
      return !isSame(checked(opening, greeting), this.opening);
    } catch {
      return false; // Nothing is stored, or nothing that can be read.
    }
  }
}

/** The first release stored a list of recipes. @param {any} stored @param {Greeting} greeting */
function fromVersion1({ recipes, index, pinned, notes }, greeting) {
  const { shared, player, address, mapItems: map = null, panel = null, isInLesson } = notes;
  /** @param {object} recipe */
  const step = (recipe) => ({ recipe: checked(recipe, greeting, shared?.code) });
  const [past, future] = [recipes.slice(0, index).reverse(), recipes.slice(index + 1)];
  const work = { ...step(recipes[index]), pinned: pinned && step(pinned).recipe, map, panel };
  const rest = { code: shared?.code ?? null, place: { ...START, ...player } };
  const steps = { past: past.map(step), future: future.map(step) };
  const lesson = { isInLesson: isInLesson ?? greeting.startsWithLesson };
  return { work: { ...work, ...rest, ...lesson }, opening: recipes[0], address, steps };
}
