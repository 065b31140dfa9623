// The lab's side of the guide: the lesson, and the quiz on the run on show. Python makes both.

import { BEGINNING, levelOf } from "../../../../view/player/web/guide/guide.js";
import { quizCourse } from "../../../../view/player/web/guide/quiz.js";
import { addPanel } from "../../core/registry.js";
import { isSame, START, UNTOUCHED } from "../../core/work.js";
import { Tasks } from "./tasks.js";

/** @import { Guide } from "../../../../view/player/web/guide/guide.js" */
/** @import { Course, View } from "../../../../view/player/web/guide/types.js" */
/** @import { Lab } from "../../core/lab.js" */

class LessonPanel {
  hint = "Learn AugNN, step by step";
  icon = "M2 9l10-5 10 5-10 5zM6 11.5V17c3.5 2.5 8.5 2.5 12 0v-5.5";
  /** From the moment it is asked for. */
  isOpen = false;

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    /** @type {Guide} */
    this.guide = Reflect.get(window, "guide");
    this.tasks = new Tasks(lab, this.guide);
    lab.view.player.addEventListener("quiz", () => this.openQuiz());
  }

  press() {
    this.lab.note({ isInLesson: true, panel: null });
  }

  draw() {
    const { guide, lab } = this;
    const { isInLesson, progress } = lab.work;
    if (isInLesson && !this.isOpen) this.open();
    const isOnShow = guide.course?.isQuiz === false;
    const hasJumped = progress && progress !== guide.progress && !guide.isLoading;
    const isOutdated = isOnShow ? !isInLesson : !isSame(this.quizOf, lab.view.shown?.recipe);
    if (guide.course && isOutdated) guide.close();
    // Start again, or its Undo.
    else if (isOnShow && hasJumped) guide.resume(progress);
    this.tasks.draw();
  }

  async open() {
    const { history } = this.lab;
    this.isOpen = true;
    const outline = await this.lab.requests.reply({ do: "lesson" });
    if (!outline || !history.work.isInLesson) return this.closed();
    const key = `augnet lesson ${outline.key}`;
    await this.guide.open({
      key,
      isQuiz: false,
      words: outline.words,
      chapters: outline.chapters,
      progress: history.work.progress?.key === key ? history.work.progress : undefined,
      kept: (progress) => history.note({ progress }),
      restart: () => this.lab.edit({ progress: { key, ...BEGINNING } }),
      screen: async (at) => (await this.lab.requests.reply({ do: "lesson-screen", ...at }))?.screen,
      prepare: (view) => this.prepare(view),
      activity: (screen) => this.tasks.of(screen, screen.view.recipe),
      closed: () => this.closed(),
    });
  }

  closed() {
    this.isOpen = this.lab.isGuided = false;
    this.lab.history.forget("scene");
    this.lab.requests.drop("sweep");
    this.lab.note({ isInLesson: false, scene: null });
  }

  /** Lay a view over the student's work. After a reload it is as they left it. @param {View} view */
  async prepare(view) {
    const { lab } = this;
    const { anchor, select: selected, map } = view;
    const of = [this.guide.screen, view];
    if (!isSame(of, lab.work.scene?.of)) {
      const switches = { mapOn: map.length > 0, weightsOn: view.show.includes("shades") };
      const place = { ...START, anchor, level: levelOf(anchor), selected, ...switches };
      const recipe = { ...view.recipe, changes: this.tasks.solution ?? view.recipe.changes };
      lab.history.forget("scene");
      lab.history.note({ scene: { ...UNTOUCHED, of, recipe, place, map, panel: null } });
    }
    lab.requests.drop("sweep", "lesson-drag"); // or the next screen would wait for them
    lab.isGuided = true;
    lab.draw();
    await lab.view.arrival();
  }

  async openQuiz() {
    const recipe = this.lab.view.shown?.recipe;
    const reply = await this.lab.requests.reply({ do: "quiz", recipe });
    if (!reply) return;
    const course = quizCourse(reply.quiz);
    /** @type {Course["activity"]} */
    const activity = (screen, guide) =>
      this.tasks.of(screen, recipe) ?? course.activity(screen, guide);
    this.quizOf = recipe;
    this.lab.open(null);
    await this.guide.open({ ...course, activity });
  }
}

addPanel("Lesson", 0, LessonPanel);
