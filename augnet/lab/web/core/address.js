// Keep the lab's state in the URL, so that a link restores it. The fragment holds the player's
// position and, after `lab=`, the compressed recipe, pin and typed code. Python checks that part.

/** @import { Lab } from "./lab.js" */
/** @import { Message } from "./transports.js" */

const LONGEST = 200_000; // characters, which every browser takes

export class Address {
  /** The latest state that was packed, as JSON, and its packed form. */
  packed = { json: "", text: "" };

  /** @param {Lab} lab */
  constructor(lab) {
    this.lab = lab;
    // A reload may fetch the address from just before the last write. The stored work is newer.
    const [load] = performance.getEntriesByType("navigation");
    if (lab.notes.address && Reflect.get(load ?? {}, "type") === "reload")
      lab.notes.address = location.hash;
  }

  /** Whether the address comes from elsewhere, and was not written by this tab. */
  get isNew() {
    const { transport, notes } = this.lab;
    return (
      Boolean(transport.hasAddress) && location.hash.length > 1 && location.hash !== notes.address
    );
  }

  async write() {
    const { lab } = this;
    const mayWrite = () =>
      lab.transport.hasAddress && lab.pictures && !lab.isBorrowed && !this.isNew;
    if (!mayWrite()) return;
    const { good: recipe, pinned } = lab.history;
    const json = JSON.stringify({ recipe, pinned, shared: lab.notes.shared });
    const isOpening = json === JSON.stringify({ recipe: lab.greeting.recipe, pinned: null });
    if (json !== this.packed.json) this.packed = { json, text: isOpening ? "" : await pack(json) };
    if (!mayWrite()) return;
    const { text } = this.packed;
    try {
      history.replaceState(null, "", `#${lab.player.address}${text && `&lab=${text}`}`);
    } catch {
      // A sandboxed frame may not change its address.
    }
    lab.notes.address = location.hash;
  }

  /** Take up the address as one more edit, which Undo takes back. */
  async open() {
    const { lab } = this;
    const address = location.hash.slice(1);
    const link = new URLSearchParams(address).get("lab");
    /** @type {Message} */
    let state = { recipe: lab.greeting.recipe, pinned: null };
    if (address.length > LONGEST) state = { error: "This link cannot be opened. It is too large." };
    else if (link) await lab.requests.ask({ do: "link", link }, (reply) => (state = reply));
    lab.notes.address = `#${address}`; // only now, so that a reload meanwhile keeps the link
    if (state.error) {
      await lab.giveBack();
      return lab.status.warn(state.error);
    }
    const own = lab.ownHistory;
    if (JSON.stringify(state.recipe) !== JSON.stringify(own.recipe)) own.add(state.recipe, null);
    own.pinned = state.pinned;
    if (state.shared) lab.notes.shared = state.shared;
    delete own.notes.player;
    await lab.giveBack();
    if (lab.pictures) await lab.player.openAddress(address);
  }
}

/** Compress text into URL-safe base64. @param {string} text */
async function pack(text) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const letters = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(letters).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}
