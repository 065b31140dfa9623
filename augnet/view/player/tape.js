// The recorded run: seek to any step by applying the recorded patches.

const CHECKPOINT_EVERY = 200;

class Tape {
  constructor(script) {
    this.script = script;
    this.steps = script.steps.map(([kind, k, t, said, patch]) => ({ kind, k, t, said, patch }));
    this.last = this.steps.length - 1;
    this.checkpoints = [];
    const shown = {};
    this.steps.forEach((step, index) => {
      applyPatch(shown, step.patch);
      if (index % CHECKPOINT_EVERY === 0) this.checkpoints.push(copyOf(shown));
    });
    const ends = script.epochs.map((epoch) => epoch.step);
    const choices = this.indicesOf((step) => step.kind === "KnapsackActivation");
    const framed = (stops) => [...new Set([0, ...stops, this.last])].sort((a, b) => a - b);
    this.stops = {
      signal: this.indicesOf(() => true),
      pass: framed([...choices, ...ends]),
      epoch: framed(ends),
    };
  }

  // Everything on show after a step.
  at(index) {
    const checkpoint = Math.floor(index / CHECKPOINT_EVERY);
    const shown = copyOf(this.checkpoints[checkpoint]);
    for (let i = checkpoint * CHECKPOINT_EVERY + 1; i <= index; i++) {
      applyPatch(shown, this.steps[i].patch);
    }
    return { ...shown, ...this.steps[index], index };
  }

  indicesOf(test) {
    return this.steps.flatMap((step, index) => (test(step) ? [index] : []));
  }

  // An explanation is three entries in the table of texts.
  words(said) {
    const [equation, sentence, label] = said.map((entry) => this.script.texts[entry]);
    return { equation, sentence, label };
  }

  itemName(item) {
    const node = `T${item + 1}`;
    const name = this.script.items[item].trim().split(/\s+/).join(" ");
    return name === node || !name ? node : `${node} (${name})`;
  }

  // An item's G with this pass's numbers in it.
  utility(now, item, result = now.G[item]) {
    const slots = { IFK: now.ifk[item], G: result };
    now.rates.forEach((rate, j) => (slots[`r${j}`] = rate));
    const [formula, numbers] = this.script.heuristics[now.heuristic].utilities[item];
    return { formula, numbers: fill(numbers, slots) };
  }

  why(now, item) {
    const reason = this.script.texts[now.why[item]];
    const winner = `T${now.moved + 1}`;
    const slots = { name: this.itemName(item), G: now.G[item], winner, best: now.G[now.moved] };
    const sentence = reason.startsWith("=") ? reason.slice(1) : fill(reason, slots);
    if (!now.G[item]) return { equation: "", sentence, label: "" };
    const { formula, numbers } = this.utility(now, item);
    const chain = numbers.startsWith("G") ? numbers.slice(numbers.indexOf(" ")) : `. Here: ${numbers}`;
    return { equation: formula + chain, sentence, label: "" };
  }
}

function applyPatch(shown, patch) {
  for (const [field, value] of Object.entries(patch)) {
    const byIndex = value !== null && typeof value === "object" && !Array.isArray(value);
    shown[field] = byIndex ? Object.assign(shown[field] ?? [], value) : value;
  }
}

function copyOf(shown) {
  const copied = ([field, value]) => [field, Array.isArray(value) ? value.slice() : value];
  return Object.fromEntries(Object.entries(shown).map(copied));
}

function fill(template, slots) {
  return template.replace(/\{(\w+)\}/g, (slot, name) => slots[name] ?? slot);
}

// A long run is stored as base64 of gzip.
async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}
