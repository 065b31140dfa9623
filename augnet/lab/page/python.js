// Asks Python. Once a newer command of the same name is sent, nothing more is heard of the older.

import { Gone } from "./link.js";

/** @import { Link, Listener, Message } from "./link.js" */
/** @import { Status } from "./status.js" */

const PAUSE = 150; // ms before an afterthought: another edit may follow, and make it needless
const SLOW = 400; // ms after which the user is told that work is under way
/** The commands that the user waits for. @type {Record<string, string>} */
const DOING = { run: "Running", read: "Reading", reveal: "Solving", download: "Writing" };

export class Python {
  /**
   * @param {Link} link
   * @param {Status} status
   * @param {(why: string) => void} lost
   * @param {() => unknown} regained
   */
  constructor(link, status, lost, regained) {
    this.link = link;
    this.status = status;
    this.lost = lost;
    this.regained = regained;
    /** @type {Map<string, AbortController>} the latest command of each name */
    this.waiting = new Map();
    this.sent = 1; // the greeting
    this.isGone = false;
  }

  /** @param {string[]} names */
  drop(...names) {
    for (const name of names) {
      this.waiting.get(name)?.abort();
      this.waiting.delete(name);
    }
  }

  /**
   * @param {Message} command
   * @param {Listener} hear
   */
  askSoon(command, hear) {
    return this.ask(command, hear, PAUSE);
  }

  /**
   * @param {Message} command
   * @param {Listener} [hear]
   */
  async ask(command, hear = () => {}, pause = 0) {
    const own = new AbortController();
    const { signal } = own;
    this.drop(command.do);
    this.waiting.set(command.do, own);
    const doing = DOING[command.do];
    const slow = setTimeout(() => doing && this.status.show(signal, { doing, share: 0 }), SLOW);
    const quieten = () => {
      clearTimeout(slow);
      this.status.hide(signal);
    };
    signal.addEventListener("abort", quieten);
    /** @param {Message} reply */
    const listener = (reply) => {
      if (signal.aborted) return;
      quieten();
      if (reply.silence) this.lose(reply.silence);
      else if (reply.progress) this.status.show(signal, reply.progress);
      else hear(reply);
    };
    try {
      if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
      if (signal.aborted) return;
      await this.link.send({ ...command, id: ++this.sent }, listener, signal);
      if (this.isGone && !signal.aborted) {
        this.isGone = false;
        this.regained();
      }
    } catch (error) {
      if (!(error instanceof Gone)) throw error;
      if (!signal.aborted) this.lose(error.message);
    } finally {
      quieten();
      if (this.waiting.get(command.do) === own) this.waiting.delete(command.do);
    }
  }

  /** @param {string} why */
  lose(why) {
    this.isGone = true;
    this.lost(why);
  }
}
