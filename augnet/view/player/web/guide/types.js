// The data of the guide. Python makes it in explain/quiz/question.py.

/** @import { Guide } from "./guide.js" */

/**
 * @typedef {object} Option
 * @property {string} key
 * @property {string} label
 * @property {string | null} formula as MathML, shown before the answer is given
 * @property {string | null} numbers the working behind `why`
 * @property {string} why
 *
 * @typedef {object} Question
 * @property {string} prompt
 * @property {Option[]} options
 * @property {number} right
 * @property {string | null} formula
 * @property {string[][]} givens a table, with its header
 *
 * @typedef {{label: string, number: number, text: string, marked?: boolean, note?: string}} Bar
 *
 * @typedef {{name: string, share: number, text: string, over: boolean}} Gauge
 * @typedef {{text: string, packed: number[], fitting: number[], gauges: Gauge[]}} Packing
 *
 * @typedef {object} View Where the player stands, and which of its parts are shown.
 * @property {{kind: string, k: number, t: number, step: string}} anchor
 * @property {string[]} show
 * @property {string} select
 * @property {number[]} map
 * @property {string[]} notes what each item's card says below its needs
 * @property {Packing | null} packing what the cards show as packed
 * @property {string} label stands above the picture
 * @property {any} [recipe] the run to show, in the lab's lesson
 *
 * @typedef {object} Screen
 * @property {string} title
 * @property {string} text
 * @property {View} view
 * @property {View | null} solvedView
 * @property {Question | null} question
 * @property {string} because
 * @property {string} task
 * @property {Bar[]} bars
 * @property {boolean} [hasFigures] the bars are the lesson's own, and may take the cards' place
 * @property {string} barsTitle
 * @property {string} button
 * @property {any} [sweep] the seeds that its task runs, in the lab's lesson
 *
 * @typedef {{title: string, steps: string[]}} Chapter
 * @typedef {{chapter: number, step: number}} Place
 * @typedef {Place & {answers: Record<string, any>, key?: string}} Progress
 *
 * @typedef {object} Course A quiz or a lesson.
 * @property {string} key under which its progress is stored
 * @property {boolean} isQuiz a quiz closes on Escape, and is forgotten with the tab
 * @property {Record<string, string>} words
 * @property {Chapter[]} chapters
 * @property {(place: Place) => Promise<Screen | null>} screen null if it cannot be had
 * @property {(view: View) => Promise<unknown>} [prepare] brings the player to the view's run and place
 * @property {(screen: Screen, guide: Guide) => Element | null} activity what is not a question
 * @property {Progress} [progress] where it opens, if not where it was stored last
 * @property {(progress: Progress) => void} [kept] is told of each new progress
 * @property {() => void} [restart] takes over Start again
 * @property {() => void} [closed]
 */
