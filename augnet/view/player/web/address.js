// The player's state as a query string, for the page's address and for links.

/** @import { Player } from "./player.js" */
/** @import { Level } from "./types.js" */

/** @type {Level[]} */
export const LEVELS = ["signal", "pass", "epoch", "search"];
const KINDS = ["start", "signal", "pass", "epoch", "repeats", "result", "search"];

/** @param {Player} player */
export function addressOf({ position, selected, repeats, mapOn }) {
  const { level, kind, k, t, step } = position;
  const query = new URLSearchParams({ level, stop: kind, epoch: `${k}` });
  if (kind === "signal" || kind === "pass") query.set("pass", `${t}`);
  if (kind === "signal") query.set("event", step);
  if (selected) query.set("select", selected);
  for (const [name, on] of Object.entries({ repeats, map: mapOn })) {
    if (on) query.set(name, "1");
  }
  return query.toString();
}

/** @param {string} address */
export function parseAddress(address) {
  const query = new URLSearchParams(address.replace(/^#/, ""));
  /** @param {string} name */
  const whole = (name) =>
    /^\d{1,12}$/.test(query.get(name) ?? "") ? Number(query.get(name)) : undefined;
  const k = whole("epoch");
  const kind = KINDS.find((kind) => kind === query.get("stop")) ?? (k !== undefined && "epoch");
  const step = query.get("event") ?? undefined;
  return {
    level: LEVELS.find((level) => level === query.get("level")),
    place: kind ? { kind, k, t: whole("pass"), step } : undefined,
    selected: query.get("select") ?? "",
    repeats: query.get("repeats") === "1",
    mapOn: query.get("map") === "1",
  };
}
