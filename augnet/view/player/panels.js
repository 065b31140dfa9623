// The caption, the knapsack's panels, the pseudocode and the learning charts.

// Each line: its depth, its text, and the kinds of step that light it.
const PSEUDOCODE = [
  [0, "for each run, with fresh ω:", "Restarted", "Populated"],
  [1, "for each epoch k:", "EpochStarted"],
  [2, "for each pass t:"],
  [3, "I reads IFI", "InitialInput"],
  [3, "I moves the clock θI", "InitialActivation"],
  [3, "I sends OFI", "InitialOutput"],
  [3, "each T reads IFT", "ItemInput"],
  [3, "each T sets θT", "ItemActivation"],
  [3, "each T sends OFTK = θT · c", "ItemOutput"],
  [3, "K reads IFK = OFTK · ω", "KnapsackInput"],
  [3, "K ranks by G, moves an item", "KnapsackActivation"],
  [3, "K sends OFKT and OFKI", "KnapsackOutput", "SignalSet"],
  [2, "discard a repeated packing", "EpochEnded", "RepeatDiscarded"],
  [2, "if it is the best, reinforce", "Improved", "Reinforced"],
  [2, "after BF idle epochs, backtrack", "Backtracked", "AlphaRaised", "StageTwo"],
  [2, "update the weights ω", "WeightsUpdated", "Bred", "Note", "WeightSet", "AlphaSet"],
  [0, "return the best packing", "Stopped"],
];
const VERDICTS = {
  assign: ["◀ goes in", "◀ went in"],
  remove: ["◀ comes out", "◀ came out"],
  restore: ["◀ goes back", "◀ went back"],
};
const isNodeStep = (step) => /^(Initial|Item|Knapsack)/.test(step.kind);
const percent = (share) => `${100 * Math.max(0, Math.min(share || 0, 1))}%`;

function bar(...parts) {
  const part = ([name, from, to]) =>
    html("i", { class: name, style: `left: ${percent(from)}` + (to === undefined ? "" : `; width: ${percent(to - from)}`) });
  return html("div", { class: "bar" }, ...parts.map(part));
}

// Above signal level, the end of an epoch shows with all the learning that followed it.
function drawCaption(tape, now, level) {
  const epoch = level !== "signal" && tape.script.epochs.find(({ step }) => step === now.index);
  let steps = [now];
  if (epoch) {
    let first = now.index;
    while (tape.steps[first].kind !== "EpochEnded") first--;
    steps = tape.steps.slice(first, now.index + 1).filter((step) => !isNodeStep(step));
  }
  byId("caption").className = epoch ? "story" : "";
  byId("caption").replaceChildren(...steps.map((step) => stepElement(tape.words(step.said))));
  const inPass = isNodeStep(now) ? ` · pass ${now.t}` : "";
  const before = isNodeStep(now) || now.t === 0 || now.kind.endsWith("Set");
  byId("position").textContent = `${before ? "" : "after "}epoch ${now.k}${inPass}`;
}

function drawRanking(tape, now) {
  const removes = tape.script.heuristics[now.heuristic]?.removes;
  const rule = html("small", {}, removes ? " the smallest leaves" : " the largest, if it fits");
  const title = now.rankedIn ? `Utility G in pass ${now.rankedIn}` : "Utility G";
  byId("ranking-title").replaceChildren(title, rule);
  const ranking = now.ranking ?? [];
  const longest = Math.max(...ranking.map((item) => Number(now.G[item]) || 0));
  const rows = ranking.map((item) => {
    const [winner, misfit] = [item === now.moved, now.misfit[item]];
    const number = now.G[item] || `c = ${tape.script.values[item]}`;
    const verdict = winner ? VERDICTS[now.action][Number(now.rankedIn < now.t)] : misfit ? "✕ does not fit" : "";
    return html(
      "div",
      { class: classes("row", { winner, misfit }), "data-target": `T${item + 1}` },
      html("span", { title: tape.itemName(item) }, tape.itemName(item).replace(/ \((.*)\)$/, " $1")),
      bar(["", 0, now.G[item] === "∞" ? 1 : Number(now.G[item]) / longest]),
      html("span", {}, html("span", { class: "number" }, number), " ", html("small", { class: misfit ? "bad" : "" }, verdict)),
    );
  });
  let rest = now.competing > rows.length ? `and ${now.competing - rows.length} more` : "";
  if (!rows.length) rest = now.rankedIn ? "No item competes." : "K has not ranked the items yet.";
  byId("ranking").replaceChildren(...rows, html("p", { class: "quiet" }, rest));
}

function drawKnapsack(tape, now) {
  const { resources, capacities, heuristics, bound, totalValue } = tape.script;
  const removes = heuristics[now.heuristic]?.removes;
  const limit = removes ? 0.45 : 1; // where the capacity stands on the bar
  const rows = (now.residual ?? capacities).map((left, j) => {
    const over = left.startsWith("-");
    const used = Number(capacities[j]) ? 1 - Number(left) / Number(capacities[j]) : 9 * over;
    const words = over ? `${left.slice(1)} over ${capacities[j]}` : `${left} left of ${capacities[j]}`;
    return html(
      "div",
      { class: "row" },
      html("span", { title: resources[j] }, resources[j]),
      bar(["", 0, Math.min(used, 1) * limit], ["over", limit, Math.min(used * limit, 1)], ["mark", limit * 0.99]),
      html("span", { class: over ? "bad" : "" }, words),
    );
  });
  byId("resources-hint").textContent = rows.length > 10 ? `all ${rows.length}: scroll` : "";
  byId("resources").replaceChildren(...rows);
  const marks = ` bound ${bound}` + (now.best ? `, best so far ${now.best}` : "");
  byId("value").replaceChildren(html("span", {}, `KV = ${now.value ?? 0}`), html("small", {}, marks));
  const top = Math.max(Number(bound), removes ? totalValue : 0);
  byId("value-bar").replaceChildren(bar(["", 0, now.value / top], ["mark", (0.995 * bound) / top]));
}

