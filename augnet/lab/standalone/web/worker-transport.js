// The one-file lab's transport: a Web Worker that runs Python. Commands are queued for it, except
// those whose replies were computed when the file was written.

import { Disconnected, TabTransport } from "../../web/core/transports.js";
import { isSame } from "../../web/core/work.js";

/** @import { Transport, Listener, Message } from "../../web/core/transports.js" */

/**
 * @typedef {object} Call A command that waits for Python, or is being executed.
 * @property {Message} command
 * @property {Listener} hear
 * @property {AbortSignal} [signal]
 * @property {() => void} resolve
 * @property {(error: Error) => void} reject
 */

/**
 * @typedef {object} Setup What export.py embeds for the page.
 * @property {string} worker the source of worker.js
 * @property {string} code the Python that the worker starts with
 * @property {[Message, Message[]][]} prepared commands, each with its replies
 * @property {string} licences the notices of all that is embedded
 * @property {{task: string, starter: string, notRun: string, stale: string, stopped: string, names: string[][]}} editor
 */

const STARTING = { progress: { doing: "Starting Python", share: 0 } };
const PATIENCE = 2000; // ms that unwanted work may go on before its worker is replaced

/** The text of one of the page's data blocks. @param {string} name */
const embedded = (name) => document.getElementById(`augnet-${name}`)?.textContent ?? "";

export class WorkerTransport extends TabTransport {
  /** @type {Call[]} */
  queue = [];
  /** @type {Call | undefined} */
  current;
  /** The code on which Run was pressed. No other reaches Python. @type {Set<string>} */
  allowedCode = new Set();
  isReady = false;
  failure = "";

  constructor() {
    super();
    /** @type {Setup} */
    this.setup = JSON.parse(embedded("setup"));
    // The first picture is drawn while the rest of the file, with Python in it, is still loading.
    document.addEventListener("DOMContentLoaded", () => this.start());
  }

  /** @type {Transport["send"]} */
  async send(command, hear, signal) {
    if (command.do === "stop") return this.abandon(this.current);
    const { id } = command;
    const [, prepared] = this.setup.prepared.find(([one]) => isSame({ ...one, id }, command)) ?? [];
    if (prepared) {
      await null; // a reply never comes before `send` has returned
      for (const reply of prepared) hear(structuredClone(reply));
      return;
    }
    return new Promise((resolve, reject) => {
      const call = { command, hear, signal, resolve, reject };
      // Typed code may never return, so once there is any, unwanted work is ended without a Stop.
      signal?.addEventListener("abort", () => this.allowedCode.size && this.abandon(call));
      this.queue.push(call);
      if (!this.isReady) hear(STARTING);
      this.next();
    });
  }

  start() {
    this.isReady = false;
    try {
      // A data: address gives the worker an origin of its own, with none of the site's storage.
      const address = `data:text/javascript,${encodeURIComponent(this.setup.worker)}`;
      this.worker = new Worker(address, { type: "module" });
      this.worker.onmessage = ({ data }) => this.receive(data);
      this.worker.onerror = ({ message }) => this.receive({ failure: message || "no worker" });
      this.worker.postMessage({ files: embedded("files"), code: this.setup.code });
    } catch (error) {
      this.receive({ failure: String(error) });
    }
  }

  /** @param {{ready?: boolean, reply?: string, failure?: string}} message */
  receive({ ready, reply, failure }) {
    if (failure && this.current) {
      // Python itself has crashed, as it does when typed code uses up the memory.
      this.current.hear({ error: "Python has crashed, and is starting again." });
      return this.restart();
    }
    if (failure) this.failure = failure;
    if (ready) this.isReady = true;
    if (reply) {
      const message = JSON.parse(reply);
      if (!message.done) return this.current?.hear(message);
      this.current?.resolve();
      this.current = undefined;
    }
    this.next();
  }

  next() {
    if (this.failure) {
      const cause = this.failure.trim().split("\n").at(-1);
      const why = `Python could not start in this page (${cause}). Download the file, and open it in a recent browser.`;
      for (const call of this.queue.splice(0)) call.reject(new Disconnected(why));
    }
    while (this.isReady && !this.current && this.queue.length) {
      const [call] = this.queue.splice(0, 1);
      if (call.signal?.aborted) call.resolve();
      else {
        this.current = call;
        /** @param {string} key @param {any} value */
        const safe = (key, value) => (key !== "code" || this.allowedCode.has(value) ? value : "");
        this.worker?.postMessage(JSON.stringify(call.command, safe));
      }
    }
  }

  /** A worker cannot be interrupted, so it is replaced if this call does not end soon.
   * @param {Call | undefined} call */
  abandon(call) {
    if (call) setTimeout(() => this.current === call && this.restart(), PATIENCE);
  }

  restart() {
    this.worker?.terminate();
    this.current?.resolve();
    this.current = undefined;
    this.start();
    for (const call of this.queue) call.hear(STARTING);
  }
}
