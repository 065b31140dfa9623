// The lab's side of the guide: the lesson, and the quiz on the run on show. Python makes both.

import { quizCourse } from "../../../../view/player/web/guide/quiz.js";
import { addPanel } from "../../core/registry.js";
import { Tasks } from "./tasks.js";

/** @import { Guide } from "../../../../view/player/web/guide/guide.js" */
/** @import { Course, View } from "../../../../view/player/web/guide/types.js" */
/** @import { Lab } from "../../core/lab.js" */

const GREEDY_PACKING = { kind: "epoch", k: 1, t: 1, step: "EpochEnded" };

class LessonPanel {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    /** @type {Guide} */
    this.guide = Reflect.get(window, "guide");
    this.tasks = new Tasks(lab, this.guide);
    lab.player.addEventListener("quiz", () => this.openQuiz());
  }

  /** Open the lesson if the lab starts with it, or if it was open before a reload. */
  async begin() {
    if (!(this.lab.notes.isInLesson ?? this.lab.greeting.startsWithLesson)) return false;
    await this.press();
    return this.lab.isBorrowed;
  }

  async press() {
    const outline = await this.tasks.ask({ do: "lesson" });
    if (!outline) return;
    this.enter(true);
    await this.guide.open({
      key: `augnet lesson ${outline.key}`,
      isQuiz: false,
      words: outline.words,
      chapters: outline.chapters,
      screen: async (place) => (await this.tasks.ask({ do: "lesson-screen", ...place }))?.screen,
      prepare: (view) => this.prepare(view),
      activity: (screen) => this.tasks.of(screen, screen.view.recipe),
      closed: () => {
        this.enter(false);
        // A first visit opens on greedy's packing, which a dragged weight then visibly changes.
        this.lab.notes.player ??= { anchor: GREEDY_PACKING, level: "epoch" };
        this.lab.giveBack();
      },
    });
  }

  /** @param {boolean} isInLesson */
  enter(isInLesson) {
    this.lab.notes.isInLesson = isInLesson;
    this.lab.open(null);
    this.lab.remember();
  }

  /** @param {View} view */
  async prepare({ recipe, anchor, map }) {
    const { lab } = this;
    lab.requests.drop("sweep"); // or the next screen would wait for it
    if (JSON.stringify(recipe) !== JSON.stringify(lab.history.good) || !lab.isBorrowed)
      await lab.borrow(recipe, anchor, anchor.kind === "search" ? "search" : "pass");
    lab.showMap(map.length ? map : null);
    lab.open(null);
  }

  async openQuiz() {
    const recipe = this.lab.history.good;
    const reply = await this.tasks.ask({ do: "quiz", recipe });
    if (!reply) return;
    const course = quizCourse(reply.quiz);
    /** @type {Course["activity"]} */
    const activity = (screen, guide) =>
      this.tasks.of(screen, recipe) ?? course.activity(screen, guide);
    this.lab.open(null);
    await this.guide.open({ ...course, activity });
  }
}

addPanel({
  name: "Lesson",
  order: 0,
  hint: "Learn AugNN, step by step",
  icon: "M2 9l10-5 10 5-10 5zM6 11.5V17c3.5 2.5 8.5 2.5 12 0v-5.5",
  create: (lab) => new LessonPanel(lab),
});
