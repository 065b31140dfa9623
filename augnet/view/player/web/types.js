// The shape of the page's data, as page_data.py writes it. Items and resources count from 0.

/**
 * @typedef {"signal" | "pass" | "epoch" | "search"} Level
 * @typedef {{kind: string, phase: number}} Stop start, signal, pass, epoch, repeats or result
 * @typedef {{kind: string, k: number, t: number, step: string}} Anchor a stop of any run
 * @typedef {{k?: number, passes?: boolean, run?: number}} Wish what a live page asks Python for
 * @typedef {[formula: number, numbers: number, sentence: number, label: number]} Explanation
 * @typedef {[span: string, firstK: number, lastK: number, cells: string]} BoardColumn
 */

/**
 * @typedef {object} PageData
 * @property {string} name
 * @property {string} method
 * @property {string} opening
 * @property {Level} level the one that the page opens at
 * @property {boolean} isExcerpt whether the steps are one epoch out of a search, and not all of it
 * @property {Record<number, Partial<PageData>>} excerpts the epochs that a saved search holds
 * @property {import("./search/types.js").Overview | null} overview
 * @property {Record<string, [heading: string, template: string]>} edgeLabels by kind of event
 * @property {Record<string, string>} words
 * @property {[depth: number, words: string, kinds: string][]} outline
 * @property {Record<string, [label: string, meaning: string, origin: string]>} glossary
 * @property {Problem} problem
 * @property {Record<string, number[]>} utilities the sum for G with slots, by heuristic and item
 * @property {[number, number, string, number, number, number, Explanation, object][]} steps
 * @property {Record<string, [kind: string, phase: number][]>} stops "+" marks open repeats
 * @property {Record<string, Frame>} frames by "kind:phase"
 * @property {Epoch[]} epochs
 * @property {{items: number[], note: string, columns: BoardColumn[]}[]} boards folded, then open
 * @property {{term: string, value: number, text: string}[]} references
 * @property {import("./guide/quiz.js").Quiz | null} quiz
 * @property {WeightMap | null} map
 * @property {string[]} texts
 * @property {[shape: number, digits: string][]} formulas
 * @property {string[]} shapes formulas as MathML, without their digits
 */

/**
 * @typedef {object} Problem
 * @property {string[]} items
 * @property {string[]} shortItems
 * @property {string[]} called such as "T4 (Tent)"
 * @property {string[]} resources
 * @property {string[]} shortResources
 * @property {string[]} values
 * @property {string[][]} needs by item and resource
 * @property {string[]} capacities
 */

/**
 * @typedef {object} Step
 * @property {number} phase its place among the trace's phases
 * @property {number} event the index in the trace of its last event
 * @property {string} kind the name of the event's class
 * @property {number} k
 * @property {number} t
 * @property {number} where
 * @property {Explanation} explanation
 * @property {object} patch
 */

/**
 * What the patches up to a step add up to.
 * @typedef {object} Shown
 * @property {string} heuristic
 * @property {string} value
 * @property {number} itemCounts
 * @property {number} ifi
 * @property {number} ofki
 * @property {number} focus the item that stands for its layer
 * @property {[first: number, count: number] | null} [swept] the items of a partial sweep
 * @property {number | null} moved
 * @property {string[]} ofi
 * @property {string[]} theta
 * @property {string[]} ift
 * @property {string[]} offer OFTK, rounded if it is long
 * @property {string[]} ifk
 * @property {string[]} factor ω, with enough digits for offer × ω to give IFK
 * @property {string[]} ifkOperand
 * @property {string[]} ofkt
 * @property {string[]} weight of this epoch
 * @property {string[]} next the weight for the next epoch, where it differs
 * @property {string[]} G
 * @property {(number | null)[]} utility the sum for G, where no template gives it
 * @property {Explanation[][]} workings the sums before and after this step's own
 * @property {string[]} rates
 * @property {number[]} packed
 * @property {number[]} fixed
 * @property {number[]} misfit
 * @property {number[]} why
 * @property {Explanation[]} ItemInput
 * @property {Explanation[]} ItemActivation
 * @property {Explanation[]} ItemOutput
 * @property {Explanation[]} edge
 * @property {Explanation[]} feedback
 * @property {[title: string, rule: string, rest: string, rows: RankingRow[]]} ranking
 * @property {[resource: number, before: number, share: number, text: string][]} room
 *
 * @typedef {[item: number, weight: string, number: string, share: number, remark: string,
 *   moved: number, misfit: number]} RankingRow
 */

/**
 * @typedef {object} Frame
 * @property {string} position
 * @property {string} headline
 * @property {Change | null} change
 * @property {[name: string, explanation: Explanation][]} learning
 * @property {string[] | null} next
 * @property {{one: number, now: number[], next: number[], ends: string[]}} bars
 */

/**
 * @typedef {object} Change
 * @property {number[]} entered
 * @property {number[]} left
 * @property {string} title
 * @property {string} reason
 * @property {string} room the room with which the rivals' Gs are worked out
 * @property {number | null} pass the first that decided something
 * @property {string} turn what to say in that pass, if it explains it all
 * @property {string[]} headings
 * @property {{item: number, weights: string[], utilities: string[], chosen: boolean[]}[]} rows
 */

/**
 * @typedef {object} Epoch
 * @property {number} k
 * @property {number} value
 * @property {string} text
 * @property {boolean} repeat
 * @property {boolean} improves
 * @property {number} best of the search so far
 * @property {boolean} isFolded
 * @property {boolean} hasPasses
 * @property {boolean} feasible
 * @property {boolean} backtracks
 * @property {[mark: string, name: string][]} marks
 * @property {[first: number, end: number, last: number]} phases
 */

/**
 * @typedef {object} WeightMap
 * @property {number[]} items across and up
 * @property {string[]} labels
 * @property {number[]} range
 * @property {number[]} held
 * @property {{value: number, text: string, packed: number[], polygons: number[][][],
 *   labelAt: number[], share: number}[]} regions
 * @property {[k: number, x: number, y: number][]} path
 * @property {string} caption
 */

/**
 * One moment, as every part of the page is given it.
 * @typedef {object} Scene
 * @property {import("./recording.js").Recording} recording
 * @property {PageData} data
 * @property {Stop} stop
 * @property {Step} step
 * @property {Shown} now
 * @property {Record<string, Step>} ran the steps of this pass so far, by kind
 * @property {Frame | undefined} frame
 * @property {boolean} repeats whether the repeats are open
 * @property {Set<string>} hidden the parts of the page that are hidden
 * @property {import("./player.js").Player} player
 *
 * @typedef {{title: string, about?: string, parts: import("./dom.js").Child[], scrolls?: boolean}} Answer
 */
