// The weight map: what one epoch packs at each pair of two weights, and learning's path.

import { byId, clamp, html, measured, pointIn, put, shortened, shrinkToFit, svg } from "../dom.js";
import { prose } from "../typesetting.js";
import { label } from "./value_chart.js";

/** @import { Scene, WeightMap } from "../types.js" */

const MOST_VISITS = 8; // a longer path hides the map

/** Returns what turns a click into two weights. @param {Scene} scene @param {WeightMap} map */
export function drawMap({ recording, step, stop }, map) {
  const root = byId("map");
  const caption = html("span", prose(recording.data, map.caption));
  shrinkToFit(put(byId("legend"), caption), 0.6);
  const size = measured(root, 420);
  const [left, top, width, height] = [66, 8, size.width - 84, size.height - 54];
  const [low, high] = map.range;
  /** @param {number[]} weights */
  const at = (weights) => {
    const [across, up] = weights.map((weight) => clamp((weight - low) / (high - low), 0, 1));
    return [left + across * width, top + (1 - up) * height];
  };
  const values = [...new Set(map.regions.map(({ value }) => value))].sort((a, b) => a - b);
  const labels = [];
  const regions = [];
  for (const { value, text, packed, polygons, labelAt, share } of map.regions) {
    const depth = 8 + (52 * values.indexOf(value)) / Math.max(values.length - 1, 1);
    const d = polygons.map((polygon) => `M${polygon.map(at).join("L")}Z`).join("");
    const names = packed.map((item) => recording.data.problem.items[item]).join(", ");
    const title = svg("title", `${text}: ${names}`);
    const style = `color: color-mix(in srgb, var(--blue) ${depth}%, var(--paper))`;
    regions.push(svg("path.region", { d, style }, title));
    const [x, y] = at(labelAt);
    const fontSize = clamp(110 * Math.sqrt(share), 13, 26);
    if (share > 0.012) labels.push(svg("text.worth", { x, y, "font-size": fontSize }, text));
  }

  const unit = 10 ** Math.floor(Math.log10((high - low) / 2.1));
  const stride = unit * ([0.5, 1, 2, 5].find((one) => (high - low) / unit / one <= 6) ?? 10);
  const ticks = [];
  for (let count = Math.ceil(low / stride); count * stride <= high; count++) {
    const [x, y] = at([count * stride, count * stride]);
    const text = `${Number((count * stride).toPrecision(6))}`;
    ticks.push(label("tick", x, top + height + 18, text));
    ticks.push(label("edge-label", left - 7, y + 5, text));
  }
  const across = { x: left + width / 2, y: size.height - 7, "font-size": 16 };
  const up = { transform: `translate(16 ${top + height / 2}) rotate(-90)`, "font-size": 16 };

  const visits = map.path.filter(([k]) => k <= step.k && stop.kind !== "start").slice(-MOST_VISITS);
  const path = visits.map(([, ...weights]) => at(weights));
  const dots = visits.flatMap(([k, ...weights], place) => {
    const [[x, y], here, radius] = [path[place], k === step.k, 7 + 3 * `${k}`.length];
    const off = weights.some((weight) => weight < low || weight > high);
    const crowded = path.slice(place + 1).some(([u, v]) => Math.hypot(u - x, v - y) < 2 * radius);
    const numbered = here || !(off || crowded);
    return [
      svg("circle.visit.ring", { cx: x, cy: y, r: numbered ? radius : 4, class: { here, off } }),
      numbered && map.path.length > 1 && svg("text.visit-name", { x, y, class: { here } }, k),
    ];
  });
  put(
    root,
    regions,
    labels,
    ticks,
    svg("text", across, shortened(map.labels[0], width, 16)),
    svg("text", up, shortened(map.labels[1], height, 16)),
    svg("polyline.ring", { points: path.join(" ") }),
    dots,
  );

  /** @param {MouseEvent} click */
  return (click) => {
    const point = pointIn(root, click);
    const [x, y] = [(point.x - left) / width, 1 - (point.y - top) / height];
    const inside = [x, y].every((share) => share >= 0 && share <= 1);
    return inside ? [x, y].map((share) => low + share * (high - low)) : undefined;
  };
}