function drawCode(now) {
  const line = ([depth, text, ...kinds]) => {
    const current = kinds.includes(now.kind) ? { "aria-current": "step" } : {};
    return html("li", { style: `--depth: ${depth}`, ...current }, text);
  };
  byId("code").replaceChildren(...PSEUDOCODE.map(line));
}

// Only the epochs that have ended are drawn, on axes that suit them all.
function drawChart(tape, now) {
  const { epochs, bound } = tape.script;
  const [width, left, top, floor] = [byId("chart").clientWidth || 600, 64, 22, 160];
  const low = epochs.reduce((least, epoch) => Math.min(least, epoch.value), Number(bound));
  const y = (value) => floor - 8 - ((value - low) / (bound - low || 1)) * (floor - 8 - top);
  const pitch = (width - left - 8) / Math.max(epochs.length, 1);
  const x = (place) => left + (place + 0.5) * pitch;
  const label = (at, height, text, anchor = "end") =>
    svg("text", { x: at, y: height, class: "quiet", "text-anchor": anchor }, text);
  const done = epochs.filter((epoch) => epoch.step <= now.index);
  const best = done.map((epoch, i) => `${i ? `H${x(i)}V` : `M${x(0)} `}${y(epoch.best)}`).join("");
  const parts = [
    svg("path", { d: `M${left} ${top - 10}V${floor}H${width}`, fill: "none", stroke: "var(--muted)" }),
    svg("path", { d: `M${left} ${y(bound)}H${width}`, stroke: "var(--ink)", "stroke-dasharray": "6 4" }),
    svg("path", { d: best, fill: "none", stroke: "var(--green)", "stroke-width": 3 }),
    label(width, y(bound) - 11, `upper bound ${bound}`),
    label(left - 6, y(low), low < 1e7 ? Number(low.toPrecision(7)) : low.toExponential(2)),
    label(left - 6, floor + 12, "epoch"),
  ];
  const every = Math.ceil(44 / pitch);
  epochs.forEach((epoch, i) => i % every || parts.push(label(x(i), floor + 12, epoch.k, "middle")));
  let taken = 0;
  done.forEach((epoch, i) => {
    const look = epoch.repeat ? { fill: "white", stroke: "var(--muted)" } : { fill: "var(--blue)" };
    const r = Math.max(2, Math.min(pitch / 2, 6));
    const tip = svg("title", {}, `epoch ${epoch.k}: KV = ${epoch.value}`);
    parts.push(svg("circle", { cx: x(i), cy: y(epoch.value), r, ...look, "data-step": epoch.step }, tip));
    if (epoch.marks.length && x(i) > taken) {
      parts.push(label(x(i), floor + 30, epoch.marks.map(([mark]) => mark).join(""), "middle"));
      taken = x(i) + 12 * epoch.marks.length;
    }
  });
  byId("chart").setAttribute("height", floor + 40);
  byId("chart").replaceChildren(...parts);
  const names = new Set(epochs.flatMap((epoch) => epoch.marks.map((mark) => mark.join(" "))));
  const keys = ["● new packing", "○ repeat", "━ best so far", ...names];
  byId("chart-legend").replaceChildren(...keys.map((key) => html("span", {}, key)));
}

// Bars from ω = 1, on a logarithmic scale.
function drawWeights(now) {
  const [width, left, middle, half] = [byId("weights").clientWidth || 600, 64, 86, 70];
  const logs = now.weight.map((weight) => Math.log(Number(weight)));
  const reach = logs.reduce((most, log) => Math.max(most, Math.abs(log)), 0.001);
  const pitch = (width - left) / logs.length;
  const bars = (packed) =>
    logs
      .map((log, i) => `M${left + (i + 0.15) * pitch} ${middle}v${(-half * log) / reach}h${0.7 * pitch}V${middle}Z`)
      .filter((_, i) => Boolean(now.packed?.[i]) === packed)
      .join("");
  const parts = [
    svg("path", { d: bars(true), fill: "var(--blue)" }),
    svg("path", { d: bars(false), fill: "var(--sky)" }),
    svg("path", { d: `M${left} ${middle}H${width}`, stroke: "var(--muted)" }),
  ];
  for (const side of [1, 0, -1]) {
    const weight = Number(Math.exp(side * reach).toPrecision(4));
    const place = { x: left - 6, y: middle - side * half, class: "quiet", "text-anchor": "end" };
    parts.push(svg("text", place, weight > 1e5 || weight < 1e-3 ? weight.toExponential(0) : weight));
  }
  for (let i = 0; i < logs.length; i += Math.ceil(48 / pitch)) {
    const place = { x: left + (i + 0.5) * pitch, y: 172, class: "quiet", "text-anchor": "middle" };
    if (place.x < width - 14) parts.push(svg("text", place, `T${i + 1}`));
  }
  if (logs.every((log) => log === 0)) {
    parts.push(svg("text", { x: left + 8, y: middle - 16, class: "quiet" }, "Every ω is 1 so far."));
  }
  byId("weights").setAttribute("height", 200);
  byId("weights").replaceChildren(...parts);
}
