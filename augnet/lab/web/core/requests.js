// Send commands to Python and show their progress. A newer command of the same name replaces an
// older one, whose replies are then ignored.

import { Disconnected } from "./transports.js";

/** @import { Lab } from "./lab.js" */
/** @import { Listener, Message } from "./transports.js" */

const SLOW = 400; // ms after which the user is told that work is under way

export class Requests {
  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    /** @type {Map<string, AbortController>} the latest command of each name */
    this.waiting = new Map();
    /** @type {Map<string, (value?: unknown) => void>} what ends the pause of each */
    this.paused = new Map();
    this.sent = 1; // the greeting
    this.isDisconnected = false;
  }

  /** @param {string[]} names */
  drop(...names) {
    for (const name of names) {
      this.waiting.get(name)?.abort();
      this.waiting.delete(name);
    }
  }

  hurry() {
    for (const goOn of this.paused.values()) goOn();
  }

  /**
   * @param {Message} command
   * @param {Listener} [hear]
   * @param {object} [how]
   * @param {number} [how.pause] ms before it is sent, in which an edit may make it needless
   * @param {string} [how.doing] what to show, with a Stop button, if the user must wait for it
   * @param {(share: number) => void} [how.advanced] is told of each report of progress
   */
  async ask(command, hear = () => {}, { pause = 0, doing, advanced } = {}) {
    const own = new AbortController();
    const { signal } = own;
    const { status, transport } = this.lab;
    this.drop(command.do);
    this.waiting.set(command.do, own);
    const slow = setTimeout(() => doing && status.show(signal, { doing, share: 0 }), SLOW);
    const quieten = () => {
      clearTimeout(slow);
      status.hide(signal);
    };
    signal.addEventListener("abort", quieten);
    let isUnfinished = true;
    /** @param {Message} reply */
    const listener = (reply) => {
      if (signal.aborted) return;
      quieten();
      isUnfinished = Boolean(reply.unfinished);
      if (reply.silence) return this.lose(reply.silence);
      if (!reply.progress) return hear(reply);
      status.show(signal, reply.progress);
      advanced?.(reply.progress.share);
    };
    try {
      if (pause)
        await new Promise((goOn) => {
          this.paused.set(command.do, goOn);
          setTimeout(goOn, pause);
        });
      // Long work comes in slices, so that it can be stopped where Python has no threads.
      while (isUnfinished && !signal.aborted) {
        isUnfinished = false;
        await transport.send({ ...command, id: ++this.sent }, listener, signal);
      }
      if (this.isDisconnected && !signal.aborted) {
        this.isDisconnected = false;
        this.lab.regain();
      }
    } catch (error) {
      if (!(error instanceof Disconnected)) throw error;
      if (!signal.aborted) this.lose(error.message);
    } finally {
      quieten();
      if (this.waiting.get(command.do) === own) this.waiting.delete(command.do);
    }
  }

  /** @param {string} why */
  lose(why) {
    this.isDisconnected = true;
    this.lab.lose(why);
  }
}
