// Transports carry commands to Python and bring its replies back: over HTTP for `augnet lab`, and
// through the notebook for the widget. The one-file lab adds a third, `window.augnetHost.transport`.

/** @typedef {Record<string, any>} Message */
/** @typedef {(reply: Message) => void} Listener */

/**
 * @typedef {object} Transport
 * @property {(command: Message, hear: Listener, signal?: AbortSignal) => Promise<void>} send
 *   Ends with the last reply, and fails with a `Disconnected` if Python is not there.
 * @property {() => Promise<string | null>} recall what `remember` was last given
 * @property {(work: string) => void} remember
 * @property {boolean} [hasAddress] the page has an address of its own, which can hold its state
 * @property {boolean} [mayVanish] Python can go away unannounced, so it is pinged
 */

export class Disconnected extends Error {}

const STORED = "augnet lab";
const PATIENCE = 4000; // ms without a word from Python, while a command waits
const NO_SERVER =
  "The lab's server cannot be reached. If it has ended, start augnet lab again, and paste its address into this tab.";
const SILENT_KERNEL =
  "Python has not answered yet. It may be busy, or running a cell; if the kernel was restarted, run this cell again.";
const SILENT_SERVER = "The lab's server has not answered yet. Is a proxy holding the request?";

/** @returns {Transport} */
export function connect() {
  const given = Reflect.get(window, "augnetHost")?.transport; // by an earlier script of the page
  return given ?? (window.parent === window ? new ServerTransport() : new NotebookTransport());
}

/** Storage, for the transports whose page has a browser tab of its own. */
export class TabTransport {
  hasAddress = true;

  // Each tab has a sessionStorage of its own, which outlives a reload and the server.
  async recall() {
    try {
      return sessionStorage.getItem(STORED);
    } catch {
      return null;
    }
  }

  /** @param {string} work */
  remember(work) {
    try {
      sessionStorage.setItem(STORED, work);
    } catch {
      // Storage is switched off. All but the reload still works.
    }
  }
}

class ServerTransport extends TabTransport {
  mayVanish = true;

  constructor() {
    super();
    this.headers = {
      "content-type": "application/json",
      "x-augnet-token": new URLSearchParams(location.search).get("token") ?? "",
      "x-augnet-page": crypto.randomUUID(),
    };
  }

  /** @type {Transport["send"]} */
  async send(command, hear, signal) {
    const lost = () => {
      throw new Disconnected(NO_SERVER);
    };
    const request = { method: "POST", headers: this.headers, body: JSON.stringify(command) };
    // A proxy may take a request and never answer. The lab itself sends its headers at once.
    const timer = setTimeout(() => hear({ silence: SILENT_SERVER }), PATIENCE);
    // The page's own address, so that it works under any path prefix.
    const response = await fetch(location.origin + location.pathname, { ...request, signal })
      .catch(lost)
      .finally(() => clearTimeout(timer));
    const type = response.headers.get("content-type") ?? "";
    if (response.status === 413) return hear({ error: "That is too large to send to the lab." });
    if (response.status === 403 && type.startsWith("text/plain"))
      throw new Disconnected((await response.text()).slice(0, 300));
    if (!response.body || !type.includes("ndjson")) {
      const answer = `Something else answered in the lab's place (HTTP ${response.status}).`;
      throw new Disconnected(`${answer} Check that augnet lab is running, and your proxy.`);
    }
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = ""; ; ) {
      const { value } = await reader.read().catch(lost);
      const lines = (value ?? lost()).split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      for (const reply of lines.map((line) => JSON.parse(line))) {
        if (reply.done) return;
        hear(reply);
      }
    }
  }
}

/** The kernel does one command at a time. They wait here, where an unwanted one can be dropped. */
class NotebookTransport {
  queue = Promise.resolve();
  heardAt = 0;

  /** @type {Transport["send"]} */
  send(command, hear, signal) {
    // A busy kernel answers once its cell has ended, so the command is left to wait.
    const sentAt = performance.now();
    const warn = () => this.heardAt > sentAt || signal?.aborted || hear({ silence: SILENT_KERNEL });
    const timer = setTimeout(warn, PATIENCE);
    /** @param {() => void} resolve */
    const post = (resolve) => {
      window.onmessage = ({ source, data }) => {
        if (source !== window.parent || data?.id !== command.id) return;
        this.heardAt = performance.now();
        if (data.reply.done) resolve();
        else hear(data.reply);
      };
      window.parent.postMessage({ command }, "*");
    };
    this.queue = this.queue.then(() => (signal?.aborted ? undefined : new Promise(post)));
    return this.queue.finally(() => clearTimeout(timer));
  }

  async recall() {
    let work = null;
    await this.send({ do: "recall", id: 0 }, (reply) => (work = reply.work));
    return work;
  }

  /** @param {string} work */
  remember(work) {
    window.parent.postMessage({ work }, "*");
  }
}
