// Send commands to Python and show their progress. A newer command of the same name replaces an
// older one, whose replies are then ignored.

import { Disconnected } from "./transports.js";
import { isSame } from "./work.js";

/** @import { Lab } from "./lab.js" */
/** @import { Listener, Message } from "./transports.js" */

/**
 * @typedef {object} How
 * @property {number} [pause] ms before it is sent, in which an edit may make it needless
 * @property {string} [doing] what to show, with a Stop button, if the user must wait for it
 * @property {Message} [also] more to send, which makes no other result
 *
 * @typedef {object} Result What has come of a command.
 * @property {Message} command
 * @property {Message} reply the latest
 * @property {"waiting" | "done" | "stopped" | "lost"} state
 * @property {number} since
 * @property {Promise<void>} [ended]
 */

export const SLOW = 400; // ms after which the user is told that work is under way

export class Requests {
  /** @type {Map<string, AbortController>} the latest command of each name */
  waiting = new Map();
  /** @type {Map<string, Result>} */
  results = new Map();
  sent = 1; // the greeting
  /** Why Python cannot be reached, if so. */
  loss = "";

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
  }

  /**
   * The result of a command, which is sent only if it differs from the last of its name. So a panel
   * asks whenever it draws, it never gets the result of other work, and what was stopped stays so.
   * @param {Message} command
   * @param {Listener} [hear] is called with each reply, before the lab is drawn again
   * @param {How} [how]
   */
  result(command, hear, how) {
    const last = this.results.get(command.do);
    if (last && isSame(last.command, command)) return last;
    /** @type {Result} */
    const result = { command, reply: {}, state: "waiting", since: performance.now() };
    /** @param {Message} reply */
    const listener = (reply) => {
      result.reply = reply;
      hear?.(reply);
      this.lab.draw();
    };
    this.results.set(command.do, result);
    result.ended = this.ask(command, listener, how).then((state) => {
      result.state = state;
      this.lab.draw();
    });
    return result;
  }

  /** The reply to a command that the student waits for, or nothing if it failed or was ended.
   * @param {Message} command @returns {Promise<any>} */
  async reply(command, doing = "Running") {
    /** @type {Message[]} */
    const replies = [];
    await this.ask(command, (reply) => replies.push(reply), { doing });
    return replies[0]?.error ? this.lab.status.warn(replies[0].error) : replies[0];
  }

  /** End these commands, and forget their results. @param {string[]} names */
  drop(...names) {
    for (const name of names) {
      this.waiting.get(name)?.abort();
      this.results.delete(name);
    }
  }

  /** Let the commands that ended so be sent again. @param {Result["state"]} state */
  retry(state) {
    for (const [name, result] of this.results) if (result.state === state) this.drop(name);
    this.lab.draw();
  }

  /**
   * @param {Message} command
   * @param {Listener} [hear]
   * @param {How} [how]
   * @returns {Promise<Result["state"]>}
   */
  async ask(command, hear = () => {}, { pause = 0, doing, also } = {}) {
    const own = new AbortController();
    const { signal } = own;
    const { status, transport } = this.lab;
    this.waiting.get(command.do)?.abort();
    this.waiting.set(command.do, own);
    const aborted = new Promise((resolve) => signal.addEventListener("abort", resolve));
    const slow = setTimeout(() => doing && status.show(signal, { doing, share: 0 }), SLOW);
    let isUnfinished = true;
    /** @param {Message} reply */
    const listener = (reply) => {
      if (signal.aborted) return;
      isUnfinished = Boolean(reply.unfinished);
      if (reply.silence) return this.lose(reply.silence);
      if (reply.progress) {
        clearTimeout(slow);
        status.show(signal, reply.progress);
      }
      if (!reply.progress || isUnfinished) hear(reply);
    };
    try {
      if (pause) await new Promise((goOn) => setTimeout(goOn, pause));
      // Long work comes in slices, so that it can be stopped where Python has no threads.
      while (isUnfinished && !signal.aborted) {
        isUnfinished = false;
        const numbered = { ...command, ...also, id: ++this.sent };
        await Promise.race([aborted, transport.send(numbered, listener, signal)]);
      }
      if (signal.aborted) return "stopped";
      if (this.loss) this.lose("");
      return "done";
    } catch (error) {
      if (!(error instanceof Disconnected)) throw error;
      this.lose(error.message);
      return "lost";
    } finally {
      clearTimeout(slow);
      status.hide(signal);
      if (this.waiting.get(command.do) === own) this.waiting.delete(command.do);
    }
  }

  /** @param {string} why empty once Python answers again */
  lose(why) {
    this.loss = why;
    if (why) this.lab.draw();
    else this.retry("lost");
  }
}
